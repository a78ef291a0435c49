//! Selection hits just the primitives that reach into the view volume.

use texenv::*;

use crate::support::*;

fn hits(depth_clamp: bool, primitive: Primitive, corners: &[[f32; 3]]) -> Result<i32> {
    let gl = &mut stateful(Dialect::Arb);
    if depth_clamp {
        gl.enable(Capability::DepthClamp)?;
    }
    gl.select_buffer(16)?;
    gl.render_mode(RenderMode::Select)?;
    gl.begin(primitive)?;
    corners.iter().for_each(|&corner| gl.vertex3(corner));
    gl.end()?;
    Ok(gl.render_mode(RenderMode::Render)?.count)
}

#[test]
fn a_primitive_whose_corners_all_lie_outside_is_hit_if_it_crosses_the_volume() -> Result {
    use Primitive::*;
    let cases: [(_, &[_], _); 8] = [
        (Points, &[[1.0, -1.0, 1.0]], 1),
        (Points, &[[1.1, 0.0, 0.0]], 0),
        (Lines, &[[-2.0, 0.0, 0.0], [2.0, 0.0, 0.0]], 1),
        (Lines, &[[-2.0, 1.5, 0.0], [2.0, 1.1, 0.0]], 0),
        (Lines, &[[0.5, 2.0, 0.0], [2.0, 0.5, 0.0]], 0),
        (Triangles, &[[-9.0, -9.0, 0.0], [9.0, -9.0, 0.0], [0.0, 9.0, 0.0]], 1),
        (Triangles, &[[-9.0, -9.0, 0.0], [-2.0, 0.0, 0.0], [-9.0, 9.0, 0.0]], 0),
        (Quads, &[[-9.0, -9.0, 0.0], [-2.0, 0.0, 0.0], [-9.0, 9.0, 0.0], [0.0, 0.0, 0.0]], 1),
    ];
    for (primitive, corners, expected) in cases {
        assert_eq!(hits(false, primitive, corners)?, expected, "{primitive:?} {corners:?}");
    }
    Ok(())
}

#[test]
fn a_polygon_within_the_volume_is_hit_at_its_corners_depths_unless_it_is_culled_or_cut_off() -> Result {
    type Change = fn(&mut Context) -> Result;
    let changes: [(Change, _); 3] = [
        (|_| Ok(()), Some([0.25, 0.75])),
        (|gl| gl.enable(Capability::CullFace), None),
        (
            |gl| gl.clip_plane(0, [0.0, 0.0, 1.0, 0.0]).and_then(|()| gl.enable(Capability::ClipPlane0)),
            Some([0.5, 0.75]),
        ),
    ];
    for (change, expected) in changes {
        let gl = &mut stateful(Dialect::Arb);
        change(gl).and_then(|()| gl.select_buffer(16)).and_then(|()| gl.render_mode(RenderMode::Select))?;
        gl.begin(Primitive::Triangles)?;
        [[0.0, 0.0, -0.5], [0.0, 0.5, 0.0], [0.5, 0.0, 0.5]].into_iter().for_each(|corner| gl.vertex3(corner));
        gl.end()?;
        let record = gl.render_mode(RenderMode::Render)?.selection;
        assert_eq!(record.get(1..3).map(|depths| [0, 1].map(|end| depths[end] as f32 / u32::MAX as f32)), expected);
    }
    Ok(())
}

#[test]
fn depth_clamp_lets_primitives_past_the_far_plane_be_hit() -> Result {
    let far = [[0.0, 0.0, 2.0], [0.5, 0.0, 2.0], [0.0, 0.5, 3.0]];
    for primitive in [Primitive::Points, Primitive::LineStrip, Primitive::Triangles] {
        assert_eq!([hits(false, primitive, &far)?, hits(true, primitive, &far)?], [0, 1], "{primitive:?}");
    }
    Ok(())
}
