//! The camera and the lights, as the shaders take them.

use ash::vk;
use glam::{Vec3, Vec4Swizzles};

use super::job::Inputs;
use super::recipe::Recipe;
use super::records::View;
use crate::Result;
use crate::camera::Frustum;
use crate::gpu::Gpu;
use crate::simulate::SortKey;

pub(super) struct Uniforms {
    pub record: View,
    pub sort_key: SortKey,
    pub area: vk::Rect2D,
    pub frustum: Frustum,
}

impl Uniforms {
    pub fn new(gpu: &Gpu, recipe: &Recipe, area: vk::Rect2D, inputs: &Inputs) -> Result<Self> {
        let lights = inputs.lights;
        let reference = inputs.simulation.reference;
        let to_host = recipe.desc.axes().matrix(reference);
        let lens =
            inputs.camera.lens(area.extent, recipe.target.flip_y, recipe.target.depth_order, to_host)?;
        let view = lens.to_view.as_mat4();
        let pixels = lens.to_pixels.as_mat4();
        let scale = recipe.resolution();
        let extent = recipe.extent(area);
        let to_pixels = glam::vec2(pixels.x_axis.x, pixels.y_axis.y) * scale;
        let wide = |vector: [f32; 3]| Vec3::from(vector).extend(0.0).to_array();
        let mut record = View {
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
            light_count: lights.points.len() as u32,
            range: lens.range(),
            ambient: wide(lights.ambient),
            to_sun: wide(view.transform_vector3(lights.sun_direction.into()).normalize_or_zero().into()),
            sun_color: wide(lights.sun_color),
            ..View::default()
        };
        for (index, light) in lights.points.iter().enumerate() {
            record.light_positions[index] =
                wide(view.transform_point3(Vec3::from(light.position) - reference).into());
            record.light_colors[index] = wide(light.color);
        }
        let eye = lens.to_view.inverse().w_axis.xyz().as_vec3();
        let sort_key = SortKey { eye: eye.into(), forward: view.row(2).xyz().into(), ..SortKey::default() };
        Ok(Self { record, sort_key, area, frustum: lens.frustum(area.extent) })
    }
}
