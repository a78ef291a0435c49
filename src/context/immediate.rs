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
    #[doc(alias = "glBegin")]
    #[inline]
    pub fn begin(&mut self, primitive: Primitive) -> Result {
        if self.lists.is_compiling() { self.record(Op::Begin(primitive), 0) } else { self.start_primitive(primitive) }
    }

    /// Ends the primitive. Vertices that complete no shape are dropped.
    #[doc(alias = "glEnd")]
    #[inline]
    pub fn end(&mut self) -> Result {
        if self.lists.is_compiling() { self.record(Op::End, 0) } else { self.end_primitive() }
    }

    /// Adds a vertex with the current attributes. Outside a primitive it does nothing.
    #[doc(alias("glVertex4f", "glVertex4fv", "glVertex4i", "glVertex4iv"))]
    #[inline]
    pub fn vertex4(&mut self, position: impl Into<Vec4>) {
        let position = position.into();
        if self.lists.is_compiling() { self.record_quietly(Op::Vertex(position)) } else { self.add_vertex(position) }
    }

    /// [`vertex4`](Self::vertex4) with w = 1.
    #[doc(alias("glVertex3f", "glVertex3fv", "glVertex3i", "glVertex3iv"))]
    #[inline]
    pub fn vertex3(&mut self, position: impl Into<Vec3>) {
        self.vertex4(position.into().extend(1.0));
    }

    /// [`vertex4`](Self::vertex4) with z = 0 and w = 1.
    #[doc(alias("glVertex2f", "glVertex2fv", "glVertex2i", "glVertex2iv"))]
    #[inline]
    pub fn vertex2(&mut self, position: impl Into<Vec2>) {
        self.vertex3(position.into().extend(0.0));
    }

    /// Sets the current colour.
    #[doc(alias("glColor4f", "glColor4fv", "glColor4ub", "glColor4ubv"))]
    #[inline]
    pub fn color4(&mut self, color: impl Into<Vec4>) {
        self.attribute(Slot::COLOR, color.into());
    }

    /// [`color4`](Self::color4) with alpha 1.
    #[doc(alias("glColor3f", "glColor3fv", "glColor3ub", "glColor3ubv"))]
    #[inline]
    pub fn color3(&mut self, color: impl Into<Vec3>) {
        self.color4(color.into().extend(1.0));
    }

    /// Sets the current secondary colour.
    #[doc(alias = "glSecondaryColor3f")]
    #[inline]
    pub fn secondary_color(&mut self, color: impl Into<Vec3>) {
        self.attribute(Slot::SECONDARY_COLOR, color.into().extend(1.0));
    }

    /// Sets the current normal.
    #[doc(alias("glNormal3f", "glNormal3fv"))]
    #[inline]
    pub fn normal(&mut self, normal: impl Into<Vec3>) {
        self.attribute(Slot::NORMAL, normal.into().extend(0.0));
    }

    /// Sets the current fog coordinate.
    #[doc(alias("glFogCoordf", "glFogCoordfv", "glFogCoordd"))]
    #[inline]
    pub fn fog_coord(&mut self, distance: f32) {
        self.attribute(Slot::FOG_COORD, Vec4::splat(distance));
    }

    /// Sets whether the edges that start at the next vertices are on a polygon's boundary.
    #[doc(alias = "glEdgeFlag")]
    #[inline]
    pub fn edge_flag(&mut self, is_boundary: bool) {
        self.attribute(Slot::EDGE_FLAG, Vec4::splat(is_boundary.into()));
    }

    /// Sets the current colour index. It can be queried, and has no effect on an RGBA framebuffer.
    #[doc(alias("glIndexf", "glIndexfv", "glIndexi", "glIndexiv"))]
    #[inline]
    pub fn index(&mut self, index: f32) {
        self.attribute(Slot::INDEX, Vec4::splat(index));
    }

    /// Sets the current coordinates of the set that the `TexCoord` selector names.
    #[doc(alias("glTexCoord4f", "glTexCoord4fv", "glTexCoord4i", "glTexCoord4iv"))]
    #[inline]
    pub fn tex_coord4(&mut self, coords: impl Into<Vec4>) {
        let set = self.lists.tex_coord_set().unwrap_or(self.state.arrays.tex_coord_set);
        self.attribute(Slot::tex_coord(set), coords.into());
    }

    /// [`tex_coord4`](Self::tex_coord4) with q = 1.
    #[doc(alias("glTexCoord3f", "glTexCoord3fv", "glTexCoord3i", "glTexCoord3iv"))]
    #[inline]
    pub fn tex_coord3(&mut self, coords: impl Into<Vec3>) {
        self.tex_coord4(coords.into().extend(1.0));
    }

    /// [`tex_coord4`](Self::tex_coord4) with r = 0 and q = 1.
    #[doc(alias("glTexCoord2f", "glTexCoord2fv", "glTexCoord2i", "glTexCoord2iv"))]
    #[inline]
    pub fn tex_coord2(&mut self, coords: impl Into<Vec2>) {
        self.tex_coord3(coords.into().extend(0.0));
    }

    /// [`tex_coord4`](Self::tex_coord4) with t = r = 0 and q = 1.
    #[doc(alias("glTexCoord1f", "glTexCoord1fv", "glTexCoord1i", "glTexCoord1iv"))]
    #[inline]
    pub fn tex_coord1(&mut self, s: f32) {
        self.tex_coord2([s, 0.0]);
    }

    /// Sets the current coordinates of a set. For a set past the limit it does nothing.
    #[doc(alias("glMultiTexCoord4f", "glMultiTexCoord4fv", "glMultiTexCoord4i", "glMultiTexCoord4iv"))]
    #[inline]
    pub fn multi_tex_coord4(&mut self, set: u32, coords: impl Into<Vec4>) {
        if set < self.state.limits.texture_units {
            self.attribute(Slot::tex_coord(set as usize), coords.into());
        }
    }

    /// [`multi_tex_coord4`](Self::multi_tex_coord4) with q = 1.
    #[doc(alias("glMultiTexCoord3f", "glMultiTexCoord3fv", "glMultiTexCoord3i", "glMultiTexCoord3iv"))]
    #[inline]
    pub fn multi_tex_coord3(&mut self, set: u32, coords: impl Into<Vec3>) {
        self.multi_tex_coord4(set, coords.into().extend(1.0));
    }

    /// [`multi_tex_coord4`](Self::multi_tex_coord4) with r = 0 and q = 1.
    #[doc(alias("glMultiTexCoord2f", "glMultiTexCoord2fv", "glMultiTexCoord2i", "glMultiTexCoord2iv"))]
    #[inline]
    pub fn multi_tex_coord2(&mut self, set: u32, coords: impl Into<Vec2>) {
        self.multi_tex_coord3(set, coords.into().extend(0.0));
    }

    /// [`multi_tex_coord4`](Self::multi_tex_coord4) with t = r = 0 and q = 1.
    #[doc(alias("glMultiTexCoord1f", "glMultiTexCoord1fv", "glMultiTexCoord1i", "glMultiTexCoord1iv"))]
    #[inline]
    pub fn multi_tex_coord1(&mut self, set: u32, s: f32) {
        self.multi_tex_coord2(set, [s, 0.0]);
    }

    /// EXT_multiple_textures: sets the current coordinates of each set whose bit is in `mask`.
    #[doc(alias = "glMultiTexCoordMask4fEXT")]
    #[inline]
    pub fn multi_tex_coord_mask(&mut self, mask: u32, coords: impl Into<Vec4>) {
        let coords = coords.into();
        set_bits(mask).for_each(|set| self.multi_tex_coord4(set as u32, coords));
    }

    /// Draws the rectangle between two opposite corners, at z = 0.
    #[doc(alias("glRectf", "glRectfv", "glRecti", "glRectiv"))]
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
