//! Images that are stored in S3TC's blocks.

use std::ops::Range;

use texpresso::{Algorithm, COLOUR_WEIGHTS_PERCEPTUAL, Format, Params};

use super::{Component, Image, Region};

/// The texels along each side of a block.
pub const BLOCK_SIDE: u32 = 4;

/// Games compress hundreds of textures as they load a level, so the quickest fit is used.
const FIT: Params =
    Params { algorithm: Algorithm::RangeFit, weights: COLOUR_WEIGHTS_PERCEPTUAL, weigh_colour_by_alpha: false };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum S3tc {
    /// DXT1, whose transparent texels are read as black.
    OpaqueDxt1,
    Dxt1,
    Dxt3,
    Dxt5,
}

impl S3tc {
    fn codec(self) -> Format {
        match self {
            Self::OpaqueDxt1 | Self::Dxt1 => Format::Bc1,
            Self::Dxt3 => Format::Bc2,
            Self::Dxt5 => Format::Bc3,
        }
    }

    fn compress_block(self, mut texels: [[u8; 4]; 16], block: &mut [u8]) {
        // The codec's search for the colours' axis starts from grey, and finds none among colours of one sum, such as
        // red and green. A step in a last bit, which the block cannot keep anyway, sets it going.
        let sum = |texel: &[u8; 4]| texel[..3].iter().map(|&channel| u32::from(channel)).sum::<u32>();
        let mut visible = texels.into_iter().filter(|texel| self != Self::Dxt1 || texel[3] >= 128);
        if let Some(first) = visible.next()
            && visible.clone().all(|texel| sum(&texel) == sum(&first))
            && visible.any(|texel| texel[..3] != first[..3])
        {
            texels.iter_mut().filter(|texel| texel[..3] == first[..3]).for_each(|texel| texel[0] ^= 1);
        }
        self.codec().compress_block_masked(texels, u16::MAX.into(), FIT, block);
    }

    /// The precision that a size query reports: that of the values which a block stores.
    pub(super) fn component_bits(self, component: Component) -> u32 {
        match (component, self) {
            (Component::Color, _) => 5,
            (Component::Alpha, Self::Dxt1) => 1,
            (Component::Alpha, Self::Dxt3) => 4,
            (Component::Alpha, Self::Dxt5) => 8,
            _ => 0,
        }
    }

    /// The words of an image of this size.
    pub fn words(self, size: [u32; 2]) -> usize {
        let block = self.codec().block_size() / size_of::<u32>();
        size.iter().fold(block, |words, side| words.saturating_mul(side.div_ceil(BLOCK_SIDE) as usize))
    }

    /// Where the blocks of a region lie in an image of some width, row by row. The region must start at a block.
    pub fn rows(self, width: u32, region: Region) -> impl Iterator<Item = Range<usize>> {
        let [pitch, skipped, len] = [width, region.origin[0], region.size[0]].map(|width| self.words([width, 1]));
        let rows = region.origin[1] / BLOCK_SIDE..region.end(1).div_ceil(BLOCK_SIDE);
        rows.filter(move |_| len > 0)
            .map(move |row| row as usize * pitch + skipped)
            .map(move |start| start..start + len)
    }
}

impl Image {
    /// The smallest region of whole blocks, but for those at the image's edge, that holds `region`.
    pub fn blocks_around(&self, mut region: Region) -> Region {
        for axis in 0..2 {
            let end = region.end(axis).next_multiple_of(BLOCK_SIDE).min(self.info.size[axis]);
            region.origin[axis] -= region.origin[axis] % BLOCK_SIDE;
            region.size[axis] = end - region.origin[axis];
        }
        region
    }

    /// Replaces a region of whole blocks by the program's own.
    pub fn write_blocks(&mut self, s3tc: S3tc, region: Region, mut bytes: &[u8]) {
        for row in s3tc.rows(self.info.size[0], region) {
            let row: &mut [u8] = bytemuck::cast_slice_mut(&mut self.texels[row]);
            let (these, rest) = bytes.split_at(row.len());
            row.copy_from_slice(these);
            bytes = rest;
        }
        region.add_to(&mut self.changes);
    }

    /// Replaces a region of whole blocks by a plain image of its size.
    pub(super) fn compress(&mut self, s3tc: S3tc, region: Region, plain: &Image) {
        let (width, side) = (region.size[0] as usize, BLOCK_SIDE as usize);
        for (row, strip) in s3tc.rows(self.info.size[0], region).zip(plain.texels.chunks(strip_len(region))) {
            let blocks = self.texels[row].chunks_exact_mut(s3tc.words([1, 1]));
            for (block, left) in blocks.zip((0..).step_by(side)) {
                // A block that reaches past the image's edge repeats it.
                let at = |n: usize| (n / side).min(strip.len() / width - 1) * width + (left + n % side).min(width - 1);
                s3tc.compress_block(
                    std::array::from_fn(|n| strip[at(n)].to_ne_bytes()),
                    bytemuck::cast_slice_mut(block),
                );
            }
        }
        region.add_to(&mut self.changes);
    }

    /// Fills a plain image from a region of whole blocks.
    pub(super) fn decompress(&self, s3tc: S3tc, region: Region, plain: &mut Image) {
        let width = region.size[0] as usize;
        for (row, strip) in s3tc.rows(self.info.size[0], region).zip(plain.texels.chunks_mut(strip_len(region))) {
            let blocks = bytemuck::cast_slice(&self.texels[row]);
            s3tc.codec().decompress(blocks, width, strip.len() / width, bytemuck::cast_slice_mut(strip));
            if s3tc == S3tc::OpaqueDxt1 {
                strip.iter_mut().for_each(|texel| *texel |= u32::from_ne_bytes([0, 0, 0, u8::MAX]));
            }
        }
    }
}

/// The texels of one row of blocks.
fn strip_len(region: Region) -> usize {
    (region.size[0] * BLOCK_SIDE).max(1) as usize
}
