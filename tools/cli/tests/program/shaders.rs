//! The AMD compiler's statistics, and shaders from source.

use crate::support::Desk;

const LAYERED_BLEND: &str = "tile_blend.detailed_layered";

/// The statistics of every pipeline on a GPU, none of which may spill.
fn rows_without_spills(gpu: &str) -> Vec<serde_json::Value> {
    let report = Desk::new().json(&format!("shaders --gpu {gpu}"));
    let rows = report.as_array().unwrap();
    for wanted in [
        "pool_simulate",
        "pool_contact",
        "pool_simulate.guided.comp[guided]",
        "pool_style",
        "pool_contact.stowing_watched_guided",
        "joints.trails",
        "mesh_transforms",
        "pool_interpolate",
        "stream_simulate",
        "odd_even",
        "radix_scatter",
        "tile_blend",
        "raster.rich.frag",
    ] {
        assert!(
            rows.iter().any(|row| row["pipeline"].as_str().unwrap().starts_with(wanted)),
            "{gpu} lacks {wanted}"
        );
    }
    for row in rows {
        // It parks a few scalars in the lanes of one vector register, which takes no memory.
        let most_spills = if row["pipeline"].as_str().unwrap().starts_with(LAYERED_BLEND) { 12 } else { 0 };
        assert!(
            row["spills"].as_u64().unwrap() <= most_spills
                && row["scratch_bytes"] == 0
                && row["vgprs"].as_u64() > Some(0),
            "{gpu}: {row}"
        );
    }
    rows.clone()
}

#[test]
fn heavy_no_pipeline_spills_on_navi21() {
    rows_without_spills("navi21");
}

#[test]
fn heavy_no_pipeline_spills_on_gfx1100() {
    rows_without_spills("gfx1100");
}

#[test]
fn heavy_no_pipeline_spills_on_hawaii_and_compute_keeps_four_waves() {
    let rows = rows_without_spills("hawaii");
    for row in &rows {
        let name = row["pipeline"].as_str().unwrap();
        // These are the richest kinds of look, and guided motion among fields or colliders.
        let is_large = name.starts_with(LAYERED_BLEND) || name.contains("[guided-");
        // And what follows the events of watched particles.
        let least = if is_large || name.starts_with("events.") || name.contains("_watched") { 3 } else { 4 };
        assert!(!name.contains(".comp") || row["waves_per_simd"].as_u64() >= Some(least), "{row}");
    }
    plain_particles_keep_eight_waves(&rows);
}

fn plain_particles_keep_eight_waves(rows: &[serde_json::Value]) {
    let waves = |shader: &str| {
        let row = rows.iter().find(|row| row["pipeline"] == format!("{shader} (every feature)"));
        row.unwrap_or_else(|| panic!("no {shader}"))["waves_per_simd"].as_u64().unwrap()
    };
    assert!(waves("pool_simulate.plain.comp[everything]") < 8 && waves("raster.layered.frag[lent]") > 0);
    for plain in [
        "pool_claim.scheduled.comp",
        "pool_emit.comp",
        "pool_lists.comp",
        "pool_simulate.plain.comp[falling]",
        "pool_simulate.plain.comp[drifting]",
        "sprites.pool.comp[flat]",
        "sprites.pool.comp[round]",
        "splat.pool.comp[flat]",
        "splat.pool_packed.comp[round]",
        "raster.quads_upright.vert[fading]",
        "raster.quads_upright.vert[round]",
        "raster.upright.frag[round]",
    ] {
        assert!(waves(plain) >= 8, "{plain}: {}", waves(plain));
    }
}

#[test]
fn heavy_contact_keeps_four_waves_on_hawaii_with_every_kind_of_collider() {
    let desk = Desk::new();
    desk.put("cell.vf", [&b"VF_F\x01\0\x01\0\x01\0"[..], &(-1_f32).to_le_bytes()].concat());
    image::GrayImage::new(2, 2).save(desk.path("flat.png")).unwrap();
    let bounds = "min = [0, 0, 0]\nmax = [1, 1, 1]";
    let colliders = [
        "'plane'".to_owned(),
        "'sphere'\nradius = 1".to_owned(),
        "'box'\nsize = [1, 1, 1]".to_owned(),
        format!("'heightfield'\nfile = 'flat.png'\n{bounds}"),
        format!("'sdf'\nfile = 'cell.vf'\n{bounds}"),
        "'depth'".to_owned(),
    ];
    let colliders = colliders.map(|collider| format!("[[collider]]\ntype = {collider}\n")).concat();
    desk.put("all.toml", format!("format = 1\n[[emitter]]\n[[force]]\ntype = 'curl'\n{colliders}"));
    for (source, kernels) in [("pool", 2), ("stream --set emitter.0.rate=fill", 3)] {
        let report = desk.json(&format!(
            "shaders all.toml --gpu hawaii --set system.draw=quads --set system.source={source}"
        ));
        let is_contact =
            |row: &&serde_json::Value| row["pipeline"].as_str().unwrap().contains("[everything]");
        let rows: Vec<_> = report.as_array().unwrap().iter().filter(is_contact).collect();
        assert_eq!(rows.len(), kernels, "{report}");
        for row in rows {
            assert!(
                row["waves_per_simd"].as_u64() >= Some(4) && row["spills"] == 0 && row["scratch_bytes"] == 0,
                "{row}"
            );
        }
    }
}

#[test]
fn it_lists_the_pipelines_of_an_effect_file_alone() {
    let desk = Desk::new();
    desk.put("curl.toml", "format = 1\n[[emitter]]\n[[force]]\ntype = 'curl'");
    let list = desk.ok("shaders curl.toml --gpu hawaii --set system.draw=quads");
    assert_eq!(list.matches("pool_simulate").count(), 1, "{list}");
    assert!(
        list.contains("pool_simulate.plain.comp[swirled] (curl.toml)") && !list.contains("tile_blend"),
        "{list}"
    );
    desk.fails("shaders missing.toml --gpu hawaii", 2, "missing.toml");
}

#[test]
fn a_device_without_statistics_is_pointed_to_the_null_device() {
    Desk::new().fails("shaders", 3, "--gpu");
}

#[cfg(feature = "shaderc")]
#[test]
fn heavy_shaders_from_source_draw_the_same_and_an_error_gives_file_and_line() {
    let desk = Desk::new();
    desk.copy_shaders();
    let render =
        "render smoke --time 0.1 --size 64x36 --set system.prewarm=0.5 --set system.draw=tiled --validate";
    desk.ok(&format!("{render} --out built.png"));
    desk.ok(&format!("{render} --out source.png --shaders shaders"));
    let (built, source) = (desk.image("built.png"), desk.image("source.png"));
    assert!(built.iter().zip(source.iter()).all(|(a, b)| a.abs_diff(*b) <= 1));
    desk.edit("shaders/draw/light.glsl", "if (left != uvec2(0)) do", "if (false) do");
    desk.fails(&format!("{render} --shaders shaders"), 2, "the same binding");
    desk.put("shaders/draw/light.glsl", "// broken\nvec3 nonsense(\n;");
    desk.fails(&format!("{render} --shaders shaders"), 2, "draw/light.glsl:3");
}
