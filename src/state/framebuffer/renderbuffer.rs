//! Renderbuffers: images that can be drawn to, and not sampled.

use std::sync::{Arc, Mutex, MutexGuard};

use super::ImageFormat;
use crate::base::{BackendSlot, Error, Result, Value, lock};
use crate::state::texture::InternalFormat;

tokens! {
    /// The format of a renderbuffer that holds stencil alone. Each is stored with 8 bits.
    pub enum StencilFormat {
        StencilIndex = 0x1901 as "GL_STENCIL_INDEX",
        StencilIndex1 = 0x8D46 as "GL_STENCIL_INDEX1",
        StencilIndex4 = 0x8D47 as "GL_STENCIL_INDEX4",
        StencilIndex8 = 0x8D48 as "GL_STENCIL_INDEX8",
        StencilIndex16 = 0x8D49 as "GL_STENCIL_INDEX16",
    }

    /// What `Context::get_renderbuffer_parameter` reads.
    pub enum RenderbufferParameterName {
        Width = 0x8D42 as "GL_RENDERBUFFER_WIDTH",
        Height = 0x8D43 as "GL_RENDERBUFFER_HEIGHT",
        InternalFormat = 0x8D44 as "GL_RENDERBUFFER_INTERNAL_FORMAT",
        Samples = 0x8CAB as "GL_RENDERBUFFER_SAMPLES",
        RedSize = 0x8D50 as "GL_RENDERBUFFER_RED_SIZE",
        GreenSize = 0x8D51 as "GL_RENDERBUFFER_GREEN_SIZE",
        BlueSize = 0x8D52 as "GL_RENDERBUFFER_BLUE_SIZE",
        AlphaSize = 0x8D53 as "GL_RENDERBUFFER_ALPHA_SIZE",
        DepthSize = 0x8D54 as "GL_RENDERBUFFER_DEPTH_SIZE",
        StencilSize = 0x8D55 as "GL_RENDERBUFFER_STENCIL_SIZE",
    }
}

/// What a renderbuffer holds. An [`InternalFormat`] and a [`StencilFormat`] convert into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RenderbufferFormat {
    /// Colours, which are stored with 8 bits, or depths with or without stencil. It must not be compressed.
    Texels(InternalFormat),
    /// Stencil alone.
    Stencil(StencilFormat),
    /// OpenGL ES's 16-bit colours, which are stored as `Rgb8`.
    Rgb565,
}

const RGB565: u32 = 0x8D62;

impl RenderbufferFormat {
    /// The GL token.
    pub const fn token(self) -> u32 {
        match self {
            Self::Texels(format) => format.token(),
            Self::Stencil(format) => format.token(),
            Self::Rgb565 => RGB565,
        }
    }

    /// `None` for a format that a renderbuffer cannot have.
    pub(crate) fn image_format(self) -> Option<ImageFormat> {
        match self {
            Self::Texels(format) if format.is_component_count() || format.granted() != format => None,
            Self::Texels(format) => ImageFormat::of(format),
            Self::Stencil(_) => Some(ImageFormat::Stencil),
            Self::Rgb565 => ImageFormat::of(InternalFormat::Rgb8),
        }
    }
}

impl From<InternalFormat> for RenderbufferFormat {
    fn from(format: InternalFormat) -> Self {
        Self::Texels(format)
    }
}

impl From<StencilFormat> for RenderbufferFormat {
    fn from(format: StencilFormat) -> Self {
        Self::Stencil(format)
    }
}

impl TryFrom<u32> for RenderbufferFormat {
    type Error = Error;

    fn try_from(token: u32) -> Result<Self> {
        match StencilFormat::from_token(token) {
            Some(format) => Ok(format.into()),
            None if token == RGB565 => Ok(Self::Rgb565),
            None => InternalFormat::try_from(token).map(Self::Texels),
        }
    }
}

#[derive(Debug)]
pub struct Storage {
    pub format: RenderbufferFormat,
    pub size: [u32; 2],
    /// 0 without multisampling.
    pub samples: u32,
    pub backend: BackendSlot,
}

impl Storage {
    pub fn get(&self, name: RenderbufferParameterName) -> Value {
        use RenderbufferParameterName::*;
        let bits = self.format.image_format().filter(|_| !self.size.contains(&0)).map(ImageFormat::bits);
        let bits = bits.unwrap_or_default();
        Value::from(match name {
            Width => self.size[0],
            Height => self.size[1],
            InternalFormat => self.format.token(),
            Samples => self.samples,
            RedSize | GreenSize | BlueSize => bits.color,
            AlphaSize => bits.alpha,
            DepthSize => bits.depth,
            StencilSize => bits.stencil,
        })
    }
}

#[derive(Debug)]
pub struct RenderbufferObject {
    pub name: u32,
    storage: Mutex<Storage>,
}

pub type RenderbufferRef = Arc<RenderbufferObject>;

impl RenderbufferObject {
    pub fn new(name: u32) -> RenderbufferRef {
        let storage =
            Storage { format: InternalFormat::Rgba.into(), size: [0; 2], samples: 0, backend: BackendSlot::default() };
        Arc::new(Self { name, storage: Mutex::new(storage) })
    }

    pub fn lock(&self) -> MutexGuard<'_, Storage> {
        lock(&self.storage)
    }
}
