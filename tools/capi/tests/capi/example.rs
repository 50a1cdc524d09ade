//! Installs the libraries, and builds and runs `examples/c` against them.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{CRATE, run};

pub const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/c");
pub const STRICT: &str = "-std=c99 -pedantic -Wall -Wextra -Werror";
pub const VALIDATION: [(&str, &str); 4] = [
    ("VK_INSTANCE_LAYERS", "VK_LAYER_KHRONOS_validation"),
    ("VK_LAYER_VALIDATE_SYNC", "1"),
    ("VK_LAYER_SYNCVAL_SHADER_ACCESSES_HEURISTIC", "1"),
    ("VK_LAYER_REPORT_FLAGS", "error,warn,perf"),
];

pub fn install(name: &str) -> PathBuf {
    let prefix = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_dir_all(&prefix);
    // Cargo built both libraries for this test, and left them beside it.
    let test = std::env::current_exe().unwrap();
    run(Command::new(format!("{CRATE}/install")).arg(&prefix).arg(test.parent().unwrap()));
    prefix
}

/// The example's camera sees 32 pixels a metre at z = 0 and 64 at z = 2, with (0, 2) in the middle.
/// In sRGB, 0.25 is 137, 0.5 is 188 and 0.75 is 225.
fn expected(x: usize, y: usize) -> [u8; 3] {
    let square =
        |left: usize, top: usize, side| (left..left + side).contains(&x) && (top..top + side).contains(&y);
    // The green one has risen from y = 2 to y = 5.
    match (square(96, 96, 64), square(16, 16, 32), square(128, 96, 64)) {
        (true, _, true) => [137, 0, 225],
        (true, _, _) => [255, 0, 0],
        (_, true, _) => [0, 188, 0],
        (_, _, true) => [0, 0, 225],
        _ => [0, 0, 0],
    }
}

fn check(mut program: Command, prefix: &Path) {
    let picture = prefix.join("picture.ppm");
    program.arg(format!("{CRATE}/tests/capi/squares.toml")).arg(&picture).envs(VALIDATION);
    let (out, errors) = run(&mut program);
    let blocks = out.strip_prefix("3 particles, ").and_then(|rest| rest.strip_suffix(" blocks of memory\n"));
    assert!(blocks.is_some() && errors.is_empty(), "{out}{errors}");
    assert!(
        blocks.unwrap().parse::<u32>().unwrap() > 2,
        "the example has two blocks, and the library took none"
    );

    let bytes = std::fs::read(picture).unwrap();
    let pixels = bytes.strip_prefix(b"P6\n256 256\n255\n").unwrap();
    assert_eq!(pixels.len(), 256 * 256 * 3);
    for (index, pixel) in pixels.chunks(3).enumerate() {
        let (x, y) = (index % 256, index / 256);
        let is_close = pixel.iter().zip(expected(x, y)).all(|(got, wanted)| got.abs_diff(wanted) <= 1);
        assert!(is_close, "({x}, {y}) is {pixel:?}, not {:?}", expected(x, y));
    }

    // The loader may pass over a layer that it cannot find, and then silence proves nothing.
    let (_, log) = run(program.env("VK_LOADER_DEBUG", "layer"));
    let inserts = |line: &str| line.contains("Insert instance layer") && line.contains("KHRONOS_validation");
    assert!(log.lines().any(inserts), "the validation layer did not load:\n{log}");
    std::fs::remove_dir_all(prefix).unwrap();
}

#[test]
fn renders_through_cmake_and_the_static_library() {
    let prefix = install("capi-static");
    let build = prefix.join("build");
    run(Command::new("cmake")
        .args(["-S", EXAMPLE, "-B"])
        .arg(&build)
        .arg(format!("-DCMAKE_PREFIX_PATH={}", prefix.display()))
        .env("CFLAGS", STRICT));
    run(Command::new("cmake").arg("--build").arg(&build));
    std::fs::remove_file(prefix.join("lib/libspindrift.so")).unwrap();
    check(Command::new(build.join("render")), &prefix);
}

#[test]
fn renders_through_pkg_config_and_the_shared_library() {
    let prefix = install("capi-shared");
    std::fs::remove_file(prefix.join("lib/libspindrift.a")).unwrap();
    let (flags, _) = run(Command::new("pkg-config")
        .args(["--cflags", "--libs", "spindrift", "vulkan"])
        .current_dir(&prefix)
        .env("PKG_CONFIG_PATH", "lib/pkgconfig"));
    run(Command::new("cc")
        .current_dir(&prefix)
        .args(STRICT.split(' '))
        .args([&format!("{EXAMPLE}/main.c"), &format!("{EXAMPLE}/engine.c"), "-o", "render"])
        .args(flags.split_whitespace()));
    let mut program = Command::new(prefix.join("render"));
    program.env("LD_LIBRARY_PATH", prefix.join("lib"));
    check(program, &prefix);
}
