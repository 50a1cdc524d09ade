//! The forms of colours, and the keys of a look that do not go together.

use image::RgbaImage;

use super::ONE;
use crate::support::*;

fn read(keys: &str, changes: &[&str]) -> Result<spindrift::effect::EffectFile, spindrift::EffectError> {
    let files = [
        ("a.png", png_file(RgbaImage::new(8, 8))),
        ("fog.vf", vf_file(2, |_| [1.0])),
        ("sdf.vf", vf_file(2, |at| [at.x])),
    ];
    parse_with(&format!("{ONE}{keys}"), changes, &files.each_ref().map(|(name, bytes)| (*name, &bytes[..])))
}

#[test]
fn any_colour_may_be_three_numbers_or_hex() {
    let keys = "color = [{ at = 0, value = [1, 2, 3] }, { at = 1, value = '#FF800033' }]\nemissive = '#0000ff'\n\
        tint = ['#ffffff', [0, 1, 0, 0.5]]\n[lights]\nambient = '#00ff00ff'\n[[lights.point]]\ncolor = [1, 2, 3, 1]";
    let file = read(keys, &["preview.background=#ff0000"]).unwrap();
    let emitter = &file.effect.emitters[0];
    assert_eq!(emitter.color[0].value, [1.0, 2.0, 3.0, 1.0]);
    assert!(glam::Vec4::from(emitter.color[1].value).abs_diff_eq([1.0, 0.21586, 0.0, 0.2].into(), 1e-5));
    assert_eq!(emitter.emissive[0].value, [0.0, 0.0, 1.0]);
    assert_eq!(emitter.tint, [[1.0; 4], [0.0, 1.0, 0.0, 0.5]]);
    assert_eq!([file.lights.ambient, file.lights.points[0].color], [[0.0, 1.0, 0.0], [1.0, 2.0, 3.0]]);
    assert_eq!(file.preview.background, [1.0, 0.0, 0.0]);
}

#[test]
fn what_cannot_work_is_refused_by_its_key() {
    let points = "\n[system]\ndraw = 'points'";
    for (keys, key, words) in [
        ("color = '#12345'", "color", "#rrggbb"),
        ("color = 'red'", "color", "#rrggbb"),
        ("color = [1, 1]", "color", "3 or 4 numbers"),
        ("emissive = '#ffffff80'", "emissive", "no alpha"),
        ("position = '#ffffff'", "position", "3 numbers"),
        ("tint = ['#ffffff']", "tint", "two or more"),
        ("aspect = 'image'", "aspect", "from a file"),
        ("aspect = 'wide'", "aspect", "\"image\""),
        ("aspect = [2, 1]", "aspect", "reversed"),
        ("pivot = [0, 2]", "pivot", "at most 1"),
        ("axis = [0, 0, 0]", "axis", "zero"),
        ("tumble = 90", "tumble", "facing = \"fixed\""),
        ("facing = 'velocity'\nstretch = 1", "stretch", "facing = \"velocity\""),
        ("size_by_speed = [{ at = -1, value = 1 }]", "size_by_speed.0.at", "at least 0"),
        ("sprite = { file = 'a.png', columns = 2, first = 2 }", "sprite.first", "at most 1"),
        ("sprite = { file = 'a.png', columns = 4, first = 2, count = 3 }", "sprite.count", "from 1 to 2"),
        ("sprite = { file = 'a.png', columns = 4, count = 2, frame = 2 }", "sprite.frame", "at most 1"),
        ("sprite = { file = 'a.png', fps = -1 }", "sprite.fps", "at least 0"),
        ("sprite = { volume = 'a.png' }", "sprite.volume", "VF_F"),
        ("sprite = { volume = 'sdf.vf' }", "sprite.volume", "negative"),
        ("sprite = { volume = 'fog.vf', rows = 2 }", "sprite.rows", "unknown key"),
        ("mask = { image = 'a' }", "mask.image", "file"),
        ("mask = { file = 'a.png', fit = true }", "mask.fit", "sprite"),
        (&format!("facing = 'fixed'{points}"), "facing", "draw = \"points\""),
        (&format!("erosion = 0.5{points}"), "erosion", "draw = \"points\""),
        (&format!("sprite = {{ volume = 'fog.vf' }}{points}"), "sprite.volume", "draw = \"points\""),
    ] {
        let error = read(keys, &[]).unwrap_err();
        assert!(error.key == format!("emitter.0.{key}") && error.message.contains(words), "{keys}: {error}");
    }
}
