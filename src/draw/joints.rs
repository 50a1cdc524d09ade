//! The pass that turns the points of trails and ribbons into one view's joints, and the buffers that hold them.

use std::mem::offset_of;

use super::job::Job;
use super::plan::{Plan, Strips};
use super::recipe::Recipe;
use super::records::{Detail, Joint, JointsPush};
use crate::Result;
use crate::gpu::constants::ORDER_NONE;
use crate::gpu::{Buffer, Context, Groups, Next, Recorder, Stage};
use crate::kinds::{Catalog, Family, Kinds, LookKind};
use crate::simulate::Counters;

/// Most strips have no more than curves.
const RUNGS: [LookKind; 2] = [LookKind::Round, LookKind::Lent];

const TRAILS: &str = "joints.trails.comp";
const RIBBONS: &str = "joints.ribbons.comp";

pub(super) struct Joints {
    kernels: Family<(&'static str, LookKind)>,
    joints: Buffer,
    details: Buffer,
    details_each: u32,
}

/// The trails and the ribbons of a frame take the same kind of look.
fn wanted(kinds: &Kinds) -> Vec<(&'static str, LookKind)> {
    let shaders = [kinds.trails.then_some(TRAILS), kinds.ribbons.then_some(RIBBONS)].into_iter().flatten();
    shaders
        .flat_map(|shader| kinds.strips.iter().map(move |(look, _)| (shader, look.among(&RUNGS))))
        .collect()
}

impl Joints {
    pub fn new(context: &Context, catalog: &Catalog, recipe: &Recipe) -> Result<Self> {
        let constants = recipe.constants();
        let compiler = context.clone();
        Ok(Self {
            kernels: catalog.family(wanted, move |(shader, look)| {
                compiler.compute(shader, &look.constants().and(&constants))
            })?,
            joints: Buffer::of::<Joint>(&context.gpu, "joints", 0)?,
            details: Buffer::of::<Detail>(&context.gpu, "joint details", 0)?,
            details_each: Detail::room_for_each(&context.gpu),
        })
    }

    pub fn named(&self) -> [(&'static str, &Buffer); 2] {
        [("Joints", &self.joints), ("JointDetails", &self.details)]
    }

    pub fn reserve(&mut self, plan: &Plan) -> Result<()> {
        let Some(strips) = plan.strips else { return Ok(()) };
        if strips.sight.has_details {
            self.details.reserve::<Detail>(strips.room() * self.details_each)?;
        }
        self.joints.reserve::<Joint>(strips.room())
    }

    /// It follows the passes of all sprites. `source` has the simulation's counters.
    pub fn record(&self, recorder: &mut Recorder, job: &Job, source: &Buffer, next: Next) -> Result<()> {
        let Some(Strips { sight, store }) = job.plan.strips else { return Ok(()) };
        let look = sight.look.among(&RUNGS);
        let mut record = |label: &str, shader, groups_offset, follows_trails: bool| -> Result<()> {
            let kernel = self.kernels.bind((shader, look), &job.bindings)?;
            let push = JointsPush {
                by: job.sort_key,
                order: if job.plan.sorts_strips() { job.plan.order_of_pairs() } else { ORDER_NONE },
                first_point: store.first_trail_point,
                follows_trails: follows_trails.into(),
            };
            recorder.enter(Stage::Cull);
            recorder.pass(label).dispatch(&kernel, &push, Groups::at(source, groups_offset)).flush(next);
            Ok(())
        };
        let has_trails = store.trail_room > 0;
        if has_trails {
            record("joints of trails", TRAILS, offset_of!(Counters, kin.trails.groups), false)?;
        }
        if store.ribbon_room > 0 {
            record("joints of ribbons", RIBBONS, offset_of!(Counters, kin.ribbons.groups), has_trails)?;
        }
        Ok(())
    }
}
