//! Gives each input to the parsers of effect files, overrides, fields, meshes, GPU image formats and packs of hooks.
//! None may panic or hang, and a review must agree with a load.
#![no_main]

use std::path::Path;

use spindrift::assets::Asset;
use spindrift::effect::{EffectFile, LoadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for name in ["a.fga", "a.vf", "a.obj", "a.gltf", "a.dds", "a.ktx", "a.ktx2", "a.raw"] {
        drop(Asset::decode(Path::new(name), bytes).map_err(|error| error.to_string()));
    }
    drop(spindrift::Hooks::from_bytes(bytes).map_err(|error| error.to_string()));
    let read = |path: &Path| match path.extension().and_then(|extension| extension.to_str()) {
        Some("fga") => Ok(b"1,1,1,0,0,0,1,1,1,1,2,3".to_vec()),
        Some("vf") => Ok(b"VF_F\x01\0\x01\0\x01\0\0\0\0\0".to_vec()),
        Some("obj") => Ok(b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3".to_vec()),
        // Without the image decoders, this is the simplest picture: 16 by 16 heights.
        Some("raw") => Ok((0..512).map(|byte| if byte % 16 < 8 { 0 } else { 255 }).collect()),
        _ => Ok(bytes.to_vec()),
    };
    // Lines that start with `#!` are comments in the file, and also overrides of it.
    let text = String::from_utf8_lossy(bytes);
    let overrides: Vec<_> =
        text.lines().filter_map(|line| Some(line.strip_prefix("#!")?.to_owned())).collect();
    let mut options = LoadOptions::default();
    options.read = &read;
    options.overrides = &overrides;
    let review = EffectFile::review("a.toml", &options);
    match EffectFile::load("a.toml", &options) {
        Ok(file) => assert!(review.file == Some(file)),
        Err(first) => assert!(review.file.is_none() && review.mistakes.contains(&first), "{first}"),
    }
});
