//! The places where particles live. Each is one type that owns its buffers and records its own steps.

mod contact;
mod fed;
mod fed_sprite;
mod fused;
mod pool;
mod reorder;
mod source;
mod stateless;
mod stream;
mod tally;

pub use fed_sprite::{FedSprite, SpriteBatch};
pub(crate) use fused::{FusedStep, StreamStep};
pub(crate) use source::StripStore;
pub(super) use source::{Advance, ParticleSource};

use crate::Result;
use crate::effect::{Source, SystemDesc};
use crate::gpu::Context;
use crate::kinds::Catalog;

pub(super) fn new(
    context: &Context,
    desc: &SystemDesc,
    catalog: &Catalog,
) -> Result<Box<dyn ParticleSource>> {
    Ok(match desc.source {
        Source::Pool => Box::new(pool::Pool::new(context, desc, catalog)?),
        Source::Stream => Box::new(stream::Stream::new(context, desc, catalog)?),
        Source::Stateless => Box::new(stateless::Stateless::new(context, desc, catalog)?),
        Source::Host => Box::new(fed::Fed::new(context, desc)?),
    })
}
