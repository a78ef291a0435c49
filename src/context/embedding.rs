//! Drawing as a guest of an engine that owns the device, the targets and the submission.

use super::Context;
use crate::base::Result;
use crate::gpu::{HostPass, HostTarget, Prepared, Target};
use crate::state::texture::TextureTarget;

impl Context {
    /// Draws into the host's views from now on, over what they hold. [`encode`](Self::encode) hands the commands over.
    ///
    /// Call it whenever the views change, and [`viewport`](Self::viewport) when their size does.
    /// Nothing is submitted behind the host's back, except by a command that reads pixels.
    pub fn set_host_target(&mut self, target: HostTarget) -> Result {
        self.at_once("set_host_target", |gl| gl.set_target(Target::Host(Box::new(target))))
    }

    /// Draws for a render pass that the host will lend later: see [`prepare`](Self::prepare).
    ///
    /// What cannot happen inside a pass is refused: reading or copying pixels, logic operations and occlusion queries.
    pub fn set_host_pass(&mut self, pass: HostPass) -> Result {
        self.at_once("set_host_pass", |gl| gl.set_target(Target::Pass(pass)))
    }

    /// Records all commands so far into the host's encoder, for the host to submit on the context's queue.
    pub fn encode(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result {
        self.at_once("encode", |gl| gl.renderer()?.encode_for_host(encoder).and_then(|()| gl.require_no_late_fault()))
    }

    /// Uploads what was drawn since [`set_host_pass`](Self::set_host_pass) or the last call, ready to be painted.
    pub fn prepare(&mut self) -> Result<Prepared> {
        self.at_once("prepare", |gl| {
            let prepared = gl.renderer()?.prepare()?;
            gl.require_no_late_fault().map(|()| prepared)
        })
    }

    /// Makes a texture of the host the images of the bound 2D, 3D or cube map texture, with no copy.
    ///
    /// It must have `TEXTURE_BINDING` usage, one sample and a filterable colour format; a cube map has six layers.
    /// Its first row is at t = 0, and it samples as `RGBA`. The host alone can change or read its texels.
    pub fn tex_image_host(&mut self, target: TextureTarget, texture: &wgpu::Texture) -> Result {
        self.at_once("tex_image_host", |gl| {
            let bound = gl.bound(target);
            bound.lock().require_mutable()?;
            gl.renderer()?.adopt_host_texture(texture, &mut bound.lock())?;
            gl.shared.note_texture_change();
            Ok(())
        })
    }

    /// Builds the specialised pipeline for drawing polygons in the current state and target, and draws nothing.
    ///
    /// Call it for each material during a loading screen. Software drivers compile only when they first draw,
    /// so it also submits one triangle to a scratch target.
    pub fn warm_pipeline(&mut self) -> Result {
        self.at_once("warm_pipeline", Self::warm)
    }
}
