//! Copying a rectangle of the framebuffer to the raster position.

use glam::Vec2;

use super::Context;
use super::command::Effect;
use super::targets::require;
use crate::base::{Rect, Result};
use crate::geometry::{FeedbackToken, ImagePart, Varyings, Zoomed};
use crate::gpu::{Plane, Stretch};
use crate::key::{ImageSource, Raster, Setup, Writes};
use crate::pixels::PixelKind;
use crate::state::State;
use crate::state::enables::Capability;

tokens! {
    /// The buffer that [`Context::copy_pixels`] copies within.
    pub enum CopyPixelsType {
        Color = 0x1800 as "GL_COLOR",
        Depth = 0x1801 as "GL_DEPTH",
        Stencil = 0x1802 as "GL_STENCIL",
        DepthStencil = 0x84F9 as "GL_DEPTH_STENCIL",
    }
}

/// The part of a copy that shows.
struct Shown {
    /// The pixels that are read, and those that are drawn.
    from: Rect,
    to: Rect,
    part: ImagePart,
}

impl Shown {
    fn new(state: &State, rect: Rect, axes: [Zoomed; 2]) -> Option<Self> {
        let (to, part) = ImagePart::within(state.scissor_box(), rect.size(), axes)?;
        let [columns, rows] = &part.pixels;
        let from = Rect::new([rect.x + columns.start as i32, rect.y + rows.start as i32], part.size());
        Some(Self { from, to, part })
    }

    /// Without zoom, the pixels of the source that land on `to`.
    fn unzoomed_source(&self) -> Option<Rect> {
        self.part.unzoomed(self.to).map(|rect| Rect::new([self.from.x + rect.x, self.from.y + rect.y], rect.size()))
    }

    /// For a source that is just the pixels of `from`.
    fn stretch(&self) -> Stretch {
        let [(start_x, step_x), (start_y, step_y)] = [0, 1].map(|axis| {
            let (start, step) = self.part.axes[axis].start_and_step();
            (start - f64::from(self.part.pixels[axis].start), step)
        });
        Stretch { start: [start_x, start_y].into(), step: [step_x, step_y].into(), area: self.to, is_linear: false }
    }
}

impl Context {
    /// Draws a rectangle of the framebuffer again at the raster position.
    ///
    /// The pixels stay on the GPU, so it does not wait.
    #[doc(alias = "glCopyPixels")]
    pub fn copy_pixels(&mut self, origin: [i32; 2], size: [u32; 2], ty: CopyPixelsType) -> Result {
        let kind = match ty {
            CopyPixelsType::Color => PixelKind::Color,
            CopyPixelsType::Depth => PixelKind::Depth,
            CopyPixelsType::Stencil => PixelKind::Stencil,
            CopyPixelsType::DepthStencil => PixelKind::DepthStencil,
        };
        self.compiled("CopyPixels", Effect::Other, move |gl| {
            gl.require_destination(kind)?;
            if gl.rasterizes(FeedbackToken::CopyPixel) { gl.copy_rect(kind, Rect::new(origin, size)) } else { Ok(()) }
        })
    }

    fn copy_rect(&mut self, kind: PixelKind, rect: Rect) -> Result {
        let (plane, inside) = self.read_source(kind, rect)?;
        self.renderer()?.require_target()?;
        if inside.is_empty() {
            return Ok(());
        }
        self.renderer()?.require_readable(plane)?;
        let axes = self.image_axes(Vec2::new(inside.x.abs_diff(rect.x) as f32, inside.y.abs_diff(rect.y) as f32));
        let Some(shown) = Shown::new(&self.state, inside, axes) else { return Ok(()) };
        let raster = match kind {
            PixelKind::Stencil => return self.copy_stencil(&shown),
            PixelKind::DepthStencil => return self.copy_stencil(&shown).and_then(|()| self.copy_depths(&shown)),
            PixelKind::Depth => Raster::DepthImage,
            PixelKind::Color if self.state.is(Capability::PixelTexture) => Raster::PixelTexture,
            PixelKind::Color => Raster::ColorImage,
        };
        if self.needs_tables(raster)? {
            return self.copy_through_tables(plane, &shown, raster);
        }
        if raster == Raster::ColorImage
            && stores_colors_as_they_are(&self.state)
            && let Some(from) = shown.unzoomed_source()
            && self.renderer()?.takes_plain_copies()
        {
            let Self { state, renderer, .. } = self;
            let to = ([shown.to.x as u32, shown.to.y as u32], state.draw_buffers());
            return require(renderer)?.copy_colors((plane, from), &state.pixel.transfer, to);
        }
        let id = self.start_image(raster, ImageSource::Copied)?;
        let Self { state, drawing, renderer, .. } = self;
        let triangles = &mut drawing.tessellator.triangles;
        triangles.set_image(state, &drawing.cache.current().varyings, shown.to, &shown.part);
        require(renderer)?.draw_copy(id, triangles, (plane, shown.from), &state.pixel.transfer)
    }

    /// Whether the image cannot be a texture. It also brings the setup up to date.
    fn needs_tables(&mut self, raster: Raster) -> Result<bool> {
        self.refresh(raster == Raster::PixelTexture);
        let Self { state, drawing, renderer, .. } = self;
        // A pixel texture's coordinates keep 16 bits through the transfer, where the texture has 8.
        let needs_more_bits = raster == Raster::PixelTexture && !state.pixel.transfer.keeps_colors();
        Ok(needs_more_bits || !require(renderer)?.has_texture_slot_beside(drawing.setup(state)))
    }

    /// Draws as `DrawPixels` does, but the GPU fills in the image's words.
    fn copy_through_tables(&mut self, plane: Plane, shown: &Shown, raster: Raster) -> Result {
        let taken = self.renderer()?.take_for_copy(plane, shown.from)?;
        for mut part in shown.part.strips() {
            let (to, id) = (part.covered(shown.to), self.start_image(raster, ImageSource::Tables)?);
            let Self { state, drawing, renderer, .. } = self;
            let (renderer, triangles) = (require(renderer)?, &mut drawing.tessellator.triangles);
            let from = Rect::new([0, (part.pixels[1].start - shown.part.pixels[1].start) as i32], part.size());
            (part.offset, part.padding) =
                renderer.copy_to_tables((&taken, from), &state.pixel.transfer, raster == Raster::PixelTexture)?;
            triangles.set_image(state, &drawing.cache.current().varyings, to, &part);
            renderer.draw(id, triangles, 0..triangles.indices.len()).and_then(|()| renderer.end_draw())?;
        }
        Ok(())
    }

    fn copy_stencil(&mut self, shown: &Shown) -> Result {
        let Self { state, renderer, .. } = self;
        let (renderer, transfer) = (require(renderer)?, &state.pixel.transfer);
        let mask = state.stencil.front.write_mask as u8;
        let is_plain = mask == u8::MAX && transfer.keeps_stencil();
        match shown.unzoomed_source().filter(|from| is_plain && renderer.copies_stencil_faster(from.area(), 8)) {
            Some(from) if renderer.can_copy_read_stencil() => renderer.copy_stencil(from, [shown.to.x, shown.to.y]),
            _ => renderer.stretch_stencil(shown.from, transfer, shown.stretch(), mask),
        }
    }

    /// Past all tests but the scissor's, as the depths that come with stencil indices go.
    fn copy_depths(&mut self, shown: &Shown) -> Result {
        let Self { state, drawing, renderer, .. } = self;
        let renderer = require(renderer)?;
        let mut setup = Setup::writing(state, Writes { depth: state.depth.mask, ..Writes::default() });
        (setup.shader.interface.raster, setup.shader.interface.image) = (Raster::DepthImage, ImageSource::Copied);
        let id = renderer.intern(&mut setup)?;
        let triangles = &mut drawing.tessellator.triangles;
        triangles.set_image(state, &Varyings::default(), shown.to, &shown.part);
        renderer.draw_copy(id, triangles, (Plane::Depth, shown.from), &state.pixel.transfer)
    }
}

/// Whether nothing changes or drops an image's fragments on their way to the draw buffers.
pub(super) fn stores_colors_as_they_are(state: &State) -> bool {
    use Capability::*;
    let [red, green, blue, alpha] = state.color.mask;
    red && green
        && blue
        && (alpha || !state.surface.alpha)
        && !state.enables.has_any([AlphaTest, Blend, ColorLogicOp, Fog])
        && !(state.is(DepthTest) && state.surface.depth_bits > 0)
        && !state.tests_stencil()
        && !state.sums_colors()
        && !state.programs_fragments()
        && state.texturing.enabled_units() == 0
}
