//! Times bevy_hanabi and Spindrift on the same scenes, on one device and in one process. They take turns
//! frame by frame, so that a machine's drift touches both alike.
//!
//! `cargo run --release --manifest-path tools/peers/Cargo.toml [FRAMES] [SCENE]...`

mod hanabi;
mod ours;
mod their_scenes;

use std::time::Instant;

use anyhow::{Context, Result, ensure};
use spindrift_host::{Device, Options};

use hanabi::Hanabi;
use ours::Spindrift;

const SIZE: [u32; 2] = [1280, 720];
const DT: f32 = 1.0 / 60.0;
/// Hanabi gives birth once a frame, and Spindrift all through it. So each of the level's emitters has one or
/// two particles fewer there, which is up to 7%.
const COUNT_TOLERANCE: f64 = 0.08;

#[derive(Clone, Copy, PartialEq)]
enum Scene {
    Gradient,
    Mixed,
    Level,
    Cone,
}

impl Scene {
    const ALL: [Self; 4] = [Self::Gradient, Self::Mixed, Self::Level, Self::Cone];

    fn name(self) -> &'static str {
        match self {
            Self::Gradient => "gradient",
            Self::Mixed => "mixed",
            Self::Level => "level",
            Self::Cone => "cone",
        }
    }

    /// Spindrift's runs: a label, how much of the scene it has, and the changes to its file.
    fn runs(self) -> &'static [(&'static str, Load, &'static [&'static str])] {
        match self {
            Self::Cone => &[
                ("auto", Load::Whole, &[]),
                ("auto, stream", Load::Whole, &["system.source=stream"]),
                ("quads", Load::Whole, &["system.draw=quads"]),
                ("simulation, pool", Load::Simulation, &[]),
                ("simulation, stream", Load::Simulation, &["system.source=stream"]),
            ],
            _ => &[("auto", Load::Whole, &[]), ("quads", Load::Whole, &["system.draw=quads"])],
        }
    }
}

/// How much of the scene a frame has.
#[derive(Clone, Copy, PartialEq)]
enum Load {
    Empty,
    Whole,
    Simulation,
}

/// Where the 400 instances of `level` stand, as in the program.
fn level_positions() -> impl Iterator<Item = [f32; 3]> {
    (0..400).map(|index| {
        let distance = (12 + 7 * index % 41) as f32;
        [((13 * index % 29) as f32 / 29.0 - 0.5) * distance, (index % 5) as f32, -distance]
    })
}

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let frames = arguments.next().map_or(Ok(15), |text| text.parse::<usize>());
    let frames = frames.ok().filter(|&frames| frames > 0).context("FRAMES must be a number from 1")?;
    let find = |name: String| {
        let scene = Scene::ALL.into_iter().find(|scene| scene.name() == name);
        scene.with_context(|| format!("{name} is none of {:?}", Scene::ALL.map(Scene::name)))
    };
    let named = arguments.map(find).collect::<Result<Vec<_>>>()?;
    for scene in if named.is_empty() { Scene::ALL.to_vec() } else { named } {
        race(scene, frames)?;
    }
    Ok(())
}

fn race(scene: Scene, frames: usize) -> Result<()> {
    let runs = scene.runs();
    let drawn = Hanabi::new(scene, Load::Whole, true)?.drawn()?;
    let mut theirs = vec![Hanabi::new(scene, Load::Empty, false)?, Hanabi::new(scene, Load::Whole, false)?];
    if runs.iter().any(|(_, load, _)| *load == Load::Simulation) {
        theirs.push(Hanabi::new(scene, Load::Simulation, false)?);
    }
    let name = theirs[0].device_name().to_owned();
    let device = Device::new(&Options { device: Some(name.clone()), ..Options::default() })?;
    let mut ours = vec![Spindrift::new(&device, scene, Load::Empty, &[])?];
    for (_, load, changes) in runs {
        ours.push(Spindrift::new(&device, scene, *load, changes)?);
    }

    let mut samples = vec![Vec::new(); theirs.len() + ours.len()];
    for _ in 0..frames {
        let (their_samples, our_samples) = samples.split_at_mut(theirs.len());
        for (run, samples) in theirs.iter_mut().zip(their_samples) {
            samples.push(milliseconds(|| run.frame())?);
        }
        for (run, samples) in ours.iter_mut().zip(our_samples) {
            samples.push(milliseconds(|| run.frame())?);
        }
    }
    let medians: Vec<f64> = samples.into_iter().map(median).collect();
    let (their_ms, our_ms) = medians.split_at(theirs.len());

    println!("\n{} on {name}; medians of {frames} frames by the wall clock", scene.name());
    println!("Empty frames, taken off below: hanabi {:.1} ms, Spindrift {:.1} ms", their_ms[0], our_ms[0]);
    println!("Hanabi sent {drawn} quads to the clipper");
    println!(
        "{:20}{:>10}{:>13}{:>7}{:>10}{:>10}  draw",
        "", "hanabi_ms", "spindrift_ms", "times", "alive", "in_view"
    );
    for ((label, load, _), (run, ms)) in runs.iter().zip(ours.iter_mut().zip(our_ms).skip(1)) {
        let (hanabi, spindrift) = (their_ms[*load as usize] - their_ms[0], ms - our_ms[0]);
        let alive = run.rig.system.statistics().alive;
        print!("{label:20}{hanabi:10.1}{spindrift:13.1}{:7.2}{alive:10}", hanabi / spindrift);
        let view = run.rig.system.view_statistics(run.rig.view)?;
        match load {
            Load::Whole => println!("{:10}  {}", view.visible, view.draw),
            _ => println!(),
        }
        let is_same = (f64::from(alive) / drawn - 1.0).abs() < COUNT_TOLERANCE;
        ensure!(is_same, "Spindrift has {alive} particles, and hanabi {drawn}");
    }
    Ok(())
}

fn milliseconds(work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let start = Instant::now();
    work()?;
    Ok(start.elapsed().as_secs_f64() * 1e3)
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}
