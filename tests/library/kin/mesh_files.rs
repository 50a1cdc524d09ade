//! glTF files as exporters write them, and broken ones.
#![cfg(feature = "gltf")]

use std::path::Path;

use spindrift::assets::{Asset, Mesh};

const CORNERS: [[f32; 3]; 4] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]];

/// A square whose positions and normals take turns, under a node that mirrors it and one that moves it.
fn json(buffer: &str) -> String {
    format!(
        r#"{{"asset":{{"version":"2.0"}},"scene":0,"scenes":[{{"nodes":[0]}}],"extensionsRequired":["KHR_materials_unlit"],
        "nodes":[{{"translation":[0,0,5],"children":[1]}},{{"scale":[-2,1,1],"mesh":0}},{{"mesh":0}}],
        "meshes":[{{"primitives":[{{"attributes":{{"POSITION":0,"NORMAL":1}},"indices":2,"mode":4}},{{"attributes":{{"POSITION":0}},"mode":1}}]}}],
        "accessors":[{{"bufferView":0,"componentType":5126,"count":4,"type":"VEC3"}},
            {{"bufferView":0,"byteOffset":12,"componentType":5126,"count":4,"type":"VEC3"}},
            {{"bufferView":1,"componentType":5123,"count":6,"type":"SCALAR"}}],
        "bufferViews":[{{"buffer":0,"byteLength":96,"byteStride":24}},{{"buffer":0,"byteOffset":96,"byteLength":12}}],
        "buffers":[{{{buffer}"byteLength":108}}]}}"#
    )
}

fn data() -> Vec<u8> {
    let vertices = CORNERS.map(|corner| [corner, [0.0, 0.0, 1.0]]);
    [bytemuck::cast_slice(&vertices), bytemuck::cast_slice::<u16, u8>(&[0, 1, 2, 1, 3, 2])].concat()
}

fn glb(json: &str) -> Vec<u8> {
    let json = format!("{json:<0$}", json.len().next_multiple_of(4));
    let word = |number: usize| (number as u32).to_le_bytes();
    let chunks = [&word(json.len())[..], b"JSON", json.as_bytes(), &word(108), b"BIN\0", &data()].concat();
    [&b"glTF"[..], &word(2), &word(12 + chunks.len()), &chunks].concat()
}

fn decode(name: &str, bytes: &[u8]) -> Result<Asset, String> {
    let read = |path: &Path| {
        (path == Path::new("art/a b.bin")).then(data).ok_or(std::io::ErrorKind::NotFound.into())
    };
    Asset::decode_with(&Path::new("art").join(name), bytes, &read).map_err(|error| error.to_string())
}

#[test]
fn a_binary_file_is_recognized_under_any_name() {
    assert!(Asset::recognizes("model.bin".as_ref(), &glb(&json(""))));
    assert!(!Asset::recognizes("model.bin".as_ref(), b"[[emitter]]"));
}

#[test]
fn each_form_of_a_file_gives_its_scenes_triangles_where_they_stand() {
    let placed = CORNERS.map(|[x, y, z]| [-2.0 * x, y, z + 5.0]);
    let expected = Ok(Asset::Mesh(Mesh::new(&placed, &[], &[[0, 2, 1], [1, 2, 3]]).unwrap()));
    let digits = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let letters = |three: &[u8]| {
        let bits = u32::from_be_bytes([0, three[0], three[1], three[2]]);
        [18, 12, 6, 0].map(|shift| char::from(digits[(bits >> shift & 63) as usize]))
    };
    let embedded = format!(
        r#""uri":"data:application/octet-stream;base64,{}","#,
        String::from_iter(data().chunks(3).flat_map(letters))
    );
    assert_eq!(decode("a.glb", &glb(&json(""))), expected);
    assert_eq!(decode("misnamed.png", &glb(&json(""))), expected);
    assert_eq!(decode("a.GLTF", format!("\u{feff}{}", json(&embedded)).as_bytes()), expected);
    assert_eq!(decode("a.gltf", json(r#""uri":"a%20b.bin","#).as_bytes()), expected);
    assert_eq!(decode("a.glb", &glb(&json("").replace(r#""indices":2,"mode":4"#, r#""mode":5"#))), expected);
}

#[test]
fn a_broken_file_gets_an_error_that_names_the_cause() {
    for (from, to, words) in [
        (r#""POSITION":0,"NORMAL""#, r#""POSITION":9,"NORMAL""#, "accessor 9"),
        (r#""count":6"#, r#""count":18446744073709551615"#, "beyond its buffer"),
        (r#""count":4"#, r#""count":0"#, "is empty"),
        (r#""count":4"#, r#""count":3"#, "names position 3"),
        ("5123", "5126", "does not hold indices"),
        ("VEC3", "VEC2", "three floats"),
        (r#""mesh":0}"#, r#""mesh":0,"children":[0]}"#, "its own ancestor"),
        ("KHR_materials_unlit", "KHR_draco_mesh_compression", "without compression"),
        (r#""nodes":[0]"#, r#""nodes":[]"#, "triangles, not 0"),
        ("[-2,1,1]", "[1e30,1,1]", "not a finite number"),
        (r#"[{"byteLength":108"#, r#"[{"uri":"gone.bin","byteLength":108"#, "gone.bin"),
        (r#"[{"byteLength":108"#, r#"[{"uri":"file:///a.bin","byteLength":108"#, "no relative path"),
        ("2.0", "1.0", "version"),
    ] {
        assert!(json("").contains(from), "{from}");
        let error = decode("a.glb", &glb(&json("").replace(from, to))).unwrap_err();
        assert!(error.contains("a.glb") && error.contains(words), "{to}: {error}");
    }
    let marked = decode("a.glb", b"\xef\xbb\xbfglTF\x02\0\0\0\0\0\0\0").unwrap_err();
    assert!(marked.contains("not as long as its header says"), "{marked}");
    // No cut or changed byte makes it panic.
    let whole = glb(&json(""));
    for index in 0..whole.len() {
        assert!(decode("a.glb", &whole[..index]).is_err());
        for byte in [0, b'9', 0xff] {
            let _ = decode("a.glb", &[&whole[..index], &[byte], &whole[index + 1..]].concat());
        }
    }
}
