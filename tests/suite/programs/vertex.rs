//! Vertex programs, in the vertex shader and in the interpreter.

use glam::{Mat4, Vec3, Vec4};
use texenv::*;

use super::{FRAGMENT, VERTEX, run_program};
use crate::random::{Dice, assembly, seeds};
use crate::reference::SIZE;
use crate::support::*;

const PLACE: &str = "MOV result.position, vertex.position;";
const INVARIANT: &str = "OPTION ARB_position_invariant;";

/// The second transforms all vertices on the CPU.
fn both_paths() -> [Context; 2] {
    [Tier::Auto, Tier::General].map(|tier| context(Options::default().with_tier(tier)))
}

fn runs_on_the_gpu(gl: &mut Context) -> bool {
    gl.finish().unwrap();
    gl.generated_shaders().iter().any(|wgsl| wgsl.contains("op_mul"))
}

#[test]
fn a_program_draws_arrays_that_have_no_position() -> Result {
    for gl in &mut both_paths() {
        gl.program_string(ProgramTarget::Vertex, "!!ARBvp1.0 MOV result.position, vertex.attrib[6]; END")?;
        gl.enable(Capability::VertexProgram)?;
        gl.vertex_attrib_pointer(6, 2, DataType::Float, false, 0, &[-1.0f32, -1.0, 3.0, -1.0, -1.0, 3.0])?;
        gl.enable_vertex_attrib_array(6)?;
        gl.draw_arrays(Primitive::Triangles, 0, 3)?;
        assert_filled(gl, WHITE);
    }
    Ok(())
}

fn point(gl: &mut Context) -> Result {
    gl.begin(Primitive::Points)?;
    gl.vertex2([0.0, 0.0]);
    gl.end()
}

/// Enough triangles to stay on the GPU in a list, at odd depths.
fn terrain(gl: &mut Context) -> Result {
    const CELLS: u32 = 12;
    gl.begin(Primitive::Quads)?;
    for cell in 0..CELLS * CELLS {
        for [x, y] in [[0, 0], [1, 0], [1, 1], [0, 1]] {
            let [x, y] = [cell % CELLS + x, cell / CELLS + y].map(|step| 2.2 * step as f32 / CELLS as f32 - 1.1);
            gl.vertex3([x, y, 0.3 * (7.0 * x + 3.0 * y * y).sin()]);
        }
    }
    gl.end()
}

#[test]
fn filled_polygons_run_the_program_on_the_gpu_and_parameters_build_no_pipeline() -> Result {
    for (gl, on_the_gpu) in both_paths().iter_mut().zip([true, false]) {
        run_program(gl, VERTEX, &format!("{PLACE} MUL result.color, program.env[9], vertex.attrib[7];"))?;
        gl.program_env_parameter(VERTEX, 9, WHITE)?;
        gl.vertex_attrib(7, [1.0, 1.0, 0.0, 1.0])?;
        assert_draws(gl, [1.0, 1.0, 0.0, 1.0]);
        let built = gl.counters().pipelines_built;
        gl.program_env_parameter(VERTEX, 9, GREEN)?;
        assert_draws(gl, GREEN);
        assert_eq!((gl.counters().pipelines_built, runs_on_the_gpu(gl)), (built, on_the_gpu));
    }
    Ok(())
}

#[test]
fn every_kind_of_state_can_be_bound() -> Result {
    for gl in &mut both_paths() {
        gl.light(1, Light::Diffuse(Vec4::new(0.5, 1.0, 0.25, 0.1)))?;
        gl.light(1, Light::Position(Vec4::new(3.0, 0.0, 0.0, 0.0)))?;
        gl.light(1, Light::SpotCutoff(60.0))?;
        gl.light(1, Light::SpotExponent(0.5))?;
        gl.material(Face::Back, Material::Shininess(0.75))?;
        gl.color_material(Face::Front, ColorMaterialMode::Diffuse)?;
        gl.enable(Capability::ColorMaterial)?;
        gl.color4([1.0, 0.5, 1.0, 0.6]);
        gl.clip_plane(2, [0.1, 0.2, 0.3, 0.4])?;
        gl.fog(FogParameter::End(2.0))?;
        gl.matrix_mode(MatrixMode::Program3)?;
        gl.translate([0.5, 0.0, -0.25])?;
        for (binding, expected) in [
            ("state.lightprod[1].diffuse", [0.5, 0.5, 0.25, 0.6]),
            ("state.lightmodel.scenecolor", [0.04, 0.04, 0.04, 0.6]),
            ("state.material.back.shininess", [0.75, 0.0, 0.0, 1.0]),
            ("state.light[1].half", [0.707, 0.0, 0.707, 1.0]),
            ("state.light[1].spot.direction", [0.0, 0.0, 0.0, 0.5]),
            ("state.light[1].attenuation", [1.0, 0.0, 0.0, 0.5]),
            ("state.texgen[4].object.t", [0.0, 1.0, 0.0, 0.0]),
            ("state.clip[2].plane", [0.1, 0.2, 0.3, 0.4]),
            ("state.fog.params", [1.0, 0.0, 1.0, 0.5]),
            ("state.matrix.program[3].row[0]", [1.0, 0.0, 0.0, 0.5]),
            ("state.matrix.program[3].invtrans.row[3]", [0.0, 0.0, 0.25, 1.0]),
            ("vertex.normal", [0.0, 0.0, 1.0, 1.0]),
            ("vertex.fogcoord", [0.0, 0.0, 0.0, 1.0]),
        ] {
            run_program(gl, VERTEX, &format!("{PLACE} MOV result.color, {binding};"))?;
            quad(gl)?;
            assert_near(picture(gl)[0], expected, binding);
        }
    }
    Ok(())
}

#[test]
fn generic_arrays_feed_a_relative_address() -> Result {
    for gl in &mut both_paths() {
        let body =
            "ADDRESS a; PARAM colors[] = { {1, 0, 0}, program.env[4..5] }; MOV result.position, vertex.attrib[0];
            ARL a.x, vertex.attrib[15].x; MUL result.color, colors[a.x - 1], vertex.attrib[1].x;";
        run_program(gl, VERTEX, body)?;
        gl.program_env_parameters(VERTEX, 4, &[GREEN, BLUE])?;
        gl.vertex_attrib_pointer(0, 2, DataType::Float, false, 0, &CORNERS)?;
        gl.vertex_attrib_pointer(1, 1, DataType::UnsignedByte, true, 0, &[51u8; 4])?;
        gl.vertex_attrib_pointer(15, 1, DataType::UnsignedByte, false, 0, &[3u8; 4])?;
        [0, 1, 15].into_iter().try_for_each(|index| gl.enable_vertex_attrib_array(index))?;
        gl.draw_arrays(Primitive::Quads, 0, 4)?;
        assert_filled(gl, [0.0, 0.0, 0.2, 0.2]);
        gl.disable_vertex_attrib_array(15)?;
        gl.vertex_attrib(15, [1.5; 4])?;
        gl.begin(Primitive::Quads)?;
        (0..4).try_for_each(|index| gl.array_element(index))?;
        gl.end()?;
        assert_filled(gl, [0.2, 0.0, 0.0, 0.2]);
    }
    Ok(())
}

#[test]
fn generic_attributes_are_current_and_client_state() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    gl.push_attrib(AttribMask::CURRENT)?;
    gl.push_client_attrib(ClientAttribMask::VERTEX_ARRAY)?;
    gl.vertex_attrib(3, BLUE)?;
    gl.vertex_attrib_pointer(3, 2, DataType::Short, true, 8, Pointer::Offset(16))?;
    gl.enable_vertex_attrib_array(3)?;
    let answers = |gl: &Context| -> Vec<_> {
        VertexAttribName::ALL.iter().flat_map(|&name| gl.get_vertex_attrib(3, name).unwrap().ints()).collect()
    };
    assert_eq!(answers(gl), [1, 2, 8, DataType::Short.token() as i32, 1, 0, 0, 0, 1, 1]);
    assert_eq!(
        (gl.get_vertex_attrib_pointer(3)?, gl.get(Query::CurrentColor)?.floats()),
        (Pointer::Offset(16), WHITE.into())
    );
    gl.pop_attrib()?;
    gl.pop_client_attrib()?;
    assert_eq!(answers(gl), [0, 4, 0, DataType::Float.token() as i32, 0, 0, 0, 0, 0, 1]);
    assert_refused(gl.vertex_attrib(16, RED), ErrorCode::InvalidValue);
    assert_refused(gl.vertex_attrib_pointer(0, 5, DataType::Float, false, 0, &RED), ErrorCode::InvalidValue);
    assert_refused(gl.get_vertex_attrib(0, VertexAttribName::Current), ErrorCode::InvalidOperation);
    Ok(())
}

#[test]
fn position_invariance_gives_exactly_the_fixed_depths() -> Result {
    type Draw = fn(&mut Context) -> Result;
    let flat: Draw = |gl| gl.shade_model(ShadeModel::Flat).and_then(|()| terrain(gl));
    let clipped: Draw = |gl| gl.enable(Capability::ClipPlane0).and_then(|()| terrain(gl));
    for draw in [terrain, |gl: &mut Context| gl.call_list(1), flat, clipped] {
        let gl = &mut arb();
        compile(gl, 1, terrain)?;
        gl.clip_plane(0, [1.0, 0.3, 0.0, 0.7])?;
        gl.load_matrix(Mat4::from_rotation_x(0.3) * Mat4::from_scale(Vec3::splat(1.23)))?;
        gl.enable(Capability::DepthTest)?;
        gl.color4(GREEN);
        draw(gl)?;
        let fixed = picture(gl);
        gl.clear(ClearMask::COLOR)?;
        gl.depth_func(CompareFunc::Equal)?;
        run_program(gl, VERTEX, &format!("{INVARIANT} MUL result.color, vertex.color, 1;"))?;
        draw(gl)?;
        assert!(fixed.contains(&[0, 255, 0, 255]) && picture(gl) == fixed);
        assert!(runs_on_the_gpu(gl));
    }
    Ok(())
}

#[test]
fn back_colours_count_only_in_two_sided_mode() -> Result {
    for gl in &mut both_paths() {
        let colors = "MOV result.color, {1, 0, 0}; MOV result.color.back, {0, 1, 0}; MOV result.color.back.secondary, {0, 0, 1};";
        run_program(gl, VERTEX, &format!("{PLACE} {colors}"))?;
        gl.enable(Capability::Lighting)?;
        gl.front_face(Winding::Cw)?;
        assert_draws(gl, RED);
        gl.enable(Capability::VertexProgramTwoSide)?;
        assert_draws(gl, GREEN);
        gl.enable(Capability::ColorSum)?;
        assert_draws(gl, [0.0, 1.0, 1.0, 1.0]);
        gl.front_face(Winding::Ccw)?;
        assert_draws(gl, RED);
        gl.cull_face(Face::Front)?;
        gl.enable(Capability::CullFace)?;
        gl.clear(ClearMask::COLOR)?;
        assert_draws(gl, CLEAR);
    }
    Ok(())
}

#[test]
fn results_reach_the_fixed_stage_and_a_fragment_program() -> Result {
    for gl in &mut both_paths() {
        gl.active_texture(2)?;
        row_texture(gl, &[RED, GREEN])?;
        gl.fog(FogParameter::Mode(FogMode::Linear))?;
        gl.enable(Capability::Fog)?;
        let results =
            "MOV result.texcoord[2], {3, 0, 0, 4}; MOV result.fogcoord, 0.25; MOV result.color.secondary, 0.6;";
        run_program(gl, VERTEX, &format!("{PLACE} {results}"))?;
        assert_draws(gl, [0.0, 0.75, 0.0, 1.0]);
        let reads = "MOV result.color, fragment.color.secondary; MOV result.color.x, fragment.fogcoord;";
        run_program(gl, FRAGMENT, &format!("{reads} RCP result.color.y, fragment.texcoord[2].w;"))?;
        assert_draws(gl, [0.25, 0.25, 0.6, 0.6]);
    }
    Ok(())
}

#[test]
fn clip_planes_cut_what_a_program_has_moved() -> Result {
    for gl in &mut both_paths() {
        gl.matrix_mode(MatrixMode::Projection)?;
        gl.scale([-1.0, 1.0, 1.0])?;
        gl.clip_plane(4, [1.0, 0.0, 0.0, 0.0])?;
        gl.enable(Capability::ClipPlane4)?;
        run_program(gl, VERTEX, PLACE)?;
        quad(gl)?;
        assert_pixel(gl, [SIZE / 2 - 1, 0], WHITE);
        assert_pixel(gl, [SIZE / 2, 0], CLEAR);
    }
    Ok(())
}

#[test]
fn the_stencil_test_sees_the_side_that_a_program_turns_to_it() -> Result {
    for back_reference in [0, 1] {
        let gl = &mut arb();
        run_program(gl, VERTEX, "MUL result.position, vertex.position, {-1, 1, 1, 1};")?;
        gl.enable(Capability::StencilTest)?;
        gl.enable(Capability::StencilTestTwoSide)?;
        gl.stencil_func(CompareFunc::NotEqual, 0, 0xFF)?;
        gl.active_stencil_face(Face::Back)?;
        gl.stencil_func(CompareFunc::Gequal, back_reference, 0xFF)?;
        assert_draws(gl, WHITE);
    }
    Ok(())
}

#[test]
fn points_lines_and_outlines_run_the_program() -> Result {
    let gl = &mut arb();
    let covered = |gl: &mut Context, draw: fn(&mut Context) -> Result| {
        gl.clear(ClearMask::COLOR).and_then(|()| draw(gl)).unwrap();
        picture(gl).iter().filter(|&&pixel| pixel == [0, 0, 255, 255]).count() as u32
    };
    let body =
        "MUL result.position, vertex.position, {0.5, 0.5, 1}; MOV result.color, {0, 0, 1}; MOV result.pointsize, 4;";
    run_program(gl, VERTEX, body)?;
    gl.point_size(2.0)?;
    assert_eq!(covered(gl, point), 4);
    gl.enable(Capability::VertexProgramPointSize)?;
    assert_eq!(covered(gl, point), 16);
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Point)?;
    assert_eq!(covered(gl, quad), 4 * 16);
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line)?;
    assert!(covered(gl, quad).abs_diff(2 * SIZE) <= 2);
    Ok(())
}

#[test]
fn the_raster_position_feedback_and_selection_run_the_program() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    gl.viewport(0, 0, 8, 8)?;
    let results = "MOV result.color, {0, 2, 0}; MOV result.texcoord, {1, 2, 3, 4}; MOV result.fogcoord, 7;";
    run_program(gl, VERTEX, &format!("ADD result.position, vertex.position, program.env[0]; {results}"))?;
    gl.program_env_parameter(VERTEX, 0, [0.5, 0.0, 0.0, 0.0])?;
    gl.raster_pos(Vec4::W)?;
    let queries = [Query::CurrentRasterPosition, Query::CurrentRasterColor, Query::CurrentRasterTextureCoords];
    let expected = [[6.0, 4.0, 0.5, 1.0], GREEN, [1.0, 2.0, 3.0, 4.0]];
    assert_eq!(queries.map(|query| gl.get(query).unwrap().floats()), expected);
    assert_eq!(gl.get(Query::CurrentRasterDistance)?.float(), 7.0);
    gl.feedback_buffer(64, FeedbackType::XyzwColorTexture)?;
    gl.render_mode(RenderMode::Feedback)?;
    point(gl)?;
    gl.select_buffer(16)?;
    let values = gl.render_mode(RenderMode::Select)?.feedback;
    assert_eq!(values[1..], *expected.as_flattened());
    for (shift, expected) in [(0.5, 1), (1.5, 0)] {
        gl.program_env_parameter(VERTEX, 0, [shift, 0.0, 0.0, 0.0])?;
        point(gl)?;
        assert_eq!(gl.render_mode(RenderMode::Select)?.count, expected);
    }
    Ok(())
}

fn draw_at_random(gl: &mut Context, dice: &mut Dice) -> Result {
    for &target in dice.pick(&[&[VERTEX][..], &[FRAGMENT], &[VERTEX, FRAGMENT]]) {
        gl.program_string(target, assembly::valid(dice, target))?;
        gl.enable(target.token().try_into()?)?;
    }
    use Capability::*;
    for capability in
        [VertexProgramTwoSide, VertexProgramPointSize, Fog, ClipPlane0, PolygonOffsetFill, PointSmooth, ColorLogicOp]
    {
        dice.one_in(3).then(|| gl.enable(capability)).transpose()?;
    }
    quad(gl)?;
    point(gl)?;
    gl.call_list(1)?;
    gl.draw_pixels([1, 1], floats(&[RED]))?;
    gl.finish()
}

#[test]
fn random_programs_draw_without_an_error() -> Result {
    for (seed, mut dice) in seeds(8) {
        let gl = &mut context_on(if seed % 2 == 0 { gpu() } else { plain_gpu() }, Options::default(), SIZE);
        compile(gl, 1, terrain)?;
        row_texture(gl, &[RED])?;
        gl.polygon_offset(1.0, 1.0)?;
        draw_at_random(gl, &mut dice).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    }
    Ok(())
}
