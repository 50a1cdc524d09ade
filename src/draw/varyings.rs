//! What vertices pass on to fragments, and the limit that some GPUs have on it.

use super::looks::Sight;
use super::plan::{Cast, Choice, Plan};
use super::recipe::Recipe;
use crate::kinds::LookKind;
use crate::{Draw, Error, Result};

/// The variants of `shaders/draw/varyings.glsl`. Each varying takes room in a GPU's parameter cache, and some drivers
/// pay for it used or not, so a look passes on no more than it needs.
#[derive(Clone, Copy)]
pub(super) enum Varyings {
    Upright,
    Turned,
    Rich,
    Layered,
}

impl Varyings {
    pub fn of(look: LookKind) -> Self {
        match look {
            _ if look >= LookKind::Layered => Self::Layered,
            _ if look >= LookKind::Textured => Self::Rich,
            _ if look >= LookKind::Turned => Self::Turned,
            _ => Self::Upright,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Upright => "upright",
            Self::Turned => "turned",
            Self::Rich => "rich",
            Self::Layered => "layered",
        }
    }

    /// The size of a vertex, with its position, hooks and motion vectors.
    fn bytes(self) -> u64 {
        match self {
            Self::Upright => 76,
            Self::Turned => 108,
            Self::Rich => 220,
            Self::Layered => 276,
        }
    }
}

/// The sprites that fit into so many bytes, if all are drawn as the richest is.
fn sprites_within(bytes: u64, recipe: &Recipe, sights: &[Sight]) -> u64 {
    let corners = |sight: &Sight| if recipe.draws_points() { 1 } else { u64::from(sight.corners) };
    let most_corners = sights.iter().map(corners).max().unwrap_or(1);
    let widest = sights.iter().map(|sight| Varyings::of(sight.look).bytes()).max().unwrap_or(1);
    bytes / (most_corners * widest)
}

#[derive(Clone, Copy)]
pub(super) struct Budget(pub Option<u64>);

impl Budget {
    fn is_passed(self, recipe: &Recipe, sights: &[Sight], sprites: u32) -> bool {
        self.0.is_some_and(|bytes| u64::from(sprites) > sprites_within(bytes, recipe, sights))
    }

    /// If the frame is over budget, turns fitted octagons into quads: the same picture from half the vertices.
    pub fn trim(self, recipe: &Recipe, sights: &mut [Sight], sprites: u32) {
        if self.is_passed(recipe, sights, sprites) {
            sights.iter_mut().for_each(|sight| sight.corners = 4);
        }
    }

    /// What `auto` must take in place of its own choice: the tiles have no vertices.
    pub fn overrule(self, recipe: &Recipe, cast: Cast, choice: Choice) -> Option<Choice> {
        let must = choice == Choice::default() && self.is_passed(recipe, cast.sights, cast.entries);
        (cast.can_tile(recipe) && must).then(|| Choice::all_on(Draw::Tiled, cast.sights))
    }

    /// An error is better than a lost device.
    pub fn check(self, recipe: &Recipe, cast: Cast, plan: &Plan) -> Result<()> {
        match self.0.map(|bytes| sprites_within(bytes, recipe, cast.sights)) {
            Some(most) if u64::from(cast.entries) > most && !plan.uses_tiles && !plan.uses_splats => {
                Err(Error::Unsupported(format!(
                    "this GPU can rasterize {most} such sprites in one pass, not {}; draw = \"tiled\" has no such limit",
                    cast.entries
                )))
            }
            _ => Ok(()),
        }
    }
}
