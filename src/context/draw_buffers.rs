//! Drawing to two buffers at once (ARB_draw_buffers).

use super::Context;
use super::command::Effect;
use super::fragment::require_buffer;
use crate::base::Result;
use crate::state::fragment::Buffer;
use crate::state::limits::MAX_DRAW_BUFFERS;

fn check(buffers: &[Buffer]) -> Result<[Buffer; MAX_DRAW_BUFFERS]> {
    use Buffer::*;
    ensure!(buffers.len() <= MAX_DRAW_BUFFERS, InvalidValue, "at most {MAX_DRAW_BUFFERS} buffers are drawn to at once");
    for buffer in buffers {
        let is_several = matches!(buffer, Front | Back | Left | Right | FrontAndBack);
        ensure!(!is_several, InvalidOperation, "{buffer:?} may name more than one buffer");
    }
    let [first, second] = std::array::from_fn(|index| buffers.get(index).copied().unwrap_or(None));
    ensure!(first != second || first == None, InvalidOperation, "{first:?} is named twice");
    Ok([first, second])
}

impl Context {
    /// Chooses up to two colour buffers. Both get a fragment's colour, unless a fragment program gives each its own.
    #[doc(alias = "glDrawBuffers")]
    pub fn draw_buffers(&mut self, buffers: &[Buffer]) -> Result {
        let buffers = check(buffers);
        self.compiled("DrawBuffers", Effect::Setup, move |gl| gl.choose_draw_buffers(buffers.clone()?))
    }

    pub(super) fn choose_draw_buffers(&mut self, buffers: [Buffer; MAX_DRAW_BUFFERS]) -> Result {
        let mut named = buffers.into_iter().filter(|&buffer| buffer != Buffer::None);
        let Some(framebuffer) = &self.state.framebuffers.draw else {
            named.try_for_each(|buffer| require_buffer(&self.window_surface().unwrap_or_default(), buffer))?;
            [self.state.color.draw_buffer, self.state.color.second_draw_buffer] = buffers;
            return Ok(());
        };
        named.try_for_each(Buffer::require_attachment)?;
        if std::mem::replace(&mut framebuffer.lock().draw_buffers, buffers) != buffers {
            self.shared.note_texture_change();
        }
        Ok(())
    }

    /// Those of the bound framebuffer object, or of the context's own target.
    pub(super) fn chosen_draw_buffers(&self) -> [Buffer; MAX_DRAW_BUFFERS] {
        let own = [self.state.color.draw_buffer, self.state.color.second_draw_buffer];
        self.state.framebuffers.draw.as_ref().map_or(own, |framebuffer| framebuffer.lock().draw_buffers)
    }
}
