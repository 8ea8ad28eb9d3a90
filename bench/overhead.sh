#!/usr/bin/env bash
# overhead.sh MINCLUE PYTHON [ROUNDS]: the cost of a task, against HyperQueue, for 5000 runs of
# /bin/true on two workers; then how far runs overshoot a time limit.
# PYTHON is an interpreter that has the PyPI package hyperqueue. The journal goes under $TMPDIR.
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"

minclue=$(realpath "$1") python=$2 rounds=${3:-3}
tasks=5000

# study COMMAND: a study of one solver.
study() {
  printf 'instances = "1234341221434321"\n[[solver]]\ncommand = %s\n' "$1" >"$scratch/study.toml"
  rm -rf "$scratch/run"
}

# Ends its output with the seconds from submission to the last result, for which it looks once a second.
hyperqueue() {
  "$python" - "$tasks" "$scratch" 2>"$scratch/err" <<'PYTHON'
import sys, time
from hyperqueue import Job
from hyperqueue.cluster import LocalCluster, WorkerConfig

with LocalCluster() as cluster:
    for _ in range(2):
        cluster.start_worker(WorkerConfig(cores=1))
    client, job = cluster.client(), Job(default_workdir=sys.argv[2])
    for _ in range(int(sys.argv[1])):
        job.program(["/bin/true"], stdout=None, stderr=None)
    start = time.perf_counter()
    client.wait_for_jobs([client.submit(job)])
    print(time.perf_counter() - start)
PYTHON
}

each() { ratio "$1" $((tasks / 1000)); }

echo "ms a task: minclue (start to report), HyperQueue (submission to last result)"
for _ in $(seq "$rounds"); do
  study '["/bin/true"]'
  measure "$minclue" run "$scratch/study.toml" --seeds "1-$tasks" --workers 2 --out "$scratch/run"
  [[ $(grep -c ,solved, "$scratch/run/results.csv") == "$tasks" ]] || fail "runs are missing"
  peer=$(hyperqueue | tail -n 1) || fail "HyperQueue failed"
  echo "$(each "$seconds") $(each "$peer")"
done

echo "seconds past a limit of 0.5 s, for the whole command:"
for command in '["sleep", "60"]' '["yes"]' "[\"sh\", \"-c\", \"trap '' TERM; setsid sleep 60 & sleep 60\"]"; do
  study "$command"
  measure "$minclue" run "$scratch/study.toml" --time-limit 0.5 --out "$scratch/run"
  grep -q ,time_limit, <(tail -n 1 "$scratch/run/results.csv") || fail "the run met no limit"
  echo "$(awk -v seconds="$seconds" 'BEGIN { print seconds - 0.5 }') $command"
done
