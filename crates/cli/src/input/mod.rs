//! The user's files and option values as messages.

mod message;
mod profiles;
mod scenario;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use doldrums_proto::v1;
use doldrums_tables::File;
pub(crate) use message::read_message;
pub(crate) use profiles::{FileArgs, Profiles, Separate, Sources, show_time};
pub(crate) use scenario::{EngineArg, ProblemArgs, ScenarioSource, note_scaling};

/// The files that this process has read, so that no output replaces one.
static OPENED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub(crate) fn was_read(path: &Path) -> bool {
    let opened = OPENED.lock().unwrap_or_else(PoisonError::into_inner);
    path.canonicalize().is_ok_and(|path| opened.contains(&path))
}

/// A path of `-` is standard input.
fn open(path: &Path) -> Result<File> {
    if path == Path::new("-") {
        return Ok(File::new("standard input", std::io::stdin().lock())?);
    }
    let file =
        std::fs::File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
    OPENED.lock().unwrap_or_else(PoisonError::into_inner).extend(path.canonicalize());
    Ok(File::new(path.display().to_string(), file)?)
}

/// Text in whichever encoding it was saved, without a byte-order mark.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    Ok(open(path)?.into_text()?)
}

/// Where in the user's files each field of a request came from.
#[derive(Debug, Clone, Default)]
pub(crate) struct Origins(BTreeMap<String, String>);

impl Origins {
    pub(crate) fn insert(&mut self, field: impl Into<String>, place: impl Into<String>) {
        self.0.insert(field.into(), place.into());
    }

    pub(crate) fn extend(&mut self, more: Self) {
        self.0.extend(more.0);
    }

    /// A fault in a field, told from the nearest enclosing place that is known.
    pub(crate) fn describe(&self, field: &str, fault: &str) -> String {
        let field = field.strip_prefix("sizing.").unwrap_or(field);
        let ends = field.match_indices(['.', '[']).map(|(end, _)| end).chain([field.len()]);
        match ends.filter_map(|end| Some((self.0.get(&field[..end])?, end))).next_back() {
            // An option or a profile is place enough, unless the field names a key of it.
            Some((place, end))
                if end == field.len()
                    || (place.starts_with("--") && !field.contains('"'))
                    || field.starts_with("profile") =>
            {
                format!("{place}: {fault}")
            }
            Some((place, end)) => {
                format!("{place}: {}: {fault}", field[end..].trim_start_matches('.'))
            }
            None if field.is_empty() => fault.to_owned(),
            None => format!("{field}: {fault}"),
        }
    }
}

/// As in `90s`, `15m`, `1h` or `1h30m`.
pub(crate) fn parse_duration(text: &str) -> Result<Duration> {
    let span: Option<jiff::Span> = text.parse().ok();
    let duration =
        span.and_then(|span| span.to_duration(jiff::SpanRelativeTo::days_are_24_hours()).ok());
    let duration = duration.and_then(|duration| Duration::try_from(duration).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .context("write a length of time such as 90s, 15m, 1h or 1d")
}

/// As in `solar=0.5,wind=0.5`. `free` is the empty mix.
pub(crate) fn parse_mix(text: &str) -> Result<v1::Mix> {
    let mut mix = v1::Mix::default();
    for part in text.split(',').filter(|_| text != "free") {
        let share = part
            .rsplit_once('=')
            .and_then(|(name, share)| Some((name.trim(), share.trim().parse().ok()?)));
        let (name, share) =
            share.context("write NAME=SHARE for each source, as in solar=0.5,wind=0.5")?;
        if mix.shares.insert(name.to_owned(), share).is_some() {
            bail!("{name} is named twice");
        }
    }
    Ok(mix)
}
