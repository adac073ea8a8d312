//! Why the page gets no answer, in the form in which it shows that.

use axum::response::{IntoResponse, Response};
use doldrums_input::Refusal;
use http::StatusCode;
use serde::Serialize;

/// The field of a fault that is about the files, or how they are read.
pub(super) const FILES: &str = "files";

#[derive(Debug, Default, Serialize)]
pub(super) struct Trouble {
    pub(super) faults: Vec<Fault>,
    /// Those that make a plan infeasible, as in "wind.max_capacity_mw".
    pub(super) limits: Vec<String>,
}

#[derive(Debug, Serialize)]
pub(super) struct Fault {
    /// As in "scenario.storages[0].energy_cost". Empty if it is about no field.
    pub(super) field: String,
    pub(super) message: String,
}

impl Trouble {
    pub(super) fn at(field: impl Into<String>, message: impl ToString) -> Self {
        let fault = Fault { field: field.into(), message: message.to_string() };
        Self { faults: vec![fault], limits: Vec::new() }
    }
}

impl<Cause: Into<anyhow::Error>> From<Cause> for Trouble {
    fn from(cause: Cause) -> Self {
        let cause = cause.into();
        let is_about_files = cause.is::<Refusal>() || cause.is::<doldrums_tables::Error>();
        Self::at(if is_about_files { FILES } else { "" }, format!("{cause:#}"))
    }
}

impl IntoResponse for Trouble {
    fn into_response(self) -> Response {
        let json = serde_json::to_string(&self).unwrap_or_default();
        let media_type = [(http::header::CONTENT_TYPE, "application/json")];
        (StatusCode::UNPROCESSABLE_ENTITY, media_type, json).into_response()
    }
}
