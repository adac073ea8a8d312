//! What every RPC does: validate its request, and start a call.

use std::sync::Arc;

use doldrums_api::{self as api, Fault};
use doldrums_queue::State;
use futures_util::StreamExt;
use futures_util::stream::BoxStream;
use tonic::{Code, Request, Response, Status};
use tonic_types::{ErrorDetails, FieldViolation, StatusExt};

use crate::budget::Budget;
use crate::call::{self, Admitted};
use crate::job::bytes_of_a_job;
use crate::outlet::Event;
use crate::shared::Shared;
use crate::ticket::Ticket;
use crate::upload::Upload;

/// A status travels in headers, of which stock clients take 8 KiB. The faults stand twice in it,
/// once in base64.
const FAULT_BYTES: usize = 1800;
/// What tonic and HTTP/2 buffer for a client that does not read, and a reply that is being decoded.
const STREAM_BYTES: usize = 3 << 20;

pub(crate) type Responses<R> = BoxStream<'static, Result<R, Status>>;

/// The RPCs of a gateway. They are reached only through its gate.
#[derive(Clone)]
pub(crate) struct Service(pub(crate) Arc<Shared>);

impl Service {
    pub(crate) async fn stream<Asked, Sent: 'static>(
        &self,
        request: Request<Asked>,
        wrap: fn(Asked) -> api::Request,
        to_response: fn(Event) -> Result<Sent, Status>,
    ) -> Result<Response<Responses<Sent>>, Status> {
        let (ticket, shared) = (ticket(&request)?, self.0.clone());
        let budget = shared.budget.clone();
        let (request, limits) = (wrap(request.into_inner()), shared.settings.limits.clone());
        let upload = ticket.take_upload().ok_or_else(bypassed)?;
        // Validation goes on if the client leaves, so it keeps the call's place until it ends.
        let admitting = move || (admit(request, upload, &budget, &limits), ticket);
        let admitted = tokio::task::spawn_blocking(admitting).await;
        let (admitted, ticket) = admitted.map_err(|_| Status::internal("validation crashed"))?;
        let admitted = admitted?;
        let state = *shared.state.borrow();
        match state {
            State::Connected(_) => {}
            State::Blocked => return Err(call::broker_blocked()),
            _ => {
                return Err(Status::unavailable(
                    "the gateway has no connection to the broker; call again",
                ));
            }
        }
        let events = call::start(shared, ticket, admitted);
        Ok(Response::new(events.map(move |event| event.and_then(to_response)).boxed()))
    }
}

pub(crate) fn ticket<Asked>(request: &Request<Asked>) -> Result<Arc<Ticket>, Status> {
    request.extensions().get().cloned().ok_or_else(bypassed)
}

fn bypassed() -> Status {
    Status::internal("a call bypassed the gate")
}

/// Validates a request, and reserves what it needs to go on one job at a time.
fn admit(
    request: api::Request,
    upload: Upload,
    budget: &Budget,
    limits: &api::Limits,
) -> Result<Admitted, Status> {
    let (footprint, is_study) = (request.footprint(), matches!(request, api::Request::Study(_)));
    let plan = api::plan(request, limits).map_err(invalid)?;
    let Upload { mut decoded, scratch: mut held } = upload;
    // A single task becomes its job at once, and is one of that job's copies until then.
    let kept = if is_study { decoded.bytes() } else { 0 };
    let needed = bytes_of_a_job(footprint).saturating_add(STREAM_BYTES);
    budget.check_fits(needed.saturating_add(kept))?;
    decoded.shrink_to(kept);
    held.admit(needed)?;
    let stream = held.split_off(STREAM_BYTES);
    Ok(Admitted { plan, footprint, request: decoded, first_job: held, stream })
}

pub(crate) fn invalid(error: api::Error) -> Status {
    let api::Error::Invalid(faults) = error else { return Status::internal(error.to_string()) };
    let (mut shown, mut room) = (Vec::new(), FAULT_BYTES);
    for Fault { path, message } in &faults {
        let clip = |text: &str, most: usize| text[..text.floor_char_boundary(most)].to_owned();
        let fault = Fault { path: clip(path, 200), message: clip(message, 1000) };
        let Some(left) = room.checked_sub(fault.path.len() + fault.message.len() + 8) else {
            break;
        };
        room = left;
        shown.push(fault);
    }
    if shown.len() < faults.len() {
        shown.push(Fault {
            path: String::new(),
            message: format!("and at least {} more", faults.len() - shown.len()),
        });
    }
    let violations: Vec<_> =
        shown.iter().map(|fault| FieldViolation::new(&fault.path, &fault.message)).collect();
    let summary = api::Error::Invalid(shown).to_string();
    let summary = &summary[..summary.floor_char_boundary(1000)];
    Status::with_error_details(
        Code::InvalidArgument,
        summary,
        ErrorDetails::with_bad_request(violations),
    )
}
