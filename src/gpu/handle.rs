//! The public handle to a device, with what all contexts on it share.

use std::sync::{Arc, Mutex};

use super::device::{Device, GpuError, GpuOptions, block_on_opening, new_instance};
use super::pipelines::{Background, Blitter, Programs};
use super::resources::Ledger;
use crate::base::Result;
use crate::state::limits::Limits;

/// A wgpu device and its queue, with the shaders and pipelines that its contexts share. Clones are handles to one.
#[derive(Clone)]
pub struct Gpu {
    pub(super) core: Arc<Device>,
    pub(super) programs: Arc<Mutex<Programs>>,
    pub(super) background: Arc<Background>,
    pub(super) blitter: Arc<Blitter>,
    pub(super) ledger: Arc<Ledger>,
}

impl Gpu {
    /// Opens a device of its own. `WGPU_BACKEND`, `WGPU_ADAPTER_NAME` and `WGPU_POWER_PREF` choose the adapter, and
    /// the options are [`GpuOptions::from_env`].
    pub fn headless() -> Result<Self, GpuError> {
        Self::headless_with(GpuOptions::from_env())
    }

    /// As [`headless`](Self::headless), with the given options.
    pub fn headless_with(options: GpuOptions) -> Result<Self, GpuError> {
        block_on_opening("Gpu::headless_async", Self::headless_with_async(options))
    }

    /// As [`headless`](Self::headless), without blocking, as a browser demands.
    pub async fn headless_async() -> Result<Self, GpuError> {
        Self::headless_with_async(GpuOptions::from_env()).await
    }

    /// As [`headless_async`](Self::headless_async), with the given options.
    pub async fn headless_with_async(options: GpuOptions) -> Result<Self, GpuError> {
        Device::open(new_instance(options)?, None, options).await.map(Self::new)
    }

    /// Draws with a host's device. It needs wgpu's default limits and no optional feature.
    ///
    /// The device's handlers for errors and loss are left alone: faults come back as errors of the commands that met
    /// them. The options are [`GpuOptions::from_env`].
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self::from_device_with(device, queue, GpuOptions::from_env())
    }

    /// As [`from_device`](Self::from_device), with the given options.
    pub fn from_device_with(device: wgpu::Device, queue: wgpu::Queue, options: GpuOptions) -> Self {
        Self::new(Device::new(device, queue, None, options))
    }

    pub(super) fn new(device: Device) -> Self {
        let programs = Arc::new(Mutex::new(Programs::new(&device)));
        let (background, blitter, ledger) = Default::default();
        Self { core: Arc::new(device), programs, background, blitter, ledger }
    }

    /// The device.
    pub fn device(&self) -> &wgpu::Device {
        &self.core.raw
    }

    /// The queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.core.queue
    }

    /// The instance, unless the device is a host's.
    pub fn instance(&self) -> Option<&wgpu::Instance> {
        self.core.origin.as_ref().map(|(instance, _)| instance)
    }

    /// The adapter, unless the device is a host's.
    pub fn adapter(&self) -> Option<&wgpu::Adapter> {
        self.core.origin.as_ref().map(|(_, adapter)| adapter)
    }

    /// The adapter's name, backend and driver.
    pub fn adapter_info(&self) -> wgpu::AdapterInfo {
        self.core.raw.adapter_info()
    }

    /// What a context on this device can offer.
    pub fn limits(&self) -> Limits {
        self.core.limits
    }

    /// Whether the adapter draws on the CPU and takes the paths for software drivers. A window is then best shown
    /// from [snapshots](crate::Snapshot), on another thread.
    pub fn uses_software_paths(&self) -> bool {
        self.core.software.shared_memory_presenting
    }

    /// Whether the device is lost, as after a reset of the driver. Commands that need it then give
    /// [`ErrorCode::DeviceLost`](crate::ErrorCode::DeviceLost), and only a new `Gpu` draws again.
    pub fn is_lost(&self) -> bool {
        self.core.probe().is_err()
    }

    /// Tells of a fault that a browser has found in earlier work, once.
    pub(crate) fn require_no_late_fault(&self) -> Result {
        self.core.require_no_late_fault()
    }

    /// Whether both are handles to one.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.core, &other.core)
    }

    /// Waits for the pipeline that [`Tier::Auto`](crate::Tier::Auto) is building on another thread, if there is one.
    ///
    /// Dropping a context does that too. Call it before a process with live contexts exits or forks.
    pub fn wait_for_pipelines(&self) {
        self.background.wait();
    }

    pub(super) fn require_same(&self, other: &Self) -> Result {
        let both_hosted = self.core.origin.is_none() && other.core.origin.is_none();
        let same = Arc::ptr_eq(&self.core, &other.core) || both_hosted && self.device() == other.device();
        ensure!(same, InvalidOperation, "the framebuffer or window belongs to another device");
        Ok(())
    }
}

impl std::fmt::Debug for Gpu {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Gpu").field(&self.adapter_info().name).finish()
    }
}
