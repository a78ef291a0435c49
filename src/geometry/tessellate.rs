//! The way of a draw through this layer.

use glam::{Vec3, Vec4, Vec4Swizzles};

use super::assemble::{Assembler, Sink};
use super::clip::Corners;
use super::depth_clamp::is_between_near_and_far;
use super::indexer::Indexer;
use super::shade::{COLOR, Extras, POSITION, SECONDARY, Shaded};
use super::triangles::Rasterizer;
use super::{Draw, Feedback, Selection, Triangles, Varyings, Vertices, lines, points};
use crate::state::State;
use crate::state::current::{RasterPosition, Slot};
use crate::state::enables::Capability;
use crate::state::fragment::FogCoordSource;
use crate::state::lighting::ShadeModel;
use crate::state::raster::{PolygonMode, Primitive};
use crate::state::stencil::StencilSides;
use crate::state::surface::Placement;

/// Turns draws into [`Triangles`]. It keeps its buffers from one draw to the next.
#[derive(Debug, Default)]
pub struct Tessellator {
    pub triangles: Triangles,
    shaded: Shaded,
    indexer: Indexer,
    corners: [Corners; 2],
    stipple_count: f32,
}

/// The modes of the sides of polygons that are not culled.
fn visible_modes(state: &State) -> impl Iterator<Item = PolygonMode> {
    state.polygons.modes.into_iter().zip(state.culled_sides()).filter(|(_, culled)| !culled).map(|(mode, _)| mode)
}

fn extras(state: &State, draw: Draw<'_>) -> Extras {
    Extras {
        eye: state.clip_planes().next().is_some() || state.points.attenuation != Vec3::X,
        back_colors: draw.primitive().is_polygonal() && state.is_two_sided() && !state.culled_sides()[1],
    }
}

/// Whether a draw is large enough to gain from shading only what is left after culling, and the state allows that.
fn culls_first(state: &State, draw: Draw<'_>) -> bool {
    const MANY_VERTICES: usize = 24;
    draw.vertices.len() >= MANY_VERTICES
        && draw.vertices.earlier_materials.is_empty()
        && !state.enables.has_any([Capability::VertexProgram, Capability::DepthClamp])
        && (state.is(Capability::Lighting) || state.is(Capability::CullFace))
}

/// Whether flat shading can give a corner other colours than its vertex has.
fn has_flat_colors(state: &State, draw: Draw<'_>) -> bool {
    let varies = |slot| draw.vertices.slots().contains(slot);
    let computes_colors = state.enables.has_any([Capability::Lighting, Capability::VertexProgram]);
    state.lighting.shade_model == ShadeModel::Flat
        && (computes_colors || varies(Slot::COLOR) || varies(Slot::SECONDARY_COLOR))
}

impl Tessellator {
    /// Whether polygons are filled as they are, so that a vertex shader can do all that is to do.
    pub fn fills_plainly(state: &State) -> bool {
        visible_modes(state).all(|mode| mode == PolygonMode::Fill)
    }

    fn shade(&mut self, state: &State, varyings: &Varyings, draw: Draw<'_>) {
        self.shaded.shade(state, varyings, draw.vertices, extras(state, draw));
    }

    pub fn tessellate(&mut self, state: &State, varyings: &Varyings, placement: &Placement, draw: Draw<'_>) {
        let fills = draw.primitive().is_polygonal() && Self::fills_plainly(state);
        let shares_vertices = fills && state.stencil_sides() != StencilSides::InTurns;
        self.triangles.reset(varyings.stride());
        let cover = if shares_vertices && culls_first(state, draw) {
            let (cover, vertices) = self.indexer.index_unshaded(state, draw, &mut self.triangles.indices);
            if self.triangles.indices.is_empty() {
                return;
            }
            self.shaded.shade(state, varyings, vertices, extras(state, draw));
            Some(cover)
        } else {
            self.shade(state, varyings, draw);
            let is_indexed = shares_vertices && !(state.is(Capability::DepthClamp) && self.passes_near_or_far());
            is_indexed.then(|| self.indexer.index_shaded(state, draw, &self.shaded, &mut self.triangles.indices))
        };
        if fills {
            self.shaded.add_distances(state);
        }
        match cover {
            Some(cover) => {
                if has_flat_colors(state, draw) || !self.shaded.back_colors.is_empty() {
                    self.shaded.recolor(state, varyings, &mut self.triangles.indices, &mut self.indexer.numbers);
                }
                self.triangles.adopt(&mut self.shaded, placement, cover);
            }
            None => self.assemble(state, varyings, placement, draw),
        }
        self.triangles.projective = self.shaded.projective;
        if varyings.can_pair && !self.triangles.projective {
            self.triangles.pair_coords(varyings.first_coord()..varyings.stride());
        }
    }

    fn assemble(&mut self, state: &State, varyings: &Varyings, placement: &Placement, draw: Draw<'_>) {
        let draws = |mode: PolygonMode| match draw.primitive() {
            Primitive::Points => mode == PolygonMode::Point,
            lines if !lines.is_polygonal() => mode == PolygonMode::Line,
            _ => visible_modes(state).any(|visible| visible == mode),
        };
        let measures_points = varyings.depends_on_lod && !state.is(Capability::PointSprite);
        let out = &mut self.triangles;
        out.tail.clip_planes = self.shaded.clip_planes;
        out.tail.offset = draw.primitive().is_polygonal()
            && visible_modes(state).any(|mode| mode != PolygonMode::Fill && state.offsets(mode));
        out.tail.shape = draws(PolygonMode::Point) && (points::are_smooth(state) || measures_points)
            || draws(PolygonMode::Line) && (lines::are_smooth(state) || varyings.depends_on_lod);
        out.stride += out.tail.columns().count();
        let sink =
            &mut Rasterizer { state, varyings, placement, out, stipple_count: &mut self.stipple_count, offset: 0.0 };
        if draw.primitive() == Primitive::Points && sink.has_plain_points() {
            return sink.draw_plain_points(&self.shaded, draw);
        }
        Assembler { state, varyings, shaded: &self.shaded, corners: &mut self.corners, sink }.run(draw);
    }

    fn passes_near_or_far(&self) -> bool {
        !self.shaded.positions().all(is_between_near_and_far)
    }

    fn report<S: Sink>(&mut self, state: &State, varyings: &Varyings, draw: Draw<'_>, sink: &mut S) {
        self.shade(state, varyings, draw);
        Assembler { state, varyings, shaded: &self.shaded, corners: &mut self.corners, sink }.run(draw);
    }

    pub fn feed_back(&mut self, state: &State, draw: Draw<'_>, feedback: &mut Feedback) {
        let varyings = Varyings { sets: vec![Feedback::coord_set(state)], ..Varyings::default() };
        self.report(state, &varyings, draw, &mut feedback.sink(state));
    }

    pub fn select(&mut self, state: &State, draw: Draw<'_>, selection: &mut Selection) {
        self.report(state, &Varyings::default(), draw, &mut selection.sink(state));
    }

    /// The raster position for a point in object coordinates, or `None` if it is clipped (OpenGL 1.5, section 2.13).
    pub fn raster_position(&mut self, state: &State, position: Vec4) -> Option<RasterPosition> {
        let mut vertices = Vertices::default();
        vertices.push(position, &state.current.attributes);
        let varyings =
            Varyings { secondary: true, sets: (0..state.texturing.units.len()).collect(), ..Varyings::default() };
        self.shaded.shade(state, &varyings, &vertices, Extras { eye: true, back_colors: false });
        let (row, eye) = (self.shaded.row(0), self.shaded.eye[0]);
        let mut clip = row[POSITION];
        if state.is(Capability::DepthClamp) {
            clip.z = clip.z.max(-clip.w).min(clip.w);
        }
        let inside = clip.abs().cmple(clip.wwww()).all() && clip.w > 0.0 && clip.is_finite();
        (inside && state.clip_planes().all(|plane| plane.dot(eye) >= 0.0)).then(|| RasterPosition {
            valid: true,
            window: state.viewport.to_window(clip),
            distance: match state.fog.source {
                _ if state.is(Capability::VertexProgram) => row[SECONDARY].w,
                FogCoordSource::FogCoord => row[SECONDARY].w,
                FogCoordSource::FragmentDepth => eye.xyz().length(),
            },
            fog_distance: row[SECONDARY].w,
            color: row[COLOR],
            secondary_color: row[SECONDARY].with_w(1.0),
            tex_coords: std::array::from_fn(|set| row.get(varyings.first_coord() + set).copied().unwrap_or(Vec4::W)),
        })
    }
}
