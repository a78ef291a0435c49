//! SGIS_texture4D and SGIS_pixel_texture: a picture sent through a table of red, green, blue and the hour of the day.

use texenv::glam::{Mat4, Vec2, Vec3, Vec4, uvec3, vec2, vec3};
use texenv::{
    Capability, Context, CopyPixelsType, Dialect, EnvMode, ImageTarget, InternalFormat, MinFilter, PixelFormat, Pixels,
    Primitive, Result, TexEnv, TexParameter, TextureTarget, Wrap,
};

use super::{Entry, Pictures, Scene};
use crate::art::{ease, gradient, lakeside, luma};
use crate::kit::{self, Frame, Labels, Sampling, Texture};

pub const ENTRY: Entry = Entry {
    name: "lut4d",
    summary: "one picture through a table of colour and hour",
    dialect: Dialect::Arb,
    pictures: &["picture"],
    build,
};

/// The table's texels along red, green and blue.
const SIDE: u32 = 32;
const SECONDS_A_LOOK: f32 = 6.0;

/// How an hour looks: a tint for each brightness, and how much of the true colour stays.
struct Look {
    name: &'static str,
    tints: [(f32, u32); 4],
    kept: f32,
}

const LOOKS: [Look; 4] = [
    Look { name: "dawn", tints: [(0.05, 0x1A1630), (0.45, 0x7A6C9E), (0.75, 0xEDB0B4), (0.95, 0xFFEBCC)], kept: 0.14 },
    Look { name: "noon", tints: [(0.0, 0x000000), (0.4, 0x666666), (0.6, 0x999999), (1.0, 0xFFFFFF)], kept: 1.0 },
    Look { name: "dusk", tints: [(0.1, 0x16061C), (0.45, 0x7C2444), (0.72, 0xEC6430), (0.95, 0xFFD470)], kept: 0.04 },
    Look { name: "night", tints: [(0.1, 0x02040C), (0.5, 0x0A1634), (0.82, 0x24447C), (1.0, 0x9CB8E4)], kept: 0.03 },
];
const BANDS: f32 = LOOKS.len() as f32;
/// How far the edge of a band leans from its middle, as a share of the width.
const SLANT: f32 = 0.035;

struct Day {
    picture: Texture,
    aspect: f32,
    table: u32,
    labels: Labels,
}

fn build(gl: &mut Context, pictures: Pictures<'_>) -> Result<Box<dyn Scene>> {
    let table = gl.gen_texture()?;
    gl.bind_texture(TextureTarget::Texture4D, table)?;
    // The hour alone keeps its initial wrap, so that night runs into dawn.
    for wrap in [TexParameter::WrapS, TexParameter::WrapT, TexParameter::WrapR] {
        gl.tex_parameter(TextureTarget::Texture4D, wrap(Wrap::ClampToEdge))?;
    }
    gl.tex_parameter(TextureTarget::Texture4D, TexParameter::MinFilter(MinFilter::Linear))?;
    let texels: Vec<Vec3> = LOOKS.iter().flat_map(graded_colors).collect();
    let (size, pixels) = ([SIDE, SIDE, SIDE, BANDS as u32], Pixels::of(PixelFormat::Rgb, &texels));
    gl.tex_image_4d(ImageTarget::Texture4D, 0, InternalFormat::Rgb8, size, 0, pixels)?;

    let picture = pictures.or(0, || lakeside::picture([1280, 800]));
    let aspect = picture.width() as f32 / picture.height() as f32;
    Ok(Box::new(Day {
        picture: Texture::new(gl, &picture, Sampling::Whole)?,
        aspect,
        table,
        labels: Labels::default(),
    }))
}

fn graded_colors(look: &Look) -> impl Iterator<Item = Vec3> {
    (0..SIDE.pow(3)).map(|index| {
        let color = (uvec3(index % SIDE, index / SIDE % SIDE, index / SIDE / SIDE).as_vec3() + 0.5) / SIDE as f32;
        gradient(&look.tints, luma(color)).lerp(color, look.kept)
    })
}

impl Scene for Day {
    fn draw(&mut self, gl: &mut Context, frame: Frame) -> Result {
        // The day lingers on each look before it moves to the next.
        let passed = frame.time / SECONDS_A_LOOK;
        let passed = passed.floor() + ease(0.2, 0.8, passed.rem_euclid(1.0));
        let hour = |band: usize| ((band as f32 + 0.5 + passed) / BANDS).rem_euclid(1.0);
        let middle = |band: usize| (band as f32 + 0.5) / BANDS;
        kit::backdrop(gl, frame, self.picture, self.aspect)?;
        kit::scoped(gl, |gl| {
            gl.color_mask([false, false, false, true])?;
            (0..LOOKS.len()).try_for_each(|band| fill_band(gl, frame, band, hour(band)))
        })?;
        kit::scoped(gl, |gl| {
            gl.bind_texture(TextureTarget::Texture4D, self.table)?;
            gl.enable(Capability::Texture4D)?;
            gl.tex_env(TexEnv::Mode(EnvMode::Replace))?;
            // Each pixel's red, green, blue and alpha become its s, t, r and q.
            gl.enable(Capability::PixelTexture)?;
            gl.window_pos(Vec3::ZERO)?;
            gl.copy_pixels([0, 0], frame.pixels.into(), CopyPixelsType::Color)?;
            gl.disable(Capability::PixelTexture)?;
            (0..LOOKS.len()).try_for_each(|band| draw_cube(gl, frame, middle(band) - 0.8 * SLANT, hour(band)))
        })?;
        (0..LOOKS.len()).try_for_each(|band| {
            let look = &LOOKS[(hour(band) * BANDS) as usize % LOOKS.len()];
            self.labels.draw(gl, frame, look.name, middle(band) + 0.8 * SLANT)
        })
    }
}

/// Fills a band and all to its right with an hour, as alpha.
fn fill_band(gl: &mut Context, frame: Frame, band: usize, hour: f32) -> Result {
    let left = if band == 0 { -SLANT } else { band as f32 / BANDS };
    gl.color4(Vec4::splat(hour));
    gl.begin(Primitive::Quads)?;
    for corner in [vec2(left - SLANT, 0.0), Vec2::X, Vec2::ONE, vec2(left + SLANT, 1.0)] {
        gl.vertex2(corner * frame.size());
    }
    gl.end()
}

/// The table itself at one hour, as the cube of all colours.
fn draw_cube(gl: &mut Context, frame: Frame, across: f32, hour: f32) -> Result {
    let side = 0.05 * frame.size().x.min(1.6 * frame.size().y);
    gl.load_matrix(Mat4::from_translation(vec3(across * frame.size().x, 1.3 * side, 0.0)))?;
    gl.scale([side, side, 0.5])?;
    gl.rotate(30.0, Vec3::X)?;
    gl.rotate(25.0 * frame.time - 40.0, Vec3::Y)?;
    gl.enable(Capability::CullFace)?;
    gl.begin(Primitive::Quads)?;
    for [normal, right, up] in [[Vec3::X, Vec3::Y, Vec3::Z], [Vec3::Y, Vec3::Z, Vec3::X], [Vec3::Z, Vec3::X, Vec3::Y]] {
        let near = [Vec3::ZERO, right, right + up, up].map(|corner| corner + normal);
        for color in near.into_iter().chain([Vec3::ZERO, up, right + up, right]) {
            gl.tex_coord4(color.extend(hour));
            gl.vertex3(color - 0.5);
        }
    }
    gl.end()
}
