//! The presets against the programs that they were written from. `scripts/solver-tools` installs those.

use std::{fmt::Write, fs, path::Path};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tempfile::TempDir;

use crate::{expect_exit, support::*};

pub const PYTHON: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/target/solver-tools/bin/python"
);
const HIGHS: &str = "import sys, highspy; h = highspy.Highs(); h.setOptionValue('time_limit', float(sys.argv[2])); h.readModel(sys.argv[1]); h.run()";
const SCIP: &str = "import sys, pyscipopt; m = pyscipopt.Model(); m.readProblem(sys.argv[1]); m.setParam('limits/time', float(sys.argv[2])); m.optimize()";

/// Binary variables under rows that each take half their weights, at most or exactly.
struct Model {
    costs: Vec<f64>,
    rows: Vec<Vec<u32>>,
}

impl Model {
    fn new(columns: usize, rows: usize, sign: f64, seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let rows = Vec::from_iter(
            (0..rows).map(|_| Vec::from_iter((0..columns).map(|_| random.random_range(10..100)))),
        );
        let cost = |column| {
            let mean =
                rows.iter().map(|row: &Vec<u32>| row[column]).sum::<u32>() / rows.len() as u32;
            sign * (f64::from(mean + random.random_range(1..20)) + 0.5)
        };
        Self {
            costs: (0..columns).map(cost).collect(),
            rows,
        }
    }

    fn lp(&self, sense: &str, relation: &str) -> String {
        let sum = |factors: Vec<f64>| {
            String::from_iter(
                (factors.iter().enumerate()).map(|(column, it)| format!(" {it:+} x{column}\n")),
            )
        };
        let mut text = format!("{sense}\n obj:{}Subject To\n", sum(self.costs.clone()));
        for (number, row) in self.rows.iter().enumerate() {
            let terms = sum(row.iter().map(|&it| it.into()).collect());
            writeln!(
                text,
                " r{number}:{terms} {relation} {}",
                row.iter().sum::<u32>() / 2
            )
            .unwrap();
        }
        let names = String::from_iter((0..self.costs.len()).map(|column| format!(" x{column}\n")));
        text + "Binary\n" + &names + "End\n"
    }

    /// With no sense, which CBC and GLPK do not read from such a file.
    fn mps(&self) -> String {
        let mut text = String::from("NAME          model\nROWS\n N  obj\n");
        (0..self.rows.len()).for_each(|row| writeln!(text, " L  r{row}").unwrap());
        let entry = |first: String, second: String, value: f64| {
            format!("    {first:<8}  {second:<8}  {value:>12}\n")
        };
        text += "COLUMNS\n";
        for (column, &cost) in self.costs.iter().enumerate() {
            text += &entry(format!("x{column}"), "obj".into(), cost);
            for (number, row) in self.rows.iter().enumerate() {
                text += &entry(
                    format!("x{column}"),
                    format!("r{number}"),
                    row[column].into(),
                );
            }
        }
        text += "RHS\n";
        for (number, row) in self.rows.iter().enumerate() {
            text += &entry(
                "rhs".into(),
                format!("r{number}"),
                (row.iter().sum::<u32>() / 2).into(),
            );
        }
        text += "BOUNDS\n";
        (0..self.costs.len()).for_each(|column| writeln!(text, " BV bnd       x{column}").unwrap());
        text + "ENDATA\n"
    }

    fn brute_force(&self, sign: f64) -> f64 {
        let chosen = |set: u32| (0..self.costs.len()).filter(move |column| set >> column & 1 == 1);
        let fits = |&set: &u32| {
            (self.rows.iter()).all(|row| {
                chosen(set).map(|it| row[it]).sum::<u32>() <= row.iter().sum::<u32>() / 2
            })
        };
        let values = (0..1 << self.costs.len())
            .filter(fits)
            .map(|set| chosen(set).map(|it| sign * self.costs[it]).sum::<f64>());
        sign * values.fold(0.0, f64::max)
    }
}

/// Every solver on LP files, each given this limit of its own.
fn all_solvers(limit: &str) -> String {
    let python = |code| format!("{PYTHON:?}, '-c', {code:?}, '{{file}}', '{limit}'");
    let commands = [
        (
            "cbc",
            format!("'cbc', '{{file}}', '-sec', '{limit}', '-timeMode', 'elapsed', '-solve'"),
        ),
        (
            "glpk",
            format!("'glpsol', '--lp', '{{file}}', '--tmlim', '{limit}'"),
        ),
        ("highs", python(HIGHS)),
        ("scip", python(SCIP)),
    ];
    let table = |(name, command)| {
        format!("[[solver]]\nname = '{name}'\npreset = '{name}'\ncommand = [{command}]\n")
    };
    format!(
        "files = 'm'\n{}[[solver]]\nname = 'embedded'\nmethod = 'highs'\n",
        commands.map(table).concat()
    )
}

fn run(dir: &Path, flags: &str) -> Vec<Row> {
    expect_exit(0, dir, &words(&format!("run s.toml --out out {flags}")));
    expect_exit(0, dir, &words("verify out"));
    rows(&dir.join("out"))
}

fn number(row: &Row, column: &str) -> f64 {
    row[column]
        .parse()
        .unwrap_or_else(|_| panic!("{column}: {row:?}"))
}

#[test]
#[ignore = "needs cbc and glpsol"]
fn cbc_glpk_and_highs_agree_under_a_grid_of_parameters() {
    for (sense, sign) in [("min", -1.0), ("max", 1.0)] {
        let study = format!(
            "files = '*.mps'\nsense = '{sense}'\n\
            [[solver]]\npreset = 'cbc'\nparameters = {{ presolve = ['on', 'off'], cuts_on = ['on', 'off'] }}\n\
            command = ['cbc', '{{file}}', '-{sense}', '-presolve', '{{presolve}}', '-cuts', '{{cuts_on}}', '-solve']\n\
            [[solver]]\npreset = 'glpk'\nparameters.branching = ['first', 'pcost']\n\
            command = ['glpsol', '--freemps', '{{file}}', '--{sense}', '--{{branching}}']\n\
            [[solver]]\nmethod = 'highs'\nparameters.presolve = ['on', 'off']\n"
        );
        let models = [1, 2].map(|seed| Model::new(14, 3, sign, seed));
        let dir = with_files(&[
            ("s.toml", &study),
            ("0.mps", &models[0].mps()),
            ("1.mps", &models[1].mps()),
        ]);
        let (rows, optima) = (run(dir.path(), ""), models.map(|it| it.brute_force(sign)));
        assert_eq!(rows.len(), 16);
        for row in rows {
            let optimum = optima[number(&row, "instance") as usize];
            assert!(
                row["status"] == "optimal" && row["sense"] == sense,
                "{row:?}"
            );
            assert!(
                (number(&row, "best_solution") - optimum).abs() < 1e-6
                    && number(&row, "gap") <= 0.01,
                "{row:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs scripts/solver-tools"]
fn every_preset_reads_every_way_to_finish() {
    let (small, relaxed) = (
        Model::new(12, 3, 1.0, 3),
        "Maximize\n obj: 2.5 x + y\nSubject To\n c: 2 x + y <= 7\n d: x - y <= 2\nEnd\n",
    );
    let dir = with_files(&[
        ("s.toml", &all_solvers("60")),
        ("m/max.lp", &small.lp("Maximize", "<=")),
        ("m/relaxed.lp", relaxed),
        ("m/infeasible.lp", &small.lp("Minimize", "=")),
        ("m/infeasible-relaxed.lp", &relaxed.replace("<= 7", "<= -7")),
        (
            "m/unbounded.lp",
            &relaxed.replace("2 x + y <= 7", "x - 2 y <= 1"),
        ),
    ]);
    for row in run(dir.path(), "") {
        let (status, best) = match row["instance"].as_str() {
            "max" => ("optimal", Some(small.brute_force(1.0))),
            "relaxed" => ("optimal", Some(8.5)),
            "unbounded" => ("unbounded", None),
            _ => ("infeasible", None),
        };
        assert_eq!(row["status"], status, "{row:?}");
        match best {
            Some(best) => assert!(
                (number(&row, "best_solution") - best).abs() < 1e-6,
                "{row:?}"
            ),
            None => assert_eq!(row["best_solution"], "", "{row:?}"),
        }
    }
}

#[test]
#[ignore = "needs scripts/solver-tools"]
fn every_preset_keeps_the_bounds_of_a_run_that_stops_or_is_killed() {
    // GLPK prints its first bound after five seconds, unless it finds a solution.
    for (own_limit, flags) in [
        ("{time_limit}", "--time-limit 2"),
        ("600", "--time-limit 7"),
    ] {
        let dir = with_files(&[
            ("s.toml", &all_solvers(own_limit)),
            (
                "m/max.lp",
                &Model::new(150, 25, 1.0, 1).lp("Maximize", "<="),
            ),
            ("m/none.lp", &Model::new(50, 7, 1.0, 1).lp("Minimize", "=")),
        ]);
        for row in run(
            dir.path(),
            &format!(
                "{flags} --workers {}",
                if own_limit == "600" { 5 } else { 2 }
            ),
        ) {
            assert!(
                row["status"] == "time_limit" && number(&row, "lower_bound") > 0.0,
                "{row:?}"
            );
            if row["instance"] == "max" {
                assert!(
                    row["sense"] == "max"
                        && number(&row, "best_solution") > 0.0
                        && number(&row, "gap") > 0.0,
                    "{row:?}"
                );
            } else {
                assert_eq!(row["best_solution"], "", "{row:?}");
            }
        }
    }
}

#[test]
#[ignore = "needs cbc"]
fn cbc_minimising_a_model_that_asks_for_a_maximum_is_an_error() {
    let model = Model::new(8, 2, 1.0, 1);
    let solver = |name| {
        format!(
            "[[solver]]\nname = '{name}'\npreset = 'cbc'\ncommand = ['cbc', '{{file}}', '-{name}', '-solve']\n"
        )
    };
    let study = format!("files = 'a.mps'\n{}{}", solver("min"), solver("max"));
    let dir = with_files(&[
        ("s.toml", &study),
        (
            "a.mps",
            &model.mps().replace("ROWS", "OBJSENSE\n    MAX\nROWS"),
        ),
    ]);
    run(dir.path(), "");
    let expected = [
        "error,".into(),
        format!("optimal,{}", model.brute_force(1.0)),
    ];
    assert_eq!(
        table(&dir.path().join("out"), "status best_solution"),
        expected
    );
}

#[test]
#[ignore = "needs scripts/solver-tools"]
fn a_relaxation_or_a_wide_gap_is_never_optimal() {
    let loose = HIGHS.replace("'time_limit'", "'mip_rel_gap'");
    let study = format!(
        "files = 'a.lp'\n\
        [[solver]]\npreset = 'cbc'\ncommand = ['cbc', '{{file}}', '-initialSolve', '-maxN', '0', '-solve']\n\
        [[solver]]\npreset = 'highs'\ncommand = [{PYTHON:?}, '-c', {loose:?}, '{{file}}', '0.3']\n\
        [[solver]]\nmethod = 'highs'\nmip_rel_gap = 0.3\n"
    );
    let dir = with_files(&[
        ("s.toml", &study),
        ("a.lp", &Model::new(60, 10, 1.0, 1).lp("Maximize", "<=")),
    ]);
    assert_eq!(
        column(&run(dir.path(), ""), "status"),
        ["unsolved", "feasible", "feasible"]
    );
}

#[test]
#[ignore = "needs cadical"]
fn a_sat_solver_decides_and_stops() {
    let pigeons = |birds: usize, holes: usize| {
        let seat = |bird, hole| bird * holes + hole + 1;
        let mut clauses = Vec::from_iter((0..birds).map(|bird| {
            String::from_iter((0..holes).map(|hole| format!("{} ", seat(bird, hole))))
        }));
        for (one, other) in (0..birds).flat_map(|one| (0..one).map(move |other| (one, other))) {
            clauses.extend(
                (0..holes).map(|hole| format!("-{} -{} ", seat(one, hole), seat(other, hole))),
            );
        }
        format!(
            "p cnf {} {}\n{}0\n",
            birds * holes,
            clauses.len(),
            clauses.join("0\n")
        )
    };
    let study = "files = '*.cnf'\nreference = 'known.csv'\n[[solver]]\npreset = 'dimacs'\ncommand = ['cadical', '-t', '{time_limit}', '{file}']\n";
    let dir: TempDir = with_files(&[
        ("s.toml", study),
        ("known.csv", "fit,SAT\nhard,UNSAT\ntight,UNSAT\n"),
    ]);
    for (name, birds, holes) in [("fit", 5, 5), ("hard", 16, 15), ("tight", 6, 5)] {
        fs::write(
            dir.path().join(name).with_extension("cnf"),
            pigeons(birds, holes),
        )
        .unwrap();
    }
    let rows = run(dir.path(), "--time-limit 2");
    assert_eq!(
        column(&rows, "status"),
        ["feasible", "time_limit", "infeasible"]
    );
    assert!(number(&rows[1], "conflicts") > 0.0);
}
