//! One bottleneck function, and why mixing helps.

use doldrums_proto::v1::{self, FrontierResult};
use serde_json::json;

use super::frontier_cases::{complements, frontiers, segment_at, sole_source};
use crate::charts::bottlenecks;
use crate::charts::frontier::{self, Curve};
use crate::charts::style::line_style;
use crate::context::Context;
use crate::report::{Block, Report, Table};
use crate::units::{energy, power};
use crate::words::{self, amount, duration, percent, setting, storage_time};

const ROUND_RATIOS: [f64; 9] = [1.1, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0, 5.0, 10.0];

impl<'a> Report<'a> {
    /// `mix` is the request's.
    pub fn frontier(context: Context<'a>, found: &'a FrontierResult, mix: &'a v1::Mix) -> Self {
        let least = found.vertices.first().map_or(1.0, |vertex| vertex.generation_ratio);
        let storage = |generation| {
            storage_time(segment_at(found, generation).map_or(0.0, |(_, storage)| storage))
        };
        let more = (2.0 * least).round();
        let answer = format!(
            "With {}, generating {}% of demand takes storage for {} of mean demand; generating {more}00% takes {}.",
            words::mix(mix),
            setting(100.0 * least),
            storage(least),
            storage(more),
        );
        let mut report = Self::new(context, answer);

        let table = |ratios: &mut dyn Iterator<Item = f64>| {
            let mut table = Table::new(
                &["Bottleneck"],
                &["Length", "Generation (× demand)", "Mean output", "Storage"],
            );
            for (generation, (vertex, years)) in
                ratios.filter_map(|x| Some((x, segment_at(found, x)?)))
            {
                let length = vertex
                    .bottleneck
                    .as_ref()
                    .map(|period| duration(period.duration_hours))
                    .unwrap_or_default();
                let mw = power(generation * found.mean_demand_mw);
                let mwh = energy(8760.0 * years * found.mean_demand_mw);
                table.rows.push(vec![
                    context.period(vertex.bottleneck.as_ref()),
                    length,
                    amount(generation),
                    mw,
                    mwh,
                ]);
            }
            table
        };
        report.heading("Storage against generation");
        report.table(table(
            &mut std::iter::once(least).chain(ROUND_RATIOS.into_iter().filter(|&x| x > least)),
        ));
        let all = table(&mut found.vertices.iter().map(|vertex| vertex.generation_ratio));
        report.blocks.push(Block::Details(format!("All {} vertices", found.vertices.len()), all));
        report.charts(move || {
            let curves = [Curve {
                name: words::mix(mix),
                frontier: found,
                style: line_style(0),
                extra: json!({}),
            }];
            let contours =
                frontier::contours("Cost contours (Fig. 1C).", &curves, &[0.5, 1.0, 1.5, 2.0]);
            vec![frontier::storage(&curves), frontier::hull(&curves), contours]
        });
        let periods = move |profile| bottlenecks::timeline(context, profile, found, mix);
        report.timelines(move || context.profiles.iter().map(periods).collect());
        report.paragraph(format!(
            "The function has {} vertices. Solved in {} s.",
            found.vertices.len(),
            words::digits(found.solve_seconds, 2)
        ));
        report
    }

    /// What each source generates in the bottlenecks of the others, from frontiers of one each.
    pub fn mixing(context: Context<'a>, cases: &'a [v1::CaseResult]) -> Self {
        let alone: Vec<_> = frontiers(cases)
            .into_iter()
            .filter_map(|pair| Some((sole_source(pair.0)?, pair)))
            .collect();
        let names: Vec<&str> = alone.iter().map(|(name, _)| *name).collect();
        let mut table = Table::new(
            &["Alone", "Bottleneck"],
            &[&["Generation (× demand)"], &names[..]].concat(),
        );
        let (mut helped, mut periods) = (0, 0);
        for &(name, (_, found)) in &alone {
            for generation in [1.25, 1.5, 2.0, 3.0] {
                let Some((vertex, _)) = segment_at(found, generation) else { continue };
                let Some(period) = &vertex.bottleneck else { continue };
                let output = |name: &str| {
                    vertex
                        .source_sums
                        .get(name)
                        .map_or(0.0, |sum| sum * 8760.0 / period.duration_hours)
                };
                let start = [name.to_owned(), context.period(Some(period)), setting(generation)];
                table.rows.push(
                    start
                        .into_iter()
                        .chain(names.iter().map(|name| percent(output(name))))
                        .collect(),
                );
                helped += usize::from(names.iter().any(|other| output(other) > output(name)));
                periods += 1;
            }
        }
        let answer = format!(
            "In {helped} of these {periods} bottlenecks another source does better than the one that causes it, so mixing it in cuts the storage."
        );
        let mut report = Self::new(context, answer);
        report.heading("Output in each bottleneck, as a part of the source's own mean");
        report.table(table);
        report.charts(move || complements(cases));
        report
    }
}
