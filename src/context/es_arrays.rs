//! The vertex arrays of OpenGL ES 1.1.

use super::Context;
use crate::base::Result;
use crate::state::arrays::{ClientArray, DataType, Pointer};

impl Context {
    /// Describes an array under the rules of OpenGL ES 1.1, whose positions and texture coordinates may be bytes, and
    /// whose four arrays may all be [`DataType::Fixed`]. It lacks some of OpenGL's types and sizes.
    pub fn es_pointer(
        &mut self,
        array: ClientArray,
        size: u32,
        ty: DataType,
        stride: u32,
        data: impl Into<Pointer>,
    ) -> Result {
        use DataType::*;
        const SIGNED: &[DataType] = &[Byte, Short, Fixed, Float];
        // OpenGL ES 1.1, table 2.4.
        let (call, sizes, types) = match array {
            ClientArray::Vertex => ("VertexPointer", 2..=4, SIGNED),
            ClientArray::TextureCoord => ("TexCoordPointer", 2..=4, SIGNED),
            ClientArray::Normal => ("NormalPointer", 3..=3, SIGNED),
            ClientArray::Color => ("ColorPointer", 4..=4, &[UnsignedByte, Fixed, Float][..]),
            _ => return self.named("es_pointer", Err(error!(InvalidEnum, "OpenGL ES has no array {array:?}"))),
        };
        self.inspect(call, |_| {
            ensure!(sizes.contains(&size), InvalidValue, "the size {size} is not in {sizes:?}");
            ensure!(types.contains(&ty), InvalidEnum, "the array cannot be of type {ty:?}; use one of {types:?}");
            Ok(())
        })?;
        // Every array of OpenGL's may hold floats, and all but the type is the same.
        self.set_array::<Pointer>(call, array, size, Float, stride, data.into())?;
        let arrays = &mut self.state.arrays;
        arrays.arrays[arrays.slot(array).index()].ty = ty;
        Ok(())
    }
}
