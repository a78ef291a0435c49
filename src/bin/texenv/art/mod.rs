//! The pictures and shapes of the scenes, computed on the CPU. Nothing here calls GL.

pub mod cloister;
pub mod dunes;
pub mod enamel;
pub mod farmland;
mod field;
pub mod lakeside;
mod mesh;
mod noise;
pub mod patterns;
pub mod planet;
pub mod sky;
pub mod text;
pub mod water;

use std::num::NonZero;
use std::sync::Mutex;
use std::thread;

use image::RgbaImage;
use texenv::glam::{UVec2, Vec2, Vec3, Vec4, uvec2};

pub use field::Field;
pub use mesh::{Mesh, Vertex};

/// A colour written as `0xRRGGBB`.
pub const fn rgb(hex: u32) -> Vec3 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Vec3::new(red as f32 / 255.0, green as f32 / 255.0, blue as f32 / 255.0)
}

/// The brightness of a colour.
pub fn luma(color: Vec3) -> f32 {
    color.dot(Vec3::new(0.299, 0.587, 0.114))
}

/// Eases from 0 at `from` to 1 at `to`, which may lie either way round.
pub fn ease(from: f32, to: f32, x: f32) -> f32 {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The colour at `x` of a gradient through rising stops.
pub fn gradient(stops: &[(f32, u32)], x: f32) -> Vec3 {
    let next = stops.partition_point(|&(at, _)| at < x).clamp(1, stops.len() - 1);
    let [(from, low), (to, high)] = [stops[next - 1], stops[next]];
    rgb(low).lerp(rgb(high), ((x - from) / (to - from)).clamp(0.0, 1.0))
}

/// A colour as the bytes of a texel.
pub fn to_bytes(color: Vec4) -> [u8; 4] {
    (color * 255.0 + 0.5).to_array().map(|channel| channel as u8)
}

/// The value of each cell of a grid, row by row, computed on all cores.
pub fn tabulate<T: Clone + Default + Send>(size: UVec2, value: impl Fn(UVec2) -> T + Sync) -> Vec<T> {
    const CELLS_WORTH_A_THREAD: usize = 8192;
    let mut cells = vec![T::default(); size.element_product() as usize];
    let threads = thread::available_parallelism().map_or(1, NonZero::get).min(cells.len() / CELLS_WORTH_A_THREAD);
    let rows = Mutex::new(cells.chunks_mut(size.x.max(1) as usize).zip(0..));
    let work = || {
        while let Some((row, y)) = rows.lock().ok().and_then(|mut rows| rows.next()) {
            row.iter_mut().zip(0..).for_each(|(cell, x)| *cell = value(uvec2(x, y)));
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            scope.spawn(work);
        }
        work();
    });
    cells
}

/// A picture from its colour at each texture coordinate; (0, 0) is the lower left corner.
pub fn paint_rgba(size: [u32; 2], color: impl Fn(Vec2) -> Vec4 + Sync) -> RgbaImage {
    let size = UVec2::from(size);
    let center = |pixel: UVec2| (uvec2(pixel.x, size.y - 1 - pixel.y).as_vec2() + 0.5) / size.as_vec2();
    let pixels = tabulate(size, |pixel| to_bytes(color(center(pixel))));
    RgbaImage::from_raw(size.x, size.y, pixels.into_flattened()).expect("there are four bytes for each pixel")
}

/// An opaque picture, as [`paint_rgba`].
pub fn paint(size: [u32; 2], color: impl Fn(Vec2) -> Vec3 + Sync) -> RgbaImage {
    paint_rgba(size, |at| color(at).extend(1.0))
}

/// The colour of the pixel at a texture coordinate of a repeating picture.
pub fn color_at(picture: &RgbaImage, at: Vec2) -> Vec3 {
    let size = UVec2::from(picture.dimensions());
    let pixel = (at.fract_gl() * size.as_vec2()).as_uvec2().min(size - 1);
    Vec4::from(picture.get_pixel(pixel.x, size.y - 1 - pixel.y).0.map(f32::from)).truncate() / 255.0
}
