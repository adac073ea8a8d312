//! One pair of connections to the broker.

use std::sync::Arc;
use std::time::Duration;

use lapin::options::{BasicConsumeOptions, BasicQosOptions};
use lapin::tcp::{OwnedIdentity, OwnedTLSConfig};
use lapin::types::{FieldTable, ShortString};
use lapin::{
    BasicProperties, Channel, Connection, ConnectionProperties, Consumer, DefaultConnectionBuilder,
};
use metrics::gauge;
use tokio::sync::watch;
use tokio::time::{Instant, sleep, timeout};
use tokio_util::sync::CancellationToken;

use super::publisher::{Address, Publisher};
use super::settings::Settings;
use crate::error::Error;
use crate::link::{JobId, State};

const WATCH_INTERVAL: Duration = Duration::from_millis(500);

/// A session ends after this many publish timeouts with no confirmation of any message.
const SILENT_TIMEOUTS: u32 = 2;
/// And after this many with none of one message.
const SLOW_TIMEOUTS: u32 = 12;

pub(super) type Failure = Box<dyn std::error::Error + Send + Sync>;

/// A broker that is short of memory blocks the connections that publish, acknowledgements and all.
/// So consuming has a connection of its own, and can go on draining the queues.
pub(super) struct Session {
    pub(super) settings: Settings,
    pub(super) number: u64,
    pub(super) consuming: Channel,
    consumer_connection: Connection,
    publisher: Arc<Publisher>,
    /// Cancelled when the session can no longer be trusted.
    pub(super) broken: CancellationToken,
}

/// Tells the link and the metrics.
pub(super) fn report(state: &watch::Sender<State>, now: State) {
    gauge!("doldrums_broker_connected").set(f64::from(now != State::Disconnected));
    gauge!("doldrums_broker_blocked").set(f64::from(now == State::Blocked));
    state.send_if_modified(|state| std::mem::replace(state, now) != now);
}

impl Session {
    pub(super) async fn open(settings: &Settings, number: u64) -> Result<Self, Failure> {
        let consumer_connection = connect(settings, "consume").await?;
        let broken = CancellationToken::new();
        let publisher = Publisher::new(connect(settings, "publish").await?, broken.clone());
        let consuming = consumer_connection.create_channel().await?;
        settings.topology.declare(&consuming).await?;
        let settings = settings.clone();
        Ok(Self { settings, number, consuming, consumer_connection, publisher, broken })
    }

    /// With a prefetch of none, the consumer does not acknowledge.
    pub(super) async fn consume(
        &self,
        queue: &ShortString,
        prefetch: Option<u16>,
    ) -> lapin::Result<Consumer> {
        // Not global, so it holds for the next consumer alone. RabbitMQ 4.3 refuses the other kind.
        self.consuming.basic_qos(prefetch.unwrap_or(0), BasicQosOptions::default()).await?;
        let options = BasicConsumeOptions { no_ack: prefetch.is_none(), ..Default::default() };
        self.consuming
            .basic_consume(queue.clone(), ShortString::default(), options, FieldTable::default())
            .await
    }

    /// Publishes to one queue and waits for the confirmation. A blocked broker is waited for;
    /// one that is silent for no reason ends the session.
    pub(super) async fn send(
        &self,
        queue: &ShortString,
        body: &[u8],
        properties: BasicProperties,
    ) -> Result<(), Error> {
        self.publish(Address::Queue(queue.clone()), body, properties).await
    }

    pub(super) async fn broadcast_cancel(&self, id: JobId) {
        let exchange = self.settings.topology.cancel.clone();
        _ = self.publish(Address::Fanout(exchange), &[], about(id)).await;
    }

    async fn publish(
        &self,
        address: Address,
        body: &[u8],
        properties: BasicProperties,
    ) -> Result<(), Error> {
        // A broker that confirms other messages is only slow, and a new session would add to its load.
        let silence = async {
            let (mut unblocked_since, timeout) = (Instant::now(), self.settings.publish_timeout);
            loop {
                sleep(WATCH_INTERVAL).await;
                if self.is_blocked() {
                    unblocked_since = Instant::now();
                }
                let quiet = unblocked_since.max(self.publisher.last_confirmed()).elapsed();
                if quiet > SILENT_TIMEOUTS * timeout
                    || unblocked_since.elapsed() > SLOW_TIMEOUTS * timeout
                {
                    return;
                }
            }
        };
        tokio::select! {
            confirmed = self.publisher.publish(address, body, properties) => confirmed,
            () = silence => {
                self.broken.cancel();
                Err(Error::Disconnected)
            }
        }
    }

    /// Returns once the publish timeout has passed and the broker blocks publishers.
    pub(super) async fn long_blocked(&self) {
        sleep(self.settings.publish_timeout).await;
        while !self.is_blocked() {
            sleep(WATCH_INTERVAL).await;
        }
    }

    fn is_blocked(&self) -> bool {
        self.publisher.connection.status().blocked()
    }

    /// Reports blocking, and returns when the publishing side is gone.
    pub(super) async fn watch(&self, state: &watch::Sender<State>) -> Failure {
        let observe = async {
            let mut unblocked_at = Instant::now();
            while self.publisher.connection.status().connected() {
                if !self.is_blocked() {
                    unblocked_at = Instant::now();
                }
                let is_stuck = unblocked_at.elapsed() > self.settings.publish_timeout;
                report(
                    state,
                    if is_stuck { State::Blocked } else { State::Connected(self.number) },
                );
                sleep(WATCH_INTERVAL).await;
            }
        };
        // The broker tells a connection that it is blocked only once that publishes something.
        let probe = async {
            loop {
                sleep(2 * WATCH_INTERVAL).await;
                self.broadcast_cancel(JobId::nil()).await;
            }
        };
        tokio::select! {
            () = observe => "the publishing connection closed".into(),
            never = probe => never,
        }
    }

    /// Closing makes the broker requeue at once what this session held.
    pub(super) async fn close(&self) {
        self.broken.cancel();
        for connection in [&self.consumer_connection, &self.publisher.connection] {
            _ = timeout(Duration::from_secs(1), connection.close(200, "reconnecting".into())).await;
        }
    }
}

async fn connect(settings: &Settings, purpose: &str) -> lapin::Result<Connection> {
    let identity = (settings.tls.identity.clone()).map(|(certificate, key)| OwnedIdentity::PKCS8 {
        pem: certificate.into(),
        key: key.into(),
    });
    let name = format!("doldrums {purpose}");
    DefaultConnectionBuilder::new()?
        .with_uri(settings.uri.clone())
        .with_properties(ConnectionProperties::default().with_connection_name(name.into()))
        .with_tls_config(OwnedTLSConfig { identity, cert_chain: settings.tls.authorities.clone() })
        .connect()
        .await
}

/// The properties of a message about a job.
pub(super) fn about(id: JobId) -> BasicProperties {
    BasicProperties::default().with_correlation_id(id.to_string().into())
}

pub(super) fn job_id(properties: &BasicProperties) -> Option<JobId> {
    properties.correlation_id().as_ref()?.as_str().parse().ok()
}

/// A consumer's stream ends when the broker cancels it, as after its queue is deleted.
pub(super) fn delivered(
    next: Option<lapin::Result<lapin::message::Delivery>>,
) -> Result<lapin::message::Delivery, Failure> {
    Ok(next.ok_or("the broker cancelled a consumer")??)
}
