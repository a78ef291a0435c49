//! The caches of shaders and pipelines, and the choice between the two tiers.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::{Formats, descriptor, module};
use crate::base::{Cache, Error, Result};
use crate::gpu::device::Device;
use crate::gpu::resources::vertex_attributes;
use crate::key::{Blend, PipelineKey, ShaderKey};
use crate::wgsl;

/// Which shaders a context draws with. Pin one for pictures that do not depend on what was drawn before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tier {
    /// A new combiner state draws at once with the general shader, and gets its own once it has earned the compile.
    /// Where the general shader would first have to be compiled, a state may get its own at once.
    #[default]
    Auto,
    /// One shader serves all combiner states, and the CPU transforms all vertices.
    General,
    /// Each state has its own shader at once.
    Specialised,
}

impl std::str::FromStr for Tier {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.trim().to_ascii_lowercase().as_str() {
            "auto" => Ok(Self::Auto),
            "general" => Ok(Self::General),
            "specialised" | "specialized" => Ok(Self::Specialised),
            _ => Err(error!(InvalidEnum, "{name:?} is no tier; use auto, general or specialised")),
        }
    }
}

/// The work, in pixels, after which a state gets its own shader. On lavapipe a compile costs about what the general
/// shader loses on ten times as many; a state that comes this far usually goes on.
const EARNING_PIXELS: u64 = 2_000_000;

/// How many states are compiled one by one before their general shader is, where each compile holds up a frame.
const FEW_STATES: u32 = 2;

/// One shader. It is compiled when a pipeline first needs it.
pub struct Program {
    pub id: u64,
    pub key: ShaderKey,
    /// The rows of each vertex.
    pub stride: usize,
    varying_limit: usize,
    module: OnceLock<wgpu::ShaderModule>,
}

impl Program {
    pub(super) fn source(&self) -> String {
        wgsl::generate_with_uniforms_as_varyings(&self.key, self.varying_limit)
    }

    /// Whether it takes so long to compile that a blend costs little beside it.
    fn is_long(&self) -> bool {
        self.key.interface.lookups.iter().filter(|lookup| lookup.is_elaborate()).count() > 1
    }

    fn is_worth_compiling_at_once(&self) -> bool {
        self.key.chain.as_ref().is_none_or(|chain| chain.is_plain())
    }
}

/// A program with one pipeline state and one set of attachment formats.
pub struct PipelineSlot {
    pub program: Arc<Program>,
    key: PipelineKey,
    formats: Formats,
    pipeline: OnceLock<wgpu::RenderPipeline>,
    work: AtomicU64,
    /// Of a general slot: how many states were specialised at once so that it need not be built.
    times_spared: AtomicU32,
}

impl PipelineSlot {
    pub fn add_work(&self, pixels: u64) {
        self.work.fetch_add(pixels, Ordering::Relaxed);
    }

    pub(super) fn forget_work(&self) {
        self.work.store(0, Ordering::Relaxed);
    }

    pub fn is_built(&self) -> bool {
        self.pipeline.get().is_some()
    }

    /// A pipeline that failed to build is not kept.
    pub fn pipeline(&self, device: &Device) -> Result<&wgpu::RenderPipeline> {
        if let Some(pipeline) = self.pipeline.get() {
            return Ok(pipeline);
        }
        let program = &self.program;
        let compile = || device.guarded(|| module(&device.raw, "texenv", program.source()));
        let module = program.module.get().cloned().map_or_else(compile, Ok)?;
        let module = program.module.get_or_init(|| module);
        let mut key = self.key;
        if device.software.blends_long_shaders && program.is_long() && self.formats.always_blend() {
            key.blend.get_or_insert(Blend::REPLACING);
        }
        let pipeline = device.guarded(|| descriptor::build(&device.raw, &program.key, module, &key, self.formats))?;
        Ok(self.pipeline.get_or_init(|| pipeline))
    }
}

pub struct Programs {
    programs: Cache<ShaderKey, Arc<Program>>,
    slots: Cache<(u64, PipelineKey, Formats), Arc<PipelineSlot>>,
    next_id: u64,
    /// Shaders pass their uniforms as varyings while they have fewer of those than this.
    varying_limit: usize,
    compiles_in_place: bool,
}

impl Programs {
    pub fn new(device: &Device) -> Self {
        let most = device.raw_limits.max_inter_stage_shader_variables as usize;
        let varying_limit = if device.software.uniforms_as_varyings { most } else { 0 };
        let compiles_in_place = device.software.compiles_in_place;
        Self { programs: Cache::new(1024), slots: Cache::new(1024), next_id: 0, varying_limit, compiles_in_place }
    }

    pub fn program(&mut self, key: &ShaderKey) -> Arc<Program> {
        self.programs.get_or_make(key, || {
            self.next_id += 1;
            Arc::new(Program {
                id: self.next_id,
                key: key.clone(),
                stride: vertex_attributes(key).len(),
                varying_limit: self.varying_limit,
                module: OnceLock::new(),
            })
        })
    }

    pub fn slot(&mut self, program: &Arc<Program>, key: PipelineKey, formats: Formats) -> Arc<PipelineSlot> {
        self.slots.get_or_make(&(program.id, key, formats), || {
            let (pipeline, work, times_spared) = Default::default();
            Arc::new(PipelineSlot { program: program.clone(), key, formats, pipeline, work, times_spared })
        })
    }

    fn general(&mut self, slot: &PipelineSlot) -> Arc<PipelineSlot> {
        let general = self.program(&slot.program.key.general());
        self.slot(&general, slot.key, slot.formats)
    }

    /// The new states of a frame that would each have a general pipeline built for itself alone. Their own compile in
    /// half the time, and most mixes of textures never meet more than a few environments.
    fn lone_states(&mut self, slots: &[Arc<PipelineSlot>]) -> Vec<Arc<PipelineSlot>> {
        let mut users = FxHashMap::default();
        for slot in slots.iter().filter(|slot| !slot.is_built() && !slot.program.is_worth_compiling_at_once()) {
            let general = self.general(slot);
            if !general.is_built() {
                let (_, only) = users.entry(Arc::as_ptr(&general)).or_insert((general, Some(slot)));
                only.take_if(|only| !Arc::ptr_eq(only, slot));
            }
        }
        let is_spared = |general: Arc<PipelineSlot>| general.times_spared.fetch_add(1, Ordering::Relaxed) < FEW_STATES;
        users.into_values().filter_map(|(general, only)| only.filter(|_| is_spared(general)).cloned()).collect()
    }

    /// Replaces the specialised slots of one frame that are not to be used by their general ones.
    /// Gives the one that is to be built in the background.
    pub fn choose_tiers(&mut self, tier: Tier, slots: &mut [Arc<PipelineSlot>]) -> Option<Arc<PipelineSlot>> {
        // One promotion a frame keeps compiles from adding up to a stall.
        let mut promoted = None;
        let lone = if tier == Tier::Auto && self.compiles_in_place { self.lone_states(slots) } else { Vec::new() };
        for slot in slots {
            let is_cheap = slot.program.is_worth_compiling_at_once();
            let is_specialised = match tier {
                Tier::Specialised => true,
                Tier::General => slot.program.key.interface.lookups.is_empty(),
                Tier::Auto if slot.is_built() || lone.iter().any(|lone| Arc::ptr_eq(lone, slot)) => true,
                Tier::Auto if is_cheap && (self.compiles_in_place || !self.general(slot).is_built()) => true,
                Tier::Auto => {
                    let has_earned = is_cheap || slot.work.load(Ordering::Relaxed) >= EARNING_PIXELS;
                    let is_promoted = has_earned && Arc::ptr_eq(promoted.get_or_insert_with(|| slot.clone()), slot);
                    is_promoted && self.compiles_in_place
                }
            };
            if !is_specialised {
                *slot = self.general(slot);
            }
        }
        promoted.filter(|_| !self.compiles_in_place)
    }
}
