//! The worker's side: jobs and cancellations in, replies out.

use std::sync::Arc;
use std::time::Instant;

use async_trait::async_trait;
use futures_util::StreamExt;
use lapin::options::{BasicAckOptions, BasicCancelOptions, BasicRejectOptions};
use lapin::types::ShortString;
use lapin::{Consumer, message};
use tokio::sync::{mpsc, watch};
use tokio_util::sync::CancellationToken;

use super::packing;
use super::reconnect::{Role, keep_connected};
use super::session::{Failure, Session, about, delivered, job_id};
use super::settings::Settings;
use crate::error::Error;
use crate::link::{BACKLOG, Delivery, Handle, JobId, Settlement, State, WorkerLink};

pub(super) fn link(settings: Settings, slots: u16) -> WorkerLink {
    let (deliver, deliveries) = mpsc::unbounded_channel();
    let (cancel, cancellations) = mpsc::channel(BACKLOG);
    let (report, state) = watch::channel(State::Disconnected);
    let stop_taking = CancellationToken::new();
    let jobs = Jobs { slots, deliver, cancel, stop_taking: stop_taking.clone() };
    tokio::spawn(keep_connected(settings, jobs, report));
    WorkerLink { deliveries, cancellations, state, stop_taking }
}

struct Jobs {
    slots: u16,
    /// Bounded by the consumers' prefetch.
    deliver: mpsc::UnboundedSender<Delivery>,
    cancel: mpsc::Sender<JobId>,
    stop_taking: CancellationToken,
}

#[async_trait]
impl Role for Jobs {
    type Consumers = [Consumer; 3];

    async fn subscribe(&self, session: &Arc<Session>) -> Result<Self::Consumers, Failure> {
        let topology = &session.settings.topology;
        let cancellations =
            topology.private_queue(&session.consuming, "worker", &topology.cancel).await?;
        Ok([
            session.consume(&cancellations, None).await?,
            session.consume(&topology.jobs, Some(self.slots.max(1))).await?,
            session.consume(&topology.retries, Some(1)).await?,
        ])
    }

    async fn relay(&self, session: &Arc<Session>, consumers: Self::Consumers) -> Failure {
        let [cancellations, jobs, retries] = consumers;
        let relays = tokio::try_join!(
            self.relay_cancellations(cancellations),
            self.relay_jobs(session, jobs, false),
            self.relay_jobs(session, retries, true),
        );
        relays.err().unwrap_or_else(|| "the consumers ended".into())
    }
}

impl Jobs {
    async fn relay_cancellations(&self, mut consumer: Consumer) -> Result<(), Failure> {
        loop {
            let id = job_id(&delivered(consumer.next().await)?.properties);
            // Sessions send the nil id to learn whether the broker blocks them.
            if let Some(id) = id.filter(|id| !id.is_nil()) {
                // If this one is dropped, the gateway repeats it at the job's next sign of life.
                _ = self.cancel.try_send(id);
            }
        }
    }

    async fn relay_jobs(
        &self,
        session: &Arc<Session>,
        mut consumer: Consumer,
        is_retry: bool,
    ) -> Result<(), Failure> {
        while let Some(next) = self.stop_taking.run_until_cancelled(consumer.next()).await {
            let message = delivered(next)?;
            let mut handle = AmqpHandle { session: session.clone(), message, unpacked: None };
            if handle.message.redelivered && !is_retry {
                handle.move_to_retries().await;
            } else {
                handle.unpacked = packing::unpack(&handle.message.data).await;
                let (id, held_since) = (handle.id(), Some(Instant::now()));
                _ = self.deliver.send(Delivery {
                    id,
                    is_retry,
                    held_since,
                    handle: Box::new(handle),
                });
            }
        }
        // The worker is stopping. What the broker sent before it heard so goes back.
        session.consuming.basic_cancel(consumer.tag(), BasicCancelOptions::default()).await?;
        while let Some(Ok(message)) = consumer.next().await {
            AmqpHandle { session: session.clone(), message, unpacked: None }
                .settle(Settlement::HandBack)
                .await;
        }
        Ok(())
    }
}

struct AmqpHandle {
    session: Arc<Session>,
    message: message::Delivery,
    /// The job, if the message has it packed.
    unpacked: Option<Vec<u8>>,
}

impl AmqpHandle {
    fn id(&self) -> JobId {
        job_id(&self.message.properties).unwrap_or_default()
    }

    /// The copy does not expire, because all that leaves `retries` unanswered counts as set aside.
    async fn move_to_retries(&self) {
        let original = &self.message.properties;
        let properties = about(self.id())
            .with_reply_to(original.reply_to().clone().unwrap_or_default())
            .with_delivery_mode(original.delivery_mode().unwrap_or_default());
        self.requeue(&self.session.settings.topology.retries, properties).await;
    }

    /// Puts a copy in a queue, where its count of tries starts afresh, and lets go of this one.
    async fn requeue(&self, queue: &ShortString, properties: lapin::BasicProperties) {
        match self.session.send(queue, &self.message.data, properties).await {
            Ok(()) => self.settle(Settlement::Done).await,
            Err(_) => self.session.broken.cancel(),
        }
    }
}

#[async_trait]
impl Handle for AmqpHandle {
    fn job(&self) -> &[u8] {
        self.unpacked.as_ref().unwrap_or(&self.message.data)
    }

    async fn reply(&self, reply: Vec<u8>) -> Result<(), Error> {
        let queue =
            self.message.properties.reply_to().as_ref().filter(|queue| !queue.as_str().is_empty());
        self.session.send(queue.ok_or(Error::NoRecipient)?, &reply, about(self.id())).await
    }

    /// If this fails the channel is gone, and the broker redelivers the job by itself.
    async fn settle(&self, settlement: Settlement) {
        match settlement {
            Settlement::Done => _ = self.message.ack(BasicAckOptions::default()).await,
            // RabbitMQ 4.3 counts a reject toward the delivery limit, but not a nack.
            Settlement::Reject => {
                _ = self.message.reject(BasicRejectOptions { requeue: true }).await
            }
            Settlement::HandBack => {
                let properties = self.message.properties.clone().with_headers(Default::default());
                self.requeue(&self.session.settings.topology.jobs, properties).await;
            }
        }
    }
}
