//! Why files are refused.

/// Why the files cannot be read: the place, the cause and the cure.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub(crate) String);

impl Error {
    /// The same error, starting with the file that it is about.
    pub(crate) fn within(self, file: &str) -> Self {
        Self(format!("{file}: {self}"))
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Returns an [`Error`] with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => { return Err($crate::error::Error(format!($($message)*))) };
}
pub(crate) use refuse;
