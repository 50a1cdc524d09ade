//! What the pipelines that rasterize sprites and strips have in common.

use std::sync::Arc;

use ash::vk;

use crate::Result;
use crate::draw::layer::LAYER;
use crate::draw::recipe::Recipe;
use crate::draw::varyings::Varyings;
use crate::gpu::{Blending, Constants, Context, Kernel, PipelineState, SharedPass};
use crate::kinds::LookKind;

/// How to build the pipelines that rasterize a view's sprites.
#[derive(Clone)]
pub(super) struct Pipelines {
    context: Context,
    recipe: Recipe,
}

impl Pipelines {
    pub fn new(context: &Context, recipe: &Recipe) -> Self {
        Self { context: context.clone(), recipe: recipe.clone() }
    }

    /// The name of the shaders' variant for a look.
    pub fn varyings(&self, look: LookKind) -> &'static str {
        match Varyings::of(look) {
            // Points refuse the keys that need layers.
            Varyings::Layered if self.recipe.draws_points() => Varyings::Rich.name(),
            varyings => varyings.name(),
        }
    }

    /// With the sprites' fragment shader.
    pub fn build(
        &self,
        vertex: &str,
        look: LookKind,
        multiplies: bool,
        constants: &Constants,
    ) -> Result<Arc<Kernel>> {
        self.build_with(
            [vertex, &format!("raster.{}.frag", self.varyings(look))],
            look,
            multiplies,
            constants,
        )
    }

    /// What multiplies always goes to the host's target.
    pub fn build_with(
        &self,
        shaders: [&str; 2],
        look: LookKind,
        multiplies: bool,
        constants: &Constants,
    ) -> Result<Arc<Kernel>> {
        let recipe = &self.recipe;
        let to_layer = recipe.rasters_to_layer && !multiplies;
        let mut state = match to_layer {
            _ if multiplies => recipe.pipeline_state(Blending::Multiply),
            true => PipelineState::new(LAYER, &SharedPass::default(), Blending::OverLayer),
            false => recipe.pipeline_state(Blending::Over),
        };
        state.depth_test = Some(recipe.target.depth_order);
        state.has_outputs = !multiplies;
        if recipe.draws_points() {
            state.topology = vk::PrimitiveTopology::POINT_LIST;
        }
        let constants = (recipe.constants().and(constants).and(&look.constants()))
            .with("TEST_DEPTH_HERE", to_layer)
            .with("MULTIPLYING", multiplies)
            .with("ONE_SAMPLE", state.attachments.samples == vk::SampleCountFlags::TYPE_1);
        self.context.raster(shaders, &constants, &state)
    }

    pub fn for_stored_sprites(&self, look: LookKind, multiplies: bool) -> Result<Arc<Kernel>> {
        let shape = if self.recipe.draws_points() { "points" } else { "quads" };
        let tag = if multiplies { Constants::default().tagged("multiply") } else { Constants::default() };
        self.build(&format!("raster.{shape}_{}.vert", self.varyings(look)), look, multiplies, &tag)
    }
}
