//! Drawing images and bitmaps at the raster position.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::Vec2;

use super::command::Effect;
use super::read_pixels::require_buffers;
use super::targets::require;
use super::{Context, RenderMode};
use crate::base::{Rect, Result, try_filled};
use crate::geometry::{FeedbackToken, ImagePart, Varyings, Zoomed};
use crate::key::{Raster, Setup, Variant, Writes};
use crate::pixels::{ClientImage, PixelFormat, PixelKind, PixelType, Pixels, to_unorm16};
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

/// Large images are drawn in strips of about this many pixels, which bounds their memory.
const STRIP_PIXELS: usize = 1 << 20;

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
            if gl.rasterizes(FeedbackToken::DrawPixel) { gl.draw_image(image, Vec2::ZERO) } else { Ok(()) }
        })
    }

    /// Draws a rectangle of the framebuffer again at the raster position. It reads the pixels back to do so.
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
            if !gl.rasterizes(FeedbackToken::CopyPixel) {
                return Ok(());
            }
            let (rect, words) = gl.read_words(kind, Rect::new(origin, size))?;
            let skipped = Vec2::new(rect.x.abs_diff(origin[0]) as f32, rect.y.abs_diff(origin[1]) as f32);
            gl.draw_image(&ClientImage::of_words(kind, rect.size(), &words)?, skipped)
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
                gl.draw_rows(image, axes, Raster::Bitmap, |_, y, row| {
                    row.iter_mut().zip(image.indices([y, 0, 0])).for_each(|(word, bit)| *word = bit as u32);
                })?;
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

    fn require_destination(&mut self, kind: PixelKind) -> Result {
        self.state.require_programs()?;
        self.follow_target();
        if self.state.framebuffers.draw.is_some() {
            self.renderer()?.require_target()?;
        }
        require_buffers(&self.state.surface, kind)
    }

    /// Whether a rectangle at the raster position makes fragments. In feedback mode it is recorded instead.
    fn rasterizes(&mut self, token: FeedbackToken) -> bool {
        let valid = self.state.current.raster.valid;
        if valid && self.render_mode == RenderMode::Feedback {
            self.feedback.write_raster(token, &self.state);
        }
        valid && self.render_mode == RenderMode::Render
    }

    /// Draws an image that lacks its first `skipped` columns and rows.
    fn draw_image(&mut self, image: &ClientImage<'_>, skipped: Vec2) -> Result {
        let zoom = self.state.pixel.zoom;
        let origin = self.raster_point() + skipped * zoom;
        let axes = [0, 1].map(|axis| Zoomed { origin: origin[axis], zoom: zoom[axis] });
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
                let Self { state, drawing, renderer, .. } = gl;
                let renderer = require(renderer)?;
                renderer.start_draws(1)?;
                let is_projective = |&set: &usize| state.current.raster.tex_coords[set].w != 1.0;
                let projective = !pixel_texture && drawing.cache.current().varyings.sets.iter().any(is_projective);
                let id = drawing.state_id(
                    state,
                    renderer,
                    Variant { raster, polygons: false, projective, ..Variant::POLYGONS },
                )?;
                part.offset = renderer.add_table(words)?;
                let triangles = &mut drawing.tessellator.triangles;
                triangles.set_image(state, &drawing.cache.current().varyings, rect, &part);
                renderer.draw(id, triangles, 0..triangles.indices.len())?;
                renderer.end_draw()
            },
        )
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
    fn for_each_strip(
        &mut self,
        size: [u32; 2],
        axes: [Zoomed; 2],
        words_per_pixel: usize,
        read_row: impl Fn(&Self, u32, &mut [u32]),
        mut draw: impl FnMut(&mut Self, Rect, ImagePart, &[u32]) -> Result,
    ) -> Result {
        self.renderer()?.require_target()?;
        let (across, up) = spans(self.state.scissor_box());
        let (across, up) = (axes[0].covered(0..size[0], across), axes[1].covered(0..size[1], up));
        let (columns, rows) = (axes[0].visible(size[0], across.clone()), axes[1].visible(size[1], up.clone()));
        if across.is_empty() || up.is_empty() || columns.is_empty() {
            return Ok(());
        }
        let mut row = try_filled(0, columns.end as usize * words_per_pixel)?;
        let mut words = Vec::new();
        let strip_rows = (STRIP_PIXELS / columns.len()).max(1);
        for first in rows.clone().step_by(strip_rows) {
            let strip = first..rows.end.min(first.saturating_add(strip_rows as u32));
            words.clear();
            for y in strip.clone() {
                read_row(self, y, &mut row);
                words.extend(&row[columns.start as usize * words_per_pixel..]);
            }
            let rect = rect_of(across.clone(), axes[1].covered(strip.clone(), up.clone()));
            if !rect.is_empty() {
                draw(self, rect, ImagePart { axes, pixels: [columns.clone(), strip], offset: 0 }, &words)?;
            }
        }
        Ok(())
    }

    /// A shader cannot write stencil, so the runs of each value are drawn with that value as the reference.
    fn draw_stencil(&mut self, image: &ClientImage<'_>, axes: [Zoomed; 2]) -> Result {
        let read_row = |gl: &Self, y: u32, row: &mut [u32]| {
            let values = image.indices([y, 0, 0]).map(|index| gl.state.pixel.transfer.stencil(index) as u8);
            row.iter_mut().zip(values).for_each(|(word, value)| *word = value.into());
        };
        self.for_each_strip(plane_size(image), axes, 1, read_row, |gl, rect, part, words| {
            let ((across, up), [columns, rows]) = (spans(rect), part.pixels);
            let mut runs = BTreeMap::<u8, Vec<Rect>>::new();
            for (y, row) in rows.zip(words.chunks_exact(columns.len())) {
                let mut x = columns.start;
                for run in row.chunk_by(|a, b| a == b) {
                    let end = x + run.len() as u32;
                    let covered =
                        rect_of(axes[0].covered(x..end, across.clone()), axes[1].covered(y..y + 1, up.clone()));
                    runs.entry(run[0] as u8).or_default().extend(Some(covered).filter(|rect| !rect.is_empty()));
                    x = end;
                }
            }
            let Self { state, drawing, renderer, .. } = gl;
            let triangles = &mut drawing.tessellator.triangles;
            for (value, rects) in runs {
                triangles.start_plain();
                rects.into_iter().for_each(|rect| triangles.add_plain(&state.surface, rect, 0.0, glam::Vec4::ZERO));
                let writes = Writes { stencil: Some(value), ..Writes::default() };
                require(renderer)?.draw_once(&mut Setup::writing(state, writes), triangles)?;
            }
            Ok(())
        })
    }
}

/// A null image draws nothing.
fn plane_size(image: &ClientImage<'_>) -> [u32; 2] {
    if image.is_null() { [0; 2] } else { [image.size()[0], image.size()[1]] }
}

/// The columns and the rows of a rectangle within a target.
fn spans(rect: Rect) -> (Range<i32>, Range<i32>) {
    (rect.x..rect.x + rect.width as i32, rect.y..rect.y + rect.height as i32)
}

fn rect_of(across: Range<i32>, up: Range<i32>) -> Rect {
    Rect::new([across.start, up.start], [across.len() as u32, up.len() as u32])
}
