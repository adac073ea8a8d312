//! Publishing with confirmation, one message to a channel at a time.
//!
//! lapin hands a returned message to whichever confirmation on its channel comes next, and the
//! broker closes the channel of a message that is too large. On a shared channel, either would be
//! blamed on the wrong job.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lapin::options::{BasicPublishOptions, ConfirmSelectOptions};
use lapin::types::ShortString;
use lapin::{BasicProperties, Channel, Confirmation, Connection};
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;

use crate::Error;

const MOST_CHANNELS: usize = 32;

pub(super) struct Publisher {
    pub(super) connection: Connection,
    idle: Mutex<Vec<Channel>>,
    turns: Arc<Semaphore>,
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
        Arc::new(Self { connection, idle: Mutex::default(), turns, broken })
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
            let confirmed = publisher.confirm(address, &body, properties);
            match publisher.broken.run_until_cancelled(confirmed).await {
                Some(Ok(Confirmation::Ack(None))) => Ok(()),
                Some(Ok(Confirmation::Ack(Some(_returned)))) => Err(Error::NoRecipient),
                Some(Ok(_)) => Err(Error::Refused("it declined one".into())),
                Some(Err(error)) if error.to_string().contains("message size") => {
                    Err(Error::TooLarge(body.len()))
                }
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
        body: &[u8],
        properties: BasicProperties,
    ) -> lapin::Result<Confirmation> {
        let (exchange, queue, mandatory) = match address {
            Address::Queue(queue) => (ShortString::default(), queue, true),
            Address::Fanout(exchange) => (exchange, ShortString::default(), false),
        };
        let channel = self.channel().await?;
        let options = BasicPublishOptions { mandatory, ..Default::default() };
        let pending = channel.basic_publish(exchange, queue, options, body, properties).await?;
        pending.await.inspect(|_| self.idle().push(channel))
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
