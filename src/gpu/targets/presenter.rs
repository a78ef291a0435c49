//! Showing a framebuffer in a window.

use std::sync::atomic::Ordering;

use wgpu::CurrentSurfaceTexture as Current;

use super::snapshot::Copying;
use super::{Attachments, Framebuffer, Plane};
use crate::base::{Rect, Result};
use crate::gpu::device::{Device, GpuError, GpuOptions, block_on_opening, choose_adapter, new_instance};
use crate::gpu::handle::Gpu;
use crate::gpu::pipelines::Store;
use crate::gpu::resources::Attachment;
use crate::state::texture::BaseFormat;

impl Gpu {
    /// As [`headless`](Self::headless), on an adapter that can show pictures in a window.
    pub fn for_window(window: impl Into<wgpu::SurfaceTarget<'static>>) -> Result<(Self, Presenter), GpuError> {
        Self::for_window_with(window, GpuOptions::from_env())
    }

    /// As [`for_window`](Self::for_window), with the given options.
    pub fn for_window_with(
        window: impl Into<wgpu::SurfaceTarget<'static>>,
        options: GpuOptions,
    ) -> Result<(Self, Presenter), GpuError> {
        block_on_opening("Gpu::for_window_async", Self::for_window_with_async(window, options))
    }

    /// As [`for_window`](Self::for_window), without blocking, as a browser demands. There the window is a
    /// `wgpu::SurfaceTarget::Canvas`.
    pub async fn for_window_async(
        window: impl Into<wgpu::SurfaceTarget<'static>>,
    ) -> Result<(Self, Presenter), GpuError> {
        Self::for_window_with_async(window, GpuOptions::from_env()).await
    }

    /// As [`for_window_async`](Self::for_window_async), with the given options.
    pub async fn for_window_with_async(
        window: impl Into<wgpu::SurfaceTarget<'static>>,
        options: GpuOptions,
    ) -> Result<(Self, Presenter), GpuError> {
        let instance = new_instance(options)?;
        // Without a driver the surface fails too, which would hide the true cause.
        choose_adapter(&instance, None).await?;
        let surface = instance.create_surface(window).map_err(|error| GpuError::NoSurface(error.to_string()))?;
        let gpu = Self::new(Device::open(instance, Some(&surface), options).await?);
        let presenter = Presenter::new(&gpu, surface)?;
        Ok((gpu, presenter))
    }
}

/// What a surface's swapchain was made with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Swapchain {
    size: [u32; 2],
    vsync: bool,
}

/// A window's surface. It takes on the size of each framebuffer that it shows, unless it is told the window's.
#[derive(Debug)]
pub struct Presenter {
    gpu: Gpu,
    surface: wgpu::Surface<'static>,
    format: wgpu::TextureFormat,
    vsync: bool,
    window_size: Option<[u32; 2]>,
    /// `None` when the surface must be configured anew.
    swapchain: Option<Swapchain>,
    was_suboptimal: bool,
}

impl Presenter {
    /// Takes a surface of the device's instance, which for a device of texenv's own is [`Gpu::instance`].
    ///
    /// A host's device does not tell its adapter, so it shows pictures as `Bgra8Unorm`. Every canvas and every desktop
    /// takes that; [`with_adapter`](Self::with_adapter) asks.
    pub fn new(gpu: &Gpu, surface: wgpu::Surface<'static>) -> Result<Self, GpuError> {
        match gpu.adapter() {
            Some(adapter) => Self::with_adapter(gpu, adapter, surface),
            None => Ok(Self::in_format(gpu, surface, wgpu::TextureFormat::Bgra8Unorm)),
        }
    }

    /// As [`new`](Self::new), in a format that the adapter of a host's device can show on the surface.
    pub fn with_adapter(gpu: &Gpu, adapter: &wgpu::Adapter, surface: wgpu::Surface<'static>) -> Result<Self, GpuError> {
        let formats = surface.get_capabilities(adapter).formats;
        let is_plain =
            |format: &&_| matches!(format, wgpu::TextureFormat::Bgra8Unorm | wgpu::TextureFormat::Rgba8Unorm);
        let format = formats.iter().find(is_plain).or(formats.first());
        let format = *format.ok_or_else(|| GpuError::NoSurface("the adapter cannot present to it".to_owned()))?;
        Ok(Self::in_format(gpu, surface, format))
    }

    fn in_format(gpu: &Gpu, surface: wgpu::Surface<'static>, format: wgpu::TextureFormat) -> Self {
        let gpu = gpu.clone();
        Self { gpu, surface, format, vsync: true, window_size: None, swapchain: None, was_suboptimal: false }
    }

    /// Chooses whether showing waits for the display, and so never tears, as it does at first.
    pub fn set_vsync(&mut self, vsync: bool) {
        self.vsync = vsync;
    }

    /// Tells the window's size, for a frame that was drawn before a resize. A framebuffer of another size is then
    /// shown at the top left, on black.
    pub fn set_window_size(&mut self, width: u32, height: u32) {
        self.window_size = Some([width, height].map(|side| side.clamp(1, self.gpu.limits().framebuffer_size)));
    }

    /// Shows the front buffer, as far as contexts have flushed it. A window that is hidden or busy skips the frame.
    pub fn show(&mut self, framebuffer: &Framebuffer) -> Result {
        let device = &framebuffer.gpu().core;
        let submit = |copying: Option<Copying>| copying.map_or(Ok(()), |copying| device.submit_with(copying).map(drop));
        let attachments = framebuffer.attachments();
        let _order = attachments.keep_order();
        let shown = self.present(framebuffer.gpu(), (&attachments, Plane::Color(0)), submit);
        shown.and_then(|()| device.require_no_late_fault()).map_err(|error| error.in_call("Presenter::show"))
    }

    /// `submit` is given the commands that copy the plane into the window, unless the frame is skipped.
    pub(in crate::gpu) fn present(
        &mut self,
        gpu: &Gpu,
        (attachments, plane): (&Attachments, Plane),
        submit: impl FnOnce(Option<Copying>) -> Result,
    ) -> Result {
        self.gpu.require_same(gpu)?;
        let Some(texture) = self.next_texture(self.window_size.unwrap_or(attachments.size))? else {
            return submit(None);
        };
        let image = gpu.core.guarded(|| Attachment::of_texture(&texture.texture))?;
        let mut front = attachments.source(plane)?;
        front.surface.top_down = true;
        let mut request = front.request([0; 2], Rect::of_size(attachments.size), Store::Color, BaseFormat::Rgba);
        request.settings.conversion = self.format.is_srgb().into();
        let blit = gpu.blitter.blit_into(&gpu.core, request, &image)?;
        submit(Some(Box::new(move |encoder| blit.encode(encoder, &image, false))))?;
        attachments.front_changed.store(false, Ordering::Relaxed);
        gpu.core.submitting(|| gpu.queue().present(texture))
    }

    fn next_texture(&mut self, size: [u32; 2]) -> Result<Option<wgpu::SurfaceTexture>> {
        let mut is_lost = false;
        for _attempt in 0..2 {
            self.configure(Swapchain { size, vsync: self.vsync })?;
            match self.gpu.core.guarded(|| self.surface.get_current_texture())? {
                Current::Success(texture) => {
                    self.was_suboptimal = false;
                    return Ok(Some(texture));
                }
                Current::Suboptimal(texture) => {
                    // Some surfaces never get better, so one renewal is all that a run of these gets.
                    self.swapchain.take_if(|_| !std::mem::replace(&mut self.was_suboptimal, true));
                    return Ok(Some(texture));
                }
                Current::Timeout | Current::Occluded => return Ok(None),
                Current::Outdated => is_lost = false,
                Current::Lost | Current::Validation => is_lost = true,
            }
            self.swapchain = None;
        }
        ensure!(!is_lost, InvalidOperation, "the window's surface is lost; make a new presenter");
        Ok(None)
    }

    fn configure(&mut self, wanted: Swapchain) -> Result {
        if self.swapchain == Some(wanted) {
            return Ok(());
        }
        let configuration = wgpu::SurfaceConfiguration {
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            format: self.format,
            color_space: wgpu::SurfaceColorSpace::Auto,
            width: wanted.size[0],
            height: wanted.size[1],
            // wgpu's own choice for vsync is a mode that tears when a frame is late.
            present_mode: if wanted.vsync { wgpu::PresentMode::Fifo } else { wgpu::PresentMode::AutoNoVsync },
            desired_maximum_frame_latency: 2,
            alpha_mode: wgpu::CompositeAlphaMode::Auto,
            view_formats: Vec::new(),
        };
        self.swapchain = None;
        // wgpu waits for the queue to run empty, and gives up if another thread has submitted meanwhile.
        self.gpu.core.alone(|| self.surface.configure(self.gpu.device(), &configuration))?;
        self.swapchain = Some(wanted);
        Ok(())
    }
}
