//! Every check in turn.

use super::audit::Audit;
use super::supplies::Shedding;
use super::{balance, stores, supplies};
use crate::dispatch::series::Dispatch;
use crate::problem::{Profile, Scenario, System};

/// Returns the first flaw found.
pub(in crate::dispatch) fn check(
    scenario: &Scenario,
    profile: &Profile,
    system: &System,
    dispatch: &Dispatch,
    shedding: Shedding,
) -> Result<(), String> {
    let audit = Audit::new(scenario, profile, system, dispatch);
    let wasted = balance::sources(&audit)?;
    balance::flexible_demands(&audit)?;
    balance::steps(&audit, &wasted)?;
    supplies::backups(&audit)?;
    supplies::grid(&audit)?;
    supplies::emissions(&audit)?;
    supplies::unserved(&audit, shedding)?;
    for ((spec, size), flows) in scenario.stores.iter().zip(&system.stores).zip(&dispatch.stores) {
        let named = |flaw: String| format!("{}: {flaw}", spec.name);
        stores::physics(&audit, spec, size, flows).map_err(named)?;
        stores::transfers_into(&audit, spec, size, flows, &wasted).map_err(named)?;
    }
    Ok(())
}
