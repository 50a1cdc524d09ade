//! The effects that are built into the program, and the loading of any effect.

use std::io;
use std::path::Path;

use anyhow::Result;
use spindrift::Placement;
use spindrift::effect::{EffectFile, LoadOptions, Rate};

use crate::exit::BadInput;

macro_rules! embed {
    ($($file:literal)*) => {
        &[$(($file, include_bytes!(concat!("../../../examples/effects/", $file)))),*]
    };
}

const FILES: &[(&str, &[u8])] = embed!(
    "fire.toml" "explosion.toml" "fountain.toml" "sparks.toml" "million.toml" "smoke.toml" "rain.toml"
    "vortex.toml" "muzzle.toml" "portal.toml" "snow.toml" "shockwave.toml" "leaves.toml" "puff.toml"
    "cloud.toml" "fireworks.toml" "downpour.toml" "sword.toml" "debris.toml"
    "cone.toml" "gradient.toml" "mixed.toml" "overdraw.toml" "level.toml"
    "sprites/flame.png" "sprites/glow.png" "sprites/hills.png" "sprites/blob.png" "sprites/ripple.png"
    "sprites/smoke.png" "sprites/smoke-normals.png" "sprites/shock.png" "sprites/leaves.png" "sprites/noise.png"
    "sprites/slash.png" "sprites/cloud.vf" "meshes/rock.obj"
);

pub fn names() -> impl Iterator<Item = &'static str> {
    FILES.iter().filter_map(|(file, _)| file.strip_suffix(".toml"))
}

pub fn list() -> String {
    format!("Built-in effects: {}", names().collect::<Vec<_>>().join(", "))
}

fn built_in_name(effect: &Path) -> Option<&'static str> {
    names().find(|name| effect.as_os_str().eq_ignore_ascii_case(name)).filter(|_| !effect.is_file())
}

/// Where the instances of the `level` scene stand. Any other effect has none, and plays once at the origin.
pub fn placements(effect: &Path) -> Vec<Placement> {
    let place = |index: u32| {
        let distance = (12 + 7 * index % 41) as f32;
        Placement::at([((13 * index % 29) as f32 / 29.0 - 0.5) * distance, (index % 5) as f32, -distance])
    };
    if built_in_name(effect) == Some("level") { (0..400).map(place).collect() } else { Vec::new() }
}

/// Loads a file, or else the built-in effect of that name.
pub fn load(effect: &Path, overrides: &[String]) -> Result<EffectFile> {
    let name = effect.to_string_lossy();
    if let Some(name) = built_in_name(effect) {
        return built_in(name, overrides);
    }
    if !effect.exists() && effect.extension().is_none() {
        return Err(BadInput(format!("there is no file or built-in effect called {name}. {}", list())).into());
    }
    let mut options = LoadOptions::default();
    options.overrides = overrides;
    Ok(EffectFile::load(effect, &options)?)
}

pub fn built_in(name: &str, overrides: &[impl ToString]) -> Result<EffectFile> {
    let read = |path: &Path| {
        let found = FILES.iter().find(|(file, _)| path == Path::new(file));
        found.map_or_else(|| (LoadOptions::default().read)(path), |(_, bytes)| io::Result::Ok(bytes.to_vec()))
    };
    let overrides: Vec<String> = overrides.iter().map(ToString::to_string).collect();
    let mut options = LoadOptions::default();
    options.overrides = &overrides;
    options.read = &read;
    Ok(EffectFile::load(format!("{name}.toml"), &options)?)
}

/// Multiplies the capacity and all births.
pub fn scale(file: &mut EffectFile, factor: f64) {
    let scaled = |count: u32| (f64::from(count) * factor).ceil() as u32;
    file.system.capacity = scaled(file.system.capacity);
    for emitter in &mut file.effect.emitters {
        if let Rate::PerSecond(rate) = &mut emitter.rate {
            *rate *= factor as f32;
        }
        emitter.rate_per_metre *= factor as f32;
        for burst in &mut emitter.bursts {
            burst.count = scaled(burst.count);
            burst.max_count = burst.max_count.map(scaled);
        }
    }
}
