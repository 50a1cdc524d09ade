//! All of egui's textures in one image, so that a frame's panels need one descriptor.

use std::collections::BTreeMap;

use egui::{Color32, ColorImage, ImageData, Pos2, TextureId, TexturesDelta, Vec2, vec2};

/// The textures lie one under the other. None can repeat.
#[derive(Default)]
pub(crate) struct Atlas {
    textures: BTreeMap<TextureId, ColorImage>,
}

impl Atlas {
    /// Returns whether anything changed. A texture that is freed may still be drawn in this frame, so that comes later.
    pub fn update(&mut self, delta: &TexturesDelta) -> bool {
        for (id, change) in
            delta.set.iter().flat_map(|(id, changes)| changes.iter().map(move |change| (id, change)))
        {
            let ImageData::Color(patch) = &change.image;
            match change.pos.zip(self.textures.get_mut(id)) {
                Some((corner, texture)) => paste(patch, texture, corner),
                None => {
                    self.textures.insert(*id, ColorImage::clone(patch));
                }
            }
        }
        !delta.set.is_empty()
    }

    /// Returns whether anything changed.
    pub fn free(&mut self, ids: &[TextureId]) -> bool {
        self.textures.retain(|id, _| !ids.contains(id));
        !ids.is_empty()
    }

    fn size(&self) -> [usize; 2] {
        let width = self.textures.values().map(ColorImage::width).max().unwrap_or(0);
        let height: usize = self.textures.values().map(ColorImage::height).sum();
        [width.max(1), height.max(1)]
    }

    pub fn image(&self) -> ColorImage {
        let mut image = ColorImage::filled(self.size(), Color32::TRANSPARENT);
        let mut top = 0;
        for texture in self.textures.values() {
            paste(texture, &mut image, [0, top]);
            top += texture.height();
        }
        image
    }

    /// From a texture's coordinates to the image's. They stop at the centres of its outer texels, so that its
    /// neighbours do not bleed in.
    pub fn mapping(&self, id: TextureId) -> impl Fn(Pos2) -> Pos2 + use<> {
        let in_texels = |[width, height]: [usize; 2]| vec2(width as f32, height as f32);
        let size = self
            .textures
            .get(&id)
            .map_or(Vec2::ONE, |texture| in_texels([texture.width(), texture.height()]));
        let corner = in_texels([0, self.textures.range(..id).map(|(_, above)| above.height()).sum()]);
        let whole = in_texels(self.size());
        let half = Vec2::splat(0.5);
        move |uv| ((corner + (uv.to_vec2() * size).clamp(half, size - half)) / whole).to_pos2()
    }
}

fn paste(patch: &ColorImage, image: &mut ColorImage, [x, y]: [usize; 2]) {
    let width = image.width();
    let rows = patch.pixels().chunks(patch.width().max(1));
    for (to, from) in image.pixels_mut().chunks_mut(width).skip(y).zip(rows) {
        to[x..x + from.len()].copy_from_slice(from);
    }
}
