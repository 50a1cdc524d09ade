//! Paints the images, the volume and the mesh in `examples/effects`: `cargo run -p spindrift-art`.

mod cloud;
mod hills;
mod noise;
mod rock;
mod sprites;

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result};
use image::DynamicImage;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};

fn main() -> Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/effects/sprites");
    fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let images: [(&str, DynamicImage); 11] = [
        ("flame.png", sprites::flame().into()),
        ("glow.png", sprites::glow().into()),
        ("hills.png", hills::hills().into()),
        ("blob.png", sprites::blob().into()),
        ("leaves.png", sprites::leaves().into()),
        ("noise.png", sprites::noise().into()),
        ("shock.png", sprites::shock().into()),
        ("ripple.png", sprites::ripple().into()),
        ("slash.png", sprites::slash().into()),
        ("smoke.png", sprites::smoke().into()),
        ("smoke-normals.png", sprites::smoke_normals().into()),
    ];
    for (name, image) in images {
        let path = folder.join(name);
        save(&image, &path).with_context(|| format!("cannot write {}", path.display()))?;
    }
    let path = folder.join("../meshes/rock.obj");
    fs::write(&path, rock::rock()?).with_context(|| format!("cannot write {}", path.display()))?;
    let path = folder.join("cloud.vf");
    fs::write(&path, cloud::cloud()).with_context(|| format!("cannot write {}", path.display()))
}

fn save(image: &DynamicImage, path: &Path) -> Result<()> {
    let encoder =
        PngEncoder::new_with_quality(File::create(path)?, CompressionType::Best, FilterType::Adaptive);
    Ok(image.write_with_encoder(encoder)?)
}
