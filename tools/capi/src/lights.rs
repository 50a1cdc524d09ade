//! The light that lit particles take, and fog.

use spindrift::ViewId;
use spindrift::effect::{Fog, Lights, PointLight};

use crate::arguments::{Growable, array, growable};
use crate::{SpindriftStatus, SpindriftSystem, SpindriftView, with};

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
    /// Up to 64.
    pub point_count: u32,
    /// The point lights. May be null if there are none.
    pub points: *const SpindriftPointLight,
    /// Null, or a range for each light: the distance at which it has faded to nothing. 0 means no limit.
    pub point_ranges: *const f32,
}
growable!(SpindriftLights, point_ranges: usize);

impl Default for SpindriftLights {
    fn default() -> Self {
        let lights = LightsForC::new(Lights::default());
        Self { points: std::ptr::null(), point_ranges: std::ptr::null(), ..lights.borrowed() }
    }
}

/// Lights, with the arrays that C points at.
pub(crate) struct LightsForC {
    lights: Lights,
    points: Vec<SpindriftPointLight>,
    ranges: Vec<f32>,
}

impl LightsForC {
    pub fn new(lights: Lights) -> Self {
        let point = |light: &PointLight| SpindriftPointLight { position: light.position, color: light.color };
        Self {
            points: lights.points.iter().map(point).collect(),
            ranges: lights.points.iter().map(|light| light.range.unwrap_or(0.0)).collect(),
            lights,
        }
    }

    pub fn borrowed(&self) -> SpindriftLights {
        SpindriftLights {
            size: size_of::<SpindriftLights>() as u32,
            ambient: self.lights.ambient,
            sun_direction: self.lights.sun_direction,
            sun_color: self.lights.sun_color,
            point_count: self.points.len() as u32,
            points: self.points.as_ptr(),
            point_ranges: self.ranges.as_ptr(),
        }
    }
}

/// What lies between a camera and the particles: an effect file's `[fog]`. By default it has no density.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpindriftFog {
    /// The size of this struct.
    pub size: u32,
    /// The fog's colour. Sprites that add or multiply fade out instead.
    pub color: [f32; 3],
    /// How thick it is: exp(-density * distance) of a sprite's own colour is left.
    pub density: f32,
    /// The density falls upward, as exp(-height_falloff * the way up).
    pub height_falloff: f32,
    /// The height at which it has its `density`.
    pub height: f32,
}
growable!(SpindriftFog, height: f32);

impl Default for SpindriftFog {
    fn default() -> Self {
        Self::new(&Fog::new([0.5; 3], 0.0))
    }
}

impl SpindriftFog {
    pub(crate) fn new(fog: &Fog) -> Self {
        let &Fog { color, density, height_falloff, height, .. } = fog;
        Self { size: size_of::<Self>() as u32, color, density, height_falloff, height }
    }

    fn convert(self) -> Fog {
        let mut fog = Fog::new(self.color, self.density);
        fog.height_falloff = self.height_falloff;
        fog.height = self.height;
        fog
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
        if !given.point_ranges.is_null() {
            for (light, &range) in
                lights.points.iter_mut().zip(array(given.point_ranges, points.len(), "point_ranges")?)
            {
                light.range = (range != 0.0).then_some(range);
            }
        }
        system.set_lights(&lights)
    })
}

/// Fills in the defaults. `size` is `sizeof *fog`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_fog_init(fog: *mut SpindriftFog, size: usize) -> SpindriftStatus {
    Growable::init(fog, size)
}

/// Puts fog between a view's camera and its particles, or with null takes it away. Turning it on or off compiles the
/// view's pipelines again, so do that before effects are loaded. Changing its values costs nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_fog(
    system: *mut SpindriftSystem,
    view: SpindriftView,
    fog: *const SpindriftFog,
) -> SpindriftStatus {
    with(system, |system| {
        let fog = (!fog.is_null()).then(|| SpindriftFog::read(fog)).transpose()?;
        system.set_fog(ViewId::from_bits(view), fog.map(SpindriftFog::convert).as_ref())
    })
}
