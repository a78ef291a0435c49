//! What `Enable` and `Disable` switch.

use super::attrib::AttribMask;

tokens! {
    /// What `Context::enable` and `Context::disable` switch.
    ///
    /// Texture targets and the colour table belong to the selected unit; texture generation and
    /// the texture coordinate maps belong to the coordinate set of the transform selector.
    pub enum Capability {
        AlphaTest = 0x0BC0 as "GL_ALPHA_TEST",
        AutoNormal = 0x0D80 as "GL_AUTO_NORMAL",
        Blend = 0x0BE2 as "GL_BLEND",
        ClipPlane0 = 0x3000 as "GL_CLIP_PLANE0",
        ClipPlane1 = 0x3001 as "GL_CLIP_PLANE1",
        ClipPlane2 = 0x3002 as "GL_CLIP_PLANE2",
        ClipPlane3 = 0x3003 as "GL_CLIP_PLANE3",
        ClipPlane4 = 0x3004 as "GL_CLIP_PLANE4",
        ClipPlane5 = 0x3005 as "GL_CLIP_PLANE5",
        ColorLogicOp = 0x0BF2 as "GL_COLOR_LOGIC_OP",
        ColorMaterial = 0x0B57 as "GL_COLOR_MATERIAL",
        ColorSum = 0x8458 as "GL_COLOR_SUM",
        CullFace = 0x0B44 as "GL_CULL_FACE",
        /// Keeps what lies past the near and far planes, at the depth of those planes.
        DepthClamp = 0x864F as "GL_DEPTH_CLAMP",
        DepthTest = 0x0B71 as "GL_DEPTH_TEST",
        Dither = 0x0BD0 as "GL_DITHER",
        Fog = 0x0B60 as "GL_FOG",
        FragmentProgram = 0x8804 as "GL_FRAGMENT_PROGRAM_ARB",
        FragmentShader = 0x8920 as "GL_FRAGMENT_SHADER_ATI",
        IndexLogicOp = 0x0BF1 as "GL_INDEX_LOGIC_OP",
        Light0 = 0x4000 as "GL_LIGHT0",
        Light1 = 0x4001 as "GL_LIGHT1",
        Light2 = 0x4002 as "GL_LIGHT2",
        Light3 = 0x4003 as "GL_LIGHT3",
        Light4 = 0x4004 as "GL_LIGHT4",
        Light5 = 0x4005 as "GL_LIGHT5",
        Light6 = 0x4006 as "GL_LIGHT6",
        Light7 = 0x4007 as "GL_LIGHT7",
        Lighting = 0x0B50 as "GL_LIGHTING",
        LineSmooth = 0x0B20 as "GL_LINE_SMOOTH",
        LineStipple = 0x0B24 as "GL_LINE_STIPPLE",
        Map1Color4 = 0x0D90 as "GL_MAP1_COLOR_4",
        Map1Index = 0x0D91 as "GL_MAP1_INDEX",
        Map1Normal = 0x0D92 as "GL_MAP1_NORMAL",
        Map1TextureCoord1 = 0x0D93 as "GL_MAP1_TEXTURE_COORD_1",
        Map1TextureCoord2 = 0x0D94 as "GL_MAP1_TEXTURE_COORD_2",
        Map1TextureCoord3 = 0x0D95 as "GL_MAP1_TEXTURE_COORD_3",
        Map1TextureCoord4 = 0x0D96 as "GL_MAP1_TEXTURE_COORD_4",
        Map1Vertex3 = 0x0D97 as "GL_MAP1_VERTEX_3",
        Map1Vertex4 = 0x0D98 as "GL_MAP1_VERTEX_4",
        Map2Color4 = 0x0DB0 as "GL_MAP2_COLOR_4",
        Map2Index = 0x0DB1 as "GL_MAP2_INDEX",
        Map2Normal = 0x0DB2 as "GL_MAP2_NORMAL",
        Map2TextureCoord1 = 0x0DB3 as "GL_MAP2_TEXTURE_COORD_1",
        Map2TextureCoord2 = 0x0DB4 as "GL_MAP2_TEXTURE_COORD_2",
        Map2TextureCoord3 = 0x0DB5 as "GL_MAP2_TEXTURE_COORD_3",
        Map2TextureCoord4 = 0x0DB6 as "GL_MAP2_TEXTURE_COORD_4",
        Map2Vertex3 = 0x0DB7 as "GL_MAP2_VERTEX_3",
        Map2Vertex4 = 0x0DB8 as "GL_MAP2_VERTEX_4",
        Multisample = 0x809D as "GL_MULTISAMPLE",
        Normalize = 0x0BA1 as "GL_NORMALIZE",
        /// Whether each general register combiner has constants of its own.
        PerStageConstants = 0x8535 as "GL_PER_STAGE_CONSTANTS_NV",
        /// SGIX_pixel_texture's name for `PixelTexture`.
        PixelTexGen = 0x8139 as "GL_PIXEL_TEX_GEN_SGIX",
        /// The red, green, blue and alpha of each pixel that is drawn or copied become its s, t, r and q.
        PixelTexture = 0x8353 as "GL_PIXEL_TEXTURE_SGIS",
        PointSmooth = 0x0B10 as "GL_POINT_SMOOTH",
        PointSprite = 0x8861 as "GL_POINT_SPRITE",
        PolygonOffsetFill = 0x8037 as "GL_POLYGON_OFFSET_FILL",
        PolygonOffsetLine = 0x2A02 as "GL_POLYGON_OFFSET_LINE",
        PolygonOffsetPoint = 0x2A01 as "GL_POLYGON_OFFSET_POINT",
        PolygonSmooth = 0x0B41 as "GL_POLYGON_SMOOTH",
        PolygonStipple = 0x0B42 as "GL_POLYGON_STIPPLE",
        RegisterCombiners = 0x8522 as "GL_REGISTER_COMBINERS_NV",
        RescaleNormal = 0x803A as "GL_RESCALE_NORMAL",
        SampleAlphaToCoverage = 0x809E as "GL_SAMPLE_ALPHA_TO_COVERAGE",
        SampleAlphaToOne = 0x809F as "GL_SAMPLE_ALPHA_TO_ONE",
        SampleCoverage = 0x80A0 as "GL_SAMPLE_COVERAGE",
        ScissorTest = 0x0C11 as "GL_SCISSOR_TEST",
        StencilTest = 0x0B90 as "GL_STENCIL_TEST",
        /// Clamps the running value of EXT_multiple_textures to 0..1 after each combine function.
        TexCombineClamp = 0x6070 as "GL_TEXCOMBINE_CLAMP",
        Texture1D = 0x0DE0 as "GL_TEXTURE_1D",
        Texture2D = 0x0DE1 as "GL_TEXTURE_2D",
        Texture3D = 0x806F as "GL_TEXTURE_3D" | "GL_TEXTURE_3D_EXT",
        /// The unit samples its 4D texture, in place of any other that is enabled.
        Texture4D = 0x8134 as "GL_TEXTURE_4D_SGIS",
        TextureColorTable = 0x80BC as "GL_TEXTURE_COLOR_TABLE_SGI",
        TextureCubeMap = 0x8513 as "GL_TEXTURE_CUBE_MAP",
        TextureGenS = 0x0C60 as "GL_TEXTURE_GEN_S",
        TextureGenT = 0x0C61 as "GL_TEXTURE_GEN_T",
        TextureGenR = 0x0C62 as "GL_TEXTURE_GEN_R",
        TextureGenQ = 0x0C63 as "GL_TEXTURE_GEN_Q",
        TextureRectangle = 0x84F5 as "GL_TEXTURE_RECTANGLE",
        SharedTexturePalette = 0x81FB as "GL_SHARED_TEXTURE_PALETTE_EXT",
        /// Gives back faces the stencil state that is set after `Context::active_stencil_face(Face::Back)`.
        StencilTestTwoSide = 0x8910 as "GL_STENCIL_TEST_TWO_SIDE_EXT",
        VertexProgram = 0x8620 as "GL_VERTEX_PROGRAM_ARB",
        /// Whether a vertex program's `result.pointsize` counts.
        VertexProgramPointSize = 0x8642 as "GL_VERTEX_PROGRAM_POINT_SIZE",
        /// Whether back faces take a vertex program's back colours.
        VertexProgramTwoSide = 0x8643 as "GL_VERTEX_PROGRAM_TWO_SIDE",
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
