//! texenv as a drop-in libGL or opengl32.dll: OpenGL 1.5 and OpenGL ES 1.1 over the public Rust API, with GLX 1.4
//! and EGL 1.4 on Linux, and WGL on Windows.
//!
//! | module | job |
//! |---|---|
//! | `gl`, `gles`, `glx`, `egl`, `wgl` | the entry points: decode arguments and forward |
//! | `system` | what they share: contexts, drawables, configs and each thread's current context. It knows no window system |
//! | `x11`, `wayland`, `win32` | the program's connection to its window system |
//! | `vendor`, `loader` | working behind libglvnd, and finding the system's libraries |
//! | `guest` | the crate's Rust API: a host lends its own context to C code |
//! | `switches`, `logger` | the `TEXENV_` environment variables, `texenv.ini` and the log |
//!
//! # Safety
//!
//! Every exported function has the contract of its Khronos specification: a pointer that is not null
//! points at as much memory as the call describes. Handles are numbers that are looked up, never followed.
#![cfg(any(target_os = "linux", windows))]
#![cfg_attr(windows, allow(clippy::missing_const_for_thread_local, reason = "on MinGW it overlooks the `const`"))]

mod float_mode;
mod gl;
mod gles;
mod logger;
mod memory;
mod switches;
#[cfg_attr(windows, allow(dead_code, unused_imports, reason = "WGL needs less of it than GLX and EGL"))]
mod system;

#[cfg(target_os = "linux")]
mod egl;
#[cfg(target_os = "linux")]
mod glx;
#[cfg(target_os = "linux")]
mod guest;
#[cfg(target_os = "linux")]
mod loader;
#[cfg(target_os = "linux")]
mod proc_address;
#[cfg(target_os = "linux")]
mod vendor;
#[cfg(target_os = "linux")]
mod wayland;
#[cfg(target_os = "linux")]
mod x11;

#[cfg(windows)]
mod wgl;
#[cfg(windows)]
mod win32;

#[cfg(target_os = "linux")]
pub use guest::{GetProcAddress, Guest, get_proc_address};

/// The Khronos registry's tokens.
#[allow(dead_code, non_upper_case_globals)]
mod tokens {
    include!(concat!(env!("OUT_DIR"), "/tokens.rs"));
}
