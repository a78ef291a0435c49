//! Pixmaps as drawables, and the plain requests that take pictures to and from them.

use std::sync::Arc;

use texenv::{Buffer, Framebuffer, Result};

use super::XDrawable;
use super::pixels::Layout;
use crate::system::{Config, Copier, Drawable, DrawableKind, Failed, Native, Output};

impl XDrawable {
    /// Gives a pixmap a framebuffer.
    pub fn attach_pixmap(&self, config: Config) -> Result<Arc<Drawable>, Failed> {
        Drawable::native(DrawableKind::Pixmap, config, Arc::new(self.clone()))
    }

    /// Copies the buffer that is drawn into to a pixmap of the same size.
    pub fn copy_from(&self, framebuffer: &Framebuffer) -> Result<(), Failed> {
        PutImage::new(self, framebuffer)?.put(Buffer::Back, framebuffer).map_err(Failed::because)
    }
}

impl Native for XDrawable {
    fn size(&self) -> Option<[u32; 2]> {
        XDrawable::size(self)
    }

    fn open_output(&self, framebuffer: &Framebuffer) -> Result<Box<dyn Output>, Failed> {
        Ok(Box::new(PutImage::new(self, framebuffer)?))
    }

    fn sync(&self) {
        self.server.sync();
    }
}

/// For pixmaps, and for windows that nothing faster can reach.
pub(super) struct PutImage {
    target: XDrawable,
    layout: Layout,
    copier: Copier,
}

impl PutImage {
    pub fn new(target: &XDrawable, framebuffer: &Framebuffer) -> Result<Self, Failed> {
        Ok(Self { target: target.clone(), layout: target.layout().ok_or(Failed)?, copier: Copier::new(framebuffer)? })
    }

    fn put(&mut self, buffer: Buffer, framebuffer: &Framebuffer) -> Result {
        let (pixels, [width, _]) = self.copier.read(buffer)?;
        self.target.put_image(self.layout, &pixels, width, !framebuffer.config().alpha);
        Ok(())
    }
}

impl Output for PutImage {
    fn show(&mut self, framebuffer: &Framebuffer) -> Result {
        self.put(Buffer::Front, framebuffer)
    }

    fn fetch(&mut self, framebuffer: &Framebuffer) -> Result {
        let Some(pixels) = self.target.get_image(self.layout, framebuffer.size()) else { return Ok(()) };
        self.copier.write(&pixels, self.layout.has_alpha())
    }
}
