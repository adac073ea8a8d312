//! Traces the service's complaints back to the user's files and options.

use std::collections::BTreeMap;

/// Where in the user's files each field of a request came from.
#[derive(Debug, Clone, Default)]
pub struct Origins(BTreeMap<String, String>);

impl Origins {
    /// `field` is a path in the request, and `place` a file with its line, or an option.
    pub fn insert(&mut self, field: impl Into<String>, place: impl Into<String>) {
        self.0.insert(field.into(), place.into());
    }

    /// Where both know a field, `more` counts.
    pub fn extend(&mut self, more: Self) {
        self.0.extend(more.0);
    }

    /// A fault in a field, told from the nearest enclosing place that is known.
    pub fn describe(&self, field: &str, fault: &str) -> String {
        let field = field.strip_prefix("sizing.").unwrap_or(field);
        let ends = field.match_indices(['.', '[']).map(|(end, _)| end).chain([field.len()]);
        match ends.filter_map(|end| Some((self.0.get(&field[..end])?, end))).next_back() {
            // An option or a profile is place enough, unless the field names a key of it.
            Some((place, end))
                if end == field.len()
                    || (place.starts_with("--") && !field.contains('"'))
                    || field.starts_with("profile") =>
            {
                format!("{place}: {fault}")
            }
            Some((place, end)) => {
                format!("{place}: {}: {fault}", field[end..].trim_start_matches('.'))
            }
            None if field.is_empty() => fault.to_owned(),
            None => format!("{field}: {fault}"),
        }
    }
}

impl From<Origins> for BTreeMap<String, String> {
    fn from(origins: Origins) -> Self {
        origins.0
    }
}
