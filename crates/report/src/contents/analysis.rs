//! Evaluations, near-optimal ranges and break-even costs.

use doldrums_proto::v1;

use crate::charts::timeline;
use crate::words::{self, amount, digits, duration, percent, setting};
use crate::{Context, Report, Table};

const MOST_SHORTFALLS: usize = 15;

impl<'a> Report<'a> {
    /// `dispatch` holds one whole message, or none.
    pub fn evaluation(
        context: Context<'a>,
        evaluation: &'a v1::Evaluation,
        dispatch: &'a [v1::Dispatch],
    ) -> Self {
        let answer = match evaluation.demand_met {
            true => "The design meets demand in every step.".to_owned(),
            false => format!(
                "The design leaves {} MWh unserved, {} of demand; {} MW of firm backup would close the gap.",
                amount(evaluation.unserved_mwh),
                percent(evaluation.unserved_share),
                amount(evaluation.firm_backup_mw),
            ),
        };
        let mut report = Self::new(context, answer);
        let mut shortfalls: Vec<_> =
            evaluation.shortfalls.iter().filter_map(|s| Some((s.period.as_ref()?, s))).collect();
        shortfalls.sort_by(|a, b| b.1.unserved_mwh.total_cmp(&a.1.unserved_mwh));
        if !shortfalls.is_empty() {
            let mut table = Table::new(&["Period"], &["Length", "Unserved (MWh)", "Peak (MW)"]);
            table.rows.extend(shortfalls.iter().take(MOST_SHORTFALLS).map(
                |(period, shortfall)| {
                    vec![
                        context.period(Some(period)),
                        duration(period.duration_hours),
                        amount(shortfall.unserved_mwh),
                        amount(shortfall.peak_mw),
                    ]
                },
            ));
            report.heading(match shortfalls.len() {
                ..=MOST_SHORTFALLS => "When it falls short".to_owned(),
                count => format!("The {MOST_SHORTFALLS} largest of {count} shortfalls"),
            });
            report.table(table);
            report.paragraph("Firm backup may run ahead of a shortfall to spare the stores, so it can be smaller than the peak.");
        }
        if !evaluation.unserved_is_least {
            report.paragraph("The profile is too long for the full LP, so the stores were run by merit order. Operation with foresight could serve somewhat more.");
        }
        let periods: Vec<_> = shortfalls.iter().map(|shortfall| shortfall.0).collect();
        report.charts(move || {
            dispatch
                .iter()
                .filter_map(|d| timeline::dispatch(context, d, &periods, "Shortfalls"))
                .collect()
        });
        report
    }

    /// `slack` is the request's.
    pub fn ranges(context: Context<'a>, ranges: &v1::RangesResult, slack: f64) -> Self {
        let least = ranges.optimum.as_ref().map_or(0.0, |optimum| optimum.total_lcoe);
        let answer = format!(
            "Within {}% of the least cost, {} per kWh, each capacity can range as follows.",
            setting(100.0 * slack),
            digits(least, 5)
        );
        let mut report = Self::new(context, answer);
        let mut table = Table::new(&["Component", "Unit"], &["Least", "Cheapest system", "Most"]);
        table.rows.extend(ranges.ranges.iter().map(|range| {
            let (unit, most) = (
                words::key_parts(&range.key).2.to_owned(),
                range.most.map_or("no limit".to_owned(), amount),
            );
            vec![words::key(&range.key), unit, amount(range.least), amount(range.optimal), most]
        }));
        report.table(table);
        report.paragraph("Each end of each range is a different system, in which the other capacities make up for it.");
        report
    }

    /// `keys` and `target` are the request's.
    pub fn break_even(
        context: Context<'a>,
        found: &v1::BreakEvenResult,
        keys: &[String],
        target: f64,
    ) -> Self {
        let (what, target) = (words::cost_label(keys), setting(target));
        let total = digits(found.sizing.as_ref().map_or(0.0, |sizing| sizing.total_lcoe), 5);
        let answer = match (found.reach(), found.cost) {
            (_, Some(cost)) => format!(
                "Total LCOE is {target} or less while the {what} is {} or less.",
                digits(cost, 5)
            ),
            (v1::TargetReach::Always, _) => {
                format!("Total LCOE stays under {target} at any {what}: without it, it is {total}.")
            }
            _ => format!(
                "Total LCOE cannot reach {target} through the {what}: even at zero it is {total}."
            ),
        };
        let mut report = Self::new(context, answer);
        found.sizing.iter().for_each(|sizing| report.add_design(sizing));
        report
    }
}
