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

    /// The file of a compute shader that reads this source so.
    pub fn shader(self, name: &str, source: Source) -> String {
        match self {
            Self::Plain => format!("{name}.{source}.comp"),
            Self::Styled => format!("{name}.{source}_styled.comp"),
        }
    }
}
