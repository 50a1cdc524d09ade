//! The library's shaders as `spindrift compile` has built them around a host's own GLSL.
//!
//! A pack starts with five lines of text. The first three keep their form in every release:
//!
//! ```text
//! spindrift hooks
//! 0.1.0 0123456789abcdef                          the release, and a hash of its GLSL
//! spindrift compile hooks.glsl --out hooks.pack   what made it
//! light pixel                                     its hooks
//! pool stream                                     the sources that it serves
//! ```
//!
//! Each module follows as its name and its SPIR-V, both after their length in bytes. Last comes the FNV-1a hash of all
//! before. Lengths have 32 bits and the hash 64, all little-endian.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::spirv::Module;
use crate::{Error, Result};

const MAGIC: &[u8] = b"spindrift hooks\n";
const RELEASE: &str =
    concat!(env!("CARGO_PKG_VERSION"), " ", include_str!("../../shaders/spirv/fingerprint.txt"));

/// SPIR-V that stands in for the committed modules of the same names.
pub(super) type Replacements = BTreeMap<String, Arc<[u32]>>;

/// A pack from `spindrift compile`: the host's own GLSL for births, forces, light and pixels, built into the library's
/// shaders. Give it to [`ContextDesc::hooks`](crate::ContextDesc::hooks).
#[derive(Clone)]
pub struct Hooks {
    pub(super) modules: Replacements,
    pub(super) hooked: Hooked,
}

/// What a context's hooks do.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hooked {
    pub birth: bool,
    pub force: bool,
    pub light: bool,
    pub pixel: bool,
    /// As effect files name them.
    pub sources: Vec<String>,
    pub command: String,
}

impl Hooked {
    pub fn any(&self) -> bool {
        self.birth || self.force || self.shade()
    }

    pub fn shade(&self) -> bool {
        self.light || self.pixel
    }
}

impl fmt::Debug for Hooks {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Hooks").field(&self.hooked).finish()
    }
}

impl Hooks {
    /// Reads a pack. One that is damaged, or from another release, is refused with the command that rebuilds it.
    pub fn from_bytes(pack: &[u8]) -> Result<Self> {
        let not_a_pack = || {
            Error::Argument(
                "this is no pack of hooks; make one with `spindrift compile HOOKS.glsl --out FILE`"
                    .to_owned(),
            )
        };
        let mut rest = pack.strip_prefix(MAGIC).ok_or_else(not_a_pack)?;
        let release = take_line(&mut rest).ok_or_else(not_a_pack)?;
        let command = take_line(&mut rest).ok_or_else(not_a_pack)?;
        if release != RELEASE {
            return Err(Error::Unsupported(format!(
                "the hooks were compiled for Spindrift {release}, and this is {RELEASE}; rebuild them with `{command}`"
            )));
        }
        let read = || {
            let (rest, hash) = rest.split_last_chunk()?;
            let is_whole = u64::from_le_bytes(*hash) == fnv1a(&pack[..pack.len() - hash.len()]);
            is_whole.then(|| Self::read(rest, &command))?
        };
        read().ok_or_else(|| {
            Error::Argument(format!("the pack of hooks is damaged; rebuild it with `{command}`"))
        })
    }

    fn read(mut rest: &[u8], command: &str) -> Option<Self> {
        let hooks = take_line(&mut rest)?;
        let [birth, force, light, pixel] =
            ["birth", "force", "light", "pixel"].map(|hook| hooks.split(' ').any(|word| word == hook));
        let sources = take_line(&mut rest)?.split(' ').map(str::to_owned).collect();
        let mut modules = Replacements::new();
        while !rest.is_empty() {
            let name = String::from_utf8(take_counted(&mut rest)?.to_vec()).ok()?;
            modules.insert(name, Module::from_bytes(take_counted(&mut rest)?).words.into());
        }
        Some(Self {
            modules,
            hooked: Hooked { birth, force, light, pixel, sources, command: command.to_owned() },
        })
    }

    pub(super) fn read_the_hosts_set(&self) -> bool {
        self.modules.values().any(|words| Module { words: words.to_vec() }.reads_the_hosts_set())
    }
}

/// It may be shown in a message, so it holds nothing that steers a terminal.
fn take_line(rest: &mut &[u8]) -> Option<String> {
    let end = rest.iter().take(4096).position(|&byte| byte == b'\n')?;
    let line = rest.split_off(..=end)?;
    Some(String::from_utf8_lossy(&line[..end]).replace(char::is_control, "\u{fffd}"))
}

fn take_counted<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = u32::from_le_bytes(rest.split_off(..4)?.try_into().ok()?);
    rest.split_off(..length as usize)
}

fn fnv1a(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}
