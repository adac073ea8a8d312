//! Everything that can be wrong with a profile or a scenario.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::profile::Profile;
use super::scenario::{Backup, Reliability, Scenario, Source, Storage};
use crate::error::{Error, Faults, LARGEST_INPUT};

/// How far from 1 shares may sum, which lets thirds be written as 0.333333.
pub const SHARE_SUM_TOLERANCE: f64 = 1e-5;
/// Cold, bright days take solar a little past its rating; percentages and MW go far past it.
const LARGEST_CAPACITY_FACTOR: f64 = 1.25;
const LONGEST_NAME: usize = 100;
const BAD_VALUES_SHOWN: usize = 3;
/// Of a step or a store's duration: from milliseconds to a century.
const HOURS: RangeInclusive<f64> = 1e-6..=1e6;

impl Profile {
    /// Lists what is wrong with it whatever the scenario, under paths that start with `path`.
    pub fn check(&self, path: &str) -> Result<(), Error> {
        let mut faults = Faults::default();
        check_profile(self, path, &mut faults);
        faults.finish()
    }
}

impl Scenario {
    /// Lists what is wrong with it whatever the profile.
    pub fn check(&self) -> Result<(), Error> {
        let mut faults = Faults::default();
        check_scenario(self, &mut faults);
        faults.finish()
    }
}

pub(super) fn check_profiles(profiles: &[Profile], scenario: &Scenario, faults: &mut Faults) {
    if profiles.is_empty() {
        faults.add("profiles", "give at least one profile");
    }
    for (p, profile) in profiles.iter().enumerate() {
        let path = format!("profiles[{p}]");
        check_profile(profile, &path, faults);
        for (s, source) in scenario.sources.iter().enumerate() {
            let name_path = format!("scenario.sources[{s}].name");
            let Some(index) = find_series(profile, &source.name, &name_path, faults) else {
                continue;
            };
            let peak = profile.sources[index].values.iter().copied().fold(0.0, f64::max);
            if source.follows_capacity_factor() && peak > LARGEST_CAPACITY_FACTOR {
                let message = format!(
                    "{:?} has a cost or limit per MW, so its series must be a capacity factor, \
                     but it reaches {peak}; divide it by the installed capacity, or price it by lcoe",
                    source.name
                );
                faults.add(format!("{path}.sources[{index}].values"), message);
            }
        }
    }
    check_needed_series(profiles, scenario, faults);
}

/// A series of zeros is fine in a free mix, which builds none of it, but cannot take a share.
pub(super) fn check_needed_series(profiles: &[Profile], scenario: &Scenario, faults: &mut Faults) {
    for (p, profile) in profiles.iter().enumerate() {
        let is_zero = |source: &Source| {
            let series = profile.series(&source.name);
            !series.is_empty() && series.iter().all(|&value| value == 0.0)
        };
        let nothing_else = scenario.backups.is_empty() && scenario.sources.iter().all(is_zero);
        for (index, series) in profile.sources.iter().enumerate() {
            let needed = |source: &Source| {
                source.name == series.name
                    && source.share.map_or(nothing_else, |share| share > 0.0)
                    && is_zero(source)
            };
            if scenario.sources.iter().any(needed) {
                let message = format!(
                    "{:?} is zero in every step, so it cannot supply any energy; check the \
                     series or leave the source out",
                    series.name
                );
                faults.add(format!("profiles[{p}].sources[{index}].values"), message);
            }
        }
    }
}

pub(crate) fn find_series(
    profile: &Profile,
    name: &str,
    path: &str,
    faults: &mut Faults,
) -> Option<usize> {
    let index = profile.sources.iter().position(|series| series.name == name);
    if index.is_none() {
        let names: Vec<_> = profile.sources.iter().map(|series| &series.name).collect();
        faults.add(path, format!("the profile has no series {name:?}; it has {names:?}"));
    }
    index
}

pub(crate) fn check_profile(profile: &Profile, path: &str, faults: &mut Faults) {
    check_hours(profile.step_hours, &format!("{path}.step_hours"), faults);
    let (demand, demand_path) = (&profile.demand_mw, format!("{path}.demand_mw"));
    check_values(demand, "demand", &demand_path, faults);
    if demand.is_empty() {
        faults.add(&demand_path, "is empty; give at least one step");
    } else if demand.iter().all(|&value| value.abs() < 1.0 / LARGEST_INPUT) {
        faults.add(&demand_path, "demand is zero in every step, so there is nothing to supply");
    }
    let mut names = HashSet::new();
    for (index, series) in profile.sources.iter().enumerate() {
        let path = format!("{path}.sources[{index}]");
        check_name(&series.name, &path, &mut names, faults);
        check_values(&series.values, &series.name, &format!("{path}.values"), faults);
        if series.values.len() != demand.len() {
            let (name, has, needs) = (&series.name, series.values.len(), demand.len());
            let message = format!("{name:?} has {has} values, but demand has {needs}");
            faults.add(format!("{path}.values"), message);
        }
    }
}

fn check_values(values: &[f64], name: &str, path: &str, faults: &mut Faults) {
    let mut bad = values.iter().enumerate().filter(|(_, v)| !(0.0..=LARGEST_INPUT).contains(*v));
    for (step, value) in bad.by_ref().take(BAD_VALUES_SHOWN) {
        let message = format!("{name:?} must be from 0 to {LARGEST_INPUT:e}, not {value:?}");
        faults.add(format!("{path}[{step}]"), message);
    }
    let more = bad.count();
    if more > 0 {
        faults.add(path, format!("{name:?} has {more} more such values"));
    }
}

fn check_name<'a>(name: &'a str, path: &str, seen: &mut HashSet<&'a str>, faults: &mut Faults) {
    let path = format!("{path}.name");
    if name.is_empty() || name.chars().count() > LONGEST_NAME || name.contains(char::is_control) {
        faults.add(path, format!("must have 1 to {LONGEST_NAME} printable characters"));
    } else if !seen.insert(name) {
        faults.add(path, format!("{name:?} is used twice; names must differ"));
    }
}

fn check_hours(hours: f64, path: &str, faults: &mut Faults) {
    if !HOURS.contains(&hours) {
        faults.add(path, format!("must be from {} to {}, not {hours}", HOURS.start(), HOURS.end()));
    }
}

pub(super) fn check_scenario(scenario: &Scenario, faults: &mut Faults) {
    let Scenario { sources, stores, backups, reliability, series_share_scale: _ } = scenario;
    let mut names = HashSet::new();
    if sources.is_empty() {
        faults.add("scenario.sources", "give at least one source");
    }
    for (index, source) in sources.iter().enumerate() {
        let path = format!("scenario.sources[{index}]");
        check_name(&source.name, &path, &mut names, faults);
        check_source(source, &path, faults);
    }
    check_shares(sources, faults);
    for (index, store) in stores.iter().enumerate() {
        let path = format!("scenario.storages[{index}]");
        check_name(&store.name, &path, &mut names, faults);
        check_store(store, &path, faults);
    }
    for (index, backup) in backups.iter().enumerate() {
        let path = format!("scenario.backups[{index}]");
        let Backup { ref name, capacity_cost, variable_cost, max_energy_share } = *backup;
        check_name(name, &path, &mut names, faults);
        faults.amount(format_args!("{path}.capacity_cost"), capacity_cost);
        faults.amount(format_args!("{path}.variable_cost"), variable_cost);
        faults.fraction(format_args!("{path}.max_energy_share"), max_energy_share);
    }
    let Reliability { max_unserved_share, unserved_cost } = *reliability;
    faults.fraction("scenario.reliability.max_unserved_share", max_unserved_share);
    faults.amount("scenario.reliability.unserved_cost", unserved_cost);
}

fn check_source(source: &Source, path: &str, faults: &mut Faults) {
    let Source { ref name, lcoe, capacity_cost, share, min_capacity_mw, max_capacity_mw } = *source;
    if lcoe.is_some() == capacity_cost.is_some() {
        faults.add(path, format!("{name:?} needs either lcoe or capacity_cost"));
    }
    faults.amount(format_args!("{path}.lcoe"), lcoe);
    faults.amount(format_args!("{path}.capacity_cost"), capacity_cost);
    faults.fraction(format_args!("{path}.share"), share);
    faults.amount(format_args!("{path}.min_capacity_mw"), min_capacity_mw);
    faults.amount(format_args!("{path}.max_capacity_mw"), max_capacity_mw);
    if let Some(least) = min_capacity_mw.filter(|&least| least > 0.0) {
        let path = format!("{path}.min_capacity_mw");
        if let Some(most) = max_capacity_mw.filter(|&most| most < least) {
            faults.add(path, format!("{least} is above max_capacity_mw, {most}"));
        } else if share == Some(0.0) {
            faults.add(path, "cannot be met with a share of 0");
        }
    }
}

fn check_shares(sources: &[Source], faults: &mut Faults) {
    if sources.iter().all(|source| source.share.is_none()) {
        return;
    }
    for (index, source) in sources.iter().enumerate().filter(|(_, s)| s.share.is_none()) {
        let message = format!("give {:?} a share too, or none to any for a free mix", source.name);
        faults.add(format!("scenario.sources[{index}].share"), message);
    }
    let sum: Option<f64> = sources.iter().map(|source| source.share).sum();
    if let Some(sum) = sum.filter(|sum| (sum - 1.0).abs() > SHARE_SUM_TOLERANCE) {
        faults.add("scenario.sources", format!("the shares sum to {sum}; they must sum to 1"));
    }
}

fn check_store(store: &Storage, path: &str, faults: &mut Faults) {
    let Storage {
        name: _,
        energy_cost,
        power_cost,
        charge_power_cost,
        discharge_power_cost,
        charge_efficiency,
        discharge_efficiency,
        charge_rated_at: _,
        discharge_rated_at: _,
        charges_from_generation_only: _,
        duration_hours,
        max_energy_mwh,
        self_discharge_per_hour,
        charge_variable_cost,
        discharge_variable_cost,
    } = *store;
    let amounts = [
        ("energy_cost", Some(energy_cost)),
        ("power_cost", power_cost),
        ("charge_power_cost", charge_power_cost),
        ("discharge_power_cost", discharge_power_cost),
        ("max_energy_mwh", max_energy_mwh),
        ("charge_variable_cost", Some(charge_variable_cost)),
        ("discharge_variable_cost", Some(discharge_variable_cost)),
    ];
    for (key, value) in amounts {
        faults.amount(format_args!("{path}.{key}"), value);
    }
    faults.efficiency(format_args!("{path}.charge_efficiency"), charge_efficiency);
    faults.efficiency(format_args!("{path}.discharge_efficiency"), discharge_efficiency);
    if !(0.0..1.0).contains(&self_discharge_per_hour) {
        let message = format!("must be at least 0 and below 1, not {self_discharge_per_hour}");
        faults.add(format!("{path}.self_discharge_per_hour"), message);
    }
    if let Some(hours) = duration_hours {
        check_hours(hours, &format!("{path}.duration_hours"), faults);
    }
    if store.has_one_rating() && charge_power_cost.or(discharge_power_cost).is_some() {
        let key = if power_cost.is_some() { "power_cost" } else { "duration_hours" };
        let message = "means one rating for both directions, so it cannot stand beside \
                       charge_power_cost or discharge_power_cost";
        faults.add(format!("{path}.{key}"), message);
    }
}
