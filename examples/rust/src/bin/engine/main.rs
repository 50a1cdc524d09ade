//! A small engine on plain ash and winit, with Spindrift added in `particles.rs`.

mod attachment;
mod debris;
mod depth;
mod gpu;
mod material;
mod memory;
mod particles;
mod renderer;
mod scene;
mod screen;
mod shadows;

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::NamedKey;
use winit::window::{Window, WindowId};

use crate::gpu::{Gpu, MESSAGES};
use crate::renderer::Renderer;

/// Seconds. A stall slows the particles, and does not throw them through the scene.
const LONGEST_STEP: f32 = 1.0 / 30.0;

/// Plays an effect over a table, in two views. Escape quits.
#[derive(Parser)]
struct Args {
    /// An effect file
    #[arg(default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/sparks.toml"))]
    effect: PathBuf,
    /// Quits after so many frames
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    frames: Option<u64>,
    /// Runs under the validation layer, and fails on any message
    #[arg(long)]
    validate: bool,
}

struct App {
    args: Args,
    renderer: Option<Renderer>,
    last_frame: Instant,
    outcome: Result<()>,
}

impl App {
    fn start(&self, events: &ActiveEventLoop) -> Result<Renderer> {
        let attributes = Window::default_attributes()
            .with_title("Spindrift engine")
            .with_inner_size(PhysicalSize::new(960, 480));
        let gpu = unsafe { Gpu::new(events.create_window(attributes)?, self.args.validate) }?;
        unsafe { Renderer::new(Rc::new(gpu), &self.args.effect) }
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.renderer.is_none() {
            self.outcome = self.start(events).map(|renderer| self.renderer = Some(renderer));
        }
        if self.outcome.is_err() {
            events.exit();
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(renderer) = self.renderer.as_mut().filter(|_| !events.exiting()) else { return };
        match event {
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::KeyboardInput { event, .. } if event.logical_key == NamedKey::Escape => {
                events.exit()
            }
            WindowEvent::Resized(_) => renderer.is_stale = true,
            WindowEvent::RedrawRequested => {
                let dt = std::mem::replace(&mut self.last_frame, Instant::now()).elapsed().as_secs_f32();
                self.outcome = unsafe { renderer.frame(dt.min(LONGEST_STEP)) };
                if self.outcome.is_err() || Some(renderer.frames) == self.args.frames {
                    events.exit();
                }
                renderer.gpu.window.request_redraw();
            }
            _ => {}
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(renderer) = self.renderer.take() {
            let (frames, bytes) = (renderer.frames, renderer.gpu.memory.lent_bytes());
            println!("{frames} frames; Spindrift held {bytes} bytes of the engine's memory");
        }
    }
}

fn main() -> Result<()> {
    let mut app = App { args: Args::parse(), renderer: None, last_frame: Instant::now(), outcome: Ok(()) };
    EventLoop::new().context("cannot open a display")?.run_app(&mut app)?;
    app.outcome?;
    let messages = MESSAGES.load(Ordering::Relaxed);
    ensure!(messages == 0, "the validation layer sent {messages} messages");
    Ok(())
}
