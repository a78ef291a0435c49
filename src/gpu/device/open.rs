//! Choosing an adapter, and opening a device on it.

use super::{Device, IN_BROWSER, SoftwarePaths};
use crate::base::{Error, Result};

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
    /// The browser lacks WebGPU, has it turned off, or keeps it from a page that is not secure.
    #[error("the browser offers no WebGPU adapter; use one that has WebGPU, on a page from HTTPS or localhost")]
    NoWebGpu,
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

/// The settings of a [`Gpu`](crate::Gpu). Start from `GpuOptions::default()`, and chain the `with_` methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GpuOptions {
    /// Whether an adapter that draws on the CPU gets its faster paths, as it does at first. They change no picture.
    /// Without them it runs just what a GPU runs.
    pub software_paths: bool,
    /// The backends among which a device of texenv's own is chosen, unless `WGPU_BACKEND` names others. At first they
    /// are all but OpenGL, which could call back into the C library.
    pub backends: wgpu::Backends,
}

impl Default for GpuOptions {
    fn default() -> Self {
        Self { software_paths: true, backends: wgpu::Backends::PRIMARY }
    }
}

impl GpuOptions {
    /// The defaults, with the paths for software drivers off if `TEXENV_SOFTWARE_PATHS` is 0, false, no or off.
    pub fn from_env() -> Self {
        let value = variable("TEXENV_SOFTWARE_PATHS").unwrap_or_default().to_ascii_lowercase();
        Self::default().with_software_paths(!matches!(value.trim(), "0" | "false" | "no" | "off"))
    }

    /// Sets [`software_paths`](Self::software_paths).
    pub fn with_software_paths(mut self, software_paths: bool) -> Self {
        self.software_paths = software_paths;
        self
    }

    /// Sets [`backends`](Self::backends).
    pub fn with_backends(mut self, backends: wgpu::Backends) -> Self {
        self.backends = backends;
        self
    }
}

/// The optional features that are used where an adapter has them.
const FASTER_PATHS: wgpu::Features =
    wgpu::Features::TEXTURE_COMPRESSION_BC.union(wgpu::Features::ADDRESS_MODE_CLAMP_TO_BORDER);

impl Device {
    /// Opens a device of our own, which can present to `surface` if there is one.
    pub async fn open(
        instance: wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
        options: GpuOptions,
    ) -> Result<Self, GpuError> {
        let adapter = choose_adapter(&instance, surface).await?;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("texenv"),
            required_features: SoftwarePaths::features(&adapter, options) | adapter.features() & FASTER_PATHS,
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (raw, queue) =
            adapter.request_device(&descriptor).await.map_err(|error| GpuError::NoDevice(error.to_string()))?;
        Ok(Self::new(raw, queue, Some((instance, adapter)), options))
    }
}

/// Waits for a device to open, except in a browser. There the error names the async form to use `instead`.
pub fn block_on_opening<T>(instead: &str, opening: impl Future<Output = Result<T, GpuError>>) -> Result<T, GpuError> {
    if IN_BROWSER {
        return Err(error!(InvalidOperation, "a browser cannot block until a device opens; await {instead}").into());
    }
    pollster::block_on(opening)
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

pub fn new_instance(options: GpuOptions) -> Result<wgpu::Instance, GpuError> {
    if wgpu::Instance::enabled_backend_features().is_empty() {
        return Err(GpuError::NoAdapter(
            ", since wgpu was built without a backend (enable texenv's `backends` feature)".to_owned(),
        ));
    }
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.backends = options.backends;
    // Indirect draws, which need a compile to check, are not used.
    descriptor.flags -= wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL;
    Ok(wgpu::Instance::new(descriptor.with_env()))
}

pub async fn choose_adapter(
    instance: &wgpu::Instance,
    surface: Option<&wgpu::Surface<'_>>,
) -> Result<wgpu::Adapter, GpuError> {
    let none = || match surface {
        _ if IN_BROWSER => GpuError::NoWebGpu,
        Some(_) => GpuError::NoSurface("no adapter can present to it".to_owned()),
        None => GpuError::NoAdapter(
            variable("WGPU_BACKEND").map(|name| format!(" for WGPU_BACKEND={name}")).unwrap_or_default(),
        ),
    };
    let Some(wanted) = variable("WGPU_ADAPTER_NAME") else {
        let power_preference = wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
        let options =
            wgpu::RequestAdapterOptions { power_preference, compatible_surface: surface, ..Default::default() };
        return instance.request_adapter(&options).await.map_err(|_| none());
    };
    let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
    adapters.retain(|adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface)));
    let available: Vec<_> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
    match available.iter().position(|name| name.to_lowercase().contains(&wanted.to_lowercase())) {
        Some(index) => Ok(adapters.swap_remove(index)),
        None if available.is_empty() => Err(none()),
        None => Err(GpuError::NoSuchAdapter { wanted, available }),
    }
}
