//! Writes what stands between `<!-- DIRECTIVE -->` and `<!-- end -->` in a page.
//!
//! | Directive | Gives |
//! |---|---|
//! | `keys PATH` | A table's keys. After a colon comes a topic, `with KEY` for the form that has that key, or `only KEY` |
//! | `words PATH` | The words that a key takes |
//! | `types PATH` | The keys of each `type` |
//! | `file NAME` | A built-in effect |

use spindrift::effect::schema::{self, Choice, Key, Type};

use super::{in_checkout, pages, read};

const END: &str = "<!-- end -->";
/// Stands for no limit.
const HUGE: f64 = 1e9;

/// A type, and all those that it is made of, short of the keys of its tables.
fn forms(value: &Type) -> Vec<&Type> {
    match value {
        Type::List(inner) | Type::Set(inner) => forms(inner),
        Type::AnyOf(all) => all.iter().flat_map(forms).collect(),
        _ => vec![value],
    }
}

fn keys_in<'a>(value: &'a Type) -> Vec<&'a Key> {
    let of_form = |form: &'a Type| match form {
        Type::Table(keys) => keys.iter().collect(),
        Type::Typed(choices, shared) => {
            choices.iter().flat_map(|choice| &choice.keys).chain(shared).collect()
        }
        _ => Vec::new(),
    };
    forms(value).into_iter().flat_map(of_form).collect()
}

fn type_at(path: &str) -> Type {
    path.split('.').fold(Type::Table(schema::keys()), |table, name| {
        keys_in(&table).into_iter().find(|key| key.name == name).expect(path).value.clone()
    })
}

/// Limits that only keep numbers finite are left out.
fn limits(low: f64, high: f64) -> String {
    let number = |number: f64| (number as f32).to_string().replace('-', "−");
    match (low, high) {
        _ if low <= -1e3 => String::new(),
        (0.0, HUGE..) => " ≥ 0".to_owned(),
        (..2e-6, HUGE..) => " > 0".to_owned(),
        (_, HUGE..) => format!(" ≥ {}", number(low)),
        _ => format!(" from {} to {}", number(low), number(high)),
    }
}

fn takes(value: &Type) -> String {
    let of_numbers = |value: &Type| {
        takes(value).replace("whole number", "of whole numbers").replace("number ", "").replace("number", "")
    };
    let text = match value {
        Type::Flag => "true or false".to_owned(),
        Type::Text => "text".to_owned(),
        Type::File => "file".to_owned(),
        Type::Emitter => "name".to_owned(),
        Type::Whole(range) if *range == (0..=u32::MAX) => "whole number".to_owned(),
        Type::Whole(range) => {
            format!("whole number{}", limits((*range.start()).into(), (*range.end()).into()))
        }
        Type::Number(range) => format!("number{}", limits((*range.start()).into(), (*range.end()).into())),
        Type::Vector(count, range) => {
            format!("{count} numbers{}", limits((*range.start()).into(), (*range.end()).into()))
        }
        Type::Color => "colour".to_owned(),
        Type::ColorWithAlpha => "colour with alpha".to_owned(),
        Type::Word(choices) => {
            choices.iter().map(|choice| format!("`{}`", choice.word)).collect::<Vec<_>>().join(", ")
        }
        Type::Range(end) if matches!(**end, Type::Whole(_)) => format!("{}, or a range", takes(end)),
        Type::Range(end) => format!("range {}", of_numbers(end)),
        Type::Curve(point, _) if matches!(**point, Type::Number(_)) => format!("curve {}", of_numbers(point)),
        Type::Curve(point, _) => format!("curve of {}", takes(point)),
        Type::List(item) | Type::Set(item) => format!("list: {}", takes(item)),
        Type::Table(_) | Type::Typed(..) => "table".to_owned(),
        Type::AnyOf(all) => {
            let mut all: Vec<String> = all.iter().map(takes).collect();
            all.dedup();
            all.join(" or ")
        }
        _ => panic!("the manual has no word for {value:?}"),
    };
    text.trim().replace("list: table", "list of tables").replace("list: name", "list of names")
}

fn cells(key: &Key) -> String {
    let default = match &key.default {
        Some(default) => format!("`{default}`"),
        None if key.is_required => "required".to_owned(),
        None => String::new(),
    };
    format!("`{}` | {} | {default} | {}", key.name, takes(&key.value), key.help)
}

fn keys(path: &str, filter: &str) -> String {
    let value = type_at(path);
    let wanted = filter.strip_prefix("with ").or(filter.strip_prefix("only "));
    let mut tables = forms(&value).into_iter().filter_map(|form| match form {
        Type::Table(keys) | Type::Typed(_, keys) => Some(keys),
        _ => None,
    });
    let table =
        tables.find(|keys| wanted.is_none_or(|name| keys.iter().any(|key| key.name == name))).expect(path);
    let is_shown = |key: &&Key| {
        filter.strip_prefix("only ").map_or(wanted.is_some() || key.topic == filter, |name| key.name == name)
    };
    let rows: String = table.iter().filter(is_shown).map(|key| format!("| {} |\n", cells(key))).collect();
    assert!(!rows.is_empty(), "{path} has no keys for {filter:?}");
    format!("| Key | Takes | Default | Meaning |\n|---|---|---|---|\n{rows}")
}

fn words(path: &str) -> String {
    let value = type_at(path);
    let choices = forms(&value)
        .into_iter()
        .flat_map(|form| if let Type::Word(choices) = form { &choices[..] } else { &[] });
    let row = |choice: &Choice| {
        format!("| `{}` | {} |\n", [&[choice.word], choice.synonyms].concat().join("`, `"), choice.help)
    };
    let name = path.rsplit('.').next().unwrap();
    format!("| `{name}` | Meaning |\n|---|---|\n{}", choices.map(row).collect::<String>())
}

fn types(path: &str) -> String {
    let value = type_at(path);
    let Type::Typed(choices, _) = forms(&value)[0] else { panic!("{path} has no types") };
    let mut text = "| `type` | Key | Takes | Default | Meaning |\n|---|---|---|---|---|\n".to_owned();
    for (index, choice) in choices.iter().enumerate() {
        // A long list of keys is given once.
        let shares_many =
            |earlier: &&Choice| earlier.keys.iter().filter(|key| choice.keys.contains(key)).count() > 5;
        let model = choices[..index].iter().find(shares_many);
        let note = model.map_or(String::new(), |model| {
            let lacking = model.keys.iter().filter(|key| choice.keys.iter().all(|own| own.name != key.name));
            let lacking: Vec<_> = lacking.map(|key| format!("`{}`", key.name)).collect();
            format!(" It also has the other keys of `{}`, except {}.", model.word, lacking.join(" and "))
        });
        text += &format!("| **`{}`** | | | | {}{note} |\n", choice.word, choice.help);
        for key in choice.keys.iter().filter(|key| model.is_none_or(|model| !model.keys.contains(key))) {
            text += &format!("| | {} |\n", cells(key));
        }
    }
    text
}

fn regenerated(page: &str) -> String {
    let mut pieces: Vec<&str> = page.split(END).collect();
    let last = pieces.pop().unwrap();
    let filled = |piece: &str| {
        let (before, rest) = piece.rsplit_once("<!-- ").unwrap();
        let directive = rest.split_once(" -->").unwrap().0;
        let (command, argument) = directive.split_once(' ').unwrap();
        let (path, filter) = argument.split_once(": ").unwrap_or((argument, ""));
        let text = match command {
            "keys" => keys(path, filter),
            "words" => words(path),
            "types" => types(path),
            "file" => format!("```toml\n{}```\n", read(&format!("examples/effects/{path}.toml"))),
            _ => panic!("unknown directive: {directive}"),
        };
        format!("{before}<!-- {directive} -->\n{text}{END}")
    };
    pieces.into_iter().map(filled).collect::<String>() + last
}

#[test]
fn the_tables_and_recipes_are_fresh() {
    for page in pages() {
        let fresh = regenerated(&read(&page));
        if std::env::var_os("SPINDRIFT_WRITE_MANUAL").is_some() && fresh != read(&page) {
            std::fs::write(in_checkout(&page), &fresh).unwrap();
        }
        assert!(fresh == read(&page), "{page} is stale; run tools/manual");
    }
}

#[test]
fn every_key_is_in_a_table_with_help_that_is_fit_for_files() {
    let manual = regenerated(&read("docs/effect-files.md"));
    let mut waiting = schema::keys()
        .into_iter()
        .flat_map(|key| keys_in(&key.value).into_iter().cloned().collect::<Vec<_>>())
        .collect::<Vec<_>>();
    while let Some(key) = waiting.pop() {
        assert!(key.help.ends_with('.') && !key.help.contains("[`") && !key.help.contains("]("), "{key:?}");
        let is_listed = manual
            .lines()
            .any(|line| line.contains(&format!("| `{}` |", key.name)) && line.contains(&key.help));
        assert!(is_listed, "docs/effect-files.md has no table with {}: {}", key.name, key.help);
        // The help of `every` explains its two keys.
        if key.name != "every" {
            waiting.extend(keys_in(&key.value).into_iter().cloned());
        }
    }
}
