//! GAMS trace files, read by the rules of PAVER.

use std::path::Path;

use super::{Reading, draft::Draft, has_ending};
use crate::{Error, status::SUCCESSES, text::normal};

const DEFINITION: &str = "Trace Record Definition";
/// The fields of a file that defines none.
const USUAL_FIELDS: &str = "InputFileName,ModelType,SolverName,NLP,MIP,JulianDate,Direction,\
    NumberOfEquations,NumberOfVariables,NumberOfDiscreteVariables,NumberOfNonZeros,\
    NumberOfNonlinearNonZeros,OptionFile,ModelStatus,SolverStatus,ObjectiveValue,\
    ObjectiveValueEstimate,SolverTime,NumberOfIterations,NumberOfDomainViolations,NumberOfNodes,User1";
const NEEDED_FIELDS: [&str; 3] = ["InputFileName", "SolverName", "SolverTime"];
/// The values of `TerminationStatus`, by their numbers, with our statuses. A normal end needs the
/// model's status too.
const TERMINATIONS: [(&str, &str); 9] = [
    ("Normal", ""),
    ("TimeLimit", "time_limit"),
    ("NodeLimit", "node_limit"),
    ("IterationLimit", "iteration_limit"),
    ("OtherLimit", "other_limit"),
    ("UserInterrupt", "interrupted"),
    ("CapabilityProblem", "not_applicable"),
    ("Error", "error"),
    ("Other", "stopped"),
];

pub(super) fn is_format_of(file: &Path, text: &str) -> bool {
    let mut comments = (text.trim_start().lines()).take_while(|line| line.starts_with('*'));
    comments.any(|line| line.contains(DEFINITION)) || has_ending(file, "trc")
}

/// What the comments so far have said.
#[derive(Default)]
struct Preamble<'a> {
    fields: Vec<String>,
    is_defining: bool,
    time_limit: &'a str,
    settings: &'a str,
}

impl<'a> Preamble<'a> {
    fn read(&mut self, comment: &'a str) {
        if comment.contains(DEFINITION) {
            (self.fields, self.is_defining) = (Vec::new(), true);
        } else if comment.contains("GamsSolve") || comment.contains("GAMS/Examiner") {
        } else if self.is_defining {
            self.is_defining = !comment.is_empty();
            let names = comment.split(',').map(normal);
            self.fields.extend(names.filter(|name| !name.is_empty()));
        } else if let Some(seconds) = comment.strip_prefix("TIMELIMIT,") {
            self.time_limit = seconds.trim();
        } else if let Some(name) = comment.strip_prefix("SETTINGS,") {
            self.settings = name.trim();
        }
    }
}

pub(super) fn read(reading: &mut Reading<'_>, file: &Path, text: &str) -> Result<(), Error> {
    let mut preamble = Preamble {
        fields: USUAL_FIELDS.split(',').map(normal).collect(),
        ..Preamble::default()
    };
    let (mut draft, mut other_points) = (Draft::new(), 0);
    let lines = (1..).zip(text.lines().map(str::trim));
    for (line, row) in lines.filter(|(_, row)| !row.is_empty()) {
        if let Some(comment) = row.strip_prefix('*') {
            preamble.read(comment.trim());
            continue;
        }
        preamble.is_defining = false;
        let record = Record::new(&preamble.fields, row);
        let record = record.map_err(|cause| Error::line(file, line, cause))?;
        // The Examiner writes a line for each of several points of one run.
        if !["", "SOLUP"].contains(&record.get("whatpoint")) {
            other_points += 1;
            continue;
        }
        draft.begin_row(line);
        record.translate(&preamble, &mut draft);
    }
    if other_points > 0 {
        let note = format!(
            "{other_points} lines on points other than SOLUP repeat a run, and are skipped"
        );
        reading.note(file, &note);
    }
    let successes = [&SUCCESSES[..], &["locally_optimal"]].concat();
    let vocabulary = reading.vocabulary(&successes, &[]);
    reading.translated(&draft.into_sheet(file, b','), vocabulary)
}

struct Record<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Record<'a> {
    fn new(fields: &'a [String], row: &'a str) -> Result<Self, String> {
        let cells = Vec::from_iter(row.split(',').map(str::trim));
        let place = |name: &str| fields.iter().position(|it| it.eq_ignore_ascii_case(name));
        let ending = place("SolverStatus").map_or("TerminationStatus", |_| "SolverStatus");
        for name in NEEDED_FIELDS.into_iter().chain([ending]) {
            let at = place(name).ok_or_else(|| format!("the {DEFINITION} has no {name}"))?;
            cells
                .get(at)
                .ok_or_else(|| format!("the line ends before its {name}"))?;
        }
        let mut surplus = cells.iter().skip(fields.len());
        if surplus
            .next()
            .is_some_and(|cell| !cell.is_empty() && !cell.starts_with('#'))
        {
            let (found, expected) = (cells.len(), fields.len());
            return Err(format!(
                "the line has {found} fields, but the {DEFINITION} has {expected}"
            ));
        }
        let value = |cell: &'a str| match cell {
            "NA" | "UNDF" => "",
            "EPS" => "0",
            _ if cell.contains("acr?") => "",
            _ => cell,
        };
        let names = fields.iter().map(String::as_str);
        Ok(Self(names.zip(cells.into_iter().map(value)).collect()))
    }

    fn get(&self, name: &str) -> &'a str {
        let field = self.0.iter().find(|field| field.0 == name);
        field.map_or("", |field| field.1)
    }

    fn translate(&self, preamble: &Preamble<'_>, draft: &mut Draft) {
        self.0
            .iter()
            .for_each(|&(name, cell)| draft.set(name, cell));
        let mut instance = self.get("inputfilename");
        for ending in [".gz", ".bz2", ".gms"] {
            instance = instance.strip_suffix(ending).unwrap_or(instance);
        }
        let solver = self.get("solvername");
        let config = match (self.get("optionfile"), preamble.settings) {
            ("" | "0", _) => solver.to_owned(),
            (options, "") | (_, options) => format!("{solver}.{options}"),
        };
        let status = self.status();
        // A model without a solution has some number there all the same.
        let has_solution =
            ["", "1", "2", "7", "8", "15", "16", "17"].contains(&self.get("modelstatus"));
        let best = if has_solution && status != "error" {
            self.get("objectivevalue")
        } else {
            ""
        };
        let bound = match status {
            "optimal" => best,
            "infeasible" | "unbounded" | "error" => "",
            _ => self.get("objectivevalueestimate"),
        };
        let sense = match self.get("direction") {
            "0" => "min",
            "1" => "max",
            other => other,
        };
        draft.set("config", config);
        for (name, value) in [
            ("instance", instance),
            ("status", status),
            ("runtime", self.get("solvertime")),
            ("node_count", self.get("numberofnodes")),
            ("objectivevalue", best),
            ("best_solution", best),
            ("lower_bound", bound),
            ("sense", sense),
        ] {
            draft.set(name, value);
        }
        if !preamble.time_limit.is_empty() {
            draft.set("time_limit", preamble.time_limit);
        }
    }

    /// Only a run that ended normally can be a success.
    fn status(&self) -> &'static str {
        let ending = match self.get("solverstatus") {
            "" => {
                let given = self.get("terminationstatus");
                let by_name = TERMINATIONS.iter().find(|it| it.0 == given);
                let by_number = || TERMINATIONS.get(given.parse::<usize>().ok()?);
                by_name.or_else(by_number).map_or("error", |it| it.1)
            }
            "1" => "",
            "2" => "iteration_limit",
            "3" => "time_limit",
            "4" => "stopped",
            "5" => "other_limit",
            "6" => "not_applicable",
            "8" => "interrupted",
            _ => "error",
        };
        match self.get("modelstatus") {
            _ if !ending.is_empty() => ending,
            "" if self.0.iter().all(|field| field.0 != "modelstatus") => "solved",
            "1" => "optimal",
            "2" => "locally_optimal",
            "3" | "18" => "unbounded",
            "4" | "10" | "19" => "infeasible",
            "5" => "locally_infeasible",
            "7" => "nonoptimal",
            // An integer solution within the gap that was asked for.
            "8" => "feasible",
            "15" | "16" | "17" => "solved",
            "6" | "9" | "14" => "no_solution",
            _ => "error",
        }
    }
}
