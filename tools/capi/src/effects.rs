//! Effect files, and the effects that a system makes of them.

use std::ffi::c_char;

use spindrift::effect::{EffectFile, Emitter, LoadOptions};
use spindrift::{Effect, EffectId};

use crate::arguments::{Growable, array, borrow, create, destroy, pointer, refuse, string};
use crate::*;

/// An effect that was added to a system. Never 0.
pub type SpindriftEffect = u64;

/// An effect file that has been read and checked, with the assets that it names. It needs no device.
pub struct SpindriftFile {
    contents: EffectFile,
    points: Vec<SpindriftPointLight>,
}

impl SpindriftFile {
    fn new(contents: EffectFile) -> Self {
        let points = contents.lights.points.iter();
        let points = points.map(|light| SpindriftPointLight { position: light.position, color: light.color });
        Self { points: points.collect(), contents }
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
    create(file, "file", || {
        Ok(SpindriftFile::new(EffectFile::load(string(path, "path")?, &LoadOptions::default())?))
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
    create(file, "file", || {
        let text = str::from_utf8(array(text.cast(), length, "text")?);
        let text = text.or_else(|error| refuse(format!("text is not UTF-8: {error}")))?;
        Ok(SpindriftFile::new(EffectFile::parse(text, &LoadOptions::default())?))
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

/// Gives a file's `[lights]`. `lights->size` must be set. `lights->points` is valid as long as the file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_file_lights(
    file: *const SpindriftFile,
    lights: *mut SpindriftLights,
) -> SpindriftStatus {
    guard(|| {
        let file = borrow(file, "file")?;
        SpindriftLights::new(&file.contents.lights, &file.points).write(lights)
    })
}

/// Adds a file's emitters, forces and colliders as an effect, and compiles any pipelines that it needs.
/// While frames are running, prefer `spindrift_prepare_effect` on another thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_add_effect(
    system: *mut SpindriftSystem,
    file: *const SpindriftFile,
    effect: *mut SpindriftEffect,
) -> SpindriftStatus {
    with(system, |system| {
        let out = pointer(effect, "effect")?;
        out.write(system.add_effect(borrow(file, "file")?.effect())?.to_bits());
        Ok(())
    })
}

/// Changes an effect into a file's while it plays, from the next step on. Live particles take on the new
/// forces, looks and life. Emitters are matched by their index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_replace_effect(
    system: *mut SpindriftSystem,
    effect: SpindriftEffect,
    file: *const SpindriftFile,
) -> SpindriftStatus {
    with(system, |system| system.replace_effect(EffectId::from_bits(effect), borrow(file, "file")?.effect()))
}

/// Removes an effect, with its instances and their particles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_remove_effect(
    system: *mut SpindriftSystem,
    effect: SpindriftEffect,
) -> SpindriftStatus {
    with(system, |system| system.remove_effect(EffectId::from_bits(effect)))
}

/// Lends an image to the effects that say `image = "name"`: a 3D view of signed vectors for a field, or a 2D
/// view with straight alpha for a sprite. It needs `SAMPLED` usage and a format that can be filtered. In
/// every frame that is recorded while an effect names it, it must be alive, in `layout`, and visible to the
/// shaders. The first 3 sprites and 6 fields that effects name are read in place. Any others are copied on the GPU,
/// and show a change only after this is called for them again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_image(
    system: *mut SpindriftSystem,
    name: *const c_char,
    view: VkImageView,
    layout: VkImageLayout,
) -> SpindriftStatus {
    with(system, |system| {
        system.set_image(string(name, "name")?, handle(view, "view")?, sampled_layout(layout, "layout")?);
        Ok(())
    })
}
