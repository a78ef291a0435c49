//! Faults of the device, which a browser tells of late.

use texenv::*;

use crate::hosts::Host;
use crate::reference::SIZE;
use crate::support::*;
use crate::{own_gpu, pixel};

/// A context with a draw that the device will refuse: its texture is gone.
async fn doomed() -> Result<(Host, Context)> {
    let host = Host::new().await;
    let (mut gl, texture) = (context_on(&host.gpu, Options::default(), SIZE), host.texture());
    new_texture(&mut gl, T2D)?;
    gl.tex_image_host(T2D, &texture)?;
    quad(&mut gl)?;
    texture.destroy();
    gl.disable(Capability::Texture2D).map(|()| (host, gl))
}

#[track_caller]
fn assert_tells_the_cause<T: std::fmt::Debug>(result: Result<T>) {
    let error = result.unwrap_err();
    assert!(error.to_string().to_lowercase().contains("destroyed texture"), "{error}");
}

pub async fn a_fault_comes_from_a_later_flush() -> Result {
    let (host, mut gl) = doomed().await?;
    gl.flush()?;
    host.gpu.device().push_error_scope(wgpu::ErrorFilter::Validation).pop().await;
    assert_tells_the_cause(gl.flush());
    colored_quad(&mut gl, GREEN).and_then(|()| gl.flush())?;
    assert_near(pixel(&mut gl).await?, GREEN, "the next frame");
    Ok(())
}

pub async fn a_fault_comes_from_the_read_that_it_spoils() -> Result {
    let (_host, mut gl) = doomed().await?;
    assert_tells_the_cause(gl.read_image_async().await);
    Ok(())
}

pub async fn a_lost_device_gives_errors() -> Result {
    for gpu in [own_gpu().await, Host::new().await.gpu] {
        let gl = &mut context_on(&gpu, Options::default(), SIZE);
        assert!(!gpu.is_lost());
        let under_way = gl.read_image_async();
        gpu.device().destroy();
        assert_refused(under_way.await, ErrorCode::DeviceLost);
        assert!(gpu.is_lost());
        assert_refused(quad(gl).and_then(|()| gl.flush()), ErrorCode::DeviceLost);
        assert_refused(gl.finish_async().await, ErrorCode::DeviceLost);
    }
    Ok(())
}
