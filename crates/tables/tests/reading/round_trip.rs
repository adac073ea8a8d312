//! Random profiles, written in random layouts, read back as they were.

use fastrand::Rng;
use jiff::{Timestamp, ToSpan, ZonedDateTime, tz::TimeZone};

use crate::support::{assert_values, read};

struct Layout {
    names: [&'static str; 5],
    separator: &'static str,
    line_end: &'static str,
    has_decimal_comma: bool,
    grouping: &'static str,
    /// The name of the unit, and how many of it make a MW over one step.
    unit: (&'static str, f64),
    time: usize,
    date_format: &'static str,
    step_minutes: i64,
    order: [usize; 4],
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

impl Layout {
    fn random(rng: &mut Rng) -> Self {
        let names = [
            ["Time", "Load", "Solar", "Wind", "Wind forecast"],
            ["Zeit", "Verbrauch", "Photovoltaik", "Windenergie", "Residuallast"],
            ["Date", "Consommation", "Solaire", "Éolien", "Capacité solaire"],
            ["日時", "需要", "太陽光", "風力", "太陽光抑制量"],
        ];
        let (has_decimal_comma, step_minutes) = (rng.bool(), pick(rng, &[15, 30, 60]));
        let hours = step_minutes as f64 / 60.0;
        let mut order = [0, 1, 2, 3];
        rng.shuffle(&mut order);
        Self {
            names: pick(rng, &names),
            separator: pick(rng, &[",", ";", "\t", "|"]),
            line_end: pick(rng, &["\n", "\r\n", "\r"]),
            has_decimal_comma,
            grouping: pick(rng, &["", " ", "'", if has_decimal_comma { "." } else { "," }]),
            unit: pick(
                rng,
                &[("MW", 1.0), ("kW", 1e3), ("GW", 1e-3), ("MWh", hours), ("kWh", 1e3 * hours)],
            ),
            time: rng.usize(..6),
            date_format: pick(
                rng,
                &[
                    "%Y-%m-%d",
                    "%d.%m.%Y",
                    "%d/%m/%Y",
                    "%-m/%-d/%Y",
                    "%d-%b-%y",
                    "%Y/%-m/%-d",
                    "%Y%m%d",
                ],
            ),
            step_minutes,
            order,
        }
    }

    fn number(&self, mw: f64) -> String {
        let plain = format!("{:.6}", mw * self.unit.1);
        let (whole, fraction) = plain.split_once('.').unwrap();
        let groups: Vec<_> =
            whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
        format!(
            "{}{}{fraction}",
            groups.join(self.grouping),
            if self.has_decimal_comma { ',' } else { '.' }
        )
    }

    /// The headings and cells that say when a step is.
    fn time(&self, start: &ZonedDateTime) -> Vec<(&'static str, String)> {
        let (date, clock) = (start.strftime(self.date_format), start.strftime("%H:%M"));
        let end_minute =
            i64::from(start.hour()) * 60 + i64::from(start.minute()) + self.step_minutes;
        let end = format!("{:02}:{:02}", end_minute / 60, end_minute % 60);
        let elapsed =
            start.timestamp().as_second() - start.start_of_day().unwrap().timestamp().as_second();
        match self.time {
            0 => vec![(self.names[0], format!("{date} {clock}"))],
            1 => vec![(self.names[0], start.strftime("%Y-%m-%dT%H:%M:%S%:z").to_string())],
            2 => vec![("Date", date.to_string()), ("Time", clock.to_string())],
            3 => vec![("Date", date.to_string()), ("Time", format!("{clock} - {end}"))],
            4 => vec![("Interval ending", format!("{date} {end}"))],
            _ => vec![
                ("Date", date.to_string()),
                ("Period", (elapsed / 60 / self.step_minutes + 1).to_string()),
            ],
        }
    }

    fn line(&self, cells: impl Iterator<Item = String>) -> String {
        let quoted = cells
            .map(|cell| if cell.contains(self.separator) { format!("\"{cell}\"") } else { cell });
        quoted.collect::<Vec<_>>().join(self.separator) + self.line_end
    }

    fn write(&self, rng: &mut Rng, rows: &[(ZonedDateTime, [f64; 4])]) -> Vec<u8> {
        let unit_place = rng.usize(..3);
        let times = self.time(&rows[0].0);
        let mut text = if unit_place == 0 {
            format!("Invented data{0}Unit: {1}{0}{0}", self.line_end, self.unit.0)
        } else {
            String::new()
        };
        let suffix = if unit_place == 1 { format!(" [{}]", self.unit.0) } else { String::new() };
        text += &self.line(
            times
                .iter()
                .map(|time| time.0.to_owned())
                .chain(self.order.map(|i| format!("{}{suffix}", self.names[i + 1]))),
        );
        if unit_place == 2 {
            text += &self.line(
                times
                    .iter()
                    .map(|_| String::new())
                    .chain(self.order.map(|_| self.unit.0.to_owned())),
            );
        }
        let row = |(start, values): &(ZonedDateTime, [f64; 4])| {
            self.line(
                self.time(start)
                    .into_iter()
                    .map(|time| time.1)
                    .chain(self.order.map(|i| self.number(values[i]))),
            )
        };
        text += &if rng.bool() {
            rows.iter().map(row).collect::<String>()
        } else {
            rows.iter().rev().map(row).collect()
        };
        if rng.bool() {
            text += &self.line(
                times
                    .iter()
                    .map(|_| "Total".to_owned())
                    .chain(self.order.map(|_| self.number(1e6))),
            );
        }
        let legacy = if self.names[0].is_ascii() {
            encoding_rs::WINDOWS_1252
        } else {
            encoding_rs::SHIFT_JIS
        };
        match rng.usize(..4) {
            0 => text.into_bytes(),
            1 => format!("\u{feff}{text}").into_bytes(),
            2 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => legacy.encode(&text).0.into_owned(),
        }
    }
}

#[test]
fn any_profile_in_any_layout_reads_back() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let layout = Layout::random(rng);
        // Each of these starts just before a change of clocks somewhere, or a leap day, or a new year.
        let day = pick(
            rng,
            &["2024-03-08", "2024-03-29", "2024-10-25", "2024-11-01", "2024-02-27", "2023-12-30"],
        );
        let zone = TimeZone::get(pick(
            rng,
            &["Asia/Tokyo", "Europe/Berlin", "Europe/London", "America/Chicago"],
        ))
        .unwrap();
        let midnight: Timestamp =
            zone.to_timestamp(format!("{day}T00:00").parse().unwrap()).unwrap();
        let rows: Vec<_> = (0..rng.i64(5..8) * 1440 / layout.step_minutes)
            .map(|step| {
                let start = midnight.checked_add((step * layout.step_minutes).minutes()).unwrap();
                (
                    start.to_zoned_datetime(zone.clone()),
                    [(); 4].map(|()| f64::from(rng.u32(..400_000)) / 10.0),
                )
            })
            .collect();
        // Parts of at least two days, so that each can settle the order of its dates.
        let mut files = vec![layout.write(rng, &rows)];
        if rng.bool() {
            let cut = rows
                .iter()
                .position(|row| row.0.date() == rows[0].0.date().checked_add(2.days()).unwrap())
                .unwrap();
            files = vec![layout.write(rng, &rows[cut..]), layout.write(rng, &rows[..cut])];
        }

        let reading = read(&files, |_| ()).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(reading.step_seconds, 60 * layout.step_minutes, "seed {seed}");
        for (index, name) in ["demand", "solar", "wind"].into_iter().enumerate() {
            assert_values(&reading, name, &rows.iter().map(|row| row.1[index]).collect::<Vec<_>>());
        }
    }
}
