//! Numbers, periods and keys as a planner would say them.

use doldrums_proto::v1;
use jiff::Timestamp;

use crate::Context;

/// About four significant digits, with thousands marked.
pub(crate) fn amount(value: f64) -> String {
    digits(value, 4)
}

pub(crate) fn digits(value: f64, significant: i32) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    if !(1e-6..1e15).contains(&value.abs()) {
        return format!("{value:.3e}");
    }
    let decimals =
        (significant - 1 - (value.abs() * (1.0 + 1e-8)).log10().floor() as i32).max(0) as usize;
    let plain = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = plain.split_at(plain.find('.').unwrap_or(plain.len()));
    let mut text = String::from(if value < 0.0 { "-" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        if index > 0 && (whole.len() - index) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text + fraction
}

/// A value that the user chose, without padding zeros.
pub(crate) fn setting(value: f64) -> String {
    let text = amount(value);
    let is_decimal = text.contains('.') && !text.contains('e');
    if is_decimal { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

pub(crate) fn percent(share: f64) -> String {
    if share > 0.0 && share < 0.001 {
        format!("{}%", digits(100.0 * share, 2))
    } else {
        format!("{:.1}%", 100.0 * share + 0.0)
    }
}

pub(crate) fn duration(hours: f64) -> String {
    match hours {
        ..72.0 => format!("{} h", setting((hours * 100.0).round() / 100.0)),
        ..17_000.0 => format!("{} days", digits(hours / 24.0, if hours < 240.0 { 2 } else { 1 })),
        _ => format!("{} years", digits(hours / 8760.0, 2)),
    }
}

/// The name in a key such as `battery.energy_cost`, what the rest means, and its unit.
pub(crate) fn key_parts(key: &str) -> (&str, &str, &str) {
    let (name, field) = key.rsplit_once('.').unwrap_or(("", key));
    let (meaning, unit) = match field {
        "lcoe" => ("generation", "per kWh"),
        "capacity_cost" => ("capacity", "per kW-year"),
        "energy_cost" => ("energy", "per kWh-year"),
        "power_cost" => ("power", "per kW-year"),
        "charge_power_cost" => ("charging power", "per kW-year"),
        "discharge_power_cost" => ("discharging power", "per kW-year"),
        "charge_variable_cost" => ("charging", "per kWh"),
        "discharge_variable_cost" => ("discharging", "per kWh"),
        "variable_cost" => ("running", "per kWh"),
        "unserved_cost" => ("unserved demand", "per kWh"),
        "capacity_mw" => ("capacity", "MW"),
        "mean_output_mw" => ("mean output", "MW"),
        "energy_mwh" => ("energy", "MWh"),
        "power_mw" => ("power", "MW"),
        "charge_power_mw" => ("charging power", "MW"),
        "discharge_power_mw" => ("discharging power", "MW"),
        other => (other, ""),
    };
    (name, meaning, unit)
}

pub(crate) fn key(key: &str) -> String {
    match key_parts(key) {
        ("reliability", meaning, _) => meaning.to_owned(),
        (name, meaning, _) => format!("{name} {meaning}"),
    }
}

/// As in "solar generation and wind generation cost (per kWh)".
pub(crate) fn cost_label(keys: &[String]) -> String {
    let unit = keys.first().map_or("", |first| key_parts(first).2);
    format!("{} cost ({unit})", keys.iter().map(|k| key(k)).collect::<Vec<_>>().join(" and "))
}

pub(crate) fn mix(mix: &v1::Mix) -> String {
    let shares: Vec<_> = mix.shares.iter().filter(|(_, share)| **share > 0.0).collect();
    match shares[..] {
        [] => "free mix".to_owned(),
        [(name, _)] => format!("{name} only"),
        _ => shares
            .iter()
            .map(|(name, share)| format!("{}% {name}", setting(100.0 * **share)))
            .collect::<Vec<_>>()
            .join(", "),
    }
}

impl Context<'_> {
    /// A period in the user's calendar, or in steps if the profile has none.
    pub(crate) fn period(&self, period: Option<&v1::Period>) -> String {
        let Some(period) = period else { return "none".to_owned() };
        let time = |time: Option<prost_types::Timestamp>| {
            let time = self.zone.to_datetime(Timestamp::from_second(time?.seconds).ok()?);
            Some(time.strftime("%-d %b %Y %H:%M").to_string())
        };
        let profile = self.profiles.get(period.profile_index as usize);
        let wraps = profile
            .is_some_and(|p| (period.first_step + period.step_count) as usize > p.demand_mw.len());
        let span = match time(period.start_time).zip(time(period.end_time)) {
            _ if period.whole_profile => "the whole profile".to_owned(),
            Some((start, end)) if wraps => format!("{start} to {end} (wraps round)"),
            Some((start, end)) => format!("{start} to {end}"),
            None => format!("{} steps from step {}", period.step_count, period.first_step + 1),
        };
        if self.profiles.len() > 1 { format!("{}: {span}", period.profile_name) } else { span }
    }

    /// The sentence that explains why there is no answer.
    pub fn infeasible(&self, infeasible: &v1::Infeasible) -> String {
        match &infeasible.period {
            Some(period) => {
                let (when, length) = (self.period(Some(period)), duration(period.duration_hours));
                format!("infeasible for {when} ({length}): {}", infeasible.reason)
            }
            None => format!("infeasible: {}", infeasible.reason),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_keep_four_digits_at_any_size() {
        let shown =
            [0.0, 0.083_482_6, 10.460_278, 999.999_999_9, 2_840_123.4, -1234.6, 3e-9].map(amount);
        assert_eq!(shown, ["0", "0.08348", "10.46", "1,000", "2,840,123", "-1,235", "3.000e-9"]);
        assert_eq!([500.0, 4.7, 0.5].map(setting), ["500", "4.7", "0.5"]);
    }
}
