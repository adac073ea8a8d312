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
    if let Some(idle) = (0..tables.len()).find(|&table| columns_in_use(&choices, table).is_empty())
    {
        let message = format!(
            "{}: none of its columns is used; choose with --demand COLUMN or --source NAME=COLUMN from {}",
            tables[idle].name,
            all_names(&tables[idle..=idle])
        );
        if choices.is_empty() {
            return Err(Error(message));
        }
        warnings.push(message);
    }
    Ok(choices)
}
