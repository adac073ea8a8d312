//! `make soak`: 32 clients push studies through the service while workers and the broker are
//! killed. No case may be lost, doubled or wrong, and memory must stay flat.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use doldrums_proto::v1::RunStudyRequest;
use doldrums_tests::requests::{Cases, assert_close, expected_case, grid, profile};
use doldrums_tests::{Client, Cluster};
use tokio::time::sleep;
use tonic::Code;

const CLIENTS: u64 = 32;
const ROUNDS: usize = 24;
const ROUND: Duration = Duration::from_secs(4);
const LEAST_CASES: usize = 5000;
/// The most by which the second half's memory may exceed the first's.
const MOST_GROWTH: f64 = 1.25;

#[derive(Default)]
struct Tally {
    cases: AtomicUsize,
    calls: AtomicUsize,
    refusals: AtomicUsize,
    is_over: AtomicBool,
}

async fn keep_calling(
    mut client: Client,
    study: RunStudyRequest,
    expected: Vec<f64>,
    tally: Arc<Tally>,
) {
    while !tally.is_over.load(Relaxed) {
        match client.run_study(study.clone()).await {
            // Once a call is accepted, nothing that happens here excuses it.
            Ok(stream) => {
                let costs = Cases::new(stream.into_inner()).finish().await.unwrap();
                assert_eq!(costs.len(), expected.len());
                costs
                    .iter()
                    .zip(&expected)
                    .for_each(|(found, expected)| assert_close(*found, *expected));
                tally.cases.fetch_add(costs.len(), Relaxed);
                tally.calls.fetch_add(1, Relaxed);
            }
            Err(status) if status.code() == Code::Unavailable => {
                tally.refusals.fetch_add(1, Relaxed);
                sleep(Duration::from_millis(500)).await;
            }
            Err(status) => panic!("{status}"),
        }
    }
}

#[tokio::main]
async fn main() {
    let mut cluster = Cluster::start(3, &[]).await;
    let (tally, mut clients) = (Arc::new(Tally::default()), Vec::new());
    let studies = (0..CLIENTS).map(|seed| grid(profile(2190, seed), 3, 4));
    let studies: Vec<_> = studies
        .map(|study| ((0..12).map(|case| expected_case(&study, case)).collect(), study))
        .collect();
    for (expected, study) in studies {
        clients.push(tokio::spawn(keep_calling(
            cluster.gateway.client().await,
            study,
            expected,
            tally.clone(),
        )));
    }

    // The first worker is spared, to show its memory.
    let (started, mut memory, mut broker_kills) = (Instant::now(), Vec::new(), 0);
    for round in 0..ROUNDS {
        sleep(ROUND).await;
        memory.push(
            [&cluster.gateway, &cluster.workers[0]]
                .map(doldrums_tests::Process::resident_megabytes),
        );
        if round % 8 == 4 {
            broker_kills += 1;
            cluster.broker.kill();
            cluster.broker.start().await;
        } else {
            cluster.workers.remove(1);
            cluster.add_worker(&[]).await;
        }
    }
    tally.is_over.store(true, Relaxed);
    for client in clients {
        tokio::time::timeout(doldrums_tests::PATIENCE, client).await.unwrap().unwrap();
    }

    let [cases, calls, refusals] =
        [&tally.cases, &tally.calls, &tally.refusals].map(|count| count.load(Relaxed));
    println!(
        "{cases} cases in {calls} calls from {CLIENTS} clients in {:.0?}: none lost, doubled or wrong",
        started.elapsed()
    );
    println!(
        "{} workers and {broker_kills} brokers killed; {refusals} calls refused while the broker was down",
        ROUNDS - broker_kills
    );
    assert!(cases >= LEAST_CASES);
    for (index, name) in ["gateway", "worker"].into_iter().enumerate() {
        let peak = |half: &[[f64; 2]]| half.iter().map(|sample| sample[index]).fold(0.0, f64::max);
        let (first, second) = (peak(&memory[..ROUNDS / 2]), peak(&memory[ROUNDS / 2..]));
        println!("{name}: at most {first:.0} MB in the first half, {second:.0} MB in the second");
        assert!(second <= MOST_GROWTH * first, "the {name}'s memory grows");
    }
}
