//! Whether a texture can be sampled, and from which levels (OpenGL 1.5, section 3.8.10).

use super::{ImageInfo, MinFilter, Texture, TextureTarget};
use crate::state::limits::{MAX_CLIPMAP_DEPTH, MAX_CLIPMAP_VIRTUAL_DEPTH};

/// How a texture's levels are arranged for sampling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A 1D or 2D image with ordinary mipmaps.
    Plane,
    /// Six layers with ordinary mipmaps.
    Cube,
    /// A 3D image with ordinary mipmaps.
    Volume,
    /// A layer for each level and face: levels with borders, and a clipmap's, do not halve.
    Layers,
    /// The bordered levels of a 3D image, one behind the other.
    Stack,
    /// The volumes of a 4D image, side by side in a 3D one.
    Atlas,
}

/// A run of levels that agree with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Levels {
    pub first: u32,
    pub count: u32,
    /// The image at level `first`.
    pub info: ImageInfo,
    pub faces: usize,
    /// For a clipmap, how many of its levels hold only a window.
    pub clipped: Option<u32>,
}

impl Levels {
    pub fn shape(&self) -> Shape {
        match (self.info.axes, self.info.border > 0) {
            (4, _) => Shape::Atlas,
            (3, true) => Shape::Stack,
            (3, false) => Shape::Volume,
            (_, bordered) if bordered || self.clipped.is_some() => Shape::Layers,
            _ if self.faces > 1 => Shape::Cube,
            _ => Shape::Plane,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Incomplete {
    #[error("its base level {0} has no image")]
    NoBaseImage(u32),
    #[error("its six faces differ in size, format or border at level {0}")]
    FacesDiffer(u32),
    #[error("its minification filter needs mipmaps, and its base level lies above its maximum level")]
    NoLevels,
    #[error(
        "its minification filter needs mipmaps, and level {0} is missing or has another size, format or border \
         than it should; define the level, or set the filter to LINEAR"
    )]
    BrokenMipmap(u32),
    #[error("a clipmap must be 2D, without a border, a power of two on each side, and within the depth limits")]
    UnfitClipmap,
    #[error("the unit's sampler repeats, mirrors or uses mipmaps, which a rectangle cannot")]
    UnfitSampler,
}

impl Texture {
    pub(super) fn find_levels(&self, filter: MinFilter) -> Result<Levels, Incomplete> {
        let (base_level, max_level) = (self.base_level(), self.max_level());
        let has_mipmaps = self.target.has_mipmaps();
        let clipmap = has_mipmaps && filter == MinFilter::LinearClipmapLinear;
        let first = if has_mipmaps && !clipmap { base_level } else { 0 };
        let info = self.image(0, first).map(|image| image.info).filter(|info| !info.inner_size().contains(&0));
        let info = info.ok_or(Incomplete::NoBaseImage(first))?;
        let faces = self.target.faces();
        let holds = |level: u32, info: ImageInfo| {
            (0..faces).all(|face| self.image(face, level).is_some_and(|image| agree(image.info, info)))
        };
        if !holds(first, info) {
            return Err(Incomplete::FacesDiffer(first));
        }
        let mut levels = Levels { first, count: 1, info, faces, clipped: None };
        if !has_mipmaps {
            return Ok(levels);
        }
        if clipmap {
            let same = (1..).take_while(|&level| holds(level, info)).count() as u32;
            (levels.clipped, levels.count) = (Some(same), same + 1);
        }
        let mut last = info;
        while !last.is_last_level() && first + levels.count <= max_level {
            last = last.halved();
            if holds(first + levels.count, last) {
                levels.count += 1;
            } else if filter.uses_mipmaps() {
                return Err(Incomplete::BrokenMipmap(first + levels.count));
            } else {
                break;
            }
        }
        if filter.uses_mipmaps() && base_level > max_level {
            return Err(Incomplete::NoLevels);
        }
        if clipmap && !self.fits_clipmap(&levels) {
            return Err(Incomplete::UnfitClipmap);
        }
        Ok(levels)
    }

    fn fits_clipmap(&self, levels: &Levels) -> bool {
        let [finest, used, all] = self.parameters().clipmap_virtual_depth;
        let depth_fits = match all {
            0 => levels.count <= MAX_CLIPMAP_DEPTH,
            _ => all <= MAX_CLIPMAP_VIRTUAL_DEPTH && finest < MAX_CLIPMAP_DEPTH.min(levels.count) && used > 0,
        };
        self.target == TextureTarget::Texture2D
            && !self.is_hosted()
            && levels.info.border == 0
            && levels.info.size.iter().all(|side| side.is_power_of_two())
            && self.parameters().base_level < levels.count
            && depth_fits
    }
}

/// Programs mix names for one format, such as 3 and `RGB8`, among their levels, and every driver lets them.
fn agree(a: ImageInfo, b: ImageInfo) -> bool {
    let storage = |ImageInfo { format, .. }| (format.base(), format.texel_type(), format.groups(), format.encoding());
    a.size == b.size && a.border == b.border && storage(a) == storage(b)
}
