//! How long a rig's last frame took.

use spindrift::{PassTime, Stage};

use super::Rig;
use crate::Result;

/// Milliseconds on the GPU, which together cover a frame.
#[derive(Clone, Copy, Default)]
pub struct FrameTimes {
    /// Births, motion and deaths.
    pub simulate: f64,
    /// The sort's passes. Known only while the system is profiling.
    pub sort: f64,
    /// The rest: the scene, culling and drawing.
    pub draw: f64,
}

impl Rig {
    /// The simulation's and then the view's passes in the frame that completed last, while profiling is on.
    pub fn passes(&mut self) -> Result<Vec<PassTime>> {
        let mut passes = self.system.statistics().passes.clone();
        let mut of_view = self.system.view_statistics(self.view)?.passes.clone();
        if let &[_, _, whole] = self.frames.spans() {
            add_late_drawing(&mut of_view, whole);
        }
        passes.append(&mut of_view);
        Ok(passes)
    }

    /// The times of the frame that completed last, if the device has timestamps.
    pub fn times(&mut self) -> Result<FrameTimes> {
        let &[scene, simulate, rest] = self.frames.spans() else { return Ok(FrameTimes::default()) };
        let passes = &self.system.view_statistics(self.view)?.passes;
        let sort = passes
            .iter()
            .filter(|pass| pass.stage == Stage::Sort)
            .fold(0.0, |sum, pass| sum + pass.milliseconds);
        Ok(FrameTimes { simulate, sort, draw: scene + (rest - sort).max(0.0) })
    }
}

/// A driver may rasterize a render pass only once it has ended, after the timestamps within it. So what a view's passes
/// lack of their `whole` time belongs to the draws that they end with. Where those differ, it gets a row of its own.
fn add_late_drawing(passes: &mut Vec<PassTime>, whole: f64) {
    let late = (whole - passes.iter().map(|pass| pass.milliseconds).sum::<f64>()).max(0.0);
    let Some(mut last) = passes.pop_if(|pass| pass.stage == Stage::Draw) else { return };
    let mut others = passes.iter().rev().take_while(|pass| pass.stage == Stage::Draw);
    if others.any(|pass| pass.label != last.label) {
        passes.push(last.clone());
        last.label = "end of the render pass".to_owned();
        last.milliseconds = 0.0;
    }
    last.milliseconds += late;
    passes.push(last);
}
