//! A sized system.

use doldrums_proto::v1;
use doldrums_solver::{self as solver, HOURS_PER_YEAR};

use super::profile::Calendar;
use super::{design, engine, scenario};

const KW_PER_MW: f64 = 1000.0;

pub(crate) fn write(
    sizing: &solver::Sizing,
    problem: &solver::Problem,
    calendars: &[Calendar],
    solve_seconds: f64,
) -> v1::SizingResult {
    let mean_demand_mw = problem.mean_demand_mw();
    let cost = |line: &solver::CostLine| v1::CostLine {
        key: line.key.clone(),
        lcoe: line.lcoe,
        yearly_cost: line.lcoe * mean_demand_mw * KW_PER_MW * HOURS_PER_YEAR,
        quantity: line.quantity,
    };
    v1::SizingResult {
        total_lcoe: sizing.total_lcoe,
        lower_bound: sizing.lower_bound,
        gap: (sizing.total_lcoe - sizing.lower_bound) / sizing.total_lcoe.max(f64::MIN_POSITIVE),
        optimal: sizing.is_optimal,
        design: Some(design::write(&sizing.system, problem)),
        costs: sizing.costs.iter().map(cost).collect(),
        bottlenecks: sizing.bottlenecks.iter().map(|found| bottleneck(found, calendars)).collect(),
        mean_demand_mw,
        engine: engine::write(sizing.engine).into(),
        sweep_ruled_out_by: problem.scenario().beyond_sweep().unwrap_or_default(),
        scenario: Some(scenario::write(problem.scenario())),
        solve_seconds,
        fallback_reason: sizing.fallback_reason.clone().unwrap_or_default(),
    }
}

fn bottleneck(found: &solver::Bottleneck, calendars: &[Calendar]) -> v1::Bottleneck {
    let term = |term: &solver::Term| v1::Term {
        key: term.key.clone(),
        coefficient: term.coefficient,
        contribution_mwh: term.contribution_mwh,
    };
    let forced =
        |size: &solver::ForcedSize| v1::ForcedSize { key: size.key.clone(), share: size.share };
    v1::Bottleneck {
        period: Some(calendars[found.period.profile].period(found.period)),
        cost_share: found.cost_share,
        demand_mwh: found.demand_mwh,
        terms: found.terms.iter().map(term).collect(),
        forced_sizes: found.forced_sizes.iter().map(forced).collect(),
    }
}
