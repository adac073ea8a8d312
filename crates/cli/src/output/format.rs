//! The answer on standard output, as text or as JSON.

use anyhow::Result;
use doldrums_report::Report;
use prost::Name;

use crate::terminal::{print, print_json};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Format {
    /// Prints the result as JSON, alone on standard output
    #[arg(long)]
    pub(crate) json: bool,
}

impl Format {
    pub(crate) fn show(&self, result: &impl Name, report: &Report) -> Result<()> {
        if self.json {
            print_json(&doldrums_proto::to_json(result)?)
        } else {
            print(&report.to_text())
        }
    }
}
