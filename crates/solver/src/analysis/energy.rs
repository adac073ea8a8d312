//! What each component does in a year.

use crate::dispatch::Dispatch;
use crate::economics::HOURS_PER_YEAR;
use crate::problem::{Problem, System};

const KWH_PER_MWH: f64 = 1000.0;
/// Curtailment is a difference. Below this part of what could be generated, it is rounding.
const ROUNDING: f64 = 1e-9;

/// The kinds of thing that a scenario has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ComponentKind {
    /// A [`Source`](crate::Source).
    Source,
    /// A [`Storage`](crate::Storage).
    Storage,
    /// A [`Backup`](crate::Backup).
    Backup,
    /// The [`Grid`](crate::Grid).
    Grid,
    /// A [`FlexibleDemand`](crate::FlexibleDemand).
    FlexibleDemand,
}

/// One component's energy in a year of 8,760 hours, as the mean over all profiles.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct EnergyLine {
    /// As in the scenario, or `grid`.
    pub name: String,
    /// What it is.
    pub kind: ComponentKind,
    /// What it gives to the system: output, discharge or imports.
    pub supplied_mwh: f64,
    /// What it takes: charge, exports, or the demand that is served.
    pub taken_mwh: f64,
    /// What flows into a store, on its own side.
    pub inflow_mwh: f64,
    /// What a source curtails, or a store spills of its inflow.
    pub unused_mwh: f64,
    /// From what it supplies.
    pub emissions_kg: f64,
}

/// [`Iterator::sum`] starts from -0, which a user would see wherever there is nothing to add.
pub(super) fn sum_from_zero(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |sum, value| sum + value)
}

/// The dispatch of each of a problem's profiles.
#[derive(Clone, Copy)]
pub(super) struct Year<'a> {
    pub(super) problem: &'a Problem,
    pub(super) dispatch: &'a [Dispatch],
}

impl<'a> Year<'a> {
    /// The yearly sum of a power that is given for each profile and step.
    pub(super) fn mwh_of(self, powers: impl Iterator<Item = f64>) -> f64 {
        let weather = self.problem.weather();
        let energies = powers.zip(&weather.horizons).map(|(sum, horizon)| sum * horizon.step_hours);
        sum_from_zero(energies) * HOURS_PER_YEAR / weather.total_hours
    }

    pub(super) fn mwh(self, series: impl Fn(&'a Dispatch) -> &'a Vec<f64>) -> f64 {
        self.mwh_of(self.dispatch.iter().map(|dispatch| series(dispatch).iter().sum()))
    }

    pub(super) fn demand_mwh(self) -> f64 {
        self.problem.mean_demand_mw() * HOURS_PER_YEAR
    }

    /// Per kWh of demand.
    pub(super) fn emissions_kg_per_kwh(self, lines: &[EnergyLine]) -> f64 {
        sum_from_zero(lines.iter().map(|line| line.emissions_kg))
            / (self.demand_mwh() * KWH_PER_MWH)
    }

    /// In the order of the scenario. Empty without a dispatch.
    pub(super) fn lines(self, system: &System) -> Vec<EnergyLine> {
        let (scenario, mut lines) = (self.problem.scenario(), Vec::new());
        if self.dispatch.is_empty() {
            return lines;
        }
        let line = |name: &str, kind, supplied_mwh: f64, kg_per_kwh: f64| EnergyLine {
            name: name.to_owned(),
            kind,
            supplied_mwh,
            taken_mwh: 0.0,
            inflow_mwh: 0.0,
            unused_mwh: 0.0,
            emissions_kg: supplied_mwh * KWH_PER_MWH * kg_per_kwh,
        };
        for (i, (source, size)) in scenario.sources.iter().zip(&system.sources).enumerate() {
            let used = self.mwh(|each| &each.sources_mw[i]);
            let available = size.mean_output_mw.unwrap_or(0.0) * HOURS_PER_YEAR;
            let unused = available - used;
            let unused_mwh = if unused > ROUNDING * available { unused } else { 0.0 };
            lines.push(EnergyLine {
                unused_mwh,
                ..line(&source.name, ComponentKind::Source, used, 0.0)
            });
        }
        for (i, store) in scenario.stores.iter().enumerate() {
            let horizons = self.problem.weather().horizons.iter();
            let inflows =
                horizons.filter_map(|h| Some(h.other_series(store.inflow.as_ref()?).iter().sum()));
            let discharged = self.mwh(|each| &each.stores[i].discharge_mw);
            lines.push(EnergyLine {
                taken_mwh: self.mwh(|each| &each.stores[i].charge_mw),
                inflow_mwh: self.mwh_of(inflows),
                unused_mwh: self.mwh(|each| &each.stores[i].spill_mw),
                ..line(&store.name, ComponentKind::Storage, discharged, 0.0)
            });
        }
        for (i, backup) in scenario.backups.iter().enumerate() {
            let output = self.mwh(|each| &each.backups_mw[i]);
            lines.push(line(
                &backup.name,
                ComponentKind::Backup,
                output,
                backup.emissions_kg_per_kwh,
            ));
        }
        let grid = &scenario.grid;
        if grid.import_price.is_some() || grid.export_price.is_some() {
            let bought = self.mwh(|each| &each.import_mw);
            let taken_mwh = self.mwh(|each| &each.export_mw);
            lines.push(EnergyLine {
                taken_mwh,
                ..line("grid", ComponentKind::Grid, bought, grid.emissions_kg_per_kwh)
            });
        }
        for (i, flexible) in scenario.flexible_demands.iter().enumerate() {
            let taken_mwh = self.mwh(|each| &each.flexible_demands[i].served_mw);
            lines.push(EnergyLine {
                taken_mwh,
                ..line(&flexible.name, ComponentKind::FlexibleDemand, 0.0, 0.0)
            });
        }
        lines
    }
}
