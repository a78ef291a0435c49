//! Texture images that come, and go back, as compressed blocks.

use super::Context;
use super::drawing::list_compiler::Op;
use super::tex_image::{Definition, Place};
use crate::base::{Result, try_filled};
use crate::pixels::{PixelFormat, PixelType, Pixels, pad_size};
use crate::state::texture::{ImageTarget, InternalFormat, Region, S3tc};

fn require_s3tc(format: InternalFormat) -> Result<S3tc> {
    format.s3tc().ok_or_else(|| error!(InvalidEnum, "{format:?} is no specific compressed format"))
}

fn require_len(format: InternalFormat, size: [u32; 2], blocks: &[u8]) -> Result<S3tc> {
    let s3tc = require_s3tc(format)?;
    let (needed, given) = (format.compressed_len(size).unwrap_or(0), blocks.len());
    ensure!(given == needed, InvalidValue, "{size:?} texels of {format:?} take {needed} bytes, not {given}");
    Ok(s3tc)
}

impl Context {
    /// Defines a level of a 2D image from its S3TC blocks, row by row. The pixel store and transfer do not apply.
    ///
    /// There must be [`InternalFormat::compressed_len`] bytes, and no border. A proxy ignores the bytes.
    #[doc(alias = "glCompressedTexImage2D")]
    pub fn compressed_tex_image_2d(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: InternalFormat,
        size: [u32; 2],
        border: u32,
        blocks: &[u8],
    ) -> Result {
        const CALL: &str = "CompressedTexImage2D";
        let definition = Definition::new(target, level, format, &size, border);
        if target.is_proxy() {
            self.named(CALL, require_s3tc(format))?;
            return self.tex_image(CALL, definition, Pixels::none(PixelFormat::Rgba, PixelType::UnsignedByte));
        }
        self.with_blocks(CALL, format, size, blocks, move |gl, s3tc, blocks| {
            definition.require(&gl.state)?;
            gl.define_image(definition, |image, _| {
                image.write_blocks(s3tc, Region::whole(image.info.size), blocks);
                Ok(())
            })
        })
    }

    /// Replaces whole blocks of a compressed 2D image by others of the same format.
    #[doc(alias = "glCompressedTexSubImage2D")]
    pub fn compressed_tex_sub_image_2d(
        &mut self,
        target: ImageTarget,
        level: u32,
        offset: [i32; 2],
        size: [u32; 2],
        format: InternalFormat,
        blocks: &[u8],
    ) -> Result {
        let place = Place::new(target, level, &offset);
        self.with_blocks("CompressedTexSubImage2D", format, size, blocks, move |gl, s3tc, blocks| {
            ensure!(target != ImageTarget::Rectangle, InvalidEnum, "a rectangle is never compressed");
            let texture = gl.bound(target.texture_target());
            let mut texture = texture.lock();
            let (info, origin) = place.locate(&gl.state.limits, &texture, pad_size(&size))?;
            ensure!(
                info.format == format.granted(),
                InvalidOperation,
                "the image is {:?}, not {format:?}",
                info.format
            );
            let region = Region { origin, size: pad_size(&size) };
            if let Some(image) = texture.image_mut(target.face(), level) {
                ensure!(image.blocks_around(region) == region, InvalidOperation, "a size of {size:?} splits blocks");
                image.write_blocks(s3tc, region, blocks);
            }
            gl.follow_change(&mut texture, target.face(), level)
        })
    }

    /// Writes the blocks of a compressed level into `out`. `CompressedImageSize` tells how many bytes they take.
    #[doc(alias = "glGetCompressedTexImage")]
    pub fn get_compressed_tex_image(&self, target: ImageTarget, level: u32, out: &mut [u8]) -> Result {
        self.inspect("GetCompressedTexImage", |gl| {
            ensure!(!target.is_proxy(), InvalidEnum, "a proxy has no texels");
            gl.level_info(target, level)?;
            let texture = gl.bound(target.texture_target());
            let texture = texture.lock();
            let image = texture.image(target.face(), level).filter(|image| image.info.format.s3tc().is_some());
            let image = image.ok_or_else(|| error!(InvalidOperation, "level {level} is not compressed"))?;
            let (blocks, room): (&[u8], _) = (bytemuck::cast_slice(&image.texels), out.len());
            ensure!(
                blocks.len() <= room,
                InvalidValue,
                "the image takes {} bytes, but the slice holds {room}",
                blocks.len()
            );
            out[..blocks.len()].copy_from_slice(blocks);
            Ok(())
        })
    }

    /// A command that takes the blocks of an image. A list keeps a copy.
    fn with_blocks<F>(
        &mut self,
        call: &'static str,
        format: InternalFormat,
        size: [u32; 2],
        blocks: &[u8],
        apply: F,
    ) -> Result
    where
        F: Fn(&mut Self, S3tc, &[u8]) -> Result + Send + Sync + 'static,
    {
        let s3tc = require_len(format, size, blocks);
        if !self.lists.is_compiling() {
            return self.at_once(call, |gl| apply(gl, s3tc?, blocks));
        }
        match s3tc.and_then(|s3tc| Ok((s3tc, try_filled(0, blocks.len())?))) {
            Ok((s3tc, mut copy)) => {
                copy.copy_from_slice(blocks);
                self.record(Op::Call(Box::new(move |gl| gl.at_once(call, |gl| apply(gl, s3tc, &copy)))), blocks.len())
            }
            Err(error) => self.refuse(error.in_call(call)),
        }
    }
}
