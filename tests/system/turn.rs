//! One test at a time.

use tokio::sync::{Mutex, MutexGuard};

/// These tests check that things happen in time, so they do not compete for the processor.
pub(crate) async fn alone() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::const_new(());
    TURN.lock().await
}
