//! The GPU's copies of textures.
//!
//! Uploads land before a whole submission, so a texture that pending draws read must not be written.
//! An update then goes to a spare copy, and the pass goes on unbroken.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use super::layout::view_dimension;
use super::upload::{self, Storage};
use super::{Gpu, Renderer};
use crate::base::Result;
use crate::state::texture::{Home, Image, ImageInfo, InternalFormat, Levels, Region, Texture, TextureTarget};
use crate::wgsl::dimension;

/// The memory of all spare copies on a device, past which a frame is submitted rather than another made.
const MAX_SPARE_BYTES: usize = 64 << 20;
/// A larger texture is not copied if a submission can free it.
const MAX_COPIED_BYTES: usize = 4 << 20;
/// What the driver's objects for a texture count for, beside its texels.
const TEXTURE_OVERHEAD_BYTES: usize = 16 << 10;

/// The accounts of a device's textures.
#[derive(Debug, Default)]
pub(super) struct Ledger {
    made: AtomicU64,
    dropped: AtomicU64,
    spare_bytes: AtomicUsize,
}

impl Ledger {
    pub fn dropped(&self) -> u64 {
        self.dropped.load(Ordering::Relaxed)
    }
}

pub(super) struct GpuTexture {
    pub id: u64,
    pub view: wgpu::TextureView,
    /// What it counts for as a spare copy.
    spare_bytes: usize,
    ledger: Arc<Ledger>,
}

impl GpuTexture {
    fn new(
        gpu: &Gpu,
        texture: &wgpu::Texture,
        levels: &Levels,
        mips: std::ops::Range<u32>,
        spare_bytes: usize,
    ) -> Arc<Self> {
        let view = texture.create_view(&wgpu::TextureViewDescriptor {
            label: Some("texenv texture"),
            dimension: Some(view_dimension(dimension(levels.shape()))),
            usage: Some(wgpu::TextureUsages::TEXTURE_BINDING),
            base_mip_level: mips.start,
            mip_level_count: Some(mips.len() as u32),
            ..Default::default()
        });
        let ledger = gpu.0.ledger.clone();
        ledger.spare_bytes.fetch_add(spare_bytes, Ordering::Relaxed);
        Arc::new(Self { id: ledger.made.fetch_add(1, Ordering::Relaxed), view, spare_bytes, ledger })
    }
}

impl Drop for GpuTexture {
    fn drop(&mut self) {
        self.ledger.spare_bytes.fetch_sub(self.spare_bytes, Ordering::Relaxed);
        self.ledger.dropped.fetch_add(1, Ordering::Relaxed);
    }
}

struct Copy {
    texture: Arc<GpuTexture>,
    /// For each face of each level, what this copy lacks.
    stale: Vec<Vec<Region>>,
}

impl Copy {
    fn is_free(&self) -> bool {
        Arc::strong_count(&self.texture) == 1
    }
}

/// What a texture's backend slot holds.
struct Residency {
    levels: Levels,
    /// The current one is first, and the one that was used longest ago second.
    copies: std::collections::VecDeque<Copy>,
    host: Option<wgpu::Texture>,
    /// Whether the copies have blue first, like the framebuffer that is copied into them.
    bgra: bool,
}

/// The face and the level of each image in a run of levels.
fn images_of(levels: &Levels) -> impl Iterator<Item = (usize, u32)> + use<> {
    let faces = levels.faces;
    (levels.first..levels.first + levels.count).flat_map(move |level| (0..faces).map(move |face| (face, level)))
}

impl Residency {
    fn new(levels: Levels) -> Self {
        Self { levels, copies: Default::default(), host: None, bgra: false }
    }

    fn take_changes(&mut self, texture: &mut Texture) {
        for (index, (face, level)) in images_of(&self.levels).enumerate() {
            for change in texture.image_mut(face, level).iter_mut().flat_map(|image| image.changes.drain(..)) {
                self.copies.iter_mut().for_each(|copy| change.add_to(&mut copy.stale[index]));
            }
        }
        texture.changed = false;
    }

    /// Makes a free copy the current one, if there is one.
    fn turn_to_free(&mut self) -> bool {
        self.copies.iter().position(Copy::is_free).inspect(|&index| self.copies.rotate_left(index)).is_some()
    }
}

impl Renderer {
    /// The GPU's copy of a texture's levels, brought up to date. It may end the frame.
    #[inline]
    pub(super) fn resident(&mut self, texture: &mut Texture, levels: Levels) -> Result<Arc<GpuTexture>> {
        let is_unchanged = !texture.changed;
        match texture.backend.get::<Residency>().filter(|residency| is_unchanged && residency.levels == levels) {
            Some(Residency { copies, .. }) if !copies.is_empty() => Ok(copies[0].texture.clone()),
            _ => self.update_residency(texture, levels),
        }
    }

    fn update_residency(&mut self, texture: &mut Texture, levels: Levels) -> Result<Arc<GpuTexture>> {
        let mut residency = texture.backend.take::<Residency>().unwrap_or_else(|| Box::new(Residency::new(levels)));
        if std::mem::replace(&mut residency.levels, levels) != levels {
            residency.copies.clear();
            residency.bgra = false;
        }
        residency.take_changes(texture);
        let updated = match residency.host.clone() {
            Some(host) => self.view_host(&mut residency, &host),
            None => self.update_copy(&mut residency, texture),
        };
        let current = updated.map(|()| residency.copies[0].texture.clone());
        texture.changed = current.is_err();
        texture.backend.set(residency);
        current
    }

    fn view_host(&self, residency: &mut Residency, host: &wgpu::Texture) -> Result {
        let Levels { first, count, .. } = residency.levels;
        let texture =
            self.gpu.guarded(|| GpuTexture::new(&self.gpu, host, &residency.levels, first..first + count, 0))?;
        residency.copies = [Copy { texture, stale: images_of(&residency.levels).map(|_| Vec::new()).collect() }].into();
        Ok(())
    }

    fn update_copy(&mut self, residency: &mut Residency, texture: &Texture) -> Result {
        if residency.copies.front().is_some_and(|current| current.stale.iter().all(Vec::is_empty)) {
            return Ok(());
        }
        let (gpu, levels) = (self.gpu.clone(), residency.levels);
        let storage = Storage::new(&levels, &gpu.limits())?;
        let bytes = storage.bytes + TEXTURE_OVERHEAD_BYTES;
        let has_room =
            bytes <= MAX_COPIED_BYTES && gpu.0.ledger.spare_bytes.load(Ordering::Relaxed) + bytes <= MAX_SPARE_BYTES;
        if !residency.turn_to_free() && !residency.copies.is_empty() && !has_room && !self.is_guest() {
            self.submit_then_wait_if_ahead()?;
        }
        if !residency.turn_to_free() {
            // Past the budget, the new copy takes the place of the oldest, which lives on until its draws are done.
            if !has_room && residency.copies.len() > 1 {
                residency.copies.remove(1);
            }
            let spare_bytes = if residency.copies.is_empty() { 0 } else { bytes };
            let made = gpu.guarded(|| {
                GpuTexture::new(
                    &gpu,
                    &storage.create(&gpu, residency.bgra),
                    &levels,
                    0..storage.mip_levels,
                    spare_bytes,
                )
            })?;
            let whole = |(face, level)| {
                texture.image(face, level).map(|image| Region::whole(image.info.size)).into_iter().collect()
            };
            residency.copies.rotate_left(residency.copies.len().min(1));
            residency.copies.push_front(Copy { texture: made, stale: images_of(&levels).map(whole).collect() });
            self.frame.held_bytes += bytes;
        }
        let Copy { texture: target, stale } = &mut residency.copies[0];
        let uploaded = gpu.guarded(|| {
            let images = images_of(&levels)
                .zip(stale.iter())
                .filter_map(|(at, regions)| Some((at, texture.image(at.0, at.1)?, regions)));
            let parts = images.flat_map(|(at, image, regions)| regions.iter().map(move |&region| (at, image, region)));
            parts
                .map(|(at, image, region)| upload::write(&gpu, target.view.texture(), &storage, at, image, region))
                .sum::<usize>()
        })?;
        stale.iter_mut().for_each(Vec::clear);
        self.counters.bytes_uploaded += uploaded as u64;
        self.frame.held_bytes += uploaded + TEXTURE_OVERHEAD_BYTES;
        Ok(())
    }

    /// The current copy, for the GPU to write to. Spare copies could not follow that, so they go.
    ///
    /// It takes on the writer's order of bytes, unless that would lose texels that only the GPU has.
    pub(super) fn resident_for_writing(
        &mut self,
        texture: &mut Texture,
        levels: Levels,
        bgra: bool,
    ) -> Result<Arc<GpuTexture>> {
        let is_at_home = |(face, level)| texture.image(face, level).is_some_and(|image| image.home == Home::Cpu);
        let can_start_anew = images_of(&levels).all(is_at_home);
        let is_bgra = texture.backend.get::<Residency>().is_some_and(|old| old.levels == levels && old.bgra);
        if can_start_anew && is_bgra != bgra {
            texture.backend.set(Box::new(Residency { bgra, ..Residency::new(levels) }));
        }
        let current = self.resident(texture, levels)?;
        if let Some(residency) = texture.backend.get::<Residency>() {
            residency.copies.truncate(1);
        }
        Ok(current)
    }
}

/// The current copy and the levels that it holds, as they were when it was last written.
pub(super) fn current_copy(texture: &mut Texture) -> Option<(Arc<GpuTexture>, Levels)> {
    let residency = texture.backend.get::<Residency>()?;
    Some((residency.copies.front()?.texture.clone(), residency.levels))
}

/// Replaces a texture's images by a texture of the host.
pub fn adopt_host_texture(gpu: &Gpu, host: &wgpu::Texture, texture: &mut Texture) -> Result {
    use wgpu::TextureDimension::{D2, D3};
    let (target, format, size) = (texture.target, host.format(), host.size());
    let fits = match target {
        TextureTarget::Texture2D => host.dimension() == D2 && size.depth_or_array_layers == 1,
        TextureTarget::CubeMap => {
            host.dimension() == D2 && size.depth_or_array_layers == 6 && size.width == size.height
        }
        TextureTarget::Texture3D => host.dimension() == D3,
        _ => return Err(error!(InvalidEnum, "a host's texture cannot be a {target:?}")),
    };
    ensure!(fits, InvalidValue, "a {:?} texture of {size:?} cannot be a {target:?}", host.dimension());
    ensure!(
        host.usage().contains(wgpu::TextureUsages::TEXTURE_BINDING),
        InvalidValue,
        "the texture lacks TEXTURE_BINDING usage"
    );
    ensure!(host.sample_count() == 1, InvalidValue, "the texture is multisampled");
    let filterable = format.sample_type(None, Some(gpu.device().features()))
        == Some(wgpu::TextureSampleType::Float { filterable: true });
    ensure!(filterable, InvalidValue, "{format:?} is no filterable colour format");
    let depth = if target == TextureTarget::Texture3D { size.depth_or_array_layers } else { 1 };
    let first = ImageInfo {
        size: [size.width, size.height, depth, 1],
        axes: target.axes(),
        border: 0,
        format: InternalFormat::Rgba,
    };
    texture.remove_images();
    for (level, info) in (0..host.mip_level_count()).zip(std::iter::successors(Some(first), |info| Some(info.halved())))
    {
        for face in 0..target.faces() {
            texture.set_image(face, level, Image { info, texels: Vec::new(), home: Home::Host, changes: Vec::new() });
        }
    }
    texture.decodes_srgb = format.is_srgb();
    let levels = Levels { first: 0, count: 0, info: first, faces: target.faces(), clipped: None };
    texture.backend.set(Box::new(Residency { host: Some(host.clone()), ..Residency::new(levels) }));
    Ok(())
}
