//! Renderbuffers.

use std::sync::Arc;

use crate::base::{BackendSlot, Result, Value};
use crate::context::Context;
use crate::state::framebuffer::{
    Attached, AttachmentPoint, FramebufferTarget, RenderbufferFormat, RenderbufferObject, RenderbufferParameterName,
    RenderbufferRef, Storage,
};
use crate::state::limits::MAX_SAMPLES;

const MAX_BYTES: u64 = 1 << 30;

impl Context {
    /// Reserves unused renderbuffer names.
    #[doc(alias = "glGenRenderbuffers")]
    pub fn gen_renderbuffers(&mut self, count: u32) -> Result<Vec<u32>> {
        self.at_once("GenRenderbuffers", |gl| Ok(gl.shared.renderbuffers().reserve(count)?.collect()))
    }

    /// Reserves one unused renderbuffer name.
    pub fn gen_renderbuffer(&mut self) -> Result<u32> {
        Ok(self.gen_renderbuffers(1)?[0])
    }

    /// Deletes renderbuffers, unbinds them, and detaches them from the bound framebuffers. Unknown names are ignored.
    #[doc(alias = "glDeleteRenderbuffers")]
    pub fn delete_renderbuffers(&mut self, names: &[u32]) -> Result {
        self.at_once("DeleteRenderbuffers", |gl| {
            for &name in names {
                let Some(deleted) = gl.shared.renderbuffers().remove(name) else { continue };
                gl.state.framebuffers.renderbuffer.take_if(|bound| Arc::ptr_eq(bound, &deleted));
                gl.detach(|image| matches!(image, Attached::Renderbuffer(attached) if Arc::ptr_eq(attached, &deleted)));
            }
            Ok(())
        })
    }

    /// Whether a name is that of a renderbuffer, which it becomes when it is first bound.
    #[doc(alias = "glIsRenderbuffer")]
    pub fn is_renderbuffer(&self, name: u32) -> Result<bool> {
        self.inspect("IsRenderbuffer", |gl| Ok(gl.shared.renderbuffers().get(name).is_some()))
    }

    /// Binds a renderbuffer, and makes it if the name is new. 0 unbinds.
    #[doc(alias = "glBindRenderbuffer")]
    pub fn bind_renderbuffer(&mut self, name: u32) -> Result {
        self.at_once("BindRenderbuffer", |gl| {
            gl.state.framebuffers.renderbuffer = (name != 0).then(|| {
                gl.shared.renderbuffers().slot(name).get_or_insert_with(|| RenderbufferObject::new(name)).clone()
            });
            Ok(())
        })
    }

    /// Gives the bound renderbuffer a new image.
    #[doc(alias = "glRenderbufferStorage")]
    pub fn renderbuffer_storage(&mut self, format: impl Into<RenderbufferFormat>, size: [u32; 2]) -> Result {
        self.at_once("RenderbufferStorage", |gl| gl.define_storage(0, format.into(), size))
    }

    /// As [`renderbuffer_storage`](Self::renderbuffer_storage). From 1 to 4 `samples` give 4, and 0 none.
    #[doc(alias = "glRenderbufferStorageMultisample")]
    pub fn renderbuffer_storage_multisample(
        &mut self,
        samples: u32,
        format: impl Into<RenderbufferFormat>,
        size: [u32; 2],
    ) -> Result {
        self.at_once("RenderbufferStorageMultisample", |gl| gl.define_storage(samples, format.into(), size))
    }

    /// A property of the bound renderbuffer.
    #[doc(alias = "glGetRenderbufferParameteriv")]
    pub fn get_renderbuffer_parameter(&self, name: RenderbufferParameterName) -> Result<Value> {
        self.inspect("GetRenderbufferParameter", |gl| Ok(gl.bound_renderbuffer()?.lock().get(name)))
    }

    /// Attaches a renderbuffer to the bound framebuffer object. The name 0 detaches.
    #[doc(alias = "glFramebufferRenderbuffer")]
    pub fn framebuffer_renderbuffer(&mut self, target: FramebufferTarget, point: AttachmentPoint, name: u32) -> Result {
        self.at_once("FramebufferRenderbuffer", |gl| {
            let renderbuffer = gl.shared.renderbuffers().get(name).cloned();
            ensure!(name == 0 || renderbuffer.is_some(), InvalidOperation, "{name} is no renderbuffer's name");
            gl.attach(target, point, renderbuffer.map(Attached::Renderbuffer))
        })
    }

    fn bound_renderbuffer(&self) -> Result<&RenderbufferRef> {
        self.state
            .framebuffers
            .renderbuffer
            .as_ref()
            .ok_or_else(|| error!(InvalidOperation, "no renderbuffer is bound"))
    }

    fn define_storage(&mut self, samples: u32, format: RenderbufferFormat, size: [u32; 2]) -> Result {
        let (renderbuffer, limit) = (self.bound_renderbuffer()?, self.state.limits.framebuffer_size);
        ensure!(format.image_format().is_some(), InvalidEnum, "a renderbuffer cannot hold {format:?}");
        ensure!(size[0].max(size[1]) <= limit, InvalidValue, "the size {size:?} is past the limit of {limit} a side");
        ensure!(samples <= MAX_SAMPLES, InvalidValue, "{samples} samples are past the limit of {MAX_SAMPLES}");
        let samples = if samples > 0 { MAX_SAMPLES } else { 0 };
        let bytes: u64 = [size[0], size[1], 4, samples.max(1)].into_iter().map(u64::from).product();
        ensure!(bytes <= MAX_BYTES, OutOfMemory, "a renderbuffer of {bytes} bytes is past the limit of 1 GiB");
        *renderbuffer.lock() = Storage { format, size, samples, backend: BackendSlot::default() };
        self.shared.note_texture_change();
        Ok(())
    }
}
