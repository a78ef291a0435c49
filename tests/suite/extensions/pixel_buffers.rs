//! Pixel buffer objects.

use texenv::BufferTarget::{PixelPack, PixelUnpack};
use texenv::*;

use crate::support::*;

const RGBA: PixelFormat = PixelFormat::Rgba;
const BYTE: PixelType = PixelType::UnsignedByte;

fn bind_zeros(gl: &mut Context, target: BufferTarget, size: usize) -> Result {
    gl.bind_buffer(target, 1).and_then(|()| gl.buffer_data_zeroed(target, size, BufferUsage::StreamCopy))
}

pictures! {
    #[shows(GL_ARB_pixel_buffer_object, GL_EXT_pixel_buffer_object)]
    fn pixels_go_into_a_buffer_without_a_wait_and_from_there_into_a_texture(gl) {
        bind_zeros(gl, PixelPack, 80)?;
        // More than may be on their way at once. Each is read under the settings of its time.
        for step in 0..20 {
            colored_quad(gl, [RED, GREEN][step % 2])?;
            gl.pixel_transfer(PixelTransfer::BlueBias((step == 19).into()))?;
            gl.read_pixels_into_buffer([0, 0], [1, 1], RGBA, BYTE, 4 * step)?;
        }
        gl.pixel_transfer(PixelTransfer::BlueBias(0.0))?;
        assert_eq!(gl.counters().read_backs, 0);
        gl.bind_buffer(PixelUnpack, 1)?;
        gl.color4(WHITE);
        new_texture(gl, T2D)?;
        for (offset, color) in [(0, RED), (68, GREEN), (76, [0.0, 1.0, 1.0, 1.0])] {
            gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, [1, 1], 0, Pixels::in_buffer(RGBA, BYTE, offset))?;
            assert_draws(gl, color);
        }
    }
}

#[test]
fn pixels_that_do_not_lie_in_an_unmapped_buffer_are_refused() -> Result {
    let gl = &mut arb();
    let both = |gl: &mut Context, ty, offset| {
        let drawn = gl.draw_pixels([2, 1], Pixels::in_buffer(RGBA, ty, offset));
        for result in [drawn, gl.read_pixels_into_buffer([0, 0], [2, 1], RGBA, ty, offset)] {
            assert_refused(result, ErrorCode::InvalidOperation);
        }
    };
    both(gl, BYTE, 0);
    bind_zeros(gl, PixelPack, 20).and_then(|()| gl.bind_buffer(PixelUnpack, 1))?;
    [(BYTE, 13), (BYTE, usize::MAX), (PixelType::UnsignedShort, 1)]
        .into_iter()
        .for_each(|(ty, offset)| both(gl, ty, offset));
    gl.map_buffer(PixelPack, BufferAccess::ReadOnly)?;
    both(gl, BYTE, 0);
    assert!(gl.with_mapped_buffer(PixelPack, |bytes| bytes == [0; 20])?);
    Ok(())
}

#[test]
fn a_list_keeps_the_pixels_and_the_client_stack_keeps_the_bindings() -> Result {
    let gl = &mut arb();
    gl.bind_buffer(PixelUnpack, 1)?;
    gl.buffer_data(PixelUnpack, &[[0u8, 0, 255, 255]], BufferUsage::StaticDraw)?;
    compile(gl, 1, |gl| gl.draw_pixels([1, 1], Pixels::in_buffer(RGBA, BYTE, 0)))?;
    gl.push_client_attrib(ClientAttribMask::PIXEL_STORE)?;
    gl.bind_buffer(PixelUnpack, 0).and_then(|()| gl.pop_client_attrib())?;
    assert_eq!(gl.get(Query::PixelUnpackBufferBinding)?.int(), 1);
    gl.delete_buffers(&[1]).and_then(|()| gl.call_list(1))?;
    assert_eq!(gl.buffer_binding(PixelUnpack), 0);
    assert_pixel(gl, [0, 0], BLUE);
    Ok(())
}
