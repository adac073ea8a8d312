//! A call's events on their way to the client.

use std::future::poll_fn;
use std::sync::{Arc, Mutex, PoisonError};
use std::task::Poll;
use std::time::Duration;

use doldrums_proto::jobs::answer::Kind;
use doldrums_proto::v1;
use futures_util::{Stream, stream};
use tokio::sync::mpsc;
use tokio::task::JoinHandle;
use tokio::time::{Instant, sleep_until};
use tokio_util::sync::{CancellationToken, DropGuard};
use tokio_util::task::task_tracker::TaskTrackerToken;
use tonic::Status;

use crate::budget::Reservation;

/// Events that wait for a slow client. Beyond them the call stops feeding jobs.
pub(crate) const BUFFERED_EVENTS: usize = 8;
/// A client that has not read its events this long after the deadline never will.
const LAST_CHANCE: Duration = Duration::from_secs(5);

pub(crate) enum Event {
    Accepted(v1::Accepted),
    Progress(v1::Progress),
    Answer(Box<Kind>),
    Summary(v1::Summary),
}

/// An event, with the memory of the reply that it is from.
pub(crate) type Unsent = (Event, Option<Arc<Reservation>>);

/// What is held until the client has read to the end, which may be long after the call's task.
pub(crate) struct Outlet {
    pub(crate) events: mpsc::Receiver<Unsent>,
    pub(crate) _buffers: Reservation,
    /// A gateway that is stopping waits for it.
    pub(crate) _unread: TaskTrackerToken,
}

impl Outlet {
    /// The events, and then the task's status, which could not come through a full channel.
    pub(crate) fn into_stream(
        self,
        task: JoinHandle<Result<(), Status>>,
        deadline: Instant,
    ) -> impl Stream<Item = Result<Event, Status>> {
        let outlet = Arc::new(Mutex::new(Some(self)));
        let guard = empty_after(deadline + LAST_CHANCE, &outlet);
        stream::unfold(Some((outlet, task, guard)), async |open| {
            let (outlet, task, guard) = open?;
            let ended = match next_event(&outlet).await {
                Ok(Some((event, _))) => return Some((Ok(event), Some((outlet, task, guard)))),
                Ok(None) => {
                    task.await.unwrap_or_else(|_| Err(Status::internal("the call crashed")))
                }
                Err(status) => Err(status),
            };
            ended.err().map(|status| (Err(status), None))
        })
    }
}

/// None once the call has ended. It waits without the lock, so that [`empty_after`] can take it.
async fn next_event(outlet: &Mutex<Option<Outlet>>) -> Result<Option<Unsent>, Status> {
    poll_fn(|context| match &mut *outlet.lock().unwrap_or_else(PoisonError::into_inner) {
        Some(outlet) => outlet.events.poll_recv(context).map(Ok),
        None => {
            Poll::Ready(Err(Status::deadline_exceeded("the answers were not read by the deadline")))
        }
    })
    .await
}

/// Nothing polls the stream of a client that does not read, so this takes a task of its own.
fn empty_after(time: Instant, outlet: &Arc<Mutex<Option<Outlet>>>) -> DropGuard {
    let (outlet, is_dropped) = (Arc::downgrade(outlet), CancellationToken::new());
    tokio::spawn(is_dropped.clone().run_until_cancelled_owned(async move {
        sleep_until(time).await;
        if let Some(outlet) = outlet.upgrade() {
            outlet.lock().unwrap_or_else(PoisonError::into_inner).take();
        }
    }));
    is_dropped.drop_guard()
}
