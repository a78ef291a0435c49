//! OpenGL ES 1.1, on the same contexts and the same entry points as OpenGL. `commands.txt` is its table.

pub mod draw_texture;
pub mod fixed;
pub mod images;
pub mod paletted;
pub mod point_sizes;
pub mod state;

use texenv::{Context, Error, ErrorCode, Result};

use crate::gl::arguments::error;

/// What the rows of the table can name, beside what OpenGL's can.
pub mod prelude {
    pub use texenv::ClientArray;

    pub use super::fixed::{Fixed, from_fixed, to_fixed};
    pub use super::{
        draw_texture, images as es_images, not_in_opengl, paletted, point_sizes, projection, state as es_state,
    };
    pub use crate::gl::textures::env_name;
}

#[cold]
pub fn not_in_opengl() -> Error {
    error(ErrorCode::InvalidOperation, "the function is part of OpenGL ES, and the context is one of OpenGL")
}

/// Runs `Ortho` or `Frustum`.
pub fn projection(
    gl: &mut Context,
    command: fn(&mut Context, f64, f64, f64, f64, f64, f64) -> Result,
    planes: [f32; 6],
) -> Result {
    let [left, right, bottom, top, near, far] = planes.map(f64::from);
    command(gl, left, right, bottom, top, near, far)
}
