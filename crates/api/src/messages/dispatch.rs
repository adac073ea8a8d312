//! A dispatch, in parts of consecutive steps.

use doldrums_proto::v1;
use doldrums_solver as solver;

use super::count::int;
use super::parts::PART_BYTES;

pub(crate) fn write(
    dispatch: &solver::Dispatch,
    scenario: &solver::Scenario,
    profile: usize,
) -> Vec<v1::Dispatch> {
    let series_count = 5 + 3 * dispatch.stores.len() + dispatch.backups_mw.len();
    let stride = PART_BYTES / size_of::<f64>() / series_count;
    let part = |first: usize| {
        let cut = |series: &[f64]| series.iter().skip(first).take(stride).copied().collect();
        let stores = scenario.stores.iter().zip(&dispatch.stores);
        let storages = stores.map(|(store, flows)| v1::StorageDispatch {
            name: store.name.clone(),
            charge_mw: cut(&flows.charge_mw),
            discharge_mw: cut(&flows.discharge_mw),
            level_mwh: cut(&flows.level_mwh),
        });
        let backups =
            (scenario.backups.iter().zip(&dispatch.backups_mw)).map(|(backup, output)| {
                v1::BackupDispatch { name: backup.name.clone(), output_mw: cut(output) }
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
        }
    };
    (0..dispatch.generation_mw.len()).step_by(stride).map(part).collect()
}
