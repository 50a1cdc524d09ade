//! Keeps forces, colliders and children pointing at their emitters when those are renamed or removed.

use serde_json::Value as Json;

/// An emitter without a name goes by its index.
pub fn emitter_names(tree: &Json) -> Vec<String> {
    let name = |(index, emitter): (usize, &Json)| match emitter["name"].as_str() {
        None | Some("") => index.to_string(),
        Some(name) => name.to_owned(),
    };
    tree["emitter"].as_array().into_iter().flatten().enumerate().map(name).collect()
}

/// The emitter that a value names.
pub fn name_in(reference: &Json) -> String {
    reference.as_str().map_or_else(|| reference.to_string(), str::to_owned)
}

pub fn follow_rename(before: &Json, tree: &mut Json) {
    let [old, new] = [before, tree].map(emitter_names);
    // A name that two emitters share is a mistake, and is no reason to move references from one to the other.
    let is_unique =
        |names: &[String], name: &String| names.iter().filter(|other| *other == name).count() == 1;
    let renamed = old.iter().zip(&new).find(|(old, new)| old != new);
    if let Some((from, to)) =
        renamed.filter(|(from, to)| old.len() == new.len() && is_unique(&old, from) && is_unique(&new, to))
    {
        retarget(tree, |name| Some(if name == *from { to.clone() } else { name }));
    }
}

/// Call it before the emitter goes. A child of it is left naming no emitter, which shows as a mistake.
pub fn follow_removal(tree: &mut Json, gone: usize) {
    let names = emitter_names(tree);
    retarget(tree, |name| match names.iter().position(|other| *other == name) {
        Some(index) if index == gone => None,
        Some(index) if index > gone && name == index.to_string() => Some((index - 1).to_string()),
        _ => Some(name),
    });
}

fn retarget(tree: &mut Json, new_name: impl Fn(String) -> Option<String>) {
    // Returns whether its emitter is still there.
    let follow = |reference: &mut Json| {
        let name = name_in(reference);
        let Some(new) = new_name(name.clone()) else { return false };
        if new != name {
            *reference = new.into();
        }
        true
    };
    let lists =
        tree.as_object_mut().into_iter().flat_map(|top| top.values_mut()).filter_map(Json::as_array_mut);
    for entry in lists.flatten() {
        if let Some(parent) = entry.pointer_mut("/from/emitter")
            && !follow(parent)
        {
            *parent = format!("{} (removed)", name_in(parent)).into();
        }
        let Some(named) = entry.get_mut("emitters") else { continue };
        if let Json::Array(references) = named {
            references.retain_mut(&follow);
        } else if !follow(named) {
            *named = Json::Array(Vec::new());
        }
    }
}
