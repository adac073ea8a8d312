use std::time::{Duration, Instant};

/// Generous, because only a failing test waits this long.
pub const PATIENCE: Duration = Duration::from_secs(90);

/// Polls until the condition holds.
pub async fn eventually(what: &str, mut holds: impl AsyncFnMut() -> bool) {
    let started = Instant::now();
    while !holds().await {
        assert!(started.elapsed() < PATIENCE, "gave up waiting until {what}");
        tokio::time::sleep(Duration::from_millis(20)).await;
    }
}
