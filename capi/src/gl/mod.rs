//! OpenGL's entry points. `commands.txt` is their table; the other files hold what is too long for a row.

pub mod arguments;
mod arrays;
mod buffers;
mod combiners;
mod dispatch;
mod evaluators;
mod fragment_shaders;
mod framebuffers;
mod lists;
mod number;
mod pixel_buffers;
mod pixels;
mod programs;
mod render_mode;
pub mod settings;
pub mod state;
pub mod textures;

#[allow(non_snake_case, unused_unsafe, unused_variables, unused_braces, clippy::all)]
pub mod generated {
    use texenv::{AttribMask, ClientAttribMask, Context};

    use super::arguments::*;
    #[cfg(target_os = "linux")]
    use super::dispatch::refuse;
    use super::number::*;
    use super::settings::*;
    use super::*;
    use crate::gles::prelude::*;
    use crate::system::stack;
    use crate::tokens::*;

    include!(concat!(env!("OUT_DIR"), "/gl.rs"));
}
