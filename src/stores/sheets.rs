//! The pictures of all of a system's sprites, bound together so that they can make one draw.

use std::sync::Arc;

use ash::vk;
use glam::UVec3;

use super::loans::{CopyTarget, Lent, Loans};
use super::sheet_atlas::{PAGE_SIDE, SheetAtlas};
use super::store::{Backing, Piece, Store};
use super::{HostImages, Loan};
use crate::Result;
use crate::assets::{Artwork, Outline, SheetLayout};
use crate::gpu::constants::{GROUP, LIVE_SHEETS, NO_SHEET, STORED_SHEET};
use crate::gpu::{
    Bindings, Bound, Buffer, Context, Gpu, Groups, Image, MemoryUse, Next, Recorder, Sampler, shared_struct,
};

shared_struct! {
    struct CopySheetPush {
        side: u32,
        first: u32,
        before: u32,
        rows: u32,
    }
}

/// The side that a host's image is taken to have until it has been measured.
const UNMEASURED_SIDE: u32 = 128;

/// A sheet's cells with their mip levels, ready for the GPU.
pub(crate) struct StagedSheet {
    piece: Arc<Piece<SheetAtlas>>,
    /// Around what shows in any cell.
    pub outline: Outline,
}

impl StagedSheet {
    /// The slow part of loading an image, for any thread.
    pub fn new(gpu: &Arc<Gpu>, artwork: &Artwork) -> Result<Self> {
        let cells = SheetLayout::new(artwork, PAGE_SIDE);
        SheetAtlas::size_for(gpu, &[cells])?;
        let mut staged =
            Buffer::new(gpu, "sprite cells", SheetAtlas::staged_bytes(cells), MemoryUse::Upload)?;
        let outline = cells.cut(artwork, staged.mapped_mut().as_chunks_mut().0);
        Ok(Self { piece: Piece::new(cells, staged), outline })
    }
}

/// Where a sheet's cells are, as `Flipbook` in `shaders/draw/look_record.glsl` describes it.
#[derive(Clone, Copy)]
pub(crate) struct SheetPlace {
    pub sheet: u32,
    pub first_texel: u32,
    pub side: u32,
}

impl SheetPlace {
    pub const NONE: Self = Self { sheet: NO_SHEET, first_texel: 0, side: 1 };
}

pub(crate) struct Sheets {
    store: Store<SheetAtlas>,
    loans: Loans<SheetAtlas>,
    /// Shaders blend the atlas's levels themselves, since each level needs a margin of its own.
    sampler: Sampler,
    blank: Image,
}

impl Sheets {
    const READERS: Next = Next::COMPUTE_READ.and(Next::FRAGMENT);

    pub fn new(context: &Context) -> Result<Self> {
        let sampler = |levels| Sampler::smooth(&context.gpu, levels, vk::SamplerAddressMode::CLAMP_TO_EDGE);
        Ok(Self {
            store: Store::new(&context.gpu)?,
            loans: Loans::new(context, sampler(vk::SamplerMipmapMode::LINEAR)?)?,
            sampler: sampler(vk::SamplerMipmapMode::NEAREST)?,
            blank: Image::blank(&context.gpu, vk::ImageViewType::TYPE_2D)?,
        })
    }

    pub fn add<'a>(&mut self, sheets: impl Iterator<Item = &'a StagedSheet>) -> Result<()> {
        self.store.add(sheets.map(|sheet| &sheet.piece))
    }

    pub fn shrink(&mut self) {
        self.store.shrink();
    }

    pub fn keep_only(&mut self, loans: &[&Loan]) {
        self.loans.keep_only(loans);
    }

    pub fn assign(&mut self, loans: &[&Loan]) {
        self.loans.assign(loans);
    }

    pub fn is_live(&self, loan: &Loan) -> bool {
        self.loans.binding_of(loan).is_some()
    }

    /// Goes up whenever an image of the host's becomes live, or ceases to be.
    pub fn rebindings(&self) -> u64 {
        self.loans.rebindings
    }

    /// Goes up whenever a place changes.
    pub fn moves(&self) -> u64 {
        self.store.packings + self.loans.moves()
    }

    pub fn place_of(&self, sheet: &StagedSheet) -> Option<SheetPlace> {
        self.place_of_piece(&sheet.piece)
    }

    pub fn place_of_loan(&self, loan: &Loan, images: &HostImages) -> Option<SheetPlace> {
        match self.loans.find(loan, images)? {
            Lent::Live(binding) => Some(SheetPlace { sheet: binding, first_texel: 0, side: 1 }),
            Lent::Copied(piece) => self.place_of_piece(piece),
        }
    }

    fn place_of_piece(&self, piece: &Piece<SheetAtlas>) -> Option<SheetPlace> {
        Some(SheetPlace {
            sheet: STORED_SHEET,
            first_texel: self.store.place_of(piece)? as u32,
            side: piece.shape.side,
        })
    }

    pub fn bytes(&self) -> u64 {
        self.store.backing.bytes() + self.blank.bytes
    }

    pub fn has_uploads(&self, images: &HostImages) -> bool {
        self.store.has_uploads() || self.loans.has_work(images)
    }

    /// Records the uploads and copies that loading has left. Places may change.
    pub fn upload(&mut self, recorder: &mut Recorder, images: &HostImages) -> Result<()> {
        self.loans.copy(recorder, &mut self.store, images)?;
        self.store.upload(recorder, "upload sheets", Self::READERS);
        Ok(())
    }

    /// Also gives the images that hold nothing a layout, so that they can be bound.
    pub fn bind(&self, recorder: &mut Recorder, bindings: Bindings, images: &HostImages) -> Bindings {
        self.store.backing.initialize(recorder, Self::READERS);
        recorder.initialize(&self.blank, Self::READERS);
        let bindings = bindings.with_image("sheet_atlas", self.store.backing.image.texture(), &self.sampler);
        self.loans.bind(bindings, images, self.blank.texture())
    }
}

const LIVE: [&str; LIVE_SHEETS as usize] = ["live_sheet0", "live_sheet1", "live_sheet2"];

impl CopyTarget for SheetAtlas {
    const SHADER: &str = "copy_sheet.comp";
    const LIVE: &[&str] = &LIVE;

    fn shape_of_copy(gpu: &Gpu, loan: &Loan, size: Option<UVec3>) -> Result<SheetLayout> {
        let grid = loan.grid;
        let size = size.unwrap_or(UVec3::splat(UNMEASURED_SIDE));
        let side = size.x.div_ceil(grid[0]).max(size.y.div_ceil(grid[1])).next_power_of_two();
        let mut cells = SheetLayout {
            grid,
            side: side.min(PAGE_SIDE),
            count: grid[0] * grid[1] * loan.names().count() as u32,
        };
        while Self::staged_bytes(cells) > gpu.limits.max_storage_buffer_range.into() {
            cells.side /= 2;
        }
        Ok(cells)
    }

    fn staged_bytes(cells: SheetLayout) -> u64 {
        4 * cells.texel_count()
    }

    fn record_copy(recorder: &mut Recorder, kernel: &Bound, cells: SheetLayout, next: Next) {
        for level in 0..cells.levels() {
            let side = cells.side >> level;
            let [before, first] =
                [level.saturating_sub(1), level].map(|level| cells.first_texel(level, 0) as u32);
            let groups =
                Groups::Grid([side.pow(2).div_ceil(GROUP), cells.grid[0], cells.count / cells.grid[0]]);
            recorder
                .pass(format_args!("copy a host's sheet: level {level}"))
                .dispatch(kernel, &CopySheetPush { side, first, before, rows: cells.grid[1] }, groups)
                .flush(if side == 1 { next } else { Next::COMPUTE });
        }
    }
}
