//! Which batch last drew where. A draw may move back to an earlier batch only past draws that it does not overlap.

use std::ops::Range;

use crate::base::Rect;

/// A grid that holds, for each cell of the target, the highest number that was marked there.
#[derive(Debug, Default)]
pub struct Overlap {
    cells: Vec<u32>,
    size: [u32; 2],
    columns: usize,
    /// A cell is 2^shift pixels wide and high.
    shift: u32,
    /// Holds for every cell. A large draw raises it, rather than visiting thousands of them.
    floor: u32,
    highest: u32,
}

impl Overlap {
    const MAX_CELLS_A_SIDE: u32 = 256;
    const MAX_CELLS_A_DRAW: usize = 2048;

    /// Starts on a target, and returns a number that is above all marks so far. So the cells need no clearing.
    pub fn start(&mut self, size: [u32; 2]) -> u32 {
        if size != self.size || self.highest > u32::MAX / 2 {
            let shift = size[0].max(size[1]).div_ceil(Self::MAX_CELLS_A_SIDE).next_power_of_two().ilog2();
            let [columns, rows] = size.map(|side| side.div_ceil(1 << shift) as usize);
            *self = Self { cells: vec![0; columns * rows], size, columns, shift, floor: 0, highest: 0 };
        }
        self.highest + 1
    }

    /// The columns and rows under a rectangle within the target that is not empty, if they are few enough to visit.
    #[inline]
    fn cells_of(&self, rect: Rect) -> Option<[Range<usize>; 2]> {
        let span = |start: i32, length: u32| {
            (start as usize >> self.shift)..((start as usize + length as usize - 1) >> self.shift) + 1
        };
        let (columns, rows) = (span(rect.x, rect.width), span(rect.y, rect.height));
        (columns.len() * rows.len() <= Self::MAX_CELLS_A_DRAW).then_some([columns, rows])
    }

    /// At least the highest number that was marked under a rectangle.
    #[inline]
    pub fn highest_under(&self, rect: Rect) -> u32 {
        let Some([columns, rows]) = self.cells_of(rect) else { return self.highest };
        rows.flat_map(|row| &self.cells[row * self.columns..][columns.clone()])
            .fold(self.floor, |high, &cell| high.max(cell))
    }

    /// `number` must not be below [`highest_under`](Self::highest_under) the rectangle.
    #[inline]
    pub fn mark(&mut self, rect: Rect, number: u32) {
        self.highest = self.highest.max(number);
        match self.cells_of(rect) {
            Some([columns, rows]) => {
                rows.for_each(|row| self.cells[row * self.columns..][columns.clone()].fill(number))
            }
            None => self.floor = number,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_shows_under_all_that_overlaps_it_and_not_beside() {
        let mut overlap = Overlap::default();
        let first = overlap.start([1024, 1024]);
        overlap.mark(Rect::new([8, 8], [4, 4]), first);
        assert_eq!(overlap.highest_under(Rect::new([11, 11], [1, 1])), first);
        assert_eq!(overlap.highest_under(Rect::of_size([1024, 1024])), first);
        assert!(overlap.highest_under(Rect::new([12, 8], [4, 4])) < first);
        overlap.mark(Rect::of_size([1000, 1000]), first + 1);
        assert_eq!(overlap.highest_under(Rect::new([12, 8], [4, 4])), first + 1);
        assert_eq!(overlap.start([1024, 1024]), first + 2);
    }
}
