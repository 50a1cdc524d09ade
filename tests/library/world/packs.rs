//! Making packs of hooks, and the mistakes that can be made with them.

use spindrift::{Context, Hooks, System, SystemDesc};
use spindrift_host::Options;
use spindrift_shaders::{PackDesc, compile_pack};

use crate::support::*;

const COMMAND: &str = "spindrift compile hooks.glsl --out my.pack";
const FORCE: &str = "void spindrift_force(SpindriftParticle particle, inout SpindriftForce force)";

/// The first file is the one that is compiled.
pub fn compile(files: &[(&str, &str)], sources: &[&str]) -> Result<Vec<u8>, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let hooks = &folder.path().join(files[0].0);
    compile_pack(&PackDesc { hooks, sources, command: COMMAND }).map_err(|error| format!("{error:#}"))
}

#[test]
fn a_mistake_in_the_hosts_glsl_is_given_with_its_file_and_line() {
    let with = |more: &str| format!("// A comment.\n{more}\n{FORCE} {{}}");
    for (text, place, words) in [
        (format!("\n{FORCE} {{\n    force.wind = 1;\n}}"), "hooks.glsl:3", "wind"),
        (with("#include \"parts/broken.glsl\""), "broken.glsl:2", "missing"),
        (with("#include \"absent.glsl\""), "hooks.glsl:2", "cannot read"),
        (with("#include \"hooks.glsl\""), "hooks.glsl:2", "in a circle"),
        (with("void spindrift_colour() {}"), "hooks.glsl:2", "spindrift_colour is no hook"),
        ("\n\nvoid spindrift_force(inout vec3 push) {}".to_owned(), "hooks.glsl:3", FORCE),
        (with("layout(binding = 3) uniform sampler2D map;"), "hooks.glsl:2", "set = 1"),
        (with("layout(set = 1) uniform sampler2D map;"), "hooks.glsl:2", "binding"),
        (with("layout(push_constant) uniform Mine { float x; };"), "hooks.glsl:2", "push_constant"),
        (
            format!("{FORCE} {{\n    force.acceleration = dFdx(force.position);\n}}"),
            "hooks.glsl:2",
            "vertex shaders",
        ),
        // The library's own names are no part of the interface.
        (
            format!("{FORCE} {{\n    force.acceleration = spawners[0].gravity;\n}}"),
            "hooks.glsl:2",
            "spawners",
        ),
        ("float helper() { return 1.0; }".to_owned(), "hooks.glsl", "defines no hook"),
    ] {
        let files = [("hooks.glsl", &*text), ("parts/broken.glsl", "\nconst float ONE = missing;")];
        let error = compile(&files, &["pool"]).unwrap_err();
        assert!(error.contains(&format!("{place}:")) && error.contains(words), "{text}\n{error}");
    }
}

#[test]
fn a_pack_that_cannot_serve_is_refused_with_the_command_that_rebuilds_it() {
    // As an editor on Windows saves it.
    let text = format!("\u{feff}#version 450\r\n// Größe\r\n{FORCE} {{}}\r\n");
    let pack = compile(&[("hooks.glsl", &text)], &["stateless"]).unwrap();
    let refusal = |bytes: &[u8]| Hooks::from_bytes(bytes).unwrap_err().to_string();
    let hash = pack.iter().position(|&byte| byte == b'\n').unwrap() + 10;
    let changed = |place: usize| [&pack[..place], b"z", &pack[place + 1..]].concat();
    assert!(
        refusal(&changed(hash)).contains("were compiled for Spindrift")
            && refusal(&changed(hash)).contains(COMMAND)
    );
    for damaged in [changed(pack.len() - 10), pack[..pack.len() - 1].to_vec()] {
        assert!(refusal(&damaged).contains("damaged") && refusal(&damaged).contains(COMMAND));
    }
    assert!((0..pack.len()).all(|length| Hooks::from_bytes(&pack[..length]).is_err()));
    assert!(refusal(text.as_bytes()).contains("no pack"));

    let (_silence, device) = open(Options::default());
    let hooks = Hooks::from_bytes(&pack).unwrap();
    let mut desc = device.context_desc();
    desc.hooks = Some(&hooks);
    let context = unsafe { Context::new(&desc) }.unwrap();
    let refusal = |desc: &SystemDesc| System::new(&context, desc).err().unwrap().to_string();
    assert!(refusal(&SystemDesc::pool(8)).contains(&format!("add `--source pool` to `{COMMAND}`")));
    assert!(refusal(&parse("", &["system.source=stateless"]).system).contains("no closed form"));
}
