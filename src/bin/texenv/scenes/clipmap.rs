//! SGIX_clipmap: a flight over a texture of 32768² texels, of which only windows around the view are stored.

use std::ops::Range;

use texenv::glam::camera::rh::view::look_to_mat4;
use texenv::glam::{IVec2, UVec2, Vec2, Vec3, Vec4, ivec2, vec3};
use texenv::{
    ClearMask, Context, Dialect, Face, ImageTarget, InternalFormat, MinFilter, PixelFormat, PixelType, Pixels,
    PolygonMode, Result, TexParameter,
};

use super::{Entry, Pictures, Scene};
use crate::art::farmland::{self, Farmland, SIDE};
use crate::art::{rgb, sky, tabulate, to_bytes};
use crate::kit::{self, Frame, Model, Sampling, Sky, Texture};

pub const ENTRY: Entry = Entry {
    name: "clipmap",
    summary: "a texture of 32768² texels in 25 MiB",
    dialect: Dialect::Arb,
    pictures: &["land"],
    build,
};

const LEVELS: u32 = (SIDE as u32).ilog2() + 1;
/// The side of the stored part of a level.
const WINDOW: i32 = 1024;
/// The levels that are larger than their window.
const CLIPPED: u32 = (SIDE as u32 / WINDOW as u32).ilog2();

const SKY: sky::Palette = sky::Palette { horizon: 0xD5E4EE, middle: 0x9CC2E8, zenith: 0x3E7CCC, cloud: 0xFFFFFF };
const DEGREES: f32 = 48.0;
const ALTITUDE: f32 = 820.0;
const COURSE_RADIUS: f32 = 6200.0;
const SPEED: f32 = 260.0;

struct Flight {
    land: Farmland,
    ground: Model,
    clipmap: Texture,
    /// What the windows hold now.
    center: Option<IVec2>,
    cloud_shadows: Texture,
    sky: Sky,
}

fn build(gl: &mut Context, pictures: Pictures<'_>) -> Result<Box<dyn Scene>> {
    let land = Farmland::new(pictures.get(0));
    let clipmap = Texture::empty(gl)?;
    // The bias stands in for anisotropic filtering, since the land is always seen aslant.
    Texture::set(gl, &[TexParameter::MinFilter(MinFilter::LinearClipmapLinear), TexParameter::LodBias(-0.7)])?;
    for level in 0..LEVELS {
        let side = (SIDE as u32 >> level).min(WINDOW as u32);
        let whole = (level >= CLIPPED).then(|| texels(&land, level, IVec2::ZERO, UVec2::splat(side)));
        let pixels = whole.as_deref().map_or(Pixels::none(PixelFormat::Rgba, PixelType::UnsignedByte), Pixels::rgba8);
        gl.tex_image_2d(ImageTarget::Texture2D, level, InternalFormat::Rgba8, [side; 2], 0, pixels)?;
    }
    Ok(Box::new(Flight {
        ground: Model::new(gl, &land.mesh())?,
        land,
        clipmap,
        center: None,
        cloud_shadows: Texture::new(gl, &farmland::cloud_shadows(), Sampling::Tiled)?,
        sky: Sky::new(gl, &SKY)?,
    }))
}

fn texels(land: &Farmland, level: u32, first: IVec2, size: UVec2) -> Vec<[u8; 4]> {
    let place = |texel: UVec2| ((first + texel.as_ivec2()).as_vec2() + 0.5) * (1 << level) as f32;
    tabulate(size, |texel| to_bytes(land.color(place(texel), level).extend(1.0)))
}

impl Scene for Flight {
    fn draw(&mut self, gl: &mut Context, frame: Frame) -> Result {
        let outward = Vec2::from_angle(4.1 + SPEED / COURSE_RADIUS * frame.time);
        let (place, heading) = (SIDE / 2.0 + COURSE_RADIUS * outward, outward.perp());
        let focus = place + 1.5 * ALTITUDE * heading;
        let up = Vec3::Y - 0.04 * vec3(outward.x, 0.0, outward.y);
        let ahead = vec3(heading.x, -0.33, heading.y).normalize();
        let view = look_to_mat4(vec3(place.x, ALTITUDE, place.y), ahead, up.normalize());
        gl.clear_color(rgb(SKY.horizon).extend(1.0))?;
        gl.clear(ClearMask::COLOR)?;

        kit::scoped(gl, |gl| {
            kit::look(gl, frame.perspective(DEGREES, 50.0, SIDE), view)?;
            kit::solid(gl)?;
            kit::haze(gl, rgb(SKY.horizon), 7800.0)?;
            self.clipmap.apply(gl, 0)?;
            self.move_center(gl, focus.as_ivec2())?;
            self.cloud_shadows.apply(gl, 1)?;
            let drift = 0.006 * frame.time;
            kit::project(gl, &[Vec3::X, Vec3::Z].map(|axis| Vec4::from((axis / 7000.0, drift))))?;
            self.ground.draw(gl)
        })?;
        self.sky.draw(gl, frame, DEGREES, view)?;
        self.draw_map(gl, frame, focus)
    }
}

impl Flight {
    /// The whole texture in a corner, with the outline of each window.
    fn draw_map(&self, gl: &mut Context, frame: Frame, center: Vec2) -> Result {
        let side = (0.26 * frame.size().min_element()).round();
        frame.look_flat(gl)?;
        // Seen from above, z runs down the map.
        gl.translate([frame.size().x - 1.12 * side, 1.12 * side, 0.0])?;
        gl.scale([side, -side, 1.0])?;
        kit::scoped(gl, |gl| {
            self.clipmap.apply(gl, 0)?;
            kit::rectangle(gl, [Vec2::ZERO, Vec2::ONE], [Vec2::ZERO, Vec2::ONE])
        })?;
        gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line)?;
        gl.rect(Vec2::ZERO, Vec2::ONE)?;
        (0..CLIPPED)
            .map(|level| (WINDOW << level) as f32 / 2.0)
            .try_for_each(|half| gl.rect((center - half) / SIDE, (center + half) / SIDE))
    }

    /// Uploads only the columns and rows that enter each window. They take the places of those that leave.
    fn move_center(&mut self, gl: &mut Context, center: IVec2) -> Result {
        let before = self.center.replace(center);
        for level in 0..CLIPPED {
            let corner = |center: IVec2| (center >> level) - WINDOW / 2;
            let new = corner(center);
            let old = before.map_or(new + WINDOW, corner);
            self.upload(gl, level, entering(old.x, new.x), new.y..new.y + WINDOW)?;
            self.upload(gl, level, old.x.max(new.x)..old.x.min(new.x) + WINDOW, entering(old.y, new.y))?;
        }
        let center = center.as_uvec2().to_array();
        Texture::set(gl, &[TexParameter::ClipmapCenter(center), TexParameter::ClipmapOffset(center)])
    }

    fn upload(&self, gl: &mut Context, level: u32, columns: Range<i32>, rows: Range<i32>) -> Result {
        for columns in unwrapped(columns) {
            for rows in unwrapped(rows.clone()) {
                let (first, size) = (ivec2(columns.start, rows.start), [columns.len() as u32, rows.len() as u32]);
                let texels = texels(&self.land, level, first, size.into());
                let offset = first.to_array().map(stored_at);
                gl.tex_sub_image_2d(ImageTarget::Texture2D, level, offset, size, Pixels::rgba8(&texels))?;
            }
        }
        Ok(())
    }
}

/// Where a window keeps a column or a row while the offset equals the centre: always in the same place.
fn stored_at(texel: i32) -> i32 {
    (texel + WINDOW / 2).rem_euclid(WINDOW)
}

/// The texels that a window gains when its start moves.
fn entering(old: i32, new: i32) -> Range<i32> {
    if new < old { new..old.min(new + WINDOW) } else { new.max(old + WINDOW)..new + WINDOW }
}

/// A run of texels, cut where it wraps around its window.
fn unwrapped(texels: Range<i32>) -> impl Iterator<Item = Range<i32>> {
    let seam = texels.end.min(texels.start + WINDOW - stored_at(texels.start));
    [texels.start..seam, seam..texels.end].into_iter().filter(|run| !run.is_empty())
}

#[cfg(test)]
mod tests {
    use crate::stage::{Request, Stage};

    #[test]
    fn a_flight_ends_in_the_same_picture_as_a_fresh_start() {
        let gpu = texenv::Gpu::headless().unwrap();
        let request = Request { scene: &super::ENTRY, pictures: &[], size: [480, 300], time: 0.0, wgsl: false };
        let mut flown = Stage::headless(&gpu, &request).unwrap();
        for time in [0.0, 0.1, 3.0, 2.0] {
            flown.photograph(time).unwrap();
        }
        let mut fresh = Stage::headless(&gpu, &request).unwrap();
        assert!(flown.photograph(2.5).unwrap() == fresh.photograph(2.5).unwrap());
    }
}
