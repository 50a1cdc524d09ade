//! Owners of Vulkan objects. A dropped object waits until the GPU has finished with it.

use std::ffi::CString;
use std::sync::Arc;

use ash::prelude::VkResult;
use ash::vk;

use super::garbage::Object;
use super::{Gpu, MemoryBlock, MemoryRequest};
use crate::{Error, Result};

pub(super) struct Owned<T: Object> {
    pub handle: T,
    pub gpu: Arc<Gpu>,
}

impl<T: Object + vk::Handle> Owned<T> {
    /// Takes the outcome of a `vkCreate` call, and names the object.
    pub fn new(gpu: &Arc<Gpu>, name: &str, created: VkResult<T>) -> Result<Self> {
        let handle = created.map_err(Error::creating(name))?;
        set_name(gpu, handle, name);
        Ok(Self { handle, gpu: gpu.clone() })
    }
}

impl Owned<MemoryBlock> {
    pub fn allocate(gpu: &Arc<Gpu>, request: &MemoryRequest) -> Result<Self> {
        let handle = gpu.allocator.allocate(request).map_err(|result| Error::Vulkan {
            what: format!("{} ({} bytes)", request.name, request.requirements.size),
            result,
        })?;
        Ok(Self { handle, gpu: gpu.clone() })
    }
}

impl<T: Object> Drop for Owned<T> {
    fn drop(&mut self) {
        self.gpu.retire(self.handle.garbage());
    }
}

pub(super) fn set_name(gpu: &Gpu, handle: impl vk::Handle, name: &str) {
    if let Some(debug) = &gpu.debug {
        let name = CString::new(format!("Spindrift {name}")).unwrap_or_default();
        let info = vk::DebugUtilsObjectNameInfoEXT::default().object_handle(handle).object_name(&name);
        // An object without a name still works.
        let _ = unsafe { debug.set_debug_utils_object_name(&info) };
    }
}
