//! The fields that forces sample, and the cells of colliders, shapes and curves.

use std::sync::Arc;

use ash::vk;
use glam::UVec3;

use super::field_atlas::{FieldShape, HalfFields, PackedFields};
use super::grid_buffer::GridBuffer;
use super::loans::{CopyTarget, Lent, Loans};
use super::store::{Backing, Piece, Store};
use super::{HostImages, Loan};
use crate::Result;
use crate::assets::{Grid, Relief};
use crate::gpu::constants::{COPIED_FIELD, GROUP, LIVE_FIELDS};
use crate::gpu::{Bindings, Bound, Buffer, Context, Gpu, Groups, Next, Recorder, Sampler, shared_struct};

shared_struct! {
    struct CopyFieldPush {
        size: [u32; 3],
        width: u32,
    }
}

/// The side that a host's field is taken to have until it has been measured.
const UNMEASURED_SIDE: u32 = 16;

/// A vector field, packed for the GPU.
pub(crate) struct StagedField {
    piece: Arc<Piece<PackedFields>>,
    unpacking: [[f32; 3]; 2],
}

impl StagedField {
    pub fn new(gpu: &Arc<Gpu>, grid: &Grid<[f32; 3]>) -> Result<Self> {
        let shape = FieldShape::new(gpu, grid.size().into())?;
        let (cells, unpacking) = grid.pack();
        let [width, height, depth] = grid.size().map(|side| side as usize);
        let mut texels = Vec::with_capacity(shape.texel_count() as usize);
        for z in 0..shape.texels.z as usize {
            for y in 0..shape.texels.y as usize {
                let row = &cells[(z % depth * height + y % height) * width..][..width];
                texels.extend(row.iter().cycle().take(shape.texels.x as usize));
            }
        }
        Ok(Self { piece: Piece::new(shape, Buffer::staged::<u32>(gpu, "vector field", &texels)?), unpacking })
    }
}

/// So many items of floats, ready for the GPU.
pub(crate) struct StagedCells {
    piece: Arc<Piece<GridBuffer>>,
    pub count: u32,
}

impl StagedCells {
    pub fn new(gpu: &Arc<Gpu>, floats: &[f32], count: u32) -> Result<Self> {
        Ok(Self { piece: Piece::new(floats.len() as u32, Buffer::staged(gpu, "cells", floats)?), count })
    }
}

/// A height map or a distance field.
pub(crate) struct StagedGrid {
    pub cells: StagedCells,
    pub relief: Relief,
}

impl StagedGrid {
    pub fn new(gpu: &Arc<Gpu>, grid: &Grid<f32>) -> Result<Self> {
        let cells = StagedCells::new(gpu, grid.cells(), grid.cells().len() as u32)?;
        Ok(Self { cells, relief: Relief::of(grid) })
    }
}

/// Where a field's vectors are, as `Force` in `shaders/simulate/forces.glsl` describes it.
#[derive(Clone, Copy)]
pub(crate) struct FieldPlace {
    pub source: u32,
    pub texels: [u32; 3],
    /// The scale and the bias that turn a texel into a vector.
    pub unpacking: [[f32; 3]; 2],
}

impl FieldPlace {
    /// For vectors that need neither an atlas nor unpacking.
    pub fn plain(source: u32) -> Self {
        Self { source, texels: [0; 3], unpacking: [[1.0; 3], [0.0; 3]] }
    }

    fn boxed(self, corner: UVec3, shape: FieldShape) -> Self {
        Self { texels: (corner | shape.cells << 16_u32).into(), ..self }
    }
}

/// The memory that a step's places refer to. It outlives a repacking for as long as that step needs it.
#[derive(Clone)]
pub(crate) struct MotionMemory {
    fields: Arc<PackedFields>,
    copies: Arc<HalfFields>,
    grids: Arc<GridBuffer>,
}

impl MotionMemory {
    pub fn cells(&self) -> &Buffer {
        &self.grids.buffer
    }
}

pub(crate) struct MotionStores {
    fields: Store<PackedFields>,
    copies: Store<HalfFields>,
    grids: Store<GridBuffer>,
    loans: Loans<HalfFields>,
    sampler: Sampler,
}

impl MotionStores {
    pub fn new(context: &Context) -> Result<Self> {
        let gpu = &context.gpu;
        let sampler = || Sampler::smooth(gpu, vk::SamplerMipmapMode::NEAREST, vk::SamplerAddressMode::REPEAT);
        Ok(Self {
            fields: Store::new(gpu)?,
            copies: Store::new(gpu)?,
            grids: Store::new(gpu)?,
            loans: Loans::new(context, sampler()?)?,
            sampler: sampler()?,
        })
    }

    pub fn add<'a>(
        &mut self,
        fields: impl Iterator<Item = &'a StagedField>,
        cells: impl Iterator<Item = &'a StagedCells>,
    ) -> Result<()> {
        self.fields.add(fields.map(|field| &field.piece))?;
        self.grids.add(cells.map(|cells| &cells.piece))
    }

    pub fn shrink(&mut self) {
        self.fields.shrink();
        self.copies.shrink();
        self.grids.shrink();
    }

    pub fn keep_only(&mut self, loans: &[&Loan]) {
        self.loans.keep_only(loans);
    }

    pub fn assign(&mut self, loans: &[&Loan]) {
        self.loans.assign(loans);
    }

    /// Goes up whenever a place changes.
    pub fn moves(&self) -> u64 {
        self.fields.packings + self.copies.packings + self.grids.packings + self.loans.moves()
    }

    pub fn place_of(&self, field: &StagedField) -> Option<FieldPlace> {
        let place = FieldPlace { unpacking: field.unpacking, ..FieldPlace::plain(0) };
        Some(place.boxed(self.fields.place_of(&field.piece)?, field.piece.shape))
    }

    pub fn place_of_loan(&self, loan: &Loan, images: &HostImages) -> Option<FieldPlace> {
        Some(match self.loans.find(loan, images)? {
            Lent::Live(binding) => FieldPlace::plain(binding),
            Lent::Copied(piece) => {
                FieldPlace::plain(COPIED_FIELD).boxed(self.copies.place_of(piece)?, piece.shape)
            }
        })
    }

    pub fn first_cell(&self, cells: &StagedCells) -> Option<u32> {
        self.grids.place_of(&cells.piece)
    }

    pub fn bytes(&self) -> u64 {
        self.fields.backing.bytes() + self.copies.backing.bytes() + self.grids.backing.bytes()
    }

    pub fn has_uploads(&self, images: &HostImages) -> bool {
        let stores = [self.fields.has_uploads(), self.copies.has_uploads(), self.grids.has_uploads()];
        stores.contains(&true) || self.loans.has_work(images)
    }

    /// Records the uploads and copies that loading has left. Places may change.
    pub fn upload(&mut self, recorder: &mut Recorder, images: &HostImages, readers: Next) -> Result<()> {
        self.loans.copy(recorder, &mut self.copies, images)?;
        self.fields.upload(recorder, "upload fields", readers);
        self.copies.upload(recorder, "upload the host's fields", readers);
        self.grids.upload(recorder, "upload cells", readers);
        Ok(())
    }

    /// Gives the atlases that hold nothing a layout, so that they can be bound.
    pub fn initialize(&self, recorder: &mut Recorder, readers: Next) {
        self.fields.backing.initialize(recorder, readers);
        self.copies.backing.initialize(recorder, readers);
    }

    pub fn memory(&self) -> MotionMemory {
        MotionMemory {
            fields: self.fields.backing.clone(),
            copies: self.copies.backing.clone(),
            grids: self.grids.backing.clone(),
        }
    }

    pub fn bind(&self, bindings: Bindings, memory: &MotionMemory, images: &HostImages) -> Bindings {
        let bindings = bindings
            .with("Cells", memory.cells())
            .with_image("field_atlas", memory.fields.image.texture(), &self.sampler)
            .with_image("copied_fields", memory.copies.image.texture(), &self.sampler);
        self.loans.bind(bindings, images, memory.copies.image.texture())
    }
}

const LIVE: [&str; LIVE_FIELDS as usize] =
    ["live_field0", "live_field1", "live_field2", "live_field3", "live_field4", "live_field5"];

impl CopyTarget for HalfFields {
    const SHADER: &str = "copy_field.comp";
    const LIVE: &[&str] = &LIVE;

    fn shape_of_copy(gpu: &Gpu, _: &Loan, size: Option<UVec3>) -> Result<FieldShape> {
        let mut shape = FieldShape::new(gpu, size.unwrap_or(UVec3::splat(UNMEASURED_SIDE)))?;
        while Self::staged_bytes(shape) > gpu.limits.max_storage_buffer_range.into() {
            shape = FieldShape::new(gpu, (shape.cells + 1) / 2)?;
        }
        Ok(shape)
    }

    fn staged_bytes(shape: FieldShape) -> u64 {
        8 * shape.texel_count()
    }

    fn record_copy(recorder: &mut Recorder, kernel: &Bound, shape: FieldShape, next: Next) {
        let UVec3 { x: width, y: height, z: depth } = shape.texels;
        let push = CopyFieldPush { size: shape.cells.into(), width };
        let groups = Groups::Grid([width.div_ceil(GROUP), height, depth]);
        recorder.pass("copy a host's field").dispatch(kernel, &push, groups).flush(next);
    }
}
