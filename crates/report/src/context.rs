//! The profiles and the zone by which a result's periods are told.

use doldrums_proto::v1;
use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::words::duration;

/// What a request was about.
#[derive(Debug, Clone, Copy)]
pub struct Context<'a> {
    pub(crate) profiles: &'a [v1::Profile],
    pub(crate) zone: &'a TimeZone,
}

impl<'a> Context<'a> {
    /// The request's profiles, and the zone in which to show their times.
    pub fn new(profiles: &'a [v1::Profile], zone: &'a TimeZone) -> Self {
        Self { profiles, zone }
    }

    /// A period in the user's calendar, or in steps if the profile has none.
    pub(crate) fn period(&self, period: Option<&v1::Period>) -> String {
        let Some(period) = period else { return "none".to_owned() };
        let time = |time: Option<prost_types::Timestamp>| {
            let time = self.zone.to_datetime(Timestamp::from_second(time?.seconds).ok()?);
            Some(time.strftime("%-d %b %Y %H:%M").to_string())
        };
        let profile = self.profiles.get(period.profile_index as usize);
        let wraps = profile
            .is_some_and(|p| (period.first_step + period.step_count) as usize > p.demand_mw.len());
        let span = match time(period.start_time).zip(time(period.end_time)) {
            _ if period.whole_profile => "the whole profile".to_owned(),
            Some((start, end)) if wraps => format!("{start} to {end} (wraps round)"),
            Some((start, end)) => format!("{start} to {end}"),
            None => format!("{} steps from step {}", period.step_count, period.first_step + 1),
        };
        if self.profiles.len() > 1 { format!("{}: {span}", period.profile_name) } else { span }
    }

    /// The sentence that explains why there is no answer.
    pub fn infeasible(&self, infeasible: &v1::Infeasible) -> String {
        match &infeasible.period {
            Some(period) => {
                let (when, length) = (self.period(Some(period)), duration(period.duration_hours));
                format!("infeasible for {when} ({length}): {}", infeasible.reason)
            }
            None => format!("infeasible: {}", infeasible.reason),
        }
    }
}
