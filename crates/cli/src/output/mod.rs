//! Where results go: the answer to standard output, all else to standard error or to files.

pub(crate) mod cases;
mod dispatch;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
pub(crate) use dispatch::{DispatchParts, write_dispatch};
use doldrums_report::Report;
use prost::Name;

/// A line on standard error. Names from files cannot steer the terminal through it.
pub(crate) fn note(text: impl AsRef<str>) {
    let text = text.as_ref().replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
    _ = writeln!(std::io::stderr(), "{text}");
}

pub(crate) fn print(text: &str) -> Result<()> {
    Ok(std::io::stdout().write_all(text.as_bytes())?)
}

pub(crate) fn print_json(value: &serde_json::Value) -> Result<()> {
    print(&format!("{value:#}\n"))
}

fn create(path: &Path) -> Result<std::fs::File> {
    let name = path.display();
    ensure!(!crate::input::was_read(path), "{name} is one of the inputs; write to another file");
    std::fs::File::create(path).with_context(|| cannot_write(path))
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Spreadsheets run a cell that starts like a formula, so such text gets a leading apostrophe.
fn as_text(cell: &str) -> String {
    let mark = if cell.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("{mark}{cell}")
}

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

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Page {
    /// Also writes the result as one HTML page with charts, which works offline
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
}

impl Page {
    pub(crate) fn is_wanted(&self) -> bool {
        self.report.is_some()
    }

    pub(crate) fn write(&self, report: &Report) -> Result<()> {
        let Some(path) = &self.report else { return Ok(()) };
        create(path)?.write_all(report.to_html().as_bytes()).with_context(|| cannot_write(path))?;
        note(format!("Wrote {}.", path.display()));
        Ok(())
    }
}
