//! The table of `glGet`.

use super::Context;
use super::units::environment_unit;
use crate::base::{Result, Value};
use crate::geometry::PIECE_VERTICES;
use crate::pixels::{MAX_PIXEL_MAP_TABLE, PixelMap};
use crate::program::{ati, nv};
use crate::state::arrays::ClientArray;
use crate::state::buffer::BufferRef;
use crate::state::current::Slot;
use crate::state::framebuffer::FramebufferTarget;
use crate::state::limits::*;
use crate::state::raster::{HintMode, HintTarget, PixelTexGenMode};
use crate::state::texture::{InternalFormat, TEXTURE0, TEXTURE0_EXT, TextureTarget};

/// Smooth points and lines can have any size; this is the step that is reported.
const SMOOTH_STEP: f32 = 0.125;

/// The list is of formats that suit any image, and DXT1 with alpha does not: it blackens what is transparent.
const COMPRESSED_FORMATS: [InternalFormat; 3] = [
    InternalFormat::CompressedRgbS3tcDxt1,
    InternalFormat::CompressedRgbaS3tcDxt3,
    InternalFormat::CompressedRgbaS3tcDxt5,
];

fn normalized(value: impl Into<Value>) -> Value {
    Value::normalized(value)
}

fn name(buffer: Option<&BufferRef>) -> u32 {
    buffer.map_or(0, |buffer| buffer.name)
}

/// Declares [`Query`], and the answer to each from the context and its state.
macro_rules! queries {
    (|$gl:ident, $state:ident| $($(#[$meta:meta])* $query:ident = $token:literal => $answer:expr,)+) => {
        tokens! {
            /// What [`Context::get`] reads. Capabilities are read with [`Context::is_enabled`].
            pub enum Query { $($(#[$meta])* $query = $token,)+ }
        }

        fn answer($gl: &Context, query: Query) -> Value {
            let $state = &$gl.state;
            match query {
                $(Query::$query => ($answer).into(),)+
            }
        }
    };
}

impl Context {
    /// A piece of state, or a limit.
    pub fn get(&self, query: Query) -> Result<Value> {
        self.inspect("Get", |gl| Ok(answer(gl, query)))
    }
}

queries! {
    |gl, s|

    // Current values.
    CurrentColor = 0x0B00 => normalized(s.current.get(Slot::COLOR)),
    CurrentSecondaryColor = 0x8459 => normalized(s.current.get(Slot::SECONDARY_COLOR)),
    CurrentIndex = 0x0B01 => s.current.get(Slot::INDEX).x,
    CurrentNormal = 0x0B02 => normalized(s.current.get(Slot::NORMAL).truncate()),
    CurrentTextureCoords = 0x0B03 => s.current.get(Slot::tex_coord(s.texturing.transform)),
    CurrentFogCoord = 0x8453 => s.current.get(Slot::FOG_COORD).x,
    EdgeFlag = 0x0B43 => s.current.get(Slot::EDGE_FLAG).x != 0.0,
    CurrentRasterColor = 0x0B04 => normalized(s.current.raster.color),
    CurrentRasterSecondaryColor = 0x845F => normalized(s.current.raster.secondary_color),
    CurrentRasterIndex = 0x0B05 => 1,
    CurrentRasterTextureCoords = 0x0B06 => s.current.raster.tex_coords[s.texturing.transform],
    CurrentRasterPosition = 0x0B07 => s.current.raster.window,
    CurrentRasterPositionValid = 0x0B08 => s.current.raster.valid,
    CurrentRasterDistance = 0x0B09 => s.current.raster.distance,

    // Vertex arrays. EXT_vertex_array's counts are hints that are not kept.
    VertexArraySize = 0x807A => s.arrays.get(ClientArray::Vertex).size,
    VertexArrayType = 0x807B => s.arrays.get(ClientArray::Vertex).ty,
    VertexArrayStride = 0x807C => s.arrays.get(ClientArray::Vertex).stride,
    VertexArrayCount = 0x807D => 0,
    VertexArrayBufferBinding = 0x8896 => name(s.arrays.get(ClientArray::Vertex).location.buffer()),
    NormalArrayType = 0x807E => s.arrays.get(ClientArray::Normal).ty,
    NormalArrayStride = 0x807F => s.arrays.get(ClientArray::Normal).stride,
    NormalArrayCount = 0x8080 => 0,
    NormalArrayBufferBinding = 0x8897 => name(s.arrays.get(ClientArray::Normal).location.buffer()),
    ColorArraySize = 0x8081 => s.arrays.get(ClientArray::Color).size_or_order(),
    ColorArrayType = 0x8082 => s.arrays.get(ClientArray::Color).ty,
    ColorArrayStride = 0x8083 => s.arrays.get(ClientArray::Color).stride,
    ColorArrayCount = 0x8084 => 0,
    ColorArrayBufferBinding = 0x8898 => name(s.arrays.get(ClientArray::Color).location.buffer()),
    IndexArrayType = 0x8085 => s.arrays.get(ClientArray::Index).ty,
    IndexArrayStride = 0x8086 => s.arrays.get(ClientArray::Index).stride,
    IndexArrayCount = 0x8087 => 0,
    IndexArrayBufferBinding = 0x8899 => name(s.arrays.get(ClientArray::Index).location.buffer()),
    TextureCoordArraySize = 0x8088 => s.arrays.get(ClientArray::TextureCoord).size,
    TextureCoordArrayType = 0x8089 => s.arrays.get(ClientArray::TextureCoord).ty,
    TextureCoordArrayStride = 0x808A => s.arrays.get(ClientArray::TextureCoord).stride,
    TextureCoordArrayCount = 0x808B => 0,
    TextureCoordArrayBufferBinding = 0x889A => name(s.arrays.get(ClientArray::TextureCoord).location.buffer()),
    EdgeFlagArrayStride = 0x808C => s.arrays.get(ClientArray::EdgeFlag).stride,
    EdgeFlagArrayCount = 0x808D => 0,
    EdgeFlagArrayBufferBinding = 0x889B => name(s.arrays.get(ClientArray::EdgeFlag).location.buffer()),
    SecondaryColorArraySize = 0x845A => s.arrays.get(ClientArray::SecondaryColor).size_or_order(),
    SecondaryColorArrayType = 0x845B => s.arrays.get(ClientArray::SecondaryColor).ty,
    SecondaryColorArrayStride = 0x845C => s.arrays.get(ClientArray::SecondaryColor).stride,
    SecondaryColorArrayBufferBinding = 0x889C => name(s.arrays.get(ClientArray::SecondaryColor).location.buffer()),
    FogCoordArrayType = 0x8454 => s.arrays.get(ClientArray::FogCoord).ty,
    FogCoordArrayStride = 0x8455 => s.arrays.get(ClientArray::FogCoord).stride,
    FogCoordArrayBufferBinding = 0x889D => name(s.arrays.get(ClientArray::FogCoord).location.buffer()),
    ArrayBufferBinding = 0x8894 => name(s.arrays.array_buffer.as_ref()),
    ElementArrayBufferBinding = 0x8895 => name(s.arrays.element_buffer.as_ref()),
    ArrayElementLockFirst = 0x81A8 => s.arrays.locked.unwrap_or_default()[0],
    ArrayElementLockCount = 0x81A9 => s.arrays.locked.unwrap_or_default()[1],
    TextureCoordSetInterleaveFactor = 0x6072 => s.arrays.interleave_factor,

    // Transformation.
    MatrixMode = 0x0BA0 => s.transform.matrix_mode,
    Viewport = 0x0BA2 => s.viewport.rect,
    DepthRange = 0x0B70 => normalized([s.viewport.near, s.viewport.far]),
    ModelviewStackDepth = 0x0BA3 => s.matrices.modelview.depth(),
    ProjectionStackDepth = 0x0BA4 => s.matrices.projection.depth(),
    TextureStackDepth = 0x0BA5 => s.matrices.texture[s.texturing.transform].depth(),
    ModelviewMatrix = 0x0BA6 => s.matrices.modelview.top,
    ProjectionMatrix = 0x0BA7 => s.matrices.projection.top,
    TextureMatrix = 0x0BA8 => s.matrices.texture[s.texturing.transform].top,
    TransposeModelviewMatrix = 0x84E3 => s.matrices.modelview.top.transpose(),
    TransposeProjectionMatrix = 0x84E4 => s.matrices.projection.top.transpose(),
    TransposeTextureMatrix = 0x84E5 => s.matrices.texture[s.texturing.transform].top.transpose(),

    // Fog and lighting.
    FogIndex = 0x0B61 => s.fog.index,
    FogDensity = 0x0B62 => s.fog.density,
    FogStart = 0x0B63 => s.fog.start,
    FogEnd = 0x0B64 => s.fog.end,
    FogMode = 0x0B65 => s.fog.mode,
    FogColor = 0x0B66 => normalized(s.fog.color),
    FogCoordSource = 0x8450 => s.fog.source,
    FogDistanceMode = 0x855A => s.fog.distance_mode,
    ShadeModel = 0x0B54 => s.lighting.shade_model,
    ColorMaterialFace = 0x0B55 => s.lighting.color_material_face,
    ColorMaterialParameter = 0x0B56 => s.lighting.color_material_mode,
    LightModelLocalViewer = 0x0B51 => s.lighting.local_viewer,
    LightModelTwoSide = 0x0B52 => s.lighting.two_side,
    LightModelAmbient = 0x0B53 => normalized(s.lighting.ambient),
    LightModelColorControl = 0x81F8 => s.lighting.color_control,

    // Rasterisation.
    PointSize = 0x0B11 => s.points.size,
    PointSizeMin = 0x8126 => s.points.size_min,
    PointSizeMax = 0x8127 => s.points.size_max,
    PointFadeThresholdSize = 0x8128 => s.points.fade_threshold,
    PointDistanceAttenuation = 0x8129 => s.points.attenuation,
    LineWidth = 0x0B21 => s.lines.width,
    LineStipplePattern = 0x0B25 => u32::from(s.lines.stipple_pattern),
    LineStippleRepeat = 0x0B26 => s.lines.stipple_factor,
    PolygonMode = 0x0B40 => s.polygons.modes.map(|mode| mode.token()),
    CullFaceMode = 0x0B45 => s.polygons.cull_face,
    FrontFace = 0x0B46 => s.polygons.front_face,
    PolygonOffsetFactor = 0x8038 => s.polygons.offset_factor,
    PolygonOffsetUnits = 0x2A00 => s.polygons.offset_units,
    /// EXT_polygon_offset's constant offset, as a depth: the units over 2^23.
    PolygonOffsetBias = 0x8039 => s.polygons.offset_units / (1 << 23) as f32,
    SampleCoverageValue = 0x80AA => s.multisample.coverage,
    SampleCoverageInvert = 0x80AB => s.multisample.invert,

    // Texturing. Selectors are given as their tokens, except for `CurrentTextureIndex`.
    ActiveTexture = 0x84E0 => TEXTURE0 + s.texturing.unit as u32,
    ClientActiveTexture = 0x84E1 => TEXTURE0 + s.arrays.array_set as u32,
    SelectedTexture = 0x83C0 => TEXTURE0_EXT + s.texturing.unit as u32,
    SelectedTextureCoordSet = 0x83C1 => TEXTURE0_EXT + s.arrays.tex_coord_set as u32,
    SelectedTextureTransform = 0x83C2 => TEXTURE0_EXT + s.texturing.transform as u32,
    CurrentTextureIndex = 0x6061 => s.texturing.unit,
    TextureBinding1D = 0x8068 => s.texturing.selected().bound(TextureTarget::Texture1D).name,
    TextureBinding2D = 0x8069 => s.texturing.selected().bound(TextureTarget::Texture2D).name,
    TextureBinding3D = 0x806A => s.texturing.selected().bound(TextureTarget::Texture3D).name,
    TextureBinding4D = 0x814F => s.texturing.selected().bound(TextureTarget::Texture4D).name,
    TextureBindingCubeMap = 0x8514 => s.texturing.selected().bound(TextureTarget::CubeMap).name,
    TextureBindingRectangle = 0x84F6 => s.texturing.selected().bound(TextureTarget::Rectangle).name,
    DetailTexture2DBinding = 0x8096 => s.texturing.selected().bound(TextureTarget::Detail2D).name,
    TextureEnvBias = 0x80BE => normalized(s.texturing.units[environment_unit(s)].environment.bias),
    TexCombineNaturalClamp = 0x6071 => HintMode::DontCare,

    // Programs.
    /// In bytes from the start of the last program string, or -1 if it had no error.
    ProgramErrorPosition = 0x864B => s.programs.error.as_ref().map_or(-1, |error| error.position as i32),
    CurrentMatrix = 0x8641 => s.current_stack().top,
    TransposeCurrentMatrix = 0x88B7 => s.current_stack().top.transpose(),
    CurrentMatrixStackDepth = 0x8640 => s.current_stack().depth(),
    MaxProgramMatrices = 0x862F => MAX_PROGRAM_MATRICES,
    MaxProgramMatrixStackDepth = 0x862E => MAX_MATRIX_STACK_DEPTH,
    MaxVertexAttribs = 0x8869 => MAX_VERTEX_ATTRIBS,
    MaxTextureCoords = 0x8871 => s.limits.texture_units,
    MaxTextureImageUnits = 0x8872 => s.limits.texture_units,
    CombinerConstantColor0 = 0x852A => normalized(s.combiners.constants[0]),
    CombinerConstantColor1 = 0x852B => normalized(s.combiners.constants[1]),
    NumGeneralCombiners = 0x854E => s.combiners.count,
    ColorSumClamp = 0x854F => s.combiners.clamps_color_sum,
    MaxGeneralCombiners = 0x854D => nv::MAX_STAGES,
    NumFragmentRegisters = 0x896E => ati::REGISTERS,
    NumFragmentConstants = 0x896F => ati::CONSTANTS,
    NumPasses = 0x8970 => ati::PASSES,
    NumInstructionsPerPass = 0x8971 => ati::PAIRS_PER_PASS,
    NumInstructionsTotal = 0x8972 => ati::PASSES * ati::PAIRS_PER_PASS,
    NumInputInterpolatorComponents = 0x8973 => 3,
    NumLoopbackComponents = 0x8974 => 3,
    ColorAlphaPairing = 0x8975 => true,

    // Fragment operations and clears.
    ScissorBox = 0x0C10 => s.scissor,
    AlphaTestFunc = 0x0BC1 => s.color.alpha_func,
    AlphaTestRef = 0x0BC2 => normalized(s.color.alpha_ref),
    StencilFunc = 0x0B92 => s.stencil.active().func,
    StencilValueMask = 0x0B93 => s.stencil.active().value_mask as i32,
    StencilFail = 0x0B94 => s.stencil.active().ops[0],
    StencilPassDepthFail = 0x0B95 => s.stencil.active().ops[1],
    StencilPassDepthPass = 0x0B96 => s.stencil.active().ops[2],
    StencilRef = 0x0B97 => u32::from(s.stencil.active().reference),
    StencilWritemask = 0x0B98 => s.stencil.active().write_mask as i32,
    ActiveStencilFace = 0x8911 => s.stencil.active_face,
    StencilBackFunc = 0x8800 => s.stencil.back.func,
    StencilBackFail = 0x8801 => s.stencil.back.ops[0],
    StencilBackPassDepthFail = 0x8802 => s.stencil.back.ops[1],
    StencilBackPassDepthPass = 0x8803 => s.stencil.back.ops[2],
    StencilClearValue = 0x0B91 => s.stencil.clear,
    DepthFunc = 0x0B74 => s.depth.func,
    DepthWritemask = 0x0B72 => s.depth.mask,
    DepthClearValue = 0x0B73 => normalized(s.depth.clear),
    BlendSrc = 0x0BE1 => s.color.blend_rgb[0],
    BlendDst = 0x0BE0 => s.color.blend_rgb[1],
    BlendSrcRgb = 0x80C9 => s.color.blend_rgb[0],
    BlendDstRgb = 0x80C8 => s.color.blend_rgb[1],
    BlendSrcAlpha = 0x80CB => s.color.blend_alpha[0],
    BlendDstAlpha = 0x80CA => s.color.blend_alpha[1],
    BlendEquation = 0x8009 => s.color.blend_equations[0],
    BlendEquationAlpha = 0x883D => s.color.blend_equations[1],
    BlendColor = 0x8005 => normalized(s.color.blend_color),
    LogicOpMode = 0x0BF0 => s.color.logic_op,
    DrawBuffer = 0x0C01 => gl.object_buffer(FramebufferTarget::Draw).unwrap_or(s.color.draw_buffer),
    ReadBuffer = 0x0C02 => gl.object_buffer(FramebufferTarget::Read).unwrap_or(s.pixel.read_buffer),
    ColorWritemask = 0x0C23 => s.color.mask,
    ColorClearValue = 0x0C22 => normalized(s.color.clear),
    IndexWritemask = 0x0C21 => s.color.index_mask as i32,
    IndexClearValue = 0x0C20 => s.color.index_clear,
    AccumClearValue = 0x0B80 => normalized(s.accum_clear),

    // Pixels.
    UnpackSwapBytes = 0x0CF0 => s.unpack.swap_bytes,
    UnpackLsbFirst = 0x0CF1 => s.unpack.lsb_first,
    UnpackAlignment = 0x0CF5 => s.unpack.alignment,
    UnpackRowLength = 0x0CF2 => s.unpack.lengths[0],
    UnpackImageHeight = 0x806E => s.unpack.lengths[1],
    UnpackImageDepth = 0x8133 => s.unpack.lengths[2],
    UnpackSkipPixels = 0x0CF4 => s.unpack.skips[0],
    UnpackSkipRows = 0x0CF3 => s.unpack.skips[1],
    UnpackSkipImages = 0x806D => s.unpack.skips[2],
    UnpackSkipVolumes = 0x8132 => s.unpack.skips[3],
    PackSwapBytes = 0x0D00 => s.pack.swap_bytes,
    PackLsbFirst = 0x0D01 => s.pack.lsb_first,
    PackAlignment = 0x0D05 => s.pack.alignment,
    PackRowLength = 0x0D02 => s.pack.lengths[0],
    PackImageHeight = 0x806C => s.pack.lengths[1],
    PackImageDepth = 0x8131 => s.pack.lengths[2],
    PackSkipPixels = 0x0D04 => s.pack.skips[0],
    PackSkipRows = 0x0D03 => s.pack.skips[1],
    PackSkipImages = 0x806B => s.pack.skips[2],
    PackSkipVolumes = 0x8130 => s.pack.skips[3],
    MapColor = 0x0D10 => s.pixel.transfer.map_color,
    MapStencil = 0x0D11 => s.pixel.transfer.map_stencil,
    IndexShift = 0x0D12 => s.pixel.transfer.index_shift,
    IndexOffset = 0x0D13 => s.pixel.transfer.index_offset,
    RedScale = 0x0D14 => s.pixel.transfer.scale.x,
    RedBias = 0x0D15 => s.pixel.transfer.bias.x,
    GreenScale = 0x0D18 => s.pixel.transfer.scale.y,
    GreenBias = 0x0D19 => s.pixel.transfer.bias.y,
    BlueScale = 0x0D1A => s.pixel.transfer.scale.z,
    BlueBias = 0x0D1B => s.pixel.transfer.bias.z,
    AlphaScale = 0x0D1C => s.pixel.transfer.scale.w,
    AlphaBias = 0x0D1D => s.pixel.transfer.bias.w,
    DepthScale = 0x0D1E => s.pixel.transfer.depth_scale,
    DepthBias = 0x0D1F => s.pixel.transfer.depth_bias,
    PixelMapIToISize = 0x0CB0 => s.pixel.transfer.map(PixelMap::IToI).len(),
    PixelMapSToSSize = 0x0CB1 => s.pixel.transfer.map(PixelMap::SToS).len(),
    PixelMapIToRSize = 0x0CB2 => s.pixel.transfer.map(PixelMap::IToR).len(),
    PixelMapIToGSize = 0x0CB3 => s.pixel.transfer.map(PixelMap::IToG).len(),
    PixelMapIToBSize = 0x0CB4 => s.pixel.transfer.map(PixelMap::IToB).len(),
    PixelMapIToASize = 0x0CB5 => s.pixel.transfer.map(PixelMap::IToA).len(),
    PixelMapRToRSize = 0x0CB6 => s.pixel.transfer.map(PixelMap::RToR).len(),
    PixelMapGToGSize = 0x0CB7 => s.pixel.transfer.map(PixelMap::GToG).len(),
    PixelMapBToBSize = 0x0CB8 => s.pixel.transfer.map(PixelMap::BToB).len(),
    PixelMapAToASize = 0x0CB9 => s.pixel.transfer.map(PixelMap::AToA).len(),
    ZoomX = 0x0D16 => s.pixel.zoom.x,
    ZoomY = 0x0D17 => s.pixel.zoom.y,
    PixelTexGenMode = 0x832B => PixelTexGenMode::of(s.pixel.fragment_sources),
    PixelFragmentRgbSource = 0x8354 => s.pixel.fragment_sources[0],
    PixelFragmentAlphaSource = 0x8355 => s.pixel.fragment_sources[1],

    // Evaluators, hints, lists, stacks and render modes.
    Map1GridDomain = 0x0DD0 => s.grids.curve.domain,
    Map1GridSegments = 0x0DD1 => s.grids.curve.segments,
    Map2GridDomain = 0x0DD2 => Value::from_numbers(s.grids.surface.iter().flat_map(|grid| grid.domain)),
    Map2GridSegments = 0x0DD3 => s.grids.surface.map(|grid| grid.segments),
    PerspectiveCorrectionHint = 0x0C50 => s.hints.0[HintTarget::PerspectiveCorrection as usize],
    PointSmoothHint = 0x0C51 => s.hints.0[HintTarget::PointSmooth as usize],
    LineSmoothHint = 0x0C52 => s.hints.0[HintTarget::LineSmooth as usize],
    PolygonSmoothHint = 0x0C53 => s.hints.0[HintTarget::PolygonSmooth as usize],
    FogHint = 0x0C54 => s.hints.0[HintTarget::Fog as usize],
    GenerateMipmapHint = 0x8192 => s.hints.0[HintTarget::GenerateMipmap as usize],
    TextureCompressionHint = 0x84EF => s.hints.0[HintTarget::TextureCompression as usize],
    ListMode = 0x0B30 => gl.lists.compiling().map_or(0, |(_, mode)| mode.token()),
    ListBase = 0x0B32 => s.list_base as i32,
    ListIndex = 0x0B33 => gl.lists.compiling().map_or(0, |(name, _)| name),
    AttribStackDepth = 0x0BB0 => gl.attribs.server.len(),
    ClientAttribStackDepth = 0x0BB1 => gl.attribs.client.len(),
    NameStackDepth = 0x0D70 => gl.selection.names.len(),
    RenderMode = 0x0C40 => gl.render_mode,
    FeedbackBufferSize = 0x0DF1 => gl.feedback.capacity.unwrap_or(0),
    FeedbackBufferType = 0x0DF2 => gl.feedback.ty,
    SelectionBufferSize = 0x0DF4 => gl.selection.capacity.unwrap_or(0),

    PixelPackBufferBinding = 0x88ED => name(s.pixel_buffers.pack.as_ref()),
    PixelUnpackBufferBinding = 0x88EF => name(s.pixel_buffers.unpack.as_ref()),

    // The framebuffer.
    RgbaMode = 0x0C31 => true,
    IndexMode = 0x0C30 => false,
    Doublebuffer = 0x0C32 => gl.draw_surface().double_buffer,
    Stereo = 0x0C33 => false,
    AuxBuffers = 0x0C00 => 0,
    ImplementationColorReadFormat = 0x8B9B => crate::PixelFormat::Rgba,
    ImplementationColorReadType = 0x8B9A => crate::PixelType::UnsignedByte,
    SubpixelBits = 0x0D50 => s.limits.subpixel_bits,
    IndexBits = 0x0D51 => 0,
    RedBits = 0x0D52 => gl.draw_surface().bits().color,
    GreenBits = 0x0D53 => gl.draw_surface().bits().color,
    BlueBits = 0x0D54 => gl.draw_surface().bits().color,
    AlphaBits = 0x0D55 => gl.draw_surface().bits().alpha,
    DepthBits = 0x0D56 => gl.draw_surface().bits().depth,
    StencilBits = 0x0D57 => gl.draw_surface().bits().stencil,
    AccumRedBits = 0x0D58 => 16 * u32::from(gl.draw_surface().accum),
    AccumGreenBits = 0x0D59 => 16 * u32::from(gl.draw_surface().accum),
    AccumBlueBits = 0x0D5A => 16 * u32::from(gl.draw_surface().accum),
    AccumAlphaBits = 0x0D5B => 16 * u32::from(gl.draw_surface().accum),
    SampleBuffers = 0x80A8 => u32::from(gl.draw_surface().samples > 0),
    Samples = 0x80A9 => gl.draw_surface().samples,
    DrawFramebufferBinding = 0x8CA6 => s.framebuffers.draw.as_ref().map_or(0, |bound| bound.name),
    ReadFramebufferBinding = 0x8CAA => s.framebuffers.read.as_ref().map_or(0, |bound| bound.name),
    RenderbufferBinding = 0x8CA7 => s.framebuffers.renderbuffer.as_ref().map_or(0, |bound| bound.name),

    // Limits.
    MaxTextureUnits = 0x84E2 => s.limits.texture_units.min(s.reported_units),
    MaxTextures = 0x83C3 => s.limits.texture_units,
    MaxTextureCoordSets = 0x83C4 => s.limits.texture_units,
    MaxCurrentTextures = 0x6060 => s.limits.texture_units,
    MaxTextureSize = 0x0D33 => s.limits.texture_size,
    MaxCubeMapTextureSize = 0x851C => s.limits.texture_size,
    MaxRectangleTextureSize = 0x84F8 => s.limits.texture_size,
    Max3DTextureSize = 0x8073 => s.limits.texture_size_3d,
    Max4DTextureSize = 0x8138 => s.limits.texture_size_4d,
    MaxTextureLodBias = 0x84FD => MAX_LOD_BIAS,
    MaxTextureMaxAnisotropy = 0x84FF => MAX_ANISOTROPY,
    MaxClipmapDepth = 0x8177 => MAX_CLIPMAP_DEPTH,
    MaxClipmapVirtualDepth = 0x8178 => MAX_CLIPMAP_VIRTUAL_DEPTH,
    PostTextureFilterBiasRange = 0x817B => [f32::MIN, f32::MAX],
    PostTextureFilterScaleRange = 0x817C => [f32::MIN, f32::MAX],
    MaxRenderbufferSize = 0x84E8 => s.limits.framebuffer_size,
    MaxColorAttachments = 0x8CDF => MAX_COLOR_ATTACHMENTS,
    MaxSamples = 0x8D57 => MAX_SAMPLES,
    NumCompressedTextureFormats = 0x86A2 => COMPRESSED_FORMATS.len(),
    CompressedTextureFormats = 0x86A3 => COMPRESSED_FORMATS.map(InternalFormat::token),
    MaxLights = 0x0D31 => MAX_LIGHTS,
    MaxClipPlanes = 0x0D32 => MAX_CLIP_PLANES,
    MaxEvalOrder = 0x0D30 => MAX_EVAL_ORDER,
    MaxListNesting = 0x0B31 => MAX_LIST_NESTING,
    MaxPixelMapTable = 0x0D34 => MAX_PIXEL_MAP_TABLE,
    MaxAttribStackDepth = 0x0D35 => MAX_ATTRIB_STACK_DEPTH,
    MaxClientAttribStackDepth = 0x0D3B => MAX_ATTRIB_STACK_DEPTH,
    MaxModelviewStackDepth = 0x0D36 => MAX_MATRIX_STACK_DEPTH,
    MaxProjectionStackDepth = 0x0D38 => MAX_MATRIX_STACK_DEPTH,
    MaxTextureStackDepth = 0x0D39 => MAX_MATRIX_STACK_DEPTH,
    MaxNameStackDepth = 0x0D37 => MAX_NAME_STACK_DEPTH,
    MaxViewportDims = 0x0D3A => [MAX_VIEWPORT_SIZE; 2],
    MaxElementsVertices = 0x80E8 => PIECE_VERTICES,
    MaxElementsIndices = 0x80E9 => PIECE_VERTICES,
    AliasedPointSizeRange = 0x846D => [1.0, MAX_POINT_SIZE],
    SmoothPointSizeRange = 0x0B12 => [SMOOTH_STEP, MAX_POINT_SIZE],
    SmoothPointSizeGranularity = 0x0B13 => SMOOTH_STEP,
    AliasedLineWidthRange = 0x846E => [1.0, MAX_LINE_WIDTH],
    SmoothLineWidthRange = 0x0B22 => [SMOOTH_STEP, MAX_LINE_WIDTH],
    SmoothLineWidthGranularity = 0x0B23 => SMOOTH_STEP,
}
