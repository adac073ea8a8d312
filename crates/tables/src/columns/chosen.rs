//! Columns that the user names.

use super::choice::Place;
use super::search::{Test, all_names, one_in_each, without_unit};
use crate::cell::Kind;
use crate::error::{Result, refuse};
use crate::options::Wanted;
use crate::table::Table;

pub(super) fn by_choice(
    tables: &[Table],
    columns: &str,
    wanted: &Wanted,
) -> Result<Vec<Vec<Place>>> {
    let is_one_name =
        tables.iter().flat_map(|table| &table.columns).any(|column| column.name == columns);
    let names: Vec<&str> = if is_one_name { vec![columns] } else { columns.split('+').collect() };
    let terms =
        names.into_iter().map(|name| by_name(tables, name, wanted)).collect::<Result<Vec<_>>>()?;
    if (1..terms.len()).any(|index| terms[..index].contains(&terms[index])) {
        refuse!("{columns:?} names the same column twice");
    }
    Ok(terms)
}

/// By exact name or position, or else by a part that only one column has.
fn by_name(tables: &[Table], name: &str, wanted: &Wanted) -> Result<Vec<Place>> {
    let fold = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let folded = fold(name);
    let tests: [Test; 4] = [
        &|_, column| column.name == name.trim(),
        &|place, column| {
            fold(&column.name) == folded || folded == format!("column {}", place.column + 1)
        },
        &|_, column| {
            fold(without_unit(&column.name)) == folded
                || column.parts.iter().any(|part| fold(part) == folded)
        },
        &|_, column| {
            !folded.is_empty() && column.kind != Kind::Stamp && fold(&column.name).contains(&folded)
        },
    ];
    for test in tests {
        let places = one_in_each(tables, &[test], wanted)?;
        if !places.is_empty() {
            return Ok(places);
        }
    }
    refuse!("no column is named {name:?} or has that in its name; there are {}", all_names(tables))
}
