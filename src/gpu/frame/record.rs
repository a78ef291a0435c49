//! Recording draws and clears into the frame.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::Vec4;

use super::batches::{DrawState, Frame, Pass, Piece, StateId, StateKey};
use super::logic_op::{self, Destination, Layers};
use super::queries::Counting;
use super::tiles::Tiles;
use super::{patches, rendered};
use crate::base::{Rect, Result, lock};
use crate::geometry::{Mesh, Triangles};
use crate::gpu::handle::Gpu;
use crate::gpu::resources::{Bindings, GpuTexture, meshes};
use crate::gpu::targets::{Attachments, Clears, Counter, Owner};
use crate::key::{Binding, ImageSource, Logic, Raster, Setup};
use crate::state::texture::Region;

pub struct Recorder {
    pub frame: Frame,
    pub counting: Counting,
    pub bindings: Bindings,
    /// The textures of the setup that is being interned.
    bound: Vec<Arc<GpuTexture>>,
    /// Keeps apart the overlapping triangles of a draw with a logic operation.
    layers: Layers,
}

impl Recorder {
    pub fn new(gpu: &Gpu) -> Self {
        let (counting, bindings, bound, layers) = Default::default();
        Self { frame: Frame::new(gpu), counting, bindings, bound, layers }
    }

    /// Whether a setup's textures would take too many spare copies, unless the frame ends first.
    /// It writes the changes that are best made in order, and so is not for a frame that a host will submit.
    pub fn patch_or_is_crowded(&mut self, setup: &Setup) -> Result<bool> {
        for binding in &setup.bindings {
            let texture = &mut *binding.lock();
            if texture.changed {
                patches::write_in_order(&mut self.frame, texture, binding.levels)?;
                if self.frame.updater().is_crowded(texture, binding.levels) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Makes a setup's textures resident, and names its state.
    pub fn intern(&mut self, target: &Attachments, setup: &mut Setup) -> Result<StateId> {
        if setup.shader.interface.logic_op.is_some() {
            setup.choose_logic(logic_op::target(&self.frame.gpu.core, target)?);
        }
        if setup.pipeline.blend.is_some() {
            target.require_blending(&self.frame.gpu.core)?;
        }
        target.stencil_is_used.fetch_or(setup.pipeline.stencil.is_some(), Ordering::Relaxed);
        target.depth_is_used.fetch_or(setup.pipeline.depth.is_some_and(|(_, writes)| writes), Ordering::Relaxed);
        self.bound.clear();
        for binding in &setup.bindings {
            let copy = self.sampled_copy(target, binding)?;
            self.bound.push(copy);
        }
        let Self { frame, bound, .. } = self;
        let (interface, samplers) = (&mut setup.shader.interface, setup.bindings.iter().map(|binding| binding.sampler));
        let group = || self.bindings.group(&frame.gpu.core, interface, bound.iter().zip(samplers));
        let textures = (!bound.is_empty()).then(group).transpose()?;
        interface.outputs.counter = self.counting.is_active() && !frame.gpu.core.software.native_queries;
        let has_word_pixels = matches!(interface.raster, Raster::Bitmap | Raster::ColorImage | Raster::DepthImage);
        if has_word_pixels && interface.image == ImageSource::Tables && frame.gpu.core.software.images_as_texture {
            interface.image = ImageSource::TablesAsTexture;
        }
        let program = lock(&frame.gpu.programs).program(&setup.shader);
        setup.uniforms.place_tables(|table| frame.intern_table(table));
        let key = StateKey {
            program: program.id,
            textures: textures.as_ref().map_or(0, |textures| textures.id),
            values: frame.intern_values(&setup.uniforms.words),
            pipeline: setup.pipeline,
            dynamic: setup.dynamic,
            draw_buffers: setup.draw_buffers,
        };
        let id = frame.intern_state(key, |held| {
            let lone = setup.bindings.first().filter(|_| program.key.interface.can_read_array());
            let lone_texture = lone.and_then(|binding| Some((held.len(), binding.sampler?)));
            held.append(bound);
            let textures = textures.map(|textures| textures.group.clone());
            DrawState { key, program, textures, lone_texture, latest: None }
        });
        bound.clear();
        Ok(id)
    }

    fn sampled_copy(&mut self, target: &Attachments, binding: &Binding) -> Result<Arc<GpuTexture>> {
        let (frame, levels, texture) = (&mut self.frame, binding.levels, &mut *binding.lock());
        let is_same = texture.levels_under(binding.min_filter) == Ok(levels);
        ensure!(is_same, InvalidOperation, "another thread changed a texture during the draw");
        let mut copy = frame.updater().resident(texture, levels)?;
        let is_target = texture.is_hosted() && target.images().any(|image| image.texture() == copy.view.texture());
        ensure!(!is_target, InvalidOperation, "texture {} is sampled while it is drawn to", binding.texture.name);
        // All other steps run before a host's pass, so a copy that its draws read is treated as for an upload.
        if frame.host_pass.is_some() || target.owner == Owner::HostPass {
            for (slice, _) in rendered::newer_than(frame, &copy, texture, levels) {
                let image = texture.image_mut(slice.face, slice.level);
                image.into_iter().for_each(|image| image.changes = vec![Region::whole(image.info.size)]);
            }
            drop(copy);
            copy = frame.updater().resident(texture, levels)?;
        }
        rendered::refresh(frame, &copy, texture, levels).map(|()| copy)
    }

    /// Makes sure that the open pass can take a draw within `bounds` into these draw buffers.
    #[inline]
    fn enter_pass(&mut self, target: &Arc<Attachments>, draw_buffers: [bool; 2], bounds: Rect) -> Result {
        self.counting.cover(&mut self.frame, target, bounds)?;
        if !self.can_join(target, draw_buffers, None) {
            self.frame.start_pass(target, draw_buffers, self.counting.attachment().cloned());
        }
        Ok(())
    }

    #[inline]
    fn can_join(&mut self, target: &Arc<Attachments>, draw_buffers: [bool; 2], logic: Option<Logic>) -> bool {
        let counts = self.counting.attachment().is_some();
        self.frame.open_pass().is_some_and(|pass| {
            pass.takes(target, draw_buffers, logic) && matches!(pass.counter, Some(Counter::Attachment(_))) == counts
        })
    }

    #[inline]
    fn add(&mut self, id: StateId, piece: Piece<'_>) {
        self.counting.number_draw(&mut self.frame, id);
        self.frame.add(id, piece);
    }

    /// Clears whole buffers, as a pass starts.
    pub fn clear(&mut self, target: &Arc<Attachments>, draw_buffers: [bool; 2], clears: Clears) {
        let clears = if clears == Clears::default() { clears } else { self.cheapest_equal(target, clears) };
        if clears == Clears::default() {
            return;
        }
        let draw_buffers = if draw_buffers == [false; 2] { [true, false] } else { draw_buffers };
        if !self.frame.open_pass().is_some_and(|pass| {
            pass.takes(target, draw_buffers, None) && pass.batches.is_empty() && pass.blit.is_none()
        }) {
            self.frame.start_pass(target, draw_buffers, None);
        }
        if let Some(Pass { clears: old, .. }) = self.frame.open_pass() {
            *old = Clears {
                color: clears.color.or(old.color),
                depth: clears.depth.or(old.depth),
                stencil: clears.stencil.or(old.stencil),
            };
        }
    }

    /// Depth and stencil share their words, so they are best cleared together.
    fn cheapest_equal(&self, target: &Attachments, clears: Clears) -> Clears {
        let is_used = |flag: &AtomicBool, by_clear: bool| flag.fetch_or(by_clear, Ordering::Relaxed) || by_clear;
        let uses_depth = is_used(&target.depth_is_used, clears.depth.is_some_and(|depth| depth != 1.0));
        let is_lazy = self.frame.gpu.core.software.lazy_depth_clears;
        match is_used(&target.stencil_is_used, clears.stencil.is_some_and(|value| value != 0)) {
            true => clears,
            false if !uses_depth && is_lazy => Clears { depth: None, stencil: None, ..clears },
            false => Clears { stencil: clears.depth.map(|_| 0), ..clears },
        }
    }

    /// Draws the triangles of a range of indices.
    #[inline]
    pub fn draw(
        &mut self,
        target: &Arc<Attachments>,
        id: StateId,
        triangles: &Triangles,
        range: Range<usize>,
    ) -> Result {
        let state = self.frame.state(id);
        let (bounds, draw_buffers) =
            (triangles.bounds().intersection(state.key.dynamic.scissor), state.key.draw_buffers);
        if bounds.is_empty() || range.is_empty() {
            return Ok(());
        }
        let (indices, stride) = (&triangles.indices[range], triangles.stride);
        let share = indices.len() as f32 / triangles.indices.len() as f32;
        let mut piece =
            Piece { rows: &triangles.rows, stride, indices, first_vertex: 0, bounds, pixels: triangles.area * share };
        let logic = state.program.key.interface.logic_op.filter(|logic| logic.needs_destination());
        if logic == Some(Logic::Reading) {
            return self.draw_in_layers(target, id, piece);
        }
        if indices.len() < triangles.indices.len() {
            piece = piece.trimmed();
        }
        if let Some(logic) = logic {
            return self.draw_with_destination(target, id, piece, logic, true);
        }
        self.enter_pass(target, draw_buffers, bounds)?;
        self.add(id, piece);
        Ok(())
    }

    fn draw_in_layers(&mut self, target: &Arc<Attachments>, id: StateId, whole: Piece<'_>) -> Result {
        let draw_buffers = self.frame.state(id).key.draw_buffers;
        let is_copied = logic_op::target(&self.frame.gpu.core, target)?.is_copied;
        let may_join = self.can_join(target, draw_buffers, Some(Logic::Reading));
        let (layers, joins) = self.layers.sort(&target.surface, &whole, may_join);
        for (number, layer) in layers.iter().enumerate().filter(|(_, layer)| !layer.rows.is_empty()) {
            let indices: Vec<_> = (0..(layer.rows.len() / whole.stride) as u32).collect();
            let pixels = whole.pixels * indices.len() as f32 / whole.indices.len() as f32;
            let piece = Piece { rows: &layer.rows, indices: &indices, bounds: layer.bounds, pixels, ..whole };
            if is_copied {
                self.draw_with_destination(target, id, piece, Logic::Reading, joins && number == 0)?;
            } else {
                logic_op::reserve(&mut self.frame, &target.surface, draw_buffers)?;
                logic_op::stage_destination(&mut self.frame, target, draw_buffers, layer.bounds)?;
                self.enter_pass(target, draw_buffers, layer.bounds)?;
                self.add(id, piece);
            }
        }
        Ok(())
    }

    /// Draws in a pass that copies what it needs of the target: in the open one, if that fits and the piece `may_join`.
    fn draw_with_destination(
        &mut self,
        target: &Arc<Attachments>,
        id: StateId,
        piece: Piece<'_>,
        logic: Logic,
        may_join: bool,
    ) -> Result {
        let (surface, draw_buffers) = (&target.surface, self.frame.state(id).key.draw_buffers);
        logic_op::reserve(&mut self.frame, surface, draw_buffers)?;
        self.counting.cover(&mut self.frame, target, piece.bounds)?;
        if !(may_join && self.can_join(target, draw_buffers, Some(logic))) {
            self.frame.start_pass(target, draw_buffers, self.counting.attachment().cloned());
        }
        if let Some(pass) = self.frame.open_pass() {
            let new = || Destination { logic, tiles: Tiles::new(surface.size) };
            logic_op::mark(&mut pass.destination.get_or_insert_with(new).tiles, surface, &piece);
        }
        self.add(id, piece);
        Ok(())
    }

    /// Draws a mesh with a vertex shader, whose uniforms are `vertex_values`.
    pub fn draw_mesh(
        &mut self,
        target: &Arc<Attachments>,
        id: StateId,
        mesh: &Mesh,
        vertex_values: &[u32],
        bounds: Option<Rect>,
    ) -> Result {
        let key = self.frame.state(id).key;
        let bounds = bounds.map_or(key.dynamic.scissor, |bounds| bounds.intersection(key.dynamic.scissor));
        if bounds.is_empty() {
            return Ok(());
        }
        let (vertices, indices) = meshes::place(&self.frame.gpu.core, mesh, &mut self.frame.traffic)?;
        if indices.len() > 0 {
            let values = self.frame.intern_values(vertex_values);
            self.enter_pass(target, key.draw_buffers, bounds)?;
            self.counting.number_draw(&mut self.frame, id);
            self.frame.add_mesh(id, vertices, indices, values, bounds);
            self.frame.counters.resident_draws += 1;
        }
        Ok(())
    }

    /// Draws one triangle in a setup, into a pixel with the formats of `target`.
    pub fn draw_trial(&mut self, target: &Attachments, setup: &mut Setup) -> Result {
        let (bounds, mut surface) = (Rect::of_size([1; 2]), target.surface);
        (surface.size, surface.origin, setup.dynamic.scissor) = (bounds.size(), [0; 2], bounds);
        // It stands in for a framebuffer object's second image too.
        surface.double_buffer |= setup.draw_buffers[1];
        let scratch = Arc::new(Attachments::create(&self.frame.gpu.core, surface, target.formats)?);
        let id = self.intern(&scratch, setup)?;
        self.enter_pass(&scratch, setup.draw_buffers, bounds)?;
        let stride = self.frame.state(id).program.stride;
        let mut rows = vec![Vec4::W; 3 * stride];
        (rows[stride].x, rows[2 * stride].y) = (1.0, 1.0);
        self.frame.add(id, Piece { rows: &rows, stride, indices: &[0, 1, 2], first_vertex: 0, bounds, pixels: 1.0 });
        Ok(())
    }
}
