//! The names of binding points and of the images behind them.

use crate::state::enables::Capability;

tokens! {
    /// A binding point for texture objects. Each unit has one of each.
    pub enum TextureTarget {
        Texture1D = 0x0DE0 as "GL_TEXTURE_1D",
        Texture2D = 0x0DE1 as "GL_TEXTURE_2D",
        Texture3D = 0x806F as "GL_TEXTURE_3D" | "GL_TEXTURE_3D_EXT",
        CubeMap = 0x8513 as "GL_TEXTURE_CUBE_MAP",
        /// A table that is looked up at s, t, r and q.
        Texture4D = 0x8134 as "GL_TEXTURE_4D_SGIS",
        /// The detail image of the unit's 2D texture.
        Detail2D = 0x8095 as "GL_DETAIL_TEXTURE_2D_SGIS",
        /// One 2D image of any size, whose coordinates count texels.
        Rectangle = 0x84F5 as "GL_TEXTURE_RECTANGLE",
    }

    /// A chain of mipmap levels: a bound texture's, a cube face's, or a proxy's, which only answers whether it fits.
    pub enum ImageTarget {
        Texture1D = 0x0DE0 as "GL_TEXTURE_1D",
        Texture2D = 0x0DE1 as "GL_TEXTURE_2D",
        Texture3D = 0x806F as "GL_TEXTURE_3D" | "GL_TEXTURE_3D_EXT",
        /// The one level of the bound 4D texture.
        Texture4D = 0x8134 as "GL_TEXTURE_4D_SGIS",
        /// The one level of the bound detail texture, which has no border.
        Detail2D = 0x8095 as "GL_DETAIL_TEXTURE_2D_SGIS",
        CubeMapPositiveX = 0x8515 as "GL_TEXTURE_CUBE_MAP_POSITIVE_X",
        CubeMapNegativeX = 0x8516 as "GL_TEXTURE_CUBE_MAP_NEGATIVE_X",
        CubeMapPositiveY = 0x8517 as "GL_TEXTURE_CUBE_MAP_POSITIVE_Y",
        CubeMapNegativeY = 0x8518 as "GL_TEXTURE_CUBE_MAP_NEGATIVE_Y",
        CubeMapPositiveZ = 0x8519 as "GL_TEXTURE_CUBE_MAP_POSITIVE_Z",
        CubeMapNegativeZ = 0x851A as "GL_TEXTURE_CUBE_MAP_NEGATIVE_Z",
        Proxy1D = 0x8063 as "GL_PROXY_TEXTURE_1D",
        Proxy2D = 0x8064 as "GL_PROXY_TEXTURE_2D",
        Proxy3D = 0x8070 as "GL_PROXY_TEXTURE_3D",
        /// Asks whether a 4D image would fit.
        Proxy4D = 0x8135 as "GL_PROXY_TEXTURE_4D_SGIS",
        ProxyCubeMap = 0x851B as "GL_PROXY_TEXTURE_CUBE_MAP",
        Rectangle = 0x84F5 as "GL_TEXTURE_RECTANGLE",
        ProxyRectangle = 0x84F7 as "GL_PROXY_TEXTURE_RECTANGLE",
    }
}

impl TextureTarget {
    /// The targets that can be enabled. Of several that are, the first is sampled.
    pub(crate) const BY_PRECEDENCE: [Self; 6] =
        [Self::Texture4D, Self::CubeMap, Self::Texture3D, Self::Rectangle, Self::Texture2D, Self::Texture1D];

    /// The number of axes of an image.
    pub(crate) fn axes(self) -> usize {
        match self {
            Self::Texture1D => 1,
            Self::Texture2D | Self::CubeMap | Self::Detail2D | Self::Rectangle => 2,
            Self::Texture3D => 3,
            Self::Texture4D => 4,
        }
    }

    pub(crate) fn faces(self) -> usize {
        if self == Self::CubeMap { 6 } else { 1 }
    }

    pub(crate) fn has_mipmaps(self) -> bool {
        !matches!(self, Self::Texture4D | Self::Detail2D | Self::Rectangle)
    }

    /// The target that a capability enables.
    pub(crate) fn enabled_by(capability: Capability) -> Option<Self> {
        Self::from_token(capability.token())
    }
}

impl ImageTarget {
    /// The binding point whose texture holds the images.
    pub const fn texture_target(self) -> TextureTarget {
        match self {
            Self::Texture1D | Self::Proxy1D => TextureTarget::Texture1D,
            Self::Texture2D | Self::Proxy2D => TextureTarget::Texture2D,
            Self::Texture3D | Self::Proxy3D => TextureTarget::Texture3D,
            Self::Texture4D | Self::Proxy4D => TextureTarget::Texture4D,
            Self::Detail2D => TextureTarget::Detail2D,
            Self::Rectangle | Self::ProxyRectangle => TextureTarget::Rectangle,
            Self::CubeMapPositiveX | Self::CubeMapPositiveY | Self::CubeMapPositiveZ => TextureTarget::CubeMap,
            Self::CubeMapNegativeX | Self::CubeMapNegativeY | Self::CubeMapNegativeZ => TextureTarget::CubeMap,
            Self::ProxyCubeMap => TextureTarget::CubeMap,
        }
    }

    /// Whether this is a proxy.
    pub const fn is_proxy(self) -> bool {
        matches!(
            self,
            Self::Proxy1D | Self::Proxy2D | Self::Proxy3D | Self::Proxy4D | Self::ProxyCubeMap | Self::ProxyRectangle
        )
    }

    /// The layer of a cube's face, and 0 for any other image.
    pub(crate) fn face(self) -> usize {
        match self {
            Self::CubeMapNegativeX => 1,
            Self::CubeMapPositiveY => 2,
            Self::CubeMapNegativeY => 3,
            Self::CubeMapPositiveZ => 4,
            Self::CubeMapNegativeZ => 5,
            _ => 0,
        }
    }
}
