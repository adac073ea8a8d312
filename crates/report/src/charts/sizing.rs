//! The cost split of a sized system.

use doldrums_proto::v1;
use serde_json::json;

use super::chart::{Chart, axis, label, with};
use super::style::BLUE;
use crate::labels::Labels;
use crate::words;

pub(crate) fn cost_split(sizing: &v1::SizingResult) -> Chart {
    let labels = Labels::new(sizing.scenario.as_ref());
    let lines: Vec<_> = sizing.costs.iter().filter(|line| line.lcoe != 0.0).collect();
    let gross: f64 = lines.iter().map(|line| line.lcoe.max(0.0)).sum();
    let x = axis(&format!("Part of total LCOE ({})", labels.money_per("kWh")));
    let y =
        with(axis(""), json!({ "autorange": "reversed", "type": "category", "ticksuffix": "  " }));
    let mut chart = Chart::new("Cost split.", "", x, y).wide(90 + 30 * lines.len());
    chart.traces.push(json!({
        "type": "bar", "orientation": "h", "marker": { "color": BLUE }, "hoverinfo": "x+y",
        "x": lines.iter().map(|line| line.lcoe).collect::<Vec<_>>(),
        "y": lines.iter().map(|line| label(&labels.name(&line.key))).collect::<Vec<_>>(),
        "text": lines.iter().map(|line| words::percent(line.lcoe / gross.max(f64::MIN_POSITIVE))).collect::<Vec<_>>(),
    }));
    chart
}
