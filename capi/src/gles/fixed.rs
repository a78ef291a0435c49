//! Numbers with 16 bits after the point.

use texenv::{Result, Value};

use crate::gl::settings::{MAX_VALUES, Values};
use crate::tokens::*;

const ONE: f64 = 65536.0;

#[inline]
pub fn from_fixed(number: i32) -> f32 {
    number as f32 / ONE as f32
}

/// What 1 is in a parameter. Tokens, switches and texel counts pass through the fixed-point calls as they are.
fn unit(name: u32) -> f64 {
    match name {
        GL_FOG_MODE | GL_TEXTURE_ENV_MODE | GL_COMBINE_RGB | GL_COMBINE_ALPHA | GL_SRC0_RGB..=GL_OPERAND2_ALPHA => 1.0,
        GL_TEXTURE_MAG_FILTER..=GL_TEXTURE_WRAP_T | GL_GENERATE_MIPMAP | GL_TEXTURE_CROP_RECT_OES => 1.0,
        GL_COORD_REPLACE | GL_LIGHT_MODEL_TWO_SIDE => 1.0,
        _ => ONE,
    }
}

/// The answer to a query of the parameter `name`, or of none for 0. What does not fit is clamped.
pub fn to_fixed(name: u32, value: impl Into<Value>) -> Vec<i32> {
    value.into().doubles().iter().map(|number| (number * unit(name)).round() as i32).collect()
}

/// The name of a parameter, and the last argument of a fixed-point call that sets it.
#[derive(Clone, Copy)]
pub struct Fixed<V>(pub u32, pub V);

impl<V: Values<Element = i32>> Values for Fixed<V> {
    type Element = f32;

    unsafe fn read(self, out: &mut [f32]) -> Result<usize> {
        let mut numbers = [0; MAX_VALUES];
        // SAFETY: the caller's promise.
        let len = unsafe { self.1.read(&mut numbers[..out.len()]) }?;
        out.iter_mut().zip(numbers).for_each(|(out, number)| *out = (f64::from(number) / unit(self.0)) as f32);
        Ok(len)
    }
}
