//! Reads a request's bytes, and reserves memory for each step before it is taken.
//!
//! tonic would buffer, unpack and decode a request in one go, with no say in between. So it gets
//! the request only once that is whole, unpacked and paid for.

use std::io::Read;
use std::sync::Arc;

use bytes::Bytes;
use flate2::read::MultiGzDecoder;
use http::Request;
use http_body_util::{BodyExt, Full};
use tonic::Status;
use tonic::body::Body;

use crate::budget::{Budget, Claim, Reservation};

/// A gRPC message starts with a byte that says whether it is compressed, and four for its length.
const PREFIX: usize = 5;
const UNPACKED_AT_ONCE: usize = 1 << 20;

/// The memory of a request that is being decoded.
pub(crate) struct Upload {
    pub(crate) decoded: Reservation,
    /// For tonic's buffer, and then for checking the request.
    pub(crate) scratch: Reservation,
}

/// Gives the request a body that is all in memory, and not compressed.
pub(crate) async fn receive(
    request: &mut Request<Body>,
    method: &'static str,
    budget: &Arc<Budget>,
    limit: usize,
) -> Result<Upload, Status> {
    let is_gzip = request.headers().get("grpc-encoding").is_some_and(|name| name == "gzip");
    let mut held = budget.reserve(0, Claim::Admission)?;
    let mut message = read(request.body_mut(), &mut held, limit).await?;
    if is_gzip && message.first() == Some(&1) {
        let budget = budget.clone();
        let unpacking = move || {
            // Unpacking goes on if the client leaves, and needs the packed bytes until it ends.
            let _packed = held;
            unpack(&message, &budget, limit)
        };
        let unpacked = tokio::task::spawn_blocking(unpacking).await;
        (message, held) = unpacked.map_err(|_| Status::internal("unpacking crashed"))??;
    }
    let content = message.get(PREFIX..).unwrap_or_default();
    // The message is copied once before it is decoded.
    let needed = doldrums_proto::decoded_bytes(method, content).max(message.len());
    budget.check_fits(held.bytes() + needed)?;
    let decoded = budget.reserve(needed, Claim::Admission)?;
    *request.body_mut() = Body::new(Full::new(Bytes::from(message)));
    Ok(Upload { decoded, scratch: held })
}

/// One message with its prefix. tonic says what is wrong with one that is cut short.
async fn read(body: &mut Body, held: &mut Reservation, limit: usize) -> Result<Vec<u8>, Status> {
    let mut message = Vec::new();
    while let Some(frame) = body.frame().await {
        let Ok(data) = frame?.into_data() else { continue };
        message.extend_from_slice(&data);
        let Some(&[_, length @ ..]) = message.first_chunk::<PREFIX>() else { continue };
        let length = u32::from_be_bytes(length) as usize;
        if length > limit {
            return Err(too_large(limit));
        }
        let Some(missing) = (PREFIX + length).checked_sub(message.len()) else {
            return Err(Status::invalid_argument("a call takes one request"));
        };
        held.admit(PREFIX + length)?;
        message.reserve_exact(missing);
    }
    Ok(message)
}

/// The limit is on what comes out.
fn unpack(
    packed: &[u8],
    budget: &Arc<Budget>,
    limit: usize,
) -> Result<(Vec<u8>, Reservation), Status> {
    let mut decoder = MultiGzDecoder::new(packed.get(PREFIX..).unwrap_or_default());
    let (mut message, mut held) = (vec![0; PREFIX], budget.reserve(0, Claim::Admission)?);
    loop {
        held.admit(message.len() + UNPACKED_AT_ONCE)?;
        let more = decoder.by_ref().take(UNPACKED_AT_ONCE as u64).read_to_end(&mut message);
        let more = more.map_err(|error| {
            Status::invalid_argument(format!("the request is not valid gzip: {error}"))
        })?;
        let length =
            u32::try_from(message.len() - PREFIX).ok().filter(|&length| length as usize <= limit);
        let length = length.ok_or_else(|| too_large(limit))?;
        if more < UNPACKED_AT_ONCE {
            message[1..PREFIX].copy_from_slice(&length.to_be_bytes());
            held.shrink_to(message.len());
            return Ok((message, held));
        }
    }
}

fn too_large(limit: usize) -> Status {
    Status::invalid_argument(format!(
        "the request is over {limit} bytes; split it, or raise limits.max_request_bytes"
    ))
}
