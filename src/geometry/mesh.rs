//! Geometry that is drawn more than once.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use glam::{BVec4A, Vec2, Vec4};

use super::assemble::{orientation, side_of};
use super::cull::outside;
use super::triangles::pixels_between;
use super::{Draw, Run, Vertices};
use crate::base::{BackendSlot, Rect, lock};
use crate::state::State;
use crate::state::current::{Slot, Slots};
use crate::state::raster::Primitive;

/// The vertices of a display list or of static buffers. Several meshes can share them.
#[derive(Debug)]
pub struct StoredVertices {
    vertices: Vertices,
    /// The least and the most of each coordinate.
    extremes: OnceLock<[Vec4; 2]>,
    backend: Mutex<BackendSlot>,
}

impl StoredVertices {
    pub fn new(mut vertices: Vertices) -> Arc<Self> {
        vertices.shrink_to_fit();
        Arc::new(Self { vertices, extremes: OnceLock::new(), backend: Mutex::default() })
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.vertices.bytes()
    }

    pub fn backend(&self) -> MutexGuard<'_, BackendSlot> {
        lock(&self.backend)
    }

    /// The attributes that a vertex shader can read.
    pub fn shaded_slots(&self) -> Slots {
        self.vertices.slots().with(Slot::POSITION).without(Slot::EDGE_FLAG).without(Slot::INDEX)
    }

    /// The [`shaded_slots`](Self::shaded_slots) of each vertex in turn.
    pub fn interleaved(&self) -> Vec<Vec4> {
        let columns: Vec<_> = self.shaded_slots().iter().map(|slot| self.vertices.values(slot)).collect();
        (0..self.len()).flat_map(|n| columns.iter().map(move |column| column[n])).collect()
    }

    /// The pixels that the box around the vertices covers, or `None` if that passes behind the eye.
    pub fn window_bounds(&self, state: &State) -> Option<Rect> {
        let [low, high] = *self.extremes.get_or_init(|| {
            let widen = |[low, high]: [Vec4; 2], &position| [low.min(position), high.max(position)];
            let [low, high] = self.vertices.positions().iter().fold([Vec4::MAX, Vec4::MIN], widen);
            // The margin outweighs the rounding of the transform.
            let margin = Vec4::splat(low.abs().max(high.abs()).max_element() / (1 << 18) as f32).with_w(0.0);
            [low - margin, high + margin]
        });
        let to_clip = state.matrices.to_clip();
        let corners = if low.w == high.w { 8 } else { 16 };
        let corners = (0..corners).map(|corner: u32| {
            to_clip * Vec4::select(BVec4A::from_array([1, 2, 4, 8].map(|bit| corner & bit != 0)), high, low)
        });
        if corners.clone().fold(u32::MAX, |all, clip| all & outside(clip)) != 0 {
            return Some(Rect::default());
        }
        let [low, high] = corners.into_iter().try_fold([Vec2::MAX, Vec2::MIN], |[least, most], clip| {
            let window = state.viewport.to_window(clip).truncate().truncate();
            (clip.w > 0.0 && window.is_finite()).then(|| [least.min(window), most.max(window)])
        })?;
        Some(pixels_between(low - 1.0, high + 1.0))
    }
}

/// Primitives over stored vertices, ready to draw.
#[derive(Debug)]
pub struct Mesh {
    pub vertices: Arc<StoredVertices>,
    indices: Option<Vec<u32>>,
    runs: Vec<Run>,
    backend: Mutex<BackendSlot>,
}

impl Mesh {
    pub fn new(vertices: Vertices, indices: Option<Vec<u32>>, runs: Vec<Run>) -> Self {
        Self::sharing(StoredVertices::new(vertices), indices, runs)
    }

    /// Stores once each vertex that the runs repeat, which is then also shaded once.
    pub fn welded(vertices: Vertices, runs: Vec<Run>) -> Self {
        const FEW_VERTICES: usize = 8;
        let is_worth_it = |(distinct, _): &(Vertices, _)| 8 * distinct.len() <= 7 * vertices.len();
        match (vertices.len() > FEW_VERTICES).then(|| vertices.welded()).filter(is_worth_it) {
            Some((distinct, indices)) => Self::new(distinct, Some(indices), runs),
            None => Self::new(vertices, None, runs),
        }
    }

    pub fn sharing(vertices: Arc<StoredVertices>, indices: Option<Vec<u32>>, runs: Vec<Run>) -> Self {
        Self { vertices, indices, runs, backend: Mutex::default() }
    }

    pub fn draw(&self) -> Draw<'_> {
        Draw { vertices: &self.vertices.vertices, indices: self.indices.as_deref(), runs: &self.runs, is_stored: true }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.vertices.bytes() + self.indices.as_deref().map_or(0, size_of_val)
    }

    pub fn backend(&self) -> MutexGuard<'_, BackendSlot> {
        lock(&self.backend)
    }

    /// The polygons as triangles whose first vertex gives the flat colour.
    pub fn triangle_indices(&self) -> Vec<u32> {
        let mut indices = Vec::new();
        self.draw().add_triangles(|_| false, &mut indices);
        indices
    }

    /// The polygons in their order, as a mesh for each run of triangles that show one side, with that side.
    pub fn runs_of_one_side(&self, state: &State) -> Vec<(usize, Self)> {
        let (to_clip, positions) = (state.matrices.to_clip(), self.draw().vertices.positions());
        let with_side = |&corners: &[u32; 3]| {
            let area = orientation(corners.map(|corner| to_clip * positions[corner as usize]));
            // Separate triangles take their flat colour from the last vertex.
            (side_of(area, state.polygons.front_face), [corners[1], corners[2], corners[0]])
        };
        let triangles: Vec<_> = self.triangle_indices().as_chunks().0.iter().map(with_side).collect();
        let mesh_of = |run: &[(usize, [u32; 3])]| {
            let indices = run.iter().flat_map(|&(_, corners)| corners).collect();
            Self::sharing(
                self.vertices.clone(),
                Some(indices),
                vec![Run::whole(Primitive::Triangles, 0..3 * run.len())],
            )
        };
        triangles.chunk_by(|one, next| one.0 == next.0).map(|run| (run[0].0, mesh_of(run))).collect()
    }
}
