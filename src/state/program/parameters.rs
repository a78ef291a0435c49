//! The values of a program's parameters (ARB_vertex_program, section 2.14.3.2).

use glam::{Mat4, Vec3, Vec4};

use crate::program::arb::ProgramTarget;
use crate::program::{LightColor, LightProperty, MaterialProperty, Matrix, MatrixName, Parameter, Program};
use crate::state::State;
use crate::state::current::Slot;
use crate::state::enables::Capability;
use crate::state::lighting::{LightSource, Reflectance};
use crate::state::transform::invert;

impl State {
    /// Hands `each` the value of every parameter of the program that a stage runs.
    pub fn read_parameters(&self, target: ProgramTarget, program: &Program, mut each: impl FnMut(Vec4)) {
        let stage = self.programs.stage(target);
        let locals = &stage.bound.lock().locals;
        // The rows of a matrix mostly come together, and an inverse is dear.
        let mut last_matrix = None;
        for &parameter in &program.parameters {
            each(match parameter {
                Parameter::Constant(constant) => constant.value(),
                Parameter::Env(index) => stage.env.value(index.into()),
                Parameter::Local(index) => locals.value(index.into()),
                Parameter::Material { back, property } => self.material_property(back, property),
                Parameter::Light(light, property) => {
                    light_property(&self.lighting.lights[usize::from(light)], property)
                }
                Parameter::LightProduct { light, back, color } => {
                    let light = light_property(&self.lighting.lights[usize::from(light)], LightProperty::Color(color));
                    light.with_w(1.0) * self.material_property(back, MaterialProperty::Color(color))
                }
                Parameter::SceneAmbient => self.lighting.ambient,
                Parameter::TexGenPlane { set, coord, eye } => {
                    self.texturing.generators[usize::from(set)][usize::from(coord)].plane(eye)
                }
                Parameter::TexEnvColor(unit) => self.texturing.units[usize::from(unit)].environment.color,
                Parameter::FogColor => self.fog.color,
                Parameter::FogParameters => Vec4::new(self.fog.density, self.fog.start, self.fog.end, self.fog.slope()),
                Parameter::ClipPlane(plane) => self.transform.clip_planes[usize::from(plane)],
                Parameter::PointSize => {
                    Vec4::new(self.points.size, self.points.size_min, self.points.size_max, self.points.fade_threshold)
                }
                Parameter::PointAttenuation => self.points.attenuation.extend(1.0),
                Parameter::DepthRange => {
                    Vec4::new(self.viewport.near, self.viewport.far, self.viewport.far - self.viewport.near, 1.0)
                }
                Parameter::MatrixRow(matrix, row) => {
                    last_matrix.take_if(|(last, _)| *last != matrix);
                    last_matrix.get_or_insert_with(|| (matrix, self.bound_matrix(matrix))).1.row(row.into())
                }
                Parameter::ShaderConstant(index) => self.fragment_shaders.constant(index.into()),
                Parameter::BumpMatrixRow(unit, row) => {
                    let matrix = self.texturing.units[usize::from(unit)].bump_matrix;
                    Vec4::new(matrix[2 * usize::from(row)], matrix[2 * usize::from(row) + 1], 0.0, 0.0)
                }
                Parameter::CombinerConstant(None, index) => self.combiners.constants[usize::from(index)],
                Parameter::CombinerConstant(Some(stage), index) => {
                    self.combiners.stages[usize::from(stage)].constants[usize::from(index)]
                }
            });
        }
    }

    fn bound_matrix(&self, Matrix { name, inverse, transpose }: Matrix) -> Mat4 {
        let matrices = &self.matrices;
        let plain = match name {
            MatrixName::Modelview => matrices.modelview.top,
            MatrixName::Projection => matrices.projection.top,
            MatrixName::ModelviewProjection => matrices.projection.top * matrices.modelview.top,
            MatrixName::Texture(set) => matrices.texture[usize::from(set)].top,
            MatrixName::Program(index) => matrices.program[usize::from(index)].top,
        };
        let matrix = if inverse { invert(plain) } else { plain };
        if transpose { matrix.transpose() } else { matrix }
    }

    /// With the current colour where the material follows it.
    fn tracked_material(&self, side: usize) -> Reflectance {
        let (lighting, mut material) = (&self.lighting, self.lighting.materials[side]);
        if self.is(Capability::ColorMaterial) && lighting.color_material_face.sides().contains(&side) {
            material.track(lighting.color_material_mode, self.current.get(Slot::COLOR));
        }
        material
    }

    fn material_property(&self, back: bool, property: MaterialProperty) -> Vec4 {
        let material = self.tracked_material(back.into());
        match property {
            MaterialProperty::Color(LightColor::Ambient) => material.ambient,
            MaterialProperty::Color(LightColor::Diffuse) => material.diffuse,
            MaterialProperty::Color(LightColor::Specular) => material.specular,
            MaterialProperty::Emission => material.emission,
            MaterialProperty::Shininess => Vec4::W.with_x(material.shininess),
            MaterialProperty::SceneColor => {
                (self.lighting.ambient * material.ambient + material.emission).with_w(material.diffuse.w)
            }
        }
    }
}

fn light_property(light: &LightSource, property: LightProperty) -> Vec4 {
    match property {
        LightProperty::Color(LightColor::Ambient) => light.ambient,
        LightProperty::Color(LightColor::Diffuse) => light.diffuse,
        LightProperty::Color(LightColor::Specular) => light.specular,
        LightProperty::Position => light.position,
        LightProperty::Attenuation => light.attenuation.extend(light.spot_exponent),
        LightProperty::SpotDirection => light.spot_direction.extend(light.cutoff_cosine()),
        LightProperty::HalfAngle => {
            (light.position.truncate().normalize_or_zero() + Vec3::Z).normalize_or_zero().extend(1.0)
        }
    }
}
