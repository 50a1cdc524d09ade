//! The look that the panels share. Sizes are in points.

use egui::{Color32, Context, Frame, Pos2, Stroke, Ui, Vec2};

pub const MARGIN: f32 = 12.0;
pub const ERROR: Color32 = Color32::from_rgb(255, 120, 110);
pub const WARNING: Color32 = Color32::from_rgb(235, 200, 100);
pub const ACCENT: Color32 = Color32::from_rgb(100, 170, 245);
pub const WELL: Color32 = Color32::from_rgb(12, 13, 17);

pub fn apply(context: &Context) {
    context.set_theme(egui::Theme::Dark);
    // A field then takes in what was typed before the click that ended the typing does anything.
    context.options_mut(|options| options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses);
    context.global_style_mut(|style| {
        style.interaction.selectable_labels = false;
        style.visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(200);
        style.visuals.selection.bg_fill = Color32::from_rgb(36, 92, 160);
        style.visuals.selection.stroke.color = Color32::WHITE;
        style.visuals.slider_trailing_fill = true;
    });
}

/// A box over the picture. `size` is its width and its greatest height, without its margins.
pub fn card(context: &Context, name: &str, corner: Pos2, size: Vec2, contents: impl FnOnce(&mut Ui)) {
    let frame = Frame::new()
        .fill(Color32::from_rgb(22, 24, 30))
        .stroke(Stroke::new(1.0, Color32::from_gray(58)))
        .corner_radius(8.0)
        .inner_margin(MARGIN);
    egui::Area::new(egui::Id::unique(name)).fixed_pos(corner).constrain(false).show(context, |ui| {
        frame.show(ui, |ui| {
            ui.set_width(size.x.max(0.0));
            ui.set_max_height(size.y.max(0.0));
            contents(ui);
        });
    });
}

/// The colour that stands for the entries of a list, in the editor and in their outlines.
pub fn color_of(list: &str) -> Color32 {
    match list {
        "emitter" => Color32::from_rgb(242, 160, 80),
        "force" => ACCENT,
        "collider" => Color32::from_rgb(110, 205, 125),
        _ => WARNING,
    }
}
