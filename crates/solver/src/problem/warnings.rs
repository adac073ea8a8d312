//! What a problem's answer takes differently from how it was written.

use super::backlog::{is_whole, whole_steps};
use super::tariff::Tariff;
use super::validated::Problem;

impl Problem {
    /// Each is a sentence that starts with the key that it is about. None is repeated.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let (scenario, horizons) = (self.scenario(), &self.weather().horizons);
        let mut warnings = Vec::new();
        for flexible in &scenario.flexible_demands {
            let (name, delay) = (&flexible.name, flexible.max_delay_hours);
            let mut uneven = horizons.iter().map(|horizon| horizon.step_hours);
            if let Some(step) = uneven.find(|&step| !is_whole(delay, step)) {
                let steps = whole_steps(delay, step);
                warnings.push(format!(
                    "{name}.max_delay_hours is rounded down from {delay} h to {steps} whole \
                     step(s) of {step} h"
                ));
            }
        }

        let grid = &scenario.grid;
        let (mut raised, mut lowered) = (0, 0);
        for horizon in horizons {
            let tariff =
                Tariff::new(grid.import_price.as_ref(), grid.export_price.as_ref(), horizon);
            raised += tariff.raised_imports;
            lowered += tariff.lowered_exports;
        }
        if raised > 0 {
            warnings.push(format!(
                "grid.import_price is below zero in {raised} step(s), where it counts as zero"
            ));
        }
        if lowered > 0 {
            warnings.push(format!(
                "grid.export_price is above the import price in {lowered} step(s), where it counts \
                 as the import price"
            ));
        }
        if grid.import_price.is_none() && grid.max_import_mw.or(grid.max_import_share).is_some() {
            warnings.push("grid.import_price is not given, so nothing is bought".to_owned());
        }
        warnings
    }
}
