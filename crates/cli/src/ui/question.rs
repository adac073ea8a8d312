//! What the page sends with every request.

use doldrums_input::{Sources, is_per_mw};
use doldrums_proto::v1;
use prost::Name;
use serde::{Deserialize, Deserializer};

use super::trouble::Trouble;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Question {
    /// Numbers on the shelf.
    pub(super) files: Vec<usize>,
    #[serde(deserialize_with = "message")]
    pub(super) options: v1::ReadOptions,
    #[serde(deserialize_with = "message")]
    pub(super) scenario: v1::Scenario,
    /// A result to compare with.
    #[serde(default, deserialize_with = "optional_message")]
    pub(super) pinned: Option<v1::SizingResult>,
    /// The cost or limit whose curve is wanted.
    #[serde(default, deserialize_with = "optional_message")]
    pub(super) axis: Option<v1::CostAxis>,
}

/// All that decides what is read, so that a change of cost reads nothing anew.
#[derive(Clone, PartialEq)]
pub(super) struct Need {
    pub(super) files: Vec<usize>,
    pub(super) options: v1::ReadOptions,
    series: v1::Scenario,
}

impl Question {
    pub(super) fn need(&self) -> Result<Need, Trouble> {
        let v1::Scenario { sources, storages, grid, .. } = &self.scenario;
        if sources.is_empty() {
            return Err(Trouble::at("scenario.sources", "Add at least one source."));
        }
        if let Some(index) = sources.iter().position(|source| source.name.is_empty()) {
            return Err(Trouble::at(format!("scenario.sources[{index}].name"), "Give it a name."));
        }
        let is_varied_per_mw = |name: &str| {
            let mut keys =
                self.axis.iter().flat_map(|axis| &axis.keys).filter_map(|key| key.rsplit_once('.'));
            keys.any(|(owner, field)| owner == name && field.ends_with("capacity_mw"))
        };
        let source = |source: &v1::Source| v1::Source {
            name: source.name.clone(),
            capacity_cost: (is_per_mw(source) || is_varied_per_mw(&source.name)).then_some(0.0),
            ..Default::default()
        };
        let storage = |storage: &v1::Storage| v1::Storage {
            inflow: storage.inflow.clone(),
            ..Default::default()
        };
        let named = |price: &Option<v1::Price>| {
            price.clone().filter(|price| matches!(price.kind, Some(v1::price::Kind::Series(_))))
        };
        let series = v1::Scenario {
            sources: sources.iter().map(source).collect(),
            storages: storages.iter().filter(|each| each.inflow.is_some()).map(storage).collect(),
            grid: grid.as_ref().map(|grid| v1::Grid {
                import_price: named(&grid.import_price),
                export_price: named(&grid.export_price),
                ..Default::default()
            }),
            ..Default::default()
        };
        Ok(Need { files: self.files.clone(), options: self.options.clone(), series })
    }
}

impl Need {
    pub(super) fn sources(&self) -> Sources {
        Sources::Of(Box::new(self.series.clone()))
    }
}

/// From protobuf JSON.
fn message<'de, D: Deserializer<'de>, M: Name + Default>(json: D) -> Result<M, D::Error> {
    let text = serde_json::Value::deserialize(json)?.to_string();
    doldrums_proto::from_json(&text).map_err(serde::de::Error::custom)
}

fn optional_message<'de, D: Deserializer<'de>, M: Name + Default>(
    json: D,
) -> Result<Option<M>, D::Error> {
    message(json).map(Some)
}
