//! Why files are refused.

use std::fmt;

use doldrums_proto::v1;

/// Everything that is wrong with some files, each fault with its place and its cure.
#[derive(Debug, Clone)]
pub struct Refusal(pub(crate) Vec<v1::Fault>);

pub(crate) type Result<T> = std::result::Result<T, Refusal>;

impl Refusal {
    /// A fault that is about no field.
    pub(crate) fn new(message: impl ToString) -> Self {
        Self(vec![v1::Fault { field: String::new(), message: message.to_string() }])
    }
}

/// Returns a [`Refusal`] with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => { return Err($crate::refusal::Refusal::new(format!($($message)*))) };
}
pub(crate) use refuse;

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let messages: Vec<&str> = self.0.iter().map(|fault| fault.message.as_str()).collect();
        f.write_str(&messages.join("\n  "))
    }
}

impl std::error::Error for Refusal {}

impl From<doldrums_tables::Error> for Refusal {
    fn from(error: doldrums_tables::Error) -> Self {
        Self::new(error)
    }
}

impl From<Refusal> for v1::Refusal {
    fn from(refusal: Refusal) -> Self {
        Self { faults: refusal.0 }
    }
}
