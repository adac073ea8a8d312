//! Why files are refused.

const NAMES_SHOWN: usize = 40;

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

/// Each name once, in quotes.
pub(crate) fn list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let mut distinct: Vec<&str> = Vec::new();
    for name in names {
        if distinct.contains(&name) {
            continue;
        }
        distinct.push(name);
        if distinct.len() > NAMES_SHOWN {
            break;
        }
    }
    let mut shown: Vec<String> =
        distinct.iter().take(NAMES_SHOWN).map(|name| format!("{name:?}")).collect();
    shown.extend((distinct.len() > NAMES_SHOWN).then(|| "and more".to_owned()));
    shown.join(", ")
}
