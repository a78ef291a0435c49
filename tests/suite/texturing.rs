//! Random texturing states, drawn on every shader tier and held against the CPU reference.

use texenv::{Dialect, Gpu, Tier};

use crate::random::scene::{Feature, Feature::*, Recipe};
use crate::random::seeds;
use crate::reference::SIZE;
use crate::support::{check_scene, context_on, gpu, options, plain_gpu};

fn check_on(gpu: &Gpu, recipe: Recipe<'_>, count: u64) {
    for (seed, mut dice) in seeds(count) {
        let (scene, expected) = recipe.telling_scene(&mut dice);
        for tier in [Tier::Auto, Tier::General, Tier::Specialised] {
            let gl = context_on(gpu, options(recipe.dialect).with_tier(tier), SIZE);
            check_scene(gl, &scene, &expected, &format!("seed {seed} of {recipe:?}, {tier:?}"));
        }
    }
}

fn check(dialect: Dialect, units: usize, always: &[Feature], sometimes: &[Feature], count: u64) {
    let limit = context_on(gpu(), options(dialect), SIZE).limits().texture_units as usize;
    check_on(gpu(), Recipe { dialect, units: units.min(limit), limit, always, sometimes }, count);
}

/// Each of these runs on one unit, chosen at random.
macro_rules! single_units {
    ($($name:ident: $always:expr, $sometimes:expr, $count:literal;)+) => {$(
        #[test]
        fn $name() {
            check(Dialect::Arb, 1, &$always, &$sometimes, $count);
        }
    )+};
}

single_units! {
    wraps_and_borders: [Wraps], [], 16;
    mipmaps_and_lod: [Mipmaps], [Wraps], 16;
    mipmaps_at_borders: [Mipmaps, Wraps], [], 12;
    cube_maps: [CubeMap], [Wraps, Mipmaps], 5;
    rectangles: [Rectangle], [Wraps, Combine, Select], 6;
    rectangles_of_depths: [Rectangle, Shadow], [Wraps], 3;
    texture_4d: [FourD, Wraps], [ScaleBias, Texgen], 8;
    detail: [Detail], [Wraps, Mipmaps, Select], 10;
    sharpen: [Sharpen], [Wraps, Mipmaps, Select], 6;
    filter4: [Filter4, Wraps], [Mipmaps], 6;
    shadow: [Shadow], [Wraps, Mipmaps], 6;
    clipmap: [Clipmap], [], 8;
    clipmap_with_detail: [Clipmap, Detail], [], 3;
    palettes: [Paletted], [Wraps, Mipmaps, Combine, ColorTable, CubeMap, Sharpen, Clipmap], 10;
    compressed: [Compressed], [Mipmaps, Combine, CubeMap, Sharpen, Filter4, Clipmap], 10;
    compressed_detail: [Compressed, Detail], [Mipmaps], 3;
    select: [Select], [Wraps, Combine], 5;
    lod_bias_per_axis: [AxisBias, Mipmaps], [Wraps], 5;
    scale_bias_and_color_table: [ScaleBias, ColorTable], [Combine], 5;
    texgen: [Texgen, Wraps], [], 6;
}

#[test]
fn classic_environments() {
    for dialect in [Dialect::Arb, Dialect::Ext] {
        check(dialect, 3, &[], &[], 4);
    }
}

#[test]
fn combiners() {
    check(Dialect::Arb, 3, &[Combine], &[], 12);
    check(Dialect::Ext, 3, &[Combine], &[], 3);
}

#[test]
fn texcombine_functions() {
    for units in 1..=4 {
        check(Dialect::MultipleTextures, units, &[], &[Combine, Mipmaps], 3);
    }
}

#[test]
fn every_feature_together_in_every_dialect() {
    for &dialect in Dialect::ALL {
        for units in [2, 4] {
            check(dialect, units, &[], &Feature::all(), 1);
        }
    }
}

#[test]
fn one_to_sixteen_units() {
    for units in [1, 2, 7, 12, 16] {
        check(Dialect::ALL[units % 3], units, &[], &[Combine, ColorTable], 1);
    }
}

#[test]
fn several_units_with_4d_and_detail() {
    check(Dialect::Arb, 4, &[], &[Combine, FourD, Detail], 2);
}

#[test]
fn default_limits_hold_eight_units_that_all_have_detail() {
    for &dialect in Dialect::ALL {
        check_on(plain_gpu(), Recipe { dialect, units: 8, limit: 8, always: &[Detail], sometimes: &[Combine] }, 1);
    }
}

#[test]
fn default_limits_hold_every_feature() {
    let all = Feature::all();
    for feature in &all {
        let always = &[*feature, Wraps];
        check_on(plain_gpu(), Recipe { dialect: Dialect::Arb, units: 1, limit: 8, always, sometimes: &all }, 1);
    }
}
