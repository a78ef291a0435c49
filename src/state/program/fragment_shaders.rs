//! ATI_fragment_shader's objects.

use std::sync::{Arc, Mutex, MutexGuard};

use glam::Vec4;

use crate::base::lock;
use crate::program::Program;
use crate::program::ati::{CONSTANTS, Definition};

#[derive(Debug, Default)]
pub struct Contents {
    /// `None` until a definition has ended without an error.
    pub program: Option<Arc<Program>>,
    /// Those that the definition set, which hide the context's.
    pub constants: [Option<Vec4>; CONSTANTS],
}

#[derive(Debug, Default)]
pub struct FragmentShader(Mutex<Contents>);

impl FragmentShader {
    pub fn lock(&self) -> MutexGuard<'_, Contents> {
        lock(&self.0)
    }
}

/// None of this belongs to an attribute group.
#[derive(Debug)]
pub struct FragmentShaders {
    /// The shader named 0, which contexts do not share.
    pub default: Arc<FragmentShader>,
    pub bound: Arc<FragmentShader>,
    pub constants: [Vec4; CONSTANTS],
    /// The one that has begun and not ended.
    pub definition: Option<Box<Definition>>,
}

impl Default for FragmentShaders {
    fn default() -> Self {
        let default = Arc::<FragmentShader>::default();
        Self { bound: default.clone(), default, constants: [Vec4::ZERO; CONSTANTS], definition: None }
    }
}

impl FragmentShaders {
    pub fn constant(&self, index: usize) -> Vec4 {
        self.bound.lock().constants[index].unwrap_or(self.constants[index])
    }
}
