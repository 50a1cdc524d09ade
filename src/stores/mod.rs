//! The images, fields and height maps of a system's effects on the GPU. They come and go by the piece.

mod field_atlas;
mod grid_buffer;
mod host_images;
mod loans;
mod mesh_buffer;
mod motion_stores;
mod sheet_atlas;
mod sheets;
mod store;

pub(crate) use host_images::HostImages;
pub(crate) use loans::Loan;
pub(crate) use mesh_buffer::MeshBuffer;
pub(crate) use motion_stores::{
    FieldPlace, MotionMemory, MotionStores, StagedCells, StagedField, StagedGrid,
};
pub(crate) use sheets::{SheetPlace, Sheets, StagedSheet};
