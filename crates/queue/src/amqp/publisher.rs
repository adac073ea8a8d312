//! Publishing with confirmation, one message to a channel at a time.
//!
//! lapin hands a returned message to whichever confirmation on its channel comes next, and the
//! broker closes the channel of a message that is too large. On a shared channel, either would be
//! blamed on the wrong job.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lapin::options::{BasicPublishOptions, ConfirmSelectOptions};
use lapin::protocol::{AMQPErrorKind, AMQPSoftError};
use lapin::types::ShortString;
use lapin::{BasicProperties, Channel, Confirmation, Connection, ErrorKind};
use tokio::sync::Semaphore;
use tokio::time::Instant;
use tokio_util::sync::CancellationToken;

use crate::error::Error;

const MOST_CHANNELS: usize = 32;

pub(super) struct Publisher {
    pub(super) connection: Connection,
    idle: Mutex<Vec<Channel>>,
    turns: Arc<Semaphore>,
    last_confirmed: Mutex<Instant>,
    broken: CancellationToken,
}

pub(super) enum Address {
    Queue(ShortString),
    /// An exchange, to which nobody need listen.
    Fanout(ShortString),
}

impl Publisher {
    /// A failure of the connection cancels `broken`, and cancelling that ends all waiting.
    pub(super) fn new(connection: Connection, broken: CancellationToken) -> Arc<Self> {
        let turns = Arc::new(Semaphore::new(MOST_CHANNELS));
        Arc::new(Self {
            connection,
            idle: Mutex::default(),
            turns,
            last_confirmed: Instant::now().into(),
            broken,
        })
    }

    /// Returns once the broker has confirmed the message.
    pub(super) async fn publish(
        self: &Arc<Self>,
        address: Address,
        body: &[u8],
        properties: BasicProperties,
    ) -> Result<(), Error> {
        let turn = self.turns.clone().acquire_owned().await.map_err(|_| Error::Disconnected)?;
        let (publisher, body) = (self.clone(), body.to_vec());
        // Even if the caller gives up, the channel is free only once the confirmation has come.
        let task = tokio::spawn(async move {
            let _turn = turn;
            let bytes = body.len();
            let confirmed = publisher.confirm(address, body, properties);
            match publisher.broken.run_until_cancelled(confirmed).await {
                Some(Ok(Confirmation::Ack(None))) => Ok(()),
                Some(Ok(Confirmation::Ack(Some(_returned)))) => Err(Error::NoRecipient),
                Some(Ok(_)) => Err(Error::Refused("it declined one".into())),
                Some(Err(error)) if is_too_large(&error) => Err(Error::TooLarge(bytes)),
                Some(Err(_)) | None => {
                    publisher.broken.cancel();
                    Err(Error::Disconnected)
                }
            }
        });
        task.await.unwrap_or(Err(Error::Disconnected))
    }

    async fn confirm(
        &self,
        address: Address,
        body: Vec<u8>,
        properties: BasicProperties,
    ) -> lapin::Result<Confirmation> {
        let (exchange, queue, mandatory) = match address {
            Address::Queue(queue) => (ShortString::default(), queue, true),
            Address::Fanout(exchange) => (exchange, ShortString::default(), false),
        };
        let channel = self.channel().await?;
        let options = BasicPublishOptions { mandatory, ..Default::default() };
        let pending = channel.basic_publish(exchange, queue, options, &body, properties).await?;
        // lapin has made its own copy.
        drop(body);
        let confirmation = pending.await?;
        *self.last_confirmed.lock().unwrap_or_else(PoisonError::into_inner) = Instant::now();
        self.idle().push(channel);
        Ok(confirmation)
    }

    /// Of any message.
    pub(super) fn last_confirmed(&self) -> Instant {
        *self.last_confirmed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    async fn channel(&self) -> lapin::Result<Channel> {
        if let Some(channel) = self.idle().pop() {
            return Ok(channel);
        }
        let channel = self.connection.create_channel().await?;
        channel.confirm_select(ConfirmSelectOptions::default()).await.map(|()| channel)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Channel>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// RabbitMQ answers an oversized message with 406, `PRECONDITION_FAILED`. It gives a publisher that
/// code otherwise only for a bad user id, expiration or routing header, which are never sent here.
fn is_too_large(error: &lapin::Error) -> bool {
    let ErrorKind::ProtocolError(error) = error.kind() else { return false };
    matches!(error.kind(), AMQPErrorKind::Soft(AMQPSoftError::PRECONDITIONFAILED))
}

#[cfg(test)]
mod tests {
    use lapin::protocol::AMQPError;

    use super::*;

    #[test]
    fn an_oversized_message_is_known_by_its_reply_code_in_any_wording() {
        let error = |code, text: &str| {
            ErrorKind::ProtocolError(AMQPError::from_id(code, text.into()).unwrap()).into()
        };
        assert!(is_too_large(&error(406, "too many bytes")));
        assert!(!is_too_large(&error(403, "no access to the vhost 'message size'")));
    }
}
