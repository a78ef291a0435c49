//! Sampler objects, which stand in for some parameters of whatever texture a unit samples (ARB_sampler_objects).

use std::sync::{Arc, Mutex};

use super::{MagFilter, MinFilter, Parameters, TexParameter, TexParameterName, TextureTarget};
use crate::base::{Result, Value, lock};

#[derive(Debug)]
pub struct SamplerObject {
    pub name: u32,
    /// Only those that [`over`](Self::over) takes have a meaning.
    parameters: Mutex<Parameters>,
}

pub type SamplerRef = Arc<SamplerObject>;

impl SamplerObject {
    pub fn new(name: u32) -> SamplerRef {
        Arc::new(Self { name, parameters: Mutex::new(Parameters::new(TextureTarget::Texture2D)) })
    }

    pub fn set(&self, setting: TexParameter) -> Result {
        use TexParameter as Setting;
        let is_there = match setting {
            Setting::MinFilter(filter) => !matches!(filter, MinFilter::Filter4 | MinFilter::LinearClipmapLinear),
            Setting::MagFilter(filter) => matches!(filter, MagFilter::Nearest | MagFilter::Linear),
            Setting::WrapS(_) | Setting::WrapT(_) | Setting::WrapR(_) | Setting::BorderColor(_) => true,
            Setting::MinLod(_) | Setting::MaxLod(_) | Setting::LodBias(_) | Setting::MaxAnisotropy(_) => true,
            Setting::CompareMode(_) | Setting::CompareFunc(_) => true,
            _ => false,
        };
        ensure!(is_there, InvalidEnum, "{setting:?} belongs to a texture, not to a sampler");
        lock(&self.parameters).set(setting)
    }

    pub fn get(&self, name: TexParameterName) -> Result<Value> {
        use TexParameterName::*;
        let filters = matches!(name, MinFilter | MagFilter | MinLod | MaxLod | LodBias | MaxAnisotropy);
        let is_there = filters || matches!(name, WrapS | WrapT | WrapR | BorderColor | CompareMode | CompareFunc);
        ensure!(is_there, InvalidEnum, "{name:?} belongs to a texture, not to a sampler");
        lock(&self.parameters).get(name, TextureTarget::Texture2D)
    }

    /// A texture's parameters, with the sampler's in their places.
    pub fn over(&self, texture: &Parameters) -> Parameters {
        let own = lock(&self.parameters);
        Parameters {
            min_filter: own.min_filter,
            mag_filter: own.mag_filter,
            wraps: [own.wraps[0], own.wraps[1], own.wraps[2], texture.wraps[3]],
            border_color: own.border_color,
            min_lod: own.min_lod,
            max_lod: own.max_lod,
            lod_bias: own.lod_bias,
            max_anisotropy: own.max_anisotropy,
            compare_mode: own.compare_mode,
            compare_func: own.compare_func,
            ..texture.clone()
        }
    }
}
