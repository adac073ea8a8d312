//! Looks for the one column that passes a test, and lists the candidates if there are several.

use super::choice::Place;
use crate::cell::Kind;
use crate::error::{Result, refuse};
use crate::options::{DEMAND, Wanted};
use crate::table::{Column, Table};

const NAMES_SHOWN: usize = 40;

pub(super) type Test<'a> = &'a dyn Fn(Place, &Column) -> bool;

/// In each table, the one column that passes the first test that any passes.
pub(super) fn one_in_each(tables: &[Table], tests: &[Test], wanted: &Wanted) -> Result<Vec<Place>> {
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

pub(super) fn option(wanted: &Wanted) -> String {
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

pub(super) fn all_names<'a>(tables: impl IntoIterator<Item = &'a Table>) -> String {
    list(
        tables
            .into_iter()
            .flat_map(|table| &table.columns)
            .filter(|column| column.kind == Kind::Number),
    )
}

pub(super) fn without_unit(name: &str) -> &str {
    name.split(['(', '[', '〔', '（']).next().unwrap_or(name).trim_end()
}
