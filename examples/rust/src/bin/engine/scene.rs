//! The opaque scene, a table on a floor, and the two cameras that look at it.

use std::rc::Rc;

use anyhow::Result;
use ash::vk;
use glam::camera::rh::{proj::vulkan, view};
use glam::{Mat4, Vec3};

use crate::gpu::Gpu;
use crate::material::Material;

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
    material: Material,
    gpu: Rc<Gpu>,
}

impl Scene {
    pub unsafe fn new(gpu: &Rc<Gpu>, color_format: vk::Format) -> Result<Self> {
        let vertex = include_bytes!("../../../shaders/spirv/box.vert.spv");
        Ok(Self { material: Material::new(gpu, color_format, vertex, &[])?, gpu: gpu.clone() })
    }

    pub unsafe fn draw(&self, cmd: vk::CommandBuffer, eye: &Eye) {
        self.material.bind(cmd, eye.area);
        let to_clip = Mat4::from_cols_array_2d(&eye.projection) * Mat4::from_cols_array_2d(&eye.view);
        for [center, size, [red, green, blue]] in BOXES {
            let place = Mat4::from_translation(center.into()) * Mat4::from_scale(Vec3::from(size) / 2.0);
            let [x, y, z, w] = (to_clip * place).to_cols_array_2d();
            self.material.push(cmd, &[x, y, z, w, [red, green, blue, 1.0]]);
            self.gpu.device.cmd_draw(cmd, 36, 1, 0, 0);
        }
    }
}
