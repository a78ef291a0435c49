//! The settings of points, lines and polygons.

use super::Context;
use crate::base::Result;
use crate::pixels::{Packer, PixelFormat, PixelLayout, PixelType, Pixels};
use crate::state::raster::{Face, HintMode, HintTarget, PointParameter, PolygonMode, Winding};

const STIPPLE_SIZE: [u32; 2] = [32, 32];

impl Context {
    /// Sets the diameter of points in pixels.
    #[doc(alias = "glPointSize")]
    pub fn point_size(&mut self, size: f32) -> Result {
        self.set_per_draw("PointSize", move |state| positive(size).map(|size| state.points.size = size))
    }

    /// Sets how the size of points follows their distance.
    #[doc(alias("glPointParameterf", "glPointParameterfv", "glPointParameteri", "glPointParameteriv"))]
    pub fn point_parameter(&mut self, setting: PointParameter) -> Result {
        self.set_per_draw("PointParameter", move |state| state.points.set(setting))
    }

    /// Sets the width of lines in pixels.
    #[doc(alias = "glLineWidth")]
    pub fn line_width(&mut self, width: f32) -> Result {
        self.set_per_draw("LineWidth", move |state| positive(width).map(|width| state.lines.width = width))
    }

    /// Sets the dashes of lines: each bit, from the lowest on, stands for `factor` pixels, clamped to 1..=256.
    #[doc(alias = "glLineStipple")]
    pub fn line_stipple(&mut self, factor: u32, pattern: u16) -> Result {
        self.set("LineStipple", move |state| {
            (state.lines.stipple_factor, state.lines.stipple_pattern) = (factor.clamp(1, 256), pattern);
        })
    }

    /// Chooses the sides that `CullFace` removes.
    #[doc(alias = "glCullFace")]
    pub fn cull_face(&mut self, face: Face) -> Result {
        self.set("CullFace", move |state| state.polygons.cull_face = face)
    }

    /// Chooses which polygons face the viewer.
    #[doc(alias = "glFrontFace")]
    pub fn front_face(&mut self, winding: Winding) -> Result {
        self.set("FrontFace", move |state| state.polygons.front_face = winding)
    }

    /// Chooses between corners, outlines and filled polygons.
    #[doc(alias = "glPolygonMode")]
    pub fn polygon_mode(&mut self, face: Face, mode: PolygonMode) -> Result {
        self.set("PolygonMode", move |state| state.polygons.modes[face.sides()].fill(mode))
    }

    /// Sets the depth offset of polygons: `factor` times their slope, plus `units` least resolvable steps.
    #[doc(alias = "glPolygonOffset")]
    pub fn polygon_offset(&mut self, factor: f32, units: f32) -> Result {
        self.set("PolygonOffset", move |state| {
            (state.polygons.offset_factor, state.polygons.offset_units) = (factor, units)
        })
    }

    /// Sets the polygon stipple from a 32 by 32 bitmap, read with the unpack settings.
    #[doc(alias = "glPolygonStipple")]
    pub fn polygon_stipple(&mut self, bitmap: &[u8]) -> Result {
        let pixels = Pixels::new(PixelFormat::ColorIndex, PixelType::Bitmap, bitmap);
        self.with_image("PolygonStipple", pixels, &STIPPLE_SIZE, |gl, image| {
            let row = |y: usize| image.indices([y as u32, 0, 0]).fold(0, |bits, bit| bits << 1 | bit as u32);
            gl.state.polygon_stipple = std::array::from_fn(row);
            gl.drawing.invalidate();
            Ok(())
        })
    }

    /// Writes the polygon stipple as a bitmap, with the pack settings.
    #[doc(alias = "glGetPolygonStipple")]
    pub fn get_polygon_stipple(&self, out: &mut [u8]) -> Result {
        self.inspect("GetPolygonStipple", |gl| {
            let layout = PixelLayout::new(PixelFormat::ColorIndex, PixelType::Bitmap)?;
            let mut packer = Packer::new(layout, &STIPPLE_SIZE, &gl.state.pack, out)?;
            for (y, bits) in (0..).zip(gl.state.polygon_stipple) {
                packer.write_indices([y, 0, 0], 0, (0..32).rev().map(|bit| (bits >> bit) as i32));
            }
            Ok(())
        })
    }

    /// Stores a hint. Every hint is drawn as `Nicest`.
    #[doc(alias = "glHint")]
    pub fn hint(&mut self, target: HintTarget, mode: HintMode) -> Result {
        self.set("Hint", move |state| state.hints.0[target as usize] = mode)
    }
}

fn positive(size: f32) -> Result<f32> {
    ensure!(size > 0.0, InvalidValue, "{size} is not positive");
    Ok(size)
}
