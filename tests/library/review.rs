//! All of a file's mistakes in one run, hints, near misses, and warnings held against what then happens.

use std::path::Path;

use image::{ImageBuffer, Rgba};
use spindrift::EffectError;
use spindrift::effect::{EffectFile, LoadOptions, Review};
use spindrift_host::Work;

use crate::support::*;

/// Soft blobs in a grid.
fn sheet(columns: u32, rows: u32) -> Vec<u8> {
    let alpha = |x: u32, y: u32| 255.0 - 18.0 * ((x % 32) as f32 - 15.5).hypot((y % 32) as f32 - 15.5);
    png_file(ImageBuffer::from_fn(32 * columns, 32 * rows, |x, y| Rgba([255, 255, 255, alpha(x, y) as u8])))
}

/// The first line is `format = 1`. An image called `4x2.png` has so many blobs.
fn review(text: &str) -> Review {
    let read = |path: &Path| match path.file_stem().unwrap().to_str().unwrap().split_once('x') {
        _ if path == Path::new("a.toml") => Ok(format!("format = 1\n{text}").into_bytes()),
        Some((columns, rows)) => Ok(sheet(columns.parse().unwrap(), rows.parse().unwrap())),
        None => Err(std::io::ErrorKind::NotFound.into()),
    };
    let mut options = LoadOptions::default();
    options.read = &read;
    EffectFile::review("a.toml", &options)
}

fn places(findings: &[EffectError]) -> Vec<String> {
    findings.iter().map(|finding| format!("{} {}", finding.line.unwrap_or(0), finding.key)).collect()
}

#[test]
fn every_mistake_is_named_once_at_its_line() {
    let found = review(
        "[system]
        capacity = 0
        [[emitter]]
        lifetime = -2
        size = 1 2
        position = [1, 'a', 3]
        shape = { type = 'sphere', arc = 400 }
        bursts = [7, { count = 1, times = 2 }]
        tumble = 5
        sprite = { file = 'gone.png', columns = 0 }
        [[force]]
        type = 'explode'
        [[force]]
        type = 'gravty'
        strength = 3
        emitters = ['b']
        [collider]
        type = 'plane'
        bounce = 2",
    );
    let expected = [
        "3 system.capacity",
        "5 emitter.0.lifetime",
        "5 emitter.0.life",
        "6 size",
        "7 emitter.0.position.1",
        "8 emitter.0.shape.radius",
        "8 emitter.0.shape.arc",
        "9 emitter.0.bursts.0",
        "9 emitter.0.bursts.1.times",
        "10 emitter.0.tumble",
        "11 emitter.0.sprite.file",
        "11 emitter.0.sprite.columns",
        "13 force.0.type",
        "15 force.1.type",
        "16 force.1.strength",
        "17 force.1.emitters",
        "18 collider",
        "20 collider.0.bounce",
    ];
    assert_eq!(places(&found.mistakes), expected);
    assert_eq!(found.file, None);
}

#[test]
fn what_only_follows_from_a_mistake_is_no_second_one() {
    for text in [
        "[[emitter]]\nlaunch = 'sideways'\ntilt = 20",
        "[[emitter]]\nduration = -1\nrate_over_time = [{ at = 0, value = 1 }, { at = 1, value = 0 }]",
        "[[emitter]]\nsprite = { file = '4x2.png', columns = 'four', rows = 2, first = 5, frame = 2 }",
        "[[emitter]]\nsprite = 'gone.png'\naspect = 'image'",
        "[[emitter]]\nshape = { type = 'ring', radius = -1, inner_radius = 0.5 }",
        "[[emitter]]\nshape = { type = 'mesh', file = 'gone.obj' }",
        "[[emitter]]\ntrail = { points = 4 }",
        "[[emitter]]\nsize = [{ at = 0, value = 1 }, { at = 1, value = 0 }]",
        "[[emitter]]\nposition = [{}, {}, {}]",
        "[[emitter]]\n[[emitter]]\nfrom = { on = 'death' }",
        "[[emitter]]\ncolor = [{ at = 0, value = 1 }]",
        "[[emitter]]\ncolor = [1, 1\nlife = 2\n[[force]]\ntype = 'drag'",
        "[system]\nsource = 7\n[[emitter]]\nrate = 'fill'",
        "[[collider]]\ntype = 'sdf'\nfile = 'gone.vf'\nmin = [0, 0, 0]\nmax = [1, 1, 1]",
    ] {
        let mistakes = review(text).mistakes;
        assert_eq!(mistakes.len(), 1, "{text}: {mistakes:#?}");
    }
}

#[test]
fn a_file_of_nonsense_is_given_up() {
    let mistakes = review(&(0..5000).map(|index| format!("k{index} = 1\n")).collect::<String>()).mistakes;
    assert!(mistakes.len() == 101 && mistakes[100].message.contains("too many mistakes"));
}

#[test]
fn a_hint_is_given_only_when_it_is_likely() {
    for (text, hint) in [
        ("[[emitter]]\nsizeOverLife = 1", Some("`size_over_life`")),
        ("[[emitter]]\ncolour = 1", Some("`color`")),
        ("[[emitter]]\ntexture = 1", Some("`sprite`")),
        ("[[emitter]]\nfacing = 'Camra'", Some("\"camera\"")),
        ("[[emitter]]\nlife = 1\nlift = 1", None),
        ("[[emitter]]\nfriction = 1", None),
        ("[[emitter]]\nlocation = 1", None),
        ("[[emitter]]\nblend = 'screen'", None),
        ("[[collider]]\ntype = 'plane'\nduration = 1", None),
        ("[[force]]\ntype = 'field'\ntile = true", None),
        ("[lights]\nsun_duration = 1", None),
    ] {
        let message = try_parse(text, &[]).unwrap_err().message;
        let given = message.split_once("did you mean ").map(|(_, hint)| hint.trim_end_matches('?'));
        assert_eq!(given, hint, "{text}");
    }
    assert!(
        try_parse("[[emitter]]\ncapacity = 1", &[]).unwrap_err().message.ends_with("it belongs in [system]")
    );
}

#[test]
fn near_misses_mean_what_they_seem_to() {
    let file = |keys: &str| review(&format!("[[emitter]]\n{keys}")).file.unwrap();
    assert_eq!(
        file("sprite = '1x1.png'\nmask = '2x1.png'\nblend = 'Additive'"),
        file("sprite = { file = '1x1.png' }\nmask = { file = '2x1.png' }\nblend = 'add'")
    );
}

#[test]
fn a_sheet_that_is_used_as_one_picture_gets_a_warning() {
    for (sprite, words) in [
        ("'4x2.png'", Some("columns = 4, rows = 2")),
        ("'3x1.png'", Some("columns = 3, rows = 1")),
        ("{ file = '4x2.png', columns = 4, rows = 2 }", Some("only the first of its 8 cells")),
        ("'1x1.png'", None),
        ("{ file = '4x2.png', columns = 4, rows = 2, frame = 0 }", None),
        ("{ file = '4x2.png', columns = 4, rows = 2, count = 1 }", None),
        ("{ file = '4x2.png', columns = 4, rows = 2, fps = 9 }", None),
    ] {
        let warnings = review(&format!("[[emitter]]\nrate = 1\nsprite = {sprite}")).warnings;
        assert_eq!(warnings.len(), usize::from(words.is_some()), "{sprite}: {warnings:?}");
        assert!(words.is_none_or(|words| warnings[0].message.contains(words) && warnings[0].line == Some(4)));
    }
}

#[test]
fn likely_slips_get_warnings() {
    let found = review(
        "[[emitter]]\ncolor = [255, 128, 0]\n[[emitter]]\ncolor = [20, 8, 1]\nfrom = { emitter = 0, on = 'collision' }",
    );
    assert_eq!(places(&found.warnings), ["2 emitter.0", "3 emitter.0.color", "6 emitter.1.from"]);
}

#[test]
fn a_message_shows_the_form_that_is_wanted() {
    for (keys, words) in [
        ("opacity = [1, 0]", "[{ at = 0, value = 1 }, { at = 1, value = 0 }]"),
        ("bursts = [200]", "{ count = 100 }"),
        ("trail = true", "{ seconds = 0.5 }"),
        ("size = .5", "0.5"),
        ("tint = [\n[0, 0, 0]\n[1, 0, 0]]", "missing comma"),
        ("tint = [1\n[[force]]", "is not closed"),
    ] {
        let mistakes = review(&format!("[[emitter]]\n{keys}")).mistakes;
        assert!(mistakes[0].message.contains(words), "{keys}: {mistakes:?}");
    }
}

/// The most particles that are alive, and that are in view, in any of the steps of so many seconds.
fn peaks(scene: &mut Scene, effect: &spindrift::Effect, seconds: u32) -> [u32; 2] {
    let old = scene.effect;
    scene.system.remove_effect(old).unwrap();
    (scene.effect, scene.instance) = scene.add_and_play(effect, spindrift::Placement::default());
    let mut peaks = [0; 2];
    for _ in 0..20 * seconds {
        scene.frame(0.05, Work::Prepare).unwrap();
        peaks = [peaks[0].max(scene.statistics().alive), peaks[1].max(scene.view_statistics().visible)];
    }
    peaks
}

#[test]
fn the_capacity_that_a_warning_asks_for_is_what_the_effect_then_takes() {
    let mut scene = Scene::new("", &["system.capacity=20000"]);
    for emitters in [
        "rate = 1000\nlife = [1, 2]",
        "rate = 4000\nduration = 0.25\nloop = 1\nlife = 1.5",
        "bursts = [{ time = 1, count = 900, every = 0.5, times = 3 }]\nlife = 0.8",
        "rate = 100\n[[emitter]]\nfrom = { emitter = 0, on = 'death', count = [10, 30], chance = 0.5 }",
        "rate = 100\n[[emitter]]\nfrom = { emitter = 0, every = 0.11, count = 2 }",
    ] {
        let with_capacity =
            |capacity: u32| review(&format!("[system]\ncapacity = {capacity}\n[[emitter]]\n{emitters}"));
        let [alive, _] = peaks(&mut scene, &with_capacity(1).file.unwrap().effect, 3);
        assert_eq!(places(&with_capacity(alive * 85 / 100).warnings), ["3 system.capacity"], "{emitters}");
        assert_eq!(with_capacity(alive * 110 / 100).warnings, [], "{emitters}");
    }
    assert_eq!(review("[[emitter]]\nbursts = [{ every = 1, times = 0 }]").warnings, []);
    let killed =
        "[system]\ncapacity = 9\n[[emitter]]\nrate = 1000\n[[collider]]\ntype = 'plane'\nkill = true";
    assert_eq!(review(killed).warnings, []);
}

#[test]
fn nothing_in_view_is_said_of_the_effects_that_then_show_nothing() {
    let mut scene = Scene::new("", &["system.capacity=1000"]);
    for (keys, shows) in [
        ("position = [0, 0, 20]", false),
        ("position = [0, 30, 0]\nspeed = 30", false),
        ("position = [0, 30, 0]\nspeed = 30\ndirection = [0, -1, 0]", true),
        ("position = [0, 30, 0]\n[[force]]\ntype = 'gravity'", false),
        ("position = [0, 30, 0]\nlife = 3\n[[force]]\ntype = 'gravity'", true),
        ("position = [0, 30, 0]\nsize = 70", true),
        ("position = [0, 30, 0]\nshape = { type = 'line', to = [0, 0, 0] }", true),
        ("position = [40, 0, 0]\nspread = 360\nspeed = 2\n[[force]]\ntype = 'turbulence'", false),
        ("position = [40, 0, 0]\n[[force]]\ntype = 'wind'\nvelocity = [-50, 0, 0]\ncoefficient = 9", true),
    ] {
        let found = review(&format!("[[emitter]]\nrate = 100\n{keys}"));
        let [_, visible] = peaks(&mut scene, &found.file.unwrap().effect, 3);
        let is_warned =
            found.warnings.iter().any(|warning| warning.message.contains("no particle comes into view"));
        assert_eq!([visible > 0, !is_warned], [shows; 2], "{keys}");
    }
}
