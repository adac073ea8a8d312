//! Whether a table writes a decimal point or a decimal comma.

use super::found::Table;
use crate::cell::Kind;
use crate::cell::number::Evidence;
use crate::error::{Result, refuse};
use crate::options::{Decimal, Options};

/// The decimal mark, judged from the columns in use and, if they leave it open, from all.
pub(crate) fn decimal_mark(
    table: &Table,
    used: &[usize],
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Decimal> {
    let judge = |columns: &mut dyn Iterator<Item = usize>| {
        let mut evidence = Evidence::default();
        columns.for_each(|column| {
            evidence.weigh_column(table.rows().map(|row| (row.line, row.cell(column))))
        });
        evidence
    };
    if let Some(decimal) = options.decimal {
        return Ok(decimal);
    }
    let own = judge(&mut used.iter().copied());
    let mut numeric =
        (0..table.columns.len()).filter(|&column| table.columns[column].kind == Kind::Number);
    let verdict = own.verdict().or_else(|| judge(&mut numeric).verdict());
    match (verdict, own.doubtful) {
        (Some(decimal), _) => Ok(decimal),
        // Where commas separate cells, the point is the decimal mark.
        (None, Some((line, text))) if table.grid.separator == Some(b',') => {
            if text.contains(',') {
                let name = &table.name;
                warnings.push(format!("{name}: line {line}: the comma in {text:?} is taken to separate thousands; if not, give --decimal comma"));
            }
            Ok(Decimal::Point)
        }
        (None, doubtful) => {
            let (line, text) = doubtful.unwrap_or_default();
            refuse!(
                "{}: line {line}: {text:?} may have decimals or thousands; give --decimal point or --decimal comma",
                table.name
            )
        }
    }
}
