//! Drawing images and bitmaps at the raster position.

use glam::Vec2;

use super::copy_pixels::stores_colors_as_they_are;
use super::read_pixels::require_buffers;
use super::targets::require;
use super::{Context, RenderMode};
use crate::base::{Rect, Result, try_filled};
use crate::geometry::{FeedbackToken, ImagePart, Varyings, Zoomed};
use crate::gpu::StateId;
use crate::key::{ImageSource, Raster, Setup, Variant, Writes};
use crate::pixels::{ClientImage, PixelFormat, PixelKind, PixelType, Pixels, to_unorm16};
use crate::state::enables::Capability;

impl Context {
    /// Draws an image of colours, depths or stencil indices, bottom row first, at the raster position.
    #[doc(alias = "glDrawPixels")]
    pub fn draw_pixels(&mut self, size: [u32; 2], pixels: Pixels<'_>) -> Result {
        self.with_image("DrawPixels", pixels, &size, |gl, image| {
            ensure!(
                !image.layout.format.holds_offsets(),
                InvalidEnum,
                "only a texture takes the offsets of a bump map"
            );
            gl.require_destination(image.layout.format.kind())?;
            if gl.rasterizes(FeedbackToken::DrawPixel) {
                gl.draw_image(image, gl.image_axes(Vec2::ZERO))
            } else {
                Ok(())
            }
        })
    }

    /// Draws the set bits of a bitmap in the raster colour, with its point `origin` at the raster position,
    /// and then moves the raster position by `advance`.
    #[doc(alias = "glBitmap")]
    pub fn bitmap(&mut self, size: [u32; 2], origin: impl Into<Vec2>, advance: impl Into<Vec2>, bits: &[u8]) -> Result {
        let (origin, advance) = (origin.into(), advance.into());
        let pixels = Pixels::new(PixelFormat::ColorIndex, PixelType::Bitmap, bits);
        self.with_image("Bitmap", pixels, &size, move |gl, image| {
            gl.state.require_programs()?;
            if gl.rasterizes(FeedbackToken::Bitmap) {
                // The margin keeps a position that the transform left just short of a pixel's edge on that edge.
                let corner = (gl.raster_point() - origin + 1.0 / 1024.0).floor();
                let axes = corner.to_array().map(|origin| Zoomed { origin, zoom: 1.0 });
                gl.draw_rows(image, axes, Raster::Bitmap, |_, y, row| image.read_bits([y, 0, 0], row))?;
            }
            let raster = &mut gl.state.current.raster;
            if raster.valid {
                raster.window += advance.extend(0.0).extend(0.0);
            }
            Ok(())
        })
    }

    fn raster_point(&self) -> Vec2 {
        self.state.current.raster.window.truncate().truncate()
    }

    pub(super) fn require_destination(&mut self, kind: PixelKind) -> Result {
        self.state.require_programs()?;
        self.follow_target();
        if self.state.framebuffers.draw.is_some() {
            self.renderer()?.require_target()?;
        }
        require_buffers(&self.state.surface, kind)
    }

    /// Whether a rectangle at the raster position makes fragments. In feedback mode it is recorded instead.
    pub(super) fn rasterizes(&mut self, token: FeedbackToken) -> bool {
        let valid = self.state.current.raster.valid;
        if valid && self.render_mode == RenderMode::Feedback {
            self.feedback.write_raster(token, &self.state);
        }
        valid && self.render_mode == RenderMode::Render
    }

    /// Where an image lands that lacks its first `skipped` columns and rows.
    pub(super) fn image_axes(&self, skipped: Vec2) -> [Zoomed; 2] {
        let zoom = self.state.pixel.zoom;
        let origin = self.raster_point() + skipped * zoom;
        [0, 1].map(|axis| Zoomed { origin: origin[axis], zoom: zoom[axis] })
    }

    fn draw_image(&mut self, image: &ClientImage<'_>, axes: [Zoomed; 2]) -> Result {
        let read_depths = |gl: &Self, y: u32, row: &mut [u32]| {
            let depths: &mut [f32] = bytemuck::cast_slice_mut(row);
            image.read_depths([y, 0, 0], &gl.state.pixel.transfer, depths);
            depths.iter_mut().for_each(|depth| *depth = gl.state.surface.stored_depth(*depth));
        };
        match image.layout.format.kind() {
            PixelKind::Stencil => self.draw_stencil(image, axes),
            PixelKind::Depth => self.draw_rows(image, axes, Raster::DepthImage, read_depths),
            PixelKind::DepthStencil => {
                self.draw_stencil(image, axes)?;
                let writes = Writes { depth: self.state.depth.mask, ..Writes::default() };
                self.write_rows(plane_size(image), axes, Raster::DepthImage, writes, read_depths)
            }
            PixelKind::Color if self.state.is(Capability::PixelTexture) => {
                self.draw_rows(image, axes, Raster::PixelTexture, |gl, y, row| {
                    let deep = |color: glam::Vec4| color.to_array().map(to_unorm16);
                    image.read_colors([y, 0, 0], &gl.state.pixel.transfer, bytemuck::cast_slice_mut(row), deep);
                })
            }
            PixelKind::Color => self.draw_rows(image, axes, Raster::ColorImage, |gl, y, row| {
                image.read_rgba8([y, 0, 0], &gl.state.pixel.transfer, bytemuck::cast_slice_mut(row));
            }),
        }
    }

    fn draw_rows<F>(&mut self, image: &ClientImage<'_>, axes: [Zoomed; 2], raster: Raster, read_row: F) -> Result
    where
        F: Fn(&Self, u32, &mut [u32]),
    {
        let pixel_texture = raster == Raster::PixelTexture;
        self.refresh(pixel_texture);
        self.for_each_strip(
            plane_size(image),
            axes,
            1 + usize::from(pixel_texture),
            read_row,
            |gl, rect, mut part, words| {
                if raster == Raster::ColorImage
                    && gl.renderer()?.copies_colors_faster(rect.area())
                    && stores_colors_as_they_are(&gl.state)
                    && let Some(shown) = part.unzoomed(rect)
                {
                    let (pitch, to) = (part.size()[0], (rect, gl.state.draw_buffers()));
                    let words = &mut words[shown.y as usize * pitch as usize + shown.x as usize..];
                    return gl.renderer()?.write_colors(words, pitch, to);
                }
                let id = gl.start_image(raster, ImageSource::Tables)?;
                let Self { state, drawing, renderer, .. } = gl;
                let renderer = require(renderer)?;
                part.offset = renderer.add_table(words)?;
                let triangles = &mut drawing.tessellator.triangles;
                triangles.set_image(state, &drawing.cache.current().varyings, rect, &part);
                renderer.draw(id, triangles, 0..triangles.indices.len())?;
                renderer.end_draw()
            },
        )
    }

    /// Names the state of one draw of an image. The setup must be fresh.
    pub(super) fn start_image(&mut self, raster: Raster, image: ImageSource) -> Result<StateId> {
        let Self { state, drawing, renderer, .. } = self;
        let renderer = require(renderer)?;
        renderer.start_draws(1)?;
        let is_projective = |&set: &usize| state.current.raster.tex_coords[set].w != 1.0;
        let projective =
            raster != Raster::PixelTexture && drawing.cache.current().varyings.sets.iter().any(is_projective);
        let channels = &state.current.raster.color.to_array()[..3 + usize::from(state.surface.alpha)];
        let pure_colors =
            state.is(Capability::ColorLogicOp) && channels.iter().all(|&channel| channel == 0.0 || channel == 1.0);
        let variant = Variant { raster, image, polygons: false, projective, pure_colors, ..Variant::POLYGONS };
        drawing.state_id(state, renderer, variant)
    }

    /// Writes an image past all tests but the scissor's, and past texturing, fog and blending.
    pub(super) fn write_rows<F>(
        &mut self,
        size: [u32; 2],
        axes: [Zoomed; 2],
        raster: Raster,
        writes: Writes,
        read_row: F,
    ) -> Result
    where
        F: Fn(&Self, u32, &mut [u32]),
    {
        let mut setup = Setup::writing(&self.state, writes);
        setup.shader.interface.raster = raster;
        self.for_each_strip(size, axes, 1, read_row, |gl, rect, mut part, words| {
            let Self { state, renderer, drawing, .. } = gl;
            let renderer = require(renderer)?;
            part.offset = renderer.add_table(words)?;
            drawing.tessellator.triangles.set_image(state, &Varyings::default(), rect, &part);
            renderer.draw_once(&mut setup, &drawing.tessellator.triangles)
        })
    }

    /// Hands `draw` each strip of an image that shows: its place in the window, its part of the image, and its words.
    pub(super) fn for_each_strip(
        &mut self,
        size: [u32; 2],
        axes: [Zoomed; 2],
        words_per_pixel: usize,
        read_row: impl Fn(&Self, u32, &mut [u32]),
        mut draw: impl FnMut(&mut Self, Rect, ImagePart, &mut [u32]) -> Result,
    ) -> Result {
        self.renderer()?.require_target()?;
        let Some((shown, whole)) = ImagePart::within(self.state.scissor_box(), size, axes) else { return Ok(()) };
        let columns = whole.pixels[0].clone();
        let mut row = try_filled(0, (columns.end as usize).saturating_mul(words_per_pixel))?;
        let mut words = Vec::new();
        for part in whole.strips() {
            words.clear();
            for y in part.pixels[1].clone() {
                read_row(self, y, &mut row);
                words.extend(&row[columns.start as usize * words_per_pixel..]);
            }
            let rect = part.covered(shown);
            if !rect.is_empty() {
                draw(self, rect, part, &mut words)?;
            }
        }
        Ok(())
    }
}

/// A null image draws nothing.
pub(super) fn plane_size(image: &ClientImage<'_>) -> [u32; 2] {
    if image.is_null() { [0; 2] } else { [image.size()[0], image.size()[1]] }
}
