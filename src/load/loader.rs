use std::fmt;
use std::sync::Arc;

use super::cells::Items;
use super::influences::Arrangement;
use super::prepared::{FieldKey, Listed, PreparedEmitter, SheetSupply};
use super::sharing::{Shared, Sharing};
use super::{Prepared, PreparedEffect, Supply};
use crate::Result;
use crate::assets::{Artwork, Grid};
use crate::effect::{
    Collider, Effect, Emitter, Filter, Force, Picture, Rate, Sheet, Solid, Source, Sprite, SystemDesc,
    Timetable, Vectors, departs_from_one,
};
use crate::gpu::Gpu;
use crate::gpu::constants::DETAIL_BYTES;
use crate::kinds::{Catalog, Kinds, LookKind, Needs};
use crate::stores::{Loan, StagedCells, StagedField, StagedGrid, StagedSheet};

/// Does the slow part of loading effects for one system, on any thread, while that system runs.
///
/// ```no_run
/// # fn load(system: &mut spindrift::System) -> spindrift::Result<()> {
/// let loader = system.loader();
/// let job = std::thread::spawn(move || loader.prepare(&spindrift::Effect::load("fire.toml")?));
/// // Some frames later, once the job has finished:
/// let fire = system.add_prepared(&job.join().expect("the job does not panic")?)?;
/// # Ok(())
/// # }
/// ```
///
/// Clones share everything. Like a system, it holds on to the context's Vulkan objects.
#[derive(Clone)]
pub struct Loader(Arc<Workshop>);

struct Workshop {
    gpu: Arc<Gpu>,
    desc: SystemDesc,
    catalog: Arc<Catalog>,
    sheets: Sharing<Artwork, StagedSheet>,
    fields: Sharing<FieldKey, StagedField>,
    grids: Sharing<Grid<f32>, StagedGrid>,
    items: Sharing<Items, StagedCells>,
}

impl fmt::Debug for Loader {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Loader").field(&self.0.desc).finish()
    }
}

impl Loader {
    pub(crate) fn new(gpu: &Arc<Gpu>, desc: &SystemDesc, catalog: &Arc<Catalog>) -> Self {
        Self(Arc::new(Workshop {
            gpu: gpu.clone(),
            desc: desc.clone(),
            catalog: catalog.clone(),
            sheets: Sharing::default(),
            fields: Sharing::default(),
            grids: Sharing::default(),
            items: Sharing::default(),
        }))
    }

    /// Checks an effect, cuts its images into cells and mip levels in staging memory, and compiles the pipelines that
    /// the system and its views lack for it. Images and fields that the system already has are shared.
    ///
    /// It calls the context's allocator and uses its pipeline cache on this thread.
    pub fn prepare(&self, effect: &Effect) -> Result<PreparedEffect> {
        let workshop = &*self.0;
        effect.check(&workshop.desc)?;
        let alone = Arrangement::new(effect, false);
        let acting_on_all = Arrangement::new(effect, true);
        let emitters = effect.emitters.iter().zip(&alone.group_of_emitter);
        let emitters =
            emitters.map(|(emitter, &group)| workshop.emitter(emitter, alone.groups[group].needs(effect)));
        let prepared = Prepared {
            effect: effect.clone(),
            emitters: emitters.collect::<Result<_>>()?,
            fields: effect.forces.iter().map(|force| workshop.field(force)).collect::<Result<_>>()?,
            curves: effect
                .forces
                .iter()
                .map(|force| workshop.list(force.curve().map(Items::of_curve)))
                .collect::<Result<_>>()?,
            grids: effect.colliders.iter().map(|collider| workshop.grid(collider)).collect::<Result<_>>()?,
            surroundings: acting_on_all.on_all.needs(effect).kind(),
            alone,
            acting_on_all,
            has_moving_surroundings: effect.has_moving_surroundings(),
            has_moving_emitters: effect.emitters.iter().any(Emitter::moves),
        };
        workshop.catalog.admit(&kinds_of(&prepared, workshop.desc.source))?;
        Ok(PreparedEffect { catalog: Arc::downgrade(&workshop.catalog), contents: Arc::new(prepared) })
    }

    pub(crate) fn has_made(&self, prepared: &PreparedEffect) -> bool {
        prepared.catalog.as_ptr() == Arc::as_ptr(&self.0.catalog)
    }
}

impl Workshop {
    fn emitter(&self, emitter: &Emitter, surroundings: Needs) -> Result<PreparedEmitter> {
        let room = self.desc.check_drawable(self.gpu.limits.max_storage_buffer_range / DETAIL_BYTES);
        let look = LookKind::of(emitter, self.desc.source, room.is_ok());
        if look.has_detail(emitter) {
            room?;
        }
        let speeds = &emitter.speed_over_life;
        Ok(PreparedEmitter {
            motion: (surroundings | Needs::of_emitter(emitter, self.desc.source)).kind(),
            look,
            has_style: emitter.has_style(),
            timetable: Timetable::of(emitter),
            sheet: self.sprite(&emitter.sprite)?,
            mask: self.sheet(emitter.mask.as_ref())?,
            places: self.list(Items::of_places(emitter))?,
            speed_curve: self.list(departs_from_one(speeds).then(|| Items::of_curve(speeds)))?,
        })
    }

    fn list(&self, items: Option<Items>) -> Result<Listed> {
        let stage = |items: &Items| StagedCells::new(&self.gpu, &items.floats, items.count);
        items.map(|items| self.items.get_or_make(items, stage)).transpose()
    }

    fn sprite(&self, sprite: &Sprite) -> Result<SheetSupply> {
        match sprite {
            Sprite::Volume(volume) => self.artwork(Artwork::Volume(volume.density.clone())),
            _ => self.sheet(sprite.sheet()),
        }
    }

    fn sheet(&self, sheet: Option<&Sheet>) -> Result<SheetSupply> {
        let Some(sheet) = sheet else { return Ok(Supply::None) };
        let grid = [sheet.columns, sheet.rows];
        match &sheet.picture {
            Picture::Image(name) => Ok(Supply::Lent(Loan { name: name.clone(), grid })),
            Picture::Bitmap(picture) => self.artwork(Artwork::Sheet {
                picture: picture.clone(),
                normal_map: sheet.normal_map.clone(),
                grid,
                is_sharp: sheet.filter == Filter::Nearest,
            }),
        }
    }

    fn artwork(&self, artwork: Artwork) -> Result<SheetSupply> {
        self.sheets.get_or_make(artwork, |artwork| StagedSheet::new(&self.gpu, artwork)).map(Supply::Own)
    }

    fn field(&self, force: &Force) -> Result<Supply<Shared<FieldKey, StagedField>>> {
        let Force::Field(field) = force.plain() else { return Ok(Supply::None) };
        let key = match &field.vectors {
            Vectors::Curl => return Ok(Supply::None),
            Vectors::Image(name) => return Ok(Supply::Lent(Loan { name: name.clone(), grid: [1; 2] })),
            Vectors::Turbulence => FieldKey::Turbulence { resolution: field.resolution, seed: field.seed },
            Vectors::Grid(grid) => FieldKey::Grid(grid.clone()),
        };
        let stage = |key: &FieldKey| match key {
            &FieldKey::Turbulence { resolution, seed } => {
                StagedField::new(&self.gpu, &Grid::turbulence(resolution, seed))
            }
            FieldKey::Grid(grid) => StagedField::new(&self.gpu, grid),
        };
        self.fields.get_or_make(key, stage).map(Supply::Own)
    }

    fn grid(&self, collider: &Collider) -> Result<Supply<Shared<Grid<f32>, StagedGrid>>> {
        let (Solid::Heightfield { heights: grid, .. } | Solid::Sdf { distances: grid, .. }) = &collider.solid
        else {
            return Ok(Supply::None);
        };
        self.grids.get_or_make(grid.clone(), |grid| StagedGrid::new(&self.gpu, grid)).map(Supply::Own)
    }
}

fn kinds_of(prepared: &Prepared, source: Source) -> Kinds {
    let mut kinds = Kinds::default();
    kinds.add_motion(prepared.surroundings);
    for (emitter, made) in prepared.effect.emitters.iter().zip(&prepared.emitters) {
        kinds.add_motion(made.motion);
        kinds.add_look(made.look, emitter.blend);
        // Whether a host's image is read in place depends on the other effects, and may change.
        if made.sheet.loan().is_some() {
            kinds.add_look(LookKind::Lent, emitter.blend);
        }
        kinds.fills |= emitter.rate == Rate::Fill;
        kinds.styles |= made.has_style;
    }
    kinds.styles |= source == Source::Stateless && prepared.effect.forces.iter().any(Force::is_guided);
    kinds
}
