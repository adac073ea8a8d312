//! The protocol between a gateway and a worker. Each test runs one of them, and plays the other.

use std::time::Duration;

use doldrums_gateway::Gateway;
use doldrums_proto::jobs::{Answer, Ending, Job, Reply, answer::Kind, job::Task};
use doldrums_proto::v1::doldrums_service_client::DoldrumsServiceClient;
use doldrums_proto::{JOB_VERSION, v1};
use doldrums_queue::{Delivery, Error, Handle, JobId, Settlement, WorkerLink, in_memory};
use doldrums_tests::PATIENCE;
use doldrums_tests::requests::{grid, profile, sizing};
use futures_util::TryStreamExt;
use prost::Message;
use tokio::sync::mpsc;
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;
use tonic::service::Routes;
use tonic::{Code, Streaming};

fn gateway() -> (DoldrumsServiceClient<Routes>, WorkerLink) {
    let (link, worker) = in_memory();
    (DoldrumsServiceClient::new(Gateway::new(Default::default(), link).routes()), worker)
}

async fn next_job(worker: &mut WorkerLink) -> Delivery {
    let delivery = timeout(PATIENCE, worker.deliveries.recv()).await.unwrap().unwrap();
    // The queue offers another only once this one is read.
    delivery.handle.job();
    delivery
}

/// Sends answers that are known by their costs and, with a count of all its answers, ends the run.
async fn reply(job: &Delivery, run_id: u64, costs: &[f64], answer_count: Option<i32>) {
    let answer = |&total_lcoe| Answer {
        kind: Some(Kind::Sizing(v1::SizingResult { total_lcoe, ..Default::default() })),
    };
    let reply = Reply {
        run_id,
        answers: costs.iter().map(answer).collect(),
        ending: answer_count.map(|answer_count| Ending { answer_count, ..Default::default() }),
        ..Default::default()
    };
    job.handle.reply(reply.encode_to_vec()).await.unwrap();
}

async fn costs(stream: Streaming<v1::SizeSystemResponse>) -> Vec<f64> {
    let responses: Vec<_> = timeout(PATIENCE, stream.try_collect()).await.unwrap().unwrap();
    let cost = |response: v1::SizeSystemResponse| match response.event? {
        v1::size_system_response::Event::Result(result) => Some(result.total_lcoe),
        _ => None,
    };
    responses.into_iter().filter_map(cost).collect()
}

fn small() -> v1::SizeSystemRequest {
    sizing(48, v1::Engine::Sweep)
}

#[tokio::test]
async fn of_two_runs_at_once_only_the_first_to_end_is_passed_on() {
    let (mut client, mut worker) = gateway();
    let stream = client.size_system(small()).await.unwrap().into_inner();
    let job = next_job(&mut worker).await;
    reply(&job, 1, &[1.1], None).await;
    reply(&job, 2, &[2.1], None).await;
    reply(&job, 1, &[1.2], None).await;
    reply(&job, 2, &[2.2, 2.3], Some(3)).await;
    reply(&job, 1, &[1.3], Some(3)).await;
    assert_eq!(costs(stream).await, [2.1, 2.2, 2.3]);
}

#[tokio::test]
async fn a_run_with_a_lost_reply_is_not_filled_up_from_another() {
    let (mut client, mut worker) = gateway();
    let stream = client.size_system(small()).await.unwrap().into_inner();
    let job = next_job(&mut worker).await;
    // The first run loses its end and the second its start. Together they have the full count.
    reply(&job, 1, &[1.1], None).await;
    reply(&job, 2, &[2.2], Some(2)).await;
    let run_again = async {
        reply(&next_job(&mut worker).await, 3, &[3.1, 3.2], Some(2)).await;
        std::future::pending().await
    };
    let costs = tokio::select! { costs = costs(stream) => costs, never = run_again => never };
    assert_eq!(costs, [3.1, 3.2]);
}

#[tokio::test]
async fn a_call_queues_its_next_job_only_once_the_last_has_started() {
    let (mut client, mut worker) = gateway();
    let _stream = client.run_study(grid(profile(8760, 1), 30, 30)).await.unwrap();
    for _ in 0..3 {
        let job = next_job(&mut worker).await;
        // Longer than the interval at which a call wakes by itself.
        tokio::time::sleep(Duration::from_millis(600)).await;
        assert!(worker.deliveries.is_empty());
        reply(&job, 1, &[], None).await;
    }
}

/// What a worker did with a job, apart from reporting progress.
#[derive(Debug, PartialEq)]
enum Step {
    EndingConfirmed(Code),
    Settled(Settlement),
}

/// A queue that takes its time to confirm the end of a run, or fails to.
struct Recorder {
    job: Vec<u8>,
    confirmation: Result<(), Error>,
    steps: mpsc::UnboundedSender<Step>,
}

#[tonic::async_trait]
impl Handle for Recorder {
    fn job(&self) -> &[u8] {
        &self.job
    }

    async fn reply(&self, reply: Vec<u8>) -> Result<(), Error> {
        let Some(ending) = Reply::decode(&reply[..]).unwrap().ending else { return Ok(()) };
        tokio::time::sleep(Duration::from_millis(50)).await;
        self.confirmation.clone()?;
        self.steps.send(Step::EndingConfirmed(ending.code.into())).unwrap();
        Ok(())
    }

    async fn settle(&self, settlement: Settlement) {
        self.steps.send(Step::Settled(settlement)).unwrap();
    }
}

async fn work(job: Vec<u8>, confirmation: Result<(), Error>) -> Vec<Step> {
    let (gateway, mut link) = in_memory();
    gateway.outbox.submit(JobId::nil(), &[], PATIENCE).await.unwrap();
    let mut delivery = next_job(&mut link).await;
    let (steps, mut recorded) = mpsc::unbounded_channel();
    delivery.handle = Box::new(Recorder { job, confirmation, steps });
    let (deliver, deliveries) = mpsc::unbounded_channel();
    link.deliveries = deliveries;
    assert!(deliver.send(delivery).is_ok());
    tokio::spawn(doldrums_worker::run(
        Default::default(),
        link,
        CancellationToken::new(),
        PATIENCE,
    ));

    let mut steps = Vec::new();
    while let Some(step) = timeout(PATIENCE, recorded.recv()).await.unwrap() {
        steps.push(step);
    }
    steps
}

fn job(request: v1::SizeSystemRequest) -> Vec<u8> {
    Job { version: JOB_VERSION, task: Some(Task::Sizing(request)), ..Default::default() }
        .encode_to_vec()
}

#[tokio::test]
async fn a_worker_acknowledges_only_after_its_reply_is_confirmed() {
    let confirmed = [Step::EndingConfirmed(Code::Ok), Step::Settled(Settlement::Done)];
    assert_eq!(work(job(small()), Ok(())).await, confirmed);
    let unconfirmed = [Step::Settled(Settlement::HandBack)];
    assert_eq!(work(job(small()), Err(Error::Disconnected)).await, unconfirmed);
}

#[tokio::test]
async fn a_worker_rejects_a_job_with_a_field_of_a_later_version() {
    let mut later = job(small());
    prost::encoding::double::encode(999, &1.0, &mut later);
    assert_eq!(work(later, Ok(())).await, [Step::Settled(Settlement::Reject)]);
}

#[tokio::test]
async fn a_worker_refuses_what_a_gateway_would() {
    let mut request = small();
    request.profiles[0].demand_mw[3] = -1.0;
    let refusal = gateway().0.size_system(request.clone()).await.unwrap_err();
    assert_eq!(refusal.code(), Code::InvalidArgument);
    assert_eq!(work(job(request), Ok(())).await[0], Step::EndingConfirmed(refusal.code()));
}
