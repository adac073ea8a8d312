//! The gateway's side: jobs out, replies in.

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use futures_util::StreamExt;
use lapin::Consumer;
use lapin::types::ShortString;
use tokio::sync::{mpsc, watch};
use tokio::time::{Instant, sleep, timeout};

use super::packing;
use super::reconnect::{Role, keep_connected};
use super::session::{Failure, Session, about, delivered, job_id};
use super::settings::Settings;
use crate::error::Error;
use crate::link::{BACKLOG, GatewayLink, JobId, Notice, Outbox, State};

const PERSISTENT: u8 = 2;
const DECLINED_PAUSE: Duration = Duration::from_secs(1);

/// The latest session, with the name of its reply queue.
type Current = Option<(Arc<Session>, ShortString)>;

pub(super) fn link(settings: Settings) -> GatewayLink {
    let (notify, notices) = mpsc::channel(BACKLOG);
    let (report, state) = watch::channel(State::Disconnected);
    let (announce, current) = watch::channel(None);
    tokio::spawn(keep_connected(settings, Replies { notify, announce }, report));
    GatewayLink { outbox: Arc::new(AmqpOutbox { current }), notices, state }
}

struct Replies {
    notify: mpsc::Sender<(JobId, Notice)>,
    announce: watch::Sender<Current>,
}

#[async_trait]
impl Role for Replies {
    type Consumers = Consumer;

    async fn subscribe(&self, session: &Arc<Session>) -> Result<Consumer, Failure> {
        // Each session has a new reply queue, so workers learn that the old one's jobs are void.
        let topology = &session.settings.topology;
        let queue =
            topology.private_queue(&session.consuming, "gateway", &topology.set_aside).await?;
        let consumer = session.consume(&queue, None).await?;
        self.announce.send_replace(Some((session.clone(), queue)));
        Ok(consumer)
    }

    async fn relay(&self, session: &Arc<Session>, mut replies: Consumer) -> Failure {
        loop {
            let message = match delivered(replies.next().await) {
                Ok(message) => message,
                Err(failure) => return failure,
            };
            let Some(id) = job_id(&message.properties) else { continue };
            let is_set_aside = message.exchange == session.settings.topology.set_aside;
            let notice = if is_set_aside { Notice::SetAside } else { Notice::Reply(message.data) };
            _ = self.notify.send((id, notice)).await;
        }
    }
}

struct AmqpOutbox {
    current: watch::Receiver<Current>,
}

impl AmqpOutbox {
    async fn try_submit(
        &self,
        id: JobId,
        job: &[u8],
        lifetime: Duration,
    ) -> Result<Attempt, Error> {
        let (session, reply_queue) = self.current.borrow().clone().ok_or(Error::Disconnected)?;
        let properties = about(id)
            .with_reply_to(reply_queue)
            .with_delivery_mode(PERSISTENT)
            .with_expiration(lifetime.as_millis().min(u32::MAX.into()).to_string().into());
        // A broker that is silent for no reason ends the session, and the job is then sent again.
        let sent = tokio::select! {
            sent = session.send(&session.settings.topology.jobs, job, properties) => sent,
            () = session.long_blocked() => return Err(Error::Refused("it is short of memory or disk".into())),
        };
        match sent {
            Ok(()) => Ok(Attempt::Queued(session.number)),
            Err(Error::Refused(_)) => Ok(Attempt::Declined(session.settings.publish_timeout)),
            Err(Error::NoRecipient) => {
                // Someone deleted the queue. The next session declares it again.
                session.broken.cancel();
                Err(Error::Disconnected)
            }
            Err(error) => Err(error),
        }
    }
}

enum Attempt {
    /// On the connection of this number.
    Queued(u64),
    /// It may be tried again, for this long in all.
    Declined(Duration),
}

#[async_trait]
impl Outbox for AmqpOutbox {
    /// A queue may decline jobs while it elects a leader, and does for good under a limit on its length.
    async fn submit(&self, id: JobId, job: &[u8], lifetime: Duration) -> Result<u64, Error> {
        let (packed, started) = (packing::pack(job).await, Instant::now());
        loop {
            match self.try_submit(id, packed.as_deref().unwrap_or(job), lifetime).await? {
                Attempt::Queued(connection) => return Ok(connection),
                Attempt::Declined(patience) if started.elapsed() < patience => {
                    sleep(DECLINED_PAUSE).await
                }
                Attempt::Declined(_) => return Err(Error::Refused("it declines jobs".into())),
            }
        }
    }

    async fn cancel(&self, id: JobId) {
        let Some((session, _)) = self.current.borrow().clone() else { return };
        _ = timeout(session.settings.publish_timeout, session.broadcast_cancel(id)).await;
    }

    async fn may_have_lost_jobs(&self) -> bool {
        let Some((session, _)) = self.current.borrow().clone() else { return false };
        let waiting = session.settings.topology.waiting_jobs(&session.consuming);
        matches!(timeout(session.settings.publish_timeout, waiting).await, Ok(Ok(0)))
    }
}
