//! The three ways from a framebuffer to an X drawable: shared memory, the driver's swapchain, and plain requests.

use std::sync::Arc;

use texenv::{Buffer, Framebuffer, Result};

use super::{Dependent, XDrawable};
use crate::logger;
use crate::system::{self, Config, Copier, Drawable, DrawableKind, Failed, Native, Output};

impl XDrawable {
    /// Gives it a framebuffer.
    pub fn attach(&self, kind: DrawableKind, config: Config) -> Result<Arc<Drawable>, Failed> {
        let drawable = Drawable::native(kind, config, Arc::new(self.clone()))?;
        self.server.add_dependent(Arc::<Drawable>::downgrade(&drawable));
        Ok(drawable)
    }

    /// Copies the buffer that is drawn into to a pixmap of the same size.
    pub fn copy_from(&self, framebuffer: &Framebuffer) -> Result<(), Failed> {
        let (pixels, size) = Copier::new(framebuffer)?.read(Buffer::Back).map_err(Failed::because)?;
        self.put_image(&pixels, size).ok_or(Failed)
    }
}

impl Native for XDrawable {
    fn size(&self) -> Option<[u32; 2]> {
        XDrawable::size(self)
    }

    fn open_output(&self, framebuffer: &Framebuffer) -> Result<Box<dyn Output>, Failed> {
        if self.window_visual().is_some() {
            if framebuffer.config().bgra
                && let Some(presenter) = self.server.shm_presenter()
            {
                return Ok(Box::new(presenter.route_to(self.id as u32, self.depth().ok_or(Failed)?)));
            }
            self.server.prepare_for_presenting();
            match system::open_swapchain(self.clone()) {
                Ok(swapchain) => return Ok(swapchain),
                Err(reason) => logger::warn_once(format_args!("frames are copied to the window slowly: {reason}")),
            }
        }
        Ok(Box::new(PutImage { target: self.clone(), copier: Copier::new(framebuffer)? }))
    }

    fn sync(&self) {
        self.server.sync();
    }
}

/// For pixmaps, and for windows that the driver cannot present to.
struct PutImage {
    target: XDrawable,
    copier: Copier,
}

impl Output for PutImage {
    fn show(&mut self, _: &Framebuffer) -> Result {
        let (pixels, size) = self.copier.read(Buffer::Front)?;
        self.target.put_image(&pixels, size);
        Ok(())
    }

    fn fetch(&mut self, framebuffer: &Framebuffer) -> Result {
        let Some(pixels) = self.target.get_image(framebuffer.size()) else { return Ok(()) };
        self.copier.write(&pixels, self.target.depth() == Some(32))
    }
}

impl Dependent for Drawable {
    fn connection_closes(&self) {
        // Games close their display from a signal handler, which may have interrupted a swap that holds the lock.
        system::enter(|_| self.close_output());
    }
}
