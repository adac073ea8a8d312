//! A figure, and the parts that all figures are made of.

use serde_json::{Value, json};

use super::style::INK;

pub(crate) struct Chart {
    pub(crate) title: String,
    pub(crate) caption: String,
    pub(crate) is_wide: bool,
    pub(crate) traces: Vec<Value>,
    pub(crate) layout: Value,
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
            // The top margin is the toolbar's.
            "legend": { "orientation": "h", "x": 0, "yref": "container", "y": 0, "yanchor": "bottom", "traceorder": "normal" },
            "hovermode": "closest", "hoverlabel": { "namelength": -1 },
        });
        let (title, caption) = (title.into(), caption.into());
        Self { title, caption, is_wide: false, traces: Vec::new(), layout }
    }

    pub(crate) fn wide(self, height: usize) -> Self {
        Self { is_wide: true, layout: with(self.layout, json!({ "height": height })), ..self }
    }

    pub(crate) fn to_json(&self) -> Value {
        json!({ "data": self.traces, "layout": self.layout })
    }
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
