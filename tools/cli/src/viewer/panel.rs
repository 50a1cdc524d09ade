//! The panel on the left: how the effect is played, what is wrong with it, and what it costs.

use std::fmt::Display;

use anyhow::Result;
use egui::{Align, Color32, Layout, RichText, Ui, vec2};
use indicatif::{HumanBytes, HumanCount};
use spindrift::{DebugView, Draw, EffectError, Sort, Source, Stage, Statistics, ViewStatistics};

use super::KEYS;
use super::passes::{self, Row};
use super::player::Player;
use super::session::Session;
use super::theme::{ERROR, WARNING};
use crate::effects::{self, Location};

/// In points, as are all sizes here.
pub const WIDTH: f32 = 264.0;
const LABEL_WIDTH: f32 = 52.0;

#[derive(Default)]
pub struct Panel {
    system: Statistics,
    view: ViewStatistics,
    rows: Vec<Row>,
}

impl Panel {
    /// Takes the newest figures.
    pub fn gather(&mut self, player: &mut Player) -> Result<()> {
        self.system = player.rig.system.statistics().clone();
        self.view = player.rig.system.view_statistics(player.rig.view)?.clone();
        self.rows = passes::rows(player.rig.passes()?.iter(), &self.rows);
        Ok(())
    }

    pub fn show(&self, ui: &mut Ui, session: &mut Session, shows_editor: &mut bool) {
        labelled(ui, "Effect", |ui| {
            choose_effect(ui, session);
            ui.toggle_value(shows_editor, "Edit");
        });
        controls(ui, &mut session.player);
        problems(ui, session);
        ui.separator();
        counts(ui, &self.system, &self.view, session.player.rig.file.system.capacity);
        ui.separator();
        times(ui, &self.rows);
        ui.separator();
        ui.label(RichText::new(&session.player.rig.device.chosen.name).size(10.5).weak());
        ui.label(RichText::new(KEYS).size(10.5).weak());
    }
}

fn choose_effect(ui: &mut Ui, session: &mut Session) {
    let name = |location: &Location| {
        let name = if location.is_built_in { location.path.file_stem() } else { location.path.file_name() };
        name.unwrap_or_default().to_string_lossy().into_owned()
    };
    let present = &session.document.location;
    // The command line may have named a built-in effect, which then has one entry, not two.
    let built_ins = effects::names().map(Location::built_in).filter(|location| *location != session.given);
    let mut chosen = None;
    let list =
        egui::ComboBox::from_id_salt("effect").width(ui.available_width() - 42.0).height(400.0).truncate();
    let shown = ui.add_enabled_ui(!session.document.is_unsaved(), |ui| {
        list.selected_text(name(present)).show_ui(ui, |ui| {
            for location in std::iter::once(session.given.clone()).chain(built_ins) {
                if ui.selectable_label(location == *present, name(&location)).clicked() {
                    chosen = Some(location);
                }
            }
        })
    });
    shown.inner.response.on_disabled_hover_text("Save or undo your edits first");
    if let Some(location) = chosen {
        session.choose(location);
    }
}

fn problems(ui: &mut Ui, session: &mut Session) {
    if session.document.has_conflict() {
        ui.separator();
        ui.colored_label(
            ERROR,
            "Another program has changed lines of the file that you have also edited here.",
        );
        ui.horizontal(|ui| {
            if ui.button("Save mine as a copy").clicked() {
                session.save_aside();
            }
            if ui.button("Discard mine").clicked() {
                session.document.discard_edits();
            }
        });
    }
    let without_file = |finding: &EffectError| {
        let mut finding = finding.clone();
        finding.file = None;
        finding.to_string()
    };
    let errors = session.player.error.iter().cloned().chain(session.mistakes.iter().map(without_file));
    let warnings = session.warnings.iter().map(|warning| (WARNING, without_file(warning)));
    for (color, text) in errors.map(|error| (ERROR, error)).chain(warnings) {
        ui.separator();
        ui.colored_label(color, text);
    }
}

fn controls(ui: &mut Ui, player: &mut Player) {
    let mut system = player.rig.file.system.clone();
    choice(ui, "Source", &mut system.source, named(&[Source::Pool, Source::Stream, Source::Stateless]));
    choice(ui, "Sort", &mut system.sort, named(Sort::ALL));
    choice(ui, "Draw", &mut system.draw, named(Draw::ALL));
    if system != player.rig.file.system {
        player.set_system(system);
    }
    let mut debug = player.debug;
    let views = [(DebugView::Off, "picture"), (DebugView::Tiles, "tiles"), (DebugView::Overdraw, "overdraw")];
    choice(ui, "Show", &mut debug, views);
    if debug != player.debug {
        player.set_debug(debug);
    }

    ui.add_space(4.0);
    ui.horizontal(|ui| {
        let size = vec2((WIDTH - 2.0 * ui.spacing().item_spacing.x) / 3.0, 22.0);
        let mut button = |text| ui.add_sized(size, egui::Button::new(text)).clicked();
        player.paused ^= button(if player.paused { "Play" } else { "Pause" });
        if button("Step") {
            player.step();
        }
        if button("Restart") {
            player.restart();
        }
    });
}

fn named<T: Copy + Display>(all: &[T]) -> impl Iterator<Item = (T, T)> {
    all.iter().map(|&option| (option, option))
}

fn choice<T: PartialEq>(
    ui: &mut Ui,
    label: &str,
    value: &mut T,
    options: impl IntoIterator<Item = (T, impl Display)>,
) {
    labelled(ui, label, |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            ui.spacing_mut().button_padding.x = 4.0;
            for (option, name) in options {
                ui.selectable_value(value, option, RichText::new(name.to_string()).size(12.0));
            }
        });
    });
}

fn labelled(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        let width = ui.label(label).rect.width() + ui.spacing().item_spacing.x;
        ui.add_space((LABEL_WIDTH - width).max(0.0));
        contents(ui);
    });
}

/// A name on the left, and its value on the right.
fn figure(ui: &mut Ui, name: impl Into<RichText>, value: impl Into<RichText>) {
    ui.horizontal(|ui| {
        ui.label(name.into());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.label(value.into().strong()));
    });
}

fn counts(ui: &mut Ui, system: &Statistics, view: &ViewStatistics, capacity: u32) {
    ui.spacing_mut().interact_size.y = 14.0;
    let count = |count: u32| HumanCount(count.into()).to_string();
    figure(ui, "Alive", format!("{} of {}", count(system.alive), count(capacity)));
    figure(ui, "Visible", count(view.visible));
    let dropped = RichText::new(HumanCount(system.dropped).to_string());
    figure(ui, "Dropped births", if system.dropped > 0 { dropped.color(ERROR) } else { dropped });
    figure(ui, "Memory", HumanBytes(system.memory_bytes + view.memory_bytes).to_string());
    figure(ui, "Sorted with", view.sort.to_string());
    figure(ui, "Drawn with", view.draw.to_string());
}

fn times(ui: &mut Ui, rows: &[Row]) {
    let total = rows.iter().fold(0.0, |sum, row| sum + row.milliseconds);
    figure(ui, RichText::new("Passes").strong(), format!("{total:.2} ms"));
    for row in rows {
        let color = match row.stage {
            Stage::Simulate => Color32::from_rgb(242, 160, 80),
            Stage::Cull => Color32::from_rgb(230, 205, 90),
            Stage::Sort => Color32::from_rgb(110, 205, 125),
            Stage::Draw => Color32::from_rgb(100, 170, 245),
            _ => Color32::GRAY,
        };
        let share = (row.milliseconds / total.max(1e-9)) as f32;
        let bar = egui::Rect::from_min_size(ui.cursor().min, vec2(share * ui.available_width(), 15.0));
        ui.painter().rect_filled(bar, 2.0, color.gamma_multiply(0.3));
        let name = if row.passes > 1 { format!("{} ×{}", row.name, row.passes) } else { row.name.clone() };
        figure(ui, RichText::new(name).color(color), format!("{:.2} ms", row.milliseconds));
    }
}
