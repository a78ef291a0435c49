//! Where the volumes of a 4D image lie in the 3D texture that holds them.

use super::ImageInfo;
use crate::state::limits::Limits;

/// Volumes stand behind each other along z, in columns that follow each other along y.
///
/// Each is padded by one texel on every side: by its border, or else by its opposite face,
/// so that a hardware filter can wrap and never reaches a neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Atlas {
    /// A padded volume.
    pub cell: [u32; 3],
    pub per_column: u32,
    pub size: [u32; 3],
}

impl Atlas {
    const MAX_BYTES: u64 = 1 << 29;

    /// `None` for an image that does not fit.
    pub fn new(info: &ImageInfo, limits: &Limits) -> Option<Self> {
        let side = 4 * limits.texture_size_3d;
        let inner = info.inner_size();
        let cell = [0, 1, 2].map(|axis| inner[axis].saturating_add(2));
        let volumes = info.size[3].max(1);
        let columns = volumes.div_ceil((side / cell[2]).max(1));
        let per_column = volumes.div_ceil(columns);
        let size = [cell[0], cell[1].checked_mul(columns)?, cell[2].checked_mul(per_column)?];
        let texel_bytes = 4 * info.format.texel_type().words() as u64;
        let fits = size.iter().all(|&length| length <= side)
            && size.iter().map(|&length| u64::from(length)).product::<u64>() * texel_bytes <= Self::MAX_BYTES;
        fits.then_some(Self { cell, per_column, size })
    }

    /// The first texel of a volume's padding.
    pub fn corner(&self, volume: u32) -> [u32; 3] {
        [0, volume / self.per_column * self.cell[1], volume % self.per_column * self.cell[2]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::state::texture::InternalFormat;

    #[test]
    fn the_advertised_size_fits_with_a_border_and_sixteen_bits() {
        let info = |side| ImageInfo { size: [side; 4], axes: 4, border: 1, format: InternalFormat::Rgba16 };
        assert!(Atlas::new(&info(Limits::FULL.texture_size_4d + 2), &Limits::FULL).is_some());
        assert!(Atlas::new(&info(u32::MAX), &Limits::FULL).is_none());
    }
}
