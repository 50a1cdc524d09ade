use std::sync::Arc;

use ash::vk::{self, BufferUsageFlags as Usage};
use bytemuck::Pod;

use super::owned::Owned;
use super::shapes::TEXEL_BYTES;
use super::{Gpu, MemoryBlock, MemoryRequest, MemoryUse};
use crate::{Error, Result};

pub(crate) struct Buffer {
    /// Only in device memory.
    texels: Option<Owned<vk::BufferView>>,
    buffer: Owned<vk::Buffer>,
    memory: Owned<MemoryBlock>,
    name: &'static str,
    pub size: u64,
}

impl Buffer {
    /// Room in device memory for `count` values of `T`.
    pub fn of<T>(gpu: &Arc<Gpu>, name: &'static str, count: u32) -> Result<Self> {
        Self::new(gpu, name, Self::bytes_for::<T>(gpu, name, count)?, MemoryUse::Device)
    }

    /// The size of `count` values of `T`, if a shader can bind that much.
    pub fn bytes_for<T>(gpu: &Gpu, name: &str, count: u32) -> Result<u64> {
        let most = u64::from(gpu.limits.max_storage_buffer_range) / size_of::<T>() as u64;
        if u64::from(count) > most {
            return Err(Error::Unsupported(format!(
                "{count} {name} are too many for one buffer of this device; {most} would fit"
            )));
        }
        Ok(u64::from(count.max(1)) * size_of::<T>() as u64)
    }

    pub fn new(gpu: &Arc<Gpu>, name: &'static str, size: u64, usage: MemoryUse) -> Result<Self> {
        let transfers = Usage::TRANSFER_SRC | Usage::TRANSFER_DST;
        let bindings =
            Usage::STORAGE_BUFFER | Usage::UNIFORM_BUFFER | Usage::INDEX_BUFFER | Usage::INDIRECT_BUFFER;
        let info = vk::BufferCreateInfo::default()
            .size(size.next_multiple_of(TEXEL_BYTES))
            .usage(transfers | bindings | Usage::UNIFORM_TEXEL_BUFFER);
        let info = info.sharing_mode(gpu.sharing_mode()).queue_family_indices(&gpu.families);
        let buffer = Owned::new(gpu, name, unsafe { gpu.device.create_buffer(&info, None) })?;
        let requirements = unsafe { gpu.device.get_buffer_memory_requirements(buffer.handle) };
        let memory = Owned::allocate(gpu, &MemoryRequest { name, requirements, usage, linear: true })?;
        let block = memory.handle;
        if usage != MemoryUse::Device && block.mapped.is_null() {
            return Err(Error::creating(name)(vk::Result::ERROR_MEMORY_MAP_FAILED));
        }
        unsafe { gpu.device.bind_buffer_memory(buffer.handle, block.memory, block.offset) }
            .map_err(Error::creating(name))?;
        let texels = (usage == MemoryUse::Device).then(|| {
            let count = size.div_ceil(TEXEL_BYTES).min(gpu.limits.max_texel_buffer_elements.into());
            let info = vk::BufferViewCreateInfo::default()
                .buffer(buffer.handle)
                .format(vk::Format::R32G32B32A32_UINT)
                .range(count * TEXEL_BYTES);
            Owned::new(gpu, name, unsafe { gpu.device.create_buffer_view(&info, None) })
        });
        Ok(Self { texels: texels.transpose()?, buffer, memory, name, size })
    }

    pub fn total_size<'a>(buffers: impl IntoIterator<Item = (&'static str, &'a Self)>) -> u64 {
        buffers.into_iter().map(|(_, buffer)| buffer.size).sum()
    }

    pub fn handle(&self) -> vk::Buffer {
        self.buffer.handle
    }

    pub(super) fn texels(&self) -> Option<vk::BufferView> {
        self.texels.as_ref().map(|view| view.handle)
    }

    pub fn range(&self) -> vk::DescriptorBufferInfo {
        vk::DescriptorBufferInfo { buffer: self.handle(), offset: 0, range: self.size }
    }

    /// Makes room for `count` values of `T` in device memory. The contents are lost if it has to grow.
    pub fn reserve<T>(&mut self, count: u32) -> Result<()> {
        if u64::from(count) * size_of::<T>() as u64 > self.size {
            *self = Self::of::<T>(&self.buffer.gpu, self.name, count)?;
        }
        Ok(())
    }

    /// An upload buffer that holds `values`.
    pub fn staged<T: Pod>(gpu: &Arc<Gpu>, name: &'static str, values: &[T]) -> Result<Self> {
        let mut buffer = Self::new(gpu, name, size_of_val(values) as u64, MemoryUse::Upload)?;
        buffer.mapped_mut().copy_from_slice(bytemuck::cast_slice(values));
        Ok(buffer)
    }

    /// Another buffer in device memory, of the same name and size.
    pub fn twin(&self) -> Result<Self> {
        Self::new(&self.buffer.gpu, self.name, self.size, MemoryUse::Device)
    }

    /// The contents of an upload buffer, before any frame reads it.
    pub fn mapped_mut(&mut self) -> &mut [u8] {
        let mapped = self.memory.handle.mapped;
        assert!(!mapped.is_null());
        unsafe { std::slice::from_raw_parts_mut(mapped, self.size as usize) }
    }

    /// The contents of a readback buffer, once the frame that wrote it has finished.
    pub fn read<T: Pod>(&self) -> Vec<T> {
        self.read_first(self.size as usize / size_of::<T>())
    }

    /// Reads its first `count` values.
    pub fn read_first<T: Pod>(&self, count: usize) -> Vec<T> {
        let mapped = self.memory.handle.mapped;
        let bytes = count * size_of::<T>();
        assert!(!mapped.is_null() && bytes as u64 <= self.size);
        bytemuck::pod_collect_to_vec(unsafe { std::slice::from_raw_parts(mapped, bytes) })
    }
}
