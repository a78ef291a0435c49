//! What a window system gives a drawable: a window or pixmap, and a way to show frames in it.

use texenv::{Context, Framebuffer, Presenter, Result, wgpu};

use super::{Failed, device};

/// A window or pixmap of the program's, which may be destroyed at any time.
pub trait Native: Send + Sync {
    /// The present size, or `None` if it is gone. Asking may cost a round trip.
    fn size(&self) -> Option<[u32; 2]>;

    /// The best way to show the framebuffer here.
    fn open_output(&self, framebuffer: &Framebuffer) -> Result<Box<dyn Output>, Failed>;

    /// Whether there is nothing to show frames in for now, as while a window is minimised.
    fn is_hidden(&self) -> bool {
        false
    }

    /// Waits until the window system has drawn all that it was asked to.
    fn sync(&self) {}
}

/// How a front buffer reaches a window or pixmap.
pub trait Output: Send {
    /// Shows the front buffer, as far as contexts have flushed it.
    fn show(&mut self, framebuffer: &Framebuffer) -> Result;

    /// Swaps the buffers of the framebuffer that `gl` draws to, and shows the result.
    fn swap(&mut self, gl: &mut Context, framebuffer: &Framebuffer) -> Result {
        gl.swap_buffers()?;
        self.show(framebuffer)
    }

    /// The driver's swapchain, if frames go through one.
    fn swapchain(&mut self) -> Option<&mut Presenter> {
        None
    }

    /// Waits for the frames that are still on their way.
    fn wait_until_shown(&self) {}

    /// Whether showing is harmless once the window is gone or has another size, so that none need ask first.
    fn survives_its_window(&self) -> bool {
        false
    }

    /// Takes over what the window system has drawn, if that can be read.
    fn fetch(&mut self, _: &Framebuffer) -> Result {
        Ok(())
    }
}

impl Output for Presenter {
    fn show(&mut self, framebuffer: &Framebuffer) -> Result {
        Presenter::show(self, framebuffer)
    }

    fn swap(&mut self, gl: &mut Context, _: &Framebuffer) -> Result {
        gl.present(self)
    }

    fn swapchain(&mut self) -> Option<&mut Presenter> {
        Some(self)
    }
}

/// Presents through the driver. The error says why that cannot be done.
pub fn open_swapchain(window: impl Into<wgpu::SurfaceTarget<'static>>) -> Result<Box<dyn Output>, String> {
    let gpu = device::gpu().map_err(|Failed| "there is no device")?;
    let instance = gpu.instance().ok_or("the device is a host's")?;
    let surface = instance.create_surface(window).map_err(|error| error.to_string())?;
    Ok(Box::new(Presenter::new(gpu, surface).map_err(|error| error.to_string())?))
}
