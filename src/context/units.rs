//! The selectors, the environments, and coordinate generation.

use glam::Vec4;

use super::Context;
use super::command::Effect;
use crate::base::{Result, Value};
use crate::state::State;
use crate::state::dialect::Dialect;
use crate::state::texture::{Coord, TexCombineFunc, TexEnv, TexEnvName, TexGen, TexGenName};

/// An index as ARB_multitexture checks it.
fn arb_index(state: &State, index: u32) -> Result<usize> {
    let count = state.limits.texture_units;
    ensure!(index < count, InvalidEnum, "there is no unit {index} among {count}");
    Ok(index as usize)
}

/// An index as EXT_multitexture checks it: it has 32 tokens, of which not all need to exist.
fn ext_index(state: &State, index: u32) -> Result<usize> {
    let count = state.limits.texture_units;
    ensure!(index < 32, InvalidEnum, "{index} is past the 32 tokens for units and coordinate sets");
    ensure!(index < count, InvalidOperation, "there is no unit or coordinate set {index} among {count}");
    Ok(index as usize)
}

/// An index as EXT_multiple_textures checks it.
pub(super) fn nth_index(index: u32, count: u32) -> Result<usize> {
    ensure!(index < count, InvalidValue, "the index {index} is not below {count}");
    Ok(index as usize)
}

/// The unit whose environment `TexEnv` addresses.
pub(super) fn environment_unit(state: &State) -> usize {
    if state.dialect == Dialect::MultipleTextures { 0 } else { state.texturing.unit }
}

impl Context {
    /// Logs a setting that every dialect keeps, and only `heeded_by` acts on.
    pub(super) fn note_if_ignored(&self, setting: &'static str, heeded_by: Dialect) {
        let dialect = self.state.dialect;
        if dialect != heeded_by {
            let cure = format_args!("choose {heeded_by} with Options::dialect or TEXENV_DIALECT");
            self.log.once(setting, format_args!("{setting} has no effect in the {dialect} dialect; {cure}"));
        }
    }

    /// Selects the unit that texture commands address, and the coordinate set of matrices, texgen and evaluators.
    #[doc(alias("glActiveTexture", "glActiveTextureARB"))]
    pub fn active_texture(&mut self, index: u32) -> Result {
        self.set_per_draw("ActiveTexture", move |state| {
            arb_index(state, index).map(|index| (state.texturing.unit, state.texturing.transform) = (index, index))
        })
    }

    /// Selects the coordinate set that array commands address.
    #[doc(alias("glClientActiveTexture", "glClientActiveTextureARB"))]
    pub fn client_active_texture(&mut self, index: u32) -> Result {
        self.at_once("ClientActiveTexture", |gl| arb_index(&gl.state, index).map(|set| gl.state.arrays.array_set = set))
    }

    /// EXT_multitexture: selects the unit that texture commands address.
    #[doc(alias = "glSelectTextureEXT")]
    pub fn select_texture(&mut self, index: u32) -> Result {
        self.set_per_draw("SelectTextureEXT", move |state| {
            ext_index(state, index).map(|unit| state.texturing.unit = unit)
        })
    }

    /// EXT_multitexture: selects the coordinate set of matrices, texgen, evaluators and queries.
    #[doc(alias = "glSelectTextureTransformEXT")]
    pub fn select_texture_transform(&mut self, index: u32) -> Result {
        self.set_per_draw("SelectTextureTransformEXT", move |state| {
            ext_index(state, index).map(|set| state.texturing.transform = set)
        })
    }

    /// EXT_multitexture: selects the coordinate set that `tex_coord` writes and array commands address.
    #[doc(alias = "glSelectTextureCoordSetEXT")]
    pub fn select_texture_coord_set(&mut self, index: u32) -> Result {
        self.at_once("SelectTextureCoordSetEXT", |gl| {
            let set = ext_index(&gl.state, index)?;
            (gl.state.arrays.tex_coord_set, gl.state.arrays.array_set) = (set, set);
            gl.lists.set_tex_coord_set(None);
            Ok(())
        })
    }

    /// EXT_multiple_textures: sets all four selectors. It is allowed between vertices.
    #[doc(alias = "glCurrentTextureIndex")]
    pub fn current_texture_index(&mut self, index: u32) -> Result {
        if index < self.state.limits.texture_units {
            self.lists.set_tex_coord_set(Some(index as usize));
        }
        self.compiled("CurrentTextureIndex", Effect::PerVertex, move |gl| {
            let State { texturing, arrays, limits, .. } = &mut gl.state;
            let index = nth_index(index, limits.texture_units)?;
            [texturing.unit, texturing.transform, arrays.tex_coord_set, arrays.array_set] = [index; 4];
            Ok(())
        })
    }

    /// EXT_multiple_textures: sets the function that joins the running value with texture `index` + 1.
    #[doc(alias = "glNthTexCombineFunc")]
    pub fn nth_tex_combine_func(&mut self, index: u32, color: TexCombineFunc, alpha: TexCombineFunc) -> Result {
        self.try_set("NthTexCombineFunc", move |state| {
            let index = nth_index(index, state.limits.texture_units - 1)?;
            for factor in [alpha.combine, alpha.texture] {
                ensure!(factor.suits_alpha(), InvalidEnum, "{factor:?} is no alpha factor");
            }
            state.texturing.units[index].texcombine = [color, alpha];
            Ok(())
        })
        .inspect(|()| self.note_if_ignored("NthTexCombineFunc", Dialect::MultipleTextures))
    }

    /// EXT_multiple_textures: the colour and the alpha function at an index.
    pub fn get_nth_tex_combine_func(&self, index: u32) -> Result<[TexCombineFunc; 2]> {
        self.inspect("Get", |gl| {
            let functions = gl.state.limits.texture_units - 1;
            ensure!(index < functions, InvalidEnum, "there is no combine function {index} among {functions}");
            Ok(gl.state.texturing.units[index as usize].texcombine)
        })
    }

    /// Sets a parameter of the selected unit's environment; in the `MultipleTextures` dialect, of the only one.
    #[doc(alias("glTexEnvf", "glTexEnvfv", "glTexEnvi", "glTexEnviv"))]
    pub fn tex_env(&mut self, setting: TexEnv) -> Result {
        self.compiled("TexEnv", Effect::Other, move |gl| {
            let (unit, state) = (environment_unit(&gl.state), &mut gl.state);
            let environment = &mut state.texturing.units[unit].environment;
            environment.set(setting, state.dialect, state.limits.texture_units)?;
            if let TexEnv::CoordReplace(on) = setting {
                state.points.coord_replace = state.points.coord_replace & !(1 << unit) | u32::from(on) << unit;
            }
            if matches!(setting, TexEnv::Bias(bias) if bias != Vec4::ZERO) {
                gl.note_if_ignored("TEXTURE_ENV_BIAS_SGIX", Dialect::Ext);
            }
            gl.drawing.note_choice();
            Ok(())
        })
    }

    /// A parameter of the environment that [`tex_env`](Self::tex_env) addresses.
    #[doc(alias("glGetTexEnvfv", "glGetTexEnviv"))]
    pub fn get_tex_env(&self, name: TexEnvName) -> Result<Value> {
        self.inspect("GetTexEnv", |gl| {
            let unit = environment_unit(&gl.state);
            Ok(gl.state.texturing.units[unit].environment.get(name, gl.state.points.coord_replace >> unit & 1 != 0))
        })
    }

    /// Sets how a coordinate of the transform selector's set is generated.
    #[doc(alias("glTexGenf", "glTexGenfv", "glTexGeni", "glTexGeniv"))]
    pub fn tex_gen(&mut self, coord: Coord, setting: TexGen) -> Result {
        self.set_per_draw("TexGen", move |state| {
            let generators = &mut state.texturing.generators[state.texturing.transform];
            generators[coord.axis()].set(coord, setting, state.matrices.modelview.top)
        })
    }

    /// A parameter of coordinate generation. The eye forms are in eye coordinates.
    #[doc(alias("glGetTexGenfv", "glGetTexGeniv"))]
    pub fn get_tex_gen(&self, coord: Coord, name: TexGenName) -> Result<Value> {
        self.inspect("GetTexGen", |gl| {
            Ok(gl.state.texturing.generators[gl.state.texturing.transform][coord.axis()].get(name))
        })
    }
}
