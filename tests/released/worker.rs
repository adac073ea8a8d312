use std::fmt::Debug;
use std::time::Duration;

use doldrums_queue::WorkerLink;
use doldrums_worker::*;
use tokio_util::sync::CancellationToken;

use crate::checks::{fields, implements};

implements!(Settings: Debug, Clone, PartialEq, Eq, serde::de::DeserializeOwned, Default, Send, Sync);
fields!(Settings { slots: u16, max_job_seconds: u32 });

fn work(
    settings: Settings,
    link: WorkerLink,
    shutdown: CancellationToken,
    grace: Duration,
) -> impl Future<Output = ()> + Send + 'static {
    run(settings, link, shutdown, grace)
}
