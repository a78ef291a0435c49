//! The colour table of SGI_texture_color_table.

use std::sync::Arc;

use glam::Vec4;

use super::{Component, InternalFormat};
use crate::pixels::to_unorm16;

tokens! {
    /// The selected unit's colour table, or its proxy.
    pub enum ColorTableTarget {
        Texture = 0x80BC,
        ProxyTexture = 0x80BD,
    }
}

parameters! {
    /// A setting of `Context::color_table_parameter`. It applies as a table is defined, and to all units.
    pub enum ColorTableParameter named by ColorTableParameterName {
        Scale(Vec4) = 0x80D6,
        Bias(Vec4) = 0x80D7,
    }
    read only {
        Format = 0x80D8,
        Width = 0x80D9,
        RedSize = 0x80DA,
        GreenSize = 0x80DB,
        BlueSize = 0x80DC,
        AlphaSize = 0x80DD,
        LuminanceSize = 0x80DE,
        IntensitySize = 0x80DF,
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
    /// The precision of an entry.
    const BITS: u32 = 16;

    pub fn new(format: InternalFormat, colors: &[Vec4]) -> Self {
        let entry = |&color| format.base().expand_color(color).to_array().map(|c| f32::from(to_unorm16(c)) / 65535.0);
        Self { format: Some(format), width: colors.len() as u32, entries: colors.iter().flat_map(entry).collect() }
    }

    pub fn component_bits(&self, component: Component) -> u32 {
        let is_kept = self.width > 0 && self.format.is_some_and(|format| format.base().keeps(component));
        if is_kept { Self::BITS } else { 0 }
    }

    /// 1 for each channel that the table replaces.
    pub fn channels(&self) -> Vec4 {
        let has =
            |part: fn(super::BaseFormat) -> bool| f32::from(self.format.is_some_and(|format| part(format.base())));
        Vec4::splat(has(super::BaseFormat::has_color)).with_w(has(super::BaseFormat::has_alpha))
    }
}
