//! Canvases, and a host with a device of its own.

use texenv::wgpu::web_sys::OffscreenCanvas;
use texenv::wgpu::{self, TextureFormat, TextureUsages};
use texenv::*;
use wasm_bindgen::prelude::*;

use crate::pixel;
use crate::reference::SIZE;
use crate::support::*;

/// A colour that gamma conversion or swapped channels would spoil.
const AMBER: [f32; 4] = [0.8, 0.4, 0.2, 1.0];

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = firstPixel)]
    fn first_pixel(canvas: &OffscreenCanvas) -> Vec<u8>;
}

/// It has WebGPU's default limits and no optional feature.
pub struct Host {
    instance: wgpu::Instance,
    adapter: wgpu::Adapter,
    pub gpu: Gpu,
}

impl Host {
    pub async fn new() -> Self {
        let instance = wgpu::Instance::default();
        let adapter = instance.request_adapter(&Default::default()).await.unwrap();
        let (device, queue) = adapter.request_device(&Default::default()).await.unwrap();
        Self { instance, adapter, gpu: Gpu::from_device(device, queue) }
    }

    pub fn texture(&self) -> wgpu::Texture {
        self.gpu.device().create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: SIZE, height: SIZE, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: TextureFormat::Rgba8Unorm,
            usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        })
    }
}

pub fn canvas() -> OffscreenCanvas {
    OffscreenCanvas::new(1, 1).unwrap()
}

pub fn target(canvas: &OffscreenCanvas) -> wgpu::SurfaceTarget<'static> {
    wgpu::SurfaceTarget::OffscreenCanvas(canvas.clone())
}

pub async fn a_canvas_shows_a_device_of_ours_or_a_hosts() -> Result {
    let (host, canvases) = (Host::new().await, [canvas(), canvas(), canvas()]);
    let surface = |index: usize| host.instance.create_surface(target(&canvases[index])).unwrap();
    let presenters = [
        Gpu::for_window_async(target(&canvases[0])).await.unwrap(),
        (host.gpu.clone(), Presenter::new(&host.gpu, surface(1)).unwrap()),
        (host.gpu.clone(), Presenter::with_adapter(&host.gpu, &host.adapter, surface(2)).unwrap()),
    ];
    for ((gpu, mut presenter), canvas) in presenters.into_iter().zip(&canvases) {
        let gl = &mut context_on(&gpu, Options::default(), SIZE);
        colored_quad(gl, AMBER).and_then(|()| gl.present(&mut presenter))?;
        assert_eq!([canvas.width(), canvas.height()], [SIZE; 2]);
        assert_near(first_pixel(canvas).try_into().unwrap(), AMBER, "the canvas");
        gl.finish_async().await?;
    }
    Ok(())
}

pub async fn a_host_lends_its_view_or_its_pass() -> Result {
    let host = Host::new().await;
    let (gl, view) =
        (&mut Context::new(&host.gpu, Options::default()), host.texture().create_view(&Default::default()));
    let new_encoder = || host.gpu.device().create_command_encoder(&Default::default());

    let mut encoder = new_encoder();
    gl.set_host_target(HostTarget::new(&view))?;
    colored_quad(gl, AMBER).and_then(|()| gl.encode(&mut encoder))?;
    host.gpu.queue().submit([encoder.finish()]);
    assert_near(pixel(gl).await?, AMBER, "the host's view");

    let mut encoder = new_encoder();
    gl.set_host_pass(HostPass::new([SIZE; 2], TextureFormat::Rgba8Unorm))?;
    let prepared = colored_quad(gl, GREEN).and_then(|()| gl.prepare())?;
    let color = wgpu::RenderPassColorAttachment {
        view: &view,
        depth_slice: None,
        resolve_target: None,
        ops: Default::default(),
    };
    let pass = wgpu::RenderPassDescriptor { color_attachments: &[Some(color)], ..Default::default() };
    prepared.paint(&mut encoder.begin_render_pass(&pass));
    host.gpu.queue().submit([encoder.finish()]);
    gl.set_host_target(HostTarget::new(&view))?;
    assert_near(pixel(gl).await?, GREEN, "the host's pass");
    Ok(())
}
