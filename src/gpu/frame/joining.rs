//! Joining runs of batches that differ only in a small texture, as text with a texture for each letter makes them.
//!
//! Lavapipe copies tens of kilobytes of state at each change of texture. A joined batch reads an array texture instead,
//! and each vertex names its layer.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::batches::{Batch, DrawState, Frame, StateKey, Step};
use crate::base::{Result, lock};
use crate::gpu::pipelines::Program;
use crate::gpu::resources::arrays::{Arrays, Fill, Kind};
use crate::gpu::resources::meshes::Placed;
use crate::gpu::resources::{Bindings, GpuTexture};
use crate::key::SamplerKey;

const SHORTEST_RUN: usize = 8;
/// So many draw calls cost what compiling the shader for an array does. None is joined before.
const EARNING_BATCHES: usize = 4000;

/// All that the batches of a run have in common.
#[derive(Clone, Copy, PartialEq)]
struct Likeness {
    /// With no textures.
    state: StateKey,
    kind: Kind,
    sampler: SamplerKey,
    query: Option<u32>,
}

/// A batch's texture, if an array can stand in for it.
fn describe<'a>(frame: &'a Frame, batch: &Batch) -> Option<(Likeness, &'a Arc<GpuTexture>)> {
    let state = &frame.states[batch.state];
    let (texture, sampler) = state.lone_texture.map(|(place, sampler)| (&frame.textures[place], sampler))?;
    let (state, kind) = (StateKey { textures: 0, ..state.key }, Kind::of(texture)?);
    Some((Likeness { state, kind, sampler, query: batch.query }, texture))
}

struct Run {
    likeness: Likeness,
    /// That of the first batch.
    program: Arc<Program>,
    /// One for each batch.
    textures: Vec<Arc<GpuTexture>>,
    distinct: FxHashSet<u64>,
}

impl Run {
    /// The run that some batches start with, if it is long enough.
    fn starting(frame: &Frame, batches: &[Batch]) -> Option<Self> {
        let likeness = describe(frame, batches.first()?)?.0;
        let alike = batches.iter().map_while(|batch| describe(frame, batch).filter(|it| it.0 == likeness));
        alike.clone().nth(SHORTEST_RUN - 1)?;
        let program = frame.states[batches[0].state].program.clone();
        let mut run = Self { likeness, program, textures: Vec::new(), distinct: FxHashSet::default() };
        for (_, texture) in alike {
            if run.distinct.len() == likeness.kind.max_layers() && !run.distinct.contains(&texture.id) {
                break;
            }
            run.distinct.insert(texture.id);
            run.textures.push(texture.clone());
        }
        Some(run)
    }
}

#[derive(Default)]
pub struct Joiner {
    arrays: Arrays,
    /// How many batches have been found in runs.
    found: usize,
}

impl Joiner {
    /// Comes just before the frame is submitted. If that fails, the arrays lack layers, and this must be dropped.
    pub fn join(&mut self, frame: &mut Frame, bindings: &mut Bindings) -> Result {
        // Neighbours with one state are one batch already, so a run takes at least two states.
        let candidates = frame.states.iter().filter(|state| state.lone_texture.is_some());
        if frame.batches.len() < SHORTEST_RUN || candidates.count() < 2 {
            return Ok(());
        }
        let (mut steps, mut fills) = (std::mem::take(&mut frame.steps), Vec::new());
        let mut batches = std::mem::take(&mut frame.batches).into_iter();
        for pass in steps.iter_mut().filter_map(Step::as_pass) {
            let (start, later) = (frame.batches.len(), batches.len() - pass.batches.len());
            while batches.len() > later {
                let run = Run::starting(frame, &batches.as_slice()[..batches.len() - later]);
                let len = run.as_ref().map_or(1, |run| run.textures.len());
                self.found = self.found.saturating_add(len - 1);
                let taken = batches.by_ref().take(len);
                match run.filter(|_| self.found >= EARNING_BATCHES) {
                    Some(run) => self.add_joined(frame, bindings, (run, taken), &mut fills)?,
                    None => frame.batches.extend(taken),
                }
            }
            pass.batches = start..frame.batches.len();
        }
        if !fills.is_empty() {
            frame.add_commands(move |encoder, _| fills.iter().for_each(|fill| fill.encode(encoder)));
        }
        frame.steps.append(&mut steps);
        Ok(())
    }

    fn add_joined(
        &mut self,
        frame: &mut Frame,
        bindings: &mut Bindings,
        (run, batches): (Run, impl Iterator<Item = Batch>),
        fills: &mut Vec<Fill>,
    ) -> Result {
        let (device, mut shader) = (&*frame.gpu.core, run.program.key.clone());
        shader.interface.lookups[0].in_array = true;
        let program = lock(&frame.gpu.programs).program(&shader);
        let array = self.arrays.with_room((device, &frame.gpu.ledger), run.likeness.kind, &run.distinct)?;
        let bound = [(&array.texture, Some(run.likeness.sampler))];
        let group = bindings.group(device, &shader.interface, bound.into_iter())?;

        let coords = &mut frame.contents.vertices[shader.interface.row_layout().first_coord()..];
        let (mut indices, mut work) = (Vec::new(), 0.0);
        for (batch, texture) in batches.zip(&run.textures) {
            let (Placed::Streamed(more), layer) = (&batch.indices, array.layer_of(texture, fills)) else { continue };
            more.iter().for_each(|&vertex| coords[vertex as usize * program.stride].z = layer as f32);
            indices.extend(more);
            work += batch.work;
        }
        let (state, indices, query) = (frame.states.len(), Placed::Streamed(indices), run.likeness.query);
        frame.batches.push(Batch { state, vertices: None, indices, vertex_values: None, query, work });
        let key = StateKey { program: program.id, textures: group.id, ..run.likeness.state };
        frame.states.push(DrawState {
            key,
            program,
            textures: Some(group.group.clone()),
            lone_texture: None,
            latest: None,
        });
        Ok(())
    }
}
