//! The device, and what all contexts on it share.

use std::sync::{Arc, Mutex};

use super::Presenter;
use super::blit::Blitter;
use super::programs::Programs;
use super::residency::Ledger;
use super::tuning::Tuning;
use super::waiting::Waiter;
use crate::base::{Error, Result};
use crate::state::limits::{Limits, MAX_UNITS};

/// Why there is no device or window to draw with. Each is one sentence with the cause and the cure.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum GpuError {
    /// The machine has no usable driver, or `WGPU_BACKEND` names a backend without one.
    #[error(
        "no graphics adapter was found{0}; install a Vulkan driver (on Debian, mesa-vulkan-drivers has lavapipe, \
         which needs no GPU)"
    )]
    NoAdapter(String),
    /// `WGPU_ADAPTER_NAME` matches no adapter.
    #[error("no adapter matches WGPU_ADAPTER_NAME={wanted:?}; unset it, or name one of {available:?}")]
    NoSuchAdapter {
        /// The variable's value.
        wanted: String,
        /// The names of the adapters that there are.
        available: Vec<String>,
    },
    /// The adapter gave no device.
    #[error("the adapter gave no device ({0}); update its driver, or choose another with WGPU_ADAPTER_NAME")]
    NoDevice(String),
    /// The window cannot be drawn to.
    #[error("the window cannot be drawn to ({0}); install a driver for this display, or choose another adapter")]
    NoSurface(String),
    /// A command that sets up the context was refused.
    #[error(transparent)]
    Refused(#[from] Error),
}

pub(super) struct Shared {
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// Present where the device is our own.
    origin: Option<(wgpu::Instance, wgpu::Adapter)>,
    pub device_limits: wgpu::Limits,
    pub is_software: bool,
    pub tuning: Tuning,
    /// For a software driver.
    pub waiter: Option<Waiter>,
    pub programs: Mutex<Programs>,
    pub blitter: Mutex<Blitter>,
    pub ledger: Arc<Ledger>,
}

/// A wgpu device and its queue, with the shaders and pipelines that its contexts share. Clones are handles to one.
#[derive(Clone)]
pub struct Gpu(pub(super) Arc<Shared>);

impl Gpu {
    /// Opens a device of its own. `WGPU_BACKEND`, `WGPU_ADAPTER_NAME` and `WGPU_POWER_PREF` choose the adapter.
    pub fn headless() -> Result<Self, GpuError> {
        Self::open(new_instance()?, None)
    }

    /// As [`headless`](Self::headless), on an adapter that can show pictures in a window.
    pub fn for_window(window: impl Into<wgpu::SurfaceTarget<'static>>) -> Result<(Self, Presenter), GpuError> {
        let instance = new_instance()?;
        // Without a driver the surface fails too, which would hide the true cause.
        choose_adapter(&instance, None)?;
        let surface = instance.create_surface(window).map_err(|error| GpuError::NoSurface(error.to_string()))?;
        let gpu = Self::open(instance, Some(&surface))?;
        let presenter = Presenter::new(&gpu, surface)?;
        Ok((gpu, presenter))
    }

    /// Draws with a host's device. It needs wgpu's default limits and no optional feature.
    ///
    /// The device's error handler is left alone: faults come back as errors of the commands that met them.
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self::assemble(device, queue, None)
    }

    fn open(instance: wgpu::Instance, surface: Option<&wgpu::Surface<'_>>) -> Result<Self, GpuError> {
        let adapter = choose_adapter(&instance, surface)?;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("texenv"),
            required_features: Tuning::features(&adapter),
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|error| GpuError::NoDevice(error.to_string()))?;
        Ok(Self::assemble(device, queue, Some((instance, adapter))))
    }

    fn assemble(device: wgpu::Device, queue: wgpu::Queue, origin: Option<(wgpu::Instance, wgpu::Adapter)>) -> Self {
        let (device_limits, is_software) =
            (device.limits(), device.adapter_info().device_type == wgpu::DeviceType::Cpu);
        let tuning = if is_software && origin.is_some() { Tuning::for_software(&device) } else { Tuning::NONE };
        let (programs, blitter, ledger) =
            (Mutex::new(Programs::new(tuning.relay_limit)), Default::default(), Default::default());
        Self(Arc::new(Shared {
            device,
            queue,
            origin,
            device_limits,
            is_software,
            tuning,
            waiter: is_software.then(Waiter::default),
            programs,
            blitter,
            ledger,
        }))
    }

    /// The device.
    pub fn device(&self) -> &wgpu::Device {
        &self.0.device
    }

    /// The queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.0.queue
    }

    /// The instance, unless the device is a host's.
    pub fn instance(&self) -> Option<&wgpu::Instance> {
        self.0.origin.as_ref().map(|(instance, _)| instance)
    }

    /// The adapter, unless the device is a host's.
    pub fn adapter(&self) -> Option<&wgpu::Adapter> {
        self.0.origin.as_ref().map(|(_, adapter)| adapter)
    }

    /// The adapter's name, backend and driver.
    pub fn adapter_info(&self) -> wgpu::AdapterInfo {
        self.0.device.adapter_info()
    }

    /// What a context on this device can offer.
    pub fn limits(&self) -> Limits {
        let (device, full) = (&self.0.device_limits, Limits::FULL);
        // Each unit may have a detail texture; colours, fog, clipping and images take up to eight more variables.
        let units = [
            device.max_sampled_textures_per_shader_stage / 2,
            device.max_samplers_per_shader_stage / 2,
            device.max_inter_stage_shader_variables.saturating_sub(8),
            device.max_vertex_attributes.saturating_sub(5),
        ];
        // Half the device's sizes leave room for borders, and a quarter for stacked levels.
        let texture_size_3d = full.texture_size_3d.min(device.max_texture_dimension_3d / 4);
        Limits {
            texture_units: units.into_iter().fold(MAX_UNITS as u32, u32::min).max(1),
            texture_size: full.texture_size.min(device.max_texture_dimension_2d / 2),
            texture_size_3d,
            texture_size_4d: if texture_size_3d >= 256 { full.texture_size_4d } else { 32 },
            framebuffer_size: full.framebuffer_size.min(device.max_texture_dimension_2d),
        }
    }

    /// In words.
    pub(super) fn uniform_alignment(&self) -> usize {
        (self.0.device_limits.min_uniform_buffer_offset_alignment as usize / 4).max(4)
    }

    pub(super) fn require_same(&self, other: &Self) -> Result {
        let both_hosted = self.0.origin.is_none() && other.0.origin.is_none();
        let same = Arc::ptr_eq(&self.0, &other.0) || both_hosted && self.device() == other.device();
        ensure!(same, InvalidOperation, "the framebuffer or window belongs to another device");
        Ok(())
    }

    /// Runs work on the device, and turns what wgpu reports meanwhile into an error: memory can run out, and a lost
    /// device makes everything invalid. Without this, wgpu's default handler would panic.
    pub(super) fn guarded<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        let scopes = [Validation, Internal, OutOfMemory].map(|filter| self.device().push_error_scope(filter));
        let result = work();
        let faults: Vec<_> = scopes.into_iter().rev().filter_map(|scope| pollster::block_on(scope.pop())).collect();
        faults.first().map_or(Ok(result), |fault| Err(error!(OutOfMemory, "the device failed: {fault}")))
    }

    /// Records commands and submits them.
    pub(super) fn submit_with(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) -> Result<wgpu::SubmissionIndex> {
        self.guarded(|| {
            let mut encoder =
                self.device().create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("texenv") });
            record(&mut encoder);
            self.queue().submit([encoder.finish()])
        })
    }

    /// Waits for one submission, or for all.
    pub(super) fn wait(&self, submission_index: Option<wgpu::SubmissionIndex>) -> Result {
        let polled = self.device().poll(wgpu::PollType::Wait { submission_index, timeout: None });
        polled.map(drop).map_err(|fault| error!(OutOfMemory, "the device failed: {fault}"))
    }

    /// Waits for all submissions, with as little delay as it can.
    pub(super) fn wait_eagerly(&self) -> Result {
        let Some(waiter) = &self.0.waiter else { return self.wait(None) };
        let is_busy = || self.device().poll(wgpu::PollType::Poll).is_ok_and(|status| !status.is_queue_empty());
        waiter.wait(is_busy, || self.wait(None))
    }

    pub(super) fn plane_texture(
        &self,
        label: &str,
        size: [u32; 2],
        format: wgpu::TextureFormat,
        samples: u32,
    ) -> wgpu::Texture {
        use wgpu::TextureUsages as Usages;
        let copies = if format.has_color_aspect() { Usages::COPY_SRC | Usages::COPY_DST } else { Usages::empty() };
        self.device().create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size: extent(size),
            mip_level_count: 1,
            sample_count: samples,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: Usages::RENDER_ATTACHMENT | Usages::TEXTURE_BINDING | copies,
            view_formats: &[],
        })
    }

    pub(super) fn buffer(&self, label: &str, size: usize, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        self.device().create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size: size as u64,
            usage,
            mapped_at_creation: false,
        })
    }
}

impl std::fmt::Debug for Gpu {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Gpu").field(&self.adapter_info().name).finish()
    }
}

pub(super) fn extent([width, height]: [u32; 2]) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers: 1 }
}

fn new_instance() -> Result<wgpu::Instance, GpuError> {
    if wgpu::Instance::enabled_backend_features().is_empty() {
        return Err(GpuError::NoAdapter(
            ", since wgpu was built without a backend (enable texenv's `backends` feature)".to_owned(),
        ));
    }
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    // wgpu's GL backend would call back into the C library. Indirect draws, which need a compile to check, are not used.
    descriptor.backends = wgpu::Backends::PRIMARY;
    descriptor.flags -= wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL;
    Ok(wgpu::Instance::new(descriptor.with_env()))
}

fn choose_adapter(instance: &wgpu::Instance, surface: Option<&wgpu::Surface<'_>>) -> Result<wgpu::Adapter, GpuError> {
    let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    let none = || match surface {
        Some(_) => GpuError::NoSurface("no adapter can present to it".to_owned()),
        None => GpuError::NoAdapter(
            variable("WGPU_BACKEND").map(|name| format!(" for WGPU_BACKEND={name}")).unwrap_or_default(),
        ),
    };
    let Some(wanted) = variable("WGPU_ADAPTER_NAME") else {
        let power_preference = wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
        let options =
            wgpu::RequestAdapterOptions { power_preference, compatible_surface: surface, ..Default::default() };
        return pollster::block_on(instance.request_adapter(&options)).map_err(|_| none());
    };
    let mut adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    adapters.retain(|adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface)));
    let available: Vec<_> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
    match available.iter().position(|name| name.to_lowercase().contains(&wanted.to_lowercase())) {
        Some(index) => Ok(adapters.swap_remove(index)),
        None if available.is_empty() => Err(none()),
        None => Err(GpuError::NoSuchAdapter { wanted, available }),
    }
}
