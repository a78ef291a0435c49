//! Recording draws and clears into the frame.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::Vec4;

use super::attachments::{Attachments, Owner, Plane};
use super::frame::{DrawState, Pass, Piece, StateKey};
use super::framebuffer::create_attachments;
use super::{Clears, Renderer, StateId, Tier};
use crate::base::{Rect, Result, lock};
use crate::geometry::Triangles;
use crate::key::Setup;
use crate::state::surface::Surface;

impl Renderer {
    #[inline]
    pub fn knows(&self, id: StateId) -> bool {
        self.frame.knows(id)
    }

    /// Comes before one or more of the program's draws.
    #[inline]
    pub fn start_draws(&mut self, count: usize) -> Result {
        self.attachments()?;
        self.counters.draws_in += count as u64;
        Ok(())
    }

    /// Comes after them. It may end the frame, and with it all names of states.
    #[inline]
    pub fn end_draw(&mut self) -> Result {
        self.submit_if_large()
    }

    /// Makes a setup's textures resident, and names its state. It may end the frame first.
    pub fn intern(&mut self, setup: &mut Setup) -> Result<StateId> {
        self.require_room(0)?;
        if setup.shader.interface.logic_op {
            self.attachments()?.readable(Plane::Color(0))?;
        }
        if setup.pipeline.stencil.is_some() {
            self.attachments()?.stencil_is_used.store(true, Ordering::Relaxed);
        }
        if setup.pipeline.depth.is_some_and(|(_, writes)| writes) {
            self.attachments()?.depth_is_used.store(true, Ordering::Relaxed);
        }
        let textures = self.bind_textures(setup)?;
        setup.shader.interface.outputs.counter = self.counting.is_active();
        let program = lock(&self.gpu.0.programs).program(&setup.shader);
        let (frame, bound) = (&mut self.frame, &mut self.bindings.in_hand);
        setup.uniforms.place_tables(|table| frame.intern_table(table));
        let key = StateKey {
            program: program.id,
            textures: textures.as_ref().map_or(0, |textures| textures.id),
            values: frame.intern_values(&setup.uniforms.words, self.gpu.uniform_alignment()),
            pipeline: setup.pipeline,
            dynamic: setup.dynamic,
            draw_buffers: setup.draw_buffers,
        };
        let id = frame.intern_state(key, |held| {
            held.append(bound);
            let textures = textures.map(|textures| textures.group.clone());
            DrawState { key, program, textures, latest: None }
        });
        bound.clear();
        Ok(id)
    }

    /// Adds words to the frame's tables, and returns where they start.
    pub fn add_table(&mut self, words: &[u32]) -> Result<u32> {
        self.require_room(size_of_val(words))?;
        Ok(self.frame.add_table(words))
    }

    /// Makes sure that the open pass has the target and these draw buffers.
    #[inline]
    pub(super) fn enter_pass(&mut self, draw_buffers: [bool; 2]) -> Result {
        let (target, counts) = (self.target.as_ref(), self.counting.is_active());
        let fits = |pass: &mut Pass| {
            let same_target = target.is_some_and(|target| Arc::ptr_eq(target, &pass.attachments));
            same_target && pass.draw_buffers == draw_buffers && pass.counter.is_some() == counts
        };
        if self.frame.open_pass().is_some_and(fits) { Ok(()) } else { self.start_pass(draw_buffers) }
    }

    fn start_pass(&mut self, draw_buffers: [bool; 2]) -> Result {
        let attachments = self.attachments()?.clone();
        attachments.front_changed.fetch_or(draw_buffers[0], Ordering::Relaxed);
        let counter = self.counter_for(&attachments)?;
        self.frame.start_pass(Pass { counter, ..Pass::new(attachments, draw_buffers, self.frame.batches.len()) });
        Ok(())
    }

    pub fn can_clear_whole(&self) -> bool {
        self.target.as_ref().is_some_and(|target| target.owner != Owner::HostPass)
    }

    /// Clears whole buffers, by starting a pass.
    pub fn clear(&mut self, draw_buffers: [bool; 2], clears: Clears) -> Result {
        let clears = if clears == Clears::default() { clears } else { self.cheapest_equal(clears)? };
        if clears == Clears::default() {
            return Ok(());
        }
        self.require_room(0)?;
        let draw_buffers = if draw_buffers == [false; 2] { [true, false] } else { draw_buffers };
        self.enter_pass(draw_buffers)?;
        if self.frame.open_pass().is_some_and(|pass| !pass.batches.is_empty()) {
            self.start_pass(draw_buffers)?;
        }
        if let Some(Pass { clears: old, .. }) = self.frame.open_pass() {
            *old = Clears {
                color: clears.color.or(old.color),
                depth: clears.depth.or(old.depth),
                stencil: clears.stencil.or(old.stencil),
            };
        }
        self.submit_if_large()
    }

    /// Depth and stencil share their words, so they are best cleared together. A software driver is spared even that
    /// for a program that clears them and never uses them.
    fn cheapest_equal(&self, clears: Clears) -> Result<Clears> {
        let Attachments { depth_is_used, stencil_is_used, .. } = &**self.attachments()?;
        let is_used = |flag: &AtomicBool, by_clear: bool| flag.fetch_or(by_clear, Ordering::Relaxed) || by_clear;
        let uses_depth = is_used(depth_is_used, clears.depth.is_some_and(|depth| depth != 1.0));
        Ok(match is_used(stencil_is_used, clears.stencil.is_some_and(|value| value != 0)) {
            true => clears,
            false if !uses_depth && self.gpu.0.is_software => Clears { depth: None, stencil: None, ..clears },
            false => Clears { stencil: clears.depth.map(|_| 0), ..clears },
        })
    }

    /// Draws triangles with a setup that is not worth keeping.
    pub fn draw_once(&mut self, setup: &mut Setup, triangles: &Triangles) -> Result {
        let id = self.intern(setup)?;
        self.draw(id, triangles, 0..triangles.indices.len())?;
        self.end_draw()
    }

    /// Draws the triangles of a range of indices.
    #[inline]
    pub fn draw(&mut self, id: StateId, triangles: &Triangles, range: Range<usize>) -> Result {
        ensure!(!triangles.is_overfull(), OutOfMemory, "one draw makes more than 128 MiB of vertices");
        let state = self.frame.state(id);
        let (bounds, draw_buffers) =
            (triangles.bounds().intersection(state.key.dynamic.scissor), state.key.draw_buffers);
        if bounds.is_empty() || range.is_empty() {
            return Ok(());
        }
        self.require_room(size_of_val(&*triangles.rows))?;
        let (indices, stride) = (&triangles.indices[range], triangles.stride);
        let share = indices.len() as f32 / triangles.indices.len() as f32;
        let mut piece =
            Piece { rows: &triangles.rows, stride, indices, first_vertex: 0, bounds, pixels: triangles.area * share };
        if state.program.key.interface.logic_op {
            return self.draw_in_layers(id, triangles, piece);
        }
        if indices.len() < triangles.indices.len() {
            piece = piece.trimmed();
        }
        self.enter_pass(draw_buffers)?;
        self.counting.cover(bounds);
        self.frame.add(id, piece);
        Ok(())
    }

    /// A logic operation reads a copy of the destination, which must be taken anew before triangles that overlap.
    fn draw_in_layers(&mut self, id: StateId, triangles: &Triangles, whole: Piece<'_>) -> Result {
        let (surface, draw_buffers) = (self.attachments()?.surface, self.frame.state(id).key.draw_buffers);
        let first = self.layers.start(surface.size);
        let mut layers: Vec<(Vec<Vec4>, Rect)> = Vec::new();
        for triangle in whole.indices.chunks_exact(3) {
            let bounds = triangles.bounds_of(triangle, &surface).intersection(whole.bounds);
            if bounds.is_empty() {
                continue;
            }
            let number = (self.layers.highest_under(bounds) + 1).max(first);
            self.layers.mark(bounds, number);
            layers.resize_with(layers.len().max((number - first + 1) as usize), Default::default);
            let (rows, covered) = &mut layers[(number - first) as usize];
            rows.extend(
                triangle.iter().flat_map(|&vertex| &whole.rows[vertex as usize * whole.stride..][..whole.stride]),
            );
            *covered = covered.union(bounds);
        }
        for (rows, bounds) in layers {
            self.copy_destination(draw_buffers, bounds)?;
            self.enter_pass(draw_buffers)?;
            self.counting.cover(bounds);
            let indices: Vec<_> = (0..(rows.len() / whole.stride) as u32).collect();
            self.frame.add(id, Piece { rows: &rows, indices: &indices, bounds, ..whole });
        }
        Ok(())
    }

    /// Builds a setup's specialised pipeline, and has the driver see it draw, in a frame of its own.
    pub fn warm(&mut self, setup: &mut Setup) -> Result {
        let target = self.attachments()?;
        let scratch =
            create_attachments(&self.gpu, Surface { size: [1; 2], origin: [0; 2], ..target.surface }, target.formats)?;
        let mut side =
            Renderer::new(&self.gpu, if self.tier == Tier::General { Tier::General } else { Tier::Specialised }, None);
        side.target = Some(scratch);
        let bounds = Rect::of_size([1; 2]);
        setup.dynamic.scissor = bounds;
        let id = side.intern(setup)?;
        side.enter_pass(setup.draw_buffers)?;
        let stride = side.frame.state(id).program.stride;
        let mut rows = vec![Vec4::W; 3 * stride];
        (rows[stride].x, rows[2 * stride].y) = (1.0, 1.0);
        side.frame.add(id, Piece { rows: &rows, stride, indices: &[0, 1, 2], first_vertex: 0, bounds, pixels: 1.0 });
        side.submit()?;
        self.counters.pipelines_built += side.counters.pipelines_built;
        self.counters.bytes_uploaded += side.counters.bytes_uploaded;
        Ok(())
    }
}

impl Piece<'_> {
    /// With only the rows from the lowest index to the highest.
    fn trimmed(self) -> Self {
        let (low, high) =
            self.indices.iter().fold((u32::MAX, 0), |(low, high), &index| (low.min(index), high.max(index)));
        Self {
            rows: &self.rows[low as usize * self.stride..(high as usize + 1) * self.stride],
            first_vertex: low,
            ..self
        }
    }
}
