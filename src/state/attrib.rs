//! The attribute groups that `PushAttrib` and `PushClientAttrib` save.

use std::sync::Arc;

use glam::Vec4;

use super::State;
use super::arrays::Arrays;
use super::buffer::PixelBuffers;
use super::current::Current;
use super::dialect::Dialect;
use super::enables::Enables;
use super::evaluator::Grids;
use super::fragment::{ColorBuffer, DepthBuffer, Fog, Multisample};
use super::lighting::Lighting;
use super::raster::{Hints, Lines, PixelModes, Points, Polygons};
use super::stencil::StencilBuffer;
use super::texture::{Switches, Texturing};
use super::transform::{Transform, Viewport};
use crate::base::Rect;
use crate::pixels::Storage;
use crate::program::nv::Combiners;

bitflags::bitflags! {
    /// Groups of state for `Context::push_attrib`, with GL's bits.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct AttribMask: u32 {
        /// The current attributes and the raster position.
        const CURRENT = 0x1;
        /// Point size, parameters and sprites.
        const POINT = 0x2;
        /// Line width and stipple.
        const LINE = 0x4;
        /// Culling, polygon mode and offset.
        const POLYGON = 0x8;
        /// The polygon stipple pattern.
        const POLYGON_STIPPLE = 0x10;
        /// Pixel transfer, zoom and the read buffer.
        const PIXEL_MODE = 0x20;
        /// Lights, materials and the shade model.
        const LIGHTING = 0x40;
        /// Fog and the colour sum.
        const FOG = 0x80;
        /// The depth test, mask and clear value.
        const DEPTH_BUFFER = 0x100;
        /// The accumulation buffer's clear value.
        const ACCUM_BUFFER = 0x200;
        /// The stencil test, mask and clear value.
        const STENCIL_BUFFER = 0x400;
        /// The viewport and the depth range.
        const VIEWPORT = 0x800;
        /// The matrix mode and the clip planes.
        const TRANSFORM = 0x1000;
        /// Every capability.
        const ENABLE = 0x2000;
        /// Alpha test, blending, logic op, draw buffer, mask and clear colour.
        const COLOR_BUFFER = 0x4000;
        /// The hints.
        const HINT = 0x8000;
        /// The evaluators' grids and switches.
        const EVAL = 0x10000;
        /// The list base.
        const LIST = 0x20000;
        /// All units and coordinate sets, the register combiners, and the parameters of the bound textures.
        const TEXTURE = 0x40000;
        /// The scissor box.
        const SCISSOR = 0x80000;
        /// Sample coverage.
        const MULTISAMPLE = 0x2000_0000;
    }

    /// Groups of state for `Context::push_client_attrib`, with GL's bits.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct ClientAttribMask: u32 {
        /// The pack and unpack settings, and the bindings of pixel buffers.
        const PIXEL_STORE = 0x1;
        /// The arrays, their selectors and the buffer bindings.
        const VERTEX_ARRAY = 0x2;
    }
}

/// Declares the saved copy of the fields of [`State`] that each group covers.
macro_rules! saved_groups {
    ($saved:ident by $mask:ident { $($group:ident => $field:ident: $ty:ty,)+ }) => {
        #[derive(Debug)]
        pub struct $saved {
            $($field: Option<$ty>,)+
        }

        impl $saved {
            pub fn new(state: &State, mask: $mask) -> Self {
                Self { $($field: mask.contains($mask::$group).then(|| Clone::clone(&state.$field)),)+ }
            }

            pub fn restore(self, state: &mut State) {
                $(if let Some(saved) = self.$field {
                    state.$field = saved;
                })+
            }
        }
    };
}

saved_groups! {
    SavedFields by AttribMask {
        CURRENT => current: Current,
        POINT => points: Points,
        LINE => lines: Lines,
        POLYGON => polygons: Polygons,
        POLYGON_STIPPLE => polygon_stipple: [u32; 32],
        PIXEL_MODE => pixel: PixelModes,
        LIGHTING => lighting: Lighting,
        FOG => fog: Fog,
        DEPTH_BUFFER => depth: DepthBuffer,
        ACCUM_BUFFER => accum_clear: Vec4,
        STENCIL_BUFFER => stencil: StencilBuffer,
        VIEWPORT => viewport: Viewport,
        TRANSFORM => transform: Transform,
        COLOR_BUFFER => color: ColorBuffer,
        HINT => hints: Hints,
        EVAL => grids: Grids,
        LIST => list_base: u32,
        TEXTURE => texturing: Texturing,
        TEXTURE => combiners: Arc<Combiners>,
        SCISSOR => scissor: Rect,
        MULTISAMPLE => multisample: Multisample,
    }
}

saved_groups! {
    SavedClientState by ClientAttribMask {
        PIXEL_STORE => pack: Storage,
        PIXEL_STORE => unpack: Storage,
        PIXEL_STORE => pixel_buffers: PixelBuffers,
        VERTEX_ARRAY => arrays: Arrays,
    }
}

/// One entry of the attribute stack, without the parameters of texture objects, which contexts share.
#[derive(Debug)]
pub struct SavedState {
    pub mask: AttribMask,
    fields: SavedFields,
    enables: Enables,
    switches: Switches,
}

impl SavedState {
    pub fn new(state: &mut State, mask: AttribMask) -> Self {
        state.latch_color_material();
        Self { mask, fields: SavedFields::new(state, mask), enables: state.enables, switches: state.texturing.switches }
    }

    pub fn restore(mut self, state: &mut State) {
        state.latch_color_material();
        if let Some(pixel) = &mut self.fields.pixel {
            // The pixel maps belong to no group.
            std::mem::swap(&mut pixel.transfer.maps, &mut state.pixel.transfer.maps);
        }
        let mut switches = state.texturing.switches;
        switches.restore(&self.switches, self.mask);
        self.fields.restore(state);
        state.texturing.switches = switches;
        if state.dialect == Dialect::MultipleTextures && self.mask.contains(AttribMask::TEXTURE) {
            // The four selectors are this draft's one index.
            (state.arrays.tex_coord_set, state.arrays.array_set) = (state.texturing.unit, state.texturing.unit);
        }
        state.enables.restore(self.enables, self.mask);
    }
}
