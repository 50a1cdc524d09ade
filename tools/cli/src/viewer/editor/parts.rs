//! The list of a file's emitters, forces, colliders and lights, and the buttons of its sections.

use std::collections::BTreeSet;

use egui::{Align, Button, Layout, RichText, ScrollArea, Ui};
use serde_json::{Value as Json, json};
use spindrift::effect::schema::{Key, Type};

use super::{references, values};
use crate::viewer::mutes::Mutes;
use crate::viewer::part::Part;
use crate::viewer::theme;

/// In points. A longer list scrolls.
const MOST_HEIGHT: f32 = 172.0;

/// What a click on the list asks for.
pub enum Request {
    Select(Part),
    Add(&'static str, Json),
    Remove(&'static str, usize),
}

/// `keys` are those at the top of a file.
pub fn show(ui: &mut Ui, keys: &[Key], tree: &Json, selected: Part, mutes: &mut Mutes) -> Option<Request> {
    let mut request = None;
    let lists = keys
        .iter()
        .filter_map(|key| if let Type::List(entry) = &key.value { Some((key.name, &**entry)) } else { None });
    ui.horizontal(|ui| {
        ui.label("Add");
        for (list, entry_type) in lists.clone() {
            // A list would take the place of whatever else the file has under that name.
            let can_add = tree.get(list).is_none_or(Json::is_array);
            if let Some(entry) = ui.add_enabled_ui(can_add, |ui| add_button(ui, list, entry_type)).inner {
                request = Some(Request::Add(list, entry));
            }
        }
    });
    ScrollArea::vertical().id_salt("parts").max_height(MOST_HEIGHT).show(ui, |ui| {
        ui.set_width(super::WIDTH - 10.0);
        for (list, _) in lists {
            for (index, entry) in tree[list].as_array().into_iter().flatten().enumerate() {
                if let Some(clicked) = row(ui, list, index, entry, selected, mutes) {
                    request = Some(clicked);
                }
            }
        }
    });
    ui.horizontal(|ui| {
        for key in keys.iter().filter(|key| matches!(key.value, Type::Table(_))) {
            let section = Part::section(key.name);
            let name = RichText::new(format!("[{}]", key.name));
            let name = if tree.get(key.name).is_some() { name } else { name.weak() };
            if ui.selectable_label(selected == section, name).on_hover_text(&key.help).clicked() {
                request = Some(Request::Select(section));
            }
        }
    });
    request
}

/// Returns the entry to add, once one is chosen.
fn add_button(ui: &mut Ui, list: &str, entry_type: &Type) -> Option<Json> {
    let label = RichText::new(list).color(theme::color_of(list));
    let Type::Typed(choices, _) = entry_type else {
        return ui.button(label).clicked().then(|| values::new_entry(list));
    };
    let mut chosen = None;
    ui.menu_button(label, |ui| {
        for choice in choices {
            if ui.button(choice.word).on_hover_text(&choice.help).clicked() {
                chosen = Some(values::of_choice(choice, &[], &json!({})));
            }
        }
    });
    chosen
}

/// An emitter is given a name that no other has.
pub fn append(tree: &mut Json, list: &'static str, mut entry: Json) -> Part {
    if let Some(name) = entry.get("name").and_then(Json::as_str) {
        let taken = references::emitter_names(tree);
        let numbered = (2..).map(|number| format!("{name} {number}"));
        entry["name"] =
            std::iter::once(name.to_owned()).chain(numbered).find(|name| !taken.contains(name)).into();
    }
    let mut entries = tree[list].as_array().cloned().unwrap_or_default();
    let part = Part::entry(list, entries.len());
    entries.push(entry);
    tree[list] = entries.into();
    part
}

pub fn remove(tree: &mut Json, list: &str, index: usize) {
    if list == "emitter" {
        references::follow_removal(tree, index);
    }
    let Some(entries) =
        tree.get_mut(list).and_then(Json::as_array_mut).filter(|entries| index < entries.len())
    else {
        return;
    };
    entries.remove(index);
    if entries.is_empty() {
        tree.as_object_mut().map(|lists| lists.shift_remove(list));
    }
}

fn row(
    ui: &mut Ui,
    list: &'static str,
    index: usize,
    entry: &Json,
    selected: Part,
    mutes: &mut Mutes,
) -> Option<Request> {
    let part = Part::entry(list, index);
    let name = entry["name"].as_str().or(entry["type"].as_str()).map_or(index.to_string(), str::to_owned);
    let name = if mutes.plays(part) { RichText::new(name) } else { RichText::new(name).weak() };
    let color = theme::color_of(list).gamma_multiply(if mutes.plays(part) { 1.0 } else { 0.35 });
    let label = Button::selectable(selected == part, (RichText::new(list).color(color), name)).truncate();
    let filling_the_rest =
        Layout::left_to_right(Align::Center).with_main_justify(true).with_main_align(Align::Min);
    let mut request = None;
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.small_button("🗑").on_hover_text("Remove").clicked() {
                request = Some(Request::Remove(list, index));
            }
            if ui.small_button("copy").on_hover_text("Adds a duplicate").clicked() {
                request = Some(Request::Add(list, entry.clone()));
            }
            toggle(ui, &mut mutes.solo, part, "solo");
            toggle(ui, &mut mutes.muted, part, "mute");
            if ui.with_layout(filling_the_rest, |ui| ui.add(label)).inner.clicked() {
                request = Some(Request::Select(part));
            }
        });
    });
    request
}

fn toggle(ui: &mut Ui, parts: &mut BTreeSet<Part>, part: Part, label: &str) {
    let is_on = parts.contains(&part);
    if ui.add(Button::new(label).small().selected(is_on)).clicked() && !parts.remove(&part) {
        parts.insert(part);
    }
}
