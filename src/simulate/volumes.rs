//! The images and cells that forces and colliders sample.

use std::sync::Arc;

use ash::vk;

use super::step::CollisionDepth;
use crate::assets::Grid;
use crate::effect::{Effect, Field, Force, Solid, Vectors};
use crate::error::require;
use crate::gpu::constants::MAX_FIELDS;
use crate::gpu::{Bindings, Buffer, Gpu, HostImages, MemoryUse, Next, Recorder, Sampler, Texture};
use crate::{Error, Result};

const FIELD_NAMES: [&str; MAX_FIELDS as usize] = ["field0", "field1", "field2", "field3", "field4", "field5"];

/// What tells one field's image from another's.
type FieldKey = (Vectors, u32, u32);

fn key_of(field: &Field) -> FieldKey {
    let noise = u32::from(field.vectors == Vectors::Turbulence);
    (field.vectors.clone(), noise * field.resolution, noise * field.seed)
}

#[derive(Clone)]
enum FieldImage {
    /// With the scale and bias that unpack it.
    Own(Arc<Texture>, [[f32; 3]; 2]),
    Host(String),
}

pub(super) struct Volumes {
    fields: Vec<(FieldKey, FieldImage)>,
    /// Each height or distance field, and where it starts in `cells`.
    grids: Vec<(Grid<f32>, u32)>,
    cells: Buffer,
    staged_cells: Option<Buffer>,
    blank_volume: Texture,
    blank_picture: Texture,
    repeating: Sampler,
    exact: Sampler,
}

impl Volumes {
    /// Images that `previous` has are not made again.
    pub fn new(gpu: &Arc<Gpu>, effects: &[&Effect], previous: Option<&Self>) -> Result<Self> {
        let mut fields: Vec<(FieldKey, FieldImage)> = Vec::new();
        for force in effects.iter().flat_map(|effect| &effect.forces) {
            let Force::Field(field) = force else { continue };
            let key = key_of(field);
            if field.vectors != Vectors::Curl && fields.iter().all(|known| known.0 != key) {
                require!(
                    fields.len() < FIELD_NAMES.len(),
                    "a system takes at most {MAX_FIELDS} different vector fields"
                );
                let kept = previous.and_then(|previous| previous.fields.iter().find(|known| known.0 == key));
                fields.push((key, kept.map_or_else(|| field_image(gpu, field), |kept| Ok(kept.1.clone()))?));
            }
        }

        let (mut grids, mut values): (Vec<(Grid<f32>, u32)>, Vec<f32>) = Default::default();
        for collider in effects.iter().flat_map(|effect| &effect.colliders) {
            if let Solid::Heightfield { heights: grid, .. } | Solid::Sdf { distances: grid, .. } =
                &collider.solid
                && grids.iter().all(|known| known.0 != *grid)
            {
                grids.push((grid.clone(), values.len() as u32));
                values.extend(grid.cells());
            }
        }
        let cells =
            Buffer::of::<f32>(gpu, "collider cells", u32::try_from(values.len()).unwrap_or(u32::MAX))?;
        let mut staged_cells = (!values.is_empty())
            .then(|| Buffer::new(gpu, "collider cells", cells.size, MemoryUse::Upload))
            .transpose()?;
        staged_cells
            .iter_mut()
            .for_each(|staged| staged.mapped_mut().copy_from_slice(bytemuck::cast_slice(&values)));

        Ok(Self {
            fields,
            grids,
            cells,
            staged_cells,
            blank_volume: Texture::blank(gpu, vk::ImageViewType::TYPE_3D)?,
            blank_picture: Texture::blank(gpu, vk::ImageViewType::TYPE_2D)?,
            repeating: Sampler::new(gpu, vk::Filter::LINEAR, vk::SamplerAddressMode::REPEAT)?,
            exact: Sampler::exact(gpu)?,
        })
    }

    pub fn field_count(&self) -> u32 {
        self.fields.len() as u32
    }

    /// A field's image, and the scale and bias that unpack it.
    pub fn field(&self, field: &Field) -> (u32, [[f32; 3]; 2]) {
        let key = key_of(field);
        match (0..).zip(&self.fields).find(|(_, known)| known.0 == key) {
            Some((index, (_, FieldImage::Own(_, unpacking)))) => (index, *unpacking),
            found => (found.map_or(field.seed, |found| found.0), [[1.0; 3], [0.0; 3]]),
        }
    }

    pub fn first_cell(&self, grid: &Grid<f32>) -> u32 {
        self.grids.iter().find(|known| known.0 == *grid).map_or(0, |known| known.1)
    }

    fn textures(&self) -> impl Iterator<Item = &Texture> {
        let own = self.fields.iter().filter_map(|(_, image)| {
            if let FieldImage::Own(texture, _) = image { Some(&**texture) } else { None }
        });
        own.chain([&self.blank_volume, &self.blank_picture])
    }

    pub fn bytes(&self) -> u64 {
        self.cells.size + self.textures().map(|texture| texture.image.bytes).sum::<u64>()
    }

    pub fn bind(
        &self,
        mut bindings: Bindings,
        images: &HostImages,
        depth: Option<&CollisionDepth>,
    ) -> Result<Bindings> {
        let own = |texture: &Texture| (texture.image.view(), Texture::LAYOUT);
        for (index, name) in FIELD_NAMES.into_iter().enumerate() {
            let (view, layout) = match self.fields.get(index) {
                Some((_, FieldImage::Own(texture, _))) => own(texture),
                Some((_, FieldImage::Host(name))) => images.get(name)?,
                None => own(&self.blank_volume),
            };
            bindings = bindings.with_image(name, view, layout, &self.repeating);
        }
        let blank = own(&self.blank_picture);
        let normals =
            depth.and_then(|depth| depth.normals).map_or(blank, |normals| (normals.view, normals.layout));
        let depth = depth.map_or(blank, |depth| (depth.depth.view, depth.depth.layout));
        Ok(bindings
            .with("Cells", &self.cells)
            .with_image("collision_depth", depth.0, depth.1, &self.exact)
            .with_image("collision_normals", normals.0, normals.1, &self.exact))
    }

    pub fn upload_once(&mut self, recorder: &mut Recorder) {
        Texture::upload_once(recorder, self.textures(), Next::COMPUTE_READ);
        if let Some(staged) = self.staged_cells.take() {
            recorder.pass("upload cells").copy(&staged, &self.cells).flush(Next::COMPUTE_READ);
        }
    }
}

fn field_image(gpu: &Arc<Gpu>, field: &Field) -> Result<FieldImage> {
    let grid = match &field.vectors {
        Vectors::Image(name) => return Ok(FieldImage::Host(name.clone())),
        Vectors::Grid(grid) => grid.clone(),
        _ => Grid::turbulence(field.resolution, field.seed),
    };
    let ([width, height, depth], most) = (grid.size(), gpu.limits.max_image_dimension3_d);
    if width.max(height).max(depth) > most {
        return Err(Error::Unsupported(format!(
            "a field of {width}x{height}x{depth} is beyond this device; {most} a side would fit"
        )));
    }
    let (texels, unpacking) = grid.pack();
    let info = vk::ImageCreateInfo::default()
        .format(vk::Format::A2B10G10R10_UNORM_PACK32)
        .extent(vk::Extent3D { width, height, depth });
    let texture = Texture::new(
        gpu,
        "vector field",
        vk::ImageViewType::TYPE_3D,
        info,
        &[bytemuck::cast_slice(&texels)],
    )?;
    Ok(FieldImage::Own(Arc::new(texture), unpacking))
}
