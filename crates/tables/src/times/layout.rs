//! Which columns say when a row is, and in what way.

use super::calendar::DAY;
use crate::cell::number::parse_either;
use crate::cell::{Kind, Phrase, Stamp, WrittenDate, vocabulary};
use crate::options::Options;
use crate::table::Table;

const SAMPLE_ROWS: usize = 400;
/// The longest day, in steps of five minutes.
const MOST_ROWS_IN_A_DAY: usize = 300;

/// Where a table says when its rows are.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) dates: Dates,
    pub(super) clocks: Clocks,
    /// The columns to name in messages, and to search for a zone. They may be the same.
    pub(super) date_column: usize,
    pub(super) clock_column: usize,
}

impl Layout {
    /// None if the table has no dates. The columns that are `used` for series cannot hold any.
    pub(super) fn find(table: &Table, used: &[usize], options: &Options) -> Option<Self> {
        let finder = Finder { table, used };
        let Some((dates, date_column)) = finder.find_dates() else {
            // With --step, the user has said that rows are to be counted.
            return finder.day_in_title().filter(|_| options.step.is_none());
        };
        let clocks = finder.find_clocks(dates, Some(date_column));
        Some(Self {
            dates,
            clocks,
            date_column,
            clock_column: clocks.column().unwrap_or(date_column),
        })
    }
}

#[derive(Clone, Copy)]
pub(super) enum Dates {
    Text(usize),
    /// One day, which a title gives.
    Title(WrittenDate),
    /// Days since 1900, as spreadsheets count.
    Serial(usize),
    /// Seconds since 1970, times the factor.
    Unix(usize, f64),
    Parts {
        year: Option<usize>,
        month: usize,
        day: usize,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Clocks {
    WithTheDate,
    Text(usize),
    /// Counted from `first` in steps of `seconds`, with an optional column of minutes.
    Counted {
        column: usize,
        first: f64,
        seconds: f64,
        minutes: Option<usize>,
    },
    /// As in 1330.
    HoursAndMinutes(usize),
}

impl Clocks {
    fn column(self) -> Option<usize> {
        match self {
            Self::WithTheDate => None,
            Self::Text(column) | Self::HoursAndMinutes(column) | Self::Counted { column, .. } => {
                Some(column)
            }
        }
    }
}

/// Of the first rows of a column of numbers.
struct Extent {
    least: f64,
    most: f64,
    /// Whether none has a fraction.
    is_whole: bool,
}

struct Finder<'a> {
    table: &'a Table,
    /// The columns that hold series, and so cannot hold times.
    used: &'a [usize],
}

impl Finder<'_> {
    fn candidates(&self) -> impl Iterator<Item = usize> {
        (0..self.table.columns.len()).filter(|column| !self.used.contains(column))
    }

    fn heading(&self, column: usize) -> &Phrase {
        &self.table.columns[column].phrase
    }

    fn sample(&self, column: usize) -> impl Iterator<Item = Option<Stamp>> {
        let texts = self.table.rows().take(SAMPLE_ROWS).map(move |row| row.text(column));
        texts.filter(|text| !text.is_empty()).map(Stamp::parse)
    }

    fn mostly(&self, column: usize, test: impl Fn(Stamp) -> bool) -> bool {
        2 * self.sample(column).flatten().filter(|&stamp| test(stamp)).count()
            > self.sample(column).count()
    }

    /// None unless it is a column of numbers.
    fn extent(&self, column: usize) -> Option<Extent> {
        if self.table.columns[column].kind != Kind::Number {
            return None;
        }
        let cells = self.table.rows().take(SAMPLE_ROWS).map(|row| row.cell(column));
        let numbers: Vec<f64> = cells.filter_map(parse_either).collect();
        Some(Extent {
            least: numbers.iter().copied().reduce(f64::min)?,
            most: numbers.iter().copied().reduce(f64::max)?,
            is_whole: numbers.iter().all(|number| number.fract() == 0.0),
        })
    }

    fn named(&self, names: vocabulary::Words) -> Option<usize> {
        self.candidates()
            .find(|&column| self.heading(column).is(names) && self.extent(column).is_some())
    }

    /// With the column to name in messages.
    fn find_dates(&self) -> Option<(Dates, usize)> {
        let has_year =
            |(dates, _): &(Dates, usize)| matches!(dates, Dates::Parts { year: Some(_), .. });
        self.dates_as_text()
            .or_else(|| self.dates_in_parts().filter(has_year))
            .or_else(|| self.candidates().find_map(|column| self.dates_as_numbers(column)))
            .or_else(|| self.dates_in_parts())
    }

    /// Of several columns of dates, the best has times, in a known zone, at the start of the step.
    fn dates_as_text(&self) -> Option<(Dates, usize)> {
        let may_be_time = |column: usize| {
            let is_unnamed_first = column == 0 && !self.table.columns[0].is_named;
            self.table.columns[column].kind == Kind::Stamp
                || is_unnamed_first
                || self.heading(column).has(vocabulary::TIME)
        };
        let varies = |column: usize| {
            self.table.rows().any(|row| row.text(column) != self.table.row(0).text(column))
        };
        let written = self
            .candidates()
            .filter(|&c| may_be_time(c) && self.mostly(c, |stamp| stamp.date.is_some()));
        let best = written.min_by_key(|&column| {
            let heading = self.heading(column);
            let has_zone =
                heading.has(&[" utc "]) || self.mostly(column, |stamp| stamp.offset.is_some());
            let is_side_note = heading.has(vocabulary::SIDE_NOTE);
            let has_clocks = self.mostly(column, |stamp| stamp.clock.is_some());
            (
                is_side_note,
                !(has_clocks && varies(column)),
                heading.has(vocabulary::END),
                !has_zone,
                !varies(column),
            )
        });
        best.map(|column| (Dates::Text(column), column))
    }

    fn dates_in_parts(&self) -> Option<(Dates, usize)> {
        let (month, day) = (self.named(vocabulary::MONTH)?, self.named(vocabulary::DAY)?);
        Some((Dates::Parts { year: self.named(vocabulary::YEAR), month, day }, day))
    }

    /// Their size tells a spreadsheet's days from Unix seconds and milliseconds.
    fn dates_as_numbers(&self, column: usize) -> Option<(Dates, usize)> {
        if !self.heading(column).has(vocabulary::TIME) {
            return None;
        }
        let Extent { least, most, .. } = self.extent(column)?;
        let dates = match (least, most) {
            (10_000.0..80_000.0, ..80_000.0) => Dates::Serial(column),
            (1e8..5e9, ..5e9) => Dates::Unix(column, 1.0),
            (1e11..5e12, ..5e12) => Dates::Unix(column, 1e3),
            _ => return None,
        };
        Some((dates, column))
    }

    /// A report of one day has hours in its rows, and one date above them.
    fn day_in_title(&self) -> Option<Layout> {
        let titles = self
            .table
            .notes
            .titles
            .iter()
            .filter(|note| !Phrase::new(&note.text).has(vocabulary::SIDE_NOTE));
        let texts = titles
            .flat_map(|note| &note.cells)
            .map(|cell| cell.split_once(": ").map_or(cell.as_str(), |(_, value)| value));
        let mut days = texts
            .filter_map(Stamp::parse)
            .filter(|stamp| stamp.clock.is_none())
            .filter_map(|stamp| stamp.date);
        let day = days.next().filter(|_| self.table.len() <= MOST_ROWS_IN_A_DAY)?;
        if days.any(|other| other != day) {
            return None;
        }
        let dates = Dates::Title(day);
        let clocks = self.find_clocks(dates, None);
        clocks.column().map(|column| Layout {
            dates,
            clocks,
            date_column: column,
            clock_column: column,
        })
    }

    fn find_clocks(&self, dates: Dates, date_column: Option<usize>) -> Clocks {
        let has_own = match dates {
            Dates::Text(column) => self
                .sample(column)
                .flatten()
                .any(|stamp| stamp.clock.is_some_and(|clock| clock > 0)),
            Dates::Serial(column) => self.extent(column).is_some_and(|extent| !extent.is_whole),
            Dates::Unix(..) => true,
            Dates::Parts { .. } | Dates::Title(_) => false,
        };
        if has_own {
            return Clocks::WithTheDate;
        }
        let others = || self.candidates().filter(|&column| Some(column) != date_column);
        let written = others()
            .filter(|&column| self.mostly(column, |stamp| stamp.date.is_none()))
            .min_by_key(|&column| self.heading(column).has(vocabulary::END));
        written
            .map(Clocks::Text)
            .or_else(|| others().find_map(|column| self.clocks_as_numbers(column)))
            .unwrap_or(Clocks::WithTheDate)
    }

    /// The greatest number tells what is counted.
    fn clocks_as_numbers(&self, column: usize) -> Option<Clocks> {
        let (heading, Extent { least, most, is_whole }) =
            (self.heading(column), self.extent(column)?);
        let is_time = heading.is(vocabulary::HOUR)
            || heading.has(vocabulary::TIME)
            || heading.has(vocabulary::PERIOD);
        if !is_time || heading.is(vocabulary::DAY) || heading.is(vocabulary::ZONE) || least < 0.0 {
            return None;
        }
        let (first, minutes) = (least.min(1.0).floor(), self.named(vocabulary::MINUTE));
        let counted = |first, seconds| Some(Clocks::Counted { column, first, seconds, minutes });
        if !is_whole {
            return counted(0.0, if most <= 1.0 { DAY as f64 } else { 3600.0 });
        }
        // Counts may fall short of a day in a short file, or pass it on the long day of autumn.
        let is_hours =
            minutes.is_some() || (most <= 25.0 && !heading.has(&["settlement", "コマ", "コード"]));
        let starts_late = least > 1.0 || minutes.is_some();
        match most {
            _ if is_hours => counted(if starts_late { 0.0 } else { first }, 3600.0),
            ..=50.0 => counted(first, 1800.0),
            ..=100.0 => counted(first, 900.0),
            ..=300.0 => counted(first, 300.0),
            ..=2400.0 => Some(Clocks::HoursAndMinutes(column)),
            _ => None,
        }
    }
}
