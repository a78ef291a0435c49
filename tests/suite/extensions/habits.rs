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

#[test]
fn with_robust_access_a_draw_reads_zeros_past_the_end_of_a_buffer() -> Result {
    let mut options = Options::default();
    options.robust_buffer_access = true;
    let gl = &mut context(options);
    row_texture(gl, &[GREEN, RED])?;
    gl.tex_coord1(0.75);
    gl.bind_buffer(BufferTarget::Array, 1)?;
    gl.buffer_data(BufferTarget::Array, &CORNERS, BufferUsage::StaticDraw)?;
    gl.vertex_pointer(2, DataType::Float, 0, Pointer::Offset(0))?;
    gl.enable_client_state(ClientArray::Vertex)?;
    gl.tex_coord_pointer(1, DataType::Float, 0, Pointer::Offset(usize::MAX))?;
    gl.enable_client_state(ClientArray::TextureCoord)?;
    gl.draw_arrays(Primitive::Quads, 0, 4)?;
    assert_filled(gl, GREEN);

    // The missing vertex is the origin, and the missing index is 0. Both triangles lie below the middle.
    let low_and_high = |gl: &mut Context| {
        assert_pixel(gl, [SIZE / 2, 1], GREEN);
        assert_pixel(gl, [SIZE / 2, SIZE - 2], CLEAR);
    };
    gl.clear(ClearMask::COLOR)?;
    gl.draw_elements(Primitive::Triangles, &[0, 1, u32::MAX])?;
    low_and_high(gl);
    gl.clear(ClearMask::COLOR)?;
    gl.bind_buffer(BufferTarget::ElementArray, 2)?;
    gl.buffer_data(BufferTarget::ElementArray, &[1u16, 4], BufferUsage::StaticDraw)?;
    gl.draw_elements(Primitive::Triangles, Indices::At { offset: 0, ty: IndexType::UnsignedShort, count: 3 })?;
    low_and_high(gl);

    gl.vertex_pointer(2, DataType::Float, 0, &CORNERS)?;
    assert_refused(gl.draw_arrays(Primitive::Polygon, 0, 5), ErrorCode::InvalidOperation);
    Ok(())
}
