//! Depth clamp.

use texenv::*;

use crate::random::seeds;
use crate::reference::SIZE;
use crate::support::*;

/// The depth that a ramp from z = -2 at the left to 2 at the right has in a column, in a range from 0.25 to 0.75.
fn ramp(column: usize) -> f32 {
    0.5 + 0.25 * (4.0 * (column as f32 + 0.5) / SIZE as f32 - 2.0).clamp(-1.0, 1.0)
}

fn first_row_of_depths(gl: &mut Context) -> Result<[f32; SIZE as usize]> {
    let mut depths = [0.0; SIZE as usize];
    gl.read_pixels([0, 0], [SIZE, 1], PixelFormat::DepthComponent, PixelType::Float, &mut depths).map(|()| depths)
}

pictures! {
    #[shows(GL_ARB_depth_clamp, GL_NV_depth_clamp)]
    fn what_lies_past_the_near_and_far_planes_is_drawn_at_their_depths(gl) {
        gl.enable(Capability::DepthTest)?;
        gl.enable(Capability::DepthClamp)?;
        gl.depth_range(0.25, 0.75)?;
        let y = 1.0 / SIZE as f32 - 1.0;
        let points: Vec<_> = (0..SIZE).map(|column| [(2 * column + 1) as f32 / SIZE as f32 - 1.0, y]).collect();
        for (primitive, vertices) in
            [(Primitive::Quads, &CORNERS[..]), (Primitive::Lines, &[[1.1, y], [-1.1, y]]), (Primitive::Points, &points)]
        {
            gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
            gl.begin(primitive)?;
            vertices.iter().for_each(|&[x, y]| gl.vertex3([x, y, 2.0 * x]));
            gl.end()?;
            for (column, depth) in first_row_of_depths(gl)?.into_iter().enumerate() {
                assert!((depth - ramp(column)).abs() < 0.002, "{primitive:?} has {depth} in column {column}");
            }
            assert_pixel(gl, [0, 0], WHITE);
        }
        gl.raster_pos([0.0, 0.0, 5.0, 1.0])?;
        assert_eq!(gl.get(Query::CurrentRasterPosition)?.floats()[2], 0.75);
    }
}

#[test]
fn a_closed_volume_round_the_eye_covers_each_pixel_exactly_once() -> Result {
    for (seed, mut dice) in seeds(8) {
        let gl = &mut context_on(gpu(), Options::default(), 64);
        gl.frustum(-1.0, 1.0, -1.0, 1.0, 1.0, 1.3)?;
        gl.rotate(dice.between(0.0, 360.0) as f32, dice.array::<f32, 3>(|dice| dice.between(0.1, 1.0) as f32))?;
        gl.enable(Capability::DepthClamp)?;
        gl.enable(Capability::Blend)?;
        gl.blend_func(BlendFactor::One, BlendFactor::One)?;
        gl.color4([0.4; 4]);
        gl.begin(Primitive::Quads)?;
        for (axis, side) in (0..6).map(|face| (face / 2, [-1.1, 1.1][face % 2])) {
            for [u, v] in CORNERS {
                let mut corner = [side, 1.1 * u, 1.1 * v];
                corner.rotate_right(axis);
                gl.vertex3(corner);
            }
        }
        gl.end()?;
        assert!(picture(gl).into_iter().all(|pixel| pixel == [102; 4]), "seed {seed}");
    }
    Ok(())
}
