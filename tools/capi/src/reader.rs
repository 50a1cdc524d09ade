//! Reading effect files from the host's own archives.

use std::ffi::{CString, c_char, c_void};
use std::io;
use std::path::Path;
use std::ptr::{null, null_mut};

use spindrift::effect::{EffectFile, LoadOptions};
use spindrift::{EffectError, Result};

use crate::arguments::{Growable, array, growable, string};
use crate::*;

/// Finds a file: sets `bytes` and `length` and returns true, or returns false if there is none. The bytes must stay
/// valid until its next call, or until the load returns. `path` has `/` between its parts, and no `.` or `..` that can
/// be resolved. It must not call the library back, throw or jump out.
pub type SpindriftReadFile = Option<
    unsafe extern "C" fn(
        user_data: *mut c_void,
        path: *const c_char,
        bytes: *mut *const c_void,
        length: *mut usize,
    ) -> VkBool32,
>;

/// How to read an effect file.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftLoadOptions {
    /// The size of this struct.
    pub size: u32,
    /// How many `overrides` there are.
    pub override_count: u32,
    /// Changes to make first, each as `KEY=VALUE`: `"system.up=z"`. May be null if there are none.
    pub overrides: *const *const c_char,
    /// Reads the effect file, and the images, fields and meshes that it names. If it is null, they come from the disk.
    pub read_file: SpindriftReadFile,
    /// Given to that.
    pub user_data: *mut c_void,
}
growable!(SpindriftLoadOptions, user_data: usize);

impl Default for SpindriftLoadOptions {
    fn default() -> Self {
        Self {
            size: size_of::<Self>() as u32,
            override_count: 0,
            overrides: null(),
            read_file: None,
            user_data: null_mut(),
        }
    }
}

impl SpindriftLoadOptions {
    /// # Safety
    /// The pointers and callbacks must be as the header describes them.
    pub(crate) unsafe fn apply(
        &self,
        load: impl FnOnce(&LoadOptions) -> Result<EffectFile, EffectError>,
    ) -> Result<EffectFile> {
        let overrides = array(self.overrides, self.override_count as usize, "overrides")?.iter();
        let overrides: Vec<_> =
            overrides.map(|&text| string(text, "an override").map(str::to_owned)).collect::<Result<_>>()?;
        let mut options = LoadOptions::default();
        let from_disk = options.read;
        let read = |path: &Path| {
            let Some(read_file) = self.read_file else { return from_disk(path) };
            let name = CString::new(name_in_archive(path))?;
            let mut bytes = null();
            let mut length = 0;
            if read_file(self.user_data, name.as_ptr(), &mut bytes, &mut length) == 0 {
                return Err(io::Error::other("the host's reader has no such file"));
            }
            array(bytes.cast(), length, "what the host's reader gave")
                .map(<[u8]>::to_vec)
                .map_err(io::Error::other)
        };
        options.overrides = &overrides;
        options.read = &read;
        Ok(load(&options)?)
    }
}

/// An archive has no folders to walk through, and the same names on every system.
fn name_in_archive(path: &Path) -> String {
    let text = path.to_string_lossy();
    let mut parts = Vec::new();
    for part in text.split(['/', '\\']).filter(|&part| part != ".") {
        if part != ".." || parts.pop_if(|last| !["..", ""].contains(last)).is_none() {
            parts.push(part);
        }
    }
    parts.join("/")
}

/// Fills in the defaults. `size` is `sizeof *options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_load_options_init(
    options: *mut SpindriftLoadOptions,
    size: usize,
) -> SpindriftStatus {
    Growable::init(options, size)
}
