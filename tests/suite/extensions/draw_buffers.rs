//! Drawing to two buffers at once.

use texenv::Buffer::{ColorAttachment0 as First, ColorAttachment1 as Second};
use texenv::*;

use super::framebuffers::{attach_texture, bind_new};
use crate::reference::SIZE;
use crate::support::*;

/// An RGBA image and an RGB one.
fn bind_pair(gl: &mut Context) -> Result {
    bind_new(gl)?;
    attach_texture(gl, AttachmentPoint::Color0, InternalFormat::Rgba8, SIZE)?;
    attach_texture(gl, AttachmentPoint::Color1, InternalFormat::Rgb8, SIZE).map(drop)
}

#[track_caller]
fn assert_hold(gl: &mut Context, expected: [(Buffer, [f32; 4]); 2]) {
    for (buffer, color) in expected {
        gl.read_buffer(buffer).unwrap();
        assert_filled(gl, color);
    }
}

pictures! {
    #[shows(GL_ARB_draw_buffers)]
    fn each_of_two_images_is_cleared_and_blended_by_its_own_alpha(gl) {
        bind_pair(gl)?;
        gl.draw_buffers(&[First, Second])?;
        gl.clear_color([0.0, 0.0, 0.0, 0.4])?;
        gl.clear(ClearMask::COLOR)?;
        gl.enable(Capability::Blend)?;
        gl.blend_func(BlendFactor::DstAlpha, BlendFactor::Zero)?;
        (0..2).try_for_each(|_| colored_quad(gl, [1.0, 1.0, 1.0, 0.5]))?;
        assert_hold(gl, [(First, [0.2, 0.2, 0.2, 0.1]), (Second, WHITE)]);
    }
}

#[test]
fn a_program_gives_each_buffer_the_colour_of_its_place() -> Result {
    let gl = &mut configured_context(gpu(), Options::default(), SIZE, |config| config.double_buffer = true);
    let text =
        "!!ARBfp1.0 OPTION ARB_draw_buffers; MOV result.color[0], {1,0,0,1}; MOV result.color[1], {0,1,0,1}; END";
    gl.program_string(ProgramTarget::Fragment, text)?;
    gl.enable(Capability::FragmentProgram)?;
    let check = |gl: &mut Context, [first, second]: [Buffer; 2]| -> Result {
        for [red, green] in [[first, second], [second, first]] {
            gl.draw_buffers(&[red, green]).and_then(|()| colored_quad(gl, BLUE))?;
            assert_hold(gl, [(red, RED), (green, GREEN)]);
        }
        gl.draw_buffers(&[Buffer::None, second]).and_then(|()| colored_quad(gl, BLUE))?;
        assert_hold(gl, [(first, GREEN), (second, GREEN)]);
        Ok(())
    };
    check(gl, [Buffer::FrontLeft, Buffer::BackLeft])?;
    bind_pair(gl)?;
    check(gl, [First, Second])
}

#[test]
fn a_pipeline_for_two_images_can_be_warmed() -> Result {
    let gl = &mut arb();
    bind_pair(gl)?;
    gl.draw_buffers(&[First, Second])?;
    gl.warm_pipeline()?;
    colored_quad(gl, BLUE)?;
    assert_hold(gl, [(First, BLUE), (Second, BLUE)]);
    Ok(())
}

#[test]
fn lists_that_are_too_long_or_name_a_buffer_twice_are_refused() -> Result {
    let gl = &mut arb();
    bind_pair(gl)?;
    assert_refused(gl.draw_buffers(&[First, Second, Buffer::None]), ErrorCode::InvalidValue);
    for wrong in [First, Buffer::Front, Buffer::FrontLeft] {
        assert_refused(gl.draw_buffers(&[First, wrong]), ErrorCode::InvalidOperation);
    }
    assert_eq!(gl.get(Query::DrawBuffer1)?.int(), 0);
    Ok(())
}
