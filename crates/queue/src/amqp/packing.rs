//! Large jobs travel as gzip, since a quorum queue keeps what passes through it in memory.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use tokio::task::spawn_blocking;

/// How gzip starts, and no protobuf message can. A property of the message would not do, since an
/// older worker drops it when it moves a job to the retries.
const GZIP: [u8; 2] = [0x1f, 0x8b];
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

/// None for a job that came as it is. One that is damaged is empty, and so is rejected.
pub(super) async fn unpack(body: &[u8]) -> Option<Vec<u8>> {
    let packed = body.starts_with(&GZIP).then(|| body.to_vec())?;
    let unpacking = move || {
        let mut job = Vec::new();
        GzDecoder::new(&packed[..]).take(MOST_BYTES).read_to_end(&mut job).ok()?;
        Some(job).filter(|job| (job.len() as u64) < MOST_BYTES)
    };
    Some(spawn_blocking(unpacking).await.ok().flatten().unwrap_or_default())
}
