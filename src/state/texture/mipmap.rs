//! Automatic mipmap generation.

use glam::Vec4;

use super::{ColorTable, Home, Image, Region, TexelType, Texture};
use crate::base::Result;
use crate::pixels::{Size, row_positions};

impl Image {
    /// The next mipmap level, by a box filter. Borders are filtered along themselves, and indices are thinned out.
    pub fn reduced(&self) -> Result<Image> {
        let mut next = Image::new(self.info.halved())?;
        if let Some(s3tc) = self.info.format.s3tc() {
            let plain = self.decoded(Region::whole(self.info.size), &ColorTable::default())?.reduced()?;
            next.compress(s3tc, Region::whole(plain.info.size), &plain);
        } else {
            self.reduce_into(&mut next, Region::whole(self.info.size));
        }
        Ok(next)
    }

    /// Filters a region anew into the next level, and returns what that changed there. Neither is compressed.
    fn reduce_into(&self, next: &mut Image, region: Region) -> Region {
        let (size, borders, texel_type) = (next.info.size, self.info.borders(), self.info.format.texel_type());
        let sources = |axis: usize, index: u32| {
            let (border, last) = (borders[axis], self.info.size[axis] - 1);
            match index {
                0 if border > 0 => 0..=0,
                _ if border > 0 && index == size[axis] - 1 => last..=last,
                _ => 2 * index - border..=(2 * index - border + 1).min(last - border),
            }
        };
        let origin: Size = std::array::from_fn(|axis| (region.origin[axis] / 2).min(size[axis].saturating_sub(1)));
        let lengths = std::array::from_fn(|axis| region.end(axis).div_ceil(2).min(size[axis]) - origin[axis]);
        let changed = if self.info.border > 0 { Region::whole(size) } else { Region { origin, size: lengths } };
        let are_bytes = texel_type == TexelType::Rgba8 && !self.info.format.is_paletted();
        let halves_rows = borders[0] == 0 && self.info.size[0] > 1;
        let (words, first) = (texel_type.words(), changed.origin[0]);
        let mut rows = Vec::new();
        for [t, r, _] in row_positions(changed.size) {
            let (t, r) = (t + changed.origin[1], r + changed.origin[2]);
            rows.clear();
            for depth in sources(2, r) {
                rows.extend(sources(1, t).map(|row| &self.texels[self.span([0, row, depth, 0], self.info.size[0])]));
            }
            let span = next.span([first, t, r, 0], changed.size[0]);
            if let (true, [lower, upper]) = (are_bytes && halves_rows, &rows[..]) {
                let [lower, upper] = [lower, upper].map(|row| row[2 * first as usize..].as_chunks().0);
                let means = lower.iter().zip(upper).map(|(&[a, b], &[c, d])| mean_of_bytes([a, b, c, d]));
                next.texels[span].iter_mut().zip(means).for_each(|(texel, mean)| *texel = mean);
                continue;
            }
            for (s, texel) in (first..).zip(next.texels[span].chunks_exact_mut(words)) {
                if self.info.format.is_paletted() {
                    texel[0] = rows[0][*sources(0, s).start() as usize];
                    continue;
                }
                let (mut sum, mut count) = (Vec4::ZERO, 0.0);
                for column in sources(0, s) {
                    for row in &rows {
                        sum += self.decode(&row[column as usize * words..][..words]);
                        count += 1.0;
                    }
                }
                Image::encode(texel_type, sum / count, texel);
            }
        }
        changed
    }
}

/// The rounded mean of each byte of four words. Two sums at a time have room in a word.
#[inline]
fn mean_of_bytes(words: [u32; 4]) -> u32 {
    const EVEN_BYTES: u32 = 0x00FF_00FF;
    let mean = |shift: u32| {
        let sums = words.iter().fold(0x0002_0002, |sums, word| sums + (word >> shift & EVEN_BYTES));
        (sums >> 2 & EVEN_BYTES) << shift
    };
    mean(0) | mean(8)
}

impl Texture {
    /// Carries a change to a region of the base level down the levels that were derived from it.
    /// It tells whether it could, which it cannot if anything else has changed since.
    pub fn update_mipmaps(&mut self, face: usize, mut region: Region) -> bool {
        let levels = self.base_level()..self.max_level();
        let is_plain = |image: &Image| image.home == Home::Cpu && image.info.format.s3tc().is_none();
        let mut images = (levels.start..=levels.end).map_while(|level| self.image(face, level));
        if self.derived_levels[face].as_ref() != Some(&levels) || !images.all(is_plain) {
            return false;
        }
        for level in levels {
            let Some([image, next]) = self.image_and_next(face, level) else { break };
            if image.info.is_last_level() || region.size.contains(&0) {
                break;
            }
            region = image.reduce_into(next, region);
            region.add_to(&mut next.changes);
        }
        true
    }
}
