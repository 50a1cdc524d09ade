//! What makes an effect or its settings wrong, whether it came from a file or from code.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::*;
use crate::EffectError;

type Checked = Result<(), EffectError>;

/// 65,535 workgroups of 256 reach 16.7 million, and a birth's number stays exact in an f32.
const MAX_CAPACITY: u32 = 16_000_000;
/// Of emitters, forces, colliders, bursts or keyframes. Shaders loop over most of these.
const MAX_LIST: usize = 256;
/// Keeps every product in the shaders finite.
const HUGE: f32 = 1e9;
const TINY: f32 = 1e-6;
const ABOVE_ZERO: RangeInclusive<f32> = TINY..=HUGE;
const ANY: RangeInclusive<f32> = -HUGE..=HUGE;
const POSITIVE: RangeInclusive<f32> = 0.0..=HUGE;
/// Sprites carry colour in half precision.
const BRIGHTEST: f32 = 65504.0;

/// The path of a key, for error messages.
struct At(String);

impl At {
    fn key(&self, key: impl Display) -> At {
        At(if self.0.is_empty() { key.to_string() } else { format!("{}.{key}", self.0) })
    }

    fn ensure(&self, key: &str, holds: bool, message: impl Display) -> Checked {
        if holds { Ok(()) } else { Err(EffectError::new(self.key(key).0, message.to_string())) }
    }

    fn number(&self, key: &str, value: f32, range: RangeInclusive<f32>) -> Checked {
        let (low, high) = (range.start(), range.end());
        self.ensure(key, value.is_finite(), format_args!("must be a finite number, not {value}"))?;
        self.ensure(key, value >= *low, format_args!("must be at least {low}, not {value}"))?;
        self.ensure(key, value <= *high, format_args!("must be at most {high}, not {value}"))
    }

    fn numbers(&self, key: &str, values: &[f32], range: RangeInclusive<f32>) -> Checked {
        values.iter().try_for_each(|&value| self.number(key, value, range.clone()))
    }

    fn between(&self, key: &str, Between { min, max }: Between, range: RangeInclusive<f32>) -> Checked {
        self.numbers(key, &[min, max], range)?;
        self.ensure(key, min <= max, format_args!("the range is reversed; write [{max}, {min}]"))
    }

    fn direction(&self, key: &str, vector: [f32; 3]) -> Checked {
        self.numbers(key, &vector, ANY)?;
        self.ensure(key, vector.iter().any(|part| part.abs() > 1e-12), "must not be zero")
    }

    /// A box from `min` to `max` that is not flat along the given axes.
    fn corners(&self, min: [f32; 3], max: [f32; 3], solid_axes: [bool; 3]) -> Checked {
        self.numbers("min", &min, ANY)?;
        self.numbers("max", &max, ANY)?;
        let is_open = |axis: usize| max[axis] - min[axis] >= if solid_axes[axis] { TINY } else { 0.0 };
        self.ensure(
            "max",
            (0..3).all(is_open),
            format_args!("must be above min on every axis, but {max:?} is not above {min:?}"),
        )
    }

    fn each<T>(&self, key: &str, items: &[T], check: impl Fn(&At, &T) -> Checked) -> Checked {
        let count = items.len();
        self.ensure(
            key,
            count <= MAX_LIST,
            format_args!("has {count} entries, and the limit is {MAX_LIST}"),
        )?;
        items.iter().enumerate().try_for_each(|(index, item)| check(&self.key(key).key(index), item))
    }

    fn curve<T>(&self, key: &str, keys: &[Keyframe<T>], check: impl Fn(&At, &str, &T) -> Checked) -> Checked {
        self.ensure(key, !keys.is_empty(), "needs at least one keyframe")?;
        self.each(key, keys, |at, keyframe| {
            at.number("at", keyframe.at, 0.0..=1.0)?;
            if keys.len() == 1 {
                check(self, key, &keyframe.value)
            } else {
                check(at, "value", &keyframe.value)
            }
        })?;
        self.ensure(key, keys.is_sorted_by_key(|keyframe| keyframe.at), "keyframes must be in order of `at`")
    }
}

impl SystemDesc {
    /// Finds values out of range, and settings that cannot work together.
    pub fn check(&self) -> Result<(), EffectError> {
        let at = At("system".to_owned());
        let Self { source, sort, capacity, .. } = *self;
        // A stateless source has up to two slots for each live particle.
        let most = if source == Source::Stateless { MAX_CAPACITY / 2 } else { MAX_CAPACITY };
        let in_range = (1..=most).contains(&capacity);
        at.ensure("capacity", in_range, format_args!("must be from 1 to {most}, not {capacity}"))?;
        at.number("prewarm", self.prewarm, POSITIVE)?;
        at.numbers("fixed_step", self.fixed_step.as_slice(), 1e-4..=1.0)?;
        at.numbers("cell_size", &self.cell_size, ABOVE_ZERO)?;
        at.number("settle", self.settle, POSITIVE)?;
        at.ensure(
            "sort_passes",
            self.sort_passes != SortPasses::PerFrame(0),
            "must be at least 1, or \"all\"",
        )?;

        at.number("alpha_cutoff", self.alpha_cutoff, 0.01..=1.0)?;
        at.number("tile_memory", self.tile_memory, 0.0..=256.0)?;
        if self.draw == Draw::Tiled {
            let message = format_args!(
                "draw = \"tiled\" sorts within its tiles, and takes only sort = \"auto\", not sort = \"{sort}\""
            );
            at.ensure("sort", sort == Sort::Auto, message)?;
            for (key, used) in [("sort_direct", self.sort_direct), ("sort_rewrite", self.sort_rewrite)] {
                at.ensure(
                    key,
                    !used || self.sort_by == SortBy::Cell,
                    format_args!("draw = \"tiled\" sorts within its tiles, and takes no {key}"),
                )?;
            }
        }

        if self.draw == Draw::Splat {
            let message = format_args!("draw = \"splat\" sums in any order, and takes no sort = \"{sort}\"");
            at.ensure("sort", matches!(sort, Sort::Auto | Sort::None) || self.sorts_storage(), message)?;
            at.ensure("half_resolution", !self.half_resolution, "draw = \"splat\" takes no half_resolution")?;
        }
        if self.fused {
            let draw = self.draw;
            let conflicts = [
                (draw != Draw::Points, format!("needs draw = \"points\", not draw = \"{draw}\"")),
                (!matches!(sort, Sort::Auto | Sort::None), format!("takes no sort = \"{sort}\"")),
                (self.sorts_storage(), "takes no sort_direct, sort_rewrite or sort_by = \"cell\"".to_owned()),
                (self.half_resolution, "takes no half_resolution".to_owned()),
            ];
            for (conflicts, reason) in conflicts {
                at.ensure("fused", !conflicts, format_args!("fused {reason}"))?;
            }
        }

        let needs_stream = |key: &str, used: bool| {
            let message = format_args!("{key} needs source = \"stream\", not source = \"{source}\"");
            at.ensure(key, !used || source == Source::Stream, message)
        };
        needs_stream("settle", self.settle > 0.0)?;
        needs_stream("fused", self.fused)?;
        needs_stream("sort_direct", self.sort_direct)?;
        needs_stream("sort_rewrite", self.sort_rewrite)?;
        at.ensure(
            "sort_rewrite",
            !(self.sort_rewrite && self.sort_direct),
            "choose sort_rewrite or sort_direct, not both",
        )?;
        let key = if self.sort_rewrite { "sort_rewrite" } else { "sort_by" };
        let setting = if self.sort_rewrite { key } else { "sort_by = \"cell\"" };
        if self.sort_rewrite || self.sort_by == SortBy::Cell {
            at.ensure(key, sort != Sort::None, format_args!("{setting} needs a sort, not sort = \"none\""))?;
            at.ensure(
                key,
                matches!(source, Source::Pool | Source::Stream),
                format_args!("{setting} orders storage, which source = \"{source}\" lacks"),
            )?;
        }
        at.ensure(
            "sort_direct",
            !self.sort_direct || matches!(sort, Sort::Auto | Sort::OddEven),
            format_args!("sort_direct needs sort = \"odd-even\", not sort = \"{sort}\""),
        )
    }
}

impl Effect {
    /// Finds values out of range, and what a system with these settings cannot play.
    pub fn check(&self, system: &SystemDesc) -> Result<(), EffectError> {
        let at = At(String::new());
        at.each("emitter", &self.emitters, |at, emitter| {
            check_emitter(at, emitter, system.source)?;
            check_path(at, emitter, system)
        })?;
        at.each("force", &self.forces, check_force)?;
        at.each("collider", &self.colliders, |at, collider| {
            let reads_depth = matches!(collider.solid, Solid::Depth { .. });
            at.ensure("type", !(reads_depth && system.fused), "fused takes no collider of type \"depth\"")?;
            check_collider(at, collider)
        })?;
        for (list, count) in [("force", self.forces.len()), ("collider", self.colliders.len())] {
            at.ensure(
                list,
                system.source != Source::Host || count == 0,
                "host-fed sprites are moved by the host alone",
            )?;
        }
        if system.source == Source::Stateless {
            let forces = self
                .forces
                .iter()
                .enumerate()
                .filter(|(_, force)| !force.is_steady())
                .map(|(index, force)| ("force", index, force.name()));
            let colliders = self
                .colliders
                .iter()
                .enumerate()
                .map(|(index, collider)| ("collider", index, collider.solid.name()));
            if let Some((list, index, name)) = forces.chain(colliders).next() {
                let message = format_args!(
                    "a {list} of type \"{name}\" has no closed form, which source = \"stateless\" needs"
                );
                at.key(list).key(index).ensure("type", false, message)?;
            }
        }

        let names: Vec<_> =
            self.emitters.iter().enumerate().map(|(index, emitter)| emitter.name_at(index)).collect();
        for (index, name) in names.iter().enumerate() {
            let message = format_args!("an earlier emitter is also called {name:?}");
            at.key("emitter").key(index).ensure("name", !names[..index].contains(name), message)?;
        }
        at.ensure(
            "emitter.1",
            system.source != Source::Stream || self.emitters.len() <= 1,
            "source = \"stream\" takes one emitter; use source = \"pool\" for more",
        )
    }
}

fn check_emitter(at: &At, emitter: &Emitter, source: Source) -> Checked {
    at.numbers("position", &emitter.position, ANY)?;
    at.numbers("velocity", &emitter.velocity, ANY)?;
    at.numbers("angular_velocity", &emitter.angular_velocity, ANY)?;
    at.number("inherit_velocity", emitter.inherit_velocity, -1e3..=1e3)?;
    at.between("mass", emitter.mass, ABOVE_ZERO)?;
    match emitter.shape {
        Shape::Point => {}
        Shape::Sphere(radius) | Shape::SphereSurface(radius) | Shape::Disc(radius) => {
            at.number("shape.radius", radius, POSITIVE)?;
        }
        Shape::Box(size) => at.numbers("shape.size", &size, POSITIVE)?,
        Shape::Line(to) => at.numbers("shape.to", &to, ANY)?,
    }
    match emitter.rate {
        Rate::PerSecond(rate) => at.number("rate", rate, POSITIVE)?,
        Rate::Fill => {
            let message =
                format_args!("rate = \"fill\" needs source = \"stream\", not source = \"{source}\"");
            at.ensure("rate", source == Source::Stream, message)?;
        }
    }
    at.each("bursts", &emitter.bursts, |at, burst| {
        at.number("time", burst.time, POSITIVE)?;
        at.numbers("every", burst.every.as_slice(), ABOVE_ZERO)?;
        at.ensure(
            "times",
            burst.times.is_none() || burst.every.is_some(),
            "needs `every`, the seconds between the bursts",
        )
    })?;
    at.numbers("direction", &emitter.direction, ANY)?;
    at.number("spread", emitter.spread, 0.0..=360.0)?;
    at.between("speed", emitter.speed, ANY)?;
    at.between("life", emitter.life, POSITIVE)?;
    at.between("size", emitter.size, POSITIVE)?;
    check_looks(at, emitter)
}

/// What the system's way of drawing cannot show.
fn check_path(at: &At, emitter: &Emitter, system: &SystemDesc) -> Checked {
    let blend = emitter.blend;
    at.ensure(
        "blend",
        system.draw != Draw::Splat || blend != Blend::Alpha,
        "draw = \"splat\" keeps no order, which blend = \"alpha\" needs",
    )?;
    if system.fused {
        at.ensure("rate", emitter.rate == Rate::Fill, "fused needs rate = \"fill\"")?;
        at.ensure("blend", blend != Blend::Multiply, "fused takes no blend = \"multiply\"")?;
        at.ensure(
            "blend",
            blend != Blend::Alpha || system.sort == Sort::None,
            "fused cannot sort, so blend = \"alpha\" needs sort = \"none\"",
        )?;
    }
    Ok(())
}

fn check_looks(at: &At, emitter: &Emitter) -> Checked {
    at.between("angle", emitter.angle, ANY)?;
    at.between("spin", emitter.spin, ANY)?;
    for (key, value) in
        [("spin_damping", emitter.spin_damping), ("stretch", emitter.stretch), ("soft", emitter.soft)]
    {
        at.number(key, value, POSITIVE)?;
    }
    emitter.near_fade.map_or(Ok(()), |fade| at.between("near_fade", fade.into(), POSITIVE))?;
    let mut has_normal_map = false;
    if let Sprite::Sheet(sheet) = &emitter.sprite {
        check_sheet(&at.key("sprite"), sheet)?;
        has_normal_map = sheet.normal_map.is_some();
    }
    at.ensure(
        "lighting",
        has_normal_map || emitter.lighting != Lighting::NormalMap,
        "lighting = \"normal-map\" needs a sprite with a normal_map",
    )?;
    at.curve("opacity", &emitter.opacity, |at, key, &opacity| at.number(key, opacity, 0.0..=1.0))?;
    at.curve("size_over_life", &emitter.size_over_life, |at, key, &growth| at.number(key, growth, POSITIVE))?;
    at.curve("emissive", &emitter.emissive, |at, key, color| at.numbers(key, color, 0.0..=BRIGHTEST))?;
    at.curve("color", &emitter.color, |at, key, color| {
        at.numbers(key, color, 0.0..=BRIGHTEST)?;
        at.ensure(key, color[3] <= 1.0, format_args!("alpha must be at most 1, not {}", color[3]))
    })
}

fn check_sheet(at: &At, sheet: &Sheet) -> Checked {
    let mut most = [MAX_LIST as u32; 2];
    for bitmap in sheet.normal_map.iter().chain(if let Picture::Bitmap(bitmap) = &sheet.picture {
        Some(bitmap)
    } else {
        None
    }) {
        most = [0, 1].map(|axis| most[axis].min(bitmap.size()[axis]));
    }
    at.number("columns", sheet.columns as f32, 1.0..=most[0] as f32)?;
    at.number("rows", sheet.rows as f32, 1.0..=most[1] as f32)?;
    if let Frame::Cell(cell) = sheet.frame {
        at.number("frame", cell as f32, 0.0..=(sheet.columns * sheet.rows - 1) as f32)?;
    }
    let is_own = matches!(sheet.picture, Picture::Bitmap(_));
    at.ensure(
        "fit",
        is_own || !sheet.fit,
        "needs a sprite from a file, since the host's image cannot be read",
    )?;
    at.ensure(
        "normal_map",
        is_own || sheet.normal_map.is_none(),
        "needs a sprite from a file, and not the host's image",
    )
}

impl Lights {
    pub(crate) fn check(&self) -> Checked {
        let at = At("lights".to_owned());
        at.numbers("ambient", &self.ambient, 0.0..=BRIGHTEST)?;
        at.direction("sun_direction", self.sun_direction)?;
        at.numbers("sun_color", &self.sun_color, 0.0..=BRIGHTEST)?;
        at.ensure(
            "point",
            self.points.len() <= 4,
            format_args!("has {} lights, and the limit is 4", self.points.len()),
        )?;
        at.each("point", &self.points, |at, light| {
            at.numbers("position", &light.position, ANY)?;
            at.numbers("color", &light.color, 0.0..=BRIGHTEST)
        })
    }
}

fn check_force(at: &At, force: &Force) -> Checked {
    match *force {
        Force::Gravity(acceleration) => at.numbers("acceleration", &acceleration, ANY),
        Force::Drag(coefficient) => at.number("coefficient", coefficient, ANY),
        Force::Wind { velocity, coefficient } => {
            at.numbers("velocity", &velocity, ANY)?;
            at.number("coefficient", coefficient, ANY)
        }
        Force::Attractor(Attractor { position, strength, radius, softening }) => {
            at.numbers("position", &position, ANY)?;
            at.number("strength", strength, ANY)?;
            at.numbers("radius", radius.as_slice(), ABOVE_ZERO)?;
            at.number("softening", softening, POSITIVE)
        }
        Force::Vortex(Vortex { position, axis, strength, pull, radius }) => {
            at.numbers("position", &position, ANY)?;
            at.direction("axis", axis)?;
            at.number("strength", strength, ANY)?;
            at.number("pull", pull, ANY)?;
            at.numbers("radius", radius.as_slice(), ABOVE_ZERO)
        }
        Force::Field(ref field) => {
            at.number(
                "strength",
                field.strength,
                if field.mode == FieldMode::Flow { POSITIVE } else { ANY },
            )?;
            at.number("scale", field.scale, ANY)?;
            at.corners(field.min, field.max, [true; 3])?;
            at.number("resolution", field.resolution as f32, 2.0..=128.0)?;
            let vectors = [
                ("rotation", field.rotation),
                ("scroll", field.scroll),
                ("sway", field.sway),
                ("sway_rate", field.sway_rate),
            ];
            vectors.iter().try_for_each(|(key, vector)| at.numbers(key, vector, ANY))
        }
    }
}

fn check_collider(at: &At, collider: &Collider) -> Checked {
    at.numbers("rotation", &collider.rotation, ANY)?;
    at.numbers("velocity", &collider.velocity, ANY)?;
    at.numbers("angular_velocity", &collider.angular_velocity, ANY)?;
    at.number("bounce", collider.bounce, 0.0..=1.0)?;
    at.number("friction", collider.friction, 0.0..=1.0)?;
    check_solid(at, &collider.solid)
}

fn check_solid(at: &At, solid: &Solid) -> Checked {
    match *solid {
        Solid::Plane { point, normal } => {
            at.numbers("point", &point, ANY)?;
            at.direction("normal", normal)
        }
        Solid::Sphere { center, radius } => {
            at.numbers("center", &center, ANY)?;
            at.number("radius", radius, POSITIVE)
        }
        Solid::Box { center, size } => {
            at.numbers("center", &center, ANY)?;
            at.numbers("size", &size, POSITIVE)
        }
        Solid::Heightfield { ref heights, min, max } => {
            at.ensure("file", heights.size()[1] == 1, "heights must be one layer, with a size of 1 along Y")?;
            at.corners(min, max, [true, false, true])
        }
        Solid::Sdf { min, max, .. } => at.corners(min, max, [true; 3]),
        Solid::Depth { thickness } => at.number("thickness", thickness, ABOVE_ZERO),
    }
}

#[cfg(feature = "toml")]
impl Preview {
    pub(super) fn check(&self) -> Checked {
        let at = At("preview".to_owned());
        at.numbers("eye", &self.eye, ANY)?;
        at.numbers("look_at", &self.look_at, ANY)?;
        let apart = self.eye.iter().zip(self.look_at).any(|(eye, target)| (eye - target).abs() > 1e-6);
        at.ensure("look_at", apart, "must not be where the eye is")?;
        at.number("fov", self.fov, 0.01..=179.0)?;
        at.numbers("ortho_height", self.ortho_height.as_slice(), 1e-6..=HUGE)?;
        at.each("solid", &self.solids, |at, solid| {
            at.ensure(
                "type",
                !matches!(solid.solid, Solid::Depth { .. }),
                "depth is no shape that can be drawn",
            )?;
            at.numbers("rotation", &solid.rotation, ANY)?;
            at.numbers("color", &solid.color, 0.0..=BRIGHTEST)?;
            check_solid(at, &solid.solid)
        })?;
        at.number("exposure", self.exposure, ABOVE_ZERO)?;
        at.numbers("background", &self.background, 0.0..=BRIGHTEST)
    }
}
