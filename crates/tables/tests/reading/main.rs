//! The reader, through its public interface.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

mod archives;
mod layouts;
mod oddities;
mod quantities;
mod round_trip;
mod several_files;
mod workbooks;

use doldrums_tables::{File, Need, Options, Reading, Wanted};

fn usual() -> Vec<Wanted> {
    ["demand", "solar", "wind"].map(|name| Wanted::new(name, Need::IfPresent)).into()
}

/// The files are named `0.csv`, `1.csv` and so on.
fn read_as(
    contents: &[impl AsRef<[u8]>],
    wanted: &[Wanted],
    set: impl FnOnce(&mut Options),
) -> Result<Reading, String> {
    let files = contents
        .iter()
        .enumerate()
        .map(|(index, bytes)| File::new(format!("{index}.csv"), bytes.as_ref()).unwrap());
    let mut options = Options::default();
    set(&mut options);
    doldrums_tables::read(files.collect(), wanted, &options).map_err(|error| error.to_string())
}

fn read(contents: &[impl AsRef<[u8]>], set: impl FnOnce(&mut Options)) -> Result<Reading, String> {
    read_as(contents, &usual(), set)
}

#[track_caller]
fn assert_values(reading: &Reading, name: &str, expected: &[f64]) {
    let found = &reading
        .series
        .iter()
        .find(|series| series.name == name)
        .unwrap_or_else(|| panic!("no {name}"))
        .values;
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * b.abs();
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_close),
        "{name}: {found:?} against {expected:?}"
    );
}

#[track_caller]
fn assert_refused(result: Result<Reading, String>, mentions: &[&str]) {
    let error = result.unwrap_err();
    assert!(mentions.iter().all(|words| error.contains(words)), "{error}");
}

#[track_caller]
fn assert_warns(reading: &Reading, words: &str) {
    assert!(
        reading.warnings.iter().any(|warning| warning.contains(words)),
        "{:?}",
        reading.warnings
    );
}

fn start(reading: &Reading) -> String {
    reading.start.unwrap().to_string()
}
