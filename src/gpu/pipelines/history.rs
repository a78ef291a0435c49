//! The shaders that one context has drawn with.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Program;

pub struct History {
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
