//! A scenario as a file that reads back the same.

use doldrums_proto::v1;
use prost::Name;
use prost_reflect::{DynamicMessage, FieldDescriptor, ReflectMessage, Value};

use crate::message::{key_of, word_of};
use crate::refusal::{Refusal, Result, refuse};

/// TOML with the keys that are set. An investment has become its yearly cost.
pub fn write_scenario(scenario: &v1::Scenario) -> Result<String> {
    let Some(descriptor) = doldrums_proto::descriptor::<v1::Scenario>() else {
        refuse!("the message has no descriptor")
    };
    let mut message = DynamicMessage::new(descriptor);
    message.transcode_from(scenario).map_err(Refusal::new)?;
    let mut text = keys(&message);
    for (field, value) in message.fields() {
        let key = key_of(&field);
        if let Value::Message(table) = value {
            text += &format!("\n[{key}]\n{}", keys(table));
        }
        for table in value.as_list().into_iter().flatten().filter_map(Value::as_message) {
            text += &format!("\n[[{key}]]\n{}", keys(table));
        }
    }
    Ok(text.trim_start().to_owned())
}

/// A line for each field that is no table.
fn keys(message: &DynamicMessage) -> String {
    let line = |(field, value)| Some(format!("{} = {}\n", key_of(&field), written(&field, value)?));
    message.fields().filter_map(line).collect()
}

fn written(field: &FieldDescriptor, value: &Value) -> Option<toml::Value> {
    match value {
        Value::F64(number) => Some((*number).into()),
        Value::Bool(truth) => Some((*truth).into()),
        Value::String(text) => Some(text.as_str().into()),
        Value::EnumNumber(number) => {
            Some(word_of(&field.kind().as_enum()?.get_value(*number)?).into())
        }
        Value::Message(price) if price.descriptor().full_name() == v1::Price::full_name() => {
            price.fields().find_map(|(choice, value)| written(&choice, value))
        }
        _ => None,
    }
}
