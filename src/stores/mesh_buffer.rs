//! A mesh that particles are drawn as. Each has a draw of its own, and so needs no place in an atlas.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use glam::Vec3;

use crate::Result;
use crate::assets::Mesh;
use crate::gpu::{Buffer, Gpu, Pass, lock};

pub(crate) struct MeshBuffer {
    /// Indices of 32 bits, and then a position and a normal for each vertex.
    pub buffer: Buffer,
    pub index_count: u32,
    /// Until its first draw.
    staged: Mutex<Option<Buffer>>,
}

impl MeshBuffer {
    pub fn new(gpu: &Arc<Gpu>, mesh: &Mesh) -> Result<Self> {
        let mut numbers = HashMap::new();
        let mut vertices = Vec::new();
        let number_of = |(position, normal): (&Vec3, &Vec3)| {
            let vertex = [position, normal].map(|vector| vector.to_array().map(f32::to_bits));
            *numbers.entry(vertex).or_insert_with(|| {
                vertices.push(vertex);
                vertices.len() as u32 - 1
            })
        };
        let corners =
            mesh.triangles().iter().flat_map(|triangle| triangle.corners.iter().zip(&triangle.normals));
        let mut words: Vec<u32> = corners.map(number_of).collect();
        let index_count = words.len() as u32;
        words.extend(vertices.as_flattened().as_flattened());
        Ok(Self {
            buffer: Buffer::of::<u32>(gpu, "mesh", words.len() as u32)?,
            index_count,
            staged: Mutex::new(Some(Buffer::staged(gpu, "mesh", &words)?)),
        })
    }

    /// Adds its upload to a pass, if it has had none.
    pub fn upload<'r, 'a>(&self, pass: Pass<'r, 'a>) -> Pass<'r, 'a> {
        match lock(&self.staged).take() {
            Some(staged) => pass.copy(&staged, &self.buffer),
            None => pass,
        }
    }
}
