//! Internal formats, and how their texels are stored.

use glam::Vec4;

use super::S3tc;

tokens! {
    /// The components that a texture or a colour table keeps, and their least precision.
    ///
    /// Up to 8 bits are stored as 8, and more as 16. The generic compressed formats are stored uncompressed.
    /// The `ColorIndex` formats keep indices into a palette, and the S3TC ones blocks of 4 by 4 texels.
    pub enum InternalFormat {
        /// OpenGL 1.0's name for `Luminance`.
        Components1 = 1,
        /// OpenGL 1.0's name for `LuminanceAlpha`.
        Components2 = 2,
        /// OpenGL 1.0's name for `Rgb`.
        Components3 = 3,
        /// OpenGL 1.0's name for `Rgba`.
        Components4 = 4,
        Alpha = 0x1906 as "GL_ALPHA",
        Alpha4 = 0x803B as "GL_ALPHA4",
        Alpha8 = 0x803C as "GL_ALPHA8",
        Alpha12 = 0x803D as "GL_ALPHA12",
        Alpha16 = 0x803E as "GL_ALPHA16",
        Luminance = 0x1909 as "GL_LUMINANCE",
        Luminance4 = 0x803F as "GL_LUMINANCE4",
        Luminance8 = 0x8040 as "GL_LUMINANCE8",
        Luminance12 = 0x8041 as "GL_LUMINANCE12",
        Luminance16 = 0x8042 as "GL_LUMINANCE16",
        LuminanceAlpha = 0x190A as "GL_LUMINANCE_ALPHA",
        Luminance4Alpha4 = 0x8043 as "GL_LUMINANCE4_ALPHA4",
        Luminance6Alpha2 = 0x8044 as "GL_LUMINANCE6_ALPHA2",
        Luminance8Alpha8 = 0x8045 as "GL_LUMINANCE8_ALPHA8",
        Luminance12Alpha4 = 0x8046 as "GL_LUMINANCE12_ALPHA4",
        Luminance12Alpha12 = 0x8047 as "GL_LUMINANCE12_ALPHA12",
        Luminance16Alpha16 = 0x8048 as "GL_LUMINANCE16_ALPHA16",
        Intensity = 0x8049 as "GL_INTENSITY",
        Intensity4 = 0x804A as "GL_INTENSITY4",
        Intensity8 = 0x804B as "GL_INTENSITY8",
        Intensity12 = 0x804C as "GL_INTENSITY12",
        Intensity16 = 0x804D as "GL_INTENSITY16",
        Rgb = 0x1907 as "GL_RGB",
        R3G3B2 = 0x2A10 as "GL_R3_G3_B2",
        Rgb2 = 0x804E as "GL_RGB2_EXT",
        Rgb4 = 0x804F as "GL_RGB4",
        Rgb5 = 0x8050 as "GL_RGB5",
        Rgb8 = 0x8051 as "GL_RGB8",
        Rgb10 = 0x8052 as "GL_RGB10",
        Rgb12 = 0x8053 as "GL_RGB12",
        Rgb16 = 0x8054 as "GL_RGB16",
        Rgba = 0x1908 as "GL_RGBA",
        Rgba2 = 0x8055 as "GL_RGBA2",
        Rgba4 = 0x8056 as "GL_RGBA4",
        Rgb5A1 = 0x8057 as "GL_RGB5_A1",
        Rgba8 = 0x8058 as "GL_RGBA8",
        Rgb10A2 = 0x8059 as "GL_RGB10_A2",
        Rgba12 = 0x805A as "GL_RGBA12",
        Rgba16 = 0x805B as "GL_RGBA16",
        DepthComponent = 0x1902 as "GL_DEPTH_COMPONENT",
        DepthComponent16 = 0x81A5 as "GL_DEPTH_COMPONENT16",
        DepthComponent24 = 0x81A6 as "GL_DEPTH_COMPONENT24",
        DepthComponent32 = 0x81A7 as "GL_DEPTH_COMPONENT32",
        DepthStencil = 0x84F9 as "GL_DEPTH_STENCIL",
        Depth24Stencil8 = 0x88F0 as "GL_DEPTH24_STENCIL8",
        CompressedAlpha = 0x84E9 as "GL_COMPRESSED_ALPHA",
        CompressedLuminance = 0x84EA as "GL_COMPRESSED_LUMINANCE",
        CompressedLuminanceAlpha = 0x84EB as "GL_COMPRESSED_LUMINANCE_ALPHA",
        CompressedIntensity = 0x84EC as "GL_COMPRESSED_INTENSITY",
        CompressedRgb = 0x84ED as "GL_COMPRESSED_RGB",
        CompressedRgba = 0x84EE as "GL_COMPRESSED_RGBA",
        DualAlpha4 = 0x8110 as "GL_DUAL_ALPHA4_SGIS",
        DualAlpha8 = 0x8111 as "GL_DUAL_ALPHA8_SGIS",
        DualAlpha12 = 0x8112 as "GL_DUAL_ALPHA12_SGIS",
        DualAlpha16 = 0x8113 as "GL_DUAL_ALPHA16_SGIS",
        DualLuminance4 = 0x8114 as "GL_DUAL_LUMINANCE4_SGIS",
        DualLuminance8 = 0x8115 as "GL_DUAL_LUMINANCE8_SGIS",
        DualLuminance12 = 0x8116 as "GL_DUAL_LUMINANCE12_SGIS",
        DualLuminance16 = 0x8117 as "GL_DUAL_LUMINANCE16_SGIS",
        DualIntensity4 = 0x8118 as "GL_DUAL_INTENSITY4_SGIS",
        DualIntensity8 = 0x8119 as "GL_DUAL_INTENSITY8_SGIS",
        DualIntensity12 = 0x811A as "GL_DUAL_INTENSITY12_SGIS",
        DualIntensity16 = 0x811B as "GL_DUAL_INTENSITY16_SGIS",
        DualLuminanceAlpha4 = 0x811C as "GL_DUAL_LUMINANCE_ALPHA4_SGIS",
        DualLuminanceAlpha8 = 0x811D as "GL_DUAL_LUMINANCE_ALPHA8_SGIS",
        QuadAlpha4 = 0x811E as "GL_QUAD_ALPHA4_SGIS",
        QuadAlpha8 = 0x811F as "GL_QUAD_ALPHA8_SGIS",
        QuadLuminance4 = 0x8120 as "GL_QUAD_LUMINANCE4_SGIS",
        QuadLuminance8 = 0x8121 as "GL_QUAD_LUMINANCE8_SGIS",
        QuadIntensity4 = 0x8122 as "GL_QUAD_INTENSITY4_SGIS",
        QuadIntensity8 = 0x8123 as "GL_QUAD_INTENSITY8_SGIS",
        /// It becomes `ColorIndex8`.
        ColorIndex = 0x1900 as "GL_COLOR_INDEX",
        ColorIndex1 = 0x80E2 as "GL_COLOR_INDEX1_EXT",
        ColorIndex2 = 0x80E3 as "GL_COLOR_INDEX2_EXT",
        ColorIndex4 = 0x80E4 as "GL_COLOR_INDEX4_EXT",
        ColorIndex8 = 0x80E5 as "GL_COLOR_INDEX8_EXT",
        ColorIndex12 = 0x80E6 as "GL_COLOR_INDEX12_EXT",
        ColorIndex16 = 0x80E7 as "GL_COLOR_INDEX16_EXT",
        CompressedRgbS3tcDxt1 = 0x83F0 as "GL_COMPRESSED_RGB_S3TC_DXT1_EXT",
        CompressedRgbaS3tcDxt1 = 0x83F1 as "GL_COMPRESSED_RGBA_S3TC_DXT1_EXT",
        CompressedRgbaS3tcDxt3 = 0x83F2 as "GL_COMPRESSED_RGBA_S3TC_DXT3_EXT",
        CompressedRgbaS3tcDxt5 = 0x83F3 as "GL_COMPRESSED_RGBA_S3TC_DXT5_EXT",
        /// It becomes `CompressedRgbS3tcDxt1`.
        RgbS3tc = 0x83A0 as "GL_RGB_S3TC",
        /// It becomes `CompressedRgbS3tcDxt1`.
        Rgb4S3tc = 0x83A1 as "GL_RGB4_S3TC",
        /// It becomes `CompressedRgbaS3tcDxt3`.
        RgbaS3tc = 0x83A2 as "GL_RGBA_S3TC",
        /// It becomes `CompressedRgbaS3tcDxt3`.
        Rgba4S3tc = 0x83A3 as "GL_RGBA4_S3TC",
        /// It becomes `CompressedRgbaS3tcDxt5`.
        RgbaDxt5S3tc = 0x83A4 as "GL_RGBA_DXT5_S3TC",
        /// It becomes `CompressedRgbaS3tcDxt5`.
        Rgba4Dxt5S3tc = 0x83A5 as "GL_RGBA4_DXT5_S3TC",
        /// The two signed offsets of a bump map.
        DuDv = 0x8779 as "GL_DUDV_ATI",
        Du8Dv8 = 0x877A as "GL_DU8DV8_ATI",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BaseFormat {
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Rgb,
    Rgba,
    Depth,
}

/// A component whose size a query can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Component {
    /// Red, green or blue.
    Color,
    Alpha,
    Luminance,
    Intensity,
    Depth,
}

/// How a texel is stored, on the CPU and the GPU alike, unless its image has another [`Encoding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TexelType {
    Rgba8,
    Rgba16,
    /// One `f32`.
    Depth,
    /// 24 bits of depth above 8 of stencil.
    DepthStencil,
}

/// What the words of an image hold. All but `Plain` decode to texels of type `Rgba8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Plain,
    /// An index into a palette for each texel, with this many bits.
    Indices(u32),
    /// Rows of compressed blocks.
    Blocks(S3tc),
}

/// How many of SGIS_texture_select's groups a texel holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Groups {
    One,
    Dual,
    Quad,
}

impl TexelType {
    /// The 32-bit words of one texel.
    pub fn words(self) -> usize {
        if self == Self::Rgba16 { 2 } else { 1 }
    }
}

impl BaseFormat {
    /// What a colour samples as once it is stored in this format (EXT_texture_env_combine, table 3.23).
    #[inline]
    pub fn expand<T: Copy>(self, [r, g, b, a]: [T; 4], zero: T, one: T) -> [T; 4] {
        match self {
            Self::Alpha => [zero, zero, zero, a],
            Self::Luminance | Self::Depth => [r, r, r, one],
            Self::LuminanceAlpha => [r, r, r, a],
            Self::Intensity => [r; 4],
            Self::Rgb => [r, g, b, one],
            Self::Rgba => [r, g, b, a],
        }
    }

    /// An expanded colour as it is read back (OpenGL 1.5, table 6.1).
    #[inline]
    pub fn read_back<T: Copy>(self, [r, g, b, a]: [T; 4], zero: T, one: T) -> [T; 4] {
        match self {
            Self::Luminance | Self::Intensity => [r, zero, zero, one],
            Self::LuminanceAlpha => [r, zero, zero, a],
            _ => [r, g, b, a],
        }
    }

    pub fn expand_color(self, color: Vec4) -> Vec4 {
        self.expand(color.into(), 0.0, 1.0).into()
    }

    pub fn has_color(self) -> bool {
        self != Self::Alpha
    }

    pub fn has_alpha(self) -> bool {
        matches!(self, Self::Alpha | Self::LuminanceAlpha | Self::Intensity | Self::Rgba)
    }

    /// The internal format that stores these components in 8 bits.
    pub(super) fn with_eight_bits(self) -> InternalFormat {
        match self {
            Self::Alpha => InternalFormat::Alpha8,
            Self::Luminance | Self::Depth => InternalFormat::Luminance8,
            Self::LuminanceAlpha => InternalFormat::Luminance8Alpha8,
            Self::Intensity => InternalFormat::Intensity8,
            Self::Rgb => InternalFormat::Rgb8,
            Self::Rgba => InternalFormat::Rgba8,
        }
    }

    pub fn keeps(self, component: Component) -> bool {
        match component {
            Component::Color => matches!(self, Self::Rgb | Self::Rgba),
            Component::Alpha => self.has_alpha() && self != Self::Intensity,
            Component::Luminance => matches!(self, Self::Luminance | Self::LuminanceAlpha),
            Component::Intensity => self == Self::Intensity,
            Component::Depth => self == Self::Depth,
        }
    }
}

impl InternalFormat {
    /// For a format with groups, that of one group. A palette has its own, which takes the place of this one.
    pub(crate) fn base(self) -> BaseFormat {
        use InternalFormat::*;
        match self {
            Alpha | Alpha4 | Alpha8 | Alpha12 | Alpha16 | CompressedAlpha => BaseFormat::Alpha,
            DualAlpha4 | DualAlpha8 | DualAlpha12 | DualAlpha16 | QuadAlpha4 | QuadAlpha8 => BaseFormat::Alpha,
            Components1 | Luminance | Luminance4 | Luminance8 | Luminance12 | Luminance16 => BaseFormat::Luminance,
            DualLuminance4 | DualLuminance8 | DualLuminance12 | DualLuminance16 => BaseFormat::Luminance,
            QuadLuminance4 | QuadLuminance8 | CompressedLuminance => BaseFormat::Luminance,
            Components2 | LuminanceAlpha | Luminance4Alpha4 | Luminance6Alpha2 => BaseFormat::LuminanceAlpha,
            Luminance8Alpha8 | Luminance12Alpha4 | Luminance12Alpha12 | Luminance16Alpha16 => {
                BaseFormat::LuminanceAlpha
            }
            DualLuminanceAlpha4 | DualLuminanceAlpha8 | CompressedLuminanceAlpha => BaseFormat::LuminanceAlpha,
            Intensity | Intensity4 | Intensity8 | Intensity12 | Intensity16 | CompressedIntensity => {
                BaseFormat::Intensity
            }
            DualIntensity4 | DualIntensity8 | DualIntensity12 | DualIntensity16 => BaseFormat::Intensity,
            QuadIntensity4 | QuadIntensity8 => BaseFormat::Intensity,
            Components3 | Rgb | R3G3B2 | Rgb2 | Rgb4 | Rgb5 | Rgb8 | Rgb10 | Rgb12 | Rgb16 => BaseFormat::Rgb,
            CompressedRgb | DuDv | Du8Dv8 => BaseFormat::Rgb,
            Components4 | Rgba | Rgba2 | Rgba4 | Rgb5A1 | Rgba8 | Rgb10A2 | Rgba12 | Rgba16 => BaseFormat::Rgba,
            CompressedRgba => BaseFormat::Rgba,
            ColorIndex | ColorIndex1 | ColorIndex2 | ColorIndex4 => BaseFormat::Rgba,
            ColorIndex8 | ColorIndex12 | ColorIndex16 => BaseFormat::Rgba,
            CompressedRgbS3tcDxt1 | RgbS3tc | Rgb4S3tc => BaseFormat::Rgb,
            CompressedRgbaS3tcDxt1 | CompressedRgbaS3tcDxt3 | CompressedRgbaS3tcDxt5 => BaseFormat::Rgba,
            RgbaS3tc | Rgba4S3tc | RgbaDxt5S3tc | Rgba4Dxt5S3tc => BaseFormat::Rgba,
            DepthComponent | DepthComponent16 | DepthComponent24 | DepthComponent32 => BaseFormat::Depth,
            DepthStencil | Depth24Stencil8 => BaseFormat::Depth,
        }
    }

    pub(crate) fn texel_type(self) -> TexelType {
        use InternalFormat::*;
        match self {
            Alpha12 | Alpha16 | Luminance12 | Luminance16 | Intensity12 | Intensity16 => TexelType::Rgba16,
            Luminance12Alpha4 | Luminance12Alpha12 | Luminance16Alpha16 => TexelType::Rgba16,
            Rgb10 | Rgb12 | Rgb16 | Rgb10A2 | Rgba12 | Rgba16 => TexelType::Rgba16,
            DualAlpha12 | DualAlpha16 | DualLuminance12 | DualLuminance16 => TexelType::Rgba16,
            DualIntensity12 | DualIntensity16 => TexelType::Rgba16,
            DepthComponent | DepthComponent16 | DepthComponent24 | DepthComponent32 => TexelType::Depth,
            DepthStencil | Depth24Stencil8 => TexelType::DepthStencil,
            _ => TexelType::Rgba8,
        }
    }

    pub(crate) fn encoding(self) -> Encoding {
        match self.granted() {
            Self::CompressedRgbS3tcDxt1 => Encoding::Blocks(S3tc::OpaqueDxt1),
            Self::CompressedRgbaS3tcDxt1 => Encoding::Blocks(S3tc::Dxt1),
            Self::CompressedRgbaS3tcDxt3 => Encoding::Blocks(S3tc::Dxt3),
            Self::CompressedRgbaS3tcDxt5 => Encoding::Blocks(S3tc::Dxt5),
            Self::ColorIndex1 => Encoding::Indices(1),
            Self::ColorIndex2 => Encoding::Indices(2),
            Self::ColorIndex4 => Encoding::Indices(4),
            Self::ColorIndex8 => Encoding::Indices(8),
            Self::ColorIndex12 => Encoding::Indices(12),
            Self::ColorIndex16 => Encoding::Indices(16),
            _ => Encoding::Plain,
        }
    }

    pub(crate) fn s3tc(self) -> Option<S3tc> {
        if let Encoding::Blocks(s3tc) = self.encoding() { Some(s3tc) } else { None }
    }

    /// The bytes of a compressed image of this size, or `None` for a format that is not stored in blocks.
    pub fn compressed_len(self, size: [u32; 2]) -> Option<usize> {
        Some(self.s3tc()?.words(size).saturating_mul(size_of::<u32>()))
    }

    /// The bits of an index into a palette; 0 for a format that has none.
    pub(crate) fn index_bits(self) -> u32 {
        if let Encoding::Indices(bits) = self.encoding() { bits } else { 0 }
    }

    pub(crate) fn is_paletted(self) -> bool {
        self.index_bits() > 0
    }

    /// Whether the red and green bytes are a bump map's offsets: 127ths, with a bias of 128.
    pub(crate) fn holds_offsets(self) -> bool {
        matches!(self, Self::DuDv | Self::Du8Dv8)
    }

    pub(crate) fn groups(self) -> Groups {
        use InternalFormat::*;
        match self {
            DualAlpha4 | DualAlpha8 | DualAlpha12 | DualAlpha16 => Groups::Dual,
            DualLuminance4 | DualLuminance8 | DualLuminance12 | DualLuminance16 => Groups::Dual,
            DualIntensity4 | DualIntensity8 | DualIntensity12 | DualIntensity16 => Groups::Dual,
            DualLuminanceAlpha4 | DualLuminanceAlpha8 => Groups::Dual,
            QuadAlpha4 | QuadAlpha8 | QuadLuminance4 | QuadLuminance8 | QuadIntensity4 | QuadIntensity8 => Groups::Quad,
            _ => Groups::One,
        }
    }

    /// The format whose expansion the texels are stored in. Groups are selected only when they are sampled.
    pub(crate) fn stored_as(self) -> BaseFormat {
        if self.groups() == Groups::One { self.base() } else { BaseFormat::Rgba }
    }

    /// Whether this is one of OpenGL 1.0's four numbers, which the later drafts refuse.
    pub(crate) fn is_component_count(self) -> bool {
        self.token() <= 4
    }

    /// Whether it names the bits of its components, or one kind of block.
    pub(crate) fn is_sized(self) -> bool {
        use InternalFormat::*;
        let is_base = matches!(self, Alpha | Luminance | LuminanceAlpha | Intensity | Rgb | Rgba | DepthComponent);
        !is_base && self != DepthStencil && !self.is_component_count() && self.granted() == self
    }

    /// What an image gets that asks for this format. A generic compressed one becomes its base format, as OpenGL 1.5
    /// allows in section 3.8.1.
    pub(crate) fn granted(self) -> Self {
        match self {
            Self::CompressedAlpha => Self::Alpha,
            Self::CompressedLuminance => Self::Luminance,
            Self::CompressedLuminanceAlpha => Self::LuminanceAlpha,
            Self::CompressedIntensity => Self::Intensity,
            Self::CompressedRgb => Self::Rgb,
            Self::CompressedRgba => Self::Rgba,
            Self::ColorIndex => Self::ColorIndex8,
            Self::RgbS3tc | Self::Rgb4S3tc => Self::CompressedRgbS3tcDxt1,
            Self::RgbaS3tc | Self::Rgba4S3tc => Self::CompressedRgbaS3tcDxt3,
            Self::RgbaDxt5S3tc | Self::Rgba4Dxt5S3tc => Self::CompressedRgbaS3tcDxt5,
            other => other,
        }
    }

    pub(crate) fn component_bits(self, component: Component) -> u32 {
        let bits = match self.texel_type() {
            TexelType::Rgba8 => 8,
            TexelType::Rgba16 => 16,
            TexelType::Depth | TexelType::DepthStencil => 24,
        };
        match self.encoding() {
            Encoding::Plain if self.base().keeps(component) && !self.holds_offsets() => bits,
            Encoding::Plain | Encoding::Indices(_) => 0,
            Encoding::Blocks(s3tc) => s3tc.component_bits(component),
        }
    }
}
