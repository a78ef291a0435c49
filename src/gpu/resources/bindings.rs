//! Samplers, and the bind groups that hold a draw's textures.

use std::sync::{Arc, Weak};

use super::layout::{bind_group, texture_entries};
use super::{GpuTexture, Ledger};
use crate::base::{Cache, Result};
use crate::gpu::device::Device;
use crate::key::{Address, Border, Mipmaps, SamplerKey, Setup};

pub struct TextureGroup {
    pub id: u64,
    pub group: wgpu::BindGroup,
    textures: Vec<Weak<GpuTexture>>,
}

/// For each binding, its texture's identity and its sampler.
type GroupKey = Vec<(u64, Option<SamplerKey>)>;

pub struct Bindings {
    /// That of the last lookup, whose buffer serves the next.
    key: GroupKey,
    groups: Cache<GroupKey, Arc<TextureGroup>>,
    samplers: Cache<SamplerKey, wgpu::Sampler>,
    next_id: u64,
    /// How many textures had been dropped at the last sweep.
    swept_at: u64,
}

impl Default for Bindings {
    fn default() -> Self {
        Self { key: Vec::new(), groups: Cache::new(4096), samplers: Cache::new(256), next_id: 0, swept_at: 0 }
    }
}

impl Bindings {
    /// Drops the groups that would keep the memory of dead textures alive.
    pub fn sweep(&mut self, ledger: &Ledger) {
        let dropped = ledger.dropped();
        if std::mem::replace(&mut self.swept_at, dropped) != dropped {
            self.groups.retain(|_, group| group.textures.iter().all(|texture| texture.strong_count() > 0));
        }
    }

    /// The bind group of a setup, given the GPU's copy of each of its textures.
    pub fn group(&mut self, device: &Device, setup: &Setup, bound: &[Arc<GpuTexture>]) -> Result<Arc<TextureGroup>> {
        self.key.clear();
        self.key.extend(bound.iter().zip(&setup.bindings).map(|(texture, binding)| (texture.id, binding.sampler)));
        self.groups.get(&self.key).map_or_else(|| self.make_group(device, setup, bound), Ok)
    }

    fn make_group(&mut self, device: &Device, setup: &Setup, bound: &[Arc<GpuTexture>]) -> Result<Arc<TextureGroup>> {
        let mut samplers = Vec::new();
        for binding in &setup.bindings {
            samplers.push(binding.sampler.map(|key| self.sampler(device, key)).transpose()?);
        }
        let resources = bound.iter().zip(&samplers).flat_map(|(texture, sampler)| {
            [wgpu::BindingResource::TextureView(&texture.view)]
                .into_iter()
                .chain(sampler.iter().map(wgpu::BindingResource::Sampler))
        });
        let group = device.guarded(|| {
            bind_group(&device.raw, "texenv textures", &texture_entries(&setup.shader.interface), resources)
        })?;
        self.next_id += 1;
        let group =
            Arc::new(TextureGroup { id: self.next_id, group, textures: bound.iter().map(Arc::downgrade).collect() });
        self.groups.insert(self.key.clone(), group.clone(), 1);
        Ok(group)
    }

    fn sampler(&mut self, device: &Device, key: SamplerKey) -> Result<wgpu::Sampler> {
        if let Some(sampler) = self.samplers.get(&key) {
            return Ok(sampler);
        }
        let sampler = device.guarded(|| device.raw.create_sampler(&sampler_descriptor(key)))?;
        self.samplers.insert(key, sampler.clone(), 1);
        Ok(sampler)
    }
}

pub(super) fn sampler_descriptor(key: SamplerKey) -> wgpu::SamplerDescriptor<'static> {
    let filter = |linear| if linear { wgpu::FilterMode::Linear } else { wgpu::FilterMode::Nearest };
    let [address_mode_u, address_mode_v, address_mode_w] = key.addresses.map(|address| match address {
        Address::Repeat => wgpu::AddressMode::Repeat,
        Address::Mirror => wgpu::AddressMode::MirrorRepeat,
        Address::Edge => wgpu::AddressMode::ClampToEdge,
        Address::Border => wgpu::AddressMode::ClampToBorder,
    });
    let border_color = key.border.map(|border| match border {
        Border::Clear => wgpu::SamplerBorderColor::TransparentBlack,
        Border::Black => wgpu::SamplerBorderColor::OpaqueBlack,
        Border::White => wgpu::SamplerBorderColor::OpaqueWhite,
    });
    wgpu::SamplerDescriptor {
        label: Some("texenv"),
        address_mode_u,
        address_mode_v,
        address_mode_w,
        mag_filter: filter(key.mag_linear),
        min_filter: filter(key.min_linear),
        mipmap_filter: if key.mipmaps == Mipmaps::Linear {
            wgpu::MipmapFilterMode::Linear
        } else {
            wgpu::MipmapFilterMode::Nearest
        },
        lod_max_clamp: match key.mipmaps {
            Mipmaps::Ignored if key.mag_linear == key.min_linear => 0.0,
            // Still the first level, but enough to tell minification from magnification.
            Mipmaps::Ignored => 0.25,
            // Lavapipe leaves out the choice of a level for a texture that has one, but only if this is positive.
            _ => 32.0,
        },
        anisotropy_clamp: key.anisotropy.into(),
        border_color,
        ..Default::default()
    }
}
