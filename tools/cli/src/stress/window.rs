//! `--window`: the same run, with each frame presented.

use std::time::Duration;

use anyhow::Result;
use spindrift::effect::EffectFile;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::WindowId;

use super::run::Run;
use super::{Args, DT, is_interrupted};
use crate::args::tone;
use crate::screen::{self, Screen};
use crate::sources::Sources;

struct App<'a> {
    args: &'a Args,
    file: &'a EffectFile,
    sources: &'a Sources,
    running: Option<(Run<'a>, Screen)>,
    outcome: Result<()>,
}

pub fn run(args: &Args, file: &EffectFile, sources: &Sources) -> Result<()> {
    let mut app = App { args, file, sources, running: None, outcome: Ok(()) };
    screen::event_loop()?.run_app(&mut app)?;
    app.outcome
}

impl App<'_> {
    /// Returns whether there is more to do.
    fn advance(&mut self, event_loop: &ActiveEventLoop) -> Result<bool> {
        let Some((run, screen)) = &mut self.running else {
            let screen = Screen::open(event_loop, "Spindrift: stress", &self.args.run, false)?;
            self.running = Some((Run::new(self.args, &screen.device, self.file, self.sources)?, screen));
            event_loop.set_control_flow(ControlFlow::Poll);
            return Ok(true);
        };
        let tone = tone(&self.file.preview, self.args.run.debug_view());
        let drawn = run.frame(|rig| screen.show(rig, DT, tone, None))?;
        event_loop.set_control_flow(if drawn {
            ControlFlow::Poll
        } else {
            ControlFlow::wait_duration(Duration::from_millis(50))
        });
        Ok(!run.is_over() && !is_interrupted())
    }
}

impl ApplicationHandler for App<'_> {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if event == WindowEvent::CloseRequested {
            event_loop.exit();
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if event_loop.exiting() {
            return;
        }
        match self.advance(event_loop) {
            Ok(true) => return,
            Ok(false) => {}
            Err(error) => self.outcome = Err(error),
        }
        event_loop.exit();
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some((run, screen)) = self.running.take() {
            let concluded = std::mem::replace(&mut self.outcome, Ok(())).and_then(|()| run.conclude(None));
            self.outcome = concluded.and(screen.close());
        }
    }
}
