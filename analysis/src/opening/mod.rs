//! The sentences that open a report: who was wrong, who solved most, who was fastest, and how
//! surely.

mod counts;
pub(crate) mod doubts;
pub(crate) mod numbers;
pub(crate) mod ranking;

use self::{numbers::Numbers, ranking::Ranking};
use crate::study::Study;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Weight {
    /// Why the rest cannot be taken at face value.
    Alarm,
    Answer,
    /// What the answer rests on.
    Remark,
}

#[derive(Default)]
pub(crate) struct Opening {
    pub sentences: Vec<(Weight, String)>,
    pub numbers: Numbers,
}

impl Opening {
    /// `disputed` counts the instances whose rows cannot all be right.
    pub fn new(study: &Study<'_, '_>, disputed: usize) -> Self {
        let mut opening = Self::default();
        opening.numbers.of_set_up(study);
        opening.numbers.set("Disputed", disputed);
        opening.say(Weight::Alarm, doubts::wrong_answers(study.runs));
        opening.say(Weight::Alarm, counts::uneven_coverage(study));
        if study.coverage.shared.is_empty() {
            opening.say(Weight::Answer, counts::each_alone(study));
        } else if !study.runs.rows.is_empty() {
            opening.say(Weight::Answer, [counts::most_solved(study, disputed)]);
            let ranked = Ranking::new(study).sentences(&mut opening.numbers);
            opening.say(Weight::Answer, ranked);
        }
        opening.qualify(study);
        opening
    }

    pub fn say(&mut self, weight: Weight, sentences: impl IntoIterator<Item = String>) {
        (self.sentences).extend(sentences.into_iter().map(|it| (weight, it)));
    }

    /// Ends it with what any verdict on these runs rests on.
    pub fn qualify(&mut self, study: &Study<'_, '_>) {
        let runs = study.runs;
        self.say(Weight::Alarm, doubts::disturbed(runs));
        self.say(Weight::Alarm, doubts::untimed(runs));
        let late = doubts::late(runs, &mut self.numbers);
        let trust = doubts::trust(runs, &mut self.numbers);
        let remarks = [doubts::failures(runs), trust, doubts::exit_codes(runs)];
        self.say(
            Weight::Remark,
            late.into_iter().chain(remarks.into_iter().flatten()),
        );
    }
}
