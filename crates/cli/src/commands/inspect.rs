//! `doldrums inspect`.

use std::path::PathBuf;

use anyhow::Result;
use doldrums_tables::{DEMAND, Reading, Series};
use jiff::SignedDuration;
use serde_json::{Value, json};

use crate::input::{FileArgs, ScenarioSource, in_units, show_power, show_time};
use crate::output::Format;
use crate::terminal::{print, print_json, printable};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Reads the series that this scenario names, with its inflows and prices
    #[arg(long, value_name = "FILE")]
    scenario: Option<PathBuf>,
    #[command(flatten)]
    files: FileArgs,
    #[command(flatten)]
    format: Format,
}

impl Args {
    pub(super) fn run(self) -> Result<()> {
        let reading =
            self.files.inspect(&ScenarioSource::read(self.scenario.as_deref())?.sources(&[]))?;
        if self.format.json { print_json(&as_json(&reading)) } else { print(&as_text(&reading)) }
    }
}

/// When the first step starts and the last ends.
fn period(reading: &Reading) -> Option<[String; 2]> {
    let skipped: i64 = reading.skips.iter().map(|skip| skip.seconds).sum();
    let length =
        SignedDuration::from_secs(reading.step_seconds * reading.step_count as i64 + skipped);
    let start = reading.start?;
    Some(
        [start, start.checked_add(length).ok()?].map(|time| show_time(time, reading.zone.as_ref())),
    )
}

/// The mean, the least and the greatest.
fn statistics(series: &Series) -> [f64; 3] {
    let values = || series.values.iter().copied();
    [
        values().sum::<f64>() / series.values.len() as f64,
        values().fold(f64::MAX, f64::min),
        values().fold(f64::MIN, f64::max),
    ]
}

fn as_json(reading: &Reading) -> Value {
    let mut found = json!({
        "stepCount": reading.step_count,
        "stepHours": reading.step_seconds as f64 / 3600.0,
        "sources": {},
        "warnings": reading.warnings,
    });
    if let Some([start, end]) = period(reading) {
        (found["startTime"], found["endTime"]) = (json!(start), json!(end));
    }
    for series in &reading.series {
        let [mean, min, max] = statistics(series);
        let place = if series.name == DEMAND {
            &mut found[DEMAND]
        } else {
            &mut found["sources"][&series.name]
        };
        *place = json!({ "columns": series.columns, "fileUnits": series.units, "mean": mean, "min": min, "max": max });
        if let Some(rating_mw) = series.rating_mw {
            place["ratingMw"] = json!(rating_mw);
        }
    }
    found
}

fn as_text(reading: &Reading) -> String {
    let step = SignedDuration::from_secs(reading.step_seconds);
    let mut lines = vec![format!("Steps:   {} of {step:#}", reading.step_count)];
    if let Some([start, end]) = period(reading) {
        lines.push(format!(
            "Period:  {start} to {end}{}",
            if reading.zone.is_none() { " (no zone stated)" } else { "" }
        ));
    }
    for series in &reading.series {
        let [mean, min, max] = statistics(series);
        let columns: Vec<String> =
            series.columns.iter().map(|column| format!("{column:?}")).collect();
        let (read, shown) = match &series.units[..] {
            [] if series.name == DEMAND => ("with no unit, taken as MW".to_owned(), " MW"),
            [] => ("with no unit".to_owned(), ""),
            [percent] if percent == "%" => ("in %".to_owned(), ""),
            units if units.iter().any(|unit| unit.contains("per ")) => {
                (in_units(units), " per kWh")
            }
            units => (in_units(units), " MW"),
        };
        let decimals = (3.0 - max.max(1e-6).log10().floor()).max(0.0) as usize;
        let plant = series
            .rating_mw
            .map(|mw| format!(", from a plant of {}", show_power(mw)))
            .unwrap_or_default();
        lines.push(format!(
            "{:<8} {} {read}{plant}",
            format!("{}:", series.name),
            columns.join(" + ")
        ));
        lines.push(format!(
            "         mean {mean:.decimals$}{shown}, from {min:.decimals$} to {max:.decimals$}"
        ));
    }
    lines.extend(reading.warnings.iter().map(|warning| format!("Warning: {warning}")));
    lines.iter().map(|line| printable(line) + "\n").collect()
}
