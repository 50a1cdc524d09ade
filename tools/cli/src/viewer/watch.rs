//! Notices when a file, or any file in a folder, is saved.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

const INTERVAL: Duration = Duration::from_millis(100);

/// The length tells apart saves that a coarse clock does not.
type Stamp = (SystemTime, u64);

/// Polls a name, not an open file, because editors may save by renaming another file over it.
pub struct Watch {
    path: PathBuf,
    polled: Instant,
    seen: Option<Stamp>,
    reported: Option<Stamp>,
}

fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = path.metadata().ok()?;
    if metadata.is_dir() {
        let stamps = path.read_dir().ok()?.filter_map(|entry| stamp(&entry.ok()?.path()));
        return stamps.reduce(|all, one| (all.0.max(one.0), all.1 + one.1));
    }
    Some((metadata.modified().ok()?, metadata.len()))
}

impl Watch {
    pub fn new(path: &Path) -> Self {
        let stamp = stamp(path);
        Self { path: path.to_owned(), polled: Instant::now(), seen: stamp, reported: stamp }
    }

    /// True once for each save. A file that is missing, or still changing, is taken to be halfway through one.
    pub fn was_saved(&mut self) -> bool {
        if self.polled.elapsed() < INTERVAL {
            return false;
        }
        self.polled = Instant::now();
        let now = stamp(&self.path);
        let is_settled = std::mem::replace(&mut self.seen, now) == now && now.is_some();
        is_settled && std::mem::replace(&mut self.reported, now) != now
    }
}
