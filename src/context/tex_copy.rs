//! Copying from the framebuffer into textures.

use super::Context;
use super::command::Effect;
use super::read_pixels::planes_of;
use super::tex_image::{Definition, Place};
use crate::base::{Rect, Result};
use crate::pixels::{ClientImage, PixelKind, pad_size};
use crate::state::texture::{ImageTarget, InternalFormat, Slice, TexelType, Texture};

fn source_kind(format: InternalFormat) -> PixelKind {
    match format.texel_type() {
        TexelType::Depth => PixelKind::Depth,
        TexelType::DepthStencil => PixelKind::DepthStencil,
        TexelType::Rgba8 | TexelType::Rgba16 => PixelKind::Color,
    }
}

impl Context {
    /// Defines a level of a 1D image from the row of the read buffer that starts at `origin`.
    #[doc(alias = "glCopyTexImage1D")]
    pub fn copy_tex_image_1d(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: InternalFormat,
        origin: [i32; 2],
        width: u32,
        border: u32,
    ) -> Result {
        self.copy_tex_image("CopyTexImage1D", Definition::new(target, level, format, &[width], border), origin)
    }

    /// Defines a level of a 2D image from a rectangle of the read buffer, or of the depth buffer for a depth format.
    ///
    /// The copy stays on the GPU, unless a pixel transfer applies or the format has more than 8 bits a colour.
    #[doc(alias = "glCopyTexImage2D")]
    pub fn copy_tex_image_2d(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: InternalFormat,
        origin: [i32; 2],
        size: [u32; 2],
        border: u32,
    ) -> Result {
        self.copy_tex_image("CopyTexImage2D", Definition::new(target, level, format, &size, border), origin)
    }

    /// Replaces part of a 1D image from the row of the read buffer that starts at `origin`.
    #[doc(alias = "glCopyTexSubImage1D")]
    pub fn copy_tex_sub_image_1d(
        &mut self,
        target: ImageTarget,
        level: u32,
        offset: i32,
        origin: [i32; 2],
        width: u32,
    ) -> Result {
        self.copy_tex_sub_image(
            "CopyTexSubImage1D",
            Place::new(target, level, &[offset]),
            Rect::new(origin, [width, 1]),
        )
    }

    /// Replaces part of a 2D image from a rectangle of the read buffer.
    #[doc(alias = "glCopyTexSubImage2D")]
    pub fn copy_tex_sub_image_2d(
        &mut self,
        target: ImageTarget,
        level: u32,
        offset: [i32; 2],
        origin: [i32; 2],
        size: [u32; 2],
    ) -> Result {
        self.copy_tex_sub_image("CopyTexSubImage2D", Place::new(target, level, &offset), Rect::new(origin, size))
    }

    /// Replaces part of one slice of a 3D image from a rectangle of the read buffer.
    #[doc(alias = "glCopyTexSubImage3D")]
    pub fn copy_tex_sub_image_3d(
        &mut self,
        target: ImageTarget,
        level: u32,
        offset: [i32; 3],
        origin: [i32; 2],
        size: [u32; 2],
    ) -> Result {
        self.copy_tex_sub_image("CopyTexSubImage3D", Place::new(target, level, &offset), Rect::new(origin, size))
    }

    fn copy_tex_image(&mut self, call: &'static str, definition: Definition, origin: [i32; 2]) -> Result {
        let Definition { target, level, info, .. } = definition;
        self.compiled(call, Effect::Other, move |gl| {
            ensure!(!target.is_proxy(), InvalidEnum, "a proxy has no texels");
            let is_accepted =
                !info.format.is_component_count() && !info.format.is_paletted() && !info.format.holds_offsets();
            ensure!(is_accepted, InvalidEnum, "{:?} is not accepted by this call", info.format);
            definition.require(&gl.state)?;
            let rect = Rect::new(origin, [info.size[0], info.size[1]]);
            let (plane, _) = gl.read_source(source_kind(info.format), rect)?;
            gl.renderer()?.require_readable(plane)?;
            let texture = gl.bound(target.texture_target());
            let is_defined = {
                let texture = texture.lock();
                texture.require_mutable()?;
                !texture.is_hosted() && texture.image(target.face(), level).is_some_and(|image| image.info == info)
            };
            let is_attached = gl.state.framebuffers.read.as_ref().is_some_and(|read| read.lock().holds(&texture));
            if !is_defined && is_attached {
                return gl.redefine_from_itself(definition, rect);
            }
            if !is_defined {
                gl.define_image(definition, |_, _| Ok(()))?;
            }
            gl.copy_texels(Place::new(target, level, &[-(info.border as i32); 2][..info.axes]), rect)
        })
    }

    /// A new image changes the framebuffer that it is attached to, so the pixels must be read first.
    fn redefine_from_itself(&mut self, definition: Definition, rect: Rect) -> Result {
        let kind = source_kind(definition.info.format);
        let (inside, words) = self.read_words(kind, rect)?;
        self.define_image(definition, |image, state| {
            if inside.is_empty() {
                return Ok(());
            }
            let origin = [inside.x.abs_diff(rect.x), inside.y.abs_diff(rect.y), 0, 0];
            image.write(origin, &ClientImage::of_words(kind, inside.size(), &words)?, &state.pixel.transfer)
        })
    }

    fn copy_tex_sub_image(&mut self, call: &'static str, place: Place, rect: Rect) -> Result {
        self.compiled(call, Effect::Other, move |gl| gl.copy_texels(place, rect))
    }

    fn copy_texels(&mut self, place: Place, rect: Rect) -> Result {
        let texture = self.bound(place.target.texture_target());
        // Finding the source locks the textures of framebuffer objects, which this one may be among.
        let limits = self.state.limits;
        let locate = |texture: &Texture| place.locate(&limits, texture, pad_size(&rect.size()));
        let (info, mut origin) = locate(&texture.lock())?;
        ensure!(!info.format.is_paletted(), InvalidOperation, "colours cannot be copied into a paletted image");
        ensure!(!info.format.holds_offsets(), InvalidOperation, "colours cannot be copied into a bump map");
        let kind = source_kind(info.format);
        let (plane, inside) = self.read_source(kind, rect)?;
        if inside.is_empty() {
            return Ok(());
        }
        origin[0] += inside.x.abs_diff(rect.x);
        origin[1] += inside.y.abs_diff(rect.y);
        let transfer = &self.state.pixel.transfer;
        let stays_on_gpu = match info.format.texel_type() {
            TexelType::Rgba8 => transfer.keeps_colors() && info.format.s3tc().is_none(),
            TexelType::Depth | TexelType::DepthStencil => transfer.keeps_depths() && transfer.keeps_stencil(),
            // An attachment has 8 bits a channel, which would spoil the rest of the image.
            TexelType::Rgba16 => false,
        };
        let words = (!stays_on_gpu).then(|| self.read_words(kind, inside)).transpose()?;
        let mut texture = texture.lock();
        ensure!(locate(&texture)?.0 == info, InvalidOperation, "another thread has redefined the image meanwhile");
        if let Some((_, words)) = words {
            let image = ClientImage::of_words(kind, inside.size(), &words)?;
            return self.write_texels(&mut texture, place, origin, &image);
        }
        let slice = Slice { face: place.target.face(), level: place.level, depth: origin[2] };
        let planes = planes_of(kind, plane);
        self.renderer()?.copy_to_texture(planes, inside, &mut texture, (slice, [origin[0], origin[1]]))?;
        self.follow_change(&mut texture, slice.face, slice.level)
    }
}
