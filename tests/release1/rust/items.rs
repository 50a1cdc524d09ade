//! Every public item of the first release, with its type and its traits. The test is that this compiles, so
//! nothing here is called.

#![allow(dead_code, clippy::type_complexity)]

use std::ffi::CStr;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use spindrift::ash::{self, vk};
use spindrift::assets::{Asset, Bitmap, Grid};
use spindrift::effect::{
    Attractor, Between, Blend, Burst, Collider, ColorFormat, Draw, Effect, EffectFile, Emitter, Field,
    FieldMode, Force, Frame, Integrator, Keyframe, Lighting, Lights, LoadOptions, Picture, PointLight,
    Preview, PreviewSolid, Rate, Shape, Sheet, Solid, Sort, SortBy, SortPasses, Source, Sprite, SystemDesc,
    Vectors, Vortex,
};
use spindrift::{
    Allocator, Attachments, Camera, CollisionDepth, Context, ContextDesc, DebugView, DepthOrder, EffectError,
    EffectId, Error, FedSprite, InstanceId, MemoryBlock, MemoryRequest, MemoryUse, PairBuffer, Particle,
    PassTime, Placement, Playback, Priority, SceneDepth, SceneNormals, Snapshot, SortPass, SortStep, Sorter,
    SpriteBatch, Stage, Statistics, Step, System, TargetDesc, ViewId, ViewStatistics, requirements,
};

macro_rules! implements {
    ($type:ty: $($bound:path),+) => {{
        fn check<T: $($bound +)+>() {}
        check::<$type>();
    }};
}

/// Takes a `T` and nothing that only coerces to one, as a `Box<T>` would.
fn is<T>(_: &mut impl Same<T>) {}
trait Same<T> {}
impl<T> Same<T> for T {}

fn second_names() {
    let _: fn(spindrift::Draw) -> Draw = |same| same;
    let _: fn(spindrift::Effect) -> Effect = |same| same;
    let _: fn(spindrift::Sort) -> Sort = |same| same;
    let _: fn(spindrift::Source) -> Source = |same| same;
    let _: fn(spindrift::SystemDesc) -> SystemDesc = |same| same;
    let _: fn(spindrift::Result<u8>) -> Result<u8, Error> = |same| same;
    let _: fn(spindrift::Result<u8, i8>) -> Result<u8, i8> = |same| same;
}

fn requirements() {
    const _: u32 = requirements::MIN_API_VERSION;
    let _: fn(u32) -> &'static [&'static CStr] = requirements::extensions;
    let _: unsafe fn(&ash::Instance, vk::PhysicalDevice) -> Vec<String> = requirements::missing;
}

/// `host.rs` implements it, so it can gain no method without a default.
fn allocator<A: Allocator>() {
    implements!(A: Send, Sync);
    implements!(Arc<dyn Allocator>: Send, Sync);
    let _: fn(&A, &MemoryRequest) -> Result<MemoryBlock, vk::Result> = A::allocate;
    let _: fn(&A, MemoryBlock) = A::free;
}

fn fed_sprite_layout() {
    const { assert!(size_of::<FedSprite>() == 48) };
}

fn bitmap() {
    implements!(Bitmap: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn([u32; 2], Vec<[u16; 4]>) -> Result<Bitmap, EffectError> = Bitmap::new;
    let _: fn(&Bitmap) -> [u32; 2] = Bitmap::size;
    let _: fn(&Bitmap) -> &[[u16; 4]] = Bitmap::pixels;
    let _: fn(&Bitmap) -> Result<Grid<f32>, EffectError> = Bitmap::heights;
}

fn grid() {
    implements!(Grid<[f32; 3]>: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    implements!(Grid<f32>: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn(&Grid<f32>) -> [u32; 3] = Grid::<f32>::size;
    let _: fn(&Grid<[f32; 3]>) -> [u32; 3] = Grid::<[f32; 3]>::size;
    let _: fn(&Grid<f32>) -> &[f32] = Grid::<f32>::cells;
    let _: fn(&Grid<[f32; 3]>) -> &[[f32; 3]] = Grid::<[f32; 3]>::cells;
    let _: fn([u32; 3], Vec<f32>) -> Result<Grid<f32>, EffectError> = Grid::<f32>::of_values;
    let _: fn([u32; 3], Vec<[f32; 3]>) -> Result<Grid<[f32; 3]>, EffectError> = Grid::<[f32; 3]>::of_vectors;
}

fn any_grid<T: bytemuck::Pod>() {
    let _: fn(&Grid<T>) -> [u32; 3] = Grid::size;
    let _: fn(&Grid<T>) -> &[T] = Grid::cells;
}

fn asset() {
    implements!(Asset: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn(Grid<[f32; 3]>, Option<[[f32; 3]; 2]>) -> Asset = Asset::Vectors;
    let _: fn(Grid<f32>) -> Asset = Asset::Distances;
    let _: fn(Bitmap) -> Asset = Asset::Image;
    let _: fn(&Path, &[u8]) -> Result<Asset, EffectError> = Asset::decode;
}

fn collider(mut value: Collider) {
    implements!(Collider: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<Solid>(&mut value.solid);
    is::<[f32; 3]>(&mut value.rotation);
    is::<[f32; 3]>(&mut value.velocity);
    is::<[f32; 3]>(&mut value.angular_velocity);
    is::<f32>(&mut value.bounce);
    is::<f32>(&mut value.friction);
    is::<bool>(&mut value.kill);
    let _: fn(Solid) -> Collider = Collider::new;
}

fn solid() {
    implements!(Solid: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _ = |point: [f32; 3], normal: [f32; 3]| Solid::Plane { point, normal };
    let _ = |center: [f32; 3], radius: f32| Solid::Sphere { center, radius };
    let _ = |center: [f32; 3], size: [f32; 3]| Solid::Box { center, size };
    let _ = |heights: Grid<f32>, min: [f32; 3], max: [f32; 3]| Solid::Heightfield { heights, min, max };
    let _ = |distances: Grid<f32>, min: [f32; 3], max: [f32; 3]| Solid::Sdf { distances, min, max };
    let _ = |thickness: f32| Solid::Depth { thickness };
}

fn between(mut value: Between) {
    implements!(Between: Clone, Copy, Debug, From<[f32; 2]>, From<f32>, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<f32>(&mut value.min);
    is::<f32>(&mut value.max);
    let _ = Between { min: value.min, max: value.max };
}

fn burst(mut value: Burst) {
    implements!(Burst: Clone, Copy, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<f32>(&mut value.time);
    is::<u32>(&mut value.count);
    is::<Option<f32>>(&mut value.every);
    is::<Option<u32>>(&mut value.times);
    let _: fn(f32, u32) -> Burst = Burst::at;
}

fn emitter(mut value: Emitter) {
    implements!(Emitter: Clone, Debug, Default, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<String>(&mut value.name);
    is::<[f32; 3]>(&mut value.position);
    is::<[f32; 3]>(&mut value.velocity);
    is::<[f32; 3]>(&mut value.angular_velocity);
    is::<f32>(&mut value.inherit_velocity);
    is::<Shape>(&mut value.shape);
    is::<Rate>(&mut value.rate);
    is::<Vec<Burst>>(&mut value.bursts);
    is::<[f32; 3]>(&mut value.direction);
    is::<f32>(&mut value.spread);
    is::<Between>(&mut value.speed);
    is::<Between>(&mut value.life);
    is::<Between>(&mut value.mass);
    is::<Between>(&mut value.size);
    is::<Vec<Keyframe<[f32; 4]>>>(&mut value.color);
    is::<Vec<Keyframe<f32>>>(&mut value.opacity);
    is::<Vec<Keyframe<f32>>>(&mut value.size_over_life);
    is::<Vec<Keyframe<[f32; 3]>>>(&mut value.emissive);
    is::<Between>(&mut value.angle);
    is::<Between>(&mut value.spin);
    is::<f32>(&mut value.spin_damping);
    is::<f32>(&mut value.stretch);
    is::<f32>(&mut value.soft);
    is::<Option<[f32; 2]>>(&mut value.near_fade);
    is::<Lighting>(&mut value.lighting);
    is::<Blend>(&mut value.blend);
    is::<Sprite>(&mut value.sprite);
}

fn keyframe(mut value: Keyframe<f32>) {
    implements!(Keyframe<[f32; 4]>: Clone, Copy, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    implements!(Keyframe<[f32; 3]>: Clone, Copy, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    implements!(Keyframe<f32>: Clone, Copy, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<f32>(&mut value.at);
    is::<f32>(&mut value.value);
    let _ = Keyframe { at: value.at, value: value.value };
}

fn rate() {
    implements!(Rate: Clone, Copy, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn(f32) -> Rate = Rate::PerSecond;
    let _: Rate = Rate::Fill;
}

fn shape() {
    implements!(Shape: Clone, Copy, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Shape = Shape::Point;
    let _: fn(f32) -> Shape = Shape::Sphere;
    let _: fn(f32) -> Shape = Shape::SphereSurface;
    let _: fn([f32; 3]) -> Shape = Shape::Box;
    let _: fn(f32) -> Shape = Shape::Disc;
    let _: fn([f32; 3]) -> Shape = Shape::Line;
}

fn effect_file(mut value: EffectFile) {
    implements!(EffectFile: Clone, Debug, Default, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<SystemDesc>(&mut value.system);
    is::<Effect>(&mut value.effect);
    is::<Lights>(&mut value.lights);
    is::<Preview>(&mut value.preview);
    fn _load(path: impl AsRef<Path>, options: &LoadOptions<'_>) -> Result<EffectFile, EffectError> {
        EffectFile::load(path, options)
    }
    let _: fn(&str, &LoadOptions<'_>) -> Result<EffectFile, EffectError> = EffectFile::parse;
}

fn load_options<'a>(mut value: LoadOptions<'a>) {
    implements!(LoadOptions<'_>: Clone, Copy, Default, Unpin);
    is::<&'a [String]>(&mut value.overrides);
    is::<&'a dyn Fn(&Path) -> io::Result<Vec<u8>>>(&mut value.read);
}

fn attractor(mut value: Attractor) {
    implements!(Attractor: Clone, Copy, Debug, Default, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<[f32; 3]>(&mut value.position);
    is::<f32>(&mut value.strength);
    is::<Option<f32>>(&mut value.radius);
    is::<f32>(&mut value.softening);
}

fn field(mut value: Field) {
    implements!(Field: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<Vectors>(&mut value.vectors);
    is::<FieldMode>(&mut value.mode);
    is::<f32>(&mut value.strength);
    is::<f32>(&mut value.scale);
    is::<[f32; 3]>(&mut value.min);
    is::<[f32; 3]>(&mut value.max);
    is::<[f32; 3]>(&mut value.rotation);
    is::<bool>(&mut value.tile);
    is::<[f32; 3]>(&mut value.scroll);
    is::<[f32; 3]>(&mut value.sway);
    is::<[f32; 3]>(&mut value.sway_rate);
    is::<u32>(&mut value.resolution);
    is::<u32>(&mut value.seed);
    let _: fn(Vectors) -> Field = Field::new;
}

fn field_mode() {
    implements!(FieldMode: Clone, Copy, Debug, Default, Display, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: FieldMode = FieldMode::Force;
    let _: FieldMode = FieldMode::Flow;
    let _: &'static [FieldMode] = FieldMode::ALL;
}

fn force() {
    implements!(Force: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn([f32; 3]) -> Force = Force::Gravity;
    let _: fn(f32) -> Force = Force::Drag;
    let _ = |velocity: [f32; 3], coefficient: f32| Force::Wind { velocity, coefficient };
    let _: fn(Attractor) -> Force = Force::Attractor;
    let _: fn(Vortex) -> Force = Force::Vortex;
    let _: fn(Field) -> Force = Force::Field;
}

fn vectors() {
    implements!(Vectors: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Vectors = Vectors::Turbulence;
    let _: Vectors = Vectors::Curl;
    let _: fn(Grid<[f32; 3]>) -> Vectors = Vectors::Grid;
    let _: fn(String) -> Vectors = Vectors::Image;
}

fn vortex(mut value: Vortex) {
    implements!(Vortex: Clone, Copy, Debug, Default, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<[f32; 3]>(&mut value.position);
    is::<[f32; 3]>(&mut value.axis);
    is::<f32>(&mut value.strength);
    is::<f32>(&mut value.pull);
    is::<Option<f32>>(&mut value.radius);
}

fn blend() {
    implements!(Blend: Clone, Copy, Debug, Default, Display, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Blend = Blend::Alpha;
    let _: Blend = Blend::Add;
    let _: Blend = Blend::Multiply;
    let _: &'static [Blend] = Blend::ALL;
}

fn frame() {
    implements!(Frame: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn(u32) -> Frame = Frame::Cell;
    let _: Frame = Frame::Random;
    let _: Frame = Frame::Life;
}

fn lighting() {
    implements!(Lighting: Clone, Copy, Debug, Default, Display, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Lighting = Lighting::None;
    let _: Lighting = Lighting::Tint;
    let _: Lighting = Lighting::Velocity;
    let _: Lighting = Lighting::Sphere;
    let _: Lighting = Lighting::NormalMap;
    let _: &'static [Lighting] = Lighting::ALL;
}

fn lights(mut value: Lights) {
    implements!(Lights: Clone, Debug, Default, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<[f32; 3]>(&mut value.ambient);
    is::<[f32; 3]>(&mut value.sun_direction);
    is::<[f32; 3]>(&mut value.sun_color);
    is::<Vec<PointLight>>(&mut value.points);
}

fn picture() {
    implements!(Picture: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn(Bitmap) -> Picture = Picture::Bitmap;
    let _: fn(String) -> Picture = Picture::Image;
}

fn point_light(mut value: PointLight) {
    implements!(PointLight: Clone, Copy, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<[f32; 3]>(&mut value.position);
    is::<[f32; 3]>(&mut value.color);
    let _: fn([f32; 3], [f32; 3]) -> PointLight = PointLight::new;
}

fn sheet(mut value: Sheet) {
    implements!(Sheet: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<Picture>(&mut value.picture);
    is::<u32>(&mut value.columns);
    is::<u32>(&mut value.rows);
    is::<Frame>(&mut value.frame);
    is::<Option<Bitmap>>(&mut value.normal_map);
    is::<bool>(&mut value.fit);
    let _: fn(Picture) -> Sheet = Sheet::new;
}

fn sprite() {
    implements!(Sprite: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Sprite = Sprite::Disc;
    let _: Sprite = Sprite::Square;
    let _: fn(Sheet) -> Sprite = Sprite::Sheet;
}

fn color_format() {
    implements!(ColorFormat: Clone, Copy, Debug, Default, Display, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: ColorFormat = ColorFormat::Rgba16f;
    let _: ColorFormat = ColorFormat::Srgb8;
    let _: ColorFormat = ColorFormat::Rgba32f;
    let _: &'static [ColorFormat] = ColorFormat::ALL;
}

fn preview(mut value: Preview) {
    implements!(Preview: Clone, Debug, Default, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<[f32; 3]>(&mut value.eye);
    is::<[f32; 3]>(&mut value.look_at);
    is::<f32>(&mut value.fov);
    is::<Option<f32>>(&mut value.ortho_height);
    is::<bool>(&mut value.reversed_z);
    is::<[f32; 3]>(&mut value.background);
    is::<ColorFormat>(&mut value.color_format);
    is::<bool>(&mut value.tone_map);
    is::<f32>(&mut value.exposure);
    is::<Vec<PreviewSolid>>(&mut value.solids);
}

fn preview_solid(mut value: PreviewSolid) {
    implements!(PreviewSolid: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<Solid>(&mut value.solid);
    is::<[f32; 3]>(&mut value.rotation);
    is::<[f32; 3]>(&mut value.color);
}

fn draw() {
    implements!(Draw: Clone, Copy, Debug, Default, Display, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Draw = Draw::Auto;
    let _: Draw = Draw::Quads;
    let _: Draw = Draw::Points;
    let _: Draw = Draw::Tiled;
    let _: Draw = Draw::Splat;
    let _: &'static [Draw] = Draw::ALL;
}

fn integrator() {
    implements!(Integrator: Clone, Copy, Debug, Default, Display, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Integrator = Integrator::Euler;
    let _: Integrator = Integrator::Verlet;
    let _: Integrator = Integrator::Rk4;
    let _: &'static [Integrator] = Integrator::ALL;
}

fn sort() {
    implements!(Sort: Clone, Copy, Debug, Default, Display, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Sort = Sort::Auto;
    let _: Sort = Sort::None;
    let _: Sort = Sort::OddEven;
    let _: Sort = Sort::Bitonic;
    let _: Sort = Sort::Radix;
    let _: &'static [Sort] = Sort::ALL;
}

fn sort_by() {
    implements!(SortBy: Clone, Copy, Debug, Default, Display, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: SortBy = SortBy::Depth;
    let _: SortBy = SortBy::Distance;
    let _: SortBy = SortBy::Cell;
    let _: &'static [SortBy] = SortBy::ALL;
}

fn sort_passes() {
    implements!(SortPasses: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn(u32) -> SortPasses = SortPasses::PerFrame;
    let _: SortPasses = SortPasses::All;
}

fn source() {
    implements!(Source: Clone, Copy, Debug, Default, Display, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Source = Source::Pool;
    let _: Source = Source::Stream;
    let _: Source = Source::Stateless;
    let _: Source = Source::Host;
    let _: &'static [Source] = Source::ALL;
}

fn system_desc(mut value: SystemDesc) {
    implements!(SystemDesc: Clone, Debug, Default, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<Source>(&mut value.source);
    is::<u32>(&mut value.capacity);
    is::<u32>(&mut value.seed);
    is::<f32>(&mut value.prewarm);
    is::<Integrator>(&mut value.integrator);
    is::<Option<f32>>(&mut value.fixed_step);
    is::<Sort>(&mut value.sort);
    is::<SortPasses>(&mut value.sort_passes);
    is::<SortBy>(&mut value.sort_by);
    is::<bool>(&mut value.sort_direct);
    is::<bool>(&mut value.sort_rewrite);
    is::<[f32; 3]>(&mut value.cell_size);
    is::<f32>(&mut value.settle);
    is::<Draw>(&mut value.draw);
    is::<f32>(&mut value.alpha_cutoff);
    is::<f32>(&mut value.tile_memory);
    is::<bool>(&mut value.half_resolution);
    is::<bool>(&mut value.fused);
    let _: fn(&SystemDesc) -> Result<(), EffectError> = SystemDesc::check;
    let _: fn(u32) -> SystemDesc = SystemDesc::pool;
    let _: fn(u32) -> SystemDesc = SystemDesc::host_fed;
    let _: fn(u32) -> SystemDesc = SystemDesc::stream;
}

fn effect(mut value: Effect) {
    implements!(Effect: Clone, Debug, Default, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<Vec<Emitter>>(&mut value.emitters);
    is::<Vec<Force>>(&mut value.forces);
    is::<Vec<Collider>>(&mut value.colliders);
    let _: fn(&Effect, &SystemDesc) -> Result<(), EffectError> = Effect::check;
    fn _load(path: impl AsRef<Path>) -> Result<Effect, EffectError> {
        Effect::load(path)
    }
}

fn camera(mut value: Camera) {
    implements!(Camera: Clone, Copy, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<[[f32; 4]; 4]>(&mut value.view);
    is::<[[f32; 4]; 4]>(&mut value.projection);
    let _: fn([[f32; 4]; 4], [[f32; 4]; 4]) -> Camera = Camera::new;
    let _: fn(vk::Extent2D) -> Camera = Camera::pixels;
}

fn debug_view() {
    implements!(DebugView: Clone, Copy, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: DebugView = DebugView::Off;
    let _: DebugView = DebugView::Tiles;
    let _: DebugView = DebugView::Overdraw;
}

fn target_desc(mut value: TargetDesc) {
    implements!(TargetDesc: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<Attachments>(&mut value.attachments);
    is::<vk::Rect2D>(&mut value.area);
    is::<bool>(&mut value.flip_y);
    is::<DepthOrder>(&mut value.depth_order);
    is::<bool>(&mut value.scene_depth);
    let _: fn(vk::Format, vk::Extent2D) -> TargetDesc = TargetDesc::dynamic;
    let _: fn(TargetDesc, vk::Format, DepthOrder) -> TargetDesc = TargetDesc::with_depth;
    let _: fn(TargetDesc, vk::RenderPass, u32) -> TargetDesc = TargetDesc::in_render_pass;
}

fn effect_error(mut value: EffectError) {
    implements!(EffectError: Clone, Debug, Display, PartialEq, std::error::Error, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<Option<PathBuf>>(&mut value.file);
    is::<Option<usize>>(&mut value.line);
    is::<String>(&mut value.key);
    is::<String>(&mut value.message);
}

fn error(mut value: Error) {
    implements!(Error: Debug, Display, From<EffectError>, std::error::Error, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn(EffectError) -> Error = Error::Effect;
    let _: fn(String) -> Error = Error::Argument;
    let _: fn(&'static str) -> Error = Error::StaleHandle;
    let _: fn(String) -> Error = Error::Unsupported;
    if let Error::Vulkan { what, result, .. } = &mut value {
        is::<String>(what);
        is::<vk::Result>(result);
    }
}

fn attachments(mut value: Attachments) {
    implements!(Attachments: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<vk::Format>(&mut value.color_format);
    is::<vk::Format>(&mut value.depth_format);
    is::<vk::Format>(&mut value.stencil_format);
    is::<vk::SampleCountFlags>(&mut value.samples);
    is::<vk::RenderPass>(&mut value.render_pass);
    is::<u32>(&mut value.subpass);
}

fn context() {
    implements!(Context: Clone, Send, Sync, Unpin);
    let _: unsafe fn(&ContextDesc<'_>) -> Result<Context, Error> = Context::new;
    let _: unsafe fn(&Context, u64, Option<u64>) = Context::begin_frame;
    let _: fn(&Context) -> Vec<(String, vk::Pipeline)> = Context::pipelines;
    unsafe fn _replace_shaders<'a>(
        this: &Context,
        modules: impl IntoIterator<Item = (&'a str, &'a [u32])>,
    ) -> Result<(), Error> {
        Context::replace_shaders(this, modules)
    }
}

fn context_desc<'a>(mut value: ContextDesc<'a>) {
    implements!(ContextDesc<'_>: Clone, Send, Sync, Unpin);
    is::<&'a ash::Instance>(&mut value.instance);
    is::<vk::PhysicalDevice>(&mut value.physical_device);
    is::<&'a ash::Device>(&mut value.device);
    is::<u32>(&mut value.queue_family);
    is::<Option<u32>>(&mut value.compute_queue_family);
    is::<u32>(&mut value.api_version);
    is::<vk::PhysicalDeviceFeatures>(&mut value.enabled_features);
    is::<bool>(&mut value.debug_utils);
    is::<vk::PipelineCache>(&mut value.pipeline_cache);
    is::<vk::PipelineCreateFlags>(&mut value.pipeline_flags);
    is::<Option<Arc<dyn Allocator>>>(&mut value.allocator);
    let _: fn(&'a ash::Instance, vk::PhysicalDevice, &'a ash::Device, u32) -> ContextDesc<'a> =
        ContextDesc::new;
}

fn depth_order(value: DepthOrder) {
    implements!(DepthOrder: Clone, Copy, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: DepthOrder = DepthOrder::Forward;
    let _: DepthOrder = DepthOrder::Reversed;
    match value {
        DepthOrder::Forward | DepthOrder::Reversed => {}
    }
}

fn memory_block(mut value: MemoryBlock) {
    implements!(MemoryBlock: Clone, Copy, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<vk::DeviceMemory>(&mut value.memory);
    is::<vk::DeviceSize>(&mut value.offset);
    is::<*mut u8>(&mut value.mapped);
    is::<u64>(&mut value.token);
    let _: fn(vk::DeviceMemory, vk::DeviceSize, *mut u8, u64) -> MemoryBlock = MemoryBlock::new;
}

fn memory_request<'a>(mut value: MemoryRequest<'a>) {
    implements!(MemoryRequest<'_>: Clone, Copy, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<&'a str>(&mut value.name);
    is::<vk::MemoryRequirements>(&mut value.requirements);
    is::<MemoryUse>(&mut value.usage);
    is::<bool>(&mut value.linear);
}

fn memory_use(value: MemoryUse) {
    implements!(MemoryUse: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: MemoryUse = MemoryUse::Device;
    let _: MemoryUse = MemoryUse::Upload;
    let _: MemoryUse = MemoryUse::Readback;
    match value {
        MemoryUse::Device | MemoryUse::Upload | MemoryUse::Readback => {}
    }
}

fn pass_time(mut value: PassTime) {
    implements!(PassTime: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<Stage>(&mut value.stage);
    is::<String>(&mut value.label);
    is::<f64>(&mut value.milliseconds);
}

fn scene_depth(mut value: SceneDepth) {
    implements!(SceneDepth: Clone, Copy, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<vk::ImageView>(&mut value.view);
    is::<vk::ImageLayout>(&mut value.layout);
    is::<vk::SampleCountFlags>(&mut value.samples);
    let _: fn(vk::ImageView, vk::ImageLayout) -> SceneDepth = SceneDepth::new;
}

fn stage() {
    implements!(Stage: Clone, Copy, Debug, Display, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Stage = Stage::Simulate;
    let _: Stage = Stage::Cull;
    let _: Stage = Stage::Sort;
    let _: Stage = Stage::Draw;
    let _: Stage = Stage::Readback;
}

fn effect_id() {
    implements!(EffectId: Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn(EffectId) -> u64 = EffectId::to_bits;
    let _: fn(u64) -> EffectId = EffectId::from_bits;
}

fn instance_id() {
    implements!(InstanceId: Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn(InstanceId) -> u64 = InstanceId::to_bits;
    let _: fn(u64) -> InstanceId = InstanceId::from_bits;
}

fn view_id() {
    implements!(ViewId: Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn(ViewId) -> u64 = ViewId::to_bits;
    let _: fn(u64) -> ViewId = ViewId::from_bits;
}

fn collision_depth(mut value: CollisionDepth) {
    implements!(CollisionDepth: Clone, Copy, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<SceneDepth>(&mut value.depth);
    is::<Option<SceneNormals>>(&mut value.normals);
    is::<Camera>(&mut value.camera);
    is::<vk::Rect2D>(&mut value.area);
    is::<bool>(&mut value.flip_y);
    is::<DepthOrder>(&mut value.depth_order);
    let _: fn(SceneDepth, vk::Extent2D, Camera, DepthOrder) -> CollisionDepth = CollisionDepth::new;
}

fn fed_sprite(mut value: FedSprite) {
    implements!(FedSprite: Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<[f32; 3]>(&mut value.position);
    is::<f32>(&mut value.size);
    is::<[f32; 4]>(&mut value.color);
    is::<f32>(&mut value.angle);
    is::<u32>(&mut value.frame);
    let _: fn([f32; 3], f32, f32, [f32; 4]) -> FedSprite = FedSprite::new;
}

fn particle(mut value: Particle) {
    implements!(Particle: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<[f32; 3]>(&mut value.position);
    is::<[f32; 3]>(&mut value.velocity);
    is::<f32>(&mut value.age);
    is::<f32>(&mut value.life);
    is::<InstanceId>(&mut value.instance);
    is::<Arc<str>>(&mut value.emitter);
    is::<bool>(&mut value.visible);
}

fn placement(mut value: Placement) {
    implements!(Placement: Clone, Copy, Debug, Default, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<[f32; 3]>(&mut value.position);
    is::<[f32; 4]>(&mut value.rotation);
    is::<f32>(&mut value.scale);
    let _: fn([f32; 3]) -> Placement = Placement::at;
    let _: fn(Placement, [f32; 4]) -> Placement = Placement::rotated;
    let _: fn(Placement, f32) -> Placement = Placement::scaled;
}

fn playback(mut value: Playback) {
    implements!(Playback: Clone, Copy, Debug, Default, From<Placement>, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<Placement>(&mut value.placement);
    is::<Option<u32>>(&mut value.seed);
    is::<Option<f32>>(&mut value.prewarm);
    is::<Option<f32>>(&mut value.stop_at);
    is::<Priority>(&mut value.priority);
    is::<f32>(&mut value.detail);
    is::<bool>(&mut value.acts_on_all);
}

fn priority() {
    implements!(Priority: Clone, Copy, Debug, Default, Eq, Ord, PartialEq, PartialOrd, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Priority = Priority::Low;
    let _: Priority = Priority::Normal;
    let _: Priority = Priority::High;
    let _: Priority = Priority::Critical;
}

fn scene_normals(mut value: SceneNormals) {
    implements!(SceneNormals: Clone, Copy, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<vk::ImageView>(&mut value.view);
    is::<vk::ImageLayout>(&mut value.layout);
    is::<bool>(&mut value.unsigned);
    let _: fn(vk::ImageView, vk::ImageLayout) -> SceneNormals = SceneNormals::new;
}

fn snapshot() {
    implements!(Snapshot: Send, Sync, Unpin);
    let _: fn(&Snapshot) -> Result<Vec<Particle>, Error> = Snapshot::particles;
}

fn sprite_batch(mut value: SpriteBatch) {
    implements!(SpriteBatch: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<EffectId>(&mut value.effect);
    is::<u32>(&mut value.emitter);
    is::<u32>(&mut value.count);
    let _: fn(EffectId, u32) -> SpriteBatch = SpriteBatch::new;
}

fn step(mut value: Step) {
    implements!(Step: Clone, Copy, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<f32>(&mut value.dt);
    is::<Option<CollisionDepth>>(&mut value.depth);
    let _: fn(f32) -> Step = Step::new;
}

fn pair_buffer(mut value: PairBuffer) {
    implements!(PairBuffer: Clone, Copy, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<vk::Buffer>(&mut value.buffer);
    is::<vk::DeviceSize>(&mut value.offset);
    is::<u32>(&mut value.count);
    let _: fn(vk::Buffer, u32) -> PairBuffer = PairBuffer::new;
}

fn sort_pass() {
    implements!(SortPass: Clone, Copy, Debug, Display, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn(&SortPass) -> u32 = SortPass::merge;
    let _: fn(&SortPass) -> u32 = SortPass::stride;
    let _: fn(&SortPass) -> u32 = SortPass::comparisons;
    fn _pairs(this: &SortPass) -> impl Iterator<Item = (u32, u32)> + use<> {
        SortPass::pairs(this)
    }
}

fn sort_step() {
    implements!(SortStep: Clone, Copy, Debug, Eq, Iterator<Item = SortPass>, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: fn(u32) -> SortStep = SortStep::new;
    let _: fn(&mut SortStep, u32) = SortStep::resize;
    let _: fn(&mut SortStep) = SortStep::restart;
    let _: fn(&SortStep) -> u32 = SortStep::pass_count;
    let _: fn(&SortStep) -> bool = SortStep::is_at_start;
}

fn sorter() {
    implements!(Sorter: Send, Sync, Unpin);
    let _: fn(&Context, u32) -> Result<Sorter, Error> = Sorter::new;
    let _: unsafe fn(&mut Sorter, vk::CommandBuffer, &PairBuffer, &mut SortStep, u32) -> Result<(), Error> =
        Sorter::cmd_odd_even;
    let _: unsafe fn(&mut Sorter, vk::CommandBuffer, &PairBuffer) -> Result<(), Error> = Sorter::cmd_bitonic;
    let _: unsafe fn(&mut Sorter, vk::CommandBuffer, &PairBuffer) -> Result<(), Error> = Sorter::cmd_radix;
}

fn statistics(mut value: Statistics) {
    implements!(Statistics: Clone, Debug, Default, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<Option<u64>>(&mut value.frame);
    is::<u32>(&mut value.alive);
    is::<u64>(&mut value.born);
    is::<u64>(&mut value.dropped);
    is::<u64>(&mut value.evicted);
    is::<f64>(&mut value.skipped_seconds);
    is::<u32>(&mut value.instances);
    is::<u64>(&mut value.memory_bytes);
    is::<Vec<PassTime>>(&mut value.passes);
}

fn view_statistics(mut value: ViewStatistics) {
    implements!(ViewStatistics: Clone, Debug, Default, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    is::<Option<u64>>(&mut value.frame);
    is::<u32>(&mut value.visible);
    is::<Sort>(&mut value.sort);
    is::<Draw>(&mut value.draw);
    is::<bool>(&mut value.fused);
    is::<u64>(&mut value.tile_bytes_needed);
    is::<u64>(&mut value.tile_overflows);
    is::<u64>(&mut value.memory_bytes);
    is::<Vec<PassTime>>(&mut value.passes);
}

fn system() {
    implements!(System: Send, Sync, Unpin);
    let _: fn(&Context, &SystemDesc) -> Result<System, Error> = System::new;
    let _: fn(&mut System, &Effect) -> Result<EffectId, Error> = System::add_effect;
    let _: fn(&mut System, EffectId, &Effect) -> Result<(), Error> = System::replace_effect;
    let _: fn(&mut System, EffectId) -> Result<(), Error> = System::remove_effect;
    fn _play(
        this: &mut System,
        effect: EffectId,
        playback: impl Into<Playback>,
    ) -> Result<InstanceId, Error> {
        System::play(this, effect, playback)
    }
    let _: fn(&mut System, InstanceId, Placement) -> Result<(), Error> = System::move_to;
    let _: fn(&mut System, InstanceId, Placement) -> Result<(), Error> = System::teleport;
    let _: fn(&mut System, InstanceId, &str, u32) -> Result<(), Error> = System::burst;
    let _: fn(&mut System, InstanceId, &str, f32) -> Result<(), Error> = System::set_rate;
    let _: fn(&mut System, InstanceId, f32) -> Result<(), Error> = System::set_detail;
    let _: fn(&mut System, InstanceId, f64) -> Result<(), Error> = System::seek;
    let _: fn(&mut System, [f32; 3]) -> Result<(), Error> = System::shift_origin;
    let _: fn(&mut System, &Lights) -> Result<(), Error> = System::set_lights;
    let _: unsafe fn(&mut System, &str, vk::ImageView, vk::ImageLayout) = System::set_image;
    let _: fn(&mut System, InstanceId) -> Result<(), Error> = System::stop;
    let _: fn(&mut System, InstanceId) -> Result<(), Error> = System::kill;
    let _: fn(&System, InstanceId) -> bool = System::is_alive;
    let _: fn(&System) -> bool = System::is_warming;
    let _: for<'a> fn(&'a mut System, &[SpriteBatch]) -> Result<Vec<&'a mut [FedSprite]>, Error> =
        System::feed;
    let _: fn(&mut System, &TargetDesc) -> Result<ViewId, Error> = System::add_view;
    let _: fn(&mut System, ViewId, &TargetDesc) -> Result<(), Error> = System::set_target;
    let _: fn(&mut System, ViewId, DebugView) -> Result<(), Error> = System::set_debug_view;
    let _: fn(&mut System, ViewId) -> Result<(), Error> = System::remove_view;
    let _: fn(&mut System, bool) = System::set_profiling;
    let _: fn(&mut System) -> &Statistics = System::statistics;
    let _: fn(&mut System, ViewId) -> Result<&ViewStatistics, Error> = System::view_statistics;
    let _: unsafe fn(&mut System, vk::CommandBuffer, &Step) -> Result<(), Error> = System::cmd_simulate;
    let _: unsafe fn(
        &mut System,
        vk::CommandBuffer,
        ViewId,
        &Camera,
        Option<SceneDepth>,
    ) -> Result<(), Error> = System::cmd_prepare;
    let _: unsafe fn(&mut System, vk::CommandBuffer, ViewId) -> Result<(), Error> = System::cmd_draw;
    let _: unsafe fn(&mut System, vk::CommandBuffer, Option<ViewId>) -> Result<Snapshot, Error> =
        System::cmd_snapshot;
}
