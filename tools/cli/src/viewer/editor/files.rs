//! Controls for text and for paths.

use std::path::Path;

use egui::{Align, Layout, ScrollArea, TextEdit, Ui};
use serde_json::Value as Json;
use spindrift::assets::Asset;

use crate::effects::{self, Location};

/// Bounds the search, in case the effect lies in a folder of a whole game's files.
const MOST_ENTRIES: usize = 2000;

/// The value changes when the typing ends, since half a name or path is of no use.
pub fn text(ui: &mut Ui, value: &mut Json) {
    let id = ui.make_persistent_id("draft");
    let draft = ui.data_mut(|data| data.remove_temp::<String>(id));
    let mut text = draft.clone().unwrap_or_else(|| value.as_str().unwrap_or_default().to_owned());
    let response = ui.add(TextEdit::singleline(&mut text).desired_width(ui.available_width() - 8.0));
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text));
    } else if draft.is_some() && !ui.input(|input| input.key_pressed(egui::Key::Escape)) {
        *value = text.into();
    }
}

/// The same, with a menu of the files that are near the effect.
pub fn path(ui: &mut Ui, value: &mut Json, location: &Location) {
    ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
        ui.menu_button("…", |ui| {
            let files = files_near(location);
            if files.is_empty() {
                ui.weak("There are no images, meshes or fields beside the effect.");
            }
            ScrollArea::vertical().max_height(360.0).show(ui, |ui| {
                for file in files {
                    if ui.selectable_label(*value == file, &file).clicked() {
                        *value = file.into();
                    }
                }
            });
        });
        text(ui, value);
    });
}

/// Those in the effect's folder, and in the folders within it.
fn files_near(location: &Location) -> Vec<String> {
    let mut files: Vec<String> = if location.is_built_in {
        effects::embedded_names().map(str::to_owned).collect()
    } else {
        let folder = Path::new(".").join(location.path.with_file_name(""));
        let with_contents = |name: String| {
            let within: Vec<String> =
                names_in(&folder.join(&name)).map(|inner| format!("{name}/{inner}")).collect();
            within.into_iter().chain([name])
        };
        names_in(&folder).flat_map(with_contents).take(MOST_ENTRIES).collect()
    };
    files.retain(|file| Asset::recognizes(Path::new(file), &[]));
    files.sort();
    files
}

fn names_in(folder: &Path) -> impl Iterator<Item = String> + use<> {
    let entries = folder.read_dir().into_iter().flatten().flatten().take(MOST_ENTRIES);
    entries.filter_map(|entry| entry.file_name().into_string().ok()).filter(|name| !name.starts_with('.'))
}
