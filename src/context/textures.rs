//! Texture objects and their parameters.

use std::sync::Arc;

use super::Context;
use super::command::Effect;
use super::units::nth_index;
use crate::base::{Result, Value};
use crate::state::framebuffer::Attached;
use crate::state::texture::{
    Filter4, LodFunction, Parameters, TexParameter, TexParameterName, TextureObject, TextureRef, TextureTarget,
};

const DETAIL_TARGETS: &[TextureTarget] = &[TextureTarget::Texture2D];
const SHARPEN_TARGETS: &[TextureTarget] =
    &[TextureTarget::Texture1D, TextureTarget::Texture2D, TextureTarget::Texture3D];
const FILTER4_TARGETS: &[TextureTarget] = &[TextureTarget::Texture1D, TextureTarget::Texture2D];

fn among(targets: &[TextureTarget], target: TextureTarget) -> Result {
    ensure!(targets.contains(&target), InvalidEnum, "the target {target:?} is not one of {targets:?}");
    Ok(())
}

impl Context {
    /// Reserves unused texture names.
    #[doc(alias = "glGenTextures")]
    pub fn gen_textures(&mut self, count: u32) -> Result<Vec<u32>> {
        self.at_once("GenTextures", |gl| Ok(gl.shared.textures().reserve(count)?.collect()))
    }

    /// Reserves one unused texture name.
    pub fn gen_texture(&mut self) -> Result<u32> {
        Ok(self.gen_textures(1)?[0])
    }

    /// Deletes textures, and unbinds them in this context. Draws that came before keep them. Unknown names are ignored.
    #[doc(alias = "glDeleteTextures")]
    pub fn delete_textures(&mut self, names: &[u32]) -> Result {
        self.at_once("DeleteTextures", |gl| {
            for &name in names {
                let Some(texture) = gl.shared.textures().remove(name) else { continue };
                gl.detach(|image| matches!(image, Attached::Texture(attached, _) if Arc::ptr_eq(attached, &texture)));
                gl.state.texturing.unbind(&gl.state.default_textures, |bound| Arc::ptr_eq(bound, &texture));
            }
            gl.drawing.note_choice();
            Ok(())
        })
    }

    /// Whether a name is that of a texture, which it becomes when it is first bound.
    #[doc(alias = "glIsTexture")]
    pub fn is_texture(&self, name: u32) -> Result<bool> {
        self.inspect("IsTexture", |gl| Ok(gl.shared.textures().get(name).is_some()))
    }

    /// Binds a texture to the selected unit, and makes it if the name is new. 0 is each target's default texture.
    #[doc(alias = "glBindTexture")]
    pub fn bind_texture(&mut self, target: TextureTarget, name: u32) -> Result {
        self.compiled("BindTexture", Effect::Other, move |gl| gl.bind(gl.state.texturing.unit, target, name))
    }

    /// EXT_multiple_textures: [`bind_texture`](Self::bind_texture) on any unit.
    #[doc(alias = "glBindNthTexture")]
    pub fn bind_nth_texture(&mut self, index: u32, target: TextureTarget, name: u32) -> Result {
        self.compiled("BindNthTexture", Effect::Other, move |gl| {
            gl.bind(nth_index(index, gl.state.limits.texture_units)?, target, name)
        })
    }

    fn bind(&mut self, unit: usize, target: TextureTarget, name: u32) -> Result {
        let mut textures = self.shared.textures();
        let texture = match name {
            0 => self.state.default_textures.get(unit, target),
            _ => textures.slot(name).get_or_insert_with(|| TextureObject::new(name, target)),
        };
        let made_as = texture.target;
        ensure!(
            made_as == target || target != TextureTarget::Detail2D,
            InvalidValue,
            "texture {name} is no detail texture"
        );
        ensure!(made_as == target, InvalidOperation, "texture {name} is a {made_as:?}, not a {target:?}");
        let binding = &mut self.state.texturing.units[unit].bindings[target as usize];
        if !Arc::ptr_eq(binding, texture) {
            *binding = texture.clone();
            self.drawing.note_choice();
        }
        Ok(())
    }

    /// Stores the priorities of textures. Unknown names are ignored.
    #[doc(alias = "glPrioritizeTextures")]
    pub fn prioritize_textures(&mut self, priorities: &[(u32, f32)]) -> Result {
        let priorities = priorities.to_vec();
        self.compiled("PrioritizeTextures", Effect::Other, move |gl| {
            let textures = gl.shared.textures();
            let mut known = priorities.iter().filter_map(|&(name, priority)| Some((textures.get(name)?, priority)));
            known.try_for_each(|(texture, priority)| {
                texture.lock().parameters_mut().set(TexParameter::Priority(priority))
            })
        })
    }

    /// Whether all of these textures are resident, which they always are.
    #[doc(alias = "glAreTexturesResident")]
    pub fn are_textures_resident(&self, names: &[u32]) -> Result<bool> {
        self.inspect("AreTexturesResident", |gl| {
            let textures = gl.shared.textures();
            match names.iter().find(|&&name| textures.get(name).is_none()) {
                Some(name) => Err(error!(InvalidValue, "{name} is no texture's name")),
                None => Ok(true),
            }
        })
    }

    /// Sets a parameter of the selected unit's texture.
    #[doc(alias("glTexParameterf", "glTexParameterfv", "glTexParameteri", "glTexParameteriv"))]
    pub fn tex_parameter(&mut self, target: TextureTarget, setting: TexParameter) -> Result {
        self.set_parameters("TexParameter", target, move |parameters| {
            setting.check_for(target).and_then(|()| parameters.set(setting))
        })
    }

    /// A parameter of the selected unit's texture.
    #[doc(alias("glGetTexParameterfv", "glGetTexParameteriv"))]
    pub fn get_tex_parameter(&self, target: TextureTarget, name: TexParameterName) -> Result<Value> {
        self.inspect("GetTexParameter", |gl| gl.bound(target).lock().get(name))
    }

    /// Sets how much detail a 2D texture gets, by up to 256 pairs of a level of detail and an amount.
    #[doc(alias = "glDetailTexFuncSGIS")]
    pub fn detail_tex_func(&mut self, target: TextureTarget, points: &[[f32; 2]]) -> Result {
        let function = among(DETAIL_TARGETS, target).and_then(|()| LodFunction::new(points));
        self.set_parameters("DetailTexFuncSGIS", target, move |parameters| {
            function.clone().map(|f| parameters.detail_function = f)
        })
    }

    /// The points of [`detail_tex_func`](Self::detail_tex_func), as they were given.
    #[doc(alias = "glGetDetailTexFuncSGIS")]
    pub fn get_detail_tex_func(&self, target: TextureTarget) -> Result<Vec<[f32; 2]>> {
        self.get_parameters("GetDetailTexFuncSGIS", target, |parameters| {
            among(DETAIL_TARGETS, target).map(|()| parameters.detail_function.points.to_vec())
        })
    }

    /// Sets how much a 1D, 2D or 3D texture is sharpened, by up to 256 pairs of a level of detail and an amount.
    #[doc(alias = "glSharpenTexFuncSGIS")]
    pub fn sharpen_tex_func(&mut self, target: TextureTarget, points: &[[f32; 2]]) -> Result {
        let function = among(SHARPEN_TARGETS, target).and_then(|()| LodFunction::new(points));
        self.set_parameters("SharpenTexFuncSGIS", target, move |parameters| {
            function.clone().map(|f| parameters.sharpen_function = f)
        })
    }

    /// The points of [`sharpen_tex_func`](Self::sharpen_tex_func), as they were given.
    #[doc(alias = "glGetSharpenTexFuncSGIS")]
    pub fn get_sharpen_tex_func(&self, target: TextureTarget) -> Result<Vec<[f32; 2]>> {
        self.get_parameters("GetSharpenTexFuncSGIS", target, |parameters| {
            among(SHARPEN_TARGETS, target).map(|()| parameters.sharpen_function.points.to_vec())
        })
    }

    /// Sets the `Filter4` function of a 1D or 2D texture, by 2^m + 1 weights for distances from 0 to 2.
    #[doc(alias = "glTexFilterFuncSGIS")]
    pub fn tex_filter_func(&mut self, target: TextureTarget, weights: &[f32]) -> Result {
        let function = among(FILTER4_TARGETS, target).and_then(|()| Filter4::new(weights));
        self.set_parameters("TexFilterFuncSGIS", target, move |parameters| {
            function.clone().map(|f| parameters.filter4 = f)
        })
    }

    /// The 1025 weights that are kept of [`tex_filter_func`](Self::tex_filter_func)'s function.
    #[doc(alias = "glGetTexFilterFuncSGIS")]
    pub fn get_tex_filter_func(&self, target: TextureTarget) -> Result<Vec<f32>> {
        self.get_parameters("GetTexFilterFuncSGIS", target, |parameters| {
            among(FILTER4_TARGETS, target).map(|()| parameters.filter4.0.to_vec())
        })
    }

    pub(super) fn bound(&self, target: TextureTarget) -> TextureRef {
        self.state.texturing.selected().bound(target).clone()
    }

    fn get_parameters<T>(
        &self,
        call: &'static str,
        target: TextureTarget,
        read: impl FnOnce(&Parameters) -> Result<T>,
    ) -> Result<T> {
        self.inspect(call, |gl| read(gl.bound(target).lock().parameters()))
    }

    fn set_parameters<F>(&mut self, call: &'static str, target: TextureTarget, change: F) -> Result
    where
        F: Fn(&mut Parameters) -> Result + Send + Sync + 'static,
    {
        self.compiled(call, Effect::Other, move |gl| gl.change_parameters(&gl.bound(target), &change))
    }

    pub(super) fn change_parameters(
        &mut self,
        texture: &TextureRef,
        change: impl FnOnce(&mut Parameters) -> Result,
    ) -> Result {
        let mut texture = texture.lock();
        let mut changed = texture.parameters().clone();
        change(&mut changed)?;
        if changed != *texture.parameters() {
            *texture.parameters_mut() = changed;
            self.shared.note_texture_change();
        }
        Ok(())
    }
}
