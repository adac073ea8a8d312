//! The zone of each table, and so the instants of its rows.

use jiff::tz::{Offset, TimeZone};

use super::calendar::Instants;
use super::clock::Clock;
use super::place::Local;
use super::summer::infer_summer_time;
use crate::cell::Stamp;
use crate::error::{Error, Result, refuse};
use crate::options::{Options, setting_for};

pub(super) fn place_all(
    count: usize,
    tables: &[(usize, Local)],
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Instants>, Clock)> {
    let mut rows = vec![Vec::new(); count];
    let (mut known, mut unknown) = (None, Vec::new());
    for (index, local) in tables {
        let given = setting_for(&options.zones, |part| local.table.name.contains(part))
            .map(parse_zone)
            .transpose()?;
        let stated =
            local.written.offsets.as_ref().and_then(|offsets| fixed_zone(*offsets.iter().min()?));
        let Some(zone) = stated.as_ref().or(given.as_ref()) else {
            unknown.push((*index, local));
            continue;
        };
        let placed = local.place(zone);
        if let Some(row) = placed.impossible {
            let (file, line) = (&local.table.name, local.table.row(row).line);
            refuse!(
                "{file}: line {line}: the clocks of --zone skip this time; if the file ignores summer time, give a fixed zone such as +01:00"
            );
        }
        rows[*index] = placed.instants;
        if given.is_some() || known.is_none() {
            known = given.or(stated).map(|zone| (zone, &local.table.name));
        }
    }
    let clock = match (known, unknown.first()) {
        (Some((_, zoned)), Some((_, local))) => refuse!(
            "{} states no time zone, so it cannot be aligned with {zoned}, which has one; give it with --zone, as in --zone Europe/Berlin",
            local.table.name
        ),
        (Some((zone, _)), None) => Clock::Known(zone),
        (None, _) => {
            let (zone, placed) = infer_summer_time(&unknown, warnings)?;
            unknown
                .iter()
                .zip(placed)
                .for_each(|((index, _), placed)| rows[*index] = placed.instants);
            Clock::Assumed(zone)
        }
    };
    Ok((rows, clock))
}

fn parse_zone(name: &str) -> Result<TimeZone> {
    let fixed = Stamp::parse(&format!("2000-01-01T00:00{name}")).and_then(|stamp| stamp.offset);
    let zone = fixed.map_or_else(|| TimeZone::get(name).ok(), fixed_zone);
    zone.ok_or_else(|| {
        Error(format!("--zone {name:?} is unknown; write Europe/Berlin, UTC or +09:00"))
    })
}

fn fixed_zone(offset: i64) -> Option<TimeZone> {
    Offset::from_seconds(offset.try_into().ok()?).ok().map(TimeZone::fixed)
}
