//! The pass that moves the few particles whose quick step a collider has blocked.

use std::collections::BTreeMap;

use bytemuck::Pod;

use crate::Result;
use crate::effect::Integrator;
use crate::gpu::{Bindings, Bound, Buffer, Constants, Context, Groups, Next, Pass, Recorder, shared_struct};
use crate::kinds::{Catalog, Family, Kinds, MotionKind, MotionSet};

shared_struct! {
    struct QueueHead {
        groups: [u32; 3],
        count: u32,
    }
}

#[derive(Clone, Copy)]
pub(super) struct ContactShaders {
    /// Without a variant.
    pub name: &'static str,
    /// What follows the device's part of the variant.
    pub suffix: &'static str,
    /// The kinds of motion that they serve.
    pub motions: fn(&Kinds) -> MotionSet,
}

/// The source owns the queue itself, and binds it as `Queue`.
pub(super) struct Contact {
    kernels: Family<MotionKind>,
    bound: BTreeMap<MotionKind, Bound>,
    pub queue_head: Buffer,
}

impl Contact {
    pub fn new(
        context: &Context,
        catalog: &Catalog,
        shaders: ContactShaders,
        constants: Constants,
    ) -> Result<Self> {
        let gpu = &context.gpu;
        let variant = if gpu.shapes.has_spare_registers { "holding" } else { "stowing" };
        let compiler = context.clone();
        Ok(Self {
            kernels: catalog.family(
                move |kinds| (shaders.motions)(kinds).iter().filter_map(MotionKind::of_contact).collect(),
                move |kind| {
                    let shader = format!(
                        "{}.{}.comp",
                        shaders.name,
                        kind.variant(&format!("{variant}{}", shaders.suffix))
                    );
                    compiler.compute(&shader, &kind.constants(Integrator::Euler).and(&constants))
                },
            )?,
            bound: BTreeMap::new(),
            queue_head: Buffer::of::<QueueHead>(gpu, "head of the queue for contact", 1)?,
        })
    }

    /// The kind that serves all of these, if any of them has colliders.
    pub fn kind_for(motions: impl Iterator<Item = MotionKind>) -> Option<MotionKind> {
        motions.filter_map(MotionKind::of_contact).max()
    }

    pub fn bind(&mut self, bindings: &Bindings, motions: &[MotionKind]) -> Result<()> {
        let kinds = motions.iter().filter_map(|motion| motion.of_contact());
        self.bound = self.kernels.bind_each(kinds, bindings)?;
        Ok(())
    }

    /// Adds the emptying of the queue to a step's upload.
    pub fn empty_queue<'r, 'a>(&self, pass: Pass<'r, 'a>, motions: MotionSet) -> Pass<'r, 'a> {
        match Self::kind_for(motions.iter()) {
            Some(_) => pass.update(&self.queue_head, 0, &[QueueHead { groups: [0, 1, 1], count: 0 }]),
            None => pass,
        }
    }

    pub fn record(&self, recorder: &mut Recorder, kind: MotionKind, push: &impl Pod, next: Next) {
        let Some(kernel) = self.bound.get(&kind) else { return };
        recorder.pass("contact").dispatch(kernel, push, Groups::at(&self.queue_head, 0)).flush(next);
    }
}
