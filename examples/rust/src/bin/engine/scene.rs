//! The opaque scene, a table on a floor, and the two cameras that look at it.

use std::rc::Rc;

use anyhow::Result;
use ash::vk;
use glam::camera::rh::{proj::vulkan, view};
use glam::{Mat4, Vec3};

use crate::gpu::Gpu;
use crate::material::Material;
use crate::shadows::{self, Shadows};

/// Centre, size and colour.
const BOXES: [[[f32; 3]; 3]; 4] = [
    [[0.0, -0.1, 0.0], [9.0, 0.2, 9.0], [0.06, 0.07, 0.08]],
    [[0.0, 0.9, 0.0], [2.0, 0.2, 2.0], [0.12, 0.2, 0.3]],
    [[0.0, 0.4, 0.0], [0.5, 0.8, 0.5], [0.12, 0.2, 0.3]],
    [[-1.7, 0.4, -1.2], [0.8, 0.8, 0.8], [0.2, 0.2, 0.22]],
];
const TABLE_TOP: Vec3 = Vec3::Y;

/// A camera, and its part of the window.
#[derive(Clone, Copy)]
pub struct Eye {
    pub view: [[f32; 4]; 4],
    pub projection: [[f32; 4]; 4],
    pub area: vk::Rect2D,
}

/// The left and the right half of the window, with reversed depth.
pub fn eyes(extent: vk::Extent2D) -> [Eye; 2] {
    let half = extent.width / 2;
    let eye = |position: Vec3, x: u32, width: u32| Eye {
        view: view::look_to_mat4(position, (TABLE_TOP - position).normalize(), Vec3::Y).to_cols_array_2d(),
        projection: vulkan::perspective(1.0, width as f32 / extent.height as f32, 100.0, 0.1)
            .to_cols_array_2d(),
        area: vk::Rect2D { offset: vk::Offset2D { x: x as i32, y: 0 }, extent: extent.width(width) },
    };
    [eye(Vec3::new(0.0, 5.5, 6.0), 0, half), eye(Vec3::new(4.5, 2.0, 2.5), half, extent.width - half)]
}

pub struct Scene {
    lit: Material,
    casting: Material,
    gpu: Rc<Gpu>,
}

impl Scene {
    pub unsafe fn new(gpu: &Rc<Gpu>, color_format: vk::Format, shadows: &Shadows) -> Result<Self> {
        let vertex = include_bytes!("../../../shaders/spirv/box.vert.spv");
        Ok(Self {
            lit: Material::new(gpu, Some(color_format), vertex, None, shadows)?,
            casting: Material::new(gpu, None, vertex, None, shadows)?,
            gpu: gpu.clone(),
        })
    }

    pub unsafe fn draw(&self, cmd: vk::CommandBuffer, eye: &Eye) {
        self.lit.bind(cmd, eye.area);
        let to_clip = Mat4::from_cols_array_2d(&eye.projection) * Mat4::from_cols_array_2d(&eye.view);
        self.draw_boxes(cmd, &self.lit, Some(to_clip));
    }

    pub unsafe fn cast_shadows(&self, cmd: vk::CommandBuffer) {
        self.casting.bind(cmd, shadows::EXTENT.into());
        self.draw_boxes(cmd, &self.casting, None);
    }

    /// Without a matrix, as the sun sees them.
    unsafe fn draw_boxes(&self, cmd: vk::CommandBuffer, material: &Material, to_clip: Option<Mat4>) {
        let [x, y, z, w] = to_clip.unwrap_or_default().to_cols_array_2d();
        let is_shadow = f32::from(u8::from(to_clip.is_none()));
        for parts in BOXES {
            let [center, size, color] = parts.map(|part| Vec3::from(part).extend(is_shadow).to_array());
            material.push(cmd, &[x, y, z, w, center, size, color]);
            self.gpu.device.cmd_draw(cmd, 36, 1, 0, 0);
        }
    }
}
