//! Programs that the loader will not give the C library to.

use std::env;
use std::ffi::OsStr;
use std::fs::File;
use std::os::unix::fs::PermissionsExt;

use super::header::{X86, locate, machine_of};

/// Why the program will run on the system's OpenGL, with the cure.
pub fn find(program: &OsStr, has_32_bit_library: bool) -> Option<String> {
    const SET_IDS: [(u32, &str); 2] = [(0o4000, "user"), (0o2000, "group")];
    let (path, name) = (locate(program)?, program.display());
    let machine = machine_of(&path);
    let is_foreign = machine.is_some() && machine != machine_of(&env::current_exe().ok()?);
    if is_foreign && machine == Some(X86) && !has_32_bit_library {
        return Some(format!(
            "{name} is a 32-bit program, so it will not use texenv; run `make lib32` or `make install32`"
        ));
    }
    if is_foreign && machine != Some(X86) {
        return Some(format!(
            "{name} is for another architecture than texenv ({}), so it will not use texenv; run a build for this one",
            env::consts::ARCH
        ));
    }
    // The bits mean nothing on a script. A program that cannot be read is no script.
    let mode = path.metadata().ok().filter(|_| machine.is_some() || File::open(&path).is_err())?.permissions().mode();
    let (_, id) = SET_IDS.into_iter().find(|(bit, _)| mode & bit != 0)?;
    Some(format!(
        "{name} is set-{id}-ID, so it will not use texenv unless that {id} is your own; run a copy made with `cp`"
    ))
}
