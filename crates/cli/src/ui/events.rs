//! An answer that comes bit by bit, as lines of JSON.

use std::convert::Infallible;

use axum::body::Body;
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, stream};
use serde_json::{Value, json};
use tokio::sync::watch;

use super::trouble::Trouble;

/// Each event replaces the one before, so a page that lags is spared the stale ones.
pub(super) struct Events(watch::Sender<String>);

impl Events {
    pub(super) fn send(&self, event: &Value) {
        self.0.send_replace(format!("{event}\n"));
    }
}

/// Runs `work`, whose result is the last event. It is dropped, and its call with it, as soon as the
/// page stops listening.
pub(super) fn respond<Work>(work: impl FnOnce(Events) -> Work) -> Response
where
    Work: Future<Output = Result<Value, Trouble>> + Send + 'static,
{
    let (sender, receiver) = watch::channel(String::new());
    let (work, events) = (work(Events(sender.clone())), Events(sender));
    tokio::spawn(async move {
        tokio::select! {
            ended = work => events.send(&ended.unwrap_or_else(|trouble| json!({ "trouble": trouble }))),
            () = events.0.closed() => {}
        }
    });
    let lines = stream::unfold(receiver, |mut receiver| async move {
        receiver.changed().await.ok()?;
        let line = receiver.borrow_and_update().clone();
        Some((line, receiver))
    });
    let body = Body::from_stream(lines.map(Ok::<_, Infallible>));
    ([(http::header::CONTENT_TYPE, "application/x-ndjson")], body).into_response()
}
