//! Showing a framebuffer in a window.

use std::sync::atomic::Ordering;

use wgpu::CurrentSurfaceTexture as Current;

use super::attachments::Attachments;
use super::blit::{Blit, Kind, Settings};
use super::{Framebuffer, Gpu, GpuError};
use crate::base::{Rect, Result};
use crate::state::surface::Surface;

/// A window's surface. It takes on the size of each framebuffer that it shows.
#[derive(Debug)]
pub struct Presenter {
    gpu: Gpu,
    surface: wgpu::Surface<'static>,
    format: wgpu::TextureFormat,
    vsync: bool,
    /// `None` when the surface must be configured anew.
    configured_size: Option<[u32; 2]>,
}

impl Presenter {
    /// Takes a surface of [`Gpu::instance`]. A host with a device of its own presents by itself.
    pub fn new(gpu: &Gpu, surface: wgpu::Surface<'static>) -> Result<Self, GpuError> {
        let adapter = gpu.adapter().ok_or_else(|| GpuError::NoSurface("the device is a host's".to_owned()))?;
        let formats = surface.get_capabilities(adapter).formats;
        let is_plain =
            |format: &&_| matches!(format, wgpu::TextureFormat::Bgra8Unorm | wgpu::TextureFormat::Rgba8Unorm);
        let format = formats.iter().find(is_plain).or(formats.first());
        let format = *format.ok_or_else(|| GpuError::NoSurface("the adapter cannot present to it".to_owned()))?;
        Ok(Self { gpu: gpu.clone(), surface, format, vsync: true, configured_size: None })
    }

    /// Chooses whether showing waits for the display, as it does at first.
    pub fn set_vsync(&mut self, vsync: bool) {
        if std::mem::replace(&mut self.vsync, vsync) != vsync {
            self.configured_size = None;
        }
    }

    /// Shows the front buffer, as far as contexts have flushed it. A window that is hidden or busy skips the frame.
    pub fn show(&mut self, framebuffer: &Framebuffer) -> Result {
        let attachments = framebuffer.attachments();
        let shown = self.gpu.require_same(framebuffer.gpu()).and_then(|()| {
            let Some((texture, blit)) = self.acquire(&attachments)? else { return Ok(()) };
            self.gpu.submit_with(|encoder| blit.encode(encoder))?;
            Self::finish(&self.gpu, texture, &attachments)
        });
        shown.map_err(|error| error.in_call("Presenter::show"))
    }

    pub(super) fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// The window's next image, and the copy of the front buffer into it.
    pub(super) fn acquire(&mut self, attachments: &Attachments) -> Result<Option<(wgpu::SurfaceTexture, Blit)>> {
        let Some(texture) = self.next_texture(attachments.size)? else { return Ok(None) };
        let flipped = Surface { top_down: true, ..attachments.surface };
        let mut settings = Settings::reading(&flipped, Rect::of_size(flipped.size));
        settings.conversion = self.format.is_srgb().into();
        let blit = self.gpu.guarded(|| {
            Blit::new(&self.gpu, Kind::Color, attachments.colors[0].texture(), settings, &texture.texture)
        })?;
        Ok(Some((texture, blit)))
    }

    /// Presents an image whose copy has been submitted.
    pub(super) fn finish(gpu: &Gpu, texture: wgpu::SurfaceTexture, attachments: &Attachments) -> Result {
        attachments.front_changed.store(false, Ordering::Relaxed);
        gpu.guarded(|| gpu.queue().present(texture))
    }

    fn next_texture(&mut self, size: [u32; 2]) -> Result<Option<wgpu::SurfaceTexture>> {
        let mut is_lost = false;
        for _attempt in 0..2 {
            if self.configured_size.take() != Some(size) {
                self.configure(size)?;
            }
            match self.gpu.guarded(|| self.surface.get_current_texture())? {
                Current::Success(texture) | Current::Suboptimal(texture) => {
                    self.configured_size = Some(size);
                    return Ok(Some(texture));
                }
                Current::Timeout | Current::Occluded => break,
                Current::Outdated => is_lost = false,
                Current::Lost | Current::Validation => is_lost = true,
            }
        }
        ensure!(!is_lost, InvalidOperation, "the window's surface is lost; make a new presenter");
        Ok(None)
    }

    fn configure(&self, [width, height]: [u32; 2]) -> Result {
        let configuration = wgpu::SurfaceConfiguration {
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            format: self.format,
            color_space: wgpu::SurfaceColorSpace::Auto,
            width,
            height,
            present_mode: if self.vsync { wgpu::PresentMode::AutoVsync } else { wgpu::PresentMode::AutoNoVsync },
            desired_maximum_frame_latency: 2,
            alpha_mode: wgpu::CompositeAlphaMode::Auto,
            view_formats: Vec::new(),
        };
        self.gpu.guarded(|| self.surface.configure(self.gpu.device(), &configuration))
    }
}
