//! The three views of a bottleneck function (Fig. 1), for any number of curves.

use doldrums_proto::v1::FrontierResult;
use serde_json::{Value, json};

use super::chart::{Chart, axis, line, with};
use super::style::{GREY, line_style};
use crate::words;

pub(crate) struct Curve<'a> {
    pub(crate) name: String,
    pub(crate) frontier: &'a FrontierResult,
    pub(crate) style: Value,
    /// Further keys for its traces.
    pub(crate) extra: Value,
}

/// Functions go on to absurd generation, so charts stop at a few times the least.
pub(crate) fn most_generation<'a>(frontiers: impl IntoIterator<Item = &'a FrontierResult>) -> f64 {
    let firsts = frontiers.into_iter().filter_map(|frontier| frontier.vertices.first());
    firsts.map(|vertex| vertex.generation_ratio).fold(1.0, f64::max) + 2.0
}

fn traces<Points>(curves: &[Curve], points: impl Fn(&FrontierResult) -> Points) -> Vec<Value>
where
    Points: IntoIterator<Item = (f64, f64)>,
{
    let trace = |curve: &Curve| {
        let mode = if curves.len() == 1 && curve.frontier.vertices.len() < 100 {
            "lines+markers"
        } else {
            "lines"
        };
        let trace = line(&curve.name, points(curve.frontier).into_iter(), curve.style.clone());
        with(
            with(
                trace,
                json!({ "mode": mode, "marker": { "size": 5 }, "showlegend": curves.len() > 1 }),
            ),
            curve.extra.clone(),
        )
    };
    curves.iter().map(trace).collect()
}

pub(crate) fn storage(curves: &[Curve]) -> Chart {
    let most = most_generation(curves.iter().map(|curve| curve.frontier));
    let x = with(axis("Generation (× demand)"), json!({ "range": [0.95, most] }));
    let y = with(axis("Storage (days of demand)"), json!({ "rangemode": "tozero" }));
    let points = |frontier: &FrontierResult| {
        let vertices = frontier
            .vertices
            .iter()
            .map(|vertex| (vertex.generation_ratio, 365.0 * vertex.storage_ratio));
        let flat = vertices
            .clone()
            .next_back()
            .filter(|last| last.0 < most)
            .map(|last| (2.0 * most, last.1));
        vertices.chain(flat).collect::<Vec<_>>()
    };
    let chart = Chart::new(
        "The frontier (Fig. 1B).",
        "Every system on or above a line meets demand.",
        x,
        y,
    );
    Chart { traces: traces(curves, points), ..chart }
}

pub(crate) fn hull(curves: &[Curve]) -> Chart {
    let caption =
        "Each corner is a bottleneck period. The nearer the diagonal, the smaller its shortage.";
    let [x, y] = ["G: its generation (years)", "D: its demand (years)"]
        .map(|title| with(axis(title), json!({ "rangemode": "tozero" })));
    let points = |frontier: &FrontierResult| {
        frontier.vertices.iter().map(|v| (v.generation_sum, v.demand_sum)).collect::<Vec<_>>()
    };
    let mut chart = Chart {
        traces: traces(curves, points),
        ..Chart::new("The G-D hull (Fig. 1A).", caption, x, y)
    };
    let longest = curves
        .iter()
        .filter_map(|curve| curve.frontier.vertices.first())
        .map(|v| v.demand_sum)
        .fold(0.0, f64::max);
    let diagonal = line(
        "D = G",
        [(0.0, 0.0), (longest, longest)].into_iter(),
        json!({ "color": GREY, "width": 1, "dash": "dot" }),
    );
    chart.traces.push(with(diagonal, json!({ "showlegend": false, "hoverinfo": "skip" })));
    chart
}

/// `multiples` are further contours of each curve, as multiples of the one computed.
pub(crate) fn contours(title: &str, curves: &[Curve], multiples: &[f64]) -> Chart {
    let lcoe = curves.first().map_or(0.0, |curve| curve.frontier.contour_lcoe);
    let caption = match multiples {
        [] => {
            format!("Costs at which total LCOE is {}. Further out is better.", words::setting(lcoe))
        }
        _ => "Costs at which total LCOE has each value.".to_owned(),
    };
    let x = with(axis("Generation cost (per kWh)"), json!({ "rangemode": "tozero" }));
    let y = with(axis("Storage cost (per kWh-year)"), json!({ "type": "log", "dtick": 1 }));
    let scaled = |times: f64| {
        move |frontier: &FrontierResult| {
            let corners = frontier.contour.iter().filter(|point| point.storage_cost > 0.0);
            let corners: Vec<_> = corners
                .map(|point| (times * point.generation_cost, times * point.storage_cost))
                .collect();
            // A logarithmic axis cannot show free storage, so the line stops a little short of it.
            let ends = frontier.contour.first().zip(corners.first());
            let start = ends.map(|(free, first)| {
                (0.9 * times * free.generation_cost + 0.1 * first.0, 0.1 * first.1)
            });
            bent(&start.into_iter().chain(corners).collect::<Vec<_>>())
        }
    };
    let mut chart = Chart::new(title, caption, x, y);
    if multiples.is_empty() {
        chart.traces = traces(curves, scaled(1.0));
    }
    for (index, &times) in multiples.iter().enumerate() {
        let name = format!("LCOE {}", words::setting(times * lcoe));
        let style =
            json!({ "name": name, "line": line_style(index), "mode": "lines", "showlegend": true });
        chart.traces.extend(
            traces(curves, scaled(times)).into_iter().map(|trace| with(trace, style.clone())),
        );
    }
    chart
}

/// Straight segments are curves on a logarithmic axis, so long ones get points in between.
fn bent(corners: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let between = |pair: &[(f64, f64)]| {
        let ((x0, y0), (x1, y1)) = (pair[0], pair[1]);
        let parts = ((y1 / y0).ln() / 0.25).ceil().clamp(1.0, 40.0);
        (0..parts as u8)
            .map(move |part| y0 * (y1 / y0).powf(f64::from(part) / parts))
            .map(move |y| (if y1 > y0 { x0 + (x1 - x0) * (y - y0) / (y1 - y0) } else { x0 }, y))
    };
    corners.windows(2).flat_map(between).chain(corners.last().copied()).collect()
}
