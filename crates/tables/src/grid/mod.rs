//! The second stage: a file as rows of cells, whatever its format.

mod cells;
mod delimited;
mod workbook;

pub(crate) use cells::{Grid, Row, fit_together};

use crate::bytes::{Format, decode_text};
use crate::error::Result;
use crate::options::Options;

/// The one grid of a text file, or the sheets of a workbook.
pub(crate) fn read(bytes: Vec<u8>, options: &Options) -> Result<Vec<Grid>> {
    if Format::of(&bytes)? == Format::Workbook {
        return workbook::read(&bytes, options.sheet.as_deref());
    }
    Ok(vec![delimited::read(&decode_text(bytes, options.encoding.as_deref())?)?])
}
