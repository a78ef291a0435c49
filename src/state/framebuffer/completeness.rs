//! Whether a framebuffer object can be used, and as what (ARB_framebuffer_object, section 4.4.4).

use super::attached::Properties;
use super::{Attached, FramebufferData, ImageFormat};
use crate::base::Error;
use crate::state::fragment::Buffer;
use crate::state::surface::Surface;
use crate::state::texture::BaseFormat;

tokens! {
    /// What `Context::check_framebuffer_status` finds.
    pub enum FramebufferStatus {
        /// It can be drawn to and read.
        Complete = 0x8CD5 as "GL_FRAMEBUFFER_COMPLETE",
        /// An image is missing from its texture, is empty, or has a format that does not suit its place.
        IncompleteAttachment = 0x8CD6 as "GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT",
        /// Nothing is attached.
        IncompleteMissingAttachment = 0x8CD7 as "GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT",
        /// The draw buffer has no image.
        IncompleteDrawBuffer = 0x8CDB as "GL_FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER",
        /// The read buffer has no image.
        IncompleteReadBuffer = 0x8CDC as "GL_FRAMEBUFFER_INCOMPLETE_READ_BUFFER",
        /// Depth and stencil are two images.
        Unsupported = 0x8CDD as "GL_FRAMEBUFFER_UNSUPPORTED",
        /// The images differ in their samples.
        IncompleteMultisample = 0x8D56 as "GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE",
        /// No framebuffer object is bound, and the context has no target.
        Undefined = 0x8219 as "GL_FRAMEBUFFER_UNDEFINED",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Incomplete {
    #[error("its {0} attachment cannot be used: {1}")]
    Attachment(&'static str, &'static str),
    #[error("nothing is attached to it")]
    Missing,
    #[error("its draw buffer {0:?} has no image; attach one, or set the draw buffer to NONE")]
    DrawBuffer(Buffer),
    #[error("its read buffer {0:?} has no image; attach one, or set the read buffer to NONE")]
    ReadBuffer(Buffer),
    #[error("its depth and stencil are two images; attach one of DEPTH24_STENCIL8 as both")]
    SeparateStencil,
    #[error("its images differ in their number of samples")]
    Multisample,
}

impl Incomplete {
    pub fn status(self) -> FramebufferStatus {
        match self {
            Self::Attachment(..) => FramebufferStatus::IncompleteAttachment,
            Self::Missing => FramebufferStatus::IncompleteMissingAttachment,
            Self::DrawBuffer(_) => FramebufferStatus::IncompleteDrawBuffer,
            Self::ReadBuffer(_) => FramebufferStatus::IncompleteReadBuffer,
            Self::SeparateStencil => FramebufferStatus::Unsupported,
            Self::Multisample => FramebufferStatus::IncompleteMultisample,
        }
    }

    /// That of a command which uses the framebuffer.
    pub fn error(self, name: u32) -> Error {
        error!(InvalidFramebufferOperation, "framebuffer {name} is incomplete: {self}")
    }
}

/// A complete framebuffer with one of its colour images chosen.
#[derive(Clone, Debug)]
pub struct Complete {
    pub surface: Surface,
    pub color: Option<Attached>,
    pub depth_and_stencil: Option<Attached>,
    /// Whether the colour image has more bits than are drawn.
    pub is_deep: bool,
    /// Whether the depth image has stencil, attached or not.
    pub holds_stencil: bool,
}

fn check(image: &Attached, place: &'static str, suits: fn(ImageFormat) -> bool) -> Result<Properties, Incomplete> {
    let properties = image.properties().map_err(|cause| Incomplete::Attachment(place, cause))?;
    suits(properties.format)
        .then_some(properties)
        .ok_or(Incomplete::Attachment(place, "its format does not suit there"))
}

impl FramebufferData {
    /// `buffer` is its draw or its read buffer.
    pub fn complete(&self, buffer: Buffer) -> Result<Complete, Incomplete> {
        let check_color = |image| check(image, "colour", |format| matches!(format, ImageFormat::Color(_)));
        let depth = self.depth.as_ref().map(|image| check(image, "depth", |format| format.bits().depth > 0));
        let stencil = self.stencil.as_ref().map(|image| check(image, "stencil", |format| format.bits().stencil > 0));
        let images = self.colors.iter().flatten().map(check_color).chain(depth).chain(stencil);
        let images: Vec<_> = images.collect::<Result<_, _>>()?;
        let last = images.last().ok_or(Incomplete::Missing)?;
        let lacks = |buffer| buffer != Buffer::None && self.color(buffer).is_none();
        match () {
            () if images.iter().any(|image| image.samples != last.samples) => return Err(Incomplete::Multisample),
            () if lacks(self.draw_buffer) => return Err(Incomplete::DrawBuffer(self.draw_buffer)),
            () if lacks(self.read_buffer) => return Err(Incomplete::ReadBuffer(self.read_buffer)),
            () if depth.is_some() && stencil.is_some() && self.depth != self.stencil => {
                return Err(Incomplete::SeparateStencil);
            }
            () => {}
        }
        let color = self.color(buffer).map(check_color).transpose()?;
        let image_format = color.and_then(|color| match color.format {
            ImageFormat::Color(base) => Some(base),
            _ => None,
        });
        let surface = Surface {
            size: images.iter().fold(last.size, |size, image| [0, 1].map(|axis| size[axis].min(image.size[axis]))),
            is_object: true,
            image_format,
            alpha: image_format.is_some_and(BaseFormat::has_alpha),
            depth_bits: if depth.is_some() { 24 } else { 0 },
            stencil: stencil.is_some(),
            samples: last.samples,
            ..Surface::default()
        };
        Ok(Complete {
            surface,
            color: self.color(buffer).cloned(),
            depth_and_stencil: self.depth.clone().or_else(|| self.stencil.clone()),
            is_deep: color.is_some_and(|color| color.is_deep),
            holds_stencil: last.format.bits().stencil > 0,
        })
    }
}
