//! Commands on pixels that must not wait for the GPU. Their shaders also meet the browser's compiler here.

use texenv::*;

use crate::reference::SIZE;
use crate::support::*;
use crate::{context, pixel};

const HALF: u32 = SIZE / 2;

/// Covers the first pixel with the last quarter of the picture.
fn copy_corner(gl: &mut Context, ty: CopyPixelsType) -> Result {
    gl.window_pos([0.0; 3])?;
    gl.copy_pixels([HALF as i32; 2], [HALF; 2], ty)
}

/// Clears the last quarter of the picture alone.
fn clear_corner(gl: &mut Context, buffers: ClearMask) -> Result {
    gl.scissor(HALF as i32, HALF as i32, HALF, HALF)?;
    gl.enable(Capability::ScissorTest)?;
    gl.clear(buffers)?;
    gl.disable(Capability::ScissorTest)
}

async fn first_word(gl: &mut Context, format: PixelFormat, ty: PixelType) -> Result<u32> {
    let mut value = [0];
    gl.read_pixels_async([0, 0], [1, 1], format, ty, &mut value).await.map(|()| value[0])
}

pub async fn colours_are_copied_on_the_gpu() -> Result {
    let gl = &mut context().await;
    gl.clear_color(WHITE)?;
    clear_corner(gl, ClearMask::COLOR)?;
    copy_corner(gl, CopyPixelsType::Color)?;
    assert_near(pixel(gl).await?, WHITE, "a plain copy");
    gl.pixel_transfer(PixelTransfer::RedScale(0.5))?;
    gl.pixel_zoom(2.0, 2.0)?;
    copy_corner(gl, CopyPixelsType::Color)?;
    new_texture(gl, T2D)?;
    gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, [0, 0], [2, 2], 0)?;
    gl.pixel_transfer(PixelTransfer::RedScale(1.0))?;
    assert_near(pixel(gl).await?, [0.5, 1.0, 1.0, 1.0], "a zoomed copy through a pixel transfer");
    gl.generate_mipmap(T2D)?;
    colored_quad(gl, WHITE)?;
    assert_near(pixel(gl).await?, [0.25, 1.0, 1.0, 1.0], "a texture that was copied through it again");
    Ok(())
}

pub async fn depths_and_stencils_are_copied_on_the_gpu() -> Result {
    let gl = &mut context().await;
    gl.clear_depth(0.25).and_then(|()| gl.clear_stencil(0xA5))?;
    clear_corner(gl, ClearMask::DEPTH | ClearMask::STENCIL)?;
    gl.enable(Capability::DepthTest)?;
    gl.depth_func(CompareFunc::Always)?;
    copy_corner(gl, CopyPixelsType::Depth)?;
    copy_corner(gl, CopyPixelsType::Stencil)?;
    let depth = f32::from_bits(first_word(gl, PixelFormat::DepthComponent, PixelType::Float).await?);
    assert!((depth - 0.25).abs() < 1e-6, "{depth}");
    assert_eq!(first_word(gl, PixelFormat::StencilIndex, PixelType::UnsignedInt).await?, 0xA5);
    Ok(())
}

pub async fn images_and_bitmaps_are_drawn() -> Result {
    let gl = &mut context().await;
    gl.color4(BLUE);
    gl.window_pos([0.0; 3])?;
    gl.draw_pixels([1, 1], floats(&[GREEN]))?;
    assert_near(pixel(gl).await?, GREEN, "an image");
    gl.bitmap([1, 1], [0.0; 2], [0.0; 2], &[0x80, 0, 0, 0])?;
    assert_near(pixel(gl).await?, BLUE, "a bitmap");
    gl.draw_pixels([4, 1], Pixels::new(PixelFormat::StencilIndex, PixelType::UnsignedByte, &[7u8, 1, 2, 200]))?;
    assert_eq!(first_word(gl, PixelFormat::StencilIndex, PixelType::UnsignedInt).await?, 7);
    Ok(())
}

pub async fn logic_operations_are_exact() -> Result {
    let (gl, source, destination) = (&mut context().await, 0b0011_0011u8, 0b0101_0101u8);
    gl.clear_color([f32::from(destination) / 255.0; 4])?;
    gl.enable(Capability::ColorLogicOp)?;
    // These two bytes hold every pair of bits, in the order that makes the result a token's last four bits.
    for &op in LogicOp::ALL {
        gl.clear(ClearMask::COLOR)?;
        gl.logic_op(op)?;
        colored_quad(gl, [f32::from(source) / 255.0; 4])?;
        assert_eq!(pixel(gl).await?, [(op.token() as u8 & 0xF) * 0x11; 4], "{op:?}");
    }
    Ok(())
}
