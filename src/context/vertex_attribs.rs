//! ARB_vertex_program's generic attributes. They share no storage with the conventional ones.

use glam::Vec4;

use super::Context;
use crate::base::{Result, Value};
use crate::state::arrays::{Array, DataType, Location, Pointer};
use crate::state::current::Slot;
use crate::state::limits::MAX_VERTEX_ATTRIBS;

tokens! {
    /// What [`Context::get_vertex_attrib`] reads.
    pub enum VertexAttribName {
        ArrayEnabled = 0x8622 as "GL_VERTEX_ATTRIB_ARRAY_ENABLED_ARB",
        ArraySize = 0x8623 as "GL_VERTEX_ATTRIB_ARRAY_SIZE_ARB",
        ArrayStride = 0x8624 as "GL_VERTEX_ATTRIB_ARRAY_STRIDE_ARB",
        ArrayType = 0x8625 as "GL_VERTEX_ATTRIB_ARRAY_TYPE_ARB",
        ArrayNormalized = 0x886A as "GL_VERTEX_ATTRIB_ARRAY_NORMALIZED_ARB",
        ArrayBufferBinding = 0x889F as "GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING_ARB",
        /// Attribute 0 has none.
        Current = 0x8626 as "GL_CURRENT_VERTEX_ATTRIB_ARB",
    }
}

#[inline]
fn slot(index: u32) -> Result<Slot> {
    ensure!(
        (index as usize) < MAX_VERTEX_ATTRIBS,
        InvalidValue,
        "there is no attribute {index} among {MAX_VERTEX_ATTRIBS}"
    );
    Ok(Slot::generic(index as usize))
}

impl Context {
    /// Sets the current value of a vertex program's `vertex.attrib[index]`. Index 0 adds a vertex instead.
    #[inline]
    #[doc(alias = "glVertexAttrib4fvARB")]
    pub fn vertex_attrib(&mut self, index: u32, value: impl Into<Vec4>) -> Result {
        match slot(index) {
            Err(error) => return self.refuse(error.in_call("VertexAttribARB")),
            Ok(_) if index == 0 => self.vertex4(value),
            Ok(slot) => self.attribute(slot, value.into()),
        }
        Ok(())
    }

    /// Describes the array of a generic attribute: 1 to 4 values each. `normalized` scales integers as colours are.
    #[doc(alias = "glVertexAttribPointerARB")]
    pub fn vertex_attrib_pointer<P: Into<Pointer>>(
        &mut self,
        index: u32,
        size: u32,
        ty: DataType,
        normalized: bool,
        stride: u32,
        data: P,
    ) -> Result {
        let data = data.into();
        self.at_once("VertexAttribPointerARB", |gl| {
            let slot = slot(index)?;
            ensure!((1..=4).contains(&size), InvalidValue, "the size {size} is not in 1..=4");
            data.check_source::<P>(ty, size, stride > size * ty.bytes())?;
            let location = Location::new(data, gl.state.arrays.array_buffer.as_ref());
            gl.state.arrays.arrays[slot.index()] = Array { size, bgra: false, ty, normalized, stride, location };
            Ok(())
        })
    }

    /// [`color_pointer_bgra`](Self::color_pointer_bgra) for a generic attribute.
    pub fn vertex_attrib_pointer_bgra(&mut self, index: u32, stride: u32, data: impl Into<Pointer>) -> Result {
        self.vertex_attrib_pointer(index, 4, DataType::UnsignedByte, true, stride, data.into())?;
        self.state.arrays.arrays[slot(index)?.index()].bgra = true;
        Ok(())
    }

    /// Makes draws read a generic attribute's array. That of attribute 0 takes the place of the vertex array.
    #[doc(alias = "glEnableVertexAttribArrayARB")]
    pub fn enable_vertex_attrib_array(&mut self, index: u32) -> Result {
        self.at_once("EnableVertexAttribArrayARB", |gl| slot(index).map(|slot| gl.state.arrays.enabled.set(slot, true)))
    }

    /// Makes draws use the current value in place of a generic attribute's array.
    #[doc(alias = "glDisableVertexAttribArrayARB")]
    pub fn disable_vertex_attrib_array(&mut self, index: u32) -> Result {
        self.at_once("DisableVertexAttribArrayARB", |gl| {
            slot(index).map(|slot| gl.state.arrays.enabled.set(slot, false))
        })
    }

    /// The current value of a generic attribute, or a setting of its array.
    #[doc(alias = "glGetVertexAttribfvARB")]
    pub fn get_vertex_attrib(&self, index: u32, name: VertexAttribName) -> Result<Value> {
        self.inspect("GetVertexAttribARB", |gl| {
            let slot = slot(index)?;
            let array = &gl.state.arrays.arrays[slot.index()];
            Ok(match name {
                VertexAttribName::ArrayEnabled => gl.state.arrays.enabled.contains(slot).into(),
                VertexAttribName::ArraySize => array.size_or_order().into(),
                VertexAttribName::ArrayStride => array.stride.into(),
                VertexAttribName::ArrayType => array.ty.into(),
                VertexAttribName::ArrayNormalized => array.normalized.into(),
                VertexAttribName::ArrayBufferBinding => array.location.buffer().map_or(0, |buffer| buffer.name).into(),
                VertexAttribName::Current => {
                    ensure!(index != 0, InvalidOperation, "attribute 0 has no current value");
                    gl.state.current.get(slot).into()
                }
            })
        })
    }

    /// Where the data of a generic attribute's array lie.
    #[doc(alias = "glGetVertexAttribPointervARB")]
    pub fn get_vertex_attrib_pointer(&self, index: u32) -> Result<Pointer> {
        self.inspect("GetVertexAttribPointervARB", |gl| {
            Ok(gl.state.arrays.arrays[slot(index)?.index()].location.pointer())
        })
    }
}
