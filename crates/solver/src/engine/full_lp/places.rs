//! Where a horizon's quantities are in its chain. What cannot be used at all has no place.

use crate::problem::Limit;

#[derive(Default)]
pub(super) struct Places {
    pub(super) stores: Vec<Option<StorePlace>>,
    /// These are flows, like the next three.
    pub(super) supplies: Vec<Option<usize>>,
    pub(super) exports: Option<usize>,
    pub(super) unserved: Option<usize>,
    pub(super) shortage: Option<usize>,
    pub(super) flexible_demands: Vec<Option<FlexiblePlace>>,
    pub(super) caps: Vec<Cap>,
    /// The total that caps the unserved demand.
    pub(super) unserved_cap: Option<usize>,
    pub(super) balance_row: usize,
    /// The rows that limit a supply or a store's discharge.
    pub(super) output_ratings: Vec<usize>,
}

impl Places {
    /// The flows of all that is lacking, while the least shortage is sought.
    pub(super) fn shortages(&self) -> impl Iterator<Item = usize> {
        let of_stores = self.stores.iter().flatten().filter_map(|store| store.shortage);
        self.shortage.into_iter().chain(of_stores)
    }
}

pub(super) struct StorePlace {
    /// Its level above the least.
    pub(super) state: usize,
    /// Of that state, in hours of mean demand.
    pub(super) unit: f64,
    pub(super) can_charge: bool,
    pub(super) spill: Option<usize>,
    /// What it lacks to hold its least level, while the least shortage is sought.
    pub(super) shortage: Option<usize>,
}

pub(super) struct FlexiblePlace {
    /// The energy that waits.
    pub(super) state: usize,
    pub(super) unit: f64,
    /// The flow that serves it.
    pub(super) served: usize,
    /// The ceiling of that flow, if it is the user's.
    pub(super) most_power: Option<Limit>,
}

/// A total that holds one of the user's caps.
pub(super) struct Cap {
    pub(super) total: usize,
    pub(super) limit: Limit,
    /// The room that the total gains per unit of the limit.
    pub(super) room_per_unit: f64,
}
