//! An image in a framebuffer object.

use std::sync::Arc;

use super::RenderbufferRef;
use crate::base::{Result, Value};
use crate::state::surface::Bits;
use crate::state::texture::{
    BaseFormat, Component, Encoding, Groups, Home, ImageTarget, InternalFormat, Slice, TexelType, TextureRef,
    TextureTarget,
};

tokens! {
    /// What `Context::get_framebuffer_attachment_parameter` reads.
    pub enum AttachmentParameterName {
        /// 0 for no image, or the token `TEXTURE`, `RENDERBUFFER` or `FRAMEBUFFER_DEFAULT`.
        ObjectType = 0x8CD0 as "GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE",
        ObjectName = 0x8CD1 as "GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME",
        TextureLevel = 0x8CD2 as "GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL",
        TextureCubeMapFace = 0x8CD3 as "GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE",
        /// The slice of a 3D texture.
        TextureLayer = 0x8CD4 as "GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER",
        ColorEncoding = 0x8210 as "GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING",
        ComponentType = 0x8211 as "GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE",
        RedSize = 0x8212 as "GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE",
        GreenSize = 0x8213 as "GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE",
        BlueSize = 0x8214 as "GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE",
        AlphaSize = 0x8215 as "GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE",
        DepthSize = 0x8216 as "GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE",
        StencilSize = 0x8217 as "GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE",
    }
}

impl AttachmentParameterName {
    /// The answers that an image of any origin has. `is_stencil` tells that it is asked for as a stencil buffer.
    pub(crate) fn of_image(self, bits: Bits, is_stencil: bool) -> Result<Value> {
        const LINEAR: u32 = 0x2601;
        const INDEX: u32 = 0x8222;
        const UNSIGNED_NORMALIZED: u32 = 0x8C17;
        Ok(Value::from(match self {
            Self::ColorEncoding => LINEAR,
            Self::ComponentType if is_stencil => INDEX,
            Self::ComponentType => UNSIGNED_NORMALIZED,
            Self::RedSize | Self::GreenSize | Self::BlueSize => bits.color,
            Self::AlphaSize => bits.alpha,
            Self::DepthSize => bits.depth,
            Self::StencilSize => bits.stencil,
            _ => return Err(error!(InvalidEnum, "this kind of attachment has no {self:?}")),
        }))
    }

    /// The answers for a point with no image.
    pub(crate) fn of_nothing(self) -> Result<Value> {
        ensure!(matches!(self, Self::ObjectType | Self::ObjectName), InvalidOperation, "no image is attached there");
        Ok(0.into())
    }
}

/// What an image that can be drawn to holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageFormat {
    Color(BaseFormat),
    Depth,
    DepthStencil,
    Stencil,
}

impl ImageFormat {
    /// `None` for a format that cannot be drawn to.
    pub fn of(format: InternalFormat) -> Option<Self> {
        match format.texel_type() {
            TexelType::Depth => Some(Self::Depth),
            TexelType::DepthStencil => Some(Self::DepthStencil),
            _ => (format.groups() == Groups::One && format.encoding() == Encoding::Plain && !format.holds_offsets())
                .then_some(Self::Color(format.base())),
        }
    }

    pub fn bits(self) -> Bits {
        match self {
            Self::Color(base) => {
                let [color, alpha] = [Component::Color, Component::Alpha].map(|part| 8 * u32::from(base.keeps(part)));
                Bits { color, alpha, ..Bits::default() }
            }
            Self::Depth => Bits { depth: 24, ..Bits::default() },
            Self::DepthStencil => Bits { depth: 24, stencil: 8, ..Bits::default() },
            Self::Stencil => Bits { stencil: 8, ..Bits::default() },
        }
    }
}

#[derive(Clone, Debug)]
pub enum Attached {
    Texture(TextureRef, Slice),
    Renderbuffer(RenderbufferRef),
}

/// An attached image as it is now.
#[derive(Clone, Copy, Debug)]
pub struct Properties {
    pub format: ImageFormat,
    pub size: [u32; 2],
    pub samples: u32,
    /// Whether it is a texture with more than the 8 bits that are drawn.
    pub is_deep: bool,
}

impl Attached {
    /// Or why it cannot be drawn to.
    pub fn properties(&self) -> Result<Properties, &'static str> {
        let (format, size, samples, is_deep) = match self {
            Self::Renderbuffer(renderbuffer) => {
                let storage = renderbuffer.lock();
                (storage.format.image_format(), storage.size, storage.samples, false)
            }
            Self::Texture(texture, slice) => {
                let texture = texture.lock();
                let image = texture.image(slice.face, slice.level).ok_or("that level of its texture has no image")?;
                let (info, [width, height, depth, _]) = (image.info, image.info.size);
                match () {
                    () if image.home == Home::Host => return Err("its texture is the host's"),
                    () if slice.depth >= depth => return Err("its texture has no such slice"),
                    () => (
                        ImageFormat::of(info.format),
                        [width, height],
                        0,
                        info.format.texel_type() == TexelType::Rgba16,
                    ),
                }
            }
        };
        match format {
            _ if size.contains(&0) => Err("it is empty"),
            Some(format) => Ok(Properties { format, size, samples, is_deep }),
            None => Err("its format cannot be drawn to"),
        }
    }

    pub fn get(&self, name: AttachmentParameterName, is_stencil: bool) -> Result<Value> {
        use AttachmentParameterName::*;
        const TEXTURE: u32 = 0x1702;
        const RENDERBUFFER: u32 = 0x8D41;
        Ok(Value::from(match (self, name) {
            (Self::Renderbuffer(_), ObjectType) => RENDERBUFFER,
            (Self::Renderbuffer(renderbuffer), ObjectName) => renderbuffer.name,
            (Self::Texture(..), ObjectType) => TEXTURE,
            (Self::Texture(texture, _), ObjectName) => texture.name,
            (Self::Texture(_, slice), TextureLevel) => slice.level,
            (Self::Texture(_, slice), TextureLayer) => slice.depth,
            (Self::Texture(texture, slice), TextureCubeMapFace) => match texture.target {
                TextureTarget::CubeMap => ImageTarget::CubeMapPositiveX.token() + slice.face as u32,
                _ => 0,
            },
            _ => {
                return name
                    .of_image(self.properties().map(|image| image.format.bits()).unwrap_or_default(), is_stencil);
            }
        }))
    }
}

impl PartialEq for Attached {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Texture(a, a_slice), Self::Texture(b, b_slice)) => Arc::ptr_eq(a, b) && a_slice == b_slice,
            (Self::Renderbuffer(a), Self::Renderbuffer(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}
