//! The twins of the structs in `shaders/draw`, where their fields are explained.

use ash::vk;

use crate::gpu::constants::{
    BUCKETS, DETAIL_BYTES, FIRST_LAMP_TEXEL, JOINT_BYTES, LOOK_TEXELS, MAX_LAMPS, MERGED_DRAW, MOST_MERGES,
    SPLAT_LAYERS,
};
use crate::gpu::{Gpu, shared_struct};
use crate::kinds::LookKind;
use crate::simulate::{SortKey, StreamStep};

shared_struct! {
    struct Lamp {
        position: [f32; 3],
        window: f32,
        color: [f32; 3],
        falloff: f32,
    }

    struct View {
        right: [f32; 4],
        up: [f32; 4],
        forward: [f32; 4],
        to_pixels: [f32; 2],
        skew: [f32; 2],
        shift: [f32; 2],
        w_row: [f32; 2],
        z_row: [f32; 2],
        size: [f32; 2],
        unit: [f32; 2],
        largest_point: f32,
        lamp_count: u32,
        range: [f32; 2],
        all_lamps: [u32; 2],
        ambient: [f32; 4],
        to_sun: [f32; 4],
        sun_color: [f32; 4],
        fog_color: [f32; 3],
        fog_density: f32,
        fog_thickening: [f32; 4],
        to_world: [[f32; 4]; 3],
        to_last: [[f32; 4]; 3],
        jitter: [f32; 2],
        motion_scale: [f32; 2],
        lamps: [Lamp; MAX_LAMPS as usize],
    }

    struct Footprint {
        center: [f32; 2],
        distance: f32,
        radius: f32,
    }

    struct Paint {
        red_green: u32,
        blue_material: u32,
        alpha: f32,
        turn: u32,
    }

    struct Tilt {
        directions: [u32; 3],
        half_height: f32,
    }

    struct Detail {
        light_axes: [u32; 2],
        emissive_lived: [u32; 2],
        age: f32,
        start_seed: u32,
    }

    struct Joint {
        center: [f32; 3],
        reach: f32,
        rib: [f32; 3],
        along_share: u32,
        paint: Paint,
    }

    struct MeshDraw {
        index_count: u32,
        instance_count: u32,
        first_index: u32,
        vertex_offset: i32,
        first_instance: u32,
        first_transform: u32,
        is_far_first: u32,
        spare: u32,
    }

    struct Look {
        color: [f32; 4],
        emissive: [f32; 3],
        material: u32,
        size: [f32; 2],
        angle: [f32; 2],
        spin: [f32; 2],
        near_fade: [f32; 2],
        color_keys: [u32; 2],
        opacity_keys: [u32; 2],
        size_keys: [u32; 2],
        emissive_keys: [u32; 2],
        spin_damping: f32,
        stretch: f32,
        hardness: f32,
        lighting: u32,
        has_detail: u32,
        inherits_color: u32,
        _end: [u32; 2],
    }

    struct Posing {
        axis: [f32; 3],
        facing: u32,
        top: [f32; 3],
        sort_offset: f32,
        aspect: [f32; 2],
        pivot: [f32; 2],
        flip: [f32; 2],
        tumble: [f32; 2],
        aspect_keys: [u32; 2],
        spin_keys: [u32; 2],
        speed_keys: [u32; 2],
        tint_keys: [u32; 2],
    }

    struct Flipbook {
        sheet: u32,
        first_texel: u32,
        grid: [u32; 2],
        pixels: [u32; 2],
        scroll: [f32; 2],
        side: u32,
        first: u32,
        count: u32,
        start: u32,
        fps: f32,
        flags: u32,
    }

    struct LookRecord {
        look: Look,
        posing: Posing,
        sides: [f32; 4],
        corners: [f32; 4],
        picture: Flipbook,
        mask: Flipbook,
        erosion_keys: [u32; 2],
        ramp_keys: [u32; 2],
        trail_width_keys: [u32; 2],
        trail_color_keys: [u32; 2],
    }

    struct Key {
        value: [f32; 4],
        times: [f32; 4],
    }

    struct DrawArguments {
        vertices: u32,
        instances: u32,
        zeros: [u32; 3],
        first: u32,
        last: u32,
        per_instance: u32,
    }

    struct Load {
        small: u32,
        tiles_filled: u32,
        tiles_touched: u32,
    }

    struct ViewCounters {
        draws: [DrawArguments; MERGED_DRAW as usize + 1],
        merges: [[u32; 4]; MOST_MERGES as usize],
        strips: [[u32; 2]; SPLAT_LAYERS as usize],
        loads: [Load; BUCKETS as usize],
        visible: u32,
        merged: u32,
        pairs: u32,
        segments: u32,
        unsorted_joints: u32,
        bins: u32,
        tile_entries: u32,
        overflowed: u32,
        chunks: u32,
        boxed_tiles: [u32; 2],
        deep_chunks: u32,
    }

    struct Raster {
        origin: [f32; 2],
        size: [f32; 2],
        scale: f32,
        _end: u32,
    }

    struct RasterPush {
        raster: Raster,
        draw: u32,
        corners: u32,
        is_sorted: u32,
    }

    struct SortSizePush {
        corners: u32,
    }

    struct SplatBucketPush {
        by: SortKey,
        bucket: u32,
        corners: u32,
    }

    struct CompositePush {
        origin: [f32; 2],
        size: [f32; 2],
        tiles_across: u32,
    }

    struct SplatPush {
        color: [f32; 3],
        layer: u32,
        origin: [f32; 2],
        size: [f32; 2],
    }

    struct FusedPush {
        raster: Raster,
        _gap: [u32; 2],
        step: StreamStep,
        advances: u32,
    }

    struct SceneDepthPush {
        origin: [i32; 2],
        last: [i32; 2],
        tiles_across: u32,
        is_sparse: u32,
    }

    struct Merging {
        capacity: u32,
        fan_bits: u32,
    }

    struct SortChunksPush {
        merging: Merging,
        corners: u32,
    }

    struct MergeChunksPush {
        merging: Merging,
        merge: u32,
    }

    struct TilePush {
        merging: Merging,
        budget: u32,
        alpha_cutoff: f32,
        brightest: f32,
        kept_pairs: u32,
        corners: u32,
    }

    struct TileGroups {
        bins: [u32; 4],
        scatter: [u32; 4],
        sort: [u32; 4],
        blend: [u32; 4],
        stack: [u32; 4],
        composite: [u32; 4],
    }

    struct Chunk {
        tile: u32,
        first: u32,
        count: u32,
        index: u32,
    }

    struct SpritesPush {
        by: SortKey,
        bucket: u32,
        takes: u32,
        order: u32,
        is_merged: u32,
        is_ranked: u32,
        corners: u32,
    }

    struct JointsPush {
        by: SortKey,
        order: u32,
        first_point: u32,
        follows_trails: u32,
    }

    struct TravelsPush {
        shift: [f32; 3],
        frame: u32,
        seconds: f32,
        numbering: u32,
        of_meshes: u32,
    }

    struct MeshKeysPush {
        room: u32,
        layers: u32,
    }

    struct MeshPush {
        reference: [f32; 3],
        emitter: u32,
        first_vertex: u32,
        covering: f32,
    }

    struct KeptSpritesPush {
        by: SortKey,
        pairs_kept: u32,
        pair_count: u32,
        corners: u32,
        multiply_corners: u32,
        bucket: u32,
    }
}

const _: () = assert!(size_of::<Joint>() == JOINT_BYTES as usize);
const _: () = assert!(size_of::<Detail>() == DETAIL_BYTES as usize);
const _: () = assert!(size_of::<LookRecord>() == 16 * LOOK_TEXELS as usize);
const _: () = assert!(std::mem::offset_of!(View, lamps) == 16 * FIRST_LAMP_TEXEL as usize);

impl Raster {
    /// An area with `scale` pixels for each of the view's.
    pub fn new(area: vk::Rect2D, scale: f32) -> Self {
        let origin = [area.offset.x as f32, area.offset.y as f32];
        Self { origin, size: [area.extent.width as f32, area.extent.height as f32], scale, _end: 0 }
    }
}

impl Detail {
    pub fn room_for_each(gpu: &Gpu) -> u32 {
        LookKind::detail_bytes(&gpu.hooked) / size_of::<Self>() as u32
    }
}
