//! Pictures as the bytes of image files.

use std::io::{Cursor, Write};

use anyhow::{Context, Result};
use image::{ExtendedColorType, ImageEncoder};
use spindrift_host::{Picture, Tone};

/// A GIF's palette is learned from every so-manyth pixel.
const PALETTE_SAMPLING: i32 = 10;

fn srgb(picture: &Picture, tone: Tone) -> Vec<u8> {
    let encode = |light: f32| {
        let linear = tone.apply(light);
        let srgb = if linear <= 0.0031308 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
        (srgb * 255.0).round() as u8
    };
    picture.pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b].map(encode)).collect()
}

pub fn png(file: &mut dyn Write, picture: &Picture, tone: Tone) -> Result<()> {
    let encoder = image::codecs::png::PngEncoder::new(file);
    Ok(encoder.write_image(&srgb(picture, tone), picture.width, picture.height, ExtendedColorType::Rgb8)?)
}

pub fn exr(file: &mut dyn Write, picture: &Picture) -> Result<()> {
    let floats: Vec<u8> = picture.pixels.iter().flatten().flat_map(|value| value.to_ne_bytes()).collect();
    // The encoder seeks, which a pipe cannot.
    let mut bytes = Cursor::new(Vec::new());
    let encoder = image::codecs::openexr::OpenExrEncoder::new(&mut bytes);
    encoder.write_image(&floats, picture.width, picture.height, ExtendedColorType::Rgba32F)?;
    Ok(file.write_all(bytes.get_ref())?)
}

pub fn gif(
    file: &mut dyn Write,
    mut pictures: impl Iterator<Item = Result<Picture>>,
    tone: Tone,
    fps: f64,
) -> Result<()> {
    let first = pictures.next().context("there is no frame")??;
    let side = |pixels| u16::try_from(pixels).context("a side of a GIF is at most 65,535 pixels");
    let (width, height) = (side(first.width)?, side(first.height)?);
    let mut encoder = gif::Encoder::new(file, width, height, &[])?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    // Rounding each frame's start, not its length, keeps the whole in time.
    let hundredths = |index: usize| (index as f64 * 100.0 / fps).round();
    for (index, picture) in std::iter::once(Ok(first)).chain(pictures).enumerate() {
        let mut frame = gif::Frame::from_rgb_speed(width, height, &srgb(&picture?, tone), PALETTE_SAMPLING);
        frame.delay = (hundredths(index + 1) - hundredths(index)) as u16;
        encoder.write_frame(&frame)?;
    }
    encoder.into_inner()?;
    Ok(())
}

pub fn apng(
    file: &mut dyn Write,
    mut pictures: impl Iterator<Item = Result<Picture>>,
    count: u64,
    tone: Tone,
    fps: f64,
) -> Result<()> {
    let first = pictures.next().context("there is no frame")??;
    let mut encoder = png::Encoder::new(file, first.width, first.height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    encoder.set_animated(count.try_into().context("an APNG cannot hold so many frames")?, 0)?;
    let (seconds, frames) = delay(fps);
    encoder.set_frame_delay(seconds, frames)?;
    let mut writer = encoder.write_header()?;
    for picture in std::iter::once(Ok(first)).chain(pictures) {
        writer.write_image_data(&srgb(&picture?, tone))?;
    }
    Ok(writer.finish()?)
}

/// The fraction of 16-bit numbers that is nearest to `1 / fps`.
fn delay(fps: f64) -> (u16, u16) {
    let error = |&(seconds, frames): &(u16, u16)| (f64::from(seconds) / f64::from(frames) - 1.0 / fps).abs();
    let fractions =
        (1..=u16::MAX).map(|seconds| (seconds, ((f64::from(seconds) * fps).round() as u16).max(1)));
    fractions.min_by(|a, b| error(a).total_cmp(&error(b))).unwrap_or((1, 1))
}

#[test]
fn delays_are_exact_fractions() {
    assert_eq!([60.0, 29.97, 0.001, 1e6].map(delay), [(1, 60), (100, 2997), (1000, 1), (1, 65535)]);
}
