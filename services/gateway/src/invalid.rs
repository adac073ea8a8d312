//! The faults of a request, as a status that any client takes.

use doldrums_api::{Error, Fault};
use tonic::{Code, Status};
use tonic_types::{ErrorDetails, FieldViolation, StatusExt};

/// A status travels in headers, of which stock clients take 8 KiB. The faults stand twice in it,
/// once in base64.
const FAULT_BYTES: usize = 1800;
/// Covers the encoding of one fault.
const FRAMING_BYTES: usize = 8;
const LONGEST_PATH: usize = 200;
const LONGEST_MESSAGE: usize = 1000;

pub(crate) fn invalid(error: Error) -> Status {
    let Error::Invalid(faults) = error else { return Status::internal(error.to_string()) };
    let shown = shorten(&faults);
    let violations: Vec<_> =
        shown.iter().map(|fault| FieldViolation::new(&fault.path, &fault.message)).collect();
    let summary = clip(&Error::Invalid(shown).to_string(), LONGEST_MESSAGE);
    let details = ErrorDetails::with_bad_request(violations);
    Status::with_error_details(Code::InvalidArgument, summary, details)
}

/// As many of the faults as fit, and one that counts the rest.
fn shorten(faults: &[Fault]) -> Vec<Fault> {
    let (mut shown, mut bytes) = (Vec::new(), 0);
    for Fault { path, message } in faults {
        let (path, message) = (clip(path, LONGEST_PATH), clip(message, LONGEST_MESSAGE));
        bytes += path.len() + message.len() + FRAMING_BYTES;
        if bytes > FAULT_BYTES {
            let message = format!("and at least {} more", faults.len() - shown.len());
            shown.push(Fault { path: String::new(), message });
            break;
        }
        shown.push(Fault { path, message });
    }
    shown
}

fn clip(text: &str, most_bytes: usize) -> String {
    text[..text.floor_char_boundary(most_bytes)].to_owned()
}
