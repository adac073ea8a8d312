//! Checks of the kinds of value that several things have.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use crate::error::Faults;
use crate::problem::size_limits::SizeLimits;

/// In characters.
pub(super) const LONGEST_NAME: usize = 100;
/// Of a step or a store's duration: from milliseconds to a century.
const HOURS: RangeInclusive<f64> = 1e-6..=1e6;

/// Returns whether the text can be quoted in other faults.
pub(super) fn check_text(text: &str, path: &str, faults: &mut Faults) -> bool {
    let is_sound =
        (1..=LONGEST_NAME).contains(&text.chars().count()) && !text.contains(char::is_control);
    if !is_sound {
        faults.add(path, format!("must have 1 to {LONGEST_NAME} printable characters"));
    }
    is_sound
}

pub(super) fn check_name<'a>(
    name: &'a str,
    path: &str,
    seen: &mut HashSet<&'a str>,
    faults: &mut Faults,
) {
    let path = format!("{path}.name");
    if check_text(name, &path, faults) && !seen.insert(name) {
        faults.add(path, format!("{name:?} is used twice; names must differ"));
    }
}

pub(super) fn check_hours(hours: f64, path: &str, faults: &mut Faults) {
    if !HOURS.contains(&hours) {
        faults.add(path, format!("must be from {} to {}, not {hours}", HOURS.start(), HOURS.end()));
    }
}

/// `field` is the size's, as in `energy_mwh`.
pub(super) fn check_limits(limits: SizeLimits, field: &str, path: &str, faults: &mut Faults) {
    for (prefix, value) in limits.by_prefix() {
        faults.amount(format_args!("{path}.{prefix}_{field}"), value);
    }
    for (prefix, floor) in limits.floors().filter(|&(_, floor)| floor > 0.0) {
        if let Some(most) = limits.most.filter(|&most| most < floor) {
            let message = format!(
                "{floor} is above max_{field}, {most}; both are totals, so lower the one or raise \
                 the other"
            );
            faults.add(format!("{path}.{prefix}_{field}"), message);
        }
    }
}
