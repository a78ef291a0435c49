//! OES_draw_texture: a rectangle in window coordinates, with each unit's crop rectangle stretched over it.

use texenv::glam::{Mat4, Vec2, Vec4};
use texenv::{AttribMask, Capability, Context, ErrorCode, ImageTarget, MatrixMode, Primitive, Query, Result};
use texenv::{TexParameterName, TextureTarget};

use crate::gl::arguments::{error, token};
use crate::tokens::*;

/// An enabled unit, and the coordinates of its crop rectangle's corner and sides.
struct Crop {
    unit: u32,
    corner: Vec2,
    sides: Vec2,
}

pub fn draw(gl: &mut Context, [x, y, z, width, height]: [f32; 5]) -> Result<Result> {
    if !(width > 0.0 && height > 0.0) {
        return Err(error(ErrorCode::InvalidValue, format!("a size of {width} by {height} is not positive")));
    }
    // OpenGL ES has no attribute stack, so there is room on ours.
    let active_unit = gl.get(Query::ActiveTexture)?.int() as u32 - GL_TEXTURE0;
    gl.push_attrib(AttribMask::ENABLE | AttribMask::TRANSFORM | AttribMask::VIEWPORT | AttribMask::CURRENT)?;
    let drawn = draw_rectangle(gl, Vec2::new(x, y), Vec2::new(width, height), z);
    Ok(drawn.and(gl.pop_attrib()).and(gl.active_texture(active_unit)))
}

fn draw_rectangle(gl: &mut Context, corner: Vec2, sides: Vec2, z: f32) -> Result {
    let planes = GL_CLIP_PLANE0..GL_CLIP_PLANE0 + gl.get(Query::MaxClipPlanes)?.int() as u32;
    for name in planes.chain([GL_LIGHTING, GL_CULL_FACE, GL_POLYGON_OFFSET_FILL]) {
        gl.disable(token(name)?)?;
    }
    // The depth comes from the range alone, which leaves the distance for fog at 0.
    let (range, side) = (gl.get(Query::DepthRange)?.floats(), gl.limits().framebuffer_size);
    let depth = range[0] + z.clamp(0.0, 1.0) * (range[1] - range[0]);
    gl.depth_range(depth, depth)?;
    gl.viewport(0, 0, side, side)?;
    let crops = crops(gl)?;
    let matrices = [(0, MatrixMode::Modelview), (0, MatrixMode::Projection)];
    let matrices: Vec<_> = matrices.into_iter().chain(crops.iter().map(|it| (it.unit, MatrixMode::Texture))).collect();
    let before = matrices.iter().map(|&which| replace_matrix(gl, which, Mat4::IDENTITY)).collect::<Result<Vec<_>>>()?;
    gl.begin(Primitive::Quads)?;
    for along in [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y] {
        for crop in &crops {
            gl.multi_tex_coord4(crop.unit, Vec4::from((crop.corner + along * crop.sides, 0.0, 1.0)));
        }
        gl.vertex4(Vec4::from(((corner + along * sides) * 2.0 / side as f32 - 1.0, 0.0, 1.0)));
    }
    let drawn = gl.end();
    matrices
        .into_iter()
        .zip(before)
        .try_for_each(|(which, matrix)| replace_matrix(gl, which, matrix).map(drop))
        .and(drawn)
}

fn crops(gl: &mut Context) -> Result<Vec<Crop>> {
    let mut crops = Vec::new();
    for unit in 0..gl.limits().texture_units {
        gl.active_texture(unit)?;
        if gl.is_enabled(Capability::Texture2D)? {
            let size = gl.tex_level_size(ImageTarget::Texture2D, 0)?;
            let size = Vec2::new(size[0] as f32, size[1] as f32).max(Vec2::ONE);
            let rect = gl.get_tex_parameter(TextureTarget::Texture2D, TexParameterName::CropRect)?.floats();
            crops.push(Crop {
                unit,
                corner: Vec2::from_slice(&rect) / size,
                sides: Vec2::from_slice(&rect[2..]) / size,
            });
        }
    }
    Ok(crops)
}

/// Gives the matrix that was there. The program may have filled the stack.
fn replace_matrix(gl: &mut Context, (unit, mode): (u32, MatrixMode), matrix: Mat4) -> Result<Mat4> {
    let query = match mode {
        MatrixMode::Modelview => Query::ModelviewMatrix,
        MatrixMode::Projection => Query::ProjectionMatrix,
        _ => Query::TextureMatrix,
    };
    gl.active_texture(unit)?;
    gl.matrix_mode(mode)?;
    let before = Mat4::from_cols_slice(&gl.get(query)?.floats());
    gl.load_matrix(matrix).map(|()| before)
}
