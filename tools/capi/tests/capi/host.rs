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
pub const SQUARE: &str = "[[emitter]]\nlife = 100\nsize = 0.5\nsprite = 'square'\n";
pub const ONE: &str = "bursts = [{ time = 0, count = 1 }]\n";

pub fn at(position: [f32; 3]) -> SpindriftPlayback {
    let placement = SpindriftPlacement { position, rotation: [0.0, 0.0, 0.0, 1.0], scale: 1.0 };
    SpindriftPlayback { placement, ..Default::default() }
}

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

pub fn open() -> Arc<Device> {
    Device::new(&Options { validate: true, ..Options::default() }).unwrap()
}

/// A colour attachment, and its copy for the CPU.
struct Attachment {
    image: Image,
    pixels: Buffer,
}

impl Attachment {
    fn new(device: &Arc<Device>, format: vk::Format) -> Self {
        let usage = vk::ImageUsageFlags::COLOR_ATTACHMENT | vk::ImageUsageFlags::TRANSFER_SRC;
        Self {
            image: Image::new(device, format, EXTENT, vk::SampleCountFlags::TYPE_1, usage).unwrap(),
            pixels: Buffer::mapped(device, (SIDE * SIDE * 4) as usize).unwrap(),
        }
    }

    unsafe fn clear(&self, cmd: vk::CommandBuffer) -> vk::RenderingAttachmentInfo<'_> {
        self.image.transition(cmd, Use::SOURCE, Use::COLOR, false);
        vk::RenderingAttachmentInfo::default()
            .image_view(self.image.view.handle)
            .image_layout(vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL)
            .load_op(vk::AttachmentLoadOp::CLEAR)
    }

    unsafe fn copy(&self, device: &Device, cmd: vk::CommandBuffer) {
        self.image.transition(cmd, Use::COLOR, Use::SOURCE, true);
        let layers = vk::ImageSubresourceLayers::default().aspect_mask(self.image.aspects).layer_count(1);
        let all = [vk::BufferImageCopy::default().image_subresource(layers).image_extent(EXTENT)];
        let layout = vk::ImageLayout::TRANSFER_SRC_OPTIMAL;
        device.raw.cmd_copy_image_to_buffer(cmd, self.image.image.handle, layout, self.pixels.handle(), &all);
    }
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
    attachments: Vec<Attachment>,
    images: Vec<Image>,
    device: Arc<Device>,
}

impl Host {
    pub unsafe fn new(source: SpindriftSource) -> Self {
        let desc = SpindriftSystemDesc { source: source as u32, capacity: 64, ..Default::default() };
        Self::with(open(), &desc, |_| {})
    }

    pub unsafe fn with(
        device: Arc<Device>,
        desc: &SpindriftSystemDesc,
        change: impl FnOnce(&mut SpindriftContextDesc),
    ) -> Self {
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
            attachments: vec![Attachment::new(&device, FORMAT)],
            images: Vec::new(),
            device,
        };
        let mut context_desc = host.context_desc();
        let features = vk::PhysicalDeviceFeatures::default().independent_blend(true);
        context_desc.enabled_features = (&raw const features).cast();
        change(&mut context_desc);
        ok(spindrift_context_create(&context_desc, &mut host.context));
        ok(spindrift_system_create(host.context, desc, &mut host.system));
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
        self.add_file(parse(text))
    }

    /// Destroys the file.
    pub unsafe fn add_file(&self, file: *mut SpindriftFile) -> SpindriftEffect {
        let mut effect = 0;
        ok(spindrift_add_effect(self.system, file, &mut effect));
        spindrift_file_destroy(file);
        effect
    }

    pub unsafe fn play(&self, effect: SpindriftEffect, playback: SpindriftPlayback) -> SpindriftInstance {
        let mut instance = 0;
        ok(spindrift_play(self.system, effect, &playback, &mut instance));
        instance
    }

    /// Its format has four bytes a pixel.
    pub fn add_attachment(
        &mut self,
        format: vk::Format,
        output: SpindriftOutput,
    ) -> SpindriftExtraAttachment {
        self.attachments.push(Attachment::new(&self.device, format));
        SpindriftExtraAttachment { format: format.as_raw(), output: output as u32, reserved: [0; 2] }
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
            let color: Vec<_> = host.attachments.iter().map(|attachment| attachment.clear(cmd)).collect();
            let area = vk::Extent2D { width: SIDE, height: SIDE }.into();
            device.cmd_begin_rendering(
                cmd,
                &vk::RenderingInfo::default().render_area(area).layer_count(1).color_attachments(&color),
            );
            ok(spindrift_cmd_draw_meshes(host.system, raw, host.view));
            ok(spindrift_cmd_draw(host.system, raw, host.view));
            device.cmd_end_rendering(cmd);
            host.attachments.iter().for_each(|attachment| attachment.copy(device, cmd));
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
        let [red, green, blue, _] = self.bytes_at(0, x, y);
        [red, green, blue]
    }

    pub fn bytes_at(&mut self, attachment: usize, x: f32, y: f32) -> [u8; 4] {
        let [x, y] = [x, y].map(|part| ((part + 1.0) / 2.0 * SIDE as f32) as usize);
        self.attachments[attachment].pixels.contents::<[u8; 4]>()[y * SIDE as usize + x]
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
