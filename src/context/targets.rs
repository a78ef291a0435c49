//! Choosing a framebuffer, and getting commands to the GPU and pictures to the screen.

use super::Context;
use crate::base::{Rect, Result};
use crate::gpu::{Framebuffer, Presenter, Renderer, Snapshot, Target};
use crate::state::fragment::Buffer;

impl Context {
    pub(super) fn renderer(&mut self) -> Result<&mut Renderer> {
        require(&mut self.renderer)
    }

    /// The first target also gives the viewport, the scissor box and the draw and read buffers their initial values.
    pub(super) fn set_target(&mut self, target: Target) -> Result {
        let is_first = self.renderer()?.set_target(target)?;
        self.targets_epoch = None;
        self.follow_target();
        if let Some(surface) = self.window_surface().filter(|_| is_first) {
            let state = &mut self.state;
            state.viewport.rect = Rect::of_size(surface.size);
            state.scissor = state.viewport.rect;
            state.color.draw_buffer = if surface.double_buffer { Buffer::Back } else { Buffer::Front };
            state.pixel.read_buffer = state.color.draw_buffer;
        }
        Ok(())
    }

    /// Catches up with a new target, a change to a framebuffer object, or a resize through another handle.
    #[inline]
    pub(super) fn follow_target(&mut self) {
        if self.targets_epoch != Some(self.shared.texture_epoch()) {
            self.follow_objects();
        }
        if let Some(surface) = self.renderer.as_mut().and_then(Renderer::changed_surface) {
            self.state.surface = surface;
            self.drawing.invalidate();
        }
    }

    /// Draws to and reads from a framebuffer of the context's device.
    ///
    /// The context's first target sets the viewport and the scissor box; later ones leave them alone, as in GL.
    pub fn set_framebuffer(&mut self, framebuffer: &Framebuffer) -> Result {
        self.at_once("set_framebuffer", |gl| gl.set_target(Target::Framebuffer(framebuffer.clone())))
    }

    /// Reads and copies pixels from another framebuffer than the one drawn to, until the target is set again.
    pub fn set_read_framebuffer(&mut self, framebuffer: &Framebuffer) -> Result {
        self.at_once("set_read_framebuffer", |gl| gl.renderer()?.set_read_framebuffer(framebuffer))
    }

    /// Lets go of the target. Until there is another, only framebuffer objects can be drawn to and read.
    pub fn unset_target(&mut self) {
        self.settle_primitives();
        if let Some(renderer) = &mut self.renderer {
            renderer.unset_target();
        }
        self.targets_epoch = None;
        self.follow_target();
    }

    /// The framebuffer that the context draws to.
    pub fn framebuffer(&self) -> Option<&Framebuffer> {
        self.renderer.as_ref()?.framebuffer()
    }

    /// Tells of a fault that a browser has found in earlier commands.
    pub(super) fn require_no_late_fault(&self) -> Result {
        self.renderer.as_ref().map_or(Ok(()), |renderer| renderer.gpu().require_no_late_fault())
    }

    /// Runs a command that ends a frame. It also tells of a failure to draw collected primitives, and of late faults.
    pub(super) fn hand_over<T>(&mut self, call: &'static str, apply: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.at_once(call, |gl| {
            let (result, earlier) = (apply(gl), gl.primitives.error.take());
            result.and_then(|value| earlier.map_or_else(|| gl.require_no_late_fault(), Err).map(|()| value))
        })
    }

    /// Submits all commands so far. With a host's target it does nothing: the host submits.
    #[doc(alias = "glFlush")]
    pub fn flush(&mut self) -> Result {
        self.hand_over("Flush", |gl| gl.renderer.as_mut().map_or(Ok(()), Renderer::flush))
    }

    /// As [`flush`](Self::flush), and waits until the GPU is done.
    #[doc(alias = "glFinish")]
    pub fn finish(&mut self) -> Result {
        self.hand_over("Finish", |gl| gl.renderer.as_mut().map_or(Ok(()), Renderer::finish))
    }

    /// Copies the back buffer, if there is one, to the front, and flushes. The back buffer keeps its content.
    pub fn swap_buffers(&mut self) -> Result {
        self.hand_over("SwapBuffers", |gl| {
            gl.follow_target();
            gl.renderer()?.swap(None)
        })
    }

    /// As [`swap_buffers`](Self::swap_buffers), and shows the front buffer in a window, all in one submission.
    pub fn present(&mut self, presenter: &mut Presenter) -> Result {
        self.hand_over("present", |gl| {
            gl.follow_target();
            gl.renderer()?.swap(Some(presenter))
        })
    }

    /// As [`swap_buffers`](Self::swap_buffers), and takes a [`Framebuffer::snapshot`], all in one submission.
    pub fn swap_and_snapshot(&mut self) -> Result<Snapshot> {
        self.hand_over("swap_and_snapshot", |gl| {
            gl.follow_target();
            gl.renderer()?.swap_and_snapshot()
        })
    }
}

/// For callers that hold other parts of the context at the same time.
#[inline]
pub(super) fn require(renderer: &mut Option<Renderer>) -> Result<&mut Renderer> {
    renderer.as_mut().ok_or_else(|| error!(InvalidOperation, "the context has no device"))
}
