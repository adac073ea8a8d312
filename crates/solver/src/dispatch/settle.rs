//! From a schedule that works to the operation that an operator would choose.
//!
//! An optimum leaves most steps free, and solvers fill them with whatever is feasible: stores that
//! charge and discharge at once, or feed each other for nothing. Here a schedule's levels serve only
//! as floors. A replay keeps each store above its floor and otherwise follows the merit order, and
//! the floors are then lowered as far as curtailed energy can make up for. No pass raises the cost.

use super::catch_up::catch_up;
use super::operation::Operation;
use super::replay::{Freedom, Replay};
use super::store::BuiltStore;
use crate::engine::Schedule;
use crate::error::Error;
use crate::instance::{Instance, Origin};
use crate::options::Options;
use crate::problem::Capacities;

/// Passes end once they save less than this much transfer, in steps of mean demand: a tenth of what
/// the checker tolerates in one step.
const SETTLED: f64 = 1e-7;
/// Real years settle in under five.
const MOST_PASSES: usize = 200;

pub(crate) fn settle(
    instance: &Instance,
    profile: usize,
    capacities: &Capacities,
    schedule: Schedule,
    options: &Options,
) -> Result<Operation, Error> {
    let replay = Replay::new(instance, profile, capacities);
    let scheduled = follow(instance, profile, &replay, capacities, schedule);
    let mut operation = replay.run(&scheduled, &scheduled.levels, Freedom::DischargeLess);
    let serve_early = |mut operation: Operation| {
        if operation.waiting.is_empty() {
            return operation;
        }
        catch_up(instance, replay.horizon, &mut operation);
        replay.run(&operation, &operation.levels, Freedom::DischargeLess)
    };
    operation = serve_early(cut_transfers(&replay, operation, options)?);
    operation = serve_early(pass(&replay, operation, Freedom::Reorder, options)?);
    cut_transfers(&replay, operation, options)
}

/// The schedule as it stands, but with no flow against another.
fn follow(
    instance: &Instance,
    profile: usize,
    replay: &Replay,
    capacities: &Capacities,
    schedule: Schedule,
) -> Operation {
    let Schedule { levels, spills, supplies, exports, unserved, waiting } = schedule;
    let mut operation = idle(instance, replay, capacities);
    for (i, (store, levels)) in replay.stores.iter().zip(levels).enumerate() {
        let spilled: Vec<f64> = match spills.get(i).and_then(Option::as_ref) {
            Some(spill) => spill.iter().map(|power| power * replay.horizon.step_hours).collect(),
            None => store.inflow.clone(),
        };
        (operation.flows[i], operation.levels[i]) = net_flows(store, levels, &spilled);
    }
    operation.supplies = supplies;
    operation.unserved = unserved.unwrap_or(operation.unserved);

    for (flexible, mut waiting) in instance.equipment.flexible_demands.iter().zip(waiting) {
        // What waits all round the cycle need not wait at all.
        let least = waiting.iter().copied().fold(f64::MAX, f64::min);
        waiting.iter_mut().for_each(|energy| *energy -= least);
        for (step, served) in flexible.served(replay.horizon, &waiting).into_iter().enumerate() {
            operation.load[step] += served - flexible.share * replay.horizon.demand(step);
        }
        operation.waiting.push(waiting);
    }

    if let Some(exports) = exports {
        net_trade(instance, profile, &exports, &mut operation);
    }
    operation
}

/// Takes in the exports that earn something, less what would be bought in the same step.
fn net_trade(instance: &Instance, profile: usize, exports: &[f64], operation: &mut Operation) {
    let imports = instance.equipment.supply(Origin::Grid);
    let prices = instance.tariff(profile).export;
    for (step, &sold) in exports.iter().enumerate().filter(|&(step, _)| prices[step] > 0.0) {
        operation.exports[step] = sold;
        if let Some(imports) = imports {
            let resold = operation.supplies[imports][step].min(sold);
            operation.supplies[imports][step] -= resold;
            operation.exports[step] -= resold;
        }
    }
}

/// The merit order with no foresight and no backup, shedding what it cannot supply.
pub(crate) fn by_merit_order(
    instance: &Instance,
    profile: usize,
    capacities: &Capacities,
) -> Operation {
    let replay = Replay::new(instance, profile, capacities);
    let mut full = idle(instance, &replay, capacities);
    let empty = full.levels.clone();
    for (levels, store) in full.levels.iter_mut().zip(&replay.stores) {
        levels.fill(store.energy);
    }
    replay.run(&full, &empty, Freedom::Shed)
}

/// Generation, and nothing else.
fn idle(instance: &Instance, replay: &Replay, capacities: &Capacities) -> Operation {
    let (horizon, stores) = (replay.horizon, replay.stores.len());
    let zeros = vec![0.0; horizon.len()];
    let equipment = &instance.equipment;
    let sizes = capacities.sources.iter().enumerate();
    let free: Vec<f64> =
        sizes.map(|(i, &size)| if equipment.runs_free(i) { size } else { 0.0 }).collect();
    Operation {
        generation: (0..horizon.len()).map(|t| horizon.generation(t, &free)).collect(),
        load: horizon.demand_series().collect(),
        flows: vec![zeros.clone(); stores],
        levels: vec![zeros.clone(); stores],
        supplies: vec![zeros.clone(); equipment.supplies.len()],
        waiting: Vec::new(),
        curtailed: zeros.clone(),
        exports: zeros.clone(),
        unserved: zeros,
    }
}

/// The one flow in each step that leads from level to level, and those levels. The energies
/// that are `spilled` may be left out.
fn net_flows(store: &BuiltStore, mut levels: Vec<f64>, spilled: &[f64]) -> (Vec<f64>, Vec<f64>) {
    // A schedule may overfill a store by a hair. Clipping would put all of that into one step.
    let shrink = (store.energy / levels.iter().copied().fold(0.0, f64::max)).min(1.0);
    levels.iter_mut().for_each(|level| *level = (shrink * *level).min(store.energy).max(0.0));
    let before = levels.last().into_iter().chain(&levels);
    let rises = before.zip(&levels).enumerate().map(|(step, (&before, after))| {
        after - store.idle(before, step) + spilled.get(step).unwrap_or(&0.0)
    });
    (rises.map(|rise| store.flow_for(rise)).collect(), levels)
}

fn cut_transfers(
    replay: &Replay,
    mut operation: Operation,
    options: &Options,
) -> Result<Operation, Error> {
    let mut wasted = waste(&operation);
    for _ in 0..MOST_PASSES {
        operation = pass(replay, operation, Freedom::DischargeLess, options)?;
        let before = std::mem::replace(&mut wasted, waste(&operation));
        if (before - wasted).abs() < SETTLED {
            break;
        }
    }
    Ok(operation)
}

/// Lowers each store's floor in turn, and replays.
fn pass(
    replay: &Replay,
    mut operation: Operation,
    freedom: Freedom,
    options: &Options,
) -> Result<Operation, Error> {
    for &i in &replay.merit {
        options.keep_going()?;
        let mut floors = operation.levels.clone();
        lower_floor(&replay.stores[i], &operation.flows[i], &operation.curtailed, &mut floors[i]);
        operation = replay.run(&operation, &floors, freedom);
    }
    Ok(operation)
}

/// All discharge that does not go to demand: `Σ min(discharge, charge + curtailed)`.
fn waste(operation: &Operation) -> f64 {
    let in_step = |(step, curtailed): (usize, &f64)| {
        let flows = || operation.flows.iter().map(|flows| flows[step]);
        let discharge: f64 = flows().map(|flow| (-flow).max(0.0)).sum();
        let charge: f64 = flows().map(|flow| flow.max(0.0)).sum();
        discharge.min(charge + curtailed)
    };
    operation.curtailed.iter().enumerate().map(in_step).sum()
}

/// The least levels that keep up a store's discharge if it also took what is now curtailed:
/// `floor(t - 1) = (floor(t) - rise(flow + curtailed) - inflow(t) + drain)⁺ / retention`.
fn lower_floor(store: &BuiltStore, flows: &[f64], curtailed: &[f64], floor: &mut [f64]) {
    let steps = floor.len();
    // The second lap starts from what the first found for the turn of the cycle.
    for step in (0..steps).rev().chain((1..steps).rev()) {
        let flow = (flows[step] + curtailed[step]).min(store.charge.max(flows[step]));
        let needed =
            (floor[step] - store.rise(flow) - store.idle(0.0, step)).max(0.0) / store.retention;
        let before = &mut floor[step.checked_sub(1).unwrap_or(steps - 1)];
        *before = before.min(needed);
    }
}
