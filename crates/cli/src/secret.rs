//! Secrets that keep other users of the machine from a private port.

/// 122 bits from the system's generator, as hexadecimal digits.
pub(crate) fn new_secret() -> String {
    uuid::Uuid::new_v4().simple().to_string()
}
