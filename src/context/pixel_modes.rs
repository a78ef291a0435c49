//! The settings of the pixel path, and the raster position.

use glam::{Vec2, Vec3, Vec4};

use super::command::Effect;
use super::{Context, RenderMode};
use crate::base::Result;
use crate::pixels::{PixelFormat, PixelLayout, PixelMap, PixelStore, PixelTransfer, PixelType};
use crate::state::current::{RasterPosition, Slot};
use crate::state::fragment::FogCoordSource;
use crate::state::raster::{PixelFragmentSource, PixelTexGenMode, PixelTexGenParameter, PixelTexGenParameterName};
use crate::state::{saturate, saturate_color};

impl Context {
    /// Sets how images lie in client memory.
    #[doc(alias("glPixelStoref", "glPixelStorei"))]
    pub fn pixel_store(&mut self, setting: PixelStore) -> Result {
        use PixelStore::*;
        self.at_once("PixelStore", |gl| {
            let (pack, unpack) = (&mut gl.state.pack, &mut gl.state.unpack);
            match setting {
                PackAlignment(bytes) | UnpackAlignment(bytes) if ![1, 2, 4, 8].contains(&bytes) => {
                    return Err(error!(InvalidValue, "the alignment {bytes} is not 1, 2, 4 or 8"));
                }
                UnpackSwapBytes(on) => unpack.swap_bytes = on,
                UnpackLsbFirst(on) => unpack.lsb_first = on,
                UnpackAlignment(bytes) => unpack.alignment = bytes,
                UnpackRowLength(length) => unpack.lengths[0] = length,
                UnpackImageHeight(length) => unpack.lengths[1] = length,
                UnpackImageDepth(length) => unpack.lengths[2] = length,
                UnpackSkipPixels(count) => unpack.skips[0] = count,
                UnpackSkipRows(count) => unpack.skips[1] = count,
                UnpackSkipImages(count) => unpack.skips[2] = count,
                UnpackSkipVolumes(count) => unpack.skips[3] = count,
                PackSwapBytes(on) => pack.swap_bytes = on,
                PackLsbFirst(on) => pack.lsb_first = on,
                PackAlignment(bytes) => pack.alignment = bytes,
                PackRowLength(length) => pack.lengths[0] = length,
                PackImageHeight(length) => pack.lengths[1] = length,
                PackImageDepth(length) => pack.lengths[2] = length,
                PackSkipPixels(count) => pack.skips[0] = count,
                PackSkipRows(count) => pack.skips[1] = count,
                PackSkipImages(count) => pack.skips[2] = count,
                PackSkipVolumes(count) => pack.skips[3] = count,
            }
            Ok(())
        })
    }

    /// The bytes that GL reads of an image with one to four sides, under the unpack settings.
    pub fn unpacked_len(&self, size: &[u32], format: PixelFormat, ty: PixelType) -> Result<usize> {
        self.state.unpack.image_len(PixelLayout::new(format, ty)?, size)
    }

    /// The bytes that GL needs to write an image with one to four sides, under the pack settings.
    pub fn packed_len(&self, size: &[u32], format: PixelFormat, ty: PixelType) -> Result<usize> {
        self.state.pack.image_len(PixelLayout::new(format, ty)?, size)
    }

    /// Sets a scale, a bias or a switch of the pixel transfer.
    #[doc(alias("glPixelTransferf", "glPixelTransferi"))]
    pub fn pixel_transfer(&mut self, setting: PixelTransfer) -> Result {
        self.set("PixelTransfer", move |state| state.pixel.transfer.set(setting))
    }

    /// Replaces a look-up table of the pixel transfer.
    #[doc(alias = "glPixelMapfv")]
    pub fn pixel_map(&mut self, map: PixelMap, values: &[f32]) -> Result {
        let values = values.to_vec();
        self.set_per_draw("PixelMap", move |state| state.pixel.transfer.set_map(map, &values))
    }

    /// A look-up table of the pixel transfer.
    #[doc(alias = "glGetPixelMapfv")]
    pub fn get_pixel_map(&self, map: PixelMap) -> Result<Vec<f32>> {
        self.inspect("GetPixelMap", |gl| Ok(gl.state.pixel.transfer.map(map).to_vec()))
    }

    /// Sets how many window pixels one drawn or copied pixel covers. A negative factor mirrors.
    #[doc(alias = "glPixelZoom")]
    pub fn pixel_zoom(&mut self, x: f32, y: f32) -> Result {
        self.set("PixelZoom", move |state| state.pixel.zoom = Vec2::new(x, y))
    }

    /// SGIS_pixel_texture: chooses where the colour or the alpha of an image's fragments comes from.
    #[doc(alias("glPixelTexGenParameterfSGIS", "glPixelTexGenParameterfvSGIS", "glPixelTexGenParameteriSGIS"))]
    pub fn pixel_tex_gen_parameter(&mut self, setting: PixelTexGenParameter) -> Result {
        self.set("PixelTexGenParameterSGIS", move |state| match setting {
            PixelTexGenParameter::RgbSource(source) => state.pixel.fragment_sources[0] = source,
            PixelTexGenParameter::AlphaSource(source) => state.pixel.fragment_sources[1] = source,
        })
    }

    /// A setting of [`pixel_tex_gen_parameter`](Self::pixel_tex_gen_parameter).
    #[doc(alias("glGetPixelTexGenParameterfvSGIS", "glGetPixelTexGenParameterivSGIS"))]
    pub fn get_pixel_tex_gen_parameter(&self, name: PixelTexGenParameterName) -> Result<PixelFragmentSource> {
        self.inspect("GetPixelTexGenParameterSGIS", |gl| {
            let [rgb, alpha] = gl.state.pixel.fragment_sources;
            Ok(match name {
                PixelTexGenParameterName::RgbSource => rgb,
                PixelTexGenParameterName::AlphaSource => alpha,
            })
        })
    }

    /// SGIX_pixel_texture: sets both of [`pixel_tex_gen_parameter`](Self::pixel_tex_gen_parameter)'s sources.
    #[doc(alias = "glPixelTexGenSGIX")]
    pub fn pixel_tex_gen(&mut self, mode: PixelTexGenMode) -> Result {
        self.set("PixelTexGenSGIX", move |state| state.pixel.fragment_sources = mode.sources())
    }

    /// Sets where images and bitmaps are drawn, by a point that is transformed and lit as a vertex is.
    /// If it is clipped, they are not drawn.
    #[doc(alias("glRasterPos2f", "glRasterPos2i", "glRasterPos3f", "glRasterPos4f"))]
    pub fn raster_pos(&mut self, position: impl Into<Vec4>) -> Result {
        let position = position.into();
        self.compiled("RasterPos", Effect::Other, move |gl| {
            gl.state.require_programs()?;
            match gl.drawing.tessellator.raster_position(&gl.state, position) {
                Some(raster) => gl.set_raster_position(raster),
                None => gl.state.current.raster.valid = false,
            }
            Ok(())
        })
    }

    /// Sets the raster position in window coordinates, with z from 0 to 1 across the depth range.
    #[doc(alias("glWindowPos2f", "glWindowPos2i", "glWindowPos3f"))]
    pub fn window_pos(&mut self, position: impl Into<Vec3>) -> Result {
        let position = position.into();
        self.compiled("WindowPos", Effect::Other, move |gl| {
            let (current, viewport) = (&gl.state.current, &gl.state.viewport);
            let depth = viewport.near + saturate(position.z) * (viewport.far - viewport.near);
            let from_coord = gl.state.fog.source == FogCoordSource::FogCoord;
            let distance = if from_coord { current.get(Slot::FOG_COORD).x } else { 0.0 };
            gl.set_raster_position(RasterPosition {
                valid: true,
                window: position.with_z(depth).extend(1.0),
                distance,
                fog_distance: distance.abs(),
                color: saturate_color(current.get(Slot::COLOR)),
                secondary_color: saturate_color(current.get(Slot::SECONDARY_COLOR)),
                tex_coords: std::array::from_fn(|set| current.get(Slot::tex_coord(set))),
            });
            Ok(())
        })
    }

    fn set_raster_position(&mut self, raster: RasterPosition) {
        if self.render_mode == RenderMode::Select {
            self.selection.hit(raster.window.z);
        }
        self.state.current.raster = raster;
    }
}
