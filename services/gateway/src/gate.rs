//! What happens to a call before its request is decoded: authentication and admission. A refused
//! call therefore costs no memory, however large its request.

use std::convert::Infallible;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::Duration;

use futures_util::future::BoxFuture;
use http::{HeaderMap, HeaderValue, Request, Response};
use tonic::Status;
use tonic::body::Body;
use tonic::server::NamedService;
use tower::{Service, ServiceExt};

use crate::shared::Shared;
use crate::ticket::{Ticket, UNKNOWN_METHOD};
use crate::upload;

/// A client that stalls in mid-request does not keep its place for longer than this.
const UPLOAD_TIME: Duration = Duration::from_secs(120);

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
        ticket.admit(permit);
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
        let (shared, inner) = (self.shared.clone(), self.inner.clone());
        let ticket = Arc::new(Ticket::new(&request, shared.settings.max_call_time));
        let admitted = self.admit(request.headers(), &ticket);
        request.extensions_mut().insert(ticket.clone());
        Box::pin(async move {
            let answered = async {
                admitted?;
                if ticket.method != UNKNOWN_METHOD {
                    let limit = shared.settings.limits.max_request_bytes;
                    let upload =
                        upload::receive(&mut request, ticket.method, &shared.budget, limit);
                    let late = |_| Status::deadline_exceeded("the request took too long to arrive");
                    ticket.hold(tokio::time::timeout(UPLOAD_TIME, upload).await.map_err(late)??);
                }
                let Ok(response) = inner.oneshot(request).await;
                // A status in the headers is a refusal: the call ended before any response.
                Status::from_header_map(response.headers()).map_or(Ok(response), Err)
            };
            let mut response = answered.await.unwrap_or_else(|status| {
                ticket.conclude(status.code());
                status.into_http()
            });
            response
                .headers_mut()
                .insert("grpc-accept-encoding", HeaderValue::from_static("gzip,identity"));
            Ok(response)
        })
    }
}
