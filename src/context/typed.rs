//! Commands that take the size and the type of their data from a slice.

use glam::Mat4;

use super::Context;
use crate::base::{Element, NormalizedElement, Result};
use crate::pixels::{PixelFormat, PixelLayout, PixelType, SliceType};
use crate::state::arrays::{ClientArray, DataType};

/// A matrix as plain numbers, one column after another as in GL: `[f32; 16]` or `[[f32; 4]; 4]`.
pub trait MatrixArray {
    /// The same matrix as glam's.
    fn to_mat4(&self) -> Mat4;
}

impl MatrixArray for [f32; 16] {
    fn to_mat4(&self) -> Mat4 {
        Mat4::from_cols_array(self)
    }
}

impl MatrixArray for [[f32; 4]; 4] {
    fn to_mat4(&self) -> Mat4 {
        Mat4::from_cols_array_2d(self)
    }
}

impl Context {
    /// Copies the positions, of 2 to 4 numbers each, and enables their array.
    pub fn vertex_array<T: Element>(&mut self, positions: &[T]) -> Result {
        self.use_array("vertex_array", ClientArray::Vertex, positions)
    }

    /// Copies the normals, of 3 signed numbers each, and enables their array.
    pub fn normal_array<T: NormalizedElement>(&mut self, normals: &[T]) -> Result {
        self.use_array("normal_array", ClientArray::Normal, normals)
    }

    /// Copies the colours, of 3 or 4 numbers each, and enables their array.
    pub fn color_array<T: NormalizedElement>(&mut self, colors: &[T]) -> Result {
        self.use_array("color_array", ClientArray::Color, colors)
    }

    /// Copies the secondary colours, of 3 numbers each, and enables their array.
    pub fn secondary_color_array<T: NormalizedElement>(&mut self, colors: &[T]) -> Result {
        self.use_array("secondary_color_array", ClientArray::SecondaryColor, colors)
    }

    /// Copies the fog coordinates, and enables their array.
    pub fn fog_coord_array(&mut self, distances: &[f32]) -> Result {
        self.use_array("fog_coord_array", ClientArray::FogCoord, distances)
    }

    /// Copies a set's texture coordinates, of 1 to 4 numbers each, and enables their array. No selector changes.
    pub fn tex_coord_array<T: Element>(&mut self, set: u32, coords: &[T]) -> Result {
        const CALL: &str = "tex_coord_array";
        let set = self.inspect(CALL, |gl| super::units::nth_index(set, gl.state.limits.texture_units))?;
        let selected = std::mem::replace(&mut self.state.arrays.array_set, set);
        let result = self.use_array(CALL, ClientArray::TextureCoord, coords);
        self.state.arrays.array_set = selected;
        result
    }

    fn use_array<T: Element>(&mut self, call: &'static str, array: ClientArray, data: &[T]) -> Result {
        self.set_array(call, array, T::COUNT as u32, DataType::of::<T>(), 0, data)?;
        self.enable_client_state(array)
    }

    /// [`read_pixels`](Self::read_pixels) in the type of `out`, with no padding between the rows.
    pub fn read_pixels_into<T: NormalizedElement>(
        &mut self,
        origin: [i32; 2],
        size: [u32; 2],
        format: PixelFormat,
        out: &mut [T],
    ) -> Result {
        let (ty, slice) = (PixelType::of::<T>(), SliceType::Own(T::COUNT));
        self.inspect("ReadPixels", |_| slice.check(PixelLayout::new(format, ty)?))?;
        let settings = self.state.pack;
        self.state.pack = slice.storage(&settings);
        let result = self.read_pixels(origin, size, format, ty, out);
        self.state.pack = settings;
        result
    }

    /// [`load_matrix`](Self::load_matrix) from plain numbers, such as another library's matrix gives.
    pub fn load_matrix_array(&mut self, columns: &impl MatrixArray) -> Result {
        self.load_matrix(columns.to_mat4())
    }

    /// [`mult_matrix`](Self::mult_matrix) from plain numbers, such as another library's matrix gives.
    pub fn mult_matrix_array(&mut self, columns: &impl MatrixArray) -> Result {
        self.mult_matrix(columns.to_mat4())
    }
}
