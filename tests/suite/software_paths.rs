//! The paths for software drivers give the picture of the paths that a GPU takes.

use std::sync::LazyLock;

use texenv::*;

use crate::random::scene::{Feature, Recipe};
use crate::random::{Dice, seeds};
use crate::reference::SIZE;
use crate::support::*;

static WITHOUT: LazyLock<Gpu> =
    LazyLock::new(|| Gpu::headless_with(GpuOptions::default().with_software_paths(false)).unwrap());

#[test]
fn the_switch_turns_off_the_paths_and_their_features() -> Result {
    assert!(!WITHOUT.uses_software_paths());
    let on_any_device = wgpu::Features::TEXTURE_COMPRESSION_BC | wgpu::Features::ADDRESS_MODE_CLAMP_TO_BORDER;
    assert_eq!(WITHOUT.device().features() - on_any_device, wgpu::Features::empty());
    let gl = &mut context_on(&WITHOUT, Options::default(), SIZE);
    gl.enable(Capability::Fog)?;
    quad(gl).and_then(|()| gl.finish())?;
    assert!(gl.generated_shaders()[0].contains("var<uniform> values"));
    Ok(())
}

#[track_caller]
fn assert_alike(options: Options, side: u32, what: &str, draw: impl Fn(&mut Context) -> Result) {
    let [tuned, plain] = [gpu(), &WITHOUT].map(|gpu| {
        let gl = &mut context_on(gpu, options.clone(), side);
        draw(gl).unwrap();
        picture(gl)
    });
    assert!(tuned.iter().any(|&pixel| pixel != [0; 4]), "{what}: nothing was drawn");
    assert_eq!(tuned.iter().zip(&plain).filter(|(a, b)| a != b).count(), 0, "{what}: pixels differ");
}

#[test]
fn uniforms_as_varyings_are_those_of_the_buffer() {
    let sometimes = &Feature::all();
    // Eight units have more values than there are varyings.
    for (units, tier) in [(1, Tier::Specialised), (2, Tier::General), (8, Tier::Specialised)] {
        for (seed, mut dice) in seeds(1) {
            let recipe = Recipe { dialect: Dialect::Arb, units, limit: 8, always: &[], sometimes };
            let (scene, _) = recipe.telling_scene(&mut dice);
            let mut options = Options::default().with_tier(tier);
            options.max_units = 8;
            assert_alike(options, SIZE, &format!("seed {seed}, {units} units"), |gl| draw_scene(gl, &scene));
        }
    }
}

/// Small blended triangles, of which a lost, repeated or reordered one shows.
fn confetti(gl: &mut Context, dice: &mut Dice, triangles: usize) -> Result {
    gl.begin(Primitive::Triangles)?;
    for _ in 0..triangles {
        let [x, y] = dice.array(|dice| dice.between(-1.0, 1.0) as f32);
        gl.color4(dice.array::<f32, 4>(|dice| dice.between(0.2, 0.8) as f32));
        [[x, y], [x + 0.02, y], [x, y + 0.02]].into_iter().for_each(|corner| gl.vertex2(corner));
    }
    gl.end()
}

#[test]
fn large_frames_that_are_handed_over_in_pieces_keep_every_triangle_in_order() {
    for (seed, dice) in seeds(1) {
        assert_alike(Options::default(), 256, &format!("seed {seed}"), |gl| {
            let dice = &mut dice.clone();
            gl.enable(Capability::Blend)?;
            gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
            compile(gl, 1, |gl| confetti(gl, dice, 13_000))?;
            for triangles in [20_000, 100, 7_000, 100, 100, 9_000] {
                confetti(gl, dice, triangles)?;
                gl.call_list(1)?;
                if dice.flip() { gl.flush() } else { gl.read_image().map(drop) }?;
            }
            Ok(())
        });
    }
}

#[test]
fn a_large_image_that_is_copied_into_place_lands_where_it_would_be_drawn() {
    for (seed, dice) in seeds(6) {
        let [tuned, plain] = [gpu(), &WITHOUT].map(|gpu| -> Result<_> {
            let dice = &mut dice.clone();
            let [alpha, bgra] = dice.array(Dice::flip);
            let gl = &mut configured_context(gpu, Options::default(), 160, |config| {
                (config.alpha, config.bgra) = (alpha, bgra)
            });
            let [x, y] = dice.array(|dice| dice.int(-40..=80) as f32 / 4.0);
            gl.enable(Capability::ScissorTest).and_then(|()| gl.scissor(2, 3, 157, 150))?;
            quad(gl).and_then(|()| gl.window_pos([x, y, 0.0]))?;
            gl.draw_pixels([150; 2], Pixels::of(PixelFormat::Rgba, &dice.bytes(4 * 150 * 150)))?;
            gl.rect([0.0; 2], [0.5; 2]).map(|()| picture(gl))
        });
        assert!(tuned.unwrap() == plain.unwrap(), "seed {seed}");
    }
}

fn depth_and_stencil(gl: &mut Context) -> Result<(f32, u8)> {
    let (mut depth, mut stencil) = ([0.0], [0]);
    gl.read_pixels([0, 0], [1, 1], PixelFormat::DepthComponent, PixelType::Float, &mut depth)?;
    gl.read_pixels([0, 0], [1, 1], PixelFormat::StencilIndex, PixelType::UnsignedByte, &mut stencil)?;
    Ok((depth[0], stencil[0]))
}

#[test]
fn a_clear_undoes_every_way_of_writing_depth_or_stencil() -> Result {
    let writes: [fn(&mut Context) -> Result; 8] = [
        |gl| gl.enable(Capability::DepthTest).and_then(|()| quad(gl)),
        |gl| gl.clear_depth(0.25).and_then(|()| gl.clear(ClearMask::DEPTH)),
        |gl| gl.clear_stencil(3).and_then(|()| gl.clear(ClearMask::STENCIL)),
        |gl| {
            gl.enable(Capability::ScissorTest)?;
            gl.scissor(0, 0, 2, 2)?;
            gl.clear_depth(0.25)?;
            gl.clear(ClearMask::DEPTH)
        },
        |gl| {
            gl.enable(Capability::StencilTest)?;
            gl.stencil_op(StencilOp::Incr, StencilOp::Incr, StencilOp::Incr)?;
            quad(gl)
        },
        |gl| {
            gl.enable(Capability::DepthTest)?;
            gl.draw_pixels([1, 1], Pixels::new(PixelFormat::DepthComponent, PixelType::Float, &[0.25f32]))
        },
        |gl| gl.draw_pixels([1, 1], Pixels::new(PixelFormat::StencilIndex, PixelType::UnsignedByte, &[3u8])),
        |gl| {
            compile(gl, 1, |gl| (0..10_000).try_for_each(|_| gl.rect([-1.0; 2], [-0.5; 2])))?;
            gl.enable(Capability::DepthTest)?;
            gl.call_list(1)
        },
    ];
    for (index, write) in writes.into_iter().enumerate() {
        let gl = &mut arb();
        gl.clear(ClearMask::DEPTH | ClearMask::STENCIL)?;
        assert_eq!(depth_and_stencil(gl)?, (1.0, 0));
        gl.push_attrib(AttribMask::all())?;
        write(gl)?;
        gl.pop_attrib()?;
        assert_ne!(depth_and_stencil(gl)?, (1.0, 0), "way {index} writes nothing");
        gl.clear(ClearMask::DEPTH | ClearMask::STENCIL)?;
        assert_eq!(depth_and_stencil(gl)?, (1.0, 0), "way {index}");
    }
    Ok(())
}

#[test]
fn a_program_that_waits_for_each_frame_has_it_drawn_in_parts_and_one_that_does_not_whole() {
    for waits in [true, false] {
        assert_alike(Options::default(), 256, "layers", |gl| {
            gl.enable(Capability::Blend)?;
            gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
            let mut submits = 0;
            for _frame in 0..5 {
                let before = gl.counters().submits;
                for layer in 0..12 {
                    gl.load_identity().and_then(|()| gl.rotate(7.0 * layer as f32, [0.0, 0.0, 1.0]))?;
                    colored_quad(gl, [layer as f32 / 12.0, 0.5, 1.0, 0.3])?;
                }
                if waits { gl.finish() } else { gl.flush() }?;
                submits = gl.counters().submits - before;
            }
            assert_eq!(submits > 1, waits && gl.gpu().is_some_and(Gpu::uses_software_paths));
            Ok(())
        });
    }
}

/// Small textures with mipmaps, of two sizes.
fn letters(gl: &mut Context, dice: &mut Dice, count: usize) -> Result<Vec<u32>> {
    let min = dice.pick(&[MinFilter::Linear, MinFilter::LinearMipmapLinear, MinFilter::NearestMipmapLinear]);
    let wrap = dice.pick(&[Wrap::Repeat, Wrap::Clamp, Wrap::ClampToEdge]);
    let letter = |index| {
        let (name, size) = (new_texture(gl, T2D)?, if index % 40 == 39 { [4, 8] } else { [8, 8] });
        set_filters(gl, T2D, min, MagFilter::Linear)?;
        for parameter in [TexParameter::WrapS(wrap), TexParameter::GenerateMipmap(true)] {
            gl.tex_parameter(T2D, parameter)?;
        }
        let texels = dice.bytes(4 * 8 * 8);
        let texels = Pixels::of(PixelFormat::Rgba, &texels);
        gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, size, 0, texels).map(|()| name)
    };
    (0..count).map(letter).collect()
}

#[test]
fn overlapping_draws_with_a_small_texture_each_become_few_and_look_the_same() {
    const DRAWS: u64 = 1500;
    for (seed, dice) in seeds(3) {
        assert_alike(Options::default(), 64, &format!("seed {seed}"), |gl| {
            let dice = &mut dice.clone();
            // The last count is more than one array holds.
            let names = letters(gl, dice, [5, 39, 300][seed as usize % 3])?;
            gl.enable(Capability::Blend)?;
            gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
            let mut draws = 0;
            for _frame in 0..5 {
                let before = gl.counters().draws_out;
                for draw in 0..DRAWS {
                    gl.bind_texture(T2D, dice.pick(&names))?;
                    if draw % 700 == 699 && names.len() > 5 {
                        gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [1; 2], [2, 1], floats(&[RED; 2]))?;
                    }
                    // All cover the middle, and the later ones less, so that the earlier ones still show.
                    let (scale, q) = (1.0 - draw as f32 / 1550.0, 1.0 + (seed % 2) as f32);
                    gl.load_identity().and_then(|()| gl.scale([scale; 3]))?;
                    quad_with(gl, |gl, x, y| gl.tex_coord4([1.2 * x - 0.1, y, 7.0, q]))?;
                }
                gl.flush()?;
                draws = gl.counters().draws_out - before;
            }
            let joins = gl.gpu().is_some_and(Gpu::uses_software_paths) && names.len() != 39;
            assert!(!joins || draws < DRAWS / 3, "seed {seed}: {draws} draws");
            Ok(())
        });
    }
}
