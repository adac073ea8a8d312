//! Long results, cut to a size that any client takes.

use prost::Message;

/// The most that a response may have.
pub(crate) const RESPONSE_BYTES: usize = 1 << 20;
/// Half of that, which leaves room for what surrounds a list.
pub(crate) const PART_BYTES: usize = RESPONSE_BYTES / 2;
/// Covers an entry's framing, and a vertex's contour point.
const ENTRY_ALLOWANCE: usize = 32;

/// Cuts a list into at least one part, each of which fits a response.
pub(crate) fn parts<Entry: Message + Clone>(entries: Vec<Entry>) -> Vec<Vec<Entry>> {
    let largest = entries.iter().map(Message::encoded_len).max().unwrap_or(0) + ENTRY_ALLOWANCE;
    let parts: Vec<_> = entries.chunks((PART_BYTES / largest).max(1)).map(<[_]>::to_vec).collect();
    if parts.is_empty() { vec![Vec::new()] } else { parts }
}
