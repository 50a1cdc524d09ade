//! What makes a system's settings or its lights wrong.

use super::at::{At, Checked};
use super::limits::{ABOVE_ZERO, ANY, BRIGHTEST, POSITIVE};
use crate::EffectError;
use crate::effect::{Draw, Lights, Sort, SortBy, SortPasses, Source, SystemDesc};

/// Below two limits of about 16.7 million: one dispatch of 65,535 workgroups of 256, and 2²⁴, up to which
/// an f32 holds the number of a birth exactly.
const MAX_CAPACITY: u32 = 16_000_000;

impl SystemDesc {
    /// Finds values out of range, and settings that cannot work together.
    pub fn check(&self) -> Result<(), EffectError> {
        let at = At("system".to_owned());
        let Self { source, sort, capacity, .. } = *self;
        // A stateless source has up to two slots for each live particle.
        let most = if source == Source::Stateless { MAX_CAPACITY / 2 } else { MAX_CAPACITY };
        let in_range = (1..=most).contains(&capacity);
        at.ensure("capacity", in_range, format_args!("must be from 1 to {most}, not {capacity}"))?;
        at.number("prewarm", self.prewarm, POSITIVE)?;
        at.numbers("fixed_step", self.fixed_step.as_slice(), 1e-4..=1.0)?;
        at.numbers("cell_size", &self.cell_size, ABOVE_ZERO)?;
        at.number("settle", self.settle, POSITIVE)?;
        at.ensure(
            "sort_passes",
            self.sort_passes != SortPasses::PerFrame(0),
            "must be at least 1, or \"all\"",
        )?;

        at.number("alpha_cutoff", self.alpha_cutoff, 0.01..=1.0)?;
        at.number("tile_memory", self.tile_memory, 0.0..=256.0)?;
        if self.draw == Draw::Tiled {
            let message = format_args!(
                "draw = \"tiled\" sorts within its tiles, and takes only sort = \"auto\", not sort = \"{sort}\""
            );
            at.ensure("sort", sort == Sort::Auto, message)?;
            for (key, used) in [("sort_direct", self.sort_direct), ("sort_rewrite", self.sort_rewrite)] {
                at.ensure(
                    key,
                    !used || self.sort_by == SortBy::Cell,
                    format_args!("draw = \"tiled\" sorts within its tiles, and takes no {key}"),
                )?;
            }
        }

        if self.draw == Draw::Splat {
            let message = format_args!("draw = \"splat\" sums in any order, and takes no sort = \"{sort}\"");
            at.ensure("sort", !self.names_a_view_sort(), message)?;
            at.ensure("half_resolution", !self.half_resolution, "draw = \"splat\" takes no half_resolution")?;
        }
        if self.fused {
            let draw = self.draw;
            let message = format_args!("fused needs draw = \"points\", not draw = \"{draw}\"");
            at.ensure("fused", draw == Draw::Points, message)?;
            let message = format_args!("fused takes no sort = \"{sort}\"");
            at.ensure("fused", matches!(sort, Sort::Auto | Sort::None), message)?;
            let message = "fused takes no sort_direct, sort_rewrite or sort_by = \"cell\"";
            at.ensure("fused", !self.sorts_storage(), message)?;
            at.ensure("fused", !self.half_resolution, "fused takes no half_resolution")?;
        }

        let needs_stream = |key: &str, used: bool| {
            let message = format_args!("{key} needs source = \"stream\", not source = \"{source}\"");
            at.ensure(key, !used || source == Source::Stream, message)
        };
        needs_stream("settle", self.settle > 0.0)?;
        needs_stream("fused", self.fused)?;
        needs_stream("sort_direct", self.sort_direct)?;
        needs_stream("sort_rewrite", self.sort_rewrite)?;
        at.ensure(
            "sort_rewrite",
            !(self.sort_rewrite && self.sort_direct),
            "choose sort_rewrite or sort_direct, not both",
        )?;
        let key = if self.sort_rewrite { "sort_rewrite" } else { "sort_by" };
        let setting = if self.sort_rewrite { key } else { "sort_by = \"cell\"" };
        if self.sort_rewrite || self.sort_by == SortBy::Cell {
            at.ensure(key, sort != Sort::None, format_args!("{setting} needs a sort, not sort = \"none\""))?;
            at.ensure(
                key,
                matches!(source, Source::Pool | Source::Stream),
                format_args!("{setting} orders storage, which source = \"{source}\" lacks"),
            )?;
        }
        at.ensure(
            "sort_direct",
            !self.sort_direct || matches!(sort, Sort::Auto | Sort::OddEven),
            format_args!("sort_direct needs sort = \"odd-even\", not sort = \"{sort}\""),
        )
    }
}

impl Lights {
    pub(crate) fn check(&self) -> Checked {
        let at = At("lights".to_owned());
        at.numbers("ambient", &self.ambient, 0.0..=BRIGHTEST)?;
        at.direction("sun_direction", self.sun_direction)?;
        at.numbers("sun_color", &self.sun_color, 0.0..=BRIGHTEST)?;
        at.ensure(
            "point",
            self.points.len() <= 4,
            format_args!("has {} lights, and the limit is 4", self.points.len()),
        )?;
        at.each("point", &self.points, |at, light| {
            at.numbers("position", &light.position, ANY)?;
            at.numbers("color", &light.color, 0.0..=BRIGHTEST)
        })
    }
}
