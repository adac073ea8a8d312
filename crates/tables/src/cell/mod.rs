//! What the text of one cell means: a number, a time, a unit or a name.

mod kind;
pub(crate) mod number;
mod stamp;
mod unit;
pub(crate) mod vocabulary;
mod zone;

pub(crate) use kind::Kind;
pub(crate) use number::Cell;
pub(crate) use stamp::{Stamp, WrittenDate};
pub(crate) use unit::Unit;
pub(crate) use vocabulary::Phrase;
pub(crate) use zone::ZoneName;
