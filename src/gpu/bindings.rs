//! Descriptor sets, filled by name.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Mutex};

use ash::vk;

use super::owned::{Owned, set_name};
use super::spirv::Binding;
use super::{Buffer, Gpu, Sampler, Texture, lock};
use crate::{Error, Result};

/// Resources under the names that the shaders give them. A kernel takes those that it declares.
#[derive(Clone, Default)]
pub(crate) struct Bindings {
    named: Vec<(&'static str, Resource)>,
    pub(super) host_set: Option<HostSet>,
}

/// The host's descriptor set, which its hooks read.
#[derive(Clone)]
pub(crate) struct HostSet {
    pub set: vk::DescriptorSet,
    pub dynamic_offsets: Arc<[u32]>,
}

#[derive(Clone, Copy)]
enum Resource {
    /// With its texel view, if it has one.
    Buffer(vk::DescriptorBufferInfo, Option<vk::BufferView>),
    Image(vk::DescriptorImageInfo),
}

impl Bindings {
    pub fn with_host_set(self, host_set: Option<HostSet>) -> Self {
        Self { host_set, ..self }
    }

    /// Adds a buffer. A later one of the same name wins.
    pub fn with(mut self, name: &'static str, buffer: &Buffer) -> Self {
        self.named.push((name, Resource::Buffer(buffer.range(), buffer.texels())));
        self
    }

    pub fn with_all<'a>(self, buffers: impl IntoIterator<Item = (&'static str, &'a Buffer)>) -> Self {
        buffers.into_iter().fold(self, |bindings, (name, buffer)| bindings.with(name, buffer))
    }

    pub fn with_image(mut self, name: &'static str, texture: Texture, sampler: &Sampler) -> Self {
        let info = vk::DescriptorImageInfo {
            sampler: sampler.0.handle,
            image_view: texture.view,
            image_layout: texture.layout,
        };
        self.named.push((name, Resource::Image(info)));
        self
    }

    pub fn with_range(mut self, name: &'static str, range: vk::DescriptorBufferInfo) -> Self {
        self.named.push((name, Resource::Buffer(range, None)));
        self
    }
}

const SETS_PER_POOL: u32 = 8;

/// The sets of one layout. A set is written again once the frame that used it has finished, so
/// resources can change from frame to frame, and a steady frame allocates nothing.
pub(super) struct Sets {
    name: String,
    bindings: Vec<Binding>,
    pub layout: Owned<vk::DescriptorSetLayout>,
    stock: Mutex<Stock>,
}

#[derive(Default)]
struct Stock {
    pools: Vec<Owned<vk::DescriptorPool>>,
    unused: Vec<vk::DescriptorSet>,
    in_flight: VecDeque<(u64, vk::DescriptorSet)>,
}

impl Sets {
    pub fn new(gpu: &Arc<Gpu>, name: &str, declared: Vec<(vk::ShaderStageFlags, Binding)>) -> Result<Self> {
        // glslang numbers no resource that only dead code reads, and a driver may crash on two with one number.
        let mut names = BTreeMap::new();
        for (_, binding) in &declared {
            if let Some(other) = names.insert(binding.number, &binding.name) {
                return Err(Error::Argument(format!(
                    "{name} gives {other} and {} the same binding; is one read only under `if (false)`?",
                    binding.name
                )));
            }
        }
        let describe = |(stage, binding): &(vk::ShaderStageFlags, Binding)| {
            let entry = vk::DescriptorSetLayoutBinding::default().binding(binding.number).descriptor_count(1);
            entry.descriptor_type(binding.kind).stage_flags(*stage)
        };
        let entries: Vec<_> = declared.iter().map(describe).collect();
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&entries);
        Ok(Self {
            name: name.to_owned(),
            layout: Owned::new(gpu, name, unsafe { gpu.device.create_descriptor_set_layout(&info, None) })?,
            bindings: declared.into_iter().map(|(_, binding)| binding).collect(),
            stock: Mutex::default(),
        })
    }

    /// A set for this frame that holds the resources.
    pub fn write(&self, resources: &Bindings) -> Result<vk::DescriptorSet> {
        let set = self.take()?;
        let describe = |binding: &Binding| {
            let found = resources.named.iter().rfind(|(name, _)| *name == binding.name);
            let write = vk::WriteDescriptorSet::default().dst_set(set).dst_binding(binding.number);
            let write = write.descriptor_type(binding.kind);
            let wants_texels = binding.kind == vk::DescriptorType::UNIFORM_TEXEL_BUFFER;
            match found.map(|(_, resource)| resource) {
                Some(Resource::Buffer(_, Some(view))) if wants_texels => {
                    Ok(write.texel_buffer_view(std::slice::from_ref(view)))
                }
                Some(Resource::Buffer(info, _)) if !wants_texels => {
                    Ok(write.buffer_info(std::slice::from_ref(info)))
                }
                Some(Resource::Image(info)) => Ok(write.image_info(std::slice::from_ref(info))),
                _ => Err(Error::Argument(format!(
                    "{} binds {}, which the library does not have",
                    self.name, binding.name
                ))),
            }
        };
        let writes: Vec<_> = self.bindings.iter().map(describe).collect::<Result<_>>()?;
        unsafe { self.layout.gpu.device.update_descriptor_sets(&writes, &[]) };
        Ok(set)
    }

    fn take(&self) -> Result<vk::DescriptorSet> {
        let gpu = &self.layout.gpu;
        let stock = &mut *lock(&self.stock);
        let finished = stock.in_flight.iter().take_while(|(frame, _)| gpu.has_finished(*frame)).count();
        stock.unused.extend(stock.in_flight.drain(..finished).map(|(_, set)| set));
        loop {
            if let Some(set) = stock.unused.pop() {
                stock.in_flight.push_back((gpu.frame(), set));
                return Ok(set);
            }
            self.restock(stock)?;
        }
    }

    fn restock(&self, stock: &mut Stock) -> Result<()> {
        let gpu = &self.layout.gpu;
        let size =
            |binding: &Binding| vk::DescriptorPoolSize { ty: binding.kind, descriptor_count: SETS_PER_POOL };
        let sizes: Vec<_> = self.bindings.iter().map(size).collect();
        let info = vk::DescriptorPoolCreateInfo::default().max_sets(SETS_PER_POOL).pool_sizes(&sizes);
        let pool = Owned::new(gpu, &self.name, unsafe { gpu.device.create_descriptor_pool(&info, None) })?;
        let layouts = [self.layout.handle; SETS_PER_POOL as usize];
        let info =
            vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool.handle).set_layouts(&layouts);
        stock.unused =
            unsafe { gpu.device.allocate_descriptor_sets(&info) }.map_err(Error::creating(&self.name))?;
        stock.unused.iter().for_each(|&set| set_name(gpu, set, &self.name));
        stock.pools.push(pool);
        Ok(())
    }
}
