//! Random texturing states whose results the specifications define.

use glam::{DMat4, DQuat, DVec3, DVec4};
use texenv::*;

use super::Dice;
use super::encodings::{make_compressed, make_paletted};
use crate::reference::{Base, Bounds, Clipmap, ColorTable, Combiner, Comparison, CoordSet, Detail, Environment};
use crate::reference::{Format, Generator, Image, SIZE, Scene, Texture, Unit};

/// What a random unit may use beyond a 2D texture with one level and a classic environment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    Combine,
    /// 1D and 3D targets, every wrap mode, borders and precise formats.
    Wraps,
    /// Also base and maximum level, LOD clamps and bias, and incomplete textures.
    Mipmaps,
    CubeMap,
    Rectangle,
    FourD,
    Detail,
    Sharpen,
    Filter4,
    Shadow,
    Clipmap,
    Select,
    AxisBias,
    ScaleBias,
    ColorTable,
    Texgen,
    Paletted,
    Compressed,
}

use Feature as F;

impl Feature {
    /// A texture has at most one of these.
    const EXCLUSIVE: [Self; 8] =
        [F::CubeMap, F::Rectangle, F::FourD, F::Detail, F::Sharpen, F::Filter4, F::Shadow, F::Clipmap];
    const ADDITIVE: [Self; 10] = [
        F::Combine,
        F::Wraps,
        F::Mipmaps,
        F::Select,
        F::AxisBias,
        F::ScaleBias,
        F::ColorTable,
        F::Texgen,
        F::Paletted,
        F::Compressed,
    ];

    pub fn all() -> Vec<Self> {
        [&Self::EXCLUSIVE[..], &Self::ADDITIVE].concat()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Recipe<'a> {
    pub dialect: Dialect,
    /// How many units are enabled.
    pub units: usize,
    /// How many units and coordinate sets there are to choose from.
    pub limit: usize,
    /// Every unit uses these.
    pub always: &'a [Feature],
    /// A unit may use these.
    pub sometimes: &'a [Feature],
}

impl Recipe<'_> {
    /// A scene with its picture. It is one that a mistake would show in: many components are neither
    /// saturated nor uncertain.
    pub fn telling_scene(&self, dice: &mut Dice) -> (Scene, Vec<Bounds>) {
        for _ in 0..1000 {
            let scene = self.scene(dice);
            let picture = scene.picture();
            let ends = picture.iter().flat_map(|pixel| (0..4).map(|channel| (pixel.low[channel], pixel.high[channel])));
            if ends.filter(|&(low, high)| low > 0.03 && high < 0.97 && high - low < 0.06).count() > picture.len() {
                return (scene, picture);
            }
        }
        panic!("{self:?} gives no picture that tells anything");
    }

    pub fn scene(&self, dice: &mut Dice) -> Scene {
        let mut enabled: Vec<usize> = (0..self.limit).collect();
        let cascades = self.dialect == Dialect::MultipleTextures;
        while enabled.len() > self.units {
            enabled.remove(if cascades { enabled.len() - 1 } else { dice.below(enabled.len()) });
        }
        let sets = vec![CoordSet::new([DVec4::W; 3]); self.limit];
        let mut scene = Scene::new(self.dialect, vec![Unit::default(); self.limit], sets);
        let mut free_sets: Vec<usize> = (0..self.limit).collect();
        let mut last_set = None;
        for &index in &enabled {
            let features = self.features(dice);
            let mut texture = self.texture(dice, &features);
            // A cascading enable reaches the units below, so no target may outrank an earlier one.
            let earlier = scene.units[..index].last().and_then(|unit| unit.texture.as_ref()).filter(|_| cascades);
            while earlier.is_some_and(|earlier| rank(texture.target) > rank(earlier.target)) {
                let features = self.features(dice);
                texture = self.texture(dice, &features);
            }
            let is_clipmap = texture.clipmap.is_some();
            let coord_set = last_set.filter(|_| !cascades && !is_clipmap && dice.one_in(5)).unwrap_or_else(|| {
                let set = if cascades { index } else { free_sets.swap_remove(dice.below(free_sets.len())) };
                scene.sets[set] = coord_set(dice, &texture, features.contains(&F::Texgen) && !is_clipmap);
                set
            });
            last_set = Some(coord_set);
            let biased = features.contains(&F::Mipmaps) && !is_clipmap && !cascades && dice.one_in(4);
            scene.units[index] = Unit {
                coord_set,
                lod_bias: if biased { dice.between(-1.0, 1.0) } else { 0.0 },
                table: features.contains(&F::ColorTable).then(|| color_table(dice)),
                environment: self.environment(dice, features.contains(&F::Combine), texture.base(), &enabled),
                texcombine: [16, 8].map(|factors| texcombine(dice, factors)),
                texture: Some(texture),
            };
        }
        scene.texcombine_clamp = dice.flip();
        scene.colors = dice.array(color);
        scene.normals = dice.array(|dice| (vector(dice, 0.5).truncate() + DVec3::Z).normalize());
        scene.modelview = placement(dice);
        if dice.one_in(3) {
            scene.clip_w = dice.array(|dice| dice.between(0.875, 1.125));
        }
        scene
    }

    fn features(&self, dice: &mut Dice) -> Vec<Feature> {
        let mut features = self.always.to_vec();
        let exclusive: Vec<_> = self.sometimes.iter().copied().filter(|kind| F::EXCLUSIVE.contains(kind)).collect();
        if !features.iter().any(|kind| F::EXCLUSIVE.contains(kind)) {
            features.extend(exclusive.get(dice.below(exclusive.len() + 1)));
        }
        features.extend(self.sometimes.iter().filter(|kind| F::ADDITIVE.contains(kind) && dice.one_in(3)));
        if features.contains(&F::Rectangle) {
            features.retain(|&kind| kind != F::Mipmaps);
        }
        features
    }

    fn texture(&self, dice: &mut Dice, features: &[Feature]) -> Texture {
        let has = |feature| features.contains(&feature);
        let mut texture = self.images(dice, features);
        let plain = [MinFilter::Nearest, MinFilter::Linear];
        texture.min_filter = dice.pick(if has(F::Mipmaps) || has(F::FourD) { &MinFilter::ALL[..6] } else { &plain });
        texture.mag_filter = dice.pick(&[MagFilter::Nearest, MagFilter::Linear, MagFilter::Linear]);
        texture.group = dice.below(texture.format.groups);
        if has(F::Wraps) {
            texture.wraps = dice.array(|dice| dice.pick(Wrap::ALL));
            // No text says which components of the border colour a group gets.
            texture.border_color = if texture.format.groups > 1 { DVec4::splat(color(dice).x) } else { color(dice) };
            // A sampler can show these three, and the shader blends in all others.
            if let Some(&common) = [DVec4::ZERO, DVec4::W, DVec4::ONE].get((6.0 * texture.border_color.x) as usize) {
                texture.border_color = if texture.format.groups > 1 { DVec4::splat(common.x) } else { common };
            }
        }
        if has(F::Rectangle) {
            texture.wraps = dice.array(|dice| dice.pick(&[Wrap::Clamp, Wrap::ClampToEdge, Wrap::ClampToBorder]));
        }
        if has(F::Mipmaps) && !has(F::Clipmap) {
            vary_levels(dice, &mut texture);
        }
        if has(F::AxisBias) && !has(F::Clipmap) && !has(F::CubeMap) {
            texture.axis_biases = dice.array(|dice| dice.between(-2.0, 2.0));
        }
        if has(F::ScaleBias) {
            (texture.scale, texture.bias) = (color(dice) + 0.25, color(dice) * 0.5 - 0.25);
        }
        if has(F::Detail) {
            self.add_detail(dice, &mut texture);
        }
        if has(F::Sharpen) {
            use MagFilter::*;
            texture.mag_filter = dice.pick(&[LinearSharpen, LinearSharpenColor, LinearSharpenAlpha]);
            texture.sharpen_function = lod_function(dice);
        }
        if has(F::Filter4) {
            texture.mag_filter = MagFilter::Filter4;
            texture.min_filter = dice.pick(&[MinFilter::Filter4, texture.min_filter]);
            let tent = |dice: &mut Dice, index| (1.0 - f64::from(index) / 4.0).max(0.0) + dice.between(-0.125, 0.125);
            let custom = texture.axes() < 3 && dice.flip();
            texture.filter4_weights = custom.then(|| (0..9).map(|index| tent(dice, index)).collect());
        }
        if has(F::Shadow) {
            let sgix = Comparison::Sgix(dice.pick(CompareOperator::ALL));
            let arb = Comparison::Arb(dice.pick(CompareFunc::ALL));
            texture.comparison = dice.pick(&[None, Some(sgix), Some(sgix), Some(arb), Some(arb)]);
            texture.shadow_ambient = dice.between(0.0, 0.5);
            if texture.comparison != Some(sgix) {
                texture.depth_base = dice.pick(&[Base::Alpha, Base::Luminance, Base::Intensity]);
            }
        }
        if has(F::Clipmap) {
            make_clipmap(dice, &mut texture);
        }
        if has(F::Compressed) {
            make_compressed(dice, &mut texture);
        }
        if has(F::Paletted) {
            make_paletted(dice, &mut texture);
        }
        texture
    }

    fn side(&self, dice: &mut Dice, longest: usize) -> usize {
        let any = self.dialect != Dialect::Ext && dice.one_in(4);
        if any { 1 + dice.below(longest) } else { longest >> dice.below(longest.ilog2() as usize + 1) }
    }

    fn images(&self, dice: &mut Dice, features: &[Feature]) -> Texture {
        use TextureTarget::*;
        let has = |feature| features.contains(&feature);
        let (target, axes, longest) = match () {
            () if has(F::CubeMap) => (CubeMap, 2, 8),
            () if has(F::Rectangle) => (Rectangle, 2, 16),
            () if has(F::FourD) => (Texture4D, 4, 4),
            () if has(F::Detail) || has(F::Clipmap) || !has(F::Wraps) => (Texture2D, 2, 16),
            () => {
                let targets = [(Texture1D, 1, 16), (Texture2D, 2, 16), (Texture3D, 3, 8)];
                dice.pick(&targets[..if has(F::Shadow) { 2 } else { 3 }])
            }
        };
        let format = match () {
            () if has(F::Shadow) => dice.pick(&Format::DEPTH),
            () if has(F::Select) && axes < 4 => dice.pick(&Format::GROUPED),
            () if has(F::Wraps) && dice.one_in(4) => dice.pick(&Format::PRECISE),
            () if dice.one_in(3) => Format::RGBA,
            () => dice.pick(&Format::PLAIN),
        };
        let mut size: Vec<usize> = dice.list(axes, |dice| self.side(dice, longest));
        if target == CubeMap {
            size[1] = size[0];
        }
        let border = usize::from(has(F::Wraps) && !has(F::Clipmap) && !has(F::Rectangle) && dice.one_in(3));
        let mipmapped = axes < 4 && (has(F::Mipmaps) || has(F::Sharpen));
        let levels = if mipmapped { size.iter().max().unwrap().ilog2() + 1 } else { 1 };
        let faces = dice.list(if target == CubeMap { 6 } else { 1 }, |dice| {
            let sides = |level: u32| size.iter().map(|side| (side >> level).max(1) + 2 * border).collect();
            (0..levels).map(|level| image(dice, sides(level))).collect()
        });
        Texture { border, ..Texture::new(target, format, faces) }
    }

    fn add_detail(&self, dice: &mut Dice, texture: &mut Texture) {
        use MagFilter::*;
        texture.mag_filter = dice.pick(&[LinearDetail, LinearDetail, LinearDetailColor, LinearDetailAlpha]);
        texture.detail_level = dice.int(-4..=0);
        texture.detail_mode = dice.pick(DetailMode::ALL);
        texture.detail_function = lod_function(dice);
        let format = if dice.one_in(10) { Format::PRECISE[5] } else { texture.format };
        let group = if dice.one_in(4) { dice.below(format.groups) } else { texture.group % format.groups };
        let size = dice.list(2, |dice| self.side(dice, 8));
        texture.detail = Some(Detail { image: image(dice, size), format, group });
    }

    fn environment(&self, dice: &mut Dice, combine: bool, base: Base, enabled: &[usize]) -> Environment {
        let mut environment = Environment { color: color(dice), ..Environment::default() };
        environment.bias = (color(dice) * 32.0).floor() / 255.0;
        if !combine {
            // `Replace` hides the units before it, and `Decal` is undefined on other formats.
            let modes = [EnvMode::Replace, EnvMode::Modulate, EnvMode::Blend, EnvMode::Add, EnvMode::Decal];
            let first = usize::from(!dice.one_in(self.units));
            environment.mode = dice.pick(&modes[first..if matches!(base, Base::Rgb | Base::Rgba) { 5 } else { 4 }]);
            return environment;
        }
        let four = self.dialect != Dialect::Ext && dice.one_in(5);
        environment.mode = if four { EnvMode::Combine4 } else { EnvMode::Combine };
        let functions = |count| match (self.dialect, four) {
            (Dialect::Ext, _) => &CombineFunction::ALL[..5],
            (_, true) => &[CombineFunction::Add, CombineFunction::AddSigned],
            _ => &CombineFunction::ALL[..count],
        };
        self.vary_combiner(dice, &mut environment.rgb, functions(13), CombineOperand::ALL, enabled);
        self.vary_combiner(dice, &mut environment.alpha, functions(9), &CombineOperand::ALL[2..], enabled);
        environment
    }

    fn vary_combiner(
        &self,
        dice: &mut Dice,
        combiner: &mut Combiner,
        functions: &[CombineFunction],
        operands: &[CombineOperand],
        enabled: &[usize],
    ) {
        use CombineSource::*;
        let draft = self.dialect == Dialect::Ext;
        combiner.function = dice.pick(functions);
        combiner.scale = if dice.one_in(self.units + 1) { dice.pick(&[2.0, 4.0]) } else { 1.0 };
        for (index, argument) in combiner.arguments.iter_mut().enumerate().take(if draft { 3 } else { 4 }) {
            let unit = if dice.one_in(8) { dice.below(self.limit) } else { dice.pick(enabled) };
            let sources = [Texture, Previous, Constant, PrimaryColor, Zero, One, Unit(unit as u32), Unit(unit as u32)];
            let choices = match self.dialect {
                Dialect::Arb => 8,
                Dialect::Ext => 4,
                _ => 6,
            };
            // The initial sources keep both this unit and the ones before it in the result.
            argument.0 = if index < 2 && dice.flip() { argument.0 } else { dice.pick(&sources[..choices]) };
            argument.1 = if draft && index == 2 { argument.1 } else { dice.pick(operands) };
        }
    }
}

fn rank(target: TextureTarget) -> Option<usize> {
    use TextureTarget::*;
    [Texture1D, Texture2D, Rectangle, Texture3D, CubeMap, Texture4D].iter().position(|&other| other == target)
}

pub fn image(dice: &mut Dice, size: Vec<usize>) -> Image {
    Image { texels: dice.bytes(4 * size.iter().product::<usize>()).as_chunks().0.to_vec(), size, codes: None }
}

/// A colour that 8 bits hold exactly.
fn color(dice: &mut Dice) -> DVec4 {
    DVec4::from_array(dice.array(|dice| dice.below(256) as f64 / 255.0))
}

fn vector(dice: &mut Dice, reach: f64) -> DVec4 {
    DVec4::from_array(dice.array(|dice| dice.between(-reach, reach)))
}

fn placement(dice: &mut Dice) -> DMat4 {
    let [scale, turn, shift] = dice.array(|dice| vector(dice, 0.5).truncate());
    DMat4::from_scale_rotation_translation(scale * 0.5 + 1.0, DQuat::from_scaled_axis(turn), shift)
}

fn vary_levels(dice: &mut Dice, texture: &mut Texture) {
    let levels = texture.faces[0].len();
    match dice.below(12) {
        0 | 1 => texture.base_level = dice.below(levels),
        2 | 3 => texture.max_level = dice.below(levels),
        4 | 5 => texture.lod_range = [dice.between(-2.0, 1.0), dice.between(1.0, 3.0)],
        6 => texture.lod_range[1] = dice.between(-2.0, 1.0),
        7 | 8 => texture.lod_bias = dice.between(-2.0, 2.0),
        9 if levels > 2 => drop(texture.faces.last_mut().unwrap().pop()),
        _ => {}
    }
}

/// Up to five points in any order, of which two may share a LOD.
fn lod_function(dice: &mut Dice) -> Vec<[f64; 2]> {
    let count = dice.pick(&[0, 1, 2, 2, 3, 3, 4, 5]);
    dice.list(count, |dice| [f64::from(dice.int(-8..=1)) / 2.0, dice.between(0.0, 1.0)])
}

fn make_clipmap(dice: &mut Dice, texture: &mut Texture) {
    let (width, clipped) = (dice.pick(&[8, 16]), dice.int(2..=5) as usize);
    let whole = (width << clipped) as f64;
    let levels = whole.log2() as usize + 1;
    let finest = dice.below(3);
    let clipmap = Clipmap {
        width,
        clipped,
        center: dice.array(|dice| (dice.between(0.375, 0.625) * whole) as u32),
        offset: dice.array(|dice| dice.below(100) as u32),
        frame: dice.pick(&[0.0, 0.0, 0.25]),
        virtual_range: dice.one_in(4).then_some([finest, levels - finest]),
    };
    let side = |level| clipmap.virtual_size(level).min(width);
    texture.faces = vec![(0..levels).map(|level| image(dice, vec![side(level); 2])).collect()];
    (texture.clipmap, texture.min_filter) = (Some(clipmap), MinFilter::LinearClipmapLinear);
}

/// A table is short or smooth, so that a small error in its input stays small.
fn color_table(dice: &mut Dice) -> ColorTable {
    let width = dice.pick(&[1, 2, 4, 16, 256]);
    let mut entries = image(dice, vec![width]);
    if width == 256 {
        let start = entries.texels[0];
        entries.texels = (0..=255).map(|index: u8| start.map(|turn| turn.abs_diff(index))).collect();
    }
    ColorTable { format: dice.pick(&Format::PLAIN), entries }
}

fn texcombine(dice: &mut Dice, factors: usize) -> TexCombineFunc {
    let [combine, texture] = dice.array(|dice| dice.pick(&TexCombineFactor::ALL[..factors]));
    TexCombineFunc::new(combine, dice.pick(&[TexCombineOp::Add, TexCombineOp::Add, TexCombineOp::Sub]), texture)
}

/// Coordinates that cross the texture at a LOD where its filters matter.
fn coord_set(dice: &mut Dice, texture: &Texture, generated: bool) -> CoordSet {
    let sides = texture.size(texture.base_level);
    let mut middle = vector(dice, 0.625) + 0.5;
    let mut lod = dice.between(-3.0, 2.5);
    if texture.detail.is_some() {
        lod -= 1.5;
    }
    if let Some(clipmap) = texture.clipmap {
        let whole = sides[0] as f64;
        middle = DVec4::new(clipmap.center[0].into(), clipmap.center[1].into(), 0.0, 0.0) / whole;
        lod = dice.between(-2.0, (whole / 48.0).log2());
    }
    let texels = DVec4::from_array(std::array::from_fn(|axis| sides.get(axis).map_or(16.0, |&side| side as f64)));
    let first_axis = dice.below(sides.len());
    let [along_x, along_y] = [first_axis, (first_axis + 1) % sides.len()].map(|axis| {
        let mut step = vector(dice, 0.25);
        step[axis] = dice.pick(&[-1.0, 1.0]);
        step * lod.exp2() * f64::from(SIZE) / texels
    });
    let mut corners =
        [[-0.5, -0.5], [1.5, -0.5], [-0.5, 1.5]].map(|[x, y]| (middle + along_x * x + along_y * y) * texture.extent());
    if texture.target == TextureTarget::CubeMap {
        let aim = vector(dice, 1.0).truncate().normalize_or(DVec3::X);
        corners = dice.array(|dice| (aim + vector(dice, 1.0).truncate()).extend(1.0));
    } else if texture.axes() < 4 {
        let projective = dice.one_in(3);
        corners = corners.map(|corner| corner.with_w(1.0) * if projective { dice.between(1.75, 2.25) } else { 1.0 });
    }
    let mut set = CoordSet::new(corners);
    if dice.one_in(3) {
        set.matrix = placement(dice);
        set.corners = corners.map(|corner| set.matrix.inverse() * corner);
    }
    // A generated q could pass through zero, which only a 4D texture defines.
    for axis in 0..if texture.axes() == 4 { 4 } else { 3 } {
        set.generators[axis] = (generated && !dice.one_in(3)).then(|| generator(dice, axis));
    }
    set
}

fn generator(dice: &mut Dice, axis: usize) -> Generator {
    use TexGenMode::*;
    let suits = |mode: &&TexGenMode| match mode {
        SphereMap => axis < 2,
        NormalMap | ReflectionMap => axis < 3,
        _ => true,
    };
    let mode = *dice.pick(&TexGenMode::ALL.iter().filter(suits).collect::<Vec<_>>());
    let vector = vector(dice, 1.0).with_w(dice.between(0.5, 1.5));
    let direction = self::vector(dice, 1.0).truncate().with_z(dice.between(0.25, 1.0));
    Generator { mode, vector, direction, modelview: placement(dice) }
}
