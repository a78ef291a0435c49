//! Framebuffer objects and renderbuffers (ARB_framebuffer_object).

mod attached;
mod completeness;
mod renderbuffer;

pub use attached::{Attached, AttachmentParameterName, ImageFormat};
pub use completeness::{Complete, FramebufferStatus, Incomplete};
pub use renderbuffer::{
    RenderbufferFormat, RenderbufferObject, RenderbufferParameterName, RenderbufferRef, StencilFormat, Storage,
};

use std::sync::{Arc, Mutex, MutexGuard};

use super::fragment::Buffer;
use super::limits::{MAX_COLOR_ATTACHMENTS, MAX_DRAW_BUFFERS};
use crate::base::{Result, lock};

tokens! {
    /// A binding point for framebuffer objects.
    pub enum FramebufferTarget {
        /// Both of the others when binding, and else `Draw`.
        Framebuffer = 0x8D40 as "GL_FRAMEBUFFER",
        /// The framebuffer that is drawn to.
        Draw = 0x8CA9 as "GL_DRAW_FRAMEBUFFER",
        /// The framebuffer that is read and copied from.
        Read = 0x8CA8 as "GL_READ_FRAMEBUFFER",
    }

    /// A place for an image in a framebuffer object, or a buffer of the context's own target.
    pub enum AttachmentPoint {
        Color0 = 0x8CE0 as "GL_COLOR_ATTACHMENT0",
        Color1 = 0x8CE1 as "GL_COLOR_ATTACHMENT1",
        Color2 = 0x8CE2 as "GL_COLOR_ATTACHMENT2",
        Color3 = 0x8CE3 as "GL_COLOR_ATTACHMENT3",
        Color4 = 0x8CE4 as "GL_COLOR_ATTACHMENT4",
        Color5 = 0x8CE5 as "GL_COLOR_ATTACHMENT5",
        Color6 = 0x8CE6 as "GL_COLOR_ATTACHMENT6",
        Color7 = 0x8CE7 as "GL_COLOR_ATTACHMENT7",
        Depth = 0x8D00 as "GL_DEPTH_ATTACHMENT",
        Stencil = 0x8D20 as "GL_STENCIL_ATTACHMENT",
        /// `Depth` and `Stencil` at once.
        DepthStencil = 0x821A as "GL_DEPTH_STENCIL_ATTACHMENT",
        /// This and those after it can only be queried, while no framebuffer object is bound.
        FrontLeft = 0x0400 as "GL_FRONT_LEFT",
        FrontRight = 0x0401 as "GL_FRONT_RIGHT",
        BackLeft = 0x0402 as "GL_BACK_LEFT",
        BackRight = 0x0403 as "GL_BACK_RIGHT",
        WindowDepth = 0x1801 as "GL_DEPTH",
        WindowStencil = 0x1802 as "GL_STENCIL",
    }
}

/// The number of the colour attachment that a token names.
fn color_index(token: u32) -> Option<usize> {
    Some(token.checked_sub(AttachmentPoint::Color0.token())? as usize).filter(|&index| index < MAX_COLOR_ATTACHMENTS)
}

impl Buffer {
    pub(crate) fn require_attachment(self) -> Result {
        let is_there = color_index(self.token()).is_some();
        ensure!(is_there, InvalidOperation, "a framebuffer object has no buffer {self:?}; name a colour attachment");
        Ok(())
    }
}

#[derive(Debug)]
pub struct FramebufferData {
    colors: [Option<Attached>; MAX_COLOR_ATTACHMENTS],
    depth: Option<Attached>,
    stencil: Option<Attached>,
    /// Each is `None` or a colour attachment, as is the read buffer.
    pub draw_buffers: [Buffer; MAX_DRAW_BUFFERS],
    pub read_buffer: Buffer,
}

impl FramebufferData {
    pub fn attach(&mut self, point: AttachmentPoint, image: Option<Attached>) -> Result {
        match point {
            AttachmentPoint::Depth => self.depth = image,
            AttachmentPoint::Stencil => self.stencil = image,
            AttachmentPoint::DepthStencil => (self.depth, self.stencil) = (image.clone(), image),
            color => self.colors[require_color(color)?] = image,
        }
        Ok(())
    }

    pub fn attached(&self, point: AttachmentPoint) -> Result<Option<&Attached>> {
        Ok(match point {
            AttachmentPoint::Depth => self.depth.as_ref(),
            AttachmentPoint::Stencil => self.stencil.as_ref(),
            AttachmentPoint::DepthStencil => {
                ensure!(self.depth == self.stencil, InvalidOperation, "depth and stencil have different images");
                self.depth.as_ref()
            }
            color => self.colors[require_color(color)?].as_ref(),
        })
    }

    pub fn detach(&mut self, is_gone: impl Fn(&Attached) -> bool) {
        for place in self.colors.iter_mut().chain([&mut self.depth, &mut self.stencil]) {
            place.take_if(|image| is_gone(image));
        }
    }

    /// The image that a draw or read buffer names.
    pub fn color(&self, buffer: Buffer) -> Option<&Attached> {
        self.colors[color_index(buffer.token())?].as_ref()
    }
}

fn require_color(point: AttachmentPoint) -> Result<usize> {
    color_index(point.token()).ok_or_else(|| error!(InvalidEnum, "a framebuffer object has no attachment {point:?}"))
}

#[derive(Debug)]
pub struct FramebufferObject {
    pub name: u32,
    data: Mutex<FramebufferData>,
}

pub type FramebufferRef = Arc<FramebufferObject>;

impl FramebufferObject {
    pub fn new(name: u32) -> FramebufferRef {
        let (colors, depth, stencil) = Default::default();
        let (draw_buffers, read_buffer) = ([Buffer::ColorAttachment0, Buffer::None], Buffer::ColorAttachment0);
        Arc::new(Self { name, data: Mutex::new(FramebufferData { colors, depth, stencil, draw_buffers, read_buffer }) })
    }

    pub fn lock(&self) -> MutexGuard<'_, FramebufferData> {
        lock(&self.data)
    }
}

/// The objects that a context has bound. With no framebuffer object, it uses its own target.
#[derive(Debug, Default)]
pub struct FramebufferBindings {
    pub draw: Option<FramebufferRef>,
    pub read: Option<FramebufferRef>,
    pub renderbuffer: Option<RenderbufferRef>,
}

impl FramebufferBindings {
    pub fn get(&self, target: FramebufferTarget) -> Option<&FramebufferRef> {
        if target == FramebufferTarget::Read { self.read.as_ref() } else { self.draw.as_ref() }
    }

    /// Deleting an image takes it out of the bound framebuffers, and out of no others.
    pub fn detach(&self, is_gone: impl Fn(&Attached) -> bool) {
        self.draw.iter().chain(&self.read).for_each(|framebuffer| framebuffer.lock().detach(&is_gone));
    }
}
