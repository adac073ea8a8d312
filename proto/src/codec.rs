//! The gRPC codec: strict for requests, and lenient for responses, which may gain fields.

use std::marker::PhantomData;

use bytes::Buf;
use prost::{Message, Name};
use tonic::codec::{Codec, DecodeBuf, Decoder};
use tonic::{Code, Status};
use tonic_prost::ProstEncoder;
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
    type Encoder = ProstEncoder<Sent>;
    type Decoder = Self;

    fn encoder(&mut self) -> Self::Encoder {
        ProstEncoder::default()
    }

    fn decoder(&mut self) -> Self {
        Self::default()
    }
}

impl<Sent, Received: Name + Default> Decoder for StrictCodec<Sent, Received> {
    type Item = Received;
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<Received>, Status> {
        if !Received::NAME.ends_with("Request") {
            return Received::decode(buffer).map(Some).map_err(|e| Status::internal(e.to_string()));
        }
        let bytes = buffer.copy_to_bytes(buffer.remaining());
        decode_strictly(&bytes).map(Some).map_err(|fault| {
            let details = ErrorDetails::with_bad_request_violation(&fault.path, &fault.reason);
            Status::with_error_details(Code::InvalidArgument, fault.to_string(), details)
        })
    }
}
