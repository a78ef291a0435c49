//! Large lists and static buffers stay on the GPU, where shaders transform and light them.
//! They must look like the same vertices in immediate mode, which the CPU processes.

use glam::{Vec3, Vec4};
use texenv::Capability::*;
use texenv::*;

use crate::random::{Dice, seeds};
use crate::support::*;

const SIDE: u32 = 64;
const CELLS: usize = 24;

/// `InterleavedFormat::T2fC4fN3fV3f`.
type Vertex = [f32; 12];

/// The quads of a rolling landscape, some of whose slopes face away.
fn landscape() -> Vec<Vertex> {
    let vertex = |column: usize, row: usize| {
        let [s, t] = [column, row].map(|step| step as f32 / CELLS as f32);
        let normal = Vec3::new(-(6.0 * s).cos(), (5.0 * t).sin(), 1.2).normalize() * 0.9;
        let height = 0.4 * ((6.0 * s).sin() + (5.0 * t).cos());
        [s, t, s, 1.0 - t, 0.5, 0.5 + s / 2.0, normal.x, normal.y, normal.z, 2.5 * s - 1.25, 2.5 * t - 1.25, height]
    };
    let cells = (0..CELLS * CELLS).map(|cell| (cell % CELLS, cell / CELLS));
    cells.flat_map(|(x, y)| [vertex(x, y), vertex(x + 1, y), vertex(x + 1, y + 1), vertex(x, y + 1)]).collect()
}

fn immediate(gl: &mut Context, vertices: &[Vertex]) -> Result {
    // Short primitives are never worth keeping on the GPU.
    vertices.chunks(4 * CELLS).try_for_each(|row| {
        gl.begin(Primitive::Quads)?;
        for &[s, t, red, green, blue, alpha, nx, ny, nz, x, y, z] in row {
            gl.tex_coord2([s, t]);
            gl.color4([red, green, blue, alpha]);
            gl.normal([nx, ny, nz]);
            gl.vertex3([x, y, z]);
        }
        gl.end()
    })
}

fn vector(dice: &mut Dice, low: f64, high: f64) -> Vec4 {
    dice.array(|dice| dice.between(low, high) as f32).into()
}

fn light_up(gl: &mut Context, dice: &mut Dice) -> Result {
    gl.enable(Lighting)?;
    for (index, switch) in [(0, Light0), (5, Light5)] {
        gl.enable(switch)?;
        gl.light(index, Light::Position(vector(dice, -1.0, 1.0).with_z(2.0).with_w(dice.pick(&[0.0, 1.0, 2.0]))))?;
        gl.light(index, Light::Ambient(vector(dice, 0.0, 0.2)))?;
        gl.light(index, Light::Diffuse(vector(dice, 0.2, 0.8)))?;
        gl.light(index, Light::Specular(vector(dice, 0.0, 0.8)))?;
        gl.light(index, Light::QuadraticAttenuation(dice.pick(&[0.0, 0.1])))?;
        gl.light(index, Light::SpotCutoff(dice.pick(&[180.0, 40.0])))?;
        gl.light(index, Light::SpotExponent(dice.pick(&[0.0, 4.0])))?;
    }
    for face in [Face::Front, Face::Back] {
        gl.material(face, Material::Diffuse(vector(dice, 0.3, 1.0)))?;
        gl.material(face, Material::Specular(vector(dice, 0.0, 1.0)))?;
        gl.material(face, Material::Emission(vector(dice, 0.0, 0.2)))?;
        gl.material(face, Material::Shininess(dice.pick(&[0.0, 3.0, 20.0])))?;
    }
    gl.color_material(dice.pick(Face::ALL), dice.pick(ColorMaterialMode::ALL))?;
    gl.light_model(LightModel::LocalViewer(dice.flip()))?;
    gl.light_model(LightModel::TwoSide(dice.flip()))?;
    gl.light_model(LightModel::ColorControl(dice.pick(ColorControl::ALL)))
}

fn texture(gl: &mut Context, dice: &mut Dice) -> Result {
    new_texture(gl, T2D)?;
    set_filters(gl, T2D, MinFilter::Linear, MagFilter::Linear)?;
    let bright: Vec<u8> = dice.bytes(16).iter().map(|byte| byte | 64).collect();
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, [2, 2], 0, Pixels::rgba8(&bright))?;
    gl.multi_tex_coord2(1, [0.3, 0.6]);
    for (coord, switch) in [(Coord::S, TextureGenS), (Coord::T, TextureGenT)] {
        let (plane, line) = (vector(dice, 0.25, 1.0), dice.array(|dice| dice.between(0.25, 1.0) as f32));
        let settings =
            [TexGen::EyePlane, TexGen::ObjectPlane, TexGen::EyePoint, TexGen::ObjectPoint].map(|set| set(plane));
        let others = [TexGen::EyeLine(line), TexGen::ObjectLine(line), TexGen::Mode(dice.pick(TexGenMode::ALL))];
        settings.into_iter().chain(others).try_for_each(|setting| gl.tex_gen(coord, setting))?;
        if !dice.one_in(3) {
            gl.enable(switch)?;
        }
    }
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.rotate(dice.pick(&[0.0, 40.0]), Vec3::Z)?;
    gl.matrix_mode(MatrixMode::Modelview)
}

fn random_state(dice: &mut Dice) -> Result<Context> {
    let mut context =
        context_on(gpu(), Options::default().with_tier(dice.pick(&[Tier::Auto, Tier::Specialised])), SIDE);
    let gl = &mut context;
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.frustum(-0.5, 0.5, -0.5, 0.5, 1.0, 9.0)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.translate([0.0, 0.0, -3.0])?;
    if !dice.one_in(4) {
        light_up(gl, dice)?;
    }
    for unit in 0..dice.below(3) as u32 {
        gl.active_texture(unit)?;
        texture(gl, dice)?;
    }
    gl.clip_plane(2, vector(dice, 0.25, 1.0))?;
    gl.fog(FogParameter::Mode(dice.pick(FogMode::ALL)))?;
    gl.fog(FogParameter::Color(vector(dice, 0.0, 1.0)))?;
    gl.fog(FogParameter::Density(0.25))?;
    gl.fog(FogParameter::End(6.0))?;
    gl.fog(FogParameter::CoordSource(dice.often(FogCoordSource::FragmentDepth, FogCoordSource::ALL)))?;
    gl.fog(FogParameter::DistanceMode(dice.pick(FogDistanceMode::ALL)))?;
    gl.fog_coord(2.0);
    gl.secondary_color([0.1, 0.0, 0.2]);
    gl.shade_model(dice.often(ShadeModel::Smooth, ShadeModel::ALL))?;
    gl.front_face(dice.often(Winding::Ccw, Winding::ALL))?;
    gl.cull_face(if gl.get(Query::FrontFace)? == Winding::Cw.into() { Face::Front } else { Face::Back })?;
    for capability in [Fog, ColorMaterial, ColorSum, Normalize, RescaleNormal, ClipPlane2, CullFace] {
        if dice.one_in(3) {
            gl.enable(capability)?;
        }
    }
    gl.enable(DepthTest)?;
    gl.rotate(dice.between(20.0, 60.0) as f32, vector(dice, 0.1, 1.0).truncate())?;
    gl.scale(vector(dice, 0.8, 1.2).truncate())?;
    Ok(context)
}

/// Draws until the geometry has settled, and gives the picture. `resident` is where the last frame must draw from.
#[track_caller]
fn settle(gl: &mut Context, resident: bool, draw: impl Fn(&mut Context) -> Result) -> Result<Vec<[u8; 4]>> {
    let mut before = 0;
    for _ in 0..3 {
        before = gl.counters().resident_draws;
        gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
        draw(gl)?;
        gl.flush()?;
    }
    assert_eq!(gl.counters().resident_draws > before, resident);
    Ok(picture(gl))
}

#[track_caller]
fn assert_alike(actual: &[[u8; 4]], expected: &[[u8; 4]], what: &str) {
    let differs = |(a, b): &(&[u8; 4], &[u8; 4])| (0..4).any(|channel| a[channel].abs_diff(b[channel]) > 2);
    let wrong: Vec<_> = actual.iter().zip(expected).filter(differs).collect();
    // The CPU culls before the hardware snaps, and cuts a quad that faces the screen along its other diagonal.
    assert!(
        wrong.len() <= actual.len() / 200,
        "{what}: {} pixels differ, such as {:?}",
        wrong.len(),
        wrong[wrong.len() / 2]
    );
    assert!(expected.iter().filter(|&&pixel| pixel != [0; 4]).count() > expected.len() / 8, "{what} draws too little");
}

fn static_buffer(gl: &mut Context, vertices: &[Vertex]) -> Result {
    gl.bind_buffer(BufferTarget::Array, 1)?;
    gl.buffer_data(BufferTarget::Array, vertices, BufferUsage::StaticDraw)?;
    gl.interleaved_arrays(InterleavedFormat::T2fC4fN3fV3f, 0, Pointer::Offset(0))
}

#[test]
fn lists_and_static_buffers_look_like_immediate_mode() -> Result {
    let vertices = landscape();
    for (seed, mut dice) in seeds(12) {
        let gl = &mut random_state(&mut dice)?;
        let expected = settle(gl, false, |gl| immediate(gl, &vertices))?;
        compile(gl, 1, |gl| immediate(gl, &vertices))?;
        assert_alike(&settle(gl, true, |gl| gl.call_list(1))?, &expected, &format!("the list of seed {seed}"));
        static_buffer(gl, &vertices)?;
        let actual = settle(gl, true, |gl| gl.draw_arrays(Primitive::Quads, 0, vertices.len() as u32))?;
        assert_alike(&actual, &expected, &format!("the buffer of seed {seed}"));
    }
    Ok(())
}

#[test]
fn a_list_of_middle_size_stays_on_the_gpu_only_while_it_is_lit() -> Result {
    let (gl, vertices) = (&mut context_on(gpu(), Options::default(), SIDE), landscape());
    let rows = &vertices[4 * CELLS * 10..][..4 * CELLS * 4];
    compile(gl, 1, |gl| immediate(gl, rows))?;
    for is_lit in [false, true] {
        let expected = settle(gl, false, |gl| immediate(gl, rows))?;
        assert_alike(&settle(gl, is_lit, |gl| gl.call_list(1))?, &expected, "the list");
        [Lighting, Light0].into_iter().try_for_each(|capability| gl.enable(capability))?;
    }
    Ok(())
}
