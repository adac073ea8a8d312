//! Statements about a type that compile only while they are true.

macro_rules! implements {
    ($type:ty: $($bound:path),+) => {
        const _: () = {
            const fn check<T: $($bound +)+>() {}
            check::<$type>();
        };
    };
}

/// The fields are public and of these types. With `all of`, users can write the struct as a
/// literal, so it must not gain one either.
macro_rules! fields {
    (all of $type:ident { $($field:ident: $field_type:ty),+ $(,)? }) => {
        fields!($type { $($field: $field_type),+ });
        const _: fn($type) -> $type = |value| $type { $($field: value.$field),+ };
    };
    ($type:ident { $($field:ident: $field_type:ty),+ $(,)? }) => {
        const _: fn($type) = |value| { $(let _: $field_type = value.$field;)+ };
    };
}

pub(crate) use {fields, implements};
