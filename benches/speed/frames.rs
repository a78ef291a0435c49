//! What the benchmark draws, and how texenv draws it.

use texenv::*;

pub const SIDE: u32 = 1024;
pub const TEXTURE_SIDE: u32 = 256;

#[derive(Clone, Copy)]
pub struct Quad {
    origin: [f32; 2],
    side: f32,
    /// How much of the texture it shows.
    extent: f32,
    pub color: [f32; 4],
}

impl Quad {
    /// The position in pixels and the texture coordinates of each corner.
    pub fn corners(self) -> [([f32; 2], [f32; 2]); 4] {
        let Self { origin: [left, bottom], side, extent, .. } = self;
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]
            .map(|[x, y]| ([left + x * side, bottom + y * side], [x * extent, y * extent]))
    }
}

/// Four quads that each cover the frame.
pub fn layers() -> Vec<Quad> {
    vec![Quad { origin: [0.0; 2], side: SIDE as f32, extent: 1.0, color: [1.0; 4] }; 4]
}

/// Quads of 4 by 4 pixels on a grid, which overlap once there are more than 10,000.
pub fn sprites(count: usize) -> Vec<Quad> {
    let sprite = |index: usize| Quad {
        origin: [index % 100, index / 100 % 100].map(|cell| 10.0 * cell as f32),
        side: 4.0,
        extent: 1.0 / 64.0,
        color: [(index % 7) as f32 / 6.0, 1.0, (index % 5) as f32 / 4.0, 1.0],
    };
    (0..count).map(sprite).collect()
}

pub fn texels(seed: usize) -> Vec<u8> {
    (0..4 * TEXTURE_SIDE.pow(2) as usize)
        .map(|index| 255 - ((index / 32 + seed * (index % 4 + 1) * 11) % 96) as u8)
        .collect()
}

fn linear_texture(gl: &mut Context, target: TextureTarget, name: u32) -> Result {
    gl.bind_texture(target, name)?;
    gl.tex_parameter(target, TexParameter::MinFilter(MinFilter::Linear))?;
    gl.enable(target.token().try_into()?)
}

/// A context that draws in pixels, with textures 1 to `units` on as many units.
pub fn textured(gpu: &Gpu, units: usize, blends: bool) -> anyhow::Result<Context> {
    let mut config = FramebufferConfig::default();
    (config.depth, config.stencil) = (false, false);
    let mut gl = Context::new(gpu, Options::default());
    gl.set_framebuffer(&Framebuffer::new(gpu, SIDE, SIDE, config)?)?;
    gl.ortho(0.0, SIDE.into(), 0.0, SIDE.into(), -1.0, 1.0)?;
    for unit in (0..units).rev() {
        gl.active_texture(unit as u32)?;
        linear_texture(&mut gl, TextureTarget::Texture2D, unit as u32 + 1)?;
        gl.tex_image_2d(
            ImageTarget::Texture2D,
            0,
            InternalFormat::Rgba8,
            [TEXTURE_SIDE; 2],
            0,
            Pixels::rgba8(&texels(unit)),
        )?;
    }
    gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
    if blends {
        gl.enable(Capability::Blend)?;
    }
    Ok(gl)
}

/// Gives unit 0 a 3D or 4D texture of 65,536 texels, and coordinates that move along every axis.
pub fn use_table(gl: &mut Context, target: TextureTarget) -> Result {
    linear_texture(gl, target, 100)?;
    let (texels, format) = (texels(0), InternalFormat::Rgba8);
    match target {
        TextureTarget::Texture3D => {
            gl.tex_image_3d(ImageTarget::Texture3D, 0, format, [64, 32, 32], 0, Pixels::rgba8(&texels))?
        }
        _ => gl.tex_image_4d(ImageTarget::Texture4D, 0, format, [16; 4], 0, Pixels::rgba8(&texels))?,
    }
    let along_q = if target == TextureTarget::Texture4D { 0.4 } else { 0.0 };
    gl.matrix_mode(MatrixMode::Texture)?;
    let [s, t] = [[1.0, 0.0, 0.7, along_q], [0.0, 1.0, 0.3, -along_q]].map(glam::Vec4::from);
    gl.load_matrix(glam::Mat4::from_cols(s, t, glam::Vec4::Z, glam::Vec4::W))?;
    gl.matrix_mode(MatrixMode::Modelview)
}

pub fn use_detail(gl: &mut Context) -> Result {
    gl.tex_image_2d(ImageTarget::Detail2D, 0, InternalFormat::Rgba8, [TEXTURE_SIDE; 2], 0, Pixels::rgba8(&texels(9)))?;
    gl.tex_parameter(TextureTarget::Texture2D, TexParameter::MagFilter(MagFilter::LinearDetail))
}

/// One frame in immediate mode. `before` runs ahead of each quad.
pub fn draw(gl: &mut Context, units: usize, quads: &[Quad], before: impl Fn(&mut Context, usize) -> Result) -> Result {
    gl.clear(ClearMask::COLOR)?;
    for (index, quad) in quads.iter().enumerate() {
        before(gl, index)?;
        gl.color4(quad.color);
        gl.begin(Primitive::Quads)?;
        for (position, coords) in quad.corners() {
            (0..units as u32).for_each(|set| gl.multi_tex_coord2(set, coords));
            gl.vertex2(position);
        }
        gl.end()?;
    }
    gl.finish()
}
