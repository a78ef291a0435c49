//! Copying between framebuffers.

use crate::base::Result;
use crate::context::{ClearMask, Context};
use crate::gpu::{Plane, Stretch};
use crate::state::texture::MagFilter;

impl Context {
    /// Copies a rectangle of the read framebuffer to one of the draw framebuffer, on the GPU.
    ///
    /// Each rectangle is x and y of one corner, and then of the opposite one. So the copy can scale, with the filter
    /// `Nearest` or `Linear`, and flip. Only the scissor test applies. A multisampled source is resolved.
    #[doc(alias = "glBlitFramebuffer")]
    pub fn blit_framebuffer(&mut self, from: [i32; 4], to: [i32; 4], buffers: ClearMask, filter: MagFilter) -> Result {
        self.at_once("BlitFramebuffer", |gl| {
            gl.follow_target();
            gl.renderer()?.require_target()?;
            let (source, target) = (gl.renderer()?.read_surface()?, gl.state.surface);
            let is_linear = filter == MagFilter::Linear;
            ensure!(is_linear || filter == MagFilter::Nearest, InvalidEnum, "a blit cannot filter as {filter:?}");
            let known = ClearMask::COLOR | ClearMask::DEPTH | ClearMask::STENCIL;
            ensure!(
                known.contains(buffers),
                InvalidValue,
                "{:#x} has bits that name no buffer to blit",
                buffers.bits()
            );
            ensure!(!is_linear || ClearMask::COLOR.contains(buffers), InvalidOperation, "only colours can be filtered");
            let sides = |[x0, y0, x1, y1]: [i32; 4]| [x0.abs_diff(x1), y0.abs_diff(y1)];
            let is_scaled = sides(from) != sides(to);
            let is_multisampled = source.samples > 0 || target.samples > 0;
            ensure!(!(is_scaled && is_multisampled), InvalidOperation, "a multisampled blit cannot scale");

            let Some(stretch) = Stretch::new(from, to, source.size, gl.state.scissor_box()) else { return Ok(()) };
            let draw_buffers = gl.state.draw_buffers();
            // A buffer that either side lacks is left out.
            let planes = [
                (ClearMask::COLOR, gl.color_plane(&source), source.has_color() && draw_buffers != [false; 2]),
                (ClearMask::DEPTH, Plane::Depth, source.depth_bits > 0 && target.depth_bits > 0),
                (ClearMask::STENCIL, Plane::Stencil, source.stencil && target.stencil),
            ];
            let planes: Vec<_> = planes.into_iter().filter(|plane| buffers.contains(plane.0) && plane.2).collect();
            let renderer = gl.renderer()?;
            planes.iter().try_for_each(|plane| renderer.require_readable(plane.1))?;
            let stretch = Stretch { is_linear: is_linear && is_scaled, ..stretch };
            planes.iter().try_for_each(|plane| renderer.blit(plane.1, draw_buffers, stretch, u8::MAX))
        })
    }
}
