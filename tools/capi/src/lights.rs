//! The light that lit particles take.

use spindrift::effect::{Lights, PointLight};

use crate::arguments::{Growable, array, growable};
use crate::{SpindriftStatus, SpindriftSystem, with};

/// A light that falls off as 1 / (1 + d * d), with d in metres.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpindriftPointLight {
    /// In world space.
    pub position: [f32; 3],
    /// Its light at no distance.
    pub color: [f32; 3],
}

/// The light that lit particles take: an effect file's `[lights]`, with the same defaults.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftLights {
    /// The size of this struct.
    pub size: u32,
    /// From all sides.
    pub ambient: [f32; 3],
    /// Toward the sun.
    pub sun_direction: [f32; 3],
    /// The sun's light on a surface that faces it.
    pub sun_color: [f32; 3],
    /// Up to four.
    pub point_count: u32,
    /// So many lights. May be null if there are none.
    pub points: *const SpindriftPointLight,
}
growable!(SpindriftLights, points: usize);

impl Default for SpindriftLights {
    fn default() -> Self {
        Self { points: std::ptr::null(), ..Self::new(&Lights::default(), &[]) }
    }
}

impl SpindriftLights {
    pub(crate) fn new(lights: &Lights, points: &[SpindriftPointLight]) -> Self {
        let &Lights { ambient, sun_direction, sun_color, .. } = lights;
        let (size, point_count) = (size_of::<Self>() as u32, points.len() as u32);
        Self { size, ambient, sun_direction, sun_color, point_count, points: points.as_ptr() }
    }
}

/// Fills in the defaults. `size` is `sizeof *lights`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_lights_init(lights: *mut SpindriftLights, size: usize) -> SpindriftStatus {
    Growable::init(lights, size)
}

/// Sets the lights, from the next `spindrift_cmd_prepare`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_lights(
    system: *mut SpindriftSystem,
    lights: *const SpindriftLights,
) -> SpindriftStatus {
    with(system, |system| {
        let given = SpindriftLights::read(lights)?;
        let points = array(given.points, given.point_count as usize, "points")?;
        let mut lights = Lights::default();
        lights.ambient = given.ambient;
        lights.sun_direction = given.sun_direction;
        lights.sun_color = given.sun_color;
        lights.points = points.iter().map(|light| PointLight::new(light.position, light.color)).collect();
        system.set_lights(&lights)
    })
}
