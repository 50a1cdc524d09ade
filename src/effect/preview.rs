use super::Solid;
use super::keys::limits::{ABOVE_ZERO, Limits};
use super::keys::{Blank, keyword_enum, table};

table! {
    /// How the `spindrift` program shows an effect: a file's `[preview]`. The library does not act on it.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Preview {
        /// Where the camera is.
        eye: [f32; 3] = [0.0, 2.0, 10.0];
        /// The point that the camera looks at.
        look_at: [f32; 3] = [0.0; 3];
        /// The vertical field of view, in degrees.
        fov: f32 = 60.0, 0.01..=179.0;
        /// If set, the camera is orthographic and sees this many metres from top to bottom.
        ortho_height: Option<f32> = None, ABOVE_ZERO;
        /// Whether depth is 1 at the near plane.
        reversed_z: bool = false;
        /// The colour behind everything.
        background: [f32; 3] = [0.0; 3], Limits::Color;
        /// The format of the image that the particles are blended into.
        color_format: ColorFormat = ColorFormat::Rgba16f;
        /// Whether bright colours are tone-mapped for display. Otherwise they are clamped.
        tone_map: bool = false;
        /// Multiplies the picture before it is tone-mapped or clamped.
        exposure: f32 = 1.0, ABOVE_ZERO;
        /// Moves the instance, to show what `follow`, `rate_per_metre` and trails do.
        motion: PreviewMotion = PreviewMotion::default();
        /// Opaque scenery, which hides particles and which a `depth` collider sees.
        solids as "solid": Vec<PreviewSolid> = Vec::new();
    }

    /// The steady motion of the previewed instance, in the world, from the first frame on.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct PreviewMotion {
        /// The instance's velocity in the world, in m/s.
        velocity: [f32; 3] = [0.0; 3];
        /// Turns the instance: an axis times degrees a second.
        angular_velocity: [f32; 3] = [0.0; 3];
    }

    /// A collider's shape, drawn with depth.
    #[derive(Clone, Debug, PartialEq)]
    pub struct PreviewSolid {
        /// Any shape but `Depth`.
        solid as "type": Solid;
        /// Turns it about its centre: degrees about X, then Y, then Z.
        rotation: [f32; 3] = [0.0; 3];
        /// Its colour in full light.
        color: [f32; 3] = [0.25; 3], Limits::Color;
        /// Whether it moves with the instance.
        attached: bool = false;
    }
}

impl Default for Preview {
    fn default() -> Self {
        Self::blank()
    }
}

impl Default for PreviewMotion {
    fn default() -> Self {
        Self::blank()
    }
}

keyword_enum! {
    /// The format of the preview's target.
    ColorFormat {
        /// Half precision.
        #[default]
        Rgba16f = "rgba16f",
        /// Eight bits, sRGB.
        Srgb8 = "srgb8",
        /// Full precision.
        Rgba32f = "rgba32f",
        /// Eight bits that hold gamma-encoded colour, which is blended as it is stored.
        Unorm8 = "unorm8",
    }
}
