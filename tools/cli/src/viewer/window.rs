//! The viewer's window: its frames, its keys and its mouse.

use std::time::Instant;

use anyhow::Result;
use glam::Vec2;
use spindrift_host::Painter;
use winit::event::{KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, ModifiersState, NamedKey};

use super::orbit;
use super::overlay::{Closing, Overlay};
use super::session::Session;
use crate::args::tone;
use crate::screen::Screen;

pub struct Viewer {
    pub session: Session,
    painter: Painter,
    overlay: Overlay,
    screen: Screen,
    last_frame: Instant,
    pub frames: u64,
    cursor: Vec2,
    held: Option<MouseButton>,
    modifiers: ModifiersState,
    /// These wait until whatever was being typed is in the document.
    wants_save: bool,
    wants_close: bool,
}

impl Viewer {
    pub fn new(screen: Screen, session: Session) -> Result<Self> {
        Ok(Self {
            session,
            painter: screen.painter()?,
            overlay: Overlay::new(&screen.window),
            screen,
            last_frame: Instant::now(),
            frames: 0,
            cursor: Vec2::ZERO,
            held: None,
            modifiers: ModifiersState::empty(),
            wants_save: false,
            wants_close: false,
        })
    }

    /// Returns whether the window could be drawn into.
    pub fn draw(&mut self) -> Result<bool> {
        self.overlay.run(&self.screen.window, &mut self.session, &mut self.painter)?;
        if self.overlay.is_typing() && (self.wants_save || self.wants_close) {
            self.overlay.finish_typing();
        } else {
            self.grant_requests();
        }
        self.session.update(self.overlay.is_in_gesture());

        let player = &mut self.session.player;
        let dt = player.next_step(std::mem::replace(&mut self.last_frame, Instant::now()).elapsed());
        let tone = tone(&player.rig.file.preview, player.debug);
        let drawn = self.screen.show(&mut player.rig, dt, tone, Some(&mut self.painter))?;
        self.frames += u64::from(drawn);
        Ok(drawn)
    }

    fn grant_requests(&mut self) {
        if std::mem::take(&mut self.wants_save) {
            self.session.save();
        }
        if std::mem::take(&mut self.wants_close) || self.overlay.closing == Closing::Asking {
            self.overlay.closing =
                if self.session.document.is_unsaved() { Closing::Asking } else { Closing::Yes };
        }
    }

    pub fn is_closed(&self) -> bool {
        self.overlay.closing == Closing::Yes
    }

    /// Fails if the validation layer objected to anything.
    pub fn close(self) -> Result<()> {
        // The player waits for the frames that use the painter.
        drop((self.session, self.painter, self.overlay));
        self.screen.close()
    }

    pub fn take_event(&mut self, event: &WindowEvent) {
        match event {
            WindowEvent::CloseRequested => self.wants_close = true,
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput {
                event: KeyEvent { logical_key, state, .. },
                is_synthetic: false,
                ..
            } => {
                if state.is_pressed() && self.press(logical_key) {
                    return;
                }
            }
            _ => self.steer(event),
        }
        self.overlay.take_event(&self.screen.window, event);
    }

    /// Returns whether the key was one of the viewer's own, and is not for a text field or a menu.
    fn press(&mut self, key: &Key) -> bool {
        let Self { session, overlay, .. } = self;
        let letter = key.to_text().unwrap_or_default().to_lowercase();
        let is_command = self.modifiers.control_key() || self.modifiers.super_key();
        match (letter.as_str(), is_command) {
            ("s", true) => self.wants_save = true,
            _ if overlay.is_typing() => return false,
            ("z", true) if !self.modifiers.shift_key() => session.document.undo(),
            ("z" | "y", true) => session.document.redo(),
            (" ", false) => session.player.paused = !session.player.paused,
            ("c", false) => session.capture(),
            ("e", false) => overlay.shows_editor = !overlay.shows_editor,
            ("h" | "\t", false) => overlay.is_hidden = !overlay.is_hidden,
            ("n", false) => session.player.step(),
            ("o", false) => overlay.shows_outlines = !overlay.shows_outlines,
            ("r", false) => session.player.restart(),
            _ if *key != Key::Named(NamedKey::Escape) || overlay.has_open_menu() => return false,
            _ if overlay.closing == Closing::Asking => overlay.closing = Closing::No,
            _ => self.wants_close = true,
        }
        true
    }

    fn steer(&mut self, event: &WindowEvent) {
        let preview = &mut self.session.player.rig.file.preview;
        // A drag belongs to whatever it began on.
        let on_panel = self.overlay.covers(self.cursor);
        match *event {
            WindowEvent::MouseInput { state, button, .. } => {
                self.held = (state.is_pressed() && !on_panel).then_some(button)
            }
            WindowEvent::MouseWheel { .. } if on_panel => {}
            WindowEvent::CursorMoved { position, .. } => {
                let cursor = Vec2::new(position.x as f32, position.y as f32);
                let moved = cursor - std::mem::replace(&mut self.cursor, cursor);
                match self.held {
                    Some(MouseButton::Left) => orbit::turn(preview, moved),
                    Some(_) => orbit::pan(preview, moved),
                    None => {}
                }
            }
            WindowEvent::MouseWheel { delta: MouseScrollDelta::LineDelta(_, notches), .. } => {
                orbit::zoom(preview, notches)
            }
            WindowEvent::MouseWheel { delta: MouseScrollDelta::PixelDelta(pixels), .. } => {
                orbit::zoom(preview, pixels.y as f32 / 40.0)
            }
            _ => {}
        }
    }
}
