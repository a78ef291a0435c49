//! The two ways in which a program can reach the C library.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, anyhow, ensure};
use clap::ValueEnum;
use texenv::Dialect;

const SEARCH_PATH: &str = "LD_LIBRARY_PATH";
const VENDOR_LIBRARY: &str = "vendor/libGLX_texenv.so.0";
const EGL_VENDORS: &str = "__EGL_VENDOR_LIBRARY_FILENAMES";

/// A libGL that adds the drafts' functions to the system's. `capi/link.sh` makes it where libglvnd is installed.
const BRIDGE: &str = "vendor/bridge";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Route {
    /// Through the system's libGL and libEGL (libglvnd), as any driver.
    Vendor,
    /// In place of the system's libGL and libEGL.
    DropIn,
}

impl Route {
    /// The vendor's route, unless something that works by the other would not.
    pub fn best(folder: &Path, dialect: Dialect) -> Self {
        // These lead to the system's files.
        let has_libglvnd =
            ["libGL_system.so.1", "libEGL.so"].iter().all(|link| folder.join(BRIDGE).join(link).exists());
        // Programs tell the drafts apart by the functions that are missing, and libglvnd has an address for any name.
        if has_libglvnd && dialect == Dialect::Arb && !server_lacks_glx() { Self::Vendor } else { Self::DropIn }
    }

    /// Sets the variables that send a program this way to the library in `folders`. The first has its own kind.
    pub fn apply(self, folders: &[PathBuf], command: &mut Command) -> Result<()> {
        let folder = &folders[0];
        let folders = match self {
            Self::DropIn => folders.to_vec(),
            Self::Vendor => {
                let library = folder.join(VENDOR_LIBRARY);
                ensure!(library.is_file(), "{} is missing; run `make lib` or `make install` again", library.display());
                let vendors = [folder.join("vendor/texenv.json")].into_iter().chain(other_egl_vendors());
                command.env("__GLX_VENDOR_LIBRARY_NAME", "texenv").env(EGL_VENDORS, join(folder, vendors)?);
                folders.iter().flat_map(|folder| [folder.join("vendor"), folder.join(BRIDGE)]).collect()
            }
        };
        command.env(SEARCH_PATH, join(folder, folders.into_iter().chain(paths_in(SEARCH_PATH)))?);
        Ok(())
    }
}

fn paths_in(variable: &str) -> Vec<PathBuf> {
    // An empty entry would mean the working directory.
    env::split_paths(&env::var_os(variable).unwrap_or_default()).filter(|entry| !entry.as_os_str().is_empty()).collect()
}

fn join(folder: &Path, paths: impl Iterator<Item = PathBuf>) -> Result<OsString> {
    env::join_paths(paths).map_err(|_| {
        anyhow!("{SEARCH_PATH} cannot hold the colon in {}; move texenv to a path without one", folder.display())
    })
}

/// The vendors that libglvnd would have loaded. They stay on its list, since a Vulkan driver may need its own.
fn other_egl_vendors() -> Vec<PathBuf> {
    if env::var_os(EGL_VENDORS).is_some() {
        return paths_in(EGL_VENDORS);
    }
    let mut folders = paths_in("__EGL_VENDOR_LIBRARY_DIRS");
    if folders.is_empty() {
        folders = ["/etc", "/usr/share"].map(|root| Path::new(root).join("glvnd/egl_vendor.d")).into();
    }
    let files_in = |folder: PathBuf| {
        let mut files: Vec<_> = folder.read_dir().into_iter().flatten().flatten().map(|file| file.path()).collect();
        files.retain(|file| file.extension().is_some_and(|extension| extension == "json"));
        files.sort();
        files
    };
    folders.into_iter().flat_map(files_in).collect()
}

/// libglvnd tells a program that there is no GLX unless the X server has it.
#[cfg(target_os = "linux")]
fn server_lacks_glx() -> bool {
    use x11rb::connection::RequestConnection;
    let Ok((connection, _)) = x11rb::rust_connection::RustConnection::connect(None) else { return false };
    let lacks_glx = connection.extension_information("GLX").is_ok_and(|glx| glx.is_none());
    // A server resets when its last client leaves, and might then refuse the program. This copy survives `exec`.
    std::mem::forget((rustix::io::dup(connection.stream()), connection));
    lacks_glx
}

#[cfg(not(target_os = "linux"))]
fn server_lacks_glx() -> bool {
    false
}
