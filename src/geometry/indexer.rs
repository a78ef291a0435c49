//! The common case: filled polygons that use the shaded vertices as they are, and need only indices.

use glam::{Vec4, Vec4Swizzles};

use super::cull::{Cover, Culler, bounds_if_inside};
use super::shade::{POSITION, Shaded, exact_product};
use super::{Draw, Triangles, Vertices};
use crate::state::State;
use crate::state::lighting::ShadeModel;
use crate::state::surface::Placement;

/// Vertices that lie closer than this, in pixels for each, make triangles whose area hardly adds to their cost.
const TINY_PIXELS: f32 = 64.0;

#[derive(Debug, Default)]
pub(super) struct Indexer {
    culler: Culler,
    /// Room for a new number for each vertex.
    pub numbers: Vec<u32>,
    picks: Vec<u32>,
    survivors: Vertices,
}

impl Indexer {
    /// Finds the triangles to draw from vertices that have been shaded.
    #[inline]
    pub fn index_shaded(&mut self, state: &State, draw: Draw<'_>, shaded: &Shaded, indices: &mut Vec<u32>) -> Cover {
        let clip_of = |vertex: u32| shaded.rows[vertex as usize * shaded.stride + POSITION];
        let area_of = |bounds: Vec4| (bounds.xy() + bounds.zw()).element_product();
        let is_tiny = |&bounds: &Vec4| area_of(bounds) <= TINY_PIXELS * draw.vertices.len() as f32;
        let unculled = (state.culled_sides() == [false; 2]).then(|| bounds_if_inside(state, shaded.positions()));
        if let Some(bounds) = unculled.flatten().filter(is_tiny) {
            draw.add_triangles(|quad| may_turn(state, draw) && faces_screen(quad, clip_of), indices);
            return Cover { bounds, area: area_of(bounds) / 2.0 };
        }
        self.culler.project(state, shaded.positions());
        self.cull(state, draw, clip_of, indices)
    }

    /// Finds the triangles to draw before any vertex is shaded, and gives the vertices that their indices name.
    pub fn index_unshaded<'a>(
        &'a mut self,
        state: &State,
        draw: Draw<'a>,
        indices: &mut Vec<u32>,
    ) -> (Cover, &'a Vertices) {
        let (to_clip, positions) = (state.matrices.to_clip(), draw.vertices.positions());
        self.culler.project(state, positions.iter().map(|&position| exact_product(&to_clip, position)));
        let cover = self.cull(state, draw, |vertex| exact_product(&to_clip, positions[vertex as usize]), indices);
        self.numbers.clear();
        self.numbers.resize(positions.len(), 0);
        indices.iter().for_each(|&vertex| self.numbers[vertex as usize] = 1);
        let survivors = self.numbers.iter().sum::<u32>() as usize;
        if 8 * survivors > 7 * positions.len() {
            return (cover, draw.vertices);
        }
        self.picks.resize(survivors + 1, 0);
        let mut next = 0;
        for (vertex, number) in (0..).zip(&mut self.numbers) {
            self.picks[next as usize] = vertex;
            next += std::mem::replace(number, next);
        }
        indices.iter_mut().for_each(|vertex| *vertex = self.numbers[*vertex as usize]);
        self.survivors.gather(draw.vertices, &self.picks[..survivors]);
        (cover, &self.survivors)
    }

    /// Culling here keeps the cull state out of the pipeline.
    #[inline]
    fn cull(&self, state: &State, draw: Draw<'_>, clip_of: impl Fn(u32) -> Vec4, indices: &mut Vec<u32>) -> Cover {
        let is_inside = |quad: [u32; 4]| quad.iter().all(|&vertex| self.culler.is_inside(vertex));
        draw.add_triangles(|quad| may_turn(state, draw) && is_inside(quad) && faces_screen(quad, &clip_of), indices);
        self.culler.cull(state, indices, &clip_of)
    }
}

impl Triangles {
    /// Takes the shaded rows that its indices name.
    #[inline]
    pub(super) fn adopt(&mut self, shaded: &mut Shaded, placement: &Placement, cover: Cover) {
        if shaded.clip_planes > 0 {
            let behind = |&vertex: &u32| shaded.planes_behind(shaded.row(vertex));
            let is_cut_away = |corners: &[u32; 3]| corners.iter().map(behind).fold(u32::MAX, |all, one| all & one) != 0;
            self.indices = self.indices.as_chunks().0.iter().filter(|it| !is_cut_away(it)).flatten().copied().collect();
        }
        shaded.rows.iter_mut().step_by(shaded.stride).for_each(|position| *position = placement.place(*position));
        // The two take turns with their rows, which then seldom need to be filled before they are written.
        std::mem::swap(&mut self.rows, &mut shaded.rows);
        (self.stride, self.tail.clip_planes) = (shaded.stride, shaded.clip_planes);
        (self.area, self.low, self.high) = (cover.area, cover.bounds.xy(), -cover.bounds.zw());
        self.close_segment(true);
    }
}

/// OpenGL leaves a quad's diagonal open. Mesa takes the other one for smooth quads that it neither stores nor clips.
#[inline]
fn may_turn(state: &State, draw: Draw<'_>) -> bool {
    !draw.is_stored && state.lighting.shade_model == ShadeModel::Smooth
}

/// We follow Mesa only for such quads, overlays among them, where depth cannot depend on the diagonal.
#[inline]
fn faces_screen([a, b, c, d]: [u32; 4], clip_of: impl Fn(u32) -> Vec4) -> bool {
    const Z_AND_W: u32 = 0b1100;
    let first = clip_of(a);
    let equals_first = |vertex| clip_of(vertex).cmpeq(first).bitmask() & Z_AND_W == Z_AND_W;
    equals_first(c) && equals_first(b) && equals_first(d)
}
