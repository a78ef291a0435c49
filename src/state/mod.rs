//! GL's state as plain data.

pub mod arrays;
pub mod attrib;
pub mod buffer;
mod constructors;
pub mod current;
pub mod dialect;
pub mod enables;
pub mod evaluator;
pub mod fragment;
pub mod framebuffer;
pub mod lighting;
pub mod limits;
pub mod program;
pub mod raster;
pub mod stencil;
pub mod surface;
pub mod texture;
pub mod transform;
pub mod vertex_row;

use std::sync::Arc;

use glam::{Mat3A, Mat4, Vec2, Vec4};

use self::arrays::Arrays;
use self::buffer::PixelBuffers;
use self::current::{Current, Slot};
use self::dialect::Dialect;
use self::enables::{Capability, Enables, set_bits};
use self::evaluator::{Grids, Maps};
use self::fragment::{Buffer, ColorBuffer, DepthBuffer, Fog, Multisample};
use self::framebuffer::FramebufferBindings;
use self::lighting::{ColorControl, Lighting};
use self::limits::{Limits, MAX_CLIP_PLANES};
use self::program::{FragmentShaders, Programs};
use self::raster::{Hints, Lines, PixelModes, Points, PolygonMode, Polygons};
use self::stencil::StencilBuffer;
use self::surface::Surface;
use self::texture::{ColorTable, Defaults, Texture, TextureTarget, Texturing};
use self::transform::{Matrices, Transform, Viewport};
use crate::base::Rect;
use crate::pixels::Storage;
use crate::program::nv::Combiners;

/// Everything of a context that a query can see. The fields follow the attribute groups.
#[derive(Debug)]
pub struct State {
    pub dialect: Dialect,
    pub limits: Limits,
    /// Whether `CLAMP` samples as `CLAMP_TO_EDGE`.
    pub clamp_to_edge: bool,
    /// Whether a draw reads zeros past the end of a buffer object.
    pub robust_buffer_access: bool,
    /// The most that `MAX_TEXTURE_UNITS` says.
    pub reported_units: u32,
    pub surface: Surface,
    pub framebuffers: FramebufferBindings,
    pub enables: Enables,
    pub current: Current,
    pub matrices: Matrices,
    pub transform: Transform,
    pub viewport: Viewport,
    pub lighting: Lighting,
    pub fog: Fog,
    pub points: Points,
    pub lines: Lines,
    pub polygons: Polygons,
    /// Rows from the bottom; the most significant bit is the leftmost pixel.
    pub polygon_stipple: [u32; 32],
    pub texturing: Texturing,
    /// The attribute stack shares them until they change.
    pub combiners: Arc<Combiners>,
    pub default_textures: Defaults,
    pub shared_palette: ColorTable,
    pub scissor: Rect,
    pub color: ColorBuffer,
    pub depth: DepthBuffer,
    pub stencil: StencilBuffer,
    pub multisample: Multisample,
    pub accum_clear: Vec4,
    pub pixel: PixelModes,
    pub hints: Hints,
    pub grids: Grids,
    pub maps: Maps,
    pub programs: Programs,
    pub fragment_shaders: FragmentShaders,
    pub list_base: u32,
    pub arrays: Arrays,
    pub pack: Storage,
    pub unpack: Storage,
    pub pixel_buffers: PixelBuffers,
    /// For each unit. No attribute group saves them.
    pub samplers: [Option<texture::SamplerRef>; limits::MAX_UNITS],
}

impl State {
    pub fn new(dialect: Dialect, limits: Limits) -> Self {
        let default_textures = Defaults::new(dialect, limits.texture_units as usize);
        Self {
            dialect,
            limits,
            clamp_to_edge: false,
            robust_buffer_access: false,
            reported_units: limits.texture_units,
            surface: Surface::default(),
            framebuffers: FramebufferBindings::default(),
            enables: Enables::default(),
            current: Current::default(),
            matrices: Matrices::default(),
            transform: Transform::default(),
            viewport: Viewport::default(),
            lighting: Lighting::default(),
            fog: Fog::default(),
            points: Points::default(),
            lines: Lines::default(),
            polygons: Polygons::default(),
            polygon_stipple: [u32::MAX; 32],
            texturing: Texturing::new(dialect, limits.texture_units as usize, &default_textures),
            combiners: Arc::default(),
            default_textures,
            shared_palette: ColorTable::default(),
            scissor: Rect::default(),
            color: ColorBuffer::default(),
            depth: DepthBuffer::default(),
            stencil: StencilBuffer::default(),
            multisample: Multisample::default(),
            accum_clear: Vec4::ZERO,
            pixel: PixelModes::default(),
            hints: Hints::default(),
            grids: Grids::default(),
            maps: Maps::default(),
            programs: Programs::default(),
            fragment_shaders: FragmentShaders::default(),
            list_base: 0,
            arrays: Arrays::default(),
            pack: Storage::default(),
            unpack: Storage::default(),
            pixel_buffers: PixelBuffers::default(),
            samplers: Default::default(),
        }
    }

    /// Whether a capability that is not replicated per unit or coordinate set is enabled.
    #[inline]
    pub fn is(&self, capability: Capability) -> bool {
        self.enables.contains(capability)
    }

    /// Whether any capability is enabled, for the unit or coordinate set that its selector names.
    pub fn is_enabled(&self, capability: Capability) -> bool {
        let Texturing { mut switches, unit, transform, .. } = self.texturing;
        switches
            .find(capability, [unit, transform])
            .map_or(self.is(capability), |(bits, index)| *bits >> index & 1 != 0)
    }

    /// Switches a capability, and tells whether that changed anything.
    pub fn set_enabled(&mut self, capability: Capability, on: bool) -> bool {
        let Texturing { switches, unit, transform, units, .. } = &mut self.texturing;
        let Some((bits, index)) = switches.find(capability, [*unit, *transform]) else {
            let changes = self.is(capability) != on;
            if capability == Capability::ColorMaterial {
                self.latch_color_material();
            }
            self.enables.set(capability, on);
            return changes;
        };
        let cascades = self.dialect == Dialect::MultipleTextures && TextureTarget::enabled_by(capability).is_some();
        let chosen = match (cascades, on) {
            (false, _) => 1 << index,
            (true, true) => (2 << index) - 1,
            (true, false) => (1 << units.len()) - (1 << index),
        };
        let new = if on { *bits | chosen } else { *bits & !chosen };
        std::mem::replace(bits, new) != new
    }

    /// The palette that a texture's indices are looked up in.
    pub fn palette_of<'a>(&'a self, texture: &'a Texture) -> &'a ColorTable {
        if self.is(Capability::SharedTexturePalette) { &self.shared_palette } else { &texture.palette }
    }

    /// Whether fragments go to the front and to the back buffer. A lone buffer takes what is meant for either.
    pub fn draw_buffers(&self) -> [bool; 2] {
        let [first, second] = [self.color.draw_buffer, self.color.second_draw_buffer];
        match self.surface.double_buffer {
            _ if self.surface.is_object => [self.surface.has_color(), self.surface.second_format.is_some()],
            true => [0, 1].map(|buffer| first.selects(true)[buffer] || second.selects(true)[buffer]),
            false => [[first, second] != [Buffer::None; 2], false],
        }
    }

    /// For each buffer that is drawn to, in their order, whether it was named second.
    pub fn takes_second_color(&self) -> [bool; 2] {
        let is_first_missing = match self.surface.is_object {
            true => self.surface.starts_with_second,
            false => self.color.draw_buffer == Buffer::None,
        };
        match self.draw_buffers() {
            [true, true] if self.surface.is_object => [false, true],
            [true, true] => self.color.second_draw_buffer.selects(true),
            _ => [is_first_missing, false],
        }
    }

    /// The pixels that the scissor test lets through.
    pub fn scissor_box(&self) -> Rect {
        let whole = Rect::of_size(self.surface.size);
        if self.is(Capability::ScissorTest) { whole.intersection(self.scissor) } else { whole }
    }

    /// Whether a secondary colour is added after texturing.
    pub fn sums_colors(&self) -> bool {
        match self.is(Capability::Lighting) && !self.is(Capability::VertexProgram) {
            true => self.lighting.color_control == ColorControl::SeparateSpecularColor,
            false => self.is(Capability::ColorSum),
        }
    }

    /// Whether the front and the back of polygons are culled.
    pub fn culled_sides(&self) -> [bool; 2] {
        [0, 1].map(|side| self.is(Capability::CullFace) && self.polygons.cull_face.sides().contains(&side))
    }

    /// Whether polygons that are drawn in a mode are offset.
    #[inline]
    pub fn offsets(&self, mode: PolygonMode) -> bool {
        let capability = match mode {
            PolygonMode::Fill => Capability::PolygonOffsetFill,
            PolygonMode::Line => Capability::PolygonOffsetLine,
            PolygonMode::Point => Capability::PolygonOffsetPoint,
        };
        let has_effect = self.is(Capability::DepthTest) && self.surface.depth_bits > 0;
        self.is(capability) && has_effect && self.offset_factors() != Vec2::ZERO
    }

    /// A stored depth is offset by its slope times the first, plus the second.
    pub fn offset_factors(&self) -> Vec2 {
        // A unit of two steps outlasts the rounding of a 32-bit depth.
        let factors =
            Vec2::new(self.polygons.offset_factor, 2.0 * self.surface.depth_step() * self.polygons.offset_units);
        let factors = factors.map(|value| if value.is_nan() { 0.0 } else { value.clamp(-1e30, 1e30) });
        if self.surface.reversed_depth { -factors } else { factors }
    }

    /// The user's clip planes that are enabled, in eye coordinates.
    pub fn clip_planes(&self) -> impl Iterator<Item = Vec4> {
        set_bits(self.enables.run(Capability::ClipPlane0, MAX_CLIP_PLANES))
            .map(|index| self.transform.clip_planes[index])
    }

    /// For each vector of a vertex's distances, the matrix that gives it from the position in eye coordinates.
    pub fn distance_matrices(&self) -> [Mat4; 2] {
        let mut rows = [[Vec4::ZERO; 4]; 2];
        for (plane, (vector, lane)) in self.clip_planes().zip((1..).map(vertex_row::distance_place)) {
            rows[vector][lane] = plane;
        }
        rows.map(|[a, b, c, d]| Mat4::from_cols(a, b, c, d).transpose())
    }

    /// Whether primitives are rasterised by samples.
    pub fn is_multisampled(&self) -> bool {
        self.surface.samples > 0 && self.is(Capability::Multisample)
    }

    /// From object to eye coordinates for normals, with `RESCALE_NORMAL` folded in.
    pub fn normal_matrix(&self) -> Mat3A {
        let inverse = Mat3A::from_mat4(self.matrices.modelview.top).inverse();
        let matrix = if inverse.is_finite() { inverse.transpose() } else { Mat3A::IDENTITY };
        if self.is(Capability::RescaleNormal) { matrix / matrix.z_axis.length() } else { matrix }
    }

    /// Lighting reads a tracked material straight from the vertex. This stores it too,
    /// and must run before the material is read or the tracking changes.
    pub fn latch_color_material(&mut self) {
        if self.is(Capability::ColorMaterial) {
            self.lighting.track(self.current.get(Slot::COLOR));
        }
    }
}

/// Clamps to 0..=1, with 0 for NaN.
pub fn saturate(value: f32) -> f32 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

pub fn saturate_color(color: Vec4) -> Vec4 {
    color.map(saturate)
}
