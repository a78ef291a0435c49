//! Snapshots of the front buffer.

use texenv::*;

use crate::support::*;

/// Its rows are padded on their way from the GPU.
const SIZE: [u32; 2] = [70, 6];

fn window(configure: impl FnOnce(&mut FramebufferConfig)) -> Result<(Context, Framebuffer)> {
    let mut config = FramebufferConfig::default();
    config.double_buffer = true;
    configure(&mut config);
    let (mut gl, framebuffer) =
        (Context::new(gpu(), Options::default()), Framebuffer::new(gpu(), SIZE[0], SIZE[1], config)?);
    gl.set_framebuffer(&framebuffer).map(|()| (gl, framebuffer))
}

pub fn pixels_of(snapshot: Snapshot) -> Result<Vec<[u8; 4]>> {
    let mut pixels = Vec::new();
    snapshot.read_rows(|row| pixels.extend(row)).map(|()| pixels)
}

#[test]
fn a_snapshot_holds_what_read_pixels_gives() -> Result {
    for (multisample, alpha) in [(false, true), (true, true), (false, false), (true, false)] {
        let (gl, _) = &mut window(|config| (config.multisample, config.alpha) = (multisample, alpha))?;
        gl.rotate(10.0, [0.0, 0.0, 1.0])?;
        quad_with(gl, |gl, x, y| gl.color4([x, y, 1.0, 0.5]))?;
        let snapshot = gl.swap_and_snapshot()?;
        assert_eq!(snapshot.size(), SIZE);
        assert_eq!(pixels_of(snapshot)?, picture(gl), "multisample {multisample}, alpha {alpha}");
    }
    Ok(())
}

#[test]
fn a_snapshot_has_the_framebuffers_order_of_bytes() -> Result {
    for multisample in [false, true] {
        let (gl, framebuffer) = &mut window(|config| (config.bgra, config.multisample) = (true, multisample))?;
        colored_quad(gl, RED)?;
        assert_eq!(pixels_of(gl.swap_and_snapshot()?)?[0], [0, 0, 255, 255]);
        assert_eq!(framebuffer.front_texture().format(), wgpu::TextureFormat::Bgra8Unorm);
    }
    Ok(())
}

#[test]
fn snapshots_outlast_later_frames_a_resize_and_their_context() -> Result {
    let (mut gl, framebuffer) = window(|_| ())?;
    let mut snapshots = Vec::new();
    for color in [RED, GREEN, BLUE, WHITE, RED] {
        colored_quad(&mut gl, color)?;
        snapshots.push((gl.swap_and_snapshot()?, color));
    }
    framebuffer.resize(3, 2)?;
    let (read, color) = snapshots.remove(1);
    assert_near(pixels_of(read)?[0], color, "before the next is taken");
    assert_eq!(pixels_of(gl.swap_and_snapshot()?)?.len(), 6);
    drop((gl, framebuffer, snapshots.pop()));
    for (snapshot, color) in snapshots.into_iter().rev() {
        let pixels = std::thread::spawn(|| pixels_of(snapshot)).join().unwrap()?;
        assert_eq!(pixels.len(), (SIZE[0] * SIZE[1]) as usize);
        pixels.into_iter().for_each(|pixel| assert_near(pixel, color, "on another thread"));
    }
    Ok(())
}

#[test]
fn a_framebuffers_snapshot_sees_what_was_flushed_to_the_front() -> Result {
    let (gl, framebuffer) = &mut window(|_| ())?;
    colored_quad(gl, RED)?;
    gl.flush()?;
    assert_near(pixels_of(framebuffer.snapshot()?)?[0], CLEAR, "before the swap");
    gl.swap_buffers()?;
    assert!(framebuffer.front_changed());
    assert_near(pixels_of(framebuffer.snapshot()?)?[0], RED, "after the swap");
    assert!(!framebuffer.front_changed());
    gl.swap_and_snapshot()?;
    assert!(!framebuffer.front_changed());
    Ok(())
}

#[test]
fn a_context_with_no_framebuffer_has_no_snapshot() {
    assert_refused(Context::new(gpu(), Options::default()).swap_and_snapshot(), ErrorCode::InvalidOperation);
}
