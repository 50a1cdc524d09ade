//! How each emitter's particles look, as a table that all views share.

use std::sync::Arc;

use super::brightness::{BRIGHTEST, Brightness};
use super::look_record::{Keys, Places};
use super::records::{Key, LookRecord};
use crate::Result;
use crate::assets::Outline;
use crate::gpu::constants::{
    FACING_CAMERA, FLIPBOOK_FITTED, FLIPBOOK_VOLUME, MATERIAL_ADD, MATERIAL_MULTIPLY,
};
use crate::gpu::{Bindings, Gpu, Pass, Staging, Table};
use crate::kinds::{Bucket, LookKind};
use crate::load::{Library, PreparedEmitter, SheetSupply, Supply};
use crate::simulate::Playing;
use crate::stores::SheetPlace;

/// By the emitters' numbers.
pub(crate) struct Looks {
    gpu: Arc<Gpu>,
    looks: Table<LookRecord>,
    keys: Table<Key>,
    brightnesses: Vec<Brightness>,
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
    /// Whether any of its sprites add, and whether any blend with alpha.
    pub adds: bool,
    pub covers: bool,
    /// Strips that multiply share their bucket with the others.
    pub multiplies: bool,
    /// Vertices of each sprite: 4, or 8 if any is fitted.
    pub corners: u32,
    /// Whether any is soft, or a volume.
    pub reads_scene: bool,
    /// Whether any may not be all at one depth.
    pub may_tilt: bool,
    /// The most that any can make a pixel.
    pub brightest: f32,
    /// Whether any has an image, layers, or light at each pixel.
    pub has_details: bool,
    /// The colour of all its sprites, if nothing makes one's differ from another's.
    pub sole_color: Option<[f32; 3]>,
}

impl Sight {
    /// Whether a compute path that takes looks up to `richest` can draw it. None of them multiplies.
    pub fn fits(&self, richest: LookKind) -> bool {
        self.bucket != Bucket::MULTIPLY && self.look <= richest
    }
}

impl Looks {
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        Ok(Self {
            gpu: gpu.clone(),
            looks: Table::new(gpu, "looks")?,
            keys: Table::new(gpu, "keyframes")?,
            brightnesses: Vec::new(),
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
        let basis =
            Basis { library: library.revision, sheet_moves: library.sheets.moves() + library.images.count() };
        let frame = Some(self.gpu.frame());
        let is_in_use = std::mem::replace(&mut self.taken_in, frame) == frame;
        if basis == self.basis {
            return Ok(());
        }
        let mut looks = vec![LookRecord::absent(); library.emitter_count()];
        let mut keys = Keys::default();
        self.brightnesses = vec![Brightness::default(); looks.len()];
        for loaded in library.stepped() {
            let emitters = loaded.effect.emitters.iter().zip(&loaded.prepared);
            for ((emitter, prepared), &number) in emitters.zip(&loaded.numbers) {
                // The host may not have lent its image, and an effect that has been replaced has given it back.
                if let Some(places) = places_of(library, prepared) {
                    looks[number as usize] = LookRecord::new(emitter, number, prepared, &places, &mut keys);
                    self.brightnesses[number as usize] = Brightness::of(emitter);
                }
            }
        }
        let Keys(keys) = keys;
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

    /// In rising order of their buckets, so the strips come last.
    pub(super) fn sights(&self, playing: &Playing, most_light: f32) -> Vec<Sight> {
        let sight = |(bucket, kind)| {
            let looks = || {
                playing
                    .emitters_in(bucket)
                    .map(|number| &self.looks.records()[number as usize])
                    .filter(|record| record.exists())
            };
            let color = |record: &LookRecord| [0, 1, 2].map(|channel| record.look.color[channel]);
            let is_volume = |record: &LookRecord| record.picture.flags & FLIPBOOK_VOLUME != 0;
            let may_tilt = |record: &LookRecord| {
                record.look.stretch != 0.0 || record.posing.facing != FACING_CAMERA || is_volume(record)
            };
            let adds = |record: &LookRecord| record.look.material & MATERIAL_ADD != 0;
            let multiplies = |record: &LookRecord| record.look.material & MATERIAL_MULTIPLY != 0;
            let is_plain = kind == LookKind::Flat && !playing.is_tinted(bucket);
            let first_color = if is_plain { looks().next().map(color) } else { None };
            // The last particles of a killed instance keep their bucket, whatever has become of their emitter.
            let is_fitted = kind >= LookKind::Textured
                && looks().any(|record| record.picture.flags & FLIPBOOK_FITTED != 0);
            let brightnesses = playing.emitters_in(bucket).map(|number| self.brightnesses[number as usize]);
            Sight {
                bucket,
                look: kind,
                adds: looks().any(adds),
                covers: looks().any(|record| !adds(record) && !multiplies(record)),
                multiplies: looks().any(multiplies),
                corners: if is_fitted { 8 } else { 4 },
                reads_scene: looks().any(|record| record.look.hardness > 0.0 || is_volume(record)),
                may_tilt: looks().any(may_tilt),
                brightest: match playing.is_tinted(bucket) {
                    true => BRIGHTEST,
                    false => brightnesses.map(|brightness| brightness.under(most_light)).fold(0.0, f32::max),
                },
                has_details: looks().any(|record| record.look.has_detail != 0),
                sole_color: first_color.filter(|&first| looks().all(|record| color(record) == first)),
            }
        };
        playing.buckets().filter(|&(bucket, _)| bucket != Bucket::MESHES).map(sight).collect()
    }

    pub(super) fn bind(&self, bindings: Bindings) -> Bindings {
        bindings.with("Looks", &self.looks.buffer).with("Keys", &self.keys.buffer)
    }

    pub(super) fn upload<'r, 'a>(&mut self, pass: Pass<'r, 'a>) -> Pass<'r, 'a> {
        let pass = self.looks.upload(pass, &mut self.staging);
        self.keys.upload(pass, &mut self.staging)
    }
}

/// Where an emitter's images are, unless one of them is missing.
fn places_of(library: &Library, emitter: &PreparedEmitter) -> Option<Places> {
    let find = |supply: &SheetSupply| match supply {
        Supply::None => Some((SheetPlace::NONE, Outline::WHOLE_QUAD)),
        Supply::Own(sheet) => Some((library.sheets.place_of(sheet)?, sheet.outline)),
        Supply::Lent(loan) => {
            Some((library.sheets.place_of_loan(loan, &library.images)?, Outline::WHOLE_QUAD))
        }
    };
    let (picture, outline) = find(&emitter.sheet)?;
    Some(Places { picture, outline, mask: find(&emitter.mask)?.0 })
}
