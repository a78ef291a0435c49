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
    (
        |$gl:ident, $state:ident|
        $($(#[$meta:meta])* $query:ident = $token:literal $(as $($c_name:literal)|+)? => $answer:expr,)+
    ) => {
        tokens! {
            /// What [`Context::get`] reads. Capabilities are read with [`Context::is_enabled`].
            pub enum Query { $($(#[$meta])* $query = $token $(as $($c_name)|+)?,)+ }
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
    #[doc(alias("glGetBooleanv", "glGetIntegerv", "glGetFloatv", "glGetDoublev"))]
    pub fn get(&self, query: Query) -> Result<Value> {
        self.inspect("Get", |gl| Ok(answer(gl, query)))
    }
}

queries! {
    |gl, s|

    // Current values.
    CurrentColor = 0x0B00 as "GL_CURRENT_COLOR" => normalized(s.current.get(Slot::COLOR)),
    CurrentSecondaryColor = 0x8459 as "GL_CURRENT_SECONDARY_COLOR" => normalized(s.current.get(Slot::SECONDARY_COLOR)),
    CurrentIndex = 0x0B01 as "GL_CURRENT_INDEX" => s.current.get(Slot::INDEX).x,
    CurrentNormal = 0x0B02 as "GL_CURRENT_NORMAL" => normalized(s.current.get(Slot::NORMAL).truncate()),
    CurrentTextureCoords = 0x0B03 as "GL_CURRENT_TEXTURE_COORDS" =>
        s.current.get(Slot::tex_coord(s.texturing.transform)),
    CurrentFogCoord = 0x8453 as "GL_CURRENT_FOG_COORD" => s.current.get(Slot::FOG_COORD).x,
    EdgeFlag = 0x0B43 as "GL_EDGE_FLAG" => s.current.get(Slot::EDGE_FLAG).x != 0.0,
    CurrentRasterColor = 0x0B04 as "GL_CURRENT_RASTER_COLOR" => normalized(s.current.raster.color),
    CurrentRasterSecondaryColor = 0x845F as "GL_CURRENT_RASTER_SECONDARY_COLOR" =>
        normalized(s.current.raster.secondary_color),
    CurrentRasterIndex = 0x0B05 as "GL_CURRENT_RASTER_INDEX" => 1,
    CurrentRasterTextureCoords = 0x0B06 as "GL_CURRENT_RASTER_TEXTURE_COORDS" =>
        s.current.raster.tex_coords[s.texturing.transform],
    CurrentRasterPosition = 0x0B07 as "GL_CURRENT_RASTER_POSITION" => s.current.raster.window,
    CurrentRasterPositionValid = 0x0B08 as "GL_CURRENT_RASTER_POSITION_VALID" => s.current.raster.valid,
    CurrentRasterDistance = 0x0B09 as "GL_CURRENT_RASTER_DISTANCE" => s.current.raster.distance,

    // Vertex arrays. EXT_vertex_array's counts are hints that are not kept.
    VertexArraySize = 0x807A as "GL_VERTEX_ARRAY_SIZE" => s.arrays.get(ClientArray::Vertex).size,
    VertexArrayType = 0x807B as "GL_VERTEX_ARRAY_TYPE" => s.arrays.get(ClientArray::Vertex).ty,
    VertexArrayStride = 0x807C as "GL_VERTEX_ARRAY_STRIDE" => s.arrays.get(ClientArray::Vertex).stride,
    VertexArrayCount = 0x807D as "GL_VERTEX_ARRAY_COUNT_EXT" => 0,
    VertexArrayBufferBinding = 0x8896 as "GL_VERTEX_ARRAY_BUFFER_BINDING" =>
        name(s.arrays.get(ClientArray::Vertex).location.buffer()),
    NormalArrayType = 0x807E as "GL_NORMAL_ARRAY_TYPE" => s.arrays.get(ClientArray::Normal).ty,
    NormalArrayStride = 0x807F as "GL_NORMAL_ARRAY_STRIDE" => s.arrays.get(ClientArray::Normal).stride,
    NormalArrayCount = 0x8080 as "GL_NORMAL_ARRAY_COUNT_EXT" => 0,
    NormalArrayBufferBinding = 0x8897 as "GL_NORMAL_ARRAY_BUFFER_BINDING" =>
        name(s.arrays.get(ClientArray::Normal).location.buffer()),
    ColorArraySize = 0x8081 as "GL_COLOR_ARRAY_SIZE" => s.arrays.get(ClientArray::Color).size_or_order(),
    ColorArrayType = 0x8082 as "GL_COLOR_ARRAY_TYPE" => s.arrays.get(ClientArray::Color).ty,
    ColorArrayStride = 0x8083 as "GL_COLOR_ARRAY_STRIDE" => s.arrays.get(ClientArray::Color).stride,
    ColorArrayCount = 0x8084 as "GL_COLOR_ARRAY_COUNT_EXT" => 0,
    ColorArrayBufferBinding = 0x8898 as "GL_COLOR_ARRAY_BUFFER_BINDING" =>
        name(s.arrays.get(ClientArray::Color).location.buffer()),
    IndexArrayType = 0x8085 as "GL_INDEX_ARRAY_TYPE" => s.arrays.get(ClientArray::Index).ty,
    IndexArrayStride = 0x8086 as "GL_INDEX_ARRAY_STRIDE" => s.arrays.get(ClientArray::Index).stride,
    IndexArrayCount = 0x8087 as "GL_INDEX_ARRAY_COUNT_EXT" => 0,
    IndexArrayBufferBinding = 0x8899 as "GL_INDEX_ARRAY_BUFFER_BINDING" =>
        name(s.arrays.get(ClientArray::Index).location.buffer()),
    TextureCoordArraySize = 0x8088 as "GL_TEXTURE_COORD_ARRAY_SIZE" => s.arrays.get(ClientArray::TextureCoord).size,
    TextureCoordArrayType = 0x8089 as "GL_TEXTURE_COORD_ARRAY_TYPE" => s.arrays.get(ClientArray::TextureCoord).ty,
    TextureCoordArrayStride = 0x808A as "GL_TEXTURE_COORD_ARRAY_STRIDE" =>
        s.arrays.get(ClientArray::TextureCoord).stride,
    TextureCoordArrayCount = 0x808B as "GL_TEXTURE_COORD_ARRAY_COUNT_EXT" => 0,
    TextureCoordArrayBufferBinding = 0x889A as "GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING" =>
        name(s.arrays.get(ClientArray::TextureCoord).location.buffer()),
    EdgeFlagArrayStride = 0x808C as "GL_EDGE_FLAG_ARRAY_STRIDE" => s.arrays.get(ClientArray::EdgeFlag).stride,
    EdgeFlagArrayCount = 0x808D as "GL_EDGE_FLAG_ARRAY_COUNT_EXT" => 0,
    EdgeFlagArrayBufferBinding = 0x889B as "GL_EDGE_FLAG_ARRAY_BUFFER_BINDING" =>
        name(s.arrays.get(ClientArray::EdgeFlag).location.buffer()),
    SecondaryColorArraySize = 0x845A as "GL_SECONDARY_COLOR_ARRAY_SIZE" =>
        s.arrays.get(ClientArray::SecondaryColor).size_or_order(),
    SecondaryColorArrayType = 0x845B as "GL_SECONDARY_COLOR_ARRAY_TYPE" => s.arrays.get(ClientArray::SecondaryColor).ty,
    SecondaryColorArrayStride = 0x845C as "GL_SECONDARY_COLOR_ARRAY_STRIDE" =>
        s.arrays.get(ClientArray::SecondaryColor).stride,
    SecondaryColorArrayBufferBinding = 0x889C as "GL_SECONDARY_COLOR_ARRAY_BUFFER_BINDING" =>
        name(s.arrays.get(ClientArray::SecondaryColor).location.buffer()),
    FogCoordArrayType = 0x8454 as "GL_FOG_COORD_ARRAY_TYPE" => s.arrays.get(ClientArray::FogCoord).ty,
    FogCoordArrayStride = 0x8455 as "GL_FOG_COORD_ARRAY_STRIDE" => s.arrays.get(ClientArray::FogCoord).stride,
    FogCoordArrayBufferBinding = 0x889D as "GL_FOG_COORD_ARRAY_BUFFER_BINDING" =>
        name(s.arrays.get(ClientArray::FogCoord).location.buffer()),
    ArrayBufferBinding = 0x8894 as "GL_ARRAY_BUFFER_BINDING" => name(s.arrays.array_buffer.as_ref()),
    ElementArrayBufferBinding = 0x8895 as "GL_ELEMENT_ARRAY_BUFFER_BINDING" => name(s.arrays.element_buffer.as_ref()),
    ArrayElementLockFirst = 0x81A8 as "GL_ARRAY_ELEMENT_LOCK_FIRST_EXT" => s.arrays.locked.unwrap_or_default()[0],
    ArrayElementLockCount = 0x81A9 as "GL_ARRAY_ELEMENT_LOCK_COUNT_EXT" => s.arrays.locked.unwrap_or_default()[1],
    /// How many coordinate sets an interleaved vertex starts with, in the `Ext` dialect.
    TextureCoordSetInterleaveFactor = 0x6072 as "GL_TEXTURE_COORD_SET_INTERLEAVE_FACTOR_EXT" =>
        s.arrays.interleave_factor,

    // Transformation.
    MatrixMode = 0x0BA0 as "GL_MATRIX_MODE" => s.transform.matrix_mode,
    Viewport = 0x0BA2 as "GL_VIEWPORT" => s.viewport.rect,
    DepthRange = 0x0B70 as "GL_DEPTH_RANGE" => normalized([s.viewport.near, s.viewport.far]),
    ModelviewStackDepth = 0x0BA3 as "GL_MODELVIEW_STACK_DEPTH" => s.matrices.modelview.depth(),
    ProjectionStackDepth = 0x0BA4 as "GL_PROJECTION_STACK_DEPTH" => s.matrices.projection.depth(),
    TextureStackDepth = 0x0BA5 as "GL_TEXTURE_STACK_DEPTH" => s.matrices.texture[s.texturing.transform].depth(),
    ModelviewMatrix = 0x0BA6 as "GL_MODELVIEW_MATRIX" => s.matrices.modelview.top,
    ProjectionMatrix = 0x0BA7 as "GL_PROJECTION_MATRIX" => s.matrices.projection.top,
    TextureMatrix = 0x0BA8 as "GL_TEXTURE_MATRIX" => s.matrices.texture[s.texturing.transform].top,
    TransposeModelviewMatrix = 0x84E3 as "GL_TRANSPOSE_MODELVIEW_MATRIX" => s.matrices.modelview.top.transpose(),
    TransposeProjectionMatrix = 0x84E4 as "GL_TRANSPOSE_PROJECTION_MATRIX" => s.matrices.projection.top.transpose(),
    TransposeTextureMatrix = 0x84E5 as "GL_TRANSPOSE_TEXTURE_MATRIX" =>
        s.matrices.texture[s.texturing.transform].top.transpose(),

    // Fog and lighting.
    FogIndex = 0x0B61 as "GL_FOG_INDEX" => s.fog.index,
    FogDensity = 0x0B62 as "GL_FOG_DENSITY" => s.fog.density,
    FogStart = 0x0B63 as "GL_FOG_START" => s.fog.start,
    FogEnd = 0x0B64 as "GL_FOG_END" => s.fog.end,
    FogMode = 0x0B65 as "GL_FOG_MODE" => s.fog.mode,
    FogColor = 0x0B66 as "GL_FOG_COLOR" => normalized(s.fog.color),
    FogCoordSource = 0x8450 as "GL_FOG_COORD_SRC" => s.fog.source,
    FogDistanceMode = 0x855A as "GL_FOG_DISTANCE_MODE_NV" => s.fog.distance_mode,
    ShadeModel = 0x0B54 as "GL_SHADE_MODEL" => s.lighting.shade_model,
    ColorMaterialFace = 0x0B55 as "GL_COLOR_MATERIAL_FACE" => s.lighting.color_material_face,
    ColorMaterialParameter = 0x0B56 as "GL_COLOR_MATERIAL_PARAMETER" => s.lighting.color_material_mode,
    LightModelLocalViewer = 0x0B51 as "GL_LIGHT_MODEL_LOCAL_VIEWER" => s.lighting.local_viewer,
    LightModelTwoSide = 0x0B52 as "GL_LIGHT_MODEL_TWO_SIDE" => s.lighting.two_side,
    LightModelAmbient = 0x0B53 as "GL_LIGHT_MODEL_AMBIENT" => normalized(s.lighting.ambient),
    LightModelColorControl = 0x81F8 as "GL_LIGHT_MODEL_COLOR_CONTROL" => s.lighting.color_control,

    // Rasterisation.
    PointSize = 0x0B11 as "GL_POINT_SIZE" => s.points.size,
    PointSizeMin = 0x8126 as "GL_POINT_SIZE_MIN" => s.points.size_min,
    PointSizeMax = 0x8127 as "GL_POINT_SIZE_MAX" => s.points.size_max,
    PointFadeThresholdSize = 0x8128 as "GL_POINT_FADE_THRESHOLD_SIZE" => s.points.fade_threshold,
    PointDistanceAttenuation = 0x8129 as "GL_POINT_DISTANCE_ATTENUATION" => s.points.attenuation,
    LineWidth = 0x0B21 as "GL_LINE_WIDTH" => s.lines.width,
    LineStipplePattern = 0x0B25 as "GL_LINE_STIPPLE_PATTERN" => u32::from(s.lines.stipple_pattern),
    LineStippleRepeat = 0x0B26 as "GL_LINE_STIPPLE_REPEAT" => s.lines.stipple_factor,
    PolygonMode = 0x0B40 as "GL_POLYGON_MODE" => s.polygons.modes.map(|mode| mode.token()),
    CullFaceMode = 0x0B45 as "GL_CULL_FACE_MODE" => s.polygons.cull_face,
    FrontFace = 0x0B46 as "GL_FRONT_FACE" => s.polygons.front_face,
    PolygonOffsetFactor = 0x8038 as "GL_POLYGON_OFFSET_FACTOR" => s.polygons.offset_factor,
    PolygonOffsetUnits = 0x2A00 as "GL_POLYGON_OFFSET_UNITS" => s.polygons.offset_units,
    /// EXT_polygon_offset's constant offset, as a depth: the units over 2^23.
    PolygonOffsetBias = 0x8039 as "GL_POLYGON_OFFSET_BIAS_EXT" => s.polygons.offset_units / (1 << 23) as f32,
    SampleCoverageValue = 0x80AA as "GL_SAMPLE_COVERAGE_VALUE" => s.multisample.coverage,
    SampleCoverageInvert = 0x80AB as "GL_SAMPLE_COVERAGE_INVERT" => s.multisample.invert,

    // Texturing. Selectors are given as their tokens, except for `CurrentTextureIndex`.
    /// The selected unit, as `TEXTURE0` + its index.
    ActiveTexture = 0x84E0 as "GL_ACTIVE_TEXTURE" => TEXTURE0 + s.texturing.unit as u32,
    /// The coordinate set of array commands, as `TEXTURE0` + its index.
    ClientActiveTexture = 0x84E1 as "GL_CLIENT_ACTIVE_TEXTURE" => TEXTURE0 + s.arrays.array_set as u32,
    /// The selected unit, as `TEXTURE0_EXT` + its index.
    SelectedTexture = 0x83C0 as "GL_SELECTED_TEXTURE_EXT" => TEXTURE0_EXT + s.texturing.unit as u32,
    /// The set that `tex_coord2` and its kin write, as `TEXTURE0_EXT` + its index.
    SelectedTextureCoordSet = 0x83C1 as "GL_SELECTED_TEXTURE_COORD_SET_EXT" =>
        TEXTURE0_EXT + s.arrays.tex_coord_set as u32,
    /// The set of matrices and texgen, as `TEXTURE0_EXT` + its index.
    SelectedTextureTransform = 0x83C2 as "GL_SELECTED_TEXTURE_TRANSFORM_EXT" =>
        TEXTURE0_EXT + s.texturing.transform as u32,
    /// The index of the selected unit.
    CurrentTextureIndex = 0x6061 as "GL_CURRENT_TEXTURE_INDEX" => s.texturing.unit,
    TextureBinding1D = 0x8068 as "GL_TEXTURE_BINDING_1D" => s.texturing.selected().bound(TextureTarget::Texture1D).name,
    TextureBinding2D = 0x8069 as "GL_TEXTURE_BINDING_2D" => s.texturing.selected().bound(TextureTarget::Texture2D).name,
    TextureBinding3D = 0x806A as "GL_TEXTURE_BINDING_3D" => s.texturing.selected().bound(TextureTarget::Texture3D).name,
    /// The name of the selected unit's 4D texture.
    TextureBinding4D = 0x814F as "GL_TEXTURE_4D_BINDING_SGIS" =>
        s.texturing.selected().bound(TextureTarget::Texture4D).name,
    TextureBindingCubeMap = 0x8514 as "GL_TEXTURE_BINDING_CUBE_MAP" =>
        s.texturing.selected().bound(TextureTarget::CubeMap).name,
    TextureBindingRectangle = 0x84F6 as "GL_TEXTURE_BINDING_RECTANGLE" =>
        s.texturing.selected().bound(TextureTarget::Rectangle).name,
    /// The name of the selected unit's detail texture.
    DetailTexture2DBinding = 0x8096 as "GL_DETAIL_TEXTURE_2D_BINDING_SGIS" =>
        s.texturing.selected().bound(TextureTarget::Detail2D).name,
    TextureEnvBias = 0x80BE as "GL_TEXTURE_ENV_BIAS_SGIX" =>
        normalized(s.texturing.units[environment_unit(s)].environment.bias),
    /// Whether clamping between combine functions is the faster way: `DontCare`, since neither is.
    TexCombineNaturalClamp = 0x6071 as "GL_TEXCOMBINE_NATURAL_CLAMP" => HintMode::DontCare,

    // Programs.
    /// In bytes from the start of the last program string, or -1 if it had no error.
    ProgramErrorPosition = 0x864B as "GL_PROGRAM_ERROR_POSITION_ARB" =>
        s.programs.error.as_ref().map_or(-1, |error| error.position as i32),
    CurrentMatrix = 0x8641 as "GL_CURRENT_MATRIX_ARB" => s.current_stack().top,
    TransposeCurrentMatrix = 0x88B7 as "GL_TRANSPOSE_CURRENT_MATRIX_ARB" => s.current_stack().top.transpose(),
    CurrentMatrixStackDepth = 0x8640 as "GL_CURRENT_MATRIX_STACK_DEPTH_ARB" => s.current_stack().depth(),
    MaxProgramMatrices = 0x862F as "GL_MAX_PROGRAM_MATRICES_ARB" => MAX_PROGRAM_MATRICES,
    MaxProgramMatrixStackDepth = 0x862E as "GL_MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB" => MAX_MATRIX_STACK_DEPTH,
    MaxVertexAttribs = 0x8869 as "GL_MAX_VERTEX_ATTRIBS" => MAX_VERTEX_ATTRIBS,
    MaxTextureCoords = 0x8871 as "GL_MAX_TEXTURE_COORDS" => s.limits.texture_units,
    MaxTextureImageUnits = 0x8872 as "GL_MAX_TEXTURE_IMAGE_UNITS" => s.limits.texture_units,
    CombinerConstantColor0 = 0x852A as "GL_CONSTANT_COLOR0_NV" => normalized(s.combiners.constants[0]),
    CombinerConstantColor1 = 0x852B as "GL_CONSTANT_COLOR1_NV" => normalized(s.combiners.constants[1]),
    NumGeneralCombiners = 0x854E as "GL_NUM_GENERAL_COMBINERS_NV" => s.combiners.count,
    ColorSumClamp = 0x854F as "GL_COLOR_SUM_CLAMP_NV" => s.combiners.clamps_color_sum,
    MaxGeneralCombiners = 0x854D as "GL_MAX_GENERAL_COMBINERS_NV" => nv::MAX_STAGES,
    NumFragmentRegisters = 0x896E as "GL_NUM_FRAGMENT_REGISTERS_ATI" => ati::REGISTERS,
    NumFragmentConstants = 0x896F as "GL_NUM_FRAGMENT_CONSTANTS_ATI" => ati::CONSTANTS,
    NumPasses = 0x8970 as "GL_NUM_PASSES_ATI" => ati::PASSES,
    NumInstructionsPerPass = 0x8971 as "GL_NUM_INSTRUCTIONS_PER_PASS_ATI" => ati::PAIRS_PER_PASS,
    NumInstructionsTotal = 0x8972 as "GL_NUM_INSTRUCTIONS_TOTAL_ATI" => ati::PASSES * ati::PAIRS_PER_PASS,
    NumInputInterpolatorComponents = 0x8973 as "GL_NUM_INPUT_INTERPOLATOR_COMPONENTS_ATI" => 3,
    NumLoopbackComponents = 0x8974 as "GL_NUM_LOOPBACK_COMPONENTS_ATI" => 3,
    ColorAlphaPairing = 0x8975 as "GL_COLOR_ALPHA_PAIRING_ATI" => true,

    // Fragment operations and clears.
    ScissorBox = 0x0C10 as "GL_SCISSOR_BOX" => s.scissor,
    AlphaTestFunc = 0x0BC1 as "GL_ALPHA_TEST_FUNC" => s.color.alpha_func,
    AlphaTestRef = 0x0BC2 as "GL_ALPHA_TEST_REF" => normalized(s.color.alpha_ref),
    StencilFunc = 0x0B92 as "GL_STENCIL_FUNC" => s.stencil.active().func,
    StencilValueMask = 0x0B93 as "GL_STENCIL_VALUE_MASK" => s.stencil.active().value_mask as i32,
    StencilFail = 0x0B94 as "GL_STENCIL_FAIL" => s.stencil.active().ops[0],
    StencilPassDepthFail = 0x0B95 as "GL_STENCIL_PASS_DEPTH_FAIL" => s.stencil.active().ops[1],
    StencilPassDepthPass = 0x0B96 as "GL_STENCIL_PASS_DEPTH_PASS" => s.stencil.active().ops[2],
    StencilRef = 0x0B97 as "GL_STENCIL_REF" => u32::from(s.stencil.active().reference),
    StencilWritemask = 0x0B98 as "GL_STENCIL_WRITEMASK" => s.stencil.active().write_mask as i32,
    ActiveStencilFace = 0x8911 as "GL_ACTIVE_STENCIL_FACE_EXT" => s.stencil.active_face,
    StencilBackFunc = 0x8800 as "GL_STENCIL_BACK_FUNC" => s.stencil.back.func,
    StencilBackFail = 0x8801 as "GL_STENCIL_BACK_FAIL" => s.stencil.back.ops[0],
    StencilBackPassDepthFail = 0x8802 as "GL_STENCIL_BACK_PASS_DEPTH_FAIL" => s.stencil.back.ops[1],
    StencilBackPassDepthPass = 0x8803 as "GL_STENCIL_BACK_PASS_DEPTH_PASS" => s.stencil.back.ops[2],
    StencilClearValue = 0x0B91 as "GL_STENCIL_CLEAR_VALUE" => s.stencil.clear,
    DepthFunc = 0x0B74 as "GL_DEPTH_FUNC" => s.depth.func,
    DepthWritemask = 0x0B72 as "GL_DEPTH_WRITEMASK" => s.depth.mask,
    DepthClearValue = 0x0B73 as "GL_DEPTH_CLEAR_VALUE" => normalized(s.depth.clear),
    BlendSrc = 0x0BE1 as "GL_BLEND_SRC" => s.color.blend_rgb[0],
    BlendDst = 0x0BE0 as "GL_BLEND_DST" => s.color.blend_rgb[1],
    BlendSrcRgb = 0x80C9 as "GL_BLEND_SRC_RGB" => s.color.blend_rgb[0],
    BlendDstRgb = 0x80C8 as "GL_BLEND_DST_RGB" => s.color.blend_rgb[1],
    BlendSrcAlpha = 0x80CB as "GL_BLEND_SRC_ALPHA" => s.color.blend_alpha[0],
    BlendDstAlpha = 0x80CA as "GL_BLEND_DST_ALPHA" => s.color.blend_alpha[1],
    BlendEquation = 0x8009 as "GL_BLEND_EQUATION" => s.color.blend_equations[0],
    BlendEquationAlpha = 0x883D as "GL_BLEND_EQUATION_ALPHA" => s.color.blend_equations[1],
    BlendColor = 0x8005 as "GL_BLEND_COLOR" => normalized(s.color.blend_color),
    LogicOpMode = 0x0BF0 as "GL_LOGIC_OP_MODE" => s.color.logic_op,
    DrawBuffer = 0x0C01 as "GL_DRAW_BUFFER" => gl.chosen_draw_buffers()[0],
    DrawBuffer0 = 0x8825 as "GL_DRAW_BUFFER0" => gl.chosen_draw_buffers()[0],
    DrawBuffer1 = 0x8826 as "GL_DRAW_BUFFER1" => gl.chosen_draw_buffers()[1],
    MaxDrawBuffers = 0x8824 as "GL_MAX_DRAW_BUFFERS" => MAX_DRAW_BUFFERS,
    ReadBuffer = 0x0C02 as "GL_READ_BUFFER" => gl.object_read_buffer().unwrap_or(s.pixel.read_buffer),
    ColorWritemask = 0x0C23 as "GL_COLOR_WRITEMASK" => s.color.mask,
    ColorClearValue = 0x0C22 as "GL_COLOR_CLEAR_VALUE" => normalized(s.color.clear),
    IndexWritemask = 0x0C21 as "GL_INDEX_WRITEMASK" => s.color.index_mask as i32,
    IndexClearValue = 0x0C20 as "GL_INDEX_CLEAR_VALUE" => s.color.index_clear,
    AccumClearValue = 0x0B80 as "GL_ACCUM_CLEAR_VALUE" => normalized(s.accum_clear),

    // Pixels.
    UnpackSwapBytes = 0x0CF0 as "GL_UNPACK_SWAP_BYTES" => s.unpack.swap_bytes,
    UnpackLsbFirst = 0x0CF1 as "GL_UNPACK_LSB_FIRST" => s.unpack.lsb_first,
    UnpackAlignment = 0x0CF5 as "GL_UNPACK_ALIGNMENT" => s.unpack.alignment,
    UnpackRowLength = 0x0CF2 as "GL_UNPACK_ROW_LENGTH" => s.unpack.lengths[0],
    UnpackImageHeight = 0x806E as "GL_UNPACK_IMAGE_HEIGHT" => s.unpack.lengths[1],
    /// The slices in each volume of a 4D image that GL reads; 0 stands for the image's own depth.
    UnpackImageDepth = 0x8133 as "GL_UNPACK_IMAGE_DEPTH_SGIS" => s.unpack.lengths[2],
    UnpackSkipPixels = 0x0CF4 as "GL_UNPACK_SKIP_PIXELS" => s.unpack.skips[0],
    UnpackSkipRows = 0x0CF3 as "GL_UNPACK_SKIP_ROWS" => s.unpack.skips[1],
    UnpackSkipImages = 0x806D as "GL_UNPACK_SKIP_IMAGES" => s.unpack.skips[2],
    /// How many volumes to skip before a 4D image that GL reads.
    UnpackSkipVolumes = 0x8132 as "GL_UNPACK_SKIP_VOLUMES_SGIS" => s.unpack.skips[3],
    PackSwapBytes = 0x0D00 as "GL_PACK_SWAP_BYTES" => s.pack.swap_bytes,
    PackLsbFirst = 0x0D01 as "GL_PACK_LSB_FIRST" => s.pack.lsb_first,
    PackAlignment = 0x0D05 as "GL_PACK_ALIGNMENT" => s.pack.alignment,
    PackRowLength = 0x0D02 as "GL_PACK_ROW_LENGTH" => s.pack.lengths[0],
    PackImageHeight = 0x806C as "GL_PACK_IMAGE_HEIGHT" => s.pack.lengths[1],
    /// The slices in each volume of a 4D image that GL writes; 0 stands for the image's own depth.
    PackImageDepth = 0x8131 as "GL_PACK_IMAGE_DEPTH_SGIS" => s.pack.lengths[2],
    PackSkipPixels = 0x0D04 as "GL_PACK_SKIP_PIXELS" => s.pack.skips[0],
    PackSkipRows = 0x0D03 as "GL_PACK_SKIP_ROWS" => s.pack.skips[1],
    PackSkipImages = 0x806B as "GL_PACK_SKIP_IMAGES" => s.pack.skips[2],
    /// How many volumes to skip before a 4D image that GL writes.
    PackSkipVolumes = 0x8130 as "GL_PACK_SKIP_VOLUMES_SGIS" => s.pack.skips[3],
    MapColor = 0x0D10 as "GL_MAP_COLOR" => s.pixel.transfer.map_color,
    MapStencil = 0x0D11 as "GL_MAP_STENCIL" => s.pixel.transfer.map_stencil,
    IndexShift = 0x0D12 as "GL_INDEX_SHIFT" => s.pixel.transfer.index_shift,
    IndexOffset = 0x0D13 as "GL_INDEX_OFFSET" => s.pixel.transfer.index_offset,
    RedScale = 0x0D14 as "GL_RED_SCALE" => s.pixel.transfer.scale.x,
    RedBias = 0x0D15 as "GL_RED_BIAS" => s.pixel.transfer.bias.x,
    GreenScale = 0x0D18 as "GL_GREEN_SCALE" => s.pixel.transfer.scale.y,
    GreenBias = 0x0D19 as "GL_GREEN_BIAS" => s.pixel.transfer.bias.y,
    BlueScale = 0x0D1A as "GL_BLUE_SCALE" => s.pixel.transfer.scale.z,
    BlueBias = 0x0D1B as "GL_BLUE_BIAS" => s.pixel.transfer.bias.z,
    AlphaScale = 0x0D1C as "GL_ALPHA_SCALE" => s.pixel.transfer.scale.w,
    AlphaBias = 0x0D1D as "GL_ALPHA_BIAS" => s.pixel.transfer.bias.w,
    DepthScale = 0x0D1E as "GL_DEPTH_SCALE" => s.pixel.transfer.depth_scale,
    DepthBias = 0x0D1F as "GL_DEPTH_BIAS" => s.pixel.transfer.depth_bias,
    PixelMapIToISize = 0x0CB0 as "GL_PIXEL_MAP_I_TO_I_SIZE" => s.pixel.transfer.map(PixelMap::IToI).len(),
    PixelMapSToSSize = 0x0CB1 as "GL_PIXEL_MAP_S_TO_S_SIZE" => s.pixel.transfer.map(PixelMap::SToS).len(),
    PixelMapIToRSize = 0x0CB2 as "GL_PIXEL_MAP_I_TO_R_SIZE" => s.pixel.transfer.map(PixelMap::IToR).len(),
    PixelMapIToGSize = 0x0CB3 as "GL_PIXEL_MAP_I_TO_G_SIZE" => s.pixel.transfer.map(PixelMap::IToG).len(),
    PixelMapIToBSize = 0x0CB4 as "GL_PIXEL_MAP_I_TO_B_SIZE" => s.pixel.transfer.map(PixelMap::IToB).len(),
    PixelMapIToASize = 0x0CB5 as "GL_PIXEL_MAP_I_TO_A_SIZE" => s.pixel.transfer.map(PixelMap::IToA).len(),
    PixelMapRToRSize = 0x0CB6 as "GL_PIXEL_MAP_R_TO_R_SIZE" => s.pixel.transfer.map(PixelMap::RToR).len(),
    PixelMapGToGSize = 0x0CB7 as "GL_PIXEL_MAP_G_TO_G_SIZE" => s.pixel.transfer.map(PixelMap::GToG).len(),
    PixelMapBToBSize = 0x0CB8 as "GL_PIXEL_MAP_B_TO_B_SIZE" => s.pixel.transfer.map(PixelMap::BToB).len(),
    PixelMapAToASize = 0x0CB9 as "GL_PIXEL_MAP_A_TO_A_SIZE" => s.pixel.transfer.map(PixelMap::AToA).len(),
    ZoomX = 0x0D16 as "GL_ZOOM_X" => s.pixel.zoom.x,
    ZoomY = 0x0D17 as "GL_ZOOM_Y" => s.pixel.zoom.y,
    PixelTexGenMode = 0x832B as "GL_PIXEL_TEX_GEN_MODE_SGIX" => PixelTexGenMode::of(s.pixel.fragment_sources),
    PixelFragmentRgbSource = 0x8354 as "GL_PIXEL_FRAGMENT_RGB_SOURCE_SGIS" => s.pixel.fragment_sources[0],
    PixelFragmentAlphaSource = 0x8355 as "GL_PIXEL_FRAGMENT_ALPHA_SOURCE_SGIS" => s.pixel.fragment_sources[1],

    // Evaluators, hints, lists, stacks and render modes.
    Map1GridDomain = 0x0DD0 as "GL_MAP1_GRID_DOMAIN" => s.grids.curve.domain,
    Map1GridSegments = 0x0DD1 as "GL_MAP1_GRID_SEGMENTS" => s.grids.curve.segments,
    Map2GridDomain = 0x0DD2 as "GL_MAP2_GRID_DOMAIN" =>
        Value::from_numbers(s.grids.surface.iter().flat_map(|grid| grid.domain)),
    Map2GridSegments = 0x0DD3 as "GL_MAP2_GRID_SEGMENTS" => s.grids.surface.map(|grid| grid.segments),
    PerspectiveCorrectionHint = 0x0C50 as "GL_PERSPECTIVE_CORRECTION_HINT" =>
        s.hints.0[HintTarget::PerspectiveCorrection as usize],
    PointSmoothHint = 0x0C51 as "GL_POINT_SMOOTH_HINT" => s.hints.0[HintTarget::PointSmooth as usize],
    LineSmoothHint = 0x0C52 as "GL_LINE_SMOOTH_HINT" => s.hints.0[HintTarget::LineSmooth as usize],
    PolygonSmoothHint = 0x0C53 as "GL_POLYGON_SMOOTH_HINT" => s.hints.0[HintTarget::PolygonSmooth as usize],
    FogHint = 0x0C54 as "GL_FOG_HINT" => s.hints.0[HintTarget::Fog as usize],
    GenerateMipmapHint = 0x8192 as "GL_GENERATE_MIPMAP_HINT" => s.hints.0[HintTarget::GenerateMipmap as usize],
    TextureCompressionHint = 0x84EF as "GL_TEXTURE_COMPRESSION_HINT" =>
        s.hints.0[HintTarget::TextureCompression as usize],
    ListMode = 0x0B30 as "GL_LIST_MODE" => gl.lists.compiling().map_or(0, |(_, mode)| mode.token()),
    ListBase = 0x0B32 as "GL_LIST_BASE" => s.list_base as i32,
    ListIndex = 0x0B33 as "GL_LIST_INDEX" => gl.lists.compiling().map_or(0, |(name, _)| name),
    AttribStackDepth = 0x0BB0 as "GL_ATTRIB_STACK_DEPTH" => gl.attribs.server.len(),
    ClientAttribStackDepth = 0x0BB1 as "GL_CLIENT_ATTRIB_STACK_DEPTH" => gl.attribs.client.len(),
    NameStackDepth = 0x0D70 as "GL_NAME_STACK_DEPTH" => gl.selection.names.len(),
    RenderMode = 0x0C40 as "GL_RENDER_MODE" => gl.render_mode,
    FeedbackBufferSize = 0x0DF1 as "GL_FEEDBACK_BUFFER_SIZE" => gl.feedback.capacity.unwrap_or(0),
    FeedbackBufferType = 0x0DF2 as "GL_FEEDBACK_BUFFER_TYPE" => gl.feedback.ty,
    SelectionBufferSize = 0x0DF4 as "GL_SELECTION_BUFFER_SIZE" => gl.selection.capacity.unwrap_or(0),

    SamplerBinding = 0x8919 as "GL_SAMPLER_BINDING" =>
        s.samplers[s.texturing.unit].as_ref().map_or(0, |sampler| sampler.name),
    PixelPackBufferBinding = 0x88ED as "GL_PIXEL_PACK_BUFFER_BINDING" => name(s.pixel_buffers.pack.as_ref()),
    PixelUnpackBufferBinding = 0x88EF as "GL_PIXEL_UNPACK_BUFFER_BINDING" => name(s.pixel_buffers.unpack.as_ref()),

    // The framebuffer.
    RgbaMode = 0x0C31 as "GL_RGBA_MODE" => true,
    IndexMode = 0x0C30 as "GL_INDEX_MODE" => false,
    Doublebuffer = 0x0C32 as "GL_DOUBLEBUFFER" => gl.draw_surface().double_buffer,
    Stereo = 0x0C33 as "GL_STEREO" => false,
    AuxBuffers = 0x0C00 as "GL_AUX_BUFFERS" => 0,
    ImplementationColorReadFormat = 0x8B9B as "GL_IMPLEMENTATION_COLOR_READ_FORMAT" => crate::PixelFormat::Rgba,
    ImplementationColorReadType = 0x8B9A as "GL_IMPLEMENTATION_COLOR_READ_TYPE" => crate::PixelType::UnsignedByte,
    SubpixelBits = 0x0D50 as "GL_SUBPIXEL_BITS" => s.limits.subpixel_bits,
    IndexBits = 0x0D51 as "GL_INDEX_BITS" => 0,
    RedBits = 0x0D52 as "GL_RED_BITS" => gl.draw_surface().bits().color,
    GreenBits = 0x0D53 as "GL_GREEN_BITS" => gl.draw_surface().bits().color,
    BlueBits = 0x0D54 as "GL_BLUE_BITS" => gl.draw_surface().bits().color,
    AlphaBits = 0x0D55 as "GL_ALPHA_BITS" => gl.draw_surface().bits().alpha,
    DepthBits = 0x0D56 as "GL_DEPTH_BITS" => gl.draw_surface().bits().depth,
    StencilBits = 0x0D57 as "GL_STENCIL_BITS" => gl.draw_surface().bits().stencil,
    AccumRedBits = 0x0D58 as "GL_ACCUM_RED_BITS" => 16 * u32::from(gl.draw_surface().accum),
    AccumGreenBits = 0x0D59 as "GL_ACCUM_GREEN_BITS" => 16 * u32::from(gl.draw_surface().accum),
    AccumBlueBits = 0x0D5A as "GL_ACCUM_BLUE_BITS" => 16 * u32::from(gl.draw_surface().accum),
    AccumAlphaBits = 0x0D5B as "GL_ACCUM_ALPHA_BITS" => 16 * u32::from(gl.draw_surface().accum),
    SampleBuffers = 0x80A8 as "GL_SAMPLE_BUFFERS" => u32::from(gl.draw_surface().samples > 0),
    Samples = 0x80A9 as "GL_SAMPLES" => gl.draw_surface().samples,
    DrawFramebufferBinding = 0x8CA6 as "GL_DRAW_FRAMEBUFFER_BINDING" =>
        s.framebuffers.draw.as_ref().map_or(0, |bound| bound.name),
    ReadFramebufferBinding = 0x8CAA as "GL_READ_FRAMEBUFFER_BINDING" =>
        s.framebuffers.read.as_ref().map_or(0, |bound| bound.name),
    RenderbufferBinding = 0x8CA7 as "GL_RENDERBUFFER_BINDING" =>
        s.framebuffers.renderbuffer.as_ref().map_or(0, |bound| bound.name),

    // Limits.
    MaxTextureUnits = 0x84E2 as "GL_MAX_TEXTURE_UNITS" => s.limits.texture_units.min(s.reported_units),
    /// How many texture units there are.
    MaxTextures = 0x83C3 as "GL_MAX_TEXTURES_EXT" => s.limits.texture_units,
    /// How many coordinate sets there are.
    MaxTextureCoordSets = 0x83C4 as "GL_MAX_TEXTURE_COORD_SETS_EXT" => s.limits.texture_units,
    /// How many textures EXT_multiple_textures can join.
    MaxCurrentTextures = 0x6060 as "GL_MAX_CURRENT_TEXTURES" => s.limits.texture_units,
    MaxTextureSize = 0x0D33 as "GL_MAX_TEXTURE_SIZE" => s.limits.texture_size,
    MaxCubeMapTextureSize = 0x851C as "GL_MAX_CUBE_MAP_TEXTURE_SIZE" => s.limits.texture_size,
    MaxRectangleTextureSize = 0x84F8 as "GL_MAX_RECTANGLE_TEXTURE_SIZE" => s.limits.texture_size,
    Max3DTextureSize = 0x8073 as "GL_MAX_3D_TEXTURE_SIZE" => s.limits.texture_size_3d,
    /// The longest side that a 4D image can have along all four axes.
    Max4DTextureSize = 0x8138 as "GL_MAX_4D_TEXTURE_SIZE_SGIS" => s.limits.texture_size_4d,
    MaxTextureLodBias = 0x84FD as "GL_MAX_TEXTURE_LOD_BIAS" => MAX_LOD_BIAS,
    MaxTextureMaxAnisotropy = 0x84FF as "GL_MAX_TEXTURE_MAX_ANISOTROPY" => MAX_ANISOTROPY,
    MaxClipmapDepth = 0x8177 as "GL_MAX_CLIPMAP_DEPTH_SGIX" => MAX_CLIPMAP_DEPTH,
    MaxClipmapVirtualDepth = 0x8178 as "GL_MAX_CLIPMAP_VIRTUAL_DEPTH_SGIX" => MAX_CLIPMAP_VIRTUAL_DEPTH,
    PostTextureFilterBiasRange = 0x817B as "GL_POST_TEXTURE_FILTER_BIAS_RANGE_SGIX" => [f32::MIN, f32::MAX],
    PostTextureFilterScaleRange = 0x817C as "GL_POST_TEXTURE_FILTER_SCALE_RANGE_SGIX" => [f32::MIN, f32::MAX],
    MaxRenderbufferSize = 0x84E8 as "GL_MAX_RENDERBUFFER_SIZE" => s.limits.framebuffer_size,
    MaxColorAttachments = 0x8CDF as "GL_MAX_COLOR_ATTACHMENTS" => MAX_COLOR_ATTACHMENTS,
    MaxSamples = 0x8D57 as "GL_MAX_SAMPLES" => MAX_SAMPLES,
    NumCompressedTextureFormats = 0x86A2 as "GL_NUM_COMPRESSED_TEXTURE_FORMATS" => COMPRESSED_FORMATS.len(),
    CompressedTextureFormats = 0x86A3 as "GL_COMPRESSED_TEXTURE_FORMATS" =>
        COMPRESSED_FORMATS.map(InternalFormat::token),
    MaxLights = 0x0D31 as "GL_MAX_LIGHTS" => MAX_LIGHTS,
    MaxClipPlanes = 0x0D32 as "GL_MAX_CLIP_PLANES" => MAX_CLIP_PLANES,
    MaxEvalOrder = 0x0D30 as "GL_MAX_EVAL_ORDER" => MAX_EVAL_ORDER,
    MaxListNesting = 0x0B31 as "GL_MAX_LIST_NESTING" => MAX_LIST_NESTING,
    MaxPixelMapTable = 0x0D34 as "GL_MAX_PIXEL_MAP_TABLE" => MAX_PIXEL_MAP_TABLE,
    MaxAttribStackDepth = 0x0D35 as "GL_MAX_ATTRIB_STACK_DEPTH" => MAX_ATTRIB_STACK_DEPTH,
    MaxClientAttribStackDepth = 0x0D3B as "GL_MAX_CLIENT_ATTRIB_STACK_DEPTH" => MAX_ATTRIB_STACK_DEPTH,
    MaxModelviewStackDepth = 0x0D36 as "GL_MAX_MODELVIEW_STACK_DEPTH" => MAX_MATRIX_STACK_DEPTH,
    MaxProjectionStackDepth = 0x0D38 as "GL_MAX_PROJECTION_STACK_DEPTH" => MAX_MATRIX_STACK_DEPTH,
    MaxTextureStackDepth = 0x0D39 as "GL_MAX_TEXTURE_STACK_DEPTH" => MAX_MATRIX_STACK_DEPTH,
    MaxNameStackDepth = 0x0D37 as "GL_MAX_NAME_STACK_DEPTH" => MAX_NAME_STACK_DEPTH,
    MaxViewportDims = 0x0D3A as "GL_MAX_VIEWPORT_DIMS" => [MAX_VIEWPORT_SIZE; 2],
    MaxElementsVertices = 0x80E8 as "GL_MAX_ELEMENTS_VERTICES" => PIECE_VERTICES,
    MaxElementsIndices = 0x80E9 as "GL_MAX_ELEMENTS_INDICES" => PIECE_VERTICES,
    AliasedPointSizeRange = 0x846D as "GL_ALIASED_POINT_SIZE_RANGE" => [1.0, MAX_POINT_SIZE],
    SmoothPointSizeRange = 0x0B12 as "GL_SMOOTH_POINT_SIZE_RANGE" => [SMOOTH_STEP, MAX_POINT_SIZE],
    SmoothPointSizeGranularity = 0x0B13 as "GL_SMOOTH_POINT_SIZE_GRANULARITY" => SMOOTH_STEP,
    AliasedLineWidthRange = 0x846E as "GL_ALIASED_LINE_WIDTH_RANGE" => [1.0, MAX_LINE_WIDTH],
    SmoothLineWidthRange = 0x0B22 as "GL_SMOOTH_LINE_WIDTH_RANGE" => [SMOOTH_STEP, MAX_LINE_WIDTH],
    SmoothLineWidthGranularity = 0x0B23 as "GL_SMOOTH_LINE_WIDTH_GRANULARITY" => SMOOTH_STEP,
}
