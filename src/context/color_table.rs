//! The colour table of each texture unit.

use glam::Vec4;

use super::Context;
use super::command::Effect;
use crate::base::{Rect, Result, Value};
use crate::pixels::{ClientImage, Luminance, Packer, PixelFormat, PixelKind, PixelLayout, PixelType, Pixels};
use crate::state::limits::MAX_COLOR_TABLE_WIDTH;
use crate::state::saturate_color;
use crate::state::texture::{
    BaseFormat, ColorTable, ColorTableParameter, ColorTableParameterName, ColorTableTarget, Component, Groups,
    InternalFormat,
};

/// Refuses a wrong table, and tells whether a right one fits.
fn check(format: InternalFormat, width: u32) -> Result<bool> {
    let plain = !format.is_component_count() && format.groups() == Groups::One && format.uncompressed() == format;
    ensure!(plain && format.base() != BaseFormat::Depth, InvalidEnum, "{format:?} is no format for a colour table");
    ensure!(width == 0 || width.is_power_of_two(), InvalidValue, "the width {width} is not a power of two");
    Ok(width <= MAX_COLOR_TABLE_WIDTH)
}

fn require(target: ColorTableTarget, format: InternalFormat, width: u32) -> Result {
    require_real(target)?;
    ensure!(check(format, width)?, TableTooLarge, "the width {width} is more than {MAX_COLOR_TABLE_WIDTH}");
    Ok(())
}

fn require_real(target: ColorTableTarget) -> Result {
    ensure!(target == ColorTableTarget::Texture, InvalidEnum, "a proxy has no entries, scale or bias");
    Ok(())
}

fn color_layout(format: PixelFormat, ty: PixelType) -> Result<PixelLayout> {
    let holds_colors = format.kind() == PixelKind::Color && format != PixelFormat::ColorIndex;
    ensure!(holds_colors, InvalidEnum, "{format:?} pixels are no colours");
    PixelLayout::new(format, ty)
}

impl Context {
    /// Defines the selected unit's colour table from a row of pixels, as many as a power of two up to 4096.
    /// While `TextureColorTable` is enabled, the unit's filtered texels are looked up in it.
    pub fn color_table(
        &mut self,
        target: ColorTableTarget,
        format: InternalFormat,
        width: u32,
        pixels: Pixels<'_>,
    ) -> Result {
        if target == ColorTableTarget::ProxyTexture {
            return self.at_once("ColorTableSGI", |gl| {
                let fits = check(format, width)?;
                color_layout(pixels.format, pixels.ty)?;
                let (format, width) = if fits { (Some(format), width) } else { (None, 0) };
                gl.state.texturing.selected_mut().proxy_color_table =
                    ColorTable { format, width, ..ColorTable::default() };
                Ok(())
            });
        }
        self.with_image("ColorTableSGI", pixels, &[width], move |gl, source| {
            require(target, format, width)?;
            color_layout(source.layout.format, source.layout.ty)?;
            gl.define_color_table(format, width, 0, source);
            Ok(())
        })
    }

    /// Defines the selected unit's colour table from the row of the read buffer that starts at `origin`.
    pub fn copy_color_table(
        &mut self,
        target: ColorTableTarget,
        format: InternalFormat,
        origin: [i32; 2],
        width: u32,
    ) -> Result {
        self.compiled("CopyColorTableSGI", Effect::Other, move |gl| {
            require(target, format, width)?;
            let (rect, words) = gl.read_words(PixelKind::Color, Rect::new(origin, [width, 1]))?;
            let source = ClientImage::of_words(PixelKind::Color, [words.len() as u32, 1], &words)?;
            gl.define_color_table(format, width, rect.x.abs_diff(origin[0]) as usize, &source);
            Ok(())
        })
    }

    fn define_color_table(&mut self, format: InternalFormat, width: u32, first: usize, source: &ClientImage<'_>) {
        let pixel = &self.state.pixel;
        let mut colors = vec![Vec4::ZERO; width as usize];
        let mut slots = colors.iter_mut().skip(first);
        if !source.size().contains(&0) {
            source.for_each_raw_color([0; 3], &pixel.transfer, |color| {
                if let Some(slot) = slots.next() {
                    *slot = saturate_color(color * pixel.color_table_scale + pixel.color_table_bias);
                }
            });
        }
        self.state.texturing.selected_mut().color_table = ColorTable::new(format, &colors);
        self.drawing.invalidate();
    }

    /// Sets the scale or the bias for the tables that are defined from now on.
    pub fn color_table_parameter(&mut self, target: ColorTableTarget, setting: ColorTableParameter) -> Result {
        self.set_per_draw("ColorTableParameterSGI", move |state| {
            require_real(target).map(|()| match setting {
                ColorTableParameter::Scale(scale) => state.pixel.color_table_scale = scale,
                ColorTableParameter::Bias(bias) => state.pixel.color_table_bias = bias,
            })
        })
    }

    /// Writes the selected unit's colour table into `out` under the pack settings. Components that it lacks are 0.
    pub fn get_color_table<T: bytemuck::Pod>(
        &self,
        target: ColorTableTarget,
        format: PixelFormat,
        ty: PixelType,
        out: &mut [T],
    ) -> Result {
        self.inspect("GetColorTableSGI", |gl| {
            require_real(target)?;
            let table = &gl.state.texturing.selected().color_table;
            let mut packer = Packer::for_slice(color_layout(format, ty)?, &[table.width], &gl.state.pack, out)?;
            if let Some(format) = table.format.filter(|_| table.width > 0) {
                let alpha = f32::from(format.base().keeps(Component::Alpha));
                let read_back =
                    |&entry| Vec4::from(format.stored_as().read_back(entry, 0.0, 0.0)) * Vec4::ONE.with_w(alpha);
                packer.write_colors([0; 3], 0, Luminance::Red, table.entries.as_chunks().0.iter().map(read_back));
            }
            Ok(())
        })
    }

    /// A property of the selected unit's colour table or its proxy.
    pub fn get_color_table_parameter(&self, target: ColorTableTarget, name: ColorTableParameterName) -> Result<Value> {
        use ColorTableParameterName as Name;
        self.inspect("GetColorTableParameterSGI", |gl| {
            let unit = gl.state.texturing.selected();
            let table = if target == ColorTableTarget::Texture { &unit.color_table } else { &unit.proxy_color_table };
            Ok(match name {
                Name::Scale => require_real(target).map(|()| gl.state.pixel.color_table_scale)?.into(),
                Name::Bias => require_real(target).map(|()| gl.state.pixel.color_table_bias)?.into(),
                Name::Format => table.format.map_or(0, InternalFormat::token).into(),
                Name::Width => table.width.into(),
                Name::RedSize | Name::GreenSize | Name::BlueSize => table.component_bits(Component::Color).into(),
                Name::AlphaSize => table.component_bits(Component::Alpha).into(),
                Name::LuminanceSize => table.component_bits(Component::Luminance).into(),
                Name::IntensitySize => table.component_bits(Component::Intensity).into(),
            })
        })
    }
}
