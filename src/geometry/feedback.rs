//! Feedback (OpenGL 1.5, section 5.3).

use glam::Vec4;

use super::assemble::Sink;
use super::clip::Corners;
use super::shade::{COLOR, POSITION};
use crate::state::State;
use crate::state::dialect::Dialect;

tokens! {
    /// What feedback tells of each vertex.
    pub enum FeedbackType {
        /// Window x and y.
        Xy = 0x0600,
        /// Window x, y and z.
        Xyz = 0x0601,
        /// `Xyz`, and the colour.
        XyzColor = 0x0602 as "GL_3D_COLOR",
        /// `XyzColor`, and the texture coordinates.
        XyzColorTexture = 0x0603 as "GL_3D_COLOR_TEXTURE",
        /// `XyzColorTexture`, with clip w after z.
        XyzwColorTexture = 0x0604 as "GL_4D_COLOR_TEXTURE",
    }

    /// What starts each record of feedback, as a float.
    pub enum FeedbackToken {
        PassThrough = 0x0700 as "GL_PASS_THROUGH_TOKEN",
        Point = 0x0701 as "GL_POINT_TOKEN",
        Line = 0x0702 as "GL_LINE_TOKEN",
        Polygon = 0x0703 as "GL_POLYGON_TOKEN",
        Bitmap = 0x0704 as "GL_BITMAP_TOKEN",
        DrawPixel = 0x0705 as "GL_DRAW_PIXEL_TOKEN",
        CopyPixel = 0x0706 as "GL_COPY_PIXEL_TOKEN",
        LineReset = 0x0707 as "GL_LINE_RESET_TOKEN",
    }
}

#[derive(Debug)]
pub struct Feedback {
    /// `None` until the program has given a buffer.
    pub capacity: Option<usize>,
    pub ty: FeedbackType,
    pub values: Vec<f32>,
    pub overflowed: bool,
}

impl Default for Feedback {
    fn default() -> Self {
        Self { capacity: None, ty: FeedbackType::Xy, values: Vec::new(), overflowed: false }
    }
}

impl Feedback {
    pub(super) fn coord_set(state: &State) -> usize {
        if state.dialect == Dialect::Arb { 0 } else { state.texturing.transform }
    }

    pub fn write(&mut self, values: &[f32]) {
        let room = self.capacity.unwrap_or(0) - self.values.len();
        self.overflowed |= values.len() > room;
        self.values.extend(values.iter().take(room));
    }

    pub fn write_token(&mut self, token: FeedbackToken) {
        self.write(&[token.token() as f32]);
    }

    fn write_vertex(&mut self, window: Vec4, color: Vec4, tex_coord: Vec4) {
        let (coordinates, parts) = match self.ty {
            FeedbackType::Xy => (2, 0),
            FeedbackType::Xyz => (3, 0),
            FeedbackType::XyzColor => (3, 1),
            FeedbackType::XyzColorTexture => (3, 2),
            FeedbackType::XyzwColorTexture => (4, 2),
        };
        self.write(&window.to_array()[..coordinates]);
        self.write(bytemuck::cast_slice(&[color, tex_coord][..parts]));
    }

    /// The record of a bitmap or an image.
    pub fn write_raster(&mut self, token: FeedbackToken, state: &State) {
        let raster = &state.current.raster;
        self.write_token(token);
        self.write_vertex(raster.window, raster.color, raster.tex_coords[Self::coord_set(state)]);
    }

    pub(super) fn sink<'a>(&'a mut self, state: &'a State) -> impl Sink {
        Recorder { feedback: self, state }
    }
}

struct Recorder<'a> {
    feedback: &'a mut Feedback,
    state: &'a State,
}

impl Recorder<'_> {
    fn vertex(&mut self, row: &[Vec4]) {
        self.feedback.write_vertex(self.state.viewport.to_window(row[POSITION]), row[COLOR], row[COLOR + 1]);
    }
}

impl Sink for Recorder<'_> {
    const RASTERIZES: bool = false;

    fn point(&mut self, row: &[Vec4]) {
        self.feedback.write_token(FeedbackToken::Point);
        self.vertex(row);
    }

    fn line(&mut self, from: &[Vec4], to: &[Vec4], reset: bool) {
        self.feedback.write_token(if reset { FeedbackToken::LineReset } else { FeedbackToken::Line });
        self.vertex(from);
        self.vertex(to);
    }

    fn polygon(&mut self, corners: &Corners) {
        self.feedback.write_token(FeedbackToken::Polygon);
        self.feedback.write(&[corners.len() as f32]);
        corners.iter().for_each(|row| self.vertex(row));
    }
}
