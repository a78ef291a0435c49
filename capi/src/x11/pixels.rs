//! How an X drawable stores its pixels.

use x11rb::protocol::xproto::{ImageOrder, Setup};

/// The layout of a `ZPixmap` image. On GL's side a pixel is `0xAARRGGBB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub depth: u8,
    bytes: usize,
    row_alignment: usize,
    is_big_endian: bool,
    /// Blue, green, red, and alpha, which is whatever else the depth has.
    masks: [u32; 4],
}

impl Layout {
    pub const RGB_888: [u32; 3] = [0xFF_0000, 0xFF00, 0xFF];

    /// `None` unless the server stores that depth in two to four bytes.
    pub fn new(setup: &Setup, depth: u8, [red, green, blue]: [u32; 3]) -> Option<Self> {
        let format = setup.pixmap_formats.iter().find(|format| format.depth == depth)?;
        let alpha = u32::MAX.checked_shr(32u32.checked_sub(depth.into())?)? & !(red | green | blue);
        matches!(format.bits_per_pixel, 16 | 24 | 32).then(|| Self {
            depth,
            bytes: usize::from(format.bits_per_pixel / 8),
            row_alignment: usize::from(format.scanline_pad / 8).max(1),
            is_big_endian: setup.image_byte_order == ImageOrder::MSB_FIRST,
            masks: [blue, green, red, alpha],
        })
    }

    pub fn has_alpha(self) -> bool {
        self.masks[3] != 0
    }

    /// Whether a pixel is a blue, a green, a red and a fourth byte, which is all that drivers present.
    pub fn is_bgra(self) -> bool {
        self.bytes == 4 && !self.is_big_endian && self.masks[..3] == [0xFF, 0xFF00, 0xFF_0000]
    }

    pub fn row_bytes(self, width: u32) -> usize {
        (width as usize * self.bytes).next_multiple_of(self.row_alignment)
    }

    /// Fills a row of an image. `is_opaque` says that the pixels' alpha means nothing.
    pub fn encode(self, pixels: impl Iterator<Item = u32>, is_opaque: bool, row: &mut [u8]) {
        let fill = if is_opaque { 0xFF00_0000 } else { 0 };
        for (pixel, out) in pixels.zip(row.chunks_exact_mut(self.bytes)) {
            let channels = (pixel | fill).to_le_bytes().into_iter().zip(self.masks);
            let value: u32 = channels.map(|(channel, mask)| rescale(channel.into(), 0xFF, mask)).sum();
            out.copy_from_slice(&value.to_le_bytes()[..self.bytes]);
            if self.is_big_endian {
                out.reverse();
            }
        }
    }

    pub fn decode(self, row: &[u8]) -> impl Iterator<Item = u32> {
        row.chunks_exact(self.bytes).map(move |bytes| {
            let append = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
            let value = if self.is_big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) };
            u32::from_le_bytes(self.masks.map(|mask| rescale(value, mask, 0xFF) as u8))
        })
    }
}

/// Moves a channel from the bits of one mask to the nearest value in those of another.
fn rescale(value: u32, from: u32, to: u32) -> u32 {
    if from == 0 || to == 0 {
        return 0;
    }
    let [value, from_max, to_max] =
        [(value & from) >> from.trailing_zeros(), from >> from.trailing_zeros(), to >> to.trailing_zeros()];
    (((u64::from(value) * u64::from(to_max) + u64::from(from_max / 2)) / u64::from(from_max)) as u32)
        << to.trailing_zeros()
}
