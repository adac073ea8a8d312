//! The command that gives the page's answer.

use anyhow::Result;
use doldrums_proto::v1;
use serde_json::Value;

use super::schema::{Control, Field, Schema};

/// For a POSIX shell, in a folder with the files and the saved scenario.
pub(super) fn command_line(
    files: &[String],
    options: &v1::ReadOptions,
    schema: &Schema,
) -> Result<String> {
    let as_path =
        |name: &String| if name.starts_with('-') { format!("./{name}") } else { name.clone() };
    let mut words = vec!["doldrums".to_owned(), "size".to_owned()];
    for file in files {
        words.push(shlex::try_quote(&as_path(file))?.into_owned());
    }
    words.push("--scenario scenario.toml".to_owned());
    let options = doldrums_proto::to_json(options)?;
    for field in &schema.options {
        let flag = field.flag.clone().unwrap_or_default();
        let values = match &options[&field.json_name] {
            Value::Array(values) => &values[..],
            value => std::slice::from_ref(value),
        };
        for value in values {
            match written(field, value) {
                // The sign keeps a value such as -05:00 from being taken for an option.
                Some(text) => words.push(format!("{flag}={}", shlex::try_quote(&text)?)),
                None if value == true => words.push(flag.clone()),
                None => {}
            }
        }
    }
    Ok(words.join(" "))
}

/// None for a switch, and for what is not set.
fn written(field: &Field, value: &Value) -> Option<String> {
    match &field.control {
        Control::Choice { choices } => {
            choices.iter().find(|choice| *value == choice.value).map(|choice| choice.word.clone())
        }
        Control::Number { .. } => {
            let length =
                jiff::SignedDuration::try_from_secs_f64((value.as_f64()? * 3600.0).round()).ok()?;
            Some(format!("{length:#}").replace(' ', ""))
        }
        _ => value.as_str().map(str::to_owned),
    }
}
