//! One long profile, cut into years.

use anyhow::{Context, Result, bail};
use doldrums_proto::v1;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};

pub(super) fn years(whole: &v1::Profile, zone: &TimeZone) -> Result<Vec<v1::Profile>> {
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

pub(super) fn to_proto(time: Timestamp) -> prost_types::Timestamp {
    prost_types::Timestamp { seconds: time.as_second(), nanos: 0 }
}
