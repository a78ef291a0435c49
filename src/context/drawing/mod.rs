//! The way of a draw: from state to a setup, from vertices to triangles, and both to the renderer.

pub mod list_compiler;
pub mod primitives;
mod setup_cache;
pub mod static_meshes;

use self::setup_cache::SetupCache;
use crate::base::Result;
use crate::context::targets::require;
use crate::context::{Context, RenderMode};
use crate::geometry::{Draw, Mesh, Tessellator, Varyings};
use crate::gpu::{Renderer, StateId};
use crate::key::{Raster, Setup, Variant, VertexSetup};
use crate::program::Program;
use crate::state::State;
use crate::state::current::Slots;
use crate::state::enables::Capability;
use crate::state::raster::Primitive;
use crate::state::stencil::StencilSides;
use crate::state::surface::Placement;

/// A smaller mesh costs less to transform on the CPU than a draw call of its own would.
pub const MIN_RESIDENT_VERTICES: usize = 512;
/// The same for a list that is lit, which the CPU takes about three times as long over.
const MIN_LIT_RESIDENT_VERTICES: usize = 192;
/// WebGPU promises this many. A device has at least six more than it has texture units, too.
const MIN_VERTEX_ATTRIBUTES: usize = 16;

/// What is derived from the state, and kept until the state changes.
#[derive(Default)]
pub struct Drawing {
    pub tessellator: Tessellator,
    pub cache: SetupCache,
    /// Brought up to date only when the cache does not suffice.
    setup: Setup,
    setup_is_stale: bool,
    placement: Placement,
    /// While the cache holds: the texture epoch that it saw, and whether it is for pixel textures.
    valid_for: Option<(u64, bool)>,
    /// Whether the cache's current entry is still the state's.
    is_selected: bool,
}

impl Drawing {
    #[inline]
    pub fn invalidate(&mut self) {
        self.valid_for = None;
    }

    /// Notes a change of a capability, a binding or an environment, among which the cache tells.
    #[inline]
    pub fn note_choice(&mut self) {
        self.is_selected = false;
    }

    pub fn setup(&mut self, state: &State) -> &mut Setup {
        if std::mem::take(&mut self.setup_is_stale) {
            self.setup.update(state, self.valid_for.is_some_and(|(_, pixel_texture)| pixel_texture));
        } else {
            self.setup.read_parameters(state);
        }
        &mut self.setup
    }

    #[inline]
    pub fn state_id(&mut self, state: &State, renderer: &mut Renderer, variant: Variant) -> Result<StateId> {
        match self.cache.current().states.iter().find(|(known, id)| *known == variant && renderer.knows(*id)) {
            Some(&(_, id)) => Ok(id),
            None => self.intern(state, renderer, variant),
        }
    }

    fn intern(&mut self, state: &State, renderer: &mut Renderer, variant: Variant) -> Result<StateId> {
        let setup = self.setup(state);
        setup.choose(state, variant);
        let id = renderer.intern(setup)?;
        let states = &mut self.cache.current_mut().states;
        states.retain(|(_, id)| renderer.knows(*id));
        states.push((variant, id));
        Ok(id)
    }
}

pub fn varyings_of(state: &State, setup: &Setup) -> Varyings {
    let mut varyings = Varyings::default();
    update_varyings(&mut varyings, state, setup);
    varyings
}

fn update_varyings(varyings: &mut Varyings, state: &State, setup: &Setup) {
    varyings.secondary = setup.shader.interface.has_secondary();
    varyings.secondary_color = setup.shader.interface.needs_secondary();
    varyings.secondary_alpha = setup.shader.interface.has_secondary_alpha();
    varyings.can_pair = setup.shader.interface.can_pair_coords();
    varyings.depends_on_lod = setup.depends_on_lod;
    varyings.sets.clear();
    varyings.sprite_coords = 0;
    for (position, unit) in setup.coord_units().enumerate() {
        varyings.sets.push(state.texturing.units[unit].environment.coord_set);
        varyings.sprite_coords |= (state.points.coord_replace >> unit & 1) << position;
    }
}

impl Context {
    /// Brings the cache's current entry up to date with the state.
    #[inline]
    pub(in crate::context) fn refresh(&mut self, pixel_texture: bool) {
        self.follow_target();
        let wanted = Some((self.shared.texture_epoch(), pixel_texture));
        if self.drawing.valid_for != wanted || !self.drawing.is_selected {
            self.select_setup(wanted);
        }
        if self.drawing.cache.current().program.is_some() {
            self.drawing.cache.current_mut().follow_parameters(&self.state);
        }
    }

    fn select_setup(&mut self, wanted: Option<(u64, bool)>) {
        let Self { state, drawing, log, .. } = self;
        if std::mem::replace(&mut drawing.valid_for, wanted) != wanted {
            drawing.cache.forget();
            drawing.placement = Placement::new(&state.viewport, &state.surface);
        }
        (drawing.is_selected, drawing.setup_is_stale) = (true, true);
        if drawing.cache.select(state) {
            drawing.setup(state).notices.iter().for_each(|notice| log.once(notice, notice));
            let derived = drawing.cache.current_mut();
            update_varyings(&mut derived.varyings, state, &drawing.setup);
            derived.program = drawing.setup.shader.interface.program.as_ref().map(|key| key.program.clone());
        }
    }

    pub(in crate::context) fn draw(&mut self, draw: Draw<'_>) -> Result {
        match self.render_mode {
            _ if draw.vertices.len() == 0 => {}
            RenderMode::Render => return self.rasterize(draw),
            RenderMode::Feedback => self.drawing.tessellator.feed_back(&self.state, draw, &mut self.feedback),
            RenderMode::Select => self.drawing.tessellator.select(&self.state, draw, &mut self.selection),
        }
        Ok(())
    }

    fn rasterize(&mut self, draw: Draw<'_>) -> Result {
        self.refresh(false);
        if let Some(program) = self.state.vertex_program()
            && self.takes_vertex_shader(draw.primitive())
            && self.has_room_for(draw.slots_for(&program))
        {
            return self.shade_mesh(&draw.for_program(&self.state, &program, &self.drawing.placement));
        }
        let Self { state, drawing, renderer, .. } = self;
        let renderer = require(renderer)?;
        renderer.start_draws(draw.runs.len())?;
        drawing.tessellator.tessellate(state, &drawing.cache.current().varyings, &drawing.placement, draw);
        let pure_colors =
            state.is(Capability::ColorLogicOp) && drawing.tessellator.triangles.has_pure_colors(state.surface.alpha);
        for index in 0..drawing.tessellator.triangles.segments.len() {
            let triangles = &drawing.tessellator.triangles;
            let segment = triangles.segments[index].clone();
            let raster = if triangles.tail.shape { Raster::Smooth } else { Raster::Plain };
            let variant = Variant {
                raster,
                polygons: segment.polygons,
                side: segment.side,
                projective: triangles.projective,
                tail: triangles.tail,
                pure_colors,
                dots: triangles.are_dots,
                ..Variant::POLYGONS
            };
            let id = drawing.state_id(state, renderer, variant)?;
            renderer.draw(id, &drawing.tessellator.triangles, segment.indices)?;
        }
        renderer.end_draw()
    }

    /// Whether a vertex shader can take so many attributes. Only generic ones can make them too many.
    pub(in crate::context) fn has_room_for(&self, slots: Slots) -> bool {
        slots.count() <= MIN_VERTEX_ATTRIBUTES.max(self.state.limits.texture_units as usize + 6)
    }

    /// Whether a vertex shader can draw primitives of this kind. That never depends on earlier draws,
    /// so a frame that is drawn again is the same.
    pub(in crate::context) fn takes_vertex_shader(&self, primitive: Primitive) -> bool {
        // Polygons are sorted by their side on the CPU, which must then know where a program puts them.
        let hides_sides =
            |program: &Program| !program.position_invariant && self.state.stencil_sides() == StencilSides::InTurns;
        self.render_mode == RenderMode::Render
            && primitive.is_polygonal()
            && Tessellator::fills_plainly(&self.state)
            && self.state.culled_sides() != [true; 2]
            && !self.state.is(Capability::ColorLogicOp)
            && !self.state.is(Capability::DepthClamp)
            && !self.state.vertex_program().as_deref().is_some_and(hides_sides)
            && self.renderer.as_ref().is_some_and(Renderer::shades_vertices)
    }

    /// Draws a large mesh with a vertex shader where it can, and else as any other vertices.
    pub(in crate::context) fn draw_mesh(&mut self, mesh: &Mesh) -> Result {
        self.state.require_programs()?;
        let draw = mesh.draw();
        let is_lit = self.state.is(Capability::Lighting);
        let is_large = draw.elements() >= if is_lit { MIN_LIT_RESIDENT_VERTICES } else { MIN_RESIDENT_VERTICES };
        match is_large && self.takes_vertex_shader(draw.primitive()) && self.has_room_for(mesh.vertices.shaded_slots())
        {
            true => self.shade_mesh(mesh),
            false => self.draw(draw),
        }
    }

    pub(in crate::context) fn shade_mesh(&mut self, mesh: &Mesh) -> Result {
        self.follow_target();
        match self.state.stencil_sides() {
            StencilSides::Alike | StencilSides::ByWinding => self.shade_side(mesh, None),
            StencilSides::InTurns => {
                mesh.runs_of_one_side(&self.state).iter().try_for_each(|(side, run)| self.shade_side(run, Some(*side)))
            }
        }
    }

    fn shade_side(&mut self, mesh: &Mesh, side: Option<usize>) -> Result {
        self.refresh(false);
        let Self { state, drawing, renderer, .. } = self;
        let renderer = require(renderer)?;
        renderer.start_draws(mesh.draw().runs.len())?;
        let is_moved = state.vertex_program().is_some_and(|program| !program.position_invariant);
        let bounds = if is_moved { None } else { mesh.vertices.window_bounds(state) };
        if bounds.is_some_and(|bounds| bounds.is_empty()) {
            return Ok(());
        }
        let (placement, setup) = (drawing.placement, drawing.setup(state));
        let vertex = VertexSetup::new(state, setup, mesh.vertices.shaded_slots(), &placement);
        setup.shade_vertices(state, &vertex);
        setup.choose_stencil(state, side);
        let id = renderer.intern(setup)?;
        renderer.draw_mesh(id, mesh, &vertex.uniforms.words, bounds)?;
        renderer.end_draw()
    }

    pub(in crate::context) fn warm(&mut self) -> Result {
        self.refresh(false);
        let Self { state, drawing, renderer, .. } = self;
        let setup = drawing.setup(state);
        setup.choose(state, Variant::POLYGONS);
        require(renderer)?.warm(setup)
    }
}
