//! Columns that are found by what they are called.

use super::choice::Place;
use super::search::{one_in_each, without_unit};
use crate::cell::{Kind, Phrase, Unit};
use crate::error::Result;
use crate::options::{Need, Quantity, Wanted};
use crate::table::{Column, Table};

pub(super) fn by_recognition(
    tables: &[Table],
    wanted: &Wanted,
    taken: &[Place],
    is_only_price: bool,
) -> Result<Vec<Vec<Place>>> {
    let name = Phrase::new(&wanted.name);
    // A column that the user gave to another series is not picked up again unasked.
    let taken = if wanted.need == Need::Required { &[] } else { taken };
    let is_free =
        |place: Place, column: &Column| column.kind != Kind::Stamp && !taken.contains(&place);
    let is_exact = |place, column: &Column| {
        is_free(place, column)
            && (column.phrase == name || Phrase::new(without_unit(&column.name)) == name)
    };
    // A publisher lists all kinds of plant, also those that a region does not have.
    let is_recognised = |place: Place, column: &Column| {
        is_free(place, column)
            && column.kind != Kind::Text
            && column.phrase.measures(&wanted.name)
            && tables[place.table].has_values(place.column)
    };
    let is_own = |place, column: &Column| {
        is_free(place, column) && column.name.eq_ignore_ascii_case(&wanted.name)
    };
    let is_price = |place, column: &Column| {
        wanted.quantity == Quantity::Price
            && is_free(place, column)
            && column.kind == Kind::Number
            && Unit::of_price(&column.name, false).is_some()
    };
    let mut places = one_in_each(tables, &[&is_own, &is_recognised, &is_exact], wanted)?;
    // With two prices to find, a unit does not say which is which.
    if places.is_empty() && is_only_price {
        places = one_in_each(tables, &[&is_price], wanted)?;
    }
    Ok(if places.is_empty() { Vec::new() } else { vec![places] })
}
