use crate::effect::Source;

/// How a kernel reads the particles. A stateless source works out its births wherever it is read, so there a kernel
/// comes with and without the code for styles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reading {
    Plain,
    Styled,
}

impl Reading {
    pub fn of(source: Source, has_styles: bool) -> Self {
        if has_styles && source == Source::Stateless { Self::Styled } else { Self::Plain }
    }

    /// The variant of the shaders that read this source in this way.
    pub fn variant(self, source: Source) -> String {
        match self {
            Self::Plain => source.to_string(),
            Self::Styled => format!("{source}_styled"),
        }
    }

    /// The file of such a compute shader.
    pub fn shader(self, name: &str, source: Source) -> String {
        format!("{name}.{}.comp", self.variant(source))
    }
}
