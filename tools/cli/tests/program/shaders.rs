//! The AMD compiler's statistics, and shaders from source.

use crate::support::Desk;

#[test]
fn heavy_no_pipeline_spills_on_amd_and_compute_keeps_four_waves_on_hawaii() {
    for gpu in ["hawaii", "navi21", "gfx1100"] {
        let report = Desk::new().json(&format!("shaders --gpu {gpu}"));
        let rows = report.as_array().unwrap();
        for wanted in [
            "pool_simulate",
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
            assert!(
                row["spills"] == 0 && row["scratch_bytes"] == 0 && row["vgprs"].as_u64() > Some(0),
                "{gpu}: {row}"
            );
            let is_compute = row["pipeline"].as_str().unwrap().contains(".comp");
            assert!(gpu != "hawaii" || !is_compute || row["waves_per_simd"].as_u64() >= Some(4), "{row}");
        }
    }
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
    desk.put("shaders/draw/light.glsl", "// broken\nvec3 nonsense(\n;");
    desk.fails(&format!("{render} --shaders shaders"), 2, "draw/light.glsl:3");
}
