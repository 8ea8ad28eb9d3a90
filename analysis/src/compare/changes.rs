//! What became of each instance between an old config and its new one.

use crate::{
    judging::conflict, metric::Metric, opening::ranking::show_mean, runs::Run,
    sections::appendix::words, study::Study, text::exact,
};

/// A cost has clearly changed by this factor, and a time by these seconds too.
pub(super) const CLEARLY: (f64, f64) = (1.5, 0.1);
/// An objective value has, by this share of the best known one.
pub(super) const CLEARLY_OF_VALUES: f64 = 0.01;

/// From the most to the least urgent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Wrong,
    Different,
    Lost,
    Slower,
    Gained,
    Faster,
}

impl Kind {
    pub fn name(self, metric: &Metric) -> &'static str {
        match (self, metric.tells_speed()) {
            (Self::Wrong, _) => "wrong",
            (Self::Different, _) => "answered differently",
            (Self::Lost, _) => "lost",
            (Self::Gained, _) => "gained",
            (Self::Slower, true) => "slower",
            (Self::Slower, false) => "worse",
            (Self::Faster, true) => "faster",
            (Self::Faster, false) => "better",
        }
    }
}

pub(super) struct Change {
    pub kind: Kind,
    pub instance: usize,
    /// The new config.
    pub config: usize,
    /// What the old and the new one made of the instance.
    pub results: [String; 2],
    /// The new cost over the old one.
    pub ratio: Option<f64>,
}

pub(super) fn find(study: &Study<'_, '_>, (old, new): (usize, usize)) -> Vec<Change> {
    let Study { runs, costs, .. } = *study;
    let words = [old, new].map(|config| words(runs, config));
    let change = |instance: usize| {
        let [old_runs, new_runs] = [old, new].map(|config| {
            runs.of_instance(instance)
                .filter(move |it| it.config == config)
        });
        let both = [old, new].map(|config| costs.by_config[config][instance]);
        let results = || {
            [0, 1].map(|side| match both[side] {
                f64::INFINITY => words[side][instance].to_owned(),
                cost => show_mean(&costs.metric, cost),
            })
        };
        let mut sound_pairs = old_runs
            .flat_map(|old| new_runs.clone().map(move |new| [old, new]))
            .filter(|it| it.iter().all(|run| run.is_sound()));
        let (kind, results) = if new_runs.clone().any(Run::is_wrong) {
            (Kind::Wrong, results())
        } else if let Some(pair) = sound_pairs.find(|[old, new]| conflict(runs, old, new)) {
            (Kind::Different, pair.map(|run| answer(study, run)))
        } else {
            let kind = match both.map(f64::is_finite) {
                [true, false] => Kind::Lost,
                [false, true] => Kind::Gained,
                [true, true] if is_clearly_behind(study, new, old, instance) => Kind::Slower,
                [true, true] if is_clearly_behind(study, old, new, instance) => Kind::Faster,
                _ => return None,
            };
            (kind, results())
        };
        let is_measured =
            matches!(kind, Kind::Slower | Kind::Faster) && !costs.metric.is_objective();
        Some(Change {
            kind,
            instance,
            config: new,
            results,
            ratio: is_measured.then(|| both[1] / both[0]),
        })
    };
    runs.instances_by_name()
        .into_iter()
        .filter_map(change)
        .collect()
}

/// Even if it gets back the time that it lost to others.
fn is_clearly_behind(study: &Study<'_, '_>, config: usize, other: usize, instance: usize) -> bool {
    let own = study.hopeful.unwrap_or(study.costs).by_config[config][instance];
    let (other, metric) = (study.costs.by_config[other][instance], &study.costs.metric);
    match metric.is_objective() {
        true => own - other >= CLEARLY_OF_VALUES,
        false => own >= CLEARLY.0 * other && (own - other >= CLEARLY.1 || !metric.is_time()),
    }
}

/// Such as "optimal 12".
fn answer(study: &Study<'_, '_>, run: &Run) -> String {
    let (status, figures) = (study.runs.status(run), &run.figures);
    let best = figures.best.map(|it| format!(" {}", exact(it)));
    let bound =
        (figures.bound.filter(|_| !run.is_solved())).map(|it| format!(", bound {}", exact(it)));
    String::from_iter([status.to_owned()].into_iter().chain(best).chain(bound))
}
