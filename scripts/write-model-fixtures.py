#!/usr/bin/env python3
"""Has HiGHS, SCIP, CBC, GLPK, PuLP and Pyomo write two small models, for milp/tests/written.

Usage: write-model-fixtures.py FOLDER. It needs cbc, glpsol, highspy, pyscipopt, pulp and pyomo.

`game` is a bilevel program whose follower minimises y under the constraint `own`. It has a range, a
constant in the objective, a free and a negative integer, a fixed continuous variable and a free row.
`pick` is a binary program, whose optimum pick_a = pick_c = 1 each program also writes as a solution.
"""

import os
import subprocess
import sys

import highspy
import pulp
import pyomo.environ as pyomo
import pyscipopt

MATHPROG = {
    "game": """
        var x integer >= 0; var y integer >= 0, <= 9; var g integer; var n integer >= -3, <= -1;
        var f = 2; var b binary;
        minimize cost: -3*x + y + g - n + f - b + 5;
        own: x - y <= 1; band: 1 <= x + b <= 4; tie: g - x = -7; floor: n + f <= 0; spare: x + y <= 99;
        end;""",
    "pick": """
        var pick_a binary; var pick_b binary; var pick_c binary; var a_rather_long_name binary;
        minimize cost: pick_a + 3*pick_b + pick_c + 3*a_rather_long_name + 1;
        one: pick_a + pick_b = 1; some: 1 <= pick_c + a_rather_long_name + pick_b <= 2;
        end;""",
}


def run(*words: str) -> None:
    subprocess.run(words, check=True, stdout=subprocess.DEVNULL)


def by_pyomo(name: str) -> None:
    m = pyomo.ConcreteModel(name)
    if name == "game":
        m.x = pyomo.Var(domain=pyomo.NonNegativeIntegers)
        m.y = pyomo.Var(domain=pyomo.Integers, bounds=(0, 9))
        m.g = pyomo.Var(domain=pyomo.Integers)
        m.n = pyomo.Var(domain=pyomo.Integers, bounds=(-3, -1))
        m.f = pyomo.Var(bounds=(2, 2))
        m.b = pyomo.Var(domain=pyomo.Binary)
        m.cost = pyomo.Objective(expr=-3 * m.x + m.y + m.g - m.n + m.f - m.b + 5)
        m.own = pyomo.Constraint(expr=m.x - m.y <= 1)
        m.band = pyomo.Constraint(expr=(1, m.x + m.b, 4))
        m.tie = pyomo.Constraint(expr=m.g - m.x == -7)
        m.floor = pyomo.Constraint(expr=m.n + m.f <= 0)
    else:
        m.pick = pyomo.Var(["a", "b", "c"], ["u"], domain=pyomo.Binary)
        m.d = pyomo.Var(domain=pyomo.Binary)
        a, b, c = m.pick.values()
        m.cost = pyomo.Objective(expr=a + 3 * b + c + 3 * m.d + 1)
        m.one = pyomo.Constraint(expr=a + b == 1)
        m.some = pyomo.Constraint(expr=(1, c + m.d + b, 2))
        results = pyomo.SolverFactory("glpk").solve(m)
        m.solutions.store_to(results)
        results.write(filename="pick-pyomo.yml")
        results.write(filename="pick-pyomo.json", format="json")
    for ending in ["lp", "mps"]:
        m.write(f"{name}-pyomo.{ending}", io_options={"symbolic_solver_labels": True})


def by_pulp(name: str) -> None:
    m = pulp.LpProblem(name)
    if name == "game":
        ranges = {
            "x": (0, None),
            "y": (0, 9),
            "g": (None, None),
            "n": (-3, -1),
            "b": (0, 1),
        }
        x, y, g, n, b = (
            pulp.LpVariable(key, *ends, "Integer") for key, ends in ranges.items()
        )
        f = pulp.LpVariable("f", 2, 2)
        m += -3 * x + y + g - n + f - b  # PuLP writes no constant.
        m += x - y <= 1, "own"
        for row in [x + b >= 1, x + b <= 4, g - x == -7, n + f <= 0]:
            m += row
    else:
        names = ["pick_a", "pick_b", "pick_c", "a_rather_long_name"]
        a, b, c, d = (pulp.LpVariable(key, cat="Binary") for key in names)
        for row in [a + b == 1, c + d + b >= 1, c + d + b <= 2]:
            m += row
        a.varValue, b.varValue, c.varValue, d.varValue = 1.0, 0.0, 1.0, 0.0
    m.writeLP(f"{name}-pulp.lp")
    m.writeMPS(f"{name}-pulp.mps")
    if name == "pick":
        m.toJson("pick-pulp.json")


def by_solvers(name: str) -> None:
    source = f"{name}.mod"
    with open(source, "w") as file:
        file.write(MATHPROG[name])
    solutions = ["-o", "pick-glpk.out", "-w", "pick-glpk.sol"] if name == "pick" else []
    run(
        "glpsol",
        "-m",
        source,
        "--wlp",
        f"{name}-glpk.lp",
        "--wfreemps",
        f"{name}-glpk.mps",
        *solutions,
    )
    os.remove(source)

    highs = highspy.Highs()
    highs.silent()
    highs.readModel(f"{name}-glpk.mps")
    # GLPK leaves the constant out.
    highs.changeObjectiveOffset(5 if name == "game" else 1)
    highs.writeModel(f"{name}-highs.mps")
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(f"{name}-highs.mps")
    for ending in ["lp", "mps"]:
        scip.writeProblem(f"{name}-scip.{ending}", verbose=False)
        run(
            "cbc",
            f"{name}-highs.mps",
            "-presolve",
            "off",
            "-export",
            f"{name}-cbc.{ending}",
        )
    if name == "pick":
        highs.run()
        for style in range(5):
            highs.writeSolution(f"pick-highs.{style}.sol", style)
        scip.optimize()
        scip.writeBestSol("pick-scip.sol")
        for option in ["normal", "all", "csv"]:
            run(
                "cbc",
                "pick-highs.mps",
                "-solve",
                "-printingOptions",
                option,
                "-solu",
                f"pick-cbc.{option}.sol",
            )
    highs.addRow(-highs.inf, highs.inf, 1, [0], [1.0])
    for ending in ["lp", "mps"]:
        highs.writeModel(f"{name}-highs.{ending}")


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    for model in MATHPROG:
        for write in [by_solvers, by_pulp, by_pyomo]:
            write(model)
