//! Samplers, and the bind groups that hold a draw's textures.

use std::sync::{Arc, Weak};

use super::layout::{bind_group, texture_entries};
use super::residency::GpuTexture;
use super::{Gpu, Renderer};
use crate::base::{Cache, Result};
use crate::key::{Address, Mipmaps, SamplerKey, Setup};

pub(super) struct TextureGroup {
    pub id: u64,
    pub group: wgpu::BindGroup,
    textures: Vec<Weak<GpuTexture>>,
}

/// For each binding, its texture's identity and its sampler.
type GroupKey = Vec<(u64, Option<SamplerKey>)>;

pub(super) struct Bindings {
    /// The textures of the setup that is being interned.
    pub in_hand: Vec<Arc<GpuTexture>>,
    key: GroupKey,
    groups: Cache<GroupKey, Arc<TextureGroup>>,
    samplers: Cache<SamplerKey, wgpu::Sampler>,
    next_id: u64,
    /// How many textures had been dropped at the last sweep.
    swept_at: u64,
}

impl Default for Bindings {
    fn default() -> Self {
        Self {
            in_hand: Vec::new(),
            key: Vec::new(),
            groups: Cache::new(4096),
            samplers: Cache::new(256),
            next_id: 0,
            swept_at: 0,
        }
    }
}

impl Bindings {
    /// Drops the groups that would keep the memory of dead textures alive.
    pub fn sweep(&mut self, gpu: &Gpu) {
        let dropped = gpu.0.ledger.dropped();
        if std::mem::replace(&mut self.swept_at, dropped) != dropped {
            self.groups.retain(|_, group| group.textures.iter().all(|texture| texture.strong_count() > 0));
        }
    }

    fn make_group(&mut self, gpu: &Gpu, setup: &Setup) -> Result<Arc<TextureGroup>> {
        let mut samplers = Vec::new();
        for binding in &setup.bindings {
            samplers.push(binding.sampler.map(|key| self.sampler(gpu, key)).transpose()?);
        }
        let resources = self.in_hand.iter().zip(&samplers).flat_map(|(texture, sampler)| {
            [wgpu::BindingResource::TextureView(&texture.view)]
                .into_iter()
                .chain(sampler.iter().map(wgpu::BindingResource::Sampler))
        });
        let group = gpu.guarded(|| {
            bind_group(gpu.device(), "texenv textures", &texture_entries(&setup.shader.interface), resources)
        })?;
        self.next_id += 1;
        let group = Arc::new(TextureGroup {
            id: self.next_id,
            group,
            textures: self.in_hand.iter().map(Arc::downgrade).collect(),
        });
        self.groups.insert(self.key.clone(), group.clone(), 1);
        Ok(group)
    }

    fn sampler(&mut self, gpu: &Gpu, key: SamplerKey) -> Result<wgpu::Sampler> {
        if let Some(sampler) = self.samplers.get(&key) {
            return Ok(sampler);
        }
        let sampler = gpu.guarded(|| gpu.device().create_sampler(&sampler_descriptor(key)))?;
        self.samplers.insert(key, sampler.clone(), 1);
        Ok(sampler)
    }
}

impl Renderer {
    /// The bind group of a setup's textures, which are left in `bindings.in_hand`.
    pub(super) fn bind_textures(&mut self, setup: &Setup) -> Result<Option<Arc<TextureGroup>>> {
        self.bindings.in_hand.clear();
        self.bindings.key.clear();
        for binding in &setup.bindings {
            let mut texture = binding.texture.lock();
            ensure!(
                texture.levels() == Ok(binding.levels),
                InvalidOperation,
                "another thread changed a texture during the draw"
            );
            let resident = self.resident(&mut texture, binding.levels)?;
            let is_target = texture.is_hosted() && self.attachments()?.contains(resident.view.texture());
            ensure!(!is_target, InvalidOperation, "texture {} is sampled while it is drawn to", binding.texture.name);
            self.bindings.key.push((resident.id, binding.sampler));
            self.bindings.in_hand.push(resident);
        }
        if setup.bindings.is_empty() {
            return Ok(None);
        }
        let bindings = &mut self.bindings;
        bindings.groups.get(&bindings.key).map_or_else(|| bindings.make_group(&self.gpu, setup), Ok).map(Some)
    }
}

fn sampler_descriptor(key: SamplerKey) -> wgpu::SamplerDescriptor<'static> {
    let filter = |linear| if linear { wgpu::FilterMode::Linear } else { wgpu::FilterMode::Nearest };
    let [address_mode_u, address_mode_v, address_mode_w] = key.addresses.map(|address| match address {
        Address::Repeat => wgpu::AddressMode::Repeat,
        Address::Mirror => wgpu::AddressMode::MirrorRepeat,
        Address::Edge => wgpu::AddressMode::ClampToEdge,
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
        ..Default::default()
    }
}
