//! The caches of shaders and pipelines, and the choice between the two tiers.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::attachments::Formats;
use super::{Gpu, pipeline, vertex_attributes};
use crate::base::{Cache, Error, Result};
use crate::key::{PipelineKey, ShaderKey};
use crate::wgsl;

/// Which shaders a context draws with. Pin one for pictures that do not depend on what was drawn before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tier {
    /// A new combiner state draws at once with the general shader, and gets its own once it has earned the compile.
    #[default]
    Auto,
    /// One shader serves all combiner states, and the CPU transforms all vertices.
    General,
    /// Each state has its own shader, and each large mesh stays on the GPU.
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
/// Likewise, the vertices of large meshes after which their state gets a vertex shader.
const EARNING_VERTICES: u64 = 250_000;
/// A mesh that costs the CPU a millisecond each time earns it at once.
const HUGE_MESH_VERTICES: usize = 32_768;

/// One shader. It is compiled when a pipeline first needs it.
pub(super) struct Program {
    pub id: u64,
    pub key: ShaderKey,
    /// The rows of each vertex.
    pub stride: usize,
    relay_limit: usize,
    module: OnceLock<wgpu::ShaderModule>,
    mesh_vertices: AtomicU64,
}

impl Program {
    fn source(&self) -> String {
        wgsl::generate_relaying(&self.key, self.relay_limit)
    }

    /// Counts the vertices of a mesh, and tells whether the program is now worth compiling.
    pub fn earn_by_vertices(&self, count: usize) -> bool {
        let work = if count >= HUGE_MESH_VERTICES { EARNING_VERTICES } else { count as u64 };
        self.mesh_vertices.fetch_add(work, Ordering::Relaxed) + work >= EARNING_VERTICES
    }

    fn is_worth_compiling_at_once(&self) -> bool {
        self.key.interface.vertex.is_some() || self.key.chain.as_ref().is_none_or(|chain| chain.is_plain())
    }
}

/// A program with one pipeline state and one set of attachment formats.
pub(super) struct Candidate {
    pub program: Arc<Program>,
    key: PipelineKey,
    formats: Formats,
    pipeline: OnceLock<wgpu::RenderPipeline>,
    work: AtomicU64,
}

impl Candidate {
    pub fn add_work(&self, pixels: u64) {
        self.work.fetch_add(pixels, Ordering::Relaxed);
    }

    pub fn is_built(&self) -> bool {
        self.pipeline.get().is_some()
    }

    /// A pipeline that failed to build is not kept.
    pub fn pipeline(&self, gpu: &Gpu) -> Result<&wgpu::RenderPipeline> {
        if let Some(pipeline) = self.pipeline.get() {
            return Ok(pipeline);
        }
        let (device, program) = (gpu.device(), &self.program);
        let compile = || {
            let source = wgpu::ShaderSource::Wgsl(program.source().into());
            device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("texenv"), source })
        };
        let module = program.module.get().cloned().map_or_else(|| gpu.guarded(compile), Ok)?;
        let module = program.module.get_or_init(|| module);
        let pipeline = gpu.guarded(|| pipeline::build(device, &program.key, module, &self.key, self.formats))?;
        Ok(self.pipeline.get_or_init(|| pipeline))
    }
}

pub(super) struct Programs {
    programs: Cache<ShaderKey, Arc<Program>>,
    candidates: Cache<(u64, PipelineKey, Formats), Arc<Candidate>>,
    next_id: u64,
    relay_limit: usize,
}

impl Programs {
    /// Shaders will relay their values while they have fewer varyings than `relay_limit`.
    pub fn new(relay_limit: usize) -> Self {
        Self { programs: Cache::new(1024), candidates: Cache::new(1024), next_id: 0, relay_limit }
    }

    pub fn program(&mut self, key: &ShaderKey) -> Arc<Program> {
        self.programs.get_or_make(key, || {
            self.next_id += 1;
            Arc::new(Program {
                id: self.next_id,
                key: key.clone(),
                stride: vertex_attributes(key).len(),
                relay_limit: self.relay_limit,
                module: OnceLock::new(),
                mesh_vertices: 0.into(),
            })
        })
    }

    pub fn candidate(&mut self, program: &Arc<Program>, key: PipelineKey, formats: Formats) -> Arc<Candidate> {
        self.candidates.get_or_make(&(program.id, key, formats), || {
            Arc::new(Candidate { program: program.clone(), key, formats, pipeline: OnceLock::new(), work: 0.into() })
        })
    }

    /// Replaces the specialised candidates of one frame that are not to be used by their general ones.
    pub fn choose_tiers(&mut self, tier: Tier, candidates: &mut [Arc<Candidate>]) {
        // One promotion a frame keeps compiles from adding up to a stall.
        let mut promoted = None;
        for candidate in candidates {
            let is_specialised = match tier {
                Tier::Specialised => true,
                Tier::General => candidate.program.key.interface.lookups.is_empty(),
                Tier::Auto if candidate.is_built() || candidate.program.is_worth_compiling_at_once() => true,
                Tier::Auto => {
                    let has_earned = candidate.work.load(Ordering::Relaxed) >= EARNING_PIXELS;
                    has_earned && *promoted.get_or_insert(Arc::as_ptr(candidate)) == Arc::as_ptr(candidate)
                }
            };
            if !is_specialised {
                let general = self.program(&candidate.program.key.general());
                *candidate = self.candidate(&general, candidate.key, candidate.formats);
            }
        }
    }
}

/// The shaders that one context has drawn with.
pub(super) struct History {
    programs: VecDeque<Arc<Program>>,
    ids: FxHashSet<u64>,
    dump_dir: Option<PathBuf>,
}

impl History {
    const LENGTH: usize = 256;

    pub fn new(dump_dir: Option<PathBuf>) -> Self {
        Self { programs: VecDeque::new(), ids: FxHashSet::default(), dump_dir }
    }

    pub fn note(&mut self, program: &Arc<Program>) {
        if !self.ids.insert(program.id) {
            return;
        }
        self.programs.push_back(program.clone());
        if self.programs.len() > Self::LENGTH
            && let Some(oldest) = self.programs.pop_front()
        {
            self.ids.remove(&oldest.id);
        }
        let Some(folder) = &self.dump_dir else { return };
        let source = program.source();
        let file = folder.join(format!("{:016x}.wgsl", FxBuildHasher.hash_one(&source)));
        if let Err(cause) = std::fs::create_dir_all(folder).and_then(|()| std::fs::write(&file, source)) {
            log::warn!("no more shaders are dumped: {} cannot be written ({cause})", file.display());
            self.dump_dir = None;
        }
    }

    pub fn sources(&self) -> Vec<String> {
        self.programs.iter().map(|program| program.source()).collect()
    }
}
