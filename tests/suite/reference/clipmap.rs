//! SGIX_clipmap's window onto each clipped level.

#[derive(Clone, Copy, Debug, Default)]
pub struct Clipmap {
    /// The side of the stored images of the clipped levels.
    pub width: usize,
    /// The number of levels that are larger than `width`.
    pub clipped: usize,
    pub center: [u32; 2],
    pub offset: [u32; 2],
    pub frame: f64,
    /// The finest level in use, and the number of levels in use.
    pub virtual_range: Option<[usize; 2]>,
}

impl Clipmap {
    pub fn virtual_size(&self, level: usize) -> usize {
        self.width << self.clipped >> level
    }

    fn window_start(&self, level: usize, axis: usize) -> i64 {
        i64::from(self.center[axis] >> level) - self.width as i64 / 2
    }

    /// Whether a texel of the virtual level lies in the window and outside its frame.
    pub fn holds(&self, level: usize, axis: usize, index: i64) -> bool {
        let (width, inside) = (self.width as f64, (index - self.window_start(level, axis)) as f64);
        let frame = self.frame * width / 2.0;
        level >= self.clipped || (frame..width - frame).contains(&inside)
    }

    pub fn stored_at(&self, level: usize, axis: usize, index: i64) -> i64 {
        if level >= self.clipped {
            return index;
        }
        (index - self.window_start(level, axis) + i64::from(self.offset[axis] >> level)).rem_euclid(self.width as i64)
    }
}
