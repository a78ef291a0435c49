//! Keeping the GPU's copies of textures up to date.
//!
//! A copy that shaders sample is only a cache, unless the CPU has [shed](super::shedding) its own. The true texels are
//! on the CPU or, once something has drawn or copied into an image, in an attachment of that image's own.
//!
//! Uploads land before a whole submission, so a texture that pending draws read must not be written.
//! An update then goes to a spare copy, and the pass goes on unbroken. Where a spare would cost too much, a small
//! update is a patch: a step of the frame, between two passes.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;

use super::sampled::{GpuTexture, Ledger, TEXTURE_OVERHEAD_BYTES};
use super::shedding::Keeper;
use super::upload::{self, Storage};
use super::{Attachment, Traffic, is_bgra};
use crate::base::{Result, lock};
use crate::gpu::device::Device;
use crate::state::texture::{
    Home, Image, ImageInfo, InternalFormat, Levels, Region, Shape, Slice, Texture, TextureTarget,
};
use crate::wgsl::dimension;

/// A larger change is no patch.
const MAX_PATCH_BYTES: usize = 1 << 20;
/// What a software driver uploads in the time that it ends a pass and starts another.
const BYTES_A_PASS: usize = 256 << 10;

struct Copy {
    texture: Arc<GpuTexture>,
    /// For each face of each level, what this copy lacks.
    stale: Vec<Vec<Region>>,
    /// The token of the frame that last patched it, and whether that frame got as far as to be encoded.
    patched_in: Option<(Weak<()>, Arc<AtomicBool>)>,
}

/// What a copy lacks, for a frame to write. The copy already counts as current.
pub struct Patches {
    pub target: Arc<GpuTexture>,
    pub storage: Storage,
    /// Each with its face and level.
    pub regions: Vec<((usize, u32), Region)>,
    /// To be set once the writes have been encoded.
    pub is_encoded: Arc<AtomicBool>,
}

impl Copy {
    /// Whether its patches come before the draws of a frame. Another context's may come later, or never.
    #[inline]
    fn serves(&self, frame: &Arc<()>) -> bool {
        self.patched_in.as_ref().is_none_or(|(patching, is_encoded)| match patching.upgrade() {
            Some(pending) => Arc::ptr_eq(&pending, frame),
            None => is_encoded.load(Ordering::Relaxed),
        })
    }

    /// About the bytes of what it lacks, in rows as far apart as a copy needs them.
    fn stale_bytes(&self, levels: &Levels) -> usize {
        let texel_bytes = 4 * levels.info.format.texel_type().words();
        let bytes = |&Region { size: [width, height, depth, _], .. }: &Region| {
            let row = (texel_bytes * width as usize).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize);
            row * height as usize * depth as usize
        };
        self.stale.iter().flatten().map(bytes).sum()
    }

    fn is_free(&self) -> bool {
        Arc::strong_count(&self.texture) == 1
    }

    fn is_current(&self) -> bool {
        self.stale.iter().all(Vec::is_empty)
    }
}

/// What a texture's backend slot holds.
#[derive(Default)]
struct Residency {
    /// Those that the copies hold.
    levels: Option<Levels>,
    /// The current one is first, and the one that was used longest ago second.
    copies: VecDeque<Copy>,
    host: Option<wgpu::Texture>,
    /// The true texels of the images whose home is the GPU.
    attachments: FxHashMap<Slice, Attachment>,
    /// That of the images whose home is a sampled copy.
    keeper: Option<Keeper>,
    /// Whether the copies have blue first, like the attachments that are copied into them.
    bgra: bool,
}

/// The face and the level of each image in a run of levels.
pub(super) fn images_of(levels: &Levels) -> impl Iterator<Item = (usize, u32)> + use<> {
    let faces = levels.faces;
    (levels.first..levels.first + levels.count).flat_map(move |level| (0..faces).map(move |face| (face, level)))
}

/// Lends `work` a texture beside its residency, which has forgotten the attachments of images that were replaced.
fn with_residency<T>(texture: &mut Texture, work: impl FnOnce(&mut Residency, &mut Texture) -> T) -> T {
    let mut residency = texture.backend.take::<Residency>().unwrap_or_default();
    let is_away = |slice: &Slice| texture.image(slice.face, slice.level).is_some_and(|image| image.home == Home::Gpu);
    residency.attachments.retain(|slice, _| is_away(slice));
    residency.keeper.take_if(|keeper| !keeper.is_needed(texture));
    let result = work(&mut residency, texture);
    texture.backend.set(residency);
    result
}

impl Residency {
    fn take_changes(&mut self, texture: &mut Texture, levels: Levels, frame: &Arc<()>) {
        self.copies.retain(|copy| copy.serves(frame));
        if self.levels.replace(levels) != Some(levels) {
            self.copies.clear();
        }
        for (index, (face, level)) in images_of(&levels).enumerate() {
            for change in texture.image_mut(face, level).iter_mut().flat_map(|image| image.changes.drain(..)) {
                self.copies.iter_mut().for_each(|copy| change.add_to(&mut copy.stale[index]));
            }
        }
    }

    fn reclaim(&mut self, device: &Device, texture: &mut Texture) -> Result {
        self.keeper.iter().try_for_each(|keeper| keeper.give_back(device, texture))?;
        (self.keeper, texture.keeps_texels) = (None, true);
        Ok(())
    }

    /// Makes a free copy the current one, if there is one.
    fn turn_to_free(&mut self) -> bool {
        self.copies.iter().position(Copy::is_free).inspect(|&index| self.copies.rotate_left(index)).is_some()
    }
}

/// What bringing textures up to date draws on.
pub struct Updater<'a> {
    pub device: &'a Device,
    pub ledger: &'a Arc<Ledger>,
    pub traffic: &'a mut Traffic,
    /// The token of the frame that will sample them.
    pub frame: &'a Arc<()>,
}

impl Updater<'_> {
    /// Whether an update would take one more copy than there is room for, unless the pending draws are submitted first.
    #[inline]
    pub fn is_crowded(&self, texture: &mut Texture, levels: Levels) -> bool {
        texture.changed
            && with_residency(texture, |residency, texture| {
                residency.take_changes(texture, levels, self.frame);
                residency.copies.front().is_some_and(|current| !current.is_current())
                    && !residency.copies.iter().any(Copy::is_free)
                    && Storage::new(&levels, self.device).is_ok_and(|storage| !self.ledger.has_room_for_spare(&storage))
            })
    }

    /// The changes to a texture, if they are best written in order. `held` is what the frame's draws read.
    pub fn take_patches(&self, texture: &mut Texture, levels: Levels, held: &[Arc<GpuTexture>]) -> Option<Patches> {
        with_residency(texture, |residency, texture| {
            residency.take_changes(texture, levels, self.frame);
            let is_uploaded = residency.host.is_none() && residency.attachments.is_empty();
            let current =
                residency.copies.front().filter(|copy| is_uploaded && !copy.is_current() && !copy.is_free())?;
            let storage = Storage::new(&levels, self.device).ok().filter(|_| levels.shape() != Shape::Atlas)?;
            let (bytes, spare) = (current.stale_bytes(&levels), residency.copies.iter().find(|copy| copy.is_free()));
            let spare_bytes = spare.map_or(storage.bytes, |spare| spare.stale_bytes(&levels));
            // On a GPU a patch only takes the place of a submission, which would end the pass as well.
            let is_cheaper = spare.is_none() && !self.ledger.has_room_for_spare(&storage)
                || self.device.software.patches_between_passes && spare_bytes > bytes + BYTES_A_PASS;
            let holders = || held.iter().filter(|other| Arc::ptr_eq(other, &current.texture)).count();
            if !is_cheaper || bytes > MAX_PATCH_BYTES || Arc::strong_count(&current.texture) != 1 + holders() {
                return None;
            }
            let (current, is_encoded) = (&mut residency.copies[0], Arc::<AtomicBool>::default());
            current.texture.note_change();
            current.patched_in = Some((Arc::downgrade(self.frame), is_encoded.clone()));
            let stale = images_of(&levels).zip(&mut current.stale);
            let regions = stale.flat_map(|(place, stale)| stale.drain(..).map(move |region| (place, region))).collect();
            Some(Patches { target: current.texture.clone(), storage, regions, is_encoded })
        })
    }

    /// The GPU's copy of a texture's levels, with all that the CPU has changed.
    #[inline]
    pub fn resident(&mut self, texture: &mut Texture, levels: Levels) -> Result<Arc<GpuTexture>> {
        let is_unchanged = !texture.changed;
        match texture.backend.get::<Residency>().filter(|residency| is_unchanged && residency.levels == Some(levels)) {
            Some(Residency { copies, .. }) if copies.front().is_some_and(|copy| copy.serves(self.frame)) => {
                Ok(copies[0].texture.clone())
            }
            _ => with_residency(texture, |residency, texture| {
                residency.take_changes(texture, levels, self.frame);
                match residency.host.clone() {
                    Some(host) => self.view_host(residency, &host, &levels)?,
                    None => self.update_copy(residency, texture, &levels)?,
                }
                texture.changed = false;
                Ok(residency.copies[0].texture.clone())
            }),
        }
    }

    fn view_host(&self, residency: &mut Residency, host: &wgpu::Texture, levels: &Levels) -> Result {
        let mips = levels.first..levels.first + levels.count;
        let texture = self.device.guarded(|| GpuTexture::new(self.ledger, host, dimension(levels.shape()), mips, 0))?;
        texture.note_change();
        residency.copies =
            [Copy { texture, stale: images_of(levels).map(|_| Vec::new()).collect(), patched_in: None }].into();
        Ok(())
    }

    fn update_copy(&mut self, residency: &mut Residency, texture: &mut Texture, levels: &Levels) -> Result {
        if residency.copies.front().is_some_and(Copy::is_current) {
            return Ok(());
        }
        if residency.keeper.is_some() {
            residency.reclaim(self.device, texture)?;
        }
        let storage = Storage::new(levels, self.device)?;
        let is_first = residency.copies.is_empty();
        if !residency.turn_to_free() {
            self.add_copy(residency, texture, levels, &storage)?;
        }
        let Copy { texture: target, stale, .. } = &mut residency.copies[0];
        if !is_first {
            target.note_change();
        }
        let (saves_memory, mut uploaded) = (is_first && self.device.software.textures_held_once, 0);
        self.device.guarded(|| -> Result {
            for ((face, level), regions) in images_of(levels).zip(stale.iter()).filter(|stale| !stale.1.is_empty()) {
                lock(&target.received).retain(|slice, _| (slice.face, slice.level) != (face, level));
                // Attachments will overwrite their slices, which for a flat image are all that there is.
                let image = texture.image(face, level).filter(|image| image.home != Home::Gpu || image.info.axes > 2);
                for (image, &region) in image.into_iter().flat_map(|image| std::iter::repeat(image).zip(regions)) {
                    let (target, texels) = (target.view.texture(), (image, texture.shown_palette()));
                    upload::for_each_write(target, &storage, (face, level), texels, region, |write| {
                        uploaded += match saves_memory {
                            true => self.traffic.staging.enqueue(self.device, write)?,
                            false => write.enqueue(self.device),
                        };
                        Ok(())
                    })?;
                }
            }
            Ok(())
        })??;
        stale.iter_mut().for_each(Vec::clear);
        self.traffic.uploaded += uploaded as u64;
        self.traffic.held += uploaded + TEXTURE_OVERHEAD_BYTES;
        if saves_memory && !texture.keeps_texels {
            residency.keeper = Keeper::shed(texture, *levels, target.view.texture());
        }
        Ok(())
    }

    fn add_copy(&mut self, residency: &mut Residency, texture: &Texture, levels: &Levels, storage: &Storage) -> Result {
        // Past the budget, the new copy takes the place of the oldest, which lives on until its draws are done.
        if !self.ledger.has_room_for_spare(storage) && residency.copies.len() > 1 {
            residency.copies.remove(1);
        }
        let bytes = storage.bytes + TEXTURE_OVERHEAD_BYTES;
        let spare_bytes = if residency.copies.is_empty() { 0 } else { bytes };
        let made = self.device.guarded(|| {
            let stored = self.device.raw.create_texture(&storage.descriptor(residency.bgra));
            GpuTexture::new(self.ledger, &stored, dimension(levels.shape()), 0..storage.mip_levels, spare_bytes)
        })?;
        let whole = |(face, level)| {
            texture.image(face, level).map(|image| Region::whole(image.info.size)).into_iter().collect()
        };
        residency.copies.rotate_left(residency.copies.len().min(1));
        residency.copies.push_front(Copy {
            texture: made,
            stale: images_of(levels).map(whole).collect(),
            patched_in: None,
        });
        self.traffic.held += bytes;
        Ok(())
    }
}

/// Must come before the CPU uses the texels that a texture already has.
#[inline]
pub fn reclaim_texels(device: &Device, texture: &mut Texture) -> Result {
    match texture.keeps_texels {
        true => Ok(()),
        false => with_residency(texture, |residency, texture| residency.reclaim(device, texture)),
    }
}

/// The slices whose true texels are on the GPU.
#[inline]
pub fn attachments(texture: &mut Texture) -> Vec<(Slice, Attachment)> {
    if texture.backend.get::<Residency>().is_none_or(|residency| residency.attachments.is_empty()) {
        return Vec::new();
    }
    with_residency(texture, |residency, _| residency.attachments.clone().into_iter().collect())
}

pub fn attachment(texture: &mut Texture, slice: Slice) -> Option<Attachment> {
    with_residency(texture, |residency, _| residency.attachments.get(&slice).cloned())
}

/// Makes an attachment the home of a slice's texels.
pub fn set_attachment(texture: &mut Texture, slice: Slice, attachment: Attachment) {
    with_residency(texture, |residency, texture| {
        let Some(image) = texture.image_mut(slice.face, slice.level) else { return };
        image.home = Home::Gpu;
        if is_bgra(attachment.texture()) && image.info.axes <= 2 && !std::mem::replace(&mut residency.bgra, true) {
            residency.copies.clear();
        }
        residency.attachments.insert(slice, attachment);
    });
}

/// Replaces a texture's images by a texture of the host.
pub fn adopt(device: &Device, host: &wgpu::Texture, texture: &mut Texture) -> Result {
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
    let filterable = format.sample_type(None, Some(device.raw.features()))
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
    texture.backend.set(Box::new(Residency { host: Some(host.clone()), ..Residency::default() }));
    Ok(())
}
