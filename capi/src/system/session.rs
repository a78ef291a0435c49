//! A texenv context, with what the C API adds to it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use texenv::{AddressSpace, Buffer, ErrorCode, FramebufferTarget, Gpu, Query, Result, StringName};

use super::{Drawable, Version, context, device, exit, report_frame};
use crate::gles::point_sizes::PointSizes;
use crate::logger;

pub struct Session {
    pub gl: texenv::Context,
    error: Option<ErrorCode>,
    /// The addresses of the program's buffers, which `glRenderMode` fills.
    pub feedback_buffer: usize,
    pub selection_buffer: usize,
    /// The extension string, if this is a context of OpenGL ES.
    pub es_extensions: Option<String>,
    pub point_sizes: PointSizes,
    /// For drawing and for reading.
    drawables: Option<[Arc<Drawable>; 2]>,
    pub(super) has_had_drawable: bool,
    /// Whether the window has been asked for its size since the last frame was shown.
    frame_has_begun: bool,
    /// Whether the program swaps this drawable from the context's own thread.
    has_swapped: bool,
    /// The last viewport of this frame that made us ask for the window's size.
    checked_viewport: Option<[u32; 2]>,
    pipelines_built: u64,
    counters_printed: Instant,
}

pub struct ProgramMemory;

impl AddressSpace for ProgramMemory {
    #[inline]
    fn read(&self, address: usize, len: usize) -> Option<&[u8]> {
        // Nothing is mapped this low: the address is an offset into a buffer that the program has not bound.
        const FIRST_PAGE: usize = 4096;
        // SAFETY: GL obliges a program to keep the elements of its enabled arrays readable while it draws them.
        unsafe { crate::memory::slice(std::ptr::with_exposed_provenance(address), len) }
            .filter(|_| address >= FIRST_PAGE)
    }
}

impl Session {
    pub fn new(mut gl: texenv::Context) -> Self {
        gl.set_address_space(ProgramMemory);
        Self {
            gl,
            error: None,
            feedback_buffer: 0,
            selection_buffer: 0,
            es_extensions: None,
            point_sizes: PointSizes::default(),
            drawables: None,
            has_had_drawable: false,
            frame_has_begun: false,
            has_swapped: false,
            checked_viewport: None,
            pipelines_built: 0,
            counters_printed: Instant::now(),
        }
    }

    #[inline(always)]
    pub fn is_es(&self) -> bool {
        self.es_extensions.is_some()
    }

    pub(super) fn version(&self) -> Version {
        if self.is_es() {
            return Version(1, 1);
        }
        let text = self.gl.get_string(StringName::Version).unwrap_or_default();
        let mut numbers = text.split(['.', ' ']).map_while(|number| number.parse().ok());
        Version(numbers.next().unwrap_or(1), numbers.next().unwrap_or(0))
    }

    /// Keeps an error for `glGetError`, unless an earlier one is waiting.
    pub fn raise(&mut self, mut code: ErrorCode) {
        if code == ErrorCode::DeviceLost {
            logger::print_loss();
            // OpenGL 1.5 has no error of its own for that, and programs know this one to be grave.
            code = ErrorCode::OutOfMemory;
        }
        // Draws are dropped while the process exits, which is not the program's fault.
        if !exit::has_begun() {
            self.error.get_or_insert(code);
        }
    }

    pub fn take_error(&mut self) -> Option<ErrorCode> {
        self.error.take()
    }

    fn note(&mut self, result: Result) {
        if let Err(error) = result {
            self.raise(error.code());
        }
    }

    pub fn draw_drawable(&self) -> Option<&Arc<Drawable>> {
        self.drawables.as_ref().map(|[draw, _]| draw)
    }

    /// Flushes, and turns to other drawables or none.
    pub(super) fn bind(&mut self, drawables: Option<[Arc<Drawable>; 2]>) {
        let identity = |pair: &Option<[Arc<Drawable>; 2]>| pair.as_ref().map(|pair| pair.each_ref().map(Arc::as_ptr));
        let Some(_submission) = exit::Submission::begin() else { return };
        if self.gl.is_inside_begin_end() {
            // A primitive cannot span two framebuffers.
            self.gl.end().ok();
        }
        self.submit();
        let drawables = drawables.filter(|_| !exit::has_begun());
        if identity(&drawables) == identity(&self.drawables) {
            return;
        }
        self.gl.unset_target();
        if let Some([draw, read]) = &drawables {
            let mut result = self.gl.set_framebuffer(&draw.framebuffer);
            if !Arc::ptr_eq(draw, read) {
                result = result.and_then(|()| self.gl.set_read_framebuffer(&read.framebuffer));
            }
            self.note(result);
        }
        self.drawables.iter().flatten().for_each(|drawable| drawable.count_binding(-1));
        drawables.iter().flatten().for_each(|drawable| drawable.count_binding(1));
        (self.drawables, self.frame_has_begun, self.has_swapped) = (drawables, false, false);
    }

    /// Runs a command that reads pixels on another drawable than the current one.
    pub fn reading_from(&mut self, other: &Drawable, command: impl FnOnce(&mut texenv::Context) -> Result) -> Result {
        let Self { gl, drawables, .. } = self;
        let Some([_, read]) = drawables else { return command(gl) };
        let object = gl.get(Query::ReadFramebufferBinding)?.int() as u32;
        gl.bind_framebuffer(FramebufferTarget::Read, 0)?;
        let result = gl.set_read_framebuffer(&other.framebuffer).and_then(|()| command(gl));
        result.and(gl.set_read_framebuffer(&read.framebuffer)).and(gl.bind_framebuffer(FramebufferTarget::Read, object))
    }

    /// Whether a context in another thread has the drawable as its own.
    pub fn is_bound_elsewhere(session: Option<&Self>, drawable: &Arc<Drawable>) -> bool {
        let own = session.iter().flat_map(|session| session.drawables.iter().flatten());
        drawable.bindings() > own.filter(|own| Arc::ptr_eq(own, drawable)).count() as i32
    }

    /// Runs a command that hands work to the device, unless the process is exiting.
    pub fn submitting(&mut self, command: impl FnOnce(&mut Self) -> Result) -> Result {
        let Some(_submission) = exit::Submission::begin() else { return Ok(()) };
        let (result, pipelines_built) = (command(self), self.gl.counters().pipelines_built);
        if std::mem::replace(&mut self.pipelines_built, pipelines_built) != pipelines_built {
            exit::note_compile();
        }
        result
    }

    pub fn flush(&mut self) -> Result {
        self.submitting(|session| session.gl.flush().map(|()| session.show_front(Drawable::show_front_soon)))
    }

    /// `glFlush`. A software driver holds up a submission until it has drawn the one before, so a program that flushes
    /// before it swaps would stand still for the whole frame. Draws that only this context's swap can show wait for it.
    pub fn flush_what_shows(&mut self) -> Result {
        let is_hidden =
            |draw: &Arc<Drawable>| draw.framebuffer.config().double_buffer && !draw.framebuffer.front_changed();
        let can_wait = self.has_swapped
            && device::opened().is_some_and(Gpu::uses_software_paths)
            && self.gl.get(Query::DrawBuffer).is_ok_and(|buffer| buffer == Buffer::Back.into())
            && self.draw_drawable().is_some_and(is_hidden)
            && context::is_the_only_one();
        if can_wait { Ok(()) } else { self.flush() }
    }

    pub fn finish(&mut self) -> Result {
        self.submitting(|session| session.gl.finish().map(|()| session.show_front(|draw| draw.show_front())))?;
        self.draw_drawable().inspect(|draw| draw.wait_until_shown());
        Ok(())
    }

    /// The flush that a call of GLX, EGL or WGL implies.
    pub fn submit(&mut self) {
        let result = self.flush();
        self.note(result);
    }

    fn show_front(&mut self, show: impl FnOnce(&Arc<Drawable>) -> bool) {
        self.checked_viewport = None;
        if self.draw_drawable().is_some_and(show) {
            self.frame_has_begun = false;
        }
    }

    pub fn wait_for_gl(&mut self) {
        let result = self.finish();
        self.note(result);
    }

    pub fn wait_for_native(&mut self) {
        let result = self.submitting(|session| session.gl.flush());
        self.note(result);
        if let Some(drawable) = self.drawables.as_ref().map(|[draw, _]| draw) {
            drawable.sync_native();
            drawable.refresh(Some(&mut self.gl));
            drawable.fetch_pixmap();
        }
    }

    pub(super) fn swap_buffers(&mut self) {
        const BETWEEN_COUNTERS: Duration = Duration::from_secs(5);
        let result = self.submitting(|Self { gl, drawables, frame_has_begun, .. }| {
            drawables.as_ref().map_or(Ok(()), |[draw, _]| draw.swap(Some(gl), *frame_has_begun))
        });
        if let Err(error) = &result
            && matches!(error.code(), ErrorCode::OutOfMemory | ErrorCode::DeviceLost)
        {
            self.raise(error.code());
        }
        report_frame(result);
        (self.frame_has_begun, self.has_swapped, self.checked_viewport) = (false, true, None);
        if logger::is_on() && self.counters_printed.elapsed() > BETWEEN_COUNTERS {
            self.print_counters();
        }
    }

    /// Takes on the window's size before a frame's first pixel is drawn.
    #[inline(always)]
    pub fn begin_frame(&mut self) {
        if !self.frame_has_begun {
            self.follow_window();
        }
    }

    #[cold]
    fn follow_window(&mut self) {
        self.frame_has_begun = true;
        if let Some([draw, _]) = &self.drawables {
            draw.refresh(Some(&mut self.gl));
        }
    }

    /// A program may react to a new window size in mid-frame, and does so with `glViewport`.
    /// To spare round trips, a viewport prompts the question only if it is not the whole of the known size,
    /// and is the first such of its frame or could be the whole window.
    pub fn viewport(&mut self, x: i32, y: i32, size: [u32; 2]) -> Result {
        self.gl.viewport(x, y, size[0], size[1])?;
        let is_at_origin = (x, y) == (0, 0);
        if self.draw_drawable().is_some_and(|draw| !is_at_origin || size != draw.size())
            && self.checked_viewport.is_none_or(|checked| checked != size && is_at_origin)
        {
            self.checked_viewport = Some(size);
            self.follow_window();
        }
        Ok(())
    }

    pub(super) fn print_counters(&mut self) {
        self.counters_printed = Instant::now();
        let counters = self.gl.counters();
        // Toolkits make contexts only to read the strings.
        if logger::is_on() && counters != Default::default() {
            logger::print(counters);
        }
    }
}
