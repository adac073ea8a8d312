//! One horizon of the model, as a chain (`docs/method.md` has its rows).

use super::frame::{Frame, Purpose};
use super::linear::{Coefficient, Linear, Unknown};
use super::places::{Cap, FlexiblePlace, Places, StorePlace};
use super::program::{Chain, Total};
use crate::instance::{Equipment, Flexible, Origin, Store, Supply};
use crate::problem::{Capacity, Horizon, Limit, Tariff, mean};

/// A ceiling that is there only for the proof is this many times what its flow can need, so that it
/// never binds.
const LOOSE: f64 = 2.0;

/// A horizon's part of the model. The costs are those of one step.
#[derive(Default)]
pub(super) struct Written {
    pub(super) chain: Chain,
    pub(super) places: Places,
    /// As the program has it, and with no cap. Both are net of sales.
    pub(super) cost: Linear,
    pub(super) true_cost: Linear,
    pub(super) sales: Linear,
    /// What a unit of export rating earns in all steps together if it always sells at a profit.
    pub(super) most_sales: f64,
}

struct Writer<'a> {
    frame: Frame<'a>,
    index: usize,
    horizon: &'a Horizon,
    tariff: Tariff,
    demand: Coefficient,
    totals: &'a mut Vec<Total>,
    written: Written,
    /// Supply less use, in a step. Its slack is curtailment.
    balance: Linear,
    /// The demand that is served in a step, after any waiting.
    load: Linear,
    /// Generation less the charging of the stores that may take nothing else.
    generation_left: Linear,
    emissions: Linear,
}

/// Adds the horizon's caps to `totals`.
pub(super) fn write(frame: Frame, index: usize, totals: &mut Vec<Total>) -> Written {
    let Equipment {
        source_count,
        stores,
        supplies,
        shedding,
        flexible_demands,
        emissions_cap,
        size_count: _,
        import_price: _,
        export_price: _,
        has_firm_power: _,
    } = &frame.instance.equipment;
    let mut writer = Writer::new(frame, index, totals);
    writer.add_free_generation(*source_count);
    writer.written.places.stores =
        stores.iter().enumerate().map(|(i, store)| writer.add_store(i, store)).collect();
    writer.written.places.flexible_demands =
        flexible_demands.iter().map(|flexible| writer.add_flexible(flexible)).collect();
    writer.written.places.supplies = supplies.iter().map(|each| writer.add_supply(each)).collect();
    if let Some(shedding) = shedding {
        let first_total = writer.totals.len();
        writer.written.places.unserved = writer.add_supply(shedding);
        let has_added_cap = writer.totals.len() > first_total;
        writer.written.places.unserved_cap = has_added_cap.then_some(first_total);
    }
    match frame.purpose {
        Purpose::Goal => writer.add_exports(),
        Purpose::LeastShortage => {
            writer.written.places.shortage = writer.add_supply(&Supply::shortage(0.0));
        }
    }
    if let Some(cap) = emissions_cap {
        let emissions = writer.emissions.clone();
        writer.add_cap(cap, &emissions);
    }
    writer.finish()
}

fn flow(number: usize) -> Linear {
    Unknown::Flow(number).into()
}

impl<'a> Writer<'a> {
    fn new(frame: Frame<'a>, index: usize, totals: &'a mut Vec<Total>) -> Self {
        let horizon = &frame.instance.weather.horizons[index];
        let demand = Coefficient::series(horizon.demand_series());
        let chain = Chain { step_count: horizon.len(), ..Chain::default() };
        Self {
            frame,
            index,
            horizon,
            tariff: frame.instance.tariff(index),
            totals,
            written: Written { chain, ..Written::default() },
            balance: frame.capacity(Capacity::Firm),
            load: Linear::constant(demand.clone()),
            demand,
            generation_left: Linear::default(),
            emissions: Linear::default(),
        }
    }

    fn finish(self) -> Written {
        let Self { frame, mut written, balance, load, generation_left, .. } = self;
        let stores = frame.instance.equipment.stores.iter().zip(&written.places.stores);
        let mut in_use =
            stores.filter(|(_, place)| place.as_ref().is_some_and(|place| place.can_charge));
        if in_use.any(|(store, _)| store.charges_from_generation_only) {
            written.chain.require(generation_left);
        }
        written.places.balance_row = written.chain.require(balance.minus(&load));
        written
    }

    /// What a source could generate.
    fn generation(&self, source: usize) -> Linear {
        let output = Coefficient::series(self.horizon.source_series(source));
        self.frame.capacity(Capacity::Source(source)).times(output)
    }

    fn add_free_generation(&mut self, source_count: usize) {
        let equipment = &self.frame.instance.equipment;
        for source in (0..source_count).filter(|&source| equipment.runs_free(source)) {
            let generation = self.generation(source);
            self.generation_left.add(1.0, &generation);
        }
        self.balance.add(1.0, &self.generation_left);
    }

    /// S52-S59, with the level counted from the least:
    ///
    /// `η_c · charge - discharge / η_d + inflow - spill - drain = (next - retention · level) / hours`,
    /// where `drain = (1 - retention) · least level / hours`.
    fn add_store(&mut self, i: usize, store: &Store) -> Option<StorePlace> {
        if !self.can_matter(i, store) {
            return None;
        }
        let (frame, hours) = (self.frame, self.horizon.step_hours);
        let retention = store.retention(hours);
        let inflow = store.inflow.as_deref().map(|name| self.inflow(name));
        let mut most_discharge = frame.capacity(Capacity::Discharge(i));
        if let Some((inflow, _)) = inflow.as_ref().filter(|_| !store.rates_discharge) {
            most_discharge.add(store.discharge_efficiency, inflow);
        }

        let chain = &mut self.written.chain;
        let can_charge = frame.can_have(Capacity::Charge(i));
        let charging = can_charge.then(|| chain.add_flow(frame.capacity(Capacity::Charge(i))));
        let charge = charging.map(flow).unwrap_or_default();
        let discharging = chain.add_flow(most_discharge);
        let discharge = flow(discharging);
        let drain = frame.capacity(Capacity::LeastLevel(i)).times((1.0 - retention) / hours);
        let mut input = (charge.times(store.charge_efficiency))
            .plus(-1.0 / store.discharge_efficiency, &discharge)
            .minus(&drain);
        let spill = inflow.map(|(inflow, mean)| {
            // To spill more than flows in is never needed, but leaves the row some room in a dry step.
            let spill = chain.add_flow(inflow.clone().plus(1.0, &Linear::constant(mean)));
            input.add(1.0, &inflow.minus(&flow(spill)));
            spill
        });
        let shortage = (store.drains() && frame.purpose == Purpose::LeastShortage)
            .then(|| chain.add_flow(drain.times(LOOSE)));
        if let Some(shortage) = shortage {
            input.add(1.0, &flow(shortage));
        }

        // A run-of-river plant can hold no energy, but its level still needs a unit above zero.
        let plausible_energy = frame.plausible(Capacity::Energy(i));
        let unit = if plausible_energy > 0.0 { plausible_energy } else { hours };
        let ceiling = frame.capacity(Capacity::Energy(i)).times(1.0 / unit);
        let state = chain.add_state(ceiling, input, unit / hours, retention);
        self.written.places.output_ratings.push(chain.flow_ceilings[discharging]);
        self.add_running_cost(store.charge_cost.into(), &charge);
        self.add_running_cost(store.discharge_cost.into(), &discharge);
        self.balance.add(1.0, &discharge.minus(&charge));
        if store.charges_from_generation_only {
            self.generation_left.add(-1.0, &charge);
        }
        Some(StorePlace { state, unit, can_charge, spill, shortage })
    }

    /// An inflow in the engines' units, and its mean.
    fn inflow(&self, series: &str) -> (Linear, f64) {
        let scale = self.frame.instance.weather.mean_demand_mw;
        let mw = self.horizon.other_series(series);
        let by_step = Coefficient::series(mw.iter().map(|mw| mw / scale));
        (Linear::constant(by_step), mean(mw) / scale)
    }

    /// Whether a store can give anything, or must be kept at its least level.
    fn can_matter(&self, i: usize, store: &Store) -> bool {
        let has = |capacity| self.frame.can_have(capacity);
        let is_priced_out = |cost| self.frame.is_priced_out(self.horizon, cost);
        let can_give = match store.inflow {
            Some(_) => {
                (has(Capacity::Discharge(i)) || !store.rates_discharge)
                    && !is_priced_out(store.discharge_cost)
            }
            None => {
                [Capacity::Energy(i), Capacity::Charge(i), Capacity::Discharge(i)]
                    .into_iter()
                    .all(has)
                    && !is_priced_out(store.charge_cost + store.discharge_cost)
            }
        };
        can_give || (store.drains() && has(Capacity::LeastLevel(i)))
    }

    /// `share · demand - served = (next - waiting) / hours`.
    fn add_flexible(&mut self, flexible: &Flexible) -> Option<FlexiblePlace> {
        let (hours, mut most) = (self.horizon.step_hours, flexible.most_waiting(self.horizon));
        let unit = Some(mean(&most)).filter(|&unit| unit > 0.0)?;
        // A state is at the start of its step.
        most.rotate_right(1);
        let due = most.iter().zip(self.horizon.demand_series());
        let most_due = due.map(|(most, demand)| most / hours + flexible.share * demand);
        let loose = LOOSE * most_due.fold(0.0, f64::max);
        let most_power = flexible.most_power(&self.frame.instance.weather);

        let chain = &mut self.written.chain;
        let served = chain.add_flow(Linear::constant(most_power.value.min(loose)));
        let put_off =
            Linear::constant(self.demand.clone()).times(flexible.share).minus(&flow(served));
        self.load.add(-1.0, &put_off);
        let ceiling = Linear::constant(Coefficient::series(most.iter().map(|most| most / unit)));
        let state = chain.add_state(ceiling, put_off, unit / hours, 1.0);
        let most_power = Some(most_power).filter(|limit| limit.value < loose);
        Some(FlexiblePlace { state, unit, served, most_power })
    }

    /// A flow into the balance.
    fn add_supply(&mut self, supply: &Supply) -> Option<usize> {
        let is_zero = |cap: &Option<Limit>| cap.as_ref().is_some_and(|cap| cap.value == 0.0);
        let may_not_emit = is_zero(&self.frame.instance.equipment.emissions_cap);
        let prices = self.prices(supply);
        let least_price = (0..self.horizon.len()).map(|t| prices.at(t)).fold(f64::MAX, f64::min);
        if is_zero(&supply.cap)
            || (may_not_emit && supply.emissions > 0.0)
            || self.frame.is_priced_out(self.horizon, least_price)
        {
            return None;
        }
        let ceiling = self.ceiling(supply.origin)?;
        let number = self.written.chain.add_flow(ceiling);
        let output = flow(number);
        self.written.places.output_ratings.push(self.written.chain.flow_ceilings[number]);
        self.add_running_cost(prices, &output);
        self.balance.add(1.0, &output);
        self.emissions.add(supply.emissions, &output);
        if let Some(cap) = &supply.cap {
            self.add_cap(cap, &output);
        }
        match supply.origin {
            Origin::Source(_) => self.generation_left.add(1.0, &output),
            Origin::AnyDemand if !self.load.terms.is_empty() => {
                self.written.chain.require(self.load.clone().minus(&output));
            }
            Origin::Backup(_) | Origin::Grid | Origin::InflexibleDemand | Origin::AnyDemand => {}
        }
        Some(number)
    }

    fn prices(&self, supply: &Supply) -> Coefficient {
        if supply.origin != Origin::Grid || self.tariff.import.is_empty() {
            return supply.cost.into();
        }
        Coefficient::series(self.tariff.import.iter().map(|price| price + supply.cost))
    }

    /// The most that a supply can give in a step; none if that is nothing at any size.
    fn ceiling(&self, origin: Origin) -> Option<Linear> {
        let has = |capacity| self.frame.can_have(capacity);
        let rating = |capacity| has(capacity).then(|| self.frame.capacity(capacity));
        let demand = Linear::constant(self.demand.clone());
        match origin {
            Origin::Source(i) => has(Capacity::Source(i)).then(|| self.generation(i)),
            Origin::Backup(i) => rating(Capacity::Backup(i)),
            Origin::Grid => rating(Capacity::Import),
            Origin::InflexibleDemand => {
                let share = self.frame.instance.equipment.inflexible_share();
                (share > 0.0).then(|| demand.times(share))
            }
            Origin::AnyDemand => {
                // All demand, and `LOOSE` times the most that each flexible demand can catch up.
                let Written { chain, places, .. } = &self.written;
                let mut ceiling = demand;
                for place in places.flexible_demands.iter().flatten() {
                    let most_served = &chain.rows[chain.flow_ceilings[place.served]].constant;
                    ceiling.add(LOOSE, &Linear::constant(most_served.clone()));
                }
                Some(ceiling)
            }
        }
    }

    fn add_exports(&mut self) {
        let is_worth_it = self.tariff.export.iter().any(|&price| price > 0.0);
        if !is_worth_it || self.frame.plausible(Capacity::Export) == 0.0 {
            return;
        }
        let number = self.written.chain.add_flow(self.frame.capacity(Capacity::Export));
        // What is sold at no gain might as well be curtailed, and is in the end.
        let gains = self.tariff.export.iter().map(|&price| price.max(0.0));
        let gains = Coefficient::series(gains.map(|gain| self.frame.step_cost(self.horizon, gain)));
        self.written.most_sales = gains.sum(self.horizon.len());
        self.written.sales = flow(number).times(gains);
        self.written.cost.add(-1.0, &self.written.sales);
        self.written.true_cost.add(-1.0, &self.written.sales);
        self.balance.add(-1.0, &flow(number));
        self.written.places.exports = Some(number);
    }

    /// `mean(capped) ≤ limit · mean(demand)`, scaled so that the largest weight in it is 1.
    fn add_cap(&mut self, limit: &Limit, capped: &Linear) {
        let weights = capped.terms.iter().map(|(_, weight)| weight.scale);
        let Some(largest) = weights.reduce(f64::max) else { return };
        let steps = self.horizon.len();
        let scale = 1.0 / (largest * steps as f64);
        let room = Linear::constant(self.demand.clone()).times(limit.value).minus(capped);
        let mut total = Total::default();
        total.add_steps(self.index, steps, room.times(scale));
        let room_per_unit = scale * self.demand.sum(steps);
        self.written.places.caps.push(Cap {
            total: self.totals.len(),
            limit: limit.clone(),
            room_per_unit,
        });
        self.totals.push(total);
    }

    fn add_running_cost(&mut self, per_energy: Coefficient, flow: &Linear) {
        let per_step = per_energy.map(|price| self.frame.step_cost(self.horizon, price));
        self.written.cost.add(per_step.map(|cost| cost.min(self.frame.scaling.cost_cap)), flow);
        self.written.true_cost.add(per_step, flow);
    }
}
