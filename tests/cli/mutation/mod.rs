//! Each parser of ours meets damaged files with a result or a message.

mod mutator;

use std::path::Path;

use minclue_milp::{bilevel, fewest_clues};
use mutator::survives;

use crate::support::{FOUR, NINE, SIX, with_files};

fn spec(path: &Path) -> &str {
    path.to_str().unwrap()
}

#[test]
fn grids() {
    let dashes = NINE.replace('7', "-");
    let marks = |cell| ('1'..='9').map(move |digit| if cell == digit { digit } else { '.' });
    let samples = [
        format!("id,grid,note\n#1,{FOUR},\"a,\n\"\"b\"\"\"\n"),
        format!("easy {SIX}:2x3 1.5 # c\n"),
        "Grid 01\n. 2 | 3 4\n3 . | 1 2\n----+----\n2 1 | . 3\n4 3 | 2 .\n".into(),
        "4\n----\n3-12\n2143\n4321\n".into(),
        "2 2\n-1\t2\t3\t4\n3\t4\t1\t2\n2\t1\t-1\t3\n4\t3\t2\t1\n".into(),
        ",,,\n3,,1,2\n2.0,1,4,3\n4,3,2,1".into(),
        format!("https://example.org/?p%3D{dashes}.html"),
        format!(":0000:x:+7{}:::", &NINE[1..]),
        String::from_iter(NINE.chars().flat_map(marks)),
    ];
    survives(&samples, |path| {
        minclue_instances::read(spec(path), Path::new("")).is_ok()
    });
}

fn models(samples: &[&str]) {
    let dir = with_files(&[("aux", "N 1\nM 1\nLC 1\nLR 0\nLO 1\n")]);
    survives(samples, move |path| {
        bilevel::Problem::read(path, &dir.path().join("aux")).is_ok()
    });
}

#[test]
fn mps() {
    models(&[
        "NAME t\nOBJSENSE\n MAX\nROWS\n N o\n E a\n N f\nCOLUMNS\n M 'MARKER' 'INTORG'\n x o 3 a .1\n \
         y a 2 f 1\n M 'MARKER' 'INTEND'\nRHS\n r a 4 o -2\nRANGES\n g a -3\nBOUNDS\n UP b x 2\n PL b y\nENDATA\n",
        "* c\nROWS\n G a\n N o\nCOLUMNS\n x a 1 $ c\n y a -1\nRHS\n a -3\nBOUNDS\n BV x\n FX y 2\nENDATA\n",
    ]);
}

#[test]
fn lp() {
    models(&[
        "\\ c\nMax o: .2x + 1e-1 y + 2\nst\n a: -1 <= x + 3 y - 1 <= 7\nBounds\n 0 <= x <= 2.5\nGen x y\nsemi\nEnd\n",
        "min\n x\n\\* constant term = 5 *\\\ns.t.\n a: x - y - ~r_1 = 1\nbounds\n ~r_1 <= 3\n y = -1\nbin\n x\nend\n",
    ]);
}

const MODEL: &str = "min\n - 3 x - y\nst\n a: x + y <= 1\nbin\n x y\nend";

#[test]
fn auxiliary_files() {
    let samples = [
        "N 1\nM 1\nLC 1\nLR a\nLO 0.5\nOS -1\n",
        "@NUMVARS\n1\n@NUMCONSTRS 1\n@OBJSENSE\nMAX\n@VARSBEGIN\ny 1\n@VARSEND\n@CONSTRSBEGIN\na\n@MPS\nm\n",
        "N 2\nM 3\nLC 2\nLC 3\nLR 1\nLR 2\nLR 3\nLO -3\nLO -1\nIC 1\nIC 2\nIB 1\n",
    ];
    let dir = with_files(&[("m", MODEL)]);
    survives(&samples, move |path| {
        bilevel::Problem::read(&dir.path().join("m"), path).is_ok()
    });
}

#[test]
fn solutions() {
    let samples = [
        "objective value: 1\nx 1 (obj:1)\ny = 0\n",
        "name,value\n\"x\",1\n",
        "Model status\nOptimal\n# Columns -1 sparse\nx 1 0\n",
        "Columns\n Index\n 0 BS 0 1 1 0 x\nRows\nModel status: Optimal\n",
        "Optimal - objective value 1\n 0 a 1 0\n 0 x 1 -3\n** 1 y 0 0\n",
        "s mip 1 2 o 1\nj 1 1\nj 2 0\n",
        "Problem:\nStatus: OPTIMAL\nNo. Column name\n 1 x\n * 1 0 1\n 2 y B 0\nEnd\n",
        "Solution:\n Variable:\n  x:\n   Value: 1\n",
        r#"{"variables":[{"name":"x","varValue":1}]}"#,
        r#"{"Solution":[{"Variable":{"x":{"Value":1}}}]}"#,
    ];
    let dir = with_files(&[("m", MODEL)]);
    survives(&samples, move |path| {
        fewest_clues::Problem::read(&dir.path().join("m"), path, Default::default()).is_ok()
    });
}

#[test]
fn piece_lists() {
    let samples = [
        "colours 4\n0 1 2 0 1 1 0\n0 0 3 1\n2 4 0 0\n3 0 0 4 # c\n",
        "N,S,W,E,row,col,turns\n0,2,0,1,2,2,2\n0,3,1,0\n2,0,0,4\n3,0,4,0",
    ];
    survives(&samples, |path| {
        minclue_edge_matching::load(spec(path), Path::new("")).is_ok()
    });
}

#[test]
fn puzzles_with_regions() {
    let samples = [
        "id,puzzle,regions\n#1,1...............,latin # c\n",
        "a 1...2....:latin\nb 1...............:AABBAABBCCDDCCDD\n",
        "1 . .\n. 2 .\n. . 3\n",
    ];
    survives(&samples, |path| {
        let latin = "latin".parse().unwrap();
        minclue_duality::load(spec(path), Path::new(""), Some(&latin)).is_ok()
    });
}

#[test]
fn results() {
    let header = "instance,config,status,best_solution,lower_bound,gap,runtime,puzzle,grid";
    let samples = [
        format!("{header}\na,s,optimal,4,4,0,1.5,1......2.1....2.,{FOUR}\n"),
        "instance;config;status;runtime;time_limit\n\"a;\";s;time_limit;2,5;2\nb;s;optimal;1;2\n"
            .into(),
        "---\nalgname: A\nsuccess: c\n---\np1 c 1.5\np2 d 2\n".into(),
        "Name,A,B\np1,12,30\np2,timeout,8\n".into(),
        "tool\tX\tX\nrun set\tone\tone\ntasks/\tstatus\tcputime (s)\nt1.c\ttrue\t1.5\n".into(),
        "* Trace Record Definition\n* InputFileName,SolverName,ModelStatus,SolverStatus,SolverTime\n*\np1,A,1,1,2.5\n".into(),
        "@RELATION R\n@ATTRIBUTE instance_id STRING\n@ATTRIBUTE algorithm STRING\n@ATTRIBUTE runtime NUMERIC\n\
         @ATTRIBUTE runstatus {ok}\n@DATA\n'p 1',A,2,ok\n".into(),
    ];
    survives(&samples, |path| {
        let _ = minclue_verify::verify(path);
        // The missing second input ends the report once the first is read.
        let missing = path.with_file_name("missing");
        let read = minclue_analysis::report(&[path, &missing], &missing, &Default::default());
        read.is_err_and(|error| error.to_string().contains(spec(&missing)))
    });
}

#[test]
fn certificates() {
    let start = "minclue-certificate 1\n";
    let samples = [
        format!(
            "{start}grid {FOUR}\nbound 1\nhint case band 1 2\nhint weight 3\nrival 2134341212434321\n"
        ),
        format!("{start}# c\ngrid {FOUR}\nbound 4\npuzzle 1......2.1....2.\n"),
        format!("{start}grid {SIX}:2x3\nbound 0\n"),
    ];
    survives(&samples, |path| {
        minclue_verify::read_certificate(path).is_ok()
    });
}
