//! Handing a software driver the first parts of a frame while the rest is recorded.
//!
//! A program that waits for each frame, with `Finish` or a read-back, would leave the driver idle until it waits.
//! Any other gains nothing from parts: the driver is then drawing the frame before, or has time to spare.

/// A program is taken to wait for each frame once it has waited for so many.
const WAITED_FRAMES: u32 = 2;
/// Such a program may flush and swap between two waits.
const FLUSHES_A_FRAME: u32 = 2;
/// The least work of a part, in pixels. A submission costs about a tenth of that.
const PART_WORK: f32 = 200_000.0;
/// The work between two looks at a driver that is busy.
const LOOK_WORK: f32 = PART_WORK / 8.0;

#[derive(Default)]
pub struct HeadStart {
    waited_frames: u32,
    flushes_since_wait: u32,
    /// The work of the open frame at the last look.
    seen_work: f32,
}

impl HeadStart {
    pub fn note_wait(&mut self) {
        self.waited_frames = self.waited_frames.saturating_add(1);
        self.flushes_since_wait = 0;
    }

    pub fn note_flush(&mut self) {
        self.flushes_since_wait = self.flushes_since_wait.saturating_add(1);
        if self.flushes_since_wait > FLUSHES_A_FRAME {
            self.waited_frames = 0;
        }
    }

    /// Whether a frame that holds so much work should be submitted now, if the driver is idle.
    #[inline]
    pub fn is_due(&mut self, work: f32) -> bool {
        let is_due =
            self.waited_frames >= WAITED_FRAMES && work >= PART_WORK && (work - self.seen_work).abs() >= LOOK_WORK;
        if is_due {
            self.seen_work = work;
        }
        is_due
    }
}
