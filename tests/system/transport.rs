//! Compression, deadlines and the age of connections.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use doldrums_proto::v1::{self, Engine};
use doldrums_tests::requests::{
    assert_close, endless, expected, quick, result, sizing, slow, within,
};
use doldrums_tests::{Client, Process, doldrums, eventually};
use tokio::net::{TcpListener, TcpStream};
use tonic::Code;
use tonic::codec::CompressionEncoding::Gzip;
use tonic::transport::Endpoint;

use crate::turn::alone;

#[tokio::test]
async fn gzip_is_taken_and_given_with_the_limit_on_what_it_unpacks_to() {
    let _turn = alone().await;
    let service = Process::start("serve", &[("LIMITS__MAX_REQUEST_BYTES", "5000000")]).await;
    let plain = service.client().await.size_system(quick()).await.unwrap();
    assert!(plain.metadata().get("grpc-encoding").is_none());
    assert!(
        plain.metadata().get("grpc-accept-encoding").unwrap().to_str().unwrap().contains("gzip")
    );

    let mut client = service.client().await.send_compressed(Gzip).accept_compressed(Gzip);
    let request = v1::SizeSystemRequest { include_dispatch: true, ..quick() };
    let response = client.size_system(request).await.unwrap();
    assert_eq!(response.metadata().get("grpc-encoding").unwrap(), "gzip");
    assert_close(result(response.into_inner()).await.unwrap().total_lcoe, expected(&quick()));

    // 320 MB, which pack into well under the limit.
    let mut vast = quick();
    vast.profiles[0].demand_mw = vec![0.0; 40_000_000];
    let status = client.size_system(vast).await.unwrap_err();
    assert!(
        status.code() == Code::InvalidArgument && status.message().contains("max_request_bytes"),
        "{status}"
    );
    assert!(service.peak_megabytes() < 150.0, "{} MB", service.peak_megabytes());
}

#[tokio::test]
async fn a_client_that_leaves_at_its_deadline_counts_as_expired() {
    let _turn = alone().await;
    let service = Process::start("serve", &[]).await;
    let mut client = service.client().await;
    for (allowed, stays, code, count) in
        [(2000, 1900, "DeadlineExceeded", 1.0), (80_000, 100, "Cancelled", 2.0)]
    {
        let request = within(Duration::from_millis(allowed), endless(Engine::Highs));
        let stream = client.size_system(request).await;
        tokio::time::sleep(Duration::from_millis(stays)).await;
        drop(stream);
        eventually("it is counted", async || service.metric("doldrums_calls_total") == count).await;
        assert_eq!(service.metric(&format!("doldrums_calls_total {code}")), 1.0);
    }
}

#[tokio::test]
async fn an_old_connection_finishes_its_calls_and_the_next_take_a_new_one() {
    let _turn = alone().await;
    let service = Process::start("serve", &[("GATEWAY__MAX_CONNECTION_SECONDS", "1")]).await;
    // In the place of a load balancer, which chooses a gateway for each connection.
    let balancer = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let (url, target) =
        (format!("http://{}", balancer.local_addr().unwrap()), service.address().to_owned());
    let connections = Arc::new(AtomicUsize::new(0));
    let counted = connections.clone();
    tokio::spawn(async move {
        while let Ok((mut near, _)) = balancer.accept().await {
            counted.fetch_add(1, Relaxed);
            let mut far = TcpStream::connect(&target).await.unwrap();
            tokio::spawn(async move { tokio::io::copy_bidirectional(&mut near, &mut far).await });
        }
    });

    let mut client = Client::new(Endpoint::from_shared(url).unwrap().connect().await.unwrap());
    let long = client.size_system(slow()).await.unwrap().into_inner();
    tokio::time::sleep(Duration::from_millis(1500)).await;
    // tonic fails one request before it opens a new connection.
    _ = client.levelize_cost(v1::LevelizeCostRequest::default()).await;
    let next = client.size_system(quick()).await.unwrap().into_inner();
    for stream in [long, next] {
        assert_close(result(stream).await.unwrap().total_lcoe, expected(&quick()));
    }
    assert!(connections.load(Relaxed) >= 2);
}

#[tokio::test]
async fn the_command_line_goes_on_from_one_connection_to_the_next() {
    let _turn = alone().await;
    let settings = [("GATEWAY__MAX_CONNECTION_SECONDS", "1"), ("WORKER__SLOTS", "1")];
    let (service, folder) =
        (Process::start("serve", &settings).await, tempfile::tempdir().unwrap());
    // The paper's study is four calls in a row, which take several seconds.
    let study =
        format!("study --paper synthetic.csv --separate years --server {}", service.address());
    for arguments in ["example . --years 12", &study] {
        let output = doldrums().args(arguments.split(' ')).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}

#[tokio::test]
async fn the_grace_period_covers_answers_that_are_not_read_yet() {
    let _turn = alone().await;
    let mut service = Process::start("serve", &[("SHUTDOWN__GRACE_SECONDS", "80")]).await;
    // More than the transport buffers, and less than makes the call wait.
    let request =
        v1::SizeSystemRequest { include_dispatch: true, ..sizing(5 * 8760, Engine::Sweep) };
    let unread = service.client().await.size_system(request.clone()).await.unwrap().into_inner();
    eventually("the call has ended", async || service.metric("doldrums_calls_total Ok") == 1.0)
        .await;
    service.terminate();
    tokio::time::sleep(Duration::from_secs(3)).await;
    assert_close(result(unread).await.unwrap().total_lcoe, expected(&request));
    assert!(service.exit().await.success());
}
