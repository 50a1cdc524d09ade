use super::{Between, keyword_enum};

keyword_enum! {
    /// How a sprite joins what is behind it.
    Blend {
        /// Covers it, which needs a sort.
        #[default]
        Alpha = "alpha",
        /// Adds light to it.
        Add = "add",
        /// Tints it. These are drawn before all others.
        Multiply = "multiply",
    }
}

/// A sprite's height over its width.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Aspect {
    /// This.
    Ratio(Between),
    /// That of its sheet's cells.
    Image,
}

keyword_enum! {
    /// Which way a sprite looks.
    Facing {
        /// It is parallel to the screen.
        #[default]
        Camera = "camera",
        /// At the camera's position.
        Eye = "eye",
        /// Its top is along `axis`, and it turns about that toward the camera.
        Axis = "axis",
        /// Its normal is `axis`, and its top is toward +Y, or −Z if it lies flat. Both its sides show.
        Fixed = "fixed",
        /// The same, with its motion as its normal.
        Velocity = "velocity",
    }
}

keyword_enum! {
    /// How a sprite takes the system's [`Lights`](super::Lights).
    Lighting {
        /// Not at all.
        #[default]
        None = "none",
        /// Every light counts in full, from any side.
        Tint = "tint",
        /// Its direction of motion is its normal.
        Velocity = "velocity",
        /// Each pixel has the normal of a ball.
        Sphere = "sphere",
        /// Each pixel has the normal of the sheet's normal map.
        NormalMap = "normal-map",
    }
}
