//! The spawners that a view does not show: a bit for each.

use std::sync::Arc;

use crate::Result;
use crate::camera::Frustum;
use crate::gpu::constants::MAX_SPAWNERS;
use crate::gpu::{Buffer, Gpu, Pass, Staging, Table};
use crate::simulate::Simulation;

pub(super) struct Hidden {
    words: Table<u32>,
    staging: Staging,
    /// This frame's words, before they are held against the last frame's.
    found: Vec<u32>,
}

impl Hidden {
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        let mut words = Table::new(gpu, "hidden spawners")?;
        words.reserve(MAX_SPAWNERS as usize / 32)?;
        Ok(Self { words, staging: Staging::new(gpu), found: Vec::new() })
    }

    pub fn buffer(&self) -> &Buffer {
        &self.words.buffer
    }

    /// Finds them for a view of these layers. Returns whether anything is left to draw.
    pub fn find(&mut self, simulation: &mut Simulation, frustum: &Frustum, layers: u32) -> bool {
        self.found.clear();
        self.found.resize(simulation.spawner_count().min(MAX_SPAWNERS as usize).div_ceil(32), 0);
        let mut hidden = 0;
        simulation.cull(frustum, layers, |spawner| {
            self.found[spawner as usize / 32] |= 1 << (spawner % 32);
            hidden += 1;
        });
        self.words.set_from(0, self.found.iter().copied());
        layers != 0 && hidden < simulation.playing().spawners
    }

    pub fn upload<'r, 'a>(&mut self, pass: Pass<'r, 'a>) -> Pass<'r, 'a> {
        self.words.upload(pass, &mut self.staging)
    }
}
