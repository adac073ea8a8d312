//! One clean file with demand, weather, a river and a price.

use std::fmt::Write;

use anyhow::Result;
use jiff::ToSpan;

pub(super) const NOTICE: &str =
    "# SYNTHETIC: invented by `doldrums example`; not measured anywhere.";

/// As CSV. Another seed gives other weather.
pub(crate) fn profile(years: u8, seed: u64) -> Result<String> {
    let profile = doldrums_solver::synthetic_profile(8760 * usize::from(years), seed);
    let mut text = format!("{NOTICE}\n");
    text += "time,demand (MW),solar (capacity factor),wind (capacity factor),river (MW),price (EUR/MWh)\n";
    let times = jiff::civil::date(2029, 1, 1).at(0, 0, 0, 0).series(1.hour());
    for (step, (time, demand)) in times.zip(&profile.demand_mw).enumerate() {
        write!(text, "{time},{demand}")?;
        profile.sources.iter().try_for_each(|series| write!(text, ",{}", series.values[step]))?;
        let weather: f64 = profile.sources.iter().map(|series| series.values[step]).sum();
        writeln!(text, ",{:.1},{:.2}", river_mw(step), price_per_mwh(*demand, weather))?;
    }
    Ok(text)
}

/// A steady flow, and the melting of the snow in late May.
fn river_mw(hour: usize) -> f64 {
    let days_from_peak = (hour % 8760) as f64 / 24.0 - 145.0;
    45.0 + 330.0 * (-(days_from_peak / 35.0).powi(2)).exp()
}

/// The neighbours have the same weather, so the price falls with the sum of the capacity factors. In
/// a few hours it is below zero.
fn price_per_mwh(demand_mw: f64, weather: f64) -> f64 {
    0.16 * demand_mw - 95.0 * weather
}
