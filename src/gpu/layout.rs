//! Structs that the host and the shaders share.

/// Declares the Rust twin of the GLSL struct or block of the same name. Fields that start with `_` are
/// padding. A test holds every other field's offset against the SPIR-V.
macro_rules! shared_struct {
    ($($(#[$meta:meta])* struct $name:ident { $($(#[$field_meta:meta])* $field:ident: $type:ty,)* })*) => {$(
        $(#[$meta])*
        #[repr(C)]
        #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
        pub(crate) struct $name {
            $($(#[$field_meta])* pub $field: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                bytemuck::Zeroable::zeroed()
            }
        }

        #[cfg(test)]
        $crate::gpu::layout::register_twin!($name: $($field)*);
    )*};
}
pub(crate) use shared_struct;

/// A 64-bit number as the shaders hold it: two words, the low one first.
pub(crate) fn split_u64(number: u64) -> [u32; 2] {
    [number as u32, (number >> 32) as u32]
}

/// The inverse of [`split_u64`].
pub(crate) fn join_u64([low, high]: [u32; 2]) -> u64 {
    u64::from(low) | u64::from(high) << 32
}

#[cfg(test)]
macro_rules! register_twin {
    ($name:ident: $($field:ident)*) => {
        inventory::submit!($crate::gpu::layout::tests::Twin {
            name: stringify!($name),
            size: size_of::<$name>(),
            fields: &[$((stringify!($field), std::mem::offset_of!($name, $field)),)*],
        });
    };
}
#[cfg(test)]
pub(crate) use register_twin;

#[cfg(test)]
pub(crate) mod tests {
    use std::collections::BTreeSet;

    use crate::gpu::spirv::{MODULES, Module};

    pub struct Twin {
        pub name: &'static str,
        pub size: usize,
        pub fields: &'static [(&'static str, usize)],
    }
    inventory::collect!(Twin);

    #[test]
    fn every_shared_struct_matches_its_spirv() {
        let mut matched = BTreeSet::new();
        for (shader, _) in MODULES {
            for found in Module::built_in(shader).structs() {
                let mut twins = inventory::iter::<Twin>().filter(|twin| twin.name == found.name).peekable();
                // A block that only wraps one array or struct needs no twin.
                let is_wrapper = found.fields.len() == 1 && found.stride.is_none();
                assert!(twins.peek().is_some() || is_wrapper, "{shader}: {} has no Rust twin", found.name);
                for twin in twins {
                    let fields = twin.fields.iter().filter(|(name, _)| !name.starts_with('_'));
                    let fields: Vec<_> =
                        fields.map(|&(name, offset)| (name.to_owned(), offset as u32)).collect();
                    assert_eq!(fields, found.fields, "{shader}: {}", twin.name);
                    assert_eq!(
                        found.stride.unwrap_or(twin.size as u32),
                        twin.size as u32,
                        "{shader}: {}",
                        twin.name
                    );
                    matched.insert(twin.name);
                }
            }
        }
        let orphans: Vec<_> =
            inventory::iter::<Twin>().map(|t| t.name).filter(|n| !matched.contains(n)).collect();
        assert!(orphans.is_empty(), "no shader declares {orphans:?}");
    }

    #[test]
    fn shaders_keep_within_the_published_requirements() {
        for (shader, _) in MODULES {
            let bindings = Module::built_in(shader).bindings();
            let buffers =
                bindings.iter().filter(|binding| binding.kind == ash::vk::DescriptorType::STORAGE_BUFFER);
            assert!(buffers.count() as u32 <= crate::requirements::STORAGE_BUFFERS, "{shader}");
        }
    }

    /// The compiler gives no number to what only dead code uses, as under `if (false)`, and leaves it at 0.
    #[test]
    fn no_two_bindings_of_a_shader_have_one_number() {
        for (shader, _) in MODULES {
            let bindings = Module::built_in(shader).bindings();
            let numbers: BTreeSet<_> = bindings.iter().map(|binding| binding.number).collect();
            assert_eq!(numbers.len(), bindings.len(), "{shader}");
        }
    }
}
