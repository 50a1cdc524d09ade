//! The pipelines that draw a view's meshes.

use crate::Result;
use crate::draw::recipe::Recipe;
use crate::effect::Blend;
use crate::gpu::{Blending, Context, PipelineState};
use crate::kinds::{Catalog, Family};

/// How a mesh joins the target. Draws go in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Coat {
    Opaque,
    Multiply,
    /// Also for those that add.
    Over,
}

impl Coat {
    /// `blend` is `None` for an opaque mesh.
    pub fn of(blend: Option<Blend>) -> Self {
        match blend {
            None => Self::Opaque,
            Some(Blend::Multiply) => Self::Multiply,
            Some(_) => Self::Over,
        }
    }
}

pub(super) fn family(context: &Context, catalog: &Catalog, recipe: &Recipe) -> Result<Family<Coat>> {
    let context = context.clone();
    let recipe = recipe.clone();
    let build = move |coat: Coat| {
        let (blending, tag) = match coat {
            Coat::Opaque => (Blending::Opaque, "opaque"),
            Coat::Multiply => (Blending::Multiply, "multiply"),
            Coat::Over => (Blending::Over, "blended"),
        };
        let state = PipelineState {
            depth_test: Some(recipe.target.depth_order),
            has_outputs: coat != Coat::Multiply,
            ..recipe.pipeline_state(blending)
        };
        let constants = recipe
            .constants()
            .with("IS_GAMMA_ENCODED", state.attachments.gamma_encoded)
            .with("IS_OPAQUE", coat == Coat::Opaque)
            .with("MULTIPLYING", coat == Coat::Multiply)
            .tagged(tag);
        context.raster(["mesh.vert", "mesh.frag"], &constants, &state)
    };
    catalog.family(|kinds| kinds.meshes.iter().map(|&blend| Coat::of(blend)).collect(), build)
}
