//! What all the calls of one gateway share.

use std::sync::Arc;

use doldrums_queue::{GatewayLink, State};
use tokio::sync::{Semaphore, watch};
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use crate::budget::Budget;
use crate::settings::Settings;
use crate::switchboard::Switchboard;

pub(crate) struct Shared {
    pub(crate) settings: Settings,
    pub(crate) switchboard: Arc<Switchboard>,
    pub(crate) state: watch::Receiver<State>,
    pub(crate) admissions: Arc<Semaphore>,
    pub(crate) budget: Arc<Budget>,
    /// Calls, and the cancellations that they leave behind.
    pub(crate) tasks: TaskTracker,
    /// Streams that their clients have not read to the end.
    pub(crate) unread: TaskTracker,
    /// No more calls are admitted.
    pub(crate) draining: CancellationToken,
    /// Calls that are still open are ended.
    pub(crate) aborting: CancellationToken,
}

impl Shared {
    pub(crate) fn new(settings: Settings, link: GatewayLink) -> Self {
        let tasks = TaskTracker::new();
        Self {
            admissions: Arc::new(Semaphore::new(settings.max_calls as usize)),
            budget: Budget::new(settings.max_memory_bytes),
            settings,
            switchboard: Switchboard::start(link.outbox, link.notices, tasks.clone()),
            state: link.state,
            tasks,
            unread: TaskTracker::new(),
            draining: CancellationToken::new(),
            aborting: CancellationToken::new(),
        }
    }
}
