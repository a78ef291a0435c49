//! OpenGL's entry points. `commands.txt` is their table; the other files hold what is too long for a row.

mod arguments;
mod arrays;
mod buffers;
mod dispatch;
mod evaluators;
mod framebuffers;
mod lists;
mod number;
mod pixels;
mod render_mode;
mod settings;
mod state;
mod textures;

#[allow(unused_unsafe, unused_variables, clippy::all)]
mod generated {
    use texenv::{AttribMask, ClientAttribMask, Context};

    use super::arguments::*;
    use super::dispatch::refuse;
    use super::number::*;
    use super::settings::*;
    use super::*;
    use crate::system::stack;
    use crate::tokens::*;

    include!(concat!(env!("OUT_DIR"), "/gl.rs"));
}
