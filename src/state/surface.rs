//! What a context knows of the target that it draws to.

use glam::{Vec2, Vec4};

use super::texture::{BaseFormat, Component};
use super::transform::Viewport;
use crate::base::Rect;

/// The bits of each component, as queries give them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bits {
    /// Of red, of green and of blue.
    pub color: u32,
    pub alpha: u32,
    pub depth: u32,
    pub stencil: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Surface {
    /// Whether it is a framebuffer object, and then the format of its chosen colour image, if it has one.
    pub is_object: bool,
    pub image_format: Option<BaseFormat>,
    /// The format of a second image that is drawn to.
    pub second_format: Option<BaseFormat>,
    /// Whether the only image is that of the second draw buffer.
    pub starts_with_second: bool,
    pub size: [u32; 2],
    /// The texel of the attachments at which the surface starts.
    pub origin: [i32; 2],
    /// Whether the first row is the top one, as in a host's target. Our own start at the bottom,
    /// which turns WebGPU's top-left fill rule into the bottom-left one that GL programs know.
    pub top_down: bool,
    pub reversed_depth: bool,
    /// Whether the target holds linear light, so that GL's sRGB-encoded colours must be decoded.
    pub linear: bool,
    /// Whether it is a framebuffer of ours whose words have blue first.
    pub bgra: bool,
    pub alpha: bool,
    pub depth_bits: u32,
    pub stencil: bool,
    pub accum: bool,
    pub double_buffer: bool,
    /// 0 without multisampling.
    pub samples: u32,
}

impl Surface {
    pub fn has_color(&self) -> bool {
        !self.is_object || self.image_format.is_some()
    }

    /// Whether a colour buffer has alpha. The two images of a framebuffer object may differ in that.
    pub fn has_alpha_in(&self, buffer: usize) -> bool {
        match (self.image_format, self.second_format) {
            (Some(first), Some(second)) => [first, second][buffer].has_alpha(),
            _ => self.alpha,
        }
    }

    /// The channels that its colours keep.
    pub fn color_format(&self) -> BaseFormat {
        self.image_format.unwrap_or(if self.alpha { BaseFormat::Rgba } else { BaseFormat::Rgb })
    }

    pub fn bits(&self) -> Bits {
        let [color, alpha] = [Component::Color, Component::Alpha]
            .map(|component| 8 * u32::from(self.has_color() && self.color_format().keeps(component)));
        Bits { color, alpha, depth: self.depth_bits, stencil: 8 * u32::from(self.stencil) }
    }

    /// A GL depth as the attachment stores it, and back.
    pub fn stored_depth(&self, depth: f32) -> f32 {
        if self.reversed_depth { 1.0 - depth } else { depth }
    }

    /// The least difference that the depth buffer holds everywhere.
    pub fn depth_step(&self) -> f32 {
        1.0 / (1u32 << self.depth_bits.clamp(16, 24)) as f32
    }

    /// Window x and y as WebGPU's normalised device coordinates.
    #[inline]
    pub fn to_device(self, window: Vec2) -> Vec2 {
        (window * 2.0 / self.extent() - 1.0) * self.flip()
    }

    /// The inverse of [`to_device`](Self::to_device).
    pub fn to_window(self, device: Vec2) -> Vec2 {
        (device * self.flip() + 1.0) / 2.0 * self.extent()
    }

    /// A place in the window, times the first plus the second, is the place among the attachments' texels.
    pub fn texel_scale_and_offset(&self) -> (Vec2, Vec2) {
        let origin = Vec2::new(self.origin[0] as f32, self.origin[1] as f32);
        (Vec2::new(1.0, -self.flip().y), origin + Vec2::Y * self.extent() * f32::from(self.top_down))
    }

    /// The texels of a rectangle in window coordinates.
    pub fn texels_of(&self, rect: Rect) -> Rect {
        let y = if self.top_down { self.size[1] as i32 - rect.y - rect.height as i32 } else { rect.y };
        Rect::new([rect.x + self.origin[0], y + self.origin[1]], rect.size())
    }

    pub fn extent(&self) -> Vec2 {
        Vec2::new(self.size[0].max(1) as f32, self.size[1].max(1) as f32)
    }

    /// The pixels from one row to the next in a buffer that the GPU copies the surface to.
    pub fn padded_row(&self) -> u32 {
        self.size[0].next_multiple_of(64)
    }

    fn flip(&self) -> Vec2 {
        Vec2::new(1.0, if self.top_down { 1.0 } else { -1.0 })
    }
}

/// From GL's clip coordinates to WebGPU's, for a hardware viewport that covers the whole surface.
///
/// Folding GL's viewport in here lets it be of any size, and lets wide points and lines reach past it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Placement {
    pub scale: Vec4,
    pub offset: Vec4,
}

impl Placement {
    pub fn new(viewport: &Viewport, surface: &Surface) -> Self {
        let (half_size, center) = viewport.scale_and_offset();
        let scale = half_size.truncate() * 2.0 / surface.extent() * surface.flip();
        let (near, far) = (surface.stored_depth(viewport.near), surface.stored_depth(viewport.far));
        Self {
            scale: scale.extend(if near > far { -0.5 } else { 0.5 }).extend(1.0),
            offset: surface.to_device(center.truncate()).extend(0.5).extend(0.0),
        }
    }

    /// The hardware's depth range, which must rise. The scale turns z round where GL's falls.
    pub fn depth_range(viewport: &Viewport, surface: &Surface) -> [f32; 2] {
        let (near, far) = (surface.stored_depth(viewport.near), surface.stored_depth(viewport.far));
        [near.min(far), near.max(far)]
    }

    /// `shaders/vertex.wgsl` rounds the same sums in the same order, so that both paths give equal depths.
    #[inline]
    pub fn place(&self, clip: Vec4) -> Vec4 {
        clip * self.scale + self.offset * clip.w
    }
}
