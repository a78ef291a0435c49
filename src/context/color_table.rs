//! The colour table of each texture unit, and the palettes of textures.

use glam::Vec4;

use super::Context;
use super::command::Effect;
use crate::base::{Rect, Result, Value};
use crate::pixels::{ClientImage, Luminance, Packer, PixelFormat, PixelKind, PixelLayout, PixelType, Pixels};
use crate::state::limits::{MAX_COLOR_TABLE_WIDTH, MAX_PALETTE_WIDTH};
use crate::state::saturate_color;
use crate::state::texture::{
    BaseFormat, ColorTable, ColorTableParameter, ColorTableParameterName, ColorTableTarget, Component, Groups,
    InternalFormat, TableOwner,
};

fn max_width(target: ColorTableTarget) -> u32 {
    if target.is_palette() { MAX_PALETTE_WIDTH } else { MAX_COLOR_TABLE_WIDTH }
}

/// Refuses a wrong table, and tells whether a right one fits.
fn check(target: ColorTableTarget, format: InternalFormat, width: u32) -> Result<bool> {
    let holds_colors = format.groups() == Groups::One
        && format.base() != BaseFormat::Depth
        && !format.is_paletted()
        && !format.holds_offsets();
    let is_named =
        target.is_palette() || !format.is_component_count() && format.granted() == format && format.s3tc().is_none();
    ensure!(holds_colors && is_named, InvalidEnum, "{format:?} is no format for this table");
    let is_allowed = width.is_power_of_two() || width == 0 && !target.is_palette();
    ensure!(is_allowed, InvalidValue, "the width {width} is not a power of two");
    Ok(width <= max_width(target))
}

fn require(target: ColorTableTarget, format: InternalFormat, width: u32) -> Result {
    ensure!(check(target, format, width)?, TableTooLarge, "the width {width} is more than {}", max_width(target));
    Ok(())
}

fn require_unit_table(target: ColorTableTarget) -> Result {
    ensure!(target == ColorTableTarget::Texture, InvalidEnum, "only a unit's table has this, and {target:?} is none");
    Ok(())
}

fn color_layout(format: PixelFormat, ty: PixelType) -> Result<PixelLayout> {
    let holds_colors =
        format.kind() == PixelKind::Color && format != PixelFormat::ColorIndex && !format.holds_offsets();
    ensure!(holds_colors, InvalidEnum, "{format:?} pixels are no colours");
    PixelLayout::new(format, ty)
}

impl Context {
    /// Defines a colour table or a palette from a row of pixels, as many as a power of two.
    ///
    /// While `TextureColorTable` is enabled, a unit's filtered texels are looked up in its table of up to 4096 entries.
    /// The indices of a texture with a `ColorIndex` format are looked up in a palette of up to 65536, and then filtered.
    #[doc(alias("glColorTable", "glColorTableEXT"))]
    pub fn color_table(
        &mut self,
        target: ColorTableTarget,
        format: InternalFormat,
        width: u32,
        pixels: Pixels<'_>,
    ) -> Result {
        let call = if target.is_palette() { "ColorTableEXT" } else { "ColorTableSGI" };
        if target.is_proxy() {
            return self.at_once(call, |gl| {
                let fits = check(target, format, width)?;
                color_layout(pixels.format, pixels.ty)?;
                let (format, width) = if fits { (Some(format), width) } else { (None, 0) };
                gl.set_table(target, ColorTable { format, width, ..ColorTable::default() });
                Ok(())
            });
        }
        self.with_image(call, pixels, &[width], move |gl, source| {
            require(target, format, width)?;
            color_layout(source.layout.format, source.layout.ty)?;
            let colors = gl.table_colors(target, width, 0, source);
            gl.set_table(target, ColorTable::new(format, target.bits(), &colors));
            Ok(())
        })
    }

    /// Replaces `count` entries of a palette from `start` on. Those past its end are ignored.
    #[doc(alias("glColorSubTable", "glColorSubTableEXT"))]
    pub fn color_sub_table(&mut self, target: ColorTableTarget, start: u32, count: u32, pixels: Pixels<'_>) -> Result {
        self.with_image("ColorSubTableEXT", pixels, &[count], move |gl, source| {
            ensure!(target.is_palette() && !target.is_proxy(), InvalidEnum, "{target:?} is no palette");
            color_layout(source.layout.format, source.layout.ty)?;
            let mut palette = gl.table(target);
            let count = if source.is_null() { 0 } else { count.min(palette.width) };
            palette.replace(start as usize, target.bits(), &gl.table_colors(target, count, 0, source));
            gl.set_table(target, palette);
            Ok(())
        })
    }

    /// Defines the selected unit's colour table from the row of the read buffer that starts at `origin`.
    #[doc(alias("glCopyColorTable", "glCopyColorTableSGI"))]
    pub fn copy_color_table(
        &mut self,
        target: ColorTableTarget,
        format: InternalFormat,
        origin: [i32; 2],
        width: u32,
    ) -> Result {
        self.compiled("CopyColorTableSGI", Effect::Other, move |gl| {
            require_unit_table(target)?;
            require(target, format, width)?;
            let (rect, words) = gl.read_words(PixelKind::Color, Rect::new(origin, [width, 1]))?;
            let source = ClientImage::of_words(PixelKind::Color, [words.len() as u32, 1], &words)?;
            let colors = gl.table_colors(target, width, rect.x.abs_diff(origin[0]) as usize, &source);
            gl.set_table(target, ColorTable::new(format, target.bits(), &colors));
            Ok(())
        })
    }

    /// Sets the scale or the bias for the units' tables that are defined from now on.
    #[doc(alias("glColorTableParameterfv", "glColorTableParameteriv", "glColorTableParameterfvSGI"))]
    pub fn color_table_parameter(&mut self, target: ColorTableTarget, setting: ColorTableParameter) -> Result {
        self.set_per_draw("ColorTableParameterSGI", move |state| {
            require_unit_table(target).map(|()| match setting {
                ColorTableParameter::Scale(scale) => state.pixel.color_table_scale = scale,
                ColorTableParameter::Bias(bias) => state.pixel.color_table_bias = bias,
            })
        })
    }

    /// Writes a table into `out` under the pack settings. Components that it lacks are 0, but a palette's alpha is 1.
    #[doc(alias("glGetColorTable", "glGetColorTableEXT"))]
    pub fn get_color_table<T: bytemuck::Pod>(
        &self,
        target: ColorTableTarget,
        format: PixelFormat,
        ty: PixelType,
        out: &mut [T],
    ) -> Result {
        self.inspect("GetColorTable", |gl| {
            ensure!(!target.is_proxy(), InvalidEnum, "a proxy has no entries");
            let table = gl.table(target);
            let mut packer = Packer::for_slice(color_layout(format, ty)?, &[table.width], &gl.state.pack, out)?;
            if let Some(format) = table.format.filter(|_| table.width > 0) {
                let alpha = f32::from(target.is_palette() || table.keeps(Component::Alpha));
                let read_back =
                    |&entry| Vec4::from(format.stored_as().read_back(entry, 0.0, 1.0)) * Vec4::ONE.with_w(alpha);
                packer.write_colors([0; 3], 0, Luminance::Red, table.entries.as_chunks().0.iter().map(read_back));
            }
            Ok(())
        })
    }

    /// A property of a table or a proxy.
    #[doc(alias("glGetColorTableParameterfv", "glGetColorTableParameteriv", "glGetColorTableParameterfvEXT"))]
    pub fn get_color_table_parameter(&self, target: ColorTableTarget, name: ColorTableParameterName) -> Result<Value> {
        use ColorTableParameterName as Name;
        self.inspect("GetColorTableParameter", |gl| {
            let table = gl.table(target);
            let bits = |component| if table.keeps(component) { target.bits() } else { 0 }.into();
            Ok(match name {
                Name::Scale => require_unit_table(target).map(|()| gl.state.pixel.color_table_scale)?.into(),
                Name::Bias => require_unit_table(target).map(|()| gl.state.pixel.color_table_bias)?.into(),
                Name::Format => table.format.map_or(0, InternalFormat::token).into(),
                Name::Width => table.width.into(),
                Name::RedSize | Name::GreenSize | Name::BlueSize => bits(Component::Color),
                Name::AlphaSize => bits(Component::Alpha),
                Name::LuminanceSize => bits(Component::Luminance),
                Name::IntensitySize => bits(Component::Intensity),
            })
        })
    }

    /// `width` colours, which are those of `source` from `first` on. A palette's are transferred as texels are.
    fn table_colors(&self, target: ColorTableTarget, width: u32, first: usize, source: &ClientImage<'_>) -> Vec<Vec4> {
        let pixel = &self.state.pixel;
        let mut colors = vec![Vec4::ZERO; width as usize];
        let mut slots = colors.iter_mut().skip(first);
        if !source.size().contains(&0) {
            source.for_each_raw_color([0; 3], &pixel.transfer, |color| {
                if let Some(slot) = slots.next() {
                    *slot = saturate_color(match target.is_palette() {
                        true => pixel.transfer.color(color),
                        false => color * pixel.color_table_scale + pixel.color_table_bias,
                    });
                }
            });
        }
        colors
    }

    fn table(&self, target: ColorTableTarget) -> ColorTable {
        let unit = self.state.texturing.selected();
        match (target.owner(), target.is_proxy()) {
            (TableOwner::Unit, false) => unit.color_table.clone(),
            (TableOwner::Unit, true) => unit.proxy_color_table.clone(),
            (_, true) => self.proxies.palettes.get(&(self.proxy_owner(), target)).cloned().unwrap_or_default(),
            (TableOwner::Texture(target), _) => unit.bound(target).lock().palette.clone(),
            (TableOwner::Context, _) => self.state.shared_palette.clone(),
        }
    }

    fn set_table(&mut self, target: ColorTableTarget, table: ColorTable) {
        match (target.owner(), target.is_proxy()) {
            (TableOwner::Unit, false) => self.state.texturing.selected_mut().color_table = table,
            (TableOwner::Unit, true) => self.state.texturing.selected_mut().proxy_color_table = table,
            (_, true) => drop(self.proxies.palettes.insert((self.proxy_owner(), target), table)),
            (TableOwner::Texture(target), _) => {
                self.bound(target).lock().palette = table;
                self.shared.note_texture_change();
            }
            (TableOwner::Context, _) => self.state.shared_palette = table,
        }
        self.drawing.invalidate();
    }
}
