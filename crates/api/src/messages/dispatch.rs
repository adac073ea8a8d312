//! A dispatch, in parts of consecutive steps.

use doldrums_proto::v1;
use doldrums_solver as solver;

use super::count::int;
use super::parts::PART_BYTES;

/// The most series that a dispatch with this many components has.
pub(crate) fn series_count(
    sources: usize,
    stores: usize,
    backups: usize,
    flexible: usize,
) -> usize {
    // Generation, direct use, curtailment, unserved demand, prices, import and export.
    const OF_THE_SYSTEM: usize = 7;
    OF_THE_SYSTEM + sources + 4 * stores + backups + 2 * flexible
}

pub(crate) fn write(
    dispatch: &solver::Dispatch,
    scenario: &solver::Scenario,
    profile: usize,
) -> Vec<v1::Dispatch> {
    let series_count = series_count(
        dispatch.sources_mw.len(),
        dispatch.stores.len(),
        dispatch.backups_mw.len(),
        dispatch.flexible_demands.len(),
    );
    let stride = PART_BYTES / size_of::<f64>() / series_count;
    let part = |first: usize| {
        let cut = |series: &[f64]| series.iter().skip(first).take(stride).copied().collect();
        let stores = scenario.stores.iter().zip(&dispatch.stores);
        let storages = stores.map(|(store, flows)| v1::StorageDispatch {
            name: store.name.clone(),
            charge_mw: cut(&flows.charge_mw),
            discharge_mw: cut(&flows.discharge_mw),
            level_mwh: cut(&flows.level_mwh),
            spill_mw: cut(&flows.spill_mw),
        });
        let backups =
            (scenario.backups.iter().zip(&dispatch.backups_mw)).map(|(backup, output)| {
                v1::BackupDispatch { name: backup.name.clone(), output_mw: cut(output) }
            });
        let sources =
            (scenario.sources.iter().zip(&dispatch.sources_mw)).map(|(source, output)| {
                v1::SourceDispatch { name: source.name.clone(), output_mw: cut(output) }
            });
        let flexible = scenario.flexible_demands.iter().zip(&dispatch.flexible_demands);
        let flexible = flexible.map(|(demand, flows)| v1::FlexibleDispatch {
            name: demand.name.clone(),
            served_mw: cut(&flows.served_mw),
            waiting_mwh: cut(&flows.waiting_mwh),
        });
        v1::Dispatch {
            profile_index: int(profile),
            first_step: int(first),
            generation_mw: cut(&dispatch.generation_mw),
            direct_mw: cut(&dispatch.direct_mw),
            curtailed_mw: cut(&dispatch.curtailed_mw),
            unserved_mw: cut(&dispatch.unserved_mw),
            storages: storages.collect(),
            backups: backups.collect(),
            prices: cut(&dispatch.prices),
            sources: sources.collect(),
            import_mw: cut(&dispatch.import_mw),
            export_mw: cut(&dispatch.export_mw),
            flexible_demands: flexible.collect(),
        }
    };
    (0..dispatch.generation_mw.len()).step_by(stride).map(part).collect()
}
