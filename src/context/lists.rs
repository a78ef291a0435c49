//! Display lists.

use std::sync::Arc;

use super::Context;
use super::command::Effect;
use super::drawing::list_compiler::{Op, optimize};
use crate::base::Result;
use crate::state::limits::MAX_LIST_NESTING;

tokens! {
    /// Whether the commands of a new list also run as they are recorded.
    pub enum ListMode {
        Compile = 0x1300 as "GL_COMPILE",
        CompileAndExecute = 0x1301 as "GL_COMPILE_AND_EXECUTE",
    }
}

const MAX_LIST_BYTES: usize = 1 << 30;
/// Nesting is bounded, but two calls on each of 64 levels would still never end. These bound one outermost call.
const MAX_NESTED_CALLS: u32 = 1 << 22;
const MAX_RECURSIVE_CALLS: u32 = 1 << 12;

struct OpenList {
    name: u32,
    mode: ListMode,
    ops: Vec<Op>,
    bytes: usize,
    /// The set of the last `CurrentTextureIndex` in the list.
    tex_coord_set: Option<usize>,
}

#[derive(Default)]
pub(super) struct Lists {
    open: Option<Box<OpenList>>,
    /// The lists that are running, outermost first.
    running: Vec<u32>,
    nested_calls: u32,
    recursive_calls: u32,
}

impl Lists {
    #[inline]
    pub fn is_compiling(&self) -> bool {
        self.open.is_some()
    }

    /// The name and the mode of the open list.
    pub fn compiling(&self) -> Option<(u32, ListMode)> {
        self.open.as_ref().map(|open| (open.name, open.mode))
    }

    #[inline]
    pub fn tex_coord_set(&self) -> Option<usize> {
        self.open.as_ref()?.tex_coord_set
    }

    pub fn set_tex_coord_set(&mut self, set: Option<usize>) {
        if let Some(open) = &mut self.open {
            open.tex_coord_set = set;
        }
    }

    fn is_exhausted(&self) -> bool {
        self.nested_calls > MAX_NESTED_CALLS || self.recursive_calls > MAX_RECURSIVE_CALLS
    }
}

impl Context {
    /// Makes `count` empty lists with consecutive names, and returns the first name, or 0 if `count` is 0.
    #[doc(alias = "glGenLists")]
    pub fn gen_lists(&mut self, count: u32) -> Result<u32> {
        self.at_once("GenLists", |gl| Ok(gl.shared.lists().reserve(count)?.next().unwrap_or(0)))
    }

    /// Deletes the lists among `count` consecutive names.
    #[doc(alias = "glDeleteLists")]
    pub fn delete_lists(&mut self, first: u32, count: u32) -> Result {
        self.at_once("DeleteLists", |gl| {
            gl.shared.lists().remove_range(first, count);
            Ok(())
        })
    }

    /// Whether a name is that of a list.
    #[doc(alias = "glIsList")]
    pub fn is_list(&self, name: u32) -> Result<bool> {
        self.inspect("IsList", |gl| Ok(gl.shared.lists().contains(name)))
    }

    /// Starts to record commands. The list replaces any of that name at [`end_list`](Self::end_list).
    #[doc(alias = "glNewList")]
    pub fn new_list(&mut self, name: u32, mode: ListMode) -> Result {
        self.at_once("NewList", |gl| {
            ensure!(name != 0, InvalidValue, "0 cannot name a list");
            ensure!(!gl.lists.is_compiling(), InvalidOperation, "another list is still open");
            gl.lists.open = Some(Box::new(OpenList { name, mode, ops: Vec::new(), bytes: 0, tex_coord_set: None }));
            Ok(())
        })
    }

    /// Stops recording. A list of more than 1 GiB is dropped with `OUT_OF_MEMORY`.
    #[doc(alias = "glEndList")]
    pub fn end_list(&mut self) -> Result {
        self.at_once("EndList", |gl| {
            let open = gl.lists.open.take().ok_or_else(|| error!(InvalidOperation, "no list is open"))?;
            ensure!(
                open.bytes <= MAX_LIST_BYTES,
                OutOfMemory,
                "list {} takes more memory than there is for it",
                open.name
            );
            let list = Arc::new(optimize(open.ops));
            *gl.shared.lists().slot(open.name) = Some(list);
            Ok(())
        })
    }

    /// Runs a list to its end, and returns the first error of its commands. An unknown name does nothing.
    #[doc(alias = "glCallList")]
    pub fn call_list(&mut self, name: u32) -> Result {
        self.compiled("CallList", Effect::PerVertex, move |gl| gl.run_list(name))
    }

    /// Runs the lists at these offsets from the list base. An offset may wrap around, as a negative one.
    #[doc(alias = "glCallLists")]
    pub fn call_lists(&mut self, offsets: &[u32]) -> Result {
        let offsets = offsets.to_vec();
        self.compiled("CallLists", Effect::PerVertex, move |gl| {
            let base = gl.state.list_base;
            offsets.iter().map(|offset| gl.run_list(base.wrapping_add(*offset))).fold(Ok(()), Result::and)
        })
    }

    /// Sets the base of [`call_lists`](Self::call_lists).
    #[doc(alias = "glListBase")]
    pub fn list_base(&mut self, base: u32) -> Result {
        self.set_per_draw("ListBase", move |state| {
            state.list_base = base;
            Ok(())
        })
    }

    /// Adds an op, which holds `bytes` of its own, to the open list, and runs it if the list's mode says so.
    #[inline(never)]
    pub(super) fn record(&mut self, op: Op, bytes: usize) -> Result {
        let executes = self.lists.compiling().is_some_and(|(_, mode)| mode == ListMode::CompileAndExecute);
        let result = if executes { self.run_op(&op) } else { Ok(()) };
        if let Some(open) = &mut self.lists.open {
            open.bytes = open.bytes.saturating_add(size_of::<Op>() + bytes);
            if open.bytes <= MAX_LIST_BYTES && open.ops.try_reserve(1).is_ok() {
                open.ops.push(op);
            } else {
                (open.ops, open.bytes) = (Vec::new(), usize::MAX);
            }
        }
        result
    }

    /// For a vertex or an attribute, which cannot be refused.
    #[inline(never)]
    pub(super) fn record_quietly(&mut self, op: Op) {
        self.record(op, 0).unwrap_or_default();
    }

    fn run_op(&mut self, op: &Op) -> Result {
        match op {
            Op::Attribute(slot, value) => self.set_attribute(*slot, *value),
            Op::Vertex(position) => self.add_vertex(*position),
            Op::Begin(primitive) => self.start_primitive(*primitive)?,
            Op::End => self.end_primitive()?,
            Op::Mesh(mesh) => self.at_once("CallList", |gl| gl.draw_mesh(mesh))?,
            Op::Call(command) => command(self)?,
        }
        Ok(())
    }

    fn run_list(&mut self, name: u32) -> Result {
        let lists = &mut self.lists;
        if lists.running.is_empty() {
            (lists.nested_calls, lists.recursive_calls) = (0, 0);
        }
        lists.nested_calls = lists.nested_calls.saturating_add(1);
        lists.recursive_calls = lists.recursive_calls.saturating_add(lists.running.contains(&name).into());
        ensure!(!lists.is_exhausted(), OutOfMemory, "list {} calls lists without end", lists.running[0]);
        let list = self.shared.lists().get(name).cloned();
        let Some(list) = list.filter(|_| lists.running.len() < MAX_LIST_NESTING) else { return Ok(()) };
        lists.running.push(name);
        let result = list.iter().map(|op| self.run_op(op)).fold(Ok(()), Result::and);
        self.lists.running.pop();
        result
    }
}
