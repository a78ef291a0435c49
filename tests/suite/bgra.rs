//! GL's commands see no difference in a framebuffer that stores blue first.

use texenv::*;

use crate::random::seeds;
use crate::reference::SIZE;
use crate::support::*;

fn gradient(gl: &mut Context) -> Result {
    quad_with(gl, |gl, x, y| gl.color4([x, 0.3, 0.9 * y, 0.6]))
}

#[test]
fn every_way_of_reading_colours_gives_those_of_an_rgba_framebuffer() -> Result {
    let reads: [fn(&mut Context) -> Result; 7] = [
        |_| Ok(()),
        |gl| gl.clear_color([0.9, 0.5, 0.1, 0.3]).and_then(|()| gl.clear(ClearMask::COLOR)),
        |gl| {
            gl.enable(Capability::Blend)?;
            gl.blend_func(BlendFactor::DstColor, BlendFactor::SrcAlpha)?;
            gl.color_mask([false, true, true, true])?;
            colored_quad(gl, [0.2, 0.4, 0.8, 0.5])
        },
        |gl| {
            gl.enable(Capability::ColorLogicOp)?;
            gl.logic_op(LogicOp::Xor)?;
            colored_quad(gl, [0.2, 0.4, 0.8, 0.5])
        },
        |gl| {
            new_texture(gl, T2D)?;
            gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba, [0, 0], [SIZE; 2], 0)?;
            gl.color4(WHITE);
            quad_with(gl, |gl, x, y| gl.tex_coord2([y, x]))
        },
        |gl| gl.copy_pixels([1, 1], [SIZE - 1; 2], CopyPixelsType::Color),
        |gl| gl.accum(AccumOp::Load, 0.5).and_then(|()| gl.accum(AccumOp::Return, 1.0)),
    ];
    for (index, read) in reads.into_iter().enumerate() {
        for (multisample, has_depth) in [(false, true), (false, false), (true, true)] {
            let [rgba, bgra] = [false, true].map(|bgra| {
                let gl = &mut configured_context(gpu(), Options::default(), SIZE, |config| {
                    (config.bgra, config.multisample) = (bgra, multisample);
                    (config.depth, config.stencil) = (has_depth, has_depth);
                });
                gradient(gl).and_then(|()| read(gl)).map(|()| picture(gl))
            });
            assert_eq!(bgra?, rgba?, "way {index}, multisample {multisample}, depth {has_depth}");
        }
    }
    Ok(())
}

#[test]
fn a_texture_takes_copies_from_both_orders_and_uploads_between_them() -> Result {
    let framebuffers = [false, true].map(|bgra| {
        let mut config = FramebufferConfig::default();
        config.bgra = bgra;
        Framebuffer::new(gpu(), 8, 1, config).unwrap()
    });
    let colors = [RED, BLUE, [1.0, 0.5, 0.0, 1.0], [0.0, 0.5, 1.0, 0.5]];
    for (seed, mut dice) in seeds(6) {
        let gl = &mut Context::new(gpu(), Options::default());
        gl.set_framebuffer(&framebuffers[0])?;
        let mut expected = dice.array::<_, 8>(|dice| dice.pick(&colors));
        row_texture(gl, &expected)?;
        for step in 0..20 {
            let (texel, color) = (dice.below(8), dice.pick(&colors));
            gl.set_framebuffer(&framebuffers[dice.below(2)])?;
            expected[texel] = color;
            if dice.flip() {
                gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [texel as i32, 0], [1, 1], floats(&[color]))?;
            } else {
                gl.clear_color(color).and_then(|()| gl.clear(ClearMask::COLOR))?;
                gl.copy_tex_sub_image_2d(ImageTarget::Texture2D, 0, [texel as i32, 0], [0, 0], [1, 1])?;
            }
            quad_with(gl, |gl, x, y| gl.tex_coord2([x, y]))?;
            for (pixel, color) in picture(gl).into_iter().zip(expected) {
                assert_near(pixel, color, format_args!("seed {seed}, step {step}"));
            }
        }
    }
    Ok(())
}

#[test]
fn a_framebuffer_without_depth_has_no_depth_test() -> Result {
    let gl = &mut configured_context(gpu(), Options::default(), SIZE, |config| {
        (config.bgra, config.depth, config.stencil) = (true, false, false);
    });
    gl.enable(Capability::DepthTest)?;
    gl.depth_func(CompareFunc::Never)?;
    gl.color4(RED);
    assert_draws(gl, RED);
    Ok(())
}
