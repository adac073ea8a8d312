//! What a system is made of, and what each part of it costs.

use super::energy::Year;
use crate::dispatch::Dispatch;
use crate::instance::Instance;
use crate::problem::{Flow, Priced, Problem, Tariff};

/// What one priced item adds to total LCOE.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CostLine {
    /// The scenario's key, as in `battery.energy_cost`.
    pub key: String,
    /// How much of the item is paid for per kWh of demand: the slope of total LCOE in its cost.
    /// For exports it is negative.
    pub quantity: f64,
    /// The quantity times its cost.
    pub lcoe: f64,
}

/// One size of a system, in the unit of its key.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SizeLine {
    /// As in `battery.energy_mwh`.
    pub key: String,
    /// What stands already.
    pub existing: f64,
    /// What is new, and paid for.
    pub added: f64,
    /// Both together.
    pub total: f64,
}

pub(super) fn size_lines(problem: &Problem, amounts: &[f64]) -> Vec<SizeLine> {
    let lines = problem.layout().parts.iter().zip(amounts).map(|(part, &amount)| SizeLine {
        key: part.key.clone(),
        existing: part.limits.existing.unwrap_or(0.0),
        added: part.added(amount),
        total: part.physical(amount),
    });
    lines.collect()
}

pub(super) fn cost_lines(
    year: Year,
    instance: &Instance,
    amounts: &[f64],
    kg_per_kwh: f64,
) -> Vec<CostLine> {
    let mut parts = year.problem.layout().parts.iter().zip(amounts);
    let mut lines = Vec::new();
    for cost in year.problem.scenario().costs() {
        let at_its_price = |quantity: f64| (quantity, quantity * cost.price);
        let share = |mwh: f64| at_its_price(mwh / year.demand_mwh());
        let (quantity, lcoe) = match cost.of {
            Priced::Size(_) => {
                let Some((part, &amount)) = parts.next() else { continue };
                at_its_price(
                    part.added(amount) / part.physical_per_amount * part.quantity_per_amount,
                )
            }
            // The sweep has no dispatch unless asked, so these have a line only when priced.
            Priced::Flow(Flow::SourceOutput(_) | Flow::Charged(_) | Flow::Discharged(_))
                if cost.price == 0.0 =>
            {
                continue;
            }
            Priced::Flow(Flow::SourceOutput(i)) => share(year.mwh(|each| &each.sources_mw[i])),
            Priced::Flow(Flow::Charged(i)) => share(year.mwh(|each| &each.stores[i].charge_mw)),
            Priced::Flow(Flow::Discharged(i)) => {
                share(year.mwh(|each| &each.stores[i].discharge_mw))
            }
            Priced::Flow(Flow::BackupOutput(i)) => share(year.mwh(|each| &each.backups_mw[i])),
            Priced::Flow(Flow::Unserved) => share(year.mwh(|each| &each.unserved_mw)),
            Priced::Flow(Flow::Emitted) => at_its_price(kg_per_kwh),
            Priced::Flow(Flow::Imported) => {
                traded(year, instance, |each| &each.import_mw, |tariff| tariff.import)
            }
            Priced::Flow(Flow::Exported) => {
                let (sold, earned) =
                    traded(year, instance, |each| &each.export_mw, |tariff| tariff.export);
                // Unlike a negation, this does not turn 0 into -0.
                (0.0 - sold, 0.0 - earned)
            }
        };
        lines.push(CostLine { key: cost.key(), quantity, lcoe });
    }
    lines
}

/// An energy and its worth at each step's price, both per kWh of demand.
fn traded(
    year: Year,
    instance: &Instance,
    series: fn(&Dispatch) -> &Vec<f64>,
    prices: fn(Tariff) -> Vec<f64>,
) -> (f64, f64) {
    let worths = year.dispatch.iter().enumerate().map(|(profile, dispatch)| {
        let steps = series(dispatch).iter().zip(prices(instance.tariff(profile)));
        steps.map(|(mw, price)| mw * price).sum()
    });
    (year.mwh(series) / year.demand_mwh(), year.mwh_of(worths) / year.demand_mwh())
}

/// What a gap is measured against: the cost before sales, or the sales if those are more.
pub(super) fn gross(lines: &[CostLine]) -> f64 {
    let paid: f64 = lines.iter().map(|line| line.lcoe.max(0.0)).sum();
    paid.max(lines.iter().map(|line| (-line.lcoe).max(0.0)).sum())
}
