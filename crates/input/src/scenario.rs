//! A scenario file, or the paper's technologies.

use doldrums_proto::v1;

use crate::message::read_message;
use crate::origins::Origins;
use crate::refusal::Result;
use crate::wanted::Sources;

/// A scenario, and where each of its fields stands.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ScenarioFile {
    /// Its values are checked by the call that uses it.
    pub scenario: v1::Scenario,
    /// Of the fields under `scenario`.
    pub origins: Origins,
    /// Whether it is the paper's, which takes whichever sources the profiles have.
    pub is_default: bool,
}

impl ScenarioFile {
    /// `name` is the file's, for messages.
    pub fn read(text: &str, name: &str) -> Result<Self> {
        let (scenario, origins) = read_message(text, name, "scenario")?;
        Ok(Self { scenario, origins, is_default: false })
    }

    /// The paper's Tables S1 and S2.
    pub fn paper() -> Result<Self> {
        Ok(Self { is_default: true, ..Self::read(include_str!("paper.toml"), "")? })
    }

    /// The series to look for. `mixes` are those that the user asked for.
    pub fn sources(&self, mixes: &[v1::Mix]) -> Sources {
        if !self.is_default {
            return Sources::Of(Box::new(self.scenario.clone()));
        }
        let names = mixes.iter().flat_map(|mix| mix.shares.keys().cloned()).collect();
        let is_open = mixes.is_empty() || mixes.iter().any(|mix| mix.shares.is_empty());
        if is_open { Sources::AnyWith(names) } else { Sources::Exactly(names) }
    }

    /// Gives the paper's scenario these sources. Any other stays as it is.
    pub fn adopt_sources(&mut self, names: Vec<String>) {
        if let (true, Some(template)) = (self.is_default, self.scenario.sources.first().cloned()) {
            let source = |name| v1::Source { name, ..template.clone() };
            self.scenario.sources = names.into_iter().map(source).collect();
        }
    }
}
