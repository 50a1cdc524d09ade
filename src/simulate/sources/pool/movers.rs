//! The passes that move a pool's particles: one for each kind of motion, and then one for those that a collider blocks.

use std::collections::BTreeMap;

use super::slots::Slots;
use crate::Result;
use crate::effect::Integrator;
use crate::gpu::{Bindings, Bound, Buffer, Constants, Context, Next, Pass, Recorder, shared_struct};
use crate::kinds::{Catalog, Family, Kinds, ListSet, MotionKind, MotionSet};
use crate::simulate::sources::contact::{Contact, ContactShaders};

shared_struct! {
    struct ContactPush {
        seconds: f32,
        index: u32,
    }

    struct SimulatePush {
        seconds: f32,
        index: u32,
        motion: u32,
        buckets: u32,
    }
}

/// The shaders and labels that differ between ordinary and watched particles.
#[derive(Clone, Copy)]
pub(super) struct Crowd {
    label: &'static str,
    shader: &'static str,
    contact: ContactShaders,
    /// The kind that numbers the lists of particles which move so.
    listed_as: fn(MotionKind) -> MotionKind,
}

impl Crowd {
    pub const ORDINARY: Self = Self {
        label: "simulate",
        shader: "pool_simulate",
        contact: ContactShaders { name: "pool_contact", suffix: "", motions: Kinds::motion_set },
        listed_as: |motion| motion,
    };
    /// See `shaders/simulate/kin/watched.glsl`.
    pub const WATCHED: Self = Self {
        label: "watch",
        shader: "watch",
        contact: ContactShaders { name: "pool_contact", suffix: "_watched", motions: Kinds::watched_motions },
        listed_as: |_| MotionKind::WATCHED,
    };
}

/// One step of some lists.
#[derive(Clone, Copy)]
pub(super) struct Stride {
    pub lists: ListSet,
    pub seconds: f32,
    /// Counts the steps.
    pub index: u32,
}

pub(super) struct Movers {
    crowd: Crowd,
    kernels: Family<MotionKind>,
    bound: BTreeMap<MotionKind, Bound>,
    contact: Contact,
    is_queue_empty: bool,
}

impl Movers {
    pub fn new(context: &Context, catalog: &Catalog, crowd: Crowd, integrator: Integrator) -> Result<Self> {
        let compiler = context.clone();
        let kernels = catalog.family(
            move |kinds| (crowd.contact.motions)(kinds).iter().collect(),
            move |motion: MotionKind| {
                let variant = if motion.is_guided() { "guided" } else { "plain" };
                compiler.compute(&format!("{}.{variant}.comp", crowd.shader), &motion.constants(integrator))
            },
        )?;
        let contact = Contact::new(context, catalog, crowd.contact, Constants::default())?;
        Ok(Self { crowd, kernels, bound: BTreeMap::new(), contact, is_queue_empty: false })
    }

    pub fn queue_head(&self) -> &Buffer {
        &self.contact.queue_head
    }

    pub fn bind(&mut self, bindings: &Bindings, motions: &[MotionKind]) -> Result<()> {
        let bindings = &bindings.clone().with("QueueHeadBuffer", &self.contact.queue_head);
        self.contact.bind(bindings, motions)?;
        self.bound = self.kernels.bind_each(motions.iter().copied(), bindings)?;
        Ok(())
    }

    /// Adds to a step's upload the emptying of the queue for contact, if these kinds have a use for it.
    pub fn empty_queue<'r, 'a>(&mut self, pass: Pass<'r, 'a>, motions: MotionSet) -> Pass<'r, 'a> {
        self.is_queue_empty = Contact::kind_for(motions.iter()).is_some();
        self.contact.empty_queue(pass, motions)
    }

    /// Steps the particles of these kinds. Guided ones have a pass for contact of their own, so that the others' stays
    /// as lean as it is.
    pub fn record(
        &mut self,
        recorder: &mut Recorder,
        slots: &Slots,
        motions: MotionSet,
        stride: Stride,
        next: Next,
    ) {
        let [plain, guided]: [MotionSet; 2] = [false, true]
            .map(|is_guided| motions.iter().filter(|motion| motion.is_guided() == is_guided).collect());
        self.record_kinds(
            recorder,
            slots,
            plain,
            stride,
            if guided.is_empty() { next } else { Next::COMPUTE },
        );
        self.record_kinds(recorder, slots, guided, stride, next);
    }

    /// Each kind has a flush of its own. They share no particle, but they share buffers, and a host's validation
    /// layer could not tell that from a race.
    fn record_kinds(
        &mut self,
        recorder: &mut Recorder,
        slots: &Slots,
        motions: MotionSet,
        stride: Stride,
        next: Next,
    ) {
        let Stride { lists, seconds, index } = stride;
        let contact = Contact::kind_for(motions.iter());
        if contact.is_some() && !std::mem::take(&mut self.is_queue_empty) {
            self.contact
                .empty_queue(recorder.pass("empty the queue"), motions)
                .flush(Next::COMPUTE | Next::INDIRECT);
        }
        let last = if contact.is_some() { Next::COMPUTE | Next::INDIRECT } else { next };
        let mut kinds = self.bound.iter().filter(|&(&motion, _)| motions.contains(motion)).peekable();
        while let Some((motion, kernel)) = kinds.next() {
            let listed = (self.crowd.listed_as)(*motion);
            let push = SimulatePush {
                seconds,
                index,
                motion: motion.index(),
                buckets: lists.buckets_with(listed).bits(),
            };
            recorder
                .pass(format_args!("{}: {}", self.crowd.label, motion.name()))
                .dispatch(kernel, &push, slots.moving_as(listed))
                .flush(if kinds.peek().is_some() { Next::COMPUTE } else { last });
        }
        if let Some(kind) = contact {
            self.contact.record(recorder, kind, &ContactPush { seconds, index }, next | Next::UPLOAD);
        }
    }
}
