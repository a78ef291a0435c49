//! What all commands have in common: list recording, the Begin/End rule, and the log.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Context;
use super::drawing::list_compiler::Op;
use crate::base::{Error, Result};
use crate::pixels::{ClientImage, Pixels};
use crate::state::State;
use crate::state::buffer::BufferData;

/// Tells each cause of trouble once.
#[derive(Default)]
pub(super) struct Log {
    told: RefCell<FxHashSet<u64>>,
}

impl Log {
    const MAX_LINES: usize = 1000;

    #[cold]
    pub fn once(&self, cause: impl Hash, message: impl std::fmt::Display) {
        let mut told = self.told.borrow_mut();
        if log::log_enabled!(log::Level::Warn)
            && told.len() < Self::MAX_LINES
            && told.insert(FxBuildHasher.hash_one(cause))
        {
            log::warn!("{message}");
        }
    }
}

/// What a command may disturb.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    /// Anything that shaders, pipelines and bindings are derived from.
    Setup,
    /// Nothing of that, or the command marks the change itself.
    Other,
    /// As `Other`, and the command is legal between `Begin` and `End`.
    PerVertex,
}

impl Context {
    /// Logs an error that a layer above this crate found in a command that display lists do not keep.
    pub fn report(&self, error: Error) -> Error {
        self.log.once(error.cause(), &error);
        error
    }

    /// Raises an error that a layer above this crate found in a command that display lists keep:
    /// now, or whenever the list that is being compiled is called.
    pub fn refuse(&mut self, error: Error) -> Result {
        self.compiled(error.call(), Effect::PerVertex, move |_| Err(error.clone()))
    }

    /// Whether a `Begin` awaits its `End`.
    #[inline]
    pub fn is_inside_begin_end(&self) -> bool {
        self.primitives.open.is_some()
    }

    #[inline]
    pub(super) fn outside_begin_end(&self) -> Result {
        ensure!(!self.is_inside_begin_end(), InvalidOperation, "the call is not allowed between Begin and End");
        Ok(())
    }

    /// Names the call in an error, and logs it.
    #[inline]
    pub(super) fn named<T>(&self, call: &'static str, result: Result<T>) -> Result<T> {
        result.map_err(|error| self.report(error.in_call(call)))
    }

    /// Runs a command that only reads.
    pub(super) fn inspect<T>(&self, call: &'static str, read: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        self.named(call, self.outside_begin_end().and_then(|()| read(self)))
    }

    /// Runs a command that display lists do not keep.
    #[inline(always)]
    pub(super) fn at_once<T>(&mut self, call: &'static str, apply: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.settle_primitives();
        let result = self.outside_begin_end().and_then(|()| apply(self));
        self.named(call, result)
    }

    #[inline]
    fn execute(&mut self, call: &'static str, effect: Effect, apply: impl FnOnce(&mut Self) -> Result) -> Result {
        if effect != Effect::PerVertex {
            self.settle_primitives();
        }
        if effect == Effect::Setup {
            self.drawing.invalidate();
        }
        let allowed = if effect == Effect::PerVertex { Ok(()) } else { self.outside_begin_end() };
        let result = allowed.and_then(|()| apply(self));
        self.named(call, result)
    }

    /// Runs a command, or records it in the open list, or both.
    #[inline]
    pub(super) fn compiled<F>(&mut self, call: &'static str, effect: Effect, apply: F) -> Result
    where
        F: Fn(&mut Self) -> Result + Send + Sync + 'static,
    {
        self.compiled_with_data(call, effect, 0, apply)
    }

    /// As [`compiled`](Self::compiled), for a command that owns some more bytes.
    #[inline]
    pub(super) fn compiled_with_data<F>(&mut self, call: &'static str, effect: Effect, bytes: usize, apply: F) -> Result
    where
        F: Fn(&mut Self) -> Result + Send + Sync + 'static,
    {
        match self.lists.is_compiling() {
            false => self.execute(call, effect, apply),
            true => self.record(Op::Call(Box::new(move |gl| gl.execute(call, effect, &apply))), size_of::<F>() + bytes),
        }
    }

    /// A command that changes state which the fragment stage may depend on.
    #[inline]
    pub(super) fn set(&mut self, call: &'static str, change: impl Fn(&mut State) + Send + Sync + 'static) -> Result {
        self.try_set(call, move |state| {
            change(state);
            Ok(())
        })
    }

    /// As [`set`](Self::set), for a change that can be refused.
    #[inline]
    pub(super) fn try_set<F>(&mut self, call: &'static str, change: F) -> Result
    where
        F: Fn(&mut State) -> Result + Send + Sync + 'static,
    {
        self.compiled(call, Effect::Setup, move |gl| change(&mut gl.state))
    }

    /// A command that changes only state which is read anew for each draw.
    #[inline]
    pub(super) fn set_per_draw<F>(&mut self, call: &'static str, change: F) -> Result
    where
        F: Fn(&mut State) -> Result + Send + Sync + 'static,
    {
        self.compiled(call, Effect::Other, move |gl| change(&mut gl.state))
    }

    /// Gives pixels that lie in the unpack buffer their bytes.
    fn locate<'a>(&self, pixels: Pixels<'a>, size: &[u32], buffer: Option<&'a mut BufferData>) -> Result<Pixels<'a>> {
        let Some(offset) = pixels.buffer_offset else { return Ok(pixels) };
        let buffer = buffer.ok_or_else(|| error!(InvalidOperation, "no buffer is bound to PixelUnpack"))?;
        let range =
            buffer.pixel_range(offset, self.unpacked_len(size, pixels.format, pixels.ty)?, pixels.ty.bytes())?;
        Ok(Pixels::new(pixels.format, pixels.ty, &buffer.bytes()?[range]))
    }

    /// A command that takes an image. A list keeps a copy, read with the pixel store of the time of compiling.
    pub(super) fn with_image<F>(&mut self, call: &'static str, pixels: Pixels<'_>, size: &[u32], apply: F) -> Result
    where
        F: Fn(&mut Self, &ClientImage<'_>) -> Result + Send + Sync + 'static,
    {
        let buffer = self.state.pixel_buffers.unpack.clone().filter(|_| pixels.buffer_offset.is_some());
        let mut contents = buffer.as_ref().map(|buffer| buffer.lock());
        let image = self.locate(pixels, size, contents.as_deref_mut());
        let image = image.and_then(|pixels| ClientImage::new(pixels, size, &self.state.unpack));
        if !self.lists.is_compiling() {
            return self.execute(call, Effect::Other, |gl| apply(gl, &image?));
        }
        match image.and_then(|image| image.detach()) {
            Ok(image) => {
                let bytes = image.byte_len();
                self.record(
                    Op::Call(Box::new(move |gl| gl.execute(call, Effect::Other, |gl| apply(gl, &image)))),
                    bytes,
                )
            }
            Err(error) => self.refuse(error.in_call(call)),
        }
    }
}
