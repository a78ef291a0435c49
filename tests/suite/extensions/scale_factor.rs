//! The level of detail of what is no polygon (OpenGL 1.5, section 3.8.8).

use glam::Vec2;
use texenv::*;

use crate::reference::SIZE;
use crate::support::*;

const MIDDLE: [u32; 2] = [SIZE / 2; 2];

/// A texture of 16 by 16 texels, whose red is a quarter of the level of detail. The wrap mode picks the kind of lookup.
fn lod_ramp(gl: &mut Context, wrap: Wrap, bias: f32) -> Result {
    new_texture(gl, T2D)?;
    for level in 0..5 {
        let texels = [[level as f32 / 4.0, 0.0, 0.0, 1.0]; 256];
        gl.tex_image_2d(ImageTarget::Texture2D, level, InternalFormat::Rgba8, [16 >> level; 2], 0, floats(&texels))?;
    }
    set_filters(gl, T2D, MinFilter::LinearMipmapLinear, MagFilter::Linear)?;
    gl.tex_parameter(T2D, TexParameter::WrapT(wrap))?;
    gl.tex_parameter(T2D, TexParameter::LodBias(bias))
}

/// A sampler may approximate the logarithm by a tenth.
#[track_caller]
fn assert_lod(gl: &mut Context, expected: f32, what: impl std::fmt::Debug) {
    let [red, _, _, alpha] = picture(gl)[(MIDDLE[1] * SIZE + MIDDLE[0]) as usize];
    let lod = f32::from(red) / 255.0 * 4.0;
    assert!(
        alpha > 200 && (lod - expected).abs() < 0.11,
        "{what:?}: {lod} at an alpha of {alpha}, expected {expected}"
    );
    gl.clear(ClearMask::COLOR).unwrap();
}

#[test]
fn points_bitmaps_and_images_have_a_scale_factor_of_one() -> Result {
    for wrap in [Wrap::Repeat, Wrap::Clamp] {
        let gl = &mut arb();
        lod_ramp(gl, wrap, 2.0)?;
        gl.tex_coord2([0.5, 0.5]);
        gl.point_size(6.0)?;
        for switch in [Capability::Dither, Capability::PointSmooth] {
            gl.enable(switch)?;
            gl.begin(Primitive::Points)?;
            gl.vertex2([0.0, 0.0]);
            gl.end()?;
            assert_lod(gl, 2.0, (wrap, switch));
        }
        gl.raster_pos([0.0, 0.0, 0.0, 1.0])?;
        gl.draw_pixels([1, 1], floats(&[WHITE]))?;
        assert_lod(gl, 2.0, (wrap, "DrawPixels"));
        gl.bitmap([1, 1], [0.0; 2], [0.0; 2], &[0xFF])?;
        assert_lod(gl, 2.0, (wrap, "Bitmap"));
    }
    Ok(())
}

#[test]
fn a_line_has_the_rate_along_it_as_its_scale_factor() -> Result {
    for (wrap, bias) in [(Wrap::Repeat, 0.0), (Wrap::Repeat, 1.0), (Wrap::Clamp, 0.0)] {
        let gl = &mut arb();
        lod_ramp(gl, wrap, bias)?;
        gl.line_width(3.0)?;
        for switch in [Capability::Dither, Capability::LineSmooth] {
            gl.enable(switch)?;
            for reach in [Vec2::X, Vec2::ONE, Vec2::new(-0.5, 1.0)] {
                gl.begin(Primitive::Lines)?;
                for end in [-1.0, 1.0] {
                    // Four texels to a pixel of length.
                    gl.tex_coord2([end * reach.length() * SIZE as f32 / 2.0 * 4.0 / 16.0, 0.5]);
                    gl.vertex2(reach * end);
                }
                gl.end()?;
                assert_lod(gl, 2.0 + bias, (wrap, bias, switch, reach));
            }
        }
    }
    Ok(())
}
