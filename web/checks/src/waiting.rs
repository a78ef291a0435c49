//! What waits for the GPU elsewhere.

use texenv::*;

use crate::reference::SIZE;
use crate::support::*;
use crate::{context, pixel};

const RGBA: PixelFormat = PixelFormat::Rgba;
const BYTES: PixelType = PixelType::UnsignedByte;

#[track_caller]
fn assert_cannot_block<T, E: ToString>(result: Result<T, E>) {
    let message = result.err().expect("the call is refused").to_string();
    assert!(message.contains("a browser cannot block") && message.contains("_async"), "{message}");
}

fn count_quad(gl: &mut Context, query: u32) -> Result {
    gl.begin_query(query).and_then(|()| quad(gl)).and_then(|()| gl.end_query())
}

fn copy_to_new_texture(gl: &mut Context) -> Result {
    new_texture(gl, T2D)?;
    gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, [0, 0], [1, 1], 0)
}

pub async fn blocking_forms_are_refused() -> Result {
    assert_cannot_block(Gpu::headless());
    assert_cannot_block(Context::headless(1, 1));
    assert_cannot_block(Gpu::for_window(crate::hosts::target(&crate::hosts::canvas())));
    let gl = &mut context().await;
    gl.color4(GREEN);
    count_quad(gl, 1)?;
    copy_to_new_texture(gl)?;
    assert_cannot_block(gl.read_image());
    assert_cannot_block(gl.read_pixels([0, 0], [1, 1], RGBA, BYTES, &mut [0u8; 4]));
    assert_cannot_block(gl.get_tex_image(ImageTarget::Texture2D, 0, RGBA, BYTES, &mut [0u8; 4]));
    assert_cannot_block(gl.get_query_object(1, QueryObjectName::Result));
    assert_cannot_block(gl.accum(AccumOp::Load, 1.0));
    assert_cannot_block(gl.swap_and_snapshot()?.read_rows(|_| ()));
    assert_cannot_block(gl.finish());
    assert_near(pixel(gl).await?, GREEN, "the picture after the refusals");
    Ok(())
}

pub async fn async_forms_give_the_moment_of_their_call() -> Result {
    let mut gl = Context::headless_async(SIZE, SIZE).await.unwrap();
    let (mut depth, mut texel, mut corner) = ([0f32], [0u8; 4], [0; 4]);
    gl.enable(Capability::DepthTest)?;
    gl.color4(RED);
    count_quad(&mut gl, 1)?;
    copy_to_new_texture(&mut gl)?;
    let (image, count, snapshot) = (gl.read_image_async(), gl.get_query_result_async(1), gl.swap_and_snapshot()?);
    let depths = gl.read_pixels_async([0, 0], [1, 1], PixelFormat::DepthComponent, PixelType::Float, &mut depth);
    let texels = gl.get_tex_image_async(ImageTarget::Texture2D, 0, RGBA, BYTES, &mut texel);
    drop(gl.read_image_async());
    gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
    gl.finish_async().await?;
    drop(gl);
    depths.await.and(texels.await).and(snapshot.read_rows_async(|row| corner = row[0]).await)?;
    assert_eq!(count.await?, SIZE * SIZE);
    assert_eq!([&image.await?[..4], &texel, &corner], [[255, 0, 0, 255]; 3]);
    assert!((depth[0] - 0.5).abs() < 1e-6, "{depth:?}");
    Ok(())
}

pub async fn a_query_can_be_polled() -> Result {
    let gl = &mut context().await;
    count_quad(gl, 1)?;
    assert_eq!(gl.get_query_object(1, QueryObjectName::ResultAvailable)?, 0);
    gl.finish_async().await?;
    assert_eq!(gl.get_query_object(1, QueryObjectName::ResultAvailable)?, 1);
    assert_eq!(gl.get_query_object(1, QueryObjectName::Result)?, SIZE * SIZE);
    Ok(())
}

pub async fn pixels_reach_a_buffer_object_without_blocking() -> Result {
    let (gl, mut bytes) = (&mut context().await, [0u8; 4]);
    gl.bind_buffer(BufferTarget::PixelPack, 1)?;
    gl.buffer_data_zeroed(BufferTarget::PixelPack, 4, BufferUsage::StreamRead)?;
    colored_quad(gl, BLUE)?;
    gl.read_pixels_into_buffer([0, 0], [1, 1], RGBA, BYTES, 0)?;
    assert_cannot_block(gl.get_buffer_sub_data(BufferTarget::PixelPack, 0, &mut bytes));
    gl.finish_async().await?;
    gl.get_buffer_sub_data(BufferTarget::PixelPack, 0, &mut bytes)?;
    assert_near(bytes, BLUE, "the buffer");
    Ok(())
}

/// More than any other platform lets a program be ahead of the GPU.
pub async fn many_frames_need_no_wait() -> Result {
    let gl = &mut context().await;
    for frame in 0..=100 {
        colored_quad(gl, [frame as f32 / 100.0, 0.0, 0.0, 1.0]).and_then(|()| gl.swap_buffers())?;
    }
    assert_near(pixel(gl).await?, RED, "the last frame");
    Ok(())
}
