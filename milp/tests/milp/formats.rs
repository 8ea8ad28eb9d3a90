use minclue_milp::bilevel::{Problem, Separation};

use crate::{go_on, with_files};

/// The follower takes y = 3 - x, so the leader gets 0.3 x + 0.1 y + 2 = 2.7 at x = 2.
const MPS: &str = "NAME sample
OBJSENSE MAX
ROWS
 N gain
 E band
COLUMNS
 M 'MARKER' 'INTORG'
 x gain 0.3 band 0.1
 y gain 0.1 band 0.1
 M 'MARKER' 'INTEND'
RHS
 rhs band 1000.3 gain -2
RANGES
 rng band -1000
BOUNDS
 UP b x 2.5
 PL b y
ENDATA
";
const LP: &str = "\\ The same program.
Maximize gain: .2x + 1e-1 y
  + 0.1 x + 2
Subject To
 band: 0.1 x + 0.1 y - 1 >= -0.7
Bounds
 0 <= x <= 2.5
 y <= 9
Generals x y
End
";
const BY_INDEX: &str = "N 1\nM 1\nLC 1\nLR 0\nLO 1\nOS 1\n";
const BY_NAME: &str = "@NUMVARS\n1\n@NUMCONSTRS\n1\n@OBJSENSE\nMAX\n@VARSBEGIN\ny -1.\n@VARSEND
@CONSTRSBEGIN\nband\n@CONSTRSEND\n@NAME\nA sample\n@MPS\nsample.mps\n";

#[test]
fn every_form_of_a_program_gives_the_same_optimum() {
    let windows = format!("\u{feff}{}", MPS.replace('\n', "\r\n").replace(' ', "\t"));
    let pulp = format!("*SENSE:Maximize\n{}", MPS.replace("OBJSENSE MAX\n", ""));
    let (starred, glpk) = (MPS.replace(" rhs", " *RHS*"), LP.replace("Generals", "Int"));
    let free_row = MPS
        .replace(" N gain", " N other\n N gain")
        .replace("ROWS", "OBJNAME gain\nROWS");
    let range = LP.replace(
        "0.1 x + 0.1 y - 1 >= -0.7",
        "-0.7 <= 0.1 x + 0.1 y - 1 <= 99",
    );
    for model in [MPS, LP, &windows, &pulp, &starred, &glpk, &free_row, &range] {
        for auxiliary in [BY_INDEX, BY_NAME, "N 1\nM 1\nLC y\nLR band\nLO 0.5"] {
            let problem = with_files(model, auxiliary, Problem::read).unwrap();
            let outcome = problem.solve(Separation::Sep2, &mut go_on);
            assert_eq!(outcome.progress.objective, Some(2.7), "{model}{auxiliary}");
            assert_eq!(
                outcome.solution.unwrap(),
                [("x".into(), 2), ("y".into(), 1)]
            );
        }
    }
}

fn optimum(model: &str) -> Option<f64> {
    let problem = with_files(model, "N 0\nM 0", Problem::read).unwrap();
    let outcome = problem.solve(Separation::Sep2, &mut go_on);
    outcome.progress.objective
}

#[test]
fn cbcs_free_keeps_the_upper_bound_before_it() {
    let model = "Minimize\nOBJROW: - x\nSubject To\nr0:  x >= -1\nr1:  x <= 9\n\
                 Bounds\nx <= 5\n x Free\nIntegers\nx \nEnd\n";
    assert_eq!(optimum(model), Some(-5.0));
    assert_eq!(optimum(&model.replace("- x", "x")), Some(-1.0));
}

#[test]
fn a_slack_of_either_sign_stands_for_a_range() {
    for row in ["x - Rgr = 1", "x + Rgr = 4"] {
        for (sense, end) in [("min", 1.0), ("max", 4.0)] {
            let model = format!("{sense}\n x\nst\n r: {row}\nbounds\n Rgr <= 3\ngen\n x\nend");
            assert_eq!(optimum(&model), Some(end), "{model}");
        }
    }
}

#[track_caller]
fn assert_refused(model: &str, auxiliary: &str, cause: &str) {
    let error = with_files(model, auxiliary, Problem::read)
        .err()
        .expect(cause);
    assert!(error.to_string().contains(cause), "{error}");
}

#[test]
fn a_wrong_or_unsolvable_model_is_refused_by_name() {
    for (text, from, to, cause) in [
        (MPS, "0.3", "0,3", "model, line 8: \"0,3\" is not a number"),
        (
            MPS,
            "ENDATA",
            "ENDATA\nQUADOBJ",
            "line 19: text follows ENDATA",
        ),
        (MPS, "0.3", "nan", "line 8: \"nan\" is not a number"),
        (
            MPS,
            "0.3 band",
            "0.3 bend",
            "line 8: ROWS has no row \"bend\"",
        ),
        (
            MPS,
            "0.3 band",
            "0.3 gain",
            "line 8: x has two entries in row gain",
        ),
        (
            MPS,
            "RANGES",
            "QUADOBJ",
            "line 13: the section \"QUADOBJ\" is not",
        ),
        (
            MPS,
            "UP b",
            "SC b",
            "line 16: the kind of bound \"SC\" is not",
        ),
        (MPS, "E band", "E my band", "a name may hold no space"),
        (MPS, "2.5", "-1", "line 16: solvers disagree"),
        (MPS, "ENDATA", "", "no ENDATA"),
        (MPS, "INTORG", "INTEND", "variable x is continuous"),
        (
            MPS,
            "3 band 0.1",
            "3 band 0.333333333333",
            "constraint band cannot be scaled",
        ),
        (LP, " y <= 9\n", "", "variable y lacks a bound"),
        (LP, "-0.7", "-0.7 + x", "line 5: only a number may stand"),
        (LP, "+ 2\n", "+ [ x^2 ]\n", "line 3: products and powers"),
        (LP, "- 1 >=", "1 >=", "line 5: expected +, -, <=, >= or ="),
        (LP, "End", "", "no End line"),
        (
            LP,
            "End",
            "semi\n x\nEnd",
            "line 11: semi-continuous variables are not supported, such as x",
        ),
        (
            LP,
            "0.1 x + 0.1 y - 1 >= -0.7",
            "3 >= x\n - y >= 1",
            "line 6: a number may stand on the left only",
        ),
    ] {
        assert_refused(&text.replace(from, to), BY_INDEX, cause);
    }
}

#[test]
fn a_wrong_auxiliary_file_is_refused_by_line() {
    for (text, from, to, cause) in [
        (
            BY_INDEX,
            "LC 1",
            "LC 2",
            "second, line 3: index 2 is too large",
        ),
        (
            BY_INDEX,
            "LR 0",
            "LC 1",
            "line 4: variable 1 is listed twice",
        ),
        (
            BY_INDEX,
            "LO 1\n",
            "",
            "promises 1 follower objective coefficients, but lists 0",
        ),
        (
            BY_INDEX,
            "LO 1",
            "LO 1 4",
            "line 5: LO takes one value, but has 2: 1 4",
        ),
        (BY_INDEX, "OS 1", "OS 2", "line 6: the sense \"2\""),
        (
            BY_INDEX,
            "OS 1",
            "IB 3",
            "in the short form for interdiction",
        ),
        (
            BY_NAME,
            "y -1.",
            "w 1",
            "line 8: the model has no variable \"w\"",
        ),
        (
            BY_NAME,
            "band",
            "gain",
            "line 11: the model has no single constraint",
        ),
    ] {
        assert_refused(MPS, &text.replace(from, to), cause);
    }
}

#[test]
fn a_file_cut_short_anywhere_is_refused() {
    for model in [MPS, LP] {
        for end in 0..model.trim_end().len() {
            assert_refused(&model[..end], BY_INDEX, "model");
        }
    }
}
