//! A gateway and a worker for one user: inside a command, or beside the program that started them.

use std::io::Read;
use std::net::Ipv4Addr;
use std::time::Duration;

use anyhow::{Result, anyhow};
use doldrums_gateway::{Gateway, Tokens};
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;

use super::settings::Settings;
use crate::secret::new_secret;
use crate::terminal::print;

/// The most that a protobuf message may have.
const MOST_MESSAGE_BYTES: usize = i32::MAX as usize;

/// The same gateway and worker as in a cluster, joined in memory.
pub(crate) fn in_process(settings: &Settings, tokens: Option<Tokens>) -> Gateway {
    let (gateway_link, worker_link) = doldrums_queue::in_memory();
    let never = CancellationToken::new();
    tokio::spawn(doldrums_worker::run(settings.worker.clone(), worker_link, never, Duration::ZERO));
    let mut for_gateway = settings.for_gateway(tokens);
    // The budget keeps clients from each other, and here there is only one.
    for_gateway.max_memory_bytes = usize::MAX;
    Gateway::new(for_gateway, gateway_link)
}

/// Serves on loopback until standard input ends. The system closes that pipe when the program that
/// holds it ends, even if that is killed.
pub(super) async fn run(mut settings: Settings) -> Result<()> {
    // Whole files and dispatches travel in requests, and no broker limits their size.
    settings.limits.max_request_bytes = MOST_MESSAGE_BYTES;
    settings.limits.max_job_bytes = MOST_MESSAGE_BYTES;
    let token = new_secret();
    let tokens = Tokens::parse(&token).map_err(|fault| anyhow!(fault))?;
    let gateway = in_process(&settings, Some(tokens));
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let address = format!("http://{}", listener.local_addr()?);
    print(&format!("{}\n", serde_json::json!({ "address": address, "token": token })))?;

    let input_ends = tokio::task::spawn_blocking(|| {
        std::io::stdin().lock().bytes().map_while(Result::ok).count()
    });
    tokio::select! {
        served = gateway.serve(listener, None, CancellationToken::new(), Duration::ZERO) => served.map_err(|error| anyhow!(error)),
        _ = input_ends => Ok(()),
    }
}
