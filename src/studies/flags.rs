//! The flags that describe a study, for every subcommand that runs one.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::Context;
use minclue_analysis::internal::Choices;
use minclue_coordinator::{Ledger, Terms, internal::Opening};
use minclue_files::unpacked_name;
use minclue_slurm::OwnJob;
use minclue_solver::Method;
use minclue_study::{
    Overrides, Seeds, SlurmSettings, Status, Study, StudyFile, TimeLimit, Walltime, brief,
    internal::{Filter, Kind, list_among},
};
use minclue_worker::internal::{MethodTable, check_scripts};

use crate::{
    common::{certify::certify, exit::bad_input, note, run_flags::RunFlags},
    help::methods::method_help,
};

const DEFAULT_STUDY: &str = "quick";

#[derive(clap::Args)]
pub struct StudyFlags {
    /// A study's TOML file, or a built-in study [default: quick]
    study: Option<String>,
    /// A file with a grid a line, a built-in set, one grid, or - for standard input; or several, with commas
    #[arg(long, value_name = "SET|FILE")]
    instances: Option<String>,
    /// Instances that are files of any format: a pattern in quotes, a folder or a file; may be repeated
    #[arg(long, value_name = "PATTERN", conflicts_with = "instances")]
    files: Vec<String>,
    /// Keep only the instances with these ids
    #[arg(long, value_name = "ID,...", value_delimiter = ',')]
    only: Vec<String>,
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', help = method_help("The study's solvers or configs, or our methods"))]
    method: Vec<String>,
    /// How many of the smallest unavoidable sets to start from; a config each
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    cuts: Vec<u64>,
    #[command(flatten)]
    each_run: RunFlags,
    /// Repeat each run with these seeds, such as 1,2,3 or 0-9
    #[arg(long, value_name = "N,...", conflicts_with = "seed")]
    seeds: Option<Seeds>,
    /// Make runs again, under the limits given now: those with a status, or all, contradicted or disturbed
    #[arg(long, value_name = "STATUS,...", value_delimiter = ',', value_parser = wanted)]
    retry: Vec<Wanted>,
    /// Narrow --retry to the rows whose cell matches, as in 'config=dfs-*'; may be repeated
    #[arg(long = "where", value_name = "COLUMN=PATTERN", requires = "retry")]
    filters: Vec<Filter>,
    /// Take added instances, configs and seeds into the run directory's study, and run only those, and what met a limit that is now higher
    #[arg(long)]
    extend: bool,
    /// Read the kept logs again with the patterns given now; no finished run is made again
    #[arg(long)]
    reparse: bool,
    /// Go on although a program, a script or an instance file has changed
    #[arg(long)]
    allow_changed: bool,
    /// Write a certificate of each run's lower bound into certificates/ of the run directory
    #[arg(long)]
    certify: bool,
    /// The run directory [default: runs/NAME, after the study or the instances]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

/// A word of `--retry`.
#[derive(Clone, Copy)]
enum Wanted {
    Status(Status),
    Kind(Kind),
}

fn wanted(text: &str) -> Result<Wanted, String> {
    Ok(Wanted::Kind(match text.trim().to_lowercase().as_str() {
        "all" => Kind::All,
        "contradicted" => Kind::Contradicted,
        "disturbed" => Kind::Disturbed,
        _ => {
            return (text.parse().map(Wanted::Status))
                .map_err(|cause| cause + ", nor all, contradicted or disturbed");
        }
    }))
}

#[derive(Clone, Copy, clap::Args)]
pub struct JobFlags {
    /// The time that this process may take; a bare number is minutes [default: its SLURM job's]
    #[arg(long, value_name = "TIME")]
    walltime: Option<Walltime>,
    /// In a SLURM job: requeue it if it has to end while runs are left
    #[arg(long)]
    pub requeue: bool,
}

/// What the scripts of `slurm submit` tell every job.
#[derive(clap::Args)]
pub struct ScriptFlags {
    /// How many runs go at once
    #[arg(long, value_name = "N", default_value = "1")]
    pub workers: usize,
    /// How many cores those runs share [default: one each]
    #[arg(long, value_name = "N")]
    pub cores: Option<usize>,
    /// Make no runs, and report that this line of the setup has failed
    #[arg(long, value_name = "LINE")]
    pub failed_setup: Option<String>,
    /// Make no runs on another CPU type than the study's
    #[arg(long)]
    pub same_cpu: bool,
    #[command(flatten)]
    pub job: JobFlags,
}

impl JobFlags {
    pub fn time_left(self) -> Option<Duration> {
        let known = [
            OwnJob::find().and_then(|job| job.time_left()),
            self.walltime.and_then(|it| it.0),
        ];
        known.into_iter().flatten().min()
    }
}

pub fn duration(text: &str) -> Result<Duration, String> {
    match text.parse::<TimeLimit>() {
        // Long enough, and still safe to add to a clock.
        Ok(limit) => Ok(limit
            .duration()
            .unwrap_or(Duration::from_secs(u32::MAX.into()))),
        Err(_) => Err("write a positive time such as 90s or 10m, or none".into()),
    }
}

/// A study as the file and the flags give it.
pub struct Given {
    pub study: Study,
    pub terms: Terms,
    pub slurm: SlurmSettings,
    pub out: PathBuf,
    /// The flags of its `[report]`.
    report: Vec<String>,
}

impl Given {
    /// Once the run directory has taken the study.
    pub fn keep_report_flags(&self) -> anyhow::Result<()> {
        let kept = Choices::keep(&self.out, &self.report);
        kept.with_context(|| format!("cannot keep [report] in {}", self.out.display()))
    }

    pub fn opening(&self) -> Opening<'_> {
        let (dir, study, terms) = (&self.out, Some(&self.study), Some(&self.terms));
        Opening { dir, study, terms }
    }
}

impl StudyFlags {
    /// For a flag that excludes all that name a study.
    pub fn ids() -> Vec<clap::Id> {
        let flags = <Self as clap::Args>::augment_args(clap::Command::new(""));
        let ids = flags.get_arguments().map(|it| it.get_id().clone());
        ids.filter(|id| id != "allow_changed").collect()
    }

    pub fn study(&self) -> anyhow::Result<Given> {
        self.study_for(|_| false)
    }

    /// For jobs, whose setup may be what provides the programs.
    pub fn study_to_submit(&self, has_setup: bool) -> anyhow::Result<Given> {
        self.study_for(|slurm| has_setup || !slurm.setup.is_empty())
    }

    fn study_for(&self, has_setup: impl Fn(&SlurmSettings) -> bool) -> anyhow::Result<Given> {
        let mut overrides = Overrides {
            instances: self.instances.clone(),
            only: self.only.iter().map(|id| id.trim().into()).collect(),
            methods: self.method.iter().map(|name| name.trim().into()).collect(),
            cuts: self.cuts.clone(),
            seeds: self.seeds.clone(),
            ..self.each_run.overrides()
        };
        if self.study.is_none() && self.instances.is_some() {
            // The default study's few seconds suit its own grids, and nobody asked for them.
            overrides.time_limit.get_or_insert(TimeLimit(None));
        }
        let mut file = match self.study.as_deref() {
            None if !self.files.is_empty() => StudyFile::default(),
            name => StudyFile::load(name.unwrap_or(DEFAULT_STUDY)).map_err(bad_input)?,
        };
        if !self.files.is_empty() {
            file.set_files(self.files.clone());
        }
        let catalog = MethodTable {
            has_programs_elsewhere: has_setup(&file.slurm),
            needs_search: Some(&|| self.certify || self.has_run_search()),
        };
        let mut study = file.resolve(&overrides, &catalog).map_err(bad_input)?;
        if self.certify {
            certify(&mut study)?;
        }
        check_scripts(&study, &self.out()).map_err(|cause| bad_input(anyhow::anyhow!(cause)))?;
        if let Some(list) = list_among(&study) {
            note(format_args!(
                "warning: {} is run as one instance, but its lines look like paths. To run those, name it with the study key `file_list` in place of `files`",
                list.display()
            ));
        }
        let references = file.references(&study).map_err(bad_input)?;
        if (1..study.instances.len()).contains(&references.len()) {
            let ids = study.instances.iter().map(|it| &it.id);
            let ids = brief(ids.filter(|&id| !references.contains_key(id)));
            note(format_args!("The reference knows nothing of: {ids}"));
        }
        let mut terms = self.terms();
        terms.references = Some(references);
        Ok(Given {
            study,
            terms,
            report: (file.report_flags(|flags| Choices::of_flags(flags).map(drop)))
                .map_err(bad_input)?,
            slurm: file.slurm,
            out: self.out(),
        })
    }

    /// Release 0.1.0 gave 16x16 grids to `search` by default, and its studies must resume.
    fn has_run_search(&self) -> bool {
        Ledger::read(&self.out()).is_ok_and(|ledger| {
            let has = |method: Method| {
                ledger
                    .study()
                    .configs
                    .iter()
                    .any(|it| it.method == method.name())
            };
            has(Method::Search) && !has(Method::Anytime)
        })
    }

    pub fn terms(&self) -> Terms {
        let mut terms = Terms::default();
        for &wanted in &self.retry {
            match wanted {
                Wanted::Status(status) => terms.retry.push(status),
                Wanted::Kind(kind) => terms.selection.kinds.push(kind),
            }
        }
        terms.selection.kinds.sort();
        terms.selection.filters.clone_from(&self.filters);
        (terms.extend, terms.allow_changed) = (self.extend, self.allow_changed);
        terms.reparse = self.reparse.then_some(minclue_worker::reparse);
        terms
    }

    pub fn out(&self) -> PathBuf {
        let name = match self.study.as_deref().or(self.instances.as_deref()) {
            None if !self.files.is_empty() => "files",
            None => DEFAULT_STUDY,
            Some("-") => "stdin",
            Some(name) => name,
        };
        let stem = unpacked_name(Path::new(name))
            .file_stem()
            .unwrap_or_default();
        // A 16x16 grid is too long for a file name.
        let stem = String::from_iter(stem.to_string_lossy().chars().take(200));
        (self.out.clone()).unwrap_or_else(|| Path::new("runs").join(stem))
    }
}
