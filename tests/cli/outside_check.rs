//! Our check of solutions against SCIP's, and against what real solvers write.

use std::{fmt::Write, fs, process::Command};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tempfile::TempDir;

use crate::{expect_exit, real_solvers::PYTHON, support::*};

const MODELS: u64 = 12;
const DAMAGES: [&str; 6] = ["true", "row", "bound", "fraction", "objective", "cut"];

/// Writes each model's optimum, and five damaged ones, and prints SCIP's verdict on each.
const DAMAGE: &str = r#"
import glob, pyscipopt

def model(path):
    found = pyscipopt.Model()
    found.hideOutput()
    found.readProblem(path)
    return found

for path in sorted(glob.glob("m/*.lp")):
    solved = model(path)
    solved.optimize()
    best = {it.name: solved.getVal(it) for it in solved.getVars()}
    costs = {it.name: it.getObj() for it in solved.getVars()}
    for kind, change in [("true", {}), ("row", {"y0": best["y0"] + 0.01}), ("bound", {"z": 3.01}),
                         ("fraction", {"w": 0.5}), ("objective", {}), ("cut", {})]:
        point = {**best, **change}
        value = sum(costs[it] * point[it] for it in point) + 0.5 * (kind == "objective")
        lines = sorted(point.items(), key=lambda it: it[0] == "y0")[:-1 if kind == "cut" else None]
        with open(f"{path}.{kind}", "w") as file:
            print("objective value:", value, file=file)
            file.writelines(f"{name} {number!r}\n" for name, number in lines)
        judge = model(path)
        read = judge.readSolFile(f"{path}.{kind}")
        holds = judge.checkSol(read, printreason=False, original=True)
        print("passed" if holds and abs(judge.getSolObjVal(read) - value) < 1e-4 else "failed")
"#;

/// Integers `x`, reals `y` in an equation, and `z` and `w`, which only their own kind and bounds bind.
fn mixed_model(seed: u64) -> String {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut sum = |names: &str, count| {
        let term = |it| format!(" + {:.3} {names}{it}", random.random_range(1.0..9.0));
        String::from_iter((0..count).map(term))
    };
    let mut text = format!(
        "Maximize\n obj:{}{} + z + w\nSubject To\n",
        sum("x", 6),
        sum("y", 3)
    );
    for row in 0..3 {
        writeln!(text, " r{row}:{}{} <= 90", sum("x", 6), sum("y", 3)).unwrap();
    }
    writeln!(text, " tie:{} = 10\n free: z + w <= 50", sum("y", 3)).unwrap();
    text + "Bounds\n 0.25 <= y0 <= 9\n z <= 3\n w <= 2\nGeneral\n x0 x1 x2 x3 x4 x5 w\nEnd\n"
}

fn with_models(study: &str, extension: &str, model: fn(u64) -> String) -> TempDir {
    let dir = with_files(&[("s.toml", &format!("files = 'm/*.{extension}'\n{study}"))]);
    fs::create_dir(dir.path().join("m")).unwrap();
    for seed in 0..MODELS {
        fs::write(
            dir.path().join(format!("m/{seed:02}.{extension}")),
            model(seed),
        )
        .unwrap();
    }
    dir
}

fn run(dir: &TempDir, columns: &str) -> Vec<String> {
    expect_exit(0, dir.path(), &words("run s.toml --out out"));
    table(&dir.path().join("out"), columns)
}

#[test]
#[ignore = "needs scripts/solver-tools"]
fn the_check_agrees_with_scips_on_true_and_damaged_solutions() {
    let study = format!(
        "[[solver]]\nparameters.kind = {DAMAGES:?}\nsolution = '{{out}}/s.sol'\n\
        patterns = {{ best_solution = 'value: (.*)', feasible = 'value' }}\n\
        shell = 'tee {{solution}} < {{file}}.{{kind}}'"
    );
    let dir = with_models(&study, "lp", mixed_model);
    let scip = Command::new(PYTHON)
        .args(["-c", DAMAGE])
        .current_dir(&dir)
        .output()
        .unwrap();
    assert!(scip.status.success(), "{scip:?}");
    let verdicts = String::from_utf8(scip.stdout).unwrap();
    let expected = DAMAGES.map(|it| if it == "true" { "passed" } else { "failed" });
    assert_eq!(
        Vec::from_iter(verdicts.lines()),
        expected.repeat(MODELS as usize)
    );
    assert_eq!(run(&dir, "check"), Vec::from_iter(verdicts.lines()));
}

#[test]
#[ignore = "needs scripts/solver-tools"]
fn no_sound_solution_of_a_mip_solver_is_rejected() {
    let python = |code: &str| format!("{PYTHON:?}, '-c', {code:?}, '{{file}}', '{{solution}}'");
    let commands = [
        (
            "cbc",
            "'cbc', '{file}', '-solve', '-solution', '{solution}'".into(),
        ),
        (
            "glpk",
            "'glpsol', '--lp', '{file}', '-w', '{solution}'".into(),
        ),
        (
            "glpk",
            "'glpsol', '--lp', '{file}', '-o', '{solution}'".into(),
        ),
        (
            "highs",
            python(
                "import sys, highspy; h = highspy.Highs(); h.readModel(sys.argv[1]); h.run(); h.writeSolution(sys.argv[2], 0)",
            ),
        ),
        (
            "scip",
            python(
                "import sys, pyscipopt; m = pyscipopt.Model(); m.readProblem(sys.argv[1]); m.optimize(); m.writeBestSol(sys.argv[2])",
            ),
        ),
    ];
    let solver = |(number, (preset, command)): (usize, (&str, String))| {
        format!("[[solver]]\nname = 's{number}'\npreset = '{preset}'\ncommand = [{command}]\n")
    };
    let study = String::from_iter(commands.into_iter().enumerate().map(solver));
    let dir = with_models(&(study + "[[solver]]\nmethod = 'highs'"), "lp", mixed_model);
    assert_eq!(
        run(&dir, "status check contradiction"),
        ["optimal,passed,"; 6 * MODELS as usize]
    );
    expect_exit(0, dir.path(), &words("verify out"));
}

#[test]
#[ignore = "needs scripts/solver-tools"]
fn nor_is_one_of_a_sat_solver() {
    let study = "[[solver]]\npreset = 'dimacs'\ncommand = ['cadical', '{file}']\n\
        [[solver]]\npreset = 'dimacs'\ncommand = ['minisat', '{file}', '{solution}']\n\
        [[solver]]\npreset = 'dimacs'\ncommand = ['clasp', '{file}']";
    let formula = |seed| {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut literal = || random.random_range(1..=60) * [1, -1][random.random_range(0..2)];
        let clauses = (0..150).map(|_| format!("{} {} {} 0\n", literal(), literal(), literal()));
        "p cnf 60 150\n".to_owned() + &String::from_iter(clauses)
    };
    let dir = with_models(study, "cnf", formula);
    assert_eq!(
        run(&dir, "status check"),
        ["feasible,passed"; 3 * MODELS as usize]
    );
}
