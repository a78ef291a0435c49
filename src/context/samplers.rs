//! Sampler objects.

use std::sync::Arc;

use super::Context;
use super::command::Effect;
use crate::base::{Result, Value};
use crate::state::texture::{SamplerObject, SamplerRef, TexParameter, TexParameterName};

impl Context {
    /// Makes sampler objects, each with the filters and wrap modes of a new 2D texture.
    #[doc(alias = "glGenSamplers")]
    pub fn gen_samplers(&mut self, count: u32) -> Result<Vec<u32>> {
        self.at_once("GenSamplers", |gl| {
            let mut samplers = gl.shared.samplers();
            let names = samplers.reserve(count)?;
            names.clone().for_each(|name| *samplers.slot(name) = Some(SamplerObject::new(name)));
            Ok(names.collect())
        })
    }

    /// Deletes samplers and unbinds them. Unknown names are ignored.
    #[doc(alias = "glDeleteSamplers")]
    pub fn delete_samplers(&mut self, names: &[u32]) -> Result {
        self.at_once("DeleteSamplers", |gl| {
            for deleted in names.iter().filter_map(|&name| gl.shared.samplers().remove(name)) {
                for binding in &mut gl.state.samplers {
                    binding.take_if(|bound| Arc::ptr_eq(bound, &deleted));
                }
            }
            gl.drawing.invalidate();
            Ok(())
        })
    }

    /// Whether a name is that of a sampler.
    #[doc(alias = "glIsSampler")]
    pub fn is_sampler(&self, name: u32) -> Result<bool> {
        self.inspect("IsSampler", |gl| Ok(gl.shared.samplers().contains(name)))
    }

    /// Lets a unit take filters, wrap modes, LOD settings and comparison from a sampler. With 0 they are its texture's.
    #[doc(alias = "glBindSampler")]
    pub fn bind_sampler(&mut self, unit: u32, name: u32) -> Result {
        self.compiled("BindSampler", Effect::Setup, move |gl| {
            let units = gl.state.limits.texture_units;
            ensure!(unit < units, InvalidValue, "there is no unit {unit} among {units}");
            gl.state.samplers[unit as usize] = (name != 0).then(|| gl.sampler(name)).transpose()?;
            Ok(())
        })
    }

    /// Sets a filter, a wrap mode, the border colour, a LOD limit, the LOD bias, the anisotropy or the comparison.
    #[doc(alias("glSamplerParameterf", "glSamplerParameterfv", "glSamplerParameteri", "glSamplerParameteriv"))]
    pub fn sampler_parameter(&mut self, name: u32, setting: TexParameter) -> Result {
        self.compiled("SamplerParameter", Effect::Setup, move |gl| {
            gl.sampler(name)?.set(setting).map(|()| gl.shared.note_texture_change())
        })
    }

    /// A parameter of a sampler.
    #[doc(alias("glGetSamplerParameterfv", "glGetSamplerParameteriv"))]
    pub fn get_sampler_parameter(&self, name: u32, parameter: TexParameterName) -> Result<Value> {
        self.inspect("GetSamplerParameter", |gl| gl.sampler(name)?.get(parameter))
    }

    fn sampler(&self, name: u32) -> Result<SamplerRef> {
        self.shared.samplers().get(name).cloned().ok_or_else(|| error!(InvalidOperation, "{name} is no sampler's name"))
    }
}
