//! Charts over the steps of a profile.

use base64::Engine;
use doldrums_proto::v1;
use jiff::Timestamp;
use jiff::tz::Offset;
use serde_json::{Value, json};

use super::chart::{Chart, axis, label, with};
use super::frontier::most_generation;
use super::style::{BLUE, GREEN, GREY, INK, ORANGE, PURPLE, SKY, SLATE, VERMILION, colour};
use crate::context::Context;
use crate::words;

const STORE_COLOURS: [&str; 4] = [BLUE, GREEN, SKY, PURPLE];
const MOST_SHADED: usize = 200;

/// A profile's steps along an x axis.
struct Timeline<'a> {
    profile: &'a v1::Profile,
    /// The local clock at the start, in seconds, as if it were UTC.
    start: Option<i64>,
}

impl<'a> Timeline<'a> {
    fn new(context: Context, profile: &'a v1::Profile) -> Self {
        let start = profile.start_time.and_then(|start| Timestamp::from_second(start.seconds).ok());
        Self {
            profile,
            start: start.map(|start| {
                start.as_second() + i64::from(context.zone.to_offset(start).seconds())
            }),
        }
    }

    fn x(&self, step: usize) -> Value {
        let hours = self.profile.hours_before(step);
        let time = self
            .start
            .and_then(|start| Timestamp::from_second(start + (hours * 3600.0).round() as i64).ok());
        time.map_or(json!(hours), |time| json!(Offset::UTC.to_datetime(time).to_string()))
    }

    /// The one or two stretches of the axis that a period covers.
    fn spans(&self, period: &v1::Period) -> Vec<[Value; 2]> {
        let (first, steps) = (period.first_step as usize, self.profile.demand_mw.len());
        let end = first + period.step_count as usize;
        let spans = [(first, end.min(steps)), (0, end.saturating_sub(steps))];
        spans
            .into_iter()
            .filter(|(from, to)| from < to)
            .map(|(from, to)| [self.x(from), self.x(to)])
            .collect()
    }

    fn chart(&self, title: String, caption: &str, y: Value, height: usize) -> Chart {
        let x = with(
            axis("Time"),
            json!({ "type": if self.start.is_some() { "date" } else { "linear" } }),
        );
        let gaps: Vec<Value> = (self.profile.calendar_gaps.iter())
            .map(|gap| json!({ "nextStep": gap.next_step, "ms": gap.duration_hours * 3.6e6 }))
            .collect();
        let timeline = json!({
            "dated": self.start.is_some(), "startMs": self.start.unwrap_or(0) * 1000, "stepMs": self.profile.step_hours * 3.6e6,
            "gaps": gaps,
        });
        Chart { timeline, ..Chart::new(title, caption, x, y).wide(height) }
    }
}

/// A series as little-endian 32-bit floats: a fifth of the size of JSON, and precise enough to draw.
fn series(name: &str, values: impl Iterator<Item = f64>, colour: &str, more: Value) -> Value {
    let bytes: Vec<u8> = values.flat_map(|value| (value as f32).to_le_bytes()).collect();
    let trace = json!({
        "type": "scatter", "mode": "lines", "name": label(name), "yhoverformat": ",.4~r",
        "line": { "color": colour, "width": 1.3, "shape": "hv" },
        "packed": base64::engine::general_purpose::STANDARD.encode(bytes),
    });
    with(trace, more)
}

fn area(name: &str, values: &[f64], sign: f64, colour: &str) -> Option<Value> {
    let is_use = sign < 0.0;
    let style = json!({
        "stackgroup": if is_use { "use" } else { "supply" }, "line": { "width": 0, "shape": "hv", "color": colour },
        "fillcolor": format!("{colour}{}", if is_use { "80" } else { "e6" }),
    });
    values
        .iter()
        .any(|&value| value > 0.0)
        .then(|| series(name, values.iter().map(|value| sign * value), colour, style))
}

/// Supply, store levels and prices, one above the other, with `marked` periods shaded.
pub(crate) fn dispatch(
    context: Context,
    dispatch: &v1::Dispatch,
    marked: &[&v1::Period],
    meaning: &str,
) -> Option<Chart> {
    let v1::Dispatch {
        profile_index,
        first_step: _,
        generation_mw: _,
        direct_mw,
        curtailed_mw,
        unserved_mw,
        storages,
        backups,
        prices,
        sources: _,
        import_mw,
        export_mw,
        flexible_demands,
    } = dispatch;
    let profile = context.profiles.get(*profile_index as usize)?;
    let timeline = Timeline::new(context, profile);
    let stores: Vec<_> = (storages.iter().zip(STORE_COLOURS.into_iter().cycle()))
        .filter(|(store, _)| {
            store.level_mwh.iter().chain(&store.discharge_mw).any(|&value| value > 0.0)
        })
        .collect();
    let mut panels: Vec<(String, &[f64], &str)> = stores
        .iter()
        .map(|(store, colour)| (format!("{}\n(MWh)", store.name), &store.level_mwh[..], *colour))
        .collect();
    panels.extend((!prices.is_empty()).then(|| ("Price\n(per kWh)".to_owned(), &prices[..], INK)));

    let title = if context.profiles.len() > 1 {
        format!("Operation in {}.", profile.name)
    } else {
        "Operation.".to_owned()
    };
    let caption = format!(
        "Supply is above zero; charging, exports and curtailment are below. {meaning} are shaded."
    );
    let row = 1.0 / (panels.len() as f64 + 2.6);
    let top = with(
        axis("Power (MW)"),
        json!({ "domain": [panels.len() as f64 * row, 1.0], "fixedrange": true }),
    );
    let mut chart = timeline.chart(title, &caption, top, 420 + 125 * panels.len());

    let traces = &mut chart.traces;
    traces.extend(area("Direct supply", direct_mw, 1.0, ORANGE));
    let mut charging = Vec::new();
    for (
        v1::StorageDispatch { name, charge_mw, discharge_mw, level_mwh: _, spill_mw: _ },
        colour,
    ) in stores
    {
        traces.extend(area(&format!("{name} discharging"), discharge_mw, 1.0, colour));
        charging.extend(area(&format!("{name} charging"), charge_mw, -1.0, colour));
    }
    for v1::BackupDispatch { name, output_mw } in backups {
        traces.extend(area(name, output_mw, 1.0, PURPLE));
    }
    traces.extend(area("Imports", import_mw, 1.0, SLATE));
    traces.extend(area("Unserved", unserved_mw, 1.0, VERMILION));
    traces.extend(charging);
    traces.extend(area("Exports", export_mw, -1.0, SLATE));
    traces.extend(area("Curtailed", curtailed_mw, -1.0, GREY));
    traces.push(series("Demand", profile.demand_mw.iter().copied(), INK, json!({})));
    if !flexible_demands.is_empty() {
        let dotted = json!({ "line": { "color": INK, "width": 1, "shape": "hv", "dash": "dot" } });
        traces.push(series(
            "Demand after waiting",
            served(profile, flexible_demands).into_iter(),
            INK,
            dotted,
        ));
    }
    for (index, (name, values, colour)) in panels.iter().enumerate() {
        let bottom = (panels.len() - 1 - index) as f64 * row;
        let style = json!({ "yaxis": format!("y{}", index + 2), "showlegend": false, "fill": "tozeroy", "fillcolor": format!("{colour}26") });
        traces.push(series(&name.replace('\n', " "), values.iter().copied(), colour, style));
        let title = json!({ "text": label(name).replace('\n', "<br>"), "standoff": 8 });
        chart.layout[format!("yaxis{}", index + 2)] = with(
            axis(""),
            json!({ "title": title, "domain": [bottom, bottom + 0.85 * row], "fixedrange": true }),
        );
    }
    chart.layout["xaxis"]["anchor"] =
        json!(if panels.is_empty() { "y".to_owned() } else { format!("y{}", panels.len() + 1) });
    chart.layout["hovermode"] = json!("x unified");

    let own: Vec<&v1::Period> = marked
        .iter()
        .copied()
        .filter(|period| period.profile_index == *profile_index && !period.whole_profile)
        .collect();
    chart.layout["shapes"] = (own.iter().take(MOST_SHADED).flat_map(|period| timeline.spans(period)))
        .map(|[x0, x1]| json!({
            "type": "rect", "xref": "x", "yref": "paper", "x0": x0, "x1": x1, "y0": 0, "y1": 1, "layer": "below",
            "fillcolor": format!("{VERMILION}1a"), "line": { "width": 0.5, "color": format!("{VERMILION}80") },
        }))
        .collect();
    chart.layout["updatemenus"] = zoom_buttons(&timeline, &own);
    chart.layout["margin"]["t"] = json!(70);
    Some(chart)
}

/// Demand, less what is added to the energy that waits.
fn served(profile: &v1::Profile, flexible_demands: &[v1::FlexibleDispatch]) -> Vec<f64> {
    let mut served = profile.demand_mw.clone();
    for v1::FlexibleDispatch { waiting_mwh, .. } in flexible_demands {
        let before = waiting_mwh.last().into_iter().chain(waiting_mwh);
        for ((mw, before), after) in served.iter_mut().zip(before).zip(waiting_mwh) {
            *mw -= (after - before) / profile.step_hours;
        }
    }
    served
}

fn zoom_buttons(timeline: &Timeline, periods: &[&v1::Period]) -> Value {
    let button = |name: String, change: Value| json!({ "label": name, "method": "relayout", "args": [change] });
    let zooms = periods.iter().take(5).map(|period| {
        let (first, count) = (period.first_step as usize, period.step_count as usize);
        let margin = (count / 5).max((24.0 / timeline.profile.step_hours) as usize);
        let range = [
            first.saturating_sub(margin),
            (first + count + margin).min(timeline.profile.demand_mw.len()),
        ];
        let day = timeline
            .x(first)
            .as_str()
            .map(|time| format!(" from {}", &time[..10]))
            .unwrap_or_default();
        button(
            format!("{}{day}", words::duration(period.duration_hours)),
            json!({ "xaxis.range": range.map(|step| timeline.x(step)) }),
        )
    });
    let buttons: Vec<Value> =
        std::iter::once(button("All".to_owned(), json!({ "xaxis.autorange": true })))
            .chain(zooms)
            .collect();
    json!([{ "type": "buttons", "direction": "right", "x": 0, "xanchor": "left", "y": 1.07, "yanchor": "bottom", "buttons": buttons, "font": { "size": 11 } }])
}

/// Fig. S2: where in the profile the bottleneck lies, as generation grows.
pub(crate) fn bottlenecks(
    context: Context,
    profile: &v1::Profile,
    frontier: &v1::FrontierResult,
    mix: &v1::Mix,
) -> Chart {
    let timeline = Timeline::new(context, profile);
    let most = most_generation([frontier]);
    let least = frontier.vertices.first().map_or(1.0, |vertex| vertex.generation_ratio);
    let y = with(
        axis("Generation (× demand)"),
        json!({ "domain": [0.4, 1.0], "range": [least, most], "fixedrange": true }),
    );
    let caption = format!(
        "With {}, each band is the period that sets the storage at that level of generation.",
        words::mix(mix)
    );
    let mut chart = timeline.chart(
        "Bottleneck period against generation (Fig. S2).".to_owned(),
        &caption,
        y,
        520,
    );
    chart.layout["yaxis2"] = with(
        axis("× own mean"),
        json!({ "domain": [0.0, 0.34], "fixedrange": true, "rangemode": "tozero" }),
    );
    chart.layout["xaxis"]["anchor"] = json!("y2");

    let (mut x, mut y) = (Vec::new(), Vec::new());
    let segments: Vec<_> =
        frontier.vertices.iter().filter(|vertex| vertex.generation_ratio < most).collect();
    let bands: Vec<_> =
        segments.chunk_by(|a, b| a.bottleneck == b.bottleneck).map(|same| same[0]).collect();
    for (index, vertex) in bands.iter().enumerate() {
        let (low, high) = (
            vertex.generation_ratio,
            bands.get(index + 1).map_or(most, |next| next.generation_ratio),
        );
        for [from, to] in vertex.bottleneck.iter().flat_map(|period| timeline.spans(period)) {
            x.extend([from.clone(), to.clone(), to, from.clone(), from, Value::Null]);
            y.extend([json!(low), json!(low), json!(high), json!(high), json!(low), Value::Null]);
        }
    }
    chart.traces.push(json!({
        "type": "scatter", "mode": "lines", "name": "Bottleneck", "x": x, "y": y, "fill": "toself",
        "fillcolor": format!("{VERMILION}59"), "line": { "color": VERMILION, "width": 1 }, "hoveron": "points",
    }));
    let sources = profile
        .sources
        .iter()
        .filter(|series| mix.shares.get(&series.name).is_some_and(|&share| share > 0.0));
    let sources = sources
        .enumerate()
        .map(|(index, source)| (source.name.as_str(), &source.values, colour(index + 1)));
    for (name, values, colour) in sources.chain([("Demand", &profile.demand_mw, INK)]) {
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        chart.traces.push(series(
            name,
            values.iter().map(|value| value / mean),
            colour,
            json!({ "yaxis": "y2" }),
        ));
    }
    chart
}
