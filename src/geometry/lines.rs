//! Lines as parallelograms and rectangles (OpenGL 1.5, section 3.4).

use std::ops::Range;

use glam::{Vec2, Vec4};

use super::shade::POSITION;
use super::triangles::Rasterizer;
use crate::state::State;
use crate::state::enables::Capability;
use crate::state::limits::MAX_LINE_WIDTH;

/// A half length within which all of a line is wholly covered.
const ENDLESS: f32 = 1e9;

pub(super) fn are_smooth(state: &State) -> bool {
    state.is(Capability::LineSmooth) && !state.is_multisampled()
}

/// A line measured in steps of one fragment: columns or rows if it is aliased, and pixels of length if not.
struct Stroke<'a> {
    ends: [&'a [Vec4]; 2],
    start: Vec2,
    /// From the first end to the second.
    along: Vec2,
    /// From the middle of the line to its edge.
    across: Vec2,
    /// The fraction of `along` at step 0, and that of one step.
    origin: f32,
    step: f32,
    steps: f32,
}

/// The edge between two columns at which a line that runs along `direction` starts or stops, by the diamond-exit rule.
fn column_edge(major: f32, minor: f32, direction: f32) -> f32 {
    let center = major.floor() + 0.5;
    let in_diamond = (major - center).abs() + (minor - minor.floor() - 0.5).abs() < 0.5;
    let before_center = (major - center) * direction <= 0.0;
    center + if in_diamond || before_center { -0.5 } else { 0.5 } * direction
}

/// Window coordinates as the hardware snaps them, so that rounding in the transform decides no tie.
fn snap(window: Vec2) -> Vec2 {
    (window * 256.0).round() / 256.0
}

impl Rasterizer<'_> {
    pub(super) fn draw_line(&mut self, from: &[Vec4], to: &[Vec4]) {
        let (start, end) = (snap(self.window(from)), snap(self.window(to)));
        let (ends, along) = ([from, to], end - start);
        if along == Vec2::ZERO {
            return;
        }
        let width = self.state.lines.width.min(MAX_LINE_WIDTH);
        let stroke = if are_smooth(self.state) || self.state.is_multisampled() {
            let (steps, across) = (along.length(), along.perp().normalize() * width / 2.0);
            Stroke { ends, start, along, across, origin: 0.0, step: steps.recip(), steps }
        } else {
            let (major, minor) = if along.x.abs() >= along.y.abs() { (0, 1) } else { (1, 0) };
            let direction = along[major].signum();
            let [first, last] = [start, end].map(|point| column_edge(point[major], point[minor], direction));
            let across = Vec2::AXES[minor] * width.round().max(1.0) / 2.0;
            let (origin, step) = ((first - start[major]) / along[major], direction / along[major]);
            Stroke { ends, start, along, across, origin, step, steps: (last - first) * direction }
        };
        if stroke.steps > 0.0 {
            self.out.area += stroke.steps * width;
            self.stipple(&stroke);
        }
    }

    fn stipple(&mut self, stroke: &Stroke<'_>) {
        let (pattern, factor) = (self.state.lines.stipple_pattern, self.state.lines.stipple_factor as f32);
        if !self.state.is(Capability::LineStipple) || pattern == u16::MAX {
            return self.dash(stroke, 0.0..stroke.steps);
        }
        let count = *self.stipple_count;
        let (mut bit, last) = ((count / factor) as u32, ((count + stroke.steps) / factor).ceil() as u32);
        while bit < last {
            let from_here = pattern.rotate_right(bit % 16);
            let (is_on, length) = (from_here & 1 != 0, from_here.trailing_ones().max(from_here.trailing_zeros()));
            if is_on {
                let step = |bit: u32| (bit as f32 * factor - count).clamp(0.0, stroke.steps);
                self.dash(stroke, step(bit)..step(bit + length));
            }
            bit += length;
        }
        *self.stipple_count = (count + stroke.steps) % (16.0 * factor);
    }

    fn dash(&mut self, stroke: &Stroke<'_>, steps: Range<f32>) {
        let smooth = are_smooth(self.state);
        // A smooth line fades out over the half pixel around it.
        let fringe = if smooth { 0.5 } else { 0.0 };
        let (half_width, half_length) = (stroke.across.length(), (steps.end - steps.start) / 2.0);
        let [from, to] = stroke.ends;
        let step_length = stroke.along.length() * stroke.step;
        for (end, side) in [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)] {
            let (across, along) = (side * (half_width + fringe), end * (half_length + fringe));
            let fraction = stroke.origin + (steps.start + half_length + along) * stroke.step;
            let in_clip = clip_fraction(fraction, from[POSITION].w, to[POSITION].w);
            self.out
                .rows
                .extend(from.iter().zip(to).take(self.varyings.stride()).map(|(&a, &b)| a + (b - a) * in_clip));
            let window = stroke.start + stroke.along * fraction + stroke.across * (across / half_width);
            let shape = match smooth {
                true => Vec4::new(across, along, half_width, half_length),
                false => Vec4::new(0.0, along * step_length, 1.0, ENDLESS),
            };
            self.finish_row_at(window, shape);
        }
        self.out.close_fan(4, false);
    }
}

/// The fraction of a line in clip space that lies at a fraction of it on the screen.
fn clip_fraction(on_screen: f32, from_w: f32, to_w: f32) -> f32 {
    let at = |t: f32| (t / to_w, (1.0 - t) / from_w + t / to_w);
    let (part, inverse_w) = at(on_screen);
    // A little past an end, a steep line can pass its vanishing point.
    let (part, inverse_w) =
        if inverse_w * from_w.max(to_w) > 0.5 { (part, inverse_w) } else { at(on_screen.clamp(0.0, 1.0)) };
    part / inverse_w
}
