//! The faster paths for a software driver. They are for a device of our own: a host's takes the plain ones.

use wgpu::Features;

use super::nudge;
use super::stream::Filling;

pub(super) struct Tuning {
    pub filling: Filling,
    pub nudges: Option<wgpu::QuerySet>,
    /// Shaders relay their values while they have fewer varyings than this.
    pub relay_limit: usize,
}

impl Tuning {
    pub const NONE: Self = Self { filling: Filling::Copied, nudges: None, relay_limit: 0 };

    /// The optional features to ask an adapter for.
    pub fn features(adapter: &wgpu::Adapter) -> Features {
        match adapter.get_info().device_type {
            wgpu::DeviceType::Cpu => adapter.features() & (nudge::FEATURES | Features::MAPPABLE_PRIMARY_BUFFERS),
            _ => Features::empty(),
        }
    }

    pub fn for_software(device: &wgpu::Device) -> Self {
        let has = |features| device.features().contains(features);
        Self {
            filling: if has(Features::MAPPABLE_PRIMARY_BUFFERS) { Filling::Mapped } else { Filling::Copied },
            nudges: has(nudge::FEATURES).then(|| nudge::timestamps(device)),
            relay_limit: device.limits().max_inter_stage_shader_variables as usize,
        }
    }
}
