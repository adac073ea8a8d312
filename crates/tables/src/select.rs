//! Which columns hold the wanted series.

use crate::header::Column;
use crate::table::{Kind, Table};
use crate::unit::Unit;
use crate::vocabulary::Phrase;
use crate::{DEMAND, Error, Need, Quantity, Result, Wanted, refuse};

const NAMES_SHOWN: usize = 40;

/// A series as a sum of terms, each of which is one column in one or more tables.
pub(crate) struct Choice<'a> {
    pub(crate) wanted: &'a Wanted,
    pub(crate) terms: Vec<Vec<Place>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) table: usize,
    pub(crate) column: usize,
}

impl Choice<'_> {
    pub(crate) fn places(&self) -> impl Iterator<Item = Place> {
        self.terms.iter().flatten().copied()
    }
}

/// The columns of one table that any series uses.
pub(crate) fn columns_in_use(choices: &[Choice], table: usize) -> Vec<usize> {
    choices
        .iter()
        .flat_map(Choice::places)
        .filter(|place| place.table == table)
        .map(|place| place.column)
        .collect()
}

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
        let terms = match terms
            .map_or_else(|| by_recognition(tables, wanted, &taken, price_count == 1), Ok)
        {
            Err(error) if wanted.need == Need::IfClear => {
                warnings.push(format!("{} is left out: {error}", wanted.name));
                continue;
            }
            terms => terms?,
        };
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

fn option(wanted: &Wanted) -> String {
    if wanted.name == DEMAND {
        "--demand COLUMN".to_owned()
    } else {
        format!("--source {}=COLUMN", wanted.name)
    }
}

fn list<'a>(columns: impl Iterator<Item = &'a Column>) -> String {
    let mut names: Vec<String> = Vec::new();
    for name in columns.map(|column| format!("{:?}", column.name)) {
        if names.len() == NAMES_SHOWN {
            names.push("and more".to_owned());
            break;
        }
        names.extend((!names.contains(&name)).then_some(name));
    }
    if names.is_empty() { "no columns of numbers".to_owned() } else { names.join(", ") }
}

fn all_names(tables: &[Table]) -> String {
    list(
        tables.iter().flat_map(|table| &table.columns).filter(|column| column.kind == Kind::Number),
    )
}

type Test<'a> = &'a dyn Fn(Place, &Column) -> bool;

/// In each table, the one column that passes the first test that any passes.
fn one_in_each(tables: &[Table], tests: &[Test], wanted: &Wanted) -> Result<Vec<Place>> {
    let mut places = Vec::new();
    for (index, table) in tables.iter().enumerate() {
        let passing = |test: &Test| -> Vec<Place> {
            let all = (0..table.columns.len()).map(|column| Place { table: index, column });
            all.filter(|&place| test(place, &table.columns[place.column])).collect()
        };
        match tests.iter().map(passing).find(|found| !found.is_empty()).as_deref() {
            None => {}
            Some(&[place]) => places.push(place),
            Some(several) => refuse!(
                "{}: several columns could be {}: {}; choose with {}, joining names with + to add them up \
                 (\"column {}\" also names the first)",
                table.name,
                wanted.name,
                list(several.iter().map(|place| &table.columns[place.column])),
                option(wanted),
                several.first().map_or(0, |place| place.column + 1),
            ),
        }
    }
    Ok(places)
}

fn by_recognition(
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

fn without_unit(name: &str) -> &str {
    name.split(['(', '[', '〔', '（']).next().unwrap_or(name).trim_end()
}

fn by_choice(tables: &[Table], columns: &str, wanted: &Wanted) -> Result<Vec<Vec<Place>>> {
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
