//! A texture object, and the colour that it gives for a coordinate.

use glam::{DVec2, DVec4};
use texenv::{CompareFunc, CompareOperator, DetailMode, MagFilter, MinFilter, TextureTarget, Wrap};

use super::filter::{Kernel, Tap, piecewise_linear};
use super::{Base, Bounds, Clipmap, ColorTable, Format};

/// What one blend of two texels may lose: samplers keep 8 bits of a weight and of its result.
const BLEND_ERROR: f64 = 1.0 / 255.0;
/// How far 32-bit interpolation may move a coordinate of magnitude 1.
const COORDINATE_ERROR: f64 = 2e-5;
/// Rasterisers place vertices, and samplers coordinates, on a grid of 1/256 of a pixel or texel.
const SNAP: f64 = 1.0 / 256.0;
const EXACT_LOD_ERROR: f64 = 0.01;
/// A sampler may also approximate the logarithm.
const SAMPLER_LOD_ERROR: f64 = 0.1;

/// RGBA texels, with s varying fastest. A depth image keeps its values in red.
#[derive(Clone)]
pub struct Image {
    /// With the border.
    pub size: Vec<usize>,
    pub texels: Vec<[u8; 4]>,
    /// The indices or the blocks that the library is given in place of the texels, if any.
    pub codes: Option<Vec<u8>>,
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}", self.size)
    }
}

impl Image {
    fn texel(&self, index: &[i64]) -> Option<DVec4> {
        let mut at = 0;
        for (&index, &size) in index.iter().zip(&self.size).rev() {
            at = at * size + usize::try_from(index).ok().filter(|&index| index < size)?;
        }
        Some(DVec4::from(self.texels[at].map(f64::from)) / 255.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Arb(CompareFunc),
    Sgix(CompareOperator),
}

impl Comparison {
    fn passes(self, r: f64, depth: f64) -> bool {
        match self {
            Self::Arb(CompareFunc::Less) => r < depth,
            Self::Arb(CompareFunc::Lequal) | Self::Sgix(CompareOperator::LequalR) => r <= depth,
            Self::Arb(CompareFunc::Greater) => r > depth,
            Self::Arb(CompareFunc::Gequal) | Self::Sgix(CompareOperator::GequalR) => r >= depth,
            Self::Arb(CompareFunc::Equal) => r == depth,
            Self::Arb(CompareFunc::NotEqual) => r != depth,
            other => other == Self::Arb(CompareFunc::Always),
        }
    }
}

/// The texture that is bound to the unit's detail target.
#[derive(Clone, Debug)]
pub struct Detail {
    pub image: Image,
    pub format: Format,
    pub group: usize,
}

#[derive(Clone, Debug)]
pub struct Texture {
    pub target: TextureTarget,
    pub format: Format,
    pub group: usize,
    pub border: usize,
    /// For each face, the levels from 0 on.
    pub faces: Vec<Vec<Image>>,
    pub palette: Option<ColorTable>,
    pub min_filter: MinFilter,
    pub mag_filter: MagFilter,
    pub wraps: [Wrap; 4],
    pub border_color: DVec4,
    pub lod_range: [f64; 2],
    pub base_level: usize,
    pub max_level: usize,
    pub lod_bias: f64,
    pub axis_biases: [f64; 3],
    pub detail: Option<Detail>,
    pub detail_level: i32,
    pub detail_mode: DetailMode,
    pub detail_function: Vec<[f64; 2]>,
    pub sharpen_function: Vec<[f64; 2]>,
    pub filter4_weights: Option<Vec<f64>>,
    pub clipmap: Option<Clipmap>,
    pub comparison: Option<Comparison>,
    pub depth_base: Base,
    pub shadow_ambient: f64,
    pub scale: DVec4,
    pub bias: DVec4,
}

/// A coordinate as the texture's images see it.
#[derive(Clone, Copy)]
struct Place {
    face: usize,
    coords: DVec4,
}

impl Texture {
    /// A texture with these images and the initial parameters.
    pub fn new(target: TextureTarget, format: Format, faces: Vec<Vec<Image>>) -> Self {
        let initial_function = vec![[0.0, 0.0], [-4.0, 1.0]];
        Self {
            target,
            format,
            group: 0,
            border: 0,
            faces,
            palette: None,
            min_filter: MinFilter::NearestMipmapLinear,
            mag_filter: MagFilter::Linear,
            wraps: [Wrap::Repeat; 4],
            border_color: DVec4::ZERO,
            lod_range: [-1000.0, 1000.0],
            base_level: 0,
            max_level: 1000,
            lod_bias: 0.0,
            axis_biases: [0.0; 3],
            detail: None,
            detail_level: -4,
            detail_mode: DetailMode::Add,
            detail_function: initial_function.clone(),
            sharpen_function: initial_function,
            filter4_weights: None,
            clipmap: None,
            comparison: None,
            depth_base: Base::Luminance,
            shadow_ambient: 0.0,
            scale: DVec4::ONE,
            bias: DVec4::ZERO,
        }
    }

    /// The base format that the environment sees.
    pub fn base(&self) -> Base {
        if self.format.base == Base::Depth { self.depth_base } else { self.format.base }
    }

    pub fn axes(&self) -> usize {
        self.faces[0][0].size.len()
    }

    /// The sides of a level, without the border; for a clipmap, those of the whole mipmap.
    pub fn size(&self, level: usize) -> Vec<usize> {
        match self.clipmap {
            Some(clipmap) => vec![clipmap.virtual_size(level); 2],
            None => self.faces[0][0].size.iter().map(|side| ((side - 2 * self.border) >> level).max(1)).collect(),
        }
    }

    /// The coordinates of the image's far corner.
    pub fn extent(&self) -> DVec4 {
        match (self.target, &self.faces[0][0].size[..]) {
            (TextureTarget::Rectangle, &[width, height]) => DVec4::new(width as f64, height as f64, 1.0, 1.0),
            _ => DVec4::ONE,
        }
    }

    fn is_mipmapped(&self) -> bool {
        self.axes() < 4 && !matches!(self.min_filter, MinFilter::Nearest | MinFilter::Linear | MinFilter::Filter4)
    }

    fn last_level(&self) -> usize {
        let longest = self.size(self.base_level).into_iter().max().unwrap();
        self.max_level.min(self.base_level + longest.ilog2() as usize)
    }

    pub fn is_complete(&self) -> bool {
        let needed = if self.is_mipmapped() { self.last_level() } else { self.base_level };
        self.base_level <= needed && self.faces.iter().all(|levels| needed < levels.len())
    }

    /// The RGBA value after scale and bias. `coords_at` gives (s, t, r, q) at an offset in pixels from the fragment.
    pub fn sample(&self, coords_at: &dyn Fn(DVec2) -> DVec4, unit_lod_bias: f64) -> Bounds {
        let place_at = |offset| self.place(coords_at(offset));
        let lods = self.lod_bounds(&place_at).map(|lod| lod + self.lod_bias + unit_lod_bias);
        let coords = coords_at(DVec2::ZERO);
        let slope = (coords_at(DVec2::X) - coords).abs() + (coords_at(DVec2::Y) - coords).abs();
        self.finish(self.nudged(coords, slope * SNAP).map(|coords| self.place(coords)), lods)
    }

    /// The value for a pixel texture, which is not divided by q and has no scale factor.
    pub fn look_up(&self, coords: DVec4) -> Bounds {
        self.finish(self.nudged(coords, DVec4::ZERO).map(|coords| Place { face: 0, coords }), [0.0; 2])
    }

    fn finish(&self, places: impl Iterator<Item = Place>, lods: [f64; 2]) -> Bounds {
        let [low, high] = lods.map(|lod| lod.clamp(self.lod_range[0], self.lod_range[1]));
        // The result is linear in the LOD between multiples of a half, and may jump at them.
        let halves = (-16..32).map(|half| f64::from(half) / 2.0).filter(|lod| (low..high).contains(lod));
        let lods: Vec<f64> = halves.flat_map(|lod| [lod, lod + 1e-9]).chain([low, high]).collect();
        let filtered = Bounds::of_all(places.flat_map(|place| lods.iter().map(move |&lod| self.filter(place, lod))));
        (self.base().expand(filtered) * self.scale + self.bias).clamped()
    }

    /// The corners of the box that rounding may have moved a coordinate within, and its middle, where a filter may peak.
    fn nudged(&self, coords: DVec4, snapping: DVec4) -> impl Iterator<Item = DVec4> {
        let error = snapping + COORDINATE_ERROR * (1.0 + coords.abs().max_element());
        let three = self.comparison.is_some() || self.target == TextureTarget::CubeMap;
        box_corners(coords, error, if three { 3 } else { self.axes() }).chain([coords])
    }

    fn place(&self, coords: DVec4) -> Place {
        let DVec4 { x, y, z, w } = coords;
        match self.target {
            TextureTarget::Texture4D => Place { face: 0, coords },
            TextureTarget::CubeMap => {
                // OpenGL 1.5, table 3.19.
                let faces = [(x, -z, -y), (-x, z, -y), (y, x, z), (-y, x, -z), (z, x, -y), (-z, -x, -y)];
                let face = (0..6).max_by(|&a, &b| faces[a].0.total_cmp(&faces[b].0)).unwrap();
                let (major, s, t) = faces[face];
                Place { face, coords: (DVec4::new(s, t, 0.0, 0.0) / major + 1.0) / 2.0 }
            }
            TextureTarget::Rectangle => Place { face: 0, coords: coords / w / self.extent() },
            _ => Place { face: 0, coords: coords / w },
        }
    }

    /// The least and the greatest log2 of the scale factor, given that derivatives are differences between neighbours.
    fn lod_bounds(&self, place_at: &dyn Fn(DVec2) -> Place) -> [f64; 2] {
        let mut texels = DVec4::ZERO;
        for (axis, side) in self.size(self.base_level).into_iter().enumerate() {
            texels[axis] = side as f64 * self.axis_biases.get(axis).map_or(1.0, |bias| bias.exp2());
        }
        let exact = self.needs_exact_lod();
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for corner in [[-1.0, -1.0], [-1.0, 0.0], [0.0, -1.0], [0.0, 0.0]].map(DVec2::from) {
            let block = [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE].map(|step| place_at(corner + step));
            if block.iter().any(|place| place.face != block[0].face) {
                return [-8.0, 16.0];
            }
            let slope = |from: usize, to: usize| (block[to].coords - block[from].coords) * texels;
            for (along_x, along_y) in [(0, 0), (0, 1), (2, 0), (2, 1)] {
                let [dx, dy] = [slope(along_x, along_x + 1), slope(along_y, along_y + 2)];
                let scale = dx.length().max(dy.length());
                low = low.min(if exact { scale } else { dx.abs().max(dy.abs()).max_element() });
                high = high.max(scale);
            }
        }
        let error = if exact { EXACT_LOD_ERROR } else { SAMPLER_LOD_ERROR };
        [low.log2() - error, high.log2() + error]
    }

    /// No sampler has these filters, so the shader forms their LOD.
    fn needs_exact_lod(&self) -> bool {
        let filter4 = self.min_filter == MinFilter::Filter4 && self.axes() < 3;
        let plain_magnification = matches!(self.magnification(), MagFilter::Nearest | MagFilter::Linear);
        filter4 || !plain_magnification || self.clipmap.is_some() || self.axes() == 4
    }

    /// The magnification filter, after the fall-backs to `Linear`.
    fn magnification(&self) -> MagFilter {
        use MagFilter::*;
        let applies = match self.mag_filter {
            LinearDetail | LinearDetailColor | LinearDetailAlpha => {
                let matches = |detail: &Detail| detail.format == self.format && detail.group == self.group;
                let suits = self.target == TextureTarget::Texture2D && self.format.base != Base::Depth;
                suits && self.base_level == 0 && self.detail.as_ref().is_some_and(matches)
            }
            LinearSharpen | LinearSharpenColor | LinearSharpenAlpha => {
                self.last_level() > self.base_level && self.faces[0].len() > self.base_level + 1
            }
            Filter4 => self.axes() < 3,
            _ => true,
        };
        if applies { self.mag_filter } else { Linear }
    }

    /// The specifications' c: the greatest LOD that is still magnified.
    fn switch_over(&self) -> f64 {
        use MinFilter::*;
        let raised = match self.magnification() {
            MagFilter::Nearest => false,
            MagFilter::Linear => matches!(self.min_filter, NearestMipmapNearest | NearestMipmapLinear),
            _ => matches!(self.min_filter, NearestMipmapNearest | LinearMipmapNearest),
        };
        if raised && self.axes() < 4 { 0.5 } else { 0.0 }
    }

    fn filter(&self, place: Place, mut lod: f64) -> Bounds {
        if let Some(clipmap) = self.clipmap {
            let [finest, count] = clipmap.virtual_range.unwrap_or([0, self.last_level() + 1]);
            let holds = |level: usize, axis: usize| {
                let taps = Kernel::Linear.taps(place.coords[axis], clipmap.virtual_size(level), Wrap::Clamp);
                taps.iter().all(|tap| clipmap.holds(level, axis, tap.0))
            };
            lod = lod.min((finest + count - 1) as f64);
            let wanted = (lod as usize).max(finest);
            let held = (wanted..).find(|&level| holds(level, 0) && holds(level, 1)).unwrap();
            if held > 0 && held == finest && lod <= finest as f64 {
                // A virtual clipmap magnifies its finest level, with no detail or sharpening.
                let nearest = self.mag_filter == MagFilter::Nearest;
                return self.level(finest, place, if nearest { Kernel::Nearest } else { Kernel::Linear }).clamped();
            }
            if held > 0 {
                lod = lod.max(held as f64);
            }
        }
        if lod <= self.switch_over() { self.magnify(place, lod) } else { self.minify(place, lod) }.clamped()
    }

    fn minify(&self, place: Place, lod: f64) -> Bounds {
        use MinFilter::*;
        let kernel = match self.min_filter {
            Nearest | NearestMipmapNearest | NearestMipmapLinear => Kernel::Nearest,
            Filter4 if self.axes() < 3 => Kernel::Four(self.filter4_weights.as_deref()),
            _ => Kernel::Linear,
        };
        let level = |above: f64| self.level((self.base_level + above as usize).min(self.last_level()), place, kernel);
        match self.min_filter {
            _ if !self.is_mipmapped() => self.level(self.base_level, place, kernel),
            NearestMipmapNearest | LinearMipmapNearest => level((lod + 0.5).ceil() - 1.0),
            _ if lod.fract() == 0.0 => level(lod).widened(BLEND_ERROR),
            _ => level(lod).blend(level(lod + 1.0), lod.fract().into()).widened(BLEND_ERROR),
        }
    }

    fn magnify(&self, place: Place, lod: f64) -> Bounds {
        use MagFilter::*;
        let filter = self.magnification();
        let kernel = match filter {
            Nearest => Kernel::Nearest,
            Filter4 => Kernel::Four(self.filter4_weights.as_deref()),
            _ => Kernel::Linear,
        };
        let plain = self.level(self.base_level, place, kernel);
        let enhanced = match filter {
            LinearDetail | LinearDetailColor | LinearDetailAlpha => {
                let signed = (self.detail_value(place) * 2.0 - 1.0) * piecewise_linear(&self.detail_function, lod);
                if self.detail_mode == DetailMode::Add { plain + signed } else { plain * (signed + 1.0) }
            }
            LinearSharpen | LinearSharpenColor | LinearSharpenAlpha => {
                let amount = piecewise_linear(&self.sharpen_function, lod);
                plain * (1.0 + amount) - self.level(self.base_level + 1, place, kernel) * amount
            }
            _ => plain,
        };
        match filter {
            LinearDetailColor | LinearSharpenColor => enhanced.with_alpha_of(plain),
            LinearDetailAlpha | LinearSharpenAlpha => plain.with_alpha_of(enhanced),
            _ => enhanced,
        }
    }

    fn detail_value(&self, place: Place) -> Bounds {
        let Detail { image, format, group } = self.detail.as_ref().unwrap();
        let taps = [0, 1].map(|axis| {
            let u = place.coords[axis] * self.size(0)[axis] as f64 * f64::from(-self.detail_level).exp2();
            Kernel::Linear.taps(u / image.size[axis] as f64, image.size[axis], Wrap::Repeat)
        });
        let value = weighted_sum(&taps, &mut [0; 2], &|index| format.select(image.texel(index).unwrap(), *group));
        Bounds::from(value).widened(2.0 * BLEND_ERROR + format.decoding_error())
    }

    fn level(&self, level: usize, place: Place, kernel: Kernel<'_>) -> Bounds {
        if !matches!(kernel, Kernel::Nearest) {
            return self.taps_at(level, place, kernel).widened(self.axes() as f64 * BLEND_ERROR);
        }
        let mut error = DVec4::ZERO;
        self.size(level).into_iter().enumerate().for_each(|(axis, side)| error[axis] = SNAP / side as f64);
        let places = box_corners(place.coords, error, self.axes()).map(|coords| Place { coords, ..place });
        Bounds::of_all(places.map(|place| self.taps_at(level, place, kernel)))
    }

    fn taps_at(&self, level: usize, place: Place, kernel: Kernel<'_>) -> Bounds {
        let mut taps = Vec::new();
        for (axis, side) in self.size(level).into_iter().enumerate() {
            let mut along = kernel.taps(place.coords[axis], side, self.wraps[axis]);
            for (index, _) in &mut along {
                *index = self.clipmap.map_or(*index + self.border as i64, |map| map.stored_at(level, axis, *index));
            }
            taps.push(along);
        }
        let image = &self.faces[place.face][level];
        let value = weighted_sum(&taps, &mut vec![0; taps.len()], &|index| {
            let texel = self.format.select(image.texel(index).unwrap_or(self.border_color), self.group);
            match (self.format.base, self.comparison) {
                (Base::Depth, Some(comparison)) => {
                    let lit = comparison.passes(place.coords.z.clamp(0.0, 1.0), texel.x);
                    DVec4::splat(if lit { 1.0 } else { self.shadow_ambient })
                }
                (Base::Depth, None) => DVec4::splat(texel.x),
                _ => texel,
            }
        });
        Bounds::from(value).widened(self.format.decoding_error())
    }
}

fn box_corners(middle: DVec4, reach: DVec4, axes: usize) -> impl Iterator<Item = DVec4> {
    let signs = |corner: usize| DVec4::from_array(std::array::from_fn(|axis| [-1.0, 1.0][corner >> axis & 1]));
    (0..1 << axes).map(move |corner| middle + reach * signs(corner))
}

/// The sum over every choice of one tap on each axis.
fn weighted_sum(taps: &[Vec<Tap>], index: &mut [i64], texel: &dyn Fn(&[i64]) -> DVec4) -> DVec4 {
    let Some((last, others)) = taps.split_last() else { return texel(index) };
    let mut sum = DVec4::ZERO;
    for &(at, weight) in last {
        index[others.len()] = at;
        sum += weight * weighted_sum(others, index, texel);
    }
    sum
}
