//! An emitter's look as the shaders take it.

use glam::Vec3;

use super::records::{Flipbook, Key, Look, LookRecord, Posing};
use crate::assets::{Bitmap, Outline, density};
use crate::effect::{
    Blend, Emitter, Facing, Filter, Frame, Keyframe, Lighting, Sheet, Sprite, departs_from_one,
};
use crate::gpu::constants::*;
use crate::kinds::LookKind;
use crate::load::PreparedEmitter;
use crate::stores::SheetPlace;

/// The time of a key past the end of its curve. Nothing is looked up there, and a GPU can still divide by it.
const AFTER_ALL: f32 = 1e37;

/// Where an emitter's images are.
pub(super) struct Places {
    pub picture: SheetPlace,
    /// Around what shows in the picture.
    pub outline: Outline,
    pub mask: SheetPlace,
}

/// The keyframes of all looks.
#[derive(Default)]
pub(super) struct Keys(pub Vec<Key>);

impl Keys {
    fn add(&mut self, keys: impl Iterator<Item = (f32, [f32; 4])>) -> [u32; 2] {
        let first = self.0.len() as u32;
        let keys: Vec<_> = keys.collect();
        let time_of = |index: usize| keys.get(index).map_or(AFTER_ALL, |&(at, _)| at);
        for (index, &(_, value)) in keys.iter().enumerate() {
            self.0.push(Key { value, times: std::array::from_fn(|ahead| time_of(index + ahead)) });
        }
        [first, self.0.len() as u32]
    }

    /// A curve as a constant times a range of keys. One of the two is 1.
    fn factor<T: Copy>(
        &mut self,
        curve: &[Keyframe<T>],
        widen: impl Fn(T) -> [f32; 4],
    ) -> ([f32; 4], [u32; 2]) {
        match curve {
            [only] => (widen(only.value), [0; 2]),
            _ => ([1.0; 4], self.add(curve.iter().map(|key| (key.at, widen(key.value))))),
        }
    }

    fn numbers(&mut self, curve: &[Keyframe<f32>]) -> [u32; 2] {
        self.add(curve.iter().map(|key| (key.at, [key.value; 4])))
    }

    /// A curve that is 1 throughout gets no keys.
    fn multiplier(&mut self, curve: &[Keyframe<f32>]) -> [u32; 2] {
        self.numbers(if departs_from_one(curve) { curve } else { &[] })
    }
}

impl LookRecord {
    /// The record of an emitter that has gone. It has no size, which hides the last particles.
    pub(super) fn absent() -> Self {
        let nothing = Flipbook { sheet: NO_SHEET, ..Flipbook::default() };
        Self { picture: nothing, mask: nothing, ..Self::default() }
    }

    pub(super) fn exists(&self) -> bool {
        self.picture.count != 0
    }

    pub(super) fn new(
        emitter: &Emitter,
        number: u32,
        prepared: &PreparedEmitter,
        places: &Places,
        keys: &mut Keys,
    ) -> Self {
        // A picture that scrolls passes through all of its cell.
        let still_sheet = emitter.sprite.sheet().filter(|sheet| sheet.scroll == [0.0; 2]);
        let outline = if still_sheet.is_some() { places.outline } else { Outline::WHOLE_QUAD };
        let is_fitted = still_sheet.is_some_and(|sheet| sheet.fit) && outline != Outline::WHOLE_QUAD;
        let ramp = emitter.ramp.iter().flatten().map(|key| (key.at, key.value));
        let trail = emitter.trail.as_ref();
        let picture = match &emitter.sprite {
            Sprite::Volume(volume) => Flipbook {
                count: density::slab_count(&volume.density),
                flags: FLIPBOOK_VOLUME,
                ..flipbook(None, places.picture)
            },
            sprite => flipbook(sprite.sheet(), places.picture),
        };
        Self {
            look: look(emitter, number, prepared, keys),
            posing: posing(emitter, keys),
            sides: outline.sides.into(),
            corners: outline.corners.into(),
            picture: Flipbook {
                flags: picture.flags | if is_fitted { FLIPBOOK_FITTED } else { 0 },
                ..picture
            },
            mask: flipbook(emitter.mask.as_ref(), places.mask),
            erosion_keys: keys.numbers(if emitter.erodes() { &emitter.erosion } else { &[] }),
            ramp_keys: keys.add(ramp),
            trail_width_keys: keys
                .numbers(trail.and_then(|trail| trail.width.as_deref()).unwrap_or_default()),
            trail_color_keys: keys
                .add(trail.iter().flat_map(|trail| &trail.color).flatten().map(|key| (key.at, key.value))),
        }
    }
}

/// The atlas holds light up to 1, so the rest of a brighter image's goes into the colour.
fn image_gain(emitter: &Emitter) -> f32 {
    let bitmaps = emitter.sheets().filter_map(Sheet::bitmap);
    if emitter.ramp.is_some() { 1.0 } else { bitmaps.map(Bitmap::peak).product() }
}

fn look(emitter: &Emitter, number: u32, prepared: &PreparedEmitter, keys: &mut Keys) -> Look {
    let ([color @ .., alpha], color_keys) = keys.factor(&emitter.color, |color| color);
    let ([opacity, ..], opacity_keys) = keys.factor(&emitter.opacity, |opacity| [opacity; 4]);
    let ([growth, ..], size_keys) = keys.factor(&emitter.size_over_life, |growth| [growth; 4]);
    let ([emissive @ .., _], emissive_keys) =
        keys.factor(&emitter.emissive, |[red, green, blue]| [red, green, blue, 0.0]);
    let gain = image_gain(emitter);
    let blend = match emitter.blend {
        Blend::Alpha => 0,
        Blend::Add => MATERIAL_ADD,
        Blend::Multiply => MATERIAL_MULTIPLY,
    };
    let disc = if emitter.sprite == Sprite::Disc { MATERIAL_DISC } else { 0 };
    let lighting = match emitter.lighting {
        Lighting::None => LIGHTING_NONE,
        Lighting::Tint => LIGHTING_TINT,
        Lighting::Velocity => LIGHTING_VELOCITY,
        Lighting::Sphere => LIGHTING_SPHERE,
        Lighting::NormalMap => LIGHTING_NORMAL_MAP,
    };
    let is_lit_at_pixels = prepared.look >= LookKind::Lit && lighting != LIGHTING_NONE;
    Look {
        color: (Vec3::from(color) * gain).extend(alpha * opacity).into(),
        emissive: (Vec3::from(emissive) * gain).into(),
        material: disc | blend | number << MATERIAL_BITS,
        size: emitter.size.min_and_span().map(|size| size * growth),
        angle: emitter.angle.min_and_span().map(|degrees| degrees / 360.0),
        spin: emitter.spin.min_and_span().map(|degrees| degrees / 360.0),
        near_fade: emitter.near_fade.map_or([0.0; 2], |[start, end]| [start, 1.0 / (end - start).max(1e-6)]),
        color_keys,
        opacity_keys,
        size_keys,
        emissive_keys,
        spin_damping: emitter.spin_damping,
        stretch: emitter.stretch,
        hardness: if emitter.soft > 0.0 { 1.0 / emitter.soft.max(1e-6) } else { 0.0 },
        lighting: lighting | if is_lit_at_pixels { LIGHTING_AT_PIXELS } else { 0 },
        has_detail: prepared.has_detail.into(),
        inherits_color: emitter.inherits_color().into(),
        _end: [0; 2],
    }
}

fn posing(emitter: &Emitter, keys: &mut Keys) -> Posing {
    let axis = Vec3::from(emitter.axis).as_dvec3().normalize().as_vec3();
    let lies_flat = axis.x * axis.x + axis.z * axis.z <= 1e-8;
    let top = if lies_flat { Vec3::NEG_Z } else { axis.cross(Vec3::Y.cross(axis)).normalize() };
    let last_tint = emitter.tint.len().saturating_sub(1).max(1) as f32;
    Posing {
        axis: axis.into(),
        facing: match emitter.facing {
            Facing::Camera => FACING_CAMERA,
            Facing::Eye => FACING_EYE,
            Facing::Axis => FACING_AXIS,
            Facing::Fixed => FACING_FIXED,
            Facing::Velocity => FACING_VELOCITY,
        },
        top: top.into(),
        sort_offset: emitter.sort_offset,
        aspect: emitter.aspects().min_and_span(),
        pivot: emitter.pivot,
        flip: emitter.flip,
        tumble: emitter.tumble.min_and_span().map(f32::to_radians),
        aspect_keys: keys.multiplier(&emitter.aspect_over_life),
        spin_keys: keys.multiplier(&emitter.spin_over_life),
        speed_keys: keys.multiplier(&emitter.size_by_speed),
        tint_keys: keys
            .add(emitter.tint.iter().enumerate().map(|(index, &tint)| (index as f32 / last_tint, tint))),
    }
}

fn flipbook(sheet: Option<&Sheet>, SheetPlace { sheet: binding, first_texel, side }: SheetPlace) -> Flipbook {
    let still = Flipbook { sheet: binding, first_texel, side, grid: [1; 2], count: 1, ..Flipbook::default() };
    let Some(sheet) = sheet else { return still };
    let frame = if sheet.fps.is_some() { Frame::Cell(0) } else { sheet.frame };
    let flag = |flag: u32, is_set: bool| if is_set { flag } else { 0 };
    Flipbook {
        grid: [sheet.columns, sheet.rows],
        pixels: sheet.bitmap().map_or([0; 2], Bitmap::size),
        // A texture's V runs downward, and a picture moves against the place that it is read at.
        scroll: [-sheet.scroll[0], sheet.scroll[1]],
        first: sheet.first,
        count: sheet.run_length(),
        start: match frame {
            _ if sheet.random_start => START_RANDOM,
            Frame::Random => START_RANDOM,
            Frame::Cell(cell) => cell,
            Frame::Life => 0,
        },
        fps: sheet.fps.unwrap_or(0.0),
        flags: flag(FLIPBOOK_OVER_LIFE, frame == Frame::Life)
            | flag(FLIPBOOK_FADES, sheet.crossfade)
            | flag(FLIPBOOK_SHARP, sheet.filter == Filter::Nearest),
        ..still
    }
}
