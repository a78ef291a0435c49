//! texenv as a guest on a host's device, targets and passes.

mod own_pipelines;
mod views;

use texenv::wgpu::{self, TextureFormat, TextureUsages};
use texenv::*;

use crate::extensions::framebuffers;
use crate::reference::SIZE;
use crate::support::*;

/// A colour that gamma conversion or swapped channels would spoil.
const AMBER: [f32; 4] = [0.8, 0.4, 0.2, 1.0];

fn texture(format: TextureFormat, side: u32, samples: u32) -> wgpu::Texture {
    let readable =
        if samples == 1 && format.has_color_aspect() { TextureUsages::COPY_SRC } else { TextureUsages::empty() };
    plain_gpu().device().create_texture(&wgpu::TextureDescriptor {
        label: Some("host target"),
        size: wgpu::Extent3d { width: side, height: side, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: samples,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING | readable,
        view_formats: &[],
    })
}

/// The host's attachments.
struct Host {
    color: wgpu::TextureView,
    resolved: Option<wgpu::TextureView>,
    depth: wgpu::TextureView,
}

impl Host {
    fn new(color: TextureFormat, depth: TextureFormat, side: u32, samples: u32) -> Self {
        let view = |format, samples| texture(format, side, samples).create_view(&Default::default());
        Self {
            color: view(color, samples),
            resolved: (samples > 1).then(|| view(color, 1)),
            depth: view(depth, samples),
        }
    }

    fn plain() -> Self {
        Self::new(TextureFormat::Rgba8Unorm, TextureFormat::Depth32Float, SIZE, 1)
    }

    fn target(&self) -> HostTarget {
        let target = HostTarget::new(&self.color).with_depth(&self.depth);
        self.resolved.iter().fold(target, HostTarget::with_resolve)
    }

    fn pass(&self) -> HostPass {
        let (color, depth) = (self.color.texture(), self.depth.texture());
        HostPass::new([color.width(); 2], color.format()).with_depth(depth.format()).with_samples(color.sample_count())
    }

    /// The host's own frame: a blue wall at `depth`. `inside` runs in its pass, and `after` behind it.
    fn frame(
        &self,
        depth: f32,
        inside: impl FnOnce(&mut wgpu::RenderPass<'_>),
        after: impl FnOnce(&mut wgpu::CommandEncoder) -> Result,
    ) -> Result {
        let mut encoder = plain_gpu().device().create_command_encoder(&Default::default());
        let store = wgpu::StoreOp::Store;
        let has_stencil = self.depth.texture().format().has_stencil_aspect();
        inside(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.color,
                depth_slice: None,
                resolve_target: self.resolved.as_ref(),
                ops: wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::BLUE), store },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &self.depth,
                depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(depth), store }),
                stencil_ops: has_stencil.then(Default::default),
            }),
            ..Default::default()
        }));
        after(&mut encoder)?;
        plain_gpu().queue().submit([encoder.finish()]);
        Ok(())
    }

    /// The stored value of a pixel, counted from the top left, with no conversion but to RGBA bytes.
    fn pixel(&self, x: u32, y: u32) -> [u8; 4] {
        let (device, texture) = (plain_gpu().device(), self.resolved.as_ref().unwrap_or(&self.color).texture());
        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
        let buffer =
            device.create_buffer(&wgpu::BufferDescriptor { label: None, size: 8, usage, mapped_at_creation: false });
        let mut encoder = device.create_command_encoder(&Default::default());
        encoder.copy_texture_to_buffer(
            wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x, y, z: 0 }, ..texture.as_image_copy() },
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout: Default::default() },
            wgpu::Extent3d::default(),
        );
        plain_gpu().queue().submit([encoder.finish()]);
        let (sender, receiver) = std::sync::mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| sender.send(result).unwrap());
        device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
        receiver.recv().unwrap().unwrap();
        let bytes = buffer.get_mapped_range(..).unwrap();
        match texture.format().remove_srgb_suffix() {
            TextureFormat::Rgba16Float => [0, 2, 4, 6]
                .map(|at| half::f16::from_le_bytes([bytes[at], bytes[at + 1]]).to_f32())
                .map(|value| (value * 255.0).round() as u8),
            TextureFormat::Bgra8Unorm => [2, 1, 0, 3].map(|at| bytes[at]),
            _ => [0, 1, 2, 3].map(|at| bytes[at]),
        }
    }

    /// The top left, top right, bottom left and bottom right pixels.
    #[track_caller]
    fn assert_corners(&self, expected: [[f32; 4]; 4], what: impl std::fmt::Debug) {
        let last = self.color.texture().width() - 1;
        for ([x, y], expected) in [[0, 0], [last, 0], [0, last], [last, last]].into_iter().zip(expected) {
            assert_near(self.pixel(x, y), expected, format_args!("({x}, {y}) of {what:?}"));
        }
    }
}

fn guest() -> Context {
    Context::new(plain_gpu(), Options::default())
}

/// Across the top half: amber in front of the middle depth on the left, and red behind it on the right.
fn draw_near_and_far(gl: &mut Context) -> Result {
    gl.enable(Capability::DepthTest)?;
    gl.enable(Capability::CullFace)?;
    for (color, left, z) in [(AMBER, -1.0, -0.5), (RED, 0.0, 0.5), (GREEN, -1.0, -0.25)] {
        gl.color4(color);
        gl.load_identity()?;
        gl.translate([left, 0.0, z])?;
        gl.rect([0.0; 2], [1.0; 2])?;
    }
    Ok(())
}

const ONLY_THE_NEAR_ONE: [[f32; 4]; 4] = [AMBER, BLUE, BLUE, BLUE];

fn check_target_and_pass(host: &Host, reversed: bool) -> Result {
    let what = (host.color.texture().format(), host.depth.texture().format(), host.resolved.is_some(), reversed);
    let gl = &mut guest();
    gl.set_host_target(host.target().with_reversed_depth(reversed))?;
    draw_near_and_far(gl)?;
    host.frame(0.5, |_| (), |encoder| gl.encode(encoder))?;
    host.assert_corners(ONLY_THE_NEAR_ONE, ("target", what));

    gl.set_host_pass(host.pass().with_reversed_depth(reversed))?;
    draw_near_and_far(gl)?;
    let prepared = gl.prepare()?;
    host.frame(0.5, |pass| prepared.paint(pass), |_| Ok(()))?;
    host.assert_corners(ONLY_THE_NEAR_ONE, ("pass", what));
    Ok(())
}

#[test]
fn every_colour_format_stores_the_same_values_at_1x_and_4x() -> Result {
    use TextureFormat::*;
    for format in [Rgba8Unorm, Bgra8Unorm, Rgba8UnormSrgb, Bgra8UnormSrgb, Rgba16Float] {
        for samples in [1, 4] {
            check_target_and_pass(&Host::new(format, Depth32Float, SIZE, samples), false)?;
        }
    }
    Ok(())
}

#[test]
fn every_depth_format_hides_geometry_both_ways_round() -> Result {
    use TextureFormat::*;
    for format in [Depth16Unorm, Depth24Plus, Depth24PlusStencil8, Depth32Float] {
        for reversed in [false, true] {
            check_target_and_pass(&Host::new(Rgba8Unorm, format, SIZE, 1), reversed)?;
        }
    }
    Ok(())
}

#[test]
fn an_offset_decal_shows_in_every_depth_format_both_ways_round() -> Result {
    use TextureFormat::*;
    for format in [Depth16Unorm, Depth24Plus, Depth32Float] {
        for (reversed, samples) in [(false, 1), (true, 1), (false, 4), (true, 4)] {
            let (gl, host) = (&mut guest(), Host::new(Rgba8Unorm, format, SIZE, samples));
            gl.set_host_target(host.target().with_reversed_depth(reversed))?;
            gl.enable(Capability::DepthTest)?;
            gl.translate([0.0, 0.0, 0.7])?;
            for (color, units) in [(RED, 0.0), (AMBER, -1.0), (GREEN, 1.0)] {
                gl.polygon_offset(0.0, units).and_then(|()| gl.enable(Capability::PolygonOffsetFill))?;
                colored_quad(gl, color)?;
            }
            host.frame(f32::from(!reversed), |_| (), |encoder| gl.encode(encoder))?;
            host.assert_corners([AMBER; 4], (format, reversed, samples));
        }
    }
    Ok(())
}

#[test]
fn a_depth_clear_follows_reversed_depth() -> Result {
    let (gl, host) = (&mut guest(), Host::plain());
    gl.set_host_target(host.target().with_reversed_depth(true))?;
    gl.clear(ClearMask::DEPTH)?;
    draw_near_and_far(gl)?;
    host.frame(1.0, |_| (), |encoder| gl.encode(encoder))?;
    host.assert_corners([AMBER, RED, BLUE, BLUE], "the cleared target");
    Ok(())
}

#[test]
fn multisampling_smooths_an_edge() -> Result {
    let (gl, host) = (&mut guest(), Host::new(TextureFormat::Rgba8Unorm, TextureFormat::Depth32Float, SIZE, 4));
    gl.set_host_target(host.target())?;
    gl.color4(RED);
    gl.rect([-1.0, -1.0], [1.0 / SIZE as f32, 1.0])?;
    host.frame(1.0, |_| (), |encoder| gl.encode(encoder))?;
    assert_near(host.pixel(SIZE / 2, 3), [0.5, 0.0, 0.5, 1.0], "the edge");
    Ok(())
}

#[test]
fn a_linear_target_gets_decoded_colours() -> Result {
    let (gl, host) = (&mut guest(), Host::new(TextureFormat::Rgba16Float, TextureFormat::Depth32Float, SIZE, 1));
    gl.set_host_target(host.target().with_linear_color(true))?;
    colored_quad(gl, AMBER)?;
    host.frame(1.0, |_| (), |encoder| gl.encode(encoder))?;
    assert_near(host.pixel(0, 0), [0.604, 0.133, 0.033, 1.0], "amber in linear light");
    Ok(())
}

#[test]
fn the_target_may_change_every_frame_and_the_host_alone_submits() -> Result {
    let gl = &mut guest();
    row_texture(gl, &[WHITE])?;
    for (side, format) in
        [(8, TextureFormat::Rgba8Unorm), (33, TextureFormat::Bgra8UnormSrgb), (4, TextureFormat::Rgba8Unorm)]
    {
        let host = Host::new(format, TextureFormat::Depth24Plus, side, 1);
        gl.set_host_target(host.target())?;
        gl.viewport(0, 0, side, side)?;
        draw_near_and_far(gl)?;
        let handed_over = gl.counters().submits;
        gl.flush()?;
        assert_eq!(gl.counters().submits, handed_over);
        host.frame(0.5, |_| (), |encoder| gl.encode(encoder))?;
        host.assert_corners(ONLY_THE_NEAR_ONE, side);
    }
    Ok(())
}

#[test]
fn two_encodings_in_one_submission_keep_their_own_data() -> Result {
    let (gl, host) = (&mut guest(), Host::plain());
    gl.set_host_target(host.target())?;
    row_texture(gl, &[WHITE])?;
    host.frame(
        1.0,
        |_| (),
        |encoder| {
            [(RED, -1.0), (GREEN, 0.0)].into_iter().try_for_each(|(color, left)| {
                gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [0, 0], [1, 1], floats(&[color]))?;
                gl.rect([left, -1.0], [left + 1.0, 0.0])?;
                gl.encode(encoder)
            })
        },
    )?;
    host.assert_corners([BLUE, BLUE, RED, GREEN], "two encodings");
    Ok(())
}

#[test]
fn a_pass_takes_regions_clears_and_texture_updates() -> Result {
    let (gl, host) = (&mut guest(), Host::plain());
    gl.set_host_pass(host.pass().with_region([SIZE as i32 / 2, 0], [SIZE / 2, SIZE]))?;
    gl.clear_color(AMBER)?;
    gl.clear(ClearMask::COLOR)?;
    row_texture(gl, &[RED])?;
    gl.rect([-1.0, -1.0], [1.0, 0.0])?;
    gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [0, 0], [1, 1], floats(&[GREEN]))?;
    let first = gl.prepare()?;
    gl.set_host_pass(host.pass().with_region([0, 0], [SIZE / 2, SIZE]))?;
    gl.rect([-1.0, 0.0], [1.0, 1.0])?;
    let second = gl.prepare()?;
    host.frame(1.0, |pass| [&first, &second].into_iter().for_each(|prepared| prepared.paint(pass)), |_| Ok(()))?;
    host.assert_corners([GREEN, AMBER, BLUE, RED], "two regions");
    Ok(())
}

#[test]
fn framebuffer_objects_work_beside_a_hosts_target_and_before_its_pass() -> Result {
    let (host, side) = (Host::plain(), SIZE as i32);
    for is_pass in [false, true] {
        let gl = &mut guest();
        if is_pass { gl.set_host_pass(host.pass()) } else { gl.set_host_target(host.target()) }?;
        let framebuffer = framebuffers::bind_new(gl)?;
        framebuffers::attach_texture(gl, AttachmentPoint::Color0, InternalFormat::Rgba8, SIZE)?;
        gl.enable(Capability::Texture2D)?;
        // Each quarter of the host's picture must show the texture as it was then.
        for (quarter, color) in (0..).zip([RED, GREEN, AMBER, WHITE]) {
            gl.bind_framebuffer(FramebufferTarget::Draw, framebuffer)?;
            gl.clear_color(color).and_then(|()| gl.clear(ClearMask::COLOR))?;
            gl.bind_framebuffer(FramebufferTarget::Draw, 0)?;
            let [x, y] = [quarter % 2, quarter / 2];
            match y {
                0 => gl.rect([x as f32 - 1.0, -1.0], [x as f32, 0.0])?,
                _ => gl.blit_framebuffer(
                    [0, 0, 1, 1],
                    [x, y, x + 1, y + 1].map(|at| at * side / 2),
                    ClearMask::COLOR,
                    MagFilter::Linear,
                )?,
            }
        }
        match is_pass {
            true => gl.prepare().and_then(|prepared| host.frame(1.0, |pass| prepared.paint(pass), |_| Ok(())))?,
            false => host.frame(1.0, |_| (), |encoder| gl.encode(encoder))?,
        }
        host.assert_corners([AMBER, WHITE, RED, GREEN], is_pass);
    }
    Ok(())
}

#[test]
fn what_cannot_happen_inside_a_pass_is_refused() -> Result {
    let gl = &mut guest();
    gl.set_host_pass(Host::plain().pass())?;
    let copy = gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgb, [0, 0], [2, 2], 0);
    for result in
        [gl.read_image().map(drop), copy, gl.copy_pixels([0, 0], [2, 2], CopyPixelsType::Color), gl.begin_query(1)]
    {
        let error = result.unwrap_err();
        assert!(error.code() == ErrorCode::InvalidOperation && error.to_string().contains("pass"), "{error}");
    }
    Ok(())
}

#[test]
fn attachments_that_do_not_fit_together_are_refused() {
    let (gl, small, large) =
        (&mut guest(), Host::plain(), Host::new(TextureFormat::R8Uint, TextureFormat::Depth32Float, 32, 1));
    assert!(gl.set_host_target(HostTarget::new(&small.color).with_depth(&large.depth)).is_err());
    assert!(gl.set_host_target(HostTarget::new(&small.color).with_depth(&small.color)).is_err());
    assert!(gl.set_host_target(HostTarget::new(&small.depth)).is_err());
    assert!(gl.set_host_target(large.target()).is_err());
    assert!(gl.set_host_pass(small.pass().with_samples(3)).is_err());
    assert!(gl.tex_image_host(T2D, large.color.texture()).is_err());
}

#[test]
fn a_host_texture_is_sampled_as_the_host_last_left_it() -> Result {
    let (painter, host) = (&mut guest(), Host::plain());
    let gl = &mut context_on(plain_gpu(), Options::default(), SIZE);
    new_texture(gl, T2D)?;
    gl.tex_image_host(T2D, host.color.texture())?;
    painter.set_host_target(host.target())?;
    for (wall, right) in [(0.5, BLUE), (1.0, RED)] {
        draw_near_and_far(painter)?;
        host.frame(wall, |_| (), |encoder| painter.encode(encoder))?;
        quad_with(gl, |gl, s, t| gl.tex_coord2([s, t]))?;
        // The host's first row, its top, lies at t = 0.
        assert_pixel(gl, [0, 0], AMBER);
        assert_pixel(gl, [SIZE - 1, 0], right);
        assert_pixel(gl, [0, SIZE - 1], BLUE);
    }
    Ok(())
}

#[test]
fn a_warmed_pipeline_is_not_built_again() -> Result {
    let gl = &mut context_on(&new_plain_gpu(), Options::default().with_tier(Tier::Specialised), SIZE);
    row_texture(gl, &[AMBER])?;
    gl.warm_pipeline()?;
    assert_filled(gl, CLEAR);
    let warmed = gl.counters().pipelines_built;
    assert_draws(gl, AMBER);
    assert!(warmed > 0 && gl.counters().pipelines_built == warmed);
    Ok(())
}
