//! One unit's bindings, and `sample_N`, which takes its coordinates to the colour that its environment sees.

use super::source::Source;
use super::{BINDINGS_PER_UNIT, TEXTURES_GROUP};
use crate::key::{Enhance, Fetch, Interface, LevelUse, Lookup, Raster};
use crate::state::limits::MAX_LOD_BIAS;
use crate::state::texture::{Shape, TexelType, TextureTarget};

/// The kind of view that a shape is bound as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dimension {
    Plane,
    Layers,
    Volume,
}

pub fn dimension(shape: Shape) -> Dimension {
    match shape {
        Shape::Plane => Dimension::Plane,
        Shape::Cube | Shape::Layers => Dimension::Layers,
        Shape::Volume | Shape::Stack | Shape::Atlas => Dimension::Volume,
    }
}

fn bound_as(lookup: &Lookup) -> Dimension {
    if lookup.in_array { Dimension::Layers } else { dimension(lookup.shape) }
}

#[derive(Clone, Copy)]
pub enum Resource {
    Texture(Dimension),
    Sampler,
}

/// The number, the name and the kind of each of a unit's bindings.
pub fn bindings(unit: usize, lookup: &Lookup) -> impl Iterator<Item = (u32, &'static str, Resource)> {
    let all: [_; BINDINGS_PER_UNIT as usize] = [
        (true, "texture", Resource::Texture(bound_as(lookup))),
        (lookup.has_sampler(), "sampler", Resource::Sampler),
        (lookup.has_detail(), "detail", Resource::Texture(Dimension::Plane)),
        (lookup.detail_sampler, "detail_sampler", Resource::Sampler),
    ];
    let numbered = (unit as u32 * BINDINGS_PER_UNIT..).zip(all);
    numbered.filter_map(|(binding, (is_used, name, resource))| is_used.then_some((binding, name, resource)))
}

pub fn declare(out: &mut Source, unit: usize, lookup: &Lookup) {
    let scalar = if lookup.is_filterable() { "f32" } else { "u32" };
    for (binding, name, resource) in bindings(unit, lookup) {
        let ty = match resource {
            Resource::Texture(Dimension::Plane) => format!("texture_2d<{scalar}>"),
            Resource::Texture(Dimension::Layers) => format!("texture_2d_array<{scalar}>"),
            Resource::Texture(Dimension::Volume) => format!("texture_3d<{scalar}>"),
            Resource::Sampler => "sampler".to_owned(),
        };
        emit!(out, "@group({TEXTURES_GROUP}) @binding({binding}) var {name}_{unit}: {ty};");
    }
}

pub fn define(out: &mut Source, unit: usize, lookup: &Lookup, interface: &Interface) {
    let sampler = Sampler { unit, lookup, raster: interface.raster };
    emit!(out, "// Unit {unit}: {:?}, {:?} texels, {:?}.", lookup.target, lookup.texel, lookup.fetch);
    emit!(out, "fn sample_{unit}(coord: vec4f{}) -> vec4f {{", if lookup.biased { ", bias: f32" } else { "" });
    sampler.locate(out, interface.projective);
    sampler.measure(out);
    sampler.filter(out);
    sampler.finish(out);
    out.line("}");
    sampler.define_accessors(out);
}

struct Sampler<'a> {
    unit: usize,
    lookup: &'a Lookup,
    raster: Raster,
}

impl Sampler<'_> {
    fn needs_lod(&self) -> bool {
        use {Fetch::*, LevelUse::First};
        self.lookup.enhance.is_some()
            || !matches!(self.lookup.fetch, Automatic | Biased | PerLevel(First) | Taps { levels: First, .. })
    }

    /// Declares `place`: the coordinates on the image's axes, then the reference of a comparison, then a layer.
    fn locate(&self, out: &mut Source, projective: bool) {
        let coord = if projective && self.lookup.is_projective() { "(coord / coord.w)" } else { "coord" };
        match self.lookup.target {
            _ if self.lookup.in_array => emit!(out, "let place = vec4f({coord}.xy, 0.0, coord.z);"),
            TextureTarget::Texture1D => emit!(out, "let place = vec4f({coord}.x, 0.5, {coord}.z, 0.0);"),
            TextureTarget::Texture4D => out.line("let place = coord;"),
            TextureTarget::CubeMap => out.line("let place = cube_place(coord.xyz, coord.w);"),
            TextureTarget::Rectangle => {
                let function = if self.lookup.snaps { "snapped_rectangle_place" } else { "rectangle_place" };
                emit!(out, "let place = {function}({coord}, textureDimensions(texture_{}));", self.unit)
            }
            _ => emit!(out, "let place = vec4f({coord}.xyz, 0.0);"),
        }
        if self.lookup.biased {
            emit!(out, "var s = values.sampling_{};", self.unit);
            emit!(out, "s.bias = clamp(s.bias + bias, -{MAX_LOD_BIAS:?}, {MAX_LOD_BIAS:?});");
        } else if self.lookup.has_sampling() {
            emit!(out, "let s = values.sampling_{};", self.unit);
        }
    }

    /// Whether the plain derivatives would give a wrong scale factor (OpenGL 1.5, section 3.8.8).
    fn has_footprint(&self) -> bool {
        match self.lookup.fetch {
            Fetch::Automatic if !self.needs_lod() => self.raster == Raster::Smooth,
            Fetch::Biased => self.raster != Raster::Plain,
            _ => self.raster != Raster::Plain && self.needs_lod(),
        }
    }

    /// Declares `footprint` and `lod`, where the filter needs them.
    fn measure(&self, out: &mut Source) {
        let along = |derivative: &str| match self.lookup.target {
            TextureTarget::CubeMap => format!("cube_derivative(coord.xyz, {derivative}(coord.xyz))"),
            target if target.axes() <= 2 => format!("vec4f({derivative}(place.xy), 0.0, 0.0)"),
            _ => format!("{derivative}(place)"),
        };
        let mut derivatives = format!("{}, {}", along("dpdx"), along("dpdy"));
        if self.has_footprint() {
            // With no bias, a sampler magnifies at a scale factor of 0 as it does at 1.
            let at_point = if self.lookup.has_sampling() { "one_texel(s)" } else { "vec4f(0.0)" };
            match self.raster.is_image() {
                true => emit!(out, "let footprint = Footprint({at_point}, vec4f(0.0));"),
                false => emit!(out, "let footprint = footprint_of(fragment_shape, {at_point}, {derivatives});"),
            }
            derivatives = "footprint.along_x, footprint.along_y".to_owned();
        }
        if self.needs_lod() {
            emit!(out, "let lod = level_of_detail(s, {derivatives});");
        }
    }

    /// The arguments that name a place to `textureSample` and its kin.
    fn sample_arguments(&self) -> String {
        let flat = match self.lookup.clamps {
            true if self.needs_lod() => "clamped(place.xy, select(s.reach.zw, s.reach.xy, is_magnified(s, lod)))",
            true => "clamped(place.xy, s.reach.xy)",
            false => "place.xy",
        };
        let place = match bound_as(self.lookup) {
            Dimension::Plane => flat.to_owned(),
            Dimension::Layers => format!("{flat}, i32(place.w)"),
            Dimension::Volume => "place.xyz".to_owned(),
        };
        format!("texture_{0}, sampler_{0}, {place}", self.unit)
    }

    /// The place that a filter within a level reads.
    fn place_in(&self, level: &str) -> String {
        match self.lookup.mirrors_once {
            true => format!("mirror_once(s, place, {level})"),
            false => "place".to_owned(),
        }
    }

    /// A nearest or linear filter within one level.
    fn within_level(&self, level: &str, is_nearest: &str) -> String {
        let (unit, place) = (self.unit, self.place_in(level));
        match self.lookup.fetch {
            Fetch::Clipmap => format!("clipmap_taps_{unit}(select(place, wrapped, magnifies), {level}, magnifies)"),
            Fetch::Taps { .. } => {
                format!("linear_taps_{unit}({place}, {level}, {is_nearest}, {}u)", 1 << self.lookup.target.axes())
            }
            _ if self.lookup.shape == Shape::Atlas => format!("filtered_4d_{unit}({place}, {is_nearest})"),
            _ => format!("filtered_{unit}({place}, {level}, {is_nearest})"),
        }
    }

    /// Declares `texel`.
    fn filter(&self, out: &mut Source) {
        let arguments = self.sample_arguments();
        match self.lookup.fetch {
            fetch @ (Fetch::Automatic | Fetch::Biased) if self.has_footprint() => {
                let axes = if dimension(self.lookup.shape) == Dimension::Volume { "xyz" } else { "xy" };
                let bias = if fetch == Fetch::Biased { " * exp2(s.bias)" } else { "" };
                let [x, y] = ["x", "y"].map(|along| format!("footprint.along_{along}.{axes}{bias}"));
                emit!(out, "var texel = textureSampleGrad({arguments}, {x}, {y});");
            }
            Fetch::Automatic => emit!(out, "var texel = textureSample({arguments});"),
            Fetch::Biased => emit!(out, "var texel = textureSampleBias({arguments}, s.bias);"),
            Fetch::Explicit => emit!(out, "var texel = textureSampleLevel({arguments}, sampler_lod(s, lod));"),
            Fetch::PerLevel(levels) | Fetch::Taps { levels, filter4: false } => self.filter_levels(out, levels),
            Fetch::Taps { levels, filter4: true } => {
                let taps = 4u32.pow(self.lookup.target.axes() as u32);
                let filter4 = format!("filter4_taps_{}({}, {taps}u)", self.unit, self.place_in("0.0"));
                if levels == LevelUse::First {
                    return emit!(out, "var texel = {filter4};");
                }
                self.filter_levels(out, levels);
                emit!(out, "texel = select(texel, {filter4}, by_lod(s, lod, s.is_filter4));");
            }
            Fetch::Clipmap => {
                emit!(out, "let clipmap = values.clipmap_{};", self.unit);
                emit!(out, "let wrapped = {};", self.place_in("s.first_level"));
                out.line("let magnifies = clipmap_magnifies(s, clipmap, wrapped, lod);");
                out.line("let level = select(clipmap_level(s, clipmap, place, lod), s.first_level, magnifies);");
                self.blend_levels(out);
            }
        }
    }

    fn filter_levels(&self, out: &mut Source, levels: LevelUse) {
        if levels == LevelUse::First {
            return emit!(out, "var texel = {};", self.within_level("0.0", "s.is_nearest.x != 0u"));
        }
        out.line("let level = choose_level(s, lod);");
        out.line("let is_nearest = by_lod(s, lod, s.is_nearest);");
        match levels {
            LevelUse::Two => self.blend_levels(out),
            _ => emit!(out, "var texel = {};", self.within_level("level", "is_nearest")),
        }
    }

    fn blend_levels(&self, out: &mut Source) {
        emit!(out, "let finer = {};", self.within_level("floor(level)", "is_nearest"));
        emit!(out, "let coarser = {};", self.within_level("ceil(level)", "is_nearest"));
        out.line("var texel = mix(finer, coarser, fract(level));");
    }

    fn finish(&self, out: &mut Source) {
        let Self { unit, lookup, .. } = *self;
        let as_rgba = |stored: String| match (lookup.swizzle, lookup.srgb) {
            (true, _) => format!("expand(values.post_{unit}, {stored})"),
            (_, true) => format!("encode_srgb({stored})"),
            _ => stored,
        };
        if lookup.swizzle || lookup.srgb {
            emit!(out, "texel = {};", as_rgba("texel".to_owned()));
        }
        if lookup.opaque {
            out.line("texel.a = 1.0;");
        }
        if let Some(enhance @ (Enhance::Detail { long } | Enhance::Sharpen { long })) = lookup.enhance {
            let applies = if lookup.is_clipmap() { "magnifies && level == 0.0" } else { "is_magnified(s, lod)" };
            emit!(out, "let e = values.enhancement_{unit};");
            emit!(
                out,
                "let amount = select(0.0, {}_function(e, lod), {applies});",
                if long { "long" } else { "short" }
            );
            let (function, other) = match enhance {
                Enhance::Sharpen { .. } => ("sharpen", as_rgba(self.within_level("1.0", "false"))),
                Enhance::Detail { .. } => {
                    let at = "place.xy * e.detail_scale";
                    let stored = match lookup.is_filterable() {
                        _ if lookup.detail_sampler => {
                            format!("textureSample(detail_{unit}, detail_sampler_{unit}, {at})")
                        }
                        true => format!("loaded_detail(detail_{unit}, {at}, e.detail_size)"),
                        false => format!("deep_detail(detail_{unit}, {at}, e.detail_size)"),
                    };
                    ("add_detail", if lookup.swizzle { as_rgba(stored) } else { stored })
                }
            };
            emit!(out, "texel = {function}(e, texel, {other}, amount);");
        }
        if lookup.scale_bias {
            emit!(out, "texel = scale_and_bias(values.post_{unit}, texel);");
        }
        if lookup.color_table {
            emit!(out, "texel = look_up(values.post_{unit}, texel);");
        }
        out.line(if lookup.offsets { "return signed_offsets(texel);" } else { "return texel;" });
    }

    /// What the templates of `shaders/` need to know of the texture's type and layout.
    fn define_accessors(&self, out: &mut Source) {
        let Self { unit, lookup, .. } = *self;
        let mut function = |signature: String, result: String| {
            emit!(out, "fn {signature} -> vec4f {{");
            emit!(out, "return {result};");
            out.line("}");
        };
        if matches!(lookup.fetch, Fetch::PerLevel(_)) && lookup.shape != Shape::Atlas {
            function(
                format!("sample_level_{unit}(place: vec4f, level: f32)"),
                format!("textureSampleLevel({}, level)", self.sample_arguments()),
            );
        }
        if lookup.has_sampler() {
            return;
        }
        let s = format!("values.sampling_{unit}");
        let address = match lookup.shape {
            Shape::Plane => "index.xy, level".to_owned(),
            Shape::Cube => "index.xy, face, level".to_owned(),
            Shape::Volume => "index.xyz, level".to_owned(),
            Shape::Layers => format!("index.xy, level * i32({s}.faces) + face, 0"),
            Shape::Stack => format!("index.xyz + vec3i(0, 0, stack_origin({s}, level)), 0"),
            Shape::Atlas => format!("atlas_texel({s}, index), 0"),
        };
        let stored = format!("textureLoad(texture_{unit}, {address})");
        let texel = match lookup.texel {
            TexelType::Rgba8 => stored,
            TexelType::Rgba16 => format!("vec4f({stored}) / 65535.0"),
            TexelType::DepthStencil => format!("vec4f(f32({stored}.x >> 8u) / 16777215.0)"),
            TexelType::Depth => format!("vec4f(bitcast<f32>({stored}.x))"),
        };
        function(format!("load_{unit}(index: vec4i, level: i32, face: i32)"), texel);
        let compared = if lookup.compare { format!("shadow({s}, reference, texel.x)") } else { "texel".to_owned() };
        function(format!("compare_{unit}(reference: f32, texel: vec4f)"), compared);
    }
}
