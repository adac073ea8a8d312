//! `doldrums example`.

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use jiff::ToSpan;

use crate::output::Outputs;
use crate::terminal::print;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Where to write synthetic.csv, scenario.toml and plan.toml
    #[arg(default_value = "example")]
    folder: PathBuf,
    /// The length of the profile, in years of 8,760 hours
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=40))]
    years: u8,
    /// Another number gives other weather
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

impl Args {
    pub(super) fn run(self) -> Result<()> {
        let [profile, scenario, plan] =
            ["synthetic.csv", "scenario.toml", "plan.toml"].map(|name| self.folder.join(name));
        let files = [
            (&profile, self.profile()?),
            (&scenario, include_str!("example.toml").to_owned()),
            (&plan, include_str!("example_plan.toml").to_owned()),
        ];
        let mut missing = Vec::new();
        for (path, text) in files {
            if !path.exists() {
                missing.push((path, text));
            } else if !std::fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
                bail!(
                    "{} exists with other content; remove it, or name another folder",
                    path.display()
                );
            }
        }
        std::fs::create_dir_all(&self.folder)
            .with_context(|| format!("cannot create {}", self.folder.display()))?;
        let mut outputs = Outputs::apart_from([]);
        let claims = missing.into_iter().map(|(path, text)| Ok((outputs.claim(path)?, text)));
        for (mut file, text) in claims.collect::<Result<Vec<_>>>()? {
            file.write(text.as_bytes())?;
        }
        let [profile, scenario, plan] = [&profile, &scenario, &plan].map(|path| path.display());
        print(&format!(
            "Wrote a synthetic profile and two scenarios. Try a system from nothing, and one that \
             starts from\nexisting plant, a dam and a grid:\n  \
             doldrums size {profile} --scenario {scenario}\n  \
             doldrums size {profile} --scenario {plan}\n"
        ))
    }

    fn profile(&self) -> Result<String> {
        let profile = doldrums_solver::synthetic_profile(8760 * usize::from(self.years), self.seed);
        let mut text =
            "# SYNTHETIC: invented by `doldrums example`; not measured anywhere.\n".to_owned();
        text += "time,demand (MW),solar (capacity factor),wind (capacity factor),river (MW),price (EUR/MWh)\n";
        let times = jiff::civil::date(2029, 1, 1).at(0, 0, 0, 0).series(1.hour());
        for (step, (time, demand)) in times.zip(&profile.demand_mw).enumerate() {
            write!(text, "{time},{demand}")?;
            profile
                .sources
                .iter()
                .try_for_each(|series| write!(text, ",{}", series.values[step]))?;
            let weather: f64 = profile.sources.iter().map(|series| series.values[step]).sum();
            writeln!(text, ",{:.1},{:.2}", river_mw(step), price_per_mwh(*demand, weather))?;
        }
        Ok(text)
    }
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
