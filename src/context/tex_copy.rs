//! Copying from the framebuffer into textures.

use super::Context;
use super::command::Effect;
use super::read_pixels::planes_of;
use super::targets::require;
use super::tex_image::{Definition, Place};
use crate::base::{Rect, Result};
use crate::gpu::Source;
use crate::pixels::{ClientImage, PixelKind, pad_size};
use crate::state::texture::{ImageInfo, ImageTarget, InternalFormat, Slice, TexelType};

fn source_kind(format: InternalFormat) -> PixelKind {
    match format.texel_type() {
        TexelType::Depth => PixelKind::Depth,
        TexelType::DepthStencil => PixelKind::DepthStencil,
        TexelType::Rgba8 | TexelType::Rgba16 => PixelKind::Color,
    }
}

/// Only the CPU compresses, and an attachment's 8 bits a channel would spoil the rest of a deeper image.
fn stays_on_gpu(format: InternalFormat) -> bool {
    format.texel_type() != TexelType::Rgba16 && format.s3tc().is_none()
}

/// What a copy has read: the part of its rectangle that lies in the framebuffer.
struct Taken {
    rect: Rect,
    inside: Rect,
    pixels: TakenPixels,
}

enum TakenPixels {
    OnGpu(Vec<Source>),
    Words(Vec<u32>),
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
    /// The copy stays on the GPU, unless the format is compressed or has more than 8 bits a colour.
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
            let texture = gl.bound(target.texture_target());
            let is_defined = {
                let texture = texture.lock();
                texture.require_mutable()?;
                !texture.is_hosted() && texture.image(target.face(), level).is_some_and(|image| image.info == info)
            };
            // A new image changes the framebuffer that it is attached to, so the pixels must be taken first.
            let taken = gl.take_pixels(info.format, Rect::new(origin, [info.size[0], info.size[1]]))?;
            if !is_defined {
                gl.define_image(definition, |_, _| Ok(()))?;
            }
            gl.store_pixels(Place::new(target, level, &[-(info.border as i32); 2][..info.axes]), info, taken)
        })
    }

    fn copy_tex_sub_image(&mut self, call: &'static str, place: Place, rect: Rect) -> Result {
        self.compiled(call, Effect::Other, move |gl| gl.copy_texels(place, rect))
    }

    fn copy_texels(&mut self, place: Place, rect: Rect) -> Result {
        let texture = self.bound(place.target.texture_target());
        let (info, _) = place.locate(&self.state.limits, &texture.lock(), pad_size(&rect.size()))?;
        ensure!(!info.format.is_paletted(), InvalidOperation, "colours cannot be copied into a paletted image");
        ensure!(!info.format.holds_offsets(), InvalidOperation, "colours cannot be copied into a bump map");
        let taken = self.take_pixels(info.format, rect)?;
        self.store_pixels(place, info, taken)
    }

    /// It locks the textures of framebuffer objects, which the one to be written may be among.
    fn take_pixels(&mut self, format: InternalFormat, rect: Rect) -> Result<Taken> {
        let kind = source_kind(format);
        let (plane, inside) = self.read_source(kind, rect)?;
        let sources = self.renderer()?.sources(planes_of(kind, plane))?;
        let pixels = match stays_on_gpu(format) {
            true => TakenPixels::OnGpu(sources),
            false => TakenPixels::Words(self.read_words(kind, inside)?.1),
        };
        Ok(Taken { rect, inside, pixels })
    }

    fn store_pixels(&mut self, place: Place, info: ImageInfo, Taken { rect, inside, pixels }: Taken) -> Result {
        if inside.is_empty() {
            return Ok(());
        }
        let texture = self.bound(place.target.texture_target());
        let mut texture = texture.lock();
        let (found, mut origin) = place.locate(&self.state.limits, &texture, pad_size(&rect.size()))?;
        ensure!(found == info, InvalidOperation, "another thread has redefined the image meanwhile");
        origin[0] += inside.x.abs_diff(rect.x);
        origin[1] += inside.y.abs_diff(rect.y);
        let sources = match pixels {
            TakenPixels::OnGpu(sources) => sources,
            TakenPixels::Words(words) => {
                let image = ClientImage::of_words(source_kind(info.format), inside.size(), &words)?;
                return self.write_texels(&mut texture, place, origin, &image);
            }
        };
        let slice = Slice { face: place.target.face(), level: place.level, depth: origin[2] };
        let (transfer, to) = (&self.state.pixel.transfer, (slice, [origin[0], origin[1]]));
        require(&mut self.renderer)?.copy_to_texture((&sources, inside), transfer, &mut texture, to)?;
        self.follow_change(&mut texture, slice.face, slice.level)
    }
}
