//! The fourth stage: which columns hold the wanted series.

mod choice;
mod chosen;
mod lone;
mod recognised;
mod search;

pub(crate) use choice::{Choice, Place, columns_in_use};

use self::chosen::by_choice;
use self::recognised::by_recognition;
use self::search::{all_names, option};
use crate::error::{Error, Result, refuse};
use crate::options::{Need, Quantity, Wanted};
use crate::table::Table;

pub(crate) fn choose<'a>(
    tables: &[Table],
    wanted: &'a [Wanted],
    warnings: &mut Vec<String>,
) -> Result<Vec<Choice<'a>>> {
    let chosen = |wanted: &Wanted| {
        wanted.columns.as_ref().map(|columns| by_choice(tables, columns, wanted)).transpose()
    };
    let chosen = wanted.iter().map(chosen).collect::<Result<Vec<_>>>()?;
    let taken: Vec<Place> = chosen.iter().flatten().flatten().flatten().copied().collect();

    let price_count = wanted.iter().filter(|each| each.quantity == Quantity::Price).count();
    let mut choices = Vec::new();
    for (wanted, terms) in wanted.iter().zip(chosen) {
        let terms = terms
            .map_or_else(|| by_recognition(tables, wanted, &taken, price_count == 1, warnings), Ok);
        let Some(terms) = wanted.tolerate(terms, warnings)? else { continue };
        if !terms.is_empty() {
            let terms = terms.iter().flat_map(|places| by_summand(tables, places)).collect();
            choices.push(Choice { wanted, terms });
        } else if wanted.need == Need::Required {
            refuse!(
                "found no column for {}; choose one with {} from {}",
                wanted.name,
                option(wanted),
                all_names(tables)
            );
        }
    }
    let used: Vec<usize> =
        choices.iter().flat_map(Choice::places).map(|place| tables[place.table].origin).collect();
    let mut as_written = tables.chunk_by(|a, b| a.origin == b.origin);
    if let Some(idle) = as_written.find(|parts| !used.contains(&parts[0].origin)) {
        let (file, names) = (&idle[0].name, all_names(idle));
        let has_other =
            tables.iter().any(|table| table.name == *file && table.origin != idle[0].origin);
        let which = if has_other {
            format!("the columns at line {}", idle[0].row(0).line)
        } else {
            "its columns".to_owned()
        };
        let message = format!(
            "{file}: none of {which} is used; choose with --demand COLUMN or --source NAME=COLUMN from {names}"
        );
        if choices.is_empty() {
            return Err(Error(message));
        }
        warnings.push(message);
    }
    Ok(choices)
}

/// Makes a term of each region that `--sum-over` adds. Within a term, tables are chained.
fn by_summand(tables: &[Table], places: &[Place]) -> Vec<Vec<Place>> {
    let summand = |place: &Place| &tables[place.table].summand;
    let mut sorted = places.to_vec();
    sorted.sort_by_key(summand);
    sorted.chunk_by(|a, b| summand(a) == summand(b)).map(<[Place]>::to_vec).collect()
}
