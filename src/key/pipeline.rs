//! The state of the fixed stages behind the fragment shader.

use glam::Vec4;

use super::offset::DepthBias;
use crate::base::Rect;
use crate::state::State;
use crate::state::enables::Capability;
use crate::state::fragment::{BlendEquation, BlendFactor, BlendFactors, CompareFunc, StencilOp};
use crate::state::raster::Winding;
use crate::state::stencil::StencilValues;
use crate::state::texture::BaseFormat;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Blend {
    pub rgb: BlendFactors,
    pub alpha: BlendFactors,
    /// For colour and for alpha.
    pub equations: [BlendEquation; 2],
}

impl Blend {
    /// Gives what no blending would.
    pub const REPLACING: Self = Self {
        rgb: [BlendFactor::One, BlendFactor::Zero],
        alpha: [BlendFactor::One, BlendFactor::Zero],
        equations: [BlendEquation::Add; 2],
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stencil {
    /// The test and the operations for the front and for the back.
    pub faces: [(CompareFunc, [StencilOp; 3]); 2],
    pub read_mask: u8,
    pub write_mask: u8,
}

impl Stencil {
    /// The test and its reference for fragments that are all of one side, or with `None` for those of either.
    pub(super) fn of(state: &State, side: Option<usize>) -> Option<(Self, u8)> {
        let faces = state.tests_stencil().then(|| state.stencil_faces())?;
        let faces = side.map_or(faces, |side| [faces[side]; 2]);
        let StencilValues { reference, read_mask, write_mask } = faces[0].values_with(faces[1])?;
        // A driver tests stencil before the shader runs only if it can tell that no discard undoes a write.
        let write_mask = if faces.iter().all(|face| face.ops == [StencilOp::Keep; 3]) { 0 } else { write_mask };
        Some((Self { faces: faces.map(|face| (face.func, face.ops)), read_mask, write_mask }, reference))
    }
}

/// What a render pipeline needs beside its shader and its attachments' formats.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PipelineKey {
    pub blend: Option<Blend>,
    pub color_mask: [bool; 4],
    /// For each of two images, whether its alpha must stay at 1 while the other's is written.
    pub keeps_alpha: [bool; 2],
    /// The test as the attachment sees it, and whether depth is written.
    pub depth: Option<(CompareFunc, bool)>,
    pub depth_bias: DepthBias,
    pub stencil: Option<Stencil>,
    /// If the hardware tells the sides apart: the front's winding in WebGPU's coordinates, and the culled sides.
    pub facing: Option<(Winding, [bool; 2])>,
    /// Whether it draws points of one pixel, and not triangles.
    pub dots: bool,
    /// The samples that are left alone, as bits.
    pub dropped_samples: u16,
    pub alpha_to_coverage: bool,
    /// Whether an active occlusion query counts the fragments.
    pub counts: bool,
}

/// What a render pass sets between draws. Floats are held as bits, so that it can be hashed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dynamic {
    pub scissor: Rect,
    pub depth_range: [u32; 2],
    pub blend_constant: [u32; 4],
    pub stencil_reference: u8,
}

/// Blending as WebGPU can do it.
pub(super) struct Blending {
    pub blend: Blend,
    pub constant: Vec4,
    /// A weight for the shader to apply to the colour.
    pub source_weight: Option<Vec4>,
}

impl Blending {
    pub fn of(state: &State) -> Option<Self> {
        use BlendFactor::*;
        if !state.is(Capability::Blend) || state.is(Capability::ColorLogicOp) {
            return None;
        }
        let equations = state.color.blend_equations;
        let live = |factors, equation| match equation {
            BlendEquation::Min | BlendEquation::Max => [One; 2],
            _ => factors,
        };
        let (mut rgb, alpha) = (live(state.color.blend_rgb, equations[0]), live(state.color.blend_alpha, equations[1]));
        // An intensity is kept in red, and is its own alpha.
        rgb = rgb.map(|factor| match (state.surface.image_format, factor) {
            (Some(BaseFormat::Intensity), DstAlpha) => DstColor,
            (Some(BaseFormat::Intensity), OneMinusDstAlpha) => OneMinusDstColor,
            _ => factor,
        });
        if equations == [BlendEquation::Add; 2] && [rgb, alpha] == [[One, Zero]; 2] {
            return None;
        }
        // WebGPU has one constant, whose colour weighs colours. To weigh them by its alpha, that fills the constant.
        let color = state.color.blend_color;
        let constant_of = |factor| match factor {
            ConstantColor | OneMinusConstantColor => Some(color),
            ConstantAlpha | OneMinusConstantAlpha => Some(Vec4::splat(color.w)),
            _ => None,
        };
        let (source, destination) = (constant_of(rgb[0]), constant_of(rgb[1]));
        let source_weight = source.filter(|_| destination.is_some_and(|other| Some(other) != source)).map(|constant| {
            let inverts = matches!(std::mem::replace(&mut rgb[0], One), OneMinusConstantColor | OneMinusConstantAlpha);
            if inverts { 1.0 - constant } else { constant }.with_w(1.0)
        });
        let constant = destination.or(source).or(alpha.into_iter().find_map(constant_of)).unwrap_or_default();
        let blend = match state.surface.alpha {
            true => Blend { rgb, alpha, equations },
            false => Blend { rgb, alpha: [Zero, One], equations: [equations[0], BlendEquation::Add] },
        };
        Some(Self { blend, constant, source_weight })
    }
}

impl PipelineKey {
    pub(super) fn of(state: &State, blend: Option<Blend>) -> Self {
        let surface = &state.surface;
        let depth_func = match (surface.reversed_depth, state.depth.func) {
            (true, CompareFunc::Less) => CompareFunc::Greater,
            (true, CompareFunc::Lequal) => CompareFunc::Gequal,
            (true, CompareFunc::Greater) => CompareFunc::Less,
            (true, CompareFunc::Gequal) => CompareFunc::Lequal,
            (_, func) => func,
        };
        let covers = |capability| state.is_multisampled() && state.is(capability);
        let all_samples = (1u32 << surface.samples) - 1;
        let covered = (1u32 << (state.multisample.coverage * surface.samples as f32).round() as u32) - 1;
        Self {
            blend,
            color_mask: Self::color_mask(state),
            keeps_alpha: Self::keeps_alpha(state),
            depth: (state.is(Capability::DepthTest) && surface.depth_bits > 0)
                .then_some((depth_func, state.depth.mask)),
            stencil: None,
            depth_bias: DepthBias::default(),
            facing: None,
            dots: false,
            dropped_samples: match covers(Capability::SampleCoverage) {
                true if state.multisample.invert => covered as u16,
                true => (all_samples & !covered) as u16,
                false => 0,
            },
            alpha_to_coverage: covers(Capability::SampleAlphaToCoverage),
            counts: true,
        }
    }

    pub(super) fn keeps_alpha(state: &State) -> [bool; 2] {
        [0, 1].map(|buffer| state.surface.alpha && !state.surface.has_alpha_in(buffer))
    }

    /// A framebuffer without alpha has a channel for it all the same, which must stay at 1. The shader or the
    /// blend sees to that where it can, since software drivers are quickest when no channel is masked.
    pub(super) fn color_mask(state: &State) -> [bool; 4] {
        let [red, green, blue, alpha] = state.color.mask;
        let alpha = if state.surface.alpha { alpha } else { red && green && blue && state.surface.samples == 0 };
        [red, green, blue, alpha].map(|writes| writes && state.draw_buffers() != [false; 2])
    }
}
