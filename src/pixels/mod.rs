//! Client pixel formats: where a pixel lies in memory, and what its bits mean.

mod element;
mod format;
mod pack;
mod store;
mod transfer;
mod typed;
mod unpack;

pub use element::{join_depth_stencil, split_depth_stencil, to_unorm8, to_unorm16};
pub use format::{PixelFormat, PixelKind, PixelLayout, PixelType, Pixels, Rgba8Element};
pub use pack::{Luminance, Packer};
pub use store::{PixelStore, PixelStoreName, Storage};
pub use transfer::{MAX_PIXEL_MAP_TABLE, PixelMap, PixelTransfer, PixelTransferName, Transfer};
pub use typed::SliceType;
pub use unpack::ClientImage;

/// Width, height, depth and extent; axes that an image lacks are 1.
pub type Size = [u32; 4];

/// A size of fewer axes as a [`Size`].
pub fn pad_size(size: &[u32]) -> Size {
    std::array::from_fn(|axis| size.get(axis).copied().unwrap_or(1))
}

/// The number of pixels in an image; `usize::MAX` if that overflows.
pub fn pixel_count(size: Size) -> usize {
    size.iter().fold(1, |count: usize, &side| count.saturating_mul(side as usize))
}

/// The t, r and q of each row of an image, in memory order.
pub fn row_positions(size: Size) -> impl Iterator<Item = [u32; 3]> {
    let [_, height, depth, extent] = if size.contains(&0) { [0; 4] } else { size };
    (0..extent).flat_map(move |q| (0..depth).flat_map(move |r| (0..height).map(move |t| [t, r, q])))
}
