//! Effect files, and what is said of their mistakes.

use spindrift::assets::{Asset, Grid};
use spindrift::effect::{Between, EffectFile, Emitter, Force, LoadOptions, Rate, SortPasses};

use crate::support::{parse, try_parse};

#[test]
fn a_file_has_the_defaults_and_nothing_that_it_does_not_list() {
    assert_eq!(parse("", &[]), EffectFile::default());
    let effect = parse("[[emitter]]\n[[force]]\ntype = 'gravity'", &[]).effect;
    assert_eq!(
        (effect.emitters, effect.forces),
        (vec![Emitter::default()], vec![Force::Gravity([0.0, -9.83, 0.0])])
    );
}

#[test]
fn overrides_change_add_and_name_keys() {
    let changes = [
        "system.source=stream",
        "system.sort_passes=all",
        "emitter.jet.rate=fill",
        "emitter.0.life=[1, 2]",
        "emitter.0.position.1=4",
        "force.0.type=drag",
        "force.0.coefficient=2",
    ];
    let file = parse("[[emitter]]\nname = 'jet'\nposition = [1, 2, 3]", &changes);
    let emitter = &file.effect.emitters[0];
    assert_eq!(
        (emitter.rate, emitter.life, emitter.position),
        (Rate::Fill, Between { min: 1.0, max: 2.0 }, [1.0, 4.0, 3.0])
    );
    assert_eq!((file.system.sort_passes, file.effect.forces), (SortPasses::All, vec![Force::Drag(2.0)]));
    for (change, expected) in [
        ("emitter.0.rate=-1", "emitter.0.rate: must be at least 0, not -1 (set by emitter.0.rate=-1)"),
        ("emitter.5.rate=1", "cannot set emitter.5.rate=1: emitter has no entry 5"),
        ("rate", "cannot set rate: write it as KEY=VALUE"),
    ] {
        assert_eq!(try_parse("[[emitter]]", &[change]).unwrap_err().to_string(), expected);
    }
}

#[test]
fn a_mistake_gets_its_line_its_key_and_its_cause() {
    // The first line is `format = 1`.
    for (text, line, key, cause) in [
        ("[[emitter]]\n\nsped = 1", 4, "emitter.0.sped", "did you mean `speed`?"),
        ("[[emitter]]\n[[emitter]]\nlife = [3, 1]", 4, "emitter.1.life", "reversed"),
        ("[[emitter]]\nsize = nan", 3, "emitter.0.size", "finite"),
        ("[[emitter]]\nspeed = 1e99", 3, "emitter.0.speed", "finite"),
        ("[[emitter]]\nblend = 'screen'", 3, "emitter.0.blend", "one of alpha, add"),
        ("[[emitter]]\nposition = [1, 2]", 3, "emitter.0.position", "3 numbers"),
        ("[[emitter]]\nshape = { type = 'disc', radus = 1 }", 3, "emitter.0.shape.radus", "`radius`"),
        (
            "[[emitter]]\nbursts = [\n{ count = 1 },\n{ count = -1 }]",
            5,
            "emitter.0.bursts.1.count",
            "whole number",
        ),
        ("[[emitter]]\nrate = 'fill'", 3, "emitter.0.rate", "source = \"stream\", not source = \"pool\""),
        ("[[emitter]]\nrate = 1 2", 3, "rate", ""),
        ("[emitter]", 2, "emitter", "[[double brackets]]"),
        ("\n[[force]]\ntype = 'drag'", 3, "force.0.coefficient", "missing"),
        ("[[collider]]\ntype = 'plane'\nnormal = [0, 0, 0]", 4, "collider.0.normal", "zero"),
        ("[system]\ncapacity = 0", 3, "system.capacity", "from 1 to"),
        ("[system]\nsource = 'stream'\n[[emitter]]\n[[emitter]]", 5, "emitter.1", "one emitter"),
        (
            "[system]\nsource = 'stream'\nsort = 'none'\nsort_direct = true",
            5,
            "system.sort_direct",
            "sort = \"none\"",
        ),
        ("[preview]\neye = [0, 0, 0]", 2, "preview.look_at", "where the eye is"),
    ] {
        let error = try_parse(text, &[]).unwrap_err();
        assert!(
            error.line == Some(line) && error.key == key && error.message.contains(cause),
            "{text:?} gave {error}"
        );
    }
}

#[test]
fn a_missing_or_newer_format_is_refused() {
    for (text, cause) in [("[[emitter]]", "format = 1"), ("format = 2\nnovelty = 1", "newer Spindrift")] {
        let error = EffectFile::parse(text, &LoadOptions::default()).unwrap_err();
        assert!(error.message.contains(cause), "{error}");
    }
}

#[test]
fn fga_files_are_read_as_their_writers_lay_them_out() {
    let decode = |name: &str, bytes: &[u8]| Asset::decode(name.as_ref(), bytes);
    let grid = Grid::of_vectors([2, 1, 1], vec![[1.0, 2.0, 3.0], [4.0, 5.0, -6.5]]).unwrap();
    for text in [
        "2,1,1,-1,-1,-1,1,1,1,1,2,3,4,5,-6.5",
        "2.000000,1.000000,1.000000,\n-1,-1,-1,\n1,1,1,\n1,2,3,\n4,5,-6.5,\n",
        "2, 1, 1\r\n-1,-1,-1\r\n1,1,1\r\n1,2,3\r\n4,5,-65e-1",
    ] {
        assert_eq!(
            decode("a.FGA", text.as_bytes()),
            Ok(Asset::Vectors(grid.clone(), Some([[-1.0; 3], [1.0; 3]])))
        );
    }
    for (name, bytes, cause) in [
        ("a.fga", &b"0.5,0.25,1,0,0,0,1,1,1,1,2,3"[..], "a.fga:1: the first three numbers must be the size"),
        ("a.fga", b"2,1,1,0,0,0,1,1,1,1,2,3", "calls for 2 cells, and there are 1"),
        ("a.fga", b"1,1,1,0,0,0,1,1,1,\n1,nan,3", "a.fga:2: \"nan\""),
        ("a.fga", b"9e9,9e9,9e9,0,0,0,1,1,1", "cells"),
        ("a.vf", b"VF_V\xff\xff\xff\xff\xff\xff", "65535x65535x65535"),
        ("a.vf", b"VF_F\x01\0\x01\0\x01\0\0\0", "calls for 4 bytes"),
    ] {
        let error = decode(name, bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
