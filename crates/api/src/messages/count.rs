//! Counts and indices, which the protos have as `int32`.

pub(crate) fn int(value: usize) -> i32 {
    value.try_into().unwrap_or(i32::MAX)
}
