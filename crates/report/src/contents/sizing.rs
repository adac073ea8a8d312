//! A sized system: what to build, what it costs, and which days force it.

use doldrums_proto::v1;

use crate::charts::{sizing, timeline};
use crate::words::{self, amount, digits, duration, percent};
use crate::{Block, Context, Report, Table};

/// Charts of more years than this would not be read.
const MOST_DISPATCH_CHARTS: usize = 6;

impl<'a> Report<'a> {
    /// `dispatch` holds one whole message for each profile, or none.
    pub fn sizing(
        context: Context<'a>,
        sizing: &'a v1::SizingResult,
        dispatch: &'a [v1::Dispatch],
    ) -> Self {
        let events = events(sizing);
        let spell = events.iter().map(|event| event.0).find(|period| !period.whole_profile);
        let cause = match spell {
            Some(period) => format!(
                "; its main bottleneck lasts {1}, {0}",
                context.period(Some(period)),
                duration(period.duration_hours)
            ),
            None if events.is_empty() => String::new(),
            None => "; its size is set by the energy balance of the whole profile".to_owned(),
        };
        let kind = if sizing.optimal { "cheapest system" } else { "best system found" };
        let mut report = Self::new(
            context,
            format!("The {kind} costs {} per kWh{cause}.", digits(sizing.total_lcoe, 5)),
        );
        report.add_design(sizing);
        report.add_costs(sizing);
        report.add_bottlenecks(context, sizing, &events);

        let periods: Vec<&v1::Period> = events.iter().map(|event| event.0).collect();
        report.charts(move || {
            let binds = |d: &&v1::Dispatch| {
                dispatch.len() == 1 || periods.iter().any(|p| p.profile_index == d.profile_index)
            };
            let shown = dispatch.iter().filter(binds).take(MOST_DISPATCH_CHARTS);
            shown
                .filter_map(|dispatch| {
                    timeline::dispatch(context, dispatch, &periods, "Bottlenecks")
                })
                .collect()
        });
        report.paragraph(proof(sizing));
        report
    }

    pub(super) fn add_design(&mut self, sizing: &v1::SizingResult) {
        let Some(design) = &sizing.design else { return };
        let mut table = Table::new(&["Component", "Meaning"], &["Size"]);
        let mut add = |name: &str, what: &str, size: Option<f64>, unit: &str, meaning: String| {
            table.rows.extend(size.map(|size| {
                vec![format!("{name} {what}"), meaning, format!("{} {unit:<3}", amount(size))]
            }));
        };
        let of_demand = |mw: Option<f64>| {
            format!("{} of mean demand", percent(mw.unwrap_or(0.0) / sizing.mean_demand_mw))
        };
        for source in &design.sources {
            let generates =
                format!("could generate {} of demand", percent(source.generation_ratio));
            match source.capacity_mw {
                Some(_) => add(&source.name, "capacity", source.capacity_mw, "MW", generates),
                None => {
                    let multiple = format!(
                        "{generates}; {} × its series",
                        amount(source.series_multiple.unwrap_or(0.0))
                    );
                    add(&source.name, "mean output", source.mean_output_mw, "MW", multiple);
                }
            }
        }
        for store in &design.storages {
            let lasts = format!(
                "{} of mean demand",
                duration((store.storage_ratio * 87_600.0).round() / 10.0)
            );
            add(&store.name, "energy", Some(store.energy_mwh), "MWh", lasts);
            add(&store.name, "power", store.power_mw, "MW", of_demand(store.power_mw));
            add(
                &store.name,
                "charging power",
                store.charge_power_mw,
                "MW",
                of_demand(store.charge_power_mw),
            );
            add(
                &store.name,
                "discharging power",
                store.discharge_power_mw,
                "MW",
                of_demand(store.discharge_power_mw),
            );
        }
        for backup in &design.backups {
            add(
                &backup.name,
                "capacity",
                Some(backup.capacity_mw),
                "MW",
                of_demand(Some(backup.capacity_mw)),
            );
        }
        self.heading(format!(
            "What to build, for a mean demand of {} MW",
            amount(sizing.mean_demand_mw)
        ));
        self.table(table);
    }

    fn add_costs(&mut self, sizing: &'a v1::SizingResult) {
        let mut table = Table::new(&["Component"], &["Per kWh", "Share", "Per year"]);
        let row = |name: String, lcoe: f64, yearly: f64| {
            vec![
                name,
                amount(lcoe),
                percent(lcoe / sizing.total_lcoe.max(f64::MIN_POSITIVE)),
                amount(yearly),
            ]
        };
        let paid = sizing.costs.iter().filter(|line| line.lcoe > 0.0);
        table.rows.extend(paid.map(|line| row(words::key(&line.key), line.lcoe, line.yearly_cost)));
        table.rows.push(row(
            "total".to_owned(),
            sizing.total_lcoe,
            sizing.costs.iter().map(|line| line.yearly_cost).sum(),
        ));
        self.heading("What it costs");
        self.table(table);
        self.charts(|| vec![sizing::cost_split(sizing)]);

        let is_flow = |line: &&v1::CostLine| {
            line.key.ends_with(".variable_cost") || line.key == "reliability.unserved_cost"
        };
        let flows =
            sizing.costs.iter().filter(is_flow).map(|line| match words::key_parts(&line.key) {
                (_, "unserved demand", _) => {
                    format!("{} of demand goes unserved.", percent(line.quantity))
                }
                (name, ..) => format!("{name} supplies {} of demand.", percent(line.quantity)),
            });
        let flows: Vec<String> = flows.collect();
        if !flows.is_empty() {
            self.paragraph(flows.join(" "));
        }
    }

    fn add_bottlenecks(&mut self, context: Context, sizing: &v1::SizingResult, events: &[Event]) {
        if events.is_empty() {
            return;
        }
        let mut table = Table::new(&["Period", "Mainly sizes"], &["Length", "Share of cost"]);
        for Event(period, share) in events {
            let sets = sized_by(sizing, period).join(", ");
            table.rows.push(vec![
                context.period(Some(period)),
                sets,
                duration(period.duration_hours),
                percent(*share),
            ]);
        }
        table.drop_if_empty(1);
        self.heading("Which periods force it");
        self.table(table);
        if context.profiles.len() > 1 {
            let binds =
                |index: &usize| events.iter().any(|event| event.0.profile_index as usize == *index);
            let names: Vec<&str> = (0..context.profiles.len())
                .filter(binds)
                .map(|i| context.profiles[i].name.as_str())
                .collect();
            self.paragraph(format!(
                "The design holds in all {} profiles. These bind: {}.",
                context.profiles.len(),
                names.join(", ")
            ));
        }
        let mut balances = Table::new(&["Period", "Term"], &["Coefficient", "MWh"]);
        for bottleneck in &sizing.bottlenecks {
            let Some(demand) = bottleneck.demand_mwh else { return };
            balances.rows.push(vec![
                context.period(bottleneck.period.as_ref()),
                "demand".to_owned(),
                String::new(),
                amount(demand),
            ]);
            let term = |term: &v1::Term| {
                vec![
                    String::new(),
                    words::key(&term.key),
                    amount(term.coefficient),
                    amount(term.contribution_mwh),
                ]
            };
            balances.rows.extend(bottleneck.terms.iter().map(term));
        }
        self.blocks
            .push(Block::Details("The energy balance of each period (S66)".to_owned(), balances));
    }
}

/// A period with the share of cost of all balances that cover nearly the same steps.
struct Event<'a>(&'a v1::Period, f64);

fn is_same_event(a: &v1::Period, b: &v1::Period) -> bool {
    let apart = (a.first_step - b.first_step).abs() + (a.step_count - b.step_count).abs();
    a.profile_index == b.profile_index
        && a.whole_profile == b.whole_profile
        && 10 * apart <= a.step_count
}

fn events(sizing: &v1::SizingResult) -> Vec<Event<'_>> {
    let mut events: Vec<Event> = Vec::new();
    for (period, share) in
        sizing.bottlenecks.iter().filter_map(|b| Some((b.period.as_ref()?, b.cost_share)))
    {
        match events.iter_mut().find(|event| is_same_event(event.0, period)) {
            Some(event) => event.1 += share,
            None => events.push(Event(period, share)),
        }
    }
    events.sort_by(|a, b| b.1.total_cmp(&a.1));
    events
}

/// The capacities that earn a third or more of their cost in a period.
fn sized_by(sizing: &v1::SizingResult, period: &v1::Period) -> Vec<String> {
    let mut earnings: Vec<(&str, f64, f64)> = Vec::new();
    for bottleneck in &sizing.bottlenecks {
        let is_inside = bottleneck.period.as_ref().is_some_and(|own| is_same_event(period, own));
        for term in &bottleneck.terms {
            let earned = bottleneck.cost_share * term.contribution_mwh
                / bottleneck.demand_mwh.unwrap_or(1.0);
            let inside = if is_inside { earned } else { 0.0 };
            match earnings.iter_mut().find(|entry| entry.0 == term.key) {
                Some(entry) => (entry.1, entry.2) = (entry.1 + inside, entry.2 + earned),
                None => earnings.push((&term.key, inside, earned)),
            }
        }
    }
    let mostly_here =
        earnings.into_iter().filter(|&(_, inside, all)| 3.0 * inside >= all && inside > 0.0);
    let mut names: Vec<String> = Vec::new();
    for (name, ..) in mostly_here.map(|(key, ..)| words::key_parts(key)) {
        names.extend((!names.iter().any(|known| known == name)).then(|| name.to_owned()));
    }
    if names.is_empty() && sizing.engine() == v1::Engine::Sweep {
        names.push("a little of several".to_owned());
    }
    names
}

fn proof(sizing: &v1::SizingResult) -> String {
    let engine = match sizing.engine() {
        v1::Engine::Highs => "the full LP on HiGHS",
        v1::Engine::Clarabel => "the full LP on Clarabel",
        _ => "the sweep",
    };
    let because = match sizing.sweep_ruled_out_by.as_str() {
        "" => String::new(),
        setting => format!(", as the sweep cannot model {setting}"),
    };
    let verdict = if sizing.optimal { "Optimal" } else { "The solver stopped short of optimal" };
    format!(
        "{verdict}: no system costs less than {} (gap {:.0e}). Solved in {} s by {engine}{because}.",
        digits(sizing.lower_bound, 8),
        sizing.gap,
        digits(sizing.solve_seconds, 2),
    )
}
