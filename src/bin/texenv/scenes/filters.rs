//! One small texture, magnified by each of four filters.

use image::imageops;
use texenv::glam::{Vec2, vec2};
use texenv::{Context, DetailMode, Dialect, MagFilter, Result, TexParameter, TextureTarget};

use super::{Entry, Pictures, Scene};
use crate::art::patterns;
use crate::kit::{self, Frame, Labels, Sampling, Texture};

pub const ENTRY: Entry = Entry {
    name: "filters",
    summary: "four ways to magnify one texture",
    dialect: Dialect::Arb,
    pictures: &["pattern", "detail"],
    build,
};

const FILTERS: [(&str, MagFilter); 4] = [
    ("linear", MagFilter::Linear),
    ("filter4", MagFilter::Filter4),
    ("sharpen", MagFilter::LinearSharpen),
    ("detail", MagFilter::LinearDetail),
];
/// Few enough texels for every pixel to be magnified.
const SIDE: u32 = 48;

struct Comparison {
    pattern: Texture,
    weave: Texture,
    labels: Labels,
}

fn build(gl: &mut Context, pictures: Pictures<'_>) -> Result<Box<dyn Scene>> {
    let shrink = |picture: &image::RgbaImage| {
        let (width, height) = picture.dimensions();
        let side = width.min(height);
        let middle = imageops::crop_imm(picture, (width - side) / 2, (height - side) / 2, side, side);
        imageops::resize(&*middle, SIDE, SIDE, imageops::Triangle)
    };
    let picture = pictures.get(0).map_or_else(|| patterns::rosettes(SIDE), shrink);
    let pattern = Texture::new(gl, &picture, Sampling::Tiled)?;
    Texture::set(gl, &[TexParameter::DetailLevel(-3), TexParameter::DetailMode(DetailMode::Modulate)])?;
    gl.detail_tex_func(TextureTarget::Texture2D, &[[-0.8, 0.0], [-2.0, 1.0]])?;
    gl.sharpen_tex_func(TextureTarget::Texture2D, &[[0.0, 0.0], [-2.0, 0.9]])?;
    let weave = Texture::detail(gl, &pictures.or(1, patterns::weave))?;
    Ok(Box::new(Comparison { pattern, weave, labels: Labels::default() }))
}

impl Scene for Comparison {
    fn draw(&mut self, gl: &mut Context, frame: Frame) -> Result {
        let width = frame.size().x / FILTERS.len() as f32;
        let panel = vec2(width - 1.0, frame.size().y);
        let center = 0.5 + vec2(0.12 * (0.31 * frame.time).sin(), 0.02 * frame.time);
        let half = (0.25 - 0.1 * (0.4 * frame.time).sin()) * panel / width;
        for ((name, filter), index) in FILTERS.into_iter().zip(0_u8..) {
            let corner = Vec2::X * (width * f32::from(index)).round();
            kit::scoped(gl, |gl| {
                frame.look_flat(gl)?;
                self.pattern.apply(gl, 0)?;
                self.weave.bind_as_detail(gl)?;
                Texture::set(gl, &[TexParameter::MagFilter(filter)])?;
                kit::rectangle(gl, [corner, corner + panel], [center - half, center + half])
            })?;
            self.labels.draw(gl, frame, name, (f32::from(index) + 0.5) / FILTERS.len() as f32)?;
        }
        Ok(())
    }
}
