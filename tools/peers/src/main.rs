//! Times bevy_hanabi and Spindrift on the `cone` scene, on one device and in one process. They take turns
//! frame by frame, so that a machine's drift touches both alike.
//!
//! `cargo run --release --manifest-path tools/peers/Cargo.toml [FRAMES]`

mod hanabi;
mod ours;

use std::time::Instant;

use anyhow::{Context, Result, ensure};
use spindrift_host::{Device, Options};

use hanabi::Hanabi;
use ours::Spindrift;

const SIZE: [u32; 2] = [1280, 720];
const DT: f32 = 1.0 / 60.0;
/// Hanabi gives birth once a frame, and Spindrift all through it, which is worth about half a percent.
const COUNT_TOLERANCE: f64 = 0.015;

/// How much of the scene a frame has.
#[derive(Clone, Copy, PartialEq)]
enum Load {
    Empty,
    Simulation,
    Whole,
}

const LOADS: [Load; 3] = [Load::Empty, Load::Simulation, Load::Whole];

const RUNS: [(&str, Load, &[&str]); 6] = [
    ("Empty frame", Load::Empty, &[]),
    ("Whole frame, auto", Load::Whole, &[]),
    ("Whole frame, auto, stream", Load::Whole, &["system.source=stream"]),
    ("Whole frame, quads", Load::Whole, &["system.draw=quads"]),
    ("Simulation, stream", Load::Simulation, &["system.source=stream"]),
    ("Simulation, pool", Load::Simulation, &[]),
];

fn main() -> Result<()> {
    let frames = std::env::args().nth(1).map_or(Ok(15), |text| text.parse::<usize>());
    let frames = frames.ok().filter(|&frames| frames > 0).context("FRAMES must be a number from 1")?;

    eprintln!("Warming up");
    let drawn = Hanabi::new(Load::Whole, true)?.drawn()?;
    let mut theirs = LOADS.iter().map(|&load| Hanabi::new(load, false)).collect::<Result<Vec<_>>>()?;
    let name = theirs[0].device_name().to_owned();
    let device = Device::new(&Options { device: Some(name.clone()), ..Options::default() })?;
    let ours = RUNS.iter().map(|(_, load, changes)| Spindrift::new(&device, *load, changes));
    let mut ours = ours.collect::<Result<Vec<_>>>()?;

    eprintln!("Timing");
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

    println!("{name}; medians of {frames} frames by the wall clock");
    println!("Empty frames, taken off below: hanabi {:.1} ms, Spindrift {:.1} ms", their_ms[0], our_ms[0]);
    println!("Hanabi sent {drawn} quads to the clipper\n");
    println!(
        "{:26}{:>10}{:>13}{:>7}{:>10}{:>10}  draw",
        "", "hanabi_ms", "spindrift_ms", "times", "alive", "in_view"
    );
    for (((label, load, _), run), ms) in RUNS.iter().zip(&mut ours).zip(our_ms).skip(1) {
        let (hanabi, spindrift) = (their_ms[*load as usize] - their_ms[0], ms - our_ms[0]);
        let alive = run.rig.system.statistics().alive;
        print!("{label:26}{hanabi:10.1}{spindrift:13.1}{:7.2}{alive:10}", hanabi / spindrift);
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
