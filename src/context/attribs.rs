//! The attribute stacks.

use std::sync::Arc;

use super::Context;
use super::command::Effect;
use crate::base::Result;
use crate::state::attrib::{AttribMask, ClientAttribMask, SavedClientState, SavedState};
use crate::state::buffer::BufferRef;
use crate::state::fragment::Buffer;
use crate::state::limits::MAX_ATTRIB_STACK_DEPTH;
use crate::state::texture::{Parameters, TextureRef};

pub(super) struct Saved {
    state: SavedState,
    textures: Vec<(TextureRef, Parameters)>,
    /// Those of the bound framebuffer objects.
    draw_buffers: Option<[Buffer; 2]>,
    read_buffer: Option<Buffer>,
}

#[derive(Default)]
pub(super) struct Stacks {
    pub server: Vec<Saved>,
    pub client: Vec<SavedClientState>,
}

fn push<T>(stack: &mut Vec<T>, entry: T) -> Result {
    ensure!(stack.len() < MAX_ATTRIB_STACK_DEPTH, StackOverflow, "the stack holds {MAX_ATTRIB_STACK_DEPTH} entries");
    stack.push(entry);
    Ok(())
}

fn pop<T>(stack: &mut Vec<T>) -> Result<T> {
    stack.pop().ok_or_else(|| error!(StackUnderflow, "the stack is empty"))
}

impl Context {
    /// Saves groups of state.
    #[doc(alias = "glPushAttrib")]
    pub fn push_attrib(&mut self, mask: AttribMask) -> Result {
        self.compiled("PushAttrib", Effect::Other, move |gl| {
            let saved = gl.save(mask);
            push(&mut gl.attribs.server, saved)
        })
    }

    /// Restores what the last [`push_attrib`](Self::push_attrib) saved.
    #[doc(alias = "glPopAttrib")]
    pub fn pop_attrib(&mut self) -> Result {
        self.compiled("PopAttrib", Effect::Setup, |gl| pop(&mut gl.attribs.server).and_then(|saved| gl.restore(saved)))
    }

    /// Takes groups of state from another context with the same dialect and number of units, as `glXCopyContext` does.
    /// Textures that this context does not share come unbound.
    pub fn copy_attribs_from(&mut self, source: &mut Context, mask: AttribMask) -> Result {
        self.at_once("copy_attribs_from", |gl| {
            let alike = source.state.dialect == gl.state.dialect && source.state.limits == gl.state.limits;
            ensure!(alike, InvalidOperation, "the contexts differ in dialect or limits");
            gl.drawing.invalidate();
            source.settle_primitives();
            let mut saved = source.save(mask);
            let (ours, theirs) = (&gl.state.default_textures, &source.state.default_textures);
            let own = |(texture, parameters)| Some((ours.counterpart(theirs, &texture)?.clone(), parameters));
            saved.textures = saved.textures.into_iter().filter_map(own).collect();
            gl.restore(saved)
        })
    }

    /// Saves groups of client state.
    #[doc(alias = "glPushClientAttrib")]
    pub fn push_client_attrib(&mut self, mask: ClientAttribMask) -> Result {
        self.at_once("PushClientAttrib", |gl| push(&mut gl.attribs.client, SavedClientState::new(&gl.state, mask)))
    }

    /// Restores what the last [`push_client_attrib`](Self::push_client_attrib) saved.
    #[doc(alias = "glPopClientAttrib")]
    pub fn pop_client_attrib(&mut self) -> Result {
        self.at_once("PopClientAttrib", |gl| {
            pop(&mut gl.attribs.client)?.restore(&mut gl.state);
            let (arrays, buffers) = (&mut gl.state.arrays, gl.shared.buffers());
            let is_deleted =
                |buffer: &&BufferRef| !buffers.get(buffer.name).is_some_and(|known| Arc::ptr_eq(known, buffer));
            let bound = arrays.arrays.iter().filter_map(|array| array.location.buffer());
            let deleted: Vec<_> =
                bound.chain(&arrays.array_buffer).chain(&arrays.element_buffer).filter(is_deleted).cloned().collect();
            deleted.iter().for_each(|buffer| arrays.unbind(buffer));
            gl.state.pixel_buffers.unbind(|buffer| is_deleted(&buffer));
            Ok(())
        })
    }

    fn save(&mut self, mask: AttribMask) -> Saved {
        let bound = if mask.contains(AttribMask::TEXTURE) { self.state.texturing.bound_textures() } else { Vec::new() };
        let textures = bound.iter().map(|texture| (texture.clone(), texture.lock().parameters().clone())).collect();
        let saves_draw_buffers = mask.contains(AttribMask::COLOR_BUFFER) && self.state.framebuffers.draw.is_some();
        let draw_buffers = saves_draw_buffers.then(|| self.chosen_draw_buffers());
        let read_buffer = self.object_read_buffer().filter(|_| mask.contains(AttribMask::PIXEL_MODE));
        Saved { state: SavedState::new(&mut self.state, mask), textures, draw_buffers, read_buffer }
    }

    fn restore(&mut self, saved: Saved) -> Result {
        let restores_textures = saved.state.mask.contains(AttribMask::TEXTURE);
        saved.state.restore(&mut self.state);
        if let Some(buffers) = saved.draw_buffers.filter(|_| self.state.framebuffers.draw.is_some()) {
            self.choose_draw_buffers(buffers)?;
        }
        if let Some(buffer) = saved.read_buffer {
            self.choose_object_read_buffer(buffer)?;
        }
        if restores_textures {
            let textures = self.shared.textures();
            let is_gone =
                |texture: &TextureRef| !textures.get(texture.name).is_some_and(|known| Arc::ptr_eq(known, texture));
            self.state.texturing.unbind(&self.state.default_textures, is_gone);
        }
        saved.textures.into_iter().try_for_each(|(texture, saved)| {
            self.change_parameters(&texture, |parameters| {
                *parameters = saved;
                Ok(())
            })
        })
    }
}
