//! The built-in effects.

use std::path::Path;

use spindrift::effect::{EffectFile, LoadOptions, Rate, SystemDesc};

use crate::support::Desk;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/effects");
/// About so many particles are kept of each effect.
const FEW: u32 = 8192;

/// The flags that scale every emitter's births.
fn births(file: &EffectFile, share: f32) -> String {
    let mut flags = String::new();
    for (index, emitter) in file.effect.emitters.iter().enumerate() {
        if let Rate::PerSecond(rate) = emitter.rate {
            flags += &format!(" --set emitter.{index}.rate={}", rate * share);
        }
        if emitter.rate_per_metre > 0.0 {
            flags += &format!(" --set emitter.{index}.rate_per_metre={}", emitter.rate_per_metre * share);
        }
        for (number, burst) in emitter.bursts.iter().enumerate() {
            let count = (burst.count as f32 * share).ceil();
            flags += &format!(" --set emitter.{index}.bursts.{number}.count={count}");
        }
    }
    flags
}

#[test]
fn every_example_is_built_in_and_draws_its_particles() {
    let desk = Desk::new();
    let paths = std::fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|path| path.extension().is_some_and(|end| end == "toml")).collect();
    assert!(paths.contains(&Path::new(FOLDER).join("fire.toml")));
    for path in paths {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let file = EffectFile::load(&path, &LoadOptions::default()).unwrap();
        assert_eq!(desk.run(&format!("check {name}")).err, "");
        let picture = |flags: &str| {
            let common = format!("--size 160x90 --fps 10 --set system.capacity={FEW} --validate --out a.png");
            desk.ok(&format!("render {name} {common} {flags}"));
            desk.image("a.png")
        };
        // A recipe is small, and does not trouble to say so with a capacity.
        let is_small = file.system.capacity == SystemDesc::default().capacity;
        let share = if is_small { 1.0 } else { (FEW as f32 / file.system.capacity as f32).min(1.0) };
        let with = picture(&births(&file, share));
        // With no particles, any path gives the same picture, and this one compiles the least.
        let without = picture(&(births(&file, 0.0) + " --set system.draw=quads"));
        let changed = with.pixels().zip(without.pixels()).filter(|(with, without)| with != without).count();
        assert!(changed > 100, "the particles of {name} change only {changed} pixels");
    }
}
