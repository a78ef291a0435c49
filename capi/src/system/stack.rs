//! Room on the stack. Opening a device and compiling a shader take more than a small thread or a coroutine has.

use std::cell::Cell;
use std::ops::Range;

use corosensei::stack::{DefaultStack, Stack};

use super::threads;

/// A call that has less left moves to a spare stack.
const NEEDED: usize = 256 << 10;
const SPARE_SIZE: usize = 2 << 20;

thread_local! {
    /// The lowest address at which a call may start, and how far that holds. Nothing until it has been measured.
    static ROOMY: Cell<[usize; 2]> = const { Cell::new([0; 2]) };
    static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
}

/// Whether the caller must go through [`with_room`].
#[inline(always)]
pub fn is_short() -> bool {
    let ([lowest, len], here) = (ROOMY.get(), std::mem::MaybeUninit::<u8>::uninit());
    here.as_ptr().addr().wrapping_sub(lowest) >= len
}

/// Runs a call on this stack if that has room, and otherwise on the thread's spare one. The call must not unwind.
#[cold]
#[inline(never)]
pub fn with_room<R>(call: impl FnOnce() -> R) -> R {
    let (mut call, mut result) = (Some(call), None);
    run_with_room(&mut || result = call.take().map(|call| call()));
    result.expect("the call has run")
}

fn run_with_room(call: &mut dyn FnMut()) {
    const EVERYWHERE: Range<usize> = 0..usize::MAX;
    if ROOMY.get() == [0; 2] {
        ROOMY.set(roomy_part(threads::stack().unwrap_or(EVERYWHERE)));
    }
    if !is_short() {
        return call();
    }
    // A thread that is ending has no spare any more, and gets one for this call.
    let mut spare = SPARE.try_with(Cell::take).ok().flatten().or_else(|| DefaultStack::new(SPARE_SIZE).ok());
    let before = ROOMY.replace(roomy_part(spare.as_ref().map_or(EVERYWHERE, |it| it.limit().get()..it.base().get())));
    match &mut spare {
        Some(spare) => corosensei::on_stack(spare, call),
        None => call(),
    }
    ROOMY.set(before);
    SPARE.try_with(|kept| kept.set(spare)).ok();
}

fn roomy_part(stack: Range<usize>) -> [usize; 2] {
    [stack.start + NEEDED, stack.len().saturating_sub(NEEDED)]
}
