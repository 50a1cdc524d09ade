//! What an engine has already: a Vulkan 1.3 device under the validation layer, an allocator and a target.

use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

use spindrift::ash::{self, vk};
use spindrift::{Allocator, Context, ContextDesc, MemoryBlock, MemoryRequest, MemoryUse, requirements};

use crate::Outcome;

pub const EXTENT: vk::Extent2D = vk::Extent2D { width: 64, height: 64 };
pub const FORMAT: vk::Format = vk::Format::R8G8B8A8_UNORM;
const BUFFER_BYTES: u64 = 64 * 64 * 4;
const COLOR: vk::ImageSubresourceRange = vk::ImageSubresourceRange {
    aspect_mask: vk::ImageAspectFlags::COLOR,
    base_mip_level: 0,
    level_count: 1,
    base_array_layer: 0,
    layer_count: 1,
};

/// One allocation for each block.
struct Memory {
    device: ash::Device,
    properties: vk::PhysicalDeviceMemoryProperties,
    live_blocks: AtomicI32,
}

impl Memory {
    unsafe fn take(&self, needs: vk::MemoryRequirements, mapped: bool) -> Result<MemoryBlock, vk::Result> {
        let flags = if mapped {
            vk::MemoryPropertyFlags::HOST_VISIBLE | vk::MemoryPropertyFlags::HOST_COHERENT
        } else {
            vk::MemoryPropertyFlags::DEVICE_LOCAL
        };
        let fits = |&index: &u32| {
            needs.memory_type_bits >> index & 1 == 1
                && self.properties.memory_types[index as usize].property_flags.contains(flags)
        };
        let index = (0..self.properties.memory_type_count).find(fits);
        let info = vk::MemoryAllocateInfo::default()
            .allocation_size(needs.size)
            .memory_type_index(index.ok_or(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY)?);
        let mut block =
            MemoryBlock::new(self.device.allocate_memory(&info, None)?, 0, std::ptr::null_mut(), 7);
        if mapped {
            block.mapped =
                self.device.map_memory(block.memory, 0, vk::WHOLE_SIZE, Default::default())?.cast();
        }
        self.live_blocks.fetch_add(1, Ordering::Relaxed);
        Ok(block)
    }
}

unsafe impl Allocator for Memory {
    fn allocate(&self, request: &MemoryRequest) -> Result<MemoryBlock, vk::Result> {
        unsafe { self.take(request.requirements, request.usage != MemoryUse::Device) }
    }

    fn free(&self, block: MemoryBlock) {
        assert_eq!(block.token, 7);
        unsafe { self.device.free_memory(block.memory, None) };
        self.live_blocks.fetch_sub(1, Ordering::Relaxed);
    }
}

pub struct Host {
    pub context: Context,
    pub cmd: vk::CommandBuffer,
    /// The number of the frame that is being recorded, or else of the next.
    pub frame: u64,
    /// Takes the picture, or pairs to sort.
    pub buffer: vk::Buffer,
    buffer_block: MemoryBlock,
    image: vk::Image,
    image_block: MemoryBlock,
    image_view: vk::ImageView,
    pool: vk::CommandPool,
    queue: vk::Queue,
    memory: Arc<Memory>,
    device: ash::Device,
    instance: ash::Instance,
}

impl Host {
    /// Fails without the validation layer, which prints its messages.
    pub unsafe fn new(entry: &ash::Entry) -> Outcome<Self> {
        let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_3);
        let layers = [c"VK_LAYER_KHRONOS_validation".as_ptr()];
        let info =
            vk::InstanceCreateInfo::default().application_info(&application).enabled_layer_names(&layers);
        let instance = entry.create_instance(&info, None)?;
        let mut devices = instance.enumerate_physical_devices()?.into_iter();
        let physical = devices
            .find(|&device| requirements::missing(&instance, device).is_empty())
            .ok_or("no device will do")?;
        let families = instance.get_physical_device_queue_family_properties(physical);
        let both = vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE;
        let family =
            families.iter().position(|family| family.queue_flags.contains(both)).ok_or("no queue will do")?
                as u32;
        assert!(requirements::extensions(vk::API_VERSION_1_3).is_empty());
        let queues =
            [vk::DeviceQueueCreateInfo::default().queue_family_index(family).queue_priorities(&[1.0])];
        let mut features =
            vk::PhysicalDeviceVulkan13Features::default().synchronization2(true).dynamic_rendering(true);
        let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues).push_next(&mut features);
        let device = instance.create_device(physical, &info, None)?;
        let memory = Arc::new(Memory {
            device: device.clone(),
            properties: instance.get_physical_device_memory_properties(physical),
            live_blocks: AtomicI32::new(0),
        });

        let info = vk::ImageCreateInfo::default()
            .image_type(vk::ImageType::TYPE_2D)
            .format(FORMAT)
            .extent(EXTENT.into())
            .mip_levels(1)
            .array_layers(1)
            .samples(vk::SampleCountFlags::TYPE_1)
            .usage(vk::ImageUsageFlags::COLOR_ATTACHMENT | vk::ImageUsageFlags::TRANSFER_SRC);
        let image = device.create_image(&info, None)?;
        let image_block = memory.take(device.get_image_memory_requirements(image), false)?;
        device.bind_image_memory(image, image_block.memory, 0)?;
        let info = vk::ImageViewCreateInfo::default().image(image).view_type(vk::ImageViewType::TYPE_2D);
        let image_view = device.create_image_view(&info.format(FORMAT).subresource_range(COLOR), None)?;

        let usage = vk::BufferUsageFlags::TRANSFER_DST | vk::BufferUsageFlags::STORAGE_BUFFER;
        let buffer =
            device.create_buffer(&vk::BufferCreateInfo::default().size(BUFFER_BYTES).usage(usage), None)?;
        let buffer_block = memory.take(device.get_buffer_memory_requirements(buffer), true)?;
        device.bind_buffer_memory(buffer, buffer_block.memory, 0)?;

        let pool = device
            .create_command_pool(&vk::CommandPoolCreateInfo::default().queue_family_index(family), None)?;
        let info = vk::CommandBufferAllocateInfo::default().command_pool(pool).command_buffer_count(1);
        let cmd = device.allocate_command_buffers(&info)?[0];
        let queue = device.get_device_queue(family, 0);

        let mut desc = ContextDesc::new(&instance, physical, &device, family);
        desc.allocator = Some(memory.clone());
        let context = Context::new(&desc)?;
        Ok(Self {
            context,
            cmd,
            frame: 0,
            buffer,
            buffer_block,
            image,
            image_block,
            image_view,
            pool,
            queue,
            memory,
            device,
            instance,
        })
    }

    pub unsafe fn begin_frame(&self) -> Outcome {
        self.context.begin_frame(self.frame, self.frame.checked_sub(1));
        self.device.reset_command_pool(self.pool, Default::default())?;
        Ok(self.device.begin_command_buffer(self.cmd, &Default::default())?)
    }

    /// Clears the target, has `draw` record into it, and copies it to the buffer.
    pub unsafe fn render(&self, draw: impl FnOnce() -> spindrift::Result<()>) -> Outcome {
        let colors = [vk::RenderingAttachmentInfo::default()
            .image_view(self.image_view)
            .image_layout(vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL)
            .load_op(vk::AttachmentLoadOp::CLEAR)];
        let pass =
            vk::RenderingInfo::default().render_area(EXTENT.into()).layer_count(1).color_attachments(&colors);
        self.change_layout(vk::ImageLayout::UNDEFINED, vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL);
        self.device.cmd_begin_rendering(self.cmd, &pass);
        draw()?;
        self.device.cmd_end_rendering(self.cmd);
        let source = vk::ImageLayout::TRANSFER_SRC_OPTIMAL;
        self.change_layout(vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL, source);
        let layers = vk::ImageSubresourceLayers::default().aspect_mask(COLOR.aspect_mask).layer_count(1);
        let all = vk::BufferImageCopy::default().image_subresource(layers).image_extent(EXTENT.into());
        self.device.cmd_copy_image_to_buffer(self.cmd, self.image, source, self.buffer, &[all]);
        Ok(())
    }

    unsafe fn change_layout(&self, old: vk::ImageLayout, new: vk::ImageLayout) {
        let barriers = [vk::ImageMemoryBarrier2::default()
            .image(self.image)
            .subresource_range(COLOR)
            .old_layout(old)
            .new_layout(new)
            .src_stage_mask(vk::PipelineStageFlags2::COLOR_ATTACHMENT_OUTPUT)
            .src_access_mask(vk::AccessFlags2::MEMORY_WRITE)
            .dst_stage_mask(vk::PipelineStageFlags2::COLOR_ATTACHMENT_OUTPUT | vk::PipelineStageFlags2::COPY)
            .dst_access_mask(vk::AccessFlags2::MEMORY_READ | vk::AccessFlags2::MEMORY_WRITE)];
        self.device
            .cmd_pipeline_barrier2(self.cmd, &vk::DependencyInfo::default().image_memory_barriers(&barriers));
    }

    /// Submits, and waits until the CPU can read the buffer.
    pub unsafe fn end_frame(&mut self) -> Outcome {
        let barriers = [vk::BufferMemoryBarrier2::default()
            .buffer(self.buffer)
            .size(vk::WHOLE_SIZE)
            .src_stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)
            .src_access_mask(vk::AccessFlags2::MEMORY_WRITE)
            .dst_stage_mask(vk::PipelineStageFlags2::HOST)
            .dst_access_mask(vk::AccessFlags2::HOST_READ)];
        self.device.cmd_pipeline_barrier2(
            self.cmd,
            &vk::DependencyInfo::default().buffer_memory_barriers(&barriers),
        );
        self.device.end_command_buffer(self.cmd)?;
        let submit = vk::SubmitInfo::default().command_buffers(std::slice::from_ref(&self.cmd));
        self.device.queue_submit(self.queue, &[submit], vk::Fence::null())?;
        self.device.queue_wait_idle(self.queue)?;
        self.frame += 1;
        Ok(())
    }

    /// The buffer's contents. `T` must be plain numbers.
    pub unsafe fn contents<T>(&mut self) -> &mut [T] {
        std::slice::from_raw_parts_mut(
            self.buffer_block.mapped.cast(),
            BUFFER_BYTES as usize / size_of::<T>(),
        )
    }

    /// All that was made from the context must be gone.
    pub unsafe fn destroy(self) {
        drop(self.context);
        self.device.destroy_command_pool(self.pool, None);
        self.device.destroy_image_view(self.image_view, None);
        self.device.destroy_image(self.image, None);
        self.device.destroy_buffer(self.buffer, None);
        self.memory.free(self.image_block);
        self.memory.free(self.buffer_block);
        assert_eq!(self.memory.live_blocks.load(Ordering::Relaxed), 0, "not every block came back");
        self.device.destroy_device(None);
        self.instance.destroy_instance(None);
    }
}
