//! Dropping work early and sharing vertices change no pixel.

use glam::Vec3;
use texenv::Capability::*;
use texenv::*;

use crate::random::{Dice, seeds};
use crate::support::*;

const SIDE: u32 = 48;

/// The quads of a ring, band by band.
fn ring() -> Vec<[Vec3; 2]> {
    const STEPS: usize = 10;
    let vertex = |around: usize, across: usize| {
        let [(sin, cos), (rise, out)] =
            [around, across].map(|step| (step % STEPS) as f32 * std::f32::consts::TAU / STEPS as f32).map(f32::sin_cos);
        let normal = Vec3::new(cos * out, sin * out, rise);
        [Vec3::new(cos, sin, 0.0) + 0.5 * normal, normal]
    };
    let cells = (0..STEPS * STEPS).map(|cell| (cell / STEPS, cell % STEPS));
    cells.flat_map(|(x, y)| [vertex(x, y), vertex(x + 1, y), vertex(x + 1, y + 1), vertex(x, y + 1)]).collect()
}

fn quads(gl: &mut Context, vertices: &[[Vec3; 2]]) -> Result {
    gl.begin(Primitive::Quads)?;
    for &[position, normal] in vertices {
        gl.normal(normal);
        gl.vertex3(position);
    }
    gl.end()
}

/// A view from close by, in which some of the ring lies behind the eye.
fn random_view(dice: &mut Dice) -> Result<Context> {
    let mut gl = context_on(gpu(), Options::default(), SIDE);
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.frustum(-0.1, 0.1, -0.1, 0.1, 0.1, 9.0)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.translate([0.4, 0.0, -1.1])?;
    gl.rotate(dice.between(40.0, 70.0) as f32, [1.0, 0.3, 0.0])?;
    gl.material(Face::Back, Material::Diffuse(RED.into()))?;
    gl.light_model(LightModel::TwoSide(dice.flip()))?;
    gl.shade_model(dice.pick(ShadeModel::ALL))?;
    gl.cull_face(dice.pick(&[Face::Front, Face::Back]))?;
    gl.fog(FogParameter::Density(0.3))?;
    gl.blend_func(BlendFactor::One, BlendFactor::OneMinusSrcColor)?;
    [Lighting, Light0, Blend].into_iter().try_for_each(|capability| gl.enable(capability))?;
    [Fog, CullFace].into_iter().filter(|_| dice.flip()).try_for_each(|capability| gl.enable(capability))?;
    Ok(gl)
}

#[test]
fn a_mesh_looks_like_its_polygons_one_by_one() -> Result {
    let ring = ring();
    for (seed, mut dice) in seeds(12) {
        let gl = &mut random_view(&mut dice)?;
        let mut picture_of = |draw: &dyn Fn(&mut Context) -> Result| {
            gl.clear(ClearMask::COLOR).and_then(|()| draw(gl)).map(|()| picture(gl))
        };
        // Any other command keeps a quad from being collected with the next.
        let single = picture_of(&|gl| ring.chunks(4).try_for_each(|quad| quads(gl, quad).and_then(|()| gl.flush())))?;
        assert!(single.iter().filter(|&&pixel| pixel != [0; 4]).count() > single.len() / 8, "seed {seed} shows little");
        assert!(picture_of(&|gl| quads(gl, &ring))? == single, "seed {seed}: the whole mesh differs");
        let listed = picture_of(&|gl| compile(gl, 1, |gl| quads(gl, &ring)).and_then(|()| gl.call_list(1)))?;
        assert!(listed == single, "seed {seed}: the list differs");
    }
    Ok(())
}

#[test]
fn triangles_smaller_than_a_pixel_cover_each_pixel_once() -> Result {
    const CELLS: u32 = 173;
    let gl = &mut context_on(gpu(), Options::default(), SIDE);
    gl.enable(CullFace)?;
    gl.enable(Blend)?;
    gl.blend_func(BlendFactor::One, BlendFactor::One)?;
    gl.color4([0.4; 4]);
    gl.rotate(17.0, Vec3::Z)?;
    let at = |step: u32| 3.0 * step as f32 / CELLS as f32 - 1.5;
    for row in 0..CELLS {
        gl.begin(Primitive::TriangleStrip)?;
        (0..=CELLS).flat_map(|column| [[column, row + 1], [column, row]]).for_each(|cell| gl.vertex2(cell.map(at)));
        gl.end()?;
    }
    assert_filled(gl, [0.4; 4]);
    Ok(())
}

#[test]
fn a_resident_mesh_behind_the_eye_is_not_drawn() -> Result {
    let (gl, ring) = (&mut random_view(&mut Dice::new(0, &[]))?, ring());
    compile(gl, 1, |gl| quads(gl, &ring).and_then(|()| quads(gl, &ring)))?;
    for (z, draws) in [(3.0, 0), (0.0, 1)] {
        gl.load_identity()?;
        gl.translate([0.0, 0.0, z])?;
        gl.call_list(1)?;
        assert_eq!(gl.counters().resident_draws, draws);
    }
    Ok(())
}

#[test]
fn a_pass_that_writes_no_colour_samples_textures_only_for_the_alpha_test() -> Result {
    for (tests_alpha, expected) in [(false, CLEAR), (true, RED)] {
        let gl = &mut arb();
        row_texture(gl, &[CLEAR])?;
        gl.enable(DepthTest)?;
        gl.color_mask([false; 4])?;
        gl.alpha_func(CompareFunc::Greater, 0.5)?;
        tests_alpha.then(|| gl.enable(AlphaTest)).transpose()?;
        quad(gl).and_then(|()| gl.finish())?;
        assert_eq!(gl.generated_shaders()[0].contains("textureSample"), tests_alpha);
        gl.color_mask([true; 4])?;
        gl.disable(Texture2D)?;
        gl.color4(RED);
        assert_draws(gl, expected);
    }
    Ok(())
}
