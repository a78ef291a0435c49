//! The programmable stages.

mod bump_maps;
mod fragment;
mod fragment_shaders;
mod objects;
mod register_combiners;
mod vertex;

use texenv::*;

const VERTEX: ProgramTarget = ProgramTarget::Vertex;
const FRAGMENT: ProgramTarget = ProgramTarget::Fragment;

/// Gives the current program these statements, and enables it.
pub fn run_program(gl: &mut Context, target: ProgramTarget, body: &str) -> Result {
    let header = if target == VERTEX { "!!ARBvp1.0" } else { "!!ARBfp1.0" };
    gl.program_string(target, format!("{header}\n{body}\nEND"))?;
    gl.enable(Capability::try_from(target.token())?)
}
