//! NV_register_combiners, section 3.8.12, one stage after the other.

use std::collections::HashMap;

use glam::{DVec3, DVec4};
use texenv::nv::{Bias, Input, Mapping, Output, Register, Scale, Usage};

/// A general combiner. Pairs are for colour and for alpha.
#[derive(Clone, Debug)]
pub struct GeneralCombiner {
    pub inputs: [[Input; 4]; 2],
    pub outputs: [Output; 2],
    pub constants: [DVec4; 2],
}

#[derive(Clone, Debug)]
pub struct RegisterCombiners {
    pub stages: Vec<GeneralCombiner>,
    pub final_inputs: [Input; 7],
    pub constants: [DVec4; 2],
    pub per_stage_constants: bool,
    pub clamps_color_sum: bool,
}

/// A register that is absent holds 0.
pub type Registers = HashMap<Register, DVec4>;

/// An alpha is the same in all three components.
fn variable(registers: &Registers, input: Input) -> DVec3 {
    let held = registers.get(&input.register).copied().unwrap_or_default();
    let e = match input.usage {
        Usage::Alpha => DVec3::splat(held.w),
        Usage::Blue => DVec3::splat(held.z),
        _ => held.truncate(),
    };
    let positive = e.max(DVec3::ZERO);
    match input.mapping {
        Mapping::UnsignedIdentity => positive,
        Mapping::UnsignedInvert => 1.0 - positive.min(DVec3::ONE),
        Mapping::ExpandNormal => 2.0 * positive - 1.0,
        Mapping::ExpandNegate => -2.0 * positive + 1.0,
        Mapping::HalfBiasNormal => positive - 0.5,
        Mapping::HalfBiasNegate => -positive + 0.5,
        Mapping::SignedIdentity => e,
        _ => -e,
    }
}

fn set_constants(registers: &mut Registers, constants: [DVec4; 2]) {
    registers.extend([Register::ConstantColor0, Register::ConstantColor1].into_iter().zip(constants));
}

impl GeneralCombiner {
    /// `None` where rounding could tip a mux.
    fn apply(&self, before: &Registers) -> Option<Registers> {
        let mut after = before.clone();
        for (is_alpha, (inputs, output)) in [false, true].into_iter().zip(self.inputs.iter().zip(self.outputs)) {
            let [a, b, c, d] = inputs.map(|input| variable(before, input));
            let ab = if output.ab_dot_product { DVec3::splat(a.dot(b)) } else { a * b };
            let cd = if output.cd_dot_product { DVec3::splat(c.dot(d)) } else { c * d };
            let sum = match before[&Register::Spare0].w {
                _ if !output.mux_sum => a * b + c * d,
                ..0.499 => a * b,
                0.501.. => c * d,
                _ => return None,
            };
            let bias = if output.bias == Bias::NegativeOneHalf { -0.5 } else { 0.0 };
            let scales = [(Scale::None, 1.0), (Scale::Two, 2.0), (Scale::Four, 4.0), (Scale::OneHalf, 0.5)];
            let scale = HashMap::from(scales)[&output.scale];
            for (register, value) in [(output.ab, ab), (output.cd, cd), (output.sum, sum)] {
                let (value, place) =
                    (((value + bias) * scale).clamp(-DVec3::ONE, DVec3::ONE), after.entry(register).or_default());
                *place = if is_alpha { place.with_w(value.x) } else { value.extend(place.w) };
            }
        }
        Some(after)
    }
}

impl RegisterCombiners {
    /// From the colours, the textures and the fog of one fragment. `None` where rounding could tip a mux.
    pub fn color(&self, mut registers: Registers) -> Option<DVec4> {
        registers.insert(Register::Spare0, DVec4::W * registers[&Register::Texture(0)].w);
        for stage in &self.stages {
            set_constants(&mut registers, if self.per_stage_constants { stage.constants } else { self.constants });
            registers = stage.apply(&registers)?;
        }
        set_constants(&mut registers, self.constants);
        let [e, f] = [4, 5].map(|index| variable(&registers, self.final_inputs[index]));
        let sum = registers[&Register::Spare0].max(DVec4::ZERO) + registers[&Register::SecondaryColor].max(DVec4::ZERO);
        registers.insert(Register::ETimesF, (e * f).extend(0.0));
        registers
            .insert(Register::Spare0PlusSecondaryColor, if self.clamps_color_sum { sum.min(DVec4::ONE) } else { sum });
        let [a, b, c, d, _, _, g] = self.final_inputs.map(|input| variable(&registers, input));
        Some((a * b + (1.0 - a) * c + d).min(DVec3::ONE).extend(g.x))
    }
}
