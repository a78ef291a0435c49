//! Gives a reference scene to the library, and compares the two pictures.

use glam::DVec4;
use texenv::*;

use super::picture;
use crate::reference::{Base, Bounds, Combiner, Comparison, CoordSet, Environment, Format, Image, SIZE, Scene};
use crate::reference::{Texture, Unit};

/// Draws the scene in a new context, and holds the picture against `expected`.
#[track_caller]
pub fn check_scene(mut gl: Context, scene: &Scene, expected: &[Bounds], what: &str) {
    set_up_scene(&mut gl, scene)
        .and_then(|()| draw_scene(&mut gl, scene))
        .unwrap_or_else(|error| panic!("{what}: {error}"));
    if let Some(fault) = fault(&picture(&mut gl), expected) {
        let units = scene.units.iter().enumerate().filter(|(_, unit)| unit.texture.is_some());
        let units: String = units
            .map(|(index, unit)| format!("\nunit {index}: {unit:.3?}\n  {:.3?}", scene.sets[unit.coord_set]))
            .collect();
        panic!("{what}: {fault}{units}");
    }
}

#[track_caller]
pub fn assert_within(actual: &[[u8; 4]], expected: &[Bounds], what: &str) {
    if let Some(fault) = fault(actual, expected) {
        panic!("{what}: {fault}");
    }
}

fn fault(actual: &[[u8; 4]], expected: &[Bounds]) -> Option<String> {
    // Half a step for rounding to 8 bits, and a little for 32-bit arithmetic.
    const ROUNDING: f64 = 0.6;
    assert_eq!(actual.len(), expected.len());
    let excess = |index: &usize| {
        let pixel = DVec4::from(actual[*index].map(f64::from));
        (expected[*index].low * 255.0 - pixel).max(pixel - expected[*index].high * 255.0).max_element()
    };
    let wrong: Vec<usize> = (0..actual.len()).filter(|index| excess(index) > ROUNDING).collect();
    let worst = *wrong.iter().max_by(|a, b| excess(a).total_cmp(&excess(b)))?;
    let (x, y) = (worst as u32 % SIZE, worst as u32 / SIZE);
    let (count, pixel, Bounds { low, high }) = (wrong.len(), actual[worst], expected[worst] * 255.0);
    Some(format!("{count} pixels are wrong; ({x}, {y}) is {pixel:?}, expected {low:.1} to {high:.1}"))
}

pub fn draw_scene(gl: &mut Context, scene: &Scene) -> Result {
    gl.begin(Primitive::Triangles)?;
    for corner in 0..3 {
        for (index, set) in scene.sets.iter().enumerate() {
            gl.multi_tex_coord4(index as u32, set.corners[corner].as_vec4());
        }
        gl.color4(scene.colors[corner].as_vec4());
        gl.normal(scene.normals[corner].as_vec3());
        gl.vertex4(scene.position(corner).as_vec4());
    }
    gl.end()
}

pub fn set_up_scene(gl: &mut Context, scene: &Scene) -> Result {
    gl.pixel_store(PixelStore::UnpackAlignment(1))?;
    for (index, set) in scene.sets.iter().enumerate() {
        gl.select_texture_transform(index as u32)?;
        set_up_coords(gl, set)?;
    }
    gl.load_matrix(scene.modelview.as_mat4())?;
    for (index, unit) in scene.units.iter().enumerate() {
        gl.select_texture(index as u32)?;
        set_up_unit(gl, index as u32, unit)?;
    }
    if scene.texcombine_clamp { gl.enable(Capability::TexCombineClamp) } else { Ok(()) }
}

fn set_up_coords(gl: &mut Context, set: &CoordSet) -> Result {
    use Capability::*;
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.load_matrix(set.matrix.as_mat4())?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    for (axis, generator) in set.generators.iter().enumerate() {
        let Some(generator) = generator else { continue };
        let vector = generator.vector.as_vec4();
        let line = [&vector.to_array()[..], &generator.direction.as_vec3().to_array()].concat().try_into().unwrap();
        let setting = match generator.mode {
            TexGenMode::ObjectLinear => TexGen::ObjectPlane(vector),
            TexGenMode::ObjectDistanceToPoint => TexGen::ObjectPoint(vector),
            TexGenMode::ObjectDistanceToLine => TexGen::ObjectLine(line),
            TexGenMode::EyeDistanceToPoint => TexGen::EyePoint(vector),
            TexGenMode::EyeDistanceToLine => TexGen::EyeLine(line),
            _ => TexGen::EyePlane(vector),
        };
        gl.load_matrix(generator.modelview.as_mat4())?;
        gl.tex_gen(Coord::ALL[axis], TexGen::Mode(generator.mode))?;
        gl.tex_gen(Coord::ALL[axis], setting)?;
        gl.enable([TextureGenS, TextureGenT, TextureGenR, TextureGenQ][axis])?;
    }
    Ok(())
}

fn set_up_unit(gl: &mut Context, index: u32, unit: &Unit) -> Result {
    let Some(texture) = &unit.texture else { return Ok(()) };
    set_up_texture(gl, texture)?;
    if let Some(table) = &unit.table {
        let (width, entries) = (table.entries.size[0] as u32, Pixels::rgba8(&table.entries.texels));
        gl.color_table(ColorTableTarget::Texture, table.format.name, width, entries)?;
        gl.enable(Capability::TextureColorTable)?;
    }
    if gl.dialect() == Dialect::MultipleTextures && index > 0 {
        return gl.nth_tex_combine_func(index - 1, unit.texcombine[0], unit.texcombine[1]);
    }
    gl.tex_env(TexEnv::CoordSet(unit.coord_set as u32))?;
    gl.tex_env(TexEnv::LodBias(unit.lod_bias as f32))?;
    set_up_environment(gl, &unit.environment)
}

fn set_up_environment(gl: &mut Context, environment: &Environment) -> Result {
    use TexEnv::*;
    let Environment { mode, color, bias, rgb, alpha } = *environment;
    let mut settings = vec![Mode(mode), Color(color.as_vec4()), Bias(bias.as_vec4())];
    settings.extend([CombineRgb(rgb.function), CombineAlpha(alpha.function)]);
    settings.extend([RgbScale(rgb.scale as f32), AlphaScale(alpha.scale as f32)]);
    let count = if gl.dialect() == Dialect::Ext { 3 } else { 4 };
    let mut add = |combiner: Combiner, sources: [fn(_) -> _; 4], operands: [fn(_) -> _; 4]| {
        for (index, (source, operand)) in combiner.arguments.into_iter().enumerate().take(count) {
            settings.extend([sources[index](source), operands[index](operand)]);
        }
    };
    add(rgb, [Source0Rgb, Source1Rgb, Source2Rgb, Source3Rgb], [Operand0Rgb, Operand1Rgb, Operand2Rgb, Operand3Rgb]);
    let operands = [Operand0Alpha, Operand1Alpha, Operand2Alpha, Operand3Alpha];
    add(alpha, [Source0Alpha, Source1Alpha, Source2Alpha, Source3Alpha], operands);
    settings.into_iter().try_for_each(|setting| gl.tex_env(setting))
}

fn bind_new(gl: &mut Context, target: TextureTarget, format: Format, group: usize) -> Result {
    let name = gl.gen_texture()?;
    gl.bind_texture(target, name)?;
    let select = if format.groups == 2 { TexParameter::DualSelect } else { TexParameter::QuadSelect };
    gl.tex_parameter(target, select(group as u32))
}

fn set_up_texture(gl: &mut Context, texture: &Texture) -> Result {
    let target = texture.target;
    bind_new(gl, target, texture.format, texture.group)?;
    let first_face =
        if target == TextureTarget::CubeMap { ImageTarget::CubeMapPositiveX.token() } else { target.token() };
    for (token, levels) in (first_face..).zip(&texture.faces) {
        for (level, image) in (0..).zip(levels) {
            upload(gl, token.try_into()?, level, texture.format, image, texture.border as u32)?;
        }
    }
    if let Some(palette) = &texture.palette {
        let (width, entries) = (palette.entries.size[0] as u32, Pixels::rgba8(&palette.entries.texels));
        gl.color_table(target.token().try_into()?, palette.format.name, width, entries)?;
    }
    for setting in parameters(texture) {
        gl.tex_parameter(target, setting)?;
    }
    let points = |points: &[[f64; 2]]| points.iter().map(|point| point.map(|x| x as f32)).collect::<Vec<_>>();
    if let Some(detail) = &texture.detail {
        bind_new(gl, TextureTarget::Detail2D, detail.format, detail.group)?;
        upload(gl, ImageTarget::Detail2D, 0, detail.format, &detail.image, 0)?;
        gl.detail_tex_func(target, &points(&texture.detail_function))?;
    }
    if !matches!(target, TextureTarget::CubeMap | TextureTarget::Texture4D | TextureTarget::Rectangle) {
        gl.sharpen_tex_func(target, &points(&texture.sharpen_function))?;
    }
    if let Some(weights) = &texture.filter4_weights {
        gl.tex_filter_func(target, &weights.iter().map(|&weight| weight as f32).collect::<Vec<_>>())?;
    }
    gl.enable(target.token().try_into()?)
}

fn parameters(texture: &Texture) -> Vec<TexParameter> {
    use TexParameter as P;
    let [s, t, r, q] = texture.wraps;
    let [bias_s, bias_t, bias_r] = texture.axis_biases.map(|bias| bias as f32);
    let mut settings = vec![P::WrapS(s), P::WrapT(t), P::WrapR(r), P::WrapQ(q)];
    settings.extend([P::LodBiasS(bias_s), P::LodBiasT(bias_t), P::LodBiasR(bias_r)]);
    settings.extend([
        P::MinFilter(texture.min_filter),
        P::MagFilter(texture.mag_filter),
        P::BorderColor(texture.border_color.as_vec4()),
        P::MinLod(texture.lod_range[0] as f32),
        P::MaxLod(texture.lod_range[1] as f32),
        P::BaseLevel(texture.base_level as u32),
        P::MaxLevel(texture.max_level as u32),
        P::LodBias(texture.lod_bias as f32),
        P::DetailLevel(texture.detail_level),
        P::DetailMode(texture.detail_mode),
        P::ShadowAmbient(texture.shadow_ambient as f32),
        P::PostFilterScale(texture.scale.as_vec4()),
        P::PostFilterBias(texture.bias.as_vec4()),
        P::DepthTextureMode(match texture.depth_base {
            Base::Alpha => DepthTextureMode::Alpha,
            Base::Intensity => DepthTextureMode::Intensity,
            _ => DepthTextureMode::Luminance,
        }),
    ]);
    match texture.comparison {
        Some(Comparison::Arb(func)) => {
            settings.extend([P::CompareMode(CompareMode::CompareRToTexture), P::CompareFunc(func)]);
        }
        Some(Comparison::Sgix(operator)) => settings.extend([P::Compare(true), P::CompareOperator(operator)]),
        None => {}
    }
    if let Some(clipmap) = texture.clipmap {
        let depths = clipmap.virtual_range.map_or([0; 3], |[finest, count]| [finest, count, texture.faces[0].len()]);
        settings.extend([P::ClipmapCenter(clipmap.center), P::ClipmapOffset(clipmap.offset)]);
        settings.extend([P::ClipmapFrame(clipmap.frame as f32), P::ClipmapVirtualDepth(depths.map(|n| n as u32))]);
    }
    settings
}

fn upload(gl: &mut Context, target: ImageTarget, level: u32, format: Format, image: &Image, border: u32) -> Result {
    if let Some(blocks) = image.codes.as_ref().filter(|_| Format::COMPRESSED.contains(&format)) {
        let size = [image.size[0] as u32, image.size[1] as u32];
        return gl.compressed_tex_image_2d(target, level, format.name, size, border, blocks);
    }
    let depths: Vec<u8> = image.texels.iter().map(|texel| texel[0]).collect();
    let pixels = match (&image.codes, format.base) {
        (Some(indices), _) => Pixels::new(PixelFormat::ColorIndex, PixelType::UnsignedByte, indices),
        (_, Base::Depth) => Pixels::new(PixelFormat::DepthComponent, PixelType::UnsignedByte, &depths),
        _ => Pixels::rgba8(&image.texels),
    };
    match image.size.iter().map(|&side| side as u32).collect::<Vec<_>>()[..] {
        [s] => gl.tex_image_1d(target, level, format.name, [s], border, pixels),
        [s, t] => gl.tex_image_2d(target, level, format.name, [s, t], border, pixels),
        [s, t, r] => gl.tex_image_3d(target, level, format.name, [s, t, r], border, pixels),
        ref size => gl.tex_image_4d(target, level, format.name, size.try_into().unwrap(), border, pixels),
    }
}
