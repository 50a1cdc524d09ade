//! The effects of a system, and what they hold on the GPU.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Deref;
use std::sync::Arc;

use super::cells::Listed;
use super::{HostMesh, Prepared, PreparedEffect};
use crate::Result;
use crate::error::require;
use crate::gpu::Context;
use crate::handle::EffectId;
use crate::kinds::LookKind;
use crate::numbers::Numbers;
use crate::registry::Registry;
use crate::stores::{HostImages, Loan, MotionStores, Sheets};

/// A sprite names its emitter in 12 bits.
pub(crate) const MAX_EMITTERS: usize = 1 << 12;

/// An effect in a system.
pub(crate) struct Loaded {
    contents: Arc<Prepared>,
    /// Each emitter's place in the system's tables, which it keeps while other effects come and go.
    pub numbers: Vec<u32>,
}

impl Deref for Loaded {
    type Target = Prepared;
    fn deref(&self) -> &Prepared {
        &self.contents
    }
}

pub(crate) struct Library {
    effects: Registry<EffectId, Arc<Loaded>>,
    /// The effects as the last step had them, less those that have been removed since. Views draw these, since the
    /// particles were sorted into kinds for these. An edit that keeps the kinds need not wait.
    stepped: Registry<EffectId, Arc<Loaded>>,
    has_changed: bool,
    /// Goes up whenever `stepped` changes.
    pub revision: u64,
    numbers: Numbers,
    pub sheets: Sheets,
    pub motion_stores: MotionStores,
    pub images: HostImages,
    /// By the effect, and the name of its emitter, which an edit keeps.
    host_meshes: BTreeMap<(EffectId, String), HostMesh>,
}

impl Library {
    pub fn new(context: &Context) -> Result<Self> {
        Ok(Self {
            effects: Registry::default(),
            stepped: Registry::default(),
            has_changed: false,
            revision: 0,
            numbers: Numbers::default(),
            sheets: Sheets::new(context)?,
            motion_stores: MotionStores::new(context)?,
            images: HostImages::default(),
            host_meshes: BTreeMap::new(),
        })
    }

    pub fn get(&self, id: EffectId) -> Result<&Arc<Loaded>> {
        self.effects.get(id)
    }

    pub fn stepped(&self) -> impl Iterator<Item = &Loaded> {
        self.stepped.values().map(Arc::deref)
    }

    pub fn stepped_with_ids(&self) -> impl Iterator<Item = (EffectId, &Loaded)> {
        self.stepped.iter().map(|(id, loaded)| (id, &**loaded))
    }

    /// The effect that the last step had such an emitter in, and its index there.
    pub fn emitter_numbered(&self, number: u32) -> Option<(EffectId, &Loaded, usize)> {
        self.stepped_with_ids().find_map(|(id, loaded)| {
            Some((id, loaded, loaded.numbers.iter().position(|&own| own == number)?))
        })
    }

    pub fn host_mesh(&self, effect: EffectId, emitter: String) -> Option<HostMesh> {
        self.host_meshes.get(&(effect, emitter)).copied()
    }

    pub fn set_host_mesh(&mut self, effect: EffectId, emitter: &str, mesh: Option<HostMesh>) -> Result<()> {
        let loaded = self.get(effect)?;
        let index = loaded.index_of(emitter)?;
        require!(loaded.prepared[index].mesh.is_some(), "emitter {emitter:?} has no `mesh`");
        match mesh {
            Some(mesh) => self.host_meshes.insert((effect, emitter.to_owned()), mesh),
            None => self.host_meshes.remove(&(effect, emitter.to_owned())),
        };
        Ok(())
    }

    /// The names of the host's images that effects name, and that it has not lent.
    pub fn missing_images(&self) -> BTreeSet<&str> {
        let names = loans(&self.effects).into_iter().flatten().flat_map(Loan::names);
        names.filter(|name| !self.images.has(name)).collect()
    }

    /// No emitter has this number, or a higher one.
    pub fn emitter_count(&self) -> usize {
        self.numbers.count() as usize
    }

    pub fn look_of(&self, effect: &Loaded, emitter: usize) -> LookKind {
        let emitter = &effect.prepared[emitter];
        let is_live = emitter.sheet.loan().is_some_and(|loan| self.sheets.is_live(loan));
        if is_live { LookKind::Lent } else { emitter.look }
    }

    /// The first cell of some items, and how many they are.
    pub fn place_of(&self, listed: &Listed) -> [u32; 2] {
        listed
            .as_ref()
            .and_then(|items| Some([self.motion_stores.first_cell(items)?, items.count]))
            .unwrap_or_default()
    }

    pub fn bytes(&self) -> u64 {
        let meshes = self
            .effects
            .values()
            .flat_map(|effect| &effect.prepared)
            .filter_map(|emitter| emitter.mesh.as_ref());
        let meshes: BTreeMap<_, _> = meshes.map(|mesh| (mesh.buffer.handle(), mesh.buffer.size)).collect();
        self.sheets.bytes() + self.motion_stores.bytes() + meshes.values().sum::<u64>()
    }

    pub fn add(&mut self, effect: &PreparedEffect) -> Result<EffectId> {
        let loaded = self.take_in(&effect.contents, &[])?;
        Ok(self.effects.add(loaded))
    }

    pub fn replace(&mut self, id: EffectId, effect: &PreparedEffect) -> Result<()> {
        let numbers = self.effects.get(id)?.numbers.clone();
        let loaded = self.take_in(&effect.contents, &numbers)?;
        if let Ok(stepped) = self.stepped.get_mut(id)
            && stepped.numbers == loaded.numbers
            && stepped.has_the_buckets_of(&loaded)
        {
            *stepped = loaded.clone();
            self.revision += 1;
        }
        *self.effects.get_mut(id)? = loaded;
        self.release();
        Ok(())
    }

    pub fn remove(&mut self, id: EffectId) -> Result<()> {
        self.effects.remove(id)?.numbers.iter().for_each(|&number| self.numbers.give_back(number));
        self.host_meshes.retain(|(effect, _), _| *effect != id);
        // It may have come since the last step.
        self.stepped.remove(id).ok();
        self.revision += 1;
        self.has_changed = true;
        self.release();
        Ok(())
    }

    /// Finds room for an effect. Its first emitters take the numbers of those that it replaces.
    fn take_in(&mut self, contents: &Arc<Prepared>, replaced: &[u32]) -> Result<Arc<Loaded>> {
        let wanted = contents.prepared.len();
        let held: usize = self.effects.values().map(|effect| effect.numbers.len()).sum();
        require!(
            held - replaced.len() + wanted <= MAX_EMITTERS,
            "a system holds at most {MAX_EMITTERS} emitters"
        );
        let sheets = contents.prepared.iter().flat_map(|emitter| [&emitter.sheet, &emitter.mask]);
        self.sheets.add(sheets.filter_map(|sheet| sheet.own()).map(Deref::deref))?;
        self.motion_stores.add(
            contents.fields.iter().filter_map(|field| field.own()).map(Deref::deref),
            contents
                .grids
                .iter()
                .filter_map(|grid| grid.own())
                .map(|grid| &grid.cells)
                .chain(contents.listed()),
        )?;

        let (kept, surplus) = replaced.split_at(replaced.len().min(wanted));
        surplus.iter().for_each(|&number| self.numbers.give_back(number));
        // A freed number is usually not reused before the next step. At the limit it can be, since a new emitter is not
        // drawn before then.
        if self.numbers.count_after_taking(wanted - kept.len()) > MAX_EMITTERS {
            self.numbers.recycle();
        }
        let mut numbers = kept.to_vec();
        numbers.resize_with(wanted, || self.numbers.take());
        self.has_changed = true;
        Ok(Arc::new(Loaded { contents: contents.clone(), numbers }))
    }

    /// Lets go of the host's images, and the memory, that no effect needs any more.
    fn release(&mut self) {
        let [sheets, fields] = loans(&self.effects);
        self.sheets.keep_only(&sheets);
        self.motion_stores.keep_only(&fields);
        self.shrink();
    }

    fn shrink(&mut self) {
        self.sheets.shrink();
        self.motion_stores.shrink();
    }

    /// Brings the changes since the last step into play.
    pub fn begin_step(&mut self) {
        if std::mem::take(&mut self.has_changed) {
            self.stepped.clone_from(&self.effects);
            self.revision += 1;
            self.numbers.recycle();
            let [sheets, fields] = loans(&self.effects);
            self.sheets.assign(&sheets);
            self.motion_stores.assign(&fields);
            for name in self.missing_images() {
                log::warn!("an effect uses the host's image {name:?}, which set_image has not been given");
            }
        }
        // A prepared effect may have been dropped at any time, on any thread.
        self.shrink();
    }
}

/// The host's images that effects name as sheets, and as fields, oldest effect first.
fn loans(effects: &Registry<EffectId, Arc<Loaded>>) -> [Vec<&Loan>; 2] {
    let sheets =
        effects.values().flat_map(|effect| &effect.prepared).filter_map(|emitter| emitter.sheet.loan());
    let fields = effects.values().flat_map(|effect| &effect.fields).filter_map(|field| field.loan());
    [sheets.collect(), fields.collect()]
}
