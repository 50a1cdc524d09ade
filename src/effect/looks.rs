use super::Between;
use super::keys::keyword_enum;

keyword_enum! {
    /// How a sprite joins what is behind it.
    Blend {
        /// Covers what is behind it, as smoke does. It needs a sort.
        #[default]
        Alpha = "alpha",
        /// Adds light to what is behind it, as fire does.
        Add = "add" | "additive",
        /// Darkens or tints what is behind it. These sprites are drawn before all others.
        Multiply = "multiply" | "multiplicative",
    }
}

/// A sprite's height over its width.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Aspect {
    /// This ratio, drawn for each particle from the range.
    Ratio(Between),
    /// The ratio of its sheet's cells.
    Image,
}

keyword_enum! {
    /// Which way a sprite looks.
    Facing {
        /// Parallel to the screen.
        #[default]
        Camera = "camera",
        /// Toward the camera's position.
        Eye = "eye",
        /// Keeps its top along `axis`, and turns about that toward the camera.
        Axis = "axis",
        /// Has `axis` as its normal, and its top toward +Y, or −Z if it lies flat. Both sides show.
        Fixed = "fixed",
        /// Like `fixed`, with its direction of motion as its normal.
        Velocity = "velocity",
    }
}

keyword_enum! {
    /// How a sprite takes the system's [`Lights`](super::Lights).
    Lighting {
        /// Unlit.
        #[default]
        None = "none",
        /// Every light counts in full, from whatever side it comes.
        Tint = "tint",
        /// The particle's direction of motion serves as its normal.
        Velocity = "velocity",
        /// Each pixel has the normal of a ball.
        Sphere = "sphere",
        /// Each pixel has the normal that the sheet's `normal_map` gives.
        NormalMap = "normal-map",
    }
}
