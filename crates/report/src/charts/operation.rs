//! How a system runs: supply, store levels and prices, one above the other.

use doldrums_proto::v1;

use super::style::{BLUE, GREEN, GREY, INK, ORANGE, PURPLE, SKY, SLATE, VERMILION};
use super::timeline::{Calendar, Panel, Series, Span, Style, Timeline};
use crate::context::Context;
use crate::units::Scale;

const STORE_COLOURS: [&str; 4] = [BLUE, GREEN, SKY, PURPLE];
const MOST_SHADED: usize = 200;
const POWER_HEIGHT: u16 = 260;
const LEVEL_HEIGHT: u16 = 95;

/// The `marked` periods are shaded, and `meaning` says what they are.
pub(crate) fn timeline(
    context: Context,
    dispatch: &v1::Dispatch,
    marked: &[&v1::Period],
    meaning: &str,
) -> Option<Timeline> {
    let index = dispatch.profile_index;
    let profile = context.profiles.get(usize::try_from(index).ok()?)?;
    let mut panels = vec![power(profile, dispatch)];
    for (store, colour) in stores(dispatch).filter(|(store, _)| is_ever_used(&store.level_mwh)) {
        let scale = Scale::of("MWh", store.level_mwh.iter().copied());
        let title = format!("{} level ({})", store.name, scale.unit);
        panels.push(level(title, colour, &store.level_mwh, scale.convert(1.0)));
    }
    if !dispatch.prices.is_empty() {
        panels.push(level("Price (per kWh)".to_owned(), INK, &dispatch.prices, 1.0));
    }
    let own = marked.iter().filter(|period| period.profile_index == index && !period.whole_profile);
    Some(Timeline {
        title: match context.profiles {
            [_] => "Operation.".to_owned(),
            _ => format!("Operation in {}.", profile.name),
        },
        caption: format!(
            "Supply is above zero; charging, exports and curtailment are below. {meaning} are shaded."
        ),
        calendar: Calendar::new(context, profile, index),
        panels,
        shaded: own.take(MOST_SHADED).map(|&period| Span::from(period)).collect(),
    })
}

fn power(profile: &v1::Profile, dispatch: &v1::Dispatch) -> Panel {
    let v1::Dispatch {
        profile_index: _,
        first_step: _,
        generation_mw: _,
        direct_mw,
        curtailed_mw,
        unserved_mw,
        storages: _,
        backups,
        prices: _,
        sources: _,
        import_mw,
        export_mw,
        flexible_demands,
    } = dispatch;
    let scale = Scale::of("MW", profile.demand_mw.iter().copied());
    let mut series = Vec::new();
    let mut add = |name: &str, style, colour, mw: &[f64]| {
        series.extend(
            is_ever_used(mw).then(|| Series::new(name, style, colour, mw, scale.convert(1.0))),
        );
    };
    add("Direct supply", Style::Supply, ORANGE, direct_mw);
    for (store, colour) in stores(dispatch) {
        add(&format!("{} discharging", store.name), Style::Supply, colour, &store.discharge_mw);
    }
    for v1::BackupDispatch { name, output_mw } in backups {
        add(name, Style::Supply, PURPLE, output_mw);
    }
    add("Imports", Style::Supply, SLATE, import_mw);
    add("Unserved", Style::Supply, VERMILION, unserved_mw);
    for (store, colour) in stores(dispatch) {
        add(&format!("{} charging", store.name), Style::Use, colour, &store.charge_mw);
    }
    add("Exports", Style::Use, SLATE, export_mw);
    add("Curtailed", Style::Use, GREY, curtailed_mw);
    add("Demand", Style::Line, INK, &profile.demand_mw);
    if !flexible_demands.is_empty() {
        add("Demand after waiting", Style::Dotted, INK, &served(profile, flexible_demands));
    }
    Panel {
        title: format!("Power ({})", scale.unit),
        height: POWER_HEIGHT,
        series,
        ..Panel::default()
    }
}

fn level(title: String, colour: &'static str, values: &[f64], factor: f64) -> Panel {
    let series = vec![Series::new(&title, Style::Level, colour, values, factor)];
    Panel { title, height: LEVEL_HEIGHT, series, ..Panel::default() }
}

fn stores(dispatch: &v1::Dispatch) -> impl Iterator<Item = (&v1::StorageDispatch, &'static str)> {
    dispatch.storages.iter().zip(STORE_COLOURS.into_iter().cycle())
}

fn is_ever_used(values: &[f64]) -> bool {
    values.iter().any(|&value| value > 0.0)
}

/// Demand, less what is added to the energy that waits.
fn served(profile: &v1::Profile, flexible_demands: &[v1::FlexibleDispatch]) -> Vec<f64> {
    let mut served = profile.demand_mw.clone();
    for v1::FlexibleDispatch { waiting_mwh, .. } in flexible_demands {
        let before = waiting_mwh.last().into_iter().chain(waiting_mwh);
        for ((mw, before), after) in served.iter_mut().zip(before).zip(waiting_mwh) {
            *mw -= (after - before) / profile.step_hours;
        }
    }
    served
}
