//! The way of a draw: from state to a setup, from vertices to triangles, and both to the renderer.

use std::sync::Arc;

use super::targets::require;
use super::{Context, RenderMode};
use crate::base::Result;
use crate::geometry::{Draw, Mesh, Tessellator, Varyings};
use crate::gpu::{Renderer, StateId};
use crate::key::{Raster, Setup, Variant, VertexSetup};
use crate::state::State;
use crate::state::enables::Capability;
use crate::state::surface::Placement;

/// A smaller mesh costs less to transform on the CPU than a draw call of its own would.
pub(super) const MIN_RESIDENT_VERTICES: usize = 512;

/// What is derived from the state, and kept until the state changes.
#[derive(Default)]
pub(super) struct Drawing {
    pub setup: Setup,
    pub varyings: Varyings,
    pub tessellator: Tessellator,
    placement: Placement,
    /// While all of the above holds: the texture epoch that it saw, and whether it is for pixel textures.
    valid_for: Option<(u64, bool)>,
    /// The renderer's names for the setup's variants.
    states: Vec<(Variant, StateId)>,
}

impl Drawing {
    #[inline]
    pub fn invalidate(&mut self) {
        self.valid_for = None;
    }

    #[inline]
    pub fn state_id(&mut self, state: &State, renderer: &mut Renderer, variant: Variant) -> Result<StateId> {
        self.states.retain(|(_, id)| renderer.knows(*id));
        if let Some(&(_, id)) = self.states.iter().find(|(known, _)| *known == variant) {
            return Ok(id);
        }
        self.setup.choose(state, variant);
        let id = renderer.intern(&mut self.setup)?;
        self.states.push((variant, id));
        Ok(id)
    }
}

pub(super) fn varyings_of(state: &State, setup: &Setup) -> Varyings {
    let mut varyings = Varyings::default();
    update_varyings(&mut varyings, state, setup);
    varyings
}

fn update_varyings(varyings: &mut Varyings, state: &State, setup: &Setup) {
    varyings.secondary = setup.shader.interface.has_secondary();
    varyings.sets.clear();
    varyings.sprite_coords = 0;
    for (position, &unit) in setup.units.iter().enumerate() {
        varyings.sets.push(state.texturing.units[unit].environment.coord_set);
        varyings.sprite_coords |= (state.points.coord_replace >> unit & 1) << position;
    }
}

impl Context {
    /// Brings the setup up to date with the state.
    #[inline]
    pub(super) fn refresh(&mut self, pixel_texture: bool) {
        self.follow_target();
        let wanted = Some((self.shared.texture_epoch(), pixel_texture));
        if self.drawing.valid_for != wanted {
            self.derive_setup(pixel_texture);
            self.drawing.valid_for = wanted;
        }
    }

    fn derive_setup(&mut self, pixel_texture: bool) {
        let Self { state, drawing, log, .. } = self;
        drawing.setup.update(state, pixel_texture);
        update_varyings(&mut drawing.varyings, state, &drawing.setup);
        drawing.placement = Placement::new(&state.viewport, &state.surface);
        drawing.states.clear();
        for notice in &drawing.setup.notices {
            log.once(notice, notice);
        }
    }

    pub(super) fn draw(&mut self, draw: Draw<'_>) -> Result {
        match self.render_mode {
            RenderMode::Render => return self.rasterize(draw),
            RenderMode::Feedback => self.drawing.tessellator.feed_back(&self.state, draw, &mut self.feedback),
            RenderMode::Select => self.drawing.tessellator.select(&self.state, draw, &mut self.selection),
        }
        Ok(())
    }

    fn rasterize(&mut self, draw: Draw<'_>) -> Result {
        self.refresh(false);
        let Self { state, drawing, renderer, .. } = self;
        let renderer = require(renderer)?;
        renderer.start_draw()?;
        drawing.tessellator.tessellate(state, &drawing.varyings, &drawing.placement, draw);
        for index in 0..drawing.tessellator.triangles.segments.len() {
            let triangles = &drawing.tessellator.triangles;
            let segment = triangles.segments[index].clone();
            let raster = if triangles.smooth { Raster::Smooth } else { Raster::Plain };
            let variant = Variant { raster, polygons: segment.polygons, projective: triangles.projective };
            let id = drawing.state_id(state, renderer, variant)?;
            renderer.draw(id, &drawing.tessellator.triangles, segment.indices)?;
        }
        renderer.end_draw()
    }

    /// Draws a mesh from the GPU's copy where that pays, and else as any other vertices.
    pub(super) fn draw_mesh(&mut self, mesh: &Arc<Mesh>) -> Result {
        let draw = mesh.draw();
        let can_stay = draw.vertices.len() >= MIN_RESIDENT_VERTICES
            && self.render_mode == RenderMode::Render
            && draw.primitive().is_polygonal()
            && Tessellator::fills_plainly(&self.state)
            && self.state.culled_sides() != [true; 2]
            && !self.state.is(Capability::ColorLogicOp);
        if can_stay && self.draw_resident(mesh)? { Ok(()) } else { self.draw(draw) }
    }

    fn draw_resident(&mut self, mesh: &Arc<Mesh>) -> Result<bool> {
        self.refresh(false);
        let Self { state, drawing, renderer, .. } = self;
        let renderer = require(renderer)?;
        let vertex = VertexSetup::new(state, &drawing.setup, mesh.shaded_slots(), &drawing.placement);
        drawing.setup.shade_vertices(state, &vertex);
        if !renderer.favors_resident(&drawing.setup, mesh) {
            return Ok(false);
        }
        renderer.start_draw()?;
        let id = renderer.intern(&mut drawing.setup)?;
        renderer.draw_mesh(id, mesh, &vertex.uniforms.words)?;
        renderer.end_draw().map(|()| true)
    }

    pub(super) fn warm(&mut self) -> Result {
        self.refresh(false);
        let Self { state, drawing, renderer, .. } = self;
        drawing.setup.choose(state, Variant { raster: Raster::Plain, polygons: true, projective: false });
        require(renderer)?.warm(&mut drawing.setup)
    }
}
