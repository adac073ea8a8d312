//! The second stage: a file as rows of cells, whatever its format.

mod cells;
mod delimited;
mod workbook;

pub(crate) use cells::{Grid, Row};

use crate::bytes::decode_text;
use crate::error::{Result, refuse};
use crate::options::Options;

/// The one grid of a text file, or the sheets of a workbook.
pub(crate) fn read(bytes: Vec<u8>, options: &Options) -> Result<Vec<Grid>> {
    match bytes[..] {
        [b'P', b'K', 3, 4, ..] => workbook::read(&bytes, options.sheet.as_deref()),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            refuse!("an old or encrypted workbook; save it as .xlsx or CSV")
        }
        [0x1f, 0x8b, ..] => refuse!("a compressed file; unpack it first"),
        _ => Ok(vec![delimited::read(&decode_text(bytes, options.encoding.as_deref())?)?]),
    }
}
