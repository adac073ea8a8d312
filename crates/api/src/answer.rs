//! Runs a task through the solver.

use std::time::Instant;

use doldrums_proto::jobs::Answer;
use doldrums_proto::jobs::answer::Kind;
use doldrums_proto::jobs::job::Task;
use doldrums_proto::v1;
use doldrums_solver::{self as solver, BreakEven, Error, FrontierProblem, Options, Sizer};

use crate::inbound;
use crate::outbound::{self, Setting};
use crate::question::{FrontierQuestion, Question, Subject};

/// The result messages for a task, in order. Infeasibility is one of them, never the error.
///
/// This blocks for as long as the solver runs.
pub fn answer(task: Task, options: &Options) -> Result<Vec<Answer>, Error> {
    let started = Instant::now();
    let question = Question::read(task, options)?;
    let seconds = || started.elapsed().as_secs_f64();
    let (found, calendars) = match &question {
        Question::Frontier(question) => {
            let parts = frontier(question, options, &seconds);
            let parts = parts.map(|parts| parts.into_iter().map(Kind::Frontier).collect());
            (parts, std::slice::from_ref(&question.calendar))
        }
        Question::Sizing(subject) => (sizing(subject, &seconds), &subject.calendars[..]),
        Question::Evaluation(subject, system) => {
            (evaluation(subject, system, &seconds), &subject.calendars[..])
        }
        Question::Ranges(subject, slack) => {
            (ranges(subject, *slack, &seconds), &subject.calendars[..])
        }
        Question::BreakEven(subject, keys, target) => {
            (break_even(subject, keys, *target, &seconds), &subject.calendars[..])
        }
        Question::Batch(batch) => {
            (batch.run().map(|cases| cases.into_iter().map(Kind::StudyCase).collect()), &[][..])
        }
    };
    let kinds = match found {
        Err(Error::Infeasible(why)) => vec![Kind::Infeasible(outbound::infeasible(why, calendars))],
        other => other?,
    };
    Ok(kinds.into_iter().map(|kind| Answer { kind: Some(kind) }).collect())
}

/// Answers LevelizeCost, which is too quick to need a worker.
pub fn levelize(request: &v1::LevelizeCostRequest) -> Result<v1::LevelizeCostResponse, Error> {
    let mut investment = solver::Investment::default();
    investment.capital_cost = request.capital_cost;
    investment.fixed_cost = request.fixed_cost;
    investment.variable_cost = request.variable_cost;
    investment.life_years = request.life_years;
    investment.discount_rate = request.discount_rate;
    investment.capacity_factor = request.capacity_factor;
    let solver::Levelized { yearly_cost, lcoe, present_value_factor, .. } =
        investment.levelize()?;
    Ok(v1::LevelizeCostResponse { yearly_cost, lcoe, present_value_factor })
}

type Seconds<'a> = &'a dyn Fn() -> f64;

fn frontier(
    question: &FrontierQuestion,
    options: &Options,
    seconds: Seconds,
) -> Result<Vec<v1::FrontierResult>, Error> {
    let FrontierQuestion { profile, calendar, mix, store, contour_lcoe } = question;
    let found = FrontierProblem::new(profile, &inbound::shares(mix), *store)?.solve(options)?;
    Ok(outbound::frontier(&found, profile, calendar, *contour_lcoe, seconds()))
}

fn sizing(subject: &Subject, seconds: Seconds) -> Result<Vec<Kind>, Error> {
    let (sizing, setting) =
        (Sizer::default().size(&subject.problem, &subject.options)?, subject.setting());
    let mut kinds = vec![Kind::Sizing(setting.sizing(&sizing, seconds()))];
    for (profile, dispatch) in sizing.dispatch.iter().enumerate() {
        kinds.extend(setting.dispatch(profile, dispatch).into_iter().map(Kind::Dispatch));
    }
    Ok(kinds)
}

fn evaluation(
    subject: &Subject,
    system: &solver::System,
    seconds: Seconds,
) -> Result<Vec<Kind>, Error> {
    let found = solver::evaluate(&subject.problem, system, &subject.options)?;
    let parts = outbound::evaluation(&found, &subject.calendars[0], seconds());
    let mut kinds: Vec<Kind> = parts.into_iter().map(Kind::Evaluation).collect();
    if subject.options.dispatch {
        kinds
            .extend(subject.setting().dispatch(0, &found.dispatch).into_iter().map(Kind::Dispatch));
    }
    Ok(kinds)
}

fn ranges(subject: &Subject, slack: f64, seconds: Seconds) -> Result<Vec<Kind>, Error> {
    let (optimum, ranges) = solver::capacity_ranges(&subject.problem, slack, &subject.options)?;
    let range = |solver::CapacityRange { key, least, optimal, most, .. }| v1::CapacityRange {
        key,
        least,
        optimal,
        most,
        stalled: false,
    };
    Ok(vec![Kind::Ranges(v1::RangesResult {
        ranges: ranges.into_iter().map(range).collect(),
        optimum: Some(subject.setting().sizing(&optimum, seconds())),
        solve_seconds: seconds(),
    })])
}

fn break_even(
    subject: &Subject,
    keys: &[String],
    target: f64,
    seconds: Seconds,
) -> Result<Vec<Kind>, Error> {
    let found = solver::break_even(&subject.problem, keys, target, &subject.options)?;
    let reach = match found.reach {
        solver::Reach::UpToCost => v1::TargetReach::UpToCost,
        solver::Reach::Never => v1::TargetReach::Never,
        solver::Reach::Always => v1::TargetReach::Always,
    };
    let BreakEven { cost, sizing, problem, .. } = &found;
    let setting = Setting { problem, calendars: &subject.calendars };
    Ok(vec![Kind::BreakEven(v1::BreakEvenResult {
        reach: reach.into(),
        cost: (reach == v1::TargetReach::UpToCost).then_some(*cost),
        sizing: Some(setting.sizing(sizing, seconds())),
        solve_seconds: seconds(),
        stalled: false,
    })])
}
