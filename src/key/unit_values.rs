//! The uniform values of one unit's lookup.

use std::mem::offset_of;

use glam::{UVec2, UVec4, Vec2, Vec4};

use super::lookup::{Resolved, SHORT_FUNCTION_POINTS};
use super::uniforms::Uniforms;
use super::{Fetch, Lookup};
use crate::state::limits::Limits;
use crate::state::texture::{Atlas, BaseFormat, DetailMode, Groups, MagFilter, MinFilter, Shape, Wrap};

blocks! {
    constants {
        const WRAP_REPEAT = 0;
        const WRAP_MIRROR = 1;
        const WRAP_EDGE = 2;
        /// `CLAMP` and `CLAMP_TO_BORDER`, which differ only in their margin.
        const WRAP_BORDER = 3;
    }

    /// How a unit finds and filters its texels. Vectors run over s, t, r and q.
    pub struct Sampling {
        /// Of the first level, without its border.
        size: Vec4,
        /// 1 for each axis that the image has.
        axes: Vec4,
        /// From a coordinate's derivative to texels, with the per-axis bias.
        lod_scale: Vec4,
        wrap: UVec4,
        /// How many texels past the edge a coordinate may lie.
        margin: Vec4,
        /// How far from the middle s and t may lie under a sampler with a border: in magnification, then minification.
        reach: Vec4,
        border_color: Vec4,
        /// Whether a reference less than, equal to and greater than a depth passes; then the value for failing.
        comparison: Vec4,
        bias: f32,
        min_lod: f32,
        max_lod: f32,
        /// The level of detail up to which the texture is magnified.
        switch_over: f32,
        first_level: f32,
        last_level: f32,
        border: f32,
        /// How many volumes of a 4D image stand behind each other.
        per_column: f32,
        /// For magnification and minification.
        is_nearest: UVec2,
        is_filter4: UVec2,
        blends_levels: u32,
        filter4_table: u32,
        faces: u32,
        /// The axes that are mirrored once, as bits.
        mirrored_axes: u32,
    }

    /// What detail or sharpen adds.
    pub struct Enhancement {
        channels: Vec4,
        /// Four segments of F(LOD).
        starts: Vec4,
        widths: Vec4,
        slopes: Vec4,
        /// From the base image's coordinates to the detail image's.
        detail_scale: Vec2,
        detail_size: Vec2,
        /// F below its first point.
        lowest: f32,
        modulates: u32,
        /// The points of a longer F.
        table: u32,
        points: u32,
    }

    /// Where the windows of a clipmap's levels lie.
    pub struct Clipmap {
        center: UVec2,
        offset: UVec2,
        window: Vec2,
        /// The share of half a window that is not shown.
        frame: f32,
        /// The first level that is whole.
        first_whole: u32,
    }

    /// What follows the filter.
    pub struct Post {
        /// The stored channels that give the colour and the alpha.
        color_from: Vec4,
        alpha_from: Vec4,
        scale: Vec4,
        bias: Vec4,
        table_channels: Vec4,
        alpha_one: f32,
        table: u32,
        last_entry: f32,
        padding: u32,
    }
}

/// A margin that clamps nothing.
const UNBOUNDED: f32 = 1e30;

impl Resolved<'_> {
    pub(super) fn push_values(&self, lookup: &Lookup, limits: &Limits, pixel_texture: bool, uniforms: &mut Uniforms) {
        if lookup.has_sampling() {
            if let Fetch::Taps { filter4: true, .. } = lookup.fetch {
                uniforms.attach(offset_of!(Sampling, filter4_table), self.parameters.filter4.0.clone());
            }
            let sampling = self.sampling(lookup, limits);
            uniforms.push(if pixel_texture { Sampling { min_lod: 0.0, max_lod: 0.0, ..sampling } } else { sampling });
        }
        if lookup.enhance.is_some() {
            self.push_enhancement(uniforms);
        }
        if let Some(first_whole) = self.levels.clipped {
            let parameters = self.parameters;
            let signed = |pair: [u32; 2]| UVec2::from(pair).min(UVec2::splat(1 << 30));
            let window = UVec2::from_slice(&self.levels.info.size).as_vec2();
            let offset = UVec2::from(parameters.clipmap_offset) % (1 << 30);
            uniforms.push(Clipmap {
                center: signed(parameters.clipmap_center),
                offset,
                window,
                frame: parameters.clipmap_frame,
                first_whole,
            });
        }
        if lookup.has_post() {
            self.push_post(uniforms);
        }
    }

    /// For a clipmap, that of the whole level of which it holds a window.
    fn size(&self) -> Vec4 {
        let size = UVec4::from(self.levels.info.inner_size()).as_vec4();
        let factor = (1u32 << self.levels.clipped.unwrap_or(0)) as f32;
        size * Vec4::new(factor, factor, 1.0, 1.0)
    }

    fn sampling(&self, lookup: &Lookup, limits: &Limits) -> Sampling {
        let (parameters, info) = (self.parameters, &self.levels.info);
        let axes = Vec4::from_array(std::array::from_fn(|axis| (axis < info.axes).into()));
        let wraps = self.wraps.map(|wrap| match wrap {
            Wrap::Repeat => (WRAP_REPEAT, UNBOUNDED),
            Wrap::MirroredRepeat => (WRAP_MIRROR, UNBOUNDED),
            Wrap::ClampToEdge | Wrap::MirrorClampToEdge => (WRAP_EDGE, -0.5),
            Wrap::Clamp | Wrap::MirrorClamp => (WRAP_BORDER, 0.0),
            Wrap::ClampToBorder | Wrap::MirrorClampToBorder => (WRAP_BORDER, 0.5),
        });
        let (first_level, last_level) = match (self.levels.clipped, parameters.clipmap_virtual_depth) {
            (None, _) => (0, self.last_level()),
            (Some(_), [_, _, 0]) => (parameters.base_level, self.last_level().min(parameters.max_level)),
            (Some(_), [finest, used, _]) => {
                (parameters.base_level.max(finest), self.last_level().min(parameters.max_level).min(finest + used - 1))
            }
        };
        let reach = |is_nearest: bool| {
            // `CLAMP` reaches the border only by blending.
            let of_axis = |axis: usize| match self.wraps[axis] {
                Wrap::Clamp if is_nearest => 0.5 - 0.5 / self.size()[axis],
                Wrap::Clamp => 0.5,
                _ => UNBOUNDED,
            };
            [of_axis(0), of_axis(1)]
        };
        let atlas = Atlas::new(info, limits).filter(|_| lookup.shape == Shape::Atlas);
        Sampling {
            size: self.size(),
            axes,
            lod_scale: self.size() * axes * self.axis_bias().map(|bias| bias.clamp(-32.0, 32.0).exp2()).extend(1.0),
            wrap: wraps.map(|wrap| wrap.0).into(),
            margin: wraps.map(|wrap| wrap.1).into(),
            reach: bytemuck::cast([self.mag == MagFilter::Nearest, self.min.is_nearest()].map(reach)),
            border_color: self.stored_border_color(),
            comparison: parameters
                .comparison()
                .map_or(Vec4::ZERO, |func| func.outcomes().extend(parameters.shadow_ambient)),
            bias: self.bias,
            min_lod: parameters.min_lod,
            max_lod: parameters.max_lod,
            switch_over: first_level as f32 + self.switch_over(),
            first_level: first_level as f32,
            last_level: last_level.max(first_level) as f32,
            border: info.border as f32,
            per_column: atlas.map_or(1, |atlas| atlas.per_column) as f32,
            is_nearest: UVec2::new((self.mag == MagFilter::Nearest).into(), self.min.is_nearest().into()),
            is_filter4: UVec2::new((self.mag == MagFilter::Filter4).into(), (self.min == MinFilter::Filter4).into()),
            blends_levels: self.min.blends_levels().into(),
            faces: self.levels.faces as u32,
            mirrored_axes: self.mirrored_axes,
            ..Sampling::default()
        }
    }

    /// The stored channels that hold the selected group's luminance or intensity, and its alpha.
    fn swizzle(&self) -> [Vec4; 2] {
        let (format, group) = (self.levels.info.format, self.parameters.group(self.levels.info.format));
        let [first, second] = match format.groups() {
            Groups::Dual if self.format == BaseFormat::LuminanceAlpha => [2 * group, 2 * group + 1],
            Groups::Dual => [3 * group; 2],
            Groups::One | Groups::Quad => [group; 2],
        };
        [(self.format.has_color(), first), (self.format.has_alpha(), second)]
            .map(|(has, channel)| Vec4::AXES[channel] * f32::from(has))
    }

    /// The border colour as a texel of this texture would store it.
    pub(super) fn stored_border_color(&self) -> Vec4 {
        let color = self.parameters.border_color;
        match self.levels.info.format.base() {
            BaseFormat::Depth => Vec4::splat(color.x),
            BaseFormat::Intensity if self.is_swizzled() => Vec4::splat(color.x),
            _ if self.is_swizzled() => self.swizzle()[0] * color.x + self.swizzle()[1] * color.w,
            _ => self.format.expand_color(color),
        }
    }

    fn push_enhancement(&self, uniforms: &mut Uniforms) {
        let parameters = self.parameters;
        let points =
            &if self.detail.is_some() { &parameters.detail_function } else { &parameters.sharpen_function }.sorted;
        let detail_size = self.detail.map_or(Vec2::ONE, |detail| UVec2::from_slice(&detail.info.size).as_vec2());
        let mut values = Enhancement {
            // Both come before the expansion to RGBA, so an intensity counts as colour.
            channels: self.format.expand(self.mag.channels().into(), 0.0, 0.0).into(),
            detail_scale: self.size().truncate().truncate() / detail_size
                * (-(parameters.detail_level.max(-64) as f32)).exp2(),
            detail_size,
            lowest: points.first().map_or(0.0, |point| point[1]),
            modulates: (parameters.detail_mode == DetailMode::Modulate).into(),
            points: points.len() as u32,
            ..Enhancement::default()
        };
        if points.len() > SHORT_FUNCTION_POINTS {
            uniforms.attach(offset_of!(Enhancement, table), bytemuck::allocation::cast_slice_arc(points.clone()));
        } else {
            for (segment, [from, to]) in points.array_windows().enumerate() {
                (values.starts[segment], values.widths[segment]) = (from[0], to[0] - from[0]);
                values.slopes[segment] = (to[1] - from[1]) / (to[0] - from[0]);
            }
        }
        uniforms.push(values);
    }

    fn push_post(&self, uniforms: &mut Uniforms) {
        let ([color_from, alpha_from], table) = (self.swizzle(), &self.unit.color_table);
        if self.color_table {
            uniforms.attach(offset_of!(Post, table), table.entries.clone());
        }
        uniforms.push(Post {
            color_from,
            alpha_from,
            scale: self.parameters.post_scale,
            bias: self.parameters.post_bias,
            table_channels: table.channels(),
            alpha_one: (!self.format.has_alpha()).into(),
            last_entry: table.width.saturating_sub(1) as f32,
            ..Post::default()
        });
    }
}
