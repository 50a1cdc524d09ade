//! `spindrift schema`: the keys of an effect file as JSON Schema, in the draft that TOML editors read.

use std::ops::RangeInclusive;

use anyhow::Result;
use serde_json::{Map, Value as Json, json};
use spindrift::effect::schema::{self, Choice, Key, Type};

use crate::{output, tree};

/// The library's limit for any list.
const MOST_ITEMS: usize = 256;

pub fn run() -> Result<()> {
    let head = json!({ "$schema": "http://json-schema.org/draft-07/schema#", "title": "Spindrift effect" });
    output::print(&format!("{:#}", joined(head, table(&schema::keys(), Map::new()))))
}

fn joined(mut first: Json, second: Json) -> Json {
    if let (Json::Object(first), Json::Object(second)) = (&mut first, second) {
        first.extend(second);
    }
    first
}

/// `fixed` are required properties that come before the keys.
fn table(keys: &[Key], fixed: Map<String, Json>) -> Json {
    let mut required: Vec<String> = fixed.keys().cloned().collect();
    let mut properties = fixed;
    for key in keys {
        let mut about = json!({ "description": key.help });
        if let Some(default) = tree::default_of(key) {
            about["default"] = default;
        }
        properties.insert(key.name.to_owned(), joined(about, value(&key.value)));
        if key.is_required {
            required.push(key.name.to_owned());
        }
    }
    json!({ "type": "object", "properties": properties, "required": required, "additionalProperties": false })
}

fn value(value_type: &Type) -> Json {
    match value_type {
        Type::Flag => json!({ "type": "boolean" }),
        Type::Text | Type::File => json!({ "type": "string" }),
        Type::Emitter => json!({ "type": ["string", "integer"] }),
        Type::Whole(range) => json!({ "type": "integer", "minimum": range.start(), "maximum": range.end() }),
        Type::Number(range) => number(range),
        Type::Vector(length, range) => list(number(range), *length..=*length),
        Type::Color | Type::ColorWithAlpha => any_of([
            list(json!({ "type": "number", "minimum": 0 }), 3..=4),
            json!({ "type": "string", "pattern": "^#([0-9a-fA-F]{2}){3,4}$" }),
        ]),
        Type::Word(choices) => any_of(choices.iter().map(word)),
        Type::Range(end) => any_of([value(end), list(value(end), 2..=2)]),
        Type::Curve(point, span) => {
            let keyframe =
                Map::from_iter([("at".to_owned(), number(span)), ("value".to_owned(), value(point))]);
            any_of([value(point), list(table(&[], keyframe), 1..=MOST_ITEMS)])
        }
        Type::List(item) => list(value(item), 0..=MOST_ITEMS),
        Type::Set(item) => any_of([value(item), list(value(item), 0..=MOST_ITEMS)]),
        Type::Table(keys) => table(keys, Map::new()),
        Type::Typed(choices, shared) => any_of(choices.iter().map(|choice| {
            table(&[&choice.keys[..], shared].concat(), Map::from_iter([("type".to_owned(), word(choice))]))
        })),
        Type::AnyOf(types) => any_of(types.iter().map(value)),
        _ => json!({}),
    }
}

fn number(range: &RangeInclusive<f32>) -> Json {
    json!({ "type": "number", "minimum": tree::widened(*range.start()), "maximum": tree::widened(*range.end()) })
}

fn list(item: Json, lengths: RangeInclusive<usize>) -> Json {
    json!({ "type": "array", "items": item, "minItems": lengths.start(), "maxItems": lengths.end() })
}

fn word(choice: &Choice) -> Json {
    json!({ "enum": ([&[choice.word], choice.synonyms].concat()), "description": choice.help })
}

fn any_of(options: impl IntoIterator<Item = Json>) -> Json {
    json!({ "anyOf": options.into_iter().collect::<Json>() })
}
