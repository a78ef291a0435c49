//! Pixels on their way between buffers, textures and memory.

use texenv::glam::{Vec3, Vec4};
use texenv::{
    AccumOp, Buffer, Capability, ClearMask, CompareFunc, Context, CopyPixelsType, FramebufferConfig, ImageTarget,
    InternalFormat, PixelFormat, PixelType, Pixels, QueryObjectName, Result, TextureTarget,
};

use super::texturing::{ROW, bind_new};
use super::{BACKGROUND, CONSTANT, Cases, PRIMARY, PROBE, SIDE, fill, fill_quarter, primary_if, start};

pub(super) fn add(cases: &mut Cases) {
    colors(cases);
    depth_and_stencil(cases);
    framebuffers(cases);
}

fn move_to(gl: &mut Context, [x, y]: [i32; 2]) -> Result {
    gl.window_pos([x as f32, y as f32, 0.0])
}

/// Clears to a colour that holds what was read back, for the probe to find.
fn show(gl: &mut Context, value: f32) -> Result {
    gl.clear_color(Vec4::splat(value)).and(gl.clear(ClearMask::COLOR))
}

fn colors(cases: &mut Cases) {
    cases.add("DrawPixels", |gl| {
        move_to(gl, [PROBE[0], PROBE[1] - 1])?;
        gl.draw_pixels([2, 2], Pixels::new(PixelFormat::Rgba, PixelType::Float, &ROW)).map(|()| ROW[2])
    });
    for bits in [0x80, 0x40] {
        cases.add(format!("Bitmap {bits:#x}"), move |gl| {
            move_to(gl, PROBE)?;
            gl.bitmap([2, 1], [0.0; 2], [0.0; 2], &[bits]).map(|()| primary_if(bits == 0x80))
        });
    }
    cases.add("CopyPixels", |gl| {
        gl.rect([0.0, -1.0], [1.0, 0.0])?;
        move_to(gl, [0, 4])?;
        gl.copy_pixels([4, 0], [4, 4], CopyPixelsType::Color).map(|()| PRIMARY)
    });
    let grey = Vec3::splat(PRIMARY.x).extend(1.0);
    let formats =
        [(InternalFormat::Rgba8, PRIMARY), (InternalFormat::Rgba16, PRIMARY), (InternalFormat::Luminance8, grey)];
    for (format, texel) in formats {
        cases.add(format!("CopyTexImage to {format:?}"), move |gl| {
            fill_quarter(gl)?;
            bind_new(gl, TextureTarget::Texture2D)?;
            gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, format, [0, 0], [SIDE; 2], 0)?;
            gl.tex_coord2([0.3, 0.7]);
            gl.color4(CONSTANT);
            fill(gl).map(|()| CONSTANT * texel)
        });
    }
    cases.add("occlusion query", |gl| {
        gl.begin_query(1)?;
        fill(gl).and(fill_quarter(gl))?;
        gl.end_query()?;
        let samples = gl.get_query_object(1, QueryObjectName::Result)?;
        show(gl, (samples as f32 - 78.0) / 4.0).map(|()| Vec4::splat(0.5))
    });
}

fn depth_and_stencil(cases: &mut Cases) {
    cases.add("ReadPixels of depth", |gl| {
        let mut depth = [0.0f32];
        gl.enable(Capability::DepthTest)?;
        gl.translate(Vec3::NEG_Z * 0.5)?;
        fill_quarter(gl)?;
        gl.read_pixels(PROBE, [1, 1], PixelFormat::DepthComponent, PixelType::Float, &mut depth)?;
        show(gl, depth[0]).map(|()| Vec4::splat(0.25))
    });
    cases.add("DrawPixels, CopyPixels and ReadPixels of stencil", |gl| {
        let mut index = [0u8];
        gl.draw_pixels([1, 1], Pixels::new(PixelFormat::StencilIndex, PixelType::UnsignedByte, &[0xA5u8]))?;
        move_to(gl, PROBE)?;
        gl.copy_pixels([0, 0], [1, 1], CopyPixelsType::Stencil)?;
        gl.read_pixels(PROBE, [1, 1], PixelFormat::StencilIndex, PixelType::UnsignedByte, &mut index)?;
        show(gl, f32::from(index[0] == 0xA5)).map(|()| Vec4::ONE)
    });
    cases.add("DrawPixels of depth", |gl| {
        gl.enable(Capability::DepthTest)?;
        move_to(gl, PROBE)?;
        gl.draw_pixels([1, 1], Pixels::new(PixelFormat::DepthComponent, PixelType::Float, &[0.4f32]))?;
        gl.depth_func(CompareFunc::Greater)?;
        gl.color4(CONSTANT);
        fill(gl).map(|()| CONSTANT)
    });
}

fn framebuffers(cases: &mut Cases) {
    let plain = FramebufferConfig::default();
    let mut add = |name: &str, config: FramebufferConfig, draw: fn(&mut Context) -> Result<Vec4>| {
        cases.add(name, move |gl| {
            gl.gpu().cloned().map_or(Ok(()), |gpu| start(gl, &gpu, config))?;
            draw(gl)
        });
    };
    add("framebuffer in BGRA", plain.with_bgra(true), |gl| fill_quarter(gl).map(|()| PRIMARY));
    add("framebuffer without alpha", plain.with_alpha(false), |gl| fill_quarter(gl).map(|()| PRIMARY.with_w(1.0)));
    add("half of a pixel's samples", plain.with_multisample(true), |gl| {
        gl.rect([-1.0, -1.0], [-0.375, 1.0]).map(|()| PRIMARY.lerp(BACKGROUND, 0.5))
    });
    add("swap", plain.with_double_buffer(true), |gl| {
        gl.draw_buffer(Buffer::Back).and(gl.read_buffer(Buffer::Front))?;
        fill_quarter(gl).and(gl.swap_buffers())?;
        show(gl, 0.0).map(|()| PRIMARY)
    });
    add("accumulation", plain.with_accum(true), |gl| {
        gl.accum(AccumOp::Load, 0.25)?;
        fill_quarter(gl)?;
        gl.accum(AccumOp::Accum, 0.75)?;
        gl.accum(AccumOp::Return, 1.0).map(|()| BACKGROUND.lerp(PRIMARY, 0.75))
    });
}
