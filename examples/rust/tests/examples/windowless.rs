use std::process::Command;

use crate::printed;

#[test]
fn sort_step_runs_the_whole_network_a_few_passes_a_frame() {
    let arguments = ["--validate", "--count", "1000", "--passes", "4"];
    let out = printed(Command::new(env!("CARGO_BIN_EXE_sort_step")).args(arguments).output().unwrap());
    // Ten stages have 55 passes.
    let passes: Vec<_> = out.lines().filter(|line| line.starts_with("  odd-even")).collect();
    assert_eq!(passes.len(), 55, "{out}");
    assert_eq!(passes[54], "  odd-even 55 of 55: merge 1024, 1");
    let frames: Vec<_> = out.lines().filter(|line| line.starts_with("frame")).collect();
    assert_eq!(frames.len(), 14, "{out}");
    assert!(!frames[12].contains("100.0%") && frames[13].contains("100.0%"), "{out}");
    assert!(out.ends_with("1000 pairs are sorted\n"), "{out}");
}

fn sprites(frames: &str, threads: &str) -> image::RgbImage {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_sprites_2d"));
    command.args(["--validate", "--frames", frames]).env("RAYON_NUM_THREADS", threads);
    printed(command.current_dir(&folder).output().unwrap());
    image::open(folder.path().join("sprites_2d.png")).unwrap().into_rgb8()
}

#[test]
fn sprites_2d_draws_each_batch_at_its_pixels_whatever_the_threads() {
    let picture = sprites("20", "4");
    assert!(picture == sprites("20", "1"), "the threads changed the picture");
    assert_eq!(picture.dimensions(), (640, 360));

    // Confetti has no red, and sparks are mostly red.
    for (nozzle, is_red) in [(160.0, false), (480.0, true)] {
        let lit =
            picture.enumerate_pixels().filter(|(.., pixel)| pixel.0 != [0; 3] && (pixel[0] > 0) == is_red);
        let (xs, ys): (Vec<u32>, Vec<u32>) = lit.map(|(x, y, _)| (x, y)).unzip();
        assert!(xs.len() > 1500, "{} pixels above {nozzle}", xs.len());
        assert!(xs.iter().all(|&x| (x as f32 - nozzle).abs() < 42.0), "strays from {nozzle}");
        // In a third of a second, the fastest rise 138 pixels from row 330.
        let (top, bottom) = (*ys.iter().min().unwrap(), *ys.iter().max().unwrap());
        assert!((187..215).contains(&top) && (326..336).contains(&bottom), "rows {top} to {bottom}");
    }
}
