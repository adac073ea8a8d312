//! Charts as plotly.js figures.

pub(crate) mod frontier;
pub(crate) mod sizing;
pub(crate) mod study;
pub(crate) mod timeline;

use serde_json::{Value, json};

/// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
pub(crate) const BLUE: &str = "#0072b2";
pub(crate) const ORANGE: &str = "#e69f00";
pub(crate) const GREEN: &str = "#009e73";
pub(crate) const VERMILION: &str = "#d55e00";
pub(crate) const PURPLE: &str = "#cc79a7";
pub(crate) const SKY: &str = "#56b4e9";
pub(crate) const INK: &str = "#1c2733";
pub(crate) const GREY: &str = "#aab4be";
const PALETTE: [&str; 7] = [BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY, INK];
const DASHES: [&str; 4] = ["solid", "dash", "dot", "dashdot"];
const SYMBOLS: [&str; 5] = ["circle", "square", "diamond", "triangle-up", "cross"];

pub(crate) fn colour(index: usize) -> &'static str {
    PALETTE[index % PALETTE.len()]
}

/// Once the colours run out, the dashes change.
pub(crate) fn line_style(index: usize) -> Value {
    json!({ "color": colour(index), "width": 2, "dash": DASHES[index / PALETTE.len() % DASHES.len()] })
}

pub(crate) fn marker_style(index: usize) -> Value {
    json!({ "color": colour(index), "size": 8, "symbol": SYMBOLS[index % SYMBOLS.len()] })
}

/// plotly.js reads tags and entities in every label, so users' words must pass through here.
pub(crate) fn label(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

pub(crate) fn axis(title: &str) -> Value {
    json!({
        "title": { "text": label(title), "standoff": 8 }, "automargin": true, "gridcolor": "#edf0f3",
        "zerolinecolor": "#c9d1d9", "exponentformat": "none", "separatethousands": true,
    })
}

pub(crate) fn line(name: &str, points: impl Iterator<Item = (f64, f64)>, style: Value) -> Value {
    let (x, y): (Vec<f64>, Vec<f64>) = points.unzip();
    json!({ "type": "scatter", "mode": "lines", "name": label(name), "x": x, "y": y, "line": style })
}

/// Adds keys to a JSON object, or replaces them.
pub(crate) fn with(mut object: Value, more: Value) -> Value {
    if let (Value::Object(object), Value::Object(more)) = (&mut object, more) {
        object.extend(more);
    }
    object
}

pub(crate) struct Chart {
    pub(crate) title: String,
    pub(crate) caption: String,
    pub(crate) is_wide: bool,
    pub(crate) traces: Vec<Value>,
    pub(crate) layout: Value,
    /// Set where traces hold packed series, for the page to draw at the scale in view.
    pub(crate) timeline: Value,
}

impl Chart {
    pub(crate) fn new(
        title: impl Into<String>,
        caption: impl Into<String>,
        x: Value,
        y: Value,
    ) -> Self {
        let layout = json!({
            "height": 380, "margin": { "l": 10, "r": 10, "t": 28, "b": 10 }, "xaxis": x, "yaxis": y,
            "font": { "family": "system-ui, Segoe UI, Helvetica, Arial, sans-serif", "size": 12, "color": INK },
            "legend": { "orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "traceorder": "normal" },
            "hovermode": "closest", "hoverlabel": { "namelength": -1 },
        });
        let (title, caption) = (title.into(), caption.into());
        Self { title, caption, is_wide: false, traces: Vec::new(), layout, timeline: Value::Null }
    }

    pub(crate) fn wide(self, height: usize) -> Self {
        Self { is_wide: true, layout: with(self.layout, json!({ "height": height })), ..self }
    }

    pub(crate) fn into_json(self) -> Value {
        json!({ "data": self.traces, "layout": self.layout, "timeline": self.timeline })
    }
}
