//! The effects that are built into the program, and the loading of any effect.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::Result;
use spindrift::Placement;
use spindrift::effect::{EffectFile, LoadOptions, Rate, Review};

use crate::exit::BadInput;
use crate::{findings, text};

macro_rules! embed {
    ($($file:literal)*) => {
        &[$(($file, include_bytes!(concat!("../../../examples/effects/", $file)))),*]
    };
}

const FILES: &[(&str, &[u8])] = embed!(
    "fire.toml" "explosion.toml" "fountain.toml" "sparks.toml" "million.toml" "smoke.toml" "rain.toml"
    "vortex.toml" "muzzle.toml" "portal.toml" "snow.toml" "shockwave.toml" "leaves.toml" "puff.toml"
    "cloud.toml" "fireworks.toml" "downpour.toml" "sword.toml" "debris.toml"
    "campfire.toml" "impact.toml" "steam.toml" "aura.toml" "confetti.toml" "fireflies.toml" "comet.toml" "rockets.toml"
    "cone.toml" "gradient.toml" "mixed.toml" "overdraw.toml" "level.toml"
    "sprites/flame.png" "sprites/glow.png" "sprites/hills.png" "sprites/blob.png" "sprites/ripple.png"
    "sprites/smoke.png" "sprites/smoke-normals.png" "sprites/shock.png" "sprites/leaves.png" "sprites/noise.png"
    "sprites/slash.png" "sprites/cloud.vf" "meshes/rock.obj"
);

pub fn embedded_names() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|&(file, _)| file)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    embedded_names().filter_map(|file| file.strip_suffix(".toml"))
}

pub fn list() -> String {
    format!("Built-in effects: {}", names().collect::<Vec<_>>().join(", "))
}

/// A file that is built into the program.
pub fn embedded(path: &Path) -> Option<&'static [u8]> {
    FILES.iter().find(|(file, _)| path == Path::new(file)).map(|&(_, bytes)| bytes)
}

/// Where an effect file is: on disk, or in the program.
#[derive(Clone, PartialEq)]
pub struct Location {
    pub path: PathBuf,
    pub is_built_in: bool,
}

impl Location {
    /// A file, or else the built-in effect of that name.
    pub fn of(effect: &Path) -> Result<Self, BadInput> {
        let built_in = names().find(|name| effect.as_os_str().eq_ignore_ascii_case(name));
        match built_in.filter(|_| !effect.is_file()) {
            Some(name) => Ok(Self::built_in(name)),
            None if !effect.exists() && effect.extension().is_none() => Err(BadInput(format!(
                "there is no file or built-in effect called {}. {}",
                effect.display(),
                list()
            ))),
            None => Ok(Self { path: effect.to_owned(), is_built_in: false }),
        }
    }

    pub fn built_in(name: &str) -> Self {
        Self { path: format!("{name}.toml").into(), is_built_in: true }
    }

    /// Reads the effect file, or one that it names.
    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match embedded(path).filter(|_| self.is_built_in) {
            Some(bytes) => Ok(bytes.to_vec()),
            None => (LoadOptions::default().read)(path),
        }
    }

    /// Reviews the effect as if its file held these bytes.
    pub fn review(&self, bytes: &[u8], overrides: &[String]) -> Review {
        let read = |path: &Path| if path == self.path { Ok(bytes.to_vec()) } else { self.read(path) };
        let mut options = LoadOptions::default();
        options.overrides = overrides;
        options.read = &read;
        EffectFile::review(&self.path, &options)
    }

    fn load(&self, overrides: &[String]) -> Result<EffectFile, BadInput> {
        Checked::new(self, &self.read_effect()?, overrides).file
    }

    pub fn read_effect(&self) -> Result<Vec<u8>, BadInput> {
        let unreadable = |error| BadInput(format!("{}: cannot read the file: {error}", self.path.display()));
        self.read(&self.path).map_err(unreadable)
    }

    /// Where the instances of the `level` scene stand. Any other effect has none, and plays once at the origin.
    pub fn placements(&self) -> Vec<Placement> {
        let place = |index: u32| {
            let distance = (12 + 7 * index % 41) as f32;
            Placement::at([((13 * index % 29) as f32 / 29.0 - 0.5) * distance, (index % 5) as f32, -distance])
        };
        if *self == Self::built_in("level") { (0..400).map(place).collect() } else { Vec::new() }
    }
}

/// Loads a file, or else the built-in effect of that name. The error names all its mistakes.
pub fn load(effect: &Path, overrides: &[String]) -> Result<EffectFile, BadInput> {
    Location::of(effect)?.load(overrides)
}

pub fn built_in(name: &str, overrides: &[impl ToString]) -> Result<EffectFile> {
    let overrides: Vec<String> = overrides.iter().map(ToString::to_string).collect();
    Ok(Location::built_in(name).load(&overrides)?)
}

/// A review, ready to print.
pub struct Checked {
    pub file: Result<EffectFile, BadInput>,
    pub warnings: Vec<String>,
}

impl Checked {
    pub fn new(location: &Location, bytes: &[u8], overrides: &[String]) -> Self {
        let review = location.review(bytes, overrides);
        let (text, _) = text::decode(bytes).unwrap_or_default();
        let mistakes = findings::mistakes(&review, &text);
        Self {
            warnings: findings::warnings(&review, &text),
            file: review.file.ok_or_else(|| BadInput(mistakes.join("\n"))),
        }
    }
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
