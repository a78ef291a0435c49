//! Many small reads share their waits, and still see every change.

use texenv::*;

use crate::random::seeds;
use crate::support::*;

fn probe(gl: &mut Context, at: [i32; 2], (format, ty): (PixelFormat, PixelType)) -> Result<[u8; 4]> {
    let mut bytes = [0; 4];
    gl.read_pixels(at, [1; 2], format, ty, &mut bytes).map(|()| bytes)
}

const COLORS: (PixelFormat, PixelType) = (PixelFormat::Rgba, PixelType::UnsignedByte);
const BOTH: (PixelFormat, PixelType) = (PixelFormat::DepthStencil, PixelType::UnsignedInt248);

#[test]
fn scattered_probes_give_the_pixels_of_one_large_read_after_a_few_waits() -> Result {
    const SIDE: u32 = 450;
    for (seed, mut dice) in seeds(2) {
        let (gl, layout) = (&mut context_on(gpu(), Options::default(), SIDE), [COLORS, BOTH][seed as usize % 2]);
        for _ in 0..2 {
            gl.pixel_zoom(7.0, 7.0)?;
            gl.draw_pixels([65; 2], Pixels::new(layout.0, layout.1, &dice.bytes(4 * 65 * 65)))?;
            let mut all = vec![[0u8; 4]; (SIDE * SIDE) as usize];
            gl.read_pixels([0; 2], [SIDE; 2], layout.0, layout.1, &mut all)?;
            let waits = gl.counters().read_backs;
            for _ in 0..300 {
                let [x, y] = dice.array(|dice| dice.int(0..=SIDE as i32 - 1));
                assert_eq!(probe(gl, [x, y], layout)?, all[(y * SIDE as i32 + x) as usize], "seed {seed}: {x}, {y}");
            }
            assert!(gl.counters().read_backs - waits <= 8, "seed {seed}");
        }
    }
    Ok(())
}

#[test]
fn a_probe_sees_every_way_of_changing_the_front_buffer() -> Result {
    let changes: [fn(&mut Context, &Framebuffer) -> Result; 7] = [
        |gl, _| colored_quad(gl, RED),
        |gl, _| gl.clear(ClearMask::COLOR),
        |gl, _| gl.swap_buffers(),
        |_, framebuffer| framebuffer.swap_buffers(),
        |gl, _| {
            gl.read_buffer(Buffer::Back).and_then(|()| gl.copy_pixels([0; 2], [4; 2], CopyPixelsType::Color))?;
            gl.read_buffer(Buffer::Front)
        },
        |_, framebuffer| {
            let other = &mut Context::new(gpu(), Options::default());
            other.set_framebuffer(framebuffer).and_then(|()| other.draw_buffer(Buffer::Front))?;
            colored_quad(other, RED).and_then(|()| other.flush())
        },
        |_, framebuffer| {
            let texture = framebuffer.front_texture();
            gpu().queue().write_texture(
                texture.as_image_copy(),
                &[255, 0, 0, 255],
                Default::default(),
                Default::default(),
            );
            Ok(())
        },
    ];
    for (index, change) in changes.into_iter().enumerate() {
        let mut config = FramebufferConfig::default();
        config.double_buffer = true;
        let (gl, framebuffer) = (&mut Context::new(gpu(), Options::default()), Framebuffer::new(gpu(), 8, 8, config)?);
        gl.set_framebuffer(&framebuffer)
            .and_then(|()| gl.clear_color(RED))
            .and_then(|()| gl.clear(ClearMask::COLOR))?;
        gl.draw_buffer(Buffer::Front).and_then(|()| gl.read_buffer(Buffer::Front))?;
        for _ in 0..3 {
            assert_eq!(probe(gl, [0; 2], COLORS)?, [0; 4]);
        }
        assert_eq!(gl.counters().read_backs, 2);
        change(gl, &framebuffer)?;
        assert_eq!(probe(gl, [0; 2], COLORS)?, [255, 0, 0, 255], "change {index}");
    }
    Ok(())
}
