//! What makes a system's settings or its lights wrong.

use super::at::{At, Checked};
use crate::EffectError;
use crate::effect::keys::check_keys;
use crate::effect::settings::MAX_CAPACITY;
use crate::effect::{Draw, Fog, Lights, Sort, SortBy, SortPasses, Source, SystemDesc};

impl SystemDesc {
    /// Finds values out of range, and settings that cannot work together.
    pub fn check(&self) -> Result<(), EffectError> {
        self.check_in(&At::default())
    }

    /// `top` is the top of its file.
    pub(super) fn check_in(&self, top: &At) -> Checked {
        let at = top.key("system");
        let Self { source, sort, capacity, .. } = *self;
        // A stateless source has up to two slots for each live particle.
        if source == Source::Stateless {
            let most = MAX_CAPACITY / 2;
            let in_range = (1..=most).contains(&capacity);
            at.ensure("capacity", in_range, format_args!("must be from 1 to {most}, not {capacity}"))?;
        }
        check_keys(&at, self)?;
        at.ensure(
            "sort_passes",
            self.sort_passes != SortPasses::PerFrame(0),
            "must be at least 1, or \"all\"",
        )?;

        if self.interpolate {
            at.ensure("interpolate", self.fixed_step.is_some(), "needs a fixed_step to interpolate between")?;
            // A stateless source is exact at any time, and takes no fixed steps.
            let message =
                "source = \"stream\" has no room for a particle's last position; use source = \"pool\"";
            at.ensure("interpolate", source != Source::Stream, message)?;
            let message = "interpolate needs particles to keep their slots, and takes no sort_by = \"cell\"";
            at.ensure("interpolate", self.sort_by != SortBy::Cell, message)?;
        }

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
        self.check_in(&At::default())
    }

    pub(super) fn check_in(&self, top: &At) -> Checked {
        let at = top.key("lights");
        check_keys(&at, self)?;
        let count = self.points.len();
        at.ensure(
            "point",
            count <= Self::MOST_POINTS,
            format_args!("has {count} lights, and the limit is {}", Self::MOST_POINTS),
        )
    }
}

impl Fog {
    pub(crate) fn check(&self) -> Checked {
        check_keys(&At::default().key("fog"), self)
    }
}
