//! Swapping buffers, and showing the result.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::Renderer;
use crate::base::{Error, Result};
use crate::gpu::frame::Step;
use crate::gpu::targets::{Attachments, Copying, Plane, Presenter, Snapshot};

/// What is shown after a swap is the back buffer of before it, if there is one.
const SHOWN: Plane = Plane::Color(1);

impl Renderer {
    pub fn swap(&mut self, presenter: Option<&mut Presenter>) -> Result {
        let (gpu, target) = (self.gpu().clone(), self.swappable()?);
        let _order = target.keep_order();
        match presenter {
            Some(presenter) => presenter.present(&gpu, (&target, SHOWN), |copying| self.swap_then(&target, copying)),
            None => self.swap_then(&target, None),
        }
    }

    pub fn swap_and_snapshot(&mut self) -> Result<Snapshot> {
        let (target, framebuffer) = (self.swappable()?, self.framebuffer().cloned().ok_or_else(no_buffers)?);
        let _order = target.keep_order();
        framebuffer.snapshot_with((target.clone(), SHOWN), |copying| {
            self.swap_then(&target, Some(copying)).map(|()| self.submitter.latest())
        })
    }

    fn swappable(&self) -> Result<Arc<Attachments>> {
        self.targets.window().and_then(|target| (!self.is_guest()).then(|| target.clone()).ok_or_else(no_buffers))
    }

    /// All in one submission, since lavapipe holds up a second until it has drawn the first.
    fn swap_then(&mut self, target: &Arc<Attachments>, copying: Option<Copying>) -> Result {
        let is_private =
            self.framebuffer().is_some_and(|it| it.has_one_user()) && !target.is_lent.load(Ordering::Relaxed);
        let (frame, swapped) = (&mut self.recorder.frame, target.clone());
        if target.surface.double_buffer {
            target.colors().for_each(|image| frame.note_write(image));
            frame.add_commands(move |encoder, _| match is_private {
                true => swapped.exchange_buffers(),
                false => swapped.copy_back_to_front(encoder),
            });
        }
        copying.into_iter().for_each(|copying| frame.add_commands(move |encoder, _| copying(encoder)));
        let flushed = self.flush();
        self.exchanged = target.back_is_behind().then(|| Arc::downgrade(target));
        flushed
    }

    /// Makes the frame first restore the back buffer that the last swap left behind, unless it first clears that.
    pub(super) fn restore_back(&mut self) {
        let steps = &mut self.recorder.frame.steps;
        let Some(target) = self.exchanged.take_if(|_| !steps.is_empty()).and_then(|target| target.upgrade()) else {
            return;
        };
        let first = steps[0].as_pass().filter(|pass| Arc::ptr_eq(&pass.attachments, &target));
        match first.is_some_and(|pass| pass.draw_buffers[1] && pass.clears.color.is_some()) {
            true => target.note_back_cleared(),
            false => steps.insert(0, Step::Commands(Box::new(move |encoder, _| target.restore_back(encoder)))),
        }
    }
}

fn no_buffers() -> Error {
    error!(InvalidOperation, "a host's target has no buffers to swap or present")
}
