//! Sampler objects, and textures whose levels are defined for good.

use texenv::ErrorCode::*;
use texenv::*;

use crate::support::*;

const IMAGE: ImageTarget = ImageTarget::Texture2D;

/// A red level of 2 by 2, and a green one of 1 by 1.
fn two_levels(gl: &mut Context) -> Result {
    new_texture(gl, T2D)?;
    gl.tex_storage(T2D, 2, InternalFormat::Rgba8, &[2, 2])?;
    gl.tex_sub_image_2d(IMAGE, 0, [0, 0], [2, 2], floats(&[RED; 4]))?;
    gl.tex_sub_image_2d(IMAGE, 1, [0, 0], [1, 1], floats(&[GREEN]))
}

pictures! {
    #[shows(GL_ARB_sampler_objects)]
    fn a_sampler_stands_in_for_the_textures_parameters_while_it_is_bound(gl) {
        two_levels(gl)?;
        let sampler = gl.gen_samplers(1)?[0];
        gl.sampler_parameter(sampler, TexParameter::MinLod(1.0))?;
        assert_draws(gl, RED);
        gl.bind_sampler(0, sampler)?;
        assert_draws(gl, GREEN);
        gl.sampler_parameter(sampler, TexParameter::MinFilter(MinFilter::Nearest))?;
        assert_draws(gl, RED);
        gl.sampler_parameter(sampler, TexParameter::MinFilter(MinFilter::NearestMipmapNearest))?;
        assert_draws(gl, GREEN);
        gl.delete_samplers(&[sampler])?;
        assert_eq!(gl.get(Query::SamplerBinding)?.int(), 0);
        assert_draws(gl, RED);
    }

    #[shows(GL_ARB_texture_storage)]
    fn immutable_levels_hold_the_base_level_within_them_and_cannot_be_defined_anew(gl) {
        two_levels(gl)?;
        assert!(gl.get_tex_parameter(T2D, TexParameterName::ImmutableFormat)?.bool());
        assert_refused(gl.tex_image_2d(IMAGE, 0, InternalFormat::Rgba8, [2, 2], 0, no_pixels()), InvalidOperation);
        assert_refused(gl.copy_tex_image_2d(IMAGE, 0, InternalFormat::Rgba8, [0, 0], [2, 2], 0), InvalidOperation);
        assert_refused(gl.tex_storage(T2D, 1, InternalFormat::Rgba8, &[2, 2]), InvalidOperation);
        assert_draws(gl, RED);
        gl.tex_parameter(T2D, TexParameter::BaseLevel(7))?;
        assert_draws(gl, GREEN);
    }
}

#[test]
fn wrong_samplers_and_wrong_storage_are_refused() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    let sampler = gl.gen_samplers(1)?[0];
    assert_refused(gl.bind_sampler(0, sampler + 1), InvalidOperation);
    assert_refused(gl.bind_sampler(16, sampler), InvalidValue);
    assert_refused(gl.sampler_parameter(sampler, TexParameter::BaseLevel(1)), InvalidEnum);
    assert_refused(gl.tex_storage(T2D, 1, InternalFormat::Rgba8, &[4, 4]), InvalidOperation);
    gl.bind_texture(T2D, 1)?;
    assert_refused(gl.tex_storage(T2D, 4, InternalFormat::Rgba8, &[4, 4]), InvalidOperation);
    assert_refused(gl.tex_storage(T2D, 1, InternalFormat::Rgba, &[4, 4]), InvalidEnum);
    assert_refused(gl.tex_storage(T2D, 1, InternalFormat::Rgba8, &[0, 4]), InvalidValue);
    gl.bind_texture(TextureTarget::CubeMap, 2)?;
    assert_refused(
        gl.tex_storage(TextureTarget::CubeMap, 1, InternalFormat::Depth24Stencil8, &[4, 4]),
        InvalidOperation,
    );
    gl.proxy_tex_storage(ImageTarget::Proxy2D, 3, InternalFormat::Rgba8, &[4, 2])?;
    assert_eq!(gl.tex_level_size(ImageTarget::Proxy2D, 1)?, [2, 1]);
    Ok(())
}
