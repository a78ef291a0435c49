//! The colour tables of SGI_texture_color_table, and the palettes of EXT_paletted_texture.

use std::sync::Arc;

use glam::Vec4;

use super::{BaseFormat, Component, InternalFormat, TextureTarget};
use crate::pixels::to_unorm8;

tokens! {
    /// The selected unit's colour table, the palette of one of its textures, the shared palette, or a proxy.
    pub enum ColorTableTarget {
        Texture = 0x80BC as "GL_TEXTURE_COLOR_TABLE_SGI",
        ProxyTexture = 0x80BD as "GL_PROXY_TEXTURE_COLOR_TABLE_SGI",
        Palette1D = 0x0DE0 as "GL_TEXTURE_1D",
        Palette2D = 0x0DE1 as "GL_TEXTURE_2D",
        Palette3D = 0x806F as "GL_TEXTURE_3D" | "GL_TEXTURE_3D_EXT",
        PaletteCubeMap = 0x8513 as "GL_TEXTURE_CUBE_MAP",
        /// It stands in for every texture's own while `SharedTexturePalette` is enabled.
        SharedPalette = 0x81FB as "GL_SHARED_TEXTURE_PALETTE_EXT",
        ProxyPalette1D = 0x8063 as "GL_PROXY_TEXTURE_1D",
        ProxyPalette2D = 0x8064 as "GL_PROXY_TEXTURE_2D",
        ProxyPalette3D = 0x8070 as "GL_PROXY_TEXTURE_3D",
        ProxyPaletteCubeMap = 0x851B as "GL_PROXY_TEXTURE_CUBE_MAP",
    }
}

parameters! {
    /// A setting of `Context::color_table_parameter`. It applies as a table is defined, and to all units.
    pub enum ColorTableParameter named by ColorTableParameterName {
        Scale(Vec4) = 0x80D6 as "GL_COLOR_TABLE_SCALE",
        Bias(Vec4) = 0x80D7 as "GL_COLOR_TABLE_BIAS",
    }
    read only {
        Format = 0x80D8 as "GL_COLOR_TABLE_FORMAT",
        Width = 0x80D9 as "GL_COLOR_TABLE_WIDTH",
        RedSize = 0x80DA as "GL_COLOR_TABLE_RED_SIZE",
        GreenSize = 0x80DB as "GL_COLOR_TABLE_GREEN_SIZE",
        BlueSize = 0x80DC as "GL_COLOR_TABLE_BLUE_SIZE",
        AlphaSize = 0x80DD as "GL_COLOR_TABLE_ALPHA_SIZE",
        LuminanceSize = 0x80DE as "GL_COLOR_TABLE_LUMINANCE_SIZE",
        IntensitySize = 0x80DF as "GL_COLOR_TABLE_INTENSITY_SIZE",
    }
}

/// What a table belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableOwner {
    Unit,
    Texture(TextureTarget),
    Context,
}

impl ColorTableTarget {
    /// Whether this is a proxy.
    pub const fn is_proxy(self) -> bool {
        use ColorTableTarget::*;
        matches!(self, ProxyTexture | ProxyPalette1D | ProxyPalette2D | ProxyPalette3D | ProxyPaletteCubeMap)
    }

    pub(crate) fn owner(self) -> TableOwner {
        match self {
            Self::Texture | Self::ProxyTexture => TableOwner::Unit,
            Self::Palette1D | Self::ProxyPalette1D => TableOwner::Texture(TextureTarget::Texture1D),
            Self::Palette2D | Self::ProxyPalette2D => TableOwner::Texture(TextureTarget::Texture2D),
            Self::Palette3D | Self::ProxyPalette3D => TableOwner::Texture(TextureTarget::Texture3D),
            Self::PaletteCubeMap | Self::ProxyPaletteCubeMap => TableOwner::Texture(TextureTarget::CubeMap),
            Self::SharedPalette => TableOwner::Context,
        }
    }

    pub(crate) fn is_palette(self) -> bool {
        self.owner() != TableOwner::Unit
    }

    /// The precision of an entry's components.
    pub(crate) fn bits(self) -> u32 {
        if self.is_palette() { 8 } else { 16 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct ColorTable {
    /// `None` in a proxy that was asked for too much.
    pub format: Option<InternalFormat>,
    pub width: u32,
    /// Expanded to RGBA; empty in a proxy.
    pub entries: Arc<[f32]>,
}

impl Default for ColorTable {
    fn default() -> Self {
        Self { format: Some(InternalFormat::Rgba), width: 0, entries: Arc::default() }
    }
}

impl ColorTable {
    /// A table that keeps `bits` of each component.
    pub fn new(format: InternalFormat, bits: u32, colors: &[Vec4]) -> Self {
        let mut table =
            Self { format: Some(format), width: colors.len() as u32, entries: vec![0.0; 4 * colors.len()].into() };
        table.replace(0, bits, colors);
        table
    }

    /// Replaces the entries from `start` on, as far as there are any.
    pub fn replace(&mut self, start: usize, bits: u32, colors: &[Vec4]) {
        let (base, steps) = (self.base(), ((1 << bits) - 1) as f32);
        for (entry, &color) in Arc::make_mut(&mut self.entries).as_chunks_mut().0.iter_mut().skip(start).zip(colors) {
            *entry = ((base.expand_color(color) * steps).round() / steps).to_array();
        }
    }

    pub fn base(&self) -> BaseFormat {
        self.format.map_or(BaseFormat::Rgba, InternalFormat::base)
    }

    pub fn keeps(&self, component: Component) -> bool {
        self.width > 0 && self.base().keeps(component)
    }

    /// 1 for each channel that the table replaces.
    pub fn channels(&self) -> Vec4 {
        Vec4::splat(self.base().has_color().into()).with_w(self.base().has_alpha().into())
    }

    /// Whether the entries are the same, which is quickly seen where one table is a clone of the other.
    pub fn looks_like(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.entries, &other.entries) || self.entries == other.entries
    }

    /// The entries as texels, as many as a power of two. An empty palette has one that is white.
    pub(super) fn texels(&self) -> Vec<u32> {
        let texels = self.entries.as_chunks().0.iter().map(|entry| u32::from_ne_bytes(entry.map(to_unorm8)));
        if self.width == 0 { vec![u32::MAX] } else { texels.collect() }
    }
}
