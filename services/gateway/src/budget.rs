//! The memory that all calls together may hold: their requests, their jobs and their unsent answers.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use metrics::gauge;
use tonic::Status;

pub(crate) struct Budget {
    limit: usize,
    reserved: AtomicUsize,
}

/// What bytes are wanted for. The more is lost by refusing them, the more of the budget is open.
#[derive(Clone, Copy)]
pub(crate) enum Claim {
    /// A further job for a study that has one open: up to half.
    Speed,
    /// A new call: up to three quarters.
    Admission,
    /// What an open call cannot do without: all.
    Completion,
}

/// Bytes of the budget, which go back to it when this is dropped.
pub(crate) struct Reservation {
    budget: Arc<Budget>,
    bytes: usize,
}

impl Budget {
    pub(crate) fn new(limit: usize) -> Arc<Self> {
        gauge!("doldrums_memory_reserved_bytes").set(0.0);
        Arc::new(Self { limit, reserved: AtomicUsize::new(0) })
    }

    pub(crate) fn reserve(
        self: &Arc<Self>,
        bytes: usize,
        claim: Claim,
    ) -> Result<Reservation, Status> {
        let mut reservation = Reservation { budget: self.clone(), bytes: 0 };
        reservation.resize(bytes, claim).map(|()| reservation)
    }

    /// Refuses for good a call that would not be admitted even to an idle gateway.
    pub(crate) fn check_fits(&self, bytes: usize) -> Result<(), Status> {
        let most = self.ceiling(Claim::Admission);
        if bytes <= most {
            return Ok(());
        }
        Err(Status::invalid_argument(format!(
            "the call would hold {bytes} bytes of the gateway's memory, where one may hold {most}; \
             ask for less or for no dispatch, or raise gateway.max_memory_bytes"
        )))
    }

    fn ceiling(&self, claim: Claim) -> usize {
        match claim {
            Claim::Speed => self.limit / 2,
            Claim::Admission => self.limit / 4 * 3,
            Claim::Completion => self.limit,
        }
    }
}

impl Reservation {
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// It stays as it was if the budget has no room.
    pub(crate) fn resize(&mut self, bytes: usize, claim: Claim) -> Result<(), Status> {
        let Some(more) = bytes.checked_sub(self.bytes).filter(|&more| more > 0) else {
            self.shrink_to(bytes);
            return Ok(());
        };
        let ceiling = self.budget.ceiling(claim);
        let add = |reserved: usize| reserved.checked_add(more).filter(|&sum| sum <= ceiling);
        self.budget.reserved.fetch_update(Relaxed, Relaxed, add).map_err(|_| {
            Status::resource_exhausted("the open calls of this gateway hold all the memory that gateway.max_memory_bytes allows; retry later")
        })?;
        gauge!("doldrums_memory_reserved_bytes").increment(more as f64);
        self.bytes = bytes;
        Ok(())
    }

    /// Resizes it for a call that is being admitted.
    pub(crate) fn admit(&mut self, bytes: usize) -> Result<(), Status> {
        self.budget.check_fits(bytes)?;
        self.resize(bytes, Claim::Admission)
    }

    pub(crate) fn shrink_to(&mut self, bytes: usize) {
        drop(self.split_off(self.bytes.saturating_sub(bytes)));
    }

    /// Moves up to `bytes` into a reservation of their own.
    pub(crate) fn split_off(&mut self, bytes: usize) -> Self {
        let bytes = bytes.min(self.bytes);
        self.bytes -= bytes;
        Self { budget: self.budget.clone(), bytes }
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.budget.reserved.fetch_sub(self.bytes, Relaxed);
        gauge!("doldrums_memory_reserved_bytes").decrement(self.bytes as f64);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_claim_leaves_room_for_the_more_urgent_ones() {
        let budget = Budget::new(100);
        let mut held = Vec::new();
        for (claim, bytes) in [(Claim::Speed, 50), (Claim::Admission, 25), (Claim::Completion, 25)]
        {
            held.push(budget.reserve(bytes, claim).unwrap());
            assert!(budget.reserve(1, claim).is_err());
        }
        let part = held[0].split_off(10);
        held.clear();
        assert!(budget.reserve(91, Claim::Completion).is_err());
        drop(part);
        assert!(budget.reserve(100, Claim::Completion).is_ok());
    }
}
