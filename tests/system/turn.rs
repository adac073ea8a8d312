//! One test at a time.

use tokio::sync::{Mutex, MutexGuard};

/// Each starts a broker or takes gigabytes, and several at once would exhaust a small machine.
pub(crate) async fn alone() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::const_new(());
    TURN.lock().await
}
