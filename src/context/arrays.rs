//! Setting up vertex arrays.

use super::Context;
use crate::base::Result;
use crate::state::arrays::{
    AddressSpace, Array, ClientArray, DataType, Interleaved, InterleavedFormat, Location, Pointer,
};
use crate::state::current::Slot;
use crate::state::dialect::Dialect;

impl Context {
    /// Lets [`Pointer::Offset`] be an address while no buffer is bound.
    pub fn set_address_space(&mut self, space: impl AddressSpace + 'static) {
        self.address_space = Some(Box::new(space));
    }

    /// Describes the positions: 2 to 4 values each. A stride of 0 means that the elements touch.
    ///
    /// Here and in the other arrays' calls, a slice that plainly holds other numbers than `ty` is refused.
    /// [`vertex_array`](Self::vertex_array) takes the size and the type from the slice.
    #[doc(alias = "glVertexPointer")]
    pub fn vertex_pointer(&mut self, size: u32, ty: DataType, stride: u32, data: impl Into<Pointer>) -> Result {
        self.set_array("VertexPointer", ClientArray::Vertex, size, ty, stride, data)
    }

    /// Describes the normals.
    #[doc(alias = "glNormalPointer")]
    pub fn normal_pointer(&mut self, ty: DataType, stride: u32, data: impl Into<Pointer>) -> Result {
        self.set_array("NormalPointer", ClientArray::Normal, 3, ty, stride, data)
    }

    /// Describes the colours: 3 or 4 values each.
    #[doc(alias = "glColorPointer")]
    pub fn color_pointer(&mut self, size: u32, ty: DataType, stride: u32, data: impl Into<Pointer>) -> Result {
        self.set_array("ColorPointer", ClientArray::Color, size, ty, stride, data)
    }

    /// Describes the secondary colours: 3 values each.
    #[doc(alias = "glSecondaryColorPointer")]
    pub fn secondary_color_pointer(
        &mut self,
        size: u32,
        ty: DataType,
        stride: u32,
        data: impl Into<Pointer>,
    ) -> Result {
        self.set_array("SecondaryColorPointer", ClientArray::SecondaryColor, size, ty, stride, data)
    }

    /// Describes the colours as Direct3D has them: a byte each of blue, green, red and alpha.
    pub fn color_pointer_bgra(&mut self, stride: u32, data: impl Into<Pointer>) -> Result {
        self.color_pointer(4, DataType::UnsignedByte, stride, data).map(|()| self.put_blue_first(Slot::COLOR))
    }

    /// [`color_pointer_bgra`](Self::color_pointer_bgra) for the secondary colours, whose alpha is ignored.
    pub fn secondary_color_pointer_bgra(&mut self, stride: u32, data: impl Into<Pointer>) -> Result {
        self.secondary_color_pointer(3, DataType::UnsignedByte, stride, data)
            .map(|()| self.put_blue_first(Slot::SECONDARY_COLOR))
    }

    fn put_blue_first(&mut self, slot: Slot) {
        let array = &mut self.state.arrays.arrays[slot.index()];
        (array.size, array.bgra) = (4, true);
    }

    /// Describes the texture coordinates of the set that the array selector names: 1 to 4 values each.
    #[doc(alias = "glTexCoordPointer")]
    pub fn tex_coord_pointer(&mut self, size: u32, ty: DataType, stride: u32, data: impl Into<Pointer>) -> Result {
        self.set_array("TexCoordPointer", ClientArray::TextureCoord, size, ty, stride, data)
    }

    /// Describes the fog coordinates.
    #[doc(alias = "glFogCoordPointer")]
    pub fn fog_coord_pointer(&mut self, ty: DataType, stride: u32, data: impl Into<Pointer>) -> Result {
        self.set_array("FogCoordPointer", ClientArray::FogCoord, 1, ty, stride, data)
    }

    /// Describes the colour indices.
    #[doc(alias = "glIndexPointer")]
    pub fn index_pointer(&mut self, ty: DataType, stride: u32, data: impl Into<Pointer>) -> Result {
        self.set_array("IndexPointer", ClientArray::Index, 1, ty, stride, data)
    }

    /// Describes the edge flags: a byte each.
    #[doc(alias = "glEdgeFlagPointer")]
    pub fn edge_flag_pointer(&mut self, stride: u32, data: impl Into<Pointer>) -> Result {
        self.set_array("EdgeFlagPointer", ClientArray::EdgeFlag, 1, DataType::UnsignedByte, stride, data)
    }

    /// Where an array's data lie.
    #[doc(alias = "glGetPointerv")]
    pub fn get_pointer(&self, array: ClientArray) -> Result<Pointer> {
        self.inspect("GetPointerv", |gl| Ok(gl.state.arrays.get(array).location.pointer()))
    }

    /// Makes draws read an array.
    #[doc(alias = "glEnableClientState")]
    pub fn enable_client_state(&mut self, array: ClientArray) -> Result {
        self.switch_array("EnableClientState", array, true)
    }

    /// Makes draws use the current value in place of an array.
    #[doc(alias = "glDisableClientState")]
    pub fn disable_client_state(&mut self, array: ClientArray) -> Result {
        self.switch_array("DisableClientState", array, false)
    }

    /// Whether draws read an array.
    pub fn is_client_state_enabled(&self, array: ClientArray) -> Result<bool> {
        self.inspect("IsEnabled", |gl| Ok(gl.state.arrays.enabled.contains(gl.state.arrays.slot(array))))
    }

    /// Describes and enables the arrays of one vertex layout, and disables the others.
    #[doc(alias = "glInterleavedArrays")]
    pub fn interleaved_arrays<P: Into<Pointer>>(&mut self, format: InterleavedFormat, stride: u32, data: P) -> Result {
        let data = data.into();
        self.at_once("InterleavedArrays", |gl| {
            data.check_source::<P>(DataType::Float, 2, true)?;
            let location = Location::new(data, gl.state.arrays.array_buffer.as_ref());
            gl.interleave(Interleaved { format, stride, location });
            Ok(())
        })
    }

    /// In the `Ext` dialect, sets how many coordinate sets lie at the start of each interleaved vertex.
    /// It may also come right after [`interleaved_arrays`](Self::interleaved_arrays).
    #[doc(alias = "glInterleavedTextureCoordSetsEXT")]
    pub fn interleaved_texture_coord_sets(&mut self, factor: u32) -> Result {
        self.at_once("InterleavedTextureCoordSetsEXT", |gl| {
            let sets = gl.state.limits.texture_units;
            ensure!((1..=sets).contains(&factor), InvalidValue, "the factor {factor} is not in 1..={sets}");
            gl.state.arrays.interleave_factor = factor;
            if factor > 1 {
                gl.note_if_ignored("InterleavedTextureCoordSetsEXT", Dialect::Ext);
            }
            if let Some(call) = gl.state.arrays.last_interleaved.take() {
                gl.interleave(call);
            }
            Ok(())
        })
    }

    /// EXT_compiled_vertex_array: promises that some elements stay as they are. Draws read them all the same.
    #[doc(alias = "glLockArraysEXT")]
    pub fn lock_arrays(&mut self, first: u32, count: u32) -> Result {
        self.at_once("LockArraysEXT", |gl| {
            ensure!(count > 0, InvalidValue, "the count is 0");
            ensure!(gl.state.arrays.locked.is_none(), InvalidOperation, "the arrays are locked already");
            gl.state.arrays.locked = Some([first, count]);
            Ok(())
        })
    }

    /// Ends [`lock_arrays`](Self::lock_arrays).
    #[doc(alias = "glUnlockArraysEXT")]
    pub fn unlock_arrays(&mut self) -> Result {
        self.at_once("UnlockArraysEXT", |gl| {
            gl.state.arrays.locked.take().map(drop).ok_or_else(|| error!(InvalidOperation, "the arrays are not locked"))
        })
    }

    fn switch_array(&mut self, call: &'static str, array: ClientArray, on: bool) -> Result {
        self.at_once(call, |gl| {
            let arrays = &mut gl.state.arrays;
            arrays.enabled.set(arrays.slot(array), on);
            arrays.last_interleaved = None;
            Ok(())
        })
    }

    #[inline(always)]
    pub(super) fn set_array<P: Into<Pointer>>(
        &mut self,
        call: &'static str,
        array: ClientArray,
        size: u32,
        ty: DataType,
        stride: u32,
        data: P,
    ) -> Result {
        use DataType::*;
        const COLOR_TYPES: &[DataType] = &[Byte, UnsignedByte, Short, UnsignedShort, Int, UnsignedInt, Float, Double];
        // OpenGL 1.5, table 2.4.
        let (sizes, types): (_, &[DataType]) = match array {
            ClientArray::Vertex => (2..=4, &[Short, Int, Float, Double]),
            ClientArray::TextureCoord => (1..=4, &[Short, Int, Float, Double]),
            ClientArray::Normal => (3..=3, &[Byte, Short, Int, Float, Double]),
            ClientArray::Color => (3..=4, COLOR_TYPES),
            ClientArray::SecondaryColor => (3..=3, COLOR_TYPES),
            ClientArray::FogCoord => (1..=1, &[Float, Double]),
            ClientArray::Index | ClientArray::EdgeFlag => (1..=1, &[UnsignedByte, Short, Int, Float, Double]),
        };
        let data = data.into();
        self.at_once(call, |gl| {
            ensure!(sizes.contains(&size), InvalidValue, "the size {size} is not in {sizes:?}");
            ensure!(types.contains(&ty), InvalidEnum, "the array cannot be of type {ty:?}; use one of {types:?}");
            data.check_source::<P>(ty, size, stride > size * ty.bytes())?;
            let arrays = &mut gl.state.arrays;
            let location = Location::new(data, arrays.array_buffer.as_ref());
            let slot = arrays.slot(array);
            arrays.arrays[slot.index()] = Array::conventional(slot, size, ty, stride, location);
            arrays.last_interleaved = None;
            Ok(())
        })
    }

    fn interleave(&mut self, call: Interleaved) {
        let arrays = &mut self.state.arrays;
        let sets = match self.state.dialect {
            Dialect::Ext => {
                (0..self.state.texturing.units.len()).for_each(|set| arrays.enabled.set(Slot::tex_coord(set), false));
                0..arrays.interleave_factor as usize
            }
            _ => arrays.array_set..arrays.array_set + 1,
        };
        let [tex_coord, color, normal, position] = call.format.parts();
        let parts = sets.map(|set| (Slot::tex_coord(set), tex_coord));
        let parts = parts.chain([(Slot::COLOR, color), (Slot::NORMAL, normal), (Slot::POSITION, position)]);
        let packed = parts.clone().map(|(_, (size, ty))| size * ty.bytes()).sum();
        let stride = if call.stride == 0 { packed } else { call.stride };
        let mut location = call.location.clone();
        for (slot, (size, ty)) in parts {
            arrays.enabled.set(slot, size > 0);
            if size > 0 {
                arrays.arrays[slot.index()] = Array::conventional(slot, size, ty, stride, location.clone());
                location.offset = location.offset.wrapping_add((size * ty.bytes()) as usize);
            }
        }
        for slot in [Slot::EDGE_FLAG, Slot::INDEX, Slot::SECONDARY_COLOR, Slot::FOG_COORD] {
            arrays.enabled.set(slot, false);
        }
        arrays.last_interleaved = Some(call).filter(|_| self.state.dialect == Dialect::Ext);
    }
}
