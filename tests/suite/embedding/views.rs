//! The rarer shapes of a host's target: other formats and sample counts, levels and layers, and empty regions.

use texenv::wgpu::{self, Features, TextureFormat, TextureUsages, TextureViewDescriptor};
use texenv::*;

use crate::support::*;

const AMBER: [f32; 4] = [0.8, 0.4, 0.2, 1.0];

/// A host's device with those of these features that the adapter has.
fn gpu_with(wanted: Features) -> (Gpu, wgpu::Adapter) {
    let adapter = wgpu::util::initialize_adapter_from_env_or_default(gpu().instance().unwrap(), None);
    let adapter = pollster::block_on(adapter).unwrap();
    let descriptor = wgpu::DeviceDescriptor { required_features: wanted & adapter.features(), ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    (Gpu::from_device(device, queue), adapter)
}

/// Of 8 by 8 texels.
fn texture(gpu: &Gpu, format: TextureFormat, change: impl FnOnce(&mut wgpu::TextureDescriptor<'_>)) -> wgpu::Texture {
    let mut descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: 8, height: 8, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    };
    change(&mut descriptor);
    gpu.device().create_texture(&descriptor)
}

fn whole(texture: &wgpu::Texture) -> wgpu::TextureView {
    texture.create_view(&Default::default())
}

fn part(texture: &wgpu::Texture, base_mip_level: u32, base_array_layer: u32) -> wgpu::TextureView {
    let (dimension, one) = (Some(wgpu::TextureViewDimension::D2), Some(1));
    texture.create_view(&TextureViewDescriptor {
        dimension,
        base_mip_level,
        mip_level_count: one,
        base_array_layer,
        array_layer_count: one,
        ..Default::default()
    })
}

fn guest(gpu: &Gpu, target: HostTarget) -> Result<Context> {
    let mut gl = Context::new(gpu, Options::default());
    gl.set_host_target(target).map(|()| gl)
}

/// Draws through the host's encoder, whose `finish` panics if anything was wrong.
fn fill(gl: &mut Context, color: [f32; 4]) -> Result {
    colored_quad(gl, color)?;
    let gpu = gl.gpu().unwrap().clone();
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    gl.encode(&mut encoder)?;
    gpu.queue().submit([encoder.finish()]);
    Ok(())
}

#[track_caller]
fn assert_says<T: std::fmt::Debug>(result: Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn packed_and_wide_floats_are_drawn_to() -> Result {
    let (gpu, _) = gpu_with(Features::RG11B10UFLOAT_RENDERABLE);
    for (format, alpha_bits) in [(TextureFormat::Rg11b10Ufloat, 0), (TextureFormat::Rgba32Float, 8)] {
        let gl = &mut guest(&gpu, HostTarget::new(&whole(&texture(&gpu, format, |_| ()))))?;
        fill(gl, AMBER)?;
        assert_filled(gl, AMBER);
        assert_eq!(gl.get(Query::AlphaBits)?.int(), alpha_bits);
        gl.set_host_pass(HostPass::new([8, 8], format))?;
        quad(gl).and_then(|()| gl.prepare())?;
    }
    Ok(())
}

#[test]
fn what_needs_a_feature_says_so() -> Result {
    let gl =
        &mut guest(plain_gpu(), HostTarget::new(&whole(&texture(plain_gpu(), TextureFormat::Rgba32Float, |_| ()))))?;
    gl.enable(Capability::Blend)?;
    gl.blend_func(BlendFactor::One, BlendFactor::One)?;
    assert_says(quad(gl), "FLOAT32_BLENDABLE");
    assert_says(gl.set_host_pass(HostPass::new([8, 8], TextureFormat::Rg11b10Ufloat)), "feature");
    let pass = HostPass::new([8, 8], TextureFormat::Rgba8Unorm);
    assert_says(gl.set_host_pass(pass.with_samples(8)), "TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES");
    Ok(())
}

#[test]
fn every_sample_count_of_the_adapter_is_served() -> Result {
    const FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;
    let (gpu, adapter) = gpu_with(Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES);
    for samples in adapter.get_texture_format_features(FORMAT).flags.supported_sample_counts().into_iter().skip(1) {
        let color = texture(&gpu, FORMAT, |texture| texture.sample_count = samples);
        let gl = &mut guest(&gpu, HostTarget::new(&whole(&color)))?;
        gl.enable(Capability::SampleCoverage)?;
        gl.sample_coverage(0.5, false)?;
        fill(gl, WHITE)?;
        assert_filled(gl, [0.5; 4]);
        assert_eq!(gl.get(Query::Samples)?.int(), samples as i32);
    }
    let gl = &mut Context::new(&gpu, Options::default());
    for samples in [2, 8] {
        gl.set_host_pass(HostPass::new([8, 8], FORMAT).with_samples(samples))?;
        assert_eq!(gl.get(Query::Samples)?.int(), samples as i32);
    }
    Ok(())
}

#[test]
fn a_view_may_show_any_level_and_layer() -> Result {
    let gpu = plain_gpu();
    let color = texture(gpu, TextureFormat::Rgba8Unorm, |texture| {
        (texture.mip_level_count, texture.size.depth_or_array_layers) = (3, 2);
    });
    let depth = texture(gpu, TextureFormat::Depth32Float, |texture| (texture.size.width, texture.size.height) = (4, 4));
    let target = HostTarget::new(&part(&color, 1, 1)).with_depth(&whole(&depth)).with_layer(1);
    let gl = &mut guest(gpu, target.clone())?;
    assert_eq!(gl.get(Query::Viewport)?.ints(), [0, 0, 4, 4]);
    fill(gl, AMBER)?;
    assert_filled(gl, AMBER);
    for (level, layer) in [(0, 1), (1, 0), (2, 1)] {
        assert_filled(&mut guest(gpu, HostTarget::new(&part(&color, level, layer)).with_layer(layer))?, CLEAR);
    }
    assert_says(gl.set_host_target(target.with_layer(2)), "no layer 2");
    assert_says(gl.set_host_target(HostTarget::new(&whole(&color))), "one level and layer");
    assert_says(gl.set_host_target(HostTarget::new(&part(&color, 0, 0)).with_depth(&whole(&depth))), "one size");
    Ok(())
}

#[test]
fn a_views_own_format_is_found_whatever_the_host_says() -> Result {
    use TextureFormat::{Rgba8Unorm, Rgba8UnormSrgb};
    for (stored, viewed) in [(Rgba8Unorm, Rgba8UnormSrgb), (Rgba8UnormSrgb, Rgba8Unorm), (Rgba8Unorm, Rgba8Unorm)] {
        for said in [None, Some(Rgba8Unorm), Some(Rgba8UnormSrgb)] {
            let color = texture(plain_gpu(), stored, |texture| texture.view_formats = &[Rgba8Unorm, Rgba8UnormSrgb]);
            let view = color.create_view(&TextureViewDescriptor { format: Some(viewed), ..Default::default() });
            let gl =
                &mut guest(plain_gpu(), said.into_iter().fold(HostTarget::new(&view), HostTarget::with_color_format))?;
            fill(gl, AMBER)?;
            assert_filled(gl, AMBER);
        }
    }
    Ok(())
}

#[test]
fn an_empty_region_takes_commands_and_draws_nothing() -> Result {
    let view = whole(&texture(plain_gpu(), TextureFormat::Rgba8Unorm, |_| ()));
    let gl = &mut Context::new(plain_gpu(), Options::default());
    for size in [[0, 0], [0, 5], [5, 0]] {
        gl.set_host_pass(HostPass::new([8, 8], TextureFormat::Rgba8Unorm).with_region([2, 2], size))?;
        for side in [0, 8] {
            gl.viewport(0, 0, side, side)?;
            gl.clear_color(RED).and_then(|()| gl.clear(ClearMask::COLOR))?;
            gl.window_pos([0.0; 3]).and_then(|()| gl.draw_pixels([1, 1], floats(&[RED])))?;
            gl.vertex_array(&CORNERS)?;
            [Primitive::Points, Primitive::Lines, Primitive::Quads]
                .into_iter()
                .try_for_each(|kind| gl.draw_arrays(kind, 0, 4))?;
        }
        let mut encoder = plain_gpu().device().create_command_encoder(&Default::default());
        let color = wgpu::RenderPassColorAttachment {
            view: &view,
            depth_slice: None,
            resolve_target: None,
            ops: Default::default(),
        };
        let pass = wgpu::RenderPassDescriptor { color_attachments: &[Some(color)], ..Default::default() };
        gl.prepare()?.paint(&mut encoder.begin_render_pass(&pass));
        plain_gpu().queue().submit([encoder.finish()]);
        assert_filled(&mut guest(plain_gpu(), HostTarget::new(&view))?, CLEAR);
    }
    Ok(())
}
