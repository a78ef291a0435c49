//! A texture object: its images and parameters.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};

use super::completeness::Incomplete;
use super::{
    ColorTable, Home, Image, Levels, MinFilter, Parameters, Region, TexParameter, TexParameterName, TextureTarget,
};
use crate::base::{BackendSlot, Result, Value, lock};

/// A texture as contexts share it.
#[derive(Debug)]
pub struct TextureObject {
    pub name: u32,
    /// Unlike the name, this is never another object's, and never 0.
    pub serial: u64,
    pub target: TextureTarget,
    texture: Mutex<Texture>,
}

pub type TextureRef = Arc<TextureObject>;

impl TextureObject {
    pub fn new(name: u32, target: TextureTarget) -> TextureRef {
        let texture = Texture {
            target,
            parameters: Parameters::new(target),
            images: Vec::new(),
            palette: ColorTable::default(),
            shown_palette: ColorTable::default(),
            levels: None,
            immutable_levels: None,
            derived_levels: Default::default(),
            changed: false,
            keeps_texels: false,
            decodes_srgb: false,
            backend: BackendSlot::default(),
        };
        static NEXT_SERIAL: AtomicU64 = AtomicU64::new(1);
        Arc::new(Self {
            name,
            serial: NEXT_SERIAL.fetch_add(1, Ordering::Relaxed),
            target,
            texture: Mutex::new(texture),
        })
    }

    pub fn lock(&self) -> MutexGuard<'_, Texture> {
        lock(&self.texture)
    }
}

#[derive(Debug)]
pub struct Texture {
    pub target: TextureTarget,
    parameters: Parameters,
    /// The faces of level 0, then those of level 1, and so on.
    images: Vec<Option<Image>>,
    pub palette: ColorTable,
    /// The palette that the GPU layer decodes indices with: this texture's, or a context's shared one.
    shown_palette: ColorTable,
    /// The last answer of the completeness check, while it holds.
    levels: Option<Result<Levels, Incomplete>>,
    /// How many levels it has for good, once `TexStorage` has defined them.
    pub immutable_levels: Option<u32>,
    /// For each face, the levels whose next ones are known to be their halves.
    pub derived_levels: [Option<std::ops::Range<u32>>; 6],
    /// Whether any image has changes that the GPU layer has not seen.
    pub changed: bool,
    /// Whether the CPU has had need of the texels since they were defined, and so will hold on to them.
    pub keeps_texels: bool,
    /// Whether the images are a host's texture of an sRGB format.
    pub decodes_srgb: bool,
    pub backend: BackendSlot,
}

impl Texture {
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    pub fn parameters_mut(&mut self) -> &mut Parameters {
        self.levels = None;
        &mut self.parameters
    }

    pub fn get(&self, name: TexParameterName) -> Result<Value> {
        match name {
            TexParameterName::ImmutableFormat if self.immutable_levels.is_some() => Ok(true.into()),
            _ => self.parameters.get(name, self.target),
        }
    }

    /// The parameter, kept within the levels of an immutable texture.
    pub fn base_level(&self) -> u32 {
        self.parameters.base_level.min(self.immutable_levels.map_or(u32::MAX, |levels| levels - 1))
    }

    /// The parameter, kept within the levels of an immutable texture.
    pub fn max_level(&self) -> u32 {
        let level = self.parameters.max_level;
        self.immutable_levels.map_or(level, |levels| level.clamp(self.base_level(), levels - 1))
    }

    pub fn require_mutable(&self) -> Result {
        ensure!(
            self.immutable_levels.is_none(),
            InvalidOperation,
            "TexStorage has defined the texture's levels for good"
        );
        Ok(())
    }

    /// The levels that can be sampled, or why the texture is incomplete.
    pub fn levels(&mut self) -> Result<Levels, Incomplete> {
        let levels = self.levels.unwrap_or_else(|| self.find_levels(self.parameters.min_filter));
        *self.levels.insert(levels)
    }

    /// As [`levels`](Self::levels), under a filter that may be a sampler's.
    #[inline]
    pub fn levels_under(&mut self, filter: MinFilter) -> Result<Levels, Incomplete> {
        if filter == self.parameters.min_filter { self.levels() } else { self.find_levels(filter) }
    }

    /// As [`levels`](Self::levels), under the parameters that a sampler leaves.
    pub fn levels_with(&mut self, sampled: &Parameters) -> Result<Levels, Incomplete> {
        let settings = [TexParameter::WrapS(sampled.wraps[0]), TexParameter::WrapT(sampled.wraps[1])];
        let mut settings = settings.into_iter().chain([TexParameter::MinFilter(sampled.min_filter)]);
        let suits = settings.all(|setting| setting.check_for(self.target).is_ok());
        if suits { self.levels_under(sampled.min_filter) } else { Err(Incomplete::UnfitSampler) }
    }

    fn index(&self, face: usize, level: u32) -> usize {
        (level as usize).saturating_mul(self.target.faces()).saturating_add(face)
    }

    pub fn image(&self, face: usize, level: u32) -> Option<&Image> {
        self.images.get(self.index(face, level))?.as_ref()
    }

    /// An image whose texels the caller may change; it notes the change in the image.
    pub fn image_mut(&mut self, face: usize, level: u32) -> Option<&mut Image> {
        self.changed = true;
        let index = self.index(face, level);
        self.images.get_mut(index)?.as_mut()
    }

    /// As [`image_mut`](Self::image_mut), with the image of the next level.
    pub(super) fn image_and_next(&mut self, face: usize, level: u32) -> Option<[&mut Image; 2]> {
        self.changed = true;
        let indices = [level, level + 1].map(|level| self.index(face, level));
        let [image, next] = self.images.get_disjoint_mut(indices).ok()?;
        Some([image.as_mut()?, next.as_mut()?])
    }

    pub fn shown_palette(&self) -> &ColorTable {
        &self.shown_palette
    }

    /// Makes a palette the one that is shown. If it looks different, all paletted images count as changed.
    pub fn show_palette(&mut self, palette: &ColorTable) {
        if !self.shown_palette.looks_like(palette) {
            for image in self.images.iter_mut().flatten().filter(|image| image.info.format.is_paletted()) {
                image.changes = vec![Region::whole(image.info.size)];
            }
            self.changed = true;
        }
        self.shown_palette = palette.clone();
    }

    pub fn is_hosted(&self) -> bool {
        self.image(0, 0).is_some_and(|image| image.home == Home::Host)
    }

    pub fn remove_images(&mut self) {
        self.images.clear();
        self.levels = None;
        self.decodes_srgb = false;
        self.backend.clear();
    }

    pub fn set_image(&mut self, face: usize, level: u32, mut image: Image) {
        if image.home != Home::Host && self.is_hosted() {
            self.remove_images();
        }
        image.changes = vec![Region::whole(image.info.size)];
        let index = self.index(face, level);
        if self.images.len() <= index {
            self.images.resize_with(index + 1, || None);
        }
        self.images[index] = Some(image);
        self.derived_levels[face] = None;
        self.levels = None;
        self.changed = true;
    }
}
