//! How each emitter's particles look, as a table that all views share.

use std::sync::Arc;

use super::records::{Key, Look};
use crate::Result;
use crate::assets::Outline;
use crate::effect::{Blend, Emitter, Frame, Keyframe, Lighting, Sprite};
use crate::gpu::constants::*;
use crate::gpu::{Bindings, Gpu, Pass, Staging, Table};
use crate::kinds::{Bucket, LookKind};
use crate::load::{Library, Loaded};
use crate::simulate::Playing;
use crate::stores::SheetPlace;

/// By the emitters' numbers.
pub(crate) struct Looks {
    gpu: Arc<Gpu>,
    looks: Table<Look>,
    keys: Table<Key>,
    staging: Staging,
    /// What the records were written for.
    basis: Basis,
    /// The frame in which a view last took them.
    taken_in: Option<u64>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Basis {
    library: u64,
    sheet_moves: u64,
}

/// What a view must know of a bucket that is playing.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Sight {
    pub bucket: Bucket,
    pub look: LookKind,
    /// Vertices of each sprite: 4, or 8 if any is fitted.
    pub corners: u32,
    pub is_soft: bool,
    /// Whether any has an image, or light at each pixel.
    pub has_details: bool,
    /// The colour of all its sprites, if nothing makes one's differ from another's.
    pub sole_color: Option<[f32; 3]>,
}

impl Looks {
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        Ok(Self {
            gpu: gpu.clone(),
            looks: Table::new(gpu, "looks")?,
            keys: Table::new(gpu, "keyframes")?,
            staging: Staging::new(gpu),
            basis: Basis::default(),
            taken_in: None,
        })
    }

    pub fn bytes(&self) -> u64 {
        self.looks.buffer.size + self.keys.buffer.size + self.staging.bytes()
    }

    /// Follows the library. Only the records that come out differently will be uploaded.
    pub(super) fn update(&mut self, library: &Library) -> Result<()> {
        let basis = Basis { library: library.revision, sheet_moves: library.sheets.moves() };
        let frame = Some(self.gpu.frame());
        let is_in_use = std::mem::replace(&mut self.taken_in, frame) == frame;
        if basis == self.basis {
            return Ok(());
        }
        // The number of an emitter that has gone keeps a look of no size, which hides its last particles.
        let mut looks = vec![Look { sheet: NO_SHEET, ..Look::default() }; library.emitter_count()];
        let mut keys = Vec::new();
        for loaded in library.stepped() {
            for (index, &number) in loaded.numbers.iter().enumerate() {
                let emitter = &loaded.effect.emitters[index];
                let picture = picture(library, loaded, index);
                // An effect that has been replaced has given back the host's image.
                if picture.is_some() || !matches!(emitter.sprite, Sprite::Sheet(_)) {
                    looks[number as usize] = look(emitter, number, picture, &mut keys);
                }
            }
        }
        self.looks.reserve(looks.len())?;
        self.keys.reserve(keys.len())?;
        if is_in_use {
            // Another view has been prepared with the old records and the old atlas, and may have yet to be drawn.
            self.looks.renew()?;
            self.keys.renew()?;
        }
        self.looks.set_from(0, looks);
        self.keys.set_from(0, keys);
        self.basis = basis;
        Ok(())
    }

    pub(super) fn sights(&self, playing: &Playing) -> Vec<Sight> {
        let sight = |(bucket, kind)| {
            let looks = || {
                playing
                    .emitters_in(bucket)
                    .map(|number| &self.looks.records()[number as usize])
                    .filter(|look| look.exists())
            };
            let color = |look: &Look| [look.color[0], look.color[1], look.color[2]];
            let whole = [Outline::WHOLE_QUAD.sides, Outline::WHOLE_QUAD.corners].map(<[f32; 4]>::from);
            let is_plain = kind == LookKind::Flat && !playing.is_tinted(bucket);
            let first_color = if is_plain { looks().next().map(color) } else { None };
            // The last particles of a killed instance keep their bucket, whatever has become of their emitter.
            let is_fitted =
                kind >= LookKind::Textured && looks().any(|look| [look.sides, look.corners] != whole);
            Sight {
                bucket,
                look: kind,
                corners: if is_fitted { 8 } else { 4 },
                is_soft: looks().any(|look| look.hardness > 0.0),
                has_details: looks().any(|look| look.sheet != NO_SHEET || look.lighting >= LIGHTING_SPHERE),
                sole_color: first_color.filter(|&first| looks().all(|look| color(look) == first)),
            }
        };
        playing.buckets().map(sight).collect()
    }

    pub(super) fn bind(&self, bindings: Bindings) -> Bindings {
        bindings.with("Looks", &self.looks.buffer).with("Keys", &self.keys.buffer)
    }

    pub(super) fn upload<'r, 'a>(&mut self, pass: Pass<'r, 'a>) -> Pass<'r, 'a> {
        let pass = self.looks.upload(pass, &mut self.staging);
        self.keys.upload(pass, &mut self.staging)
    }
}

impl Look {
    fn exists(&self) -> bool {
        self.grid != [0; 2]
    }
}

/// Where an emitter's picture is, and the outline of what shows in it.
fn picture(library: &Library, loaded: &Loaded, index: usize) -> Option<(SheetPlace, Outline)> {
    let supply = &loaded.emitters[index].sheet;
    match supply.own() {
        Some(sheet) => Some((library.sheets.place_of(sheet)?, sheet.outline)),
        None => Some((library.sheets.place_of_loan(supply.loan()?)?, Outline::WHOLE_QUAD)),
    }
}

/// A curve as a constant times a range of `keys`. One of the two is 1.
fn curve<T: Copy>(
    keys: &mut Vec<Key>,
    curve: &[Keyframe<T>],
    widen: impl Fn(T) -> [f32; 4],
) -> ([f32; 4], [u32; 2]) {
    if let [only] = curve {
        return (widen(only.value), [0; 2]);
    }
    let first = keys.len() as u32;
    keys.extend(curve.iter().map(|key| Key { value: widen(key.value), at: key.at, _end: [0; 3] }));
    ([1.0; 4], [first, keys.len() as u32])
}

fn look(emitter: &Emitter, number: u32, picture: Option<(SheetPlace, Outline)>, keys: &mut Vec<Key>) -> Look {
    let ([red, green, blue, alpha], color_keys) = curve(keys, &emitter.color, |color| color);
    let ([opacity, ..], opacity_keys) = curve(keys, &emitter.opacity, |opacity| [opacity; 4]);
    let ([growth, ..], size_keys) = curve(keys, &emitter.size_over_life, |growth| [growth; 4]);
    let ([emissive @ .., _], emissive_keys) =
        curve(keys, &emitter.emissive, |[red, green, blue]| [red, green, blue, 0.0]);
    let sheet = if let Sprite::Sheet(sheet) = &emitter.sprite { Some(sheet) } else { None };
    let (place, outline) =
        picture.unwrap_or((SheetPlace { sheet: NO_SHEET, first_texel: 0, side: 1 }, Outline::WHOLE_QUAD));
    let outline = if sheet.is_some_and(|sheet| sheet.fit) { outline } else { Outline::WHOLE_QUAD };
    let blend = match emitter.blend {
        Blend::Alpha => 0,
        Blend::Add => MATERIAL_ADD,
        Blend::Multiply => MATERIAL_MULTIPLY,
    };
    let disc = if emitter.sprite == Sprite::Disc { MATERIAL_DISC } else { 0 };
    Look {
        color: [red, green, blue, alpha * opacity],
        emissive,
        material: disc | blend | number << MATERIAL_BITS,
        size: emitter.size.min_and_span().map(|size| size * growth),
        angle: emitter.angle.min_and_span().map(|degrees| degrees / 360.0),
        spin: emitter.spin.min_and_span().map(|degrees| degrees / 360.0),
        near_fade: emitter.near_fade.map_or([0.0; 2], |[start, end]| [start, 1.0 / (end - start).max(1e-6)]),
        color_keys,
        opacity_keys,
        size_keys,
        emissive_keys,
        sides: outline.sides.into(),
        corners: outline.corners.into(),
        spin_damping: emitter.spin_damping,
        stretch: emitter.stretch,
        hardness: if emitter.soft > 0.0 { 1.0 / emitter.soft.max(1e-6) } else { 0.0 },
        lighting: match emitter.lighting {
            Lighting::None => LIGHTING_NONE,
            Lighting::Tint => LIGHTING_TINT,
            Lighting::Velocity => LIGHTING_VELOCITY,
            Lighting::Sphere => LIGHTING_SPHERE,
            Lighting::NormalMap => LIGHTING_NORMAL_MAP,
        },
        sheet: place.sheet,
        first_texel: place.first_texel,
        side: place.side,
        grid: sheet.map_or([1; 2], |sheet| [sheet.columns, sheet.rows]),
        frame: match sheet.map_or(Frame::Cell(0), |sheet| sheet.frame) {
            Frame::Cell(cell) => cell,
            Frame::Random => FRAME_RANDOM,
            Frame::Life => FRAME_LIFE,
        },
        _end: [0; 2],
    }
}
