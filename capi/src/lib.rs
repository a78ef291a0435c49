//! texenv as a drop-in libGL: OpenGL 1.5, OpenGL ES 1.1, GLX 1.4 and EGL 1.4 over the public Rust API.
//!
//! | module | job |
//! |---|---|
//! | `gl`, `gles`, `glx`, `egl` | the entry points: decode arguments and forward |
//! | `system` | what they share: contexts, drawables, configs and each thread's current context. It knows no window system |
//! | `x11`, `wayland` | the program's connection to its window system |
//! | `vendor`, `loader` | working behind libglvnd, and finding the system's libraries |
//! | `guest` | the crate's Rust API: a host lends its own context to C code |
//! | `switches`, `logger` | the `TEXENV_` environment variables |
//!
//! # Safety
//!
//! Every exported function has the contract of its Khronos specification: a pointer that is not null
//! points at as much memory as the call describes. Handles are numbers that are looked up, never followed.
#![cfg(target_os = "linux")]

mod egl;
mod float_mode;
mod gl;
mod gles;
mod glx;
mod guest;
mod loader;
mod logger;
mod memory;
mod proc_address;
mod switches;
mod system;
mod vendor;
mod wayland;
mod x11;

pub use guest::{GetProcAddress, Guest, get_proc_address};

/// The Khronos registry's tokens.
#[allow(dead_code, non_upper_case_globals)]
mod tokens {
    include!(concat!(env!("OUT_DIR"), "/tokens.rs"));
}
