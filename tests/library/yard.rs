use spindrift::{Playback, Source};

use crate::support::*;

/// One system that plays one effect after another, so that its pipelines are compiled once.
pub struct Yard {
    pub scene: Scene,
    pub is_stream: bool,
    files: Vec<(&'static str, Vec<u8>)>,
}

impl Yard {
    pub fn new(changes: &[&str]) -> Self {
        let scene = Scene::new("[system]\ncapacity = 1000", changes);
        Self { is_stream: scene.file.system.source == Source::Stream, scene, files: Vec::new() }
    }

    /// One for each source that has state.
    pub fn each() -> impl Iterator<Item = Self> {
        SOURCES.into_iter().map(|source| Self::new(&[source]))
    }

    /// Those, and a stateless one, all with room for many.
    pub fn all() -> impl Iterator<Item = Self> {
        SOURCES
            .into_iter()
            .chain(["system.source=stateless"])
            .map(|source| Self::new(&[source, "system.capacity=8000"]))
    }

    pub fn put(&mut self, name: &'static str, bytes: Vec<u8>) {
        self.files.retain(|file| file.0 != name);
        self.files.push((name, bytes));
    }

    /// Ends what plays, and starts this.
    pub fn play(&mut self, text: &str) -> &mut Scene {
        self.play_as(text, Playback::default())
    }

    pub fn play_as(&mut self, text: &str, playback: impl Into<Playback>) -> &mut Scene {
        let files: Vec<_> = self.files.iter().map(|(name, bytes)| (*name, &bytes[..])).collect();
        let effect = parse_with(text, &[&format!("system.source={}", self.source())], &files)
            .unwrap_or_else(|error| panic!("{error}"))
            .effect;
        let scene = &mut self.scene;
        let former = scene.effect;
        scene.system.remove_effect(former).unwrap();
        scene.frame(0.0, spindrift_host::Work::Simulate).unwrap();
        let mut playback = playback.into();
        playback.seed = Some(1);
        (scene.effect, scene.instance) = scene.add_and_play(&effect, playback);
        scene.file.effect = effect;
        scene
    }

    /// The first on a pool, and the second on a stream, which keeps 11 bits.
    pub fn tolerance(&self, pool: f64, stream: f64) -> f64 {
        if self.is_stream { stream } else { pool }
    }

    pub fn source(&self) -> Source {
        self.scene.file.system.source
    }
}
