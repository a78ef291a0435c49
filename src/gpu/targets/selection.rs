//! Which targets a context draws to and reads from.

use std::sync::Arc;

use super::{Attachments, Framebuffer, HostPass, HostTarget};
use crate::base::Result;
use crate::gpu::handle::Gpu;
use crate::state::surface::Surface;

pub enum Target {
    Framebuffer(Framebuffer),
    Host(Box<HostTarget>),
    Pass(HostPass),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Draw,
    Read,
}

/// A bound framebuffer object: its attachments, or the error of each command that uses it.
pub type Object = Result<Arc<Attachments>>;

#[derive(Default)]
pub struct Selection {
    /// The context's own target. A framebuffer object takes its place on either side.
    window: Option<Arc<Attachments>>,
    draw_object: Option<Object>,
    read_object: Option<Object>,
    /// With the generation that `window` is of.
    framebuffer: Option<(Framebuffer, u64)>,
    pub read_framebuffer: Option<Framebuffer>,
    surface_changed: bool,
}

impl Selection {
    pub fn of(gpu: &Gpu, target: Target) -> Result<Self> {
        let (attachments, framebuffer) = match target {
            Target::Host(host) => (Arc::new(host.attachments(&gpu.core)?), None),
            Target::Pass(pass) => (Arc::new(pass.attachments(&gpu.core)?), None),
            Target::Framebuffer(framebuffer) => {
                gpu.require_same(framebuffer.gpu())?;
                let generation = framebuffer.generation();
                (framebuffer.attachments(), Some((framebuffer, generation)))
            }
        };
        Ok(Self { window: Some(attachments), framebuffer, ..Self::none() })
    }

    pub fn none() -> Self {
        Self { surface_changed: true, ..Self::default() }
    }

    pub fn framebuffer(&self) -> Option<&Framebuffer> {
        self.framebuffer.as_ref().map(|(framebuffer, _)| framebuffer)
    }

    /// The surface that is drawn to, once after each change.
    #[inline]
    pub fn changed_surface(&mut self) -> Option<Surface> {
        if let Some((framebuffer, generation)) =
            self.framebuffer.as_mut().filter(|(framebuffer, seen)| framebuffer.generation() != *seen)
        {
            *generation = framebuffer.generation();
            (self.window, self.surface_changed) = (Some(framebuffer.attachments()), true);
        }
        std::mem::take(&mut self.surface_changed).then(|| self.drawn().map(|target| target.surface).unwrap_or_default())
    }

    /// Attachments that are the same as before keep their identity, and so their open pass.
    pub fn set_object(&mut self, side: Side, new: Option<Result<Attachments>>) {
        let old = if side == Side::Draw { &mut self.draw_object } else { &mut self.read_object };
        let is_same = match (&*old, &new) {
            (Some(Ok(old)), Some(Ok(new))) => old.is_same(new),
            (old, new) => old.is_none() && new.is_none(),
        };
        if !is_same {
            *old = new.map(|new| new.map(Arc::new));
            self.surface_changed |= side == Side::Draw;
        }
    }

    #[inline]
    pub fn window(&self) -> Result<&Arc<Attachments>> {
        self.window.as_ref().ok_or_else(|| error!(InvalidOperation, "the context has no framebuffer or host's target"))
    }

    #[inline]
    pub fn drawn(&self) -> Result<&Arc<Attachments>> {
        self.draw_object.as_ref().map_or_else(|| self.window(), |object| object.as_ref().map_err(Clone::clone))
    }

    pub fn read(&self) -> Result<Arc<Attachments>> {
        match (&self.read_object, &self.read_framebuffer) {
            (Some(object), _) => object.clone(),
            (None, Some(framebuffer)) => Ok(framebuffer.attachments()),
            (None, None) => self.window().cloned(),
        }
    }
}
