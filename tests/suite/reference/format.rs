//! What an internal format keeps of an RGBA texel, and how that becomes RGBA again.

use glam::DVec4;
use texenv::InternalFormat;

use super::Bounds;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Base {
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Rgb,
    Rgba,
    Depth,
}

impl Base {
    /// EXT_texture_env_combine's table 3.23. Luminance and intensity come from the first component.
    pub fn expand(self, value: Bounds) -> Bounds {
        value.map(|DVec4 { x, y, z, w }| match self {
            Self::Alpha => DVec4::new(0.0, 0.0, 0.0, w),
            Self::Luminance | Self::Depth => DVec4::new(x, x, x, 1.0),
            Self::LuminanceAlpha => DVec4::new(x, x, x, w),
            Self::Intensity => DVec4::splat(x),
            Self::Rgb => DVec4::new(x, y, z, 1.0),
            Self::Rgba => DVec4::new(x, y, z, w),
        })
    }

    pub fn has_color(self) -> bool {
        self != Self::Alpha
    }

    pub fn has_alpha(self) -> bool {
        !matches!(self, Self::Luminance | Self::Rgb)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Format {
    pub name: InternalFormat,
    pub base: Base,
    /// 2 or 4 for the formats of SGIS_texture_select, otherwise 1.
    pub groups: usize,
}

const fn format(name: InternalFormat, base: Base, groups: usize) -> Format {
    Format { name, base, groups }
}

impl Format {
    pub const RGBA: Self = format(InternalFormat::Rgba8, Base::Rgba, 1);

    pub const PLAIN: [Self; 6] = [
        format(InternalFormat::Alpha8, Base::Alpha, 1),
        format(InternalFormat::Luminance8, Base::Luminance, 1),
        format(InternalFormat::Luminance8Alpha8, Base::LuminanceAlpha, 1),
        format(InternalFormat::Intensity8, Base::Intensity, 1),
        format(InternalFormat::Rgb8, Base::Rgb, 1),
        Self::RGBA,
    ];

    pub const PRECISE: [Self; 6] = [
        format(InternalFormat::Alpha16, Base::Alpha, 1),
        format(InternalFormat::Luminance12, Base::Luminance, 1),
        format(InternalFormat::Luminance16Alpha16, Base::LuminanceAlpha, 1),
        format(InternalFormat::Intensity16, Base::Intensity, 1),
        format(InternalFormat::Rgb12, Base::Rgb, 1),
        format(InternalFormat::Rgba16, Base::Rgba, 1),
    ];

    pub const GROUPED: [Self; 7] = [
        format(InternalFormat::DualAlpha8, Base::Alpha, 2),
        format(InternalFormat::DualLuminance16, Base::Luminance, 2),
        format(InternalFormat::DualIntensity8, Base::Intensity, 2),
        format(InternalFormat::DualLuminanceAlpha8, Base::LuminanceAlpha, 2),
        format(InternalFormat::QuadAlpha8, Base::Alpha, 4),
        format(InternalFormat::QuadLuminance8, Base::Luminance, 4),
        format(InternalFormat::QuadIntensity8, Base::Intensity, 4),
    ];

    pub const DEPTH: [Self; 2] = [
        format(InternalFormat::DepthComponent16, Base::Depth, 1),
        format(InternalFormat::DepthComponent24, Base::Depth, 1),
    ];

    pub const COMPRESSED: [Self; 4] = [
        format(InternalFormat::CompressedRgbS3tcDxt1, Base::Rgb, 1),
        format(InternalFormat::CompressedRgbaS3tcDxt1, Base::Rgba, 1),
        format(InternalFormat::CompressedRgbaS3tcDxt3, Base::Rgba, 1),
        format(InternalFormat::CompressedRgbaS3tcDxt5, Base::Rgba, 1),
    ];

    /// How far a texel may be from the reference's. Decoders round the ends of a block's ramp, and the steps on it.
    pub fn decoding_error(self) -> f64 {
        if Self::COMPRESSED.contains(&self) { 2.0 / 255.0 } else { 0.0 }
    }

    /// Moves one group's components to where [`Base::expand`] reads them.
    pub fn select(self, texel: DVec4, group: usize) -> DVec4 {
        match (self.groups, self.base) {
            (1, _) => texel,
            (2, Base::LuminanceAlpha) => DVec4::splat(texel[2 * group]).with_w(texel[2 * group + 1]),
            (2, _) => DVec4::splat(texel[3 * group]),
            _ => DVec4::splat(texel[group]),
        }
    }
}
