//! C code as the guest of a Rust host, which owns the context and lends it.

use std::ffi::c_char;

use texenv::{AddressSpace, Context, Options};

use crate::proc_address;
use crate::system::{self, Current, ProgramMemory, Session};

/// The type of [`get_proc_address`], for the declaration of a C function that takes it.
pub type GetProcAddress = unsafe extern "C" fn(name: *const c_char) -> Option<unsafe extern "C" fn()>;

/// The address of an entry point, for C code that loads GL's functions by name. It is the same for every context.
///
/// # Safety
/// `name` is null or a C string.
pub unsafe extern "C" fn get_proc_address(name: *const c_char) -> Option<unsafe extern "C" fn()> {
    // SAFETY: the caller's promise.
    unsafe { proc_address::find(name) }
}

/// What GL's C API keeps beside a context: the error for `glGetError`, and where feedback and selection go.
///
/// Keep one for each context that C code draws with.
#[derive(Default)]
pub struct Guest {
    /// Between calls it holds a context that only keeps the place of the host's.
    session: Option<Box<Session>>,
}

impl Guest {
    /// Makes a context current on this thread while `call` runs, so that GL's C entry points reach it.
    ///
    /// What was current before is so again afterwards, even after a panic. Meanwhile GLX and EGL can make nothing
    /// else current. The context's [`AddressSpace`] is replaced: arrays that point into C's memory can be drawn only
    /// inside this call.
    ///
    /// # Panics
    /// In a callback from one of GL's entry points, such as a logger.
    pub fn run<R>(&mut self, gl: &mut Context, call: impl FnOnce() -> R) -> R {
        let new = || Box::new(Session::new(Context::without_device(Options::default())));
        let mut session = Some(self.session.take().unwrap_or_else(new));
        let displaced = system::enter_quickly(|current| {
            let mut session = session.take()?;
            std::mem::swap(&mut session.gl, gl);
            session.gl.set_address_space(ProgramMemory);
            current.replace(Current { session, owner: None })
        });
        let _loan = Loan { displaced: displaced.expect("an entry point is under way"), guest: self, gl };
        call()
    }
}

/// Gives the context back when it is dropped.
struct Loan<'a> {
    displaced: Option<Current>,
    guest: &'a mut Guest,
    gl: &'a mut Context,
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        let lent = system::enter_quickly(|current| std::mem::replace(current, self.displaced.take()));
        if let Some(Current { mut session, .. }) = lent.flatten() {
            // Else safe code could read any address, by drawing from a `Pointer::Offset`.
            session.gl.set_address_space(NoMemory);
            std::mem::swap(&mut session.gl, self.gl);
            self.guest.session = Some(session);
        }
    }
}

struct NoMemory;

impl AddressSpace for NoMemory {
    fn read(&self, _address: usize, _len: usize) -> Option<&[u8]> {
        None
    }
}
