//! Profiles from the user's tables.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use doldrums_proto::v1;
use doldrums_tables::{Reading, Skip};
use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::file_args::FileArgs;
use super::origins::Origins;
use super::wanted::Sources;
use super::years::{to_proto, years};
use super::{rating, summary};
use crate::terminal::note;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Separate {
    /// Each file is a profile
    Files,
    /// The files make one series, which is cut into years from its start. They keep one scale
    Years,
    /// The files make one profile
    None,
}

pub(crate) struct Profiles {
    pub(crate) list: Vec<v1::Profile>,
    /// In which their times are shown.
    zone: TimeZone,
    /// Whether the files gave that zone. If not, their clock is taken as UTC.
    has_zone: bool,
}

impl Profiles {
    /// Says on standard error which columns they come from, and what is doubtful.
    pub(crate) fn read(
        files: &FileArgs,
        sources: &Sources,
        separate: Option<Separate>,
    ) -> Result<Self> {
        let (wanted, paths) = (files.wanted(sources)?, files.paths()?);
        let per_mw: Vec<String> = sources.per_mw().into_iter().chain(files.rated()).collect();
        let is_each_apart = separate == Some(Separate::Files);
        let groups: Vec<&[PathBuf]> =
            if is_each_apart { paths.chunks(1).collect() } else { vec![&paths] };
        let or_together = match groups.len() {
            1 => "",
            _ => {
                " (each file is read alone; if they make one profile together, give --separate none)"
            }
        };
        let (mut list, mut zone, mut said) = (Vec::new(), None, String::new());
        for group in groups {
            let mut reading = files
                .read_tables(group, &wanted)
                .map_err(|error| anyhow!("{error:#}{or_together}"))?;
            let name = profile_name(group, &paths);
            if reading.series.len() < 2 {
                bail!(
                    "{name}: found no column for solar or wind; choose one with --source NAME=COLUMN{or_together}"
                );
            }
            let line = summary::columns(&reading, &wanted, &per_mw);
            if line != said {
                note(&line);
                said = line;
            }
            let about = if is_each_apart { format!("{name}: ") } else { String::new() };
            let warn = |warning: String| note(format!("warning: {about}{warning}"));
            reading.warnings.drain(..).for_each(warn);
            summary::idle(&reading).for_each(warn);
            summary::absent(&reading, &wanted).filter(|_| !files.chooses_sources()).for_each(warn);
            rating::to_capacity_factors(&mut reading, &per_mw, warn)
                .with_context(|| name.clone())?;
            zone = zone.or(reading.zone.clone());
            list.push(profile(name, reading));
        }
        let (has_zone, zone) = (zone.is_some(), zone.unwrap_or(TimeZone::UTC));
        if separate == Some(Separate::Years) {
            list = years(&list[0], &zone)?;
        }
        Ok(Self { list, zone, has_zone })
    }

    pub(crate) fn source_names(&self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for series in self.list.iter().flat_map(|profile| &profile.sources) {
            names.extend((!names.contains(&series.name)).then(|| series.name.clone()));
        }
        names
    }

    pub(crate) fn origins(&self) -> Origins {
        let mut origins = Origins::default();
        for (index, profile) in self.list.iter().enumerate().rev() {
            origins.insert(format!("profiles[{index}]"), &profile.name);
            origins.insert("profile", &profile.name);
        }
        origins
    }

    pub(crate) fn show_time(&self, time: Timestamp) -> String {
        show_time(time, Some(&self.zone).filter(|_| self.has_zone))
    }

    pub(crate) fn context(&self) -> doldrums_report::Context<'_> {
        doldrums_report::Context::new(&self.list, &self.zone)
    }
}

/// The first file's name, with its folder if another file has the same.
fn profile_name(group: &[PathBuf], all: &[PathBuf]) -> String {
    let first = group.first().map_or(Path::new(""), PathBuf::as_path);
    let is_shared = all.iter().filter(|path| path.file_stem() == first.file_stem()).count() > 1;
    let name = if is_shared { first.as_os_str() } else { first.file_stem().unwrap_or_default() }
        .to_string_lossy();
    let name: String = name.chars().skip(name.chars().count().saturating_sub(150)).collect();
    match group.len() {
        1 if name == "-" => "standard input".to_owned(),
        1 => name,
        count => format!("{name} and {} more", count - 1),
    }
}

/// ISO 8601, with an offset only if the files had a zone.
pub(crate) fn show_time(time: Timestamp, zone: Option<&TimeZone>) -> String {
    match zone {
        Some(zone) => time.display_with_offset(zone.to_offset(time)).to_string(),
        None => TimeZone::UTC.to_datetime(time).to_string(),
    }
}

/// Demand is the first series of the reading.
fn profile(name: String, reading: Reading) -> v1::Profile {
    let mut series = reading
        .series
        .into_iter()
        .map(|series| v1::Series { name: series.name, values: series.values });
    let gap = |skip: &Skip| v1::CalendarGap {
        next_step: skip.next_step as i32,
        duration_hours: skip.seconds as f64 / 3600.0,
    };
    v1::Profile {
        name,
        calendar_gaps: reading.skips.iter().map(gap).collect(),
        start_time: reading.start.map(to_proto),
        step_hours: reading.step_seconds as f64 / 3600.0,
        demand_mw: series.next().map(|demand| demand.values).unwrap_or_default(),
        sources: series.collect(),
    }
}
