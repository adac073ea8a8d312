//! Messages by their descriptors: protobuf JSON, and what reads files into them.

use std::sync::LazyLock;

use prost::Name;
use prost_reflect::{DescriptorPool, DynamicMessage, MessageDescriptor, SerializeOptions};
use serde_json::Value;

static POOL: LazyLock<DescriptorPool> = LazyLock::new(|| {
    let encoded: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/descriptors.bin"));
    DescriptorPool::decode(encoded).unwrap_or_default()
});

/// The descriptor of one of this crate's messages; none for any other.
pub fn descriptor<M: Name>() -> Option<MessageDescriptor> {
    POOL.get_message_by_name(&M::full_name())
}

/// The message that a method of the service takes.
pub(crate) fn request_of(method: &str) -> Option<MessageDescriptor> {
    let mut methods = POOL.services().flat_map(|service| service.methods().collect::<Vec<_>>());
    methods.find(|known| known.name() == method).map(|method| method.input())
}

fn known<M: Name>() -> serde_json::Result<MessageDescriptor> {
    descriptor::<M>().ok_or_else(|| other(format!("{} is not a Doldrums message", M::NAME)))
}

fn other(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> serde_json::Error {
    serde_json::Error::io(std::io::Error::other(error))
}

/// Protobuf JSON. Zeros are written out, so that a reader need not know the defaults.
pub fn to_json<M: Name>(message: &M) -> serde_json::Result<Value> {
    let mut dynamic = DynamicMessage::new(known::<M>()?);
    dynamic.transcode_from(message).map_err(other)?;
    let options = SerializeOptions::new().skip_default_fields(false);
    dynamic.serialize_with_options(serde_json::value::Serializer, &options)
}

/// Reads protobuf JSON. Unknown keys are errors.
pub fn from_json<M: Name + Default>(text: &str) -> serde_json::Result<M> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let dynamic = DynamicMessage::deserialize(known::<M>()?, &mut deserializer)?;
    deserializer.end()?;
    dynamic.transcode_to().map_err(other)
}
