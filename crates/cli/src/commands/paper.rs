//! The paper's whole study, as four RunStudy calls.

use anyhow::{Context, Result, bail};
use doldrums_proto::v1::{self, run_study_request::Kind};
use doldrums_report::StudyPart;

use crate::input::Profiles;

/// The profile on which the paper draws its single-profile figures.
pub(super) const USUAL_FOCUS: &str = "tohoku_fy2018";
const GRID_POINTS: u8 = 20;

/// The scenario's first two sources take the places of solar and wind, and its first storage that
/// of the battery.
pub(super) fn parts(
    profiles: &Profiles,
    scenario: &v1::Scenario,
    focus: &v1::Profile,
    engine: i32,
) -> Result<Vec<StudyPart>> {
    let ([first, second], Some(battery)) = (&scenario.sources[..], scenario.storages.first())
    else {
        bail!(
            "--paper needs two sources and at least one storage; `doldrums inspect` shows the columns found"
        );
    };
    // A frontier takes every series for a source's, so it gets no prices.
    let with_sources_only = |profile: &v1::Profile| {
        let mut profile = profile.clone();
        profile.sources.retain(|series| [&first.name, &second.name].contains(&&series.name));
        profile
    };
    let mix = |share: f64| v1::Mix {
        shares: [(first.name.clone(), share), (second.name.clone(), 1.0 - share)].into(),
    };
    let frontier =
        |profiles: &[v1::Profile], shares: &[f64], round_trips: &[f64]| v1::RunStudyRequest {
            profiles: profiles.iter().map(with_sources_only).collect(),
            mixes: shares.iter().copied().map(mix).collect(),
            round_trips: round_trips.to_vec(),
            kind: Some(Kind::Frontier(v1::FrontierStudy {
                store: None,
                // The paper draws the contour of 10 for generation at 4.7.
                contour_lcoe: first
                    .lcoe
                    .filter(|&lcoe| lcoe > 0.0)
                    .map(|lcoe| 10_f64.powf((lcoe / 0.47).log10().round())),
            })),
        };
    let sizing = |profiles: &[v1::Profile], storage_sets, cost_axes| v1::RunStudyRequest {
        profiles: profiles.to_vec(),
        mixes: vec![mix(0.5)],
        round_trips: Vec::new(),
        kind: Some(Kind::Sizing(v1::SizingStudy {
            scenario: Some(scenario.clone()),
            engine,
            storage_sets,
            cost_axes,
            ..Default::default()
        })),
    };

    let names: Vec<String> = scenario.storages.iter().map(|storage| storage.name.clone()).collect();
    let singles = names.iter().filter(|_| names.len() > 1).map(|name| vec![name.clone()]);
    let sets = std::iter::once(names.clone())
        .chain(singles)
        .map(|names| v1::StorageSet { names })
        .collect();

    // From a tenth of the scenario's cost to twice it.
    let around = |keys: Vec<String>, cost: Option<f64>| {
        let values = (1..=GRID_POINTS)
            .map(|point| Some(cost? * f64::from(point) / 10.0))
            .collect::<Option<_>>();
        values
            .map(|values| v1::CostAxis { keys, values })
            .context("--paper needs costs for the first source and storage")
    };
    let generation = match (first.lcoe, second.lcoe) {
        (Some(one), Some(other)) => around(
            vec![format!("{}.lcoe", first.name), format!("{}.lcoe", second.name)],
            Some(one.midpoint(other)),
        ),
        (Some(cost), None) => around(vec![format!("{}.lcoe", first.name)], Some(cost)),
        (None, _) => around(vec![format!("{}.capacity_cost", first.name)], first.capacity_cost),
    };
    let costs = vec![
        generation?,
        around(vec![format!("{}.energy_cost", battery.name)], battery.energy_cost)?,
    ];

    let (all, one) = (&profiles.list[..], std::slice::from_ref(focus));
    Ok(vec![
        StudyPart::new(
            format!("One store and {} alone, in {} (Figs. 1 and S2)", first.name, focus.name),
            frontier(one, &[1.0], &[1.0, 0.8, 0.6, 0.4]),
        ),
        StudyPart::new(
            "Mixing the sources (Figs. 2, S6, S9 and S10)",
            frontier(all, &[1.0, 0.75, 0.5, 0.25, 0.0], &[]),
        ),
        StudyPart::new(
            "Combining the stores, in an even mix (Fig. 3)",
            sizing(all, sets, Vec::new()),
        ),
        StudyPart::new(
            format!("Costs, in {} (Fig. S8)", focus.name),
            sizing(one, Vec::new(), costs),
        ),
    ])
}
