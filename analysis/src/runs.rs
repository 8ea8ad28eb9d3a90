//! The runs of all inputs, joined by the names of their instances and configs.

use std::{
    collections::{BTreeMap, HashMap},
    path::{Path, PathBuf},
};

use indexmap::{IndexMap, IndexSet};
use minclue_study::{
    BoundsAt, Program, Sense,
    internal::{Tolerance, is_disturbed},
};

use crate::{
    Error,
    figures::Point,
    metric::{Figures, Metric},
    puzzle_text::clue_count,
    record::{FACT_COUNT, Fact, Record},
    status::{Outcome, Vocabulary},
    text::{natural_order, normal},
    traits::Traits,
};

/// No two runs share instance, config and seed. Names are in order of first appearance.
pub(crate) struct Runs {
    pub metric: Metric,
    /// The metric is the value of each run's best solution.
    pub compares_solutions: bool,
    /// The direction of a metric that is another column, where the user has given it.
    pub metric_sense: Option<Sense>,
    /// The tightest that any row states.
    pub tolerance: Tolerance,
    /// The further columns of the inputs, in which an instance may have one value in all its runs.
    pub traits: Traits,
    pub sources: Vec<Source>,
    pub instances: IndexMap<String, Instance>,
    pub configs: IndexMap<String, Config>,
    pub seeds: IndexSet<String>,
    /// In [`normal`] form.
    pub statuses: IndexSet<String>,
    pub rows: Vec<Run>,
    /// By instance and config.
    pub traces: BTreeMap<(usize, usize), Trace>,
    /// The values of all facts. The first is the empty one.
    fact_values: IndexSet<String>,
    row_of: HashMap<(usize, usize, usize), usize>,
}

pub(crate) struct Source {
    pub file: PathBuf,
    pub vocabulary: Vocabulary,
    /// Each status as it is written there, with its index and meaning.
    pub spellings: IndexMap<String, (usize, Outcome)>,
}

#[derive(Default)]
pub(crate) struct Instance {
    pub group: String,
    pub grid: String,
    /// Whether its objective values are counts of clues.
    pub is_sudoku: bool,
    /// The value of a solution that was known before the study.
    pub known: Option<f64>,
    /// That of the first row that states one.
    pub sense: Option<Sense>,
    /// The puzzle with the fewest clues.
    pub puzzle: Option<String>,
    /// By the columns of [`Runs::traits`].
    pub traits: Vec<Box<str>>,
    pub rows: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct Config {
    /// The place of the first input that has it.
    pub input: usize,
    pub cut_count: Option<f64>,
    /// How many runs it should have on each instance.
    pub seed_count: usize,
    pub plan: Plan,
    pub rows: Vec<usize>,
}

/// What a run directory's study says of a config.
#[derive(Default)]
pub(crate) struct Plan {
    pub instances: Vec<usize>,
    pub time_limit: Option<f64>,
    pub cores: Option<usize>,
}

pub(crate) struct Trace {
    pub seed: String,
    /// The seconds after which the run ended.
    pub end: f64,
    pub points: Vec<BoundsAt>,
}

/// One run. Its indices are into the lists of [`Runs`].
pub(crate) struct Run {
    pub source: usize,
    pub line: u64,
    pub instance: usize,
    pub config: usize,
    pub seed: usize,
    pub status: usize,
    pub outcome: Outcome,
    /// Its status is a success, be its answer right or wrong.
    pub claims_success: bool,
    /// Its solution passed a check against the instance.
    pub is_checked: bool,
    /// It is a program's that said nothing of how it ended, and exited without an error.
    pub rests_on_exit_code: bool,
    pub figures: Figures,
    /// Its own, or else that of its instance.
    pub sense: Option<Sense>,
    pub contradiction: Option<Box<str>>,
    /// Why it failed, if it did.
    pub message: Box<str>,
    /// The path of its log, below the folder of its source.
    pub log: Box<str>,
    /// The time and value of each solution that it reported, in order. The last is its best.
    pub solutions: Box<[Point]>,
    /// Its value in the column of `--against`.
    pub against: Option<f64>,
    pub puzzle_clues: Option<usize>,
    /// An earlier row gives its instance another grid.
    pub has_other_grid: bool,
    facts: [u32; FACT_COUNT],
}

impl Run {
    pub fn is_solved(&self) -> bool {
        self.outcome == Outcome::Solved
    }

    pub fn is_wrong(&self) -> bool {
        self.outcome == Outcome::Contradicted
    }

    /// A stopped run's solution is as good as any, but the figures of a crash are not.
    pub fn is_sound(&self) -> bool {
        !matches!(self.outcome, Outcome::Failed | Outcome::Contradicted)
    }

    pub fn is_disturbed(&self) -> bool {
        let times = self.figures.cpu_wait.zip(self.figures.total_time());
        times.is_some_and(|(wait, elapsed)| is_disturbed(wait, elapsed))
    }

    pub fn contradict(&mut self, how: String) {
        (self.outcome, self.figures.gap) = (Outcome::Contradicted, None);
        self.contradiction = Some(how.into());
    }
}

impl Runs {
    pub fn new(metric: Metric) -> Self {
        Self {
            metric,
            compares_solutions: false,
            metric_sense: None,
            tolerance: Tolerance::default(),
            traits: Traits::default(),
            sources: Vec::new(),
            instances: IndexMap::new(),
            configs: IndexMap::new(),
            seeds: IndexSet::new(),
            statuses: IndexSet::new(),
            rows: Vec::new(),
            traces: BTreeMap::new(),
            fact_values: IndexSet::from([String::new()]),
            row_of: HashMap::new(),
        }
    }

    /// Starts the file that the next runs come from.
    pub fn begin(&mut self, file: &Path, vocabulary: Vocabulary) {
        self.sources.push(Source {
            file: file.to_owned(),
            vocabulary,
            spellings: IndexMap::new(),
        });
    }

    pub fn add(
        &mut self,
        instance: usize,
        config: usize,
        record: &Record<'_>,
    ) -> Result<(), Error> {
        let (row, source) = (self.rows.len(), self.sources.len() - 1);
        let seed = index_in(&mut self.seeds, record.seed);
        if let Some(first) = self.row_of.insert((instance, config, seed), row) {
            return Err(self.duplicate(&self.rows[first], record.line));
        }
        let (status, outcome) = self.status_of(record.status);
        let contradiction = Some(record.contradiction).filter(|it| !it.is_empty());
        let puzzle_clues = clue_count(record.puzzle);
        let facts = self.fact_indices(record.facts);

        let of_config = &mut self.configs[config];
        of_config.cut_count = of_config.cut_count.or(record.cut_count);
        of_config.rows.push(row);
        let of_instance = &mut self.instances[instance];
        of_instance.rows.push(row);
        of_instance.sense = of_instance.sense.or(record.sense);
        of_instance.is_sudoku |= !record.grid.is_empty() || puzzle_clues.is_some();
        if of_instance.grid.is_empty() {
            record.grid.clone_into(&mut of_instance.grid);
        }
        let fewest = of_instance.puzzle.as_deref().and_then(clue_count);
        let is_sound = puzzle_clues.is_some() && contradiction.is_none();
        if is_sound && (fewest.is_none() || puzzle_clues < fewest) {
            of_instance.puzzle = Some(record.puzzle.to_owned());
        }
        let is_program = record.facts[Fact::Method as usize] == Program::METHOD;
        let found_at = record.best_time.or(record.figures.time_used());
        self.rows.push(Run {
            source,
            line: record.line,
            instance,
            config,
            seed,
            status,
            outcome: contradiction.map_or(outcome, |_| Outcome::Contradicted),
            claims_success: outcome == Outcome::Solved,
            is_checked: record.is_checked,
            rests_on_exit_code: is_program && record.status == "solved" && !record.is_checked,
            figures: record.figures.without_sentinels(outcome == Outcome::Solved),
            sense: record.sense,
            contradiction: contradiction.map(Box::from),
            message: match outcome {
                Outcome::Failed => record.message.into(),
                _ => Box::default(),
            },
            log: Box::default(),
            solutions: found_at.zip(record.figures.best).into_iter().collect(),
            against: record.against,
            puzzle_clues,
            has_other_grid: !record.grid.is_empty() && record.grid != of_instance.grid,
            facts,
        });
        Ok(())
    }

    /// What a status means in the current file.
    pub fn meaning(&self, spelling: &str) -> Outcome {
        let source = self.sources.last().expect("a file has begun");
        source.vocabulary.outcome(&normal(spelling))
    }

    /// The index of a status of the current file, and what it means there.
    fn status_of(&mut self, spelling: &str) -> (usize, Outcome) {
        let source = self.sources.last_mut().expect("a file has begun");
        if let Some(&known) = source.spellings.get(spelling) {
            return known;
        }
        let status = normal(spelling);
        let outcome = source.vocabulary.outcome(&status);
        let known = (self.statuses.insert_full(status).0, outcome);
        source.spellings.insert(spelling.to_owned(), known);
        known
    }

    /// Most facts are those of the row before, which spares looking them up.
    fn fact_indices(&mut self, values: [&str; FACT_COUNT]) -> [u32; FACT_COUNT] {
        let mut indices = self.rows.last().map_or([0; FACT_COUNT], |run| run.facts);
        for (index, value) in indices.iter_mut().zip(values) {
            if self.fact_values[*index as usize] != value {
                *index = index_in(&mut self.fact_values, value) as u32;
            }
        }
        indices
    }

    /// Drops all other instances, with their runs. `kept` is in order.
    pub fn keep_instances(&mut self, kept: &[usize]) {
        let moved = |instance: usize| kept.binary_search(&instance).ok();
        let mut old_indices = 0..;
        (self.instances).retain(|_, _| old_indices.next().and_then(moved).is_some());
        (self.rows).retain_mut(|run| moved(run.instance).map(|it| run.instance = it).is_some());
        for config in self.configs.values_mut() {
            let planned = config.plan.instances.iter();
            config.plan.instances = planned.filter_map(|&it| moved(it)).collect();
            config.rows.clear();
        }
        self.instances.values_mut().for_each(|it| it.rows.clear());
        for (row, run) in self.rows.iter().enumerate() {
            self.instances[run.instance].rows.push(row);
            self.configs[run.config].rows.push(row);
        }
    }

    /// Drops the instances and configs that have no run, and the seeds that their studies plan.
    pub fn keep_what_ran(&mut self) {
        let instances = (0..self.instances.len()).filter(|&it| !self.instances[it].rows.is_empty());
        self.keep_instances(&Vec::from_iter(instances));
        self.configs.retain(|_, config| !config.rows.is_empty());
        for (index, config) in self.configs.values_mut().enumerate() {
            config.seed_count = 0;
            (config.rows.iter()).for_each(|&row| self.rows[row].config = index);
        }
    }

    /// Fills in what follows from the rows together. `sense` is for instances that state none.
    pub fn finish(&mut self, sense: Option<Sense>) {
        self.row_of = HashMap::new();
        // A config should have, on every instance, as many runs as it has on any.
        for config in 0..self.configs.len() {
            let most = self.run_counts(config).into_iter().max().unwrap_or(0);
            let expected = &mut self.configs[config].seed_count;
            *expected = most.max(*expected).max(1);
        }
        // Where no input names groups, any sets are the groups.
        let is_by_set = self.are_in_sets() && self.instances.values().all(|it| it.group.is_empty());
        for (name, instance) in &mut self.instances {
            instance.sense = instance.sense.or(sense);
            if is_by_set {
                let mut parts = name.split('/').filter(|it| !["", ".", ".."].contains(it));
                instance.group = parts.next().unwrap_or_default().to_owned();
            }
        }
        for run in &mut self.rows {
            run.sense = run.sense.or(self.instances[run.instance].sense);
            run.figures.gap = match run.outcome {
                Outcome::Contradicted => None,
                _ => run.figures.final_gap(run.sense.unwrap_or_default()),
            };
        }
    }

    /// Whether every instance is called `SET/ID`.
    pub fn are_in_sets(&self) -> bool {
        self.instances.keys().all(|name| name.contains('/'))
    }

    pub fn of_config(&self, config: usize) -> impl Iterator<Item = &Run> + Clone {
        self.configs[config].rows.iter().map(|&row| &self.rows[row])
    }

    pub fn of_instance(&self, index: usize) -> impl Iterator<Item = &Run> + Clone {
        self.instances[index]
            .rows
            .iter()
            .map(|&row| &self.rows[row])
    }

    /// The runs whose solutions and bounds can be set against each other.
    pub fn comparable(&self, instance: usize) -> impl Iterator<Item = &Run> + Clone {
        let sense = self.instances[instance].sense;
        (self.of_instance(instance))
            .filter(move |run| run.sense == sense && run.outcome != Outcome::Contradicted)
    }

    /// Whether the run's answer leaves room for an objective value.
    pub fn can_have_value(&self, run: &Run) -> bool {
        !["infeasible", "unbounded"].contains(&self.status(run))
    }

    /// Whether one of our own methods made the run.
    pub fn is_ours(&self, run: &Run) -> bool {
        !["", Program::METHOD].contains(&self.fact(run, Fact::Method))
    }

    pub fn status(&self, run: &Run) -> &str {
        &self.statuses[run.status]
    }

    /// Whether any config has several runs on an instance.
    pub fn has_seeds(&self) -> bool {
        self.configs.values().any(|it| it.seed_count > 1)
    }

    pub fn wrong_count(&self, config: usize) -> usize {
        self.of_config(config).filter(|run| run.is_wrong()).count()
    }

    /// The instances, with `n20` before `n100`.
    pub fn instances_by_name(&self) -> Vec<usize> {
        let mut all = Vec::from_iter(0..self.instances.len());
        all.sort_by(|&a, &b| natural_order(self.instance_name(a), self.instance_name(b)));
        all
    }

    /// How many runs the config has on each instance.
    pub fn run_counts(&self, config: usize) -> Vec<usize> {
        let mut counts = vec![0; self.instances.len()];
        for run in self.of_config(config) {
            counts[run.instance] += 1;
        }
        counts
    }

    pub fn missing_count(&self, config: usize) -> usize {
        let config = &self.configs[config];
        config.seed_count * self.instances.len() - config.rows.len()
    }

    /// The value of the best solution that the inputs know for the instance.
    pub fn best_known(&self, instance: usize) -> Option<f64> {
        let sound = (self.of_instance(instance)).filter(|run| self.has_comparable_value(run));
        let found = sound.filter_map(|run| run.figures.best);
        let instance = &self.instances[instance];
        best_of(
            instance.sense.unwrap_or_default(),
            found.chain(instance.known),
        )
    }

    pub fn fact(&self, run: &Run, fact: Fact) -> &str {
        &self.fact_values[run.facts[fact as usize] as usize]
    }

    /// How many of these runs state each value of the fact.
    pub fn tally<'a>(
        &self,
        runs: impl IntoIterator<Item = &'a Run>,
        fact: Fact,
    ) -> IndexMap<&str, usize> {
        let (mut counts, mut last) = (IndexMap::new(), (0, 0));
        let values = runs.into_iter().map(|run| run.facts[fact as usize]);
        for value in values.filter(|&value| value != 0) {
            if value != last.0 {
                let entry = counts.entry(self.fact_values[value as usize].as_str());
                last = (value, entry.index());
                entry.or_insert(0);
            }
            counts[last.1] += 1;
        }
        counts
    }

    pub fn instance_name(&self, index: usize) -> &str {
        self.instances.get_index(index).map_or("", |(name, _)| name)
    }

    pub fn config_name(&self, index: usize) -> &str {
        self.configs.get_index(index).map_or("", |(name, _)| name)
    }

    pub fn place(&self, run: &Run) -> String {
        let file = self.sources[run.source].file.display();
        format!("{file}, line {}", run.line)
    }

    fn duplicate(&self, first: &Run, line: u64) -> Error {
        let source = self.sources.len() - 1;
        let (place, advice) = match first.source == source {
            true => (
                format!("on line {}", first.line),
                "If a column tells them apart, name it with --instance-column, --config-column \
                 or --seed-column",
            ),
            false => (
                format!("in {}", self.place(first)),
                "To compare the two, name the inputs with --prefix OLD,NEW",
            ),
        };
        let (instance, config) = (
            self.instance_name(first.instance),
            self.config_name(first.config),
        );
        let cause = format!(
            "instance {instance:?} has a run of {config:?} with the same seed {place}. {advice}"
        );
        Error::line(&self.sources[source].file, line, cause)
    }
}

pub(crate) fn best_of(sense: Sense, values: impl Iterator<Item = f64>) -> Option<f64> {
    values.reduce(match sense {
        Sense::Max => f64::max,
        _ => f64::min,
    })
}

fn index_in(set: &mut IndexSet<String>, text: &str) -> usize {
    (set.get_index_of(text)).unwrap_or_else(|| set.insert_full(text.to_owned()).0)
}
