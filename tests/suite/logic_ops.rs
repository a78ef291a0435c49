//! Each way of a logic operation gives what the truth table gives, fragment after fragment.

use texenv::*;

use crate::random::{Dice, seeds};
use crate::support::*;

/// More than one row of tiles, and no multiple of one.
const SIDE: u32 = 70;

fn apply(op: LogicOp, source: u8, stored: u8) -> u8 {
    let cases = [source & stored, source & !stored, !source & stored, !source & !stored];
    (0..4).filter(|bit| op.token() >> bit & 1 != 0).fold(0, |result, bit| result | cases[bit])
}

fn window_context(gpu: &Gpu, side: u32, alpha: bool, bgra: bool) -> Result<Context> {
    let mut gl =
        configured_context(gpu, Options::default(), side, |config| (config.alpha, config.bgra) = (alpha, bgra));
    gl.ortho(0.0, side.into(), 0.0, side.into(), -1.0, 1.0).map(|()| gl)
}

/// A rectangle, a line, a sliver or a bitmap in the current colour.
fn shape(gl: &mut Context, dice: &mut Dice) -> Result {
    let [a, b] = dice.array(|dice| dice.array(|dice| dice.between(-9.0, f64::from(SIDE) + 9.0) as f32));
    let (primitive, corners) = match dice.below(4) {
        0 => return gl.rect(a, b),
        1 => (Primitive::Lines, vec![a, b]),
        2 => (Primitive::Triangles, vec![a, b, [b[0] + 3.0, b[1]]]),
        _ => {
            gl.window_pos([a[0], a[1], 0.5])?;
            return gl.bitmap([8, 13], [0.0; 2], [0.0; 2], &dice.bytes(52));
        }
    };
    gl.begin(primitive)?;
    corners.into_iter().for_each(|corner| gl.vertex2(corner));
    gl.end()
}

#[test]
fn overlapping_shapes_meet_the_destination_in_their_order() -> Result {
    for (seed, mut dice) in seeds(24) {
        let ([alpha, bgra], gpu) = (dice.array(Dice::flip), dice.pick(&[gpu(), plain_gpu()]));
        let (gl, covering) =
            (&mut window_context(gpu, SIDE, alpha, bgra)?, &mut window_context(gpu, SIDE, true, false)?);
        gl.draw_pixels([SIDE; 2], Pixels::of(PixelFormat::Rgba, &dice.bytes((4 * SIDE * SIDE) as usize)))?;
        let mut expected = picture(gl);
        gl.enable(Capability::ColorLogicOp)?;
        gl.depth_func(CompareFunc::Lequal)?;
        for _ in 0..3 {
            let (op, mask) = (dice.pick(LogicOp::ALL), dice.pick(&[[true; 4], [true; 4], [true, false, true, false]]));
            gl.logic_op(op)?;
            gl.color_mask(mask)?;
            if dice.one_in(3) { gl.enable(Capability::DepthTest) } else { gl.disable(Capability::DepthTest) }?;
            let is_pure = dice.one_in(3);
            for _ in 0..6 {
                let color: [u8; 4] =
                    dice.array(|dice| if is_pure { dice.pick(&[0, 255]) } else { dice.below(256) as u8 });
                gl.color4(color.map(|byte| f32::from(byte) / 255.0));
                shape(gl, &mut dice.clone())?;
                covering.clear(ClearMask::COLOR).and_then(|()| shape(covering, &mut dice))?;
                for (pixel, _) in expected.iter_mut().zip(picture(covering)).filter(|(_, covered)| covered[0] != 0) {
                    for channel in (0..3 + usize::from(alpha)).filter(|&channel| mask[channel]) {
                        pixel[channel] = apply(op, color[channel], pixel[channel]);
                    }
                }
            }
        }
        assert_eq!(picture(gl).iter().zip(&expected).position(|(a, b)| a != b), None, "seed {seed}");
    }
    Ok(())
}

#[test]
fn a_scribble_in_xor_takes_one_draw_and_is_undone_by_a_second() -> Result {
    for (color, is_tested) in [(WHITE, true), (WHITE, false), ([0.2, 0.4, 0.6, 0.8], false)] {
        let gl = &mut window_context(gpu(), SIDE, true, false)?;
        gl.enable(Capability::ColorLogicOp).and_then(|()| gl.logic_op(LogicOp::Xor))?;
        if is_tested {
            gl.enable(Capability::DepthTest).and_then(|()| gl.depth_func(CompareFunc::Lequal))?;
        }
        gl.color4(color);
        for is_undone in [false, true] {
            gl.begin(Primitive::LineStrip)?;
            (0..300u16)
                .map(f32::from)
                .for_each(|n| gl.vertex2([(n * 0.13).cos(), (n * 0.17).sin()].map(|x| 35.0 + 30.0 * x)));
            gl.end()?;
            assert_eq!(picture(gl).iter().all(|&pixel| pixel == [0; 4]), is_undone);
        }
        assert_eq!(gl.counters().draws_out, 2, "{color:?}");
    }
    Ok(())
}

#[test]
fn text_that_does_not_overlap_shares_one_copy_of_the_destination() -> Result {
    let gl = &mut window_context(gpu(), 600, true, false)?;
    gl.enable(Capability::ColorLogicOp).and_then(|()| gl.logic_op(LogicOp::Nand))?;
    gl.window_pos([0.0; 3])?;
    (0..7).try_for_each(|_| gl.bitmap([8, 13], [0.0; 2], [9.0, 0.0], &[0xFF; 52]))?;
    assert_eq!(picture(gl).iter().filter(|&&pixel| pixel == [255; 4]).count(), 7 * 8 * 13);
    assert_eq!(gl.counters().draws_out, 1);
    Ok(())
}
