//! Rectangles in window coordinates: images, bitmaps and clears.

use std::ops::Range;

use glam::{UVec4, Vec2, Vec4};

use super::{Triangles, Varyings};
use crate::base::Rect;
use crate::state::State;
use crate::state::surface::Surface;
use crate::state::vertex_row::{Column, Tail};

/// A centre on an edge between two pixels of an image goes to the one above or to the right.
const TIE: f32 = 1.0 / 256.0;

/// Where the pixels of an image land along one axis (OpenGL 1.5, section 3.6.5).
#[derive(Clone, Copy, Debug)]
pub struct Zoomed {
    pub origin: f32,
    pub zoom: f32,
}

impl Zoomed {
    /// The window pixels, within `limit`, that some image pixels cover.
    fn covered(self, pixels: Range<u32>, limit: Range<i32>) -> Range<i32> {
        let edge = |pixel: u32| (f64::from(self.origin) + f64::from(self.zoom) * f64::from(pixel) - 0.5).ceil() as i32;
        let (a, b) = (edge(pixels.start), edge(pixels.end));
        a.min(b).max(limit.start)..a.max(b).min(limit.end)
    }

    /// The image coordinate at a window coordinate.
    fn image_at(self, window: f32) -> f32 {
        (window + TIE - self.origin) / self.zoom
    }

    /// The image coordinate at the window's edge, and its change from one pixel to the next.
    pub fn start_and_step(self) -> (f64, f64) {
        let step = f64::from(self.zoom).recip();
        ((f64::from(TIE) - f64::from(self.origin)) * step, step)
    }

    /// Which of some image pixels a pixel of the window shows.
    pub fn pixel_at(self, window: i32, pixels: Range<u32>) -> u32 {
        (self.image_at(window as f32 + 0.5) as u32).clamp(pixels.start, pixels.end - 1)
    }

    /// The image pixels, of `count`, that can show in some window pixels.
    fn visible(self, count: u32, window: Range<i32>) -> Range<u32> {
        let [a, b] = [window.start, window.end].map(|edge| self.image_at(edge as f32));
        (a.min(b) as u32).min(count)..(a.max(b) as u32).saturating_add(1).min(count)
    }
}

/// The pixels of a bitmap that are drawn: those whose word has this value in these bits.
#[derive(Clone, Copy, Debug)]
pub struct Selector {
    pub bits: u8,
    pub value: u8,
}

/// The part of an image that one draw shows.
#[derive(Clone, Debug)]
pub struct ImagePart {
    pub axes: [Zoomed; 2],
    /// Its columns and rows in the image.
    pub pixels: [Range<u32>; 2],
    /// Its first word in the tables, and the pixels that each of its rows is padded with there.
    pub offset: u32,
    pub padding: u32,
    pub selector: Selector,
}

impl ImagePart {
    /// What an image of `size` covers of a rectangle within the window, if anything, and the part that shows there.
    pub fn within(limit: Rect, size: [u32; 2], axes: [Zoomed; 2]) -> Option<(Rect, Self)> {
        let selector = Selector { bits: 1, value: 1 };
        let whole = Self { axes, pixels: size.map(|side| 0..side), offset: 0, padding: 0, selector };
        let rect = whole.covered(limit);
        let part = Self { pixels: [0, 1].map(|axis| axes[axis].visible(size[axis], span(rect, axis))), ..whole };
        (!rect.is_empty() && !part.size().contains(&0)).then_some((rect, part))
    }

    /// What it covers of a rectangle within the window.
    pub fn covered(&self, limit: Rect) -> Rect {
        let [across, up] = [0, 1].map(|axis| self.axes[axis].covered(self.pixels[axis].clone(), span(limit, axis)));
        Rect::new([across.start, up.start], [across.len() as u32, up.len() as u32])
    }

    /// Without zoom, the pixels that land on a rectangle which it covers, counted from its own first.
    pub fn unzoomed(&self, rect: Rect) -> Option<Rect> {
        let start = |axis: usize| {
            let pixels = self.pixels[axis].clone();
            (self.axes[axis].pixel_at(span(rect, axis).start, pixels.clone()) - pixels.start) as i32
        };
        let found = self.axes.iter().all(|axis| axis.zoom == 1.0).then(|| Rect::new([0, 1].map(start), rect.size()))?;
        (found.intersection(Rect::of_size(self.size())) == found).then_some(found)
    }

    /// Parts of about a million pixels each, which bounds their memory.
    pub fn strips(&self) -> impl Iterator<Item = Self> {
        const STRIP_PIXELS: usize = 1 << 20;
        let [columns, rows] = &self.pixels;
        let height = (STRIP_PIXELS / columns.len().max(64)).max(1);
        rows.clone().step_by(height).map(move |first| {
            let strip = first..rows.end.min(first.saturating_add(height as u32));
            Self { pixels: [columns.clone(), strip], ..*self }
        })
    }

    pub fn size(&self) -> [u32; 2] {
        self.pixels.clone().map(|pixels| pixels.len() as u32)
    }
}

/// The columns or the rows of a rectangle within the window.
fn span(rect: Rect, axis: usize) -> Range<i32> {
    let start = [rect.x, rect.y][axis];
    start..start + rect.size()[axis] as i32
}

fn corners(rect: Rect) -> [Vec2; 4] {
    let (low, size) = (Vec2::new(rect.x as f32, rect.y as f32), Vec2::new(rect.width as f32, rect.height as f32));
    [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|corner| low + size * corner)
}

impl Triangles {
    /// Starts over with rows of a position and a colour.
    pub fn start_plain(&mut self) {
        self.reset(2);
    }

    pub fn add_plain(&mut self, surface: &Surface, rect: Rect, depth: f32, color: Vec4) {
        self.add_rectangle(surface, rect, depth, |rows, _| rows.push(color));
    }

    /// Starts over with one rectangle that has the raster position's attributes and shows `part`.
    pub fn set_image(&mut self, state: &State, varyings: &Varyings, rect: Rect, part: &ImagePart) {
        let raster = &state.current.raster;
        let tail = Tail { image: true, ..Tail::NONE };
        self.reset(varyings.stride() + tail.columns().count());
        let ([width, height], Selector { bits, value }) = (part.size(), part.selector);
        let source =
            UVec4::new(part.offset, width, height, part.padding << 16 | u32::from(bits) << 8 | u32::from(value));
        self.add_rectangle(&state.surface, rect, raster.window.z, |row, window| {
            row.push(raster.color);
            if varyings.secondary {
                row.push(raster.secondary_color.with_w(if varyings.secondary_alpha {
                    1.0
                } else {
                    raster.fog_distance
                }));
            }
            row.extend(varyings.sets.iter().map(|&set| raster.tex_coords[set]));
            row.extend(varyings.secondary_alpha.then_some(Vec4::splat(raster.fog_distance)));
            let at = |axis: usize| part.axes[axis].image_at(window[axis]) - part.pixels[axis].start as f32;
            row.extend(tail.columns().map(|column| match column {
                Column::Pixel => Vec4::new(at(0), at(1), 0.0, 0.0),
                _ => bytemuck::cast(source),
            }));
        });
    }

    fn add_rectangle(&mut self, surface: &Surface, rect: Rect, depth: f32, rest: impl Fn(&mut Vec<Vec4>, Vec2)) {
        for window in corners(rect) {
            self.rows.push(surface.to_device(window).extend(surface.stored_depth(depth)).extend(1.0));
            rest(&mut self.rows, window);
            self.include(window);
        }
        self.area += rect.area() as f32;
        self.close_fan(4, false);
    }
}
