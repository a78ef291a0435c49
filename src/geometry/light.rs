//! Lighting (OpenGL 1.5, section 2.14.1). `shaders/lighting.wgsl` is its twin.

use glam::{Vec3A, Vec4};

use crate::state::State;
use crate::state::enables::{Capability, set_bits};
use crate::state::lighting::{ColorControl, LightSource, Lighting, Reflectance};
use crate::state::limits::MAX_LIGHTS;

/// An enabled light, with all that does not depend on the vertex worked out.
#[derive(Clone, Copy)]
struct Lamp<'a> {
    source: &'a LightSource,
    /// A point, or the unit vector towards a directional light.
    position: Vec3A,
    /// For a directional light and a viewer at infinity.
    half_vector: Vec3A,
    /// The unit axis of a spot, and the cosine of its cutoff.
    spot: Option<(Vec3A, f32)>,
}

impl<'a> Lamp<'a> {
    fn new(source: &'a LightSource) -> Self {
        let position = source.point_or_direction().into();
        let spot = source.is_spot().then(|| (source.spot_direction.normalize_or_zero().into(), source.cutoff_cosine()));
        Self { source, position, half_vector: (position + Vec3A::Z).normalize_or_zero(), spot }
    }

    /// The unit vector from a vertex to the light, and how much of the light arrives.
    #[inline]
    fn reach(&self, vertex: Vec3A) -> (Vec3A, f32) {
        let (mut towards, mut strength) = (self.position, 1.0);
        if self.source.position.w != 0.0 {
            let distance = self.position.distance(vertex);
            towards = (self.position - vertex) / distance.max(f32::MIN_POSITIVE);
            strength = self.source.attenuation.dot([1.0, distance, distance * distance].into()).recip();
        }
        if let Some((axis, cutoff)) = self.spot {
            let cosine = -towards.dot(axis);
            strength *= if cosine >= cutoff { cosine.max(0.0).powf(self.source.spot_exponent) } else { 0.0 };
        }
        (towards, strength)
    }
}

pub(super) struct Lights<'a> {
    model: &'a Lighting,
    lamps: [Lamp<'a>; MAX_LIGHTS],
    count: usize,
    color_material: bool,
}

impl<'a> Lights<'a> {
    pub fn new(state: &'a State) -> Self {
        let model = &state.lighting;
        let unused = Lamp { source: &model.lights[0], position: Vec3A::Z, half_vector: Vec3A::Z, spot: None };
        let color_material = state.is(Capability::ColorMaterial);
        let mut lights = Self { model, lamps: [unused; MAX_LIGHTS], count: 0, color_material };
        for index in set_bits(state.enables.run(Capability::Light0, MAX_LIGHTS)) {
            lights.lamps[lights.count] = Lamp::new(&model.lights[index]);
            lights.count += 1;
        }
        lights
    }

    /// The primary and the secondary colour of one side of a vertex, before clamping.
    #[inline]
    pub fn shade(&self, side: usize, materials: &[Reflectance; 2], eye: Vec4, normal: Vec3A, color: Vec4) -> [Vec4; 2] {
        let mut material = materials[side];
        if self.color_material && self.model.color_material_face.sides().contains(&side) {
            material.track(self.model.color_material_mode, color);
        }
        let normal = if side == 0 { normal } else { -normal };
        let vertex = Vec3A::from_vec4(eye) / eye.w;
        let shines = material.specular.truncate() != glam::Vec3::ZERO;
        let (mut ambient, mut diffuse, mut specular) = (self.model.ambient, Vec4::ZERO, Vec4::ZERO);
        for lamp in &self.lamps[..self.count] {
            let (towards, strength) = lamp.reach(vertex);
            ambient += lamp.source.ambient * strength;
            let facing = normal.dot(towards);
            if facing > 0.0 {
                diffuse += lamp.source.diffuse * (strength * facing);
                if shines {
                    let half_vector = match self.model.local_viewer {
                        true => (towards - vertex.normalize_or_zero()).normalize_or_zero(),
                        false if lamp.source.position.w == 0.0 => lamp.half_vector,
                        false => (towards + Vec3A::Z).normalize_or_zero(),
                    };
                    specular +=
                        lamp.source.specular * (strength * normal.dot(half_vector).max(0.0).powf(material.shininess));
                }
            }
        }
        let matte = material.emission + ambient * material.ambient + diffuse * material.diffuse;
        let (matte, gloss) = (matte.with_w(material.diffuse.w), (specular * material.specular).with_w(0.0));
        match self.model.color_control {
            ColorControl::SingleColor => [matte + gloss, Vec4::ZERO],
            ColorControl::SeparateSpecularColor => [matte, gloss],
        }
    }
}
