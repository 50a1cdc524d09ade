//! The pipelines that draw a view's meshes.

use ash::vk;

use crate::Result;
use crate::draw::TargetDesc;
use crate::effect::Blend;
use crate::gpu::{Blending, Constants, Context, Raster};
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

pub(super) fn family(context: &Context, catalog: &Catalog, target: TargetDesc) -> Result<Family<Coat>> {
    let context = context.clone();
    let build = move |coat: Coat| {
        let (attachments, blending, tag) = match coat {
            Coat::Opaque => (target.opaque_attachments(), Blending::Opaque, "opaque"),
            Coat::Multiply => (target.attachments, Blending::Multiply, "multiply"),
            Coat::Over => (target.attachments, Blending::Over, "blended"),
        };
        let topology = vk::PrimitiveTopology::TRIANGLE_LIST;
        let raster = Raster { attachments, topology, depth_test: Some(target.depth_order), blending };
        let constants = Constants::default().with("IS_OPAQUE", coat == Coat::Opaque).tagged(tag);
        context.raster(["mesh.vert", "mesh.frag"], &constants, &raster)
    };
    catalog.family(|kinds| kinds.meshes.iter().map(|&blend| Coat::of(blend)).collect(), build)
}
