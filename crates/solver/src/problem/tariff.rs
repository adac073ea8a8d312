//! The grid's prices in every step of a horizon, as they count.
//!
//! Nothing is bought to be wasted, or to be sold again at once. So an import price counts as at
//! least zero, and an export price as at most that step's import price.

use super::grid::Price;
use super::weather::Horizon;

/// A series is empty if its price is not given.
#[derive(Debug)]
pub(crate) struct Tariff {
    pub(crate) import: Vec<f64>,
    pub(crate) export: Vec<f64>,
    /// In how many steps each differs from the price that was given.
    pub(super) raised_imports: usize,
    pub(super) lowered_exports: usize,
}

impl Tariff {
    pub(crate) fn new(import: Option<&Price>, export: Option<&Price>, horizon: &Horizon) -> Self {
        let by_step = |price: Option<&Price>| match price {
            None => Vec::new(),
            Some(&Price::PerKwh(price)) => vec![price; horizon.len()],
            Some(Price::Series(name)) => horizon.other_series(name).to_vec(),
        };
        let (mut import, mut export) = (by_step(import), by_step(export));
        let (mut raised_imports, mut lowered_exports) = (0, 0);
        for price in import.iter_mut().filter(|price| **price < 0.0) {
            *price = 0.0;
            raised_imports += 1;
        }
        for (price, &most) in
            export.iter_mut().zip(&import).filter(|(price, most)| **price > **most)
        {
            *price = most;
            lowered_exports += 1;
        }
        Self { import, export, raised_imports, lowered_exports }
    }
}
