//! Vulkan objects of any type, on their way to be destroyed.

use ash::vk;

use super::{Allocator, MemoryBlock};

macro_rules! garbage {
    ($($type:ident => $destroy:ident,)*) => {
        pub(super) enum Garbage {
            $($type(vk::$type),)*
            Memory(MemoryBlock),
        }

        impl Garbage {
            /// # Safety
            /// The GPU must have finished with the object.
            pub unsafe fn destroy(self, device: &ash::Device, allocator: &dyn Allocator) {
                match self {
                    $(Self::$type(handle) => device.$destroy(handle, None),)*
                    Self::Memory(block) => allocator.free(block),
                }
            }
        }

        $(impl Object for vk::$type {
            fn garbage(self) -> Garbage {
                Garbage::$type(self)
            }
        })*
    };
}

garbage! {
    Buffer => destroy_buffer,
    BufferView => destroy_buffer_view,
    DescriptorPool => destroy_descriptor_pool,
    DescriptorSetLayout => destroy_descriptor_set_layout,
    Pipeline => destroy_pipeline,
    Image => destroy_image,
    ImageView => destroy_image_view,
    Sampler => destroy_sampler,
    PipelineLayout => destroy_pipeline_layout,
    QueryPool => destroy_query_pool,
    ShaderModule => destroy_shader_module,
}

pub(super) trait Object: Copy {
    fn garbage(self) -> Garbage;
}

impl Object for MemoryBlock {
    fn garbage(self) -> Garbage {
        Garbage::Memory(self)
    }
}
