//! Lights and materials.

use super::Context;
use super::command::Effect;
use crate::base::{Result, Value};
use crate::state::current::Slot;
use crate::state::enables::Capability;
use crate::state::lighting::{ColorMaterialMode, Light, LightModel, LightName, Material, MaterialName, ShadeModel};
use crate::state::limits::MAX_LIGHTS;
use crate::state::raster::Face;

impl Context {
    /// Sets a parameter of one of the eight lights.
    #[doc(alias("glLightf", "glLightfv", "glLighti", "glLightiv"))]
    pub fn light(&mut self, index: u32, setting: Light) -> Result {
        self.set_per_draw("Light", move |state| {
            state.lighting.lights[light_index(index)?].set(setting, &state.matrices.modelview.top)
        })
    }

    /// A parameter of a light. Positions and directions are in eye coordinates.
    #[doc(alias("glGetLightfv", "glGetLightiv"))]
    pub fn get_light(&self, index: u32, name: LightName) -> Result<Value> {
        self.inspect("GetLight", |gl| Ok(gl.state.lighting.lights[light_index(index)?].get(name)))
    }

    /// Sets a parameter of the lighting model.
    #[doc(alias("glLightModelf", "glLightModelfv", "glLightModeli", "glLightModeliv"))]
    pub fn light_model(&mut self, setting: LightModel) -> Result {
        self.set("LightModel", move |state| state.lighting.set_model(setting))
    }

    /// Sets a parameter of the material. It is allowed between vertices.
    #[doc(alias("glMaterialf", "glMaterialfv", "glMateriali", "glMaterialiv"))]
    pub fn material(&mut self, face: Face, setting: Material) -> Result {
        self.compiled("Material", Effect::PerVertex, move |gl| {
            let materials = &mut gl.state.lighting.materials;
            let before = *materials;
            face.sides().try_for_each(|side| materials[side].set(setting))?;
            if let Some(vertices) = gl.primitives.vertices() {
                let covered = vertices.earlier_materials.last().map_or(0, |&(end, _)| end);
                if vertices.len() > covered {
                    vertices.earlier_materials.push((vertices.len(), before));
                }
            }
            Ok(())
        })
    }

    /// A parameter of the front or the back material.
    #[doc(alias("glGetMaterialfv", "glGetMaterialiv"))]
    pub fn get_material(&self, face: Face, name: MaterialName) -> Result<Value> {
        self.inspect("GetMaterial", |gl| {
            ensure!(face != Face::FrontAndBack, InvalidEnum, "only one side can be read at a time");
            let mut lighting = gl.state.lighting.clone();
            if gl.state.is(Capability::ColorMaterial) {
                lighting.track(gl.state.current.get(Slot::COLOR));
            }
            lighting.materials[face.sides().start].get(name)
        })
    }

    /// Chooses the material colours that follow the current colour while `ColorMaterial` is enabled.
    #[doc(alias = "glColorMaterial")]
    pub fn color_material(&mut self, face: Face, mode: ColorMaterialMode) -> Result {
        self.set_per_draw("ColorMaterial", move |state| {
            state.latch_color_material();
            (state.lighting.color_material_face, state.lighting.color_material_mode) = (face, mode);
            Ok(())
        })
    }

    /// Chooses between one colour for each primitive and interpolated colours.
    #[doc(alias = "glShadeModel")]
    pub fn shade_model(&mut self, model: ShadeModel) -> Result {
        self.set_per_draw("ShadeModel", move |state| {
            state.lighting.shade_model = model;
            Ok(())
        })
    }
}

fn light_index(index: u32) -> Result<usize> {
    ensure!((index as usize) < MAX_LIGHTS, InvalidEnum, "there is no light {index} among {MAX_LIGHTS}");
    Ok(index as usize)
}
