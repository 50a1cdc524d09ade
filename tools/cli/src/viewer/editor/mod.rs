//! The editor: a list of the file's parts, and the controls of the one that is selected.
//!
//! It knows no key by name but `name` and `type`. The controls come from the library's [schema], and change a copy of
//! the document's tree.

mod colors;
mod curves;
mod files;
mod inspector;
mod numbers;
mod parts;
mod references;
#[cfg(test)]
mod tests;
mod values;

use egui::{Align, Button, Layout, RichText, ScrollArea, TextEdit, Ui};
use serde_json::{Value as Json, json};
use spindrift::effect::schema::{self, Key, Type};

use super::part::Part;
use super::session::Session;
use super::theme::WARNING;
use inspector::Inspector;
use parts::Request;

/// In points.
pub const WIDTH: f32 = 372.0;

pub struct Editor {
    /// Those at the top of a file.
    keys: Vec<Key>,
    pub selected: Part,
    search: String,
    /// It waits until anything that was being typed is in the part that it was typed for.
    request: Option<Request>,
}

impl Editor {
    pub fn new() -> Self {
        Self {
            keys: schema::keys(),
            selected: Part::entry("emitter", 0),
            search: String::new(),
            request: None,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, shows_outlines: &mut bool) {
        let was_typing = ui.ctx().text_edit_focused();
        toolbar(ui, session, shows_outlines);
        ui.separator();
        let Some(before) = session.document.tree() else {
            ui.label("The file is not valid TOML. Mend it in a text editor, and save it.");
            return;
        };
        let mut tree = before.clone();
        if let Some(request) = parts::show(ui, &self.keys, &tree, self.selected, &mut session.mutes) {
            self.request = Some(request);
        }
        ui.separator();
        self.inspect(ui, &mut tree, session);
        if tree != *before {
            references::follow_rename(before, &mut tree);
            session.edit(&tree);
        }
        if let Some(request) = self.request.take_if(|_| !was_typing) {
            self.grant(request, tree, session);
        }
    }

    fn grant(&mut self, request: Request, mut tree: Json, session: &mut Session) {
        // The same click may have ended some typing, which is a step of its own to undo.
        session.document.end_gesture();
        match request {
            Request::Select(part) => self.selected = part,
            Request::Add(list, entry) => {
                self.selected = parts::append(&mut tree, list, entry);
                session.edit(&tree);
            }
            Request::Remove(list, index) => {
                let gone = Part::entry(list, index);
                self.selected = self.selected.after_removal_of(gone).unwrap_or(Part::entry("emitter", 0));
                session.mutes.follow_removal(gone);
                parts::remove(&mut tree, list, index);
                session.edit(&tree);
            }
        }
    }

    fn inspect(&mut self, ui: &mut Ui, tree: &mut Json, session: &Session) {
        let Part { key: name, index } = self.selected;
        let Some(key) = self.keys.iter().find(|key| key.name == name) else { return };
        let (value_type, stored) = match (&key.value, index) {
            (Type::List(entry), Some(index)) => (&**entry, tree[name].get(index).cloned()),
            // A section that the file lacks has its defaults, and is added once one of them changes.
            (section, _) => (section, Some(tree.get(name).cloned().unwrap_or(json!({})))),
        };
        let Some(stored) = stored else {
            ui.weak("Select a part of the effect, or add one.");
            return;
        };
        ui.horizontal(|ui| {
            ui.add(TextEdit::singleline(&mut self.search).hint_text("Find a key").desired_width(150.0));
            if index.is_none() && tree.get(name).is_some() && ui.button(format!("Remove [{name}]")).clicked()
            {
                tree.as_object_mut().map(|sections| sections.shift_remove(name));
            }
        });
        let inspector = Inspector {
            emitters: references::emitter_names(tree),
            location: &session.document.location,
            mistakes: &session.mistakes,
        };
        let mut value = stored.clone();
        ScrollArea::vertical().id_salt(self.selected).auto_shrink([false, true]).show(ui, |ui| {
            // Room for the scroll bar.
            ui.set_width(WIDTH - 10.0);
            ui.push_id(self.selected, |ui| {
                inspector.part(ui, value_type, &mut value, &self.selected.path(), &self.search)
            });
        });
        if value != stored {
            match index {
                Some(index) => tree[name][index] = value,
                None => tree[name] = value,
            }
        }
    }
}

fn toolbar(ui: &mut Ui, session: &mut Session, shows_outlines: &mut bool) {
    ui.horizontal(|ui| {
        let is_built_in = session.document.location.is_built_in;
        let save = Button::new(if is_built_in { "Save a copy" } else { "Save" });
        if ui
            .add_enabled(session.document.is_unsaved() || is_built_in, save)
            .on_hover_text("Ctrl+S")
            .clicked()
        {
            session.save();
        }
        let document = &mut session.document;
        if ui.add_enabled(document.can_undo(), Button::new("Undo")).on_hover_text("Ctrl+Z").clicked() {
            document.undo();
        }
        if ui.add_enabled(document.can_redo(), Button::new("Redo")).on_hover_text("Ctrl+Y").clicked() {
            document.redo();
        }
        ui.checkbox(shows_outlines, "Outlines");
        if document.is_unsaved() {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.colored_label(WARNING, "Not saved"));
        }
    });
    if !session.overrides().is_empty() {
        ui.label(
            RichText::new(format!("--set overrides the file: {}", session.overrides().join(" ")))
                .small()
                .weak(),
        );
    }
}
