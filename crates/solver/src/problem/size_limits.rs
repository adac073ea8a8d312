//! The three limits that every size has.

/// In MW or MWh. Each is a total.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct SizeLimits {
    /// A floor that costs nothing.
    pub(crate) existing: Option<f64>,
    /// A floor that is paid for.
    pub(crate) least: Option<f64>,
    pub(crate) most: Option<f64>,
}

impl SizeLimits {
    pub(super) fn new(existing: Option<f64>, least: Option<f64>, most: Option<f64>) -> Self {
        Self { existing, least, most }
    }

    pub(super) fn is_set(self) -> bool {
        self != Self::default()
    }

    /// Each with what its key has in front of the size's name.
    pub(super) fn by_prefix(self) -> [(&'static str, Option<f64>); 3] {
        [("existing", self.existing), ("min", self.least), ("max", self.most)]
    }

    /// The floors that are set, likewise.
    pub(super) fn floors(self) -> impl Iterator<Item = (&'static str, f64)> {
        self.by_prefix().into_iter().take(2).filter_map(|(prefix, value)| Some((prefix, value?)))
    }
}
