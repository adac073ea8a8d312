//! A dispatch: joined from its parts, and written as CSV.

use std::path::Path;

use anyhow::{Context, Result};
use doldrums_proto::v1;
use jiff::Timestamp;

use super::{as_text, cannot_write, create, note};
use crate::input::Profiles;

/// One whole dispatch for each profile.
#[derive(Default)]
pub(crate) struct DispatchParts(pub(crate) Vec<v1::Dispatch>);

impl DispatchParts {
    pub(crate) fn push(&mut self, mut part: v1::Dispatch) {
        let Some(whole) =
            self.0.last_mut().filter(|whole| whole.profile_index == part.profile_index)
        else {
            return self.0.push(part);
        };
        for (whole, more) in series_mut(whole).into_iter().zip(series_mut(&mut part)) {
            whole.append(more);
        }
    }
}

fn series_mut(dispatch: &mut v1::Dispatch) -> Vec<&mut Vec<f64>> {
    let v1::Dispatch {
        generation_mw,
        direct_mw,
        curtailed_mw,
        unserved_mw,
        storages,
        backups,
        prices,
        ..
    } = dispatch;
    let stores = storages
        .iter_mut()
        .flat_map(|store| [&mut store.charge_mw, &mut store.discharge_mw, &mut store.level_mwh]);
    let backups = backups.iter_mut().map(|backup| &mut backup.output_mw);
    [generation_mw, direct_mw, curtailed_mw, unserved_mw, prices]
        .into_iter()
        .chain(stores)
        .chain(backups)
        .collect()
}

fn columns<'a>(profile: &'a v1::Profile, dispatch: &'a v1::Dispatch) -> Vec<(String, &'a [f64])> {
    let mut columns: Vec<(String, &[f64])> = vec![
        ("demand_mw".into(), &profile.demand_mw),
        ("generation_mw".into(), &dispatch.generation_mw),
        ("direct_mw".into(), &dispatch.direct_mw),
    ];
    for v1::StorageDispatch { name, charge_mw, discharge_mw, level_mwh } in &dispatch.storages {
        columns.push((format!("{name}.charge_mw"), charge_mw));
        columns.push((format!("{name}.discharge_mw"), discharge_mw));
        columns.push((format!("{name}.level_mwh"), level_mwh));
    }
    columns.extend(
        dispatch
            .backups
            .iter()
            .map(|backup| (format!("{}.output_mw", backup.name), &backup.output_mw[..])),
    );
    columns.push(("curtailed_mw".into(), &dispatch.curtailed_mw));
    columns.push(("unserved_mw".into(), &dispatch.unserved_mw));
    columns.extend(
        (!dispatch.prices.is_empty()).then(|| ("price_per_kwh".into(), &dispatch.prices[..])),
    );
    columns
}

/// Rounding leaves values such as 1e-14, which would otherwise be written with all their zeros.
fn cell(value: &f64) -> String {
    if *value != 0.0 && value.abs() < 1e-6 { format!("{value:e}") } else { value.to_string() }
}

pub(crate) fn write_dispatch(
    path: &Path,
    profiles: &Profiles,
    dispatch: &[v1::Dispatch],
) -> Result<()> {
    let mut csv = csv::Writer::from_writer(create(path)?);
    let mut write = || -> Result<()> {
        for (index, (profile, dispatch)) in profiles.list.iter().zip(dispatch).enumerate() {
            let columns = columns(profile, dispatch);
            if index == 0 {
                let names = columns.iter().map(|(name, _)| as_text(name));
                csv.write_record(
                    ["profile", "step", "time"].map(str::to_owned).into_iter().chain(names),
                )?;
            }
            for step in 0..profile.demand_mw.len() {
                let elapsed = (step as f64 * profile.step_hours * 3600.0).round() as i64;
                let time = profile
                    .start_time
                    .and_then(|start| Timestamp::from_second(start.seconds + elapsed).ok());
                let labels = [
                    as_text(&profile.name),
                    step.to_string(),
                    time.map(|time| profiles.show_time(time)).unwrap_or_default(),
                ];
                let values = columns
                    .iter()
                    .map(|(_, values)| values.get(step).map(cell).unwrap_or_default());
                csv.write_record(labels.into_iter().chain(values))?;
            }
        }
        Ok(csv.flush()?)
    };
    write().with_context(|| cannot_write(path))?;
    note(format!("Wrote {}.", path.display()));
    Ok(())
}
