//! The texture images that OpenGL ES 1.1 accepts (section 3.7.1).

use texenv::{ErrorCode, Result};

use crate::gl::arguments::{bad_token, error, only};
use crate::tokens::*;

fn is_format(format: u32) -> bool {
    matches!(format, GL_ALPHA..=GL_LUMINANCE_ALPHA)
}

pub fn check_definition(target: u32, internal_format: u32, border: i32) -> Result {
    only(target, GL_TEXTURE_2D)?;
    if !is_format(internal_format) {
        return Err(error(
            ErrorCode::InvalidValue,
            format!("{internal_format:#06x} is no internal format of OpenGL ES"),
        ));
    }
    check_border(border)
}

pub fn check_border(border: i32) -> Result {
    if border == 0 { Ok(()) } else { Err(error(ErrorCode::InvalidValue, "a texture of OpenGL ES has no border")) }
}

pub fn check_pixels(internal_format: u32, format: u32, ty: u32) -> Result {
    match ty {
        _ if !is_format(format) => Err(bad_token(format)),
        GL_UNSIGNED_BYTE | GL_UNSIGNED_SHORT_5_6_5 | GL_UNSIGNED_SHORT_4_4_4_4 | GL_UNSIGNED_SHORT_5_5_5_1 => {
            let differs = || error(ErrorCode::InvalidOperation, "OpenGL ES does not convert between formats");
            if format == internal_format { Ok(()) } else { Err(differs()) }
        }
        _ => Err(bad_token(ty)),
    }
}
