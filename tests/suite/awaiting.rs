//! The async forms give what the blocking ones give.

use std::pin::pin;
use std::task::{self, Waker};

use pollster::block_on;
use texenv::*;

use crate::extensions::framebuffers::{attach_texture, bind_new};
use crate::reference::SIZE;
use crate::support::*;

const AREA: usize = (SIZE * SIZE) as usize;

fn gradient(gl: &mut Context) -> Result {
    gl.enable(Capability::DepthTest)?;
    gl.clear_stencil(5)?;
    gl.clear(ClearMask::DEPTH | ClearMask::STENCIL)?;
    gl.rotate(20.0, [1.0, 1.0, 0.0])?;
    quad_with(gl, |gl, x, y| gl.color4([x, y, 0.25, 0.5]))
}

#[test]
fn a_context_opens_draws_and_reads_in_a_future_that_another_thread_runs() {
    let work = async {
        let mut gl = Context::headless_async(2, 1).await?;
        colored_quad(&mut gl, GREEN)?;
        gl.finish_async().await?;
        Ok::<_, GpuError>(gl.read_image_async().await?)
    };
    assert_eq!(std::thread::spawn(|| block_on(work)).join().unwrap().unwrap(), [0, 255, 0, 255].repeat(2));
}

#[test]
fn pixels_of_every_kind_come_as_from_the_blocking_form() -> Result {
    let layouts = [
        (PixelFormat::Bgr, PixelType::UnsignedByte),
        (PixelFormat::DepthComponent, PixelType::Float),
        (PixelFormat::StencilIndex, PixelType::UnsignedShort),
        (PixelFormat::DepthStencil, PixelType::UnsignedInt248),
    ];
    for gpu in [gpu(), plain_gpu()] {
        let gl = &mut context_on(gpu, Options::default(), SIZE);
        gradient(gl)?;
        gl.pixel_transfer(PixelTransfer::RedScale(0.5))?;
        gl.pixel_store(PixelStore::PackSkipRows(1))?;
        for ((format, ty), origin) in layouts.into_iter().flat_map(|it| [[0, 0], [-3, 2], [99, 0]].map(|at| (it, at))) {
            let [mut blocking, mut awaited] = [(); 2].map(|()| vec![7u8; 8 * AREA]);
            gl.read_pixels(origin, [SIZE; 2], format, ty, &mut blocking)?;
            block_on(gl.read_pixels_async(origin, [SIZE; 2], format, ty, &mut awaited))?;
            assert_eq!(awaited, blocking, "{format:?} from {origin:?}");
        }
        assert_eq!(block_on(gl.read_image_async())?, gl.read_image()?);
    }
    Ok(())
}

#[test]
fn futures_hold_the_moment_of_their_call_and_outlast_the_context() -> Result {
    let mut gl = arb();
    let mut started = Vec::new();
    for (name, color) in (1..).zip([RED, GREEN, BLUE]) {
        gl.begin_query(name)?;
        (0..name).try_for_each(|_| colored_quad(&mut gl, color))?;
        gl.end_query()?;
        let _abandoned = pin!(gl.read_image_async()).poll(&mut task::Context::from_waker(Waker::noop()));
        started.push((name, color, gl.read_image_async(), gl.get_query_result_async(name), gl.swap_and_snapshot()?));
        gl.delete_queries(&[name])?;
    }
    drop(gl);
    for (quads, color, image, count, snapshot) in started.into_iter().rev() {
        assert_near(block_on(image)?[..4].try_into().unwrap(), color, "the image");
        assert_eq!(block_on(count)?, quads * SIZE * SIZE);
        let mut pixels = Vec::new();
        block_on(snapshot.read_rows_async(|row| pixels.extend_from_slice(row)))?;
        assert_near(pixels[AREA - 1], color, "the snapshot");
    }
    Ok(())
}

#[test]
fn images_that_were_drawn_into_or_given_come_as_from_the_blocking_form() -> Result {
    let gl = &mut arb();
    bind_new(gl)?;
    let color = attach_texture(gl, AttachmentPoint::Color0, InternalFormat::Rgb8, SIZE)?;
    let depth = attach_texture(gl, AttachmentPoint::DepthStencil, InternalFormat::Depth24Stencil8, SIZE)?;
    gl.disable(Capability::Texture2D)?;
    gradient(gl)?;
    let given = row_texture(gl, &[RED, BLUE])?;
    for (name, format, ty) in [
        (color, PixelFormat::Rgba, PixelType::UnsignedByte),
        (depth, PixelFormat::DepthStencil, PixelType::UnsignedInt248),
        (given, PixelFormat::Rgba, PixelType::UnsignedByte),
    ] {
        let [mut blocking, mut awaited] = [(); 2].map(|()| vec![0u8; 4 * AREA]);
        gl.bind_texture(T2D, name)?;
        block_on(gl.get_tex_image_async(ImageTarget::Texture2D, 0, format, ty, &mut awaited))?;
        gl.get_tex_image(ImageTarget::Texture2D, 0, format, ty, &mut blocking)?;
        assert!(awaited == blocking && awaited.iter().any(|&byte| byte != 0), "texture {name}");
    }
    Ok(())
}

#[test]
fn a_refusal_comes_from_the_future() -> Result {
    let (gl, short) = (&mut arb(), &mut [0u8; 3]);
    let (format, ty) = (PixelFormat::Rgba, PixelType::UnsignedByte);
    let expected = gl.read_pixels([0, 0], [1, 1], format, ty, short).unwrap_err();
    assert_eq!(block_on(gl.read_pixels_async([0, 0], [1, 1], format, ty, short)), Err(expected));
    let no_level = gl.get_tex_image_async(ImageTarget::Texture2D, u32::MAX, format, ty, short);
    assert_refused(block_on(no_level), ErrorCode::InvalidValue);
    assert_refused(block_on(gl.get_query_result_async(1)), ErrorCode::InvalidOperation);
    gl.begin(Primitive::Points)?;
    assert_refused(block_on(gl.finish_async()), ErrorCode::InvalidOperation);
    assert_refused(block_on(stateful(Dialect::Arb).read_image_async()), ErrorCode::InvalidOperation);
    Ok(())
}

#[test]
fn a_lost_device_ends_every_future_with_an_error() -> Result {
    let gpu = new_plain_gpu();
    let gl = &mut context_on(&gpu, Options::default(), SIZE);
    let snapshot = gl.swap_and_snapshot()?;
    gl.begin_query(1).and_then(|()| quad(gl)).and_then(|()| gl.end_query())?;
    gpu.device().destroy();
    assert_refused(block_on(gl.get_query_result_async(1)), ErrorCode::DeviceLost);
    assert_refused(block_on(gl.read_image_async()), ErrorCode::DeviceLost);
    assert_refused(block_on(gl.finish_async()), ErrorCode::DeviceLost);
    assert_refused(block_on(snapshot.read_rows_async(|_| ())), ErrorCode::DeviceLost);
    Ok(())
}
