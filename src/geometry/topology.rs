//! Which vertices form each point, line and polygon of the ten primitives.

use std::ops::Range;

use super::Vertices;
use crate::state::raster::Primitive;

/// Longer primitives are drawn in pieces, which bounds the memory of a draw.
/// A multiple of 2, 3 and 4, so that a piece ends with a whole primitive and an even triangle.
pub const PIECE_VERTICES: usize = 65_532;

/// One `Begin`/`End` pair or array draw, or a piece of one.
#[derive(Clone, Debug)]
pub struct Run {
    pub primitive: Primitive,
    /// Positions in the draw's indices, or vertices if it has none.
    pub range: Range<u32>,
    /// Whether a piece came before.
    pub continues: bool,
    /// Whether a piece follows.
    pub unfinished: bool,
}

impl Run {
    pub fn whole(primitive: Primitive, range: Range<usize>) -> Self {
        Self { primitive, range: range.start as u32..range.end as u32, continues: false, unfinished: false }
    }
}

/// What a piece repeats from the one before: the primitive's first vertex, and how many last ones.
pub(super) fn carried(primitive: Primitive) -> (bool, usize) {
    match primitive {
        Primitive::LineLoop | Primitive::TriangleFan | Primitive::Polygon => (true, 1),
        Primitive::LineStrip => (false, 1),
        Primitive::TriangleStrip | Primitive::QuadStrip => (false, 2),
        _ => (false, 0),
    }
}

/// Splits a primitive of `count` vertices. Each piece comes with the positions of its vertices.
pub fn pieces(primitive: Primitive, count: usize) -> impl Iterator<Item = (Run, impl Iterator<Item = usize> + Clone)> {
    (0..count).step_by(PIECE_VERTICES).map(move |start| {
        let end = count.min(start + PIECE_VERTICES);
        let (hub, tail) = if start > 0 { carried(primitive) } else { (false, 0) };
        let whole = Run::whole(primitive, 0..usize::from(hub) + tail + end - start);
        (Run { continues: start > 0, unfinished: end < count, ..whole }, (0..usize::from(hub)).chain(start - tail..end))
    })
}

/// Runs of one class, all points, all lines or all polygons, over the same vertices.
#[derive(Clone, Copy)]
pub struct Draw<'a> {
    pub vertices: &'a Vertices,
    pub indices: Option<&'a [u32]>,
    pub runs: &'a [Run],
    /// Whether it comes from a display list or a static buffer.
    pub is_stored: bool,
}

/// The vertices of one polygon, in order around it.
#[derive(Clone, Copy)]
pub(super) struct Outline<'a> {
    pub corners: &'a [u32],
    /// The position among the corners of the vertex that gives the flat colour.
    pub provoking: usize,
    pub run: &'a Run,
}

impl Outline<'_> {
    /// A fan around the provoking vertex, which comes first in each triangle. This splits quads as Mesa does.
    #[inline]
    pub fn for_each_triangle(self, mut each: impl FnMut([u32; 3])) {
        let count = self.corners.len();
        let corner = |step: usize| {
            let position = self.provoking + step;
            self.corners[if position < count { position } else { position - count }]
        };
        for step in 1..count - 1 {
            each([corner(0), corner(step), corner(step + 1)]);
        }
    }

    /// Whether the edge from a corner to the next is on the boundary, given that corner's edge flag.
    pub fn is_boundary(self, position: usize, flag: bool) -> bool {
        match self.run.primitive {
            Primitive::Triangles | Primitive::Quads => flag,
            Primitive::Polygon => {
                let is_cut =
                    position == 0 && self.run.continues || position + 1 == self.corners.len() && self.run.unfinished;
                flag && !is_cut
            }
            _ => true,
        }
    }
}

impl Draw<'_> {
    /// The primitive of the first run, which tells the class of all.
    pub fn primitive(&self) -> Primitive {
        self.runs.first().map_or(Primitive::Points, |run| run.primitive)
    }

    #[inline]
    fn vertex(&self, run: &Run, position: usize) -> u32 {
        let position = run.range.start + position as u32;
        self.indices.map_or(position, |indices| indices[position as usize])
    }

    pub(super) fn for_each_point(&self, mut each: impl FnMut(u32)) {
        for run in self.runs {
            (0..run.range.len()).for_each(|position| each(self.vertex(run, position)));
        }
    }

    /// Hands `each` the two ends, and whether the stipple starts anew. The second end gives the flat colour.
    pub(super) fn for_each_line(&self, mut each: impl FnMut([u32; 2], bool)) {
        for run in self.runs {
            let count = run.range.len();
            let mut line = |from, to, reset| each([self.vertex(run, from), self.vertex(run, to)], reset);
            if run.primitive == Primitive::Lines {
                (0..count / 2).for_each(|n| line(2 * n, 2 * n + 1, true));
                continue;
            }
            let is_loop = run.primitive == Primitive::LineLoop;
            (1 + usize::from(is_loop && run.continues)..count).for_each(|n| line(n - 1, n, n == 1 && !run.continues));
            if is_loop && !run.unfinished && count > 1 {
                line(count - 1, 0, false);
            }
        }
    }

    /// How many vertices the runs name, each as often as it is named.
    pub fn elements(&self) -> usize {
        self.runs.first().zip(self.runs.last()).map_or(0, |(first, last)| (first.range.start..last.range.end).len())
    }

    /// Appends what [`Outline::for_each_triangle`] gives for each polygon, without going through the outlines.
    /// A quad that `turns` picks is cut along its other diagonal.
    #[inline]
    pub(super) fn add_triangles(&self, turns: impl Fn([u32; 4]) -> bool, out: &mut Vec<u32>) {
        for run in self.runs {
            let (start, count) = (run.range.start, run.range.len());
            match self.indices {
                Some(indices) => {
                    let indices = &indices[start as usize..][..count];
                    triangulate(run.primitive, count, |position| indices[position], &turns, out);
                }
                None => triangulate(run.primitive, count, |position| start + position as u32, &turns, out),
            }
        }
    }

    #[inline]
    pub(super) fn for_each_polygon(&self, mut each: impl FnMut(Outline<'_>)) {
        for run in self.runs {
            let count = run.range.len();
            let at = |position| self.vertex(run, position);
            let mut polygon = |corners: &[u32], provoking| each(Outline { corners, provoking, run });
            match run.primitive {
                Primitive::Triangles => (0..count / 3).for_each(|n| polygon(&[0, 1, 2].map(|k| at(3 * n + k)), 2)),
                Primitive::TriangleStrip => {
                    (2..count).for_each(|n| polygon(&[at(n - 2 + n % 2), at(n - 1 - n % 2), at(n)], 2));
                }
                Primitive::TriangleFan => (2..count).for_each(|n| polygon(&[at(0), at(n - 1), at(n)], 2)),
                Primitive::Quads => (0..count / 4).for_each(|n| polygon(&[0, 1, 2, 3].map(|k| at(4 * n + k)), 3)),
                Primitive::QuadStrip => {
                    (1..count / 2).for_each(|n| polygon(&[0, 1, 3, 2].map(|k| at(2 * n - 2 + k)), 2))
                }
                Primitive::Polygon if count >= 3 => polygon(&(0..count).map(at).collect::<Vec<_>>(), 0),
                _ => {}
            }
        }
    }
}

#[inline(always)]
fn triangulate(
    primitive: Primitive,
    count: usize,
    at: impl Fn(usize) -> u32,
    turns: impl Fn([u32; 4]) -> bool,
    out: &mut Vec<u32>,
) {
    match primitive {
        Primitive::Triangles => out.extend((0..count / 3).flat_map(|n| [at(3 * n + 2), at(3 * n), at(3 * n + 1)])),
        Primitive::TriangleStrip => out.extend((2..count).flat_map(|n| [at(n), at(n - 2 + n % 2), at(n - 1 - n % 2)])),
        Primitive::TriangleFan => out.extend((2..count).flat_map(|n| [at(n), at(0), at(n - 1)])),
        Primitive::Quads => out.extend((0..count / 4).flat_map(|n| {
            let (a, b, c, d) = (at(4 * n), at(4 * n + 1), at(4 * n + 2), at(4 * n + 3));
            if turns([a, b, c, d]) { [a, b, c, a, c, d] } else { [d, a, b, d, b, c] }
        })),
        Primitive::QuadStrip => out.extend((1..count / 2).flat_map(|n| {
            let (a, b, c, d) = (at(2 * n - 2), at(2 * n - 1), at(2 * n), at(2 * n + 1));
            [d, c, a, d, a, b]
        })),
        _ => out.extend((2..count).flat_map(|n| [at(0), at(n - 1), at(n)])),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every line and triangle, by the positions of its vertices in the whole primitive.
    fn shapes(run: Run, positions: &[u32]) -> Vec<Vec<u32>> {
        let draw = Draw { vertices: &Vertices::default(), indices: Some(positions), runs: &[run], is_stored: false };
        let mut shapes = Vec::new();
        match draw.primitive() {
            Primitive::Points => draw.for_each_point(|point| shapes.push(vec![point])),
            lines if !lines.is_polygonal() => {
                draw.for_each_line(|ends, reset| shapes.push(vec![ends[0], ends[1], reset.into()]))
            }
            _ => draw.for_each_polygon(|outline| outline.for_each_triangle(|corners| shapes.push(corners.into()))),
        }
        shapes
    }

    #[test]
    fn the_direct_triangles_are_those_of_the_outlines() {
        for &primitive in Primitive::ALL.iter().filter(|primitive| primitive.is_polygonal()) {
            for count in 0..14 {
                let (run, positions) = (Run::whole(primitive, 3..3 + count), Vec::from_iter(100..120));
                let mut direct = Vec::new();
                Draw {
                    vertices: &Vertices::default(),
                    indices: Some(&positions),
                    runs: std::slice::from_ref(&run),
                    is_stored: false,
                }
                .add_triangles(|_| false, &mut direct);
                assert_eq!(direct, shapes(run, &positions).concat(), "{primitive:?} of {count}");
            }
        }
    }

    #[test]
    fn pieces_draw_what_the_whole_primitive_draws() {
        for (&primitive, extra) in Primitive::ALL.iter().flat_map(|primitive| [(primitive, 1), (primitive, 6)]) {
            let count = PIECE_VERTICES + extra;
            let whole = shapes(Run::whole(primitive, 0..count), &(0..count as u32).collect::<Vec<_>>());
            let split: Vec<_> = pieces(primitive, count)
                .flat_map(|(run, positions)| {
                    shapes(run, &positions.map(|position| position as u32).collect::<Vec<_>>())
                })
                .collect();
            assert!(whole == split, "{primitive:?} with {extra} more");
        }
    }
}
