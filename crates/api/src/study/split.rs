//! Cuts a study into batches, one at a time.

use doldrums_proto::jobs::{self, job::Task};
use doldrums_proto::v1;
use doldrums_solver::{Engine, Error};

use super::axes::{axis_lengths, sizing};
use super::cases::Study;
use super::check;
use crate::faults::Faults;
use crate::limits::Limits;
use crate::messages::count::int;
use crate::messages::engine;

/// A batch is at most this many sweeps of an hourly year: well under a second, so that other calls
/// get their turn, and long enough for its cases to gain from each other's cuts.
const SWEEPS_IN_A_BATCH: usize = 100;
const FRONTIERS_IN_A_BATCH: usize = 16;
/// The steps of an hourly leap year. A longer profile has fewer cases in a batch.
const YEAR_STEPS: usize = 8784;

pub(crate) struct Batches {
    study: Study,
    profiles: Vec<v1::Profile>,
    next_case: usize,
}

impl Batches {
    /// Checks the study as a whole.
    pub(crate) fn new(mut request: v1::RunStudyRequest, limits: &Limits) -> Result<Self, Error> {
        check::sizes(&request, limits)?;
        let mut profiles = std::mem::take(&mut request.profiles);
        let mut faults = Faults::default();
        check::profiles(&mut profiles, &mut faults);
        let study = Study::read(request, &mut faults);
        faults.finish(Some(Self { study, profiles, next_case: 0 }))
    }

    pub(crate) fn case_count(&self) -> usize {
        self.profiles.len() * self.study.cases_per_profile()
    }

    /// A batch ends where the storage set or the round trip changes, as cuts do not carry over.
    fn batch_length(&self, first: usize, steps: usize) -> usize {
        let group: usize = axis_lengths(&self.study.request)[2..].iter().product();
        let most = match sizing(&self.study.request) {
            None => FRONTIERS_IN_A_BATCH,
            Some(sizing) if self.needs_full_lp(sizing, first) => 1,
            Some(_) => SWEEPS_IN_A_BATCH,
        };
        let most = (most * YEAR_STEPS / steps.max(YEAR_STEPS)).max(1);
        // Equal batches keep the last one from being a stub.
        let left = group - first % group;
        left.div_ceil(left.div_ceil(most))
    }

    fn needs_full_lp(&self, sizing: &v1::SizingStudy, index: usize) -> bool {
        // A running cost that is zero in this case may not be in the next.
        let mut dearest = self.study.case(index);
        dearest.costs.fill(1.0);
        let asked = engine::read(sizing.engine, &mut Faults::default());
        asked.is_some_and(|engine| engine != Engine::Sweep)
            || self
                .study
                .scenario(&dearest)
                .is_some_and(|scenario| scenario.beyond_sweep().is_some())
    }
}

impl Iterator for Batches {
    type Item = Task;

    fn next(&mut self) -> Option<Task> {
        let (first, per_profile) = (self.next_case, self.study.cases_per_profile());
        let profile = self.profiles.get(first / per_profile)?;
        let count = self.batch_length(first % per_profile, profile.demand_mw.len());
        self.next_case += count;
        let study =
            v1::RunStudyRequest { profiles: vec![profile.clone()], ..self.study.request.clone() };
        Some(Task::Batch(jobs::Batch {
            study: Some(study),
            profile_index: int(first / per_profile),
            first_case: int(first),
            case_count: int(count),
        }))
    }
}
