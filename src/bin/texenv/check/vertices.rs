//! What happens to vertices, both on the CPU and in the vertex shader.

use texenv::glam::{Vec3, Vec4, vec4};
use texenv::{
    Capability, Context, Coord, Face, InternalFormat, Light, LightModel, ListMode, Material, Primitive, ProgramTarget,
    Result, TexGen, TexGenMode,
};

use super::texturing::{ROW, bind_row};
use super::{BACKGROUND, CONSTANT, Cases, PRIMARY, fill_quarter};

/// Sets a state, and gives the colour of a surface in the probe's quarter that faces the viewer.
type State = fn(&mut Context) -> Result<Vec4>;

const STATES: [(&str, State); 11] = [
    ("plain colour", |_| Ok(PRIMARY)),
    ("mirrored", |gl| gl.scale([1.0, -1.0, 1.0]).map(|()| BACKGROUND)),
    ("back faces culled", |gl| gl.enable(Capability::CullFace).map(|()| PRIMARY)),
    ("front faces culled", |gl| gl.enable(Capability::CullFace).and(gl.cull_face(Face::Front)).map(|()| BACKGROUND)),
    ("inside a clip plane", |gl| clip(gl, 0.5).map(|()| PRIMARY)),
    ("outside a clip plane", |gl| clip(gl, 0.25).map(|()| BACKGROUND)),
    ("diffuse light", |gl| {
        light(gl, vec4(0.6, 0.0, 0.8, 0.0))?;
        gl.material(Face::Front, Material::Diffuse(CONSTANT))?;
        Ok((CONSTANT * 0.8).with_w(CONSTANT.w))
    }),
    ("specular light", |gl| {
        // The half vector is (0.6, 0, 0.8).
        light(gl, vec4(0.96, 0.0, 0.28, 0.0))?;
        gl.material(Face::Front, Material::Diffuse(Vec4::W))?;
        gl.material(Face::Front, Material::Specular(CONSTANT))?;
        gl.material(Face::Front, Material::Shininess(3.0))?;
        Ok((CONSTANT * 0.8f32.powi(3)).with_w(1.0))
    }),
    ("attenuated light", |gl| {
        light(gl, vec4(0.0, 0.0, 1000.0, 1.0))?;
        gl.light(0, Light::LinearAttenuation(0.001))?;
        gl.enable(Capability::ColorMaterial)?;
        gl.color4(PRIMARY);
        Ok((PRIMARY / 2.0).with_w(PRIMARY.w))
    }),
    ("generated coordinates", |gl| {
        bind_row(gl, InternalFormat::Rgba8, &ROW)?;
        gl.enable(Capability::TextureGenS)?;
        gl.tex_gen(Coord::S, TexGen::Mode(TexGenMode::ObjectLinear))?;
        // The probe's x is -3/8, which repeats as 5/8.
        Ok(PRIMARY * ROW[2])
    }),
    ("vertex and fragment programs", |gl| {
        let vertex = "!!ARBvp1.0 OPTION ARB_position_invariant; MOV result.color, vertex.color.zxyw; END";
        gl.program_string(ProgramTarget::Vertex, vertex)?;
        let fragment = "!!ARBfp1.0 MUL result.color, fragment.color, program.env[1]; END";
        gl.program_string(ProgramTarget::Fragment, fragment)?;
        gl.program_env_parameter(ProgramTarget::Fragment, 1, CONSTANT)?;
        gl.enable(Capability::VertexProgram)?;
        gl.enable(Capability::FragmentProgram)?;
        Ok(vec4(PRIMARY.z, PRIMARY.x, PRIMARY.y, PRIMARY.w) * CONSTANT)
    }),
];

pub(super) fn add(cases: &mut Cases) {
    for (name, state) in STATES {
        cases.add(format!("{name}, in a rectangle"), move |gl| state(gl).and_then(|it| fill_quarter(gl).map(|()| it)));
        cases.add(format!("{name}, in a large mesh"), move |gl| state(gl).and_then(|it| draw_mesh(gl).map(|()| it)));
    }
    for primitive in [Primitive::Points, Primitive::Lines] {
        cases.add(format!("wide {primitive:?}"), move |gl| {
            gl.point_size(3.0).and(gl.line_width(3.0))?;
            gl.begin(primitive)?;
            [-0.625, 1.0].into_iter().for_each(|x| gl.vertex2([x, 0.625]));
            gl.end().map(|()| PRIMARY)
        });
    }
}

/// Keeps what is right of `-x`.
fn clip(gl: &mut Context, x: f32) -> Result {
    gl.enable(Capability::ClipPlane0).and(gl.clip_plane(0, Vec3::X.extend(x)))
}

fn light(gl: &mut Context, position: Vec4) -> Result {
    gl.enable(Capability::Lighting).and(gl.enable(Capability::Light0))?;
    gl.light_model(LightModel::Ambient(Vec4::ZERO))?;
    gl.light(0, Light::Position(position))
}

/// Fills the probe's quarter from a list that is long enough to stay on the GPU.
fn draw_mesh(gl: &mut Context) -> Result {
    const STRIPES: u16 = 301;
    gl.new_list(1, ListMode::Compile)?;
    gl.begin(Primitive::TriangleStrip)?;
    for x in (0..=STRIPES).map(|stripe| f32::from(stripe) / f32::from(STRIPES) - 1.0) {
        gl.vertex2([x, 1.0]);
        gl.vertex2([x, 0.0]);
    }
    gl.end()?;
    gl.end_list()?;
    gl.call_list(1)
}
