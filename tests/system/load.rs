//! Slow clients, too many clients, and requests that are too large.

use std::time::Duration;

use doldrums_proto::v1::{self, Engine};
use doldrums_tests::requests::{
    Cases, assert_close, endless, expected, grid, on_engine, profile, quick, result, sizing,
};
use doldrums_tests::{Cluster, eventually};
use tonic::Code;

use crate::turn::alone;

#[tokio::test]
async fn a_client_that_stops_reading_stops_its_study_and_nothing_else() {
    let _turn = alone().await;
    let cluster = Cluster::start(1, &[]).await;
    let mut cases = Cases::new(
        cluster
            .gateway
            .client()
            .await
            .run_study(grid(profile(24, 1), 1000, 100))
            .await
            .unwrap()
            .into_inner(),
    );
    cases.read(1).await.unwrap();
    let before = cluster.gateway.resident_megabytes();

    let jobs_done = || cluster.workers[0].metric("doldrums_jobs_total");
    eventually("the work stops", async || {
        let done = jobs_done();
        tokio::time::sleep(Duration::from_secs(1)).await;
        jobs_done() == done
    })
    .await;
    assert!(jobs_done() < 100.0, "{} of 1,000 batches were run", jobs_done());
    assert!(cluster.gateway.resident_megabytes() < before + 20.0);

    let stream = cluster.gateway.client().await.size_system(quick()).await.unwrap().into_inner();
    assert_close(result(stream).await.unwrap().total_lcoe, expected(&quick()));
    cases.read(15_000).await.unwrap();
    assert_eq!(cases.costs.len(), 15_000);
}

#[tokio::test]
async fn overload_and_oversize_are_refused_at_once() {
    let _turn = alone().await;
    // There is no worker, so whatever was not refused at once would wait for ever.
    let cluster = Cluster::start(
        0,
        &[("GATEWAY__MAX_CALLS", "2"), ("LIMITS__MAX_REQUEST_BYTES", "20000000")],
    )
    .await;
    let mut client = cluster.gateway.client().await;
    let mut with_many_axes = grid(profile(24, 1), 1, 1);
    if let Some(v1::run_study_request::Kind::Sizing(study)) = &mut with_many_axes.kind {
        study.cost_axes.resize(500_000, v1::CostAxis::default());
    }
    let mut with_gas = on_engine(grid(profile(24, 1), 3, 3), Engine::Sweep);
    if let Some(v1::run_study_request::Kind::Sizing(study)) = &mut with_gas.kind {
        let gas = v1::Backup { name: "gas".into(), ..Default::default() };
        study.scenario.as_mut().unwrap().backups.push(gas);
    }
    let over_the_lp_limit = on_engine(grid(profile(10 * 8760, 1), 3, 3), Engine::Clarabel);
    let refusals = [
        ("the sweep cannot model", client.run_study(with_gas).await.err()),
        ("max_lp_variables", client.run_study(over_the_lp_limit).await.err()),
        ("max_cases", client.run_study(grid(profile(24, 1), 100_000, 100_000)).await.err()),
        ("cost_axes", client.run_study(with_many_axes).await.err()),
        ("max_job_bytes", client.size_system(sizing(700_000, Engine::Sweep)).await.err()),
        ("max_request_bytes", client.size_system(sizing(900_000, Engine::Sweep)).await.err()),
        ("max_lp_variables", client.size_system(sizing(10 * 8760, Engine::Clarabel)).await.err()),
    ];
    for (limit, status) in refusals {
        let status = status.unwrap();
        assert!(
            status.code() == Code::InvalidArgument && status.message().contains(limit),
            "{status}"
        );
    }
    assert_eq!(cluster.broker.waiting("doldrums.jobs").await, 0);

    let first = client.size_system(endless(Engine::Highs)).await.unwrap();
    let _second = client.size_system(quick()).await.unwrap();
    assert_eq!(client.size_system(quick()).await.unwrap_err().code(), Code::ResourceExhausted);
    drop(first);
    eventually("there is room again", async || client.size_system(quick()).await.is_ok()).await;
}

#[tokio::test]
async fn a_small_call_overtakes_a_large_study() {
    let _turn = alone().await;
    let cluster = Cluster::start(2, &[]).await;
    let mut client = cluster.gateway.client().await;
    let mut cases =
        Cases::new(client.run_study(grid(profile(8760, 1), 100, 100)).await.unwrap().into_inner());
    cases.read(300).await.unwrap();
    let reading = tokio::spawn(cases.finish());

    let small = sizing(168, v1::Engine::Unspecified);
    for _ in 0..5 {
        let stream = client.size_system(small.clone()).await.unwrap().into_inner();
        assert_close(result(stream).await.unwrap().total_lcoe, expected(&small));
    }
    assert!(!reading.is_finished());
    reading.abort();

    let events = |message: &'static str, task: &'static str| {
        let all = cluster.workers.iter().flat_map(move |worker| worker.events(message));
        all.filter(move |event| event["task"] == task)
    };
    let time = |event: &serde_json::Value| {
        let time: jiff::Timestamp = event["timestamp"].as_str().unwrap().parse().unwrap();
        time.as_duration().as_secs_f64()
    };
    assert_eq!(events("job started", "sizing").count(), 5);
    for small in events("job started", "sizing") {
        let waiting = time(&small) - small["waited_seconds"].as_f64().unwrap()..time(&small);
        let ahead =
            events("job started", "batch").filter(|batch| waiting.contains(&time(batch))).count();
        // One was in the queue, and each worker may have had another on its way.
        assert!(ahead <= 3, "{ahead} batches went ahead of it");
    }
    assert!(
        cluster
            .workers
            .iter()
            .all(|worker| worker.metric("doldrums_solve_seconds_count batch") > 0.0)
    );
}
