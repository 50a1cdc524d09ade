use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::Desk;

const SMALL: &str = "stress overdraw --size 64x36 --set system.draw=quads --set system.capacity=500 --set emitter.0.bursts.0.count=400";

#[test]
fn it_reports_times_passes_and_a_trace_and_says_that_the_driver_is_software() {
    let desk = Desk::new();
    let text = desk.ok(&format!("{SMALL} --frames 70 --validate --json report.json --trace trace.json"));
    assert!(
        text.contains("software driver")
            && text.contains("Draw / quads")
            && text.contains("All self-checks passed"),
        "{text}"
    );
    let read = |name| serde_json::from_slice::<Value>(&std::fs::read(desk.path(name)).unwrap()).unwrap();
    let report = read("report.json");
    assert_eq!(
        (&report["frames"], &report["alive"], &report["checks"]["replayed"]),
        (&json!(70), &json!(400), &json!(true))
    );
    assert!(["median", "p99", "worst"].map(|key| report["frame_ms"][key].as_f64().unwrap()).is_sorted());
    let trace = read("trace.json");
    assert_eq!(
        trace["traceEvents"].as_array().unwrap().iter().filter(|event| event["name"] == "quads").count(),
        70
    );
    assert!(desk.json(&format!("{SMALL} --seconds 0.2"))["frames"].as_u64() >= Some(1));
}

#[test]
fn the_passes_of_a_frame_add_up_to_its_stages() {
    // One frame's timestamps, summed in two ways. Lavapipe leaves this draw until the render pass ends.
    let report = Desk::new().json(&format!("{SMALL} --size 640x360 --frames 1").replace("--size 64x36", ""));
    let passes = report["passes"].as_array().unwrap().iter().filter(|pass| pass["stage"] != "Simulate");
    let of_passes: f64 = passes.map(|pass| pass["ms"].as_f64().unwrap()).sum();
    let of_stages = ["sort", "draw"].map(|stage| report["stage_ms"][stage].as_f64().unwrap());
    let scene = of_stages.iter().sum::<f64>() - of_passes;
    assert!((-1e-3..of_passes).contains(&scene), "{report}");
}

#[test]
fn the_ramp_ends_at_a_limit_or_says_that_nothing_fits() {
    let desk = Desk::new();
    // No births, so that each try is quick up to the largest capacity.
    let report = desk.json(
        "stress cone --size 8x8 --set emitter.0.rate=0 --set system.prewarm=0 --ramp 100000 --frames 1",
    );
    let capacities: Vec<u64> = report["ramp"]["tries"]
        .as_array()
        .unwrap()
        .iter()
        .map(|one| one["capacity"].as_u64().unwrap())
        .collect();
    assert!(
        capacities.is_sorted() && capacities[0] < 5000 && capacities.last() > Some(&3_500_000),
        "{capacities:?}"
    );
    desk.fails(&format!("{SMALL} --ramp 0.001 --frames 1"), 1, "fits 0.001 ms");
}

#[test]
fn ctrl_c_still_reports() {
    let desk = Desk::new();
    let child =
        desk.command(&format!("{SMALL} --seconds 1000 --json -")).stdout(Stdio::piped()).spawn().unwrap();
    crate::window::wait_for("the handler", || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:\t")).unwrap();
        (u64::from_str_radix(caught, 16).unwrap() & 2 != 0).then_some(())
    });
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(output.status.success() && report["interrupted"] == true && report["alive"] == 400, "{report}");
}

#[cfg(feature = "shaderc")]
#[test]
fn heavy_a_corrupted_buffer_fails_the_run() {
    for (shader, good, bad, cause) in [
        (
            "simulate/pool/write.glsl",
            ".position = body.position",
            ".position = slot == 77 ? vec3(uintBitsToFloat(~0u)) : body.position",
            "not finite",
        ),
        (
            "draw/order/sort_chunks.comp",
            "lists[to + index] =",
            "lists[to + (index == 5 ? 50 : index == 50 ? 5 : index)] =",
            "out of order",
        ),
    ] {
        let desk = Desk::new();
        desk.copy_shaders();
        desk.edit(&format!("shaders/{shader}"), good, bad);
        desk.fails(&format!("{SMALL} --frames 3 --shaders shaders"), 1, cause);
    }
}

#[test]
fn the_level_has_400_instances_of_45_particles_that_pass_every_check() {
    let desk = Desk::new();
    for change in ["system.seed=1", "emitter.sparks.blend=multiply"] {
        let report = desk.json(&format!("stress level --size 160x90 --frames 3 --validate --set {change}"));
        assert!(report["alive"].as_u64().is_some_and(|alive| (17_600..=18_000).contains(&alive)), "{report}");
        assert_eq!(
            (&report["dropped"], &report["checks"]["replayed"]),
            (&json!(0), &json!(true)),
            "{report}"
        );
    }
}
