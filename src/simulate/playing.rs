//! What a step has left to draw.

use crate::effect::Blend;
use crate::gpu::constants::BUCKETS;
use crate::kinds::{Bucket, List, ListSet, LookKind, MotionKind, MotionSet};

/// Where a spawner's particles are, for as long as it may have any.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Presence {
    pub list: List,
    /// Its kind of motion. `list.motion` is the same, unless that is `FROZEN` or `WATCHED`.
    pub motion: MotionKind,
    pub look: LookKind,
    pub blend: Blend,
    pub emitter: u16,
    /// Whether its instance's tint does more than dim them.
    pub is_tinted: bool,
    /// Whether it takes the code for styles to work them out, on a source without state.
    pub is_styled: bool,
    /// The kind of look and the emitter's number of its trails.
    pub trail: Option<(LookKind, u16)>,
}

/// The particles that one round steps: all of them in the first, and in each later one the children that the
/// round before gave.
#[derive(Clone, Copy, Default)]
pub(super) struct Cohort {
    pub lists: ListSet,
    /// The kinds of motion of those that are watched.
    pub watched: MotionSet,
}

impl Cohort {
    pub fn add(&mut self, presence: &Presence) {
        self.lists.insert(presence.list);
        if presence.list.motion == MotionKind::WATCHED {
            self.watched.insert(presence.motion);
        }
    }
}

/// The emitters that may have particles. One that is loaded and not played, or has not emitted for a lifetime, is
/// not among them, and costs a view nothing.
#[derive(Default)]
pub(crate) struct Playing {
    /// For each bucket with particles, the kind of look that can draw them all.
    looks: [Option<LookKind>; BUCKETS as usize],
    emitters: Vec<(Bucket, u32)>,
    /// For each emitter's number, a bit for each bucket that `emitters` has it in.
    listed: Vec<u16>,
    /// Whether any blends with alpha, so that order matters.
    pub covers: bool,
    /// A bit for each bucket with a tinted spawner.
    tinted: u16,
    pub(super) has_styles: bool,
    /// How many spawners they come to.
    pub spawners: usize,
}

impl Playing {
    pub(super) fn clear(&mut self) {
        self.looks = Default::default();
        self.emitters.clear();
        self.listed.fill(0);
        self.covers = false;
        self.tinted = 0;
        self.has_styles = false;
        self.spawners = 0;
    }

    #[inline]
    pub(super) fn add(&mut self, presence: &Presence) {
        let Presence { list: List { bucket, .. }, look, blend, emitter, .. } = *presence;
        if bucket == Bucket::WARMING {
            return;
        }
        self.add_emitter(bucket, look, emitter);
        if let Some((look, emitter)) = presence.trail {
            self.add_emitter(Bucket::STRIPS, look, emitter);
        }
        self.covers |= blend == Blend::Alpha && (bucket != Bucket::MESHES || presence.trail.is_some());
        self.tinted |= u16::from(presence.is_tinted) << bucket.index();
        self.has_styles |= presence.is_styled;
        self.spawners += 1;
    }

    #[inline]
    fn add_emitter(&mut self, bucket: Bucket, look: LookKind, emitter: u16) {
        let richest = &mut self.looks[bucket.index() as usize];
        *richest = Some(look).max(*richest);
        if self.listed.len() <= emitter as usize {
            self.listed.resize(emitter as usize + 1, 0);
        }
        let listed = &mut self.listed[emitter as usize];
        if *listed >> bucket.index() & 1 == 0 {
            *listed |= 1 << bucket.index();
            self.emitters.push((bucket, emitter.into()));
        }
    }

    /// Makes one bucket of all but the one that multiplies, and returns it.
    pub(super) fn merge(&mut self) -> Option<Bucket> {
        let (richest, _) = self.buckets().filter(|&(bucket, _)| bucket != Bucket::MULTIPLY).last()?;
        self.looks[..richest.index() as usize].fill(None);
        for (bucket, _) in &mut self.emitters {
            *bucket = richest.max(*bucket);
        }
        self.tinted |= u16::from(self.tinted != 0) << richest.index();
        Some(richest)
    }

    /// In rising order.
    pub fn buckets(&self) -> impl Iterator<Item = (Bucket, LookKind)> {
        Bucket::all().zip(self.looks).filter_map(|(bucket, look)| Some((bucket, look?)))
    }

    pub fn is_tinted(&self, bucket: Bucket) -> bool {
        self.tinted >> bucket.index() & 1 != 0
    }

    /// The numbers of a bucket's emitters.
    pub fn emitters_in(&self, bucket: Bucket) -> impl Iterator<Item = u32> {
        self.emitters.iter().filter(move |entry| entry.0 == bucket).map(|&(_, emitter)| emitter)
    }
}
