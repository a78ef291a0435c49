//! The register combiners' long lists of arguments, and their queries by name.

use texenv::nv::{Input, Output};
use texenv::{Result, Value};

use super::arguments::{bad_token, nth, token};
use crate::tokens::*;

pub fn stage(stage: u32) -> Result<u32> {
    nth(stage, GL_COMBINER0_NV)
}

pub fn constant(name: u32) -> Result<u32> {
    nth(name, GL_CONSTANT_COLOR0_NV)
}

pub fn input([register, mapping, usage]: [u32; 3]) -> Result<Input> {
    Ok(Input::new(token(register)?, token(mapping)?, token(usage)?))
}

pub fn output([ab, cd, sum, scale, bias]: [u32; 5], [ab_dot, cd_dot, mux]: [u8; 3]) -> Result<Output> {
    let plain = Output::new(token(ab)?, token(cd)?, token(sum)?);
    let scaled = plain.with_scale_and_bias(token(scale)?, token(bias)?);
    Ok(scaled.with_dot_products(ab_dot != 0, cd_dot != 0).with_mux_sum(mux != 0))
}

pub fn input_parameter(input: Input, name: u32) -> Result<Value> {
    Ok(match name {
        GL_COMBINER_INPUT_NV => input.register.token().into(),
        GL_COMBINER_MAPPING_NV => input.mapping.into(),
        GL_COMBINER_COMPONENT_USAGE_NV => input.usage.into(),
        _ => return Err(bad_token(name)),
    })
}

pub fn output_parameter(output: Output, name: u32) -> Result<Value> {
    Ok(match name {
        GL_COMBINER_AB_OUTPUT_NV => output.ab.token().into(),
        GL_COMBINER_CD_OUTPUT_NV => output.cd.token().into(),
        GL_COMBINER_SUM_OUTPUT_NV => output.sum.token().into(),
        GL_COMBINER_SCALE_NV => output.scale.into(),
        GL_COMBINER_BIAS_NV => output.bias.into(),
        GL_COMBINER_AB_DOT_PRODUCT_NV => output.ab_dot_product.into(),
        GL_COMBINER_CD_DOT_PRODUCT_NV => output.cd_dot_product.into(),
        GL_COMBINER_MUX_SUM_NV => output.mux_sum.into(),
        _ => return Err(bad_token(name)),
    })
}
