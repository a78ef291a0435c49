//! How one unit samples its texture: by the hardware where that is exact, and else by arithmetic in the shader.

use glam::{Vec3, Vec4};

use super::notice::Notice;
use crate::program::Depths;
use crate::state::State;
use crate::state::limits::MAX_LOD_BIAS;
use crate::state::texture::{
    BaseFormat, ColorTable, DepthTextureMode, Groups, Levels, MagFilter, MinFilter, Parameters, S3tc, Shape, TexelType,
    Texture, TextureTarget, Unit, Wrap,
};

/// Which levels a lookup in the shader reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LevelUse {
    /// The first, with one filter, so that no level of detail is needed.
    First,
    One,
    Two,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fetch {
    /// The sampler does everything.
    Automatic,
    /// The sampler does everything, with a LOD bias.
    Biased,
    /// The shader works out the level of detail, and the sampler does the rest.
    Explicit,
    /// The sampler filters within a level, and the shader blends in the border colour and the levels.
    PerLevel(LevelUse),
    /// The shader loads every texel.
    Taps {
        levels: LevelUse,
        filter4: bool,
    },
    Clipmap,
}

/// What is added in magnification, and whether its function of the LOD has too many points for the uniforms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Enhance {
    Detail { long: bool },
    Sharpen { long: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lookup {
    pub target: TextureTarget,
    pub shape: Shape,
    /// Whether a flat texture is read from a layer of an array, which the vertices name in place of r.
    pub in_array: bool,
    pub texel: TexelType,
    pub fetch: Fetch,
    pub enhance: Option<Enhance>,
    /// Whether there is a detail texture and a sampler filters it.
    pub detail_sampler: bool,
    /// Whether any coordinate is mirrored once, which no sampler can do.
    pub mirrors_once: bool,
    /// Whether the shader makes `CLAMP` of a sampler that clamps to the border.
    pub clamps: bool,
    /// Whether the shader finds a rectangle's nearest texel.
    pub snaps: bool,
    /// Whether a program passes a LOD bias with the coordinates.
    pub biased: bool,
    pub compare: bool,
    /// Whether the channels are chosen after filtering: a group of SGIS_texture_select, or a depth.
    pub swizzle: bool,
    /// Whether the sampler decodes sRGB, which GL's colours are not meant to go through.
    pub srgb: bool,
    /// Whether the alpha must be set to 1. WebGPU has only the kind of DXT1 in which a texel can be transparent.
    pub opaque: bool,
    /// Whether the texels are a bump map's (du, dv), which are stored with a bias.
    pub offsets: bool,
    pub scale_bias: bool,
    pub color_table: bool,
}

impl Lookup {
    pub fn has_sampling(&self) -> bool {
        self.fetch != Fetch::Automatic || self.enhance.is_some() || self.clamps
    }

    pub fn has_post(&self) -> bool {
        self.swizzle || self.scale_bias || self.color_table
    }

    /// Whether it is much more than one fetch.
    pub fn is_elaborate(&self) -> bool {
        let is_one_fetch = matches!(self.fetch, Fetch::Automatic | Fetch::Biased | Fetch::Explicit);
        !is_one_fetch || self.enhance.is_some() || self.color_table
    }

    pub fn is_clipmap(&self) -> bool {
        self.fetch == Fetch::Clipmap
    }

    pub fn has_detail(&self) -> bool {
        matches!(self.enhance, Some(Enhance::Detail { .. }))
    }

    /// Whether q divides the other coordinates.
    pub fn is_projective(&self) -> bool {
        !matches!(self.target, TextureTarget::Texture4D | TextureTarget::CubeMap)
    }

    /// Whether the texels have a format that every device can filter.
    pub fn is_filterable(&self) -> bool {
        self.texel == TexelType::Rgba8
    }

    pub fn has_sampler(&self) -> bool {
        !matches!(self.fetch, Fetch::Taps { .. } | Fetch::Clipmap)
    }

    pub fn reads_tables(&self) -> bool {
        let long = matches!(self.enhance, Some(Enhance::Detail { long: true } | Enhance::Sharpen { long: true }));
        long || self.color_table || matches!(self.fetch, Fetch::Taps { filter4: true, .. })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Address {
    Repeat,
    Mirror,
    Edge,
    Border,
}

/// The border colours that a sampler can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Border {
    Clear,
    Black,
    White,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mipmaps {
    /// The texture has one level.
    None,
    /// It has more, and only the first is read.
    Ignored,
    Nearest,
    Linear,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SamplerKey {
    pub mag_linear: bool,
    pub min_linear: bool,
    pub mipmaps: Mipmaps,
    pub addresses: [Address; 3],
    pub border: Option<Border>,
    pub anisotropy: u8,
}

impl SamplerKey {
    pub const REPEATING: Self = Self {
        mag_linear: true,
        min_linear: true,
        mipmaps: Mipmaps::None,
        addresses: [Address::Repeat; 3],
        border: None,
        anisotropy: 1,
    };
}

/// The points of a LOD function that the uniforms can hold.
pub(super) const SHORT_FUNCTION_POINTS: usize = 5;

/// The LOD bias that every Vulkan driver applies in full. wgpu does not tell how much more a driver can.
const MAX_SAMPLER_BIAS: f32 = 2.0;

/// A unit's state with every fall-back applied.
pub(super) struct Resolved<'a> {
    pub target: TextureTarget,
    pub parameters: &'a Parameters,
    pub unit: &'a Unit,
    pub levels: Levels,
    /// What the environment sees.
    pub format: BaseFormat,
    pub min: MinFilter,
    pub mag: MagFilter,
    /// `Repeat` on the axes that the image lacks, and what follows the mirror on those that are mirrored once.
    pub wraps: [Wrap; 4],
    /// The axes that are mirrored once, as bits.
    pub mirrored_axes: u32,
    pub bias: f32,
    /// Whether a program adds to the bias.
    biased: bool,
    /// Whether depths are compared.
    compares: bool,
    /// The detail image, where it applies.
    pub detail: Option<Levels>,
    /// Where the texels are indices.
    pub palette: Option<&'a ColorTable>,
    pub color_table: bool,
    srgb: bool,
    has_detail_samplers: bool,
    /// A host's texture may lack channels, which its sampler's border would then lack too.
    may_sample_border: bool,
}

impl<'a> Resolved<'a> {
    pub fn new(
        state: &'a State,
        index: usize,
        name: u32,
        (texture, parameters): (&'a Texture, &'a Parameters),
        levels: Levels,
        notices: &mut Vec<Notice>,
    ) -> Self {
        let (unit, target) = (&state.texturing.units[index], texture.target);
        let filters4 =
            matches!(target, TextureTarget::Texture1D | TextureTarget::Texture2D) && levels.clipped.is_none();
        let min = match parameters.min_filter {
            MinFilter::Filter4 if filters4 => MinFilter::Filter4,
            filter if filter.uses_mipmaps() && target.has_mipmaps() => filter,
            filter if filter.is_nearest() => MinFilter::Nearest,
            _ => MinFilter::Linear,
        };
        let mut plain = |filter, cause| {
            notices.push(Notice::PlainMagnification { name, filter, cause });
            (MagFilter::Linear, None)
        };
        let (mag, detail) = match parameters.mag_filter {
            MagFilter::Filter4 if !filters4 => (MagFilter::Linear, None),
            filter if filter.is_sharpen() && levels.count < 2 => {
                plain("sharpen", "its two finest levels are not complete")
            }
            filter if filter.is_detail() => match detail_image(unit, texture, levels) {
                Ok(detail) => (filter, Some(detail)),
                Err(cause) => plain("detail", cause),
            },
            filter => (filter, None),
        };
        let never_blends = min.is_nearest() && mag == MagFilter::Nearest;
        let wraps =
            std::array::from_fn(|axis| match parameters.wraps[axis].after_mirror().unwrap_or(parameters.wraps[axis]) {
                _ if axis >= target.axes() => Wrap::Repeat,
                Wrap::Clamp if never_blends || state.clamp_to_edge => Wrap::ClampToEdge,
                wrap => wrap,
            });
        let mirrored_axes =
            (0..target.axes()).map(|axis| u32::from(parameters.wraps[axis].after_mirror().is_some()) << axis).sum();
        let palette = levels.info.format.is_paletted().then(|| state.palette_of(texture));
        let format = match (palette.map_or(levels.info.format.base(), ColorTable::base), parameters.depth_mode) {
            (BaseFormat::Depth, DepthTextureMode::Alpha) if !parameters.compare => BaseFormat::Alpha,
            (BaseFormat::Depth, DepthTextureMode::Intensity) if !parameters.compare => BaseFormat::Intensity,
            (BaseFormat::Depth, _) => BaseFormat::Luminance,
            (format, _) => format,
        };
        let bias = (parameters.lod_bias + unit.environment.lod_bias).clamp(-MAX_LOD_BIAS, MAX_LOD_BIAS);
        let color_table = state.texturing.switches.color_table >> index & 1 != 0 && unit.color_table.width > 0;
        Self {
            target,
            parameters,
            unit,
            levels,
            format,
            min,
            mag,
            wraps,
            mirrored_axes,
            bias,
            biased: false,
            compares: parameters.comparison().is_some(),
            detail,
            palette,
            color_table,
            srgb: texture.decodes_srgb,
            has_detail_samplers: state.limits.has_detail_samplers,
            may_sample_border: state.limits.has_border_samplers && !texture.is_hosted(),
        }
    }

    /// As a program's sampler sees the texture.
    pub fn in_program(self, depths: Depths, biased: bool) -> Self {
        let format = match depths == Depths::ForCombiners && self.levels.info.format.base() == BaseFormat::Depth {
            true if self.compares => BaseFormat::Intensity,
            true => BaseFormat::Alpha,
            false => self.format,
        };
        Self { format, biased, compares: self.compares && depths != Depths::Plain, ..self }
    }

    /// The last level that minification reads, counted from the first.
    pub fn last_level(&self) -> u32 {
        if self.min.uses_mipmaps() { self.levels.count - 1 } else { 0 }
    }

    /// The level of detail up to which a texture counts as magnified: GL's c.
    pub fn switch_over(&self) -> f32 {
        let late = match self.mag {
            MagFilter::Nearest => false,
            MagFilter::Linear => matches!(self.min, MinFilter::NearestMipmapNearest | MinFilter::NearestMipmapLinear),
            _ => matches!(self.min, MinFilter::NearestMipmapNearest | MinFilter::LinearMipmapNearest),
        };
        if late { 0.5 } else { 0.0 }
    }

    pub fn axis_bias(&self) -> Vec3 {
        Vec3::from_array(std::array::from_fn(|axis| {
            if axis < self.target.axes() { self.parameters.axis_lod_bias[axis] } else { 0.0 }
        }))
    }

    pub fn has_filter4(&self) -> bool {
        self.min == MinFilter::Filter4 || self.mag == MagFilter::Filter4
    }

    /// Whether the level of detail changes anything about the base image's lookup.
    fn filters_by_lod(&self) -> bool {
        let min = (self.min.is_nearest(), self.min == MinFilter::Filter4);
        self.last_level() > 0 || min != (self.mag == MagFilter::Nearest, self.mag == MagFilter::Filter4)
    }

    /// Whether the level of detail changes anything about the result.
    pub fn depends_on_lod(&self) -> bool {
        self.filters_by_lod() || self.mag.is_detail() || self.mag.is_sharpen()
    }

    fn shows_border(&self) -> bool {
        self.wraps.iter().any(|wrap| matches!(wrap, Wrap::Clamp | Wrap::ClampToBorder))
    }

    /// The border of a flat image, if it shows and a sampler can show it.
    fn sampler_border(&self) -> Option<Border> {
        let is_plain = self.levels.shape() == Shape::Plane && self.mirrored_axes == 0 && !self.mag.is_sharpen();
        let color = (self.may_sample_border && is_plain && self.shows_border()).then(|| self.stored_border_color())?;
        let known = [(Vec4::ZERO, Border::Clear), (Vec4::W, Border::Black), (Vec4::ONE, Border::White)];
        known.into_iter().find_map(|(known, border)| (known == color).then_some(border))
    }

    /// Whether the channels are chosen after filtering.
    pub fn is_swizzled(&self) -> bool {
        let format = self.levels.info.format;
        format.base() == BaseFormat::Depth || format.groups() != Groups::One
    }

    /// A pixel texture's level of detail is 0, which no sampler would find by itself.
    fn fetch(&self, pixel_texture: bool) -> Fetch {
        let (shape, parameters) = (self.levels.shape(), self.parameters);
        let levels = match self.last_level() > 0 && self.min.blends_levels() {
            true => LevelUse::Two,
            false if self.filters_by_lod() => LevelUse::One,
            false => LevelUse::First,
        };
        let is_filterable = self.levels.info.format.texel_type() == TexelType::Rgba8 && self.levels.info.border == 0;
        let blends_border = self.shows_border() && self.sampler_border().is_none();
        let clamps_lod = parameters.min_lod > 0.0 || parameters.max_lod < self.last_level().max(1) as f32;
        // The derivatives of clamped coordinates would give a wrong level.
        let is_steered = pixel_texture
            || self.wraps.contains(&Wrap::Clamp)
            || clamps_lod
            || self.bias.abs() > MAX_SAMPLER_BIAS
            || self.axis_bias() != Vec3::ZERO
            || self.switch_over() > 0.0 && self.min.is_nearest();
        match () {
            () if self.levels.clipped.is_some() => Fetch::Clipmap,
            () if !is_filterable || self.has_filter4() => Fetch::Taps { levels, filter4: self.has_filter4() },
            () if blends_border || self.mirrored_axes != 0 || shape == Shape::Atlas || self.mag.is_sharpen() => {
                Fetch::PerLevel(levels)
            }
            () if shape == Shape::Cube || is_steered && self.filters_by_lod() => Fetch::Explicit,
            () if (self.bias != 0.0 || self.biased) && self.filters_by_lod() => Fetch::Biased,
            () => Fetch::Automatic,
        }
    }

    pub fn lookup(&self, pixel_texture: bool) -> Lookup {
        let (parameters, format) = (self.parameters, self.levels.info.format);
        let is_depth = format.base() == BaseFormat::Depth;
        let enhance = match self.mag {
            mag if mag.is_detail() => {
                Some(Enhance::Detail { long: parameters.detail_function.sorted.len() > SHORT_FUNCTION_POINTS })
            }
            mag if mag.is_sharpen() => {
                Some(Enhance::Sharpen { long: parameters.sharpen_function.sorted.len() > SHORT_FUNCTION_POINTS })
            }
            _ => None,
        };
        let fetch = self.fetch(pixel_texture);
        Lookup {
            target: self.target,
            shape: self.levels.shape(),
            in_array: false,
            texel: format.texel_type(),
            fetch,
            enhance,
            detail_sampler: self.mag.is_detail() && format.texel_type() == TexelType::Rgba8 && self.has_detail_samplers,
            mirrors_once: self.mirrored_axes != 0,
            clamps: matches!(fetch, Fetch::Automatic | Fetch::Explicit) && self.wraps.contains(&Wrap::Clamp),
            snaps: self.target == TextureTarget::Rectangle && self.min.is_nearest() && self.mag == MagFilter::Nearest,
            biased: self.biased && self.depends_on_lod(),
            compare: is_depth && self.compares,
            swizzle: self.is_swizzled(),
            srgb: self.srgb,
            opaque: format.s3tc() == Some(S3tc::OpaqueDxt1),
            offsets: format.holds_offsets(),
            scale_bias: parameters.post_scale != Vec4::ONE || parameters.post_bias != Vec4::ZERO,
            color_table: self.color_table,
        }
    }

    pub fn sampler(&self, lookup: &Lookup) -> SamplerKey {
        let border = self.sampler_border();
        let addresses = [0, 1, 2].map(|axis| match self.wraps[axis] {
            _ if lookup.shape == Shape::Atlas => Address::Edge,
            Wrap::Repeat => Address::Repeat,
            Wrap::MirroredRepeat => Address::Mirror,
            Wrap::Clamp | Wrap::ClampToBorder if border.is_some() => Address::Border,
            _ => Address::Edge,
        });
        let mipmaps = match self.last_level() {
            0 if self.levels.count == 1 => Mipmaps::None,
            0 => Mipmaps::Ignored,
            _ if self.min.blends_levels() => Mipmaps::Linear,
            _ => Mipmaps::Nearest,
        };
        if let Fetch::PerLevel(_) = lookup.fetch {
            let reads_levels = self.last_level() > 0 || self.mag.is_sharpen();
            return SamplerKey {
                mipmaps: if reads_levels { Mipmaps::Nearest } else { mipmaps },
                addresses,
                ..SamplerKey::REPEATING
            };
        }
        let (mag_linear, min_linear) = (self.mag != MagFilter::Nearest, !self.min.is_nearest());
        let is_anisotropic = matches!(lookup.fetch, Fetch::Automatic | Fetch::Biased)
            && mag_linear
            && min_linear
            && self.last_level() > 0;
        match self.parameters.max_anisotropy as u8 {
            // WebGPU has anisotropy only with a linear filter between levels.
            anisotropy @ 2.. if is_anisotropic => {
                SamplerKey { mag_linear, min_linear, mipmaps: Mipmaps::Linear, addresses, border, anisotropy }
            }
            _ => SamplerKey { mag_linear, min_linear, mipmaps, addresses, border, anisotropy: 1 },
        }
    }
}

/// The unit's detail image, or the condition of SGIS_detail_texture that fails.
fn detail_image(unit: &Unit, base: &Texture, levels: Levels) -> Result<Levels, &'static str> {
    let (format, parameters) = (levels.info.format, base.parameters());
    let mut detail = unit.bound(TextureTarget::Detail2D).lock();
    match detail.levels() {
        _ if base.target != TextureTarget::Texture2D => Err("it is no 2D texture"),
        _ if parameters.base_level != 0 => Err("its base level is not 0"),
        _ if format.base() == BaseFormat::Depth => Err("it holds depths"),
        Err(_) => Err("the unit's detail texture has no image"),
        Ok(found) if found.info.format != format => Err("the detail image was given another internal format"),
        Ok(_) if detail.parameters().group(format) != parameters.group(format) => {
            Err("the detail texture selects another group")
        }
        Ok(found) => Ok(found),
    }
}
