use std::fmt;
use std::sync::{Arc, Weak};

use super::cells::Listed;
use super::influences::Arrangement;
use super::kin::Ties;
use super::sharing::Shared;
use crate::assets::{Artwork, Grid, Mesh};
use crate::effect::{Blend, Effect, Emitter, Timetable};
use crate::kinds::{Catalog, Form, LookKind, MotionKind};
use crate::stores::{Loan, MeshBuffer, StagedCells, StagedField, StagedGrid, StagedSheet};
use crate::{Error, Result};

/// An effect with the slow part of loading done, for the system whose [`Loader`](crate::Loader) made it.
///
/// Its images keep their memory for as long as it lives, so drop it once the system has taken it in.
#[derive(Clone)]
pub struct PreparedEffect {
    /// The catalog of the system that has its pipelines.
    pub(super) catalog: Weak<Catalog>,
    pub(super) contents: Arc<Prepared>,
}

impl PreparedEffect {
    pub(crate) fn emitter_count(&self) -> usize {
        self.contents.own_emitters().len()
    }
}

impl fmt::Debug for PreparedEffect {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("PreparedEffect").field(&self.contents.effect).finish()
    }
}

pub(crate) struct Prepared {
    /// After its own emitters comes one for each trail, which has that trail's looks and no births.
    pub effect: Effect,
    /// What the loader made of each of those emitters.
    pub prepared: Vec<PreparedEmitter>,
    /// Its own emitters, with each parent before its children.
    pub parents_first: Vec<usize>,
    /// Whether it has children, reports, strips or meshes.
    pub has_kin: bool,
    /// In seconds, from a birth to the death of the last descendant.
    pub longest_stay: f64,
    /// For each force.
    pub fields: Vec<Supply<Shared<FieldKey, StagedField>>>,
    pub curves: Vec<Listed>,
    /// For each collider.
    pub grids: Vec<Supply<Shared<Grid<f32>, StagedGrid>>>,
    /// What its forces and colliders ask of the particles of other effects, if it acts on all.
    pub surroundings: MotionKind,
    pub alone: Arrangement,
    pub acting_on_all: Arrangement,
    /// What moves within an instance is described afresh in every step.
    pub has_moving_surroundings: bool,
    pub has_moving_emitters: bool,
}

impl Prepared {
    /// The emitters that instances play, without the ones added for trails.
    pub fn own_emitters(&self) -> &[Emitter] {
        &self.effect.emitters[..self.prepared.partition_point(|emitter| emitter.form != Form::Trail)]
    }

    /// The index of its emitter of this name.
    pub fn index_of(&self, name: &str) -> Result<usize> {
        let names = (0..self.own_emitters().len()).map(|index| self.effect.emitters[index].name_at(index));
        let unknown = || {
            Error::Argument(format!(
                "no emitter is called {name:?}; there are {:?}",
                names.clone().collect::<Vec<_>>()
            ))
        };
        names.clone().position(|found| found == name).ok_or_else(unknown)
    }

    /// Whether each emitter's particles are drawn by the same kernels, in the same turn, as those of the other's.
    pub fn has_the_buckets_of(&self, other: &Self) -> bool {
        self.looks().eq(other.looks())
    }

    /// The clock by which it has given all its births.
    pub fn end(&self) -> Result<f64> {
        let mut end = 0_f64;
        for (index, (emitter, prepared)) in self.effect.emitters.iter().zip(&self.prepared).enumerate() {
            let name = || emitter.name_at(index);
            end = end.max(prepared.timetable.end(emitter).map_err(|cause| {
                Error::Argument(format!(
                    "the effect cannot be played once, since emitter {:?} has {cause}",
                    name()
                ))
            })?);
        }
        Ok(end)
    }

    /// The curves, points and triangles that it keeps among the cells.
    pub fn listed(&self) -> impl Iterator<Item = &StagedCells> {
        let of_emitters = self.prepared.iter().flat_map(|emitter| {
            [&emitter.places, &emitter.speed_curve, &emitter.ties.colors, &emitter.ties.tints]
        });
        of_emitters.chain(&self.curves).flatten().map(|shared| &***shared)
    }

    fn looks(&self) -> impl Iterator<Item = (Form, LookKind, Blend, Option<&Loan>, bool)> {
        let emitters = self.prepared.iter().zip(&self.effect.emitters);
        emitters.map(|(prepared, emitter)| {
            (prepared.form, prepared.look, emitter.blend, prepared.sheet.loan(), prepared.has_lineage)
        })
    }
}

pub(crate) struct PreparedEmitter {
    pub motion: MotionKind,
    pub form: Form,
    pub look: LookKind,
    /// Whether its sprites have the record that images, layers, light at each pixel and hooks need.
    pub has_detail: bool,
    pub has_style: bool,
    pub timetable: Timetable,
    pub sheet: SheetSupply,
    pub mask: SheetSupply,
    /// The points or triangles of its shape.
    pub places: Listed,
    pub speed_curve: Listed,
    pub mesh: Option<Arc<Shared<Mesh, MeshBuffer>>>,
    pub ties: Ties,
    /// Whether its particles keep a lineage.
    pub has_lineage: bool,
}

pub(crate) type SheetSupply = Supply<Shared<Artwork, StagedSheet>>;

/// Where the texels of a sprite, a force or a collider come from.
pub(crate) enum Supply<T> {
    None,
    Own(Arc<T>),
    Lent(Loan),
}

impl<T> Supply<T> {
    pub fn own(&self) -> Option<&T> {
        if let Self::Own(staged) = self { Some(staged) } else { None }
    }

    pub fn loan(&self) -> Option<&Loan> {
        if let Self::Lent(loan) = self { Some(loan) } else { None }
    }
}

#[derive(PartialEq)]
pub(crate) enum FieldKey {
    Turbulence { resolution: u32, seed: u32 },
    Grid(Grid<[f32; 3]>),
}
