use std::fmt::Debug;

use doldrums_api::*;
use doldrums_proto::jobs::{Answer, job::Task};
use doldrums_proto::v1;

use crate::checks::{fields, implements};

implements!(Limits: Debug, Clone, PartialEq, Eq, serde::de::DeserializeOwned, Default, Send, Sync);
fields!(Limits {
    max_request_bytes: usize,
    max_job_bytes: usize,
    max_cases: usize,
    max_lp_variables: usize,
});

implements!(Request: Debug, Clone, Send, Sync);
const _: fn(Task) -> Request = Request::Single;
const _: fn(v1::RunStudyRequest) -> Request = Request::Study;
const _: fn(Request) = |(Request::Single(_) | Request::Study(_))| ();

implements!(Plan: Send);
fields!(all of Plan { case_count: usize, tasks: Box<dyn Iterator<Item = Task> + Send> });

const _: fn(Request, &Limits) -> Result<Plan, Error> = plan;
const _: fn(Task, &Options) -> Result<Vec<Answer>, Error> = answer;
const _: fn(&v1::LevelizeCostRequest) -> Result<v1::LevelizeCostResponse, Error> = levelize;

// These are the solver's own types.
const _: fn(Bounds) -> doldrums_solver::Bounds = |same| same;
const _: fn(Error) -> doldrums_solver::Error = |same| same;
const _: fn(Fault) -> doldrums_solver::Fault = |same| same;
const _: fn(Options) -> doldrums_solver::Options = |same| same;
