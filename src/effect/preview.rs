use super::{Solid, keyword_enum};

/// How the `spindrift` program shows an effect: a file's `[preview]`. The library does not act on it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Preview {
    /// Where the camera is.
    pub eye: [f32; 3],
    /// What it looks at.
    pub look_at: [f32; 3],
    /// The vertical field of view.
    pub fov: f32,
    /// If set, the camera is orthographic and sees this many metres from top to bottom.
    pub ortho_height: Option<f32>,
    /// Whether depth is 1 at the near plane.
    pub reversed_z: bool,
    /// The clear colour.
    pub background: [f32; 3],
    /// What the picture is blended in.
    pub color_format: ColorFormat,
    /// Whether the picture is tone-mapped for display, not clamped.
    pub tone_map: bool,
    /// Multiplies the picture before that.
    pub exposure: f32,
    /// Opaque scene geometry: `[[preview.solid]]`.
    pub solids: Vec<PreviewSolid>,
}

/// A collider's shape, drawn with depth.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PreviewSolid {
    /// Any shape but `Depth`.
    pub solid: Solid,
    /// Degrees about X, then Y, then Z.
    pub rotation: [f32; 3],
    /// Its colour in full light.
    pub color: [f32; 3],
}

impl Default for Preview {
    fn default() -> Self {
        Self {
            eye: [0.0, 2.0, 10.0],
            look_at: [0.0; 3],
            fov: 60.0,
            ortho_height: None,
            reversed_z: false,
            background: [0.0; 3],
            color_format: ColorFormat::Rgba16f,
            tone_map: false,
            exposure: 1.0,
            solids: Vec::new(),
        }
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
    }
}
