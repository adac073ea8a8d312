//! A call's identity and deadline, and how it is logged and counted.

use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use doldrums_proto::v1;
use http::Request;
use metrics::{counter, gauge, histogram};
use tokio::sync::OwnedSemaphorePermit;
use tokio::time::Instant;
use tonic::Code;
use tonic::body::Body;

use crate::upload::Upload;

/// The label of a method that the service lacks.
pub(crate) const UNKNOWN_METHOD: &str = "other";
/// A client's clock starts before the gateway's, and some round their timeout up by a hundredth. So
/// a client that leaves this close to the deadline, beside that hundredth, has met its own.
const HEAD_START: Duration = Duration::from_millis(200);

/// The services' methods. Only these become labels, so that a caller cannot invent a metric.
static METHODS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let pool = doldrums_proto::descriptor::<v1::Accepted>().map(|any| any.parent_pool().clone());
    let services: Vec<_> = pool.iter().flat_map(|pool| pool.services()).collect();
    let methods = services.iter().flat_map(|service| service.methods());
    methods.map(|method| method.name().to_owned()).collect()
});

/// A counter that starts at zero lets Prometheus see its first rise.
pub(crate) fn register_metrics() {
    use Code::*;
    for method in METHODS.iter() {
        for code in [Ok, Internal, Unavailable, ResourceExhausted, DeadlineExceeded] {
            count_call(method, code, 0);
        }
    }
    gauge!("doldrums_calls_open").set(0.0);
    counter!("doldrums_jobs_resent_total").increment(0);
    counter!("doldrums_jobs_set_aside_total").increment(0);
}

fn count_call(method: &'static str, code: Code, calls: u64) {
    counter!("doldrums_calls_total", "method" => method, "code" => format!("{code:?}"))
        .increment(calls);
}

/// A call's identity and its place among the open calls. It is logged and counted when dropped.
pub(crate) struct Ticket {
    pub(crate) request_id: String,
    pub(crate) started: Instant,
    pub(crate) deadline: Instant,
    pub(crate) method: &'static str,
    code: OnceLock<Code>,
    admission: OnceLock<OwnedSemaphorePermit>,
    /// On its way from the gate to the service.
    upload: Mutex<Option<Upload>>,
}

impl Ticket {
    pub(crate) fn new(request: &Request<Body>, longest: Duration) -> Self {
        let called = request.uri().path().rsplit('/').next();
        let header = |name: &str| request.headers().get(name)?.to_str().ok();
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        let request_id = header("x-request-id")
            .filter(|id| (1..=64).contains(&id.len()) && id.chars().all(is_plain))
            .map_or_else(|| uuid::Uuid::new_v4().to_string(), str::to_owned);
        let timeout = header("grpc-timeout").and_then(parse_timeout).unwrap_or(longest);
        let method = METHODS.iter().map(String::as_str).find(|&method| Some(method) == called);
        let started = Instant::now();
        Self {
            request_id,
            started,
            deadline: started + timeout.min(longest),
            method: method.unwrap_or(UNKNOWN_METHOD),
            code: OnceLock::new(),
            admission: OnceLock::new(),
            upload: Mutex::default(),
        }
    }

    pub(crate) fn time_left(&self) -> Duration {
        self.deadline.saturating_duration_since(Instant::now())
    }

    pub(crate) fn admit(&self, permit: OwnedSemaphorePermit) {
        gauge!("doldrums_calls_open").increment(1.0);
        _ = self.admission.set(permit);
    }

    pub(crate) fn hold(&self, upload: Upload) {
        *self.upload.lock().unwrap_or_else(PoisonError::into_inner) = Some(upload);
    }

    pub(crate) fn take_upload(&self) -> Option<Upload> {
        self.upload.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    /// The first code counts. With none, the client has gone.
    pub(crate) fn conclude(&self, code: Code) {
        let margin = HEAD_START + (self.deadline - self.started) / 100;
        let has_expired = code == Code::Cancelled && Instant::now() + margin >= self.deadline;
        _ = self.code.set(if has_expired { Code::DeadlineExceeded } else { code });
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        self.conclude(Code::Cancelled);
        let code = self.code.get().copied().unwrap_or(Code::Cancelled);
        let seconds = self.started.elapsed().as_secs_f64();
        count_call(self.method, code, 1);
        histogram!("doldrums_call_seconds", "method" => self.method).record(seconds);
        gauge!("doldrums_calls_open").decrement(f64::from(self.admission.get().is_some()));
        tracing::info!(
            request_id = self.request_id,
            method = self.method,
            ?code,
            seconds,
            "call ended"
        );
    }
}

/// tonic applies `grpc-timeout` only until a stream starts, and keeps its parser private.
fn parse_timeout(text: &str) -> Option<Duration> {
    let (digits, unit) = text.split_at_checked(text.len().checked_sub(1)?)?;
    let unit = match unit {
        "H" => Duration::from_secs(3600),
        "M" => Duration::from_secs(60),
        "S" => Duration::from_secs(1),
        "m" => Duration::from_millis(1),
        "u" => Duration::from_micros(1),
        "n" => Duration::from_nanos(1),
        _ => return None,
    };
    unit.checked_mul(digits.parse().ok()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn timeouts_are_read_in_every_unit() {
        let read = ["2H", "3M", "4S", "5m", "6u", "7n"]
            .map(|text| parse_timeout(text).unwrap().as_nanos());
        assert_eq!(read, [7_200_000_000_000, 180_000_000_000, 4_000_000_000, 5_000_000, 6000, 7]);
        assert_eq!(["", "S", "-1S", "1s", "1é"].map(parse_timeout), [None; 5]);
    }
}
