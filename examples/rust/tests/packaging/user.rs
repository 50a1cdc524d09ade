//! The program that `tools/test-packaging` builds against the packaged library. It draws one sprite
//! under the validation layer, and checks every pixel.

#![allow(unsafe_op_in_unsafe_fn)]

use std::error::Error;
use std::ffi::c_void;

use spindrift::ash::{self, vk};
use spindrift::effect::{EffectFile, LoadOptions};
use spindrift::{Camera, Context, ContextDesc, Placement, Step, System, TargetDesc};

const SIDE: u32 = 64;
const FORMAT: vk::Format = vk::Format::R8G8B8A8_UNORM;
const EFFECT: &str = "format = 1
[[emitter]]
bursts = [{ count = 1 }]
size = 16
sprite = 'square'
color = [0, 1, 0, 1]";

fn main() -> Result<(), Box<dyn Error>> {
    let pixels = unsafe { render() }?;
    for (index, pixel) in (0..).zip(pixels) {
        let (x, y) = (index % SIDE, index / SIDE);
        let is_covered = (32..48).contains(&x) && (12..28).contains(&y);
        assert_eq!(pixel, if is_covered { [0, 255, 0, 255] } else { [0; 4] }, "at {x}, {y}");
    }
    Ok(())
}

/// The process ends right after, so the host's objects are not destroyed.
unsafe fn render() -> Result<Vec<[u8; 4]>, Box<dyn Error>> {
    let entry = Box::leak(Box::new(ash::Entry::load()?));
    let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_3);
    let (layers, extensions) =
        ([c"VK_LAYER_KHRONOS_validation".as_ptr()], [ash::ext::debug_utils::NAME.as_ptr()]);
    let info = vk::InstanceCreateInfo::default()
        .application_info(&application)
        .enabled_layer_names(&layers)
        .enabled_extension_names(&extensions);
    let instance = entry.create_instance(&info, None)?;
    let listener = vk::DebugUtilsMessengerCreateInfoEXT::default()
        .message_severity(
            vk::DebugUtilsMessageSeverityFlagsEXT::WARNING | vk::DebugUtilsMessageSeverityFlagsEXT::ERROR,
        )
        .message_type(vk::DebugUtilsMessageTypeFlagsEXT::VALIDATION)
        .pfn_user_callback(Some(fail));
    ash::ext::debug_utils::Instance::new(entry, &instance).create_debug_utils_messenger(&listener, None)?;

    // lavapipe has one device, one queue family and one memory type.
    let physical = instance.enumerate_physical_devices()?[0];
    let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
    let mut features =
        vk::PhysicalDeviceVulkan13Features::default().synchronization2(true).dynamic_rendering(true);
    let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues).push_next(&mut features);
    let device = instance.create_device(physical, &info, None)?;

    let extent = vk::Extent2D { width: SIDE, height: SIDE };
    let info = vk::ImageCreateInfo::default()
        .image_type(vk::ImageType::TYPE_2D)
        .format(FORMAT)
        .extent(extent.into())
        .mip_levels(1)
        .array_layers(1)
        .samples(vk::SampleCountFlags::TYPE_1)
        .tiling(vk::ImageTiling::LINEAR)
        .usage(vk::ImageUsageFlags::COLOR_ATTACHMENT);
    let image = device.create_image(&info, None)?;
    let size = device.get_image_memory_requirements(image).size;
    let memory = device.allocate_memory(&vk::MemoryAllocateInfo::default().allocation_size(size), None)?;
    device.bind_image_memory(image, memory, 0)?;
    let aspect = vk::ImageAspectFlags::COLOR;
    let range = vk::ImageSubresourceRange::default().aspect_mask(aspect).level_count(1).layer_count(1);
    let info = vk::ImageViewCreateInfo::default().image(image).view_type(vk::ImageViewType::TYPE_2D);
    let image_view = device.create_image_view(&info.format(FORMAT).subresource_range(range), None)?;
    let pool = device.create_command_pool(&Default::default(), None)?;
    let info = vk::CommandBufferAllocateInfo::default().command_pool(pool).command_buffer_count(1);
    let cmd = device.allocate_command_buffers(&info)?[0];

    let file = EffectFile::parse(EFFECT, &LoadOptions::default())?;
    let context = Context::new(&ContextDesc::new(&instance, physical, &device, 0))?;
    let mut system = System::new(&context, &file.system)?;
    let effect = system.add_effect(&file.effect)?;
    system.play(effect, Placement::at([40.0, 20.0, 0.0]))?;
    let view = system.add_view(&TargetDesc::dynamic(FORMAT, extent))?;

    let barrier = |old_layout| {
        let all = vk::PipelineStageFlags2::ALL_COMMANDS;
        let barriers = [vk::ImageMemoryBarrier2::default()
            .image(image)
            .subresource_range(range)
            .old_layout(old_layout)
            .new_layout(vk::ImageLayout::GENERAL)
            .src_stage_mask(all)
            .src_access_mask(vk::AccessFlags2::MEMORY_WRITE)
            .dst_stage_mask(all | vk::PipelineStageFlags2::HOST)
            .dst_access_mask(vk::AccessFlags2::MEMORY_READ | vk::AccessFlags2::MEMORY_WRITE)];
        device.cmd_pipeline_barrier2(cmd, &vk::DependencyInfo::default().image_memory_barriers(&barriers));
    };
    let colors = [vk::RenderingAttachmentInfo::default()
        .image_view(image_view)
        .image_layout(vk::ImageLayout::GENERAL)
        .load_op(vk::AttachmentLoadOp::CLEAR)];
    let pass =
        vk::RenderingInfo::default().render_area(extent.into()).layer_count(1).color_attachments(&colors);
    device.begin_command_buffer(cmd, &Default::default())?;
    context.begin_frame(0, None);
    system.cmd_simulate(cmd, &Step::new(0.1))?;
    system.cmd_prepare(cmd, view, &Camera::pixels(extent), None)?;
    barrier(vk::ImageLayout::UNDEFINED);
    device.cmd_begin_rendering(cmd, &pass);
    system.cmd_draw(cmd, view)?;
    device.cmd_end_rendering(cmd);
    barrier(vk::ImageLayout::GENERAL);
    device.end_command_buffer(cmd)?;
    let submit = vk::SubmitInfo::default().command_buffers(std::slice::from_ref(&cmd));
    device.queue_submit(device.get_device_queue(0, 0), &[submit], vk::Fence::null())?;
    device.device_wait_idle()?;

    let layout =
        device.get_image_subresource_layout(image, vk::ImageSubresource::default().aspect_mask(aspect));
    let start = device.map_memory(memory, layout.offset, vk::WHOLE_SIZE, Default::default())?;
    let row =
        |y| std::slice::from_raw_parts(start.byte_add((y * layout.row_pitch) as usize).cast(), SIDE as usize);
    Ok((0..u64::from(SIDE)).flat_map(row).copied().collect())
}

unsafe extern "system" fn fail(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT,
    _: *mut c_void,
) -> vk::Bool32 {
    eprintln!("{:?}", (*data).message_as_c_str().unwrap_or_default());
    std::process::exit(1)
}
