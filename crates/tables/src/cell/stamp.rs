//! One cell as a date, a time of day, or both.

use std::borrow::Cow;

use jiff::civil::Date;
use unicode_normalization::UnicodeNormalization;

use super::phrase::Phrase;
use super::vocabulary::MONTH_NAMES;
use super::zone::Abbreviation;
use crate::options::DateOrder;

const LONGEST_STAMP: usize = 100;
/// Stands in for a year that is not written. It has every day that any year has.
const ANY_YEAR: i64 = 2000;
/// Letters from here on, such as 年 and 時, are no part of a word that stands before them.
const END_OF_LATIN: char = '\u{250}';

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Stamp {
    pub(crate) date: Option<WrittenDate>,
    /// Seconds after midnight; 24:00 is allowed.
    pub(crate) clock: Option<i64>,
    /// Seconds ahead of UTC.
    pub(crate) offset: Option<i64>,
    /// A zone that is named after it.
    pub(crate) zone: Option<Abbreviation>,
    /// Whether this is the start of a range such as `00:00 - 01:00`.
    pub(crate) starts_range: bool,
}

/// Three numbers, whose order may be known only from the whole column.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct WrittenDate {
    pub(crate) numbers: [i64; 3],
    pub(crate) order: Option<DateOrder>,
    pub(crate) has_year: bool,
}

impl WrittenDate {
    pub(crate) fn year_first(numbers: [i64; 3]) -> Self {
        Self { numbers, order: Some(DateOrder::YearFirst), has_year: true }
    }

    pub(crate) fn without_year([first, second]: [i64; 2], order: Option<DateOrder>) -> Self {
        Self { numbers: [first, second, ANY_YEAR], order, has_year: false }
    }

    /// The date, read in the given order unless its own is plain.
    pub(crate) fn read(self, order: DateOrder) -> Option<Date> {
        let [a, b, c] = self.numbers;
        let [year, month, day] = match self.order.unwrap_or(order) {
            DateOrder::YearFirst => [a, b, c],
            DateOrder::DayFirst => [c, b, a],
            DateOrder::MonthFirst => [c, a, b],
        };
        let year = match year {
            0..70 => year + 2000,
            70..100 => year + 1900,
            1000..=9000 => year,
            _ => return None,
        };
        Date::new(year as i16, month.try_into().ok()?, day.try_into().ok()?).ok()
    }
}

impl Stamp {
    /// None unless the whole cell is a time.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        if text.len() > LONGEST_STAMP {
            return None;
        }
        let text =
            if text.is_ascii() { Cow::Borrowed(text) } else { Cow::Owned(text.nfkc().collect()) };
        let scanner = Scanner(text.trim_start_matches('\''));
        scanner.whole_cell().or_else(|| scanner.without_year())
    }
}

#[derive(Clone, Copy)]
struct Scanner<'a>(&'a str);

impl<'a> Scanner<'a> {
    /// Consumes nothing if the step fails.
    fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        step(&mut ahead).inspect(|_| *self = ahead)
    }

    fn take(&mut self, prefix: &str) -> bool {
        self.0.strip_prefix(prefix).map(|rest| self.0 = rest).is_some()
    }

    fn take_any(&mut self, prefixes: &[&str]) -> bool {
        prefixes.iter().any(|prefix| self.take(prefix))
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.0.split_at(self.0.find(|c| !test(c)).unwrap_or(self.0.len()));
        self.0 = rest;
        taken
    }

    /// Like `take_while` for a test that only ASCII passes, without the cost of decoding.
    fn take_ascii(&mut self, test: impl Fn(&u8) -> bool) -> &'a str {
        let (taken, rest) = self.0.split_at(self.0.bytes().take_while(test).count());
        self.0 = rest;
        taken
    }

    fn spaces(&mut self) {
        self.take_ascii(|&byte| byte == b' ');
    }

    fn digits(&mut self) -> &'a str {
        self.take_ascii(u8::is_ascii_digit)
    }

    fn number(&mut self, fewest: usize, most: usize) -> Option<i64> {
        self.attempt(|s| {
            Some(s.digits()).filter(|digits| (fewest..=most).contains(&digits.len()))?.parse().ok()
        })
    }

    fn word(&mut self) -> &'a str {
        self.take_while(|c| c.is_alphabetic() && c < END_OF_LATIN)
    }

    fn whole_cell(mut self) -> Option<Stamp> {
        let Some(mut stamp) = self.attempt(Self::moment) else { return self.bare_hours() };
        if self.take_any(&["-", "–", "~", "〜", "/", "to", "bis", "à"]) {
            self.spaces();
            let end = self
                .attempt(Self::moment)
                .or_else(|| self.number(1, 2).map(|_| Stamp::default()))?;
            // The clocks may change between the two ends.
            stamp.zone = stamp.zone.or(end.zone.map(Abbreviation::in_any_season));
            stamp.starts_range = true;
        }
        self.0.is_empty().then_some(stamp)
    }

    /// `01/31 24:00:00`, `31.01. 01:00` or `Jan 31, 1:00 am`. Only the clock tells it from a number.
    fn without_year(mut self) -> Option<Stamp> {
        let gap = |s: &mut Self| s.take_ascii(|byte| b"-/., ".contains(byte));
        let leading_month = self.month_name();
        let first = leading_month.or_else(|| self.number(1, 2))?;
        let separator = gap(&mut self);
        let trailing_month = self.month_name().filter(|_| leading_month.is_none());
        let second = trailing_month.or_else(|| self.number(1, 2))?;
        let order = match (leading_month, trailing_month, separator) {
            (Some(_), ..) => Some(DateOrder::MonthFirst),
            (_, Some(_), _) | (.., ".") => Some(DateOrder::DayFirst),
            (.., "/" | "-") => None,
            _ => return None,
        };
        if !gap(&mut self).ends_with(' ') {
            return None;
        }
        let stamp = self.whole_cell().filter(|stamp| stamp.date.is_none())?;
        Some(Stamp { date: Some(WrittenDate::without_year([first, second], order)), ..stamp })
    }

    fn moment(&mut self) -> Option<Stamp> {
        let mut stamp = Stamp::default();
        if let Some((date, clock)) = self.attempt(Self::compact) {
            (stamp.date, stamp.clock) = (Some(date), clock);
        } else {
            stamp.date = self.attempt(Self::date).or_else(|| self.attempt(Self::weekday_and_date));
            stamp.clock = self.attempt(|s| {
                s.take_ascii(|byte| {
                    stamp.date.is_some() && matches!(byte, b' ' | b'T' | b'_' | b',')
                });
                s.clock(stamp.date.is_some())
            });
        }
        if stamp.date.is_none() && stamp.clock.is_none() {
            return None;
        }
        if self.0.is_empty() {
            return Some(stamp);
        }
        if stamp.date.is_some() && stamp.clock.is_some() {
            stamp.offset = self.attempt(Self::offset);
        }
        stamp.zone = self.remarks();
        Some(stamp)
    }

    /// `00 - 01`, and nothing after it.
    fn bare_hours(&mut self) -> Option<Stamp> {
        let start = self.number(1, 2).filter(|&hour| hour < 24)?;
        self.spaces();
        if !self.take_any(&["-", "–", "~"]) {
            return None;
        }
        self.spaces();
        let is_one_hour = self.number(1, 2)? % 24 == (start + 1) % 24 && self.0.is_empty();
        is_one_hour.then(|| Stamp {
            clock: Some(3600 * start),
            starts_range: true,
            ..Stamp::default()
        })
    }

    /// `20240131`, alone or followed by `0100`, `T0100`, `:0100` or ` 01:00`.
    fn compact(&mut self) -> Option<(WrittenDate, Option<i64>)> {
        let (date, mut clock) = self.digits().split_at_checked(8)?;
        let date = WrittenDate::year_first(
            [&date[..4], &date[4..6], &date[6..]].map(|n| n.parse().unwrap_or(0)),
        );
        date.read(DateOrder::YearFirst).filter(|date| (1900..2200).contains(&date.year()))?;
        if clock.is_empty() && self.take_any(&[":", "T", " ", "_"]) {
            if let Some(clock) = self.attempt(|s| s.clock(false)) {
                return Some((date, Some(clock)));
            }
            clock = self.digits();
        }
        let part =
            |at: usize| clock.get(at..at + 2).map_or(0, |digits| digits.parse().unwrap_or(0));
        match clock.len() {
            0 => Some((date, None)),
            2 | 4 | 6 => Some((date, Some(seconds(part(0), part(2), part(4))?))),
            _ => None,
        }
    }

    fn weekday_and_date(&mut self) -> Option<WrittenDate> {
        if self.word().is_empty() {
            return None;
        }
        self.take_while(|c| "., ".contains(c));
        self.date()
    }

    fn month_name(&mut self) -> Option<i64> {
        self.attempt(|s| {
            let word = Phrase::new(Some(s.word()).filter(|word| word.len() >= 3)?);
            let month = MONTH_NAMES
                .iter()
                .position(|starts| starts.iter().any(|start| word.starts_with(start)))?;
            Some(month as i64 + 1)
        })
    }

    fn date(&mut self) -> Option<WrittenDate> {
        let gap =
            |s: &mut Self| s.take_ascii(|byte| matches!(byte, b'-' | b'/' | b'.' | b',' | b' '));
        if let Some(month) = self.month_name() {
            gap(self);
            let day = self.number(1, 2)?;
            gap(self);
            return Some(WrittenDate::year_first([self.number(2, 4)?, month, day]));
        }
        let first = self.number(1, 4)?;
        if self.take("年") {
            let month = self.number(1, 2).filter(|_| self.take("月"))?;
            let day = self.number(1, 2).filter(|_| self.take("日"))?;
            self.attempt(Self::bracketed);
            return Some(WrittenDate::year_first([first, month, day]));
        }
        let separator = gap(self);
        let named_month = self.month_name();
        let second = named_month.or_else(|| {
            self.number(1, 2).filter(|_| matches!(separator, "-" | "/" | "." | ". "))
        })?;
        if gap(self) != separator && named_month.is_none() {
            return None;
        }
        let third = self.number(1, 4)?;
        self.attempt(Self::bracketed);
        let order = if first > 31 {
            Some(DateOrder::YearFirst)
        } else {
            (named_month.is_some() || (separator == "." && third > 99))
                .then_some(DateOrder::DayFirst)
        };
        Some(WrittenDate { numbers: [first, second, third], order, has_year: true })
    }

    /// Only after a date can `1.30` or a bare `13` be a time.
    fn clock(&mut self, follows_date: bool) -> Option<i64> {
        let mut hour = self.number(1, 2)?;
        let (mut minute, mut second, mut is_marked) = (0, 0, true);
        // The repeated hour of autumn is 2A and 2B in German-speaking countries.
        if self.take_any(&[":", "A:", "B:"]) || (follows_date && self.take(".")) {
            minute = self.number(2, 2)?;
            if self.take(":") {
                second = self.number(2, 2)?;
                second += i64::from(
                    self.take(".") && self.digits().starts_with(['5', '6', '7', '8', '9']),
                );
            }
        } else if self.take_any(&["時", "h"]) {
            minute = self.number(1, 2).unwrap_or(0);
            self.take_any(&["分", "台"]);
        } else {
            is_marked = follows_date;
        }
        let half = self.attempt(Self::half_of_day);
        if let Some(half) = half {
            hour = (hour <= 12).then_some(hour % 12 + 12 * half)?;
        }
        seconds(hour, minute, second).filter(|_| is_marked || half.is_some())
    }

    /// 0 for "am" or "a.m.", and 1 for "pm" or "p.m.".
    fn half_of_day(&mut self) -> Option<i64> {
        self.spaces();
        let half =
            if self.take_any(&["a", "A"]) { 0 } else { self.take_any(&["p", "P"]).then_some(1)? };
        self.take_any(&[". ", "."]);
        if !self.word().eq_ignore_ascii_case("m") {
            return None;
        }
        self.take(".");
        Some(half)
    }

    fn offset(&mut self) -> Option<i64> {
        self.spaces();
        let is_utc = self.take_any(&["Z", "UTC", "(UTC)"]);
        // GMT alone is London's winter time, in a column that goes on with BST.
        self.take("GMT");
        let signed = self.attempt(|s| {
            let sign = if s.take("+") { 1 } else { s.take("-").then_some(-1)? };
            let (hours, minutes) = match s.number(4, 4) {
                Some(both) => (both / 100, both % 100),
                None => (s.number(1, 2)?, if s.take(":") { s.number(2, 2)? } else { 0 }),
            };
            (!s.0.starts_with(['.', '/', '-', ':'])).then_some(sign * seconds(hours, minutes, 0)?)
        });
        signed.or(is_utc.then_some(0))
    }

    fn bracketed(&mut self) -> Option<&'a str> {
        if !self.take_any(&["(", "["]) {
            return None;
        }
        let inside = self.take_while(|c| c != ')' && c != ']');
        self.take_any(&[")", "]"]).then_some(inside)
    }

    /// Takes "(CET/CEST)", "PDT", "DST", "Uhr" and the like, and gives the zone if they name one.
    fn remarks(&mut self) -> Option<Abbreviation> {
        self.take("*");
        self.spaces();
        let bracketed = self.attempt(Self::bracketed);
        let word = self.attempt(|s| {
            let word = s.word();
            (word == "Uhr" || (word.len() <= 4 && word.bytes().all(|b| b.is_ascii_uppercase())))
                .then_some(word)
        });
        self.spaces();
        bracketed.into_iter().chain(word).find_map(Abbreviation::parse)
    }
}

fn seconds(hour: i64, minute: i64, second: i64) -> Option<i64> {
    Some(hour * 3600 + minute * 60 + second)
        .filter(|&total| minute < 60 && second <= 60 && total <= 25 * 3600)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> String {
        let Some(Stamp { date, clock, offset, starts_range, .. }) = Stamp::parse(text) else {
            return "none".into();
        };
        let date =
            date.and_then(|date| date.read(DateOrder::MonthFirst)).map(|date| date.to_string());
        let parts = [
            date,
            clock.map(|s| format!("{}min", s / 60)),
            offset.map(|s| format!("{:+}", s / 60)),
        ];
        parts
            .into_iter()
            .flatten()
            .chain(starts_range.then(|| "range".into()))
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn the_usual_spellings_are_read() {
        let cases = [
            ("2024-03-05T01:30:00Z", "2024-03-05 90min +0"),
            ("2024-03-05 01:30:00.000-05:00", "2024-03-05 90min -300"),
            ("2024-03-05T01:29:59.999+0530", "2024-03-05 90min +330"),
            ("2024/3/5  1:30", "2024-03-05 90min"),
            ("05.03.2024 01:30 - 05.03.2024 02:00 (CET/CEST)", "2024-03-05 90min range"),
            ("3/5/2024 12:30:00 AM", "2024-03-05 30min"),
            ("03/05/24 24:00 DST", "2024-03-05 1440min"),
            ("3/5/2024 12 a.m. PST", "2024-03-05 0min"),
            ("3/5/2024 1:30 p. m.", "2024-03-05 810min"),
            ("05-Mar-24", "2024-03-05"),
            ("Tue, 5 March 2024 1 pm", "2024-03-05 780min"),
            ("Mar 5, 2024 1:30 PM", "2024-03-05 810min"),
            ("5. März 2024 01:30 Uhr", "2024-03-05 90min"),
            ("5 févr. 2024 01h30", "2024-02-05 90min"),
            ("２０２４年３月５日(火) 1時30分", "2024-03-05 90min"),
            ("20240305:0130", "2024-03-05 90min"),
            ("202403050130", "2024-03-05 90min"),
            ("03/05  24:00:00", "2000-03-05 1440min"),
            ("Mar 5, 12:00 am", "2000-03-05 0min"),
            ("05.03. 01:30", "2000-03-05 90min"),
            ("01:30-02:00", "90min range"),
            ("1時", "60min"),
            ("23 - 00", "1380min range"),
        ];
        for (text, expected) in cases {
            assert_eq!(read(text), expected, "{text}");
        }
    }

    #[test]
    fn other_text_is_not() {
        for text in
            ["", "12", "1.5", "1.459,75", "Total", "2024-03-05 updated", "25:61", "99999999", "1-5"]
        {
            assert_eq!(read(text), "none", "{text}");
        }
    }
}
