//! The camera, the lights and the fog, as the shaders take them.

use std::mem::offset_of;

use ash::vk;
use glam::{DMat4, DVec4, Vec3, Vec4Swizzles};

use super::job::Inputs;
use super::lamps::Lamps;
use super::motion::{Lapse, Tracker};
use super::recipe::Recipe;
use super::records::{self, Lamp};
use crate::Result;
use crate::camera::Frustum;
use crate::effect::Fog;
use crate::gpu::Gpu;
use crate::simulate::SortKey;

/// What the host can change of a view at no cost.
pub(crate) struct Outlook {
    /// It shows the instances that are in any of these.
    pub layers: u32,
    /// In metres.
    pub fog: Option<Fog>,
    pub tracker: Tracker,
}

impl Default for Outlook {
    fn default() -> Self {
        Self { layers: 1, fog: None, tracker: Tracker::default() }
    }
}

impl Outlook {
    pub fn shift_origin(&mut self, new_origin: Vec3) {
        self.tracker.shift_origin(new_origin);
        if let Some(fog) = &mut self.fog {
            fog.height -= new_origin.y;
        }
    }
}

pub(super) struct Uniforms {
    record: records::View,
    pub sort_key: SortKey,
    pub area: vk::Rect2D,
    pub frustum: Frustum,
    /// No particle gets more.
    pub most_light: f32,
    pub lights_dropped: u32,
    pub lapse: Lapse,
}

impl Uniforms {
    pub fn new(
        gpu: &Gpu,
        recipe: &Recipe,
        area: vk::Rect2D,
        outlook: &mut Outlook,
        inputs: &Inputs,
    ) -> Result<Self> {
        let lights = inputs.lights;
        let reference = inputs.simulation.reference;
        let to_host = recipe.desc.axes().matrix(reference);
        let lens =
            inputs.camera.lens(area.extent, recipe.target.flip_y, recipe.target.depth_order, to_host)?;
        let from_view = lens.to_view.inverse();
        let view = lens.to_view.as_mat4();
        let pixels = lens.to_pixels.as_mat4();
        let scale = recipe.resolution();
        let extent = recipe.extent(area);
        let to_pixels = glam::vec2(pixels.x_axis.x, pixels.y_axis.y) * scale;
        let frustum = lens.frustum(area.extent);
        let lamps = Lamps::gather(inputs, outlook.layers, view, &frustum);
        let wide = |vector: [f32; 3]| Vec3::from(vector).extend(0.0).to_array();
        let mut record = records::View {
            right: view.row(0).into(),
            up: view.row(1).into(),
            forward: view.row(2).into(),
            to_pixels: to_pixels.into(),
            skew: (pixels.z_axis.xy() * scale).into(),
            shift: (pixels.w_axis.xy() * scale).into(),
            w_row: pixels.row(3).zw().into(),
            z_row: pixels.row(2).zw().into(),
            size: [extent.width as f32, extent.height as f32],
            unit: (to_pixels / to_pixels.y.abs()).into(),
            largest_point: gpu.limits.point_size_range[1],
            lamp_count: lamps.kept.len() as u32,
            range: lens.range(),
            all_lamps: lamps.set(),
            ambient: wide(lights.ambient),
            to_sun: wide(view.transform_vector3(lights.sun_direction.into()).normalize_or_zero().into()),
            sun_color: wide(lights.sun_color),
            to_world: [0, 1, 2].map(|row| (to_host * from_view).row(row).as_vec4().into()),
            ..records::View::default()
        };
        record.lamps[..lamps.kept.len()].copy_from_slice(&lamps.kept);
        if let Some(fog) = &outlook.fog {
            describe_fog(&mut record, fog, from_view, reference);
        }
        let lapse = outlook.tracker.follow(gpu.frame(), &lens, reference, &mut record);
        let eye = from_view.w_axis.xyz().as_vec3();
        let sort_key = SortKey { eye: eye.into(), forward: view.row(2).xyz().into(), ..SortKey::default() };
        let daylight = Vec3::from(lights.ambient).max_element() + Vec3::from(lights.sun_color).max_element();
        let most_light = daylight + lamps.most_light();
        Ok(Self { record, sort_key, area, frustum, most_light, lights_dropped: lamps.dropped, lapse })
    }

    /// The part of the record that the shaders will read.
    pub fn bytes(&self) -> &[u8] {
        let used = offset_of!(records::View, lamps) + self.record.lamp_count as usize * size_of::<Lamp>();
        &bytemuck::bytes_of(&self.record)[..used]
    }
}

fn describe_fog(record: &mut records::View, fog: &Fog, from_view: DMat4, reference: Vec3) {
    let way_up = from_view.row(1) + DVec4::W * (f64::from(reference.y) - f64::from(fog.height));
    record.fog_color = fog.color;
    record.fog_density = fog.density;
    record.fog_thickening = (way_up * -f64::from(fog.height_falloff)).as_vec4().into();
}
