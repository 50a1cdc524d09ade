//! Which way each bucket takes through one frame of a view.
//!
//! Sprites that add or multiply commute, so each bucket is drawn by itself, with the pipelines of its own kind. Buckets
//! are merged into one draw only where they must share an order or the tiles. That draw takes the richest kind among
//! those that are playing.

use super::looks::Sight;
use super::recipe::{DebugView, MOST_FOR_CHUNKS, Recipe};
use crate::effect::{Draw, Sort};
use crate::gpu::constants::{ORDER_IN_PLACE, ORDER_NONE, ORDER_PACKED};
use crate::kinds::{Bucket, BucketSet, LookKind};
use crate::simulate::{Numbering, StripStore};

/// The richest look that the splat path takes. It leaves the others to the quads.
pub(super) const RICHEST_SPLATTED: LookKind = LookKind::Textured;

/// What a view has to draw in a frame.
#[derive(Clone, Copy, Default)]
pub(super) struct Cast<'a> {
    pub sights: &'a [Sight],
    /// Whether anything blends with alpha.
    pub covers: bool,
    /// About the most particles that there are.
    pub entries: u32,
    /// About the most points that the strips have.
    pub strip_points: u32,
    pub strips: Option<Strips>,
}

impl Cast<'_> {
    /// Whether `auto` may take the tiles. They draw no strips, so they cannot sort those among alpha sprites.
    pub fn can_tile(self, recipe: &Recipe) -> bool {
        recipe.may_tile && !(self.covers && self.strips.is_some())
    }
}

/// The trails and the ribbons. Only the rasterizer draws them.
#[derive(Clone, Copy)]
pub(super) struct Strips {
    pub sight: Sight,
    pub store: StripStore,
}

impl Strips {
    /// The most joints that the trails and ribbons can have together.
    pub fn room(self) -> u32 {
        self.store.trail_room + self.store.ribbon_room
    }
}

/// The buckets that the compute paths take. The rasterizer draws the others.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Choice {
    pub splatted: BucketSet,
    pub tiled: BucketSet,
}

impl Choice {
    /// A path with all the buckets that it can draw.
    pub fn all_on(path: Draw, sights: &[Sight]) -> Self {
        let up_to = |richest: LookKind| {
            let sights = sights.iter().filter(|sight| sight.fits(richest));
            sights.map(|sight| sight.bucket).collect()
        };
        match path {
            Draw::Splat => Self { splatted: up_to(RICHEST_SPLATTED), ..Self::default() },
            Draw::Tiled => Self { tiled: up_to(LookKind::Lent), ..Self::default() },
            Draw::Auto | Draw::Quads | Draw::Points => Self::default(),
        }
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
    /// The small ones that add are splatted, unless they lie among alpha sprites. The rest join the merged draw.
    Split,
}

/// How the merged draw gets its order.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ordering {
    /// It has no pairs, and goes as its sprites are numbered.
    None,
    /// A few passes of the odd-even network, on pairs that are kept from frame to frame.
    Kept,
    Bitonic,
    Radix,
    /// Chunks are sorted and then merged.
    Chunks,
    /// The tiles sort their own lists.
    InTiles,
}

/// Where a frame reads the scene's depth.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SceneUse {
    Nowhere,
    /// Only under the sprites that the tiles take.
    InTiles,
    Anywhere,
}

/// The draw of the merged buckets.
#[derive(Clone, Copy)]
pub(super) struct Merged {
    pub look: LookKind,
    pub corners: u32,
    /// Whether the picture depends on its order, or the settings ask for one.
    pub needs_order: bool,
    pub has_sprites: bool,
    pub has_segments: bool,
}

pub(super) struct Plan {
    /// In rising order of their buckets.
    pub routes: Vec<(Sight, Route)>,
    pub merged: Option<Merged>,
    pub strips: Option<Strips>,
    pub ordering: Ordering,
    pub numbering: Numbering,
    pub uses_splats: bool,
    pub uses_tiles: bool,
    pub uses_layer: bool,
    pub scene: SceneUse,
}

impl Plan {
    pub fn new(recipe: &Recipe, cast: Cast, choice: Choice) -> Self {
        let needs_order = cast.covers || recipe.always_sorts;
        // The tiles cannot draw strips, so such a frame takes quads, and needs a sort of its own.
        let leaves_tiles = recipe.draw == Draw::Tiled && cast.strips.is_some();
        let sort = if leaves_tiles { Sort::Auto } else { recipe.sort };
        let choice = if leaves_tiles { Choice::default() } else { choice };
        let is_debugging = recipe.debug != DebugView::Off;
        let route = |sight: &Sight| match sight.bucket {
            // A debug view counts the sprites that multiply with the others.
            _ if is_debugging => Route::Merged,
            Bucket::MULTIPLY => Route::Apart,
            bucket if choice.splatted.contains(bucket) && needs_order => Route::Split,
            bucket if choice.splatted.contains(bucket) => Route::Splat,
            bucket if choice.tiled.contains(bucket) || needs_order => Route::Merged,
            _ => Route::Apart,
        };
        let routes: Vec<_> = cast.sights.iter().map(|sight| (*sight, route(sight))).collect();
        let on = |wanted: [Route; 2]| {
            routes.iter().filter(move |(_, route)| wanted.contains(route)).map(|(sight, _)| sight)
        };
        let merging = on([Route::Merged, Route::Split]);
        let sorted_strips = cast.strips.map(|strips| strips.sight).filter(|sight| sight.adds || sight.covers);
        let sorted_strips = sorted_strips.filter(|_| needs_order && sort != Sort::None);
        let merged = merging.clone().chain(&sorted_strips).map(|sight| sight.look).max().map(|look| Merged {
            look,
            has_sprites: merging.clone().next().is_some(),
            has_segments: sorted_strips.is_some(),
            corners: merging.map(|sight| sight.corners).fold(4, u32::max),
            needs_order,
        });

        // A path that is named gets its memory before there is anything to draw.
        let is_awaited = |path: Draw| cast.sights.is_empty() && cast.strips.is_none() && recipe.draw == path;
        let uses_splats = on([Route::Splat, Route::Split]).next().is_some() || is_awaited(Draw::Splat);
        let wants_tiles = recipe.draw == Draw::Tiled && !leaves_tiles || !choice.tiled.is_empty();
        let uses_tiles = wants_tiles && merged.is_some() || is_awaited(Draw::Tiled);
        let likely_pairs = cast.entries.saturating_add(cast.strip_points);
        let ordering = match sort {
            Sort::OddEven => Ordering::Kept,
            _ if uses_tiles => Ordering::InTiles,
            _ if !needs_order || merged.is_none() => Ordering::None,
            Sort::Bitonic => Ordering::Bitonic,
            Sort::Radix => Ordering::Radix,
            // A radix sort keeps ties as they come, so it cannot take what the splats leave in any order.
            Sort::Auto if likely_pairs > MOST_FOR_CHUNKS && recipe.may_take_radix() && !uses_splats => {
                Ordering::Radix
            }
            Sort::Auto => Ordering::Chunks,
            _ => Ordering::None,
        };
        let numbering = match ordering {
            Ordering::Kept => Numbering::BySlot,
            _ if needs_order || is_debugging => Numbering::Merged,
            _ => Numbering::ByEntry,
        };
        let uses_layer = uses_tiles || recipe.rasters_to_layer;
        let any_is_soft = cast.sights.iter().any(|sight| sight.reads_scene)
            || cast.strips.is_some_and(|strips| strips.sight.reads_scene);
        let scene = match recipe.target.scene_depth {
            true if recipe.rasters_to_layer || uses_splats || any_is_soft => SceneUse::Anywhere,
            true if uses_tiles => SceneUse::InTiles,
            _ => SceneUse::Nowhere,
        };
        Self {
            routes,
            merged,
            strips: cast.strips,
            ordering,
            numbering,
            uses_splats,
            uses_tiles,
            uses_layer,
            scene,
        }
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

    pub fn has_pairs(&self) -> bool {
        self.ordering != Ordering::None
    }

    pub fn sorts_strips(&self) -> bool {
        self.merged.is_some_and(|merged| merged.has_segments)
    }

    /// The most pairs that there are besides those of sprites.
    pub fn pairs_of_strips(&self) -> u32 {
        self.strips.filter(|_| self.sorts_strips()).map_or(0, Strips::room)
    }

    /// How a pass leaves the pairs of the merged draw: one of `ORDER_`.
    pub fn order_of_pairs(&self) -> u32 {
        match self.ordering {
            Ordering::None | Ordering::Kept => ORDER_NONE,
            Ordering::Radix => ORDER_IN_PLACE,
            Ordering::Bitonic | Ordering::Chunks | Ordering::InTiles => ORDER_PACKED,
        }
    }

    /// The vertices of each sprite in the merged draw.
    pub fn merged_corners(&self) -> u32 {
        self.merged.map_or(4, |merged| merged.corners)
    }

    /// For the statistics. A frame that takes both compute paths counts as splatted.
    pub fn path(&self, recipe: &Recipe) -> Draw {
        match recipe.draw {
            _ if self.uses_splats => Draw::Splat,
            _ if self.uses_tiles => Draw::Tiled,
            Draw::Points => Draw::Points,
            // A compute path leaves what it does not take to the quads.
            Draw::Auto | Draw::Quads | Draw::Tiled | Draw::Splat => Draw::Quads,
        }
    }
}
