//! A swap leaves the back buffer's pixels in both buffers, whether it copies them or exchanges the images.

use texenv::*;

use crate::front_buffer::pixels_of;
use crate::random::{Dice, seeds};
use crate::support::*;

const WIDTH: usize = 4;

/// A row of pixels in each buffer, as GL defines them.
#[derive(Default)]
struct Model {
    front: [[u8; 4]; WIDTH],
    back: [[u8; 4]; WIDTH],
}

fn context_for(framebuffer: &Framebuffer) -> Result<Context> {
    let mut gl = Context::new(gpu(), Options::default());
    gl.set_framebuffer(framebuffer).map(|()| gl)
}

fn read(gl: &mut Context, buffer: Buffer) -> Result<[[u8; 4]; WIDTH]> {
    let mut row = [[0; 4]; WIDTH];
    gl.read_buffer(buffer)?;
    gl.read_pixels([0, 0], [WIDTH as u32, 1], PixelFormat::Rgba, PixelType::UnsignedByte, &mut row).map(|()| row)
}

fn first_row(snapshot: Snapshot) -> Result<Vec<[u8; 4]>> {
    pixels_of(snapshot).map(|pixels| pixels[..WIDTH].to_vec())
}

/// A clear of all, or a draw or an image in one column.
fn paint(gl: &mut Context, model: &mut Model, dice: &mut Dice) -> Result {
    let (bytes, x) = (dice.array(|dice| dice.int(0..=255) as u8), dice.int(0..=WIDTH as i32 - 1));
    let color = bytes.map(|byte| f32::from(byte) / 255.0);
    let buffer = dice.pick(&[Buffer::Back, Buffer::Back, Buffer::Back, Buffer::Front]);
    let row = if buffer == Buffer::Back { &mut model.back } else { &mut model.front };
    gl.draw_buffer(buffer)?;
    row[x as usize] = bytes;
    match dice.int(0..=3) {
        0 => gl.viewport(x, 0, 1, 1).and_then(|()| colored_quad(gl, color)),
        1 => gl.window_pos([x as f32, 0.0, 0.0]).and_then(|()| gl.draw_pixels([1; 2], floats(&[color]))),
        _ => {
            row.fill(bytes);
            gl.clear_color(color).and_then(|()| gl.clear(ClearMask::COLOR))
        }
    }
}

#[test]
fn both_buffers_hold_what_a_copy_at_each_swap_would_leave() -> Result {
    for (seed, mut dice) in seeds(12) {
        let mut config = FramebufferConfig::default();
        config.double_buffer = true;
        let (framebuffer, model) = (Framebuffer::new(gpu(), WIDTH as u32, 1, config)?, &mut Model::default());
        let (gl, mut lent) = (&mut context_for(&framebuffer)?, None);
        for step in 0..60 {
            let what = format!("seed {seed}, step {step}");
            match dice.int(0..=19) {
                0..=5 => paint(gl, model, &mut dice)?,
                6..=9 => gl.swap_buffers().map(|()| model.front = model.back)?,
                10 | 11 => {
                    model.front = model.back;
                    assert_eq!(first_row(gl.swap_and_snapshot()?)?, model.front, "{what}");
                }
                12 => gl.flush().and_then(|()| framebuffer.swap_buffers()).map(|()| model.front = model.back)?,
                13 => assert_eq!(first_row(gl.flush().and_then(|()| framebuffer.snapshot())?)?, model.front, "{what}"),
                14 => gl.flush().and_then(|()| framebuffer.resize(WIDTH as u32, dice.int(1..=2) as u32))?,
                15 => gl.clear(ClearMask::DEPTH)?,
                16 if step > 40 => lent = Some((framebuffer.front_texture(), framebuffer.size())),
                17 if step > 40 => {
                    let other = &mut gl.flush().and_then(|()| context_for(&framebuffer))?;
                    paint(other, model, &mut dice).and_then(|()| other.flush())?;
                }
                16 | 18 => assert_eq!(read(gl, Buffer::Back)?, model.back, "{what}"),
                _ => assert_eq!(read(gl, Buffer::Front)?, model.front, "{what}"),
            }
            lent.take_if(|(_, size)| *size != framebuffer.size());
            assert!(lent.iter().all(|(texture, _)| *texture == framebuffer.front_texture()), "{what}");
        }
        assert_eq!([read(gl, Buffer::Front)?, read(gl, Buffer::Back)?], [model.front, model.back], "seed {seed}");
    }
    Ok(())
}
