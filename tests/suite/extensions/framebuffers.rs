//! Framebuffer objects.

use texenv::AttachmentPoint::{Color0, Color1, Depth, DepthStencil, Stencil};
use texenv::FramebufferTarget::{Draw, Framebuffer as Both, Read};
use texenv::*;

use crate::random::seeds;
use crate::reference::SIZE;
use crate::support::*;

const WHOLE: [i32; 4] = [0, 0, SIZE as i32, SIZE as i32];

pub fn bind_new(gl: &mut Context) -> Result<u32> {
    let name = gl.gen_framebuffer()?;
    gl.bind_framebuffer(Both, name).map(|()| name)
}

/// Binds a new 2D texture with no content, which is not enabled, and attaches it.
pub fn attach_texture(gl: &mut Context, point: AttachmentPoint, format: InternalFormat, side: u32) -> Result<u32> {
    let name = new_texture(gl, T2D)?;
    let pixels = match point {
        Depth | DepthStencil => Pixels::none(PixelFormat::DepthComponent, PixelType::Float),
        _ => no_pixels(),
    };
    gl.disable(Capability::Texture2D)?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, format, [side; 2], 0, pixels)?;
    gl.framebuffer_texture_2d(Both, point, ImageTarget::Texture2D, name, 0).map(|()| name)
}

fn attach_buffer(
    gl: &mut Context,
    point: AttachmentPoint,
    format: InternalFormat,
    side: u32,
    samples: u32,
) -> Result<u32> {
    let name = gl.gen_renderbuffer()?;
    gl.bind_renderbuffer(name)?;
    gl.renderbuffer_storage_multisample(samples, format, [side; 2])?;
    gl.framebuffer_renderbuffer(Both, point, name).map(|()| name)
}

fn clear_to(gl: &mut Context, color: [f32; 4]) -> Result {
    gl.clear_color(color).and_then(|()| gl.clear(ClearMask::COLOR))
}

/// Red, with a green lower left quarter.
fn draw_flag(gl: &mut Context) -> Result {
    clear_to(gl, RED)?;
    gl.color4(GREEN);
    gl.rect([-1.0; 2], [0.0; 2]).map(|()| gl.color4(WHITE))
}

#[track_caller]
fn assert_corners(gl: &mut Context, expected: [[f32; 4]; 4]) {
    let corners = [[0, 0], [SIZE - 1, 0], [0, SIZE - 1], [SIZE - 1; 2]];
    corners.into_iter().zip(expected).for_each(|(at, color)| assert_pixel(gl, at, color));
}

/// Covers the context's own target with the bound 2D texture.
fn show(gl: &mut Context) -> Result {
    gl.bind_framebuffer(Both, 0)?;
    gl.enable(Capability::Texture2D)?;
    gl.color4(WHITE);
    quad_with(gl, |gl, s, t| gl.tex_coord2([s, t]))?;
    gl.disable(Capability::Texture2D)
}

fn read_one<T: bytemuck::Pod>(gl: &mut Context, format: PixelFormat, ty: PixelType) -> Result<T> {
    let mut value = [T::zeroed()];
    gl.read_pixels([0, 0], [1, 1], format, ty, &mut value).map(|()| value[0])
}

pictures! {
    #[shows(GL_EXT_framebuffer_object)]
    fn a_texture_is_drawn_to_and_sampled_without_a_read_back(gl) {
        let framebuffer = bind_new(gl)?;
        attach_texture(gl, Color0, InternalFormat::Rgb8, SIZE)?;
        assert_eq!(gl.check_framebuffer_status(Both)?, FramebufferStatus::Complete);
        draw_flag(gl)?;
        gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [SIZE as i32 - 1; 2], [1, 1], floats(&[BLUE]))?;
        show(gl)?;
        // The draw that came before does not see this.
        gl.bind_framebuffer(Draw, framebuffer).and_then(|()| clear_to(gl, WHITE))?;
        assert_eq!(gl.counters().read_backs, 0);
        assert_corners(gl, [GREEN, RED, RED, BLUE]);
    }

    #[shows(GL_ARB_framebuffer_object)]
    fn images_of_different_sizes_are_drawn_where_they_meet_and_keep_the_rest(gl) {
        bind_new(gl)?;
        attach_texture(gl, Color0, InternalFormat::Rgba8, SIZE)?;
        clear_to(gl, BLUE)?;
        attach_buffer(gl, Depth, InternalFormat::DepthComponent16, SIZE / 2, 0)?;
        gl.enable(Capability::DepthTest)?;
        colored_quad(gl, GREEN)?;
        let small = gl.get(Query::RenderbufferBinding)?.int() as u32;
        attach_buffer(gl, Depth, InternalFormat::DepthComponent24, 3 * SIZE, 0)?;
        gl.rect([0.0; 2], [1.0; 2])?;
        gl.framebuffer_renderbuffer(Both, Depth, small)?;
        colored_quad(gl, RED)?;
        gl.disable(Capability::DepthTest)?;
        show(gl)?;
        assert_corners(gl, [GREEN, BLUE, BLUE, GREEN]);
    }

    #[shows(GL_EXT_framebuffer_blit)]
    fn a_blit_flips_scales_filters_and_obeys_the_scissor(gl) {
        bind_new(gl)?;
        attach_buffer(gl, Color0, InternalFormat::Rgba8, SIZE, 0)?;
        draw_flag(gl)?;
        gl.bind_framebuffer(Draw, 0)?;
        let (side, half) = (SIZE as i32, SIZE as i32 / 2);
        gl.blit_framebuffer(WHOLE, [side, 0, 0, side], ClearMask::COLOR, MagFilter::Nearest)?;
        gl.enable(Capability::ScissorTest)?;
        gl.scissor(0, side - 1, SIZE, 1)?;
        gl.blit_framebuffer([half - 1, 0, half + 1, 1], WHOLE, ClearMask::COLOR, MagFilter::Linear)?;
        gl.bind_framebuffer(Read, 0)?;
        assert_corners(gl, [RED, GREEN, GREEN, RED]);
        let share = 0.5 + 1.0 / SIZE as f32;
        assert_pixel(gl, [SIZE / 2, SIZE - 1], [share, 1.0 - share, 0.0, 1.0]);
    }

    #[shows(GL_EXT_framebuffer_multisample)]
    fn a_blit_resolves_samples_that_cannot_be_read(gl) {
        bind_new(gl)?;
        attach_buffer(gl, Color0, InternalFormat::Rgb8, SIZE, 2)?;
        assert_eq!(gl.get(Query::Samples)?.int(), 4);
        gl.rect([-1.0; 2], [1.0 / SIZE as f32, 1.0])?;
        assert_refused(gl.read_image(), ErrorCode::InvalidOperation);
        gl.bind_framebuffer(Draw, 0)?;
        assert_refused(gl.blit_framebuffer(WHOLE, [0, 0, 1, 1], ClearMask::COLOR, MagFilter::Nearest), ErrorCode::InvalidOperation);
        gl.blit_framebuffer(WHOLE, WHOLE, ClearMask::COLOR, MagFilter::Nearest)?;
        gl.bind_framebuffer(Read, 0)?;
        assert_pixel(gl, [SIZE / 2, 0], [0.5, 0.5, 0.5, 1.0]);
    }

    #[shows(GL_EXT_packed_depth_stencil)]
    fn depth_and_stencil_are_drawn_sampled_blitted_and_read(gl) {
        let framebuffer = bind_new(gl)?;
        attach_texture(gl, DepthStencil, InternalFormat::Depth24Stencil8, SIZE)?;
        gl.draw_buffer(Buffer::None).and_then(|()| gl.read_buffer(Buffer::None))?;
        gl.clear_stencil(0xA5).and_then(|()| gl.clear(ClearMask::DEPTH | ClearMask::STENCIL))?;
        gl.enable(Capability::DepthTest)?;
        gl.rect([-1.0; 2], [0.0; 2])?;
        gl.disable(Capability::DepthTest)?;
        // Within one image, and with no colours beside it.
        gl.blit_framebuffer([0, 0, 1, 1], [WHOLE[2] - 1, 0, WHOLE[2], 1], ClearMask::DEPTH, MagFilter::Nearest)?;
        show(gl)?;
        assert_corners(gl, [[0.5, 0.5, 0.5, 1.0], [0.5, 0.5, 0.5, 1.0], WHITE, WHITE]);
        let mut texels = [0u32; (SIZE * SIZE) as usize];
        gl.get_tex_image(ImageTarget::Texture2D, 0, PixelFormat::DepthStencil, PixelType::UnsignedInt248, &mut texels)?;
        assert_eq!((texels[0] & 0xFF, (texels[0] + 0x800) >> 12), (0xA5, 0x80000));
        gl.bind_framebuffer(Read, framebuffer)?;
        gl.blit_framebuffer(WHOLE, WHOLE, ClearMask::DEPTH | ClearMask::STENCIL, MagFilter::Nearest)?;
        gl.bind_framebuffer(Read, 0)?;
        assert_eq!(read_one::<u32>(gl, PixelFormat::DepthStencil, PixelType::UnsignedInt248)?, texels[0]);
    }
}

#[test]
fn any_level_face_and_slice_is_drawn_to_and_the_others_keep_their_texels() -> Result {
    let gl = &mut arb();
    let framebuffer = bind_new(gl)?;
    let volume = new_texture(gl, TextureTarget::Texture3D)?;
    gl.tex_image_3d(ImageTarget::Texture3D, 1, InternalFormat::Rgba16, [1, 1, 2], 0, floats(&[BLUE; 2]))?;
    gl.framebuffer_texture_3d(Both, Color0, volume, 1, 1).and_then(|()| clear_to(gl, GREEN))?;
    gl.tex_parameter(TextureTarget::Texture3D, TexParameter::BaseLevel(1))?;
    let cube = new_texture(gl, TextureTarget::CubeMap)?;
    for face in (0..6).map(|face| ImageTarget::try_from(ImageTarget::CubeMapPositiveX.token() + face)) {
        gl.tex_image_2d(face?, 0, InternalFormat::Luminance8, [1, 1], 0, floats(&[WHITE]))?;
    }
    gl.framebuffer_texture_2d(Both, Color1, ImageTarget::CubeMapNegativeY, cube, 0)?;
    gl.draw_buffer(Buffer::ColorAttachment1).and_then(|()| clear_to(gl, [0.25, 1.0, 1.0, 0.0]))?;
    gl.bind_framebuffer(Both, 0)?;
    for (direction, color) in [([0.0, -1.0, 0.0], [0.25, 0.25, 0.25, 1.0]), ([0.0, 1.0, 0.0], WHITE)] {
        gl.tex_coord3(direction);
        assert_draws(gl, color);
    }
    gl.disable(Capability::TextureCubeMap)?;
    for (r, color) in [(0.25, BLUE), (0.75, GREEN)] {
        gl.tex_coord3([0.5, 0.5, r]);
        assert_draws(gl, color);
    }
    gl.bind_framebuffer(Read, framebuffer)?;
    assert_eq!(read_one::<[u8; 4]>(gl, PixelFormat::Rgba, PixelType::UnsignedByte)?, [0, 255, 0, 255]);
    Ok(())
}

#[test]
fn mipmaps_of_a_rendered_image_are_made_on_the_gpu() -> Result {
    let gl = &mut arb();
    bind_new(gl)?;
    attach_texture(gl, Color0, InternalFormat::Rgba8, SIZE)?;
    draw_flag(gl)?;
    gl.generate_mipmap(T2D)?;
    gl.tex_parameter(T2D, TexParameter::BaseLevel(SIZE.ilog2()))?;
    show(gl)?;
    assert_eq!(gl.counters().read_backs, 0);
    assert_filled(gl, [0.75, 0.25, 0.0, 1.0]);
    Ok(())
}

#[test]
fn a_copy_can_define_anew_the_image_that_it_reads() -> Result {
    let gl = &mut arb();
    bind_new(gl)?;
    attach_texture(gl, Color0, InternalFormat::Rgba8, SIZE)?;
    draw_flag(gl)?;
    gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgb8, [0, 0], [1, 1], 0)?;
    assert_eq!(gl.read_image()?, [0, 255, 0, 255]);
    Ok(())
}

#[test]
fn a_texture_can_be_sampled_while_it_is_drawn_to() -> Result {
    let gl = &mut arb();
    bind_new(gl)?;
    attach_texture(gl, Color0, InternalFormat::Rgba8, SIZE)?;
    draw_flag(gl)?;
    gl.enable(Capability::Texture2D)?;
    quad_with(gl, |gl, s, t| gl.tex_coord2([1.0 - s, t]))?;
    assert_corners(gl, [RED, GREEN, RED, RED]);
    Ok(())
}

#[test]
fn a_rendered_image_serves_as_a_detail() -> Result {
    let gl = &mut arb();
    let detail = gl.gen_texture()?;
    gl.bind_texture(TextureTarget::Detail2D, detail)?;
    gl.tex_image_2d(ImageTarget::Detail2D, 0, InternalFormat::Rgba8, [4, 4], 0, no_pixels())?;
    bind_new(gl)?;
    gl.framebuffer_texture_2d(Both, Color0, ImageTarget::Detail2D, detail, 0)?;
    clear_to(gl, [0.75, 0.25, 0.5, 0.5])?;
    row_texture(gl, &[[0.25, 0.75, 0.5, 1.0]])?;
    set_filters(gl, T2D, MinFilter::Linear, MagFilter::LinearDetail)?;
    gl.detail_tex_func(T2D, &[[0.0, 1.0]])?;
    show(gl)?;
    assert_filled(gl, [0.75, 0.25, 0.5, 1.0]);
    Ok(())
}

#[test]
fn an_incomplete_framebuffer_tells_why_and_refuses_all_use() -> Result {
    use FramebufferStatus::*;
    type Spoil = fn(&mut Context) -> Result;
    let spoilers: [(FramebufferStatus, Spoil); 7] = [
        (IncompleteMissingAttachment, |gl| gl.framebuffer_renderbuffer(Both, Color0, 0)),
        (IncompleteAttachment, |gl| attach_buffer(gl, Depth, InternalFormat::Rgba8, SIZE, 0).map(drop)),
        (IncompleteAttachment, |gl| {
            gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, [0, 0], 0, no_pixels())
        }),
        (IncompleteMultisample, |gl| attach_buffer(gl, Color1, InternalFormat::Rgba8, SIZE, 4).map(drop)),
        (IncompleteDrawBuffer, |gl| gl.draw_buffer(Buffer::ColorAttachment1)),
        (IncompleteReadBuffer, |gl| gl.read_buffer(Buffer::ColorAttachment1)),
        (Unsupported, |gl| {
            [Depth, Stencil]
                .into_iter()
                .try_for_each(|point| attach_buffer(gl, point, InternalFormat::DepthStencil, SIZE, 0).map(drop))
        }),
    ];
    for (status, spoil) in spoilers {
        let gl = &mut arb();
        bind_new(gl)?;
        attach_texture(gl, Color0, InternalFormat::Rgba8, SIZE)?;
        quad(gl).and_then(|()| spoil(gl))?;
        assert_eq!(gl.check_framebuffer_status(Both)?, status);
        let uses = [
            quad(gl),
            gl.clear(ClearMask::COLOR),
            gl.draw_pixels([1, 1], floats(&[RED])),
            gl.read_image().map(drop),
            gl.copy_tex_image_2d(ImageTarget::Texture2D, 1, InternalFormat::Rgb, [0, 0], [1, 1], 0),
            gl.blit_framebuffer(WHOLE, WHOLE, ClearMask::COLOR, MagFilter::Nearest),
        ];
        uses.into_iter().for_each(|result| assert_refused(result, ErrorCode::InvalidFramebufferOperation));
        gl.bind_framebuffer(Both, 0)?;
        assert_filled(gl, CLEAR);
    }
    Ok(())
}

#[test]
fn each_object_has_its_own_draw_buffer_and_deleting_unbinds_and_detaches() -> Result {
    let gl = &mut arb();
    let framebuffer = bind_new(gl)?;
    let texture = attach_texture(gl, Color1, InternalFormat::Alpha8, SIZE)?;
    assert_refused(gl.draw_buffer(Buffer::Front), ErrorCode::InvalidOperation);
    gl.push_attrib(AttribMask::COLOR_BUFFER)?;
    gl.draw_buffer(Buffer::None).and_then(|()| gl.pop_attrib())?;
    assert_eq!(gl.get(Query::DrawBuffer)?, Buffer::ColorAttachment0.into());
    let ask = |gl: &Context, name| gl.get_framebuffer_attachment_parameter(Both, Color1, name).map(|value| value.int());
    assert_eq!([ask(gl, AttachmentParameterName::RedSize)?, ask(gl, AttachmentParameterName::AlphaSize)?], [0, 8]);
    gl.delete_textures(&[texture])?;
    assert_eq!(ask(gl, AttachmentParameterName::ObjectType)?, 0);
    // No list keeps these commands.
    compile(gl, 1, |gl| gl.delete_framebuffers(&[framebuffer]))?;
    assert_eq!(gl.get(Query::DrawBuffer)?, Buffer::Front.into());
    assert_refused(gl.draw_buffer(Buffer::ColorAttachment0), ErrorCode::InvalidOperation);
    assert_draws(gl, WHITE);
    Ok(())
}

#[test]
fn a_context_with_no_target_draws_a_texture_for_one_that_shares_it() -> Result {
    let viewer = &mut arb();
    let painter = &mut Context::sharing(viewer.share_group(), Options::default());
    assert_eq!(painter.check_framebuffer_status(Both)?, FramebufferStatus::Undefined);
    bind_new(painter)?;
    let texture = attach_texture(painter, Color0, InternalFormat::Rgba8, SIZE)?;
    viewer.bind_texture(T2D, texture)?;
    for color in [RED, GREEN] {
        clear_to(painter, color)?;
        // This comes too early to see the colour, and must not keep the next draw from seeing it.
        show(viewer).and_then(|()| viewer.flush())?;
        painter.flush().and_then(|()| show(viewer))?;
        assert_filled(viewer, color);
    }
    Ok(())
}

#[test]
fn draws_copies_and_uploads_reach_a_texture_in_their_order() -> Result {
    let colors = [RED, GREEN, BLUE, WHITE];
    for (seed, mut dice) in seeds(4) {
        let gl = &mut arb();
        let mut texels = [CLEAR; SIZE as usize];
        let texture = row_texture(gl, &texels)?;
        let framebuffer = bind_new(gl)?;
        gl.framebuffer_texture_2d(Both, Color0, ImageTarget::Texture2D, texture, 0)?;
        gl.enable(Capability::ScissorTest)?;
        let mut rows = Vec::new();
        for row in 0..SIZE as i32 {
            let (x, color) = (dice.int(0..=SIZE as i32 - 1), dice.pick(&colors));
            texels[x as usize] = color;
            match dice.below(3) {
                0 => gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [x, 0], [1, 1], floats(&[color]))?,
                1 => gl
                    .bind_framebuffer(Both, framebuffer)
                    .and_then(|()| gl.scissor(x, 0, 1, 1))
                    .and_then(|()| clear_to(gl, color))?,
                _ => {
                    gl.bind_framebuffer(Both, 0)
                        .and_then(|()| gl.scissor(0, row, 1, 1))
                        .and_then(|()| clear_to(gl, color))?;
                    gl.copy_tex_sub_image_2d(ImageTarget::Texture2D, 0, [x, 0], [0, row], [1, 1])?;
                }
            }
            gl.scissor(0, row, SIZE, 1).and_then(|()| show(gl))?;
            rows.extend(texels);
            if dice.one_in(5) {
                gl.flush()?;
            }
        }
        for (index, (pixel, color)) in picture(gl).into_iter().zip(rows).enumerate() {
            assert_near(pixel, color, format_args!("pixel {index} of seed {seed}"));
        }
    }
    Ok(())
}
