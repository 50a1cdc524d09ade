//! TOML values as plain JSON ones, without their layout and comments.

use serde_json::Value as Json;
use spindrift::effect::schema::Key;
use toml_edit::{Item, TableLike, Value};

pub fn default_of(key: &Key) -> Option<Json> {
    key.default.as_ref()?.parse().ok().as_ref().map(of_value)
}

/// The number that an `f32` is written as: 0.1, and not 0.10000000149.
pub fn widened(number: f32) -> f64 {
    number.to_string().parse().unwrap_or_default()
}

pub fn of_table(table: &dyn TableLike) -> Json {
    table.iter().map(|(key, item)| (key, of_item(item))).collect()
}

fn of_item(item: &Item) -> Json {
    match item {
        Item::None => Json::Null,
        Item::Value(value) => of_value(value),
        Item::Table(table) => of_table(table),
        Item::ArrayOfTables(tables) => tables.iter().map(|table| of_table(table)).collect(),
    }
}

/// A date, or a number that is not finite, is null.
fn of_value(value: &Value) -> Json {
    match value {
        Value::String(text) => text.value().as_str().into(),
        Value::Integer(whole) => (*whole.value()).into(),
        Value::Float(number) => (*number.value()).into(),
        Value::Boolean(flag) => (*flag.value()).into(),
        Value::Datetime(_) => Json::Null,
        Value::Array(items) => items.iter().map(of_value).collect(),
        Value::InlineTable(table) => of_table(table),
    }
}
