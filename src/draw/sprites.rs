//! The buffers that hold one view's sprites.

use std::sync::Arc;

use super::Recipe;
use super::records::{Detail, Footprint, Paint, ViewCounters};
use crate::gpu::{Buffer, Gpu};
use crate::sort::Pair;
use crate::{Result, Sort};

pub(super) struct Sprites {
    pub counters: Buffer,
    pub footprints: Buffer,
    paints: Buffer,
    details: Buffer,
    pub pairs: Buffer,
}

impl Sprites {
    pub fn new(gpu: &Arc<Gpu>, recipe: &Recipe, slots: u32) -> Result<Self> {
        let slots_if = |used: bool| if used { slots } else { 0 };
        Ok(Self {
            counters: Buffer::of::<ViewCounters>(gpu, "view counters", 1)?,
            footprints: Buffer::of::<Footprint>(gpu, "sprite footprints", slots)?,
            paints: Buffer::of::<Paint>(gpu, "sprite paints", slots)?,
            details: Buffer::of::<Detail>(gpu, "sprite details", slots_if(recipe.features.details))?,
            pairs: Buffer::of::<Pair>(
                gpu,
                "sort pairs",
                slots_if(recipe.tiles || recipe.sort != Sort::None),
            )?,
        })
    }

    pub fn buffers(&self) -> [(&'static str, &Buffer); 5] {
        [
            ("ViewCounterBuffer", &self.counters),
            ("Footprints", &self.footprints),
            ("Paints", &self.paints),
            ("Details", &self.details),
            ("Pairs", &self.pairs),
        ]
    }
}
