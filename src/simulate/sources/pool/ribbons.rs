//! The links between the particles of ribbons. `shaders/simulate/strips/ribbons.comp` explains how they are found.

use crate::Result;
use crate::gpu::constants::WIDE_GROUP;
use crate::gpu::{Bindings, Buffer, Context, Groups, Next, Pass, Recorder};
use crate::kinds::{BoundKit, Catalog};

pub(super) struct Ribbons {
    kernels: BoundKit<2>,
    table: Buffer,
    links: Buffer,
    /// The particles that it can link: a power of two.
    pub room: u32,
}

impl Ribbons {
    pub fn new(context: &Context, catalog: &Catalog) -> Result<Self> {
        let shaders = ["ribbons.enter.comp", "ribbons.link.comp"];
        Ok(Self {
            kernels: BoundKit::new(context, catalog, |kinds| kinds.ribbons, shaders)?,
            table: Buffer::of::<u32>(&context.gpu, "ribbon table", 0)?,
            links: Buffer::of::<[u32; 2]>(&context.gpu, "ribbon links", 0)?,
            room: 0,
        })
    }

    pub fn buffers(&self) -> [(&'static str, &Buffer); 2] {
        [("RibbonTable", &self.table), ("RibbonLinks", &self.links)]
    }

    pub fn reserve(&mut self, room: u32) -> Result<()> {
        self.table.reserve::<u32>(2 * room)?;
        self.links.reserve::<[u32; 2]>(room)?;
        self.room = self.room.max(room);
        Ok(())
    }

    pub fn bind(&mut self, bindings: &Bindings, is_used: bool) -> Result<()> {
        self.kernels.bind_if(is_used, bindings)
    }

    /// Adds the emptying of the table to a step's upload.
    pub fn reset<'r, 'a>(&self, pass: Pass<'r, 'a>) -> Pass<'r, 'a> {
        pass.zero(&self.table)
    }

    pub fn record(&self, recorder: &mut Recorder, next: Next) {
        let Some([enter, link]) = self.kernels.get() else { return };
        let points = Groups::covering(self.room, WIDE_GROUP);
        recorder.pass("enter ribbons").dispatch(enter, &self.room, points).flush(Next::COMPUTE);
        recorder.pass("link ribbons").dispatch(link, &self.room, points).flush(next);
    }
}
