//! Keeps other sites and other users of the machine from the page.

use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use http::StatusCode;
use http::header::{self, HeaderValue};
use subtle::ConstantTimeEq;

/// Even a flaw in the escaping could not run a script, or send anything elsewhere.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; \
    img-src data: blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'";

#[derive(Clone)]
pub(super) struct Guard {
    pub(super) port: u16,
    /// The first part of every path.
    pub(super) secret: String,
}

impl Guard {
    pub(super) fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.secret)
    }

    fn admits(&self, request: &Request) -> bool {
        let header = |name| request.headers().get(name).map(HeaderValue::as_bytes);
        // A site can point a name of its own at 127.0.0.1, but the browser then sends that name.
        let hosts = ["127.0.0.1", "localhost"].map(|name| match self.port {
            80 => name.to_owned(),
            port => format!("{name}:{port}"),
        });
        let Some(host) = hosts.iter().find(|host| header(header::HOST) == Some(host.as_bytes()))
        else {
            return false;
        };
        let is_own_origin = header(header::ORIGIN)
            .is_none_or(|origin| origin == format!("http://{host}").as_bytes());
        let offered = request.uri().path().split('/').nth(1).unwrap_or_default();
        is_own_origin && offered.as_bytes().ct_eq(self.secret.as_bytes()).into()
    }
}

pub(super) async fn check(State(guard): State<Guard>, request: Request, next: Next) -> Response {
    let mut response = if guard.admits(&request) {
        next.run(request).await
    } else {
        (StatusCode::FORBIDDEN, "Open the whole address that `doldrums ui` printed.\n")
            .into_response()
    };
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::REFERRER_POLICY, "no-referrer"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
