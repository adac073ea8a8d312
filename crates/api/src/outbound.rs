//! The solver's results as protobuf messages, cut to a size that any client takes.

use doldrums_proto::v1;
use doldrums_solver as solver;
use doldrums_solver::HOURS_PER_YEAR;
use prost::Message;
use prost_types::Timestamp;

/// Half of the 1 MiB that a response may have, which leaves room for what surrounds a list.
const PART_BYTES: usize = 512 << 10;
/// What a `Timestamp` may hold: the years 1 to 9999.
const SECONDS: std::ops::RangeInclusive<f64> = -62_135_596_800.0..=253_402_300_799.0;

pub(crate) fn int(value: usize) -> i32 {
    value.try_into().unwrap_or(i32::MAX)
}

/// What it takes to put names and dates to a profile's steps.
#[derive(Debug, Clone)]
pub(crate) struct Calendar {
    pub(crate) index: usize,
    pub(crate) name: String,
    start: Option<Timestamp>,
    step_hours: f64,
    step_count: usize,
}

impl Calendar {
    pub(crate) fn new(profile: &v1::Profile) -> Self {
        let v1::Profile { name, start_time, step_hours, demand_mw, .. } = profile;
        let (start, step_count) = (*start_time, demand_mw.len());
        Self { index: 0, name: name.clone(), start, step_hours: *step_hours, step_count }
    }

    pub(crate) fn is_representable(&self) -> bool {
        self.start.is_none_or(|start| {
            let span = (self.step_count as f64 * self.step_hours * 3600.0).max(0.0);
            (0..1_000_000_000).contains(&start.nanos)
                && [0.0, span]
                    .iter()
                    .all(|offset| SECONDS.contains(&(start.seconds as f64 + offset)))
        })
    }

    fn time(&self, step: usize) -> Option<Timestamp> {
        // A step such as a third of an hour is not exact, so this rounds to the millisecond.
        let millis = (step as f64 * self.step_hours * 3.6e6).round() as i64;
        self.start.map(|start| {
            let nanos = start.nanos + (millis % 1000) as i32 * 1_000_000;
            Timestamp { seconds: start.seconds + millis / 1000, nanos }.normalized()
        })
    }

    fn period(&self, period: solver::Period) -> v1::Period {
        let last = (period.first_step + period.step_count - 1) % self.step_count;
        v1::Period {
            profile_index: int(self.index),
            profile_name: self.name.clone(),
            first_step: int(period.first_step),
            step_count: int(period.step_count),
            duration_hours: period.step_count as f64 * self.step_hours,
            start_time: self.time(period.first_step),
            end_time: self.time(last + 1),
            whole_profile: period.step_count == self.step_count,
        }
    }
}

pub(crate) fn infeasible(found: solver::Infeasibility, calendars: &[Calendar]) -> v1::Infeasible {
    let period = found.period.map(|period| calendars[period.profile].period(period));
    v1::Infeasible { reason: found.reason, period, limits: found.limits }
}

/// What a sizing was asked, which its result repeats or is relative to.
pub(crate) struct Setting<'a> {
    pub(crate) problem: &'a solver::Problem,
    pub(crate) calendars: &'a [Calendar],
}

impl Setting<'_> {
    pub(crate) fn sizing(&self, sizing: &solver::Sizing, solve_seconds: f64) -> v1::SizingResult {
        let mean_demand_mw = self.problem.mean_demand_mw();
        let cost = |line: &solver::CostLine| v1::CostLine {
            key: line.key.clone(),
            lcoe: line.lcoe,
            yearly_cost: line.lcoe * mean_demand_mw * 1000.0 * HOURS_PER_YEAR,
            quantity: line.quantity,
        };
        let engine = match sizing.engine {
            solver::Engine::Sweep => v1::Engine::Sweep,
            solver::Engine::Highs => v1::Engine::Highs,
            _ => v1::Engine::Clarabel,
        };
        v1::SizingResult {
            total_lcoe: sizing.total_lcoe,
            lower_bound: sizing.lower_bound,
            gap: (sizing.total_lcoe - sizing.lower_bound)
                / sizing.total_lcoe.max(f64::MIN_POSITIVE),
            optimal: sizing.is_optimal,
            design: Some(self.design(&sizing.system)),
            costs: sizing.costs.iter().map(cost).collect(),
            bottlenecks: sizing.bottlenecks.iter().map(|found| self.bottleneck(found)).collect(),
            mean_demand_mw,
            engine: engine.into(),
            sweep_ruled_out_by: self.problem.scenario().beyond_sweep().unwrap_or_default(),
            scenario: Some(scenario(self.problem.scenario())),
            solve_seconds,
            fallback_reason: String::new(),
        }
    }

    fn design(&self, system: &solver::System) -> v1::Design {
        let demand = self.problem.mean_demand_mw();
        let sources =
            self.problem.scenario().sources.iter().zip(&system.sources).map(|(source, size)| {
                v1::SourceSize {
                    name: source.name.clone(),
                    capacity_mw: size.capacity_mw,
                    mean_output_mw: size.mean_output_mw,
                    series_multiple: size.series_multiple,
                    generation_ratio: size.mean_output_mw.unwrap_or(0.0) / demand,
                }
            });
        let storages =
            self.problem.scenario().stores.iter().zip(&system.stores).map(|(storage, size)| {
                v1::StorageSize {
                    name: storage.name.clone(),
                    energy_mwh: size.energy_mwh,
                    power_mw: size.power_mw,
                    charge_power_mw: size.charge_power_mw,
                    discharge_power_mw: size.discharge_power_mw,
                    storage_ratio: size.energy_mwh / (demand * HOURS_PER_YEAR),
                }
            });
        let backups = (self.problem.scenario().backups.iter().zip(&system.backups_mw)).map(
            |(backup, &capacity_mw)| v1::BackupSize { name: backup.name.clone(), capacity_mw },
        );
        v1::Design {
            sources: sources.collect(),
            storages: storages.collect(),
            backups: backups.collect(),
        }
    }

    fn bottleneck(&self, found: &solver::Bottleneck) -> v1::Bottleneck {
        let term = |term: &solver::Term| v1::Term {
            key: term.key.clone(),
            coefficient: term.coefficient,
            contribution_mwh: term.contribution_mwh,
        };
        v1::Bottleneck {
            period: Some(self.calendars[found.period.profile].period(found.period)),
            cost_share: found.cost_share,
            demand_mwh: found.demand_mwh,
            terms: found.terms.iter().map(term).collect(),
            forced_sizes: Vec::new(),
        }
    }

    pub(crate) fn dispatch(
        &self,
        profile: usize,
        dispatch: &solver::Dispatch,
    ) -> Vec<v1::Dispatch> {
        let series_count = 5 + 3 * dispatch.stores.len() + dispatch.backups_mw.len();
        let (steps, stride) = (dispatch.generation_mw.len(), PART_BYTES / 8 / series_count);
        let part = |first: usize| {
            let cut = |series: &[f64]| series.iter().skip(first).take(stride).copied().collect();
            let storages = self.problem.scenario().stores.iter().zip(&dispatch.stores).map(
                |(storage, flows)| v1::StorageDispatch {
                    name: storage.name.clone(),
                    charge_mw: cut(&flows.charge_mw),
                    discharge_mw: cut(&flows.discharge_mw),
                    level_mwh: cut(&flows.level_mwh),
                },
            );
            let backups = (self.problem.scenario().backups.iter().zip(&dispatch.backups_mw)).map(
                |(backup, output)| v1::BackupDispatch {
                    name: backup.name.clone(),
                    output_mw: cut(output),
                },
            );
            v1::Dispatch {
                profile_index: int(profile),
                first_step: int(first),
                generation_mw: cut(&dispatch.generation_mw),
                direct_mw: cut(&dispatch.direct_mw),
                curtailed_mw: cut(&dispatch.curtailed_mw),
                unserved_mw: cut(&dispatch.unserved_mw),
                storages: storages.collect(),
                backups: backups.collect(),
                prices: cut(&dispatch.prices),
            }
        };
        (0..steps).step_by(stride).map(part).collect()
    }
}

fn scenario(from: &solver::Scenario) -> v1::Scenario {
    let source = |from: &solver::Source| v1::Source {
        name: from.name.clone(),
        lcoe: from.lcoe,
        capacity_cost: from.capacity_cost,
        share: from.share,
        min_capacity_mw: from.min_capacity_mw,
        max_capacity_mw: from.max_capacity_mw,
    };
    let side = |side| match side {
        solver::RatedAt::Grid => v1::RatedAt::Grid.into(),
        solver::RatedAt::Store => v1::RatedAt::Store.into(),
    };
    let storage = |from: &solver::Storage| v1::Storage {
        name: from.name.clone(),
        energy_cost: Some(from.energy_cost),
        power_cost: from.power_cost,
        charge_power_cost: from.charge_power_cost,
        discharge_power_cost: from.discharge_power_cost,
        charge_efficiency: Some(from.charge_efficiency),
        discharge_efficiency: Some(from.discharge_efficiency),
        charge_rated_at: side(from.charge_rated_at),
        discharge_rated_at: side(from.discharge_rated_at),
        charges_from_generation_only: from.charges_from_generation_only,
        duration_hours: from.duration_hours,
        max_energy_mwh: from.max_energy_mwh,
        self_discharge_per_hour: from.self_discharge_per_hour,
        charge_variable_cost: from.charge_variable_cost,
        discharge_variable_cost: from.discharge_variable_cost,
    };
    let backup = |from: &solver::Backup| v1::Backup {
        name: from.name.clone(),
        capacity_cost: from.capacity_cost,
        variable_cost: from.variable_cost,
        max_energy_share: from.max_energy_share,
    };
    let solver::Reliability { max_unserved_share, unserved_cost, .. } = from.reliability;
    v1::Scenario {
        sources: from.sources.iter().map(source).collect(),
        storages: from.stores.iter().map(storage).collect(),
        backups: from.backups.iter().map(backup).collect(),
        reliability: (max_unserved_share.or(unserved_cost))
            .map(|_| v1::Reliability { max_unserved_share, unserved_cost }),
        series_share_scale: from.series_share_scale,
    }
}

/// Cuts a list into at least one part, each of which fits a response.
fn parts<Entry: Message + Clone>(entries: Vec<Entry>) -> Vec<Vec<Entry>> {
    // The allowance covers an entry's framing and a vertex's contour point.
    let largest = entries.iter().map(Message::encoded_len).max().unwrap_or(0) + 32;
    let parts: Vec<_> = entries.chunks((PART_BYTES / largest).max(1)).map(<[_]>::to_vec).collect();
    if parts.is_empty() { vec![Vec::new()] } else { parts }
}

pub(crate) fn evaluation(
    found: &solver::Evaluation,
    calendar: &Calendar,
    solve_seconds: f64,
) -> Vec<v1::Evaluation> {
    let shortfalls = found.shortfalls.iter().map(|shortfall| v1::Shortfall {
        period: Some(calendar.period(shortfall.period)),
        unserved_mwh: shortfall.unserved_mwh,
        peak_mw: shortfall.peak_mw,
    });
    let totals = v1::Evaluation {
        demand_met: found.demand_met,
        unserved_mwh: found
            .shortfalls
            .iter()
            .fold(0.0, |sum, shortfall| sum + shortfall.unserved_mwh),
        unserved_share: found.unserved_share,
        unserved_is_least: found.unserved_is_least,
        firm_backup_mw: found.firm_backup_mw,
        shortfalls: Vec::new(),
        solve_seconds,
        stalled: false,
    };
    let part = |shortfalls| v1::Evaluation { shortfalls, ..totals.clone() };
    parts(shortfalls.collect()).into_iter().map(part).collect()
}

pub(crate) fn frontier(
    found: &solver::Frontier,
    profile: &solver::Profile,
    calendar: &Calendar,
    contour_lcoe: f64,
    solve_seconds: f64,
) -> Vec<v1::FrontierResult> {
    let mean_demand_mw = found.mean_demand_mw;
    let names = || profile.sources.iter().map(|series| series.name.clone());
    let vertices = found.vertices.iter().map(|vertex| v1::Vertex {
        generation_ratio: vertex.generation_ratio,
        storage_ratio: vertex.storage_ratio,
        mean_output_mw: vertex.generation_ratio * mean_demand_mw,
        storage_mwh: vertex.storage_ratio * mean_demand_mw * HOURS_PER_YEAR,
        generation_sum: vertex.generation_sum,
        demand_sum: vertex.demand_sum,
        bottleneck: vertex.period.map(|period| calendar.period(period)),
        source_sums: names().zip(vertex.source_sums.iter().copied()).collect(),
    });
    let mut contour = (found.contour(contour_lcoe).into_iter())
        .map(|(generation_cost, storage_cost)| v1::CostPoint { generation_cost, storage_cost });
    let part = |vertices: Vec<v1::Vertex>| v1::FrontierResult {
        contour: contour.by_ref().take(vertices.len() + 1).collect(),
        vertices,
        contour_lcoe,
        mean_demand_mw,
        solve_seconds,
    };
    parts(vertices.collect()).into_iter().map(part).collect()
}
