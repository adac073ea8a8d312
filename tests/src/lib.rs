//! Real brokers and real processes, for the tests, the soak and the benchmarks of the service.

#![allow(missing_docs, reason = "it serves the tests beside it, and is not published")]
#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

mod broker;
mod process;
pub mod requests;

use std::time::{Duration, Instant};

pub use broker::Broker;
pub use process::{Client, Process, doldrums};

/// Generous, because only a failing test waits this long.
pub const PATIENCE: Duration = Duration::from_secs(90);

/// Polls until the condition holds, and returns how long that took.
pub async fn eventually(what: &str, mut holds: impl AsyncFnMut() -> bool) -> Duration {
    let started = Instant::now();
    while !holds().await {
        assert!(started.elapsed() < PATIENCE, "gave up waiting until {what}");
        tokio::time::sleep(Duration::from_millis(20)).await;
    }
    started.elapsed()
}

/// A broker, a gateway and some workers of one slot each, all ready.
pub struct Cluster {
    pub gateway: Process,
    pub workers: Vec<Process>,
    pub broker: Broker,
}

impl Cluster {
    pub async fn start(workers: usize, settings: &[(&str, &str)]) -> Self {
        let broker = Broker::started().await;
        let gateway = broker.process("gateway", settings).await.ready().await;
        let mut cluster = Self { gateway, workers: Vec::new(), broker };
        for _ in 0..workers {
            cluster.add_worker(settings).await;
        }
        cluster
    }

    pub async fn add_worker(&mut self, settings: &[(&str, &str)]) {
        self.workers.push(self.broker.process("worker", settings).await.ready().await);
    }

    /// Waits until a worker is solving, and takes it out of the list.
    pub async fn busy_worker(&mut self) -> Process {
        let busy =
            || self.workers.iter().position(|worker| worker.metric("doldrums_slots_busy") > 0.0);
        let mut found = None;
        eventually("a worker is busy", async || {
            found = busy();
            found.is_some()
        })
        .await;
        self.workers.remove(found.unwrap())
    }
}
