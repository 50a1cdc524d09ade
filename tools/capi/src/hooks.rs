//! What the host gives its own GLSL.

use ash::vk::Handle;
use spindrift::InstanceId;

use crate::arguments::{array, borrow};
use crate::*;

/// Gives the hooks their descriptor set 1, for the `spindrift_cmd_` functions that follow. A view's draws take the one
/// that it was prepared with. It must have the context's `hook_set_layout`, and be valid in every frame that is
/// recorded with it. `dynamic_offsets` may be null if there are none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_hook_set(
    system: *mut SpindriftSystem,
    set: VkDescriptorSet,
    dynamic_offset_count: u32,
    dynamic_offsets: *const u32,
) -> SpindriftStatus {
    with(system, |system| {
        let offsets = array(dynamic_offsets, dynamic_offset_count as usize, "dynamic_offsets")?;
        system.set_hook_set(Handle::from_raw(set), offsets);
        Ok(())
    })
}

/// Overrides the `parameters` of all of an instance's emitters, which hooks read, with four floats from the next step.
/// Null restores the effect's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_parameters(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    parameters: *const f32,
) -> SpindriftStatus {
    with(system, |system| {
        let values = (!parameters.is_null()).then(|| borrow(parameters.cast(), "parameters")).transpose()?;
        system.set_parameters(InstanceId::from_bits(instance), values.copied())
    })
}
