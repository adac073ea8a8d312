//! One number for every physical capacity: a design, or the coefficients of a cut.

use std::ops::{Index, IndexMut};

/// A physical capacity. Charge and discharge are measured at the grid.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Capacity {
    Source(usize),
    /// What a store can use: its energy above the least level.
    Energy(usize),
    /// That least level.
    LeastLevel(usize),
    Charge(usize),
    Discharge(usize),
    Backup(usize),
    /// Power that is always there, at no running cost: what an evaluation asks for.
    Firm,
    Import,
    Export,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct StoreCapacity {
    pub(crate) energy: f64,
    pub(crate) least_level: f64,
    pub(crate) charge: f64,
    pub(crate) discharge: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Capacities {
    pub(crate) sources: Vec<f64>,
    /// At least two: the sweep treats a missing store as one with no capacity.
    pub(crate) stores: Vec<StoreCapacity>,
    pub(crate) backups: Vec<f64>,
    pub(crate) firm: f64,
    import: f64,
    export: f64,
}

impl Capacities {
    pub(crate) fn zero(sources: usize, stores: usize, backups: usize) -> Self {
        Self {
            sources: vec![0.0; sources],
            stores: vec![StoreCapacity::default(); stores.max(2)],
            backups: vec![0.0; backups],
            firm: 0.0,
            import: 0.0,
            export: 0.0,
        }
    }

    /// The sum of the listed capacities, each times its weight.
    pub(crate) fn weigh(&self, weights: &[(Capacity, f64)]) -> f64 {
        weights.iter().map(|&(capacity, weight)| self[capacity] * weight).sum()
    }

    pub(crate) fn add(&mut self, weights: &[(Capacity, f64)], times: f64) {
        for &(capacity, weight) in weights {
            self[capacity] += weight * times;
        }
    }

    pub(crate) fn scaled(mut self, factor: f64) -> Self {
        self.values_mut().for_each(|value| *value *= factor);
        self
    }

    /// Adds another of the same shape.
    pub(crate) fn absorb(&mut self, mut other: Self) {
        self.values_mut().zip(other.values_mut()).for_each(|(sum, value)| *sum += *value);
    }

    fn values_mut(&mut self) -> impl Iterator<Item = &mut f64> {
        let Self { sources, stores, backups, firm, import, export } = self;
        let stores = stores.iter_mut().flat_map(
            |StoreCapacity { energy, least_level, charge, discharge }| {
                [energy, least_level, charge, discharge]
            },
        );
        sources.iter_mut().chain(stores).chain(backups).chain([firm, import, export])
    }
}

impl Index<Capacity> for Capacities {
    type Output = f64;

    fn index(&self, capacity: Capacity) -> &f64 {
        match capacity {
            Capacity::Source(i) => &self.sources[i],
            Capacity::Energy(i) => &self.stores[i].energy,
            Capacity::LeastLevel(i) => &self.stores[i].least_level,
            Capacity::Charge(i) => &self.stores[i].charge,
            Capacity::Discharge(i) => &self.stores[i].discharge,
            Capacity::Backup(i) => &self.backups[i],
            Capacity::Firm => &self.firm,
            Capacity::Import => &self.import,
            Capacity::Export => &self.export,
        }
    }
}

impl IndexMut<Capacity> for Capacities {
    fn index_mut(&mut self, capacity: Capacity) -> &mut f64 {
        match capacity {
            Capacity::Source(i) => &mut self.sources[i],
            Capacity::Energy(i) => &mut self.stores[i].energy,
            Capacity::LeastLevel(i) => &mut self.stores[i].least_level,
            Capacity::Charge(i) => &mut self.stores[i].charge,
            Capacity::Discharge(i) => &mut self.stores[i].discharge,
            Capacity::Backup(i) => &mut self.backups[i],
            Capacity::Firm => &mut self.firm,
            Capacity::Import => &mut self.import,
            Capacity::Export => &mut self.export,
        }
    }
}
