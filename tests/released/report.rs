use std::fmt::Debug;

use doldrums_proto::v1::{self, CaseResult};
use doldrums_report::*;
use jiff::tz::TimeZone;

use crate::checks::{fields, implements};

implements!(StudyPart: Debug, Clone, Send, Sync);
fields!(StudyPart { title: String, request: v1::RunStudyRequest, cases: Vec<CaseResult> });

implements!(Context<'static>: Debug, Clone, Copy, Send, Sync);

fn part(title: impl Into<String>, request: v1::RunStudyRequest) -> StudyPart {
    StudyPart::new(title, request)
}

fn signatures<'a>(_: Context<'a>) {
    let _: fn(&'a [v1::Profile], &'a TimeZone) -> Context<'a> = Context::new;
    let _: fn(&Context<'a>, &v1::Infeasible) -> String = Context::infeasible;
    let _: fn(Context<'a>, &'a v1::SizingResult, &'a [v1::Dispatch]) -> Report<'a> = Report::sizing;
    let _: fn(Context<'a>, &'a v1::Evaluation, &'a [v1::Dispatch]) -> Report<'a> =
        Report::evaluation;
    let _: fn(Context<'a>, &v1::RangesResult, f64) -> Report<'a> = Report::ranges;
    let _: fn(Context<'a>, &v1::BreakEvenResult, &[String], f64) -> Report<'a> = Report::break_even;
    let _: fn(Context<'a>, &'a v1::FrontierResult, &'a v1::Mix) -> Report<'a> = Report::frontier;
    let _: fn(Context<'a>, &'a [CaseResult]) -> Report<'a> = Report::mixing;
    let _: fn(Context<'a>, &'a [StudyPart], &str) -> Report<'a> = Report::study;
    let _: fn(&Report<'a>) -> String = Report::to_text;
    let _: fn(&Report<'a>) -> String = Report::to_html;
}
