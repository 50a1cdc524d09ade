//! A row of controls for each key of a table.

use egui::{Align, Button, CollapsingHeader, ComboBox, Label, Layout, RichText, Ui, vec2};
use serde_json::{Map, Value as Json};
use spindrift::EffectError;
use spindrift::effect::schema::{Choice, Key, Type};

use super::{colors, curves, files, numbers, references, values};
use crate::effects::Location;
use crate::tree;
use crate::viewer::theme::ERROR;

/// In points.
const LABEL_WIDTH: f32 = 104.0;
const ROW_HEIGHT: f32 = 18.0;

pub struct Inspector<'a> {
    pub emitters: Vec<String>,
    pub location: &'a Location,
    pub mistakes: &'a [EffectError],
}

impl Inspector<'_> {
    /// Shows an emitter, a force or the like. A topic that is closed shows only the keys that the file sets.
    pub fn part(&self, ui: &mut Ui, value_type: &Type, value: &mut Json, path: &str, search: &str) {
        ui.spacing_mut().indent = 14.0;
        if let Type::Typed(choices, shared) = value_type {
            row(ui, Label::new(RichText::new("type").strong()), |ui| choose_type(ui, choices, shared, value));
        }
        let keys = keys_of(value_type, value);
        let Some(table) = value.as_object_mut() else { return };
        let search = search.trim().to_lowercase();
        for topic in keys.chunk_by(|one, other| one.topic == other.topic) {
            let name = topic[0].topic;
            let is_open = name.is_empty() || !search.is_empty() || heading(ui, name);
            for key in topic.iter().filter(|key| key.name.contains(&search)) {
                if is_open || table.contains_key(key.name) {
                    self.key(ui, key, table, path);
                }
            }
        }
        unknown_keys(ui, &keys, value);
    }

    fn key(&self, ui: &mut Ui, key: &Key, table: &mut Map<String, Json>, parent: &str) {
        let path = format!("{parent}.{}", key.name);
        let is_set = table.contains_key(key.name);
        let before = table.get(key.name).cloned().or_else(|| tree::default_of(key));
        let mut value = before.clone();
        let mut is_reset = false;

        let is_within =
            |mistake: &&EffectError| mistake.key == path || mistake.key.starts_with(&format!("{path}."));
        let mistake = self.mistakes.iter().find(is_within);
        let name = RichText::new(key.name);
        let name = match (mistake, is_set) {
            (Some(_), _) => name.color(ERROR),
            (None, true) => name.strong(),
            (None, false) => name.weak(),
        };
        ui.push_id(key.name, |ui| {
            let label = row(ui, Label::new(name).truncate(), |ui| {
                ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                    // It is always laid out, so that a control keeps its place and its drag when its key becomes set.
                    let reset =
                        ui.add_visible(is_set && !key.is_required, Button::new("⟲").small().frame(false));
                    is_reset = reset.on_hover_text("Back to the default").clicked();
                    if let Some(value) = value.as_mut().filter(|value| values::fits(&key.value, value)) {
                        change_form(ui, &key.value, value);
                    }
                    ui.with_layout(Layout::left_to_right(Align::Min), |ui| {
                        self.control_or_button(ui, key, &mut value)
                    });
                });
            });
            label.on_hover_text(mistake.map_or(key.help.replace('`', ""), |mistake| mistake.message.clone()));
            if let Some(value) = value.as_mut().filter(|value| values::fits(&key.value, value)) {
                self.details(ui, &key.value, value, &path);
            }
        });
        match value {
            Some(value) if !is_reset && Some(&value) != before.as_ref() => {
                table.insert(key.name.to_owned(), value);
            }
            _ if is_reset => {
                table.shift_remove(key.name);
            }
            _ => {}
        }
    }

    fn control_or_button(&self, ui: &mut Ui, key: &Key, value: &mut Option<Json>) {
        match value {
            Some(value) if values::fits(&key.value, value) => self.control(ui, &key.value, value),
            Some(misfit) => {
                if ui
                    .add(Button::new(RichText::new(misfit.to_string()).color(ERROR)).truncate())
                    .on_hover_text("Replace")
                    .clicked()
                {
                    *misfit = values::start_of(key);
                }
            }
            None if !ui.small_button("add").clicked() => {}
            // These act on all emitters until they name some.
            None if key.value == Type::Set(Type::Emitter.into()) => {
                *value = Some(self.emitters.clone().into())
            }
            None => {
                let mut start = values::start_of(key);
                if let Some((parent, first)) = start.get_mut("emitter").zip(self.emitters.first()) {
                    *parent = first.as_str().into();
                }
                *value = Some(start);
            }
        }
    }

    /// What fits beside a key's name.
    fn control(&self, ui: &mut Ui, value_type: &Type, value: &mut Json) {
        match value_type {
            Type::Flag => {
                let mut flag = *value == true;
                ui.checkbox(&mut flag, "");
                *value = flag.into();
            }
            Type::Text => files::text(ui, value),
            Type::File => files::path(ui, value, self.location),
            Type::Emitter => {
                let names = self.emitters.iter().map(|name| (name.as_str(), ""));
                if let Some(name) = drop_down(ui, &references::name_in(value), names) {
                    *value = name.into();
                }
            }
            Type::Whole(_) | Type::Number(_) => numbers::slider(ui, value_type, value),
            Type::Vector(_, range) => numbers::vector(ui, range, value),
            Type::Color | Type::ColorWithAlpha => {
                colors::picker(ui, value, *value_type == Type::ColorWithAlpha)
            }
            Type::Word(choices) => {
                if let Some(choice) = choose(ui, choices, value) {
                    *value = choice.word.into();
                }
            }
            Type::Range(end) if value.is_array() => numbers::range(ui, end, value),
            Type::Range(single) => self.control(ui, single, value),
            Type::Curve(point, _) if values::keyframes_of(value).is_none() => self.control(ui, point, value),
            Type::List(item) => {
                if let Some(items) = value.as_array_mut().filter(|_| ui.small_button("add one").clicked()) {
                    items.push(items.last().cloned().unwrap_or_else(|| values::start(item)));
                }
            }
            Type::Set(item) => self.set(ui, item, value),
            Type::Typed(choices, shared) => choose_type(ui, choices, shared, value),
            Type::AnyOf(forms) => {
                if let Some(form) = values::form_of(forms, value) {
                    self.control(ui, form, value);
                }
            }
            _ => {}
        }
    }

    /// What goes under a key's name.
    fn details(&self, ui: &mut Ui, value_type: &Type, value: &mut Json, path: &str) {
        match value_type {
            Type::Curve(point, span) if values::keyframes_of(value).is_some() => {
                if let Some(keys) = value.as_array_mut() {
                    curves::show(ui, point, span, keys, |ui, value| self.control(ui, point, value));
                }
            }
            Type::List(item) => {
                if let Some(items) = value.as_array_mut() {
                    ui.indent("items", |ui| self.items(ui, item, items, path));
                }
            }
            Type::Table(_) | Type::Typed(..) => {
                ui.indent("keys", |ui| self.table(ui, value_type, value, path));
            }
            Type::AnyOf(forms) => {
                if let Some(form) = values::form_of(forms, value) {
                    self.details(ui, form, value, path);
                }
            }
            _ => {}
        }
    }

    /// In a table of many keys, those that the file does not set are folded away.
    fn table(&self, ui: &mut Ui, value_type: &Type, value: &mut Json, path: &str) {
        let keys = keys_of(value_type, value);
        let Some(table) = value.as_object_mut() else { return };
        let id = ui.make_persistent_id("all");
        let mut shows_all = keys.len() <= 3 || ui.data(|data| data.get_temp(id)).unwrap_or(false);
        for key in &keys {
            if shows_all || key.is_required || table.contains_key(key.name) {
                self.key(ui, key, table, path);
            }
        }
        unknown_keys(ui, &keys, value);
        if keys.len() > 3 {
            let label = RichText::new(if shows_all { "fewer keys" } else { "more keys…" }).weak();
            shows_all ^= ui.add(Button::new(label).small().frame(false)).clicked();
            ui.data_mut(|data| data.insert_temp(id, shows_all));
        }
    }

    fn items(&self, ui: &mut Ui, item_type: &Type, items: &mut Vec<Json>, path: &str) {
        let mut removed = None;
        for (index, item) in items.iter_mut().enumerate() {
            ui.push_id(index, |ui| {
                ui.horizontal(|ui| {
                    if ui.small_button("🗑").on_hover_text("Remove").clicked() {
                        removed = Some(index);
                    }
                    ui.weak(index.to_string());
                    self.control(ui, item_type, item);
                });
                self.details(ui, item_type, item, &format!("{path}.{index}"));
            });
        }
        if let Some(index) = removed {
            items.remove(index);
        }
    }

    /// A box to tick for each thing that the set may hold.
    fn set(&self, ui: &mut Ui, item_type: &Type, value: &mut Json) {
        let items = value.as_array().map_or(std::slice::from_ref(&*value), Vec::as_slice);
        let mut members: Vec<String> = items.iter().map(references::name_in).collect();
        let options = match item_type {
            Type::Word(choices) => choices.iter().map(|choice| choice.word.to_owned()).collect(),
            _ => self.emitters.clone(),
        };
        let strangers = members.iter().filter(|member| !options.contains(member)).cloned();
        let options: Vec<String> = options.iter().cloned().chain(strangers).collect();
        ui.vertical(|ui| {
            for option in options {
                let mut is_member = members.contains(&option);
                if ui.checkbox(&mut is_member, &option).changed() {
                    members.retain(|member| *member != option);
                    if is_member {
                        members.push(option);
                    }
                    *value = members.clone().into();
                }
            }
        });
    }
}

/// The keys that a table has, given its `type`.
fn keys_of(value_type: &Type, value: &Json) -> Vec<Key> {
    match value_type {
        Type::Table(keys) => keys.clone(),
        Type::Typed(choices, shared) => values::choice_of(choices, &value["type"])
            .map_or(Vec::new(), |choice| [&choice.keys[..], shared].concat()),
        _ => Vec::new(),
    }
}

/// A name in a column of its own, and a control beside it. Returns the name's response.
fn row(ui: &mut Ui, label: Label, control: impl FnOnce(&mut Ui)) -> egui::Response {
    let in_row = ui.horizontal_top(|ui| {
        let name = ui.allocate_ui_with_layout(
            vec2(LABEL_WIDTH, ROW_HEIGHT),
            Layout::left_to_right(Align::Center),
            |ui| {
                ui.set_min_width(LABEL_WIDTH);
                ui.add(label)
            },
        );
        control(ui);
        name.inner
    });
    in_row.inner
}

/// Returns whether the topic is open.
fn heading(ui: &mut Ui, topic: &str) -> bool {
    let header = CollapsingHeader::new(topic).show_background(true).show_unindented(ui, |_| {});
    let is_open = !header.fully_closed();
    header.header_response.on_hover_text("Shows all its keys, or only those that the file sets");
    is_open
}

fn unknown_keys(ui: &mut Ui, keys: &[Key], value: &mut Json) {
    let Some(table) = value.as_object_mut() else { return };
    let is_typed = keys.iter().all(|key| key.topic.is_empty());
    table.retain(|name, _| {
        let is_known = keys.iter().any(|key| key.name == name) || (name == "type" && is_typed);
        is_known || !ui.button(RichText::new(format!("Remove the unknown key {name}")).color(ERROR)).clicked()
    });
}

fn change_form(ui: &mut Ui, value_type: &Type, value: &mut Json) {
    let mut forms = values::other_forms(value_type, value);
    let mut chosen = None;
    match &forms[..] {
        [] => {}
        [(name, _)] if !matches!(value_type, Type::AnyOf(_)) => {
            let button =
                Button::new(RichText::new(*name).size(10.0).weak()).small().min_size(vec2(36.0, 0.0));
            chosen = ui.add(button).on_hover_text("Change its form").clicked().then_some(0);
        }
        _ => {
            ui.menu_button(RichText::new("as…").size(10.0).weak(), |ui| {
                for (index, (name, _)) in forms.iter().enumerate() {
                    if ui.button(*name).clicked() {
                        chosen = Some(index);
                    }
                }
            });
        }
    }
    if let Some(index) = chosen {
        *value = forms.swap_remove(index).1;
    }
}

/// `options` are each a name and its help. Returns one that was newly chosen.
fn drop_down<'a>(
    ui: &mut Ui,
    present: &str,
    options: impl Iterator<Item = (&'a str, &'a str)>,
) -> Option<&'a str> {
    let mut chosen = None;
    ComboBox::from_id_salt("choice").selected_text(present).height(400.0).show_ui(ui, |ui| {
        for (name, help) in options {
            let mut option = ui.selectable_label(name == present, name);
            if !help.is_empty() {
                option = option.on_hover_text(help.replace('`', ""));
            }
            if option.clicked() && name != present {
                chosen = Some(name);
            }
        }
    });
    chosen
}

fn choose<'a>(ui: &mut Ui, choices: &'a [Choice], word: &Json) -> Option<&'a Choice> {
    let present = values::choice_of(choices, word).map_or("?", |choice| choice.word);
    let chosen = drop_down(ui, present, choices.iter().map(|choice| (choice.word, choice.help.as_str())))?;
    choices.iter().find(|choice| choice.word == chosen)
}

fn choose_type(ui: &mut Ui, choices: &[Choice], shared: &[Key], value: &mut Json) {
    if let Some(choice) = choose(ui, choices, &value["type"]) {
        *value = values::of_choice(choice, shared, value);
    }
}
