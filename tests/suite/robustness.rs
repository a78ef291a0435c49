//! No call sequence panics, hangs, raises a wgpu error or loses earlier work.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use texenv::ErrorCode::*;
use texenv::*;

use crate::random::calls::{self, Call};
use crate::random::{Dice, seeds};
use crate::reference::SIZE;
use crate::support::*;

/// Calls that are made of others, that close something or that note their error, and so may act before they fail.
fn may_act_and_fail(call: &Call) -> bool {
    ["whole_", "multi_draw", "call_list", "end", "program_string"].iter().any(|start| call.name.starts_with(start))
}

/// Gives random calls to one context, and only the accepted ones to its twin. The two must end up alike.
/// Half of the calls are among `favourites`, if there are any.
fn check_twins(make: impl Fn() -> Context, seed: u64, mut dice: Dice, count: usize, favourites: &[&str]) {
    let (gl, twin, mut log) = (&mut make(), &mut make(), String::new());
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let mut compiling = false;
        for _ in 0..count {
            let is_favourite = !favourites.is_empty() && dice.flip();
            let call = if is_favourite { Call::named(dice.pick(favourites)) } else { Call::choose(gl, &mut dice) };
            let mut same_dice = dice.clone();
            let result = call.apply(gl, &mut dice, &mut log);
            // What wgpu refuses comes back as an error like any other.
            assert!(!result.as_ref().is_err_and(|error| error.to_string().contains("the device failed")), "{result:?}");
            if result.is_ok() || compiling || may_act_and_fail(call) {
                assert_eq!(call.apply(twin, &mut same_dice, &mut String::new()).is_ok(), result.is_ok());
            }
            compiling = if gl.is_inside_begin_end() { compiling } else { calls::is_compiling(gl) };
        }
        calls::close(gl);
        calls::close(twin);
        assert!(gl.read_image().ok() == twin.read_image().ok(), "the pictures differ");
        assert_same_state(gl, twin, "a refused call changed this");
    }));
    if let Err(panic) = outcome {
        eprintln!("seed {seed} in {}:\n{log}", gl.dialect());
        resume_unwind(panic);
    }
}

#[test]
fn refused_calls_change_no_state() {
    for (seed, dice) in seeds(120) {
        check_twins(|| stateful(Dialect::ALL[seed as usize % 3]), seed, dice, 600, &[]);
    }
}

#[test]
fn random_calls_draw_without_fault() {
    for (seed, dice) in seeds(9) {
        let tier = [Tier::General, Tier::Auto, Tier::General, Tier::Specialised][seed as usize % 4];
        let options = options(Dialect::ALL[seed as usize % 3]).with_tier(tier);
        let make = || {
            let (gpu, mut config) = (if seed % 2 == 0 { gpu() } else { plain_gpu() }, FramebufferConfig::default());
            let dice = &mut Dice::new(seed, &[]);
            [config.alpha, config.depth, config.stencil, config.accum] = dice.array(Dice::flip);
            [config.double_buffer, config.multisample, config.bgra] = dice.array(Dice::flip);
            let mut gl = Context::new(gpu, options.clone());
            gl.set_framebuffer(&Framebuffer::new(gpu, 13, 9, config).unwrap()).unwrap();
            gl
        };
        check_twins(make, seed, dice, 300, &[]);
    }
}

#[test]
fn random_calls_draw_to_framebuffer_objects_without_fault() {
    let favourites = "whole_framebuffer bind_framebuffer blit_framebuffer generate_mipmap whole_primitive whole_texture \
        clear copy_tex_image_2d copy_tex_sub_image_2d tex_sub_image_2d get_tex_image read_pixels";
    for (seed, dice) in seeds(12) {
        check_twins(arb, seed, dice, 200, &favourites.split(' ').collect::<Vec<_>>());
    }
}

/// A green picture, still pending when `abuse` runs, must come through it; and drawing must go on after it.
#[track_caller]
fn assert_survives(abuse: impl FnOnce(&mut Context) -> Result) {
    let gl = &mut arb();
    let run = |gl: &mut Context| {
        colored_quad(gl, GREEN)?;
        gl.push_attrib(AttribMask::all())?;
        gl.color4(RED);
        abuse(gl)?;
        gl.pop_attrib()?;
        gl.load_identity()
    };
    run(gl).unwrap();
    assert_filled(gl, GREEN);
    gl.color4(BLUE);
    assert_draws(gl, BLUE);
}

#[test]
fn huge_and_overflowing_sizes_are_refused() {
    assert_survives(|gl| {
        let (target, format) = (ImageTarget::Texture2D, InternalFormat::Rgba8);
        gl.tex_image_2d(target, 0, format, [2, 2], 0, no_pixels())?;
        assert_refused(gl.tex_image_2d(target, 0, format, [u32::MAX; 2], 1, no_pixels()), InvalidValue);
        assert_refused(gl.tex_image_2d(target, u32::MAX, format, [1, 1], 0, no_pixels()), InvalidValue);
        assert_refused(gl.tex_sub_image_2d(target, 0, [i32::MAX; 2], [1, 1], floats(&[RED])), InvalidValue);
        assert_refused(gl.tex_sub_image_2d(target, 0, [i32::MIN; 2], [1, 1], floats(&[RED])), InvalidValue);
        assert_refused(gl.copy_tex_sub_image_2d(target, 0, [1, 1], [0, 0], [u32::MAX; 2]), InvalidValue);
        gl.copy_tex_sub_image_2d(target, 0, [0, 0], [i32::MAX, i32::MIN], [2, 2])?;
        gl.bind_buffer(BufferTarget::Array, 1)?;
        assert_refused(gl.buffer_data_zeroed(BufferTarget::Array, usize::MAX, BufferUsage::StaticDraw), OutOfMemory);
        assert_refused(gl.buffer_sub_data(BufferTarget::Array, usize::MAX, &[0u8; 2]), InvalidValue);
        assert_refused(gl.gen_textures(u32::MAX), OutOfMemory);
        assert!(Framebuffer::new(gpu(), u32::MAX, 1, FramebufferConfig::default()).is_err());
        Ok(())
    });
}

#[test]
fn short_slices_are_refused() {
    assert_survives(|gl| {
        let (format, ty) = (PixelFormat::Rgba, PixelType::UnsignedByte);
        assert_refused(gl.draw_pixels([2, 2], floats(&[RED; 3])), InvalidValue);
        assert_refused(gl.read_pixels([0, 0], [2, 2], format, ty, &mut [0u8; 15]), InvalidValue);
        assert_refused(gl.bitmap([9, 2], [0.0; 2], [0.0; 2], &[0; 5]), InvalidValue);
        assert_refused(gl.polygon_stipple(&[0; 127]), InvalidValue);
        let axis = MapAxis { domain: [0.0, 1.0], stride: 3, order: 2 };
        assert_refused(gl.map1(MapTarget::Map1Vertex3, axis, &[0.0; 5]), InvalidValue);
        gl.pixel_store(PixelStore::UnpackSkipRows(u32::MAX))?;
        gl.pixel_store(PixelStore::UnpackRowLength(u32::MAX))?;
        assert_refused(gl.draw_pixels([1, 1], floats(&[RED])), InvalidValue);
        Ok(())
    });
}

#[test]
fn indices_past_the_end_are_refused() {
    assert_survives(|gl| {
        gl.bind_buffer(BufferTarget::Array, 1)?;
        gl.buffer_data(BufferTarget::Array, &CORNERS, BufferUsage::StaticDraw)?;
        gl.enable_client_state(ClientArray::Vertex)?;
        for pointer in [Pointer::Offset(0), (&CORNERS).into()] {
            gl.vertex_pointer(2, DataType::Float, 0, pointer)?;
            assert!(gl.draw_arrays(Primitive::Polygon, 0, 5).is_err());
            assert!(gl.draw_arrays(Primitive::Polygon, u32::MAX, u32::MAX).is_err());
            assert!(gl.draw_elements(Primitive::Triangles, &[0, 1, 2, 0, 2, u32::MAX]).is_err());
        }
        assert!(
            gl.draw_elements(Primitive::Points, Indices::At { offset: 8, ty: IndexType::UnsignedInt, count: 1 })
                .is_err()
        );
        Ok(())
    });
}

#[test]
fn nan_and_infinity_are_survived() {
    for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX] {
        assert_survives(|gl| {
            // What such numbers draw is undefined, so they get no pixel to draw on.
            gl.color_mask([false; 4])?;
            row_texture(gl, &[RED, BLUE])?;
            let settings = [TexParameter::MinLod(bad), TexParameter::MaxLod(-bad), TexParameter::MaxAnisotropy(bad)];
            settings.into_iter().for_each(|setting| drop(gl.tex_parameter(T2D, setting)));
            gl.depth_range(bad, -bad)?;
            gl.polygon_offset(bad, bad)?;
            gl.pixel_zoom(bad, bad)?;
            gl.clear_depth(bad)?;
            gl.clear(ClearMask::DEPTH)?;
            drop((gl.line_width(bad), gl.point_size(bad)));
            for capability in [Capability::DepthTest, Capability::PolygonOffsetFill, Capability::LineStipple] {
                gl.enable(capability)?;
            }
            for &primitive in Primitive::ALL {
                gl.begin(primitive)?;
                gl.tex_coord4([bad; 4]);
                CORNERS.iter().for_each(|&[x, y]| gl.vertex4([x, y, 0.0, 1.0]));
                [[bad, 0.0, 0.0, 1.0], [0.0, 0.0, 0.0, bad], [0.0; 4], [bad; 4]].iter().for_each(|&at| gl.vertex4(at));
                gl.end()?;
            }
            gl.draw_pixels([1, 1], floats(&[[bad; 4]]))?;
            gl.window_pos([bad; 3])?;
            gl.bitmap([8, 1], [bad; 2], [bad; 2], &[255])?;
            gl.scale([bad; 3])?;
            quad(gl)
        });
    }
}

#[test]
fn viewports_and_scissors_far_outside_draw_nothing() {
    assert_survives(|gl| {
        for (start, side) in [(i32::MAX, u32::MAX), (i32::MIN, 100), (SIZE as i32, 100), (-40000, 30000), (3, 0)] {
            gl.viewport(start, start, side, side)?;
            quad(gl)?;
            gl.viewport(0, 0, SIZE, SIZE)?;
            gl.enable(Capability::ScissorTest)?;
            gl.scissor(start, start, side, side)?;
            quad(gl)?;
            gl.clear(ClearMask::all())?;
            gl.disable(Capability::ScissorTest)?;
        }
        Ok(())
    });
}

#[test]
fn a_viewport_far_larger_than_the_target_still_covers_it() -> Result {
    let gl = &mut arb();
    gl.viewport(-15000, -15000, 30000, 30000)?;
    quad(gl)?;
    gl.viewport(0, 0, SIZE, SIZE)?;
    assert_filled(gl, WHITE);
    Ok(())
}

#[test]
fn empty_draws_and_images_do_nothing() {
    assert_survives(|gl| {
        for &primitive in Primitive::ALL {
            gl.begin(primitive).and_then(|()| gl.end())?;
            gl.draw_arrays(primitive, 0, 0)?;
            gl.draw_elements(primitive, &[0u8; 0])?;
        }
        // Vertices that complete no shape must not join the next primitive's.
        for corners in CORNERS.chunks(2).cycle().take(6) {
            gl.begin(Primitive::Triangles)?;
            corners.iter().for_each(|&corner| gl.vertex2(corner));
            gl.end()?;
        }
        row_texture(gl, &[RED])?;
        gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [1, 1], [0, 0], floats(&[]))?;
        gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgb, [0, 0], [0, 4], 0)?;
        gl.tex_image_4d(ImageTarget::Texture4D, 0, InternalFormat::Rgb, [2, 2, 2, 0], 0, floats(&[]))?;
        gl.enable(Capability::Texture4D)?;
        gl.draw_pixels([0, 9], floats(&[]))?;
        gl.copy_pixels([0, 0], [9, 0], CopyPixelsType::Color)?;
        gl.read_pixels([0, 0], [0, 0], PixelFormat::Rgb, PixelType::Byte, &mut [0u8; 0])?;
        colored_quad(gl, GREEN)
    });
}

#[test]
fn a_list_that_calls_itself_stops() {
    assert_survives(|gl| {
        compile(gl, 1, |gl| gl.translate([1.0, 0.0, 0.0]).and_then(|()| gl.call_list(1)))?;
        gl.call_list(1)?;
        assert_eq!(gl.get(Query::ModelviewMatrix)?.floats()[12], gl.get(Query::MaxListNesting)?.float());
        // To the letter, this one would run 2^64 times.
        compile(gl, 2, |gl| gl.call_lists(&[2, 2]))?;
        gl.call_list(2).ok();
        Ok(())
    });
}

#[test]
fn full_stacks_overflow_and_empty_again() -> Result {
    type Step = fn(&mut Context) -> Result;
    let stacks: [(Step, Step, Query, i32); 4] = [
        (Context::push_matrix, Context::pop_matrix, Query::MaxModelviewStackDepth, 1),
        (|gl| gl.push_attrib(AttribMask::all()), Context::pop_attrib, Query::MaxAttribStackDepth, 0),
        (
            |gl| gl.push_client_attrib(ClientAttribMask::all()),
            Context::pop_client_attrib,
            Query::MaxClientAttribStackDepth,
            0,
        ),
        (|gl| gl.push_name(1), Context::pop_name, Query::MaxNameStackDepth, 0),
    ];
    let gl = &mut stateful(Dialect::Arb);
    gl.select_buffer(8)?;
    gl.render_mode(RenderMode::Select)?;
    for (push, pop, limit, at_first) in stacks {
        let room = gl.get(limit)?.int() - at_first;
        (0..room).try_for_each(|_| push(gl))?;
        assert_refused(push(gl), StackOverflow);
        (0..room).try_for_each(|_| pop(gl))?;
        assert_refused(pop(gl), StackUnderflow);
    }
    Ok(())
}

#[test]
fn pending_draws_keep_what_is_deleted() -> Result {
    let gl = &mut arb();
    let texture = row_texture(gl, &[GREEN])?;
    gl.bind_buffer(BufferTarget::Array, 1)?;
    gl.buffer_data(BufferTarget::Array, &[CORNERS; 256], BufferUsage::StaticDraw)?;
    gl.interleaved_arrays(InterleavedFormat::V2f, 0, Pointer::Offset(0))?;
    compile(gl, 1, |gl| gl.draw_arrays(Primitive::Quads, 0, 1024))?;
    gl.begin_query(1)?;
    (0..3).try_for_each(|_| gl.call_list(1).and_then(|()| gl.draw_arrays(Primitive::Quads, 0, 1024)))?;
    gl.delete_textures(&[texture])?;
    gl.delete_buffers(&[1])?;
    gl.delete_lists(1, 1)?;
    gl.delete_queries(&[1])?;
    gl.bind_texture(T2D, texture)?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, [1, 1], 0, floats(&[RED]))?;
    assert_filled(gl, GREEN);
    Ok(())
}

#[test]
fn a_framebuffer_may_be_resized_under_pending_draws() -> Result {
    let gl = &mut arb();
    let framebuffer = gl.framebuffer().unwrap().clone();
    for side in [3, 40, SIZE] {
        colored_quad(gl, RED)?;
        framebuffer.resize(side, side)?;
    }
    gl.color4(GREEN);
    assert_draws(gl, GREEN);
    Ok(())
}

#[test]
fn a_lost_device_gives_errors_and_leaves_the_state_readable() -> Result {
    for gpu in [new_plain_gpu(), Gpu::headless().unwrap()] {
        let gl = &mut context_on(&gpu, Options::default(), SIZE);
        row_texture(gl, &[RED])?;
        assert_draws(gl, RED);
        let snapshot = gl.swap_and_snapshot()?;
        gl.begin_query(1).and_then(|()| quad(gl)).and_then(|()| gl.end_query())?;
        assert!(!gpu.is_lost());
        gpu.device().destroy();
        assert_refused(gl.read_image(), ErrorCode::DeviceLost);
        assert_refused(snapshot.read_rows(|_| ()), ErrorCode::DeviceLost);
        assert_refused(gl.swap_and_snapshot(), ErrorCode::DeviceLost);
        assert_refused(Framebuffer::new(&gpu, 1, 1, FramebufferConfig::default()), ErrorCode::DeviceLost);
        assert!(gpu.is_lost());
        gl.get_query_object(1, QueryObjectName::Result).ok();
        calls::run(gl, &mut Dice::new(0, &[]), 1000);
        assert!(gl.get(Query::Viewport).is_ok());
    }
    Ok(())
}
