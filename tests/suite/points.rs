//! Points leave the same colours and depths whether they come one by one or in a cloud.

use texenv::*;

use crate::random::{Dice, seeds};
use crate::support::*;

const SIDE: u32 = 48;

fn colors_and_depths(dice: &mut Dice, size: f32, is_cloud: bool) -> Result<(Vec<[u8; 4]>, Vec<f32>, u64)> {
    let gl = &mut context_on(gpu(), Options::default(), SIDE);
    gl.viewport(3, 2, 40, 41)?;
    gl.frustum(-0.5, 0.5, -0.5, 0.5, 1.0, 3.0)?;
    gl.point_size(size).and_then(|()| gl.enable(Capability::DepthTest))?;
    // A plane that cuts nothing off still sends each point through the clipper.
    if !is_cloud {
        gl.clip_plane(0, [0.0, 0.0, 0.0, 1.0]).and_then(|()| gl.enable(Capability::ClipPlane0))?;
    }
    gl.begin(Primitive::Points)?;
    for _ in 0..600 {
        gl.color4(dice.array::<f32, 4>(|dice| dice.below(256) as f32 / 255.0));
        let [x, y, z] = dice.array(|dice| dice.between(-1.1, 1.1) as f32);
        gl.vertex3([x, y, z - 2.0]);
    }
    gl.end().and_then(|()| gl.viewport(0, 0, SIDE, SIDE))?;
    let mut depths = vec![0.0; (SIDE * SIDE) as usize];
    gl.read_pixels([0; 2], [SIDE; 2], PixelFormat::DepthComponent, PixelType::Float, &mut depths)?;
    Ok((picture(gl), depths, gl.counters().bytes_uploaded))
}

#[test]
fn a_cloud_draws_what_the_clipper_does_and_sends_one_vertex_for_a_one_pixel_point() -> Result {
    for ((seed, dice), size) in seeds(4).zip([1.0, 0.4, 2.0, 3.0]) {
        let [cloud, clipped] = [true, false].map(|is_cloud| colors_and_depths(&mut dice.clone(), size, is_cloud));
        let ((colors, depths, bytes), (clipped_colors, clipped_depths, clipped_bytes)) = (cloud?, clipped?);
        assert!(colors.iter().filter(|&&pixel| pixel != [0; 4]).count() > 200, "seed {seed}");
        assert!(colors == clipped_colors && depths == clipped_depths, "seed {seed}, size {size}");
        assert_eq!(3 * bytes < clipped_bytes, size <= 1.0, "seed {seed}, size {size}");
    }
    Ok(())
}
