//! Captures, replayed in RenderDoc.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Desk, outcome};

const JET: &str = "format = 1\n[system]\ncapacity = 1000\n\
    [[emitter]]\nrate = 900\nspread = 40\nspeed = 3\nsize = 0.5\nlife = [0.2, 1]\n[[force]]\ntype = 'gravity'\n";

fn replay(desk: &Desk, arguments: &[&str]) -> String {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../replay.py");
    let replayed =
        outcome(Command::new(script).arg(desk.path("jet.rdc")).args(arguments).env_remove("DISPLAY"));
    assert_eq!(replayed.status, 0, "{}", replayed.err);
    replayed.out
}

#[test]
fn each_draw_path_replays_with_its_passes_and_the_particles_of_the_dump() {
    let desk = Desk::new();
    desk.put("jet.toml", JET);
    let start = "Simulate / upload tables, Simulate / plan, Simulate / claim slots, Simulate / emit, Simulate / lay out the lists, \
                 Simulate / alive lists, Simulate / simulate: falling, Simulate / statistics, Cull / upload view";
    let tiled = "Cull / sprites: round, Cull / coarse bins, Cull / scene depth, Cull / count tiles, Cull / plan tiles, Cull / tile lists, \
                 Sort / bitonic in chunks, Draw / blend tiles, Readback / statistics, Draw / composite, Draw / quads";
    for (changes, rest) in [
        (
            "--set system.draw=points --set system.sort=none",
            "Cull / sprites: round, Readback / statistics, Draw / points",
        ),
        ("--set system.draw=tiled", tiled),
        (
            "--set system.draw=splat --set emitter.0.blend=add",
            "Cull / scene depth, Draw / splat: round, Draw / plan the rest, Draw / large sprites, Readback / statistics, Draw / composite, Draw / quads",
        ),
        (
            "--set system.draw=quads --set system.sort=odd-even --set system.sort_passes=1 --set system.prewarm=2",
            "Cull / sprites, Sort / odd-even 5 of 55: merge 8, 2, Readback / statistics, Draw / quads",
        ),
    ] {
        desk.ok(&format!("capture jet.toml --time 0.5 --fps 10 --size 64x64 --dump jet.csv {changes}"));
        let report: Value =
            serde_json::from_str(&replay(&desk, &["--json", "--particles", "100000"])).unwrap();
        let passes = report["passes"].as_array().unwrap();
        let labels: Vec<&str> = passes.iter().map(|pass| pass["label"].as_str().unwrap()).collect();
        assert_eq!(labels.join(", "), format!("{start}, {rest}"));

        let rows =
            csv::Reader::from_path(desk.path("jet.csv")).unwrap().into_deserialize().map(Result::unwrap);
        let mut dumped: Vec<[u32; 7]> =
            rows.map(|(state, _, _): ([f32; 7], f32, String)| state.map(f32::to_bits)).collect();
        let rows: Vec<[f32; 8]> = serde_json::from_value(report["particles"].clone()).unwrap();
        let mut replayed: Vec<[u32; 7]> =
            rows.iter().map(|&[_slot, state @ ..]| state.map(f32::to_bits)).collect();
        dumped.sort();
        replayed.sort();
        assert!(dumped.len() > 300 && dumped == replayed, "{changes}");

        if let Some(sort) = passes.iter().find(|pass| pass["label"].as_str().unwrap().contains("odd-even")) {
            assert_eq!(sort["work"][0]["groups"], json!([1, 1, 1]));
            assert_eq!(
                (&sort["work"][0]["push"]["pass"]["merge"], &sort["work"][0]["push"]["pass"]["stride"]),
                (&json!(8), &json!(2))
            );
        }
    }
    assert!(replay(&desk, &[]).contains("1 x 1 x 1 groups  {\"pass\": {\"merge\": 8"));
}

#[test]
fn it_says_when_renderdoc_is_missing() {
    let hidden =
        outcome(Desk::new().command("capture fountain").env("VK_LOADER_LAYERS_DISABLE", "*RENDERDOC*"));
    assert!(hidden.status == 3 && hidden.err.contains("RenderDoc is not installed"), "{}", hidden.err);
}
