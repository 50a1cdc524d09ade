//! Simulates 2D sprites on the CPU's threads, and has Spindrift draw them in pixel coordinates.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Parser;
use glam::Vec2;
use rayon::prelude::*;
use spindrift::effect::{Blend, Emitter, Preview, Sprite};
use spindrift::{Camera, Effect, FedSprite, SpriteBatch, Step, System, SystemDesc};
use spindrift_host::{Canvas, CanvasDesc, Frames};

const SIZE: [u32; 2] = [640, 360];
const DT: f32 = 1.0 / 60.0;
/// Pixels a second squared. Y runs down.
const GRAVITY: Vec2 = Vec2::new(0.0, 400.0);

/// Renders a fountain of confetti on the left, and one of sparks on the right.
#[derive(Parser)]
struct Args {
    /// Where the last frame goes
    #[arg(long, default_value = "sprites_2d.png")]
    out: PathBuf,
    /// Frames of 1/60 s
    #[arg(long, value_name = "N", default_value_t = 120, value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    /// Runs under the validation layer, and fails on any message
    #[arg(long)]
    validate: bool,
}

/// Sprites that fly from one point, and start over when they have fallen back to its height.
struct Fountain {
    nozzle: Vec2,
    size: f32,
    bodies: Vec<Body>,
}

struct Body {
    launch: Vec2,
    age: f32,
    color: [f32; 4],
}

impl Fountain {
    fn new(nozzle: Vec2, count: u32, size: f32, color: fn(f32) -> [f32; 4]) -> Self {
        let mut random = fastrand::Rng::with_seed(count.into());
        let body = |_| {
            let launch = Vec2::from_angle((random.f32() - 0.5) * 0.45).rotate(Vec2::NEG_Y)
                * (330.0 + 150.0 * random.f32());
            Body { launch, age: -2.0 * random.f32(), color: color(random.f32()) }
        };
        Self { nozzle, size, bodies: (0..count).map(body).collect() }
    }

    /// Moves each body and writes its sprite, which lies in memory that the GPU reads.
    fn step(&mut self, sprites: &mut [FedSprite]) {
        self.bodies.par_iter_mut().zip(sprites).with_min_len(256).for_each(|(body, sprite)| {
            body.age = (body.age + DT) % (-2.0 * body.launch.y / GRAVITY.y);
            let position = self.nozzle + (body.launch + GRAVITY * body.age / 2.0) * body.age;
            let size = if body.age < 0.0 { 0.0 } else { self.size };
            *sprite = FedSprite::new(
                [position.x, position.y, 0.0],
                size,
                4.0 * body.launch.x * body.age,
                body.color,
            );
        });
    }
}

/// An effect that is only a look: it has no births, forces or colliders.
fn look(sprite: Sprite, blend: Blend) -> Effect {
    let mut effect = Effect::default();
    let mut emitter = Emitter::default();
    emitter.sprite = sprite;
    emitter.blend = blend;
    effect.emitters.push(emitter);
    effect
}

fn main() -> Result<()> {
    let args = Args::parse();
    let mut fountains = [
        Fountain::new(Vec2::new(160.0, 330.0), 1500, 6.0, |mix| [0.0, 1.0 - 0.9 * mix, mix, 1.0]),
        Fountain::new(Vec2::new(480.0, 330.0), 10_000, 5.0, |mix| [1.0, 0.1 + 0.3 * mix, 0.02, 0.3]),
    ];
    spindrift_examples::with_device(args.validate, |device, context| {
        let mut desc = CanvasDesc::new(&Preview::default(), SIZE);
        desc.color_format = ash::vk::Format::R8G8B8A8_SRGB;
        let canvas = Canvas::new(device, desc)?;

        let mut system = System::new(context, &SystemDesc::host_fed(16_384))?;
        let confetti = system.add_effect(&look(Sprite::Square, Blend::Alpha))?;
        let sparks = system.add_effect(&look(Sprite::Disc, Blend::Add))?;
        let batches = [
            SpriteBatch::new(confetti, fountains[0].bodies.len() as u32),
            SpriteBatch::new(sparks, fountains[1].bodies.len() as u32),
        ];
        let view = system.add_view(&desc.target())?;
        let camera = Camera::pixels(desc.extent);

        // Declared last, so that it waits for the GPU before the rest is dropped.
        let mut frames = Frames::new(device, 3)?;
        for _ in 0..args.frames {
            let cmd = frames.begin(context)?;
            let slices = system.feed(&batches)?;
            fountains.par_iter_mut().zip(slices).for_each(|(fountain, sprites)| fountain.step(sprites));
            unsafe {
                canvas.scene(cmd, || ());
                system.cmd_simulate(cmd, &Step::new(DT))?;
                system.cmd_prepare(cmd, view, &camera, Some(canvas.scene_depth()))?;
                canvas.blend(cmd, || system.cmd_draw(cmd, view))?;
            }
            frames.submit(Default::default())?;
        }

        let mut pixels = unsafe { canvas.download(frames.begin(context)?) }?;
        frames.submit(Default::default())?;
        frames.finish(context)?;
        image::save_buffer(&args.out, pixels.contents(), SIZE[0], SIZE[1], image::ColorType::Rgba8)
            .with_context(|| format!("cannot write {}", args.out.display()))?;
        println!("wrote {}", args.out.display());
        Ok(())
    })
}
