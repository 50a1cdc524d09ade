//! The point lights that one view shades with.

use glam::{Mat4, Vec3};

use super::job::Inputs;
use super::records::Lamp;
use crate::camera::Frustum;
use crate::effect::Lights;
use crate::gpu::constants::MAX_LAMPS;
use crate::gpu::split_u64;
use crate::simulate::PlacedLight;

const _: () = assert!(Lights::MOST_POINTS <= MAX_LAMPS as usize);

pub(super) struct Lamps {
    pub kept: Vec<Lamp>,
    /// How many lights reach into the view, but found no room.
    pub dropped: u32,
}

impl Lamps {
    /// The host's come first, and then those of the instances that are the brightest at the eye. `to_view` and
    /// `frustum` count from the source's reference point.
    pub fn gather(inputs: &Inputs, layers: u32, to_view: Mat4, frustum: &Frustum) -> Self {
        let lamp_of = |light: PlacedLight| {
            let position = light.position - inputs.simulation.reference;
            (light.color != Vec3::ZERO && frustum.touches(position, light.range)).then(|| Lamp {
                position: to_view.transform_point3(position).into(),
                window: light.range.powi(-2),
                color: light.color.into(),
                falloff: light.scale.powi(-2),
            })
        };
        let mut kept: Vec<_> =
            inputs.lights.points.iter().map(PlacedLight::from).filter_map(lamp_of).collect();
        let of_the_host = kept.len();
        kept.extend(inputs.simulation.instances.lights(layers).filter_map(lamp_of));
        let dropped = kept.len().saturating_sub(MAX_LAMPS as usize);
        if dropped > 0 {
            kept[of_the_host..].sort_by(|a, b| at_the_eye(b).total_cmp(&at_the_eye(a)));
            kept.truncate(MAX_LAMPS as usize);
        }
        Self { kept, dropped: dropped as u32 }
    }

    /// A mask with a bit for each lamp.
    pub fn set(&self) -> [u32; 2] {
        let bits = (1_u128 << self.kept.len()) - 1;
        split_u64(bits as u64)
    }

    /// No point gets more from them.
    pub fn most_light(&self) -> f32 {
        self.kept.iter().map(|lamp| Vec3::from(lamp.color).max_element()).sum()
    }
}

fn at_the_eye(lamp: &Lamp) -> f32 {
    Vec3::from(lamp.color).max_element() / (1.0 + Vec3::from(lamp.position).length_squared() * lamp.falloff)
}
