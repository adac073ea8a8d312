//! The queue between a gateway and a worker in one process.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use async_trait::async_trait;
use tokio::sync::{mpsc, watch};
use tokio_util::sync::CancellationToken;

use crate::error::Error;
use crate::link::{
    BACKLOG, Delivery, GatewayLink, Handle, JobId, Notice, Outbox, Settlement, State, WorkerLink,
};

/// The two ends of a queue that needs no broker.
pub fn in_memory() -> (GatewayLink, WorkerLink) {
    let (jobs, deliveries) = mpsc::unbounded_channel();
    let (cancel, cancellations) = mpsc::channel(BACKLOG);
    let (notify, notices) = mpsc::channel(BACKLOG);
    let (connected, state) = watch::channel(State::Connected(0));
    let outbox = Arc::new_cyclic(|this| MemoryOutbox {
        this: this.clone(),
        backlog: Mutex::default(),
        jobs,
        cancel,
        notify,
        _connected: connected,
    });
    let stop_taking = CancellationToken::new();
    let worker = WorkerLink { deliveries, cancellations, state: state.clone(), stop_taking };
    (GatewayLink { outbox, notices, state }, worker)
}

struct MemoryOutbox {
    this: Weak<Self>,
    backlog: Mutex<Backlog>,
    jobs: mpsc::UnboundedSender<Delivery>,
    cancel: mpsc::Sender<JobId>,
    notify: mpsc::Sender<(JobId, Notice)>,
    _connected: watch::Sender<State>,
}

/// Nothing can be taken back out of a channel. So jobs wait here, where a cancellation removes
/// them, and only the next one is in the channel.
#[derive(Default)]
struct Backlog {
    waiting: VecDeque<(JobId, Vec<u8>)>,
    is_one_offered: bool,
}

impl MemoryOutbox {
    fn backlog(&self) -> MutexGuard<'_, Backlog> {
        self.backlog.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn offer_next(&self, backlog: &mut Backlog) {
        let next = backlog.waiting.pop_front();
        backlog.is_one_offered = next.is_some();
        let Some((id, job)) = next else { return };
        let (notify, outbox) = (self.notify.clone(), self.this.clone());
        let handle = Box::new(MemoryHandle { id, job, notify, outbox, is_taken: false.into() });
        _ = self.jobs.send(Delivery { id, is_retry: false, held_since: None, handle });
    }
}

#[async_trait]
impl Outbox for MemoryOutbox {
    async fn submit(&self, id: JobId, job: &[u8], _lifetime: Duration) -> Result<u64, Error> {
        if self.jobs.is_closed() {
            return Err(Error::Refused("the worker has stopped".into()));
        }
        let (job, mut backlog) = (job.to_vec(), self.backlog());
        backlog.waiting.push_back((id, job));
        if !backlog.is_one_offered {
            self.offer_next(&mut backlog);
        }
        Ok(0)
    }

    async fn cancel(&self, id: JobId) {
        self.backlog().waiting.retain(|(waiting, _)| *waiting != id);
        _ = self.cancel.try_send(id);
    }

    async fn may_have_lost_jobs(&self) -> bool {
        false
    }
}

struct MemoryHandle {
    id: JobId,
    job: Vec<u8>,
    notify: mpsc::Sender<(JobId, Notice)>,
    outbox: Weak<MemoryOutbox>,
    is_taken: AtomicBool,
}

impl MemoryHandle {
    /// Any use shows that the worker has taken it from the channel.
    fn note_taken(&self) {
        if !self.is_taken.swap(true, Relaxed)
            && let Some(outbox) = self.outbox.upgrade()
        {
            outbox.offer_next(&mut outbox.backlog());
        }
    }
}

#[async_trait]
impl Handle for MemoryHandle {
    fn job(&self) -> &[u8] {
        self.note_taken();
        &self.job
    }

    async fn reply(&self, reply: Vec<u8>) -> Result<(), Error> {
        self.note_taken();
        self.notify.send((self.id, Notice::Reply(reply))).await.map_err(|_| Error::NoRecipient)
    }

    async fn settle(&self, settlement: Settlement) {
        self.note_taken();
        // There is no other worker to try.
        if settlement != Settlement::Done {
            _ = self.notify.send((self.id, Notice::SetAside)).await;
        }
    }
}
