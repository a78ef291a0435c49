//! Slices that say what they hold, and slices that contradict what is said of them.

use texenv::glam::{Mat4, Vec3, Vec4};
use texenv::*;

use crate::support::*;

#[track_caller]
fn assert_contradiction(result: Result, found: &str, wanted: &str) {
    let message = result.clone().unwrap_err().to_string();
    assert!(
        message.contains(&format!("holds {found}")) && message.contains(&format!("slice of {wanted}")),
        "{message}"
    );
    assert_refused(result, ErrorCode::InvalidValue);
}

fn define(gl: &mut Context, size: [u32; 2], pixels: Pixels<'_>) -> Result {
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, size, 0, pixels)
}

#[test]
fn an_array_of_other_numbers_is_refused_and_changes_nothing() -> Result {
    let gl = &mut arb();
    gl.vertex_array(&CORNERS)?;
    assert_contradiction(gl.vertex_pointer(2, DataType::Float, 0, &[[-1.0, -1.0], [1.0, 1.0]]), "f64", "f32");
    assert_contradiction(gl.vertex_pointer(2, DataType::Float, 0, &vec![[-1, -1]]), "i32", "f32");
    assert_contradiction(gl.normal_pointer(DataType::Double, 0, &[Vec3::Z][..]), "f32", "f64");
    assert_contradiction(gl.color_pointer(4, DataType::UnsignedByte, 0, &[255, 0, 0, 255]), "i32", "u8");
    assert_contradiction(gl.color_pointer(4, DataType::UnsignedByte, 0, &[RED]), "f32", "u8");
    assert_contradiction(gl.tex_coord_pointer(2, DataType::Float, 16, &[0.0; 16]), "f64", "f32");
    assert_contradiction(gl.interleaved_arrays(InterleavedFormat::V2f, 0, &[0.0; 8]), "f64", "f32");
    gl.draw_arrays(Primitive::Quads, 0, 4)?;
    assert_filled(gl, WHITE);
    Ok(())
}

#[test]
fn bytes_words_and_structs_can_hold_any_array() -> Result {
    #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
    #[repr(C)]
    struct Vertex([f32; 2]);

    let gl = &mut arb();
    let green = u32::from_ne_bytes([0, 255, 0, 255]);
    gl.vertex_pointer(2, DataType::Float, 0, bytemuck::bytes_of(&CORNERS))?;
    gl.vertex_pointer(2, DataType::Float, 0, &CORNERS.map(Vertex))?;
    gl.color_pointer(4, DataType::UnsignedByte, 0, &[green; 4])?;
    gl.color_pointer(4, DataType::UnsignedByte, 12, &CORNERS.map(|[x, y]| [f32::from_bits(green), x, y]))?;
    [ClientArray::Vertex, ClientArray::Color].into_iter().try_for_each(|array| gl.enable_client_state(array))?;
    gl.draw_arrays(Primitive::Quads, 0, 4)?;
    assert_filled(gl, GREEN);
    Ok(())
}

#[test]
fn pixels_of_other_numbers_are_refused_in_both_directions() -> Result {
    use PixelFormat::{LuminanceAlpha, Rgba};
    let gl = &mut arb();
    let one = |gl: &mut Context, pixels| define(gl, [1, 1], pixels);
    assert_contradiction(one(gl, Pixels::new(Rgba, PixelType::UnsignedByte, &[255, 128, 64, 255])), "i32", "u8");
    assert_contradiction(one(gl, Pixels::new(Rgba, PixelType::UnsignedByte, &[9_u16; 4])), "u16", "u8");
    assert_contradiction(gl.draw_pixels([1, 1], Pixels::new(Rgba, PixelType::Float, &[1.0; 4])), "f64", "f32");
    assert_contradiction(gl.read_pixels([0, 0], [1, 1], Rgba, PixelType::UnsignedByte, &mut [0; 4]), "i32", "u8");

    one(gl, Pixels::new(Rgba, PixelType::Float, bytemuck::bytes_of(&RED)))?;
    one(gl, Pixels::new(LuminanceAlpha, PixelType::UnsignedByte, &[0xFFFF_u16]))?;
    one(gl, Pixels::new(Rgba, PixelType::UnsignedInt8888, &[0x00FF00FF]))?;
    let read = gl.get_tex_image(ImageTarget::Texture2D, 0, Rgba, PixelType::Float, &mut [0.0; 4]);
    assert_contradiction(read, "f64", "f32");
    Ok(())
}

#[test]
fn typed_arrays_take_plain_literals() -> Result {
    let gl = &mut arb();
    gl.active_texture(1)?;
    row_texture(gl, &[RED, WHITE])?;
    gl.vertex_array(&[[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]])?;
    gl.color_array(&[[0_u8, 255, 0]; 3])?;
    gl.tex_coord_array(1, &[0.75; 3])?;
    gl.secondary_color_array(&[[0.0, 0.0, 1.0]; 3])?;
    gl.enable(Capability::ColorSum)?;
    gl.draw_arrays(Primitive::Triangles, 0, 3)?;
    assert_filled(gl, [0.0, 1.0, 1.0, 1.0]);
    assert!(!gl.is_client_state_enabled(ClientArray::TextureCoord)?, "set 0 is still the selected one");

    assert_refused(gl.normal_array(&[[0.0, 1.0]]), ErrorCode::InvalidValue);
    assert!(!gl.is_client_state_enabled(ClientArray::Normal)?);
    assert_refused(gl.tex_coord_array(99, &[0.0]), ErrorCode::InvalidValue);
    Ok(())
}

#[test]
fn typed_pixels_have_no_padding() -> Result {
    let gl = &mut arb();
    let sent: [[u8; 3]; 9] = std::array::from_fn(|index| [10 * index as u8, 1, 2]);
    let mut read = [[0_u8; 3]; 9];
    gl.window_pos([0.0; 3])?;
    gl.draw_pixels([3, 3], Pixels::of(PixelFormat::Rgb, &sent))?;
    gl.read_pixels_into([0, 0], [3, 3], PixelFormat::Rgb, &mut read)?;
    assert_eq!(read, sent);
    assert_eq!(gl.packed_len(&[3, 3], PixelFormat::Rgb, PixelType::UnsignedByte)?, 33);

    new_texture(gl, T2D)?;
    define(gl, [1, 1], Pixels::of(PixelFormat::Bgr, &[1.0, 0.0, 0.0]))?;
    assert_draws(gl, BLUE);
    assert_refused(define(gl, [1, 1], Pixels::of(PixelFormat::Rgb, &[Vec4::ONE])), ErrorCode::InvalidValue);
    assert_refused(gl.read_pixels_into([0, 0], [1, 1], PixelFormat::Rgba, &mut read), ErrorCode::InvalidValue);
    Ok(())
}

#[test]
fn colours_and_matrices_can_be_plain_arrays() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    gl.light(1, Light::diffuse(GREEN))?;
    assert_eq!(gl.get_light(1, LightName::Diffuse)?.floats(), GREEN);
    let (shift, scale) = (Mat4::from_translation(Vec3::X), Mat4::from_scale(Vec3::splat(2.0)));
    gl.load_matrix_array(&shift.to_cols_array())?;
    gl.mult_matrix_array(&scale.to_cols_array_2d())?;
    assert_eq!(gl.get(Query::ModelviewMatrix)?.floats(), (shift * scale).to_cols_array());

    // The older forms still tell the compiler what an argument must be.
    gl.load_matrix(Default::default())?;
    gl.light(1, Light::Diffuse(RED.into()))
}
