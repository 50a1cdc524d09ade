//! How each emitter's particles look, as a table that all views share.

use std::sync::Arc;

use super::records::{Key, Look};
use super::sheets::{Sheets, WHOLE_QUAD};
use crate::Result;
use crate::effect::{Blend, Effect, Emitter, Frame, Keyframe, Lighting, Sheet, Sprite};
use crate::gpu::constants::*;
use crate::gpu::{Bindings, Constants, Gpu, HostImages, Next, Recorder, Table, Texture};

/// In the order of the simulation's emitter table.
pub(crate) struct Looks {
    looks: Table<Look>,
    keys: Table<Key>,
    sheets: Sheets,
    uploaded: bool,
}

fn sheet_of(emitter: &Emitter) -> Option<&Sheet> {
    if let Sprite::Sheet(sheet) = &emitter.sprite { Some(sheet) } else { None }
}

impl Looks {
    pub fn new(gpu: &Arc<Gpu>, effects: &[&Effect], previous: Option<&Self>) -> Result<Self> {
        let emitters = || effects.iter().flat_map(|effect| &effect.emitters);
        let sheets =
            Sheets::new(gpu, emitters().filter_map(sheet_of), previous.map(|previous| &previous.sheets))?;
        let mut this = Self {
            looks: Table::new(gpu, "looks")?,
            keys: Table::new(gpu, "keyframes")?,
            sheets,
            uploaded: false,
        };
        for emitter in emitters() {
            let look = this.look(emitter);
            this.looks.records.push(look);
        }
        this.looks.reserve(this.looks.records.len())?;
        this.keys.reserve(this.keys.records.len())?;
        Ok(this)
    }

    /// A curve as a constant times a range of keys, one of which is 1.
    fn curve<T: Copy>(
        &mut self,
        keys: &[Keyframe<T>],
        widen: impl Fn(T) -> [f32; 4],
    ) -> ([f32; 4], [u32; 2]) {
        match keys {
            [only] => (widen(only.value), [0; 2]),
            _ => (
                [1.0; 4],
                self.keys.append(keys.iter().map(|key| Key {
                    value: widen(key.value),
                    at: key.at,
                    _end: [0; 3],
                })),
            ),
        }
    }

    fn look(&mut self, emitter: &Emitter) -> Look {
        let ([red, green, blue, alpha], color_keys) = self.curve(&emitter.color, |color| color);
        let ([opacity, ..], opacity_keys) = self.curve(&emitter.opacity, |opacity| [opacity; 4]);
        let ([growth, ..], size_keys) = self.curve(&emitter.size_over_life, |growth| [growth; 4]);
        let ([emissive @ .., _], emissive_keys) =
            self.curve(&emitter.emissive, |[red, green, blue]| [red, green, blue, 0.0]);
        let (sheet, place) =
            sheet_of(emitter).and_then(|sheet| Some((sheet, self.sheets.place(sheet)?))).unzip();
        let [sides, corners] = place.map_or(WHOLE_QUAD, |place| place.outline).map(Into::into);
        let blend = match emitter.blend {
            Blend::Alpha => 0,
            Blend::Add => MATERIAL_ADD,
            Blend::Multiply => MATERIAL_MULTIPLY,
        };
        let disc = if emitter.sprite == Sprite::Disc { MATERIAL_DISC } else { 0 };
        Look {
            color: [red, green, blue, alpha * opacity],
            emissive,
            material: disc | blend | (self.looks.records.len() as u32) << MATERIAL_BITS,
            size: emitter.size.min_and_span().map(|size| size * growth),
            angle: emitter.angle.min_and_span().map(|degrees| degrees / 360.0),
            spin: emitter.spin.min_and_span().map(|degrees| degrees / 360.0),
            near_fade: emitter
                .near_fade
                .map_or([0.0; 2], |[start, end]| [start, 1.0 / (end - start).max(1e-6)]),
            color_keys,
            opacity_keys,
            size_keys,
            emissive_keys,
            sides,
            corners,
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
            sheet: place.map_or(NO_SHEET, |place| place.binding),
            first_layer: place.map_or(0, |place| place.first_layer),
            grid: sheet.map_or([1; 2], |sheet| [sheet.columns, sheet.rows]),
            frame: match sheet.map_or(Frame::Cell(0), |sheet| sheet.frame) {
                Frame::Cell(cell) => cell,
                Frame::Random => FRAME_RANDOM,
                Frame::Life => FRAME_LIFE,
            },
            _end: [0; 3],
        }
    }

    /// The colour of the additive sprites, if nothing makes one's differ from another's.
    pub(super) fn sole_color(&self) -> Option<[f32; 3]> {
        let color = |look: &Look| {
            let is_plain = look.color_keys[0] == look.color_keys[1]
                && look.emissive == [0.0; 3]
                && (look.lighting, look.sheet) == (LIGHTING_NONE, NO_SHEET);
            is_plain.then_some([look.color[0], look.color[1], look.color[2]])
        };
        let mut colors =
            self.looks.records.iter().filter(|look| look.material & MATERIAL_ADD != 0).map(color);
        colors.next()?.filter(|&first| colors.all(|color| color == Some(first)))
    }

    /// What the shaders cannot leave out.
    pub(super) fn features(&self) -> Features {
        let any = |test: fn(&Look) -> bool| self.looks.records.iter().any(test);
        let sheets = self
            .looks
            .records
            .iter()
            .filter(|look| look.sheet != NO_SHEET)
            .fold(0_u32, |bits, look| bits | 1 << look.sheet);
        let (soft, pixel_light) =
            (any(|look| look.hardness > 0.0), any(|look| look.lighting >= LIGHTING_SPHERE));
        let discs = any(|look| look.material & MATERIAL_DISC != 0);
        let corners = if any(|look| [look.sides, look.corners] != WHOLE_QUAD.map(|part| part.to_array())) {
            8
        } else {
            4
        };
        Features {
            covers: any(|look| look.material & (MATERIAL_ADD | MATERIAL_MULTIPLY) == 0),
            multiplies: any(|look| look.material & MATERIAL_MULTIPLY != 0),
            details: sheets != 0 || pixel_light,
            discs,
            one_hue: self.sole_color().is_some(),
            soft,
            corners,
            constants: Constants::default()
                .with("HAS_CURVES", !self.keys.records.is_empty())
                .with("HAS_DISCS", discs)
                .with("HAS_TURNS", any(|look| [look.angle, look.spin, [look.stretch; 2]] != [[0.0; 2]; 3]))
                .with(
                    "HAS_TINTS",
                    any(|look| {
                        look.lighting != LIGHTING_NONE || look.emissive != [0.0; 3] || look.near_fade[1] > 0.0
                    }),
                )
                .with("HAS_FLIPBOOKS", any(|look| look.frame == FRAME_LIFE))
                .with("HAS_NORMAL_MAPS", any(|look| look.lighting == LIGHTING_NORMAL_MAP))
                .with("HAS_SOFTNESS", soft)
                .with("HAS_PIXEL_LIGHT", pixel_light)
                .with("SHEETS", sheets)
                .with("CORNERS", corners),
        }
    }

    pub fn bytes(&self) -> u64 {
        self.looks.buffer.size
            + self.keys.buffer.size
            + self.sheets.textures().map(|texture| texture.image.bytes).sum::<u64>()
    }

    pub(super) fn bind(&self, bindings: Bindings, images: &HostImages) -> Result<Bindings> {
        self.sheets.bind(bindings.with("Looks", &self.looks.buffer).with("Keys", &self.keys.buffer), images)
    }

    pub(super) fn upload_once(&mut self, recorder: &mut Recorder) {
        if !std::mem::replace(&mut self.uploaded, true) {
            Texture::upload_once(recorder, self.sheets.textures(), Next::COMPUTE_READ | Next::FRAGMENT);
            recorder
                .pass("upload looks")
                .upload(&self.looks)
                .upload(&self.keys)
                .flush(Next::COMPUTE_READ | Next::VERTEX);
        }
    }
}

/// What any of a system's looks uses.
#[derive(Clone, PartialEq)]
pub(super) struct Features {
    /// Alpha blending, which needs a sort.
    pub covers: bool,
    pub multiplies: bool,
    /// Images, or light at each pixel.
    pub details: bool,
    pub soft: bool,
    pub discs: bool,
    pub one_hue: bool,
    /// Vertices of each sprite.
    pub corners: u32,
    pub constants: Constants,
}
