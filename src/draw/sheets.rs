//! The images of all of a system's sprites, bound together so that they make one draw.

use std::sync::Arc;

use ash::vk;
use glam::Vec4;

use crate::assets::{Bitmap, Cell};
use crate::effect::{Frame, Picture, Sheet};
use crate::error::require;
use crate::gpu::constants::{HOST_SHEETS, OWN_SHEETS};
use crate::gpu::{Bindings, Gpu, HostImages, Sampler, Texture};
use crate::{Error, Result};

const NAMES: [&str; (OWN_SHEETS + HOST_SHEETS) as usize] =
    ["sheet0", "sheet1", "sheet2", "sheet3", "sheet4", "sheet5", "sheet6", "sheet7"];
/// The side of the cells in the first array. It doubles with each of the others.
const SMALLEST_SIDE: u32 = 64;
/// Of one array's largest level.
const MAX_BYTES: u64 = 1 << 30;

/// Where a sheet's cells are.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub binding: u32,
    pub first_layer: u32,
    /// The octagon around what shows in any cell.
    pub outline: [Vec4; 2],
}

/// All the sheets whose cells come to one size, as the layers of one image.
struct Array {
    sheets: Vec<Sheet>,
    places: Vec<Place>,
    texture: Texture,
}

pub(super) struct Sheets {
    arrays: Vec<Option<Arc<Array>>>,
    host_names: Vec<String>,
    blanks: [Texture; 2],
    sampler: Sampler,
}

/// The sheet without what does not touch its pixels.
fn pixels_of(sheet: &Sheet) -> Sheet {
    Sheet { frame: Frame::Cell(0), fit: false, ..sheet.clone() }
}

fn bitmap_of(sheet: &Sheet) -> Option<&Bitmap> {
    if let Picture::Bitmap(bitmap) = &sheet.picture { Some(bitmap) } else { None }
}

fn binding_of(sheet: &Sheet) -> Option<u32> {
    let [width, height] = bitmap_of(sheet)?.size();
    let side = width.div_ceil(sheet.columns).max(height.div_ceil(sheet.rows));
    Some(side.div_ceil(SMALLEST_SIDE).next_power_of_two().ilog2().min(OWN_SHEETS - 1))
}

impl Sheets {
    /// Arrays that `previous` has are not made again.
    pub fn new<'a>(
        gpu: &Arc<Gpu>,
        sheets: impl Iterator<Item = &'a Sheet>,
        previous: Option<&Self>,
    ) -> Result<Self> {
        let (mut by_size, mut host_names) = (vec![Vec::new(); OWN_SHEETS as usize], Vec::new());
        for sheet in sheets.map(pixels_of) {
            match (binding_of(&sheet), &sheet.picture) {
                (Some(binding), _) if !by_size[binding as usize].contains(&sheet) => {
                    by_size[binding as usize].push(sheet)
                }
                (_, Picture::Image(name)) if !host_names.contains(name) => host_names.push(name.clone()),
                _ => {}
            }
        }
        require!(
            host_names.len() <= HOST_SHEETS as usize,
            "a system's sprites take at most {HOST_SHEETS} of the host's images"
        );
        let array = |(binding, sheets): (u32, Vec<Sheet>)| match previous
            .and_then(|previous| previous.arrays[binding as usize].clone())
        {
            Some(kept) if kept.sheets == sheets => Ok(Some(kept)),
            _ if sheets.is_empty() => Ok(None),
            _ => Array::new(gpu, binding, sheets).map(|array| Some(Arc::new(array))),
        };
        Ok(Self {
            arrays: (0..).zip(by_size).map(array).collect::<Result<_>>()?,
            host_names,
            blanks: [
                Texture::blank(gpu, vk::ImageViewType::TYPE_2D_ARRAY)?,
                Texture::blank(gpu, vk::ImageViewType::TYPE_2D)?,
            ],
            sampler: Sampler::new(gpu, vk::Filter::LINEAR, vk::SamplerAddressMode::CLAMP_TO_EDGE)?,
        })
    }

    /// For one of the sheets that this was made from.
    pub fn place(&self, sheet: &Sheet) -> Option<Place> {
        if let Picture::Image(name) = &sheet.picture {
            let binding = OWN_SHEETS + self.host_names.iter().position(|known| known == name)? as u32;
            return Some(Place { binding, first_layer: 0, outline: WHOLE_QUAD });
        }
        let array = self.arrays[binding_of(sheet)? as usize].as_ref()?;
        let place = array.places[array.sheets.iter().position(|known| *known == pixels_of(sheet))?];
        Some(if sheet.fit { place } else { Place { outline: WHOLE_QUAD, ..place } })
    }

    pub fn textures(&self) -> impl Iterator<Item = &Texture> {
        self.arrays.iter().flatten().map(|array| &array.texture).chain(&self.blanks)
    }

    pub fn bind(&self, mut bindings: Bindings, images: &HostImages) -> Result<Bindings> {
        let own = |texture: &Texture| (texture.image.view(), Texture::LAYOUT);
        for (index, name) in NAMES.into_iter().enumerate() {
            let (view, layout) = match (
                self.arrays.get(index),
                index.checked_sub(self.arrays.len()).and_then(|host| self.host_names.get(host)),
            ) {
                (Some(array), _) => own(array.as_ref().map_or(&self.blanks[0], |array| &array.texture)),
                (None, Some(name)) => images.get(name)?,
                (None, None) => own(&self.blanks[1]),
            };
            bindings = bindings.with_image(name, view, layout, &self.sampler);
        }
        Ok(bindings)
    }
}

pub(super) const WHOLE_QUAD: [Vec4; 2] = [Vec4::ONE, Vec4::splat(2.0)];

impl Array {
    fn new(gpu: &Arc<Gpu>, binding: u32, sheets: Vec<Sheet>) -> Result<Self> {
        let side = SMALLEST_SIDE << binding;
        let layers: u32 = sheets
            .iter()
            .map(|sheet| sheet.columns * sheet.rows * (1 + u32::from(sheet.normal_map.is_some())))
            .sum();
        let most = u64::from(gpu.limits.max_image_array_layers).min(MAX_BYTES / u64::from(4 * side * side));
        if u64::from(layers) > most {
            return Err(Error::Unsupported(format!(
                "{layers} sprite cells of up to {side} pixels are too many for one system; {most} would fit"
            )));
        }

        let mut levels = vec![Vec::new(); side.ilog2() as usize + 1];
        let mut places = Vec::new();
        for sheet in &sheets {
            let mut place = Place {
                binding,
                first_layer: (levels[0].len() / (side * side) as usize) as u32,
                outline: [Vec4::ZERO; 2],
            };
            for (bitmap, is_normal_map) in
                bitmap_of(sheet).into_iter().chain(&sheet.normal_map).zip([false, true])
            {
                for index in 0..sheet.columns * sheet.rows {
                    let cell = Cell::cut(bitmap, [sheet.columns, sheet.rows], index, side, is_normal_map);
                    if !is_normal_map {
                        cell.enclose(&mut place.outline);
                    }
                    levels.iter_mut().zip(cell.levels()).for_each(|(all, level)| all.extend(level));
                }
            }
            places.push(place);
        }
        let extent = vk::Extent3D { width: side, height: side, depth: 1 };
        let info = vk::ImageCreateInfo::default()
            .format(vk::Format::R8G8B8A8_SRGB)
            .extent(extent)
            .array_layers(layers);
        let levels: Vec<&[u8]> = levels.iter().map(|level| bytemuck::cast_slice(level)).collect();
        Ok(Self {
            sheets,
            places,
            texture: Texture::new(gpu, "sprite cells", vk::ImageViewType::TYPE_2D_ARRAY, info, &levels)?,
        })
    }
}
