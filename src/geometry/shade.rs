//! The work on each vertex: transform, lighting, fog distance and texture coordinates.

use glam::{Mat4, Vec3A, Vec4, Vec4Swizzles};

use super::Vertices;
use super::light::Lights;
use super::texgen::Generation;
use crate::program::Interpreter;
use crate::state::State;
use crate::state::current::{Slot, Slots};
use crate::state::enables::{Capability, set_bits};
use crate::state::fragment::{FogCoordSource, FogDistanceMode};
use crate::state::raster::PolygonMode;
use crate::state::texture::Generator;
use crate::state::vertex_row::{RowLayout, distance_vectors};

pub(super) const POSITION: usize = RowLayout::POSITION;
pub(super) const COLOR: usize = RowLayout::COLOR;
pub(super) const SECONDARY: usize = RowLayout::SECONDARY;

/// What a vertex hands on to its fragments, in a row with no tail.
#[derive(Clone, Debug, Default)]
pub struct Varyings {
    pub secondary: bool,
    /// Whether the fragments read the secondary colour, and not only the fog distance that lies beside it.
    pub secondary_color: bool,
    /// Whether the secondary colour keeps its alpha, and the fog distance follows the coordinates.
    pub secondary_alpha: bool,
    /// The coordinate set of each unit whose coordinates the fragments read.
    pub sets: Vec<usize>,
    /// The positions in `sets` that point sprites replace, as bits.
    pub sprite_coords: u32,
    /// Whether the units read only s and t, so that two of them can share a `Vec4` while no q divides.
    pub can_pair: bool,
    /// Whether points and lines must carry their shapes, from which the units find their scale factors.
    pub depends_on_lod: bool,
}

impl Varyings {
    pub(super) fn first_coord(&self) -> usize {
        RowLayout { secondary: self.secondary, ..RowLayout::default() }.first_coord()
    }

    pub(super) fn stride(&self) -> usize {
        self.first_coord() + self.sets.len() + usize::from(self.secondary_alpha)
    }

    /// The column and the lane of the fog distance.
    pub(super) fn fog_place(&self) -> (usize, usize) {
        if self.secondary_alpha { (self.stride() - 1, 0) } else { (SECONDARY, 3) }
    }

    /// The attributes that a shader for these varyings can take.
    pub fn live_slots(&self, state: &State) -> Slots {
        if let Some(program) = state.vertex_program() {
            return Slots::read_by(&program).with(Slot::EDGE_FLAG);
        }
        let mut slots = Slots::default().with(Slot::POSITION).with(Slot::COLOR).with(Slot::EDGE_FLAG);
        slots.set(Slot::NORMAL, needs_normals(state, self));
        slots.set(Slot::SECONDARY_COLOR, self.secondary);
        slots.set(Slot::FOG_COORD, self.secondary);
        self.sets.iter().fold(slots, |slots, &set| slots.with(Slot::tex_coord(set)))
    }

    /// Those that make a difference in this state. No other array is read, since its memory may be gone.
    pub fn used_slots(&self, state: &State) -> Slots {
        let mut slots = self.live_slots(state);
        slots.set(Slot::EDGE_FLAG, state.polygons.modes != [PolygonMode::Fill; 2]);
        if state.vertex_program().is_none() {
            let is_lit = state.is(Capability::Lighting);
            slots.set(Slot::COLOR, !is_lit || state.is(Capability::ColorMaterial));
            slots.set(Slot::SECONDARY_COLOR, self.secondary_color && !is_lit);
            slots.set(Slot::FOG_COORD, self.secondary && state.fog.source == FogCoordSource::FogCoord);
        }
        slots
    }
}

fn needs_normals(state: &State, varyings: &Varyings) -> bool {
    let needs_normal = |generator: &Generator| generator.mode.needs_normal();
    let generates = |&set: &usize| state.texturing.enabled_generators(set).into_iter().flatten().any(needs_normal);
    state.is(Capability::Lighting) || varyings.sets.iter().any(generates)
}

/// What the caller needs beside the rows.
#[derive(Clone, Copy, Default)]
pub(super) struct Extras {
    pub eye: bool,
    pub back_colors: bool,
}

/// Vertices in clip coordinates.
#[derive(Debug, Default)]
pub(super) struct Shaded {
    pub rows: Vec<Vec4>,
    pub stride: usize,
    /// Empty unless asked for or needed on the way.
    pub eye: Vec<Vec4>,
    /// Primary and secondary; empty unless asked for.
    pub back_colors: Vec<[Vec4; 2]>,
    /// Whether any q differs from 1.
    pub projective: bool,
    /// The planes whose distances end each row.
    pub clip_planes: usize,
    /// Empty unless a vertex program has run.
    pub point_sizes: Vec<f32>,
    pub interpreter: Interpreter,
    normals: Vec<Vec3A>,
    spare_rows: Vec<Vec4>,
}

/// A matrix times a vector, rounded step by step as `exact_product` in `shaders/vertex.wgsl` is.
#[inline(always)]
pub(super) fn exact_product(matrix: &Mat4, vector: Vec4) -> Vec4 {
    matrix.x_axis * vector.xxxx()
        + matrix.y_axis * vector.yyyy()
        + matrix.z_axis * vector.zzzz()
        + matrix.w_axis * vector.wwww()
}

#[inline]
pub(super) fn clamp_color(color: Vec4) -> Vec4 {
    color.max(Vec4::ZERO).min(Vec4::ONE)
}

impl Shaded {
    #[inline]
    pub fn row(&self, vertex: u32) -> &[Vec4] {
        &self.rows[vertex as usize * self.stride..][..self.stride]
    }

    #[inline]
    pub fn positions(&self) -> impl Iterator<Item = Vec4> {
        self.rows.iter().step_by(self.stride).copied()
    }

    /// One pass for each attribute keeps the state's branches out of the loops. There must be a vertex.
    pub fn shade(&mut self, state: &State, varyings: &Varyings, vertices: &Vertices, extras: Extras) {
        (self.stride, self.clip_planes) = (varyings.stride(), 0);
        self.rows.resize(vertices.len() * self.stride, Vec4::ZERO);
        self.point_sizes.clear();
        if let Some(program) = state.vertex_program() {
            return self.interpret(state, &program, varyings, vertices, extras);
        }
        self.transform(state, varyings, vertices, extras);
        self.color(state, varyings, vertices, extras);
        if varyings.secondary {
            self.measure_fog(state, vertices);
        }
        self.projective = false;
        for (place, &set) in (varyings.first_coord()..).zip(&varyings.sets) {
            self.tex_coords(state, vertices, set, place);
        }
    }

    /// Ends each row with its distances to the user's planes, unless no vertex lies behind any.
    /// Fragments are then cut as a vertex shader's are, and the triangles keep the depths that they have uncut.
    pub fn add_distances(&mut self, state: &State) {
        let clip_planes = state.clip_planes().count();
        if clip_planes == 0 {
            return;
        }
        let matrices = &state.distance_matrices()[..distance_vectors(clip_planes)];
        let distances = |eye: Vec4| matrices.iter().map(move |matrix| exact_product(matrix, eye));
        if self.eye.iter().flat_map(|&eye| distances(eye)).all(|distances| distances.min_element() >= 0.0) {
            return;
        }
        self.spare_rows.clear();
        for (row, &eye) in self.rows.chunks_exact(self.stride).zip(&self.eye) {
            self.spare_rows.extend(row.iter().copied().chain(distances(eye)));
        }
        std::mem::swap(&mut self.rows, &mut self.spare_rows);
        (self.stride, self.clip_planes) = (self.stride + matrices.len(), clip_planes);
    }

    /// A bit for each of the user's planes that a row lies behind, as far as it has their distances.
    #[inline]
    pub fn planes_behind(&self, row: &[Vec4]) -> u32 {
        let distances = &row[self.stride - distance_vectors(self.clip_planes)..self.stride];
        distances.iter().fold(0, |bits, distances| bits << 4 | distances.cmplt(Vec4::ZERO).bitmask())
    }

    fn transform(&mut self, state: &State, varyings: &Varyings, vertices: &Vertices, extras: Extras) {
        let (modelview, to_clip) = (state.matrices.modelview.top, state.matrices.to_clip());
        for (place, &position) in self.rows.iter_mut().step_by(self.stride).zip(vertices.positions()) {
            *place = exact_product(&to_clip, position);
        }
        self.eye.clear();
        self.normals.clear();
        let generates = state.texturing.switches.texgen != [0; 4];
        if extras.eye || varyings.secondary || generates || state.is(Capability::Lighting) {
            self.eye.extend(vertices.positions().iter().map(|&position| exact_product(&modelview, position)));
            if needs_normals(state, varyings) {
                let (matrix, normals) =
                    (state.normal_matrix(), vertices.column(Slot::NORMAL, &state.current.attributes));
                self.normals.extend((0..vertices.len()).map(|n| matrix * Vec3A::from_vec4(normals.get(n))));
                if state.is(Capability::Normalize) {
                    self.normals.iter_mut().for_each(|normal| *normal = normal.normalize_or_zero());
                }
            }
        }
    }

    fn color(&mut self, state: &State, varyings: &Varyings, vertices: &Vertices, extras: Extras) {
        let colors = vertices.column(Slot::COLOR, &state.current.attributes);
        self.back_colors.clear();
        if !state.is(Capability::Lighting) {
            colors.zip_into(&mut self.rows[COLOR..], self.stride, |place, color| *place = clamp_color(color));
            if varyings.secondary {
                let secondary = vertices.column(Slot::SECONDARY_COLOR, &state.current.attributes);
                secondary
                    .zip_into(&mut self.rows[SECONDARY..], self.stride, |place, color| *place = clamp_color(color));
            }
            return;
        }
        let lights = Lights::new(state);
        let mut earlier = vertices.earlier_materials.iter().peekable();
        for (n, row) in self.rows.chunks_exact_mut(self.stride).enumerate() {
            while earlier.next_if(|(end, _)| *end <= n).is_some() {}
            let materials = earlier.peek().map_or(&state.lighting.materials, |(_, materials)| materials);
            let side =
                |side| lights.shade(side, materials, self.eye[n], self.normals[n], colors.get(n)).map(clamp_color);
            let [primary, secondary] = side(0);
            row[COLOR] = primary;
            if varyings.secondary {
                row[SECONDARY] = secondary;
            }
            if extras.back_colors {
                self.back_colors.push(side(1));
            }
        }
    }

    /// The magnitude is taken for each vertex, as Mesa does and as programs' pictures have come to expect.
    fn measure_fog(&mut self, state: &State, vertices: &Vertices) {
        let coords = vertices.column(Slot::FOG_COORD, &state.current.attributes);
        let measure = state.fog.measure();
        for (n, row) in self.rows.chunks_exact_mut(self.stride).enumerate() {
            row[SECONDARY].w = match measure {
                None => coords.get(n).x.abs(),
                Some(FogDistanceMode::EyePlaneAbsolute) => self.eye[n].z.abs(),
                Some(FogDistanceMode::EyePlane) => self.eye[n].z,
                Some(FogDistanceMode::EyeRadial) => self.eye[n].truncate().length(),
            };
        }
    }

    fn tex_coords(&mut self, state: &State, vertices: &Vertices, set: usize, place: usize) {
        let given = vertices.column(Slot::tex_coord(set), &state.current.attributes);
        let mut differs = glam::BVec4A::FALSE;
        given.zip_into(&mut self.rows[place..], self.stride, |place, coord| {
            *place = coord;
            differs |= coord.cmpne(Vec4::ONE);
        });
        let mut projective = differs.test(3);
        for coord in set_bits(state.texturing.generated_coords(set)) {
            let generation = Generation::new(&state.texturing.generators[set][coord]);
            for (n, row) in self.rows.chunks_exact_mut(self.stride).enumerate() {
                let normal = self.normals.get(n).copied().unwrap_or_default();
                row[place][coord] = generation.generate(coord, vertices.positions()[n], self.eye[n], normal);
            }
            projective |= coord == 3;
        }
        let matrix = &state.matrices.texture[set].top;
        if *matrix != Mat4::IDENTITY {
            self.rows.chunks_exact_mut(self.stride).for_each(|row| row[place] = *matrix * row[place]);
            projective |= matrix.row(3) != Vec4::W;
        }
        self.projective |= projective;
    }
}
