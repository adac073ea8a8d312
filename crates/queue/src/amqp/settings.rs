//! What it takes to connect to a broker, checked.

use std::sync::Arc;
use std::time::Duration;

use lapin::uri::{AMQPScheme, AMQPUri};

use super::topology::Topology;
use crate::error::Error;

/// A peer that vanishes without closing its connection is noticed after twice this.
const HEARTBEAT_SECONDS: u16 = 10;

/// It has no `Debug`, because it holds a password.
#[derive(Clone)]
pub(super) struct Settings {
    pub(super) uri: AMQPUri,
    pub(super) tls: BrokerTls,
    pub(super) topology: Arc<Topology>,
    pub(super) publish_timeout: Duration,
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

impl Settings {
    pub(super) fn new(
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
}
