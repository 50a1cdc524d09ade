use spindrift::effect::Preview;

/// How linear light becomes what a display can show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tone {
    /// Multiplies the light.
    pub exposure: f32,
    /// Whether highlights then roll off, along Narkowicz's fit of the ACES curve, or are clamped.
    pub filmic: bool,
}

impl Tone {
    /// Only clamps.
    pub const NEUTRAL: Self = Self { exposure: 1.0, filmic: false };

    /// What a preview asks for.
    pub fn new(preview: &Preview) -> Self {
        Self { exposure: preview.exposure, filmic: preview.tone_map }
    }

    /// Maps one channel into 0 to 1, still linear. `present.frag` does the same for the window.
    pub fn apply(self, light: f32) -> f32 {
        // The curve is white long before 100, and has no value at infinity.
        let x = (light * self.exposure).clamp(0.0, 100.0);
        let mapped = if self.filmic { x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14) } else { x };
        mapped.clamp(0.0, 1.0)
    }
}
