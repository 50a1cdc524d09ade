//! Files as people and their programs save them.

use std::cell::Cell;
use std::path::Path;

use image::{DynamicImage, ImageBuffer, ImageFormat, Luma, LumaA, Rgb, Rgba};
use spindrift::EffectError;
use spindrift::assets::Asset;
use spindrift::effect::*;

use crate::support::{Scene, png_file, vf_file};

pub const EVERY_KEY: &str = include_str!("format1/every_key.toml");
pub const ADDED_KEYS: &str = include_str!("format1/added_keys.toml");
pub const FGA: &str = "2,1,1,\n-1.0,-1.0,-1.0,\n1.0,1.0,1.0,\n1.0,2.0,3.0,\n4.0,5.0,-6.5,\n";

pub fn load(effect: &[u8]) -> Result<EffectFile, EffectError> {
    in_folder(effect, |options| EffectFile::load("fx/effect.toml", options))
}

pub fn review(effect: &[u8]) -> spindrift::effect::Review {
    in_folder(effect, |options| EffectFile::review("fx/effect.toml", options))
}

/// Opens an effect whose folder holds the files that `EVERY_KEY` and `ADDED_KEYS` name.
fn in_folder<T>(effect: &[u8], open: impl FnOnce(&LoadOptions) -> T) -> T {
    let read = |path: &Path| match path.to_str().unwrap() {
        "fx/effect.toml" => Ok(effect.to_vec()),
        "fx/café/sheet.png" => Ok(png_file(ImageBuffer::from_pixel(4, 2, Rgba([9_u8, 99, 199, 255])))),
        "fx/wind.fga" => Ok(FGA.into()),
        "fx/ball.vf" => Ok(vf_file(2, |point| [point.length() - 1.0])),
        "fx/cloud.vf" => Ok(vf_file(2, |point| [point.length()])),
        "fx/rock.obj" => Ok(crate::kin::CUBE.into()),
        _ => Err(std::io::ErrorKind::NotFound.into()),
    };
    let mut options = LoadOptions::default();
    options.read = &read;
    open(&options)
}

#[test]
fn the_keys_that_were_added_to_format_1_open_whole() {
    let EffectFile { system, effect, fog, preview, .. } = load(ADDED_KEYS.as_bytes()).unwrap();
    let counts = [effect.emitters.len(), effect.forces.len(), effect.colliders.len(), effect.lights.len()];
    assert_eq!(counts, [8, 3, 1, 1]);
    let [timed, posed, trailing, ribbon, ..] = &effect.emitters[..] else { unreachable!() };
    assert_eq!(
        (timed.loop_period, timed.bursts[0].max_count, timed.shaping.arc),
        (Some(2.0), Some(4), 180.0)
    );
    assert_eq!((posed.tint.len(), posed.mask.is_some(), posed.from.as_ref().unwrap().chance), (2, true, 0.5));
    assert_eq!(
        (trailing.trail.as_ref().unwrap().points, trailing.from.as_ref().unwrap().every),
        (8, Some(0.1))
    );
    assert_eq!([trailing.blend, ribbon.blend].map(|blend| blend.to_string()), ["add", "multiply"]);
    assert_eq!(effect.emitters[6].sprite, effect.emitters[7].sprite);
    assert_eq!((system.unit, fog.unwrap().height, preview.solids[0].attached), (100.0, 2.0, true));
}

#[test]
fn format_1_opens_whole() {
    let EffectFile { system, effect, lights, preview, .. } = load(EVERY_KEY.as_bytes()).unwrap();
    let spark = &effect.emitters[0];
    assert_eq!((effect.emitters.len(), effect.forces.len(), effect.colliders.len()), (4, 8, 6));
    assert_eq!(
        (system.integrator, system.fixed_step, system.sort_passes),
        (Integrator::Rk4, Some(0.02), SortPasses::All)
    );
    assert_eq!(
        (spark.name.as_str(), spark.shape, spark.spin),
        ("étincelle", Shape::SphereSurface(0.5), [-90.0, 90.0].into())
    );
    assert_eq!((spark.bursts[0].times, spark.color[1].value), (Some(3), [1.0, 0.0, 0.0, 0.0]));
    assert!(
        matches!(&effect.forces[7], Force::Field(field) if field.mode == FieldMode::Flow && field.max == [1.0, 2.0, 3.0])
    );
    assert_eq!(
        (lights.points[0].color, preview.ortho_height, preview.solids.len()),
        ([4.0, 2.0, 0.0], Some(6.0), 1)
    );
}

/// The same text in each encoding and with each line end that editors write.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
        for text in [format!("\u{feff}{text}"), text] {
            all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            all.push(text.into_bytes());
        }
    }
    all
}

#[test]
fn any_encoding_line_end_letter_case_or_spelling_of_a_number_gives_the_same_effect() {
    let clean = load(EVERY_KEY.as_bytes()).unwrap();
    let respelt = [
        EVERY_KEY.replace(".0,", ",").replace(".0]", "]").replace(".0\n", "\n"),
        EVERY_KEY.replace("= 5000", "= 5e3").replace("format = 1", "format = 1.0"),
        EVERY_KEY
            .replace("\"alpha\"", "\"Alpha\"")
            .replace("\"odd-even\"", "\"ODD_EVEN\"")
            .replace("\"box\"", "\"Box\""),
        EVERY_KEY.replace("\"café/sheet.png\"", r"'café\sheet.png'"),
        EVERY_KEY.replace("café/", r"café\\"),
    ];
    assert!(respelt.iter().all(|text| text != EVERY_KEY));
    for (index, bytes) in encodings(EVERY_KEY).into_iter().chain(respelt.map(String::into_bytes)).enumerate()
    {
        assert_eq!(load(&bytes).as_ref(), Ok(&clean), "form {index}");
    }
    let decode = |bytes: &[u8]| Asset::decode("a.fga".as_ref(), bytes).unwrap();
    for bytes in encodings(FGA).into_iter().chain([FGA.replace(".0", "").into_bytes()]) {
        assert_eq!(decode(&bytes), decode(FGA.as_bytes()));
    }
}

#[test]
fn what_cannot_be_guessed_gets_its_line_and_a_hint() {
    let latin_1: Vec<u8> = EVERY_KEY.chars().map(|letter| letter as u8).collect();
    let line_of = |text: &str| EVERY_KEY.lines().position(|line| line.contains(text)).map(|index| index + 1);
    for (bytes, line, hint) in [
        (latin_1, "étincelle", "save it as UTF-8"),
        (EVERY_KEY.replace("café/", r"café\").into_bytes(), "sprite = { file", "'single quotes'"),
        (EVERY_KEY.replace("wind.fga", r"fields\new.fga").into_bytes(), "wind.fga", "'single quotes'"),
        (EVERY_KEY.replace("wind.fga", "gale.fga").into_bytes(), "wind.fga", "cannot read fx/gale.fga"),
        (EVERY_KEY.replace("spin_damping", "Spin-Dampening").into_bytes(), "spin_damping", "`spin_damping`"),
    ] {
        let error = load(&bytes).unwrap_err();
        assert!(error.line == line_of(line) && error.message.contains(hint), "{error}");
    }
}

#[test]
fn a_file_that_is_named_many_times_is_read_once() {
    let reads = Cell::new(0);
    let read = |_: &Path| {
        reads.set(reads.get() + 1);
        Ok(png_file(image::GrayImage::new(1, 1)))
    };
    let mut options = LoadOptions::default();
    options.read = &read;
    let text = format!("format = 1\n{}", "[[emitter]]\nsprite = { file = 'a.png' }\n".repeat(200));
    assert_eq!((EffectFile::parse(&text, &options).unwrap().effect.emitters.len(), reads.get()), (200, 1));
}

fn paletted_png([width, height]: [u32; 2]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(&[0, 0, 0, 188, 188, 188][..]);
    encoder.write_header().unwrap().write_image_data(&vec![1; (width * height) as usize]).unwrap();
    bytes
}

#[test]
fn grey_paletted_16_bit_and_opaque_images_of_any_size_and_format_draw_alike() {
    let saved = |image: DynamicImage, format| {
        let mut bytes = std::io::Cursor::new(Vec::new());
        image.write_to(&mut bytes, format).unwrap();
        bytes.into_inner()
    };
    let rgb = || DynamicImage::from(ImageBuffer::from_pixel(33, 7, Rgb([188_u8; 3])));
    let files = [
        ("grey.png", png_file(ImageBuffer::from_pixel(1, 1, Luma([188_u8])))),
        ("grey-alpha.png", png_file(ImageBuffer::from_pixel(3, 1500, LumaA([188_u8, 255])))),
        ("deep.png", png_file(ImageBuffer::from_pixel(100, 61, Rgb([188 * 257_u16; 3])))),
        ("paletted.png", paletted_png([5, 9])),
        ("photo.JPG", saved(rgb(), ImageFormat::Jpeg)),
        ("old.TGA", saved(rgb(), ImageFormat::Tga)),
        ("misnamed.png", saved(rgb(), ImageFormat::Bmp)),
    ];
    let emitter = |(index, (name, _)): (usize, &(&str, _))| {
        let x = index as f32 - 3.0;
        format!(
            "[[emitter]]\nposition = [{x}, 0, 0]\nbursts = [{{ count = 1 }}]\nsize = 0.8\nsprite = {{ file = '{name}' }}\n"
        )
    };
    let text: String = files.iter().enumerate().map(emitter).collect();
    let changes = ["preview.eye=[0,0,9]", "preview.ortho_height=6.4"];
    let picture =
        Scene::with_files(&text, &changes, &files.each_ref().map(|(name, bytes)| (*name, &bytes[..])))
            .shot(0.1)
            .0;
    for (index, (name, _)) in files.iter().enumerate() {
        let pixel = glam::Vec4::from(picture.pixels[32 * 96 + 18 + 10 * index]);
        assert!(pixel.abs_diff_eq([0.503, 0.503, 0.503, 1.0].into(), 0.007), "{name}: {pixel}");
    }
}
