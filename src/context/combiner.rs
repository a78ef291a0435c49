//! Setting a whole combiner at once.

use super::Context;
use super::command::Effect;
use super::units::environment_unit;
use crate::base::Result;
use crate::combine::Combiner;

impl Context {
    /// Makes the environment that [`tex_env`](Self::tex_env) addresses compute a formula.
    ///
    /// The [`combine`](crate::combine) module tells how to write one.
    #[doc(alias("GL_EXT_texture_env_combine", "GL_ARB_texture_env_combine"))]
    pub fn tex_env_combine(&mut self, combiner: Combiner) -> Result {
        let settings = combiner.settings();
        self.compiled("tex_env_combine", Effect::Other, move |gl| {
            let (unit, state) = (environment_unit(&gl.state), &mut gl.state);
            let mut environment = state.texturing.units[unit].environment;
            for &setting in settings.as_ref().map_err(Clone::clone)? {
                environment.set(setting, state.dialect, state.limits.texture_units)?;
            }
            state.texturing.units[unit].environment = environment;
            gl.drawing.note_choice();
            Ok(())
        })
    }
}
