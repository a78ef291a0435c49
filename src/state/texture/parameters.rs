//! The parameters of a texture object.

use glam::{Vec3, Vec4};

use super::{FILTER4_SIZE, Filter4, Groups, InternalFormat, LodFunction, TextureTarget};
use crate::base::{Decode, ErrorCode, RawValues, Result, Rgba, Value};
use crate::state::fragment::CompareFunc;
use crate::state::limits::MAX_ANISOTROPY;
use crate::state::{saturate, saturate_color};

tokens! {
    /// The filter for a texture that is drawn smaller than it is.
    pub enum MinFilter {
        Nearest = 0x2600 as "GL_NEAREST",
        Linear = 0x2601 as "GL_LINEAR",
        NearestMipmapNearest = 0x2700 as "GL_NEAREST_MIPMAP_NEAREST",
        LinearMipmapNearest = 0x2701 as "GL_LINEAR_MIPMAP_NEAREST",
        NearestMipmapLinear = 0x2702 as "GL_NEAREST_MIPMAP_LINEAR",
        LinearMipmapLinear = 0x2703 as "GL_LINEAR_MIPMAP_LINEAR",
        Filter4 = 0x8146 as "GL_FILTER4_SGIS",
        LinearClipmapLinear = 0x8170 as "GL_LINEAR_CLIPMAP_LINEAR_SGIX",
    }

    /// The filter for a texture that is drawn larger than it is.
    pub enum MagFilter {
        Nearest = 0x2600 as "GL_NEAREST",
        Linear = 0x2601 as "GL_LINEAR",
        /// `Linear`, with the unit's detail image in all four channels.
        LinearDetail = 0x8097 as "GL_LINEAR_DETAIL_SGIS",
        /// `Linear`, with detail in alpha alone.
        LinearDetailAlpha = 0x8098 as "GL_LINEAR_DETAIL_ALPHA_SGIS",
        /// `Linear`, with detail in red, green and blue alone.
        LinearDetailColor = 0x8099 as "GL_LINEAR_DETAIL_COLOR_SGIS",
        /// `Linear`, and then further away from the next coarser level.
        LinearSharpen = 0x80AD as "GL_LINEAR_SHARPEN_SGIS",
        /// `LinearSharpen` in alpha alone.
        LinearSharpenAlpha = 0x80AE as "GL_LINEAR_SHARPEN_ALPHA_SGIS",
        /// `LinearSharpen` in red, green and blue alone.
        LinearSharpenColor = 0x80AF as "GL_LINEAR_SHARPEN_COLOR_SGIS",
        /// Four texels along each axis, weighed by the texture's filter function.
        Filter4 = 0x8146 as "GL_FILTER4_SGIS",
    }

    /// What a coordinate outside 0..1 samples.
    pub enum Wrap {
        /// The edge, which a linear filter blends with the border.
        Clamp = 0x2900 as "GL_CLAMP",
        Repeat = 0x2901 as "GL_REPEAT",
        ClampToBorder = 0x812D as "GL_CLAMP_TO_BORDER",
        ClampToEdge = 0x812F as "GL_CLAMP_TO_EDGE",
        MirroredRepeat = 0x8370 as "GL_MIRRORED_REPEAT",
        /// `Clamp` for the coordinate's magnitude.
        MirrorClamp = 0x8742 as "GL_MIRROR_CLAMP_EXT",
        /// `ClampToEdge` for the coordinate's magnitude.
        MirrorClampToEdge = 0x8743 as "GL_MIRROR_CLAMP_TO_EDGE",
        /// `ClampToBorder` for the coordinate's magnitude.
        MirrorClampToBorder = 0x8912 as "GL_MIRROR_CLAMP_TO_BORDER_EXT",
    }

    /// How detail joins the base texture.
    pub enum DetailMode {
        /// t + F (2d - 1), for the base's t, the detail's d and the detail function's F.
        Add = 0x0104 as "GL_ADD",
        /// t (1 + F (2d - 1)).
        Modulate = 0x2100 as "GL_MODULATE",
    }

    /// The base format that a depth texture samples as.
    pub enum DepthTextureMode {
        Alpha = 0x1906 as "GL_ALPHA",
        Luminance = 0x1909 as "GL_LUMINANCE",
        Intensity = 0x8049 as "GL_INTENSITY",
    }

    /// Whether a depth texture gives its depth or a comparison with r.
    pub enum CompareMode {
        None = 0x0000 as "GL_NONE",
        CompareRToTexture = 0x884E as "GL_COMPARE_R_TO_TEXTURE",
    }

    /// SGIX_shadow's comparison of r with the texel.
    pub enum CompareOperator {
        LequalR = 0x819C as "GL_TEXTURE_LEQUAL_R_SGIX",
        GequalR = 0x819D as "GL_TEXTURE_GEQUAL_R_SGIX",
    }
}

/// Reads a token whose extension names another error than `INVALID_ENUM` for a wrong one.
macro_rules! token_refused_with {
    ($kind:ident: $token:ty, $code:ident) => {
        struct $kind;

        impl Decode for $kind {
            type Output = $token;
            const LEN: usize = 1;

            fn decode(raw: RawValues<'_>) -> Result<$token> {
                <$token>::decode(raw).map_err(|error| error.with_code(ErrorCode::$code))
            }
        }
    };
}

token_refused_with!(DetailModeToken: DetailMode, InvalidValue);
token_refused_with!(OperatorToken: CompareOperator, InvalidOperation);

parameters! {
    /// A setting of `Context::tex_parameter`.
    pub enum TexParameter named by TexParameterName {
        MinFilter(MinFilter) = 0x2801 as "GL_TEXTURE_MIN_FILTER",
        MagFilter(MagFilter) = 0x2800 as "GL_TEXTURE_MAG_FILTER",
        WrapS(Wrap) = 0x2802 as "GL_TEXTURE_WRAP_S",
        WrapT(Wrap) = 0x2803 as "GL_TEXTURE_WRAP_T",
        WrapR(Wrap) = 0x8072 as "GL_TEXTURE_WRAP_R" | "GL_TEXTURE_WRAP_R_EXT",
        /// What a 4D texture gives for a q outside 0..1.
        WrapQ(Wrap) = 0x8137 as "GL_TEXTURE_WRAP_Q_SGIS",
        BorderColor(Vec4 as Rgba) = 0x1004 as "GL_TEXTURE_BORDER_COLOR",
        Priority(f32) = 0x8066 as "GL_TEXTURE_PRIORITY",
        MinLod(f32) = 0x813A as "GL_TEXTURE_MIN_LOD" | "GL_TEXTURE_MIN_LOD_SGIS",
        MaxLod(f32) = 0x813B as "GL_TEXTURE_MAX_LOD" | "GL_TEXTURE_MAX_LOD_SGIS",
        BaseLevel(u32) = 0x813C as "GL_TEXTURE_BASE_LEVEL" | "GL_TEXTURE_BASE_LEVEL_SGIS",
        MaxLevel(u32) = 0x813D as "GL_TEXTURE_MAX_LEVEL" | "GL_TEXTURE_MAX_LEVEL_SGIS",
        LodBias(f32) = 0x8501 as "GL_TEXTURE_LOD_BIAS",
        LodBiasS(f32) = 0x818E as "GL_TEXTURE_LOD_BIAS_S_SGIX",
        LodBiasT(f32) = 0x818F as "GL_TEXTURE_LOD_BIAS_T_SGIX",
        LodBiasR(f32) = 0x8190 as "GL_TEXTURE_LOD_BIAS_R_SGIX",
        GenerateMipmap(bool) = 0x8191 as "GL_GENERATE_MIPMAP",
        /// At least 1. It takes effect when all filters are linear.
        MaxAnisotropy(f32) = 0x84FE as "GL_TEXTURE_MAX_ANISOTROPY",
        DepthTextureMode(DepthTextureMode) = 0x884B as "GL_DEPTH_TEXTURE_MODE",
        CompareMode(CompareMode) = 0x884C as "GL_TEXTURE_COMPARE_MODE",
        CompareFunc(CompareFunc) = 0x884D as "GL_TEXTURE_COMPARE_FUNC",
        /// SGIX_shadow's switch. While it is on, it overrides `CompareMode`.
        Compare(bool) = 0x819A as "GL_TEXTURE_COMPARE_SGIX",
        CompareOperator(CompareOperator as OperatorToken) = 0x819B as "GL_TEXTURE_COMPARE_OPERATOR_SGIX",
        /// The result of a failed comparison.
        ShadowAmbient(f32) = 0x80BF as "GL_SHADOW_AMBIENT_SGIX",
        /// How many levels finer than level 0 the detail image is; not positive.
        DetailLevel(i32) = 0x809A as "GL_DETAIL_TEXTURE_LEVEL_SGIS",
        /// How the unit's detail image joins this texture.
        DetailMode(DetailMode as DetailModeToken) = 0x809B as "GL_DETAIL_TEXTURE_MODE_SGIS",
        /// 0 or 1.
        DualSelect(u32) = 0x8124 as "GL_DUAL_TEXTURE_SELECT_SGIS",
        /// 0 to 3.
        QuadSelect(u32) = 0x8125 as "GL_QUAD_TEXTURE_SELECT_SGIS",
        PostFilterBias(Vec4) = 0x8179 as "GL_POST_TEXTURE_FILTER_BIAS_SGIX",
        PostFilterScale(Vec4) = 0x817A as "GL_POST_TEXTURE_FILTER_SCALE_SGIX",
        ClipmapCenter([u32; 2]) = 0x8171 as "GL_TEXTURE_CLIPMAP_CENTER_SGIX",
        ClipmapFrame(f32) = 0x8172 as "GL_TEXTURE_CLIPMAP_FRAME_SGIX",
        ClipmapOffset([u32; 2]) = 0x8173 as "GL_TEXTURE_CLIPMAP_OFFSET_SGIX",
        /// The finest level in use, the number of levels in use, and the number of all levels.
        ClipmapVirtualDepth([u32; 3]) = 0x8174 as "GL_TEXTURE_CLIPMAP_VIRTUAL_DEPTH_SGIX",
        /// The corner and the size, in texels, of what OpenGL ES's `DrawTex` shows. Nothing else reads it.
        CropRect([i32; 4]) = 0x8B9D as "GL_TEXTURE_CROP_RECT_OES",
    }
    read only {
        Resident = 0x8067 as "GL_TEXTURE_RESIDENT",
        /// Whether `Context::tex_storage` has defined the levels.
        ImmutableFormat = 0x912F as "GL_TEXTURE_IMMUTABLE_FORMAT",
        /// How many points the detail function has.
        DetailFuncPoints = 0x809C as "GL_DETAIL_TEXTURE_FUNC_POINTS_SGIS",
        SharpenFuncPoints = 0x80B0 as "GL_SHARPEN_TEXTURE_FUNC_POINTS_SGIS",
        Filter4Size = 0x8147 as "GL_TEXTURE_FILTER4_SIZE_SGIS",
    }
}

impl TexParameter {
    /// Refuses what a rectangle lacks: levels, and coordinates that repeat or mirror.
    pub(crate) fn check_for(self, target: TextureTarget) -> Result {
        match self {
            _ if target != TextureTarget::Rectangle => {}
            Self::WrapS(wrap) | Self::WrapT(wrap) | Self::WrapR(wrap) | Self::WrapQ(wrap) => {
                let clamps = matches!(wrap, Wrap::Clamp | Wrap::ClampToEdge | Wrap::ClampToBorder);
                ensure!(clamps, InvalidEnum, "a rectangle cannot wrap by {wrap:?}");
            }
            Self::MinFilter(filter) => {
                let is_plain = matches!(filter, MinFilter::Nearest | MinFilter::Linear);
                ensure!(is_plain, InvalidEnum, "a rectangle cannot be filtered by {filter:?}");
            }
            Self::BaseLevel(level) => ensure!(level == 0, InvalidOperation, "a rectangle has no level {level}"),
            _ => {}
        }
        Ok(())
    }
}

impl Wrap {
    /// For a mode that mirrors once, the mode that the mirrored coordinate obeys.
    pub(crate) fn after_mirror(self) -> Option<Self> {
        match self {
            Self::MirrorClamp => Some(Self::Clamp),
            Self::MirrorClampToEdge => Some(Self::ClampToEdge),
            Self::MirrorClampToBorder => Some(Self::ClampToBorder),
            Self::Clamp | Self::Repeat | Self::ClampToBorder | Self::ClampToEdge | Self::MirroredRepeat => None,
        }
    }
}

impl MinFilter {
    pub(crate) fn uses_mipmaps(self) -> bool {
        !matches!(self, Self::Nearest | Self::Linear | Self::Filter4)
    }

    /// Whether a level gives its nearest texel.
    pub(crate) fn is_nearest(self) -> bool {
        matches!(self, Self::Nearest | Self::NearestMipmapNearest | Self::NearestMipmapLinear)
    }

    pub(crate) fn blends_levels(self) -> bool {
        matches!(self, Self::NearestMipmapLinear | Self::LinearMipmapLinear | Self::LinearClipmapLinear)
    }
}

impl MagFilter {
    pub(crate) fn is_detail(self) -> bool {
        matches!(self, Self::LinearDetail | Self::LinearDetailAlpha | Self::LinearDetailColor)
    }

    pub(crate) fn is_sharpen(self) -> bool {
        matches!(self, Self::LinearSharpen | Self::LinearSharpenAlpha | Self::LinearSharpenColor)
    }

    /// 1 for each channel that detail or sharpen changes.
    pub(crate) fn channels(self) -> Vec4 {
        match self {
            Self::LinearDetailAlpha | Self::LinearSharpenAlpha => Vec4::W,
            Self::LinearDetailColor | Self::LinearSharpenColor => Vec4::ONE - Vec4::W,
            _ => Vec4::ONE,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameters {
    pub min_filter: MinFilter,
    pub mag_filter: MagFilter,
    pub wraps: [Wrap; 4],
    pub border_color: Vec4,
    pub priority: f32,
    pub min_lod: f32,
    pub max_lod: f32,
    pub base_level: u32,
    pub max_level: u32,
    pub lod_bias: f32,
    pub axis_lod_bias: Vec3,
    pub generate_mipmap: bool,
    pub max_anisotropy: f32,
    pub depth_mode: DepthTextureMode,
    pub compare_mode: CompareMode,
    pub compare_func: CompareFunc,
    pub compare: bool,
    pub compare_operator: CompareOperator,
    pub shadow_ambient: f32,
    pub detail_level: i32,
    pub detail_mode: DetailMode,
    pub detail_function: LodFunction,
    pub sharpen_function: LodFunction,
    pub filter4: Filter4,
    pub dual_select: u32,
    pub quad_select: u32,
    pub post_scale: Vec4,
    pub post_bias: Vec4,
    pub clipmap_center: [u32; 2],
    pub clipmap_offset: [u32; 2],
    pub clipmap_frame: f32,
    pub clipmap_virtual_depth: [u32; 3],
    pub crop_rect: [i32; 4],
}

impl Parameters {
    pub fn new(target: TextureTarget) -> Self {
        let is_rectangle = target == TextureTarget::Rectangle;
        Self {
            min_filter: if is_rectangle { MinFilter::Linear } else { MinFilter::NearestMipmapLinear },
            mag_filter: MagFilter::Linear,
            wraps: [if is_rectangle { Wrap::ClampToEdge } else { Wrap::Repeat }; 4],
            border_color: Vec4::ZERO,
            priority: 1.0,
            min_lod: -1000.0,
            max_lod: 1000.0,
            base_level: 0,
            max_level: 1000,
            lod_bias: 0.0,
            axis_lod_bias: Vec3::ZERO,
            generate_mipmap: false,
            max_anisotropy: 1.0,
            depth_mode: DepthTextureMode::Luminance,
            compare_mode: CompareMode::None,
            compare_func: CompareFunc::Lequal,
            compare: false,
            compare_operator: CompareOperator::LequalR,
            shadow_ambient: 0.0,
            detail_level: -4,
            detail_mode: DetailMode::Add,
            detail_function: LodFunction::default(),
            sharpen_function: LodFunction::default(),
            filter4: Filter4::default(),
            dual_select: 0,
            quad_select: 0,
            post_scale: Vec4::ONE,
            post_bias: Vec4::ZERO,
            clipmap_center: [0; 2],
            clipmap_offset: [0; 2],
            clipmap_frame: 0.0,
            clipmap_virtual_depth: [0; 3],
            crop_rect: [0; 4],
        }
    }

    pub fn set(&mut self, setting: TexParameter) -> Result {
        let group = |index: u32, groups: u32| {
            ensure!(index < groups, InvalidValue, "there is no group {index} among {groups}");
            Ok(index)
        };
        match setting {
            TexParameter::MinFilter(filter) => self.min_filter = filter,
            TexParameter::MagFilter(filter) => self.mag_filter = filter,
            TexParameter::WrapS(wrap) => self.wraps[0] = wrap,
            TexParameter::WrapT(wrap) => self.wraps[1] = wrap,
            TexParameter::WrapR(wrap) => self.wraps[2] = wrap,
            TexParameter::WrapQ(wrap) => self.wraps[3] = wrap,
            TexParameter::BorderColor(color) => self.border_color = saturate_color(color),
            TexParameter::Priority(priority) => self.priority = saturate(priority),
            TexParameter::MinLod(lod) => self.min_lod = lod,
            TexParameter::MaxLod(lod) => self.max_lod = lod,
            TexParameter::BaseLevel(level) => self.base_level = level,
            TexParameter::MaxLevel(level) => self.max_level = level,
            TexParameter::LodBias(bias) => self.lod_bias = bias,
            TexParameter::LodBiasS(bias) => self.axis_lod_bias.x = bias,
            TexParameter::LodBiasT(bias) => self.axis_lod_bias.y = bias,
            TexParameter::LodBiasR(bias) => self.axis_lod_bias.z = bias,
            TexParameter::GenerateMipmap(on) => self.generate_mipmap = on,
            TexParameter::MaxAnisotropy(degree) => {
                ensure!(degree >= 1.0, InvalidValue, "the anisotropy {degree} is less than 1");
                self.max_anisotropy = degree.min(MAX_ANISOTROPY);
            }
            TexParameter::DepthTextureMode(mode) => self.depth_mode = mode,
            TexParameter::CompareMode(mode) => self.compare_mode = mode,
            TexParameter::CompareFunc(func) => self.compare_func = func,
            TexParameter::Compare(on) => self.compare = on,
            TexParameter::CompareOperator(operator) => self.compare_operator = operator,
            TexParameter::ShadowAmbient(value) => self.shadow_ambient = saturate(value),
            TexParameter::DetailLevel(level) => {
                ensure!(level <= 0, InvalidValue, "the detail level {level} is positive");
                self.detail_level = level;
            }
            TexParameter::DetailMode(mode) => self.detail_mode = mode,
            TexParameter::DualSelect(index) => self.dual_select = group(index, 2)?,
            TexParameter::QuadSelect(index) => self.quad_select = group(index, 4)?,
            TexParameter::PostFilterBias(bias) => self.post_bias = bias,
            TexParameter::PostFilterScale(scale) => self.post_scale = scale,
            TexParameter::ClipmapCenter(center) => self.clipmap_center = center,
            TexParameter::CropRect(rect) => self.crop_rect = rect,
            TexParameter::ClipmapFrame(frame) => self.clipmap_frame = saturate(frame),
            TexParameter::ClipmapOffset(offset) => self.clipmap_offset = offset,
            TexParameter::ClipmapVirtualDepth(depths @ [finest, used, all]) => {
                let fits = finest.checked_add(used).is_some_and(|end| end <= all);
                ensure!(fits, InvalidValue, "{used} levels from level {finest} on do not fit in {all}");
                self.clipmap_virtual_depth = depths;
            }
        }
        Ok(())
    }

    pub fn get(&self, name: TexParameterName, target: TextureTarget) -> Result<Value> {
        use TexParameterName as Name;
        Ok(match name {
            Name::MinFilter => self.min_filter.into(),
            Name::MagFilter => self.mag_filter.into(),
            Name::WrapS => self.wraps[0].into(),
            Name::WrapT => self.wraps[1].into(),
            Name::WrapR => self.wraps[2].into(),
            Name::WrapQ => self.wraps[3].into(),
            Name::BorderColor => Value::normalized(self.border_color),
            Name::Priority => Value::normalized(self.priority),
            Name::MinLod => self.min_lod.into(),
            Name::MaxLod => self.max_lod.into(),
            Name::BaseLevel => self.base_level.into(),
            Name::MaxLevel => self.max_level.into(),
            Name::LodBias => self.lod_bias.into(),
            Name::LodBiasS => self.axis_lod_bias.x.into(),
            Name::LodBiasT => self.axis_lod_bias.y.into(),
            Name::LodBiasR => self.axis_lod_bias.z.into(),
            Name::GenerateMipmap => self.generate_mipmap.into(),
            Name::MaxAnisotropy => self.max_anisotropy.into(),
            Name::DepthTextureMode => self.depth_mode.into(),
            Name::CompareMode => self.compare_mode.into(),
            Name::CompareFunc => self.compare_func.into(),
            Name::Compare => self.compare.into(),
            Name::CompareOperator => self.compare_operator.into(),
            Name::ShadowAmbient => self.shadow_ambient.into(),
            Name::DetailLevel => self.detail_level.into(),
            Name::DetailMode => self.detail_mode.into(),
            Name::DualSelect => self.dual_select.into(),
            Name::QuadSelect => self.quad_select.into(),
            Name::PostFilterBias => self.post_bias.into(),
            Name::PostFilterScale => self.post_scale.into(),
            Name::ClipmapCenter => self.clipmap_center.into(),
            Name::ClipmapFrame => self.clipmap_frame.into(),
            Name::ClipmapOffset => self.clipmap_offset.into(),
            Name::ClipmapVirtualDepth => self.clipmap_virtual_depth.into(),
            Name::CropRect => self.crop_rect.into(),
            Name::Resident => true.into(),
            Name::ImmutableFormat => false.into(),
            Name::DetailFuncPoints => self.detail_function.points.len().into(),
            Name::SharpenFuncPoints => self.sharpen_function.points.len().into(),
            Name::Filter4Size => {
                ensure!(
                    target.axes() <= 2 && !matches!(target, TextureTarget::CubeMap | TextureTarget::Rectangle),
                    InvalidEnum,
                    "{target:?} has no filter4"
                );
                FILTER4_SIZE.into()
            }
        })
    }

    /// The test of r against the texel, where a depth texture compares.
    pub fn comparison(&self) -> Option<CompareFunc> {
        match (self.compare, self.compare_operator) {
            (true, CompareOperator::LequalR) => Some(CompareFunc::Lequal),
            (true, CompareOperator::GequalR) => Some(CompareFunc::Gequal),
            (false, _) => (self.compare_mode != CompareMode::None).then_some(self.compare_func),
        }
    }

    /// The selected group of a format's components.
    pub fn group(&self, format: InternalFormat) -> usize {
        match format.groups() {
            Groups::One => 0,
            Groups::Dual => self.dual_select as usize,
            Groups::Quad => self.quad_select as usize,
        }
    }
}
