//! The service as its callers and operators see it: real processes and a private broker.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

mod api;
mod broker;
mod faults;
mod load;
mod security;

use tokio::sync::{Mutex, MutexGuard};

/// These tests check that things happen in time, so they do not compete for the processor.
async fn alone() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::const_new(());
    TURN.lock().await
}
