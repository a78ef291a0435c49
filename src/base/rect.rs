//! Rectangles of pixels.

/// A rectangle in window coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
}

impl Rect {
    pub const fn new([x, y]: [i32; 2], [width, height]: [u32; 2]) -> Self {
        Self { x, y, width, height }
    }

    pub const fn of_size(size: [u32; 2]) -> Self {
        Self::new([0, 0], size)
    }

    pub fn size(self) -> [u32; 2] {
        [self.width, self.height]
    }

    pub fn area(self) -> usize {
        (self.width as usize).saturating_mul(self.height as usize)
    }

    pub fn is_empty(self) -> bool {
        self.width == 0 || self.height == 0
    }

    fn right(self) -> i64 {
        i64::from(self.x) + i64::from(self.width)
    }

    fn top(self) -> i64 {
        i64::from(self.y) + i64::from(self.height)
    }

    fn between(x: i32, y: i32, right: i64, top: i64) -> Self {
        let span = |from: i32, to: i64| (to - i64::from(from)).clamp(0, u32::MAX.into()) as u32;
        Self { x, y, width: span(x, right), height: span(y, top) }
    }

    pub fn intersection(self, other: Self) -> Self {
        let (right, top) = (self.right().min(other.right()), self.top().min(other.top()));
        Self::between(self.x.max(other.x), self.y.max(other.y), right, top)
    }

    pub fn union(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { other } else { self };
        }
        let (right, top) = (self.right().max(other.right()), self.top().max(other.top()));
        Self::between(self.x.min(other.x), self.y.min(other.y), right, top)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extreme_rectangles_intersect_without_overflow() {
        let target = Rect::of_size([64, 32]);
        assert_eq!(Rect::new([i32::MIN; 2], [u32::MAX; 2]).intersection(target), target);
        assert!(Rect::new([i32::MAX; 2], [u32::MAX; 2]).intersection(target).is_empty());
    }
}
