//! Which way each bucket takes through one frame of a view.
//!
//! Sprites that add or multiply commute, so each bucket is drawn by itself, with the pipelines of its own kind. Buckets
//! are merged into one draw only where they must share an order or the tiles. That draw takes the richest kind among
//! those that are playing.

use super::looks::Sight;
use super::recipe::{DebugView, Recipe};
use crate::effect::{Draw, Sort};
use crate::kinds::{Bucket, BucketSet, LookKind};
use crate::simulate::Numbering;

/// The richest look that the splat path takes. It leaves the others to the quads.
pub(super) const RICHEST_SPLATTED: LookKind = LookKind::Textured;

/// The path of a frame, and the buckets that it takes if it is a compute path.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Choice {
    pub path: Draw,
    pub taken: BucketSet,
}

impl Choice {
    /// A path with all the buckets that it can draw.
    pub fn all_on(path: Draw, sights: &[Sight]) -> Self {
        let can_draw = |sight: &&Sight| {
            sight.bucket != Bucket::MULTIPLY && (path != Draw::Splat || sight.look <= RICHEST_SPLATTED)
        };
        Self { path, taken: sights.iter().filter(can_draw).map(|sight| sight.bucket).collect() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Route {
    /// Its sprites are stored, and get a draw of their own.
    Apart,
    /// They are stored, and join the merged draw or the tiles.
    Merged,
    /// The small ones are splatted, and the rest get a draw of their own.
    Splat,
}

/// The draw of the merged buckets.
#[derive(Clone, Copy)]
pub(super) struct Merged {
    pub look: LookKind,
    pub corners: u32,
    pub is_sorted: bool,
}

pub(super) struct Plan {
    pub path: Draw,
    /// In rising order of their buckets.
    pub routes: Vec<(Sight, Route)>,
    pub merged: Option<Merged>,
    pub numbering: Numbering,
    pub reads_scene: bool,
    pub uses_layer: bool,
}

impl Plan {
    /// `covers` says whether anything blends with alpha.
    pub fn new(recipe: &Recipe, sights: &[Sight], covers: bool, choice: Choice) -> Self {
        let Choice { path, taken } = choice;
        let needs_order = covers || recipe.always_sorts;
        let route = |sight: &Sight| match path {
            // A debug view counts the sprites that multiply with the others.
            _ if recipe.debug != DebugView::Off => Route::Merged,
            _ if sight.bucket == Bucket::MULTIPLY => Route::Apart,
            _ if needs_order => Route::Merged,
            Draw::Tiled if taken.contains(sight.bucket) => Route::Merged,
            Draw::Splat if taken.contains(sight.bucket) => Route::Splat,
            _ => Route::Apart,
        };
        let routes: Vec<_> = sights.iter().map(|sight| (*sight, route(sight))).collect();
        let merged = || routes.iter().filter(|(_, route)| *route == Route::Merged).map(|(sight, _)| sight);
        let merged = merged().map(|sight| sight.look).max().map(|look| Merged {
            look,
            corners: merged().map(|sight| sight.corners).fold(4, u32::max),
            is_sorted: needs_order && recipe.sort != Sort::None,
        });
        let numbering = match recipe.sort {
            Sort::OddEven => Numbering::BySlot,
            _ if needs_order || recipe.debug != DebugView::Off => Numbering::Merged,
            _ => Numbering::ByEntry,
        };
        // A compute path that is left with no bucket has no passes.
        let is_idle = matches!(path, Draw::Tiled | Draw::Splat)
            && routes.iter().all(|(_, route)| *route == Route::Apart);
        let path = if is_idle && !sights.is_empty() { Draw::Quads } else { path };
        let uses_layer = path == Draw::Tiled || recipe.rasters_to_layer;
        let tests_depth = uses_layer || path == Draw::Splat;
        let reads_scene =
            recipe.target.scene_depth && (tests_depth || sights.iter().any(|sight| sight.reads_scene));
        Self { path, routes, merged, numbering, reads_scene, uses_layer }
    }

    pub fn sights(&self) -> impl Iterator<Item = &Sight> {
        self.routes.iter().map(|(sight, _)| sight)
    }

    pub fn on(&self, wanted: Route) -> impl Iterator<Item = &Sight> {
        self.routes.iter().filter(move |(_, route)| *route == wanted).map(|(sight, _)| sight)
    }

    pub fn richest_look(&self) -> LookKind {
        self.sights().map(|sight| sight.look).fold(LookKind::Flat, Ord::max)
    }

    pub fn is_sorted(&self) -> bool {
        self.merged.is_some_and(|merged| merged.is_sorted)
    }

    /// Of the merged draw's sprites.
    pub fn merged_corners(&self) -> u32 {
        self.merged.map_or(4, |merged| merged.corners)
    }
}
