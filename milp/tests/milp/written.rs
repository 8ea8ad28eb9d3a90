//! Files that other programs wrote, through `scripts/write-model-fixtures.py`.

use std::{collections::BTreeSet, fs, path::PathBuf};

use minclue_milp::{
    InputError,
    bilevel::{self, Separation},
    fewest_clues::{Method, Problem, Reveal},
};

use crate::{go_on, in_workspace, with_files};

const MODELS: [&str; 12] = [
    "cbc.lp",
    "cbc.mps.gz",
    "glpk.lp",
    "glpk.mps",
    "highs.lp",
    "highs.mps",
    "pulp.lp",
    "pulp.mps",
    "pyomo.lp",
    "pyomo.mps",
    "scip.lp",
    "scip.mps",
];
const SOLUTIONS: [&str; 14] = [
    "cbc.all.sol",
    "cbc.csv.sol",
    "cbc.normal.sol",
    "glpk.out",
    "glpk.sol",
    "highs.0.sol",
    "highs.1.sol",
    "highs.2.sol",
    "highs.3.sol",
    "highs.4.sol",
    "pulp.json",
    "pyomo.json",
    "pyomo.yml",
    "scip.sol",
];

fn written(model: &str, ending: &str) -> PathBuf {
    in_workspace(&format!("milp/tests/written/{model}-{ending}"))
}

#[test]
fn every_writer_gives_the_same_bilevel_program() {
    for name in MODELS {
        let row = if name.starts_with("pyomo") {
            "c_u_own_"
        } else {
            "own"
        };
        let auxiliary = format!("N 1\nM 1\nLC y\nLR {row}\nLO 1");
        let problem = with_files("", &auxiliary, |_, auxiliary| {
            bilevel::Problem::read(&written("game", name), auxiliary)
        });
        let outcome = problem.unwrap().solve(Separation::Sep2, &mut go_on);
        let lacks_constant = ["cbc.lp", "glpk.mps", "pulp.lp", "pulp.mps"].contains(&name);
        let optimum = if lacks_constant { -8.0 } else { -3.0 };
        assert_eq!(outcome.progress.objective, Some(optimum), "{name}");
    }
}

#[track_caller]
fn assert_pick(problem: Result<Problem, InputError>, case: &str) {
    let problem = problem.unwrap_or_else(|error| panic!("{case}: {error}"));
    let ones = (0..4).map(|item| problem.clue(item)).filter(|it| it.1 == 1);
    let ones = String::from_iter(BTreeSet::from_iter(ones.map(|it| &it.0[5..6])));
    let best = problem
        .solve(Method::BranchAndCut, &mut go_on)
        .progress
        .best;
    assert_eq!((&*ones, best.unwrap().len()), ("ac", 2), "{case}");
}

#[test]
fn every_writers_solution_fits_its_models() {
    for solution in SOLUTIONS {
        let writer = solution.split('.').next().unwrap();
        for model in MODELS.iter().filter(|model| model.starts_with(writer)) {
            let files = [model, solution].map(|name| written("pick", name));
            let problem = Problem::read(&files[0], &files[1], Reveal::Any);
            assert_pick(problem, &format!("{model} {solution}"));
        }
    }
}

fn pick(solution: &str) -> Result<Problem, InputError> {
    with_files("", solution, |_, solution| {
        Problem::read(&written("pick", "glpk.lp"), solution, Reveal::Any)
    })
}

#[test]
fn a_solution_may_be_a_table_with_any_separator() {
    for text in [
        "\u{feff}name;value\r\npick_a;1\r\n;\r\npick_c;1.0\r\n",
        "\"pick_a\",\"1\",\n\"pick_c\", 0.9999999\npick_b,-0",
        "variable\tvalue\npick_a\t1\npick_c\t1\n~r_3\t0",
        ",name,value\n0,pick_a,1.0\n1,pick_b,0.0\n2,pick_c,1.0\n",
        "Value;Variable\n1,0;pick_a\n;\n1,0;pick_c\n",
        "name,value,note\npick_a,1,\"0, once\"\npick_b,0,1\npick_c,1,\n",
        "pick_a;1,0\npick_c;0,9999999",
        "=obj= 3\npick_a=1\npick_c = 1",
        "{\"pick_a\": 1, \"pick_c\": 1}",
    ] {
        assert_pick(pick(text), text);
    }
}

#[test]
fn a_file_without_a_whole_solution_says_so() {
    for (name, from, to, cause) in [
        (
            "cbc.normal.sol",
            "Optimal",
            "Infeasible",
            "line 1: it holds no solution",
        ),
        (
            "glpk.out",
            "INTEGER OPTIMAL",
            "INTEGER EMPTY",
            "line 5: it holds no solution",
        ),
        ("glpk.sol", "4 o", "4 n", "line 8: it holds no solution"),
        (
            "glpk.sol",
            "3 4 o",
            "3 5 o",
            "it numbers 5 variables, but the model has 4",
        ),
        ("glpk.sol", "j 4 0", "", "is the file complete?"),
        (
            "highs.0.sol",
            "Feasible",
            "None",
            "line 5: it holds no solution",
        ),
        (
            "highs.1.sol",
            "Optimal",
            "Infeasible",
            "it holds no solution",
        ),
        (
            "pyomo.yml",
            "Variable:",
            "Variable: No values",
            "it holds no values",
        ),
        ("pulp.json", "]}", "", "it is not JSON"),
    ] {
        let text = fs::read_to_string(written("pick", name)).unwrap();
        let error = pick(&text.replace(from, to)).err().expect(cause);
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn constants_and_implied_bounds_leave_a_program_binary() {
    let model = "min\nst\n one: a + b + 2 k = 7\nbounds\n k = 3\ngeneral\n a b\nend";
    for solution in ["a", "a 1\nk 3"] {
        let problem = with_files(model, solution, |a, b| Problem::read(a, b, Reveal::Any)).unwrap();
        for &method in Method::ALL {
            let best = problem.solve(method, &mut go_on).progress.best;
            assert_eq!(best.unwrap().len(), 1);
        }
    }
}
