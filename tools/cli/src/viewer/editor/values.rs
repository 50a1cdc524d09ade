//! Which form of its type a value has, the values that new keys start with, and changes of form.

use std::ops::RangeInclusive;

use serde_json::{Map, Value as Json, json};
use spindrift::effect::schema::{Choice, Key, Type};

use super::colors;
use crate::tree;

/// The choice that a word names, however it is spelt.
pub fn choice_of<'a>(choices: &'a [Choice], value: &Json) -> Option<&'a Choice> {
    let written = value.as_str()?.trim().replace('_', "-").to_lowercase();
    choices.iter().find(|choice| choice.word == written || choice.synonyms.contains(&written.as_str()))
}

pub fn keyframes_of(value: &Json) -> Option<&Vec<Json>> {
    value.as_array().filter(|items| items.iter().any(Json::is_object))
}

/// Whether a type's control can show a value. It may still be out of range.
pub fn fits(value_type: &Type, value: &Json) -> bool {
    let all_fit =
        |item: &Type| value.as_array().is_some_and(|items| items.iter().all(|value| fits(item, value)));
    let length = value.as_array().map(Vec::len);
    match value_type {
        Type::Flag => value.is_boolean(),
        Type::Text | Type::File => value.is_string(),
        Type::Emitter => value.is_string() || value.is_u64(),
        Type::Whole(_) | Type::Number(_) => is_drawable(value),
        Type::Vector(count, range) => length == Some(*count) && all_fit(&Type::Number(range.clone())),
        Type::Color | Type::ColorWithAlpha => colors::linear(value).is_some(),
        Type::Word(choices) => choice_of(choices, value).is_some(),
        Type::Range(end) => fits(end, value) || (length == Some(2) && all_fit(end)),
        Type::Curve(point, _) => match keyframes_of(value) {
            Some(keys) => keys.iter().all(|key| is_drawable(&key["at"]) && fits(point, &key["value"])),
            None => fits(point, value),
        },
        Type::List(item) => all_fit(item),
        Type::Set(item) => fits(item, value) || all_fit(item),
        Type::Table(_) | Type::Typed(..) => value.is_object(),
        Type::AnyOf(forms) => form_of(forms, value).is_some(),
        _ => false,
    }
}

/// Whether it is a number that stays finite on a plot.
fn is_drawable(value: &Json) -> bool {
    value.as_f64().is_some_and(|number| number.abs() < 1e30)
}

/// The one of several forms that a value has. Tables are told apart by their required keys.
pub fn form_of<'a>(forms: &'a [Type], value: &Json) -> Option<&'a Type> {
    let is_complete = |form: &&Type| match form {
        Type::Table(keys) => keys.iter().all(|key| !key.is_required || value.get(key.name).is_some()),
        _ => true,
    };
    let mut fitting = forms.iter().filter(|form| fits(form, value));
    fitting.clone().find(is_complete).or(fitting.next())
}

/// A new emitter gives birth, so that there is something to see.
pub fn new_entry(list: &str) -> Json {
    match list {
        "emitter" => json!({ "name": "emitter", "rate": 50, "spread": 30, "speed": [1, 2] }),
        _ => json!({}),
    }
}

/// What a key is set to when it is added.
pub fn start_of(key: &Key) -> Json {
    match (key.name, &key.value) {
        ("min", Type::Vector(..)) => json!([-1, -1, -1]),
        ("near_fade", _) => json!([0.5, 1]),
        ("tint", _) => json!(["#ffffff", "#808080"]),
        ("from", _) => json!({ "emitter": "0", "on": "death" }),
        ("every", Type::AnyOf(_)) => json!(0.1),
        (_, value_type) => tree::default_of(key).unwrap_or_else(|| start(value_type)),
    }
}

pub fn start(value_type: &Type) -> Json {
    let one =
        |range: &RangeInclusive<f32>| number(tree::widened(1.0_f32.clamp(*range.start(), *range.end())));
    match value_type {
        Type::Flag => true.into(),
        Type::Whole(range) => 1.clamp(*range.start(), *range.end()).into(),
        Type::Number(range) => one(range),
        Type::Vector(count, range) => vec![one(range); *count].into(),
        Type::Color | Type::ColorWithAlpha => json!([1, 1, 1]),
        Type::Word(choices) => choices[0].word.into(),
        Type::Range(inner) | Type::Curve(inner, _) => start(inner),
        Type::List(item) => json!([start(item)]),
        Type::Set(_) => json!([]),
        Type::Table(keys) => with_required(keys, Map::new()),
        Type::Typed(choices, shared) => of_choice(&choices[0], shared, &json!({})),
        Type::AnyOf(forms) => start(&forms[0]),
        _ => "".into(),
    }
}

fn with_required(keys: &[Key], mut table: Map<String, Json>) -> Json {
    for key in keys.iter().filter(|key| key.is_required) {
        table.entry(key.name).or_insert_with(|| start_of(key));
    }
    table.into()
}

/// Those of a table's keys that another form of it also has.
fn kept(keys: &[Key], old: &Json) -> Map<String, Json> {
    let takes = |name: &str, value: &Json| keys.iter().any(|key| key.name == name && fits(&key.value, value));
    let entries = old.as_object().into_iter().flatten();
    entries
        .filter(|(name, value)| takes(name, value))
        .map(|(name, value)| (name.clone(), value.clone()))
        .collect()
}

/// A table of another `type`, with what it can keep of the old one.
pub fn of_choice(choice: &Choice, shared: &[Key], old: &Json) -> Json {
    let keys = [&choice.keys, shared].concat();
    let mut table = Map::from_iter([("type".to_owned(), choice.word.into())]);
    table.extend(kept(&keys, old));
    with_required(&keys, table)
}

/// A whole number is written without a point.
pub fn number(value: f64) -> Json {
    if value.fract() == 0.0 && value.abs() < 1e15 { (value as i64).into() } else { value.into() }
}

/// The other forms that a value can take, each with a name, and as near to it as can be.
pub fn other_forms(value_type: &Type, value: &Json) -> Vec<(&'static str, Json)> {
    match value_type {
        Type::Range(_) if value.is_array() => vec![("single", value[0].clone())],
        Type::Range(_) => vec![("range", json!([value, value]))],
        Type::Curve(_, span) => match keyframes_of(value) {
            Some(keys) => vec![("flat", keys[0]["value"].clone())],
            None => {
                // A curve over a speed has no end of its own.
                let end = number(span.end().min(10.0).into());
                vec![("curve", json!([{ "at": 0, "value": value }, { "at": end, "value": value }]))]
            }
        },
        Type::AnyOf(forms) => {
            let present = form_of(forms, value);
            let others = |form: &Type| match form {
                Type::Word(choices) => {
                    let others = choices.iter().filter(|choice| choice_of(choices, value) != Some(choice));
                    others.map(|choice| (choice.word, choice.word.into())).collect()
                }
                _ if present == Some(form) => other_forms(form, value),
                Type::Table(keys) => {
                    let name = keys
                        .iter()
                        .find(|key| key.is_required && key.name != "file")
                        .map_or("table", |key| key.name);
                    let old =
                        if present == Some(&Type::File) { json!({ "file": value }) } else { value.clone() };
                    vec![(name, with_required(keys, kept(keys, &old)))]
                }
                Type::File => vec![("file", value["file"].as_str().unwrap_or_default().into())],
                _ => vec![("number", start(form))],
            };
            forms.iter().flat_map(others).collect()
        }
        _ => Vec::new(),
    }
}
