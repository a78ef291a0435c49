//! Everything that a draw needs from the state, apart from its vertices.

use std::sync::{Arc, MutexGuard};

use glam::{Vec2, Vec4};

use super::logic::{Logic, LogicSetup, LogicTarget};
use super::lookup::Resolved;
use super::lower::{self, Texel};
use super::notice::Notice;
use super::offset::{self, DepthBias, Offset};
use super::pipeline::{Blending, Stencil};
use super::uniforms::Uniforms;
use super::{
    Chain, Dynamic, FragmentProgramKey, ImageSource, Lookup, PipelineKey, Raster, SamplerKey, ShaderKey, Source, Stage,
    VertexSetup,
};
use crate::program::arb::ProgramTarget;
use crate::program::ati::{BumpedUnit, lower_bump_maps};
use crate::program::{Depths, Input, Output, Program, Sampler};
use crate::state::State;
use crate::state::dialect::Dialect;
use crate::state::enables::{Capability, set_bits};
use crate::state::fragment::{CompareFunc, FogMode, StencilOp};
use crate::state::raster::{PixelFragmentSource, PolygonMode, Winding};
use crate::state::surface::Placement;
use crate::state::texture::{BaseFormat, ColorTable, Levels, MinFilter, Texture, TextureRef, TextureTarget};
use crate::state::vertex_row::Tail;

blocks! {
    /// The values of the steps that follow texturing.
    pub struct Fragment {
        fog_color: Vec4,
        /// Whether an alpha less than, equal to and greater than the reference passes; then the reference, of 255.
        alpha_test: Vec4,
        source_weight: Vec4,
        /// 1 for each channel of a pixel texture's fragment that is the raster colour's.
        from_raster: Vec4,
        /// The slope's factor and the constant of a polygon offset, and the least and the most depth after it.
        offset: Vec4,
        /// The window depth is a fragment's z times x plus y. Times z plus w, a stored depth becomes GL's, and back.
        depth_scale_and_base: Vec4,
        /// Window coordinates are a fragment's position times the first plus the second.
        window_scale: Vec2,
        window_offset: Vec2,
        /// For linear fog, the factor at distance 0 and its slope; else the density.
        fog: Vec4,
        /// Whether a bit is set for: source and destination, source alone, destination alone, neither.
        /// A fifth bit tells that the destination has blue first. The second byte has each buffer's colour mask.
        logic_op: u32,
        /// The words from one row of the destination's copy to the next, and from one buffer to the next.
        destination_row: u32,
        destination_plane: u32,
        /// How many units are sampled. As a value, it keeps a driver from unrolling a loop over them.
        units: u32,
    }
}

/// A texture that the shader reads.
#[derive(Clone, Debug)]
pub struct Binding {
    pub texture: TextureRef,
    /// As the shader's key and values expect them.
    pub levels: Levels,
    /// The filter under which the texture has those levels.
    pub min_filter: MinFilter,
    /// `None` where the shader loads texels itself.
    pub sampler: Option<SamplerKey>,
    /// Where the texels are indices.
    palette: Option<ColorTable>,
}

impl Binding {
    /// The texture, showing this binding's palette. Another context may have shown its own since the last draw.
    #[inline]
    pub fn lock(&self) -> MutexGuard<'_, Texture> {
        let mut texture = self.texture.lock();
        self.palette.iter().for_each(|palette| texture.show_palette(palette));
        texture
    }
}

/// What differs between the draws of one state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    pub raster: Raster,
    pub image: ImageSource,
    pub polygons: bool,
    /// The side whose stencil state applies. Without one, polygons go by their winding and the rest is in front.
    pub side: Option<usize>,
    pub projective: bool,
    /// What the vertices carry for clip planes and offsets.
    pub tail: Tail,
    /// Under a logic operation: whether each triangle's vertices have one colour, whose channels are 0 or 1.
    pub pure_colors: bool,
    /// Whether the vertices are points of one pixel.
    pub dots: bool,
}

impl Variant {
    pub const POLYGONS: Self = Self {
        raster: Raster::Plain,
        image: ImageSource::Tables,
        polygons: true,
        side: None,
        projective: false,
        tail: Tail::NONE,
        pure_colors: false,
        dots: false,
    };
}

/// What a draw writes that no test but the scissor's applies to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Writes {
    pub color: bool,
    pub depth: bool,
    pub stencil: Option<u8>,
}

#[derive(Debug, Default)]
pub struct Setup {
    pub shader: ShaderKey,
    pub uniforms: Uniforms,
    /// Each unit's texture, followed by its detail if it has one.
    pub bindings: Vec<Binding>,
    pub pipeline: PipelineKey,
    pub dynamic: Dynamic,
    pub draw_buffers: [bool; 2],
    /// The indices of the units that are sampled.
    pub units: Vec<usize>,
    /// Whether the level of detail matters to any of them.
    pub depends_on_lod: bool,
    pub notices: Vec<Notice>,
    texels: Vec<Texel>,
    logic: Option<LogicSetup>,
    /// The word of the uniforms at which a fragment program's parameters start.
    first_parameter: usize,
}

const WHOLE_DEPTH_RANGE: [u32; 2] = [0f32.to_bits(), 1f32.to_bits()];

/// Whether a fragment's colour goes nowhere, as in a pass that only fills the depth or stencil buffer.
fn ignores_colors(state: &State) -> bool {
    state.color.mask == [false; 4] && !state.enables.has_any([Capability::AlphaTest, Capability::SampleAlphaToCoverage])
}

/// The winding of front faces in WebGPU's coordinates.
fn front_winding(state: &State) -> Winding {
    if (state.polygons.front_face == Winding::Ccw) == state.surface.top_down { Winding::Ccw } else { Winding::Cw }
}

impl Setup {
    /// For clears and their like, within the scissor box and the write masks.
    pub fn writing(state: &State, writes: Writes) -> Self {
        let mut setup = Self::default();
        setup.shader.chain = Some(Chain::default());
        setup.choose_outputs(state, false);
        setup.uniforms.push(Fragment::default());
        let write_mask = state.stencil.front.write_mask as u8;
        setup.pipeline = PipelineKey {
            color_mask: PipelineKey::color_mask(state).map(|on| on && writes.color),
            keeps_alpha: PipelineKey::keeps_alpha(state),
            depth: writes.depth.then_some((CompareFunc::Always, true)),
            stencil: writes.stencil.map(|_| Stencil {
                faces: [(CompareFunc::Always, [StencilOp::Replace; 3]); 2],
                read_mask: 0,
                write_mask,
            }),
            ..PipelineKey::default()
        };
        let stencil_reference = writes.stencil.unwrap_or(0);
        setup.dynamic = Dynamic {
            scissor: state.scissor_box(),
            depth_range: WHOLE_DEPTH_RANGE,
            stencil_reference,
            ..Dynamic::default()
        };
        setup
    }

    /// Derives everything anew, in the buffers of the last time. [`choose`](Self::choose) completes it.
    pub fn update(&mut self, state: &State, pixel_texture: bool) {
        self.notices.clear();
        self.forget_units();
        match state.fragment_program() {
            Some(program) => self.add_program(state, program, pixel_texture),
            None if ignores_colors(state) => {}
            None => self.add_enabled_units(state, pixel_texture),
        }
        self.lower_chain(state);
        self.finish_fragment(state, pixel_texture);
    }

    /// The units whose coordinates the vertices carry, in that order.
    pub fn coord_units(&self) -> impl Iterator<Item = usize> {
        let program = self.shader.interface.program();
        let sampled = self.units.iter().copied().filter(move |_| program.is_none());
        sampled.chain(program.into_iter().flat_map(Program::coord_units))
    }

    /// Brings a fragment program's parameters up to date, which change with no new setup.
    pub fn read_parameters(&mut self, state: &State) {
        let Some(program) = self.shader.interface.program() else { return };
        let mut places = self.uniforms.words[self.first_parameter..].as_chunks_mut::<4>().0.iter_mut();
        state.read_parameters(ProgramTarget::Fragment, program, |value| {
            places.next().into_iter().for_each(|place| *place = bytemuck::cast(value));
        });
    }

    fn add_enabled_units(&mut self, state: &State, pixel_texture: bool) {
        for unit in set_bits(state.texturing.enabled_units()) {
            let target = state.texturing.enabled_target(unit);
            let is_added = target.is_some_and(|target| self.add_unit(state, unit, target, None, pixel_texture));
            if !is_added && state.dialect == Dialect::MultipleTextures {
                return self.forget_units();
            }
        }
        if self.shader.interface.lookups.iter().any(|lookup| lookup.offsets) {
            self.add_bump_maps(state);
        }
    }

    /// Lets a program make the lookups of the units that have been added.
    fn add_bump_maps(&mut self, state: &State) {
        let describe = |(&unit, lookup): (&usize, &Lookup)| BumpedUnit {
            unit: unit as u8,
            has_offsets: lookup.offsets,
            target: state.texturing.units[unit].environment.bumped_unit(),
        };
        let units: Vec<_> = self.units.iter().zip(&self.shader.interface.lookups).map(describe).collect();
        let program = lower_bump_maps(&units);
        let position = |sampler: &Sampler| units.iter().position(|unit| unit.unit == sampler.unit);
        let lookups = program.samplers.iter().map(position).collect();
        self.shader.interface.program = Some(FragmentProgramKey::new(state, Arc::new(program), lookups));
    }

    fn add_program(&mut self, state: &State, program: Arc<Program>, pixel_texture: bool) {
        let lookups = program.samplers.iter().enumerate().map(|(position, &sampler)| {
            let (target, usage) = (state.sampled_target(sampler)?, (sampler.depths, program.biases(position)));
            self.add_unit(state, sampler.unit.into(), target, Some(usage), pixel_texture).then(|| self.units.len() - 1)
        });
        let lookups = lookups.collect();
        self.shader.interface.program = Some(FragmentProgramKey::new(state, program, lookups));
    }

    fn forget_units(&mut self) {
        self.shader.interface.program = None;
        self.shader.interface.lookups.clear();
        self.uniforms.clear();
        self.bindings.clear();
        self.units.clear();
        self.depends_on_lod = false;
        self.texels.clear();
    }

    /// Tells whether the unit's texture is complete. A program says how it reads depths, and whether it adds a bias.
    fn add_unit(
        &mut self,
        state: &State,
        index: usize,
        target: TextureTarget,
        in_program: Option<(Depths, bool)>,
        pixel_texture: bool,
    ) -> bool {
        let unit = &state.texturing.units[index];
        let (object, name) = (unit.bound(target), unit.bound(target).name);
        let mut texture = object.lock();
        let sampled = state.samplers[index].as_ref().map(|sampler| sampler.over(texture.parameters()));
        let found = match &sampled {
            Some(parameters) => texture.levels_with(parameters),
            None => texture.levels(),
        };
        let levels = match found {
            Ok(levels) => levels,
            Err(cause) => {
                self.notices.push(Notice::Incomplete { name, target, cause });
                return false;
            }
        };
        let parameters = sampled.as_ref().unwrap_or(texture.parameters());
        let mut resolved = Resolved::new(state, index, name, (&texture, parameters), levels, &mut self.notices);
        if let Some((depths, biased)) = in_program {
            resolved = resolved.in_program(depths, biased);
        }
        let lookup = resolved.lookup(pixel_texture);
        let sampler = lookup.has_sampler().then(|| resolved.sampler(&lookup));
        if resolved.parameters.max_anisotropy >= 2.0
            && resolved.last_level() > 0
            && sampler.is_none_or(|key| key.anisotropy == 1)
        {
            self.notices.push(Notice::Isotropic(name));
        }
        resolved.push_values(&lookup, &state.limits, pixel_texture, &mut self.uniforms);
        self.bindings.push(Binding {
            texture: object.clone(),
            levels,
            min_filter: parameters.min_filter,
            sampler,
            palette: resolved.palette.cloned(),
        });
        self.bindings.extend(resolved.detail.map(|levels| Binding {
            texture: unit.bound(TextureTarget::Detail2D).clone(),
            levels,
            min_filter: MinFilter::Linear,
            sampler: lookup.detail_sampler.then_some(SamplerKey::REPEATING),
            palette: None,
        }));
        let keeps_expansion = !lookup.scale_bias && !lookup.color_table && !resolved.has_filter4();
        self.texels.push(Texel { format: resolved.format, keeps_expansion });
        self.shader.interface.lookups.push(lookup);
        self.units.push(index);
        self.depends_on_lod |= resolved.depends_on_lod();
        true
    }

    fn lower_chain(&mut self, state: &State) {
        let units = &state.texturing.units;
        let sampled = if self.shader.interface.has_environments() { &self.units[..] } else { &[] };
        let joins = state.dialect == Dialect::MultipleTextures && sampled.len() > 1;
        let Chain { steps, stages } = self.shader.chain.get_or_insert_default();
        steps.clear();
        stages.clear();
        if joins {
            let clamps = |step: usize| step + 2 == sampled.len() || state.is(Capability::TexCombineClamp);
            steps.extend((0..sampled.len() - 1).map(|step| lower::texcombine(units[step].texcombine, clamps(step))));
            self.texels[0] = Texel { format: BaseFormat::Rgba, keeps_expansion: true };
        }
        let with_environment = &sampled[..sampled.len() - steps.len()];
        for (&unit, &texel) in with_environment.iter().zip(&self.texels) {
            let source_of_unit = |other: u32| match sampled.iter().position(|&index| index == other as usize)? {
                position if sampled[position] == unit && !joins => Some(Source::Texture),
                position => Some(Source::Other(position as u8)),
            };
            stages.push(
                lower::environment(&units[unit].environment, texel, state.dialect, source_of_unit).unwrap_or_else(
                    |reads| {
                        self.notices.push(Notice::Crossbar { unit, reads });
                        Stage::PASS
                    },
                ),
            );
        }
        lower::drop_dead_halves(stages);
        steps.iter().for_each(|step| self.uniforms.push(step.combiner()));
        for (stage, &unit) in stages.iter().zip(with_environment) {
            self.uniforms.push(stage.combiner(units[unit].environment.color, units[unit].environment.bias));
        }
        let is_crossbar = |stage: &Stage| stage.reads(|source| matches!(source, Source::Other(_)));
        self.shader.interface.crossbar = stages.iter().any(is_crossbar);
        self.shader.interface.joins_textures = joins;
    }

    fn choose_outputs(&mut self, state: &State, blends: bool) {
        // With no draw buffer a pass still needs an attachment, which the mask protects.
        self.draw_buffers =
            Some(state.draw_buffers()).filter(|&buffers| buffers != [false; 2]).unwrap_or([true, false]);
        self.shader.interface.outputs.second = self.draw_buffers == [true; 2];
        self.shader.interface.outputs.opaque = !state.surface.alpha && state.surface.samples == 0 && !blends;
        let has_two_colors = self.shader.interface.program().is_some_and(|program| program.writes(Output::Color1));
        self.shader.interface.outputs.take_color_1 =
            if has_two_colors { state.takes_second_color() } else { [false; 2] };
        self.shader.interface.outputs.linear = state.surface.linear;
        // With no target, the shader is for a pipeline of the host's.
        self.shader.interface.outputs.drops_depth = self.shader.interface.writes_depth()
            && state.surface.depth_bits == 0
            && state.surface != Default::default();
    }

    /// Values that nothing reads stay zero, so that they keep no draws apart.
    fn finish_fragment(&mut self, state: &State, pixel_texture: bool) {
        let blending = Blending::of(state);
        self.choose_outputs(state, blending.is_some());
        let (interface, color, fog, surface) = (&mut self.shader.interface, &state.color, &state.fog, &state.surface);
        let mut values = Fragment { units: interface.lookups.len() as u32, ..Fragment::default() };
        interface.color_sum = interface.has_environments() && state.sums_colors();
        interface.fog =
            interface.program.as_ref().map_or(state.is(Capability::Fog).then_some(fog.mode), |key| key.fog(state));
        if let Some(mode) = interface.fog {
            let slope = fog.slope();
            values.fog = if mode == FogMode::Linear {
                Vec4::new(fog.end * slope, slope, 0.0, 0.0)
            } else {
                Vec4::splat(fog.density)
            };
            values.fog_color = fog.color;
        }
        interface.alpha_to_one = state.is_multisampled() && state.is(Capability::SampleAlphaToOne);
        interface.alpha_test = state.is(Capability::AlphaTest) && color.alpha_func != CompareFunc::Always;
        if interface.alpha_test {
            values.alpha_test = color.alpha_func.outcomes().extend((color.alpha_ref * 255.0).round_ties_even());
        }
        self.logic = LogicSetup::of(state);
        interface.logic_op = self.logic.map(|_| Logic::Reading);
        if let Some(logic) = self.logic {
            values.logic_op = logic.word(state);
            values.destination_row = surface.padded_row();
            values.destination_plane = surface.padded_row() * surface.size[1];
        }
        if self.logic.is_some() || state.is(Capability::PolygonStipple) || interface.reads(Input::Position) {
            let origin = Vec2::new(surface.origin[0] as f32, surface.origin[1] as f32);
            values.window_scale = Vec2::new(1.0, if surface.top_down { -1.0 } else { 1.0 });
            values.window_offset =
                Vec2::Y * surface.extent() * f32::from(surface.top_down) - origin * values.window_scale;
        }
        (values.offset, values.depth_scale_and_base) = offset::values(state);
        if interface.writes_depth() || interface.reads(Input::Position) {
            values.depth_scale_and_base = offset::depth_scales_for_program(state, interface.writes_depth());
        }
        if pixel_texture {
            let [rgb, alpha] =
                state.pixel.fragment_sources.map(|source| f32::from(source == PixelFragmentSource::CurrentRasterColor));
            values.from_raster = Vec4::splat(rgb).with_w(alpha);
        }
        let source_weight = blending.as_ref().and_then(|blending| blending.source_weight);
        (interface.weighs_source, values.source_weight) = (source_weight.is_some(), source_weight.unwrap_or_default());
        self.uniforms.push(values);
        self.first_parameter = self.uniforms.words.len();
        if let Some(program) = interface.program() {
            state.read_parameters(ProgramTarget::Fragment, program, |value| self.uniforms.push(value));
        }
        if state.is(Capability::PolygonStipple) {
            self.uniforms.push(state.polygon_stipple);
        }
        self.pipeline = PipelineKey::of(state, blending.as_ref().map(|blending| blending.blend));
        self.dynamic.blend_constant = bytemuck::cast(blending.map_or(Vec4::ZERO, |blending| blending.constant));
        self.notices.extend(
            state.is(Capability::PolygonSmooth).then_some(Notice::PolygonSmooth).filter(|_| !state.is_multisampled()),
        );
        self.notices.extend((surface.samples > 0 && !state.is_multisampled()).then_some(Notice::AlwaysMultisampled));
    }

    /// Completes the setup for vertices that the CPU has prepared.
    pub fn choose(&mut self, state: &State, variant: Variant) {
        self.choose_stencil(state, variant.side.or((!variant.polygons).then_some(0)));
        let tells_sides = self.pipeline.stencil.is_some_and(|stencil| stencil.faces[0] != stencil.faces[1]);
        self.pipeline.dots = variant.dots;
        self.pipeline.facing = tells_sides.then(|| (front_winding(state), [false; 2]));
        let interface = &mut self.shader.interface;
        interface.vertex = None;
        (interface.raster, interface.image) = (variant.raster, variant.image);
        if let Some(logic) = &mut self.logic {
            let fades = variant.raster == Raster::Smooth && state.surface.alpha;
            logic.has_pure_colors = variant.pure_colors && interface.keeps_rgb() && !fades;
        }
        interface.projective = variant.projective
            && interface.program.is_none()
            && interface.lookups.iter().any(|lookup| lookup.is_projective());
        interface.stipple = variant.polygons && state.is(Capability::PolygonStipple);
        interface.clip_planes = variant.tail.clip_planes;
        interface.clips_samples = interface.clip_planes > 0 && state.is_multisampled();
        let has_slope = variant.polygons && state.offsets(PolygonMode::Fill);
        let is_biased = has_slope && state.surface.samples > 0;
        interface.carries_offset = variant.tail.offset;
        interface.offset = match variant.polygons {
            true => (has_slope && !is_biased).then_some(Offset::Slope),
            false => variant.tail.offset.then_some(Offset::Given),
        };
        self.pipeline.depth_bias = if is_biased { DepthBias::of(state) } else { DepthBias::default() };
        self.dynamic.scissor =
            if variant.polygons { state.scissor_box().intersection(state.viewport.rect) } else { state.scissor_box() };
        let sets_own_range = variant.raster.is_image()
            || interface.writes_depth()
            || interface.offset.is_some() && offset::has_flat_range(state);
        self.dynamic.depth_range = match sets_own_range {
            true => WHOLE_DEPTH_RANGE,
            false => Placement::depth_range(&state.viewport, &state.surface).map(f32::to_bits),
        };
    }

    /// Picks the way of the logic operation, once all else is chosen.
    pub fn choose_logic(&mut self, target: LogicTarget) {
        self.shader.interface.logic_op = self.logic.map(|logic| logic.choose(target, &mut self.pipeline));
    }

    /// For fragments that are all of one side, or with `None` for those of either.
    pub fn choose_stencil(&mut self, state: &State, side: Option<usize>) {
        let (stencil, reference) = Stencil::of(state, side).unzip();
        (self.pipeline.stencil, self.dynamic.stencil_reference) = (stencil, reference.unwrap_or(0));
    }

    /// Completes the setup for polygons that a vertex shader transforms.
    pub fn shade_vertices(&mut self, state: &State, vertex: &VertexSetup) {
        let tail = Tail { clip_planes: vertex.key.clip_planes, ..Tail::NONE };
        self.choose(state, Variant { projective: true, tail, ..Variant::POLYGONS });
        self.shader.interface.vertex = Some(Box::new(vertex.key.clone()));
        self.pipeline.facing = Some((front_winding(state), state.culled_sides()));
    }
}
