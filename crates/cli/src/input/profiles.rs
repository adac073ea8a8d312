//! Profiles from the user's tables.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use doldrums_input::{Origins, ProfileFiles, Sources, profile_name};
use doldrums_proto::v1;
use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::file::open_all;
use super::file_args::FileArgs;
use super::times::show_time;
use super::years::years;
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
        let (options, paths) = (files.options(), files.paths()?);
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
            let ProfileFiles { profile, zone: own_zone, columns, warnings, .. } =
                ProfileFiles::read(open_all(group)?, sources, &options)
                    .map_err(|refusal| anyhow!("{refusal}{or_together}"))?;
            if columns != said {
                note(&columns);
                said = columns;
            }
            let name = profile_name(group, &paths);
            let about = if is_each_apart { format!("{name}: ") } else { String::new() };
            warnings.iter().for_each(|warning| note(format!("warning: {about}{warning}")));
            zone = zone.or(own_zone);
            list.push(v1::Profile { name, ..profile });
        }
        let (has_zone, zone) = (zone.is_some(), zone.unwrap_or(TimeZone::UTC));
        if separate == Some(Separate::Years) {
            list = years(&list[0], &zone)?;
        }
        Ok(Self { list, zone, has_zone })
    }

    pub(crate) fn one(profile: v1::Profile, zone: Option<TimeZone>) -> Self {
        Self { list: vec![profile], has_zone: zone.is_some(), zone: zone.unwrap_or(TimeZone::UTC) }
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
