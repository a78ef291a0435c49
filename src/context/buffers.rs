//! Buffer objects.

use std::sync::Arc;

use super::Context;
use crate::base::{Result, Value, try_filled};
use crate::state::buffer::{
    BufferAccess, BufferData, BufferObject, BufferParameterName, BufferRef, BufferTarget, BufferUsage,
};

impl Context {
    /// Reserves unused buffer names.
    #[doc(alias = "glGenBuffers")]
    pub fn gen_buffers(&mut self, count: u32) -> Result<Vec<u32>> {
        self.at_once("GenBuffers", |gl| Ok(gl.shared.buffers().reserve(count)?.collect()))
    }

    /// Reserves one unused buffer name.
    pub fn gen_buffer(&mut self) -> Result<u32> {
        Ok(self.gen_buffers(1)?[0])
    }

    /// Deletes buffers, and unbinds them in this context. Unknown names are ignored.
    #[doc(alias = "glDeleteBuffers")]
    pub fn delete_buffers(&mut self, names: &[u32]) -> Result {
        self.at_once("DeleteBuffers", |gl| {
            for buffer in names.iter().filter_map(|&name| gl.shared.buffers().remove(name)) {
                buffer.lock().mapped = false;
                if let Some(version) = buffer.lock().static_version() {
                    gl.static_meshes.forget(version);
                }
                gl.state.arrays.unbind(&buffer);
                gl.state.pixel_buffers.unbind(|bound| Arc::ptr_eq(bound, &buffer));
            }
            Ok(())
        })
    }

    /// Whether a name is that of a buffer, which it becomes when it is first bound.
    #[doc(alias = "glIsBuffer")]
    pub fn is_buffer(&self, name: u32) -> Result<bool> {
        self.inspect("IsBuffer", |gl| Ok(gl.shared.buffers().get(name).is_some()))
    }

    /// Binds a buffer, and makes it if the name is new. 0 unbinds.
    #[doc(alias = "glBindBuffer")]
    pub fn bind_buffer(&mut self, target: BufferTarget, name: u32) -> Result {
        self.at_once("BindBuffer", |gl| {
            let buffer = (name != 0)
                .then(|| gl.shared.buffers().slot(name).get_or_insert_with(|| BufferObject::new(name)).clone());
            match target {
                BufferTarget::Array => gl.state.arrays.array_buffer = buffer,
                BufferTarget::ElementArray => gl.state.arrays.element_buffer = buffer,
                BufferTarget::PixelPack => gl.state.pixel_buffers.pack = buffer,
                BufferTarget::PixelUnpack => gl.state.pixel_buffers.unpack = buffer,
            }
            Ok(())
        })
    }

    /// Gives the bound buffer new contents.
    #[doc(alias = "glBufferData")]
    pub fn buffer_data<T: bytemuck::Pod>(&mut self, target: BufferTarget, data: &[T], usage: BufferUsage) -> Result {
        self.refill(target, size_of_val(data), bytemuck::cast_slice(data), usage)
    }

    /// Gives the bound buffer `size` bytes of zeros, as `glBufferData` with a null pointer does.
    pub fn buffer_data_zeroed(&mut self, target: BufferTarget, size: usize, usage: BufferUsage) -> Result {
        self.refill(target, size, &[], usage)
    }

    /// Replaces part of the bound buffer. Draws that came before do not see the change.
    #[doc(alias = "glBufferSubData")]
    pub fn buffer_sub_data<T: bytemuck::Pod>(&mut self, target: BufferTarget, offset: usize, data: &[T]) -> Result {
        self.with_buffer("BufferSubData", target, |buffer| {
            buffer.range(offset, size_of_val(data))?.copy_from_slice(bytemuck::cast_slice(data));
            buffer.touch();
            Ok(())
        })
    }

    /// Reads part of the bound buffer.
    #[doc(alias = "glGetBufferSubData")]
    pub fn get_buffer_sub_data<T: bytemuck::Pod>(&self, target: BufferTarget, offset: usize, out: &mut [T]) -> Result {
        self.with_buffer("GetBufferSubData", target, |buffer| {
            let bytes = buffer.range(offset, size_of_val(out))?;
            bytemuck::cast_slice_mut(out).copy_from_slice(bytes);
            Ok(())
        })
    }

    /// Maps the bound buffer for [`with_mapped_buffer`](Self::with_mapped_buffer). It cannot be drawn from meanwhile.
    #[doc(alias = "glMapBuffer")]
    pub fn map_buffer(&mut self, target: BufferTarget, access: BufferAccess) -> Result {
        self.with_buffer("MapBuffer", target, |buffer| {
            ensure!(!buffer.mapped, InvalidOperation, "the buffer is mapped already");
            buffer.bytes()?;
            (buffer.mapped, buffer.access) = (true, access);
            Ok(())
        })
    }

    /// Lends the bytes of the bound buffer, which must be mapped. Their address holds until it is unmapped.
    pub fn with_mapped_buffer<T>(&mut self, target: BufferTarget, access: impl FnOnce(&mut [u8]) -> T) -> Result<T> {
        self.with_buffer("with_mapped_buffer", target, |buffer| {
            ensure!(buffer.mapped, InvalidOperation, "the buffer is not mapped");
            buffer.bytes().map(access)
        })
    }

    /// Lends `len` bytes of the bound pixel buffer from `offset` on, after the checks that a command which keeps its
    /// pixels there makes. Their numbers have `alignment` bytes each. The address holds until the buffer is refilled.
    pub fn with_pixel_buffer<T>(
        &self,
        target: BufferTarget,
        offset: usize,
        len: usize,
        alignment: usize,
        access: impl FnOnce(&mut [u8]) -> T,
    ) -> Result<T> {
        let mut buffer = self.bound_buffer(target)?.lock();
        let range = buffer.pixel_range(offset, len, alignment)?;
        buffer.touch();
        Ok(access(&mut buffer.bytes()?[range]))
    }

    /// The name of the buffer that is bound to a target, or 0.
    #[inline]
    pub fn buffer_binding(&self, target: BufferTarget) -> u32 {
        self.binding(target).map_or(0, |buffer| buffer.name)
    }

    /// Ends [`map_buffer`](Self::map_buffer).
    #[doc(alias = "glUnmapBuffer")]
    pub fn unmap_buffer(&mut self, target: BufferTarget) -> Result {
        self.with_buffer("UnmapBuffer", target, |buffer| {
            ensure!(buffer.mapped, InvalidOperation, "the buffer is not mapped");
            buffer.mapped = false;
            buffer.touch();
            Ok(())
        })
    }

    /// A parameter of the bound buffer.
    #[doc(alias = "glGetBufferParameteriv")]
    pub fn get_buffer_parameter(&self, target: BufferTarget, name: BufferParameterName) -> Result<Value> {
        self.with_buffer("GetBufferParameter", target, |buffer| {
            Ok(match name {
                BufferParameterName::Size => buffer.size().into(),
                BufferParameterName::Usage => buffer.usage.into(),
                BufferParameterName::Access => buffer.access.into(),
                BufferParameterName::Mapped => buffer.mapped.into(),
            })
        })
    }

    fn refill(&self, target: BufferTarget, size: usize, start: &[u8], usage: BufferUsage) -> Result {
        self.with_buffer("BufferData", target, |buffer| {
            let mut bytes = try_filled(0, size)?;
            bytes[..start.len()].copy_from_slice(start);
            buffer.replace(bytes);
            (buffer.usage, buffer.access, buffer.mapped) = (usage, BufferAccess::ReadWrite, false);
            Ok(())
        })
    }

    fn with_buffer<T>(
        &self,
        call: &'static str,
        target: BufferTarget,
        apply: impl FnOnce(&mut BufferData) -> Result<T>,
    ) -> Result<T> {
        self.inspect(call, |gl| apply(&mut gl.bound_buffer(target)?.lock()))
    }

    pub(super) fn bound_buffer(&self, target: BufferTarget) -> Result<&BufferRef> {
        self.binding(target).ok_or_else(|| error!(InvalidOperation, "no buffer is bound to {target:?}"))
    }

    #[inline]
    fn binding(&self, target: BufferTarget) -> Option<&BufferRef> {
        match target {
            BufferTarget::Array => self.state.arrays.array_buffer.as_ref(),
            BufferTarget::ElementArray => self.state.arrays.element_buffer.as_ref(),
            BufferTarget::PixelPack => self.state.pixel_buffers.pack.as_ref(),
            BufferTarget::PixelUnpack => self.state.pixel_buffers.unpack.as_ref(),
        }
    }
}
