"""Asks perprof-py and SciPy for their answers. Reads JSON and writes JSON."""

import json
import math
import sys
from collections import defaultdict

Curves = dict[str, list[tuple[float, float]]]


def profile(files: list[str]) -> Curves:
    """Each solver's fraction at every ratio that occurs."""
    from perprof.prof import Pdata

    parser_options = {
        "files": files,
        "free_format": False,
        "success": ["c"],
        "mintime": 0,
        "maxtime": math.inf,
        "compare": "exitflag",
        "subset": [],
    }
    data = Pdata(parser_options, defaultdict(lambda: None))
    data.scale()
    data.set_percent_problems_solved_by_time()
    return {name: list(zip(data.times, shares)) for name, shares in data.ppsbt.items()}


def wilcoxon(pairs: list[tuple[float, float]]) -> tuple[float, float]:
    """The statistic and p of the logarithms of the ratios."""
    from scipy import stats

    logs = [math.copysign(math.log(max(a, b) / min(a, b)), a - b) for a, b in pairs]
    result = stats.wilcoxon(logs)
    return float(result.statistic), float(result.pvalue)


def interval(costs: list[float]) -> tuple[float, float]:
    """The bootstrap interval of the geometric mean with shift 1."""
    import numpy
    from scipy import stats

    logs = numpy.log1p(costs)
    result = stats.bootstrap([logs], numpy.mean, method="percentile", rng=0)
    low, high = result.confidence_interval
    return math.expm1(low), math.expm1(high)


if __name__ == "__main__":
    ask = globals()[sys.argv[1]]
    json.dump([ask(case) for case in json.load(sys.stdin)], sys.stdout)
