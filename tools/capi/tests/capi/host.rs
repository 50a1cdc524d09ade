//! A Rust host that gives the library nothing but raw handles.

use std::ffi::CStr;
use std::ptr::null_mut;
use std::sync::Arc;

use ash::vk::{self, Handle};
use spindrift_c::*;
use spindrift_host::{Buffer, Device, Frames, Image, Options, Use, barrier};

const SIDE: u32 = 8;
pub const AREA: VkRect2D = VkRect2D { offset: [0, 0], extent: [SIDE, SIDE] };
pub const READ_ONLY: VkImageLayout = vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL.as_raw();
const FORMAT: vk::Format = vk::Format::R8G8B8A8_UNORM;
const EXTENT: vk::Extent3D = vk::Extent3D { width: SIDE, height: SIDE, depth: 1 };
const IDENTITY: [f32; 16] = [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];
/// World space is clip space.
pub const CAMERA: SpindriftCamera = SpindriftCamera { view: IDENTITY, projection: IDENTITY };

fn message() -> String {
    unsafe { CStr::from_ptr(spindrift_last_error()) }.to_str().unwrap().to_owned()
}

#[track_caller]
pub fn ok(status: SpindriftStatus) {
    assert_eq!(status, SpindriftStatus::Ok, "{}", message());
}

#[track_caller]
pub fn fails(status: SpindriftStatus, expected: SpindriftStatus, words: &str) {
    assert_eq!(status, expected, "{}", message());
    assert!(message().contains(words), "{}", message());
}

pub unsafe fn parse(text: &str) -> *mut SpindriftFile {
    let (text, mut file) = (format!("format = 1\n{text}"), null_mut());
    ok(spindrift_file_parse(text.as_ptr().cast(), text.len(), &mut file));
    file
}

pub fn target() -> SpindriftTargetDesc {
    SpindriftTargetDesc { color_format: FORMAT.as_raw(), area: AREA, ..Default::default() }
}

pub struct Host {
    pub context: *mut SpindriftContext,
    pub system: *mut SpindriftSystem,
    pub view: SpindriftView,
    pub step: SpindriftStep,
    pub scene: SpindriftScene,
    /// Those of the last frame.
    pub batches: Vec<SpindriftMeshBatch>,
    number: u64,
    frames: Frames,
    /// `Frames` needs one to report to.
    idle: spindrift::Context,
    color: Image,
    images: Vec<Image>,
    pixels: Buffer,
    device: Arc<Device>,
}

impl Host {
    pub unsafe fn new(source: SpindriftSource) -> Self {
        let device = Device::new(&Options { validate: true, ..Options::default() }).unwrap();
        let usage = vk::ImageUsageFlags::COLOR_ATTACHMENT | vk::ImageUsageFlags::TRANSFER_SRC;
        let mut host = Self {
            context: null_mut(),
            system: null_mut(),
            view: 0,
            step: SpindriftStep { dt: 0.25, ..Default::default() },
            scene: SpindriftScene { camera: CAMERA, ..Default::default() },
            batches: Vec::new(),
            number: 0,
            frames: Frames::new(&device, 1).unwrap(),
            idle: spindrift::Context::new(&device.context_desc()).unwrap(),
            color: Image::new(&device, FORMAT, EXTENT, vk::SampleCountFlags::TYPE_1, usage).unwrap(),
            images: Vec::new(),
            pixels: Buffer::mapped(&device, (SIDE * SIDE * 4) as usize).unwrap(),
            device,
        };
        ok(spindrift_context_create(&host.context_desc(), &mut host.context));
        let desc = SpindriftSystemDesc { source: source as u32, capacity: 64, ..Default::default() };
        ok(spindrift_system_create(host.context, &desc, &mut host.system));
        ok(spindrift_add_view(host.system, &target(), &mut host.view));
        host
    }

    pub unsafe fn context_desc(&self) -> SpindriftContextDesc {
        let Device { instance, chosen, raw, .. } = &*self.device;
        let loader = instance.entry.static_fn().get_instance_proc_addr;
        SpindriftContextDesc {
            get_instance_proc_addr: std::mem::transmute::<
                vk::PFN_vkGetInstanceProcAddr,
                PFN_vkGetInstanceProcAddr,
            >(loader),
            instance: instance.raw.handle().as_raw() as _,
            physical_device: chosen.physical.as_raw() as _,
            device: raw.handle().as_raw() as _,
            queue_family: chosen.queue_family,
            ..Default::default()
        }
    }

    pub unsafe fn add(&self, text: &str) -> SpindriftEffect {
        let (file, mut effect) = (parse(text), 0);
        ok(spindrift_add_effect(self.system, file, &mut effect));
        spindrift_file_destroy(file);
        effect
    }

    pub unsafe fn play(&self, effect: SpindriftEffect, playback: SpindriftPlayback) -> SpindriftInstance {
        let mut instance = 0;
        ok(spindrift_play(self.system, effect, &playback, &mut instance));
        instance
    }

    unsafe fn submit(&mut self, record: impl FnOnce(&Self, vk::CommandBuffer)) {
        let cmd = self.frames.begin(&self.idle).unwrap();
        record(self, cmd);
        self.frames.submit(vk::SubmitInfo::default()).unwrap();
        self.frames.finish(&self.idle).unwrap();
    }

    /// An image of one colour, or of one depth, ready to be sampled.
    pub unsafe fn image(&mut self, format: vk::Format, value: [f32; 4]) -> VkImageView {
        let usage = vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST;
        let image = Image::new(&self.device, format, EXTENT, vk::SampleCountFlags::TYPE_1, usage).unwrap();
        self.submit(|host, cmd| {
            let all = [vk::ImageSubresourceRange::default()
                .aspect_mask(image.aspects)
                .level_count(1)
                .layer_count(1)];
            let (raw, handle, layout) =
                (&host.device.raw, image.image.handle, vk::ImageLayout::TRANSFER_DST_OPTIMAL);
            image.transition(cmd, Use::SAMPLED, Use::DESTINATION, false);
            if image.aspects == vk::ImageAspectFlags::DEPTH {
                let depth = vk::ClearDepthStencilValue { depth: value[0], stencil: 0 };
                raw.cmd_clear_depth_stencil_image(cmd, handle, layout, &depth, &all);
            } else {
                raw.cmd_clear_color_image(cmd, handle, layout, &vk::ClearColorValue { float32: value }, &all);
            }
            image.transition(cmd, Use::DESTINATION, Use::SAMPLED, true);
        });
        let view = image.view.handle.as_raw();
        self.images.push(image);
        view
    }

    /// Runs a frame to its end.
    pub unsafe fn frame(&mut self) -> SpindriftStatistics {
        self.submit(|host, cmd| {
            let (raw, device) = (cmd.as_raw() as VkCommandBuffer, &host.device);
            ok(spindrift_cmd_simulate(host.system, raw, &host.step));
            ok(spindrift_cmd_prepare_meshes(host.system, raw, host.view, &host.scene.camera));
            ok(spindrift_cmd_prepare(host.system, raw, host.view, &host.scene));
            host.color.transition(cmd, Use::SOURCE, Use::COLOR, false);
            let color = [vk::RenderingAttachmentInfo::default()
                .image_view(host.color.view.handle)
                .image_layout(vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL)
                .load_op(vk::AttachmentLoadOp::CLEAR)];
            let area = vk::Extent2D { width: SIDE, height: SIDE }.into();
            device.cmd_begin_rendering(
                cmd,
                &vk::RenderingInfo::default().render_area(area).layer_count(1).color_attachments(&color),
            );
            ok(spindrift_cmd_draw_meshes(host.system, raw, host.view));
            ok(spindrift_cmd_draw(host.system, raw, host.view));
            device.cmd_end_rendering(cmd);
            host.color.transition(cmd, Use::COLOR, Use::SOURCE, true);
            let layers = vk::ImageSubresourceLayers::default().aspect_mask(host.color.aspects).layer_count(1);
            let all = [vk::BufferImageCopy::default().image_subresource(layers).image_extent(EXTENT)];
            let layout = vk::ImageLayout::TRANSFER_SRC_OPTIMAL;
            device.raw.cmd_copy_image_to_buffer(
                cmd,
                host.color.image.handle,
                layout,
                host.pixels.handle(),
                &all,
            );
            barrier(device, cmd, Use::DESTINATION, Use::HOST);
        });
        let mut count = 0;
        self.batches = vec![SpindriftMeshBatch::default(); 4];
        ok(spindrift_mesh_batches(
            self.system,
            self.view,
            self.batches.as_mut_ptr(),
            size_of::<SpindriftMeshBatch>(),
            4,
            &mut count,
        ));
        self.batches.truncate(count as usize);
        self.number += 1;
        ok(spindrift_begin_frame(self.context, self.number, self.number - 1));
        let mut statistics =
            SpindriftStatistics { size: size_of::<SpindriftStatistics>() as u32, ..Default::default() };
        ok(spindrift_statistics(self.system, &mut statistics));
        statistics
    }

    /// The last frame's colour at a point of clip space.
    pub fn color_at(&mut self, x: f32, y: f32) -> [u8; 3] {
        let [x, y] = [x, y].map(|part| ((part + 1.0) / 2.0 * SIDE as f32) as usize);
        let [red, green, blue, _] = self.pixels.contents::<[u8; 4]>()[y * SIDE as usize + x];
        [red, green, blue]
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        unsafe {
            // A system may outlive its context.
            spindrift_context_destroy(self.context);
            spindrift_system_destroy(self.system);
        }
        if !std::thread::panicking() {
            assert_eq!(self.device.instance.take_messages(), [""; 0]);
        }
    }
}
