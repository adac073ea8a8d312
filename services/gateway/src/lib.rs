//! The gRPC front of Doldrums: authenticates, validates, queues jobs and streams their answers.
//!
//! A request passes the `gate`, reaches the `service`, and becomes a `call`, whose jobs' replies
//! find their way back through the `switchboard`.

mod auth;
mod call;
mod gate;
mod server;
mod service;
mod switchboard;

use std::sync::Arc;
use std::time::Duration;

pub use auth::Tokens;
use doldrums_api::Limits;
use doldrums_queue::{GatewayLink, State};
use tokio::sync::{Semaphore, watch};
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use crate::switchboard::Switchboard;

/// What a gateway takes on.
#[derive(Clone)]
#[non_exhaustive]
pub struct Settings {
    /// Calls open at once; further ones are refused.
    pub max_calls: u32,
    /// The deadline of a call that has none, or a later one.
    pub max_call_time: Duration,
    /// What one request may ask for.
    pub limits: Limits,
    /// If set, every call must carry one of them.
    pub tokens: Option<Tokens>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            max_calls: 64,
            max_call_time: Duration::from_secs(3600),
            limits: Limits::default(),
            tokens: None,
        }
    }
}

/// A gateway. Clones are handles to the same one.
#[derive(Clone)]
pub struct Gateway(Arc<Shared>);

struct Shared {
    settings: Settings,
    switchboard: Arc<Switchboard>,
    state: watch::Receiver<State>,
    admissions: Arc<Semaphore>,
    /// Calls, and the cancellations that they leave behind.
    tasks: TaskTracker,
    /// No more calls are admitted.
    draining: CancellationToken,
    /// Calls that are still open are ended.
    aborting: CancellationToken,
}

impl Gateway {
    /// Starts listening to the queue. Must be called within a tokio runtime.
    pub fn new(settings: Settings, link: GatewayLink) -> Self {
        gate::register_metrics();
        let tasks = TaskTracker::new();
        Self(Arc::new(Shared {
            admissions: Arc::new(Semaphore::new(settings.max_calls as usize)),
            settings,
            switchboard: Switchboard::start(link.outbox, link.notices, tasks.clone()),
            state: link.state,
            tasks,
            draining: CancellationToken::new(),
            aborting: CancellationToken::new(),
        }))
    }
}
