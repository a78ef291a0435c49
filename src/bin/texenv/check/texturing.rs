//! Texture environments, formats, filters and targets.

use texenv::glam::{Vec3, Vec4, vec4};
use texenv::{
    Capability, CombineFunction, CombineOperand, CombineSource, CompareMode, Context, Coord, EnvMode, ImageTarget,
    InternalFormat, MagFilter, MinFilter, PixelFormat, PixelType, Pixels, Result, TexEnv, TexGen, TexGenMode,
    TexParameter, TextureTarget, Wrap,
};

use super::{CONSTANT, Cases, PRIMARY, fill, saturated, steps};

const TEXEL: Vec4 = steps(150, 220, 100, 60);
pub(super) const ROW: [Vec4; 4] = [steps(250, 0, 40, 255), steps(0, 240, 80, 200), TEXEL, steps(20, 60, 250, 120)];
const FLAT: TextureTarget = TextureTarget::Texture2D;

pub(super) fn add(cases: &mut Cases) {
    modes(cases);
    combiners(cases);
    chains(cases);
    wraps(cases);
    mipmaps(cases);
    targets(cases);
    special_formats(cases);
}

fn floats(texels: &[Vec4]) -> Pixels<'_> {
    Pixels::new(PixelFormat::Rgba, PixelType::Float, texels)
}

/// Binds and enables a new texture with `Nearest` filters and no image.
pub(super) fn bind_new(gl: &mut Context, target: TextureTarget) -> Result {
    let name = gl.gen_texture()?;
    gl.bind_texture(target, name)?;
    gl.tex_parameter(target, TexParameter::MinFilter(MinFilter::Nearest))?;
    gl.tex_parameter(target, TexParameter::MagFilter(MagFilter::Nearest))?;
    gl.enable(Capability::try_from(target.token())?)
}

pub(super) fn bind_row(gl: &mut Context, format: InternalFormat, texels: &[Vec4]) -> Result {
    bind_new(gl, FLAT)?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, format, [texels.len() as u32, 1], 0, floats(texels))
}

/// Tables 3.22 and 3.23 of OpenGL 1.5.
fn modes(cases: &mut Cases) {
    use InternalFormat::*;
    let (rgb, grey) = (Some(TEXEL.truncate()), Some(Vec3::splat(TEXEL.x)));
    let formats = [
        (Alpha8, None, Some(TEXEL.w)),
        (Luminance8, grey, None),
        (Luminance8Alpha8, grey, Some(TEXEL.w)),
        (Intensity8, grey, Some(TEXEL.x)),
        (Rgb8, rgb, None),
        (Rgba8, rgb, Some(TEXEL.w)),
        (Rgba16, rgb, Some(TEXEL.w)),
    ];
    for (format, color, alpha) in formats {
        for mode in [EnvMode::Replace, EnvMode::Modulate, EnvMode::Decal, EnvMode::Blend, EnvMode::Add] {
            if mode == EnvMode::Decal && color != rgb {
                continue;
            }
            let texel = color.unwrap_or_default().extend(alpha.unwrap_or(1.0));
            let mut result = match mode {
                EnvMode::Replace => texel,
                EnvMode::Modulate => PRIMARY * texel,
                EnvMode::Decal => PRIMARY.lerp(texel, texel.w).with_w(PRIMARY.w),
                EnvMode::Blend => PRIMARY * (1.0 - texel) + CONSTANT * texel,
                _ => PRIMARY + texel,
            };
            if matches!(mode, EnvMode::Blend | EnvMode::Add) && format != Intensity8 {
                result.w = PRIMARY.w * texel.w;
            }
            let expected = color.map_or(PRIMARY, |_| result).with_w(alpha.map_or(PRIMARY.w, |_| result.w));
            cases.add(format!("{mode:?} with {format:?}"), move |gl| {
                bind_row(gl, format, &[TEXEL])?;
                gl.tex_env(TexEnv::Mode(mode)).and(gl.tex_env(TexEnv::Color(CONSTANT)))?;
                fill(gl).map(|()| expected)
            });
        }
    }
}

fn combiners(cases: &mut Cases) {
    use CombineFunction::*;
    use CombineOperand::*;
    use CombineSource::{Constant, PrimaryColor, Texture};
    let argument = |index: usize, turn: usize| {
        let (source, value) = [(Texture, TEXEL), (Constant, CONSTANT), (PrimaryColor, PRIMARY)][(index + turn) % 3];
        let alpha = Vec4::splat(value.w);
        let operands =
            [(SrcColor, value), (OneMinusSrcColor, 1.0 - value), (SrcAlpha, alpha), (OneMinusSrcAlpha, 1.0 - alpha)];
        let (operand, value) = operands[(index * 3 + turn) % 4];
        (source, operand, value.truncate())
    };
    for function in [Replace, Modulate, Add, AddSigned, Interpolate, Subtract, Dot3Rgb, Dot3Rgba] {
        for (turn, scale) in [1.0, 2.0, 1.0, 4.0].into_iter().enumerate() {
            let arguments = [0, 1, 2].map(|index| argument(index, turn));
            let [a, b, c] = arguments.map(|argument| argument.2);
            let result = match function {
                Replace => a,
                Modulate => a * b,
                Add => a + b,
                AddSigned => a + b - 0.5,
                Interpolate => a * c + b * (1.0 - c),
                Subtract => a - b,
                _ => Vec3::splat(4.0 * (a - 0.5).dot(b - 0.5)),
            };
            let expected = (result * scale).extend(if function == Dot3Rgba { result.x } else { PRIMARY.w * TEXEL.w });
            let [sources, operands] =
                [arguments.map(|it| format!("{:?}", it.0)), arguments.map(|it| format!("{:?}", it.1))];
            cases.add(
                format!("combine {function:?} of {} as {}", sources.join(", "), operands.join(", ")),
                move |gl| {
                    bind_row(gl, InternalFormat::Rgba8, &[TEXEL])?;
                    let [a, b, c] = arguments;
                    let settings = [
                        [TexEnv::Mode(EnvMode::Combine), TexEnv::CombineRgb(function), TexEnv::RgbScale(scale)],
                        [TexEnv::Source0Rgb(a.0), TexEnv::Source1Rgb(b.0), TexEnv::Source2Rgb(c.0)],
                        [TexEnv::Operand0Rgb(a.1), TexEnv::Operand1Rgb(b.1), TexEnv::Operand2Rgb(c.1)],
                    ];
                    settings
                        .into_iter()
                        .flatten()
                        .chain([TexEnv::Color(CONSTANT)])
                        .try_for_each(|it| gl.tex_env(it))?;
                    fill(gl).map(|()| expected)
                },
            );
        }
    }
}

fn chains(cases: &mut Cases) {
    for (units, format) in [2, 4, 8].into_iter().flat_map(|n| [(n, InternalFormat::Rgb8), (n, InternalFormat::Rgb16)]) {
        cases.add(format!("{units} units with {format:?}"), move |gl| {
            let mut expected = PRIMARY;
            for unit in 0..units {
                let (adds, texel) = (unit % 2 == 1, ROW[unit as usize % 4].with_w(1.0));
                gl.active_texture(unit)?;
                bind_row(gl, format, &ROW)?;
                gl.multi_tex_coord1(unit, (unit as f32 + 0.5) / 4.0);
                gl.tex_env(TexEnv::Mode(if adds { EnvMode::Add } else { EnvMode::Modulate }))?;
                expected = saturated(if adds { expected + texel.with_w(0.0) } else { expected * texel });
            }
            fill(gl).map(|()| expected)
        });
    }
}

/// Section 3.8.7 of OpenGL 1.5, on a row of four texels.
fn wrapped(wrap: Wrap, filter: MagFilter, s: f32) -> Vec4 {
    let u = 4.0 * if wrap == Wrap::Clamp { s.clamp(0.0, 1.0) } else { s };
    let texel = |at: f32| match (wrap, at.floor() as i32) {
        (Wrap::Repeat, index) => ROW[index.rem_euclid(4) as usize],
        (Wrap::MirroredRepeat, index) => ROW[index.rem_euclid(8).min((-1 - index).rem_euclid(8)) as usize],
        (Wrap::ClampToEdge, index) => ROW[index.clamp(0, 3) as usize],
        (Wrap::Clamp, index) if filter == MagFilter::Nearest => ROW[index.clamp(0, 3) as usize],
        (_, index) => ROW.get(index as usize).copied().unwrap_or(CONSTANT),
    };
    if filter == MagFilter::Nearest { texel(u) } else { texel(u - 0.5).lerp(texel(u + 0.5), (u - 0.5).rem_euclid(1.0)) }
}

fn wraps(cases: &mut Cases) {
    for wrap in [Wrap::Repeat, Wrap::MirroredRepeat, Wrap::Clamp, Wrap::ClampToEdge, Wrap::ClampToBorder] {
        for filter in [MagFilter::Nearest, MagFilter::Linear] {
            for s in [-0.3125, 0.4375, 1.0625] {
                cases.add(format!("{wrap:?} with {filter:?} at {s}"), move |gl| {
                    bind_row(gl, InternalFormat::Rgba8, &ROW)?;
                    let settings = [
                        TexParameter::WrapS(wrap),
                        TexParameter::MagFilter(filter),
                        TexParameter::BorderColor(CONSTANT),
                    ];
                    settings.into_iter().try_for_each(|setting| gl.tex_parameter(FLAT, setting))?;
                    gl.tex_coord2([s, 0.5]);
                    fill(gl).map(|()| PRIMARY * wrapped(wrap, filter, s))
                });
            }
        }
    }
}

fn mipmaps(cases: &mut Cases) {
    use MinFilter::*;
    let between = ROW[1].lerp(ROW[2], 0.25);
    // Hardware may find the level of detail roughly, so the fractional one comes from the clamps.
    let rows = [(Linear, false, ROW[0]), (NearestMipmapNearest, false, ROW[2]), (LinearMipmapNearest, true, ROW[1])];
    let blending = [(NearestMipmapLinear, true, between), (LinearMipmapLinear, true, between)];
    for (filter, is_clamped, expected) in rows.into_iter().chain(blending) {
        cases.add(format!("minifying with {filter:?}"), move |gl| {
            bind_new(gl, FLAT)?;
            for (level, color) in (0..).zip(ROW) {
                let side = 8 >> level;
                gl.tex_image_2d(
                    ImageTarget::Texture2D,
                    level,
                    InternalFormat::Rgba8,
                    [side; 2],
                    0,
                    floats(&[color; 64]),
                )?;
            }
            gl.tex_parameter(FLAT, TexParameter::MinFilter(filter))?;
            gl.tex_parameter(FLAT, TexParameter::MaxLod(if is_clamped { 1.25 } else { 1000.0 }))?;
            // Four texels a pixel.
            gl.enable(Capability::TextureGenS)?;
            gl.tex_gen(Coord::S, TexGen::Mode(TexGenMode::ObjectLinear))?;
            gl.tex_gen(Coord::S, TexGen::ObjectPlane(Vec4::X * 2.0))?;
            fill(gl).map(|()| PRIMARY * expected)
        });
    }
}

fn targets(cases: &mut Cases) {
    use ImageTarget::*;
    type Define = fn(&mut Context, InternalFormat, Pixels<'_>) -> Result;
    let rows: [(TextureTarget, Vec4, Define); 4] = [
        (TextureTarget::Texture1D, vec4(0.6, 0.0, 0.0, 1.0), |gl, it, row| {
            gl.tex_image_1d(Texture1D, 0, it, [4], 0, row)
        }),
        (TextureTarget::Rectangle, vec4(0.5, 1.5, 0.0, 1.0), |gl, it, row| {
            gl.tex_image_2d(Rectangle, 0, it, [2; 2], 0, row)
        }),
        (TextureTarget::Texture3D, vec4(0.2, 0.2, 0.7, 1.0), |gl, it, row| {
            gl.tex_image_3d(Texture3D, 0, it, [1, 2, 2], 0, row)
        }),
        (TextureTarget::Texture4D, vec4(0.2, 0.2, 0.2, 0.7), |gl, it, row| {
            gl.tex_image_4d(Texture4D, 0, it, [1, 1, 2, 2], 0, row)
        }),
    ];
    for (target, coords, define) in rows {
        cases.add(format!("lookup in {target:?}"), move |gl| {
            bind_new(gl, target)?;
            define(gl, InternalFormat::Rgba8, floats(&ROW))?;
            gl.tex_coord4(coords);
            fill(gl).map(|()| PRIMARY * ROW[2])
        });
    }
    const FACES: [ImageTarget; 6] =
        [CubeMapPositiveX, CubeMapNegativeX, CubeMapPositiveY, CubeMapNegativeY, CubeMapPositiveZ, CubeMapNegativeZ];
    let color_of = |face: usize| TEXEL.with_x(face as f32 / 5.0);
    for (face, direction) in Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]).enumerate() {
        cases.add(format!("lookup in {:?}", FACES[face]), move |gl| {
            bind_new(gl, TextureTarget::CubeMap)?;
            for (index, target) in FACES.into_iter().enumerate() {
                gl.tex_image_2d(target, 0, InternalFormat::Rgba8, [1, 1], 0, floats(&[color_of(index)]))?;
            }
            gl.tex_coord3(direction + 0.25);
            fill(gl).map(|()| PRIMARY * color_of(face))
        });
    }
}

fn special_formats(cases: &mut Cases) {
    for (r, light) in [(0.49, 1.0), (0.51, 0.0)] {
        cases.add(format!("shadow map at {r}"), move |gl| {
            bind_new(gl, FLAT)?;
            let depth = Pixels::new(PixelFormat::DepthComponent, PixelType::Float, &[0.5f32]);
            gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::DepthComponent24, [1, 1], 0, depth)?;
            gl.tex_parameter(FLAT, TexParameter::CompareMode(CompareMode::CompareRToTexture))?;
            gl.tex_coord3([0.5, 0.5, r]);
            fill(gl).map(|()| (PRIMARY * light).with_w(PRIMARY.w))
        });
    }
    cases.add("DXT1 block", |gl| {
        // Yellow and blue, with every texel choosing the second.
        let block = [0xE0, 0xFF, 0x1F, 0x00, 0x55, 0x55, 0x55, 0x55];
        bind_new(gl, FLAT)?;
        gl.compressed_tex_image_2d(
            ImageTarget::Texture2D,
            0,
            InternalFormat::CompressedRgbS3tcDxt1,
            [4, 4],
            0,
            &block,
        )?;
        fill(gl).map(|()| PRIMARY * vec4(0.0, 0.0, 1.0, 1.0))
    });
}
