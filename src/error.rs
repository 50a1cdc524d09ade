use std::fmt;
use std::path::PathBuf;

use ash::vk;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. The system is left as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An effect, a setting or an asset is wrong.
    #[error(transparent)]
    Effect(#[from] EffectError),
    /// An argument is out of range, or calls came in the wrong order.
    #[error("{0}")]
    Argument(String),
    /// A handle belongs to another system, or to something that is gone.
    #[error("the {0} is gone, or belongs to another system")]
    StaleHandle(&'static str),
    /// The device lacks a feature, or a size is beyond its limits.
    #[error("{0}")]
    Unsupported(String),
    /// A Vulkan call or an allocation failed.
    #[error("cannot create {what}: {} ({result:?})", explain(*.result))]
    #[non_exhaustive]
    Vulkan {
        /// What was being created.
        what: String,
        /// What the driver or the allocator said.
        result: vk::Result,
    },
}

fn explain(result: vk::Result) -> &'static str {
    match result {
        vk::Result::ERROR_OUT_OF_DEVICE_MEMORY => "the device is out of memory",
        vk::Result::ERROR_OUT_OF_HOST_MEMORY => "the host is out of memory",
        vk::Result::ERROR_MEMORY_MAP_FAILED => "its memory is not mapped",
        vk::Result::ERROR_DEVICE_LOST => "the device was lost",
        _ => "the driver refused",
    }
}

impl Error {
    pub(crate) fn creating(what: &str) -> impl FnOnce(vk::Result) -> Error {
        move |result| Error::Vulkan { what: what.to_owned(), result }
    }
}

/// Fails with [`Error::Argument`] unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::Argument(format!($($message)+)));
        }
    };
}
pub(crate) use require;

/// A mistake in an effect, and where it is.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub struct EffectError {
    /// The file, if the effect came from one.
    pub file: Option<PathBuf>,
    /// The line in that file, counted from 1.
    pub line: Option<usize>,
    /// The path of the key, as in `emitter.0.life`. Empty for a mistake in the file as a whole.
    pub key: String,
    /// What is wrong.
    pub message: String,
}

impl EffectError {
    pub(crate) fn new(key: impl Into<String>, message: impl Into<String>) -> Self {
        Self { file: None, line: None, key: key.into(), message: message.into() }
    }
}

/// A mistake in an asset as a whole.
pub(crate) fn invalid(message: impl Into<String>) -> EffectError {
    EffectError::new("", message)
}

impl fmt::Display for EffectError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{}:{line}: ", file.display())?,
            (Some(file), None) => write!(f, "{}: ", file.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        if !self.key.is_empty() {
            // A key is any text of a file, which must not steer a terminal.
            let shown: String =
                self.key.chars().take(200).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
            write!(f, "{shown}: ")?;
        }
        f.write_str(&self.message)
    }
}
