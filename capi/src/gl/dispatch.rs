//! From an entry point to the current context, and from a `Result` to `glGetError`.
//!
//! A command gives `Err` for a fault in its arguments, and otherwise the result of the library's call.

use texenv::{Error, ErrorCode, Result};

use super::arguments::error;
use crate::system::{self, Session};

/// Runs a command that sets a vertex or an attribute.
#[inline(always)]
pub fn per_vertex(name: &'static str, command: impl FnOnce(&mut Session) -> Result) {
    system::enter_on_this_stack(|current| {
        if let Some(current) = current
            && let Err(error) = command(&mut current.session)
        {
            refuse_listed(&mut current.session, name, error);
        }
    });
}

/// Runs a command that display lists keep.
#[inline(always)]
pub fn listed(name: &'static str, command: impl FnOnce(&mut Session) -> Result<Result>) {
    system::enter_on_this_stack(|current| {
        let Some(current) = current else { return };
        match command(&mut current.session) {
            Ok(Ok(())) => {}
            Ok(Err(error)) => raise(&mut current.session, name, error),
            Err(error) => refuse_listed(&mut current.session, name, error),
        }
    });
}

/// [`listed`] for a command that draws, and so needs a framebuffer of the window's present size.
#[inline(always)]
pub fn drawing(name: &'static str, command: impl FnOnce(&mut Session) -> Result<Result>) {
    if !system::is_exiting() {
        listed(name, |session| {
            session.begin_frame();
            command(session)
        });
    }
}

/// Runs a command that display lists do not keep. A failure gives zero.
#[inline(always)]
pub fn at_once<R: Default>(name: &'static str, command: impl FnOnce(&mut Session) -> Result<Result<R>>) -> R {
    let result = system::enter_on_this_stack(|current| {
        let session = &mut current.as_mut()?.session;
        command(session).flatten().map_err(|error| refuse_at_once(session, name, error)).ok()
    });
    result.flatten().unwrap_or_default()
}

/// Answers a command that texenv does not have. On Windows such a one has no address.
#[cfg(target_os = "linux")]
#[inline(never)]
pub fn refuse(name: &'static str) -> usize {
    let message = "the function is not part of OpenGL 1.5 or of an advertised extension";
    system::stack::with_room(|| at_once(&name["gl".len()..], |_| Err(error(ErrorCode::InvalidOperation, message))))
}

#[cold]
fn refuse_listed(session: &mut Session, name: &'static str, error: Error) {
    if let Err(error) = session.gl.refuse(error.in_call(name)) {
        session.raise(error.code());
    }
}

#[cold]
fn refuse_at_once(session: &mut Session, name: &'static str, fault: Error) {
    let is_misplaced = session.gl.is_inside_begin_end() && fault.code() != ErrorCode::InvalidOperation;
    raise(session, name, if is_misplaced { between_begin_and_end() } else { fault });
}

pub fn between_begin_and_end() -> Error {
    error(ErrorCode::InvalidOperation, "the call is not allowed between Begin and End")
}

/// The log tells each cause once, so it does no harm that the library may have told this one.
#[cold]
fn raise(session: &mut Session, name: &'static str, error: Error) {
    let code = session.gl.report(error.in_call(name)).code();
    session.raise(code);
}
