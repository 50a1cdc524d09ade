//! Many pieces in one image or buffer, so that one binding reaches them all.
//!
//! A new piece takes the place of a gone one of its shape, or else the next free room. When there is none, or when
//! most of the room is empty, the pieces are packed into a new backing, and the GPU copies them there. The room
//! grows by half each time, so a piece is copied twice on average, and is uploaded once.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, Weak};

use crate::Result;
use crate::gpu::{Buffer, Gpu, Next, Pass, Recorder, lock};

/// An image or a buffer, and its way of packing pieces.
pub(crate) trait Backing: Sized {
    type Shape: Copy + PartialEq;
    type Place: Copy;
    /// How far packing has got.
    type Cursor: Default;
    type Size: Copy;

    /// Pieces pack best in falling order of this.
    fn bulk(shape: Self::Shape) -> u64;
    /// A size that holds these in this order, with [`spare_room`] if the device allows. An empty list gets
    /// the smallest backing.
    fn size_for(gpu: &Gpu, shapes: &[Self::Shape]) -> Result<Self::Size>;
    fn texels_in(size: Self::Size) -> u64;
    fn place(size: Self::Size, cursor: &mut Self::Cursor, shape: Self::Shape) -> Option<Self::Place>;

    fn new(gpu: &Arc<Gpu>, size: Self::Size) -> Result<Self>;
    fn bytes(&self) -> u64;
    /// Readies a new backing for `next`. Does nothing for an old one.
    fn initialize(&self, recorder: &mut Recorder, next: Next);
    fn fill<'r, 'a>(
        &self,
        pass: Pass<'r, 'a>,
        from: &Buffer,
        shape: Self::Shape,
        place: Self::Place,
    ) -> Pass<'r, 'a>;
    fn take_over<'r, 'a>(
        &self,
        pass: Pass<'r, 'a>,
        from: &Former<Self>,
        shape: Self::Shape,
        place: Self::Place,
    ) -> Pass<'r, 'a>;
}

/// The texels to keep free beside pieces of these sizes. One large piece does not make another likely.
pub(super) fn spare_room(texels: impl Iterator<Item = u64> + Clone) -> u64 {
    (texels.clone().sum::<u64>() - texels.max().unwrap_or(0)) / 2
}

/// Something for a store to hold. Any thread can make one. It stays in its store for as long as it lives.
pub(crate) struct Piece<B: Backing> {
    /// Rises with age, so that packing is the same in every run.
    id: u64,
    pub shape: B::Shape,
    /// Its texels, until their upload is recorded.
    staged: Mutex<Option<Buffer>>,
}

impl<B: Backing> Piece<B> {
    pub fn new(shape: B::Shape, staged: Buffer) -> Arc<Self> {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Arc::new(Self { id: NEXT.fetch_add(1, Ordering::Relaxed), shape, staged: Mutex::new(Some(staged)) })
    }
}

/// Where a piece's texels are until the GPU has copied them to its new place.
pub(crate) struct Former<B: Backing> {
    pub backing: Arc<B>,
    pub place: B::Place,
}

struct Entry<B: Backing> {
    piece: Weak<Piece<B>>,
    shape: B::Shape,
    place: B::Place,
    texels: Texels<B>,
}

enum Texels<B: Backing> {
    Staged,
    Elsewhere(Former<B>),
    InPlace,
}

pub(crate) struct Store<B: Backing> {
    gpu: Arc<Gpu>,
    pub backing: Arc<B>,
    size: B::Size,
    cursor: B::Cursor,
    entries: BTreeMap<u64, Entry<B>>,
    vacant: Vec<(B::Shape, B::Place)>,
    /// Goes up whenever pieces move.
    pub packings: u64,
    has_uploads: bool,
}

impl<B: Backing> Store<B> {
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        let size = B::size_for(gpu, &[])?;
        Ok(Self {
            gpu: gpu.clone(),
            backing: Arc::new(B::new(gpu, size)?),
            size,
            cursor: B::Cursor::default(),
            entries: BTreeMap::new(),
            vacant: Vec::new(),
            packings: 0,
            has_uploads: false,
        })
    }

    /// The place of a piece that was added.
    pub fn place_of(&self, piece: &Piece<B>) -> Option<B::Place> {
        self.entries.get(&piece.id).map(|entry| entry.place)
    }

    /// Finds room for the pieces that it does not hold yet.
    pub fn add<'a>(&mut self, pieces: impl IntoIterator<Item = &'a Arc<Piece<B>>>) -> Result<()>
    where
        B: 'a,
    {
        let mut homeless = BTreeMap::new();
        for piece in pieces {
            if self.entries.contains_key(&piece.id) {
                continue;
            }
            let vacancy = self.vacant.iter().position(|&(shape, _)| shape == piece.shape);
            let vacancy = vacancy.map(|index| self.vacant.swap_remove(index).1);
            match vacancy.or_else(|| B::place(self.size, &mut self.cursor, piece.shape)) {
                Some(place) => self.enter(piece, place),
                None => {
                    homeless.insert(piece.id, piece);
                }
            }
        }
        if homeless.is_empty() {
            return Ok(());
        }
        self.forget_the_gone();
        let order = self.packing_order(&homeless);
        let shapes: Vec<_> = order.iter().map(|&(_, shape)| shape).collect();
        self.repack(B::size_for(&self.gpu, &shapes)?, &order, &homeless)
    }

    /// Gives a piece that was added new texels.
    pub fn refill(&mut self, piece: &Piece<B>, staged: Buffer) {
        *lock(&piece.staged) = Some(staged);
        self.entries.entry(piece.id).and_modify(|entry| entry.texels = Texels::Staged);
        self.has_uploads = true;
    }

    /// Gives back the memory of pieces that are gone, once that is a third of it.
    pub fn shrink(&mut self) {
        if !self.forget_the_gone() {
            return;
        }
        let none = BTreeMap::new();
        let order = self.packing_order(&none);
        let shapes: Vec<_> = order.iter().map(|&(_, shape)| shape).collect();
        let Ok(size) = B::size_for(&self.gpu, &shapes) else { return };
        if 3 * B::texels_in(size) <= 2 * B::texels_in(self.size)
            && let Err(error) = self.repack(size, &order, &none)
        {
            log::debug!("a store stays as large as it is: {error}");
        }
    }

    fn enter(&mut self, piece: &Arc<Piece<B>>, place: B::Place) {
        let entry = Entry { piece: Arc::downgrade(piece), shape: piece.shape, place, texels: Texels::Staged };
        self.entries.insert(piece.id, entry);
        self.has_uploads = true;
    }

    /// Returns whether any were.
    fn forget_the_gone(&mut self) -> bool {
        let before = self.vacant.len();
        let gone = self.entries.extract_if(.., |_, entry| entry.piece.strong_count() == 0);
        self.vacant.extend(gone.map(|(_, entry)| (entry.shape, entry.place)));
        self.vacant.len() > before
    }

    fn packing_order(&self, new: &BTreeMap<u64, &Arc<Piece<B>>>) -> Vec<(u64, B::Shape)> {
        let held = self.entries.iter().map(|(&id, entry)| (id, entry.shape));
        let mut order: Vec<_> = held.chain(new.iter().map(|(&id, piece)| (id, piece.shape))).collect();
        order.sort_by_key(|&(_, shape)| Reverse(B::bulk(shape)));
        order
    }

    fn repack(
        &mut self,
        size: B::Size,
        order: &[(u64, B::Shape)],
        new: &BTreeMap<u64, &Arc<Piece<B>>>,
    ) -> Result<()> {
        let old = std::mem::replace(&mut self.backing, Arc::new(B::new(&self.gpu, size)?));
        self.size = size;
        self.cursor = B::Cursor::default();
        self.vacant.clear();
        self.packings += 1;
        self.has_uploads = !order.is_empty();
        for &(id, shape) in order {
            let place =
                B::place(size, &mut self.cursor, shape).expect("the size was chosen for these pieces");
            let Some(entry) = self.entries.get_mut(&id) else {
                self.enter(new[&id], place);
                continue;
            };
            if let Texels::InPlace = entry.texels {
                entry.texels = Texels::Elsewhere(Former { backing: old.clone(), place: entry.place });
            }
            entry.place = place;
        }
        Ok(())
    }

    pub fn has_uploads(&self) -> bool {
        self.has_uploads
    }

    /// Records the copies that bring every piece to its place. `readers` are the stages that read the store.
    pub fn upload(&mut self, recorder: &mut Recorder, label: &'static str, readers: Next) {
        if !std::mem::take(&mut self.has_uploads) {
            return;
        }
        // A gone piece's place may still be read, and what an earlier upload wrote may be copied now.
        recorder.wait(readers | Next::UPLOAD, Next::UPLOAD | Next::COPY);
        self.backing.initialize(recorder, Next::UPLOAD);
        let mut pass = recorder.pass(label);
        for entry in self.entries.values_mut() {
            match std::mem::replace(&mut entry.texels, Texels::InPlace) {
                Texels::Staged => {
                    if let Some(staged) = entry.piece.upgrade().and_then(|piece| lock(&piece.staged).take()) {
                        pass = self.backing.fill(pass, &staged, entry.shape, entry.place);
                    }
                }
                Texels::Elsewhere(former) => {
                    pass = self.backing.take_over(pass, &former, entry.shape, entry.place)
                }
                Texels::InPlace => {}
            }
        }
        pass.flush(readers);
    }
}
