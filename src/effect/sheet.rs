use super::keys::limits::MAX_LIST;
use super::keys::{Blank, keyword_enum, table};
use crate::assets::{Bitmap, Grid};

/// A sprite's picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Sprite {
    /// Opacity falls off as 1 − r².
    Disc,
    /// Flat.
    Square,
    /// A cell of an image.
    Sheet(Sheet),
    /// A box of smoke, which the scene cuts into.
    Volume(Volume),
}

table! {
    /// An image that is cut into cells. They count from 0, along rows from the top left.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Sheet {
        /// The image file.
        picture as "file": Picture;
        /// The number of cells across.
        columns: u32 = 1, 1..=MAX_LIST as u32;
        /// The number of cells down.
        rows: u32 = 1, 1..=MAX_LIST as u32;
        /// The first cell of the run that the emitter uses.
        first: u32 = 0;
        /// The number of cells in the run. By default it goes to the end of the sheet.
        count: Option<u32> = None;
        /// Which cell of the run a particle shows: a number, `"random"`, or `"life"` for each in turn over its
        /// life.
        frame: Frame = Frame::Cell(0);
        /// Loops the run at so many cells a second, in place of `frame`.
        fps: Option<f32> = None, 0.0..=1e6;
        /// Whether each particle starts at a random cell of the run, and wraps round.
        random_start: bool = false;
        /// Whether each cell blends into the next. A cell is pure in the middle of its time.
        crossfade: bool = true;
        /// How the image is enlarged.
        filter: Filter = Filter::Linear;
        /// Moves the picture rightward and upward within its cell, in cells a second. It wraps round.
        scroll: [f32; 2] = [0.0; 2], -1e6..=1e6;
        /// For `lighting = "normal-map"`, an image with the same cells, with +X right, +Y up and +Z toward the
        /// camera. Beside `image`, it names another of the host's images.
        ///
        /// In Rust that name is `normal_image`.
        normal_map: Option<Bitmap> = None;
        /// The name of a normal map that the host gives `set_image`, for a [`Picture::Image`].
        normal_image as "normal_map": Option<String> = None;
        /// Draws an octagon around the opaque part. That shades fewer pixels, but doubles the vertices of all
        /// sprites in the same draw.
        fit: bool = false;
    }

    /// A box of smoke that fills the sprite, and is as deep as that is wide.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Volume {
        /// A `.vf` file of densities, with +X right, +Y up and +Z toward the camera. All the way through a density
        /// of d, e^(−d) of the light is left.
        density as "volume": Grid<f32>;
    }
}

impl Sheet {
    /// The whole image as one cell.
    pub fn new(picture: Picture) -> Self {
        Self { picture, ..Self::blank() }
    }

    /// The cells in its run.
    pub(crate) fn run_length(&self) -> u32 {
        self.count.unwrap_or(self.columns * self.rows - self.first)
    }

    pub(crate) fn has_normals(&self) -> bool {
        self.normal_map.is_some() || self.normal_image.is_some()
    }

    /// Its pixels, unless they are the host's.
    pub(crate) fn bitmap(&self) -> Option<&Bitmap> {
        if let Picture::Bitmap(bitmap) = &self.picture { Some(bitmap) } else { None }
    }
}

impl Volume {
    /// A volume with these densities.
    pub fn new(density: Grid<f32>) -> Self {
        Self { density }
    }
}

impl Sprite {
    pub(crate) fn sheet(&self) -> Option<&Sheet> {
        if let Self::Sheet(sheet) = self { Some(sheet) } else { None }
    }

    /// The height of its cells over their width, if it has any whose size is known.
    pub(crate) fn aspect(&self) -> Option<f32> {
        match self {
            Self::Sheet(sheet) => {
                let [width, height] = sheet.bitmap()?.size();
                Some((height * sheet.columns) as f32 / (width * sheet.rows) as f32)
            }
            Self::Volume(Volume { density }) => Some(density.size()[1] as f32 / density.size()[0] as f32),
            Self::Disc | Self::Square => None,
        }
    }
}

/// Where a sheet's pixels come from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Picture {
    /// Pixels in memory.
    Bitmap(Bitmap),
    /// The 2D image that the host gives [`System::set_image`](crate::System::set_image) under this name.
    Image(String),
}

impl Blank for Picture {
    fn blank() -> Self {
        Self::Image(String::new())
    }
}

/// Which cell of a sheet's run a particle shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Frame {
    /// The cell with this number, counted from the start of the run.
    Cell(u32),
    /// One random cell, for the whole of its life.
    Random,
    /// Each cell in turn, over its life.
    Life,
}

keyword_enum! {
    /// How a sheet is enlarged.
    Filter {
        /// Smoothly.
        #[default]
        Linear = "linear",
        /// With square texels, for pixel art.
        Nearest = "nearest",
    }
}
