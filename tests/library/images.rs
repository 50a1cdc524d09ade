//! The image files that artists have. The containers here are written by hand, from their specifications.

use std::path::Path;

use image::{DynamicImage, ImageFormat, Rgba, RgbaImage};
use spindrift::assets::{Asset, Bitmap};

use crate::support::*;
use crate::yard::Yard;

fn decode(name: &str, bytes: &[u8]) -> Result<Bitmap, String> {
    match Asset::decode(Path::new(name), bytes) {
        Ok(Asset::Image(bitmap)) => Ok(bitmap),
        other => Err(other.unwrap_err().to_string()),
    }
}

fn bytes_of(bitmap: &Bitmap) -> Vec<[u8; 4]> {
    bitmap.pixels().iter().map(|pixel| pixel.map(|code| ((u32::from(code) + 128) / 257) as u8)).collect()
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// With a DX10 header.
fn dds([width, height]: [u32; 2], dxgi: u32, layers: u32, texels: &[u8]) -> Vec<u8> {
    let start = words(&[124, 0x1007, height, width, 0, 0, 1]);
    let rest = words(&[
        32,
        4,
        u32::from_le_bytes(*b"DX10"),
        0,
        0,
        0,
        0,
        0,
        0x1000,
        0,
        0,
        0,
        0,
        dxgi,
        3,
        0,
        layers,
        0,
    ]);
    [b"DDS ", &start[..], &[0; 44], &rest, texels].concat()
}

/// `format` is OpenGL's type, format and internal format.
fn ktx1([width, height]: [u32; 2], format: [u32; 3], keys: &[u8], texels: &[u8]) -> Vec<u8> {
    let header =
        [0x0403_0201, format[0], 1, format[1], format[2], 0, width, height, 0, 0, 1, 1, keys.len() as u32];
    [b"\xabKTX 11\xbb\r\n\x1a\n", &words(&header)[..], keys, &words(&[texels.len() as u32]), texels].concat()
}

fn ktx2([width, height]: [u32; 2], vulkan: u32, scheme: u32, level: &[u8]) -> Vec<u8> {
    let length = level.len() as u32;
    let header = [
        vulkan, 1, width, height, 0, 0, 1, 1, scheme, 104, 28, 0, 0, 0, 0, 0, 0, 132, 0, length, 0, length, 0,
    ];
    let description = [28, 0, 2 | 24 << 16, 0, 0, 0, 0];
    [b"\xabKTX 20\xbb\r\n\x1a\n", &words(&header)[..], &words(&description), level].concat()
}

/// Fields of so many bits each, from the lowest up.
fn block(fields: &[(u128, u32)]) -> Vec<u8> {
    fields.iter().rev().fold(0, |bits, &(value, width)| bits << width | value).to_le_bytes().to_vec()
}

fn encoded(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn exr_file(channels: &[(&str, [f32; 4])]) -> Vec<u8> {
    use exr::prelude::*;
    let channel =
        |&(name, values): &(&str, [f32; 4])| AnyChannel::new(name, FlatSamples::F32(values.to_vec()));
    let mut bytes = std::io::Cursor::new(Vec::new());
    let image = Image::from_channels((2, 2), AnyChannels::sort(channels.iter().map(channel).collect()));
    image.write().to_buffered(&mut bytes).unwrap();
    bytes.into_inner()
}

#[test]
fn every_container_holds_every_kind_of_block() {
    // Each block has its first endpoint at every texel.
    let magenta = [0x1f, 0xf8, 0, 0, 0, 0, 0, 0];
    let level = |value: u8| [value, 0, 0, 0, 0, 0, 0, 0];
    let bc7 = block(&[(64, 7), (127, 14), (50, 14), (0, 14), (25, 14), (1, 2)]);
    let blocks: [([u32; 3], Vec<u8>, [u8; 4]); 7] = [
        ([71, 0x83f1, 133], magenta.to_vec(), [255, 0, 255, 255]),
        ([74, 0x83f2, 135], [[0x33; 8], magenta].concat(), [255, 0, 255, 51]),
        ([78, 0x8c4f, 138], [level(90), magenta].concat(), [255, 0, 255, 90]),
        ([80, 0x8dbb, 139], level(70).to_vec(), [70, 70, 70, 255]),
        // The normal (0.6, 0, 0.8), whose Z is worked out.
        ([83, 0x8dbd, 141], [level(204), level(128)].concat(), [204, 128, 229, 255]),
        // Endpoints of 495 in ten bits come to 1.0.
        ([95, 0x8e8f, 143], block(&[(3, 5), (495, 10), (0, 10), (495, 10)]), [255, 0, 255, 255]),
        ([98, 0x8e8c, 145], bc7, [255, 101, 1, 51]),
    ];
    // Blocks may stick out of the image.
    let size = [7, 3];
    for ([dxgi, opengl, vulkan], block, color) in blocks {
        let texels = block.repeat(2);
        for file in [
            dds(size, dxgi, 1, &texels),
            ktx1(size, [0, 0, opengl], &[], &texels),
            ktx2(size, vulkan, 0, &texels),
        ] {
            // The first bytes tell the format, whatever the name says.
            assert_eq!(bytes_of(&decode("a.png", &file).unwrap()), [color; 21], "{dxgi} in {:?}", &file[..7]);
            for length in [10, 60, file.len() - 1] {
                assert!(decode("a.dds", &file[..length]).is_err(), "{dxgi} cut to {length}");
            }
        }
    }
}

#[test]
fn plain_texels_keep_their_places() {
    let image = RgbaImage::from_fn(3, 2, |x, y| Rgba([10 + x as u8, 20 + y as u8, 30, 255]));
    let pixels: Vec<[u8; 4]> = image.pixels().map(|pixel| pixel.0).collect();
    let rgba = pixels.as_flattened();
    let padded_row =
        |y: usize| pixels[3 * y..][..3].iter().flat_map(|pixel| &pixel[..3]).chain(&[0; 3]).copied();
    let upside_down: Vec<u8> = padded_row(1).chain(padded_row(0)).collect();
    let orientation = b"\x17\0\0\0KTXorientation\0S=r,T=u\0\0";
    let zstd = [&[0x28, 0xb5, 0x2f, 0xfd, 0x20, 24, 24 << 3 | 1, 0, 0], rgba].concat();
    let bgra: Vec<u8> =
        pixels.iter().flat_map(|&[red, green, blue, alpha]| [blue, green, red, alpha]).collect();
    for (name, file) in [
        ("a.dds", dds([3, 2], 87, 1, &bgra)),
        ("a.ktx", ktx1([3, 2], [0x1401, 0x1907, 0x8051], orientation, &upside_down)),
        ("a.ktx2", ktx2([3, 2], 43, 0, rgba)),
        ("zstd.ktx2", ktx2([3, 2], 43, 2, &zstd)),
        ("zlib.ktx2", ktx2([3, 2], 43, 3, &miniz_oxide::deflate::compress_to_vec_zlib(rgba, 6))),
        ("a.webp", encoded(image.clone(), ImageFormat::WebP)),
    ] {
        let bitmap = decode(name, &file).unwrap();
        assert_eq!((bitmap.size(), bytes_of(&bitmap)), ([3, 2], pixels.clone()), "{name}");
    }
}

#[test]
fn height_maps_may_be_raw_or_floats() {
    let raw: Vec<u8> = [0_u16, 13107, 0x4d42, 65535].iter().flat_map(|height| height.to_le_bytes()).collect();
    let floats = [-0.5, 0.25, 1.0, 3.0];
    for (name, file, heights) in [
        ("a.R16", raw.clone(), [0.0, 0.2, 0.30179, 1.0]),
        ("a.raw", raw, [0.0, 0.2, 0.30179, 1.0]),
        ("a.exr", exr_file(&[("R", floats)]), floats),
        ("a.dds", dds([2, 2], 41, 1, &floats.map(f32::to_le_bytes).concat()), floats),
    ] {
        let grid = decode(name, &file).unwrap().heights().unwrap();
        assert_eq!(grid.size(), [2, 1, 2]);
        assert!(
            glam::Vec4::from_slice(grid.cells()).abs_diff_eq(heights.into(), 1e-4),
            "{name}: {:?}",
            grid.cells()
        );
    }
}

#[test]
fn an_exr_sprite_keeps_its_light() {
    let mut yard = Yard::new(&["preview.color_format=rgba32f", "preview.background=[0, 0, 1]"]);
    for alpha in [0.5, 0.0] {
        yard.put(
            "hot.exr",
            exr_file(&[("R", [8.0; 4]), ("G", [0.5; 4]), ("B", [0.0; 4]), ("A", [alpha; 4])]),
        );
        let scene = yard.play(
            "[[emitter]]\nbursts = [{ count = 1 }]\nsize = 5\nsprite = { file = 'hot.exr', fit = true }",
        );
        let found = glam::Vec4::from(scene.shot(0.1).0.pixels[32 * 96 + 48]);
        assert!(found.abs_diff_eq([8.0, 0.5, 1.0 - alpha, 1.0].into(), 0.02), "{found}");
    }
}

#[test]
fn an_exr_that_stores_only_a_part_of_its_picture_keeps_its_size() {
    let mut file = exr_file(&[("Y", [1.0; 4])]);
    let name = b"displayWindow\0box2i\0\x10\0\0\0";
    let start = file.windows(name.len()).position(|found| found == name).unwrap() + name.len();
    file[start..][..16].copy_from_slice(&words(&[u32::MAX, 1, 2, 2]));
    let bitmap = decode("a.exr", &file).unwrap();
    let shown: Vec<_> = bytes_of(&bitmap).iter().map(|pixel| pixel[3] / 255).collect();
    assert_eq!((bitmap.size(), shown), ([4, 2], vec![0, 1, 1, 0, 0, 0, 0, 0]));
}

#[test]
fn what_is_not_read_is_named() {
    let texels = [0; 64];
    let mut vast = exr_file(&["A", "B", "G", "R", "Z"].map(|name| (name, [0.0; 4])));
    let key = b"dataWindow\0box2i\0\x10\0\0\0";
    let start = vast.windows(key.len()).position(|found| found == key).unwrap() + key.len();
    vast[start..][..16].copy_from_slice(&words(&[0, 0, 8191, 8191]));
    for (name, file, words) in [
        ("a.exr", vast, "5 channels, too many"),
        ("a.png", b"8BPS\0\x01".to_vec(), "Photoshop is not read"),
        ("a.tiff", b"II*\0".to_vec(), "TIFF is not read"),
        ("a.xyz", vec![0x80, 0x81], "no image"),
        ("a.ktx2", ktx2([4, 4], 0, 0, &texels), "Basis Universal are not read"),
        ("a.ktx2", ktx2([4, 4], 147, 0, &texels), "ETC2"),
        ("a.ktx", ktx1([4, 4], [0, 0, 0x93b0], &[], &texels), "ASTC are not read"),
        ("a.dds", dds([2, 2], 28, 4, &texels), "an array of 4 images"),
        ("a.dds", dds([1 << 20, 1 << 20], 28, 1, &texels), "8192 pixels a side"),
        ("a.raw", vec![0; 10], "square of 16-bit values"),
        ("a.exr", exr_file(&[("Y", [0.0, 1.0, f32::NAN, 0.0])]), "pixel 0, 1 is not a finite number"),
        ("a.exr", exr_file(&[("U", [0.0; 4]), ("V", [0.0; 4])]), "no RGB or Y"),
    ] {
        let error = decode(name, &file).unwrap_err();
        assert!(error.contains(words) && error.contains(name), "{error}");
    }
    assert!(parse_with("[[emitter]]\nsprite = { file = 'a.psd' }", &[], &[("a.psd", b"8BPS")]).is_err());
}

#[test]
fn no_damage_to_a_container_makes_it_panic() {
    let texels = [0x5a; 64];
    let files = [
        dds([4, 4], 98, 1, &texels),
        ktx1([4, 4], [0x1401, 0x1908, 0], &[], &texels),
        ktx2([4, 4], 37, 0, &texels),
    ];
    let mut random = fastrand::Rng::with_seed(15);
    let mut opened = 0;
    for _ in 0..6000 {
        let mut file = files[random.usize(..3)].clone();
        let place = random.usize(8..file.len() - 64);
        file[place] = [0, 1, 0x7f, 0xff, random.u8(..)][random.usize(..5)];
        opened += u32::from(decode("a.bin", &file).is_ok());
    }
    assert!((1000..5500).contains(&opened), "{opened} opened");
}
