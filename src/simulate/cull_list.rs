//! The instances that some view may not see, as the last step left them. Views find out which are hidden from them,
//! and the next step which can sleep.

use std::ops::Range;

use glam::Vec3;

use super::instance::Instance;
use crate::camera::Frustum;
use crate::handle::InstanceId;

#[derive(Default)]
pub(super) struct CullList {
    entries: Vec<Entry>,
    /// The entries' spawners that may have particles.
    spawners: Vec<u32>,
    /// Until a view has looked, nothing counts as unseen.
    has_been_viewed: bool,
}

struct Entry {
    instance: InstanceId,
    layers: u32,
    /// From the reference point.
    center: Vec3,
    radius: f32,
    spawners: Range<usize>,
    is_seen: bool,
}

impl CullList {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.spawners.clear();
        self.has_been_viewed = false;
    }

    pub fn add(&mut self, id: InstanceId, instance: &Instance, reference: Vec3) {
        let first = self.spawners.len();
        let present = instance.emissions.iter().filter(|emission| emission.presence.is_some());
        self.spawners.extend(present.map(|emission| emission.spawner));
        self.entries.push(Entry {
            instance: id,
            layers: instance.controls().layers,
            center: instance.to.position - reference,
            radius: instance.controls().radius.map_or(f32::INFINITY, |radius| radius * instance.to.scale),
            spawners: first..self.spawners.len(),
            is_seen: false,
        });
    }

    /// Notes what a view sees, and tells `hide` each spawner that it does not.
    pub fn cull(&mut self, frustum: &Frustum, layers: u32, mut hide: impl FnMut(u32)) {
        self.has_been_viewed = true;
        for entry in &mut self.entries {
            if entry.layers & layers != 0 && frustum.touches(entry.center, entry.radius) {
                entry.is_seen = true;
            } else {
                self.spawners[entry.spawners.clone()].iter().copied().for_each(&mut hide);
            }
        }
    }

    /// Each instance, and whether any view has seen it. There are none if no view has looked.
    pub fn sightings(&self) -> impl Iterator<Item = (InstanceId, bool)> {
        let entries = if self.has_been_viewed { self.entries.as_slice() } else { &[] };
        entries.iter().map(|entry| (entry.instance, entry.is_seen))
    }
}
