//! Defining, changing and reading the images of textures.

use rustc_hash::FxHashMap;

use super::Context;
use crate::base::{ErrorCode, Result, Value};
use crate::pixels::{
    ClientImage, Packer, PixelFormat, PixelKind, PixelLayout, PixelType, Pixels, Size, pad_size, pixel_count,
};
use crate::state::State;
use crate::state::limits::{Limits, MAX_CLIPMAP_VIRTUAL_DEPTH};
use crate::state::texture::{
    Atlas, BLOCK_SIDE, BaseFormat, ColorTable, ColorTableTarget, Encoding, Home, Image, ImageInfo, ImageTarget,
    InternalFormat, Region, TexLevelParameterName, TexelType, Texture, TextureTarget,
};

/// The last answers of the proxies, by the unit that owns them.
#[derive(Default)]
pub(super) struct Proxies {
    /// For each level; `None` where the image did not fit.
    pub images: FxHashMap<(usize, ImageTarget, u32), Option<ImageInfo>>,
    pub palettes: FxHashMap<(usize, ColorTableTarget), ColorTable>,
}

const MAX_IMAGE_BYTES: usize = 1 << 29;

/// The arguments of a command that defines an image.
#[derive(Clone, Copy)]
pub(super) struct Definition {
    pub target: ImageTarget,
    pub level: u32,
    pub info: ImageInfo,
    /// Whether the call is a draft's, with that draft's errors in place of OpenGL 1.2's.
    draft: bool,
}

impl Definition {
    pub fn new(target: ImageTarget, level: u32, format: InternalFormat, size: &[u32], border: u32) -> Self {
        let info = ImageInfo { size: pad_size(size), axes: size.len(), border, format: format.granted() };
        Self { target, level, info, draft: size.len() == 4 }
    }

    /// Refuses a wrong definition, and tells whether a right one fits.
    pub fn check(&self, state: &State) -> Result<bool> {
        let (ImageInfo { size, axes, border, format }, level) = (self.info, self.level);
        let (kind, size) = (self.target.texture_target(), &size[..axes]);
        check_level(&state.limits, self.target, level, axes)?;
        ensure!(!(self.draft && format.is_component_count()), InvalidEnum, "{format:?} is not accepted by this call");
        ensure!(
            border <= u32::from(!matches!(kind, TextureTarget::Detail2D | TextureTarget::Rectangle)),
            InvalidValue,
            "a {kind:?} cannot have a border of {border}"
        );
        ensure!(
            size.iter().all(|&side| side >= 2 * border),
            InvalidValue,
            "the size {size:?} has no room for the border"
        );
        let inner = self.info.inner_size();
        let allowed = state.dialect.is_relaxed()
            || kind == TextureTarget::Rectangle
            || size.contains(&0)
            || inner.iter().all(|side| side.is_power_of_two());
        ensure!(allowed, InvalidValue, "the ext dialect needs powers of two plus the border, not {size:?}");
        ensure!(
            kind != TextureTarget::CubeMap || size[0] == size[1],
            InvalidValue,
            "a cube's face of {size:?} is not square"
        );
        if format.base() == BaseFormat::Depth {
            ensure!(axes < 4, InvalidEnum, "{format:?} is not accepted by this call");
            ensure!(axes < 3, InvalidOperation, "a {kind:?} cannot hold depths");
        }
        check_encoding(kind, &self.info)?;
        let longest = u64::from(inner.into_iter().max().unwrap_or(0));
        let limit = u64::from(size_limit(&state.limits, kind));
        let as_clipmap = kind == TextureTarget::Texture2D
            && longest <= limit / 4
            && longest << level < 1 << MAX_CLIPMAP_VIRTUAL_DEPTH;
        let bytes = pixel_count(self.info.size).saturating_mul(4 * format.texel_type().words());
        Ok(match kind {
            TextureTarget::Texture4D => Atlas::new(&self.info, &state.limits).is_some(),
            _ => (longest << level <= limit || as_clipmap) && bytes <= MAX_IMAGE_BYTES,
        })
    }

    /// Refuses a definition that is wrong or does not fit.
    pub fn require(&self, state: &State) -> Result {
        if self.check(state)? {
            return Ok(());
        }
        let (kind, size, level) = (self.target.texture_target(), &self.info.size[..self.info.axes], self.level);
        let side = size_limit(&state.limits, kind) >> level;
        let is_long = self.info.inner_size().iter().any(|&length| length > side);
        let (code, limit) = match kind {
            TextureTarget::Texture4D => {
                (ErrorCode::InvalidValue, format!("{} a side always fits", state.limits.texture_size_4d))
            }
            _ if is_long => (ErrorCode::InvalidValue, format!("the limit is {side} a side")),
            // A size that the queries allow is no wrong value.
            _ => (ErrorCode::OutOfMemory, format!("the limit is {} MiB for one image", MAX_IMAGE_BYTES >> 20)),
        };
        let error = error!(InvalidValue, "the size {size:?} is too large for level {level}: {limit}");
        Err(error.with_code(if self.draft { ErrorCode::TextureTooLarge } else { code }))
    }
}

fn size_limit(limits: &Limits, target: TextureTarget) -> u32 {
    if target == TextureTarget::Texture3D { limits.texture_size_3d } else { limits.texture_size }
}

pub(super) fn check_level(limits: &Limits, target: ImageTarget, level: u32, axes: usize) -> Result {
    let kind = target.texture_target();
    ensure!(kind.axes() == axes, InvalidEnum, "{target:?} is no target for an image with {axes} axes");
    let last = match kind {
        _ if !kind.has_mipmaps() => 0,
        TextureTarget::Texture2D => MAX_CLIPMAP_VIRTUAL_DEPTH - 1,
        _ => size_limit(limits, kind).ilog2(),
    };
    ensure!(level <= last, InvalidValue, "a {kind:?} has no level {level}; its last is {last}");
    Ok(())
}

fn check_encoding(kind: TextureTarget, info: &ImageInfo) -> Result {
    use TextureTarget::*;
    let is_allowed = match info.format.encoding() {
        Encoding::Plain => true,
        Encoding::Indices(_) => matches!(kind, Texture1D | Texture2D | Texture3D | CubeMap),
        Encoding::Blocks(_) => matches!(kind, Texture2D | CubeMap | Detail2D),
    };
    ensure!(is_allowed, InvalidEnum, "a {kind:?} cannot have the format {:?}", info.format);
    ensure!(
        info.border == 0 || info.format.s3tc().is_none(),
        InvalidOperation,
        "a compressed image cannot have a border"
    );
    Ok(())
}

/// Refuses pixels that cannot be written into an image.
fn check_source(target: ImageTarget, info: &ImageInfo, layout: PixelLayout) -> Result {
    let PixelLayout { format, ty } = layout;
    check_layout(info, layout)?;
    let is_indexed = format == PixelFormat::ColorIndex;
    ensure!(
        !is_indexed || target.texture_target() != TextureTarget::Rectangle,
        InvalidEnum,
        "a rectangle takes no indices"
    );
    if info.format.is_paletted() {
        ensure!(is_indexed, InvalidOperation, "a paletted image takes indices, not {format:?} pixels");
        ensure!(!matches!(ty, PixelType::Float | PixelType::Bitmap), InvalidEnum, "a paletted image takes no {ty:?}");
    }
    Ok(())
}

/// Refuses pixels of another kind than an image holds.
fn check_layout(info: &ImageInfo, layout: PixelLayout) -> Result {
    let PixelLayout { format, ty } = layout;
    let in_draft = info.axes < 4 || format.kind() == PixelKind::Color && ty != PixelType::Bitmap;
    let holds_depths = info.format.base() == BaseFormat::Depth;
    ensure!(
        (holds_depths || format.kind() != PixelKind::Stencil) && in_draft,
        InvalidEnum,
        "{format:?} of {ty:?} cannot be this texture's pixels"
    );
    let matches = format.kind().has_depth() == holds_depths && format.holds_offsets() == info.format.holds_offsets();
    ensure!(matches, InvalidOperation, "{format:?} pixels do not go with the internal format {:?}", info.format);
    Ok(())
}

/// The place of a sub-image, with offsets that start at minus the border.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub target: ImageTarget,
    pub level: u32,
    offset: [i32; 4],
    axes: usize,
}

impl Place {
    pub fn new(target: ImageTarget, level: u32, offset: &[i32]) -> Self {
        Self {
            target,
            level,
            offset: std::array::from_fn(|axis| offset.get(axis).copied().unwrap_or(0)),
            axes: offset.len(),
        }
    }

    /// The image that is there, and the sub-image's first texel in it.
    pub fn locate(&self, limits: &Limits, texture: &Texture, size: Size) -> Result<(ImageInfo, Size)> {
        let Self { target, level, offset, axes } = *self;
        ensure!(!target.is_proxy(), InvalidEnum, "a proxy has no texels");
        check_level(limits, target, level, axes)?;
        let undefined = if axes == 4 { ErrorCode::InvalidValue } else { ErrorCode::InvalidOperation };
        let image = texture.image(target.face(), level);
        let image =
            image.ok_or_else(|| error!(InvalidOperation, "level {level} has no image yet").with_code(undefined))?;
        ensure!(image.home != Home::Host, InvalidOperation, "only the host can change the texels of its texture");
        let origin: [i64; 4] =
            std::array::from_fn(|axis| i64::from(offset[axis]) + i64::from(image.info.borders()[axis]));
        let inside = (0..4)
            .all(|axis| origin[axis] >= 0 && origin[axis] + i64::from(size[axis]) <= image.info.size[axis].into());
        let (size, offset, whole) = (&size[..axes], &offset[..axes], &image.info.size[..axes]);
        ensure!(inside, InvalidValue, "a size of {size:?} at {offset:?} reaches outside an image of {whole:?}");
        let origin = origin.map(|start| start as u32);
        if image.info.format.s3tc().is_some() {
            // EXT_texture_compression_s3tc lets texels of any size replace those at the corner.
            let ends_well =
                |axis: usize| size[axis].is_multiple_of(BLOCK_SIDE) || origin[axis] + size[axis] == whole[axis];
            let fits =
                origin == [0; 4] || (0..2).all(|axis| origin[axis].is_multiple_of(BLOCK_SIDE) && ends_well(axis));
            ensure!(fits, InvalidOperation, "a size of {size:?} at {offset:?} splits blocks of 4 by 4 texels");
        }
        Ok((image.info, origin))
    }
}

/// Declares the commands that exist once for each number of axes.
macro_rules! image_commands {
    ($(
        $axes:literal: $define:ident $define_call:literal as $c_define:literal,
        $update:ident $update_call:literal as $c_update:literal;
    )+) => {$(
        #[doc = concat!("Defines a level of a ", $axes, "D image. `size` includes a `border` of 0 or 1 texels on each side.")]
        #[doc(alias = $c_define)]
        pub fn $define(
            &mut self,
            target: ImageTarget,
            level: u32,
            format: InternalFormat,
            size: [u32; $axes],
            border: u32,
            pixels: Pixels<'_>,
        ) -> Result {
            self.tex_image($define_call, Definition::new(target, level, format, &size, border), pixels)
        }

        #[doc = concat!("Replaces part of a ", $axes, "D image. Draws that came before do not see the change.")]
        #[doc(alias = $c_update)]
        pub fn $update(
            &mut self,
            target: ImageTarget,
            level: u32,
            offset: [i32; $axes],
            size: [u32; $axes],
            pixels: Pixels<'_>,
        ) -> Result {
            let place = Place::new(target, level, &offset);
            self.with_image($update_call, pixels, &size, move |gl, source| gl.update_image(place, source))
        }
    )+};
}

impl Context {
    image_commands! {
        1: tex_image_1d "TexImage1D" as "glTexImage1D",
           tex_sub_image_1d "TexSubImage1D" as "glTexSubImage1D";
        2: tex_image_2d "TexImage2D" as "glTexImage2D",
           tex_sub_image_2d "TexSubImage2D" as "glTexSubImage2D";
        3: tex_image_3d "TexImage3D" as "glTexImage3D",
           tex_sub_image_3d "TexSubImage3D" as "glTexSubImage3D";
        4: tex_image_4d "TexImage4DSGIS" as "glTexImage4DSGIS",
           tex_sub_image_4d "TexSubImage4DSGIS" as "glTexSubImage4DSGIS";
    }

    /// [`tex_image_3d`](Self::tex_image_3d) with EXT_texture3D's errors: component counts are no formats,
    /// and an image that does not fit is `TextureTooLarge`.
    #[doc(alias = "glTexImage3DEXT")]
    pub fn tex_image_3d_ext(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: InternalFormat,
        size: [u32; 3],
        border: u32,
        pixels: Pixels<'_>,
    ) -> Result {
        self.tex_image(
            "TexImage3DEXT",
            Definition { draft: true, ..Definition::new(target, level, format, &size, border) },
            pixels,
        )
    }

    /// Writes a whole level, with its border, into `out` under the pack settings. An undefined level writes nothing.
    /// A paletted level gives its indices as `ColorIndex`, and otherwise its palette's colours.
    #[doc(alias = "glGetTexImage")]
    pub fn get_tex_image<T: bytemuck::Pod>(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: PixelFormat,
        ty: PixelType,
        out: &mut [T],
    ) -> Result {
        self.at_once("GetTexImage", |gl| {
            let Some((info, mut packer)) = gl.texel_packer(target, level, format, ty, out)? else { return Ok(()) };
            let texture = gl.bound(target.texture_target());
            let mut texture = texture.lock();
            gl.download(&mut texture, target.face(), level)?;
            let Some(image) = texture.image(target.face(), level).filter(|image| image.info == info) else {
                return Ok(());
            };
            match info.format.encoding() == Encoding::Plain || format == PixelFormat::ColorIndex {
                true => image.read(&mut packer),
                false => image.decoded(Region::whole(info.size), gl.state.palette_of(&texture))?.read(&mut packer),
            }
            Ok(())
        })
    }

    /// Checks the arguments of `GetTexImage`. `None` if the level is undefined.
    pub(super) fn texel_packer<'a, T: bytemuck::Pod>(
        &self,
        target: ImageTarget,
        level: u32,
        format: PixelFormat,
        ty: PixelType,
        out: &'a mut [T],
    ) -> Result<Option<(ImageInfo, Packer<'a>)>> {
        ensure!(!target.is_proxy(), InvalidEnum, "a proxy has no texels");
        let has_indices =
            || self.level_info(target, level).is_ok_and(|info| info.is_some_and(|it| it.format.is_paletted()));
        let can_be = format != PixelFormat::StencilIndex && (format != PixelFormat::ColorIndex || has_indices());
        ensure!(can_be, InvalidEnum, "this texture cannot be read as {format:?}");
        let layout = PixelLayout::new(format, ty)?;
        let Some(info) = self.level_info(target, level)? else { return Ok(None) };
        check_layout(&info, layout)?;
        let is_there = !format.kind().has_stencil() || info.format.texel_type() == TexelType::DepthStencil;
        ensure!(is_there, InvalidOperation, "the texture has no stencil");
        let packer = Packer::for_slice(layout, &info.size[..info.axes], &self.state.pack, out)?;
        let is_hosted = self.bound(target.texture_target()).lock().is_hosted();
        ensure!(!is_hosted, InvalidOperation, "only the host can read the texels of its texture");
        Ok(Some((info, packer)))
    }

    /// The size of a level with its border, one number for each axis of the target; zeros if it is undefined.
    pub fn tex_level_size(&self, target: ImageTarget, level: u32) -> Result<Vec<u32>> {
        Ok(self.level_info(target, level)?.map_or([0; 4], |info| info.size)[..target.texture_target().axes()].to_vec())
    }

    /// A property of a level. All are 0 for a proxy whose last image did not fit.
    #[doc(alias("glGetTexLevelParameterfv", "glGetTexLevelParameteriv"))]
    pub fn get_tex_level_parameter(
        &self,
        target: ImageTarget,
        level: u32,
        name: TexLevelParameterName,
    ) -> Result<Value> {
        self.inspect("GetTexLevelParameter", |gl| {
            let is_sized = name == TexLevelParameterName::CompressedImageSize;
            ensure!(!(is_sized && target.is_proxy()), InvalidOperation, "a proxy has no blocks");
            let initial_format = match target.texture_target() {
                _ if gl.proxies.images.contains_key(&(gl.proxy_owner(), target, level)) => 0,
                TextureTarget::Texture4D => InternalFormat::Luminance.token(),
                _ => InternalFormat::Components1.token(),
            };
            ImageInfo::get(gl.level_info(target, level)?, name, initial_format)
        })
    }

    pub(super) fn proxy_owner(&self) -> usize {
        self.state.dialect.owner_of_defaults(self.state.texturing.unit)
    }

    pub(super) fn level_info(&self, target: ImageTarget, level: u32) -> Result<Option<ImageInfo>> {
        let kind = target.texture_target();
        check_level(&self.state.limits, target, level, kind.axes())?;
        Ok(match target.is_proxy() {
            true => self.proxies.images.get(&(self.proxy_owner(), target, level)).copied().flatten(),
            false => self.bound(kind).lock().image(target.face(), level).map(|image| image.info),
        })
    }

    pub(super) fn tex_image(&mut self, call: &'static str, definition: Definition, pixels: Pixels<'_>) -> Result {
        let Definition { target, level, info, .. } = definition;
        if !target.is_proxy() {
            return self.with_image(call, pixels, &info.size[..info.axes], move |gl, source| {
                definition.require(&gl.state)?;
                check_source(target, &info, source.layout)?;
                gl.define_image(definition, |image, state| image.write([0; 4], source, &state.pixel.transfer))
            });
        }
        self.at_once(call, |gl| {
            let fits = definition.check(&gl.state)?;
            check_source(target, &info, PixelLayout::new(pixels.format, pixels.ty)?)?;
            gl.proxies.images.insert((gl.proxy_owner(), target, level), fits.then_some(info));
            Ok(())
        })
    }

    /// Stores a new image, once `fill` has written its texels.
    pub(super) fn define_image(
        &mut self,
        definition: Definition,
        fill: impl FnOnce(&mut Image, &State) -> Result,
    ) -> Result {
        let Definition { target, level, info, .. } = definition;
        let mut image = Image::new(info)?;
        fill(&mut image, &self.state)?;
        let texture = self.bound(target.texture_target());
        let mut texture = texture.lock();
        texture.require_mutable()?;
        texture.set_image(target.face(), level, image);
        self.follow_change(&mut texture, target.face(), level)
    }

    fn update_image(&mut self, place: Place, source: &ClientImage<'_>) -> Result {
        let texture = self.bound(place.target.texture_target());
        let mut texture = texture.lock();
        let (info, origin) = place.locate(&self.state.limits, &texture, source.size())?;
        check_source(place.target, &info, source.layout)?;
        self.write_texels(&mut texture, place, origin, source)
    }

    pub(super) fn write_texels(
        &mut self,
        texture: &mut Texture,
        place: Place,
        origin: Size,
        source: &ClientImage<'_>,
    ) -> Result {
        self.prepare_write(texture)?;
        if let Some(image) = texture.image_mut(place.target.face(), place.level) {
            image.write(origin, source, &self.state.pixel.transfer)?;
        }
        let size = if source.is_null() { [0; 4] } else { source.size() };
        self.follow_write(texture, (place.target.face(), place.level), Region { origin, size })
    }
}
