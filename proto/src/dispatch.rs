//! A dispatch, joined from the parts in which it travels.

use crate::generated::v1;

impl v1::Dispatch {
    /// Adds this part to a list that has one whole dispatch for each profile so far.
    pub fn append_to(mut self, wholes: &mut Vec<Self>) {
        let Some(whole) =
            wholes.last_mut().filter(|whole| whole.profile_index == self.profile_index)
        else {
            return wholes.push(self);
        };
        for (whole, more) in series_mut(whole).into_iter().zip(series_mut(&mut self)) {
            whole.append(more);
        }
    }
}

fn series_mut(dispatch: &mut v1::Dispatch) -> Vec<&mut Vec<f64>> {
    let v1::Dispatch {
        profile_index: _,
        first_step: _,
        generation_mw,
        direct_mw,
        curtailed_mw,
        unserved_mw,
        storages,
        backups,
        prices,
        sources,
        import_mw,
        export_mw,
        flexible_demands,
    } = dispatch;
    let mut series =
        vec![generation_mw, direct_mw, curtailed_mw, unserved_mw, prices, import_mw, export_mw];
    for v1::StorageDispatch { name: _, charge_mw, discharge_mw, level_mwh, spill_mw } in storages {
        series.extend([charge_mw, discharge_mw, level_mwh, spill_mw]);
    }
    for v1::SourceDispatch { name: _, output_mw } in sources {
        series.push(output_mw);
    }
    for v1::FlexibleDispatch { name: _, served_mw, waiting_mwh } in flexible_demands {
        series.extend([served_mw, waiting_mwh]);
    }
    for v1::BackupDispatch { name: _, output_mw } in backups {
        series.push(output_mw);
    }
    series
}
