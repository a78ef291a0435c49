//! Array textures whose layers are copies of small textures, so that one draw call can read many of those.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::upload::texel_at;
use super::{GpuTexture, Ledger};
use crate::base::Result;
use crate::gpu::device::Device;

/// Copying a larger texture can cost more than the draw call that it saves.
const MAX_TEXELS: u32 = 128 * 128;
/// WebGPU promises this many.
const MAX_LAYERS: usize = 256;
/// The texels of one array's first level, and of those of all arrays.
const MAX_ARRAY_TEXELS: usize = 1 << 20;
const MAX_KEPT_TEXELS: usize = 4 << 20;

/// What the textures of one array have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kind {
    size: [u32; 2],
    mip_levels: u32,
}

impl Kind {
    /// `None` for a flat texture that no array takes. A layer is never brought up to date.
    pub fn of(texture: &GpuTexture) -> Option<Self> {
        let raw = texture.view.texture();
        let kind = Self { size: [raw.width(), raw.height()], mip_levels: raw.mip_level_count() };
        let is_plain = raw.format() == wgpu::TextureFormat::Rgba8Unorm && !texture.may_change();
        (is_plain && kind.texels() <= MAX_TEXELS as usize).then_some(kind)
    }

    fn texels(self) -> usize {
        self.size[0] as usize * self.size[1] as usize
    }

    /// The most textures that one array holds.
    pub fn max_layers(self) -> usize {
        MAX_LAYERS.min(MAX_ARRAY_TEXELS / self.texels())
    }
}

pub struct Array {
    pub texture: Arc<GpuTexture>,
    /// By the identity of the texture that each is a copy of.
    layers: FxHashMap<u64, u32>,
}

impl Array {
    fn new(device: &Device, ledger: &Arc<Ledger>, kind: Kind, layers: usize) -> Result<Self> {
        let descriptor = wgpu::TextureDescriptor {
            label: Some("texenv array"),
            size: wgpu::Extent3d { width: kind.size[0], height: kind.size[1], depth_or_array_layers: layers as u32 },
            mip_level_count: kind.mip_levels,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
        };
        let texture = device.guarded(|| GpuTexture::of_layers(ledger, &device.raw.create_texture(&descriptor)))?;
        Ok(Self { texture, layers: FxHashMap::default() })
    }

    fn capacity(&self) -> usize {
        self.texture.view.texture().depth_or_array_layers() as usize
    }

    /// A texture's layer. If that is new, the copy which must fill it is added to `fills`.
    pub fn layer_of(&mut self, texture: &GpuTexture, fills: &mut Vec<Fill>) -> u32 {
        let next = self.layers.len() as u32;
        *self.layers.entry(texture.id).or_insert_with(|| {
            let [from, to] = [texture, &self.texture].map(|texture| texture.view.texture().clone());
            fills.push(Fill { from, to, layer: next });
            next
        })
    }
}

/// The copy of a texture into its layer.
pub struct Fill {
    from: wgpu::Texture,
    to: wgpu::Texture,
    layer: u32,
}

impl Fill {
    pub fn encode(&self, encoder: &mut wgpu::CommandEncoder) {
        for level in 0..self.from.mip_level_count() {
            let (from, to) = (texel_at(&self.from, level, [0; 3]), texel_at(&self.to, level, [0, 0, self.layer]));
            encoder.copy_texture_to_texture(from, to, self.from.size().mip_level_size(level, self.from.dimension()));
        }
    }
}

#[derive(Default)]
pub struct Arrays(FxHashMap<Kind, Array>);

impl Arrays {
    /// An array with room for the textures of these identities, which are at most [`Kind::max_layers`].
    /// A full one is replaced, since draws may still read its layers.
    pub fn with_room(
        &mut self,
        (device, ledger): (&Device, &Arc<Ledger>),
        kind: Kind,
        textures: &FxHashSet<u64>,
    ) -> Result<&mut Array> {
        let needed = self.0.get(&kind).map_or(textures.len(), |array| {
            array.layers.len() + textures.iter().filter(|id| !array.layers.contains_key(id)).count()
        });
        let array = match self.0.remove(&kind).filter(|array| needed <= array.capacity()) {
            Some(array) => array,
            None => Array::new(device, ledger, kind, kind.max_layers().min(2 * needed))?,
        };
        let kept: usize = self.0.iter().map(|(kind, array)| kind.texels() * array.capacity()).sum();
        if kept + kind.texels() * array.capacity() > MAX_KEPT_TEXELS {
            self.0.clear();
        }
        Ok(self.0.entry(kind).or_insert(array))
    }
}
