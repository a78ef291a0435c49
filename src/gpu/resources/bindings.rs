//! Samplers, and the bind groups that hold a draw's textures.

use std::sync::{Arc, Weak};

use super::layout::{bind_group, texture_entries};
use super::{GpuTexture, Ledger};
use crate::base::{Cache, Result};
use crate::gpu::device::Device;
use crate::key::{Address, Border, Interface, Mipmaps, SamplerKey};

pub struct TextureGroup {
    pub id: u64,
    pub group: wgpu::BindGroup,
    textures: Vec<Weak<GpuTexture>>,
}

type Bound<'a> = (&'a Arc<GpuTexture>, Option<SamplerKey>);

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

    /// The bind group of a shader, given the GPU's copy of each of its textures, with its sampler.
    pub fn group<'a>(
        &mut self,
        device: &Device,
        interface: &Interface,
        bound: impl Iterator<Item = Bound<'a>> + Clone,
    ) -> Result<Arc<TextureGroup>> {
        self.key.clear();
        self.key.extend(bound.clone().map(|(texture, sampler)| (texture.id, sampler)));
        self.groups.get(&self.key).map_or_else(|| self.make_group(device, interface, &Vec::from_iter(bound)), Ok)
    }

    fn make_group(&mut self, device: &Device, interface: &Interface, bound: &[Bound<'_>]) -> Result<Arc<TextureGroup>> {
        let mut samplers = Vec::new();
        for (_, sampler) in bound {
            samplers.push(sampler.map(|key| self.sampler(device, key)).transpose()?);
        }
        let resources = bound.iter().zip(&samplers).flat_map(|((texture, _), sampler)| {
            [wgpu::BindingResource::TextureView(&texture.view)]
                .into_iter()
                .chain(sampler.iter().map(wgpu::BindingResource::Sampler))
        });
        let group =
            device.guarded(|| bind_group(&device.raw, "texenv textures", &texture_entries(interface), resources))?;
        self.next_id += 1;
        let textures = bound.iter().map(|(texture, _)| Arc::downgrade(texture)).collect();
        let group = Arc::new(TextureGroup { id: self.next_id, group, textures });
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
