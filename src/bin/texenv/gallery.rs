//! `texenv gallery`: every scene in one labelled picture.

use anyhow::{Result, ensure};
use image::{Rgba, RgbaImage, imageops};
use texenv::Gpu;
use texenv::glam::{UVec2, uvec2, vec2};

use crate::art::text::Text;
use crate::art::{rgb, to_bytes};
use crate::scenes;
use crate::stage::{Request, Stage};

const LONGEST_TILE_SIDE: u32 = 4096;

pub fn draw(gpu: &Gpu, size: [u32; 2]) -> Result<RgbaImage> {
    let tile = UVec2::from(size);
    ensure!(
        tile.max_element() <= LONGEST_TILE_SIDE,
        "the gallery would be too large; keep each side of --size to {LONGEST_TILE_SIDE} or less"
    );
    let gap = tile.x.div_ceil(40);
    let letters = tile.x as f32 / 24.0;
    let cell = tile + uvec2(gap, gap + (1.6 * letters) as u32);
    let count = scenes::ALL.len() as u32;
    // As many columns as leave no gap in the last row.
    let columns = (3..=5).find(|&columns| count.is_multiple_of(columns)).unwrap_or(4);
    let whole = cell * uvec2(columns, count.div_ceil(columns)) + gap;
    let mut gallery = RgbaImage::from_pixel(whole.x, whole.y, Rgba(to_bytes(rgb(0x14161B).extend(1.0))));

    for (scene, index) in scenes::ALL.iter().zip(0..) {
        let corner = cell * uvec2(index % columns, index / columns) + gap;
        let request = Request { scene, pictures: &[], size, time: 0.0, wgsl: false };
        let picture = Stage::headless(gpu, &request)?.photograph(request.time)?;
        imageops::replace(&mut gallery, &picture, corner.x.into(), corner.y.into());

        let pen = corner.as_vec2() + vec2(0.0, tile.y as f32 + 0.35 * letters);
        let name = Text { words: scene.name, size: letters, color: rgb(0xFFFFFF) };
        name.write(&mut gallery, pen);
        let summary = Text { words: scene.summary, size: 0.8 * letters, color: rgb(0xA4ACBA) };
        summary.write(&mut gallery, pen + vec2(name.width() + 0.6 * letters, 0.16 * letters));
    }
    Ok(gallery)
}
