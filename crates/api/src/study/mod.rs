//! Studies: every combination of some settings, numbered so that any range of them is a task.

mod batch;
mod check;

use doldrums_proto::jobs::{self, job::Task};
use doldrums_proto::v1::{self, run_study_request::Kind};
use doldrums_solver::{Error, Scenario};

pub(crate) use self::batch::Batch;
use crate::faults::Faults;
use crate::outbound::int;
use crate::{Limits, Plan, inbound};

/// A batch is at most this many sweeps of an hourly year: well under a second, so that other calls
/// get their turn, and long enough for its cases to gain from each other's cuts.
const SWEEPS_IN_A_BATCH: usize = 100;
const FRONTIERS_IN_A_BATCH: usize = 16;

/// A checked study, without its profiles.
pub(crate) struct Study {
    request: v1::RunStudyRequest,
    /// The scenario of a sizing study.
    base: Option<Scenario>,
}

/// One combination of settings.
struct Case<'a> {
    storage_set: Option<&'a v1::StorageSet>,
    round_trip: Option<f64>,
    mix: Option<&'a v1::Mix>,
    costs: Vec<f64>,
}

impl Study {
    pub(crate) fn plan(mut request: v1::RunStudyRequest, limits: &Limits) -> Result<Plan, Error> {
        check::sizes(&request, limits)?;
        let profiles = std::mem::take(&mut request.profiles);
        let mut faults = Faults::default();
        check::profiles(&profiles, &mut faults);
        let study = Self::read(request, &mut faults);
        let study = faults.finish(Some(study))?;

        let per_profile = study.cases_per_profile();
        let case_count = profiles.len() * per_profile;
        let mut next = 0;
        let tasks = std::iter::from_fn(move || {
            let profile = profiles.get(next / per_profile)?;
            let count = study.batch_length(next % per_profile, profile.demand_mw.len());
            let batch = jobs::Batch {
                study: Some(v1::RunStudyRequest {
                    profiles: vec![profile.clone()],
                    ..study.request.clone()
                }),
                profile_index: int(next / per_profile),
                first_case: int(next),
                case_count: int(count),
            };
            next += count;
            Some(Task::Batch(batch))
        });
        Ok(Plan { case_count, tasks: Box::new(tasks) })
    }

    fn read(request: v1::RunStudyRequest, faults: &mut Faults) -> Self {
        let base = sizing(&request)
            .map(|sizing| inbound::scenario(&sizing.scenario.clone().unwrap_or_default(), faults));
        check::settings(&request, base.as_ref(), faults);
        Self { request, base }
    }

    fn cases_per_profile(&self) -> usize {
        axis_lengths(&self.request).iter().product()
    }

    /// A batch ends where the storage set or the round trip changes, as cuts do not carry over.
    fn batch_length(&self, first: usize, steps: usize) -> usize {
        let group: usize = axis_lengths(&self.request)[2..].iter().product();
        let most = match sizing(&self.request) {
            None => FRONTIERS_IN_A_BATCH,
            Some(sizing) if self.needs_full_lp(sizing, first) => 1,
            Some(_) => SWEEPS_IN_A_BATCH,
        };
        let most = (most * 8784 / steps.max(8784)).max(1);
        // Equal batches keep the last one from being a stub.
        let left = group - first % group;
        left.div_ceil(left.div_ceil(most))
    }

    fn needs_full_lp(&self, sizing: &v1::SizingStudy, index: usize) -> bool {
        let mut dearest = self.case(index);
        dearest.costs.fill(1.0);
        !matches!(sizing.engine(), v1::Engine::Unspecified | v1::Engine::Sweep)
            || self.scenario(&dearest).is_some_and(|scenario| scenario.beyond_sweep().is_some())
    }

    /// The case with this number among those of its profile.
    fn case(&self, mut index: usize) -> Case<'_> {
        let mut places = axis_lengths(&self.request);
        for place in places.iter_mut().rev() {
            (*place, index) = (index % *place, index / *place);
        }
        let sizing = sizing(&self.request);
        let axes = sizing.iter().flat_map(|sizing| &sizing.cost_axes);
        Case {
            storage_set: sizing.and_then(|sizing| sizing.storage_sets.get(places[0])),
            round_trip: self.request.round_trips.get(places[1]).copied(),
            mix: self.request.mixes.get(places[2]),
            costs: axes.zip(&places[3..]).map(|(axis, &place)| axis.values[place]).collect(),
        }
    }

    /// The scenario of a case in a sizing study.
    fn scenario(&self, case: &Case) -> Option<Scenario> {
        let (sizing, mut scenario) = sizing(&self.request).zip(self.base.clone())?;
        for (axis, &cost) in sizing.cost_axes.iter().zip(&case.costs) {
            axis.keys.iter().for_each(|key| _ = scenario.set_cost(key, cost));
        }
        if let Some(mix) = case.mix {
            for source in &mut scenario.sources {
                let share = mix.shares.get(&source.name).copied().unwrap_or(0.0);
                source.share = (!mix.shares.is_empty()).then_some(share);
            }
        }
        if let Some(each_way) = case.round_trip.map(f64::sqrt) {
            let target = &sizing.round_trip_storage;
            for store in
                scenario.stores.iter_mut().filter(|s| target.is_empty() || s.name == *target)
            {
                (store.charge_efficiency, store.discharge_efficiency) = (each_way, each_way);
            }
        }
        if let Some(set) = case.storage_set {
            scenario.stores.retain(|store| set.names.contains(&store.name));
        }
        Some(scenario)
    }
}

fn sizing(request: &v1::RunStudyRequest) -> Option<&v1::SizingStudy> {
    match &request.kind {
        Some(Kind::Sizing(sizing)) => Some(sizing),
        _ => None,
    }
}

/// How many storage sets, round trips, mixes and values of each cost there are, each at least 1.
fn axis_lengths(request: &v1::RunStudyRequest) -> Vec<usize> {
    let sets = sizing(request).map_or(0, |sizing| sizing.storage_sets.len());
    let costs =
        sizing(request).into_iter().flat_map(|s| &s.cost_axes).map(|axis| axis.values.len());
    let lengths = [sets, request.round_trips.len(), request.mixes.len()].into_iter().chain(costs);
    lengths.map(|length| length.max(1)).collect()
}
