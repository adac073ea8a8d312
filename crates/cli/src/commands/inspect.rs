//! `doldrums inspect`.

use std::path::PathBuf;

use anyhow::Result;
use doldrums_input::{describe, inspect};
use doldrums_tables::{DEMAND, Reading};
use jiff::SignedDuration;
use serde_json::{Value, json};

use crate::input::{FileArgs, open_all, period, read_scenario};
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
        let sources = read_scenario(self.scenario.as_deref())?.sources(&[]);
        let reading = inspect(open_all(&self.files.paths()?)?, &sources, &self.files.options())?;
        if self.format.json { print_json(&as_json(&reading)) } else { print(&as_text(&reading)) }
    }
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
        let [mean, min, max] = series.statistics();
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
        let [origin, values] = describe(series);
        lines.push(format!("{:<8} {origin}", format!("{}:", series.name)));
        lines.push(format!("         {values}"));
    }
    lines.extend(reading.warnings.iter().map(|warning| format!("Warning: {warning}")));
    lines.iter().map(|line| printable(line) + "\n").collect()
}
