//! `spindrift view`

mod document;
mod editor;
mod mutes;
mod orbit;
mod overlay;
mod panel;
mod part;
mod passes;
mod player;
mod session;
mod stage;
mod theme;
mod timeline;
mod watch;
mod window;
mod wires;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use spindrift::effect::EffectFile;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::WindowId;

use crate::args::RunArgs;
use crate::effects::{Checked, Location};
use crate::screen::{self, Screen};
use document::Document;
use session::Session;
use watch::Watch;
use window::Viewer;

const KEYS: &str = "Drag to orbit, right-drag to pan, scroll to zoom.\n\
    Space pauses, N steps, R restarts, H hides the panels.\n\
    E opens the editor, O hides its outlines.\n\
    Ctrl+S saves, Ctrl+Z undoes, Ctrl+Y redoes.\n\
    C writes a RenderDoc capture.";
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
    let location = Location::of(&args.effect)?;
    let loaded = Checked::new(&location, &location.read_effect()?, &args.run.set).file;
    let opened = Document::open(location).and_then(|document| Ok((document, screen::event_loop()?)));
    let (file, (document, event_loop)) = match (loaded, opened) {
        (Ok(file), opened) => (file, opened?),
        // The editor can mend mistakes, if there is anyone to use it.
        (Err(_), Ok(opened)) if args.frames.is_none() => (EffectFile::default(), opened),
        (Err(mistakes), _) => return Err(mistakes.into()),
    };
    let shader_watch = args.run.shaders.as_deref().map(Watch::new);
    let mut app =
        App { args, opened: Some((document, file, watch)), shader_watch, viewer: None, outcome: Ok(()) };
    event_loop.run_app(&mut app)?;
    app.outcome
}

struct App {
    args: Args,
    /// The effect, until there is a window to play it in.
    opened: Option<(Document, EffectFile, Watch)>,
    shader_watch: Option<Watch>,
    viewer: Option<Viewer>,
    outcome: Result<()>,
}

impl App {
    fn open_window(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        let Some((document, file, watch)) = self.opened.take() else { return Ok(()) };
        let title = format!("Spindrift: {}", self.args.effect.display());
        let screen = Screen::open(event_loop, &title, &self.args.run, true)?;
        let session = Session::new(&screen.device, &self.args.run, document, file, watch)?;
        self.viewer = Some(Viewer::new(screen, session)?);
        Ok(())
    }

    fn fail(&mut self, event_loop: &ActiveEventLoop, error: anyhow::Error) {
        self.outcome = Err(error);
        event_loop.exit();
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Err(error) = self.open_window(event_loop) {
            self.fail(event_loop, error);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match &mut self.viewer {
            Some(_) if event == WindowEvent::Destroyed => event_loop.exit(),
            Some(viewer) => viewer.take_event(&event),
            None => {}
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(viewer) = self.viewer.as_mut().filter(|_| !event_loop.exiting()) else { return };
        if self.shader_watch.as_mut().is_some_and(Watch::was_saved) {
            viewer.session.player.reload_shaders();
        }
        let drawn = viewer.draw();
        let is_over = viewer.is_closed() || self.args.frames.is_some_and(|limit| viewer.frames >= limit);
        match drawn {
            Ok(_) if is_over => event_loop.exit(),
            Ok(true) => event_loop.set_control_flow(ControlFlow::Poll),
            Ok(false) => event_loop.set_control_flow(ControlFlow::wait_duration(IDLE_POLL)),
            Err(error) => self.fail(event_loop, error),
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(viewer) = self.viewer.take() {
            self.outcome = std::mem::replace(&mut self.outcome, Ok(())).and(viewer.close());
        }
    }
}
