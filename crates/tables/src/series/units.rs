//! The unit of a column: its own, else the one that the user gives.

use crate::cell::Unit;
use crate::error::{Result, refuse};
use crate::options::{Options, Quantity, Wanted, keyed_setting, plain_setting};
use crate::table::Table;

const VOLUMES: [&str; 8] = ["m3", "m3s", "hm3", "mm3", "cms", "cumecs", "cfs", "ft3"];

pub(super) fn unit_of(
    table: &Table,
    column: usize,
    wanted: &Wanted,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Option<Unit>> {
    match wanted.quantity {
        Quantity::Price => return price_unit(table, column, &wanted.name, options, warnings),
        Quantity::Inflow => refuse_volumes(table, column)?,
        Quantity::Power => {}
    }
    power_unit(table, column, &wanted.name, options, warnings)
}

fn power_unit(
    table: &Table,
    column: usize,
    series: &str,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Option<Unit>> {
    let column = &table.columns[column];
    let given =
        keyed_setting(&options.units, |key| key == series).or(plain_setting(&options.units));
    match (&column.units[..], given) {
        ([unit], given) => {
            if given.is_some_and(|given| !given.eq_ignore_ascii_case(&unit.name)) {
                warnings.push(format!(
                    "{}: {:?} says that it is in {}, so --unit does not apply to it",
                    table.name, column.name, unit.name
                ));
            }
            Ok(Some(unit.clone()))
        }
        ([], None) => Ok(None),
        (_, Some("%")) => Ok(Some(Unit::percent())),
        (_, Some(given)) => match Unit::find_all(given).pop() {
            Some(unit) => Ok(Some(unit)),
            None => {
                refuse!("--unit {given:?} is unknown; write kW, MW, GW, kWh, MWh, GWh, J or %")
            }
        },
        (several, None) => {
            let names: Vec<_> = several.iter().map(|unit| &unit.name).collect();
            refuse!(
                "{}: {:?} could be in any of {names:?}; choose with --unit",
                table.name,
                column.name
            )
        }
    }
}

/// A plain `--unit` is about power, so only one that names the series counts.
fn price_unit(
    table: &Table,
    column: usize,
    series: &str,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Option<Unit>> {
    let (file, column) = (&table.name, &table.columns[column]);

    let given = match keyed_setting(&options.units, |key| key == series) {
        Some(text) => match Unit::of_price(text, true) {
            None => {
                refuse!("--unit {text:?} is unknown for a price; write /kWh, /MWh or ct/kWh")
            }
            unit => unit,
        },
        None => None,
    };
    match (&column.price_units[..], given) {
        ([unit], given) => {
            if given.is_some_and(|given| given != *unit) {
                warnings.push(format!(
                    "{file}: {:?} says that it is {}, so --unit does not apply to it",
                    column.name, unit.name
                ));
            }
            Ok(Some(unit.clone()))
        }
        (_, Some(given)) => Ok(Some(given)),
        ([], None) => {
            warnings.push(format!(
                "{file}: {:?} states no unit, and is taken as per kWh; if it is per MWh, give --unit {series}=/MWh",
                column.name
            ));
            Ok(None)
        }
        (_, None) => refuse!(
            "{file}: its notes give several units for prices; choose with --unit {series}=/MWh or the like"
        ),
    }
}

/// Rivers are mostly measured by volume, and only the plant's head turns that into power.
fn refuse_volumes(table: &Table, column: usize) -> Result<()> {
    let name = &table.columns[column].name;
    let folded = name.to_lowercase().replace('³', "3").replace('^', "");
    let mut words = folded.split(|c: char| !c.is_alphanumeric());
    if words.any(|word| VOLUMES.contains(&word)) {
        refuse!(
            "{}: {name:?} is a volume, but an inflow is power; convert it to MW, which is m³/s × the head in metres × 0.00981",
            table.name
        );
    }
    Ok(())
}
