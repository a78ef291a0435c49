//! Generates the GL entry points from the two tables of commands and the Khronos registry.

mod emit;
mod registry;
mod table;

use std::collections::BTreeSet;
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use registry::Registry;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const TABLE: &str = "src/gl/commands.txt";
const ES_TABLE: &str = "src/gles/commands.txt";
const HEADER: &str = "include/texenv/texenv.h";

/// EXT_multitexture withdrew this name, and programs tell its drafts apart by its absence.
const WITHDRAWN: &str = "glMultiTexCoordPointerEXT";

/// Other libGLs export these, and the registry does not have them.
const UNREGISTERED: [&str; 5] =
    ["glXAllocateMemoryNV", "glXFreeMemoryNV", "glXGetDriverConfig", "glXGetRefreshRateSGI", "glXGetScreenDriver"];

fn main() -> Result {
    for input in [TABLE, ES_TABLE, HEADER, "src/glx", "src/egl"] {
        println!("cargo::rerun-if-changed={input}");
    }
    let mut gl = Registry::parse(khronos_api::GL_XML)?;
    gl.commands.remove(WITHDRAWN);
    gl.add_prototypes(&fs::read_to_string(HEADER)?);

    let (system, out) = (std::env::var("CARGO_CFG_TARGET_OS")?, PathBuf::from(std::env::var("OUT_DIR")?));
    let [rows, es_rows] = [TABLE, ES_TABLE].map(|path| table::parse(&fs::read_to_string(path)?));
    fs::write(out.join("gl.rs"), emit::gl(&gl, &rows?, &es_rows?, system == "windows")?)?;
    let tokens = match system.as_str() {
        "linux" => emit_for_linux(&gl, &out)?,
        "windows" => emit::tokens(&Registry::parse(khronos_api::WGL_XML)?, "i32"),
        _ => String::new(),
    };
    Ok(fs::write(out.join("tokens.rs"), emit::tokens(&gl, "u32") + &tokens)?)
}

/// Writes what GLX and EGL need, and gives their tokens.
fn emit_for_linux(gl: &Registry, out: &Path) -> Result<String> {
    // -Bsymbolic: programs have variables and wrappers with the names of our functions.
    // nodelete: programs close libGL while the driver's threads and our exit handler live on.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libGL.so.1,-Bsymbolic,-z,nodelete");

    let glx = Registry::parse(khronos_api::GLX_XML)?;
    let egl = Registry::parse(khronos_api::EGL_XML)?;

    let (glx_written, egl_written) = (written_in("src/glx")?, written_in("src/egl")?);
    let unregistered = UNREGISTERED.map(String::from);
    let glx_refused: BTreeSet<_> =
        glx.commands.keys().chain(&unregistered).filter(|name| !glx_written.contains(*name)).collect();
    let written = gl.commands.keys().chain(&glx_written).chain(&egl_written).chain(&egl.core);
    let exported = written.chain(glx_refused.iter().copied()).collect();

    fs::write(out.join("glx_refusals.rs"), emit::refusals(glx_refused))?;
    fs::write(out.join("egl_exports.rs"), emit::egl(&egl.core, &egl_written))?;
    fs::write(out.join("entry_points.rs"), emit::entry_points(&exported))?;
    Ok(emit::tokens(&glx, "i32") + &emit::tokens(&egl, "i32"))
}

/// The C functions that the files of a folder define.
fn written_in(folder: &str) -> Result<BTreeSet<String>> {
    let mut names = BTreeSet::new();
    for file in fs::read_dir(folder)? {
        for rest in fs::read_to_string(file?.path())?.split("extern \"C\" fn ").skip(1) {
            names.insert(rest.chars().take_while(char::is_ascii_alphanumeric).collect());
        }
    }
    names.remove("");
    Ok(names)
}
