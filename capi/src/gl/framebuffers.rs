//! Framebuffer objects.

use texenv::{Context, ErrorCode, ImageTarget, Result};

use super::arguments::{error, size, token};

/// `glFramebufferTexture1D`, `2D` and `3D`. With the name 0 all that describes the image is ignored.
pub fn attach_texture(
    gl: &mut Context,
    axes: usize,
    [target, point, image, name]: [u32; 4],
    place: [i32; 2],
) -> Result {
    let (target, point) = (token(target)?, token(point)?);
    if name == 0 {
        return gl.framebuffer_texture_1d(target, point, 0, 0);
    }
    match (axes, token(image)?) {
        (1, ImageTarget::Texture1D) => gl.framebuffer_texture_1d(target, point, name, size(place[0])?),
        (2, image) => gl.framebuffer_texture_2d(target, point, image, name, size(place[0])?),
        (3, ImageTarget::Texture3D) => gl.framebuffer_texture_3d(target, point, name, size(place[0])?, size(place[1])?),
        (_, image) => Err(error(ErrorCode::InvalidOperation, format!("{image:?} is no image with {axes} axes"))),
    }
}
