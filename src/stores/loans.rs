//! The host's images that effects name. A few have a binding each, and are read in place. The rest are copied into
//! a store.
//!
//! The host lends only a view, whose size a shader can tell and the CPU cannot. So the first copy is a small one, and
//! also measures the image. When that report arrives, the copy is made again at the right size.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;

use glam::UVec3;

use super::HostImages;
use super::store::{Backing, Piece, Store};
use crate::Result;
use crate::gpu::{
    Bindings, Bound, Buffer, Constants, Context, Gpu, Kernel, MemoryUse, Next, Recorder, Sampler, Texture,
};

/// One of the host's images, and the columns and rows that an effect cuts it into.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Loan {
    pub name: String,
    pub grid: [u32; 2],
    /// Another of the host's images, with a sheet's normals. The two are always copied.
    pub normals: Option<String>,
}

impl Loan {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&*self.name).chain(self.normals.as_deref())
    }
}

/// A backing that the host's images can be copied into.
pub(super) trait CopyTarget: Backing {
    const SHADER: &str;
    /// The bindings of the images that are read in place.
    const LIVE: &[&str];

    /// The shape of the copy of an image, which has yet to be measured if `size` is `None`.
    fn shape_of_copy(gpu: &Gpu, loan: &Loan, size: Option<UVec3>) -> Result<Self::Shape>;
    fn staged_bytes(shape: Self::Shape) -> u64;
    /// Records the passes that fill the staging buffer, and flushes the last to `next`.
    fn record_copy(recorder: &mut Recorder, kernel: &Bound, shape: Self::Shape, next: Next);
}

pub(super) enum Lent<'a, B: Backing> {
    /// With its binding.
    Live(u32),
    Copied(&'a Piece<B>),
}

struct Copy<B: Backing> {
    piece: Arc<Piece<B>>,
    /// The call of `set_image` that it is a copy of.
    call: u64,
    /// For each copying that has yet to report, its frame, and where the image's size will then be.
    measuring: VecDeque<(u64, Buffer)>,
}

impl<B: Backing> Copy<B> {
    /// The newest size that has been reported since the last call.
    fn take_size(&mut self, gpu: &Gpu) -> Option<UVec3> {
        let arrived = self.measuring.partition_point(|&(frame, _)| gpu.has_finished(frame));
        self.measuring.drain(..arrived).next_back().map(|(_, size)| UVec3::from_slice(&size.read()))
    }
}

pub(super) struct Loans<B: Backing> {
    gpu: Arc<Gpu>,
    kernel: Arc<Kernel>,
    sampler: Sampler,
    live: Vec<Option<String>>,
    copies: BTreeMap<Loan, Option<Copy<B>>>,
    /// `HostImages::calls` when all copies were last up to date and measured. While it matches there is no work.
    final_after: Option<u64>,
    /// How often a binding has been given or taken, and a copy given a new place.
    pub rebindings: u64,
    placings: u64,
}

impl<B: CopyTarget> Loans<B> {
    pub fn new(context: &Context, sampler: Sampler) -> Result<Self> {
        Ok(Self {
            gpu: context.gpu.clone(),
            kernel: context.compute(B::SHADER, &Constants::default())?,
            sampler,
            live: vec![None; B::LIVE.len()],
            copies: BTreeMap::new(),
            final_after: None,
            rebindings: 0,
            placings: 0,
        })
    }

    /// Goes up whenever an image is found somewhere else.
    pub fn moves(&self) -> u64 {
        self.rebindings + self.placings
    }

    pub fn binding_of(&self, loan: &Loan) -> Option<u32> {
        let binding = self.live.iter().position(|live| live.as_ref() == Some(&loan.name));
        binding.filter(|_| loan.normals.is_none()).map(|binding| binding as u32)
    }

    /// There is nothing to find of an image that the host has not lent.
    pub fn find(&self, loan: &Loan, images: &HostImages) -> Option<Lent<'_, B>> {
        let copied = || Some(Lent::Copied(&*self.copies.get(loan)?.as_ref()?.piece));
        self.binding_of(loan).filter(|_| images.has(&loan.name)).map(Lent::Live).or_else(copied)
    }

    /// Lets go of all others, which the host is then free to destroy.
    pub fn keep_only(&mut self, wanted: &[&Loan]) {
        for live in &mut self.live {
            let released = live.take_if(|name| wanted.iter().all(|loan| loan.name != *name));
            self.rebindings += u64::from(released.is_some());
        }
        let wanted: BTreeSet<_> = wanted.iter().copied().collect();
        self.copies.retain(|loan, _| wanted.contains(loan));
    }

    /// Gives each free binding to the first image that has none, and has the rest copied.
    pub fn assign(&mut self, wanted: &[&Loan]) {
        for &loan in wanted {
            if loan.normals.is_none()
                && self.binding_of(loan).is_none()
                && let Some(free) = self.live.iter_mut().find(|live| live.is_none())
            {
                *free = Some(loan.name.clone());
                self.rebindings += 1;
            }
            if self.binding_of(loan).is_some() {
                self.copies.remove(loan);
            } else if !self.copies.contains_key(loan) {
                self.copies.insert(loan.clone(), None);
                self.final_after = None;
            }
        }
    }

    /// Binds the live images, and `blank` where there is none.
    pub fn bind(&self, mut bindings: Bindings, images: &HostImages, blank: Texture) -> Bindings {
        for (binding, name) in B::LIVE.iter().zip(&self.live) {
            let texture =
                name.as_ref().and_then(|name| images.get(name)).map_or(blank, |image| image.texture);
            bindings = bindings.with_image(binding, texture, &self.sampler);
        }
        bindings
    }

    pub fn has_work(&self, images: &HostImages) -> bool {
        !self.copies.is_empty() && self.final_after != Some(images.calls)
    }

    /// Records the copies that are missing, outdated or of the wrong size. The store must then upload them.
    pub fn copy(&mut self, recorder: &mut Recorder, store: &mut Store<B>, images: &HostImages) -> Result<()> {
        if !self.has_work(images) {
            return Ok(());
        }
        for (loan, copy) in &mut self.copies {
            let normals = loan.normals.as_ref().unwrap_or(&loan.name);
            let Some((image, normals)) = images.get(&loan.name).zip(images.get(normals)) else { continue };
            let call = image.call.max(normals.call);
            let shape = match copy.as_mut().map(|copy| (copy.take_size(&self.gpu), copy.piece.shape)) {
                None => B::shape_of_copy(&self.gpu, loan, None)?,
                // Another image under the same name is most likely of the same size.
                Some((None, shape)) => shape,
                Some((size, _)) => B::shape_of_copy(&self.gpu, loan, size)?,
            };
            if copy.as_ref().is_some_and(|copy| copy.call == call && copy.piece.shape == shape) {
                continue;
            }

            let staged =
                Buffer::new(&self.gpu, "copy of a host's image", B::staged_bytes(shape), MemoryUse::Device)?;
            let measured = Buffer::new(&self.gpu, "size of a host's image", 16, MemoryUse::Readback)?;
            let bindings = Bindings::default().with_image("lent", image.texture, &self.sampler).with_image(
                "lent_normals",
                normals.texture,
                &self.sampler,
            );
            let kernel = self.kernel.bind(&bindings.with("Staged", &staged).with("Measured", &measured))?;
            let piece = match copy {
                Some(Copy { piece, .. }) if piece.shape == shape => {
                    store.refill(piece, staged);
                    piece.clone()
                }
                _ => {
                    let piece = Piece::new(shape, staged);
                    store.add([&piece])?;
                    self.placings += 1;
                    piece
                }
            };
            B::record_copy(recorder, &kernel, shape, Next::COPY | Next::HOST);
            let mut measuring = copy.take().map(|copy| copy.measuring).unwrap_or_default();
            measuring.push_back((self.gpu.frame(), measured));
            *copy = Some(Copy { piece, call, measuring });
        }
        let are_final = self.copies.values().flatten().all(|copy| copy.measuring.is_empty());
        self.final_after = are_final.then_some(images.calls);
        Ok(())
    }
}
