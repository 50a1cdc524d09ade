//! The twins of the structs in `shaders/simulate`, where their fields are explained.

use crate::gpu::shared_struct;

shared_struct! {
    struct Admission {
        accepted: u32,
        whole: u32,
        skipped: u32,
        thinning: f32,
    }

    struct Bucket {
        groups: [u32; 4],
        first: u32,
        end: u32,
        _end: [u32; 2],
    }

    struct StripCount {
        groups: [u32; 4],
        wanted: u32,
        kept: u32,
        _end: [u32; 2],
    }

    struct KinCounters {
        children: [u32; 4],
        trails: StripCount,
        ribbons: StripCount,
        children_dropped: [u32; 2],
        children_unseen: [u32; 2],
        impacts_dropped: u32,
        broods: u32,
        knots: u32,
        reports: u32,
    }

    struct Counters {
        entry_groups: [u32; 4],
        list_groups: [u32; 4],
        birth_groups: [u32; 4],
        candidates: [u32; 4],
        victims: [u32; 4],
        admission: Admission,
        entries: u32,
        slots: u32,
        alive: u32,
        born: u32,
        dropped: u32,
        evicted: u32,
        batch_count: u32,
        drawn: u32,
        kin: KinCounters,
    }

    struct Spawner {
        gravity: [f32; 3],
        dt: f32,
        life: [f32; 2],
        emitter: u32,
        scale: f32,
        wind: [f32; 3],
        drag: f32,
        colliders: [u32; 3],
        priority: u32,
        forces: [u32; 3],
        list: u32,
        mass: [f32; 2],
        pace: f32,
        radius: f32,
        lead: u32,
        is_guided: u32,
        rotation: [i16; 4],
        tint: [f32; 4],
    }

    struct Jump {
        rotation: [f32; 4],
        pivot: [f32; 3],
        growth: f32,
        shift: [f32; 3],
        _end: u32,
    }

    struct Guide {
        jump: Jump,
        ahead: Jump,
        pivot: [f32; 3],
        follow: f32,
        velocity: [f32; 3],
        is_brief: u32,
        spin: [f32; 3],
        _gap: u32,
        speed_curve: [u32; 2],
        _end: [u32; 2],
    }

    struct Parentage {
        trigger: u32,
        every: f32,
        count: [u32; 2],
        chance: f32,
        inherit_velocity: f32,
        inherits_color: u32,
        seed: u32,
        life: f32,
        next: u32,
    }

    struct Kin {
        axis: [f32; 3],
        cuts: u32,
        parentage: Parentage,
        colors: [u32; 2],
        tints: [u32; 2],
        instance: [u32; 2],
        first_child: u32,
        motion: u32,
        reports: u32,
        layers: u32,
        trail_points: u32,
        trail_look: u32,
        trail_interval: f32,
        trail_seconds: f32,
        follows: u32,
        _end: [u32; 3],
    }

    struct Style {
        measures: [f32; 3],
        figure: u32,
        across: [f32; 3],
        arc: f32,
        scale: [f32; 3],
        flags: u32,
        least_velocity: [f32; 3],
        launch: u32,
        velocity_span: [f32; 3],
        flattening: f32,
        places: [u32; 2],
        tilt: [f32; 2],
        spread: f32,
        follow: f32,
        _end: [u32; 2],
    }

    struct Emitter {
        extent: [f32; 3],
        shape: u32,
        direction: [f32; 3],
        cone_height: f32,
        speed: [f32; 2],
        has_style: u32,
        lineage: u32,
        style: Style,
    }

    struct Mount {
        rotation: [f32; 4],
        position: [f32; 3],
        scale: f32,
        velocity: [f32; 3],
        emitter: u32,
        spin: [f32; 3],
        seed: u32,
        offset: [f32; 3],
        inherit: f32,
        own_rotation: [f32; 4],
        own_velocity: [f32; 3],
        moves: u32,
        own_spin: [f32; 3],
        _end: u32,
    }

    struct Batch {
        first: u32,
        spawner: u32,
        serial: [u32; 2],
        start: f32,
        interval: f32,
        ring: [u32; 2],
        burst_size: u32,
        ramp: f32,
    }

    struct Force {
        rotation: [f32; 4],
        position: [f32; 3],
        kind: u32,
        velocity: [f32; 3],
        strength: f32,
        inverse_size: [f32; 3],
        radius: f32,
        scale: [f32; 3],
        pull: f32,
        bias: [f32; 3],
        source: u32,
        texels: [u32; 3],
        flags: u32,
        curve: [u32; 2],
        variation: f32,
        salt: u32,
    }

    struct Collider {
        rotation: [f32; 4],
        pivot: [f32; 3],
        traits: u32,
        low: [f32; 3],
        rounding: f32,
        high: [f32; 3],
        rank: f32,
        velocity: [f32; 3],
        friction: f32,
        spin: [f32; 3],
        bounce: f32,
        cells: [u32; 3],
        first_cell: u32,
        density: [f32; 3],
        detail: f32,
        caution: f32,
        slope: f32,
        speed: f32,
        turn_rate: f32,
    }

    struct DepthCamera {
        to_pixels: [f32; 16],
        eye: [f32; 4],
        to_distance: [f32; 4],
        area: [i32; 4],
        normal_decoding: [f32; 2],
        far_depth: f32,
        pixel_size: f32,
    }

    struct SortKey {
        eye: [f32; 3],
        _gap: u32,
        forward: [f32; 3],
        _end: u32,
    }
}

impl Batch {
    /// Its births.
    pub fn count(&self) -> u32 {
        self.ring[1]
    }
}
