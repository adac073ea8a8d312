//! Opens the page in the user's browser.

use std::io::Write;

use tempfile::NamedTempFile;

use crate::terminal::note;

/// Any user of the machine can read a command's arguments. So the browser is given a file that only
/// this user can read, and that sends it on. The file lasts until what is returned is dropped.
pub(super) fn open(address: &str) -> Option<NamedTempFile> {
    let opened = || {
        let mut signpost =
            tempfile::Builder::new().prefix("doldrums-").suffix(".html").tempfile()?;
        write!(
            signpost,
            r#"<!doctype html><meta http-equiv="refresh" content="0; url={address}">"#
        )?;
        open::that_detached(signpost.path())?;
        std::io::Result::Ok(signpost)
    };
    opened().inspect_err(|_| note("No browser could be started, so open it yourself.")).ok()
}
