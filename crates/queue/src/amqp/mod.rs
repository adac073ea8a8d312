//! The queue on RabbitMQ 3.10 and later.
//!
//! lapin's own recovery is left off: it gives up after a while, and replays channels whose
//! deliveries are void. Each side instead runs one [`session`] after another.

mod gateway;
mod publisher;
mod session;
mod topology;
mod worker;

use std::sync::Arc;
use std::time::Duration;

use lapin::uri::{AMQPScheme, AMQPUri};

use self::topology::Topology;
use crate::{Error, GatewayLink, WorkerLink};

/// A peer that vanishes without closing its connection is noticed after twice this.
const HEARTBEAT_SECONDS: u16 = 10;

/// Where the broker is. It has no `Debug`, because it holds a password.
#[derive(Clone)]
pub struct Broker {
    uri: AMQPUri,
    tls: BrokerTls,
    topology: Arc<Topology>,
    publish_timeout: Duration,
}

/// Additions for an `amqps` URL, as PEM text.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct BrokerTls {
    /// Authorities to trust beside the system's.
    pub authorities: Option<String>,
    /// A certificate and its PKCS #8 key, for a broker that asks for one.
    pub identity: Option<(String, String)>,
}

impl Broker {
    /// Checks the settings, without connecting. All queue names start with `prefix`.
    pub fn new(
        url: &str,
        prefix: &str,
        tls: BrokerTls,
        publish_timeout: Duration,
    ) -> Result<Self, Error> {
        let setting = |message: &str| Error::Setting(message.to_owned());
        // The parser's own message may quote the URL.
        let mut uri: AMQPUri = url.parse().map_err(|_| {
            setting("broker.url must look like amqp://USER:PASSWORD@HOST:5672/%2f or amqps://...")
        })?;
        if uri.scheme != AMQPScheme::AMQPS && (tls.authorities.is_some() || tls.identity.is_some())
        {
            return Err(setting(
                "the broker's TLS files are set, so broker.url must start with amqps://",
            ));
        }
        if uri.vhost.len() > 255 {
            return Err(setting("the virtual host in broker.url is longer than 255 bytes"));
        }
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        if !(1..=100).contains(&prefix.len()) || !prefix.chars().all(is_plain) {
            return Err(setting("broker.prefix must have 1 to 100 letters, digits, dots, - or _"));
        }
        uri.query.heartbeat.get_or_insert(HEARTBEAT_SECONDS);
        Ok(Self { uri, tls, topology: Arc::new(Topology::new(prefix)), publish_timeout })
    }

    /// Connects in the background, again and again, for as long as the link is in use.
    pub fn gateway_link(self) -> GatewayLink {
        gateway::link(self)
    }

    /// As [`Self::gateway_link`], for a worker that does `slots` jobs at a time.
    pub fn worker_link(self, slots: u16) -> WorkerLink {
        worker::link(self, slots)
    }
}
