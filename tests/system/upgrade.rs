//! Workers are upgraded first, so they must answer the jobs of older gateways.

use doldrums_proto::jobs::{Job, Reply, answer::Kind};
use doldrums_proto::v1::case_result::Outcome;
use doldrums_tests::Cluster;
use doldrums_tests::requests::assert_close;
use futures_util::StreamExt;
use lapin::BasicProperties;
use lapin::options::{BasicConsumeOptions, QueueDeclareOptions};
use prost::Message;

use crate::turn::alone;

/// Queues a job as the first release did, and gives the total LCOE of each answer.
async fn costs(cluster: &Cluster, job: &[u8]) -> Vec<f64> {
    let channel = cluster.broker.channel().await;
    let exclusive = QueueDeclareOptions { exclusive: true, ..Default::default() };
    let queue = channel.queue_declare("".into(), exclusive, Default::default()).await.unwrap();
    let properties = BasicProperties::default().with_reply_to(queue.name().clone());
    channel
        .basic_publish("".into(), "doldrums.jobs".into(), Default::default(), job, properties)
        .await
        .unwrap();
    let no_ack = BasicConsumeOptions { no_ack: true, ..Default::default() };
    let mut replies = channel
        .basic_consume(queue.name().clone(), "".into(), no_ack, Default::default())
        .await
        .unwrap();
    let answers = loop {
        let reply = Reply::decode(&replies.next().await.unwrap().unwrap().data[..]).unwrap();
        if reply.ending.is_some() {
            break reply.answers;
        }
    };
    let cost = |kind| match kind {
        Some(Kind::Sizing(sizing)) => sizing.total_lcoe,
        Some(Kind::StudyCase(case)) => match case.outcome {
            Some(Outcome::Sizing(sizing)) => sizing.total_lcoe,
            other => panic!("{other:?}"),
        },
        other => panic!("{other:?}"),
    };
    answers.into_iter().map(|answer| cost(answer.kind)).collect()
}

/// The bytes are spelt out, so that no change to the protos can change them along with the reader.
#[tokio::test]
async fn a_job_of_the_first_version_is_still_answered() {
    let _turn = alone().await;
    let nested = |tag: u8, body: &[u8]| [&[tag, body.len() as u8], body].concat();
    let doubles =
        |values: &[f64]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>();
    let series = [nested(0x0a, b"sun"), nested(0x12, &doubles(&[1.0, 0.0]))].concat();
    let profile = [
        &[0x19][..],
        &doubles(&[12.0]),
        &nested(0x22, &doubles(&[100.0, 100.0])),
        &nested(0x2a, &series),
    ]
    .concat();
    let priced =
        |name: &[u8], cost: f64| [&nested(0x0a, name)[..], &[0x11], &doubles(&[cost])].concat();
    let scenario =
        [nested(0x0a, &priced(b"sun", 5.0)), nested(0x12, &priced(b"store", 730.0))].concat();
    let job = [
        &[0x08, 1][..],
        &nested(0x3a, &[nested(0x0a, &profile), nested(0x12, &scenario)].concat()),
    ]
    .concat();

    let cluster = Cluster::start(1, &[]).await;
    assert_close(costs(&cluster, &job).await[0], 6.0);
}

/// The jobs were taken from the queue of release 0.1.0, and the costs are those that it gave.
#[tokio::test]
async fn jobs_stored_from_the_first_release_get_its_answers() {
    let _turn = alone().await;
    let cluster = Cluster::start(1, &[]).await;
    let stored: [(&[u8], &[f64]); 2] = [
        (include_bytes!("../stored/study.job"), &[0.106_606_338, 0.118_152_903, 0.123_012_359]),
        (include_bytes!("../stored/backup.job"), &[0.107_284_724]),
    ];
    // A field that is written again overrides the first, so this moves only the long-past deadline.
    let later = std::time::SystemTime::now() + doldrums_tests::PATIENCE;
    let deadline = Job { expire_time: Some(later.into()), ..Job::default() }.encode_to_vec();
    for (job, expected) in stored {
        let found = costs(&cluster, &[job, &deadline].concat()).await;
        assert_eq!(found.len(), expected.len());
        found.iter().zip(expected).for_each(|(found, expected)| assert_close(*found, *expected));
    }
}
