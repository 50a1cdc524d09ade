//! Keys of an emitter's look that do not go together, and what a draw path cannot show.

use super::at::{At, Checked};
use crate::effect::{
    Aspect, Blend, Draw, Emitter, Facing, Frame, Lighting, Rate, Sheet, Sort, Sprite, SystemDesc,
};

pub(super) fn check_looks(at: &At, emitter: &Emitter) -> Checked {
    if let Some([start, end]) = emitter.near_fade {
        at.in_order("near_fade", start, end)?;
    }
    match &emitter.sprite {
        Sprite::Sheet(sheet) => check_sheet(&at.key("sprite"), sheet)?,
        Sprite::Volume(volume) => at.key("sprite").ensure(
            "volume",
            volume.density.cells().iter().all(|&density| density >= 0.0),
            "a density cannot be negative; is this a distance field?",
        )?,
        Sprite::Disc | Sprite::Square => {}
    }
    if let Some(mask) = &emitter.mask {
        check_mask(&at.key("mask"), mask)?;
    }
    at.ensure(
        "lighting",
        emitter.sprite.sheet().is_some_and(Sheet::has_normals) || emitter.lighting != Lighting::NormalMap,
        "lighting = \"normal-map\" needs a sprite with a normal_map",
    )?;
    at.ensure(
        "aspect",
        emitter.aspect != Aspect::Image || emitter.sprite.aspect().is_some(),
        "aspect = \"image\" needs a sprite from a file",
    )?;
    at.ensure("tint", emitter.tint.len() != 1, "needs two or more colours; for one, use `color`")?;

    let facing = emitter.facing;
    at.ensure(
        "tumble",
        emitter.tumble == 0.0.into() || facing == Facing::Fixed || emitter.mesh.is_some(),
        format_args!("needs facing = \"fixed\" or a mesh, not facing = \"{facing}\""),
    )?;
    at.ensure(
        "stretch",
        emitter.stretch == 0.0 || facing != Facing::Velocity,
        "with facing = \"velocity\" a sprite stands across its motion, and cannot stretch along it",
    )
}

pub(super) fn check_sheet(at: &At, sheet: &Sheet) -> Checked {
    // A cell needs at least one pixel of each image.
    let sizes = sheet.bitmap().into_iter().chain(&sheet.normal_map).map(|bitmap| bitmap.size());
    let most = sizes.fold([u32::MAX; 2], |most, size| [most[0].min(size[0]), most[1].min(size[1])]);
    at.number("columns", sheet.columns as f32, 1.0..=most[0] as f32)?;
    at.number("rows", sheet.rows as f32, 1.0..=most[1] as f32)?;
    let cells = sheet.columns * sheet.rows;
    let first = sheet.first;
    let grid = format_args!("columns × rows is {cells}");
    at.ensure("first", first < cells, format_args!("must be at most {}, not {first}: {grid}", cells - 1))?;
    let count = sheet.run_length();
    let left = cells - first;
    let message = format_args!("must be from 1 to {left}, not {count}: {grid}, and first is {first}");
    at.ensure("count", (1..=left).contains(&count), message)?;
    if let Frame::Cell(cell) = sheet.frame {
        let message = format_args!("must be at most {}, not {cell}: {grid}, and count is {count}", count - 1);
        at.ensure("frame", cell < count, message)?;
    }
    let is_own = sheet.bitmap().is_some();
    at.ensure(
        "fit",
        is_own || !sheet.fit,
        "needs a sprite from a file, since the host's image cannot be read",
    )?;
    at.ensure(
        "normal_map",
        if is_own { sheet.normal_image.is_none() } else { sheet.normal_map.is_none() },
        "a sprite and its normal map are both files, or both images of the host's",
    )
}

fn check_mask(at: &At, mask: &Sheet) -> Checked {
    at.ensure("image", mask.bitmap().is_some(), "a mask needs a `file`, and not the host's image")?;
    at.ensure("normal_map", !mask.has_normals(), "belongs to the `sprite`, and not to the `mask`")?;
    at.ensure("fit", !mask.fit, "belongs to the `sprite`, and not to the `mask`")?;
    check_sheet(at, mask)
}

/// Refuses an emitter that the system's `draw` or `fused` setting cannot show.
pub(super) fn check_path(at: &At, emitter: &Emitter, system: &SystemDesc) -> Checked {
    // Meshes have draws of their own.
    if emitter.mesh.is_some() && emitter.trail.is_none() {
        return Ok(());
    }
    let blend = emitter.blend;
    at.ensure(
        "blend",
        system.draw != Draw::Splat || blend != Blend::Alpha,
        "draw = \"splat\" keeps no order, which blend = \"alpha\" needs",
    )?;
    if system.draw == Draw::Points {
        check_points(at, emitter)?;
    }
    if system.fused {
        at.ensure("rate", emitter.rate == Rate::Fill, "fused needs rate = \"fill\"")?;
        at.ensure("blend", blend != Blend::Multiply, "fused takes no blend = \"multiply\"")?;
        at.ensure(
            "blend",
            blend != Blend::Alpha || system.sort == Sort::None,
            "fused cannot sort, so blend = \"alpha\" needs sort = \"none\"",
        )?;
    }
    Ok(())
}

fn check_points(at: &At, emitter: &Emitter) -> Checked {
    let facing = emitter.facing;
    at.ensure(
        "facing",
        facing == Facing::Camera,
        format_args!("draw = \"points\" has one depth for a sprite, and takes no facing = \"{facing}\""),
    )?;
    match emitter.layer_key() {
        Some(key) => at.ensure(key, false, format_args!("draw = \"points\" takes no {key}; use \"quads\"")),
        None => Ok(()),
    }
}
