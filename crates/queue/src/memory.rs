//! The queue between a gateway and a worker in one process.

use std::sync::Arc;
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
    let outbox = Arc::new(MemoryOutbox { jobs, cancel, notify, _connected: connected });
    let stop_taking = CancellationToken::new();
    let worker = WorkerLink { deliveries, cancellations, state: state.clone(), stop_taking };
    (GatewayLink { outbox, notices, state }, worker)
}

struct MemoryOutbox {
    jobs: mpsc::UnboundedSender<Delivery>,
    cancel: mpsc::Sender<JobId>,
    notify: mpsc::Sender<(JobId, Notice)>,
    _connected: watch::Sender<State>,
}

#[async_trait]
impl Outbox for MemoryOutbox {
    async fn submit(&self, id: JobId, job: &[u8], _lifetime: Duration) -> Result<u64, Error> {
        let handle = Box::new(MemoryHandle { id, job: job.to_vec(), notify: self.notify.clone() });
        let sent = self.jobs.send(Delivery { id, is_retry: false, held_since: None, handle });
        sent.map(|()| 0).map_err(|_| Error::Refused("the worker has stopped".into()))
    }

    async fn cancel(&self, id: JobId) {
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
}

#[async_trait]
impl Handle for MemoryHandle {
    fn job(&self) -> &[u8] {
        &self.job
    }

    async fn reply(&self, reply: Vec<u8>) -> Result<(), Error> {
        self.notify.send((self.id, Notice::Reply(reply))).await.map_err(|_| Error::NoRecipient)
    }

    async fn settle(&self, settlement: Settlement) {
        // There is no other worker to try.
        if settlement != Settlement::Done {
            _ = self.notify.send((self.id, Notice::SetAside)).await;
        }
    }
}
