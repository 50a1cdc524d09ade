//! Pipelines that differ only by kind, and how a loader on another thread comes to compile them.
//!
//! A source or a draw path founds a [`Family`] for each of its shaders that depends on the kind, and the system's
//! [`Catalog`] knows every family and every kind that an effect has brought. Whichever is new, the family or the
//! kind, is entered first and then compiled against all of the other. So no pair is missed when the two come at
//! once, and recording only ever looks pipelines up.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::sync::{Arc, Mutex, Weak};

use super::{LookKind, MotionKind, MotionSet, Reading};
use crate::effect::{Blend, Source};
use crate::gpu::{Bindings, Bound, Kernel, lock};
use crate::{Error, Result};

/// The kinds that some effects have.
#[derive(Clone, Default)]
pub(crate) struct Kinds {
    /// With every join of them, since any effect may be played to act on all.
    motions: BTreeSet<MotionKind>,
    /// The kinds of motion of the emitters whose particles are watched.
    pub watched: BTreeSet<MotionKind>,
    /// Of sprites, and of strips.
    looks: Vec<(LookKind, Blend)>,
    pub strips: Vec<(LookKind, Blend)>,
    /// The blend of each mesh, or `None` for an opaque one.
    pub meshes: Vec<Option<Blend>>,
    /// Whether any emitter has `rate = "fill"`.
    pub fills: bool,
    /// Whether any has births with a style, or on a stateless source a force that varies.
    pub styles: bool,
    pub children: bool,
    pub styled_children: bool,
    pub reports: bool,
    pub trails: bool,
    pub ribbons: bool,
}

fn add_new<T: PartialEq + Copy>(all: &mut Vec<T>, items: &[T]) {
    for item in items {
        if !all.contains(item) {
            all.push(*item);
        }
    }
}

impl Kinds {
    pub fn add_motion(&mut self, motion: MotionKind) {
        if self.motions.insert(motion) {
            for other in self.motions.clone() {
                self.add_motion(motion.join(other));
            }
        }
    }

    pub fn add_look(&mut self, look: LookKind, blend: Blend) {
        add_new(&mut self.looks, &[(look, blend)]);
    }

    fn add(&mut self, new: &Self) {
        new.motions().for_each(|motion| self.add_motion(motion));
        self.watched.extend(&new.watched);
        add_new(&mut self.looks, &new.looks);
        add_new(&mut self.strips, &new.strips);
        add_new(&mut self.meshes, &new.meshes);
        self.fills |= new.fills;
        self.styles |= new.styles;
        self.children |= new.children;
        self.styled_children |= new.styled_children;
        self.reports |= new.reports;
        self.trails |= new.trails;
        self.ribbons |= new.ribbons;
    }

    pub fn motion_set(&self) -> MotionSet {
        self.motions().collect()
    }

    /// The watched kinds of motion, each joined with any kind that may come to act on all.
    pub fn watched_motions(&self) -> MotionSet {
        self.watched.iter().flat_map(|&own| self.motions().map(move |other| own.join(other))).collect()
    }

    pub fn has_lineages(&self) -> bool {
        self.ribbons || !self.watched.is_empty()
    }

    pub fn motions(&self) -> impl Iterator<Item = MotionKind> {
        self.motions.iter().copied()
    }

    /// The ways in which this source may have to be read.
    pub fn readings(&self, source: Source) -> Vec<Reading> {
        vec![Reading::Plain, Reading::of(source, self.styles)]
    }

    /// Pairs each of these looks with each of the source's readings.
    pub fn in_each_reading(
        &self,
        source: Source,
        looks: impl Iterator<Item = LookKind>,
    ) -> Vec<(LookKind, Reading)> {
        looks.flat_map(|look| self.readings(source).into_iter().map(move |reading| (look, reading))).collect()
    }

    pub fn looks(&self) -> impl Iterator<Item = LookKind> {
        self.looks.iter().map(|&(look, _)| look)
    }

    pub fn looks_that(&self, blend: Blend) -> impl Iterator<Item = LookKind> {
        self.looks.iter().filter(move |look| look.1 == blend).map(|&(look, _)| look)
    }
}

#[derive(Default)]
pub(crate) struct Catalog {
    kinds: Mutex<Kinds>,
    families: Mutex<Vec<Weak<dyn Grow>>>,
}

impl Catalog {
    /// Compiles what any family lacks for these kinds.
    pub fn admit(&self, new: &Kinds) -> Result<()> {
        let all = {
            let mut all = lock(&self.kinds);
            all.add(new);
            all.clone()
        };
        let families: Vec<_> = lock(&self.families).iter().filter_map(Weak::upgrade).collect();
        families.iter().try_for_each(|family| family.grow(&all))
    }

    /// Founds a family. `wanted` names the members that some kinds need, and `build` compiles one.
    pub fn family<K: Member>(
        &self,
        wanted: impl Fn(&Kinds) -> Vec<K> + Send + 'static,
        build: impl Fn(K) -> Result<Arc<Kernel>> + Send + 'static,
    ) -> Result<Family<K>> {
        let builder = Builder { wanted: Box::new(wanted), build: Box::new(build) };
        let family =
            Family(Arc::new(Members { builder: Mutex::new(Some(builder)), kernels: Mutex::default() }));
        {
            let mut families = lock(&self.families);
            families.retain(|family| family.strong_count() > 0);
            families.push(Arc::downgrade(&family.0) as Weak<dyn Grow>);
        }
        let kinds = lock(&self.kinds).clone();
        family.0.grow(&kinds)?;
        Ok(family)
    }
}

/// What tells a family's members apart.
pub(crate) trait Member: Copy + Ord + Debug + Send + 'static {}

impl<K: Copy + Ord + Debug + Send + 'static> Member for K {}

pub(crate) struct Family<K>(Arc<Members<K>>);

struct Members<K> {
    /// Locked while it compiles. Recording never takes this lock.
    builder: Mutex<Option<Builder<K>>>,
    kernels: Mutex<BTreeMap<K, Arc<Kernel>>>,
}

struct Builder<K> {
    wanted: Box<Wanted<K>>,
    build: Box<dyn Fn(K) -> Result<Arc<Kernel>> + Send>,
}

type Wanted<K> = dyn Fn(&Kinds) -> Vec<K> + Send;

trait Grow: Send + Sync {
    fn grow(&self, kinds: &Kinds) -> Result<()>;
}

impl<K: Member> Grow for Members<K> {
    fn grow(&self, kinds: &Kinds) -> Result<()> {
        let Some(builder) = &*lock(&self.builder) else { return Ok(()) };
        let mut missing = BTreeSet::from_iter((builder.wanted)(kinds));
        missing.retain(|member| !lock(&self.kernels).contains_key(member));
        for member in missing {
            let kernel = (builder.build)(member)?;
            lock(&self.kernels).insert(member, kernel);
        }
        Ok(())
    }
}

impl<K: Member> Family<K> {
    pub fn has(&self, member: K) -> bool {
        lock(&self.0.kernels).contains_key(&member)
    }

    pub fn bind(&self, member: K, bindings: &Bindings) -> Result<Bound> {
        let kernel = lock(&self.0.kernels).get(&member).cloned();
        kernel
            .ok_or_else(|| Error::Argument(format!("no pipeline was compiled for {member:?}")))?
            .bind(bindings)
    }

    /// Binds each of these members once.
    pub fn bind_each(
        &self,
        members: impl IntoIterator<Item = K>,
        bindings: &Bindings,
    ) -> Result<BTreeMap<K, Bound>> {
        let members = BTreeSet::from_iter(members);
        members.into_iter().map(|member| Ok((member, self.bind(member, bindings)?))).collect()
    }
}

/// Waits for a loader that is compiling for it, since the host may destroy a view's render pass right after the view.
impl<K> Drop for Family<K> {
    fn drop(&mut self) {
        lock(&self.0.builder).take();
    }
}
