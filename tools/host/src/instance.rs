use std::ffi::{CStr, c_char, c_void};
use std::sync::{Arc, Mutex, PoisonError};

use ash::{ext, khr, vk};

use crate::{Error, Result};

const VALIDATION_LAYER: &CStr = c"VK_LAYER_KHRONOS_validation";

/// How to start Vulkan.
#[derive(Clone)]
pub struct Options {
    /// An index from [`Instance::candidates`], or part of a name. By default, the best device.
    pub device: Option<String>,
    /// Runs under the validation layer, with synchronization checks.
    pub validate: bool,
    /// The newest Vulkan version to use.
    pub api_version: u32,
    /// Enables the optional features that the library can use.
    pub optional_features: bool,
    /// Has the library's pipelines keep their statistics, and if it holds true, their machine code.
    pub inspect_pipelines: Option<bool>,
    /// Instance extensions for a window. If there are any, the device gets swapchains.
    pub surface_extensions: &'static [*const c_char],
    /// The loader to go through. By default, the system's.
    pub entry: Option<ash::Entry>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            device: None,
            validate: false,
            api_version: vk::API_VERSION_1_3,
            optional_features: true,
            inspect_pipelines: None,
            surface_extensions: &[],
            entry: None,
        }
    }
}

/// A device that could be used.
pub struct Candidate {
    /// Its handle.
    pub physical: vk::PhysicalDevice,
    /// Its name.
    pub name: String,
    /// Its type, version and limits.
    pub properties: vk::PhysicalDeviceProperties,
    /// The first family that does graphics and compute.
    pub queue_family: u32,
    /// What keeps the library from running on it.
    pub lacks: Vec<String>,
}

/// A Vulkan instance, and what its validation layer has said.
pub struct Instance {
    /// The loader.
    pub entry: ash::Entry,
    /// The instance.
    pub raw: ash::Instance,
    pub(crate) debug_utils: bool,
    messenger: vk::DebugUtilsMessengerEXT,
    messages: Arc<Mutex<Vec<String>>>,
}

impl Instance {
    /// Loads the driver and makes an instance.
    pub fn new(options: &Options) -> Result<Self> {
        let no_driver = |cause: String| {
            Error::Unavailable(format!(
                "no Vulkan driver was found ({cause}); on Debian, install libvulkan1 and mesa-vulkan-drivers"
            ))
        };
        let entry = match &options.entry {
            Some(entry) => entry.clone(),
            None => unsafe { ash::Entry::load() }.map_err(|error| no_driver(error.to_string()))?,
        };
        let offered = unsafe { entry.enumerate_instance_extension_properties(None) }?;
        let has =
            |name: &CStr| offered.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name));
        let debug_utils = has(ext::debug_utils::NAME);
        let portability = has(khr::portability_enumeration::NAME);
        let mut extensions = options.surface_extensions.to_vec();
        extensions.extend(debug_utils.then_some(ext::debug_utils::NAME.as_ptr()));
        extensions.extend(portability.then_some(khr::portability_enumeration::NAME.as_ptr()));

        let messages = Arc::new(Mutex::new(Vec::new()));
        let mut listener = vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(
                vk::DebugUtilsMessageSeverityFlagsEXT::WARNING | vk::DebugUtilsMessageSeverityFlagsEXT::ERROR,
            )
            .message_type(
                vk::DebugUtilsMessageTypeFlagsEXT::VALIDATION
                    | vk::DebugUtilsMessageTypeFlagsEXT::PERFORMANCE,
            )
            .pfn_user_callback(Some(keep_message))
            .user_data(Arc::as_ptr(&messages).cast_mut().cast());
        let messenger_info = listener;
        // Without the heuristic, the layer does not see what shaders read and write.
        // With the limit, it stops repeating a kind of message after ten.
        let settings = [
            (c"validate_sync", &vk::TRUE),
            (c"syncval_shader_accesses_heuristic", &vk::TRUE),
            (c"enable_message_limit", &vk::FALSE),
        ];
        let settings = settings.map(|(name, value)| vk::LayerSettingEXT {
            value_count: 1,
            p_values: std::ptr::from_ref(value).cast(),
            ..vk::LayerSettingEXT::default()
                .layer_name(VALIDATION_LAYER)
                .setting_name(name)
                .ty(vk::LayerSettingTypeEXT::BOOL32)
        });
        let mut settings = vk::LayerSettingsCreateInfoEXT::default().settings(&settings);
        let layers = [VALIDATION_LAYER.as_ptr()];
        let application =
            vk::ApplicationInfo::default().application_name(c"spindrift").api_version(options.api_version);
        let mut info = vk::InstanceCreateInfo::default()
            .application_info(&application)
            .enabled_extension_names(&extensions);
        if portability {
            info = info.flags(vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR);
        }
        if options.validate {
            info = info.enabled_layer_names(&layers).push_next(&mut settings).push_next(&mut listener);
        }
        let raw = unsafe { entry.create_instance(&info, None) }.map_err(|result| match result {
            vk::Result::ERROR_LAYER_NOT_PRESENT => Error::Unavailable(
                "the validation layer is not installed; get the Vulkan SDK, or run through tools/with"
                    .to_owned(),
            ),
            vk::Result::ERROR_EXTENSION_NOT_PRESENT => {
                Error::Unavailable("no Vulkan driver can draw into this kind of window".to_owned())
            }
            _ => no_driver(format!("{result:?}")),
        })?;

        let mut instance =
            Self { entry, raw, debug_utils, messenger: vk::DebugUtilsMessengerEXT::null(), messages };
        if options.validate {
            instance.messenger =
                unsafe { instance.debug().create_debug_utils_messenger(&messenger_info, None) }?;
        }
        Ok(instance)
    }

    fn debug(&self) -> ext::debug_utils::Instance {
        ext::debug_utils::Instance::new(&self.entry, &self.raw)
    }

    /// Every device, in the driver's order.
    pub fn candidates(&self) -> Vec<Candidate> {
        let describe = |physical| unsafe {
            let properties = self.raw.get_physical_device_properties(physical);
            let families = self.raw.get_physical_device_queue_family_properties(physical);
            let both = vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE;
            let family = families.iter().position(|family| family.queue_flags.contains(both));
            let mut lacks = spindrift::requirements::missing(&self.raw, physical);
            lacks.extend(family.is_none().then(|| "a queue for graphics and compute".to_owned()));
            let name = properties.device_name_as_c_str().unwrap_or_default().to_string_lossy().into_owned();
            Candidate { physical, name, properties, queue_family: family.unwrap_or(0) as u32, lacks }
        };
        // The loader reports an error when it has drivers but none of them has a device.
        unsafe { self.raw.enumerate_physical_devices() }
            .unwrap_or_default()
            .into_iter()
            .map(describe)
            .collect()
    }

    /// What the validation layer says from now on lands here, also after the instance is gone.
    pub fn messages(&self) -> Arc<Mutex<Vec<String>>> {
        self.messages.clone()
    }

    /// Takes what the validation layer has said so far.
    pub fn take_messages(&self) -> Vec<String> {
        std::mem::take(&mut self.messages.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        unsafe {
            if self.messenger != vk::DebugUtilsMessengerEXT::null() {
                self.debug().destroy_debug_utils_messenger(self.messenger, None);
            }
            self.raw.destroy_instance(None);
        }
    }
}

/// # Safety
/// Only Vulkan may call it, with the arguments that it promises a debug callback.
unsafe extern "system" fn keep_message(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT,
    messages: *mut c_void,
) -> vk::Bool32 {
    let text = |text: Option<&CStr>| text.unwrap_or_default().to_string_lossy().into_owned();
    let message =
        format!("{}: {}", text((*data).message_id_name_as_c_str()), text((*data).message_as_c_str()));
    (*messages.cast::<Mutex<Vec<String>>>()).lock().unwrap_or_else(PoisonError::into_inner).push(message);
    vk::FALSE
}
