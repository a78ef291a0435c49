//! The async forms of the commands that wait for the GPU.

use super::gpu_images::is_on_gpu;
use super::read_pixels::{join_planes, pack, planes_of, readable_layout, top_down_bytes};
use super::targets::require;
use super::{Context, Options};
use crate::base::{Rect, Result};
use crate::gpu::{FramebufferConfig, Gpu, GpuError, Renderer};
use crate::pixels::{Packer, PixelFormat, PixelKind, PixelType};
use crate::state::texture::ImageTarget;

/// # Async forms
///
/// A browser cannot block, so there these are the only way to wait for the GPU. They work on every platform and with
/// any executor.
///
/// Each command takes effect when it is called, not when it is awaited. Its future does not borrow the context, which
/// can draw on meanwhile; what it then draws does not show in the result. A future may be dropped.
impl Context {
    /// As [`headless`](Self::headless), without blocking.
    pub async fn headless_async(width: u32, height: u32) -> Result<Self, GpuError> {
        Self::headless_with_async(width, height, Options::default(), FramebufferConfig::default()).await
    }

    /// As [`headless_with`](Self::headless_with), without blocking.
    pub async fn headless_with_async(
        width: u32,
        height: u32,
        options: Options,
        config: FramebufferConfig,
    ) -> Result<Self, GpuError> {
        Ok(Self::offscreen(&Gpu::headless_async().await?, [width, height], options, config)?)
    }

    /// As [`finish`](Self::finish), without blocking. Pixels that were read into a buffer object have then come.
    ///
    /// With a host's target it submits nothing, and waits for what the host has submitted.
    pub fn finish_async(&mut self) -> impl Future<Output = Result> + Send + use<> {
        let started = self.hand_over("Finish", |gl| gl.renderer.as_mut().map(Renderer::finish_async).transpose());
        conclude("Finish", started.map(unless_done))
    }

    /// As [`read_pixels`](Self::read_pixels), without blocking.
    pub fn read_pixels_async<'a, T: bytemuck::Pod>(
        &mut self,
        origin: [i32; 2],
        size: [u32; 2],
        format: PixelFormat,
        ty: PixelType,
        out: &'a mut [T],
    ) -> impl Future<Output = Result> + Send + use<'a, T> {
        let started = self.at_once("ReadPixels", |gl| {
            let mut packer = Packer::for_slice(readable_layout(format, ty)?, &size, &gl.state.pack, out)?;
            let (rect, words) = gl.read_words_async(format.kind(), Rect::new(origin, size))?;
            let transfer = gl.state.pixel.transfer.clone();
            Ok(async move { words.await.map(|words| pack(&mut packer, &transfer, origin, rect, &words)) })
        });
        conclude("ReadPixels", started)
    }

    /// As [`read_image`](Self::read_image), without blocking.
    ///
    /// ```
    /// # pollster::block_on(async {
    /// use texenv::{ClearMask, Context};
    ///
    /// let mut gl = Context::headless_async(1, 1).await?;
    /// gl.clear_color([1.0, 0.0, 0.0, 1.0])?;
    /// gl.clear(ClearMask::COLOR)?;
    /// assert_eq!(gl.read_image_async().await?, [255, 0, 0, 255]);
    /// # Ok::<(), texenv::GpuError>(()) }).unwrap();
    /// ```
    pub fn read_image_async(&mut self) -> impl Future<Output = Result<Vec<u8>>> + Send + use<> {
        let started = self.at_once("read_image", |gl| {
            let (rect, words) = gl.read_words_async(PixelKind::Color, Rect::of_size([u32::MAX; 2]))?;
            Ok(async move { words.await.map(|words| top_down_bytes(rect, &words)) })
        });
        conclude("read_image", started)
    }

    /// As [`get_tex_image`](Self::get_tex_image), which blocks only for an image that was drawn or copied into.
    pub fn get_tex_image_async<'a, T: bytemuck::Pod>(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: PixelFormat,
        ty: PixelType,
        out: &'a mut [T],
    ) -> impl Future<Output = Result> + Send + use<'a, T> {
        let texture = self.bound(target.texture_target());
        let must_wait = is_on_gpu(&texture.lock(), target.face(), level);
        let started = match must_wait {
            false => self.get_tex_image(target, level, format, ty, out).map(|()| None),
            true => self.at_once("GetTexImage", |gl| {
                let Some((_, mut packer)) = gl.texel_packer(target, level, format, ty, out)? else { return Ok(None) };
                let image = gl.renderer()?.download_async(&mut texture.lock(), target.face(), level)?;
                Ok(Some(async move { image.await.map(|image| image.read(&mut packer)) }))
            }),
        };
        conclude("GetTexImage", started.map(unless_done))
    }

    /// As [`get_query_object`](Self::get_query_object) for the result, without blocking.
    pub fn get_query_result_async(&mut self, query: u32) -> impl Future<Output = Result<u32>> + Send + use<> {
        let started = self.at_once("GetQueryObject", |gl| {
            let tally = gl.queries.ended(query)?.clone();
            require(&mut gl.renderer)?.total_async(tally)
        });
        conclude("GetQueryObject", started)
    }

    /// As [`read_words`](Self::read_words).
    fn read_words_async(
        &mut self,
        kind: PixelKind,
        rect: Rect,
    ) -> Result<(Rect, impl Future<Output = Result<Vec<u32>>> + Send + use<>)> {
        let (plane, rect) = self.read_source(kind, rect)?;
        let renderer = self.renderer()?;
        let stored = renderer.read_surface()?.color_format();
        let coming = (!rect.is_empty()).then(|| renderer.start_reading(planes_of(kind, plane), rect)).transpose()?;
        let planes = unless_done(coming.map(|coming| coming.wait_async()));
        Ok((rect, async move { planes.await.map(|planes| join_planes(kind, stored, planes)) }))
    }
}

/// The outcome of a command that may have been refused before it started.
async fn conclude<T>(call: &'static str, started: Result<impl Future<Output = Result<T>>>) -> Result<T> {
    started?.await.map_err(|error| error.in_call(call))
}

/// Awaits what is left to do, if anything is.
async fn unless_done<T: Default>(rest: Option<impl Future<Output = Result<T>>>) -> Result<T> {
    match rest {
        Some(rest) => rest.await,
        None => Ok(T::default()),
    }
}
