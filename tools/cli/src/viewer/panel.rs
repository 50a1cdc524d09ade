//! The controls and figures over the picture.

use std::fmt::Display;

use anyhow::Result;
use egui::{Align, Color32, Layout, RichText, Ui, vec2};
use indicatif::{HumanBytes, HumanCount};
use spindrift::{DebugView, Draw, Sort, Source, Stage, Statistics, ViewStatistics};
use spindrift_host::Painter;
use winit::event::WindowEvent;
use winit::window::Window;

use super::KEYS;
use super::passes::{self, Row};
use super::player::Player;
use crate::effects;

/// In points, as are all sizes here.
const WIDTH: f32 = 264.0;
const MARGIN: f32 = 12.0;
const LABEL_WIDTH: f32 = 52.0;
const ERROR: Color32 = Color32::from_rgb(255, 120, 110);

pub struct Panel {
    input: egui_winit::State,
    rows: Vec<Row>,
    pub hidden: bool,
}

impl Panel {
    pub fn new(window: &Window) -> Self {
        let context = egui::Context::default();
        context.set_theme(egui::Theme::Dark);
        context.global_style_mut(|style| {
            style.interaction.selectable_labels = false;
            style.visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(200);
            style.visuals.selection.bg_fill = Color32::from_rgb(36, 92, 160);
            style.visuals.selection.stroke.color = Color32::WHITE;
        });
        let scale = Some(window.scale_factor() as f32);
        let input = egui_winit::State::new(context, egui::ViewportId::ROOT, window, scale, None, None);
        Self { input, rows: Vec::new(), hidden: false }
    }

    pub fn take_event(&mut self, window: &Window, event: &WindowEvent) {
        // Whether the panel used it is known only a frame later; `covers` knows at once.
        let _ = self.input.on_window_event(window, event);
    }

    /// Whether the panel, or a list that it opened, is under a pixel.
    pub fn covers(&self, pixel: glam::Vec2) -> bool {
        let context = self.input.egui_ctx();
        let point = pixel / context.pixels_per_point();
        context
            .layer_id_at(egui::pos2(point.x, point.y))
            .is_some_and(|layer| layer.order != egui::Order::Background)
    }

    /// Lays the panel out for the painter, and does what was clicked.
    pub fn run(&mut self, window: &Window, player: &mut Player, painter: &mut Painter) -> Result<()> {
        let system = player.rig.system.statistics().clone();
        let view = player.rig.system.view_statistics(player.rig.view)?.clone();
        self.rows = passes::rows(player.rig.passes()?.iter(), &self.rows);

        let context = self.input.egui_ctx().clone();
        let output = context.run_pass(self.input.take_egui_input(window), |context| {
            if !self.hidden {
                card(context, |ui| {
                    controls(ui, player);
                    if let Some(error) = &player.error {
                        ui.separator();
                        ui.colored_label(ERROR, error);
                    }
                    ui.separator();
                    counts(ui, &system, &view, player.rig.file.system.capacity);
                    ui.separator();
                    times(ui, &self.rows);
                    ui.separator();
                    ui.label(RichText::new(&player.rig.device.chosen.name).size(10.5).weak());
                    ui.label(RichText::new(KEYS).size(10.5).weak());
                });
            }
        });
        self.input.handle_platform_output(window, output.platform_output);
        let shapes = context.tessellate(output.shapes, output.pixels_per_point);
        painter.set(output.textures_delta, shapes, output.pixels_per_point);
        Ok(())
    }
}

/// A box in the top left corner, which scrolls in a low window.
fn card(context: &egui::Context, contents: impl FnOnce(&mut Ui)) {
    let height = (context.content_rect().height() - 4.0 * MARGIN).max(0.0);
    let frame = egui::Frame::new()
        .fill(Color32::from_rgb(22, 24, 30))
        .stroke(egui::Stroke::new(1.0, Color32::from_gray(58)))
        .corner_radius(8.0)
        .inner_margin(MARGIN);
    egui::Area::new(egui::Id::unique("panel")).fixed_pos([MARGIN; 2]).constrain(false).show(context, |ui| {
        frame.show(ui, |ui| {
            ui.set_width(WIDTH);
            ui.set_max_height(height);
            egui::ScrollArea::vertical().show(ui, contents);
        });
    });
}

fn controls(ui: &mut Ui, player: &mut Player) {
    labelled(ui, "Effect", |ui| {
        let given = player.given.file_name().unwrap_or_default().to_string_lossy().into_owned();
        // The command line may have named a built-in effect, which then has one entry, not two.
        let built_ins = effects::names().filter(|&name| name != given).map(Some);
        let mut chosen = None;
        let list =
            egui::ComboBox::from_id_salt("effect").width(ui.available_width()).height(400.0).truncate();
        list.selected_text(player.built_in.unwrap_or(&given)).show_ui(ui, |ui| {
            for effect in std::iter::once(None).chain(built_ins) {
                if ui.selectable_label(effect == player.built_in, effect.unwrap_or(&given)).clicked() {
                    chosen = Some(effect);
                }
            }
        });
        if let Some(effect) = chosen {
            player.choose(effect);
        }
    });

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
