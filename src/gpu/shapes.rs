//! The shapes of the kernels on each kind of device. The algorithms are the same on all.

use ash::vk;

use super::Constants;
use super::constants::*;

/// The size of a texel in a buffer's texel view. See `shaders/include/texels.glsl`.
pub(super) const TEXEL_BYTES: u64 = 16;
/// In bytes. The largest system has 32 million slots, and no record for a slot takes more than 32 bytes.
const LONGEST_RECORDS: u64 = 1 << 30;

#[derive(Clone, Copy)]
pub(crate) struct Shapes {
    /// Particles for each invocation of the kernels that walk them.
    pub rows: u32,
    /// Invocations that walk neighbouring particles.
    row: u32,
    /// Invocations that share a block of a sort.
    sort_lanes: u32,
    /// The same for the radix scatter: at most 32.
    scatter_lanes: u32,
    /// Invocations that share the depths of a tile.
    depth_lanes: u32,
    /// Invocations that share the pixels of a tile, and the same if any sprite has images or lights.
    blend_lanes: u32,
    pub detailed_blend_lanes: u32,
    /// Those among them that cover a block of neighbouring pixels: from 8 to 32.
    team: u32,
    /// From one workgroup's tile to the next one's: 1, or a prime.
    chunk_stride: u32,
    /// Whether holding more in registers costs no occupancy.
    pub has_spare_registers: bool,
    /// Whether a texel view can span any buffer that is read through one.
    has_long_views: bool,
    /// Whether it is known to unpack subnormal halves.
    keeps_subnormals: bool,
}

impl Shapes {
    pub(super) fn for_device(
        driver: vk::DriverId,
        subgroup_size: u32,
        limits: &vk::PhysicalDeviceLimits,
    ) -> Self {
        let longest_buffer = LONGEST_RECORDS.min(limits.max_storage_buffer_range.into());
        let has_long_views = u64::from(limits.max_texel_buffer_elements) * TEXEL_BYTES >= longest_buffer;
        if driver != vk::DriverId::MESA_LLVMPIPE {
            return Self {
                rows: 4,
                row: GROUP,
                sort_lanes: 128,
                scatter_lanes: 32,
                depth_lanes: 64,
                blend_lanes: 256,
                detailed_blend_lanes: 256,
                team: 32,
                chunk_stride: 1,
                has_spare_registers: false,
                has_long_views,
                keeps_subnormals: false,
            };
        }
        // A CPU core runs one subgroup at a time. It pays for each invocation that it starts and each
        // barrier that switches subgroups, and its prefetcher wants each to walk memory in a straight line.
        let lanes = subgroup_size.clamp(8, 32);
        Self {
            rows: 32,
            row: lanes,
            sort_lanes: lanes,
            scatter_lanes: lanes,
            depth_lanes: lanes,
            blend_lanes: 32,
            detailed_blend_lanes: 128,
            team: lanes,
            chunk_stride: 509,
            has_spare_registers: true,
            has_long_views,
            keeps_subnormals: true,
        }
    }

    /// The name of the constant with this id, if it is a workgroup size.
    pub(super) fn workgroup_name(id: u32) -> Option<&'static str> {
        match id {
            SORT_LANES_ID => Some("SORT_LANES"),
            SCATTER_LANES_ID => Some("SCATTER_LANES"),
            DEPTH_LANES_ID => Some("DEPTH_LANES"),
            BLEND_LANES_ID => Some("BLEND_LANES"),
            _ => None,
        }
    }

    pub fn for_any_stage(&self) -> Constants {
        Constants::default()
            .with("HAS_LONG_VIEWS", self.has_long_views)
            .with("HAS_SPARE_REGISTERS", self.has_spare_registers)
            .with("KEEPS_SUBNORMALS", self.keeps_subnormals)
    }

    pub fn for_compute(&self) -> Constants {
        self.for_any_stage()
            .with("ROWS", self.rows)
            .with("ROW", self.row)
            .with("SORT_LANES", self.sort_lanes)
            .with("SCATTER_LANES", self.scatter_lanes)
            .with("DEPTH_LANES", self.depth_lanes)
            .with("BLEND_LANES", self.blend_lanes)
            .with("TEAM", self.team)
            .with("CHUNK_STRIDE", self.chunk_stride)
    }
}
