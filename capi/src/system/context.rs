//! Contexts, and their moves between threads.

use std::sync::{Arc, Mutex, Weak};

use texenv::{AttribMask, Buffer, Dialect, ShareGroup};

use super::{Config, Drawable, Failed, Global, Handle, Process, Session, device, exit, report_frame};
use crate::memory::lock;
use crate::{gles, logger, switches};

static ALIVE: Global<Vec<Weak<Context>>> = Global::new(Vec::new());

const INHERITED: &str = "a context cannot be used after fork; create a new one in the child";

/// A version of OpenGL or of OpenGL ES.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub i32, pub i32);

impl Version {
    /// Whether Khronos has defined it.
    pub fn exists(self, profile: Profile) -> bool {
        match profile {
            Profile::OpenGl => matches!(self, Self(1, 0..=5) | Self(2, 0..=1) | Self(3, 0..=3) | Self(4, 0..=6)),
            Profile::Es => matches!(self, Self(1, 0..=1) | Self(2, 0) | Self(3, 0..=2)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    OpenGl,
    Es,
}

/// A context of GLX, EGL or WGL.
pub struct Context {
    pub config: Config,
    pub profile: Profile,
    version: Version,
    /// The contexts of a group hold one `Arc`, which so counts them.
    share_group: Mutex<Arc<ShareGroup>>,
    process: Process,
    /// Empty while the context is current: its thread then owns the session, and needs no lock.
    parked: Mutex<Option<Box<Session>>>,
}

/// The context is current in another thread, or belongs to the process that this one was forked from.
pub struct InUse;

impl Context {
    pub fn new(config: Config, profile: Profile, share: Option<&Self>) -> Result<Arc<Self>, Failed> {
        switches::apply_log();
        let mut options = switches::options();
        let es_extensions = (profile == Profile::Es).then(|| gles::state::extensions(&options.hidden_extensions));
        if profile == Profile::Es {
            options.dialect = Dialect::Arb;
        }
        let shared = match share {
            Some(other) if !other.process.is_current() => return Err(Failed::because(INHERITED)),
            share => share.map(|other| lock(&other.share_group).clone()),
        };
        let gl = match &shared {
            Some(group) => texenv::Context::sharing(group, options),
            None => texenv::Context::new(device::gpu()?, options),
        };
        let share_group = shared.unwrap_or_else(|| gl.share_group().clone().into()).into();
        let mut session = Box::new(Session::new(gl));
        session.es_extensions = es_extensions;
        let (version, process) = (session.version(), Process::current());
        let context = Arc::new(Self { config, profile, version, share_group, process, parked: Some(session).into() });
        let mut alive = ALIVE.lock();
        alive.retain(|context| context.strong_count() > 0);
        alive.push(Arc::downgrade(&context));
        Ok(context)
    }

    /// Whether this context serves a program that asks for a version.
    pub fn offers(&self, wanted: Version) -> bool {
        let (Version(major, minor), Version(wanted_major, wanted_minor)) = (self.version, wanted);
        if wanted > self.version {
            let api = if self.profile == Profile::Es { "OpenGL ES" } else { "OpenGL" };
            logger::warn_once(format_args!(
                "a context for {api} {wanted_major}.{wanted_minor} was refused: this is {api} {major}.{minor}"
            ));
        }
        wanted <= self.version
    }

    /// Lends the session of a context that is current nowhere.
    pub fn with_parked<R>(&self, call: impl FnOnce(&mut Session) -> R) -> Result<R, InUse> {
        self.process.is_current().then(|| lock(&self.parked).as_deref_mut().map(call)).flatten().ok_or(InUse)
    }

    /// Takes the objects of another context for its own, and tells whether it could. It must have none yet, share
    /// with no third context, and be current in no other thread.
    #[cfg(windows)]
    pub fn join(self: &Arc<Self>, other: &Self, current: &mut Option<Current>) -> bool {
        let theirs = lock(&other.share_group).clone();
        let mut ours = lock(&self.share_group);
        if Arc::strong_count(&ours) > 1 {
            return Arc::ptr_eq(&ours, &theirs);
        }
        let join = |session: &mut Session| session.gl.join_share_group(&theirs).is_ok();
        let has_joined = match current.as_mut().filter(|current| current.is(self)) {
            Some(current) => join(&mut current.session),
            None => self.with_parked(join).unwrap_or(false),
        };
        if has_joined {
            *ours = theirs;
        }
        has_joined
    }

    fn take_session(&self) -> Result<Box<Session>, InUse> {
        if !self.process.is_current() {
            logger::print_once(INHERITED);
            return Err(InUse);
        }
        lock(&self.parked).take().ok_or(InUse)
    }
}

/// Whether the process has no context beside the caller's.
pub(super) fn is_the_only_one() -> bool {
    ALIVE.lock().iter().filter(|context| context.strong_count() > 0).count() == 1
}

impl Drop for Context {
    fn drop(&mut self) {
        self.with_parked(Session::print_counters).ok();
        if exit::has_begun() || !self.process.is_current() {
            let share_group = self.share_group.get_mut().map(|group| group.clone());
            std::mem::forget((std::mem::take(&mut self.parked), share_group));
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Api {
    Glx,
    Egl,
    #[cfg(windows)]
    Wgl,
}

/// The call that made a context current, with the handles that it was given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Binding {
    pub api: Api,
    pub display: Handle,
    pub context: Handle,
    pub draw: Handle,
    pub read: Handle,
}

/// What a thread's GL calls go to.
pub struct Current {
    pub session: Box<Session>,
    /// The context that gets the session back. It lives until then, even if the program has destroyed it.
    pub owner: Option<(Arc<Context>, Binding)>,
}

impl Current {
    /// How the context was made current, if `api` did that.
    pub fn binding(&self, api: Api) -> Option<Binding> {
        self.owner.as_ref().map(|&(_, binding)| binding).filter(|binding| binding.api == api)
    }

    /// Gives the session back to its context as it is.
    pub(super) fn park(self) {
        if let Some((context, _)) = self.owner {
            *lock(&context.parked) = Some(self.session);
        }
    }

    fn is_lent(&self) -> bool {
        self.owner.is_none()
    }

    fn is(&self, context: &Arc<Context>) -> bool {
        self.owner.as_ref().is_some_and(|(owner, _)| Arc::ptr_eq(owner, context))
    }
}

/// [`Drawable::refresh`] for a caller that may have a current context.
pub fn refresh(current: &mut Option<Current>, drawable: &Drawable) -> bool {
    drawable.refresh(current.as_mut().map(|current| &mut current.session.gl))
}

/// Makes a context current with its draw and read drawables, if any. A failure changes nothing.
pub fn make_current(
    current: &mut Option<Current>,
    context: Arc<Context>,
    drawables: Option<[Arc<Drawable>; 2]>,
    binding: Binding,
) -> Result<(), InUse> {
    if current.as_ref().is_some_and(Current::is_lent) {
        return Err(InUse);
    }
    let session = match current.take_if(|current| current.is(&context)) {
        Some(same) => same.session,
        None => context.take_session()?,
    };
    release(current);
    exit::watch_thread();
    let is_single_buffered = !context.config.buffers().double_buffer;
    let session = &mut current.insert(Current { session, owner: Some((context, binding)) }).session;
    let is_first = !session.has_had_drawable && drawables.is_some();
    session.has_had_drawable |= is_first;
    session.bind(drawables);
    if is_first && is_single_buffered {
        // Its program will never swap, even if the window's visual has a back buffer.
        session.gl.draw_buffer(Buffer::Front).and(session.gl.read_buffer(Buffer::Front)).ok();
    }
    Ok(())
}

/// A context that a host has lent stays current: only the host takes it back.
pub fn release(current: &mut Option<Current>) {
    if let Some(bound) = current.as_mut().filter(|current| !current.is_lent()) {
        bound.session.bind(None);
    }
    if let Some(released) = current.take_if(|current| !current.is_lent()) {
        released.park();
    }
}

/// Swaps a drawable's buffers, after the work of the caller's context if that draws there.
pub fn swap_buffers(current: &mut Option<Current>, drawable: &Arc<Drawable>) {
    let session = current.as_mut().map(|current| &mut current.session);
    match session.filter(|session| session.draw_drawable().is_some_and(|draw| Arc::ptr_eq(draw, drawable))) {
        Some(session) => session.swap_buffers(),
        None => report_frame(drawable.swap(None, false)),
    }
}

/// Copies the attribute groups of `mask` into a context that is current nowhere.
pub fn copy_context(
    current: &mut Option<Current>,
    source: &Arc<Context>,
    target: &Context,
    mask: u32,
) -> Result<texenv::Result, InUse> {
    if std::ptr::eq(&**source, target) {
        return target.with_parked(|_| Ok(()));
    }
    let mut session = target.take_session()?;
    let mask = AttribMask::from_bits_truncate(mask);
    let mut copy = |source: &mut Session| session.gl.copy_attribs_from(&mut source.gl, mask);
    let result = match current.as_mut().filter(|current| current.is(source)) {
        Some(current) => Ok(copy(&mut current.session)),
        None => source.with_parked(copy),
    };
    *lock(&target.parked) = Some(session);
    result
}

pub(super) fn print_all_counters(current: &mut Option<Current>) {
    if let Some(current) = current {
        current.session.print_counters();
    }
    let alive: Vec<_> = ALIVE.lock().iter().filter_map(Weak::upgrade).collect();
    for context in alive {
        context.with_parked(Session::print_counters).ok();
    }
}
