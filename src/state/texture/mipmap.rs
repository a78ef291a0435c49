//! Automatic mipmap generation.

use glam::Vec4;

use super::{ColorTable, Image, Region};
use crate::base::Result;
use crate::pixels::row_positions;

impl Image {
    /// The next mipmap level, by a box filter. Borders are filtered along themselves, and indices are thinned out.
    pub fn reduced(&self) -> Result<Image> {
        let mut next = Image::new(self.info.halved())?;
        if let Some(s3tc) = self.info.format.s3tc() {
            let plain = self.decoded(Region::whole(self.info.size), &ColorTable::default())?.reduced()?;
            next.compress(s3tc, Region::whole(plain.info.size), &plain);
            return Ok(next);
        }
        let (size, borders, texel_type) = (next.info.size, self.info.borders(), self.info.format.texel_type());
        let sources = |axis: usize, index: u32| {
            let (border, last) = (borders[axis], self.info.size[axis] - 1);
            match index {
                0 if border > 0 => 0..=0,
                _ if border > 0 && index == size[axis] - 1 => last..=last,
                _ => 2 * index - border..=(2 * index - border + 1).min(last - border),
            }
        };
        let words = texel_type.words();
        let mut rows = Vec::new();
        for [t, r, _] in row_positions(size) {
            rows.clear();
            for depth in sources(2, r) {
                rows.extend(sources(1, t).map(|row| &self.texels[self.span([0, row, depth, 0], self.info.size[0])]));
            }
            let span = next.span([0, t, r, 0], size[0]);
            for (s, texel) in (0..).zip(next.texels[span].chunks_exact_mut(words)) {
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
        Ok(next)
    }
}
