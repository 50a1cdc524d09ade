//! All that egui draws over the picture, and where each piece goes.

use egui::{Context, Id, LayerId, Modal, pos2, vec2};
use spindrift_host::Painter;
use winit::event::WindowEvent;
use winit::window::Window;

use super::editor::{self, Editor};
use super::panel::{self, Panel};
use super::session::Session;
use super::stage;
use super::theme::{self, MARGIN};
use super::timeline::{self, Timeline};

/// In a narrower window the editor would hide the effect, so it starts closed. In points.
const ROOM_FOR_EDITOR: f32 = 1024.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Closing {
    No,
    /// The user is asked what is to become of the edits.
    Asking,
    Yes,
}

pub struct Overlay {
    input: egui_winit::State,
    panel: Panel,
    editor: Editor,
    timeline: Timeline,
    pub is_hidden: bool,
    pub shows_editor: bool,
    pub shows_outlines: bool,
    pub closing: Closing,
}

impl Overlay {
    pub fn new(window: &Window) -> Self {
        let context = Context::default();
        theme::apply(&context);
        let scale = window.scale_factor() as f32;
        Self {
            input: egui_winit::State::new(context, egui::ViewportId::ROOT, window, Some(scale), None, None),
            panel: Panel::default(),
            editor: Editor::new(),
            timeline: Timeline::default(),
            is_hidden: false,
            shows_editor: window.inner_size().width as f32 / scale >= ROOM_FOR_EDITOR,
            shows_outlines: true,
            closing: Closing::No,
        }
    }

    pub fn take_event(&mut self, window: &Window, event: &WindowEvent) {
        // Whether it was used is known only a frame later; `covers` knows at once.
        let _ = self.input.on_window_event(window, event);
    }

    /// Whether a panel, a menu or a handle is under a pixel.
    pub fn covers(&self, pixel: glam::Vec2) -> bool {
        let context = self.input.egui_ctx();
        let point = pixel / context.pixels_per_point();
        context.layer_id_at(pos2(point.x, point.y)).is_some_and(|layer| layer != LayerId::background())
    }

    /// Whether keys belong to a field that is being typed in.
    pub fn is_typing(&self) -> bool {
        self.input.egui_ctx().text_edit_focused()
    }

    pub fn has_open_menu(&self) -> bool {
        egui::Popup::is_any_open(self.input.egui_ctx())
    }

    /// Whether an edit is under way, which is to be undone as one.
    pub fn is_in_gesture(&self) -> bool {
        self.input.egui_ctx().input(|input| input.pointer.any_down())
    }

    /// Ends any typing, so that the next frame takes in what was typed.
    pub fn finish_typing(&self) {
        self.input.egui_ctx().memory_mut(|memory| memory.stop_text_input());
    }

    /// Lays everything out for the painter, and does what was clicked.
    pub fn run(
        &mut self,
        window: &Window,
        session: &mut Session,
        painter: &mut Painter,
    ) -> anyhow::Result<()> {
        self.panel.gather(&mut session.player)?;
        let context = self.input.egui_ctx().clone();
        let input = self.input.take_egui_input(window);
        let output = context.run_pass(input, |context| {
            if !self.is_hidden {
                self.show(context, session);
            }
            if self.closing == Closing::Asking {
                self.ask_before_closing(context, session);
            }
        });
        self.timeline.wrap_around(&mut session.player);
        self.input.handle_platform_output(window, output.platform_output);
        let shapes = context.tessellate(output.shapes, output.pixels_per_point);
        painter.set(output.textures_delta, shapes, output.pixels_per_point);
        Ok(())
    }

    fn show(&mut self, context: &Context, session: &mut Session) {
        let screen = context.content_rect().size();
        let height = screen.y - 4.0 * MARGIN;
        theme::card(context, "panel", pos2(MARGIN, MARGIN), vec2(panel::WIDTH, height), |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| self.panel.show(ui, session, &mut self.shows_editor));
        });
        if !self.shows_editor {
            return;
        }
        let editor_left = screen.x - editor::WIDTH - 3.0 * MARGIN;
        theme::card(context, "editor", pos2(editor_left, MARGIN), vec2(editor::WIDTH, height), |ui| {
            self.editor.show(ui, session, &mut self.shows_outlines);
        });
        let corner = pos2(panel::WIDTH + 4.5 * MARGIN, screen.y - timeline::HEIGHT - 3.0 * MARGIN);
        let width = editor_left - corner.x - 3.0 * MARGIN;
        if width >= timeline::LEAST_WIDTH {
            theme::card(context, "timeline", corner, vec2(width, timeline::HEIGHT), |ui| {
                self.timeline.show(ui, &mut session.player);
            });
        }
        if self.shows_outlines {
            stage::outlines(context, session, self.editor.selected);
            stage::handle(context, &mut session.player);
        }
    }

    fn ask_before_closing(&mut self, context: &Context, session: &mut Session) {
        Modal::new(Id::unique("closing")).show(context, |ui| {
            ui.label(format!("{} has edits that are not saved.", session.document.location.path.display()));
            ui.add_space(8.0);
            ui.horizontal(|ui| {
                if ui.button("Save and close").clicked() {
                    self.closing = if session.save() { Closing::Yes } else { Closing::No };
                }
                if ui.button("Close without saving").clicked() {
                    self.closing = Closing::Yes;
                }
                if ui.button("Cancel").clicked() {
                    self.closing = Closing::No;
                }
            });
        });
    }
}
