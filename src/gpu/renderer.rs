//! One context's side of the GPU. It owns a target and a frame, and decides when the frame ends.

mod awaiting;
mod copies;
mod probes;
mod swaps;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Weak;
use std::sync::atomic::{AtomicU64, Ordering};

use glam::Vec4;

use super::frame::head_start::HeadStart;
use super::frame::read_ahead::ReadAhead;
use super::frame::{
    Counters, Prepared, Readback, Reader, Recorder, StateId, Stretch, Submitter, Tally, objects, rendered, stretch,
};
use super::handle::Gpu;
use super::pipelines::{Load, Tier};
use super::resources::textures;
use super::targets::{Attachments, Clears, Framebuffer, Owner, Plane, Selection, Side, Source, Target};
use crate::base::{Rect, Result, try_filled};
use crate::geometry::{Mesh, Triangles};
use crate::key::Setup;
use crate::pixels::Transfer;
use crate::state::framebuffer::Complete;
use crate::state::surface::Surface;
use crate::state::texture::{BaseFormat, Region, Slice, TexelType, Texture};

/// A frame that grows past either is submitted unasked, unless the host does the submitting.
const MAX_STREAM_BYTES: usize = 16 << 20;
const MAX_HELD_BYTES: usize = 64 << 20;
/// What a frame may grow to while it waits for the host.
const MAX_GUEST_STREAM_BYTES: usize = 120 << 20;
const MAX_GUEST_HELD_BYTES: usize = 2 << 30;

pub struct Renderer {
    /// Tells it from all others.
    id: u64,
    targets: Selection,
    /// The target whose buffers it has exchanged, until the next frame has restored or cleared the back one.
    exchanged: Option<Weak<Attachments>>,
    had_target: bool,
    /// Who submits the frame. It outlasts the target, for the commands that were recorded for that.
    owner: Owner,
    recorder: Recorder,
    submitter: Submitter,
    head_start: HeadStart,
    reader: Reader,
    /// For colour, depth and stencil.
    read_ahead: [ReadAhead; 3],
}

/// A driver must not be compiling when the process exits.
impl Drop for Renderer {
    fn drop(&mut self) {
        if self.recorder.frame.counters.general_draws > 0 {
            self.gpu().wait_for_pipelines();
        }
    }
}

/// Targets.
impl Renderer {
    pub fn new(gpu: &Gpu, tier: Tier, dump_dir: Option<PathBuf>) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        Self {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            targets: Selection::default(),
            exchanged: None,
            had_target: false,
            owner: Owner::Us,
            recorder: Recorder::new(gpu),
            submitter: Submitter::new(&gpu.core, tier, dump_dir),
            head_start: HeadStart::default(),
            reader: Reader::default(),
            read_ahead: Default::default(),
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.recorder.frame.gpu
    }

    pub fn counters(&self) -> Counters {
        Counters { bytes_uploaded: self.recorder.frame.traffic.uploaded, ..self.recorder.frame.counters }
    }

    pub fn used_shaders(&self) -> Vec<String> {
        self.submitter.history.sources()
    }

    /// Tells whether this is the first target.
    pub fn set_target(&mut self, target: Target) -> Result<bool> {
        let targets = Selection::of(self.gpu(), target)?;
        let (new, frame) = (targets.window()?, &self.recorder.frame);
        let is_pass = new.owner == Owner::HostPass;
        ensure!(
            !(is_pass && self.recorder.counting.is_active()),
            InvalidOperation,
            "an occlusion query cannot go on in a host's pass"
        );
        match &frame.host_pass {
            Some(pending) => {
                let is_alike = is_pass && (pending.formats, pending.size) == (new.formats, new.size);
                ensure!(is_alike, InvalidOperation, "the draws for the host's pass have not been prepared yet");
            }
            None if is_pass && self.owner == Owner::Host && !frame.steps.is_empty() => {
                return Err(error!(InvalidOperation, "the draws for the host's target have not been encoded yet"));
            }
            None if is_pass || self.owner == Owner::HostPass => self.submit()?,
            None => {}
        }
        targets.framebuffer().map_or(Ok(()), |framebuffer| framebuffer.add_user(self.id))?;
        // Draws for a host's target keep waiting for the host, and so must all that follows them.
        if self.recorder.frame.steps.is_empty() || new.owner != Owner::Us {
            self.owner = new.owner;
        }
        self.targets = targets;
        Ok(!std::mem::replace(&mut self.had_target, true))
    }

    pub fn unset_target(&mut self) {
        self.targets = Selection::none();
    }

    pub fn set_read_framebuffer(&mut self, framebuffer: &Framebuffer) -> Result {
        self.gpu().require_same(framebuffer.gpu())?;
        ensure!(self.owner != Owner::HostPass, InvalidOperation, "nothing can be read inside a host's render pass");
        framebuffer.add_user(self.id)?;
        self.targets.read_framebuffer = Some(framebuffer.clone());
        Ok(())
    }

    /// Lets a framebuffer object, or its error, take the target's place. Tells whether any of its images has moved.
    pub fn set_object(&mut self, side: Side, object: Option<Result<Complete>>) -> bool {
        let mut has_moved = false;
        let attachments = object.map(|complete| {
            let found = objects::attachments(&mut self.recorder.frame, &complete?, side == Side::Draw)?;
            has_moved = found.1;
            Ok(found.0)
        });
        self.targets.set_object(side, attachments);
        has_moved
    }

    pub fn window_surface(&self) -> Option<Surface> {
        self.targets.window().ok().map(|target| target.surface)
    }

    pub fn framebuffer(&self) -> Option<&Framebuffer> {
        self.targets.framebuffer()
    }

    /// The target's surface, once after each change.
    #[inline]
    pub fn changed_surface(&mut self) -> Option<Surface> {
        self.targets.changed_surface()
    }

    pub fn require_target(&self) -> Result {
        self.targets.drawn().map(drop)
    }

    pub fn read_surface(&self) -> Result<Surface> {
        Ok(self.targets.read()?.surface)
    }

    pub fn with_accumulated(&mut self, work: impl FnOnce(&mut [Vec4])) -> Result {
        let size = self.targets.window()?.size;
        self.framebuffer().map_or(Ok(()), |framebuffer| framebuffer.with_accumulated(size, work))
    }
}

/// Draws.
impl Renderer {
    #[inline]
    pub fn knows(&self, id: StateId) -> bool {
        self.recorder.frame.knows(id)
    }

    /// Comes before one or more of the program's draws.
    #[inline]
    pub fn start_draws(&mut self, count: usize) -> Result {
        self.targets.drawn()?;
        self.recorder.frame.counters.draws_in += count as u64;
        Ok(())
    }

    /// Comes after them. It may end the frame, and with it all names of states.
    #[inline]
    pub fn end_draw(&mut self) -> Result {
        let frame = &self.recorder.frame;
        let is_large = frame.stream_bytes() > MAX_STREAM_BYTES || frame.traffic.held > MAX_HELD_BYTES;
        let ends = !self.is_guest() && (is_large || self.head_start.is_due(frame.work) && frame.gpu.core.is_idle()?);
        if ends { self.submit_then_wait_if_ahead() } else { Ok(()) }
    }

    /// Makes a setup's textures resident, and names its state. It may end the frame first.
    pub fn intern(&mut self, setup: &mut Setup) -> Result<StateId> {
        self.require_room(0)?;
        if !self.is_guest() && self.recorder.patch_or_is_crowded(setup)? {
            self.submit_then_wait_if_ahead()?;
        }
        self.recorder.intern(self.targets.drawn()?, setup)
    }

    /// Adds words to the frame's tables, and returns where they start.
    pub fn add_table(&mut self, words: &[u32]) -> Result<u32> {
        self.require_room(size_of_val(words))?;
        Ok(self.recorder.frame.add_table(words))
    }

    pub fn can_clear_whole(&self) -> bool {
        self.targets.drawn().is_ok_and(|target| target.owner != Owner::HostPass && target.size == target.surface.size)
    }

    pub fn clear(&mut self, draw_buffers: [bool; 2], clears: Clears) -> Result {
        self.require_room(0)?;
        self.recorder.clear(self.targets.drawn()?, draw_buffers, clears);
        self.end_draw()
    }

    /// Draws the triangles of a range of indices.
    #[inline]
    pub fn draw(&mut self, id: StateId, triangles: &Triangles, range: Range<usize>) -> Result {
        ensure!(!triangles.is_overfull(), OutOfMemory, "one draw makes more than 128 MiB of vertices");
        self.require_room(size_of_val(&*triangles.rows))?;
        self.recorder.draw(self.targets.drawn()?, id, triangles, range)
    }

    /// Draws triangles with a setup that is not worth keeping.
    pub fn draw_once(&mut self, setup: &mut Setup, triangles: &Triangles) -> Result {
        let id = self.intern(setup)?;
        self.draw(id, triangles, 0..triangles.indices.len())?;
        self.end_draw()
    }

    pub fn shades_vertices(&self) -> bool {
        self.submitter.tier != Tier::General
    }

    /// Draws a mesh with a vertex shader. It lands within `bounds`, if those are known.
    pub fn draw_mesh(&mut self, id: StateId, mesh: &Mesh, vertex_values: &[u32], bounds: Option<Rect>) -> Result {
        self.recorder.draw_mesh(self.targets.drawn()?, id, mesh, vertex_values, bounds)
    }

    /// Builds a setup's specialised pipeline, and has the driver see it draw, in a frame of its own.
    pub fn warm(&mut self, setup: &mut Setup) -> Result {
        let tier = if self.submitter.tier == Tier::General { Tier::General } else { Tier::Specialised };
        let mut side = Self::new(self.gpu(), tier, None);
        side.recorder.draw_trial(self.targets.drawn()?, setup)?;
        side.submit()?;
        self.recorder.frame.counters.pipelines_built += side.counters().pipelines_built;
        self.recorder.frame.traffic.uploaded += side.counters().bytes_uploaded;
        Ok(())
    }
}

/// Pixels, the images of textures, and queries.
impl Renderer {
    pub fn require_readable(&self, plane: Plane) -> Result {
        self.targets.read()?.source(plane).map(drop)
    }

    /// Submits the frame with the download of some planes, and does not wait.
    pub fn start_reading(&mut self, planes: impl Iterator<Item = Plane>, rect: Rect) -> Result<Readback> {
        self.require_submittable()?;
        self.start_fetching(&self.sources(planes)?, rect, BaseFormat::Rgba)
    }

    fn start_fetching(&mut self, sources: &[Source], rect: Rect, format: BaseFormat) -> Result<Readback> {
        let start = |source| self.reader.start(&mut self.recorder.frame, source, rect, format);
        let downloads = sources.iter().map(start).collect::<Result<_>>()?;
        self.submit()?;
        Ok(Readback { device: self.gpu().core.clone(), submission: self.submitter.latest(), downloads })
    }

    /// They go on showing the same images when a framebuffer object gets others.
    pub fn sources(&self, planes: impl Iterator<Item = Plane>) -> Result<Vec<Source>> {
        let target = self.targets.read()?;
        planes.map(|plane| target.source(plane)).collect()
    }

    fn fetch(&mut self, source: &Source, rect: Rect, format: BaseFormat) -> Result<Vec<u32>> {
        let mut words = try_filled(0, rect.area())?;
        self.fetch_into(source, rect, format, &mut words).map(|()| words)
    }

    fn fetch_into(&mut self, source: &Source, rect: Rect, format: BaseFormat, words: &mut [u32]) -> Result {
        self.require_submittable().and_then(|()| self.gpu().core.require_blocking())?;
        let download = self.reader.start(&mut self.recorder.frame, source, rect, format)?;
        self.wait_for_frame()?;
        self.reader.finish(&self.recorder.frame.gpu.core, download, words)
    }

    /// Copies a rectangle of some planes into a slice of a texture, which from then on the GPU has.
    pub fn copy_to_texture(
        &mut self,
        from: (&[Source], Rect),
        transfer: &Transfer,
        texture: &mut Texture,
        to: (Slice, [u32; 2]),
    ) -> Result {
        self.require_room(0)?;
        rendered::copy_into(&mut self.recorder.frame, from, transfer, texture, to)?;
        self.end_draw()
    }

    /// Copies a plane of the target that is read to the one that is drawn to.
    pub fn blit(&mut self, plane: Plane, draw_buffers: [bool; 2], how: Stretch, stencil_mask: u8) -> Result {
        self.require_room(0)?;
        let (source, target) = (self.targets.read()?.source(plane)?, self.targets.drawn()?);
        stretch(&mut self.recorder.frame, &source, (target, draw_buffers), how, stencil_mask)?;
        self.end_draw()
    }

    /// Comes after the CPU has written a region of an image that the GPU has.
    pub fn follow_write(&mut self, texture: &mut Texture, image: (usize, u32), region: Region) -> Result {
        rendered::follow_write(&mut self.recorder.frame, texture, image, region).and_then(|()| self.end_draw())
    }

    /// Fills the next level of a flat colour image from `level`, on the GPU.
    pub fn halve(&mut self, texture: &mut Texture, face: usize, level: u32) -> Result {
        let [from, to] = [level, level + 1].map(|level| Slice { face, level, depth: 0 });
        rendered::halve(&mut self.recorder.frame, texture, from, to).and_then(|()| self.end_draw())
    }

    /// Brings the CPU's texels of an image up to date with the GPU's.
    pub fn download(&mut self, texture: &mut Texture, face: usize, level: u32) -> Result {
        for (slice, attachment) in textures::attachments(texture) {
            let is_wanted = (slice.face, slice.level) == (face, level);
            let Some(image) = texture.image_mut(face, level).filter(|_| is_wanted) else { continue };
            let (source, format) = (rendered::source(&attachment, &image.info), image.info.format);
            let whole = Rect::of_size(source.surface.size);
            let words = self.fetch(&source, whole, format.stored_as())?;
            let stencil = (format.texel_type() == TexelType::DepthStencil)
                .then(|| self.fetch(&Source { load: Load::Stencil, ..source }, whole, BaseFormat::Rgba));
            rendered::store(image, slice.depth, &words, &stencil.transpose()?.unwrap_or_default());
        }
        Ok(())
    }

    pub fn reclaim_texels(&self, texture: &mut Texture) -> Result {
        textures::reclaim_texels(&self.gpu().core, texture)
    }

    pub fn adopt_host_texture(&self, host: &wgpu::Texture, texture: &mut Texture) -> Result {
        textures::adopt(&self.gpu().core, host, texture)
    }

    pub fn begin_counting(&mut self) -> Result {
        ensure!(
            self.owner != Owner::HostPass,
            InvalidOperation,
            "an occlusion query cannot run inside a host's render pass"
        );
        self.recorder.counting.begin();
        Ok(())
    }

    pub fn end_counting(&mut self) -> Result<Tally> {
        self.recorder.counting.end(&mut self.recorder.frame)
    }

    /// A query's result, if it is known. Without `wait`, it only makes sure that the result will come.
    pub fn total(&mut self, tally: &Tally, wait: bool) -> Result<Option<u32>> {
        let device = self.gpu().core.clone();
        if !tally.is_known() && wait {
            self.require_submittable()?;
            // Twice, since another thread's poll may still be running the callbacks of the first.
            self.wait_for_frame().and_then(|()| device.wait(None))?;
            require_known(tally)?;
        } else if !tally.is_known() {
            self.flush().and_then(|()| device.is_idle())?;
        }
        tally.is_known().then(|| tally.total(&device)).transpose()
    }
}

/// Ending frames.
impl Renderer {
    /// Whether the host submits what is recorded.
    #[inline]
    fn is_guest(&self) -> bool {
        self.owner != Owner::Us
    }

    /// Draws for a host's pass cannot be submitted when pixels are asked for.
    fn require_submittable(&self) -> Result {
        let can_submit = self.recorder.frame.host_pass.is_none();
        ensure!(can_submit, InvalidOperation, "nothing can be read back while draws wait for a host's render pass");
        Ok(())
    }

    /// Keeps the frame within its bounds, with `coming` more bytes to upload.
    #[inline]
    fn require_room(&self, coming: usize) -> Result {
        let frame = &self.recorder.frame;
        let fits = !self.is_guest()
            || frame.stream_bytes() + coming <= MAX_GUEST_STREAM_BYTES && frame.traffic.held <= MAX_GUEST_HELD_BYTES;
        ensure!(fits, OutOfMemory, "the commands since the last encode or prepare take too much memory");
        Ok(())
    }

    pub fn flush(&mut self) -> Result {
        if !self.recorder.frame.steps.is_empty() {
            self.head_start.note_flush();
        }
        match self.owner {
            Owner::Us if self.gpu().instance().is_some() => self.submit_then_wait_if_ahead(),
            // A host paces its own device.
            Owner::Us => self.submit(),
            _ => Ok(()),
        }
    }

    pub fn finish(&mut self) -> Result {
        if self.is_guest() { Ok(()) } else { self.submit_then_wait() }
    }

    fn submit(&mut self) -> Result {
        self.end_frame(Submitter::submit)
    }

    fn submit_then_wait_if_ahead(&mut self) -> Result {
        self.submit()?;
        self.submitter.wait_if_ahead(&self.recorder.frame.gpu.core)
    }

    fn wait_for_frame(&mut self) -> Result {
        self.recorder.frame.counters.read_backs += 1;
        self.submit_then_wait()
    }

    fn submit_then_wait(&mut self) -> Result {
        if self.gpu().core.software.head_start {
            self.head_start.note_wait();
        }
        self.submit().and_then(|()| self.gpu().core.wait_eagerly())
    }

    fn end_frame<T>(&mut self, end: impl FnOnce(&mut Submitter, &mut Recorder) -> Result<T>) -> Result<T> {
        self.owner = self.targets.window().map_or(Owner::Us, |target| target.owner);
        self.restore_back();
        end(&mut self.submitter, &mut self.recorder)
    }

    pub fn encode_for_host(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result {
        ensure!(self.owner != Owner::HostPass, InvalidOperation, "draws for a host's pass are handed over by prepare");
        self.end_frame(|submitter, recorder| submitter.encode_for_host(recorder, encoder))
    }

    pub fn prepare(&mut self) -> Result<Prepared> {
        ensure!(self.owner == Owner::HostPass, InvalidOperation, "the target is not a host's pass");
        self.end_frame(Submitter::prepare)
    }
}

/// It must come after a wait for all submissions.
fn require_known(tally: &Tally) -> Result {
    ensure!(tally.is_known(), InvalidOperation, "the query's commands have been handed to the host, but not submitted");
    Ok(())
}
