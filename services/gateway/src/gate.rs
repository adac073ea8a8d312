//! What happens to a call before its request is read: authentication, admission and accounting.
//! A refused call therefore costs no memory, however large its request.

use std::convert::Infallible;
use std::sync::{Arc, LazyLock, OnceLock};
use std::task::{Context, Poll};
use std::time::Duration;

use doldrums_proto::v1::{self, doldrums_service_server::SERVICE_NAME};
use futures_util::future::BoxFuture;
use http::{HeaderMap, Request, Response};
use metrics::{counter, gauge, histogram};
use tokio::sync::OwnedSemaphorePermit;
use tokio::time::Instant;
use tonic::body::Body;
use tonic::server::NamedService;
use tonic::{Code, Status};
use tower::{Service, ServiceExt};

use crate::shared::Shared;

/// The service's methods. Only these become labels, so that a caller cannot invent a metric.
static METHODS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let service = doldrums_proto::descriptor::<v1::Accepted>()
        .and_then(|message| message.parent_pool().get_service_by_name(SERVICE_NAME));
    let methods = service.iter().flat_map(|service| service.methods());
    methods.map(|method| method.name().to_owned()).collect()
});
/// A client that stalls in mid-request does not keep its place for longer than this.
const UPLOAD_TIME: Duration = Duration::from_secs(120);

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
    method: &'static str,
    code: OnceLock<Code>,
    admission: OnceLock<OwnedSemaphorePermit>,
}

impl Ticket {
    fn new(request: &Request<Body>, longest: Duration) -> Self {
        let called = request.uri().path().rsplit('/').next();
        let header = |name: &str| request.headers().get(name)?.to_str().ok();
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        let request_id = header("x-request-id")
            .filter(|id| (1..=64).contains(&id.len()) && id.chars().all(is_plain))
            .map_or_else(|| uuid::Uuid::new_v4().to_string(), str::to_owned);
        let started = Instant::now();
        Self {
            request_id,
            started,
            deadline: started
                + header("grpc-timeout")
                    .and_then(parse_timeout)
                    .map_or(longest, |t| t.min(longest)),
            method: METHODS
                .iter()
                .map(String::as_str)
                .find(|&method| Some(method) == called)
                .unwrap_or("other"),
            code: OnceLock::new(),
            admission: OnceLock::new(),
        }
    }

    /// The first code counts. With none, the client has gone.
    pub(crate) fn conclude(&self, code: Code) {
        _ = self.code.set(code);
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        let (code, seconds) =
            (*self.code.get_or_init(|| Code::Cancelled), self.started.elapsed().as_secs_f64());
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

#[derive(Clone)]
pub(crate) struct Gate<Inner> {
    pub(crate) shared: Arc<Shared>,
    pub(crate) inner: Inner,
}

impl<Inner> Gate<Inner> {
    fn admit(&self, headers: &HeaderMap, ticket: &Ticket) -> Result<(), Status> {
        let shared = &self.shared;
        let authorization = headers.get(http::header::AUTHORIZATION);
        if shared.settings.tokens.as_ref().is_some_and(|tokens| !tokens.admit(authorization)) {
            return Err(Status::unauthenticated(
                "send a valid token as \"authorization: Bearer TOKEN\"",
            ));
        }
        if shared.draining.is_cancelled() {
            return Err(Status::unavailable("this gateway is stopping; call again"));
        }
        let permit = shared.admissions.clone().try_acquire_owned().map_err(|_| {
            let most = shared.settings.max_calls;
            Status::resource_exhausted(format!(
                "this gateway already has {most} open calls; retry later"
            ))
        })?;
        gauge!("doldrums_calls_open").increment(1.0);
        _ = ticket.admission.set(permit);
        Ok(())
    }
}

impl<Inner: NamedService> NamedService for Gate<Inner> {
    const NAME: &'static str = Inner::NAME;
}

impl<Inner> Service<Request<Body>> for Gate<Inner>
where
    Inner: Service<Request<Body>, Response = Response<Body>, Error = Infallible>
        + Clone
        + Send
        + 'static,
    Inner::Future: Send,
{
    type Response = Response<Body>;
    type Error = Infallible;
    type Future = BoxFuture<'static, Result<Response<Body>, Infallible>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, mut request: Request<Body>) -> Self::Future {
        let settings = &self.shared.settings;
        let ticket = Arc::new(Ticket::new(&request, settings.max_call_time));
        let admitted = self.admit(request.headers(), &ticket);
        let (inner, most_bytes) = (self.inner.clone(), settings.limits.max_request_bytes);
        request.extensions_mut().insert(ticket.clone());
        Box::pin(async move {
            let answered = async {
                admitted?;
                let Ok(response) =
                    tokio::time::timeout(UPLOAD_TIME, inner.oneshot(request)).await.map_err(
                        |_| Status::deadline_exceeded("the request took too long to arrive"),
                    )?;
                match Status::from_header_map(response.headers()) {
                    Some(status) if status.code() == Code::OutOfRange => {
                        Err(Status::invalid_argument(format!(
                            "the request is over {most_bytes} bytes; split it, or raise limits.max_request_bytes"
                        )))
                    }
                    Some(status) => Err(status),
                    None => Ok(response),
                }
            };
            Ok(answered.await.unwrap_or_else(|status| {
                ticket.conclude(status.code());
                status.into_http()
            }))
        })
    }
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
