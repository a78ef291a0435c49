//! Framebuffers of our own.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use glam::Vec4;

use super::Gpu;
use super::attachments::{Attachments, Formats, Owner};
use super::byte_order::color_format;
use super::device::extent;
use super::encode::begin_pass;
use super::frame::{Clears, Pass};
use super::snapshot::{Copying, Snapshot, SpareBuffers};
use crate::base::{Rect, Result, lock, try_filled};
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

const MAX_BYTES: usize = 1 << 31;

struct Shared {
    gpu: Gpu,
    config: FramebufferConfig,
    attachments: Mutex<Arc<Attachments>>,
    /// Counts resizes, so that a context can check for one without the lock.
    generation: AtomicU64,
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
        self.attachments().colors[0].texture().clone()
    }

    /// Copies the back buffer, as far as contexts have flushed it, to the front.
    pub fn swap_buffers(&self) -> Result {
        let attachments = self.attachments();
        self.0.gpu.submit_with(|encoder| copy_back_to_front(&attachments, encoder)).map(drop)
    }

    /// Starts to copy the front buffer, as far as contexts have flushed it, to the CPU. It does not wait.
    pub fn snapshot(&self) -> Result<Snapshot> {
        let submit = |copying: Copying| self.0.gpu.submit_with(|encoder| copying.encode(encoder)).map(Some);
        Snapshot::take(self, self.attachments(), submit).map_err(|error| error.in_call("Framebuffer::snapshot"))
    }

    /// Whether the front buffer has been drawn to or swapped into since a [`Presenter`](super::Presenter) showed it
    /// or a [`snapshot`](Self::snapshot) was taken.
    pub fn front_changed(&self) -> bool {
        self.attachments().front_changed.load(Ordering::Relaxed)
    }

    pub(super) fn gpu(&self) -> &Gpu {
        &self.0.gpu
    }

    pub(super) fn spare_buffers(&self) -> &SpareBuffers {
        &self.0.spare_buffers
    }

    pub(super) fn attachments(&self) -> Arc<Attachments> {
        lock(&self.0.attachments).clone()
    }

    #[inline]
    pub(super) fn generation(&self) -> u64 {
        self.0.generation.load(Ordering::Acquire)
    }

    pub(super) fn with_accumulated(&self, size: [u32; 2], work: impl FnOnce(&mut [Vec4])) -> Result {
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

/// Copying rather than exchanging keeps the back buffer, which Quake engines rely on.
pub(super) fn copy_back_to_front(attachments: &Attachments, encoder: &mut wgpu::CommandEncoder) {
    if let [front, back] = &attachments.colors[..] {
        encoder.copy_texture_to_texture(
            back.texture().as_image_copy(),
            front.texture().as_image_copy(),
            extent(attachments.size),
        );
        attachments.front_changed.store(true, Ordering::Relaxed);
    }
}

/// New attachments with undefined contents.
pub(super) fn create_attachments(gpu: &Gpu, surface: Surface, formats: Formats) -> Result<Arc<Attachments>> {
    let view = |label, format| {
        gpu.plane_texture(label, surface.size, format, formats.samples).create_view(&Default::default())
    };
    let labels = &["texenv front buffer", "texenv back buffer"][..=usize::from(surface.double_buffer)];
    gpu.guarded(|| {
        let colors = labels.iter().map(|&label| view(label, formats.color)).collect();
        let depth = formats.depth.map(|format| view("texenv depth and stencil", format));
        let (owner, size, front_changed, stencil_is_used) = (Owner::Us, surface.size, false.into(), false.into());
        Arc::new(Attachments {
            owner,
            surface,
            formats,
            size,
            colors,
            resolve: None,
            depth,
            front_changed,
            stencil_is_used,
            depth_is_used: false.into(),
        })
    })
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
    // Without one, lavapipe draws pairs of triangles in a BGRA pass as rectangles, which it rounds in another way.
    let needs_depth_plane = config.depth || config.stencil || config.bgra && gpu.0.is_software;
    let formats = Formats {
        color: color_format(config.bgra),
        depth: needs_depth_plane.then_some(wgpu::TextureFormat::Depth24PlusStencil8),
        samples: if config.multisample { 4 } else { 1 },
    };
    let planes = 1 + usize::from(config.double_buffer) + usize::from(formats.depth.is_some());
    let bytes = Rect::of_size(size).area() * 4 * planes * formats.samples as usize;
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
    let attachments = create_attachments(gpu, surface, formats)?;
    gpu.submit_with(|encoder| {
        let clears = Clears { color: Some(Vec4::ZERO), depth: Some(1.0), stencil: Some(0) };
        drop(begin_pass(encoder, &Pass { clears, ..Pass::new(attachments.clone(), [true, config.double_buffer], 0) }));
        for before in before.iter().filter(|_| !config.multisample) {
            let kept = extent([0, 1].map(|axis| size[axis].min(before.size[axis])));
            for (old, new) in before.colors.iter().zip(&attachments.colors) {
                encoder.copy_texture_to_texture(old.texture().as_image_copy(), new.texture().as_image_copy(), kept);
            }
        }
    })?;
    Ok(attachments)
}
