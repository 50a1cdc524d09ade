//! What the host's hooks are told of each spawner, as `shaders/hooks/material.glsl` reads it.

use std::sync::Arc;

use glam::Vec3;

use crate::effect::{Emitter, Source};
use crate::error::require;
use crate::gpu::{Buffer, Gpu, Hooked, Pass, Staging, Table};
use crate::{Error, Result};

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Material {
    parameters: [f32; 4],
    reference: [f32; 3],
    number: u32,
}

/// A context without hooks has no table.
pub(super) struct Materials {
    table: Option<Table<Material>>,
    /// The records that a texel view reaches.
    most: usize,
}

impl Materials {
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        Ok(Self {
            table: gpu.hooked.any().then(|| Table::new(gpu, "materials")).transpose()?,
            most: gpu.limits.max_texel_buffer_elements as usize / 2,
        })
    }

    pub fn buffer(&self) -> Option<(&'static str, &Buffer)> {
        self.table.as_ref().map(|table| ("Materials", &table.buffer))
    }

    pub fn reserve(&mut self, spawners: usize) -> Result<()> {
        let Some(table) = &mut self.table else { return Ok(()) };
        require!(
            spawners <= self.most,
            "with hooks, this device plays at most {} emitters at once",
            self.most
        );
        table.reserve(spawners)
    }

    /// `parameters` are its instance's, and `reference` is where its positions count from.
    pub fn set(&mut self, spawner: usize, emitter: &Emitter, parameters: Option<[f32; 4]>, reference: Vec3) {
        if let Some(table) = &mut self.table {
            let parameters = parameters.unwrap_or(emitter.parameters);
            table
                .set(spawner, Material { parameters, reference: reference.into(), number: emitter.material });
        }
    }

    pub fn upload<'r, 'a>(&mut self, pass: Pass<'r, 'a>, staging: &mut Staging) -> Pass<'r, 'a> {
        match &mut self.table {
            Some(table) => table.upload(pass, staging),
            None => pass,
        }
    }
}

/// Fails if a source cannot run a context's hooks.
pub(super) fn check_source(hooked: &Hooked, source: Source) -> Result<()> {
    if hooked.any() && !hooked.sources.contains(&source.to_string()) {
        return Err(Error::Unsupported(format!(
            "the hooks were not compiled for source = \"{source}\"; add `--source {source}` to `{}`",
            hooked.command
        )));
    }
    if hooked.force && source == Source::Stateless {
        let message = "the hook spindrift_force has no closed form, which source = \"stateless\" needs";
        return Err(Error::Unsupported(message.to_owned()));
    }
    Ok(())
}
