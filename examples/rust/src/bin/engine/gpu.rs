//! The instance, the window's surface and the device.

use std::ffi::{CStr, c_char, c_void};
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use anyhow::{Context, Result, ensure};
use ash::{ext, khr, vk};
use gpu_allocator::vulkan::{Allocator, AllocatorCreateDesc};
use winit::raw_window_handle::{HasDisplayHandle, HasWindowHandle};
use winit::window::Window;

use crate::memory::Memory;

const LAYER: &CStr = c"VK_LAYER_KHRONOS_validation";

/// How many messages the validation layer has sent.
pub static MESSAGES: AtomicU32 = AtomicU32::new(0);

pub struct Gpu {
    pub instance: ash::Instance,
    pub physical: vk::PhysicalDevice,
    pub device: ash::Device,
    pub queue_family: u32,
    pub queue: vk::Queue,
    pub memory: ManuallyDrop<Arc<Memory>>,
    pub surface: vk::SurfaceKHR,
    pub surfaces: khr::surface::Instance,
    pub swapchains: khr::swapchain::Device,
    pub window: Window,
    messenger: Option<vk::DebugUtilsMessengerEXT>,
    entry: ash::Entry,
}

impl Gpu {
    pub unsafe fn new(window: Window, validate: bool) -> Result<Self> {
        let entry = ash::Entry::load().context("cannot load Vulkan")?;
        let (instance, messenger) = create_instance(&entry, &window, validate)?;
        let (display, handle) = (window.display_handle()?.as_raw(), window.window_handle()?.as_raw());
        let surface = ash_window::create_surface(&entry, &instance, display, handle, None)?;
        let surfaces = khr::surface::Instance::new(&entry, &instance);

        let properties = |physical| instance.get_physical_device_properties(physical);
        let family_of = |physical| {
            let families = instance.get_physical_device_queue_family_properties(physical);
            (0..families.len() as u32).find(|&index| {
                let flags = families[index as usize].queue_flags;
                flags.contains(vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE)
                    && surfaces.get_physical_device_surface_support(physical, index, surface) == Ok(true)
            })
        };
        let (physical, queue_family) = (instance.enumerate_physical_devices()?.into_iter())
            .filter(|&physical| properties(physical).api_version >= vk::API_VERSION_1_3)
            .filter(|&physical| spindrift::requirements::missing(&instance, physical).is_empty())
            .filter_map(|physical| Some((physical, family_of(physical)?)))
            .min_by_key(|&(physical, _)| properties(physical).device_type == vk::PhysicalDeviceType::CPU)
            .context("no Vulkan 1.3 device can run Spindrift and present to this window")?;

        let queues =
            [vk::DeviceQueueCreateInfo::default().queue_family_index(queue_family).queue_priorities(&[1.0])];
        let mut extensions = vec![khr::swapchain::NAME.as_ptr()];
        extensions.extend(if_offered(
            khr::portability_subset::NAME,
            &instance.enumerate_device_extension_properties(physical)?,
        ));
        let mut features =
            vk::PhysicalDeviceVulkan13Features::default().synchronization2(true).dynamic_rendering(true);
        let info = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queues)
            .enabled_extension_names(&extensions)
            .push_next(&mut features);
        let device = instance.create_device(physical, &info, None).context("cannot create the device")?;
        let allocator = Allocator::new(&AllocatorCreateDesc {
            instance: instance.clone(),
            device: device.clone(),
            physical_device: physical,
            debug_settings: Default::default(),
            buffer_device_address: false,
            allocation_sizes: Default::default(),
        })?;
        Ok(Self {
            queue: device.get_device_queue(queue_family, 0),
            memory: ManuallyDrop::new(Arc::new(Memory::new(allocator))),
            swapchains: khr::swapchain::Device::new(&instance, &device),
            instance,
            physical,
            device,
            queue_family,
            surface,
            surfaces,
            window,
            messenger,
            entry,
        })
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        unsafe {
            ManuallyDrop::drop(&mut self.memory);
            self.device.destroy_device(None);
            self.surfaces.destroy_surface(self.surface, None);
            if let Some(messenger) = self.messenger {
                ext::debug_utils::Instance::new(&self.entry, &self.instance)
                    .destroy_debug_utils_messenger(messenger, None);
            }
            self.instance.destroy_instance(None);
        }
    }
}

/// Drivers such as MoltenVK are hidden, or may not be used, without the portability extensions.
fn if_offered(name: &CStr, offered: &[vk::ExtensionProperties]) -> Option<*const c_char> {
    offered.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name)).then_some(name.as_ptr())
}

unsafe fn create_instance(
    entry: &ash::Entry,
    window: &Window,
    validate: bool,
) -> Result<(ash::Instance, Option<vk::DebugUtilsMessengerEXT>)> {
    let mut extensions =
        ash_window::enumerate_required_extensions(window.display_handle()?.as_raw())?.to_vec();
    let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_3);
    let mut info = vk::InstanceCreateInfo::default().application_info(&application);
    if let Some(name) =
        if_offered(khr::portability_enumeration::NAME, &entry.enumerate_instance_extension_properties(None)?)
    {
        extensions.push(name);
        info = info.flags(vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR);
    }

    let layers = [LAYER.as_ptr()];
    // Without the heuristic, the layer does not see what shaders read and write.
    let settings = [c"validate_sync", c"syncval_shader_accesses_heuristic"].map(|name| vk::LayerSettingEXT {
        value_count: 1,
        p_values: std::ptr::from_ref(&vk::TRUE).cast(),
        ..vk::LayerSettingEXT::default()
            .layer_name(LAYER)
            .setting_name(name)
            .ty(vk::LayerSettingTypeEXT::BOOL32)
    });
    let mut settings = vk::LayerSettingsCreateInfoEXT::default().settings(&settings);
    if validate {
        let offered = entry.enumerate_instance_layer_properties()?;
        ensure!(
            offered.iter().any(|layer| layer.layer_name_as_c_str() == Ok(LAYER)),
            "--validate needs {LAYER:?}, which is not installed"
        );
        extensions.push(ext::debug_utils::NAME.as_ptr());
        info = info.enabled_layer_names(&layers).push_next(&mut settings);
    }
    let instance = entry
        .create_instance(&info.enabled_extension_names(&extensions), None)
        .context("cannot create a Vulkan instance")?;

    use vk::{DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as Type};
    let listener = vk::DebugUtilsMessengerCreateInfoEXT::default()
        .message_severity(Severity::WARNING | Severity::ERROR)
        .message_type(Type::VALIDATION | Type::PERFORMANCE)
        .pfn_user_callback(Some(report));
    let listen =
        || ext::debug_utils::Instance::new(entry, &instance).create_debug_utils_messenger(&listener, None);
    let messenger = validate.then(listen).transpose()?;
    Ok((instance, messenger))
}

unsafe extern "system" fn report(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT,
    _: *mut c_void,
) -> vk::Bool32 {
    eprintln!("{}", (*data).message_as_c_str().unwrap_or_default().to_string_lossy());
    MESSAGES.fetch_add(1, Ordering::Relaxed);
    vk::FALSE
}
