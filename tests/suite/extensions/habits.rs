//! What old programs do and real drivers let pass.

use texenv::*;

use crate::reference::SIZE;
use crate::support::*;

/// The places of the pixels that are not clear.
fn covered(gl: &mut Context) -> Vec<[u32; 2]> {
    (0..).zip(picture(gl)).filter(|(_, pixel)| *pixel != [0; 4]).map(|(n, _)| [n % SIZE, n / SIZE]).collect()
}

fn triangle(gl: &mut Context, corners: [[f32; 2]; 3]) -> Result {
    gl.clear(ClearMask::COLOR)?;
    gl.begin(Primitive::Triangles)?;
    corners.into_iter().for_each(|corner| gl.vertex2(corner));
    gl.end()
}

#[test]
fn the_view_gives_an_outline_no_edges_or_corners_but_a_clip_plane_does() -> Result {
    let (gl, middle) = (&mut arb(), 1.0 / SIZE as f32);
    let around = [[-9.0, -5.0], [9.0, -5.0], [0.0, 9.0]];
    gl.point_size(3.0)?;
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Point)?;
    triangle(gl, [[middle, middle], [9.0, 1.0], [1.0, 9.0]])?;
    assert_eq!(covered(gl).len(), 9);
    gl.line_width(3.0)?;
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line)?;
    triangle(gl, around)?;
    assert_eq!(covered(gl).len(), 0);
    gl.line_width(1.0)?;
    gl.clip_plane(0, [1.0, 0.0, 0.0, -middle])?;
    gl.enable(Capability::ClipPlane0)?;
    triangle(gl, around)?;
    assert_eq!(covered(gl), (0..SIZE).map(|y| [SIZE / 2, y]).collect::<Vec<_>>());
    Ok(())
}
