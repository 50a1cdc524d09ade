use serde_json::{Value as Json, json};
use spindrift::effect::schema::{self, Key, Type};

use super::inspector::Inspector;
use super::{colors, parts, references, values};
use crate::effects::{self, Location};
use crate::viewer::document::Document;

/// Lays out the controls of every key of a value, with no input.
fn look_at(context: &egui::Context, value_type: &Type, value: &mut Json) {
    let location = Location::built_in("fire");
    let inspector = Inspector { emitters: vec!["a".to_owned()], location: &location, mistakes: &[] };
    let mut output = context.run_pass(egui::RawInput::default(), |context| {
        egui::Area::new(egui::Id::unique("test")).show(context, |ui| {
            ui.set_width(super::WIDTH);
            // A search shows the keys of closed topics too.
            for search in ["", "e"] {
                ui.push_id(search, |ui| inspector.part(ui, value_type, value, "part", search));
            }
        });
    });
    output.textures_delta.clear();
}

#[test]
fn looking_at_a_file_changes_nothing() {
    let context = egui::Context::default();
    let misfits = json!({ "emitter": [{ "life": -1, "size": "big", "color": [{ "at": 9 }], "shape": {}, "spread": 1e30, "lfe": 1, "opacity": [{ "at": 0, "value": 1e39 }, { "at": 1, "value": 0 }] }] });
    let built_ins = effects::names()
        .map(|name| Document::open(Location::built_in(name)).unwrap().tree().unwrap().clone());
    for tree in built_ins.chain([misfits]) {
        for key in schema::keys() {
            let (value_type, parts) = match (&key.value, &tree[key.name]) {
                (Type::List(entry), Json::Array(entries)) => (&**entry, entries.as_slice()),
                (section, part) => (section, std::slice::from_ref(part)),
            };
            for part in parts {
                let mut seen = part.clone();
                look_at(&context, value_type, &mut seen);
                assert_eq!(seen, *part);
            }
        }
    }
}

fn keys_within(value_type: &Type) -> Vec<Key> {
    let with_inner = |keys: &[Key]| {
        keys.iter().flat_map(|key| [vec![key.clone()], keys_within(&key.value)]).flatten().collect()
    };
    match value_type {
        Type::Table(keys) => with_inner(keys),
        Type::Typed(choices, shared) => with_inner(
            &choices.iter().flat_map(|choice| &choice.keys).chain(shared).cloned().collect::<Vec<_>>(),
        ),
        Type::List(item) => keys_within(item),
        Type::AnyOf(forms) => forms.iter().flat_map(keys_within).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn every_key_has_a_control_in_each_of_its_forms() {
    let keys = keys_within(&Type::Table(schema::keys()));
    assert!(keys.len() > 250);
    for key in keys {
        let start = values::start_of(&key);
        assert!(values::fits(&key.value, &start), "{} = {start}", key.name);
        for (form, value) in values::other_forms(&key.value, &start) {
            assert!(values::fits(&key.value, &value) && value != start, "{} as {form}: {value}", key.name);
        }
    }
}

#[test]
fn whatever_is_added_is_valid_unless_it_needs_a_file() {
    let mut document = Document::open(Location::built_in("campfire")).unwrap();
    let clean = document.tree().unwrap().clone();
    for key in schema::keys() {
        let Type::List(entry_type) = &key.value else { continue };
        let entries = match &**entry_type {
            Type::Typed(choices, _) => {
                let without_files =
                    choices.iter().filter(|choice| choice.keys.iter().all(|key| key.value != Type::File));
                without_files.map(|choice| values::of_choice(choice, &[], &json!({}))).collect()
            }
            _ => vec![values::new_entry(key.name); 2],
        };
        let mut tree = clean.clone();
        for entry in entries {
            parts::append(&mut tree, key.name, entry);
        }
        document.edit(&tree).unwrap();
        assert_eq!(document.location.review(document.text().as_bytes(), &[]).mistakes, []);
    }
}

#[test]
fn references_follow_their_emitters() {
    let before = json!({
        "emitter": [{ "name": "a" }, {}, { "from": { "emitter": "a" } }],
        "force": [{ "emitters": ["a", 1] }, { "emitters": "a" }],
    });
    let named = |tree: &Json| json!([tree["force"][0]["emitters"], tree["force"][1]["emitters"]]);
    let mut renamed = before.clone();
    renamed["emitter"][0]["name"] = "b".into();
    references::follow_rename(&before, &mut renamed);
    assert_eq!(
        (named(&renamed), &renamed["emitter"][2]["from"]["emitter"]),
        (json!([["b", 1], "b"]), &json!("b"))
    );

    let mut shorter = before.clone();
    parts::remove(&mut shorter, "emitter", 0);
    assert_eq!(named(&shorter), json!([["0"], []]));
    assert_eq!(shorter["emitter"][1]["from"]["emitter"], "a (removed)");
}

#[test]
fn a_colour_keeps_its_form_while_that_can_hold_it() {
    assert_eq!(colors::written_like(&json!("#000000"), [1.0, 0.2158, 0.0, 1.0]), "#ff8000");
    assert_eq!(colors::written_like(&json!("#000000"), [4.0, 0.25, 0.0, 0.5]), json!([4, 0.25, 0, 0.5]));
    assert_eq!(
        colors::written_like(&json!([1.0, 0.12345, 0]), [1.0, 0.12345, 0.5, 1.0]),
        json!([1.0, 0.12345, 0.5])
    );
}
