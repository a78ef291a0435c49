//! One context's side of the GPU: its target, and when its frames are submitted.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use glam::Vec4;

use super::attachments::{Attachments, Owner};
use super::bindings::Bindings;
use super::frame::Frame;
use super::framebuffer::copy_back_to_front;
use super::occlusion::Counting;
use super::overlap::Overlap;
use super::programs::History;
use super::stream::{Filling, Streams};
use super::{Counters, Framebuffer, Gpu, HostPass, HostTarget, Prepared, Presenter, Snapshot, Tier};
use crate::base::{Error, Result};
use crate::state::surface::Surface;

pub enum Target {
    Framebuffer(Framebuffer),
    Host(Box<HostTarget>),
    Pass(HostPass),
}

/// A frame that grows past either is submitted unasked, unless the host does the submitting.
const MAX_STREAM_BYTES: usize = 16 << 20;
const MAX_HELD_BYTES: usize = 64 << 20;
/// What a frame may grow to while it waits for the host.
const MAX_GUEST_STREAM_BYTES: usize = 120 << 20;
const MAX_GUEST_HELD_BYTES: usize = 2 << 30;
/// Past either, a submission waits for an earlier one.
const MAX_SUBMISSIONS_IN_FLIGHT: usize = 32;
const MAX_BYTES_IN_FLIGHT: usize = 48 << 20;

pub struct Renderer {
    pub counters: Counters,
    pub(super) gpu: Gpu,
    pub(super) tier: Tier,
    pub(super) target: Option<Arc<Attachments>>,
    /// With the generation that `target` is of.
    framebuffer: Option<(Framebuffer, u64)>,
    read_framebuffer: Option<Framebuffer>,
    surface_changed: bool,
    had_target: bool,
    /// Who submits the frame. It outlasts the target, for the commands that were recorded for that.
    submitter: Owner,
    pub(super) frame: Frame,
    pub(super) streams: Streams,
    pub(super) bindings: Bindings,
    pub(super) history: History,
    pub(super) counting: Counting,
    /// Keeps apart the overlapping triangles of a draw with a logic operation.
    pub(super) layers: Overlap,
    pub(super) destination: Option<wgpu::Buffer>,
    pub(super) readback: Option<wgpu::Buffer>,
    in_flight: VecDeque<(wgpu::SubmissionIndex, usize)>,
}

impl Renderer {
    pub fn new(gpu: &Gpu, tier: Tier, dump_dir: Option<PathBuf>) -> Self {
        Self {
            counters: Counters::default(),
            gpu: gpu.clone(),
            tier,
            target: None,
            framebuffer: None,
            read_framebuffer: None,
            surface_changed: false,
            had_target: false,
            submitter: Owner::Us,
            frame: Frame::default(),
            streams: Streams::default(),
            bindings: Bindings::default(),
            history: History::new(dump_dir),
            counting: Counting::default(),
            layers: Overlap::default(),
            destination: None,
            readback: None,
            in_flight: VecDeque::new(),
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    pub fn used_shaders(&self) -> Vec<String> {
        self.history.sources()
    }

    /// Tells whether this is the first target.
    pub fn set_target(&mut self, target: Target) -> Result<bool> {
        let (attachments, framebuffer) = match target {
            Target::Host(host) => (Arc::new(host.attachments()?), None),
            Target::Pass(pass) => {
                (Arc::new(pass.attachments(self.gpu.0.device_limits.max_texture_dimension_2d - 1)?), None)
            }
            Target::Framebuffer(framebuffer) => {
                self.gpu.require_same(framebuffer.gpu())?;
                let generation = framebuffer.generation();
                (framebuffer.attachments(), Some((framebuffer, generation)))
            }
        };
        let is_pass = attachments.owner == Owner::HostPass;
        ensure!(
            !(is_pass && self.counting.is_active()),
            InvalidOperation,
            "an occlusion query cannot go on in a host's pass"
        );
        match self.frame.first_attachments() {
            Some(pending) if self.submitter == Owner::HostPass => {
                let is_alike = is_pass && (pending.formats, pending.size) == (attachments.formats, attachments.size);
                ensure!(is_alike, InvalidOperation, "the draws for the host's pass have not been prepared yet");
            }
            Some(_) if self.submitter == Owner::Host && is_pass => {
                return Err(error!(InvalidOperation, "the draws for the host's target have not been encoded yet"));
            }
            _ if is_pass => self.submit()?,
            _ => {}
        }
        // Draws for a host's target keep waiting for the host, and so must all that follows them.
        if self.frame.steps.is_empty() || attachments.owner != Owner::Us {
            self.submitter = attachments.owner;
        }
        (self.target, self.framebuffer, self.read_framebuffer) = (Some(attachments), framebuffer, None);
        self.surface_changed = true;
        Ok(!std::mem::replace(&mut self.had_target, true))
    }

    pub fn unset_target(&mut self) {
        (self.target, self.framebuffer, self.read_framebuffer, self.surface_changed) = (None, None, None, true);
    }

    pub fn set_read_framebuffer(&mut self, framebuffer: &Framebuffer) -> Result {
        self.gpu.require_same(framebuffer.gpu())?;
        ensure!(self.submitter != Owner::HostPass, InvalidOperation, "nothing can be read inside a host's render pass");
        self.read_framebuffer = Some(framebuffer.clone());
        Ok(())
    }

    pub fn framebuffer(&self) -> Option<&Framebuffer> {
        self.framebuffer.as_ref().map(|(framebuffer, _)| framebuffer)
    }

    /// The target's surface, once after each change.
    #[inline]
    pub fn changed_surface(&mut self) -> Option<Surface> {
        if let Some((framebuffer, generation)) =
            self.framebuffer.as_mut().filter(|(framebuffer, seen)| framebuffer.generation() != *seen)
        {
            *generation = framebuffer.generation();
            (self.target, self.surface_changed) = (Some(framebuffer.attachments()), true);
        }
        std::mem::take(&mut self.surface_changed)
            .then(|| self.target.as_ref().map(|target| target.surface).unwrap_or_default())
    }

    #[inline]
    pub(super) fn attachments(&self) -> Result<&Arc<Attachments>> {
        self.target.as_ref().ok_or_else(|| error!(InvalidOperation, "the context has no framebuffer or host's target"))
    }

    pub fn require_target(&self) -> Result {
        self.attachments().map(drop)
    }

    pub(super) fn read_attachments(&self) -> Result<Arc<Attachments>> {
        self.read_framebuffer
            .as_ref()
            .map_or_else(|| self.attachments().cloned(), |framebuffer| Ok(framebuffer.attachments()))
    }

    pub fn read_surface(&self) -> Result<Surface> {
        Ok(self.read_attachments()?.surface)
    }

    pub fn with_accumulated(&mut self, work: impl FnOnce(&mut [Vec4])) -> Result {
        let size = self.attachments()?.size;
        self.framebuffer().map_or(Ok(()), |framebuffer| framebuffer.with_accumulated(size, work))
    }

    /// Whether the host submits what is recorded.
    #[inline]
    pub(super) fn is_guest(&self) -> bool {
        self.submitter != Owner::Us
    }

    /// Whether the frame can be submitted when pixels are asked for, which draws for a host's pass cannot.
    pub(super) fn can_submit(&self) -> bool {
        self.submitter != Owner::HostPass
    }

    /// Keeps the frame within its bounds, with `coming` more bytes to upload.
    #[inline]
    pub(super) fn require_room(&self, coming: usize) -> Result {
        let fits = !self.is_guest()
            || self.frame.stream_bytes() + coming <= MAX_GUEST_STREAM_BYTES
                && self.frame.held_bytes <= MAX_GUEST_HELD_BYTES;
        ensure!(fits, OutOfMemory, "the commands since the last encode or prepare take too much memory");
        Ok(())
    }

    #[inline]
    pub(super) fn submit_if_large(&mut self) -> Result {
        let is_large = self.frame.stream_bytes() > MAX_STREAM_BYTES || self.frame.held_bytes > MAX_HELD_BYTES;
        if is_large && !self.is_guest() { self.submit_then_wait_if_ahead() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result {
        match self.submitter {
            Owner::Us if self.gpu.instance().is_some() => self.submit_then_wait_if_ahead(),
            // A host paces its own device.
            Owner::Us => self.submit(),
            _ => Ok(()),
        }
    }

    pub fn finish(&mut self) -> Result {
        if self.is_guest() { Ok(()) } else { self.submit().and_then(|()| self.gpu.wait_eagerly()) }
    }

    pub(super) fn submit(&mut self) -> Result {
        if self.frame.steps.is_empty() && self.frame.held_bytes == 0 {
            self.frame.clear();
            self.bindings.sweep(&self.gpu);
            return Ok(());
        }
        let bytes = self.frame.stream_bytes() + self.frame.held_bytes;
        let mut closed = self.close_frame(self.gpu.0.tuning.filling)?;
        let index = self.gpu.submit_with(|encoder| closed.encode(encoder, self.gpu.0.tuning.nudges.as_ref()))?;
        drop(closed);
        self.after_frame();
        self.in_flight.drain(..self.in_flight.len().saturating_sub(MAX_SUBMISSIONS_IN_FLIGHT));
        self.in_flight.push_back((index, bytes));
        Ok(())
    }

    pub(super) fn submit_then_wait_if_ahead(&mut self) -> Result {
        self.submit()?;
        let earlier_bytes =
            |in_flight: &VecDeque<(_, usize)>| in_flight.iter().rev().skip(1).map(|(_, bytes)| bytes).sum::<usize>();
        while self.in_flight.len() > MAX_SUBMISSIONS_IN_FLIGHT || earlier_bytes(&self.in_flight) > MAX_BYTES_IN_FLIGHT {
            self.gpu.wait(self.in_flight.pop_front().map(|(index, _)| index))?;
        }
        Ok(())
    }

    fn after_frame(&mut self) {
        self.bindings.sweep(&self.gpu);
        self.submitter = self.target.as_ref().map_or(Owner::Us, |target| target.owner);
    }

    pub fn swap(&mut self, presenter: Option<&mut Presenter>) -> Result {
        let attachments = self.swappable()?;
        let acquired = match presenter {
            Some(presenter) => self.gpu.require_same(presenter.gpu()).and_then(|()| presenter.acquire(&attachments))?,
            None => None,
        };
        self.record_swap(attachments.clone());
        let Some((texture, blit)) = acquired else { return self.flush() };
        self.frame.add_commands(move |encoder, _| blit.encode(encoder));
        self.flush()?;
        Presenter::finish(&self.gpu, texture, &attachments)
    }

    /// In one submission, since lavapipe holds up a second until it has drawn the first.
    pub fn swap_and_snapshot(&mut self) -> Result<Snapshot> {
        let attachments = self.swappable()?;
        let framebuffer = self.framebuffer().cloned().ok_or_else(no_buffers)?;
        Snapshot::take(&framebuffer, attachments.clone(), |copying| {
            self.record_swap(attachments);
            self.frame.add_commands(move |encoder, _| copying.encode(encoder));
            self.flush().map(|()| self.in_flight.back().map(|(index, _)| index.clone()))
        })
    }

    fn swappable(&self) -> Result<Arc<Attachments>> {
        self.attachments()
            .and_then(|attachments| (!self.is_guest()).then(|| attachments.clone()).ok_or_else(no_buffers))
    }

    fn record_swap(&mut self, attachments: Arc<Attachments>) {
        if attachments.surface.double_buffer {
            self.frame.add_commands(move |encoder, _| copy_back_to_front(&attachments, encoder));
        }
    }

    pub fn encode_for_host(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result {
        ensure!(
            self.submitter != Owner::HostPass,
            InvalidOperation,
            "draws for a host's pass are handed over by prepare"
        );
        let mut closed = self.close_frame(Filling::Copied)?;
        self.gpu.guarded(|| closed.encode(encoder, None))?;
        encoder.on_submitted_work_done(move || drop(closed.calls));
        self.after_frame();
        Ok(())
    }

    pub fn prepare(&mut self) -> Result<Prepared> {
        ensure!(self.submitter == Owner::HostPass, InvalidOperation, "the target is not a host's pass");
        let size = self.frame.first_attachments().map_or([0; 2], |attachments| attachments.size);
        let prepared = self.close_frame(Filling::Copied)?.into_prepared(size);
        self.after_frame();
        Ok(prepared)
    }
}

fn no_buffers() -> Error {
    error!(InvalidOperation, "a host's target has no buffers to swap or present")
}
