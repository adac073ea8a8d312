use std::fmt::Debug;
use std::sync::Arc;
use std::time::{Duration, Instant};

use doldrums_queue::*;
use tokio::sync::{mpsc, watch};
use tokio_util::sync::CancellationToken;

use crate::checks::{fields, implements};

implements!(Broker: Clone, Send, Sync);

implements!(BrokerTls: Clone, Default, Send, Sync);
fields!(BrokerTls { authorities: Option<String>, identity: Option<(String, String)> });

implements!(State: Debug, Clone, Copy, PartialEq, Eq, Send, Sync);
const _: State = State::Disconnected;
const _: fn(u64) -> State = State::Connected;
const _: State = State::Blocked;

implements!(Error: Debug, Clone, PartialEq, Eq, std::error::Error, Send, Sync);
const _: Error = Error::Disconnected;
const _: fn(String) -> Error = Error::Refused;
const _: fn(usize) -> Error = Error::TooLarge;
const _: Error = Error::NoRecipient;
const _: fn(String) -> Error = Error::Setting;

implements!(GatewayLink: Send, Sync);
fields!(GatewayLink {
    outbox: Arc<dyn Outbox>,
    notices: mpsc::Receiver<(JobId, Notice)>,
    state: watch::Receiver<State>,
});

implements!(Notice: Debug, Send, Sync);
const _: fn(Vec<u8>) -> Notice = Notice::Reply;
const _: Notice = Notice::SetAside;

implements!(WorkerLink: Send, Sync);
fields!(WorkerLink {
    deliveries: mpsc::UnboundedReceiver<Delivery>,
    cancellations: mpsc::Receiver<JobId>,
    state: watch::Receiver<State>,
    stop_taking: CancellationToken,
});

implements!(Delivery: Send, Sync);
fields!(Delivery {
    id: JobId,
    is_retry: bool,
    held_since: Option<Instant>,
    handle: Box<dyn Handle>,
});

implements!(Settlement: Debug, Clone, Copy, PartialEq, Eq, Send, Sync);
const _: fn(Settlement) = |(Settlement::Done | Settlement::HandBack | Settlement::Reject)| ();

const _: fn() -> JobId = JobId::new_v4;
const _: fn(State) -> bool = State::is_ready;
const _: fn() -> (GatewayLink, WorkerLink) = in_memory;
const _: fn(&str, &str, BrokerTls, Duration) -> Result<Broker, Error> = Broker::new;
const _: fn(Broker) -> GatewayLink = Broker::gateway_link;
const _: fn(Broker, u16) -> WorkerLink = Broker::worker_link;

/// Users may implement the traits, so these must not gain a required method either.
struct Forward(Arc<dyn Outbox>, Box<dyn Handle>);

#[tonic::async_trait]
impl Outbox for Forward {
    async fn submit(&self, id: JobId, job: &[u8], lifetime: Duration) -> Result<u64, Error> {
        self.0.submit(id, job, lifetime).await
    }

    async fn cancel(&self, id: JobId) {
        self.0.cancel(id).await;
    }

    async fn may_have_lost_jobs(&self) -> bool {
        self.0.may_have_lost_jobs().await
    }
}

#[tonic::async_trait]
impl Handle for Forward {
    fn job(&self) -> &[u8] {
        self.1.job()
    }

    async fn reply(&self, reply: Vec<u8>) -> Result<(), Error> {
        self.1.reply(reply).await
    }

    async fn settle(&self, settlement: Settlement) {
        self.1.settle(settlement).await;
    }
}
