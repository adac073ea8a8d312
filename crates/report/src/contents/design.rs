//! The table of what to build.

use doldrums_proto::v1;

use crate::labels::{CAPACITY, CHARGE_POWER, DISCHARGE_POWER, ENERGY, Field, MEAN_OUTPUT, POWER};
use crate::report::{Report, Table};
use crate::units::{Scale, power};
use crate::words::{amount, percent, storage_time};

pub(super) fn add_design(report: &mut Report, sizing: &v1::SizingResult) {
    let Some(v1::Design { sources, storages, backups }) = &sizing.design else { return };
    let has_existing = sizing.sizes.iter().any(|line| line.existing > 0.0);
    let columns: &[&str] = if has_existing { &["Exists", "New", "In all"] } else { &["Size"] };
    let mut table = Table::new(&["Component", "Meaning"], columns);
    table.class = Some("design");
    let mut add = |name: &str, field: Field, size: f64, meaning: String| {
        let scale = Scale::of(field.unit, [size]);
        let mut row = vec![format!("{name} {}", field.meaning), meaning];
        if has_existing {
            let key = format!("{name}.{}", field.name);
            let line = sizing.sizes.iter().find(|line| line.key == key);
            let parts = line.map_or([0.0, size], |line| [line.existing, line.added]);
            row.extend(parts.map(|part| scale.number(part)));
        }
        row.push(format!("{} {:<3}", scale.number(size), scale.unit));
        table.rows.push(row);
    };
    let of_demand = |mw: f64| format!("{} of mean demand", percent(mw / sizing.mean_demand_mw));

    for source in sources {
        let v1::SourceSize { name, capacity_mw, mean_output_mw, series_multiple, generation_ratio } =
            source;
        let generates = format!("could generate {} of demand", percent(*generation_ratio));
        if let Some(mw) = capacity_mw {
            add(name, CAPACITY, *mw, generates);
        } else if let Some(mw) = mean_output_mw {
            let multiple = amount(series_multiple.unwrap_or(0.0));
            add(
                name,
                MEAN_OUTPUT,
                *mw,
                format!("{generates}: {multiple} times what the profile has"),
            );
        }
    }
    for storage in storages {
        let v1::StorageSize {
            name,
            energy_mwh,
            power_mw,
            charge_power_mw,
            discharge_power_mw,
            storage_ratio,
        } = storage;
        add(name, ENERGY, *energy_mwh, format!("{} of mean demand", storage_time(*storage_ratio)));
        let ratings = [
            (POWER, power_mw),
            (CHARGE_POWER, charge_power_mw),
            (DISCHARGE_POWER, discharge_power_mw),
        ];
        for (field, rating) in ratings {
            if let Some(mw) = *rating {
                add(name, field, mw, of_demand(mw));
            }
        }
    }
    for v1::BackupSize { name, capacity_mw } in backups {
        add(name, CAPACITY, *capacity_mw, of_demand(*capacity_mw));
    }
    report.heading(format!("What to build, for a mean demand of {}", power(sizing.mean_demand_mw)));
    report.table(table);
}
