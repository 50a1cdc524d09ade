use std::fmt;
use std::sync::Arc;

use super::cells::{Items, Listed};
use super::influences::Arrangement;
use super::kin::{Ties, parents_first};
use super::prepared::{FieldKey, PreparedEmitter, SheetSupply};
use super::sharing::{Shared, Sharing};
use super::{Prepared, PreparedEffect, Supply};
use crate::Result;
use crate::assets::{Artwork, Grid, Mesh};
use crate::effect::{
    Collider, Effect, Emitter, Filter, Force, Picture, Rate, Sheet, Solid, Source, Sprite, SystemDesc,
    Timetable, Vectors, departs_from_one,
};
use crate::gpu::Gpu;
use crate::gpu::constants::TRACE_BYTES;
use crate::kinds::{Catalog, Form, Kinds, LookKind, Needs};
use crate::stores::{Loan, MeshBuffer, StagedCells, StagedField, StagedGrid, StagedSheet};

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
    meshes: Sharing<Mesh, MeshBuffer>,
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
            meshes: Sharing::default(),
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
        let ties = Ties::of(effect);
        let parents_first = parents_first(effect);
        let mut effect = effect.clone();
        effect
            .emitters
            .extend(effect.emitters.iter().filter_map(Emitter::looks_of_trail).collect::<Vec<_>>());
        let effect = &effect;
        let alone = Arrangement::new(effect, false);
        let acting_on_all = Arrangement::new(effect, true);
        let mut ties = ties.into_iter();
        let emitter = |(index, &group): (usize, &usize)| match ties.next() {
            Some(ties) => workshop.own_emitter(effect, index, ties, alone.groups[group].needs(effect)),
            None => workshop.emitter(&effect.emitters[index], Form::Trail, Needs::default()),
        };
        let emitters = alone.group_of_emitter.iter().enumerate().map(emitter);
        let prepared = Prepared {
            effect: effect.clone(),
            prepared: emitters.collect::<Result<_>>()?,
            parents_first,
            has_kin: effect.emitters.iter().any(|emitter| emitter.pool_key().is_some()),
            longest_stay: effect.longest_stay(&workshop.desc),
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
    fn own_emitter(
        &self,
        effect: &Effect,
        index: usize,
        mut ties: Ties,
        surroundings: Needs,
    ) -> Result<PreparedEmitter> {
        let emitter = &effect.emitters[index];
        if ties.is_watched() {
            self.desc.check_watchable(self.gpu.limits.max_storage_buffer_range / TRACE_BYTES)?;
        }
        let inherits =
            |child: usize| effect.emitters[child].inherits_color() && effect.parent_of(child) == Some(index);
        if (0..effect.emitters.len()).any(inherits) {
            ties.colors = self.list(Some(Items::of_colors(&emitter.color)))?;
            ties.tints = self.list((!emitter.tint.is_empty()).then(|| Items::of_gradient(&emitter.tint)))?;
        }
        Ok(PreparedEmitter {
            has_lineage: ties.is_watched() || emitter.ribbon || emitter.inherits_color(),
            ties,
            ..self.emitter(emitter, Form::of(emitter), surroundings)?
        })
    }

    fn emitter(&self, emitter: &Emitter, form: Form, surroundings: Needs) -> Result<PreparedEmitter> {
        let hooked = &self.gpu.hooked;
        let room = self
            .desc
            .check_drawable(self.gpu.limits.max_storage_buffer_range / LookKind::detail_bytes(hooked));
        let mut look = LookKind::of(emitter, self.desc.source, room.is_ok());
        // Details carry a particle's identity to its pixels.
        if hooked.pixel {
            look = look.max(LookKind::Textured);
        }
        let has_detail = hooked.pixel || look.has_detail(emitter);
        if has_detail {
            room?;
        }
        let speeds = &emitter.speed_over_life;
        Ok(PreparedEmitter {
            motion: (surroundings | Needs::of_emitter(emitter, self.desc.source)).kind(),
            form,
            look,
            has_detail,
            has_style: emitter.has_style(),
            timetable: Timetable::of(emitter),
            sheet: self.sprite(&emitter.sprite)?,
            mask: self.sheet(emitter.mask.as_ref())?,
            places: self.list(Items::of_places(emitter))?,
            speed_curve: self.list(departs_from_one(speeds).then(|| Items::of_curve(speeds)))?,
            mesh: emitter.mesh.as_ref().map(|model| self.mesh(&model.mesh)).transpose()?,
            ties: Ties::default(),
            has_lineage: false,
        })
    }

    fn list(&self, items: Option<Items>) -> Result<Listed> {
        let stage = |items: &Items| StagedCells::new(&self.gpu, &items.floats, items.count);
        items.map(|items| self.items.get_or_make(items, stage)).transpose()
    }

    fn mesh(&self, mesh: &Mesh) -> Result<Arc<Shared<Mesh, MeshBuffer>>> {
        self.meshes.get_or_make(mesh.clone(), |mesh| MeshBuffer::new(&self.gpu, mesh))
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
            Picture::Image(name) => {
                Ok(Supply::Lent(Loan { name: name.clone(), grid, normals: sheet.normal_image.clone() }))
            }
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
            Vectors::Image(name) => {
                return Ok(Supply::Lent(Loan { name: name.clone(), grid: [1; 2], normals: None }));
            }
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

fn kinds_of(contents: &Prepared, source: Source) -> Kinds {
    let mut kinds = Kinds::default();
    kinds.add_motion(contents.surroundings);
    for (emitter, prepared) in contents.effect.emitters.iter().zip(&contents.prepared) {
        kinds.add_motion(prepared.motion);
        if prepared.ties.is_watched() {
            kinds.watched.insert(prepared.motion);
        }
        // Whether a host's image is read in place depends on the other effects, and may change.
        let looks =
            [Some(prepared.look), prepared.sheet.loan().map(|_| LookKind::Lent)].into_iter().flatten();
        match prepared.form {
            Form::Sprite => looks.for_each(|look| kinds.add_look(look, emitter.blend)),
            Form::Ribbon | Form::Trail => kinds.strips.extend(looks.map(|look| (look, emitter.blend))),
            Form::Mesh => kinds.meshes.push(emitter.mesh_blend()),
        }
        kinds.reports |= !emitter.report.is_empty();
        kinds.trails |= prepared.form == Form::Trail;
        kinds.ribbons |= prepared.form == Form::Ribbon;
        kinds.children |= emitter.from.is_some();
        kinds.styled_children |= emitter.from.is_some() && prepared.has_style;
        kinds.fills |= emitter.rate == Rate::Fill;
        kinds.styles |= prepared.has_style && emitter.from.is_none();
    }
    kinds.styles |= source == Source::Stateless && contents.effect.forces.iter().any(Force::is_guided);
    kinds
}
