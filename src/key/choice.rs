//! All that `Enable`, `BindTexture` and `TexEnv` can change about a [`Setup`](super::Setup).
//!
//! Their state is taken apart without `..`, so a new field does not compile until it is placed here.

use crate::state::State;
use crate::state::enables::set_bits;
use crate::state::texture::{Combiner, EnvMode, Environment, Switches, TextureTarget};

fn pair(low: u32, high: u32) -> u64 {
    u64::from(low) | u64::from(high) << 32
}

/// Two states that no other command parts have equal setups if they give equal words.
pub fn write_choice(state: &State, words: &mut Vec<u64>) {
    let texturing = &state.texturing;
    // The targets show in the textures below. Generation and maps are read anew for each draw.
    let Switches { targets: _, color_table, texgen: _, maps: _ } = texturing.switches;
    words.extend(state.enables.words());
    words.push(pair(color_table, state.points.coord_replace));
    for index in set_bits(texturing.enabled_units()) {
        write_unit(state, index, texturing.enabled_target(index), words);
    }
    if state.programs_fragments() {
        write_program_choice(state, words);
    }
}

/// A program reads coordinates, and an assembly program textures too, of units that are not enabled.
fn write_program_choice(state: &State, words: &mut Vec<u64>) {
    words.push(state.texturing.units.iter().fold(0, |sets, unit| sets << 4 | unit.environment.coord_set as u64));
    for &sampler in state.programs.fragment.bound.program().iter().flat_map(|program| &program.samplers) {
        write_unit(state, sampler.unit.into(), state.sampled_target(sampler), words);
    }
}

#[inline]
fn write_unit(state: &State, index: usize, target: Option<TextureTarget>, words: &mut Vec<u64>) {
    let unit = &state.texturing.units[index];
    words.extend([target.map_or(0, |target| unit.bound(target).serial), unit.bound(TextureTarget::Detail2D).serial]);
    write_environment(index, &unit.environment, words);
}

fn write_environment(unit: usize, environment: &Environment, words: &mut Vec<u64>) {
    let &Environment { mode, color, bias, ref combiners, coord_set, lod_bias, bump_target } = environment;
    words.push(pair(unit as u32 | (coord_set as u32) << 8 | mode.token() << 16, lod_bias.to_bits()));
    words.extend(bytemuck::cast::<_, [u64; 4]>([color, bias]));
    if matches!(mode, EnvMode::Combine | EnvMode::Combine4) {
        words.push(bump_target.into());
        for Combiner { function, sources, operands, scale } in combiners {
            words.push(pair(function.token(), scale.to_bits()));
            words.extend(sources.iter().zip(operands).map(|(source, operand)| pair(source.token(), operand.token())));
        }
    }
}
