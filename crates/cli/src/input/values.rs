//! Values of options that several commands take.

use std::time::Duration;

use anyhow::{Context, Result, bail};
use doldrums_proto::v1;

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
