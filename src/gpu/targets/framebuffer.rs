//! Framebuffers of our own.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use glam::Vec4;

use super::snapshot::{Copying, Snapshot, SpareBuffers};
use super::{Attachments, Clears, Plane};
use crate::base::{Rect, Result, lock, try_filled};
use crate::gpu::handle::Gpu;
use crate::gpu::pipelines::Formats;
use crate::gpu::resources::{color_format, extent};
use crate::state::surface::Surface;

/// The buffers of a [`Framebuffer`], beside 8 bits each of red, green and blue.
///
/// The default has alpha, depth and stencil.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct FramebufferConfig {
    /// 8 bits of alpha.
    pub alpha: bool,
    /// 24 bits of depth.
    pub depth: bool,
    /// 8 bits of stencil.
    pub stencil: bool,
    /// An accumulation buffer.
    pub accum: bool,
    /// A back buffer.
    pub double_buffer: bool,
    /// Four samples a pixel.
    pub multisample: bool,
    /// Colours are stored with blue first, as most window systems want them. GL's commands see no difference.
    pub bgra: bool,
}

impl Default for FramebufferConfig {
    fn default() -> Self {
        Self {
            alpha: true,
            depth: true,
            stencil: true,
            accum: false,
            double_buffer: false,
            multisample: false,
            bgra: false,
        }
    }
}

const MAX_BYTES: u64 = 1 << 31;
const NO_USER: u64 = 0;
const SEVERAL_USERS: u64 = u64::MAX;

struct Shared {
    gpu: Gpu,
    config: FramebufferConfig,
    attachments: Mutex<Arc<Attachments>>,
    /// Counts resizes, so that a context can check for one without the lock.
    generation: AtomicU64,
    /// The one context that has ever used it, or one of two constants.
    user: AtomicU64,
    /// Empty until it is first used.
    accumulated: Mutex<Vec<Vec4>>,
    spare_buffers: SpareBuffers,
}

/// What a context draws to, for a window or offscreen. Clones are handles to one, and contexts can share it.
#[derive(Clone)]
pub struct Framebuffer(Arc<Shared>);

impl Framebuffer {
    /// A black framebuffer, with the depth at the far plane. A side of 0 is taken as 1.
    pub fn new(gpu: &Gpu, width: u32, height: u32, config: FramebufferConfig) -> Result<Self> {
        let attachments =
            allocate(gpu, [width, height], config, None).map_err(|error| error.in_call("Framebuffer::new"))?;
        let (generation, accumulated, spare_buffers) = Default::default();
        Ok(Self(Arc::new(Shared {
            gpu: gpu.clone(),
            config,
            attachments: Mutex::new(attachments),
            generation,
            user: NO_USER.into(),
            accumulated,
            spare_buffers,
        })))
    }

    /// Changes the size. Without multisampling, the colours that were flushed stay at the lower left.
    pub fn resize(&self, width: u32, height: u32) -> Result {
        let mut attachments = lock(&self.0.attachments);
        if attachments.size != [width.max(1), height.max(1)] {
            let resized = allocate(&self.0.gpu, [width, height], self.0.config, Some(&attachments));
            *attachments = resized.map_err(|error| error.in_call("Framebuffer::resize"))?;
            self.0.generation.fetch_add(1, Ordering::Release);
            *lock(&self.0.accumulated) = Vec::new();
        }
        Ok(())
    }

    /// Width and height.
    pub fn size(&self) -> [u32; 2] {
        self.attachments().size
    }

    /// The buffers that it has.
    pub fn config(&self) -> FramebufferConfig {
        self.0.config
    }

    /// The front buffer, for a host to sample once the context has flushed: `Rgba8Unorm`, or `Bgra8Unorm` if the config
    /// says so, with the bottom row first. A resize replaces it.
    pub fn front_texture(&self) -> wgpu::Texture {
        let attachments = self.attachments();
        let _order = attachments.keep_order();
        attachments.is_lent.store(true, Ordering::Relaxed);
        // A device that fails here fails in the next flush too, which tells of it.
        self.restore_back(&attachments).ok();
        attachments.front().texture().clone()
    }

    /// Copies the back buffer, as far as contexts have flushed it, to the front.
    pub fn swap_buffers(&self) -> Result {
        let attachments = self.attachments();
        let _order = attachments.keep_order();
        self.0.gpu.core.submit_with(|encoder| attachments.copy_back_to_front(encoder))?;
        attachments.front().note_write();
        Ok(())
    }

    /// Starts to copy the front buffer, as far as contexts have flushed it, to the CPU. It does not wait.
    pub fn snapshot(&self) -> Result<Snapshot> {
        let submit = |copying| self.0.gpu.core.submit_with(copying).map(Some);
        let attachments = self.attachments();
        let _order = attachments.keep_order();
        self.snapshot_with((attachments.clone(), Plane::Color(0)), submit)
            .map_err(|error| error.in_call("Framebuffer::snapshot"))
    }

    /// Whether the front buffer has been drawn to or swapped into since a [`Presenter`](super::Presenter) showed it
    /// or a [`snapshot`](Self::snapshot) was taken.
    pub fn front_changed(&self) -> bool {
        self.attachments().front_changed.load(Ordering::Relaxed)
    }

    pub(in crate::gpu) fn gpu(&self) -> &Gpu {
        &self.0.gpu
    }

    /// `submit` is given the commands that copy the plane.
    pub(in crate::gpu) fn snapshot_with(
        &self,
        from: (Arc<Attachments>, Plane),
        submit: impl FnOnce(Copying) -> Result<Option<wgpu::SubmissionIndex>>,
    ) -> Result<Snapshot> {
        Snapshot::take(&self.0.gpu, &self.0.spare_buffers, from, submit)
    }

    /// Comes before a context draws here or reads from here. `context` is neither 0 nor the largest number.
    pub(in crate::gpu) fn add_user(&self, context: u64) -> Result {
        let first = self.0.user.compare_exchange(NO_USER, context, Ordering::Relaxed, Ordering::Relaxed);
        if first.is_ok() || first == Err(context) {
            return Ok(());
        }
        let attachments = self.attachments();
        let _order = attachments.keep_order();
        self.0.user.store(SEVERAL_USERS, Ordering::Relaxed);
        self.restore_back(&attachments)
    }

    /// Whether no other context holds commands that name its images, or ever could.
    pub(in crate::gpu) fn has_one_user(&self) -> bool {
        self.0.user.load(Ordering::Relaxed) != SEVERAL_USERS
    }

    fn restore_back(&self, attachments: &Attachments) -> Result {
        match attachments.back_is_behind() {
            true => self.0.gpu.core.submit_with(|encoder| attachments.restore_back(encoder)).map(drop),
            false => Ok(()),
        }
    }

    pub(in crate::gpu) fn attachments(&self) -> Arc<Attachments> {
        lock(&self.0.attachments).clone()
    }

    #[inline]
    pub(in crate::gpu) fn generation(&self) -> u64 {
        self.0.generation.load(Ordering::Acquire)
    }

    pub(in crate::gpu) fn with_accumulated(&self, size: [u32; 2], work: impl FnOnce(&mut [Vec4])) -> Result {
        let mut colors = lock(&self.0.accumulated);
        if colors.len() != Rect::of_size(size).area() {
            *colors = try_filled(Vec4::ZERO, Rect::of_size(size).area())?;
        }
        work(&mut colors);
        Ok(())
    }
}

impl PartialEq for Framebuffer {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Framebuffer {}

impl std::fmt::Debug for Framebuffer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Framebuffer").field("size", &self.size()).field("config", &self.0.config).finish()
    }
}

fn allocate(
    gpu: &Gpu,
    size: [u32; 2],
    config: FramebufferConfig,
    before: Option<&Attachments>,
) -> Result<Arc<Attachments>> {
    let (size, limit) = (size.map(|side| side.max(1)), gpu.limits().framebuffer_size);
    ensure!(
        size.iter().all(|&side| side <= limit),
        InvalidValue,
        "the size {size:?} is past the limit of {limit} a side"
    );
    let needs_depth_plane = config.depth || config.stencil || config.bgra && gpu.core.software.depth_beside_bgra;
    let formats = Formats {
        color: Some(color_format(config.bgra)),
        depth: needs_depth_plane.then_some(wgpu::TextureFormat::Depth24PlusStencil8),
        samples: if config.multisample { 4 } else { 1 },
    };
    let planes = 1 + u32::from(config.double_buffer) + u32::from(formats.depth.is_some());
    let bytes = [size[0], size[1], 4, planes, formats.samples].into_iter().map(u64::from).product::<u64>();
    ensure!(bytes <= MAX_BYTES, OutOfMemory, "a framebuffer of {bytes} bytes is past the limit of 2 GiB");
    let surface = Surface {
        size,
        bgra: config.bgra,
        alpha: config.alpha,
        depth_bits: if config.depth { 24 } else { 0 },
        stencil: config.stencil,
        accum: config.accum,
        double_buffer: config.double_buffer,
        samples: if config.multisample { 4 } else { 0 },
        ..Surface::default()
    };
    let attachments = Attachments::create(&gpu.core, surface, formats)?;
    let _order = before.map(Attachments::keep_order);
    gpu.core.submit_with(|encoder| {
        drop(attachments.begin_pass(encoder, [true, config.double_buffer], Clears::INITIAL, None));
        for before in before.iter().filter(|_| !config.multisample) {
            let kept = extent([0, 1].map(|axis| size[axis].min(before.size[axis])));
            before.restore_back(encoder);
            for (old, new) in before.colors().zip(attachments.colors()) {
                encoder.copy_texture_to_texture(old.texel_at([0; 2]), new.texel_at([0; 2]), kept);
            }
        }
    })?;
    Ok(Arc::new(attachments))
}
