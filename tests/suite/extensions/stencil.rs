//! The stencil test with a state for each side of polygons.

use texenv::CompareFunc::{Always, Equal, Never};
use texenv::StencilOp::*;
use texenv::*;

use crate::random::{Dice, seeds};
use crate::reference::SIZE;
use crate::support::*;

/// Covers the viewport with one quad for each side, where 0 is the front and 1 the back.
fn quads(gl: &mut Context, sides: &[usize]) -> Result {
    gl.begin(Primitive::Quads)?;
    for &side in sides {
        [[0, 1, 2, 3], [3, 2, 1, 0]][side].into_iter().for_each(|corner| gl.vertex2(CORNERS[corner]));
    }
    gl.end()
}

fn stencil_values(gl: &mut Context) -> Vec<u8> {
    let mut values = vec![0u8; (SIZE * SIZE) as usize];
    gl.read_pixels([0, 0], [SIZE; 2], PixelFormat::StencilIndex, PixelType::UnsignedByte, &mut values).unwrap();
    values
}

/// One side's state, and what the specification makes of it.
#[derive(Clone, Copy, Debug)]
struct Side {
    func: CompareFunc,
    reference: u8,
    value_mask: u8,
    write_mask: u8,
    on_failing: StencilOp,
    on_passing: StencilOp,
}

impl Side {
    fn random(dice: &mut Dice) -> Self {
        let [value_mask, write_mask] = dice.array(|dice| dice.pick(&[0xFF, 0xFF, 0xFF, 0x0F]));
        let [on_failing, on_passing] = dice.array(|dice| dice.pick(StencilOp::ALL));
        let (func, reference) = (dice.often(Always, CompareFunc::ALL), dice.pick(&[0x35, 0x35, 0x35, 0x92]));
        Self { func, reference, value_mask, write_mask, on_failing, on_passing }
    }

    fn set(self, gl: &mut Context, face: Face) -> Result {
        gl.active_stencil_face(face)?;
        gl.stencil_func(self.func, self.reference.into(), self.value_mask.into())?;
        gl.stencil_op(self.on_failing, Keep, self.on_passing)?;
        gl.stencil_mask(self.write_mask.into())
    }

    fn apply(self, stored: u8) -> u8 {
        let order = (self.reference & self.value_mask).cmp(&(stored & self.value_mask));
        let passes = match self.func {
            CompareFunc::Less => order.is_lt(),
            CompareFunc::Lequal => order.is_le(),
            CompareFunc::Greater => order.is_gt(),
            CompareFunc::Gequal => order.is_ge(),
            CompareFunc::NotEqual => order.is_ne(),
            Equal => order.is_eq(),
            other => other == Always,
        };
        let new = match if passes { self.on_passing } else { self.on_failing } {
            Zero => 0,
            Invert => !stored,
            Replace => self.reference,
            Incr => stored.saturating_add(1),
            Decr => stored.saturating_sub(1),
            IncrWrap => stored.wrapping_add(1),
            DecrWrap => stored.wrapping_sub(1),
            _ => stored,
        };
        new & self.write_mask | stored & !self.write_mask
    }
}

#[test]
fn random_sides_act_in_the_order_of_their_polygons() -> Result {
    for (seed, mut dice) in seeds(18) {
        let (gl, states) = (&mut arb(), dice.array::<_, 2>(Side::random));
        // Every third run is a list that is large enough for the vertex shader.
        let count = if seed % 3 == 0 { 200 } else { 6 };
        let (sides, is_turned) = (dice.list(count, |dice| dice.below(2)), dice.flip());
        gl.scissor(0, 0, 1, 1)?;
        gl.clear_stencil(0x40)?;
        gl.clear(ClearMask::STENCIL)?;
        for capability in [Capability::ScissorTest, Capability::StencilTest, Capability::StencilTestTwoSide] {
            gl.enable(capability)?;
        }
        gl.front_face(if is_turned { Winding::Cw } else { Winding::Ccw })?;
        states[0].set(gl, Face::Front)?;
        states[1].set(gl, Face::Back)?;
        compile(gl, 1, |gl| quads(gl, &sides))?;
        gl.call_list(1)?;
        assert_eq!(gl.counters().resident_draws > 0, seed % 3 == 0);
        let expected = sides.iter().fold(0x40, |stored, side| states[side ^ usize::from(is_turned)].apply(stored));
        assert_eq!(stencil_values(gl)[0], expected, "seed {seed}: {states:?}");
    }
    Ok(())
}

#[test]
fn outlines_keep_their_polygons_side_and_all_else_is_in_front() -> Result {
    let gl = &mut arb();
    gl.enable(Capability::StencilTest)?;
    gl.stencil_func(Always, 5, 0xFF)?;
    gl.stencil_op_separate(Face::Front, Keep, Keep, Replace)?;
    gl.stencil_op_separate(Face::Back, Keep, Keep, Incr)?;
    gl.scale([9.0 / SIZE as f32; 3])?;
    let assert_highest = |gl: &mut Context, expected: u8, what: &str| {
        assert_eq!(stencil_values(gl).into_iter().max(), Some(expected), "{what}");
        gl.clear(ClearMask::STENCIL)
    };
    for mode in [PolygonMode::Point, PolygonMode::Line] {
        gl.polygon_mode(Face::FrontAndBack, mode)?;
        for (side, expected) in [(0, 5), (1, 1)] {
            quads(gl, &[side])?;
            assert_highest(gl, expected, &format!("side {side} as {mode:?}"))?;
        }
    }
    for front_face in [Winding::Ccw, Winding::Cw] {
        gl.front_face(front_face)?;
        for primitive in [Primitive::Points, Primitive::Lines] {
            gl.begin(primitive)?;
            CORNERS[..2].iter().for_each(|&corner| gl.vertex2(corner));
            gl.end()?;
            assert_highest(gl, 5, &format!("{primitive:?}"))?;
        }
        gl.draw_pixels([1, 1], floats(&[WHITE]))?;
        assert_highest(gl, 5, "an image")?;
    }
    Ok(())
}

pictures! {
    #[shows(GL_EXT_stencil_two_side)]
    fn a_shadow_volume_takes_one_pass(gl) {
        gl.enable(Capability::StencilTest)?;
        gl.stencil_op(Keep, Keep, IncrWrap)?;
        gl.active_stencil_face(Face::Back)?;
        gl.stencil_op(Keep, Keep, DecrWrap)?;
        assert_eq!(gl.get(Query::StencilPassDepthPass)?, DecrWrap.into());
        gl.color_mask([false; 4])?;
        // The back's state waits for its switch.
        quads(gl, &[1])?;
        gl.enable(Capability::StencilTestTwoSide)?;
        quads(gl, &[0, 1, 0, 0])?;
        gl.color_mask([true; 4])?;
        gl.active_stencil_face(Face::Front)?;
        gl.stencil_func(Equal, 3, 0xFF)?;
        assert_draws(gl, WHITE);
    }

    #[shows(GL_ATI_separate_stencil)]
    fn each_side_has_its_own_test(gl) {
        gl.enable(Capability::StencilTest)?;
        gl.stencil_func_separate(Never, Always, 0, 0xFF)?;
        assert_draws(gl, CLEAR);
        quads(gl, &[1])?;
        assert_filled(gl, WHITE);
        gl.stencil_func(Never, 0, 0xFF)?;
        gl.color4(RED);
        quads(gl, &[1])?;
        assert_filled(gl, WHITE);
    }
}
