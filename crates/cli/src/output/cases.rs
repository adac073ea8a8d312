//! A study's cases as CSV or JSON Lines, written as they arrive.

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use doldrums_proto::v1::{self, case_result::Outcome, run_study_request::Kind};
use doldrums_report::StudyPart;

use super::{as_text, cannot_write, create};

const CASE_COLUMNS: [&str; 8] =
    ["part", "case", "profile", "storage_set", "round_trip", "mix", "status", "note"];
const SIZING_COLUMNS: [&str; 3] = ["total_lcoe", "lower_bound", "solve_seconds"];
const VERTEX_COLUMNS: [&str; 8] = [
    "generation_ratio",
    "storage_ratio",
    "mean_output_mw",
    "storage_mwh",
    "generation_sum",
    "demand_sum",
    "bottleneck_first_step",
    "bottleneck_hours",
];

pub(crate) fn json_line(case: &v1::CaseResult) -> Result<String> {
    Ok(format!("{}\n", doldrums_proto::to_json(case)?))
}

pub(crate) struct CaseFile {
    path: PathBuf,
    file: std::fs::File,
    /// None for JSON Lines.
    columns: Option<Vec<String>>,
}

impl CaseFile {
    /// The file's ending chooses the format.
    pub(crate) fn create(path: &Path, parts: &[StudyPart]) -> Result<Self> {
        let columns = match path.extension().and_then(|ending| ending.to_str()) {
            Some("csv") => Some(columns(parts)),
            Some("jsonl") => None,
            _ => bail!("--out must end in .csv or .jsonl"),
        };
        let file = create(path)?;
        let mut created = Self { path: path.to_owned(), file, columns };
        if let Some(columns) = &created.columns {
            created.append(&to_csv([columns.iter().map(|name| as_text(name)).collect()])?)?;
        }
        Ok(created)
    }

    pub(crate) fn write(&mut self, part: &StudyPart, case: &v1::CaseResult) -> Result<()> {
        let Some(columns) = &self.columns else { return self.append(json_line(case)?.as_bytes()) };
        let in_order = |mut row: Row| {
            columns.iter().map(|name| row.remove(name).unwrap_or_default()).collect()
        };
        self.append(&to_csv(rows(part, case).into_iter().map(in_order))?)
    }

    fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).with_context(|| cannot_write(&self.path))
    }
}

fn to_csv(rows: impl IntoIterator<Item = Vec<String>>) -> Result<Vec<u8>> {
    let mut csv = csv::Writer::from_writer(Vec::new());
    rows.into_iter().try_for_each(|row| csv.write_record(row))?;
    Ok(csv.into_inner()?)
}

fn cost_columns(part: &StudyPart) -> Vec<String> {
    let Some(Kind::Sizing(study)) = &part.request.kind else { return Vec::new() };
    study.cost_axes.iter().map(|axis| axis.keys.join("+")).collect()
}

/// The header must be written before any result is known, so it comes from the requests.
fn columns(parts: &[StudyPart]) -> Vec<String> {
    let mut columns: Vec<String> = CASE_COLUMNS.map(str::to_owned).into();
    for part in parts {
        let mut more = cost_columns(part);
        if let Some(Kind::Sizing(v1::SizingStudy { scenario: Some(scenario), .. })) =
            &part.request.kind
        {
            more.extend(SIZING_COLUMNS.map(str::to_owned));
            let mut add = |name: &str, keys: &[&str]| {
                more.extend(keys.iter().map(|key| format!("{name}.{key}")))
            };
            scenario
                .sources
                .iter()
                .for_each(|source| add(&source.name, &["mean_output_mw", "capacity_mw"]));
            scenario.storages.iter().for_each(|store| {
                add(
                    &store.name,
                    &["energy_mwh", "power_mw", "charge_power_mw", "discharge_power_mw"],
                )
            });
            scenario.backups.iter().for_each(|backup| add(&backup.name, &["capacity_mw"]));
        } else {
            more.extend(VERTEX_COLUMNS.map(str::to_owned));
        }
        more.retain(|name| !columns.contains(name));
        columns.append(&mut more);
    }
    columns
}

type Row = HashMap<String, String>;

fn numbers<Name: Into<String>>(
    named: impl IntoIterator<Item = (Name, Option<f64>)>,
) -> impl Iterator<Item = (String, String)> {
    named.into_iter().filter_map(|(name, value)| Some((name.into(), value?.to_string())))
}

/// One row for a case, or one for each vertex of its frontier.
fn rows(part: &StudyPart, case: &v1::CaseResult) -> Vec<Row> {
    let (status, note) = match &case.outcome {
        Some(Outcome::Sizing(sizing)) if !sizing.optimal => ("short of optimal", ""),
        Some(Outcome::Infeasible(infeasible)) => ("infeasible", infeasible.reason.as_str()),
        Some(Outcome::Failure(failure)) => ("failed", failure.as_str()),
        _ => ("optimal", ""),
    };
    let or_word = |text: String, word: &str| if text.is_empty() { word.to_owned() } else { text };
    let shares = |mix: &v1::Mix| {
        mix.shares
            .iter()
            .map(|(name, share)| format!("{name}={share}"))
            .collect::<Vec<_>>()
            .join(",")
    };
    let cells = [
        part.title.clone(),
        case.case_index.to_string(),
        case.profile_name.clone(),
        case.storage_set
            .as_ref()
            .map(|set| or_word(set.names.join("+"), "none"))
            .unwrap_or_default(),
        case.round_trip.map(|trip| trip.to_string()).unwrap_or_default(),
        case.mix.as_ref().map(|mix| or_word(shares(mix), "free")).unwrap_or_default(),
        status.to_owned(),
        note.to_owned(),
    ];
    let mut row: Row = CASE_COLUMNS
        .into_iter()
        .zip(cells)
        .map(|(name, cell)| (name.to_owned(), as_text(&cell)))
        .collect();
    row.extend(numbers(cost_columns(part).into_iter().zip(case.costs.iter().copied().map(Some))));
    match &case.outcome {
        Some(Outcome::Frontier(frontier)) => {
            let vertex_row = |v: &v1::Vertex| {
                let (first_step, hours) = v
                    .bottleneck
                    .as_ref()
                    .map(|p| (f64::from(p.first_step), p.duration_hours))
                    .unzip();
                let sums = [
                    v.generation_ratio,
                    v.storage_ratio,
                    v.mean_output_mw,
                    v.storage_mwh,
                    v.generation_sum,
                    v.demand_sum,
                ];
                let values = sums.map(Some).into_iter().chain([first_step, hours]);
                row.clone()
                    .into_iter()
                    .chain(numbers(VERTEX_COLUMNS.into_iter().zip(values)))
                    .collect()
            };
            return frontier.vertices.iter().map(vertex_row).collect();
        }
        Some(Outcome::Sizing(sizing)) => {
            let totals = [sizing.total_lcoe, sizing.lower_bound, sizing.solve_seconds].map(Some);
            row.extend(numbers(SIZING_COLUMNS.into_iter().zip(totals)));
            row.extend(numbers(sizing.design.iter().flat_map(sizes)));
        }
        _ => {}
    }
    vec![row]
}

fn sizes(design: &v1::Design) -> Vec<(String, Option<f64>)> {
    let mut sizes = Vec::new();
    let mut add = |name: &str, key: &str, value| sizes.push((format!("{name}.{key}"), value));
    for source in &design.sources {
        add(&source.name, "mean_output_mw", source.mean_output_mw);
        add(&source.name, "capacity_mw", source.capacity_mw);
    }
    for store in &design.storages {
        add(&store.name, "energy_mwh", Some(store.energy_mwh));
        add(&store.name, "power_mw", store.power_mw);
        add(&store.name, "charge_power_mw", store.charge_power_mw);
        add(&store.name, "discharge_power_mw", store.discharge_power_mw);
    }
    design
        .backups
        .iter()
        .for_each(|backup| add(&backup.name, "capacity_mw", Some(backup.capacity_mw)));
    sizes
}
