//! Framebuffer objects: their names, their images, and keeping the renderer's targets in step with them.

mod blit;
mod renderbuffers;

use std::sync::Arc;

use super::Context;
use super::tex_image::check_level;
use crate::base::{Result, Value};
use crate::gpu::Side;
use crate::state::fragment::Buffer;
use crate::state::framebuffer::{
    Attached, AttachmentParameterName, AttachmentPoint, Complete, FramebufferObject, FramebufferRef, FramebufferStatus,
    FramebufferTarget, Incomplete,
};
use crate::state::surface::{Bits, Surface};
use crate::state::texture::{ImageTarget, Slice, TextureTarget};

fn complete(framebuffer: &FramebufferRef, side: Side) -> Result<Complete, Incomplete> {
    let data = framebuffer.lock();
    data.complete(if side == Side::Read { [data.read_buffer, Buffer::None] } else { data.draw_buffers })
}

impl Context {
    /// Reserves unused names of framebuffer objects.
    #[doc(alias = "glGenFramebuffers")]
    pub fn gen_framebuffers(&mut self, count: u32) -> Result<Vec<u32>> {
        self.at_once("GenFramebuffers", |gl| Ok(gl.shared.framebuffers().reserve(count)?.collect()))
    }

    /// Reserves one unused name of a framebuffer object.
    pub fn gen_framebuffer(&mut self) -> Result<u32> {
        Ok(self.gen_framebuffers(1)?[0])
    }

    /// Deletes framebuffer objects, and unbinds them in this context. Unknown names are ignored.
    #[doc(alias = "glDeleteFramebuffers")]
    pub fn delete_framebuffers(&mut self, names: &[u32]) -> Result {
        self.at_once("DeleteFramebuffers", |gl| {
            for deleted in names.iter().filter_map(|&name| gl.shared.framebuffers().remove(name)) {
                for binding in [&mut gl.state.framebuffers.draw, &mut gl.state.framebuffers.read] {
                    binding.take_if(|bound| Arc::ptr_eq(bound, &deleted));
                }
            }
            gl.targets_epoch = None;
            Ok(())
        })
    }

    /// Whether a name is that of a framebuffer object, which it becomes when it is first bound.
    #[doc(alias = "glIsFramebuffer")]
    pub fn is_framebuffer(&self, name: u32) -> Result<bool> {
        self.inspect("IsFramebuffer", |gl| Ok(gl.shared.framebuffers().get(name).is_some()))
    }

    /// Draws to or reads from a framebuffer object, and makes it if the name is new. 0 is the context's own target.
    ///
    /// What is drawn into a texture stays on the GPU. The viewport is not changed.
    #[doc(alias = "glBindFramebuffer")]
    pub fn bind_framebuffer(&mut self, target: FramebufferTarget, name: u32) -> Result {
        self.at_once("BindFramebuffer", |gl| {
            let object = (name != 0).then(|| {
                gl.shared.framebuffers().slot(name).get_or_insert_with(|| FramebufferObject::new(name)).clone()
            });
            if target != FramebufferTarget::Read {
                gl.state.framebuffers.draw = object.clone();
            }
            if target != FramebufferTarget::Draw {
                gl.state.framebuffers.read = object;
            }
            gl.targets_epoch = None;
            Ok(())
        })
    }

    /// Whether the bound framebuffer can be used. If not, the log tells the cause and the cure.
    #[doc(alias = "glCheckFramebufferStatus")]
    pub fn check_framebuffer_status(&self, target: FramebufferTarget) -> Result<FramebufferStatus> {
        self.inspect("CheckFramebufferStatus", |gl| {
            let Some(framebuffer) = gl.state.framebuffers.get(target) else {
                return Ok(gl.window_surface().map_or(FramebufferStatus::Undefined, |_| FramebufferStatus::Complete));
            };
            Ok(complete(framebuffer, Side::Draw).map_or_else(
                |cause| {
                    gl.log.once(cause, format_args!("framebuffer {} is incomplete: {cause}", framebuffer.name));
                    cause.status()
                },
                |_| FramebufferStatus::Complete,
            ))
        })
    }

    /// Attaches a level of a 1D texture to the bound framebuffer object. The name 0 detaches.
    #[doc(alias = "glFramebufferTexture1D")]
    pub fn framebuffer_texture_1d(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        name: u32,
        level: u32,
    ) -> Result {
        self.at_once("FramebufferTexture1D", |gl| {
            gl.attach_texture(target, point, name, (ImageTarget::Texture1D, 1), [level, 0])
        })
    }

    /// Attaches a level of a 2D, rectangle or detail texture, or of a cube's face. The name 0 detaches.
    #[doc(alias = "glFramebufferTexture2D")]
    pub fn framebuffer_texture_2d(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: ImageTarget,
        name: u32,
        level: u32,
    ) -> Result {
        self.at_once("FramebufferTexture2D", |gl| gl.attach_texture(target, point, name, (image, 2), [level, 0]))
    }

    /// Attaches one slice of a level of a 3D texture. The name 0 detaches.
    #[doc(alias = "glFramebufferTexture3D", alias = "glFramebufferTextureLayer")]
    pub fn framebuffer_texture_3d(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        name: u32,
        level: u32,
        slice: u32,
    ) -> Result {
        self.at_once("FramebufferTexture3D", |gl| {
            gl.attach_texture(target, point, name, (ImageTarget::Texture3D, 3), [level, slice])
        })
    }

    /// A property of an image of the bound framebuffer.
    #[doc(alias = "glGetFramebufferAttachmentParameteriv")]
    pub fn get_framebuffer_attachment_parameter(
        &self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        name: AttachmentParameterName,
    ) -> Result<Value> {
        self.inspect("GetFramebufferAttachmentParameter", |gl| {
            let Some(framebuffer) = gl.state.framebuffers.get(target) else {
                return window_parameter(&gl.window_surface().unwrap_or_default(), point, name);
            };
            let is_ambiguous = point == AttachmentPoint::DepthStencil && name == AttachmentParameterName::ComponentType;
            ensure!(!is_ambiguous, InvalidOperation, "depth and stencil have no common type");
            match framebuffer.lock().attached(point)? {
                Some(image) => image.get(name, point == AttachmentPoint::Stencil),
                None => name.of_nothing(),
            }
        })
    }

    /// Derives all levels of the bound texture from its base level. Those of a rendered image stay on the GPU.
    #[doc(alias = "glGenerateMipmap")]
    pub fn generate_mipmap(&mut self, target: TextureTarget) -> Result {
        self.at_once("GenerateMipmap", |gl| {
            ensure!(target.has_mipmaps(), InvalidEnum, "a {target:?} has no mipmaps");
            let texture = gl.bound(target);
            let mut texture = texture.lock();
            ensure!(!texture.is_hosted(), InvalidOperation, "only the host can change the texels of its texture");
            let base = |face| texture.image(face, texture.base_level()).map(|image| image.info);
            let is_whole =
                target.faces() == 1 || (0..target.faces()).all(|face| base(face).is_some() && base(face) == base(0));
            ensure!(is_whole, InvalidOperation, "the six faces of the cube map's base level are not all alike");
            (0..target.faces()).try_for_each(|face| gl.make_mipmaps(&mut texture, face))
        })
    }

    fn attach_texture(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        name: u32,
        (image, axes): (ImageTarget, usize),
        [level, depth]: [u32; 2],
    ) -> Result {
        if name == 0 {
            return self.attach(target, point, None);
        }
        let texture = self.shared.textures().get(name).cloned();
        let texture = texture.ok_or_else(|| error!(InvalidOperation, "{name} is no texture's name"))?;
        let (made_as, limits) = (texture.target, &self.state.limits);
        let suits = made_as == image.texture_target() && made_as.axes() == axes && !image.is_proxy();
        ensure!(suits, InvalidOperation, "texture {name} is a {made_as:?}, which this call cannot attach as {image:?}");
        check_level(limits, image, level, axes)?;
        ensure!(level <= limits.texture_size.ilog2(), InvalidValue, "level {level} cannot be attached");
        ensure!(depth < limits.texture_size_3d, InvalidValue, "no texture has a slice {depth}");
        self.attach(target, point, Some(Attached::Texture(texture, Slice { face: image.face(), level, depth })))
    }

    fn attach(&mut self, target: FramebufferTarget, point: AttachmentPoint, image: Option<Attached>) -> Result {
        let framebuffer = self.state.framebuffers.get(target);
        let framebuffer = framebuffer.ok_or_else(|| error!(InvalidOperation, "no framebuffer object is bound"))?;
        framebuffer.lock().attach(point, image)?;
        self.shared.note_texture_change();
        Ok(())
    }

    /// Takes deleted images out of the bound framebuffers.
    pub(super) fn detach(&self, is_gone: impl Fn(&Attached) -> bool) {
        if self.state.framebuffers.draw.is_some() || self.state.framebuffers.read.is_some() {
            self.state.framebuffers.detach(is_gone);
            self.shared.note_texture_change();
        }
    }

    /// Sets the read buffer of the bound framebuffer object, and tells whether there is one.
    pub(super) fn choose_object_read_buffer(&self, buffer: Buffer) -> Result<bool> {
        let Some(framebuffer) = &self.state.framebuffers.read else { return Ok(false) };
        if buffer != Buffer::None {
            buffer.require_attachment()?;
        }
        if std::mem::replace(&mut framebuffer.lock().read_buffer, buffer) != buffer {
            self.shared.note_texture_change();
        }
        Ok(true)
    }

    pub(super) fn object_read_buffer(&self) -> Option<Buffer> {
        Some(self.state.framebuffers.read.as_ref()?.lock().read_buffer)
    }

    /// That of the context's own target.
    pub(super) fn window_surface(&self) -> Option<Surface> {
        self.renderer.as_ref()?.window_surface()
    }

    /// What is drawn to, as it is now. The state's surface catches up only when a command needs it.
    pub(super) fn draw_surface(&self) -> Surface {
        match &self.state.framebuffers.draw {
            Some(framebuffer) => complete(framebuffer, Side::Draw).map(|complete| complete.surface).ok(),
            None => self.window_surface(),
        }
        .unwrap_or_default()
    }

    /// Hands the renderer the images of the bound objects. Any change to a texture or an object may have replaced them.
    #[cold]
    pub(super) fn follow_objects(&mut self) {
        let Some(renderer) = &mut self.renderer else { return };
        self.targets_epoch = Some(self.shared.texture_epoch());
        let bindings = &self.state.framebuffers;
        for (side, binding) in [(Side::Draw, &bindings.draw), (Side::Read, &bindings.read)] {
            let object = binding.as_ref().map(|bound| complete(bound, side).map_err(|cause| cause.error(bound.name)));
            if object.iter().flatten().any(|complete| complete.is_deep) {
                const DEEP: &str =
                    "a texture of more than 8 bits a colour keeps only 8 once it is in a framebuffer object";
                self.log.once(DEEP, DEEP);
            }
            if renderer.set_object(side, object) {
                self.shared.note_texture_change();
            }
        }
    }
}

fn window_parameter(surface: &Surface, point: AttachmentPoint, name: AttachmentParameterName) -> Result<Value> {
    const FRAMEBUFFER_DEFAULT: u32 = 0x8218;
    let all = surface.bits();
    let colors = Bits { depth: 0, stencil: 0, ..all };
    let (exists, bits) = match point {
        AttachmentPoint::FrontLeft => (all.color > 0, colors),
        AttachmentPoint::BackLeft => (surface.double_buffer, colors),
        AttachmentPoint::FrontRight | AttachmentPoint::BackRight => (false, colors),
        AttachmentPoint::WindowDepth => (all.depth > 0, Bits { color: 0, alpha: 0, ..all }),
        AttachmentPoint::WindowStencil => (all.stencil > 0, Bits { color: 0, alpha: 0, ..all }),
        _ => return Err(error!(InvalidEnum, "only a framebuffer object has an attachment {point:?}")),
    };
    match name {
        _ if !exists => name.of_nothing(),
        AttachmentParameterName::ObjectType => Ok(FRAMEBUFFER_DEFAULT.into()),
        _ => name.of_image(bits, point == AttachmentPoint::WindowStencil),
    }
}
