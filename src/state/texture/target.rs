//! The names of binding points and of the images behind them.

use crate::state::enables::Capability;

tokens! {
    /// A binding point for texture objects. Each unit has one of each.
    pub enum TextureTarget {
        Texture1D = 0x0DE0,
        Texture2D = 0x0DE1,
        Texture3D = 0x806F,
        CubeMap = 0x8513,
        Texture4D = 0x8134,
        /// The detail image of the unit's 2D texture.
        Detail2D = 0x8095,
        /// One 2D image of any size, whose coordinates count texels.
        Rectangle = 0x84F5,
    }

    /// A chain of mipmap levels: a bound texture's, a cube face's, or a proxy's, which only answers whether it fits.
    pub enum ImageTarget {
        Texture1D = 0x0DE0,
        Texture2D = 0x0DE1,
        Texture3D = 0x806F,
        Texture4D = 0x8134,
        Detail2D = 0x8095,
        CubeMapPositiveX = 0x8515,
        CubeMapNegativeX = 0x8516,
        CubeMapPositiveY = 0x8517,
        CubeMapNegativeY = 0x8518,
        CubeMapPositiveZ = 0x8519,
        CubeMapNegativeZ = 0x851A,
        Proxy1D = 0x8063,
        Proxy2D = 0x8064,
        Proxy3D = 0x8070,
        Proxy4D = 0x8135,
        ProxyCubeMap = 0x851B,
        Rectangle = 0x84F5,
        ProxyRectangle = 0x84F7,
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
