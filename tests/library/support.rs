use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex};

use glam::DVec3;
use spindrift::ash::vk;
use spindrift::effect::{EffectFile, LoadOptions};
use spindrift::{
    Context, Draw, Effect, EffectId, InstanceId, Particle, Placement, Playback, Statistics, ViewStatistics,
};
use spindrift_host::{Buffer, CanvasDesc, Device, Image, Options, Picture, Rig, Use, Work};

pub const SOURCES: [&str; 2] = ["system.source=pool", "system.source=stream"];
pub const GRAVITY: &str = "[[force]]\ntype = 'gravity'\n";
pub const G: f64 = 9.83;

/// Fails the test if the layer said anything by the time that the device is gone.
pub struct Silence(Arc<Mutex<Vec<String>>>);

impl Drop for Silence {
    fn drop(&mut self) {
        let messages = self.0.lock().unwrap();
        assert!(
            std::thread::panicking() || messages.is_empty(),
            "the validation layer said:\n{}",
            messages[..messages.len().min(3)].join("\n")
        );
    }
}

/// Bind it as `let (_silence, device) = ...`, so that the device goes first.
pub fn open(options: Options) -> (Silence, Arc<Device>) {
    let device =
        Device::new(&Options { validate: true, ..options }).unwrap_or_else(|error| panic!("{error}"));
    (Silence(device.instance.messages()), device)
}

pub fn context(device: &Device) -> Context {
    unsafe { Context::new(&device.context_desc()) }.unwrap()
}

pub fn try_parse(text: &str, changes: &[&str]) -> Result<EffectFile, spindrift::EffectError> {
    parse_with(text, changes, &[])
}

pub fn parse(text: &str, changes: &[&str]) -> EffectFile {
    try_parse(text, changes).unwrap_or_else(|error| panic!("{error}"))
}

/// An effect that plays on a device of its own.
pub struct Scene {
    rig: Rig,
    _silence: Silence,
}

impl Scene {
    pub fn new(text: &str, changes: &[&str]) -> Self {
        Self::sized(text, changes, [96, 64])
    }

    pub fn sized(text: &str, changes: &[&str], size: [u32; 2]) -> Self {
        let file = parse(text, changes);
        Self::with(&file, Options::default(), CanvasDesc::new(&file.preview, size))
    }

    pub fn with_files(text: &str, changes: &[&str], files: &[(&str, &[u8])]) -> Self {
        let file = parse_with(text, changes, files).unwrap_or_else(|error| panic!("{error}"));
        Self::with(&file, Options::default(), CanvasDesc::new(&file.preview, [96, 64]))
    }

    pub fn resized(mut self, [width, height]: [u32; 2]) -> Self {
        let desc = CanvasDesc { extent: vk::Extent2D { width, height }, ..self.canvas.desc };
        self.set_canvas(desc).unwrap();
        self
    }

    /// A test of anything but `draw = "auto"` gets quads, and need not wait for the other paths' pipelines.
    pub fn with(file: &EffectFile, options: Options, canvas: CanvasDesc) -> Self {
        let mut file = file.clone();
        if file.system.draw == Draw::Auto {
            file.system.draw = Draw::Quads;
        }
        Self::exactly(&file, options, canvas)
    }

    pub fn exactly(file: &EffectFile, options: Options, canvas: CanvasDesc) -> Self {
        let (_silence, device) = open(options);
        let rig =
            Rig::with(&device, context(&device), file, canvas).unwrap_or_else(|error| panic!("{error}"));
        Self { rig, _silence }
    }

    /// With the library's calls going through the spy.
    pub fn spied(text: &str, changes: &[&str]) -> Self {
        let (_silence, device) = open(Options::default());
        Self { rig: crate::spy::rig(&device, &parse(text, changes)).unwrap(), _silence }
    }

    pub fn add_and_play(&mut self, effect: &Effect, playback: impl Into<Playback>) -> (EffectId, InstanceId) {
        let effect = self.system.add_effect(effect).unwrap();
        (effect, self.system.play(effect, playback).unwrap())
    }

    /// Simulates for a whole number of steps.
    pub fn run(&mut self, seconds: f64, hertz: f64) -> &mut Self {
        let work = self.unseen_work();
        for _ in 0..(seconds * hertz).round() as u32 {
            self.frame((1.0 / hertz) as f32, work).unwrap();
        }
        self
    }

    /// The particles as they are, without a step.
    pub fn particles(&mut self) -> Vec<Particle> {
        let snapshot = self.submit(|rig, cmd| Ok(unsafe { rig.system.cmd_snapshot(cmd, None) }?)).unwrap();
        self.finish().unwrap();
        snapshot.particles().unwrap()
    }

    /// Takes a step and draws it. The particles come in drawing order.
    pub fn shot(&mut self, dt: f32) -> (Picture, Vec<Particle>) {
        let particles = self.frame_with_particles(dt, Work::Draw).unwrap();
        (self.picture().unwrap(), particles)
    }

    pub fn statistics(&mut self) -> Statistics {
        self.finish().unwrap();
        self.system.statistics().clone()
    }

    pub fn view_statistics(&mut self) -> ViewStatistics {
        self.finish().unwrap();
        self.rig.system.view_statistics(self.rig.view).unwrap().clone()
    }

    /// Starts over at the origin, with the same pipelines.
    pub fn restart(&mut self) -> &mut Self {
        self.restart_at(Placement::default())
    }

    pub fn restart_at(&mut self, playback: impl Into<Playback>) -> &mut Self {
        let rig = &mut self.rig;
        rig.system.kill(rig.instance).unwrap();
        rig.frame(0.0, Work::Simulate).unwrap();
        rig.instance = rig.system.play(rig.effect, playback).unwrap();
        self
    }
}

impl Deref for Scene {
    type Target = Rig;
    fn deref(&self) -> &Rig {
        &self.rig
    }
}

impl DerefMut for Scene {
    fn deref_mut(&mut self) -> &mut Rig {
        &mut self.rig
    }
}

pub fn vector(parts: [f32; 3]) -> DVec3 {
    glam::Vec3::from(parts).as_dvec3()
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0), |(sum, count), value| (sum + value, count + 1));
    assert!(count > 0, "the mean of nothing");
    sum / f64::from(count)
}

/// Position, velocity, age and life, as bits that can be compared and sorted.
pub fn state(particle: &Particle) -> [u32; 8] {
    let ([x, y, z], [u, v, w]) = (particle.position, particle.velocity);
    [x, y, z, u, v, w, particle.age, particle.life].map(f32::to_bits)
}

/// The Kolmogorov-Smirnov distance of samples from the even distribution on [0, 1].
pub fn unevenness(samples: impl IntoIterator<Item = f64>) -> f64 {
    let mut sorted: Vec<f64> = samples.into_iter().collect();
    assert!(sorted.len() >= 100, "only {} samples", sorted.len());
    sorted.sort_by(f64::total_cmp);
    sorted
        .iter()
        .enumerate()
        .map(|(rank, sample)| (sample - (rank as f64 + 0.5) / sorted.len() as f64).abs())
        .fold(0.0, f64::max)
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64, what: impl std::fmt::Debug) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{what:?}: {found} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
pub fn assert_close(found: DVec3, expected: DVec3, tolerance: f64, what: impl std::fmt::Debug) {
    assert!(
        found.distance(expected) <= tolerance,
        "{what:?}: {found} is not within {tolerance} of {expected}"
    );
}

/// Parses an effect that names files, which are given here.
pub fn parse_with(
    text: &str,
    changes: &[&str],
    files: &[(&str, &[u8])],
) -> Result<EffectFile, spindrift::EffectError> {
    let changes: Vec<String> = changes.iter().map(ToString::to_string).collect();
    let read = |path: &std::path::Path| {
        files
            .iter()
            .find(|file| path == file.0)
            .map(|file| file.1.to_vec())
            .ok_or(std::io::ErrorKind::NotFound.into())
    };
    let mut options = LoadOptions::default();
    (options.overrides, options.read) = (&changes, &read);
    EffectFile::parse(&format!("format = 1\n{text}"), &options)
}

/// A `.vf` file over the box from -2 to 2, of a function of each cell's centre.
pub fn vf_file<const N: usize>(side: u16, value: impl Fn(DVec3) -> [f64; N]) -> Vec<u8> {
    let centre = |index: u32| (f64::from(index % u32::from(side)) + 0.5) / f64::from(side) * 4.0 - 2.0;
    let n = u32::from(side);
    let cells = (0..n.pow(3)).flat_map(|i| value(DVec3::new(centre(i), centre(i / n), centre(i / n / n))));
    let header = [if N == 3 { &b"VF_V"[..] } else { b"VF_F" }, &side.to_le_bytes().repeat(3)].concat();
    header.into_iter().chain(cells.flat_map(|value| (value as f32).to_le_bytes())).collect()
}

pub fn png_file(image: impl Into<image::DynamicImage>) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

/// Gives a host's image one colour, and leaves it ready to be sampled.
pub unsafe fn fill(rig: &Rig, cmd: vk::CommandBuffer, image: &Image, float32: [f32; 4]) {
    let whole = vk::ImageSubresourceRange::default().aspect_mask(image.aspects).level_count(1).layer_count(1);
    image.transition(cmd, Use::SAMPLED, Use::DESTINATION, false);
    rig.device.raw.cmd_clear_color_image(
        cmd,
        image.image.handle,
        vk::ImageLayout::TRANSFER_DST_OPTIMAL,
        &vk::ClearColorValue { float32 },
        &[whole],
    );
    image.transition(cmd, Use::DESTINATION, Use::SAMPLED, true);
}

/// An image of the host's with these texels, which the system now knows by `name`.
pub fn lend<T: bytemuck::Pod>(
    rig: &mut Rig,
    name: &str,
    format: vk::Format,
    size: [u32; 3],
    texels: &[T],
) -> Image {
    let extent = vk::Extent3D { width: size[0], height: size[1], depth: size[2] };
    let usage = vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST;
    let image = Image::new(&rig.device, format, extent, vk::SampleCountFlags::TYPE_1, usage).unwrap();
    let staged = Buffer::holding(&rig.device, texels).unwrap();
    let level = vk::ImageSubresourceLayers::default().aspect_mask(image.aspects).layer_count(1);
    let whole = vk::BufferImageCopy::default().image_subresource(level).image_extent(extent);
    let uploaded = rig.submit(|rig, cmd| unsafe {
        image.transition(cmd, Use::SAMPLED, Use::DESTINATION, false);
        let layout = vk::ImageLayout::TRANSFER_DST_OPTIMAL;
        rig.device.raw.cmd_copy_buffer_to_image(cmd, staged.handle(), image.image.handle, layout, &[whole]);
        image.transition(cmd, Use::DESTINATION, Use::SAMPLED, true);
        rig.system.set_image(name, image.view.handle, vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL);
        Ok(())
    });
    uploaded.and_then(|()| rig.finish()).unwrap();
    image
}
