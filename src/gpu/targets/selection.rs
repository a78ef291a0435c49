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

#[derive(Default)]
pub struct Selection {
    drawn: Option<Arc<Attachments>>,
    /// With the generation that `drawn` is of.
    framebuffer: Option<(Framebuffer, u64)>,
    pub read_framebuffer: Option<Framebuffer>,
    surface_changed: bool,
}

impl Selection {
    pub fn of(gpu: &Gpu, target: Target) -> Result<Self> {
        let (attachments, framebuffer) = match target {
            Target::Host(host) => (Arc::new(host.attachments()?), None),
            Target::Pass(pass) => (Arc::new(pass.attachments(gpu.core.raw_limits.max_texture_dimension_2d - 1)?), None),
            Target::Framebuffer(framebuffer) => {
                gpu.require_same(framebuffer.gpu())?;
                let generation = framebuffer.generation();
                (framebuffer.attachments(), Some((framebuffer, generation)))
            }
        };
        Ok(Self { drawn: Some(attachments), framebuffer, ..Self::none() })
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
            (self.drawn, self.surface_changed) = (Some(framebuffer.attachments()), true);
        }
        std::mem::take(&mut self.surface_changed)
            .then(|| self.drawn.as_ref().map(|target| target.surface).unwrap_or_default())
    }

    #[inline]
    pub fn drawn(&self) -> Result<&Arc<Attachments>> {
        self.drawn.as_ref().ok_or_else(|| error!(InvalidOperation, "the context has no framebuffer or host's target"))
    }

    pub fn read(&self) -> Result<Arc<Attachments>> {
        self.read_framebuffer
            .as_ref()
            .map_or_else(|| self.drawn().cloned(), |framebuffer| Ok(framebuffer.attachments()))
    }
}
