//! Describes tables. Most are just their declared keys; the others follow their readers in `file/sections.rs`.

use super::types::{Choice, Describe, Key, Type};
use super::values::{describe, words};
use crate::effect::file::sections::{FORMAT, Hollow, HostImage, Interval, Sections};
use crate::effect::keys::limits::Limits;
use crate::effect::keys::{Blank, Table, Typed, help_in};
use crate::effect::{
    Burst, Collider, Effect, Emitter, EventKind, Field, Fog, Force, Lights, Model, Parent, PointLight,
    Preview, PreviewMotion, PreviewSolid, Qualified, RandomVelocity, Shape, Shaping, Sheet, Solid, Sprite,
    SystemDesc, Trail, Vectors, Volume,
};

/// The keys at the top of a file. The others are within their [types](Key::value).
pub fn keys() -> Vec<Key> {
    let format = Key {
        name: "format",
        help: "The version of the file format.".to_owned(),
        topic: "",
        value: Type::Whole(FORMAT..=FORMAT),
        default: None,
        is_required: true,
    };
    [vec![format], keys_of(&Effect::blank()), keys_of(&Sections::blank())].concat()
}

/// With the table's values as their defaults. Where two fields share a key, the first stands for both.
fn keys_of(table: &impl Table) -> Vec<Key> {
    let mut keys: Vec<Key> = Vec::new();
    let mut topic = "";
    for (declared, value) in table.keys() {
        topic = declared.topic.unwrap_or(topic);
        if declared.name != "type" && keys.iter().all(|key| key.name != declared.name) {
            keys.push(Key {
                name: declared.name,
                help: help_in(declared.doc),
                topic,
                value: value.describe(&declared.limits),
                default: value.to_toml().filter(|_| !declared.is_required),
                is_required: declared.is_required,
            });
        }
    }
    keys
}

fn find<'a>(keys: &'a mut [Key], name: &str) -> &'a mut Key {
    keys.iter_mut().find(|key| key.name == name).expect("the key is declared")
}

fn without(mut keys: Vec<Key>, names: &[&str]) -> Vec<Key> {
    keys.retain(|key| !names.contains(&key.name));
    keys
}

fn choices_of<T: Typed + Table>() -> Vec<Choice> {
    let choice = |word, doc| Choice {
        word,
        synonyms: &[],
        help: help_in(doc),
        keys: keys_of(&T::of_type(word).expect("the word is one of the types")),
    };
    let all = T::TYPES.iter().flat_map(|&(words, doc)| words.iter().map(move |&word| choice(word, doc)));
    let mut choices: Vec<Choice> = all.collect();
    choices.dedup_by_key(|choice| choice.word);
    choices
}

describe! {
    Fog, Lights, PointLight, Preview, PreviewMotion, RandomVelocity, Shaping, SystemDesc, Trail =
        |_| Type::Table(keys_of(&Self::blank()));
    Emitter = |_| emitter();
    Shape = |_| shape(), |shape| Some(format!("{{ type = \"{}\" }}", shape.type_name()));
    Burst = |_| Type::Table(with_range_of_counts(keys_of(&Self::blank())));
    Parent = |_| parent();
    Model = |_| Type::AnyOf(vec![Type::File, Type::Table(keys_of(&Self::blank()))]);
    Sheet = |_| Type::AnyOf(vec![Type::File, Type::Table(without(keys_of(&Self::blank()), &["normal_map", "fit"]))]);
    Sprite = |_| sprite(), |sprite| (*sprite == Self::Disc).then(|| "\"disc\"".to_owned());
    Force = |_| force();
    Solid = |_| Type::Typed(choices_of::<Self>(), Vec::new());
    Collider = |_| Type::Typed(choices_of::<Solid>(), with_emitter_names(keys_of(&Self::blank())));
    PreviewSolid = |_| {
        let drawable = choices_of::<Solid>().into_iter().filter(|choice| choice.word != "depth");
        Type::Typed(drawable.collect(), keys_of(&Self::blank()))
    };
}

fn emitter() -> Type {
    let mut keys = keys_of(&Emitter::blank());
    find(&mut keys, "report").value = Type::Set(EventKind::describe(&Limits::None).into());
    Type::Table(keys)
}

fn shape() -> Type {
    let mut shared = keys_of(&Shaping::blank());
    let mut choices = choices_of::<Shape>();
    for choice in &mut choices {
        let mut required = |name| Key { is_required: true, ..find(&mut shared, name).clone() };
        match choice.word {
            "sphere" => choice.keys.extend(keys_of(&Hollow::blank())),
            "mesh" => choice.keys.push(required("file")),
            "points" => choice.keys.push(required("list")),
            _ => {}
        }
    }
    Type::Typed(choices, without(shared, &["file", "list"]))
}

fn with_range_of_counts(mut keys: Vec<Key>) -> Vec<Key> {
    let count = find(&mut keys, "count");
    count.value = Type::Range(count.value.clone().into());
    keys
}

fn with_emitter_names(mut keys: Vec<Key>) -> Vec<Key> {
    find(&mut keys, "emitters").value = Type::Set(Type::Emitter.into());
    keys
}

fn parent() -> Type {
    let mut keys = with_range_of_counts(keys_of(&Parent::blank()));
    find(&mut keys, "emitter").value = Type::Emitter;
    find(&mut keys, "on").is_required = false;
    let every = find(&mut keys, "every");
    every.value = Type::AnyOf(vec![every.value.clone(), Type::Table(keys_of(&Interval::blank()))]);
    Type::Table(keys)
}

fn sprite() -> Type {
    let sheet = keys_of(&Sheet::blank());
    let mut of_host = [keys_of(&HostImage::blank()), without(sheet.clone(), &["file", "fit"])].concat();
    find(&mut of_host, "image").is_required = true;
    find(&mut of_host, "normal_map").value = Type::Text;
    Type::AnyOf(vec![
        words(&[("disc", "A soft disc, whose opacity falls off as 1 − r²."), ("square", "A flat square.")]),
        Type::File,
        Type::Table(sheet),
        Type::Table(keys_of(&Volume::blank())),
        Type::Table(of_host),
    ])
}

fn force() -> Type {
    let mut choices = choices_of::<Force>();
    for choice in &mut choices {
        let mut noise = |vectors, help: &str| {
            choice.help = help.to_owned();
            choice.keys = without(keys_of(&Field::new(vectors)), &["file"]);
        };
        match choice.word {
            "turbulence" => noise(Vectors::Turbulence, "A field of random vectors, each part from −1 to 1."),
            "curl" => noise(
                Vectors::Curl,
                "A field of swirling noise that neither gathers particles nor spreads them.",
            ),
            "field" => choice.keys = stored_field(),
            _ => {}
        }
    }
    Type::Typed(choices, with_emitter_names(keys_of(&Qualified::blank())))
}

fn stored_field() -> Vec<Key> {
    let mut keys = without(keys_of(&Field::blank()), &["resolution", "seed"]);
    keys.splice(1..1, keys_of(&HostImage::blank()));
    for corner in ["min", "max"] {
        find(&mut keys, corner).default = None;
    }
    keys
}
