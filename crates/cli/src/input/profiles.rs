//! Profiles from the user's tables.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use doldrums_proto::v1;
use doldrums_tables::{self as tables, DateOrder, Decimal, Labels, Need, Reading, Wanted};
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};

use super::file::open;
use super::origins::Origins;
use super::values::parse_duration;
use super::wanted::Sources;
use crate::terminal::note;

const TABLE_ENDINGS: [&str; 4] = ["csv", "tsv", "txt", "xlsx"];
/// These count only in a folder with no tables, since they often lie beside what was made of them.
const OTHER_ENDINGS: [&str; 3] = ["zip", "gz", "xls"];

/// An option whose value is one of a few words.
fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|(word, _)| word)).try_map(move |given| {
        choices.iter().find(|(word, _)| *word == given).map(|choice| choice.1).ok_or("unknown")
    })
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading files")]
pub(crate) struct FileArgs {
    /// CSV, TSV or xlsx files, archives or folders of them, or - for standard input
    #[arg(required = true, value_name = "FILE", help_heading = "Arguments")]
    files: Vec<PathBuf>,
    /// The demand column: its name, or a part that only it has. FILE:COLUMN looks in one file
    #[arg(long, value_name = "COLUMN")]
    demand: Option<String>,
    /// The column of a source, an inflow or a price, or several to be added up. FILE:COLUMN looks in one file
    #[arg(long = "source", value_name = "NAME=COLUMN[+COLUMN]")]
    sources: Vec<String>,
    /// Reads only the rows that have this value, as in Region=North
    #[arg(long = "where", value_name = "COLUMN=VALUE")]
    filters: Vec<String>,
    /// Adds up rows of the same time that differ in this column
    #[arg(long, value_name = "COLUMN")]
    sum_over: Vec<String>,
    /// The first day or time to use, as in 2024-04-01
    #[arg(long, value_name = "DATE")]
    from: Option<String>,
    /// The last day to use, or the time before which to stop
    #[arg(long, value_name = "DATE")]
    to: Option<String>,
    /// Interpolates gaps of up to 3 hours, or of up to --fill=DURATION
    #[arg(long, value_name = "DURATION", value_parser = parse_duration, num_args = 0..=1, require_equals = true, default_missing_value = "3h")]
    fill: Option<Duration>,
    /// The length of a row in a file with no dates, as in 15m or 1h
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    step: Option<Duration>,
    /// The unit of columns that state none, as in kWh, demand=GW or price=/MWh
    #[arg(long = "unit", value_name = "[SERIES=]UNIT")]
    units: Vec<String>,
    /// The zone of times that state none, as in Europe/Berlin; or that of one file, as in wind.csv=UTC
    #[arg(long = "zone", value_name = "[FILE=]ZONE", allow_hyphen_values = true)]
    zones: Vec<String>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The encoding of a text file, as in shift_jis
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// The decimal mark, where numbers could be read either way
    #[arg(long, value_name = "MARK", value_parser = one_of([("point", Decimal::Point), ("comma", Decimal::Comma)]))]
    decimal: Option<Decimal>,
    /// The order in dates that could be read either way
    #[arg(long, value_name = "ORDER", value_parser = one_of([("dmy", DateOrder::DayFirst), ("mdy", DateOrder::MonthFirst), ("ymd", DateOrder::YearFirst)]))]
    date_order: Option<DateOrder>,
    /// Which end of its step a time stands for
    #[arg(long, value_name = "END", value_parser = one_of([("start", Labels::Start), ("end", Labels::End)]))]
    labels: Option<Labels>,
    /// Takes a source's empty cells and dashes as zero
    #[arg(long)]
    blank_is_zero: bool,
    /// Leaves out every 29 February
    #[arg(long)]
    skip_leap_days: bool,
    /// Lays series from other years on demand's calendar. One year of demand repeats in many of weather
    #[arg(long)]
    align_years: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Separate {
    /// Each file is a profile
    Files,
    /// The files make one series, which is cut into years from its start. They keep one scale
    Years,
}

pub(crate) struct Profiles {
    pub(crate) list: Vec<v1::Profile>,
    /// In which their times are shown.
    zone: TimeZone,
    /// Whether the files gave that zone. If not, their clock is taken as UTC.
    has_zone: bool,
}

impl Profiles {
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

impl FileArgs {
    /// Reads the profiles, and says on standard error which columns they come from.
    pub(crate) fn read(&self, sources: &Sources, separate: Option<Separate>) -> Result<Profiles> {
        let wanted =
            sources.wanted(self.demand.as_ref(), &self.sources, Need::Required, Need::IfPresent)?;
        let paths = self.paths()?;
        let groups: Vec<&[PathBuf]> = if separate == Some(Separate::Files) {
            paths.chunks(1).collect()
        } else {
            vec![&paths]
        };
        let (mut list, mut zone, mut said) = (Vec::new(), None, String::new());
        for group in groups {
            let reading = self.read_tables(group, &wanted)?;
            let name = profile_name(group, &paths);
            if reading.series.len() < 2 {
                bail!(
                    "{name}: found no column for solar or wind; choose one with --source NAME=COLUMN"
                );
            }
            let columns = reading.series.iter().map(|series| {
                let unit = if series.units.is_empty() {
                    String::new()
                } else {
                    format!(" {}", in_units(&series.units))
                };
                format!(
                    "{} = {}{unit}",
                    series.name,
                    series.columns.iter().map(|c| format!("{c:?}")).collect::<Vec<_>>().join(" + ")
                )
            });
            let line = format!("Columns: {}.", columns.collect::<Vec<_>>().join(", "));
            if line != said {
                note(&line);
                said = line;
            }
            let idle = reading.series[1..]
                .iter()
                .filter(|series| series.values.iter().all(|&value| value == 0.0));
            let idle = idle.map(|series| format!("{} is zero in every step", series.name));
            let is_absent =
                |wanted: &&Wanted| reading.series.iter().all(|series| series.name != wanted.name);
            let absent = wanted.iter().filter(is_absent).filter(|_| self.sources.is_empty()).map(|wanted| {
                format!("found no values for {0}, so it is left out; if there are some, give --source {0}=COLUMN", wanted.name)
            });
            let about =
                if separate == Some(Separate::Files) { format!("{name}: ") } else { String::new() };
            reading
                .warnings
                .iter()
                .cloned()
                .chain(idle)
                .chain(absent)
                .for_each(|warning| note(format!("warning: {about}{warning}")));
            zone = zone.or(reading.zone.clone());
            list.push(profile(name, reading));
        }
        let (has_zone, zone) = (zone.is_some(), zone.unwrap_or(TimeZone::UTC));
        if separate == Some(Separate::Years) {
            list = years(&list[0], &zone)?;
        }
        Ok(Profiles { list, zone, has_zone })
    }

    /// Reads the sources, and whatever else can be found. Doubts are errors unless the user has chosen columns.
    pub(crate) fn inspect(&self, sources: &Sources) -> Result<Reading> {
        let need = if self.demand.is_some() || !self.sources.is_empty() {
            Need::IfClear
        } else {
            Need::IfPresent
        };
        self.read_tables(
            &self.paths()?,
            &sources.wanted(self.demand.as_ref(), &self.sources, need, need)?,
        )
    }

    /// The files, with each folder replaced by the tables in it.
    pub(crate) fn paths(&self) -> Result<Vec<PathBuf>> {
        let mut paths = Vec::new();
        for path in &self.files {
            if !path.is_dir() {
                paths.push(path.clone());
                continue;
            }
            paths.append(&mut files_in(path)?);
        }
        Ok(paths)
    }

    fn read_tables(&self, paths: &[PathBuf], wanted: &[Wanted]) -> Result<Reading> {
        let seconds = |duration: Option<Duration>| {
            duration.map(|duration| duration.as_secs().clamp(1, 1 << 30) as i64)
        };
        let mut options = tables::Options::default();
        (options.sheet, options.encoding) = (self.sheet.clone(), self.encoding.clone());
        (options.decimal, options.date_order, options.labels) =
            (self.decimal, self.date_order, self.labels);
        (options.zones, options.units) = (self.zones.clone(), self.units.clone());
        (options.from, options.to) = (self.from.clone(), self.to.clone());
        (options.step, options.fill) = (seconds(self.step), seconds(self.fill));
        (options.blank_is_zero, options.skip_leap_days) = (self.blank_is_zero, self.skip_leap_days);
        options.align_years = self.align_years;
        (options.filters, options.sum_over) = (self.filters.clone(), self.sum_over.clone());
        let files = paths.iter().map(|path| open(path)).collect::<Result<_>>()?;
        Ok(tables::read(files, wanted, &options)?)
    }
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = entries.with_context(|| format!("cannot list {}", folder.display()))?;
    // Spreadsheets leave lock files beside the ones that are open.
    files.retain(|file| file.file_name().is_some_and(|name| !name.to_string_lossy().starts_with(['.', '~'])));
    files.sort();
    for endings in [&TABLE_ENDINGS[..], &OTHER_ENDINGS] {
        let has_ending = |file: &&PathBuf| file.extension().is_some_and(|own| endings.iter().any(|known| own.eq_ignore_ascii_case(known)));
        let found: Vec<PathBuf> = files.iter().filter(has_ending).cloned().collect();
        if !found.is_empty() {
            return Ok(found);
        }
    }
    bail!("{} holds no file that ends in {}, {}", folder.display(), TABLE_ENDINGS.join(", "), OTHER_ENDINGS.join(", "))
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

/// As in "in kW" or "per MWh".
pub(crate) fn in_units(units: &[String]) -> String {
    let all = units.join(" and ");
    if all.starts_with("per ") { all } else { format!("in {all}") }
}

/// ISO 8601, with an offset only if the files had a zone.
pub(crate) fn show_time(time: Timestamp, zone: Option<&TimeZone>) -> String {
    match zone {
        Some(zone) => time.display_with_offset(zone.to_offset(time)).to_string(),
        None => TimeZone::UTC.to_datetime(time).to_string(),
    }
}

fn to_proto(time: Timestamp) -> prost_types::Timestamp {
    prost_types::Timestamp { seconds: time.as_second(), nanos: 0 }
}

/// Demand is the first series of the reading.
fn profile(name: String, reading: Reading) -> v1::Profile {
    let mut series = reading
        .series
        .into_iter()
        .map(|series| v1::Series { name: series.name, values: series.values });
    v1::Profile {
        name,
        start_time: reading.start.map(to_proto),
        step_hours: reading.step_seconds as f64 / 3600.0,
        demand_mw: series.next().map(|demand| demand.values).unwrap_or_default(),
        sources: series.collect(),
    }
}

fn years(whole: &v1::Profile, zone: &TimeZone) -> Result<Vec<v1::Profile>> {
    let start = Timestamp::from_second(
        whole.start_time.context("--separate years needs files with dates")?.seconds,
    )?
    .to_zoned_datetime(zone.clone());
    let (step_seconds, steps) = ((whole.step_hours * 3600.0).round() as i64, whole.demand_mw.len());
    let (mut years, mut first) = (Vec::new(), 0);
    for count in 1_i64.. {
        let end = start.checked_add(count.years())?;
        let last = steps.min(
            ((end.timestamp().as_second() - start.timestamp().as_second()) / step_seconds) as usize,
        );
        let begins = start.checked_add((count - 1).years())?;
        // A year that starts an hour early in UTC is still called by the next one.
        let name = begins.checked_add(1.day())?.year().to_string();
        if (last - first) as f64 * whole.step_hours < 360.0 * 24.0 {
            bail!("{name} is not a whole year; end the profile before it with --to");
        }
        let cut = |series: &v1::Series| v1::Series {
            name: series.name.clone(),
            values: series.values[first..last].to_vec(),
        };
        years.push(v1::Profile {
            name,
            start_time: Some(to_proto(
                start.timestamp().checked_add((first as i64 * step_seconds).seconds())?,
            )),
            step_hours: whole.step_hours,
            demand_mw: whole.demand_mw[first..last].to_vec(),
            sources: whole.sources.iter().map(cut).collect(),
        });
        if last == steps {
            break;
        }
        first = last;
    }
    Ok(years)
}
