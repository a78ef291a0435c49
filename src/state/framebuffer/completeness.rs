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
        /// Depth and stencil are two images, or the two draw buffers do not go together.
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
    #[error("its two draw buffers are one image, or only one of them holds intensities")]
    DrawBufferPair,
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
            Self::SeparateStencil | Self::DrawBufferPair => FramebufferStatus::Unsupported,
            Self::Multisample => FramebufferStatus::IncompleteMultisample,
        }
    }

    /// That of a command which uses the framebuffer.
    pub fn error(self, name: u32) -> Error {
        error!(InvalidFramebufferOperation, "framebuffer {name} is incomplete: {self}")
    }
}

/// A complete framebuffer with up to two of its colour images chosen.
#[derive(Clone, Debug)]
pub struct Complete {
    pub surface: Surface,
    pub colors: Vec<Attached>,
    pub depth_and_stencil: Option<Attached>,
    /// Whether a colour image has more bits than are drawn.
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
    /// `buffers` are its draw buffers, or its read buffer and `None`.
    pub fn complete(&self, buffers: [Buffer; 2]) -> Result<Complete, Incomplete> {
        let check_color = |image| check(image, "colour", |format| matches!(format, ImageFormat::Color(_)));
        let depth = self.depth.as_ref().map(|image| check(image, "depth", |format| format.bits().depth > 0));
        let stencil = self.stencil.as_ref().map(|image| check(image, "stencil", |format| format.bits().stencil > 0));
        let images = self.colors.iter().flatten().map(check_color).chain(depth).chain(stencil);
        let images: Vec<_> = images.collect::<Result<_, _>>()?;
        let last = images.last().ok_or(Incomplete::Missing)?;
        let lacks = |buffer| buffer != Buffer::None && self.color(buffer).is_none();
        let lacking = self.draw_buffers.into_iter().find(|&buffer| lacks(buffer));
        match lacking {
            _ if images.iter().any(|image| image.samples != last.samples) => return Err(Incomplete::Multisample),
            Some(buffer) => return Err(Incomplete::DrawBuffer(buffer)),
            None if lacks(self.read_buffer) => return Err(Incomplete::ReadBuffer(self.read_buffer)),
            None if depth.is_some() && stencil.is_some() && self.depth != self.stencil => {
                return Err(Incomplete::SeparateStencil);
            }
            None => {}
        }
        let colors: Vec<_> = buffers.into_iter().filter_map(|buffer| self.color(buffer)).collect();
        let chosen: Vec<_> = colors.iter().copied().map(check_color).collect::<Result<_, _>>()?;
        let formats = [0, 1].map(|index| match chosen.get(index)?.format {
            ImageFormat::Color(base) => Some(base),
            _ => None,
        });
        // Both are blended by the same factors, and an intensity needs others.
        let is_intensity = formats.map(|format| format == Some(BaseFormat::Intensity));
        if matches!(colors[..], [first, second] if first == second || is_intensity[0] != is_intensity[1]) {
            return Err(Incomplete::DrawBufferPair);
        }
        let surface = Surface {
            size: images.iter().fold(last.size, |size, image| [0, 1].map(|axis| size[axis].min(image.size[axis]))),
            is_object: true,
            image_format: formats[0],
            second_format: formats[1],
            starts_with_second: buffers[0] == Buffer::None && buffers[1] != Buffer::None,
            alpha: formats.into_iter().flatten().any(BaseFormat::has_alpha),
            depth_bits: if depth.is_some() { 24 } else { 0 },
            stencil: stencil.is_some(),
            samples: last.samples,
            ..Surface::default()
        };
        Ok(Complete {
            surface,
            colors: colors.into_iter().cloned().collect(),
            depth_and_stencil: self.depth.clone().or_else(|| self.stencil.clone()),
            is_deep: chosen.iter().any(|color| color.is_deep),
            holds_stencil: last.format.bits().stencil > 0,
        })
    }
}
