//! The parts of a target that some triangles touch, as a few rectangles.

use std::ops::Range;

use glam::Vec2;

use crate::base::Rect;

const TILE_HEIGHT: u32 = 32;
/// A copy of its own costs as much as this many more pixels in a row of tiles.
const BRIDGED_GAP: u32 = 128;

/// A bit for each of 64 tiles in each row of them.
#[derive(Debug)]
pub struct Tiles {
    size: [u32; 2],
    tile_width: u32,
    rows: Vec<u64>,
}

impl Tiles {
    pub fn new(size: [u32; 2]) -> Self {
        Self { size, tile_width: size[0].div_ceil(u64::BITS), rows: vec![0; size[1].div_ceil(TILE_HEIGHT) as usize] }
    }

    /// Marks a rectangle within the target that is not empty. With corners, only what their triangle touches of it.
    pub fn mark(&mut self, bounds: Rect, corners: Option<[Vec2; 3]>) {
        let (left, bottom) = (bounds.x as u32, bounds.y as u32);
        let (right, rows) =
            (left + bounds.width - 1, bottom / TILE_HEIGHT..=(bottom + bounds.height - 1) / TILE_HEIGHT);
        let corners = corners.filter(|_| rows.start() != rows.end());
        for row in rows {
            let heights = (row * TILE_HEIGHT) as f32 - 1.0..((row + 1) * TILE_HEIGHT) as f32 + 1.0;
            let [low, high] = corners.map_or([0.0, f32::MAX], |corners| extent_between(corners, heights));
            if low <= high {
                let [first, last] = [low - 1.0, high + 1.0].map(|x| (x as u32).clamp(left, right) / self.tile_width);
                self.rows[row as usize] |= u64::MAX << first & u64::MAX >> (63 - last);
            }
        }
    }

    /// Rectangles that lie apart, and cover all that was marked.
    pub fn rects(&self) -> Vec<Rect> {
        let (mut rects, mut y) = (Vec::new(), 0);
        let spans: Vec<_> = self.rows.iter().map(|&row| self.spans(row)).collect();
        for alike in spans.chunk_by(|one, next| one == next) {
            let height = alike.len() as u32 * TILE_HEIGHT;
            let rect = |span: &Range<u32>| Rect::new([span.start as i32, y as i32], [span.len() as u32, height]);
            rects.extend(alike[0].iter().map(|span| rect(span).intersection(Rect::of_size(self.size))));
            y += height;
        }
        rects
    }

    /// The columns of pixels that a row of tiles has marked.
    fn spans(&self, row: u64) -> Vec<Range<u32>> {
        let mut spans: Vec<Range<u32>> = Vec::new();
        for start in (0..u64::BITS).filter(|tile| row >> tile & 1 != 0).map(|tile| tile * self.tile_width) {
            match spans.last_mut().filter(|last| start - last.end <= BRIDGED_GAP) {
                Some(last) => last.end = start + self.tile_width,
                None => spans.push(start..start + self.tile_width),
            }
        }
        spans
    }
}

/// The least and the most x of a triangle between two heights. The least is the greater if it has no part there.
fn extent_between([a, b, c]: [Vec2; 3], heights: Range<f32>) -> [f32; 2] {
    let mut extent = [f32::MAX, f32::MIN];
    for (from, to) in [(a, b), (b, c), (c, a)] {
        let (bottom, top) = (from.y.min(to.y).max(heights.start), from.y.max(to.y).min(heights.end));
        if bottom <= top {
            let at = |y: f32| from.x + (to.x - from.x) * ((y - from.y) / (to.y - from.y));
            let [one, other] = if from.y == to.y { [from.x, to.x] } else { [at(bottom), at(top)] };
            extent = [extent[0].min(one).min(other), extent[1].max(one).max(other)];
        }
    }
    extent
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diagonal_sliver_is_covered_once_by_a_small_part_of_its_box() {
        let mut tiles = Tiles::new([1000, 1000]);
        let corners = [Vec2::ZERO, Vec2::splat(1000.0), Vec2::new(999.0, 1000.0)];
        tiles.mark(Rect::of_size([1000, 1000]), Some(corners));
        let rects = tiles.rects();
        for step in 0..1000 {
            let pixel = Rect::new([step; 2], [1; 2]);
            assert_eq!(rects.iter().filter(|rect| rect.intersection(pixel) == pixel).count(), 1);
        }
        assert!(rects.iter().map(|rect| rect.area()).sum::<usize>() < 80_000);
    }
}
