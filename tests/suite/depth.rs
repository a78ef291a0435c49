//! Depths that programs can rely on: polygon offset, and the invariance of OpenGL 1.5's appendix A.

use glam::Vec3;
use texenv::Capability::*;
use texenv::*;

use crate::random::seeds;
use crate::support::*;

const SIDE: u32 = 48;
const CELLS: u32 = 12;

fn perspective(multisample: bool, near: f64, far: f64) -> Result<Context> {
    let mut gl = configured_context(gpu(), Options::default(), SIDE, |config| config.multisample = multisample);
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.frustum(-near, near, -near, near, near, far)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.enable(DepthTest).map(|()| gl)
}

/// The corners of enough quads to be drawn with a vertex shader. They cover the square from -1 to 1.
fn grid() -> Vec<[f32; 2]> {
    let corner = |cell: u32, [x, y]: [u32; 2]| {
        [cell % CELLS + x, cell / CELLS + y].map(|at| 2.0 * at as f32 / CELLS as f32 - 1.0)
    };
    (0..CELLS * CELLS).flat_map(|cell| [[0, 0], [1, 0], [1, 1], [0, 1]].map(|at| corner(cell, at))).collect()
}

fn immediate_grid(gl: &mut Context) -> Result {
    gl.begin(Primitive::Quads)?;
    grid().into_iter().for_each(|corner| gl.vertex2(corner));
    gl.end()
}

/// Puts the grid into list 1 and into a static buffer.
fn store_grid(gl: &mut Context) -> Result {
    compile(gl, 1, immediate_grid)?;
    gl.bind_buffer(BufferTarget::Array, 1)?;
    gl.buffer_data(BufferTarget::Array, &grid(), BufferUsage::StaticDraw)?;
    gl.vertex_pointer(2, DataType::Float, 0, Pointer::Offset(0))?;
    gl.enable_client_state(ClientArray::Vertex)
}

type Way = fn(&mut Context) -> Result;

const WAYS: [Way; 4] = [
    immediate_grid,
    |gl| gl.call_list(1),
    |gl| gl.draw_arrays(Primitive::Quads, 0, 4 * CELLS * CELLS),
    |gl| gl.draw_elements(Primitive::Quads, &Vec::from_iter(0..4 * CELLS * CELLS)),
];

/// Draws in red, and the same in green once `between` has run. Gives the pixels with any red, and those with green.
fn two_passes(
    gl: &mut Context,
    first: Way,
    between: impl FnOnce(&mut Context) -> Result,
    second: Way,
) -> Result<[usize; 2]> {
    gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
    gl.color4(RED);
    first(gl)?;
    gl.push_attrib(AttribMask::all())?;
    between(gl)?;
    gl.color4(GREEN);
    second(gl)?;
    gl.pop_attrib()?;
    let pixels = picture(gl);
    Ok([0, 1].map(|channel| pixels.iter().filter(|pixel| pixel[channel] > 0).count()))
}

fn offset(factor: f32, units: f32) -> impl FnOnce(&mut Context) -> Result {
    move |gl| gl.polygon_offset(factor, units).and_then(|()| gl.enable(PolygonOffsetFill))
}

#[test]
fn one_unit_keeps_a_decal_in_front_at_every_distance() -> Result {
    for multisample in [false, true] {
        let gl = &mut perspective(multisample, 0.1, 1000.0)?;
        store_grid(gl)?;
        for (step, way) in (0..24).zip(WAYS.into_iter().cycle()) {
            let distance = 0.2 * 1.43f32.powi(step);
            gl.load_identity()?;
            gl.translate([0.0, 0.0, -distance])?;
            gl.scale([0.3 * distance; 3])?;
            gl.rotate([0.0, 10.0, 50.0][step as usize % 3], [1.0, 1.0, 0.0])?;
            let [red, green] = two_passes(gl, way, offset(0.0, -1.0), way)?;
            assert!(red == 0 && green > 50, "{red} pixels lost at {distance}, multisample {multisample}");
            assert_eq!(two_passes(gl, way, offset(0.0, 1.0), way)?[1], 0, "behind at {distance}");
        }
    }
    Ok(())
}

#[test]
fn the_near_plane_neither_tilts_an_offset_polygon_nor_cuts_it_elsewhere() -> Result {
    let gl = &mut perspective(false, 1.0, 100.0)?;
    gl.translate([0.0, -0.7, 0.0])?;
    gl.rotate(-90.0, Vec3::X)?;
    gl.scale([20.0; 3])?;
    let mut column = |factor: f32| -> Result<Vec<f32>> {
        gl.clear(ClearMask::DEPTH).and_then(|()| offset(factor, 0.0)(gl)).and_then(|()| quad(gl))?;
        let mut depths = vec![0.0; SIDE as usize];
        gl.read_pixels([SIDE as i32 / 2, 0], [1, SIDE], PixelFormat::DepthComponent, PixelType::Float, &mut depths)?;
        Ok(depths)
    };
    let (plain, moved) = (column(0.0)?, column(-1.0)?);
    let slope = plain[16] - plain[15];
    for (row, (plain, moved)) in plain.into_iter().zip(moved).enumerate() {
        let expected = if plain == 1.0 { 1.0 } else { (plain - slope).max(0.0) };
        assert!((moved - expected).abs() < slope / 50.0, "row {row} has {moved}, not {expected}");
    }
    Ok(())
}

#[test]
fn an_offset_acts_after_a_depth_range_of_one_value_also_on_outlines() -> Result {
    let gl = &mut context_on(gpu(), Options::default(), SIDE);
    gl.enable(DepthTest)?;
    gl.depth_range(0.5, 0.5)?;
    assert_eq!(two_passes(gl, quad, offset(-1.0, -1.0), quad)?[0], 0);
    for (mode, capability) in [(PolygonMode::Line, PolygonOffsetLine), (PolygonMode::Point, PolygonOffsetPoint)] {
        for (units, shows) in [(-1.0, true), (1.0, false)] {
            let outlined = |gl: &mut Context| {
                gl.polygon_mode(Face::FrontAndBack, mode)?;
                gl.polygon_offset(0.0, units).and_then(|()| gl.enable(capability))
            };
            assert_eq!(two_passes(gl, quad, outlined, immediate_grid)?[1] > 0, shows, "{mode:?} by {units}");
        }
    }
    Ok(())
}

#[test]
fn a_new_offset_builds_no_pipeline() -> Result {
    let gl = &mut context_on(&new_plain_gpu(), Options::default(), SIDE);
    gl.enable(DepthTest)?;
    for layer in 1..20 {
        offset(-0.5, -layer as f32)(gl).and_then(|()| quad(gl))?;
    }
    gl.finish()?;
    assert_eq!(gl.counters().pipelines_built, 1);
    Ok(())
}

#[test]
fn every_way_of_drawing_gives_the_same_fragments_and_depths_in_every_pass() -> Result {
    let second_passes: [Way; 4] = [
        |_| Ok(()),
        |gl| gl.shade_model(ShadeModel::Flat),
        |gl| gl.enable(Blend).and_then(|()| gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::Zero)),
        |gl| {
            gl.material(Face::FrontAndBack, Material::Emission(GREEN.into())).and_then(|()| {
                gl.light_model(LightModel::Ambient(CLEAR.into()))?;
                gl.light_model(LightModel::TwoSide(true))?;
                gl.enable(Lighting)
            })
        },
    ];
    for (seed, mut dice) in seeds(4) {
        let gl = &mut perspective(false, 0.5, 9.0)?;
        store_grid(gl)?;
        gl.translate([0.1, 0.05, -1.3])?;
        gl.rotate(dice.between(-60.0, -20.0) as f32, dice.array::<f32, 3>(|dice| dice.between(0.2, 1.0) as f32))?;
        for (plane, capability) in
            [(0, ClipPlane0), (1, ClipPlane1), (4, ClipPlane4), (5, ClipPlane5)].into_iter().take(seed as usize % 5 * 2)
        {
            gl.clip_plane(plane, dice.array::<f32, 4>(|dice| dice.between(0.3, 1.0) as f32))?;
            gl.enable(capability)?;
        }
        for (first, second, change) in (0..16).map(|pair| (pair / 4, pair % 4, (pair + pair / 4) % 4)) {
            let equal = |gl: &mut Context| gl.depth_func(CompareFunc::Equal).and_then(|()| second_passes[change](gl));
            let [red, green] = two_passes(gl, WAYS[first], equal, WAYS[second])?;
            assert!(red == 0 && green > 100, "seed {seed}: way {second} misses {red} pixels of way {first}");
        }
    }
    Ok(())
}

#[test]
fn a_plane_and_its_opposite_draw_each_pixel_once() -> Result {
    let gl = &mut context_on(gpu(), Options::default(), 32);
    gl.enable(Blend)?;
    gl.blend_func(BlendFactor::One, BlendFactor::One)?;
    gl.enable(ClipPlane0)?;
    // Each passes through the centres of pixels.
    for plane in [[1.0, 0.0, 0.0, 1.0 / 32.0], [0.0, 1.0, 0.0, 1.0 / 32.0], [1.0, 1.0, 0.0, 0.0]] {
        gl.clear(ClearMask::COLOR)?;
        for sign in [1.0, -1.0] {
            gl.clip_plane(0, plane.map(|value: f32| sign * value))?;
            colored_quad(gl, [0.4; 4])?;
        }
        assert_filled(gl, [0.4; 4]);
    }
    Ok(())
}

#[test]
fn a_plane_through_the_centres_of_pixels_cuts_as_an_edge_there_does() -> Result {
    let gl = &mut context_on(gpu(), Options::default(), 50);
    for at in (20..30).map(|column| (column as f32 + 0.5) / 25.0 - 1.0) {
        gl.clear(ClearMask::COLOR).and_then(|()| gl.rect([-1.0; 2], [at, 1.0]))?;
        let plain = gl.read_image()?;
        gl.clip_plane(0, [-1.0, 0.0, 0.0, at]).and_then(|()| gl.enable(ClipPlane0))?;
        gl.clear(ClearMask::COLOR).and_then(|()| gl.rect([-1.0; 2], [1.0; 2]))?;
        assert!(gl.read_image()? == plain, "at {at}");
        gl.disable(ClipPlane0)?;
    }
    Ok(())
}

#[test]
fn a_clip_plane_cuts_between_the_samples_of_a_pixel() -> Result {
    let gl = &mut configured_context(gpu(), Options::default(), 32, |config| config.multisample = true);
    gl.clip_plane(0, [-1.0, 0.0, 0.0, 1.0 / 32.0])?;
    gl.enable(ClipPlane0)?;
    colored_quad(gl, WHITE)?;
    assert_near(picture(gl)[16], [0.5; 4], "the pixel that is cut in half");
    Ok(())
}

#[test]
fn a_static_buffer_draws_the_same_each_time_and_is_uploaded_once() -> Result {
    let gl = &mut context_on(gpu(), Options::default(), SIDE);
    store_grid(gl)?;
    gl.color_pointer(3, DataType::UnsignedByte, 7, Pointer::Offset(2))?;
    gl.enable_client_state(ClientArray::Color)?;
    gl.enable(DepthTest).and_then(|()| offset(1.0, 1.0)(gl))?;
    let mut frames = Vec::new();
    for way in [WAYS[2], WAYS[2], WAYS[3], WAYS[3]] {
        let before = gl.counters().bytes_uploaded;
        gl.clear(ClearMask::COLOR | ClearMask::DEPTH).and_then(|()| way(gl))?;
        frames.push((picture(gl), gl.counters().bytes_uploaded - before));
    }
    assert!(frames.iter().all(|frame| frame.0 == frames[0].0));
    let vertex_bytes = 32 * u64::from(4 * CELLS * CELLS);
    assert!(frames[0].1 >= vertex_bytes && frames[3].1 < vertex_bytes / 3, "{} bytes", frames[3].1);
    Ok(())
}

#[test]
fn parts_of_one_static_buffer_draw_their_own_vertices_in_any_order() -> Result {
    const PARTS: u32 = 8;
    let gl = &mut context_on(gpu(), Options::default(), 2 * PARTS);
    store_grid(gl)?;
    let strip =
        |part: u32| grid().into_iter().map(move |[x, y]| [(x + 1.0 + 2.0 * part as f32) / PARTS as f32 - 1.0, y]);
    gl.buffer_data(BufferTarget::Array, &Vec::from_iter((0..PARTS).flat_map(strip)), BufferUsage::StaticDraw)?;
    for (seed, mut dice) in seeds(12) {
        let (part, count) = (dice.below(PARTS as usize) as u32, 4 * CELLS * CELLS);
        gl.clear(ClearMask::COLOR)?;
        match dice.flip() {
            true => gl.draw_arrays(Primitive::Quads, part * count, count)?,
            false => gl.draw_elements(Primitive::Quads, &Vec::from_iter(part * count..(part + 1) * count))?,
        }
        let lit = (0..2 * PARTS).zip(picture(gl)).filter(|(_, pixel)| pixel[0] > 0).map(|(x, _)| x);
        assert_eq!(Vec::from_iter(lit), [2 * part, 2 * part + 1], "seed {seed}");
    }
    Ok(())
}

#[test]
fn fog_measures_a_bitmap_and_an_image_as_it_does_a_polygon() -> Result {
    let gl = &mut arb();
    gl.enable(Fog)?;
    gl.color4(GREEN);
    gl.translate([0.0, 0.0, -0.5])?;
    quad(gl)?;
    gl.raster_pos([-0.9, -0.9, 0.0, 1.0])?;
    gl.bitmap([4, 4], [0.0; 2], [4.0, 0.0], &[0xFF; 16])?;
    gl.draw_pixels([1, 1], floats(&[GREEN]))?;
    assert_filled(gl, [0.0, (-0.5f32).exp(), 0.0, 1.0]);
    Ok(())
}
