//! Reads time series from CSV files and workbooks, as publishers lay them out and spreadsheets save
//! them. A file is either read correctly, or refused with its line and the option that settles it.
//!
//! A file's bytes become a `grid` of cells, in which a `table` is found, with a `header` and a
//! `time` for each row. `select` picks the columns, and `merge` puts all files on one time axis.
//!
//! This crate is plumbing of the `doldrums` binary. To build on Doldrums, use `doldrums-solver` or
//! the gRPC API.

mod grid;
mod header;
mod merge;
mod number;
mod options;
mod select;
mod series;
mod table;
mod time;
mod unit;
mod vocabulary;

use std::io::Read;

use jiff::Timestamp;
use jiff::tz::TimeZone;
pub use options::{DateOrder, Decimal, Labels, Need, Options, Quantity, Wanted};

/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 128 << 20;

/// The name of the series that holds demand.
pub const DEMAND: &str = "demand";

/// Why the files cannot be read: the place, the cause and the cure.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

type Result<T> = std::result::Result<T, Error>;

/// Returns an [`Error`] with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => { return Err($crate::Error(format!($($message)*))) };
}
pub(crate) use refuse;

/// A file's name and content.
#[derive(Debug, Clone)]
pub struct File {
    name: String,
    bytes: Vec<u8>,
}

impl File {
    /// Reads up to [`MAX_FILE_BYTES`]. The name is for messages.
    pub fn new(name: impl Into<String>, content: impl Read) -> Result<Self> {
        let (name, mut bytes) = (name.into(), Vec::new());
        if let Err(error) = content.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes) {
            refuse!("{name}: {error}");
        }
        if bytes.len() as u64 > MAX_FILE_BYTES {
            refuse!(
                "{name}: over {} MiB; remove unused columns, or split it by period",
                MAX_FILE_BYTES >> 20
            );
        }
        Ok(Self { name, bytes })
    }

    /// The content as text, in whichever encoding it was saved.
    pub fn into_text(self) -> Result<String> {
        grid::decode_text(self.bytes, None)
            .map_err(|error| Error(format!("{}: {error}", self.name)))
    }
}

/// Series in equal steps, with no gap.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reading {
    /// When the first step starts; none if the files have no times.
    pub start: Option<Timestamp>,
    /// The zone of the files' times. With none, they state no zone, and `start` is their clock
    /// (without summer time) taken as UTC.
    pub zone: Option<TimeZone>,
    /// The length of a step.
    pub step_seconds: i64,
    /// How many values each series has.
    pub step_count: usize,
    /// Those of the wanted series that were found, in the order asked for.
    pub series: Vec<Series>,
    /// What was assumed, changed or left out.
    pub warnings: Vec<String>,
}

/// One quantity over time.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Series {
    /// As asked for.
    pub name: String,
    /// The columns that it was read from.
    pub columns: Vec<String>,
    /// The units that the files give for it, if any.
    pub units: Vec<String>,
    /// In MW where there is a unit of power or energy, and per kWh for a price with a unit; else
    /// as in the file.
    pub values: Vec<f64>,
}

/// Reads one profile from one or more files: periods are chained, and columns joined on time.
pub fn read(files: Vec<File>, wanted: &[Wanted], options: &Options) -> Result<Reading> {
    let mut warnings = Vec::new();
    let mut tables = Vec::new();
    for file in files {
        tables.push(table::Table::read(file, options, &mut warnings)?);
    }
    let choices = select::choose(&tables, wanted, &mut warnings)?;
    let timeline = time::Timeline::new(&tables, &choices, options, &mut warnings)?;
    merge::merge(&tables, &choices, &timeline, options, warnings)
}
