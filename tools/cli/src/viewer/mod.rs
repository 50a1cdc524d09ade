//! `spindrift view`

mod orbit;
mod panel;
mod passes;
mod player;
mod watch;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use glam::Vec2;
use spindrift::effect::EffectFile;
use spindrift_host::Painter;
use winit::application::ApplicationHandler;
use winit::event::{ElementState, MouseButton, MouseScrollDelta, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::keyboard::{Key, NamedKey};
use winit::window::WindowId;

use crate::args::{RunArgs, tone};
use crate::effects;
use crate::screen::{self, Screen};
use panel::Panel;
use player::Player;
use watch::Watch;

const KEYS: &str = "Drag to orbit, right-drag to pan, scroll to zoom.\nSpace pauses, N steps, R restarts, H hides the panel.\nC writes a RenderDoc capture.";
const IDLE_POLL: Duration = Duration::from_millis(50);

#[derive(clap::Parser)]
#[command(after_help = format!("{KEYS}\nAn effect file is loaded again whenever it is saved."))]
pub struct Args {
    /// An effect file, or the name of a built-in effect
    #[arg(default_value = "fountain")]
    effect: PathBuf,
    /// Closes the window after so many frames
    #[arg(long, value_name = "N")]
    frames: Option<u64>,
    #[command(flatten)]
    run: RunArgs,
}

pub fn run(args: Args) -> Result<()> {
    // The watch starts first, so that no save is missed.
    let watch = Watch::new(&args.effect);
    let file = effects::load(&args.effect, &args.run.set)?;
    let shader_watch = args.run.shaders.as_deref().map(Watch::new);
    let mut app = App { args, file, watch, shader_watch, viewer: None, outcome: Ok(()) };
    screen::event_loop()?.run_app(&mut app)?;
    app.outcome
}

struct App {
    args: Args,
    file: EffectFile,
    watch: Watch,
    shader_watch: Option<Watch>,
    viewer: Option<Viewer>,
    outcome: Result<()>,
}

struct Viewer {
    player: Player,
    painter: Painter,
    panel: Panel,
    screen: Screen,
    last_frame: Instant,
    frames: u64,
    cursor: Vec2,
    held: Option<MouseButton>,
}

impl Viewer {
    fn new(event_loop: &ActiveEventLoop, args: &Args, file: &EffectFile) -> Result<Self> {
        let title = format!("Spindrift: {}", args.effect.display());
        let screen = Screen::open(event_loop, &title, &args.run, true)?;
        Ok(Self {
            player: Player::new(&screen.device, &args.effect, &args.run, file)?,
            painter: screen.painter()?,
            panel: Panel::new(&screen.window),
            screen,
            last_frame: Instant::now(),
            frames: 0,
            cursor: Vec2::ZERO,
            held: None,
        })
    }

    /// Returns whether the window could be drawn into.
    fn draw(&mut self) -> Result<bool> {
        let player = &mut self.player;
        self.panel.run(&self.screen.window, player, &mut self.painter)?;
        let elapsed = std::mem::replace(&mut self.last_frame, Instant::now()).elapsed();
        let (dt, tone) = (player.next_step(elapsed), tone(&player.rig.file.preview, player.debug));
        let drawn = self.screen.show(&mut player.rig, dt, tone, Some(&mut self.painter))?;
        self.frames += u64::from(drawn);
        Ok(drawn)
    }

    fn press(&mut self, key: &Key) {
        match key {
            Key::Named(NamedKey::Space) => self.player.paused = !self.player.paused,
            Key::Named(NamedKey::Tab) => self.panel.hidden = !self.panel.hidden,
            Key::Character(letter) => match letter.to_lowercase().as_str() {
                "c" => self.player.capture(),
                "h" => self.panel.hidden = !self.panel.hidden,
                "n" => self.player.step(),
                "r" => self.player.restart(),
                _ => {}
            },
            _ => {}
        }
    }

    fn steer(&mut self, event: &WindowEvent) {
        let preview = &mut self.player.rig.file.preview;
        // A drag belongs to whatever it began on.
        let on_panel = self.panel.covers(self.cursor);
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

impl App {
    fn fail(&mut self, event_loop: &ActiveEventLoop, error: anyhow::Error) {
        self.outcome = Err(error);
        event_loop.exit();
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.viewer.is_none() {
            match Viewer::new(event_loop, &self.args, &self.file) {
                Ok(viewer) => self.viewer = Some(viewer),
                Err(error) => self.fail(event_loop, error),
            }
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(viewer) = &mut self.viewer else { return };
        match &event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::KeyboardInput { event, is_synthetic, .. } => match &event.logical_key {
                _ if event.state != ElementState::Pressed || *is_synthetic => {}
                Key::Named(NamedKey::Escape) => event_loop.exit(),
                key => viewer.press(key),
            },
            _ => {
                viewer.panel.take_event(&viewer.screen.window, &event);
                viewer.steer(&event);
            }
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(viewer) = self.viewer.as_mut().filter(|_| !event_loop.exiting()) else { return };
        if self.watch.was_saved() {
            viewer.player.reload();
        }
        if self.shader_watch.as_mut().is_some_and(Watch::was_saved) {
            viewer.player.reload_shaders();
        }
        match viewer.draw() {
            Ok(_) if self.args.frames.is_some_and(|limit| viewer.frames >= limit) => event_loop.exit(),
            Ok(true) => event_loop.set_control_flow(ControlFlow::Poll),
            Ok(false) => event_loop.set_control_flow(ControlFlow::wait_duration(IDLE_POLL)),
            Err(error) => self.fail(event_loop, error),
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(Viewer { player, painter, panel, screen, .. }) = self.viewer.take() {
            // The player waits for the frames that use the painter.
            drop((player, painter, panel));
            self.outcome = std::mem::replace(&mut self.outcome, Ok(())).and(screen.close());
        }
    }
}
