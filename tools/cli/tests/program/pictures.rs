//! What `render --out` writes.

use std::fs::{self, File};
use std::io::BufReader;

use image::AnimationDecoder;
use image::codecs::{gif::GifDecoder, png::PngDecoder};

use crate::support::Desk;
use crate::window::{Running, wait_for};

/// A square that is brighter than white, and half opaque.
pub const GLARE: &str = "format = 1\n\
    [[emitter]]\nbursts = [{ count = 1 }]\nlife = 1000\nsize = 6\nsprite = 'square'\ncolor = [4, 1, 0.25, 0.5]\n\
    [preview]\neye = [0, 0, 10]\n";
pub const FILMIC: &str = "--set preview.tone_map=true --set preview.exposure=0.5";
/// The curve takes (1, 0.25, 0.0625) to (0.804, 0.374, 0.064).
pub const FILMIC_GLARE: [u8; 3] = [232, 165, 71];

/// A square that moves 4 pixels to the right in each quarter of a second, at a size of 32x16.
const RUNNER: &str = "format = 1\n\
    [[emitter]]\nposition = [-8, 0, 0]\nbursts = [{ count = 1 }]\nlife = 9\nsize = 2\nsprite = 'square'\ndirection = [1, 0, 0]\nspeed = 16\n\
    [preview]\neye = [0, 0, 10]\northo_height = 16\n";

pub fn is_near(a: [u8; 3], b: [u8; 3]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.abs_diff(b) <= 1)
}

fn left_edge(image: &image::RgbImage) -> u32 {
    (0..image.width()).find(|&x| image[(x, 8)][0] > 200).unwrap()
}

#[test]
fn exposure_and_the_tone_curve_reach_every_format_but_exr() {
    let desk = Desk::new();
    desk.put("glare.toml", GLARE);
    let render = |name: &str, flags: &str| {
        desk.ok(&format!(
            "render glare.toml --time 0.1 --fps 10 --size 32x32 --validate --out {name} {flags}"
        ));
        desk.image(name)[(16, 16)].0
    };
    assert_eq!(render("a.png", ""), [255, 188, 99]);
    assert_eq!(render("a.png", "--set preview.exposure=0.25"), [188, 99, 49]);
    for name in ["a.png", "a.apng", "a.gif"] {
        let pixel = render(name, FILMIC);
        assert!(is_near(pixel, FILMIC_GLARE), "{name}: {pixel:?}");
    }
    render("a.exr", FILMIC);
    let exr = image::open(desk.path("a.exr")).unwrap().to_rgba32f();
    assert_eq!([exr[(16, 16)].0, exr[(0, 0)].0], [[2.0, 0.5, 0.125, 0.5], [0.0; 4]]);
}

#[test]
fn numbered_frames_are_one_file_for_each_step() {
    let desk = Desk::new();
    desk.put("runner.toml", RUNNER);
    for (pattern, names, source) in [
        ("a###.png", ["a001.png", "a002.png", "a003.png"], "pool"),
        ("b.%04d.exr", ["b.0001.exr", "b.0002.exr", "b.0003.exr"], "stateless"),
    ] {
        let dump = desk.ok(&format!("render runner.toml --time 0.75 --fps 4 --size 32x16 --validate --out {pattern} --dump - --set system.source={source}"));
        assert_eq!(names.map(|name| left_edge(&desk.image(name))), [11, 15, 19]);
        assert!(dump.lines().nth(1).unwrap().starts_with("4.0,"), "{dump}");
    }
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 7);
}

#[test]
fn animations_have_a_frame_for_each_step_and_keep_time() {
    let desk = Desk::new();
    desk.put("runner.toml", RUNNER);
    let render = |name: &str| {
        desk.ok(&format!("render runner.toml --time 0.375 --fps 8 --size 32x16 --validate --out {name}"));
        BufReader::new(File::open(desk.path(name)).unwrap())
    };
    let summary = |frames: image::Frames| -> Vec<_> {
        let describe = |frame: image::Frame| {
            let delay = std::time::Duration::from(frame.delay()).as_millis();
            (delay, left_edge(&image::DynamicImage::from(frame.into_buffer()).to_rgb8()))
        };
        frames.map(|frame| describe(frame.unwrap())).collect()
    };
    let apng = PngDecoder::new(render("a.apng")).unwrap().apng().unwrap();
    assert_eq!(summary(apng.into_frames()), [(125, 9), (125, 11), (125, 13)]);
    let gif = GifDecoder::new(render("a.gif")).unwrap();
    assert_eq!(summary(gif.into_frames()), [(130, 9), (120, 11), (130, 13)]);
}

#[test]
fn names_that_cannot_be_written_are_bad_input() {
    let desk = Desk::new();
    desk.fails("render fountain --out a.mp4", 2, ".png, .exr, .gif, .apng");
    desk.fails("render fountain --out a##.gif", 2, "numbered frames must be .png or .exr");
    desk.fails("render fountain --out a.gif --fps 0.001", 2, "--fps");
}

#[test]
fn an_animation_that_is_cut_short_leaves_the_old_file() {
    for name in ["a.gif", "a.apng"] {
        let desk = Desk::new();
        desk.put("runner.toml", RUNNER);
        desk.put(name, "old");
        let mut command = desk.command(&format!(
            "render runner.toml --time 9999 --fps 50 --size 32x16 --validate --out {name}"
        ));
        let render = Running(command.spawn().unwrap());
        let has_frames = |file: &fs::DirEntry| file.metadata().unwrap().len() > 4096;
        wait_for("frames on disk", || fs::read_dir(desk.path("")).unwrap().flatten().find(has_frames));
        drop(render);
        assert_eq!(fs::read(desk.path(name)).unwrap(), b"old");
    }
}
