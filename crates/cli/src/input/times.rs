//! Times as the user's files have them.

use doldrums_tables::Reading;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

/// ISO 8601, with an offset only if the files had a zone.
pub(crate) fn show_time(time: Timestamp, zone: Option<&TimeZone>) -> String {
    match zone {
        Some(zone) => time.display_with_offset(zone.to_offset(time)).to_string(),
        None => TimeZone::UTC.to_datetime(time).to_string(),
    }
}

/// When the first step starts and the last ends.
pub(crate) fn period(reading: &Reading) -> Option<[String; 2]> {
    let skipped: i64 = reading.skips.iter().map(|skip| skip.seconds).sum();
    let length =
        SignedDuration::from_secs(reading.step_seconds * reading.step_count as i64 + skipped);
    let start = reading.start?;
    Some(
        [start, start.checked_add(length).ok()?].map(|time| show_time(time, reading.zone.as_ref())),
    )
}
