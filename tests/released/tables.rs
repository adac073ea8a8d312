use std::fmt::Debug;

use doldrums_tables::*;
use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::checks::{fields, implements};

implements!(Error: Debug, Clone, PartialEq, Eq, std::error::Error, Send, Sync);

implements!(File: Debug, Clone, Send, Sync);

implements!(Reading: Debug, Clone, Send, Sync);
fields!(Reading {
    start: Option<Timestamp>,
    zone: Option<TimeZone>,
    step_seconds: i64,
    step_count: usize,
    series: Vec<Series>,
    warnings: Vec<String>,
});

implements!(Series: Debug, Clone, PartialEq, Send, Sync);
fields!(Series { name: String, columns: Vec<String>, units: Vec<String>, values: Vec<f64> });

implements!(Wanted: Debug, Clone, PartialEq, Eq, Send, Sync);
fields!(Wanted { name: String, columns: Option<String>, need: Need });

implements!(Need: Debug, Clone, Copy, PartialEq, Eq, Send, Sync);
const _: fn(Need) = |(Need::Required | Need::IfPresent | Need::IfClear)| ();

implements!(DateOrder: Debug, Clone, Copy, PartialEq, Eq, Send, Sync);
const _: fn(DateOrder) = |(DateOrder::DayFirst | DateOrder::MonthFirst | DateOrder::YearFirst)| ();

implements!(Decimal: Debug, Clone, Copy, PartialEq, Eq, Send, Sync);
const _: fn(Decimal) = |(Decimal::Point | Decimal::Comma)| ();

implements!(Labels: Debug, Clone, Copy, PartialEq, Eq, Send, Sync);
const _: fn(Labels) = |(Labels::Start | Labels::End)| ();

implements!(Options: Debug, Clone, Default, Send, Sync);
fields!(Options {
    sheet: Option<String>,
    encoding: Option<String>,
    decimal: Option<Decimal>,
    date_order: Option<DateOrder>,
    labels: Option<Labels>,
    zones: Vec<String>,
    units: Vec<String>,
    step: Option<i64>,
    from: Option<String>,
    to: Option<String>,
    fill: Option<i64>,
    blank_is_zero: bool,
    skip_leap_days: bool,
});

const _: u64 = MAX_FILE_BYTES;
const _: &str = DEMAND;
const _: fn(File) -> Result<String, Error> = File::into_text;
const _: fn(Vec<File>, &[Wanted], &Options) -> Result<Reading, Error> = read;

fn file(name: impl Into<String>, content: impl std::io::Read) -> Result<File, Error> {
    File::new(name, content)
}

fn wanted(name: impl Into<String>, need: Need) -> Wanted {
    Wanted::new(name, need)
}
