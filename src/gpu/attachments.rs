//! The textures behind a target, whoever owns them.

use std::sync::atomic::AtomicBool;

use crate::base::{Rect, Result};
use crate::state::surface::Surface;

/// One buffer of a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plane {
    /// 0 is the front buffer, and 1 the back buffer.
    Color(usize),
    Depth,
    Stencil,
}

/// What a pipeline must know of the attachments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Formats {
    pub color: wgpu::TextureFormat,
    pub depth: Option<wgpu::TextureFormat>,
    pub samples: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Us,
    Host,
    /// The host will lend only a render pass, so there are no views.
    HostPass,
}

#[derive(Debug)]
pub struct Attachments {
    pub owner: Owner,
    pub surface: Surface,
    pub formats: Formats,
    /// Of the attachments, of which a host's pass may give us only a region.
    pub size: [u32; 2],
    /// Front and back.
    pub colors: Vec<wgpu::TextureView>,
    pub resolve: Option<wgpu::TextureView>,
    pub depth: Option<wgpu::TextureView>,
    /// Whether the front buffer holds something that no window has shown.
    pub front_changed: AtomicBool,
    /// Whether stencil may hold anything but zeros. Until then it is cleared along with depth, which spares
    /// the driver a masked write.
    pub stencil_is_used: AtomicBool,
    /// Whether depth may hold anything but the far plane.
    pub depth_is_used: AtomicBool,
}

impl Attachments {
    /// The texels of a rectangle in window coordinates.
    pub fn texels_of(surface: &Surface, rect: Rect) -> Rect {
        let y = if surface.top_down { surface.size[1] as i32 - rect.y - rect.height as i32 } else { rect.y };
        Rect::new([rect.x + surface.origin[0], y + surface.origin[1]], rect.size())
    }

    pub fn contains(&self, texture: &wgpu::Texture) -> bool {
        self.colors.iter().chain(&self.resolve).chain(&self.depth).any(|view| view.texture() == texture)
    }

    /// The texture that a plane can be read from.
    pub fn readable(&self, plane: Plane) -> Result<&wgpu::Texture> {
        ensure!(
            self.owner != Owner::HostPass,
            InvalidOperation,
            "the target cannot be read inside a host's render pass"
        );
        let candidates = match plane {
            Plane::Color(index) => [self.colors.get(index).or(self.colors.first()), self.resolve.as_ref()],
            Plane::Depth | Plane::Stencil => [self.depth.as_ref(), None],
        };
        let found = candidates.into_iter().flatten().map(wgpu::TextureView::texture).find(|texture| {
            let can_copy = texture.usage().contains(wgpu::TextureUsages::COPY_SRC) && texture.sample_count() == 1;
            texture.usage().contains(wgpu::TextureUsages::TEXTURE_BINDING)
                || can_copy && texture.format().has_color_aspect()
        });
        found.ok_or_else(|| error!(InvalidOperation, "the host's texture needs TEXTURE_BINDING usage to be read"))
    }
}
