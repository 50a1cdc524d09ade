//! Effect files.

use std::ffi::c_char;

use spindrift::Effect;
use spindrift::effect::{EffectFile, Emitter};

use crate::arguments::{Growable, array, borrow, create, destroy, refuse, string};
use crate::*;

/// An effect file that has been read and checked, with the assets that it names. It needs no device.
pub struct SpindriftFile {
    contents: EffectFile,
    lights: LightsForC,
}

impl SpindriftFile {
    fn new(contents: EffectFile) -> Self {
        Self { lights: LightsForC::new(contents.lights.for_host(&contents.system)), contents }
    }

    pub(crate) fn emitters_mut(&mut self) -> &mut [Emitter] {
        &mut self.contents.effect.emitters
    }

    pub(crate) fn effect(&self) -> &Effect {
        &self.contents.effect
    }

    pub(crate) fn emitter_mut(&mut self, name: &str) -> spindrift::Result<&mut Emitter> {
        let is_called =
            |index: usize, own: &str| if own.is_empty() { index.to_string() == name } else { own == name };
        let mut emitters = self.contents.effect.emitters.iter_mut().enumerate();
        match emitters.find(|(index, emitter)| is_called(*index, &emitter.name)) {
            Some((_, emitter)) => Ok(emitter),
            None => refuse(format!("no emitter is called {name:?}")),
        }
    }
}

/// Reads the effect file at `path`. The message of a mistake gives the file, the line and the key.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_file_load(
    path: *const c_char,
    file: *mut *mut SpindriftFile,
) -> SpindriftStatus {
    spindrift_file_load_with(path, &SpindriftLoadOptions::default(), file)
}

/// The same with options: a reader for the host's archives, and changes to the file's keys.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_file_load_with(
    path: *const c_char,
    options: *const SpindriftLoadOptions,
    file: *mut *mut SpindriftFile,
) -> SpindriftStatus {
    create(file, "file", || {
        let path = string(path, "path")?;
        SpindriftLoadOptions::read(options)?
            .apply(|options| EffectFile::load(path, options))
            .map(SpindriftFile::new)
    })
}

/// Reads `length` bytes of an effect file's text, which need no terminator. Paths in it start from the
/// working directory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_file_parse(
    text: *const c_char,
    length: usize,
    file: *mut *mut SpindriftFile,
) -> SpindriftStatus {
    spindrift_file_parse_with(text, length, &SpindriftLoadOptions::default(), file)
}

/// The same with options. Their reader is given the text's paths as they stand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_file_parse_with(
    text: *const c_char,
    length: usize,
    options: *const SpindriftLoadOptions,
    file: *mut *mut SpindriftFile,
) -> SpindriftStatus {
    create(file, "file", || {
        let text = str::from_utf8(array(text.cast(), length, "text")?);
        let text = text.or_else(|error| refuse(format!("text is not UTF-8: {error}")))?;
        SpindriftLoadOptions::read(options)?
            .apply(|options| EffectFile::parse(text, options))
            .map(SpindriftFile::new)
    })
}

/// Destroys a file, which may be null. Effects that were made from it stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_file_destroy(file: *mut SpindriftFile) {
    destroy(file);
}

/// Gives a file's `[system]`. `desc->size` must be set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_file_system_desc(
    file: *const SpindriftFile,
    desc: *mut SpindriftSystemDesc,
) -> SpindriftStatus {
    guard(|| SpindriftSystemDesc::new(&borrow(file, "file")?.contents.system).write(desc))
}

/// Gives a file's `[lights]`, in the axes and the unit of its `[system]`. `lights->size` must be set. Its arrays are
/// valid as long as the file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_file_lights(
    file: *const SpindriftFile,
    lights: *mut SpindriftLights,
) -> SpindriftStatus {
    guard(|| borrow(file, "file")?.lights.borrowed().write(lights))
}

/// Gives a file's `[fog]`, in the unit of its `[system]`. Without one, the density is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_file_fog(
    file: *const SpindriftFile,
    fog: *mut SpindriftFog,
) -> SpindriftStatus {
    guard(|| {
        let EffectFile { fog: own, system, .. } = &borrow(file, "file")?.contents;
        own.map_or_else(SpindriftFog::default, |own| SpindriftFog::new(&own.for_host(system))).write(fog)
    })
}
