//! `Begin`, `End`, and the commands between them.

use glam::{Vec2, Vec3, Vec4};

use super::Context;
use super::command::Effect;
use super::drawing::list_compiler::Op;
use crate::base::Result;
use crate::state::current::Slot;
use crate::state::enables::set_bits;
use crate::state::raster::Primitive;

impl Context {
    /// Starts a primitive. Until [`end`](Self::end), only vertices, their attributes, materials,
    /// evaluators and list calls are allowed.
    #[inline]
    pub fn begin(&mut self, primitive: Primitive) -> Result {
        if self.lists.is_compiling() { self.record(Op::Begin(primitive), 0) } else { self.start_primitive(primitive) }
    }

    /// Ends the primitive. Vertices that complete no shape are dropped.
    #[inline]
    pub fn end(&mut self) -> Result {
        if self.lists.is_compiling() { self.record(Op::End, 0) } else { self.end_primitive() }
    }

    /// Adds a vertex with the current attributes. Outside a primitive it does nothing.
    #[inline]
    pub fn vertex4(&mut self, position: impl Into<Vec4>) {
        let position = position.into();
        if self.lists.is_compiling() { self.record_quietly(Op::Vertex(position)) } else { self.add_vertex(position) }
    }

    /// [`vertex4`](Self::vertex4) with w = 1.
    #[inline]
    pub fn vertex3(&mut self, position: impl Into<Vec3>) {
        self.vertex4(position.into().extend(1.0));
    }

    /// [`vertex4`](Self::vertex4) with z = 0 and w = 1.
    #[inline]
    pub fn vertex2(&mut self, position: impl Into<Vec2>) {
        self.vertex3(position.into().extend(0.0));
    }

    /// Sets the current colour.
    #[inline]
    pub fn color4(&mut self, color: impl Into<Vec4>) {
        self.attribute(Slot::COLOR, color.into());
    }

    /// [`color4`](Self::color4) with alpha 1.
    #[inline]
    pub fn color3(&mut self, color: impl Into<Vec3>) {
        self.color4(color.into().extend(1.0));
    }

    /// Sets the current secondary colour.
    #[inline]
    pub fn secondary_color(&mut self, color: impl Into<Vec3>) {
        self.attribute(Slot::SECONDARY_COLOR, color.into().extend(1.0));
    }

    /// Sets the current normal.
    #[inline]
    pub fn normal(&mut self, normal: impl Into<Vec3>) {
        self.attribute(Slot::NORMAL, normal.into().extend(0.0));
    }

    /// Sets the current fog coordinate.
    #[inline]
    pub fn fog_coord(&mut self, distance: f32) {
        self.attribute(Slot::FOG_COORD, Vec4::splat(distance));
    }

    /// Sets whether the edges that start at the next vertices are on a polygon's boundary.
    #[inline]
    pub fn edge_flag(&mut self, is_boundary: bool) {
        self.attribute(Slot::EDGE_FLAG, Vec4::splat(is_boundary.into()));
    }

    /// Sets the current colour index. It can be queried, and has no effect on an RGBA framebuffer.
    #[inline]
    pub fn index(&mut self, index: f32) {
        self.attribute(Slot::INDEX, Vec4::splat(index));
    }

    /// Sets the current coordinates of the set that the `TexCoord` selector names.
    #[inline]
    pub fn tex_coord4(&mut self, coords: impl Into<Vec4>) {
        let set = self.lists.tex_coord_set().unwrap_or(self.state.arrays.tex_coord_set);
        self.attribute(Slot::tex_coord(set), coords.into());
    }

    /// [`tex_coord4`](Self::tex_coord4) with q = 1.
    #[inline]
    pub fn tex_coord3(&mut self, coords: impl Into<Vec3>) {
        self.tex_coord4(coords.into().extend(1.0));
    }

    /// [`tex_coord4`](Self::tex_coord4) with r = 0 and q = 1.
    #[inline]
    pub fn tex_coord2(&mut self, coords: impl Into<Vec2>) {
        self.tex_coord3(coords.into().extend(0.0));
    }

    /// [`tex_coord4`](Self::tex_coord4) with t = r = 0 and q = 1.
    #[inline]
    pub fn tex_coord1(&mut self, s: f32) {
        self.tex_coord2([s, 0.0]);
    }

    /// Sets the current coordinates of a set. For a set past the limit it does nothing.
    #[inline]
    pub fn multi_tex_coord4(&mut self, set: u32, coords: impl Into<Vec4>) {
        if set < self.state.limits.texture_units {
            self.attribute(Slot::tex_coord(set as usize), coords.into());
        }
    }

    /// [`multi_tex_coord4`](Self::multi_tex_coord4) with q = 1.
    #[inline]
    pub fn multi_tex_coord3(&mut self, set: u32, coords: impl Into<Vec3>) {
        self.multi_tex_coord4(set, coords.into().extend(1.0));
    }

    /// [`multi_tex_coord4`](Self::multi_tex_coord4) with r = 0 and q = 1.
    #[inline]
    pub fn multi_tex_coord2(&mut self, set: u32, coords: impl Into<Vec2>) {
        self.multi_tex_coord3(set, coords.into().extend(0.0));
    }

    /// [`multi_tex_coord4`](Self::multi_tex_coord4) with t = r = 0 and q = 1.
    #[inline]
    pub fn multi_tex_coord1(&mut self, set: u32, s: f32) {
        self.multi_tex_coord2(set, [s, 0.0]);
    }

    /// EXT_multiple_textures: sets the current coordinates of each set whose bit is in `mask`.
    #[inline]
    pub fn multi_tex_coord_mask(&mut self, mask: u32, coords: impl Into<Vec4>) {
        let coords = coords.into();
        set_bits(mask).for_each(|set| self.multi_tex_coord4(set as u32, coords));
    }

    /// Draws the rectangle between two opposite corners, at z = 0.
    pub fn rect(&mut self, from: impl Into<Vec2>, to: impl Into<Vec2>) -> Result {
        let (from, to) = (from.into(), to.into());
        self.compiled("Rect", Effect::Other, move |gl| {
            gl.start_primitive(Primitive::Quads)?;
            for corner in [from, Vec2::new(to.x, from.y), to, Vec2::new(from.x, to.y)] {
                gl.add_vertex(corner.extend(0.0).extend(1.0));
            }
            gl.finish_primitive()
        })
    }

    #[inline]
    pub(super) fn attribute(&mut self, slot: Slot, value: Vec4) {
        match self.lists.is_compiling() {
            true => self.record_quietly(Op::Attribute(slot, value)),
            false => self.set_attribute(slot, value),
        }
    }
}
