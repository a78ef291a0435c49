//! What `Enable` and `Disable` switch.

use super::attrib::AttribMask;

tokens! {
    /// What `Context::enable` and `Context::disable` switch.
    ///
    /// Texture targets and the colour table belong to the selected unit; texture generation and
    /// the texture coordinate maps belong to the coordinate set of the transform selector.
    pub enum Capability {
        AlphaTest = 0x0BC0,
        AutoNormal = 0x0D80,
        Blend = 0x0BE2,
        ClipPlane0 = 0x3000,
        ClipPlane1 = 0x3001,
        ClipPlane2 = 0x3002,
        ClipPlane3 = 0x3003,
        ClipPlane4 = 0x3004,
        ClipPlane5 = 0x3005,
        ColorLogicOp = 0x0BF2,
        ColorMaterial = 0x0B57,
        ColorSum = 0x8458,
        CullFace = 0x0B44,
        /// Keeps what lies past the near and far planes, at the depth of those planes.
        DepthClamp = 0x864F,
        DepthTest = 0x0B71,
        Dither = 0x0BD0,
        Fog = 0x0B60,
        FragmentProgram = 0x8804,
        FragmentShader = 0x8920,
        IndexLogicOp = 0x0BF1,
        Light0 = 0x4000,
        Light1 = 0x4001,
        Light2 = 0x4002,
        Light3 = 0x4003,
        Light4 = 0x4004,
        Light5 = 0x4005,
        Light6 = 0x4006,
        Light7 = 0x4007,
        Lighting = 0x0B50,
        LineSmooth = 0x0B20,
        LineStipple = 0x0B24,
        Map1Color4 = 0x0D90,
        Map1Index = 0x0D91,
        Map1Normal = 0x0D92,
        Map1TextureCoord1 = 0x0D93,
        Map1TextureCoord2 = 0x0D94,
        Map1TextureCoord3 = 0x0D95,
        Map1TextureCoord4 = 0x0D96,
        Map1Vertex3 = 0x0D97,
        Map1Vertex4 = 0x0D98,
        Map2Color4 = 0x0DB0,
        Map2Index = 0x0DB1,
        Map2Normal = 0x0DB2,
        Map2TextureCoord1 = 0x0DB3,
        Map2TextureCoord2 = 0x0DB4,
        Map2TextureCoord3 = 0x0DB5,
        Map2TextureCoord4 = 0x0DB6,
        Map2Vertex3 = 0x0DB7,
        Map2Vertex4 = 0x0DB8,
        Multisample = 0x809D,
        Normalize = 0x0BA1,
        /// Whether each general register combiner has constants of its own.
        PerStageConstants = 0x8535,
        /// SGIX_pixel_texture's name for `PixelTexture`.
        PixelTexGen = 0x8139,
        PixelTexture = 0x8353,
        PointSmooth = 0x0B10,
        PointSprite = 0x8861,
        PolygonOffsetFill = 0x8037,
        PolygonOffsetLine = 0x2A02,
        PolygonOffsetPoint = 0x2A01,
        PolygonSmooth = 0x0B41,
        PolygonStipple = 0x0B42,
        RegisterCombiners = 0x8522,
        RescaleNormal = 0x803A,
        SampleAlphaToCoverage = 0x809E,
        SampleAlphaToOne = 0x809F,
        SampleCoverage = 0x80A0,
        ScissorTest = 0x0C11,
        StencilTest = 0x0B90,
        TexCombineClamp = 0x6070,
        Texture1D = 0x0DE0,
        Texture2D = 0x0DE1,
        Texture3D = 0x806F,
        Texture4D = 0x8134,
        TextureColorTable = 0x80BC,
        TextureCubeMap = 0x8513,
        TextureGenS = 0x0C60,
        TextureGenT = 0x0C61,
        TextureGenR = 0x0C62,
        TextureGenQ = 0x0C63,
        TextureRectangle = 0x84F5,
        SharedTexturePalette = 0x81FB,
        /// Gives back faces the stencil state that is set after `Context::active_stencil_face(Face::Back)`.
        StencilTestTwoSide = 0x8910,
        VertexProgram = 0x8620,
        /// Whether a vertex program's `result.pointsize` counts.
        VertexProgramPointSize = 0x8642,
        /// Whether back faces take a vertex program's back colours.
        VertexProgramTwoSide = 0x8643,
    }
}

impl Capability {
    /// The attribute group that saves the switch, beside `ENABLE`.
    fn group(self) -> AttribMask {
        use Capability::*;
        match self {
            AlphaTest | Blend | ColorLogicOp | IndexLogicOp | Dither => AttribMask::COLOR_BUFFER,
            ClipPlane0 | ClipPlane1 | ClipPlane2 | ClipPlane3 | ClipPlane4 | ClipPlane5 => AttribMask::TRANSFORM,
            DepthClamp | Normalize | RescaleNormal => AttribMask::TRANSFORM,
            Light0 | Light1 | Light2 | Light3 | Light4 | Light5 | Light6 | Light7 => AttribMask::LIGHTING,
            ColorMaterial | Lighting => AttribMask::LIGHTING,
            ColorSum | Fog => AttribMask::FOG,
            CullFace | PolygonSmooth | PolygonStipple => AttribMask::POLYGON,
            PolygonOffsetFill | PolygonOffsetLine | PolygonOffsetPoint => AttribMask::POLYGON,
            FragmentProgram | FragmentShader => AttribMask::ENABLE,
            VertexProgram | VertexProgramPointSize | VertexProgramTwoSide => AttribMask::ENABLE,
            DepthTest => AttribMask::DEPTH_BUFFER,
            LineSmooth | LineStipple => AttribMask::LINE,
            Multisample | SampleAlphaToCoverage | SampleAlphaToOne | SampleCoverage => AttribMask::MULTISAMPLE,
            PixelTexGen | PixelTexture => AttribMask::PIXEL_MODE,
            PointSmooth | PointSprite => AttribMask::POINT,
            PerStageConstants | RegisterCombiners => AttribMask::TEXTURE,
            ScissorTest => AttribMask::SCISSOR,
            StencilTest | StencilTestTwoSide => AttribMask::STENCIL_BUFFER,
            TexCombineClamp | TextureColorTable | TextureGenS | TextureGenT | TextureGenR | TextureGenQ => {
                AttribMask::TEXTURE
            }
            Texture1D | Texture2D | Texture3D | Texture4D | TextureCubeMap | TextureRectangle => AttribMask::TEXTURE,
            SharedTexturePalette => AttribMask::TEXTURE,
            AutoNormal | Map1Color4 | Map1Index | Map1Normal | Map1Vertex3 | Map1Vertex4 => AttribMask::EVAL,
            Map1TextureCoord1 | Map1TextureCoord2 | Map1TextureCoord3 | Map1TextureCoord4 => AttribMask::EVAL,
            Map2Color4 | Map2Index | Map2Normal | Map2Vertex3 | Map2Vertex4 => AttribMask::EVAL,
            Map2TextureCoord1 | Map2TextureCoord2 | Map2TextureCoord3 | Map2TextureCoord4 => AttribMask::EVAL,
        }
    }

    #[inline]
    const fn bit(self) -> u128 {
        match self {
            Self::PixelTexGen => Self::PixelTexture.bit(),
            _ => 1 << POSITIONS[self as usize],
        }
    }
}

/// The position of each capability's bit. They follow the tokens, so that the lights and the clip planes form runs.
const POSITIONS: [u8; Capability::ALL.len()] = {
    let (all, mut positions) = (Capability::ALL, [0; Capability::ALL.len()]);
    assert!(all.len() <= u128::BITS as usize);
    let mut pair = 0;
    while pair < all.len() * all.len() {
        let (this, other) = (pair / all.len(), pair % all.len());
        positions[this] += (all[other].token() < all[this].token()) as u8;
        pair += 1;
    }
    positions
};

/// A set of capabilities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Enables(u128);

impl Default for Enables {
    fn default() -> Self {
        Self(Capability::Dither.bit() | Capability::Multisample.bit())
    }
}

impl Enables {
    pub const NONE: Self = Self(0);

    #[inline]
    pub fn contains(self, capability: Capability) -> bool {
        self.0 & capability.bit() != 0
    }

    #[inline]
    pub fn has_any<const N: usize>(self, capabilities: [Capability; N]) -> bool {
        self.0 & capabilities.iter().fold(0, |bits, capability| bits | capability.bit()) != 0
    }

    pub fn words(self) -> [u64; 2] {
        bytemuck::cast(self.0)
    }

    pub fn set(&mut self, capability: Capability, on: bool) {
        self.0 = if on { self.0 | capability.bit() } else { self.0 & !capability.bit() };
    }

    /// Which of the `count` capabilities with consecutive tokens from `first`'s on are enabled, as bits.
    #[inline]
    pub fn run(self, first: Capability, count: usize) -> u32 {
        (self.0 >> POSITIONS[first as usize]) as u32 & ((1 << count) - 1)
    }

    /// Takes from `saved` the switches that `groups` cover.
    pub fn restore(&mut self, saved: Self, groups: AttribMask) {
        let changed = Self(self.0 ^ saved.0);
        if changed == Self::NONE {
            return;
        }
        for &capability in Capability::ALL.iter().filter(|&&capability| changed.contains(capability)) {
            if groups.intersects(capability.group() | AttribMask::ENABLE) {
                self.set(capability, saved.contains(capability));
            }
        }
    }
}

/// The positions of the set bits, lowest first.
#[inline]
pub fn set_bits(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        position
    })
}
