//! Opens the files that a command reads.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use doldrums_input::Files;
use doldrums_tables::File;

/// The path that stands for standard input.
pub(crate) const STANDARD_INPUT: &str = "-";

pub(crate) fn open(path: &Path) -> Result<File> {
    if path == Path::new(STANDARD_INPUT) {
        return Ok(File::new("standard input", std::io::stdin().lock())?);
    }
    let file =
        std::fs::File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
    Ok(File::new(path.display().to_string(), file)?)
}

/// Text in whichever encoding it was saved, without a byte-order mark.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    Ok(open(path)?.into_text()?)
}

pub(crate) fn open_all(paths: &[PathBuf]) -> Result<Files> {
    paths.iter().map(|path| open(path)).collect::<Result<_>>().map(Files::own)
}
