//! When the steps of a profile are.

use crate::generated::v1::Profile;

impl Profile {
    /// The hours from the start of the profile to that of a step, with any calendar gaps.
    pub fn hours_before(&self, step: usize) -> f64 {
        let gaps = self.calendar_gaps.iter().take_while(|gap| gap.next_step as usize <= step);
        step as f64 * self.step_hours + gaps.map(|gap| gap.duration_hours).sum::<f64>()
    }
}
