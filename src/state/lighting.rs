//! Lights, materials and the lighting model.

use glam::{Mat4, Vec3, Vec4};

use super::limits::MAX_LIGHTS;
use super::raster::Face;
use crate::base::{Result, Rgba, Value};

tokens! {
    /// Whether colours vary across a primitive.
    pub enum ShadeModel {
        Flat = 0x1D00 as "GL_FLAT",
        Smooth = 0x1D01 as "GL_SMOOTH",
    }

    /// The material colours that follow the current colour.
    pub enum ColorMaterialMode {
        Ambient = 0x1200 as "GL_AMBIENT",
        Diffuse = 0x1201 as "GL_DIFFUSE",
        Specular = 0x1202 as "GL_SPECULAR",
        Emission = 0x1600 as "GL_EMISSION",
        AmbientAndDiffuse = 0x1602 as "GL_AMBIENT_AND_DIFFUSE",
    }

    /// Whether specular light is added before or after texturing.
    pub enum ColorControl {
        SingleColor = 0x81F9 as "GL_SINGLE_COLOR",
        SeparateSpecularColor = 0x81FA as "GL_SEPARATE_SPECULAR_COLOR",
    }
}

parameters! {
    /// A setting of `Context::light`.
    pub enum Light named by LightName {
        Ambient(Vec4 as Rgba) = 0x1200 as "GL_AMBIENT",
        Diffuse(Vec4 as Rgba) = 0x1201 as "GL_DIFFUSE",
        Specular(Vec4 as Rgba) = 0x1202 as "GL_SPECULAR",
        /// Transformed by the current modelview matrix. A w of 0 makes the light directional.
        Position(Vec4) = 0x1203 as "GL_POSITION",
        /// Transformed by the current modelview matrix.
        SpotDirection(Vec3) = 0x1204 as "GL_SPOT_DIRECTION",
        /// 0 to 128.
        SpotExponent(f32) = 0x1205 as "GL_SPOT_EXPONENT",
        /// Degrees: 0 to 90, or 180 for no spot.
        SpotCutoff(f32) = 0x1206 as "GL_SPOT_CUTOFF",
        ConstantAttenuation(f32) = 0x1207 as "GL_CONSTANT_ATTENUATION",
        LinearAttenuation(f32) = 0x1208 as "GL_LINEAR_ATTENUATION",
        QuadraticAttenuation(f32) = 0x1209 as "GL_QUADRATIC_ATTENUATION",
    }

    /// A setting of `Context::material`.
    pub enum Material named by MaterialName {
        Ambient(Vec4 as Rgba) = 0x1200 as "GL_AMBIENT",
        Diffuse(Vec4 as Rgba) = 0x1201 as "GL_DIFFUSE",
        Specular(Vec4 as Rgba) = 0x1202 as "GL_SPECULAR",
        Emission(Vec4 as Rgba) = 0x1600 as "GL_EMISSION",
        /// 0 to 128.
        Shininess(f32) = 0x1601 as "GL_SHININESS",
        AmbientAndDiffuse(Vec4 as Rgba) = 0x1602 as "GL_AMBIENT_AND_DIFFUSE",
        ColorIndexes(Vec3) = 0x1603 as "GL_COLOR_INDEXES",
    }

    /// A setting of `Context::light_model`.
    pub enum LightModel named by LightModelName {
        LocalViewer(bool) = 0x0B51 as "GL_LIGHT_MODEL_LOCAL_VIEWER",
        TwoSide(bool) = 0x0B52 as "GL_LIGHT_MODEL_TWO_SIDE",
        Ambient(Vec4 as Rgba) = 0x0B53 as "GL_LIGHT_MODEL_AMBIENT",
        ColorControl(ColorControl) = 0x81F8 as "GL_LIGHT_MODEL_COLOR_CONTROL",
    }
}

/// One light, in eye coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LightSource {
    pub ambient: Vec4,
    pub diffuse: Vec4,
    pub specular: Vec4,
    pub position: Vec4,
    pub spot_direction: Vec3,
    pub spot_exponent: f32,
    pub spot_cutoff: f32,
    /// Constant, linear and quadratic.
    pub attenuation: Vec3,
}

impl LightSource {
    fn new(color: Vec4) -> Self {
        Self {
            ambient: Vec4::W,
            diffuse: color,
            specular: color,
            position: Vec4::Z,
            spot_direction: Vec3::NEG_Z,
            spot_exponent: 0.0,
            spot_cutoff: 180.0,
            attenuation: Vec3::X,
        }
    }

    pub fn is_spot(&self) -> bool {
        self.spot_cutoff != 180.0
    }

    pub fn cutoff_cosine(&self) -> f32 {
        self.spot_cutoff.to_radians().cos()
    }

    /// The light's point, or the unit vector towards a directional light.
    pub fn point_or_direction(&self) -> Vec3 {
        let (position, w) = (self.position.truncate(), self.position.w);
        if w == 0.0 { position.normalize_or_zero() } else { position / w }
    }

    pub fn set(&mut self, setting: Light, modelview: &Mat4) -> Result {
        let factor = |value: f32| {
            ensure!(value >= 0.0, InvalidValue, "the attenuation {value} is negative");
            Ok(value)
        };
        match setting {
            Light::Ambient(color) => self.ambient = color,
            Light::Diffuse(color) => self.diffuse = color,
            Light::Specular(color) => self.specular = color,
            Light::Position(position) => self.position = *modelview * position,
            Light::SpotDirection(direction) => self.spot_direction = (*modelview * direction.extend(0.0)).truncate(),
            Light::SpotExponent(value) => self.spot_exponent = exponent(value)?,
            Light::SpotCutoff(angle) => {
                let valid = (0.0..=90.0).contains(&angle) || angle == 180.0;
                ensure!(valid, InvalidValue, "the spot cutoff {angle} is neither in 0..=90 nor 180");
                self.spot_cutoff = angle;
            }
            Light::ConstantAttenuation(value) => self.attenuation.x = factor(value)?,
            Light::LinearAttenuation(value) => self.attenuation.y = factor(value)?,
            Light::QuadraticAttenuation(value) => self.attenuation.z = factor(value)?,
        }
        Ok(())
    }

    pub fn get(&self, name: LightName) -> Value {
        match name {
            LightName::Ambient => Value::normalized(self.ambient),
            LightName::Diffuse => Value::normalized(self.diffuse),
            LightName::Specular => Value::normalized(self.specular),
            LightName::Position => self.position.into(),
            LightName::SpotDirection => self.spot_direction.into(),
            LightName::SpotExponent => self.spot_exponent.into(),
            LightName::SpotCutoff => self.spot_cutoff.into(),
            LightName::ConstantAttenuation => self.attenuation.x.into(),
            LightName::LinearAttenuation => self.attenuation.y.into(),
            LightName::QuadraticAttenuation => self.attenuation.z.into(),
        }
    }
}

fn exponent(value: f32) -> Result<f32> {
    ensure!((0.0..=128.0).contains(&value), InvalidValue, "the exponent {value} is not in 0..=128");
    Ok(value)
}

/// The material of one side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reflectance {
    pub ambient: Vec4,
    pub diffuse: Vec4,
    pub specular: Vec4,
    pub emission: Vec4,
    pub shininess: f32,
    color_indexes: Vec3,
}

impl Default for Reflectance {
    fn default() -> Self {
        Self {
            ambient: Vec3::splat(0.2).extend(1.0),
            diffuse: Vec3::splat(0.8).extend(1.0),
            specular: Vec4::W,
            emission: Vec4::W,
            shininess: 0.0,
            color_indexes: Vec3::new(0.0, 1.0, 1.0),
        }
    }
}

impl Reflectance {
    pub fn set(&mut self, setting: Material) -> Result {
        match setting {
            Material::Ambient(color) => self.ambient = color,
            Material::Diffuse(color) => self.diffuse = color,
            Material::Specular(color) => self.specular = color,
            Material::Emission(color) => self.emission = color,
            Material::Shininess(value) => self.shininess = exponent(value)?,
            Material::AmbientAndDiffuse(color) => (self.ambient, self.diffuse) = (color, color),
            Material::ColorIndexes(indexes) => self.color_indexes = indexes,
        }
        Ok(())
    }

    pub fn get(&self, name: MaterialName) -> Result<Value> {
        Ok(match name {
            MaterialName::Ambient => Value::normalized(self.ambient),
            MaterialName::Diffuse => Value::normalized(self.diffuse),
            MaterialName::Specular => Value::normalized(self.specular),
            MaterialName::Emission => Value::normalized(self.emission),
            MaterialName::Shininess => self.shininess.into(),
            MaterialName::ColorIndexes => self.color_indexes.into(),
            MaterialName::AmbientAndDiffuse => return Err(error!(InvalidEnum, "AmbientAndDiffuse cannot be read")),
        })
    }

    #[inline]
    pub fn track(&mut self, mode: ColorMaterialMode, color: Vec4) {
        match mode {
            ColorMaterialMode::Ambient => self.ambient = color,
            ColorMaterialMode::Diffuse => self.diffuse = color,
            ColorMaterialMode::Specular => self.specular = color,
            ColorMaterialMode::Emission => self.emission = color,
            ColorMaterialMode::AmbientAndDiffuse => (self.ambient, self.diffuse) = (color, color),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lighting {
    pub shade_model: ShadeModel,
    pub lights: [LightSource; MAX_LIGHTS],
    /// Front and back.
    pub materials: [Reflectance; 2],
    pub color_material_face: Face,
    pub color_material_mode: ColorMaterialMode,
    pub ambient: Vec4,
    pub local_viewer: bool,
    pub two_side: bool,
    pub color_control: ColorControl,
}

impl Default for Lighting {
    fn default() -> Self {
        Self {
            shade_model: ShadeModel::Smooth,
            lights: std::array::from_fn(|index| LightSource::new(if index == 0 { Vec4::ONE } else { Vec4::W })),
            materials: Default::default(),
            color_material_face: Face::FrontAndBack,
            color_material_mode: ColorMaterialMode::AmbientAndDiffuse,
            ambient: Vec3::splat(0.2).extend(1.0),
            local_viewer: false,
            two_side: false,
            color_control: ColorControl::SingleColor,
        }
    }
}

impl Lighting {
    pub fn set_model(&mut self, setting: LightModel) {
        match setting {
            LightModel::LocalViewer(on) => self.local_viewer = on,
            LightModel::TwoSide(on) => self.two_side = on,
            LightModel::Ambient(color) => self.ambient = color,
            LightModel::ColorControl(control) => self.color_control = control,
        }
    }

    pub fn track(&mut self, color: Vec4) {
        for side in self.color_material_face.sides() {
            self.materials[side].track(self.color_material_mode, color);
        }
    }
}
