//! The gRPC codec: strict for requests, and lenient for responses, which may gain fields.
//!
//! Messages pass through plain bytes, as jobs do, so that each is compiled for one kind of buffer.

use std::marker::PhantomData;

use bytes::{Buf, BufMut};
use prost::{Message, Name};
use tonic::codec::{Codec, DecodeBuf, Decoder, EncodeBuf, Encoder};
use tonic::{Code, Status};
use tonic_types::{ErrorDetails, StatusExt};

use crate::strict::decode_strictly;

pub(crate) struct StrictCodec<Sent, Received>(PhantomData<(Sent, Received)>);

impl<Sent, Received> Default for StrictCodec<Sent, Received> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<Sent: Message + 'static, Received: Name + Default + 'static> Codec
    for StrictCodec<Sent, Received>
{
    type Encode = Sent;
    type Decode = Received;
    type Encoder = Self;
    type Decoder = Self;

    fn encoder(&mut self) -> Self {
        Self::default()
    }

    fn decoder(&mut self) -> Self {
        Self::default()
    }
}

impl<Sent: Message, Received> Encoder for StrictCodec<Sent, Received> {
    type Item = Sent;
    type Error = Status;

    fn encode(&mut self, message: Sent, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
        let bytes = message.encode_to_vec();
        // So that no more than two copies are ever held.
        drop(message);
        buffer.put_slice(&bytes);
        Ok(())
    }
}

impl<Sent, Received: Name + Default> Decoder for StrictCodec<Sent, Received> {
    type Item = Received;
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<Received>, Status> {
        let bytes = buffer.copy_to_bytes(buffer.remaining());
        if !Received::NAME.ends_with("Request") {
            let response = Received::decode(&bytes[..]);
            return response.map(Some).map_err(|error| Status::internal(error.to_string()));
        }
        decode_strictly(&bytes).map(Some).map_err(|fault| {
            let details = ErrorDetails::with_bad_request_violation(&fault.path, &fault.reason);
            Status::with_error_details(Code::InvalidArgument, fault.to_string(), details)
        })
    }
}
