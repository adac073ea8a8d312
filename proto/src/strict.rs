//! Decoding that refuses unknown fields.
//!
//! Protobuf drops them silently. Here that would ignore a newer client's setting, and answer
//! another question than the one it asked.

use prost::Name;
use prost::encoding::{DecodeContext, WireType, decode_key, decode_varint, skip_field};
use prost_reflect::{Kind, MessageDescriptor};

use crate::generated::v1;
use crate::reflect::{descriptor, request_of};

/// An empty message takes two bytes on the wire and hundreds in memory, so their number is bounded
/// apart from the size of the input.
const MOST_ENTRIES: usize = 1_000_000;
/// Beside its content: a pointer, a length and the allocator's share.
const ENTRY_BYTES: usize = 64;
/// The largest message that can stand in a list, with room for the list to be moved as it grows.
const MESSAGE_BYTES: usize = 2 * size_of::<v1::Storage>();

/// Why bytes are not a message that this build understands in full.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unreadable {
    /// The message in which the fault lies, as in `scenario.storages[1]`; empty for the outermost.
    pub path: String,
    /// The fault.
    pub reason: String,
}

impl std::fmt::Display for Unreadable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let separator = if self.path.is_empty() { "" } else { ": " };
        write!(f, "{}{separator}{}", self.path, self.reason)
    }
}

impl std::error::Error for Unreadable {}

fn unreadable(reason: impl ToString) -> Unreadable {
    Unreadable { path: String::new(), reason: reason.to_string() }
}

/// Decodes a message, unless it has a field that this build does not know.
pub fn decode_strictly<M: Name + Default>(bytes: &[u8]) -> Result<M, Unreadable> {
    let descriptor = descriptor::<M>().ok_or_else(|| unreadable("unknown message type"))?;
    scan(&descriptor, bytes, &mut Entries::default())?;
    M::decode(bytes).map_err(unreadable)
}

/// About the most memory that a request to this method of the service takes once it is decoded.
/// One that [`decode_strictly`] refuses takes none.
pub fn decoded_bytes(method: &str, request: &[u8]) -> usize {
    let mut entries = Entries::default();
    match request_of(method).map(|message| scan(&message, request, &mut entries)) {
        Some(Ok(())) => {
            request.len() + entries.all * ENTRY_BYTES + entries.messages * MESSAGE_BYTES
        }
        _ => 0,
    }
}

/// Strings, lists and messages.
#[derive(Default)]
struct Entries {
    all: usize,
    messages: usize,
}

fn scan(
    message: &MessageDescriptor,
    mut bytes: &[u8],
    entries: &mut Entries,
) -> Result<(), Unreadable> {
    let mut seen = std::collections::BTreeMap::<u32, usize>::new();
    while !bytes.is_empty() {
        let (number, wire_type) = decode_key(&mut bytes).map_err(unreadable)?;
        let field = message.get_field(number).ok_or_else(|| {
            unreadable(format!("field number {number} is unknown to this version of Doldrums"))
        })?;
        entries.all += usize::from(wire_type == WireType::LengthDelimited);
        if entries.all > MOST_ENTRIES {
            return Err(unreadable(format!("it has over {MOST_ENTRIES} entries")));
        }
        let (Kind::Message(inner), WireType::LengthDelimited) = (field.kind(), wire_type) else {
            skip_field(wire_type, number, &mut bytes, DecodeContext::default())
                .map_err(unreadable)?;
            continue;
        };
        entries.messages += 1;
        let length = usize::try_from(decode_varint(&mut bytes).map_err(unreadable)?);
        let body = length.ok().and_then(|length| bytes.split_off(..length));
        let index = seen.entry(number).or_default();
        scan(&inner, body.ok_or_else(|| unreadable("it is cut short"))?, entries).map_err(
            |fault| {
                let place = if field.is_list() { format!("[{index}]") } else { String::new() };
                let dot = if fault.path.is_empty() { "" } else { "." };
                Unreadable { path: format!("{}{place}{dot}{}", field.name(), fault.path), ..fault }
            },
        )?;
        *index += 1;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use prost::Message;

    use super::*;
    use crate::v1::{Scenario, SizeSystemRequest, Storage};

    #[test]
    fn an_unknown_field_is_refused_with_its_place() {
        let known = Storage { name: "battery".into(), ..Storage::default() }.encode_to_vec();
        let mut newer = known.clone();
        prost::encoding::double::encode(99, &1.0, &mut newer);
        let (mut scenario, mut request) = (Vec::new(), Vec::new());
        prost::encoding::bytes::encode(2, &known, &mut scenario);
        assert!(decode_strictly::<Scenario>(&scenario).is_ok());
        prost::encoding::bytes::encode(2, &newer, &mut scenario);
        prost::encoding::bytes::encode(2, &scenario, &mut request);

        let fault = decode_strictly::<SizeSystemRequest>(&request).unwrap_err().to_string();
        assert!(fault.starts_with("scenario.storages[1]: field number 99"), "{fault}");
        assert!(decode_strictly::<SizeSystemRequest>(&request[..9]).is_err());
    }

    #[test]
    fn a_flood_of_empty_messages_is_refused_before_it_is_built() {
        let flood = [0x0a, 0].repeat(MOST_ENTRIES + 1);
        assert!(
            decode_strictly::<SizeSystemRequest>(&flood).unwrap_err().reason.contains("entries")
        );
    }
}
