//! ARB_vertex_program and ARB_fragment_program: ripples decide where a lake reads its reflection and its bed.

use texenv::glam::{Mat4, Vec2, Vec3, vec2, vec3};
use texenv::{Capability, Context, Dialect, MatrixMode, ProgramTarget, Result};

use super::{Entry, Pictures, Scene};
use crate::art::{lakeside, water};
use crate::kit::{self, Frame, Model, Sampling, Texture};

pub const ENTRY: Entry = Entry {
    name: "water",
    summary: "assembly programs and dependent reads",
    dialect: Dialect::Arb,
    pictures: &["shore", "bed"],
    build,
};

/// Lays two drifting sets of ripples and the bed on the surface, and finds where it mirrors the shore.
const SURFACE: &str = "!!ARBvp1.0
    OPTION ARB_position_invariant;
    PARAM mirror[] = { state.matrix.program[0] };
    PARAM drift = program.local[0];
    ATTRIB place = vertex.position;
    MAD result.texcoord[0], place.xzxz, {0.11, 0.16, -0.31, 0.37}, drift;
    MUL result.texcoord[1], place.xzyw, {0.42, 0.42, 1, 1};
    DP4 result.texcoord[2].x, mirror[0], place;
    DP4 result.texcoord[2].y, mirror[1], place;
    DP4 result.texcoord[2].w, mirror[3], place;
    MOV result.texcoord[3], place;
    END";

/// The slope that the first two lookups give moves the other two. The flatter the view, the more it mirrors.
const WATER: &str = "!!ARBfp1.0
    PARAM deep = {0.05, 0.24, 0.3};
    TEMP slope, fine, at, shore, bed, view;
    TEX slope, fragment.texcoord[0], texture[0], 2D;
    TEX fine, fragment.texcoord[0].zwzw, texture[0], 2D;
    LRP slope, 0.4, fine, slope;
    MAD slope, slope, 2, -1;

    MAD at, slope, {0.16, 0.5, 0, 0}, fragment.texcoord[2];
    TXP shore, at, texture[2], 2D;
    MAD at, slope, 0.07, fragment.texcoord[1];
    TEX bed, at, texture[1], 2D;

    DP3 view.w, fragment.texcoord[3], fragment.texcoord[3];
    RSQ view.w, view.w;
    MUL view.y, -fragment.texcoord[3], view.w;
    MAD_SAT view.y, slope, 0.16, view;
    MAD_SAT view.xz, view.y, {2.6, 0, -1.9}, {-0.25, 0, 0.92};
    MUL bed, bed, {0.75, 0.95, 0.9};
    LRP bed, view.x, bed, deep;
    LRP result.color, view.z, shore, bed;
    MOV result.color.a, 1;
    END";

/// Its height in the frame, from -1 to 1.
const HORIZON: f32 = 0.15;

struct Lake {
    surface: Model,
    ripples: Texture,
    bed: Texture,
    shore: Texture,
    /// The lowest row of the shore's picture that shows, from 0 to 1.
    waterline: f32,
}

fn build(gl: &mut Context, pictures: Pictures<'_>) -> Result<Box<dyn Scene>> {
    gl.program_string(ProgramTarget::Vertex, SURFACE)?;
    gl.program_string(ProgramTarget::Fragment, WATER)?;
    Ok(Box::new(Lake {
        surface: Model::new(gl, &water::surface())?,
        ripples: Texture::new(gl, &water::slopes(), Sampling::Tiled)?,
        bed: Texture::new(gl, &pictures.or(1, water::pebbles), Sampling::Wrapped)?,
        shore: Texture::new(gl, &pictures.or(0, || lakeside::picture([1024, 640])), Sampling::Plain)?,
        waterline: if pictures.get(0).is_some() { 0.0 } else { lakeside::SHORE + 0.005 },
    }))
}

impl Scene for Lake {
    fn draw(&mut self, gl: &mut Context, frame: Frame) -> Result {
        let shown = [vec2(0.15, self.waterline), vec2(0.85, 1.0)];
        kit::scoped(gl, |gl| {
            kit::look(gl, Mat4::IDENTITY, Mat4::IDENTITY)?;
            self.shore.apply(gl, 0)?;
            kit::rectangle(gl, [vec2(-1.0, HORIZON - 0.01), Vec2::ONE], shown)
        })?;

        // From the lake to the shore's picture, upside down about the horizon.
        let projection = frame.perspective(55.0, 0.1, 2000.0);
        let scale = (shown[1] - shown[0]) / vec2(2.0, HORIZON - 1.0);
        let mirror = Mat4::from_translation(vec3(0.5, self.waterline, 0.0)) * Mat4::from_scale(scale.extend(1.0));
        kit::scoped(gl, |gl| {
            gl.matrix_mode(MatrixMode::Program0)?;
            gl.load_matrix(mirror * projection)?;
            kit::look(gl, Mat4::from_translation(HORIZON * Vec3::Y) * projection, Mat4::IDENTITY)?;
            let drift = [0.011, -0.023, 0.017, -0.034].map(|speed| (speed * frame.time).fract());
            gl.program_local_parameter(ProgramTarget::Vertex, 0, drift)?;
            (0..).zip([self.ripples, self.bed, self.shore]).try_for_each(|(unit, texture)| texture.apply(gl, unit))?;
            gl.enable(Capability::VertexProgram)?;
            gl.enable(Capability::FragmentProgram)?;
            self.surface.draw(gl)
        })
    }
}
