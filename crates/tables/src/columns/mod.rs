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
        let terms = match terms {
            Some(terms) => Ok(terms),
            None => by_recognition(tables, wanted, &taken, price_count == 1, warnings),
        };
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
    if let Some(message) = describe_unused_table(tables, &choices) {
        if choices.is_empty() {
            return Err(Error(message));
        }
        warnings.push(message);
    }
    Ok(choices)
}

/// Of the tables as they stand in the files, the first that no series is read from.
fn describe_unused_table(tables: &[Table], choices: &[Choice]) -> Option<String> {
    let used: Vec<usize> =
        choices.iter().flat_map(Choice::places).map(|place| tables[place.table].origin).collect();
    let mut as_written = tables.chunk_by(|a, b| a.origin == b.origin);
    let unused = as_written.find(|parts| !used.contains(&parts[0].origin))?;
    let (file, names) = (&unused[0].name, all_names(unused));
    let has_other =
        tables.iter().any(|table| table.name == *file && table.origin != unused[0].origin);
    let which = if has_other {
        format!("the columns at line {}", unused[0].row(0).line)
    } else {
        "its columns".to_owned()
    };
    Some(format!(
        "{file}: none of {which} is used; choose with --demand COLUMN or --source NAME=COLUMN from {names}"
    ))
}

/// Makes a term of each region that `--sum-over` adds. Within a term, tables are chained.
fn by_summand(tables: &[Table], places: &[Place]) -> Vec<Vec<Place>> {
    let summand = |place: &Place| &tables[place.table].summand;
    let mut sorted = places.to_vec();
    sorted.sort_by_key(summand);
    sorted.chunk_by(|a, b| summand(a) == summand(b)).map(<[Place]>::to_vec).collect()
}
