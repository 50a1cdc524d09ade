//! Motion vectors: what a view remembers of its last frame, and the pass that finds how far each particle has come.

use glam::{DMat4, DVec2, Vec3};

use super::recipe::Recipe;
use super::records::{self, TravelsPush};
use crate::Result;
use crate::camera::Lens;
use crate::error::require;
use crate::gpu::constants::WIDE_GROUP;
use crate::gpu::{Bindings, Bound, Buffer, Constants, Context, Groups, Next, Recorder};
use crate::kinds::{Catalog, Family, Kinds, Reading};
use crate::simulate::{Numbering, Simulation};

/// A view's camera from frame to frame.
pub(crate) struct Tracker {
    jitter: [f32; 2],
    scale: [f32; 2],
    current: Option<Shot>,
    last: Option<Shot>,
    frames: u32,
}

#[derive(Clone, Copy)]
struct Shot {
    frame: u64,
    reference: Vec3,
    /// From that point to the screen without its jitter, from 0 to 1.
    to_screen: DMat4,
}

/// What the `travels` pass needs to compare this frame with the view's last.
#[derive(Clone, Copy)]
pub(super) struct Lapse {
    /// Its reference point, seen from this one's.
    shift: Vec3,
    /// Counts the view's frames.
    frame: u32,
}

impl Default for Tracker {
    fn default() -> Self {
        Self { jitter: [0.0; 2], scale: [1.0; 2], current: None, last: None, frames: 0 }
    }
}

impl Tracker {
    pub fn set_jitter(&mut self, pixels: [f32; 2]) -> Result<()> {
        require!(
            pixels.iter().all(|part| part.abs() <= 1e3),
            "the jitter {pixels:?} is not within 1,000 pixels"
        );
        self.jitter = pixels;
        Ok(())
    }

    pub fn set_scale(&mut self, scale: [f32; 2]) -> Result<()> {
        require!(
            scale.iter().all(|part| part.abs() <= 32_752.0),
            "the motion scale {scale:?} is not within 32,752"
        );
        self.scale = scale;
        Ok(())
    }

    pub(super) fn shift_origin(&mut self, new_origin: Vec3) {
        self.current.iter_mut().chain(&mut self.last).for_each(|shot| shot.reference -= new_origin);
    }

    /// Notes a frame's camera, and adds what motion vectors need to its `record`. The first frame is its own last.
    pub(super) fn follow(
        &mut self,
        frame: u64,
        lens: &Lens,
        reference: Vec3,
        record: &mut records::View,
    ) -> Lapse {
        let [size, jitter] = [record.size, self.jitter].map(|pair| DVec2::from(pair.map(f64::from)));
        let steadied =
            DMat4::from_scale(size.recip().extend(1.0)) * DMat4::from_translation(-jitter.extend(0.0));
        let shot = Shot { frame, reference, to_screen: steadied * lens.to_pixels * lens.to_view };
        if let Some(older) = self.current.replace(shot).filter(|older| older.frame != frame) {
            self.last = Some(older);
            self.frames = self.frames.wrapping_add(1);
        }
        let last = self.last.unwrap_or(shot);
        let shift = last.reference - reference;
        let to_last = last.to_screen * DMat4::from_translation(-shift.as_dvec3()) * lens.to_view.inverse();
        record.to_last = [0, 1, 3].map(|row| to_last.row(row).as_vec4().into());
        record.jitter = self.jitter;
        record.motion_scale = self.scale;
        Lapse { shift, frame: self.frames }
    }
}

/// Whose travels a pass finds.
#[derive(Clone, Copy)]
pub(super) enum Travellers {
    Sprites(Numbering),
    /// They go by their slots.
    Meshes,
}

pub(super) struct Travels {
    kernels: Family<Reading>,
    sightings: Buffer,
    travels: Buffer,
    slots: u32,
}

impl Travels {
    pub fn new(context: &Context, catalog: &Catalog, recipe: &Recipe) -> Result<Self> {
        let source = recipe.desc.source;
        let compiler = context.clone();
        let build = move |reading: Reading| {
            compiler.compute(&reading.shader("travels", source), &Constants::default())
        };
        Ok(Self {
            kernels: catalog.family(move |kinds: &Kinds| kinds.readings(source), build)?,
            sightings: Buffer::of::<[u32; 4]>(&context.gpu, "last positions", 0)?,
            travels: Buffer::of::<[u32; 2]>(&context.gpu, "travels", 0)?,
            slots: recipe.desc.most_slots(),
        })
    }

    pub fn reserve(&mut self) -> Result<()> {
        self.sightings.reserve::<[u32; 4]>(self.slots)?;
        self.travels.reserve::<[u32; 2]>(self.slots)
    }

    pub fn named(&self) -> [(&'static str, &Buffer); 2] {
        [("Sightings", &self.sightings), ("SpriteTravels", &self.travels)]
    }

    pub fn bind(&self, reading: Reading, bindings: &Bindings) -> Result<Bound> {
        self.kernels.bind(reading, bindings)
    }

    /// Flushes them to the vertex shaders.
    pub fn record(
        recorder: &mut Recorder,
        kernel: &Bound,
        simulation: &Simulation,
        lapse: Lapse,
        whose: Travellers,
    ) {
        let (numbering, of_meshes) = match whose {
            Travellers::Sprites(numbering) => (numbering, false),
            Travellers::Meshes => (Numbering::BySlot, true),
        };
        let push = TravelsPush {
            shift: lapse.shift.into(),
            frame: lapse.frame,
            seconds: simulation.last_step,
            numbering: numbering as u32,
            of_meshes: of_meshes.into(),
        };
        let groups = Groups::covering(simulation.bounds().entries, WIDE_GROUP);
        recorder.pass("travels").dispatch(kernel, &push, groups).flush(Next::VERTEX);
    }
}
