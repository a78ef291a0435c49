//! Display lists: what they keep, what they leave to the time of the call, and who shares them.

use texenv::*;

use crate::support::*;

#[test]
fn a_list_takes_the_current_state_that_it_does_not_set_and_leaves_its_own() -> Result {
    let gl = &mut arb();
    gl.color4(RED);
    compile(gl, 1, |gl| {
        quad(gl)?;
        gl.color4(BLUE);
        Ok(())
    })?;
    assert_eq!(gl.get(Query::CurrentColor)?.floats(), RED);
    gl.color4(GREEN);
    for expected in [GREEN, BLUE] {
        gl.call_list(1)?;
        assert_filled(gl, expected);
    }
    Ok(())
}

#[test]
fn vertices_before_the_first_colour_of_a_list_take_the_current_one() -> Result {
    let gl = &mut arb();
    compile(gl, 1, |gl| {
        quad_with(gl, |gl, _, y| {
            if y > 0.0 {
                gl.color4(BLUE)
            }
        })
    })?;
    gl.color4(RED);
    gl.call_list(1)?;
    assert_pixel(gl, [3, 0], [31.0 / 32.0, 0.0, 1.0 / 32.0, 1.0]);
    Ok(())
}

#[test]
fn a_primitive_may_span_lists() -> Result {
    let gl = &mut arb();
    compile(gl, 1, |gl| gl.begin(Primitive::Quads))?;
    compile(gl, 2, |gl| {
        CORNERS[..3].iter().for_each(|&corner| gl.vertex2(corner));
        Ok(())
    })?;
    compile(gl, 3, Context::end)?;
    gl.call_lists(&[1, 2])?;
    gl.vertex2(CORNERS[3]);
    gl.call_list(3)?;
    assert_filled(gl, WHITE);
    Ok(())
}

fn current_s(gl: &mut Context, set: u32) -> Result<f32> {
    gl.select_texture_transform(set)?;
    Ok(gl.get(Query::CurrentTextureCoords)?.float())
}

#[test]
fn tex_coord_takes_its_set_when_it_is_compiled() -> Result {
    let gl = &mut context(options(Dialect::Ext));
    compile(gl, 1, |gl| {
        gl.select_texture_coord_set(2)?;
        gl.tex_coord1(0.25);
        gl.begin(Primitive::Points)?;
        gl.current_texture_index(5)?;
        gl.tex_coord1(0.5);
        gl.end()
    })?;
    assert_eq!(gl.get(Query::SelectedTextureCoordSet)?.int(), 0x83C6 + 2, "a client command is not compiled");
    gl.select_texture_coord_set(1)?;
    gl.call_list(1)?;
    assert_eq!([current_s(gl, 1)?, current_s(gl, 2)?, current_s(gl, 5)?], [0.0, 0.25, 0.5]);
    Ok(())
}

#[test]
fn a_list_copies_images_and_arrays_and_runs_proxies_at_once() -> Result {
    let gl = &mut arb();
    new_texture(gl, TextureTarget::Texture4D)?;
    gl.pixel_store(PixelStore::UnpackSkipVolumes(1))?;
    gl.vertex_pointer(2, DataType::Float, 0, &CORNERS)?;
    gl.enable_client_state(ClientArray::Vertex)?;
    compile(gl, 1, |gl| {
        gl.tex_image_4d(ImageTarget::Proxy4D, 0, InternalFormat::Rgba8, [2; 4], 0, no_pixels())?;
        gl.color_table(ColorTableTarget::ProxyTexture, InternalFormat::Rgba8, 4, no_pixels())?;
        gl.tex_image_4d(ImageTarget::Texture4D, 0, InternalFormat::Rgba8, [1; 4], 0, floats(&[RED, GREEN]))?;
        gl.draw_arrays(Primitive::Quads, 0, 4)
    })?;
    assert_eq!(gl.tex_level_size(ImageTarget::Proxy4D, 0)?, [2; 4]);
    assert_eq!(gl.get_color_table_parameter(ColorTableTarget::ProxyTexture, ColorTableParameterName::Width)?.int(), 4);
    assert_eq!(gl.tex_level_size(ImageTarget::Texture4D, 0)?, [0; 4]);
    gl.pixel_store(PixelStore::UnpackSkipVolumes(0))?;
    gl.disable_client_state(ClientArray::Vertex)?;
    gl.call_list(1)?;
    assert_filled(gl, GREEN);
    Ok(())
}

#[test]
fn an_error_in_a_list_comes_with_the_call_and_the_rest_still_runs() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    compile(gl, 1, |gl| gl.tex_env(TexEnv::RgbScale(3.0)).and_then(|()| gl.line_width(2.0)))?;
    assert_refused(gl.call_list(1), ErrorCode::InvalidValue);
    assert_eq!(gl.get(Query::LineWidth)?.float(), 2.0);
    Ok(())
}

#[test]
fn a_nested_list_is_looked_up_when_it_is_called() -> Result {
    let gl = &mut arb();
    compile(gl, 1, |gl| gl.call_list(2))?;
    for color in [RED, GREEN] {
        compile(gl, 2, |gl| colored_quad(gl, color))?;
        gl.call_list(1)?;
        assert_filled(gl, color);
    }
    Ok(())
}

#[test]
fn contexts_of_a_group_share_lists_and_textures_across_threads() -> Result {
    let gl = &mut arb();
    let texture = row_texture(gl, &[RED])?;
    assert_draws(gl, RED);
    let mut other = Context::sharing(gl.share_group(), Options::default());
    let work = move || {
        other.bind_texture(T2D, texture)?;
        other.tex_sub_image_2d(ImageTarget::Texture2D, 0, [0, 0], [1, 1], floats(&[GREEN]))?;
        compile(&mut other, 1, quad)?;
        other.finish()
    };
    std::thread::spawn(work).join().unwrap()?;
    gl.call_list(1)?;
    assert_filled(gl, GREEN);
    assert!(!arb().is_list(1)?);
    Ok(())
}

#[test]
fn a_context_without_objects_joins_a_group_and_keeps_its_state() -> Result {
    let (owner, gl) = (&mut arb(), &mut arb());
    let texture = row_texture(owner, &[WHITE])?;
    compile(owner, 1, |gl| gl.bind_texture(T2D, texture).and_then(|()| quad(gl)))?;
    gl.enable(Capability::Texture2D)?;
    colored_quad(gl, RED)?;
    gl.color4(GREEN);
    assert_refused(owner.join_share_group(gl.share_group()), ErrorCode::InvalidOperation);
    assert_refused(gl.join_share_group(stateful(Dialect::Arb).share_group()), ErrorCode::InvalidOperation);
    gl.join_share_group(owner.share_group())?;
    assert_filled(gl, RED);
    gl.call_list(1)?;
    assert_filled(gl, GREEN);
    assert!(gl.is_texture(texture)?);
    gl.join_share_group(owner.share_group())
}

#[test]
fn an_overlay_is_cut_along_the_diagonals_that_mesa_takes() -> Result {
    let gl = &mut arb();
    let red_first_corner =
        |gl: &mut Context| quad_with(gl, |gl, x, y| gl.color4([if x + y == 0.0 { 1.0 } else { 0.0 }, 0.0, 0.0, 1.0]));
    red_first_corner(gl)?;
    assert_pixel(gl, [8, 8], [15.0 / 32.0, 0.0, 0.0, 1.0]);
    compile(gl, 1, red_first_corner)?;
    gl.call_list(1)?;
    assert_pixel(gl, [8, 8], [0.0, 0.0, 0.0, 1.0]);
    Ok(())
}
