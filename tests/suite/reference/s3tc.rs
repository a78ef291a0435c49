//! The texels of S3TC's blocks, by the appendix of EXT_texture_compression_s3tc.

use glam::{DVec3, DVec4};
use texenv::InternalFormat::{self, *};

/// The `count` bits from `first` on of a little-endian number.
fn bits(bytes: &[u8], first: usize, count: usize) -> u32 {
    (0..count).map(|bit| u32::from(bytes[(first + bit) / 8] >> ((first + bit) % 8) & 1) << bit).sum()
}

fn color(format: InternalFormat, block: &[u8], texel: usize) -> DVec4 {
    let packed = [0, 16].map(|first| bits(block, first, 16));
    let [first, second] = packed.map(|word| DVec3::from([word >> 11, word >> 5 & 63, word & 31].map(f64::from)));
    let has_four = packed[0] > packed[1] || matches!(format, CompressedRgbaS3tcDxt3 | CompressedRgbaS3tcDxt5);
    let share = match (bits(block, 32 + 2 * texel, 2), has_four) {
        (code @ 0..2, _) => f64::from(code),
        (code, true) => f64::from(code - 1) / 3.0,
        (2, false) => 0.5,
        _ => return DVec4::W * f64::from(format == CompressedRgbS3tcDxt1),
    };
    (first.lerp(second, share) / DVec3::new(31.0, 63.0, 31.0)).extend(1.0)
}

fn interpolated_alpha(block: &[u8], texel: usize) -> f64 {
    let [first, second] = [block[0], block[1]].map(|alpha| f64::from(alpha) / 255.0);
    let share = match (bits(block, 16 + 3 * texel, 3), first > second) {
        (code @ 0..2, _) => f64::from(code),
        (code, true) => f64::from(code - 1) / 7.0,
        (code @ 2..6, false) => f64::from(code - 1) / 5.0,
        (code, false) => return f64::from(code - 6),
    };
    first + (second - first) * share
}

pub fn decompress(format: InternalFormat, [width, height]: [usize; 2], blocks: &[u8]) -> Vec<[u8; 4]> {
    let block_len = blocks.len() / (width.div_ceil(4) * height.div_ceil(4));
    let texel_at = |index: usize| {
        let (x, y) = (index % width, index / width);
        let (block, texel) = (&blocks[(y / 4 * width.div_ceil(4) + x / 4) * block_len..], y % 4 * 4 + x % 4);
        let color = color(format, &block[block_len - 8..], texel);
        let alpha = match format {
            CompressedRgbaS3tcDxt3 => f64::from(bits(block, 4 * texel, 4)) / 15.0,
            CompressedRgbaS3tcDxt5 => interpolated_alpha(block, texel),
            _ => color.w,
        };
        color.with_w(alpha).to_array().map(|channel| (channel * 255.0).round() as u8)
    };
    (0..width * height).map(texel_at).collect()
}
