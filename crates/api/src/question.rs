//! A task in the solver's terms, with every fault in it found.

use doldrums_proto::jobs::job::Task;
use doldrums_proto::v1;
use doldrums_solver::{Error, FrontierProblem, FrontierStore, Options, Problem, Profile, System};

use crate::faults::Faults;
use crate::inbound;
use crate::limits::check_counts;
use crate::outbound::{Calendar, Setting};
use crate::study::Batch;

/// A design is sought for at most this many profiles at once.
const MOST_PROFILES: usize = 1000;

pub(crate) enum Question {
    Frontier(FrontierQuestion),
    Sizing(Subject),
    Evaluation(Subject, System),
    Ranges(Subject, f64),
    BreakEven(Subject, Vec<String>, f64),
    Batch(Box<Batch>),
}

pub(crate) struct FrontierQuestion {
    pub(crate) profile: Profile,
    pub(crate) calendar: Calendar,
    pub(crate) mix: v1::Mix,
    pub(crate) store: FrontierStore,
    pub(crate) contour_lcoe: f64,
}

/// The profiles and scenario that most questions are about.
pub(crate) struct Subject {
    pub(crate) problem: Problem,
    pub(crate) calendars: Vec<Calendar>,
    pub(crate) options: Options,
}

impl Subject {
    pub(crate) fn setting(&self) -> Setting<'_> {
        Setting { problem: &self.problem, calendars: &self.calendars }
    }

    fn read(
        profiles: Vec<v1::Profile>,
        scenario: &v1::Scenario,
        options: Options,
        faults: &mut Faults,
    ) -> Option<Self> {
        let path = |index: usize| format!("profiles[{index}]");
        let mut counts = Faults::default();
        if profiles.len() > MOST_PROFILES {
            counts.add("profiles", format!("has over {MOST_PROFILES} entries"));
        }
        let named = profiles.iter().enumerate().map(|(index, profile)| (path(index), profile));
        check_counts(named, Some(scenario), &mut counts);
        faults.keep(counts.finish(Some(())))?;

        let (mut converted, mut calendars) = (Vec::new(), Vec::new());
        for (index, profile) in profiles.into_iter().enumerate() {
            let (profile, mut calendar) = inbound::profile(profile, &path(index), faults);
            calendar.index = index;
            converted.push(profile);
            calendars.push(calendar);
        }
        let problem = Problem::new(converted, inbound::scenario(scenario, faults));
        Some(Self { problem: faults.keep(problem)?, calendars, options })
    }

    fn to_size(
        profiles: Vec<v1::Profile>,
        scenario: Option<v1::Scenario>,
        engine: i32,
        mut options: Options,
        faults: &mut Faults,
    ) -> Option<Self> {
        options.engine = inbound::engine(engine, faults);
        let subject = Self::read(profiles, &scenario.unwrap_or_default(), options, faults)?;
        faults.keep(subject.problem.engine(&subject.options)).map(|_| subject)
    }
}

impl Question {
    pub(crate) fn read(task: Task, options: &Options) -> Result<Self, Error> {
        let (mut faults, mut options) = (Faults::default(), options.clone());
        let found = &mut faults;
        let question = match task {
            Task::Frontier(request) => frontier(request, found).map(Self::Frontier),
            Task::Sizing(v1::SizeSystemRequest {
                profiles,
                scenario,
                engine,
                include_dispatch,
            }) => {
                options.dispatch = include_dispatch;
                Subject::to_size(profiles, scenario, engine, options, found).map(Self::Sizing)
            }
            Task::Evaluation(request) => evaluation(request, options, found),
            Task::Ranges(v1::FindRangesRequest { profiles, scenario, engine, cost_slack }) => {
                if !(0.0..1.0).contains(&cost_slack) {
                    found.add(
                        "cost_slack",
                        format!("must be from 0 to under 1, not {cost_slack}; write 5% as 0.05"),
                    );
                }
                let subject = Subject::to_size(profiles, scenario, engine, options, found);
                subject.map(|subject| Self::Ranges(subject, cost_slack))
            }
            Task::BreakEven(request) => break_even(request, options, found),
            Task::Batch(batch) => {
                found.keep(Batch::read(batch, options)).map(Box::new).map(Self::Batch)
            }
        };
        faults.finish(question)
    }
}

fn frontier(request: v1::ComputeFrontierRequest, faults: &mut Faults) -> Option<FrontierQuestion> {
    let profile = request.profile.unwrap_or_default();
    check_counts([("profile".to_owned(), &profile)], None, faults);
    let (profile, calendar) = inbound::profile(profile, "profile", faults);
    let mix = request.mix.unwrap_or_default();
    let store = inbound::frontier_store(request.store.unwrap_or_default());
    let contour_lcoe = inbound::contour_lcoe(request.contour_lcoe, faults);
    faults.keep(FrontierProblem::new(&profile, &inbound::shares(&mix), store))?;
    Some(FrontierQuestion { profile, calendar, mix, store, contour_lcoe })
}

fn evaluation(
    request: v1::EvaluateDesignRequest,
    mut options: Options,
    faults: &mut Faults,
) -> Option<Question> {
    let mut scenario = request.scenario.unwrap_or_default();
    // The design has settled the mix, so a source that is idle in this profile is no fault.
    scenario.sources.iter_mut().for_each(|source| source.share = None);
    options.dispatch = request.include_dispatch;
    let subject =
        Subject::read(vec![request.profile.unwrap_or_default()], &scenario, options, faults);
    let question = subject.map(|subject| {
        let system = inbound::system(&request.design.unwrap_or_default(), &scenario, faults);
        faults.keep(subject.problem.check_system(&system, &subject.options));
        Question::Evaluation(subject, system)
    });
    faults.relocate("profiles[0]", "profile");
    faults.relocate("profiles", "profile");
    question
}

fn break_even(
    request: v1::FindBreakEvenRequest,
    options: Options,
    faults: &mut Faults,
) -> Option<Question> {
    faults.positive("target_lcoe", request.target_lcoe);
    let subject =
        Subject::to_size(request.profiles, request.scenario, request.engine, options, faults)?;
    let mut priced = subject.problem.scenario().clone();
    check_cost_keys("cost_keys", &request.cost_keys, &priced, faults);
    // A variable cost that is zero now will not be during the search.
    request.cost_keys.iter().for_each(|key| _ = priced.set_cost(key, 1.0));
    faults.keep(subject.problem.with_scenario(priced).and_then(|p| p.engine(&subject.options)))?;
    Some(Question::BreakEven(subject, request.cost_keys, request.target_lcoe))
}

pub(crate) fn check_cost_keys(
    path: &str,
    keys: &[String],
    scenario: &doldrums_solver::Scenario,
    faults: &mut Faults,
) {
    let known = scenario.cost_keys();
    if keys.is_empty() || keys.len() > known.len() {
        return faults.add(path, format!("give one or more of {}", known.join(", ")));
    }
    for (index, key) in keys.iter().enumerate().filter(|(_, key)| !known.contains(key)) {
        let message = format!("the scenario has no cost {key:?}; it has {}", known.join(", "));
        faults.add(format!("{path}[{index}]"), message);
    }
}
