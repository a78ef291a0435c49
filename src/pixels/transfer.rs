//! Pixel transfer: scale, bias, shift and the look-up maps.

use glam::Vec4;

use crate::base::Result;

pub const MAX_PIXEL_MAP_TABLE: usize = 65536;

parameters! {
    /// A setting of `Context::pixel_transfer`.
    pub enum PixelTransfer named by PixelTransferName {
        MapColor(bool) = 0x0D10 as "GL_MAP_COLOR",
        MapStencil(bool) = 0x0D11 as "GL_MAP_STENCIL",
        IndexShift(i32) = 0x0D12 as "GL_INDEX_SHIFT",
        IndexOffset(i32) = 0x0D13 as "GL_INDEX_OFFSET",
        RedScale(f32) = 0x0D14 as "GL_RED_SCALE",
        RedBias(f32) = 0x0D15 as "GL_RED_BIAS",
        GreenScale(f32) = 0x0D18 as "GL_GREEN_SCALE",
        GreenBias(f32) = 0x0D19 as "GL_GREEN_BIAS",
        BlueScale(f32) = 0x0D1A as "GL_BLUE_SCALE",
        BlueBias(f32) = 0x0D1B as "GL_BLUE_BIAS",
        AlphaScale(f32) = 0x0D1C as "GL_ALPHA_SCALE",
        AlphaBias(f32) = 0x0D1D as "GL_ALPHA_BIAS",
        DepthScale(f32) = 0x0D1E as "GL_DEPTH_SCALE",
        DepthBias(f32) = 0x0D1F as "GL_DEPTH_BIAS",
    }
}

tokens! {
    /// A look-up table of the pixel path. `I` is a colour index and `S` a stencil index.
    pub enum PixelMap {
        IToI = 0x0C70 as "GL_PIXEL_MAP_I_TO_I",
        SToS = 0x0C71 as "GL_PIXEL_MAP_S_TO_S",
        IToR = 0x0C72 as "GL_PIXEL_MAP_I_TO_R",
        IToG = 0x0C73 as "GL_PIXEL_MAP_I_TO_G",
        IToB = 0x0C74 as "GL_PIXEL_MAP_I_TO_B",
        IToA = 0x0C75 as "GL_PIXEL_MAP_I_TO_A",
        RToR = 0x0C76 as "GL_PIXEL_MAP_R_TO_R",
        GToG = 0x0C77 as "GL_PIXEL_MAP_G_TO_G",
        BToB = 0x0C78 as "GL_PIXEL_MAP_B_TO_B",
        AToA = 0x0C79 as "GL_PIXEL_MAP_A_TO_A",
    }
}

impl PixelMap {
    /// The maps that give red, green, blue and alpha from an index, and from the same component.
    const FROM_INDEX: [Self; 4] = [Self::IToR, Self::IToG, Self::IToB, Self::IToA];
    const FROM_COMPONENT: [Self; 4] = [Self::RToR, Self::GToG, Self::BToB, Self::AToA];

    /// Whether the entries are indices. The other maps hold colour components from 0 to 1.
    pub const fn holds_indices(self) -> bool {
        matches!(self, Self::IToI | Self::SToS)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Transfer {
    pub map_color: bool,
    pub map_stencil: bool,
    pub index_shift: i32,
    pub index_offset: i32,
    pub scale: Vec4,
    pub bias: Vec4,
    pub depth_scale: f32,
    pub depth_bias: f32,
    pub maps: [Vec<f32>; PixelMap::ALL.len()],
}

impl Default for Transfer {
    fn default() -> Self {
        Self {
            map_color: false,
            map_stencil: false,
            index_shift: 0,
            index_offset: 0,
            scale: Vec4::ONE,
            bias: Vec4::ZERO,
            depth_scale: 1.0,
            depth_bias: 0.0,
            maps: std::array::from_fn(|_| vec![0.0]),
        }
    }
}

impl Transfer {
    pub fn set(&mut self, setting: PixelTransfer) {
        match setting {
            PixelTransfer::MapColor(on) => self.map_color = on,
            PixelTransfer::MapStencil(on) => self.map_stencil = on,
            PixelTransfer::IndexShift(shift) => self.index_shift = shift,
            PixelTransfer::IndexOffset(offset) => self.index_offset = offset,
            PixelTransfer::RedScale(scale) => self.scale.x = scale,
            PixelTransfer::GreenScale(scale) => self.scale.y = scale,
            PixelTransfer::BlueScale(scale) => self.scale.z = scale,
            PixelTransfer::AlphaScale(scale) => self.scale.w = scale,
            PixelTransfer::RedBias(bias) => self.bias.x = bias,
            PixelTransfer::GreenBias(bias) => self.bias.y = bias,
            PixelTransfer::BlueBias(bias) => self.bias.z = bias,
            PixelTransfer::AlphaBias(bias) => self.bias.w = bias,
            PixelTransfer::DepthScale(scale) => self.depth_scale = scale,
            PixelTransfer::DepthBias(bias) => self.depth_bias = bias,
        }
    }

    pub fn map(&self, map: PixelMap) -> &[f32] {
        &self.maps[map as usize]
    }

    pub fn set_map(&mut self, map: PixelMap, values: &[f32]) -> Result {
        let len = values.len();
        ensure!((1..=MAX_PIXEL_MAP_TABLE).contains(&len), InvalidValue, "a map holds 1 to 65536 entries, not {len}");
        let by_index = !PixelMap::FROM_COMPONENT.contains(&map);
        ensure!(!by_index || len.is_power_of_two(), InvalidValue, "{map:?} needs a power of two of entries, not {len}");
        let entry = |&value: &f32| if map.holds_indices() { value } else { value.clamp(0.0, 1.0) };
        self.maps[map as usize] = values.iter().map(entry).collect();
        Ok(())
    }

    pub fn keeps_colors(&self) -> bool {
        !self.map_color && self.scale == Vec4::ONE && self.bias == Vec4::ZERO
    }

    pub fn keeps_depths(&self) -> bool {
        self.depth_scale == 1.0 && self.depth_bias == 0.0
    }

    pub fn keeps_stencil(&self) -> bool {
        !self.map_stencil && self.index_shift == 0 && self.index_offset == 0
    }

    pub fn keeps_indices(&self) -> bool {
        !self.map_color && self.index_shift == 0 && self.index_offset == 0
    }

    #[inline]
    pub fn color(&self, color: Vec4) -> Vec4 {
        let color = (color * self.scale + self.bias).clamp(Vec4::ZERO, Vec4::ONE);
        if self.map_color { self.mapped(color) } else { color }
    }

    fn mapped(&self, color: Vec4) -> Vec4 {
        Vec4::from_array(std::array::from_fn(|channel| {
            let map = self.map(PixelMap::FROM_COMPONENT[channel]);
            map[(color[channel] * (map.len() - 1) as f32).round() as usize]
        }))
    }

    pub fn depth(&self, depth: f32) -> f32 {
        (depth * self.depth_scale + self.depth_bias).clamp(0.0, 1.0)
    }

    fn shifted(&self, index: f64) -> i32 {
        (((index * 2f64.powi(self.index_shift)).floor() as i64) as i32).wrapping_add(self.index_offset)
    }

    pub fn stencil(&self, index: f64) -> i32 {
        let index = self.shifted(index);
        if self.map_stencil { look_up(self.map(PixelMap::SToS), index).round() as i32 } else { index }
    }

    /// For an index that stays one.
    pub fn color_index(&self, index: f64) -> i32 {
        let index = self.shifted(index);
        if self.map_color { look_up(self.map(PixelMap::IToI), index).round() as i32 } else { index }
    }

    pub fn indexed_color(&self, index: f64) -> Vec4 {
        let index = self.shifted(index);
        Vec4::from_array(PixelMap::FROM_INDEX.map(|map| look_up(self.map(map), index)))
    }
}

fn look_up(map: &[f32], index: i32) -> f32 {
    map[index as usize & (map.len() - 1)]
}
