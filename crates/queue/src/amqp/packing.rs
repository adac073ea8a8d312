//! Large jobs travel as gzip, since a quorum queue keeps what passes through it in memory.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use lapin::BasicProperties;
use lapin::message::Delivery;
use tokio::task::spawn_blocking;

const GZIP: &str = "gzip";
/// About five hourly years. Packing a smaller job would add more to its call's time than it is worth.
const LEAST_BYTES: usize = 1 << 20;
/// No broker takes a larger message, so no gateway is set to make one.
const MOST_BYTES: u64 = 512 << 20;

/// None for a job that is to go as it is.
pub(super) async fn pack(job: &[u8]) -> Option<Vec<u8>> {
    let job = (job.len() >= LEAST_BYTES).then(|| job.to_vec())?;
    let packing = move || {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::new(2));
        encoder.write_all(&job).ok()?;
        encoder.finish().ok().filter(|packed| packed.len() < job.len())
    };
    spawn_blocking(packing).await.ok()?
}

pub(super) fn mark_if(is_packed: bool, properties: BasicProperties) -> BasicProperties {
    if is_packed { properties.with_content_encoding(GZIP.into()) } else { properties }
}

pub(super) fn is_packed(message: &Delivery) -> bool {
    message.properties.content_encoding().as_ref().is_some_and(|name| name.as_str() == GZIP)
}

/// None for a job that came as it is. One that is damaged is empty, and so is rejected.
pub(super) async fn unpack(message: &Delivery) -> Option<Vec<u8>> {
    let packed = is_packed(message).then(|| message.data.clone())?;
    let unpacking = move || {
        let mut job = Vec::new();
        GzDecoder::new(&packed[..]).take(MOST_BYTES).read_to_end(&mut job).ok()?;
        Some(job).filter(|job| (job.len() as u64) < MOST_BYTES)
    };
    Some(spawn_blocking(unpacking).await.ok().flatten().unwrap_or_default())
}
