//! Calls that take one token for things that the Rust API keeps apart.

use std::collections::BTreeSet;

use texenv::{Capability, ClearMask, ClientArray, Context, ErrorCode, Pointer, Query, Result, StringName, Value};

use super::arguments::{bad_token, error, token};
use super::dispatch::between_begin_and_end;
use crate::system::{Global, Session};
use crate::tokens::*;

/// EXT_vertex_array switches arrays with `glEnable`.
#[inline]
pub fn switch(gl: &mut Context, name: u32, on: bool) -> Result<Result> {
    Ok(match (ClientArray::from_token(name), on) {
        (None, true) => gl.enable(token(name)?),
        (None, false) => gl.disable(token(name)?),
        (Some(array), true) => gl.enable_client_state(array),
        (Some(array), false) => gl.disable_client_state(array),
    })
}

pub fn is_enabled(gl: &Context, name: u32) -> Result<bool> {
    match ClientArray::from_token(name) {
        Some(array) => gl.is_client_state_enabled(array),
        None => gl.is_enabled(Capability::from_token(name).ok_or_else(|| bad_token(name))?),
    }
}

pub fn get(gl: &Context, name: u32) -> Result<Value> {
    // Six runs of 16 tokens, for the parts of a colour function and then of an alpha function.
    const TEXCOMBINE: std::ops::Range<u32> = 0x6000..0x6060;
    if let Some(query) = Query::from_token(name) {
        return gl.get(query);
    }
    if !TEXCOMBINE.contains(&name) {
        return is_enabled(gl, name).map(Value::from);
    }
    let (run, index) = ((name - TEXCOMBINE.start) as usize / 16, name % 16);
    if index + 1 >= gl.limits().texture_units {
        return Err(bad_token(name));
    }
    let function = gl.get_nth_tex_combine_func(index)?[run / 3];
    Ok([function.combine.token(), function.op.token(), function.texture.token()][run % 3].into())
}

pub fn address_of(pointer: Pointer) -> usize {
    match pointer {
        Pointer::Offset(address) => address,
        // The array's buffer has been deleted.
        _ => 0,
    }
}

pub fn pointer(session: &Session, name: u32) -> Result<*mut u8> {
    let of_array = |array| session.gl.get_pointer(array).map(address_of);
    let address: Result<usize> = match name {
        _ if session.gl.is_inside_begin_end() => Err(between_begin_and_end()),
        GL_FEEDBACK_BUFFER_POINTER => Ok(session.feedback_buffer),
        GL_SELECTION_BUFFER_POINTER => Ok(session.selection_buffer),
        GL_VERTEX_ARRAY_POINTER => of_array(ClientArray::Vertex),
        GL_NORMAL_ARRAY_POINTER => of_array(ClientArray::Normal),
        GL_COLOR_ARRAY_POINTER => of_array(ClientArray::Color),
        GL_INDEX_ARRAY_POINTER => of_array(ClientArray::Index),
        GL_TEXTURE_COORD_ARRAY_POINTER => of_array(ClientArray::TextureCoord),
        GL_EDGE_FLAG_ARRAY_POINTER => of_array(ClientArray::EdgeFlag),
        GL_FOG_COORD_ARRAY_POINTER => of_array(ClientArray::FogCoord),
        GL_SECONDARY_COLOR_ARRAY_POINTER => of_array(ClientArray::SecondaryColor),
        _ => Err(bad_token(name)),
    };
    address.map(std::ptr::with_exposed_provenance_mut)
}

pub fn take_error(session: &mut Session) -> Result<u32> {
    match session.gl.is_inside_begin_end() {
        true => Err(between_begin_and_end()),
        false => Ok(session.take_error().map_or(GL_NO_ERROR, ErrorCode::token)),
    }
}

/// Programs parse the version of GLSL without asking whether there is one, and would crash on a null pointer.
pub fn any_string(gl: &Context, name: u32) -> Result<*const u8> {
    const SHADING_LANGUAGE_VERSION: u32 = 0x8B8C;
    match name {
        SHADING_LANGUAGE_VERSION if !gl.is_inside_begin_end() => Ok(kept("0.00 none")),
        _ => string(gl, StringName::try_from(name)?),
    }
}

pub fn string(gl: &Context, name: StringName) -> Result<*const u8> {
    let text = gl.get_string(name)?;
    // These two are older than WGL's own string, so programs look for them here.
    #[cfg(windows)]
    if name == StringName::Extensions {
        return Ok(kept(&format!("{text}{}", crate::wgl::extensions_in_gl_string())));
    }
    Ok(kept(&text))
}

/// A C string that lives as long as the process: programs keep these past the end of their context.
pub fn kept(text: &str) -> *const u8 {
    static STRINGS: Global<BTreeSet<&str>> = Global::new(BTreeSet::new());
    let text = format!("{text}\0");
    let mut strings = STRINGS.lock();
    let kept = strings.get(text.as_str()).copied().unwrap_or_else(|| text.leak());
    strings.insert(kept);
    kept.as_ptr()
}

pub fn clear_mask(mask: u32) -> Result<ClearMask> {
    ClearMask::from_bits(mask)
        .ok_or_else(|| error(ErrorCode::InvalidValue, format!("{mask:#x} has a bit of no buffer")))
}
