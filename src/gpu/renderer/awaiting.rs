//! The renderer's waits as futures. Each starts its work at once, and borrows nothing.

use super::{Renderer, require_known};
use crate::base::{Rect, Result};
use crate::gpu::frame::{Tally, rendered};
use crate::gpu::pipelines::Load;
use crate::gpu::resources::textures;
use crate::gpu::targets::Source;
use crate::state::texture::{Image, TexelType, Texture};

impl Renderer {
    pub fn finish_async(&mut self) -> Result<impl Future<Output = Result> + Send + use<>> {
        if !self.is_guest() {
            self.submit()?;
        }
        Ok(self.gpu().core.wait_async(None))
    }

    pub fn total_async(&mut self, tally: Tally) -> Result<impl Future<Output = Result<u32>> + Send + use<>> {
        if !tally.is_known() {
            self.require_submittable().and_then(|()| self.submit())?;
        }
        let device = self.gpu().core.clone();
        let submitted = (!tally.is_known()).then(|| device.wait_async(None));
        Ok(async move {
            if let Some(submitted) = submitted {
                submitted.await?;
            }
            // Another thread's poll may still be running the callbacks of the first wait.
            if !tally.is_known() {
                device.wait_async(None).await?;
            }
            require_known(&tally).and_then(|()| tally.total(&device))
        })
    }

    /// A copy of an image that the GPU has, with the texels that the commands so far leave in it.
    pub fn download_async(
        &mut self,
        texture: &mut Texture,
        face: usize,
        level: u32,
    ) -> Result<impl Future<Output = Result<Image>> + Send + use<>> {
        self.require_submittable()?;
        let original = texture.image(face, level).ok_or_else(|| error!(InvalidOperation, "the level has no image"))?;
        let mut image = Image::new(original.info)?;
        image.texels.copy_from_slice(&original.texels);
        let mut coming = Vec::new();
        for (slice, attachment) in textures::attachments(texture) {
            if (slice.face, slice.level) != (face, level) {
                continue;
            }
            let (source, format) = (rendered::source(&attachment, &image.info), image.info.format);
            let whole = Rect::of_size(source.surface.size);
            let stencil = Source { load: Load::Stencil, ..source.clone() };
            let planes = if format.texel_type() == TexelType::DepthStencil { 2 } else { 1 };
            let readback = self.start_fetching(&[source, stencil][..planes], whole, format.stored_as())?;
            coming.push((slice.depth, readback.wait_async()));
        }
        Ok(async move {
            for (depth, planes) in coming {
                let planes = planes.await?;
                rendered::store(&mut image, depth, &planes[0], planes.get(1).map_or(&[], Vec::as_slice));
            }
            Ok(image)
        })
    }
}
