//! Assembly programs as contexts share and bind them.

use std::sync::{Arc, Mutex, MutexGuard};

use glam::Vec4;

use crate::base::{Result, lock};
use crate::program::Program;
use crate::program::arb::{MAX_PARAMETERS, ParseError, ProgramTarget, Resources};

/// Environment or local parameters. Those past the last that was set are zero, and take no memory.
#[derive(Debug, Default)]
pub struct ParameterBank(Vec<Vec4>);

fn require_within(first: u32, count: usize) -> Result {
    let fits = (first as usize).checked_add(count).is_some_and(|end| end <= MAX_PARAMETERS);
    ensure!(fits, InvalidValue, "{count} parameters from {first} on are past the {MAX_PARAMETERS} that there are");
    Ok(())
}

impl ParameterBank {
    pub fn value(&self, index: usize) -> Vec4 {
        self.0.get(index).copied().unwrap_or_default()
    }

    pub fn get(&self, index: u32) -> Result<Vec4> {
        require_within(index, 1).map(|()| self.value(index as usize))
    }

    pub fn set(&mut self, first: u32, values: &[Vec4]) -> Result {
        require_within(first, values.len())?;
        let places = first as usize..first as usize + values.len();
        self.0.resize(self.0.len().max(places.end), Vec4::ZERO);
        self.0[places].copy_from_slice(values);
        Ok(())
    }
}

#[derive(Debug, Default)]
pub struct Contents {
    /// The last one that parsed.
    pub string: Arc<[u8]>,
    pub program: Option<Arc<Program>>,
    pub used: Resources,
    pub locals: ParameterBank,
}

#[derive(Debug)]
pub struct ProgramObject {
    pub name: u32,
    pub target: ProgramTarget,
    contents: Mutex<Contents>,
}

pub type ProgramRef = Arc<ProgramObject>;

impl ProgramObject {
    pub fn new(name: u32, target: ProgramTarget) -> ProgramRef {
        Arc::new(Self { name, target, contents: Mutex::default() })
    }

    pub fn lock(&self) -> MutexGuard<'_, Contents> {
        lock(&self.contents)
    }

    pub fn program(&self) -> Option<Arc<Program>> {
        self.lock().program.clone()
    }
}

/// What a context has for one target.
#[derive(Debug)]
pub struct Stage {
    /// The program named 0, which contexts do not share.
    pub default: ProgramRef,
    pub bound: ProgramRef,
    pub env: ParameterBank,
}

impl Stage {
    fn new(target: ProgramTarget) -> Self {
        let default = ProgramObject::new(0, target);
        Self { bound: default.clone(), default, env: ParameterBank::default() }
    }
}

/// None of this belongs to an attribute group.
#[derive(Debug)]
pub struct Programs {
    pub vertex: Stage,
    pub fragment: Stage,
    /// Why the last string was refused, if it was.
    pub error: Option<ParseError>,
}

impl Default for Programs {
    fn default() -> Self {
        Self { vertex: Stage::new(ProgramTarget::Vertex), fragment: Stage::new(ProgramTarget::Fragment), error: None }
    }
}

impl Programs {
    pub fn stage(&self, target: ProgramTarget) -> &Stage {
        if target == ProgramTarget::Vertex { &self.vertex } else { &self.fragment }
    }

    pub fn stage_mut(&mut self, target: ProgramTarget) -> &mut Stage {
        if target == ProgramTarget::Vertex { &mut self.vertex } else { &mut self.fragment }
    }
}
