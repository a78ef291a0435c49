//! What happens when the process ends, or unloads the library, with contexts alive.
//!
//! Windows kills all other threads, the driver's too, before it tells a library of the end. So there is nothing to
//! wait for, and the library has no `DllMain`. Other libraries may still call it, and must then not reach the driver.

use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
};

use crate::system::device;

#[link(name = "ntdll")]
unsafe extern "system" {
    safe fn RtlDllShutdownInProgress() -> u8;
}

/// Whether the process is exiting. Then nothing may be drawn, and nothing that holds a shader dropped.
#[inline(always)]
pub fn has_begun() -> bool {
    RtlDllShutdownInProgress() != 0
}

/// The leave to hand work to the device.
pub struct Submission;

impl Submission {
    /// `None` once the device must get no more work.
    pub fn begin() -> Option<Self> {
        (!has_begun()).then_some(Self)
    }
}

/// To be called when the process has opened its device. The library then stays loaded, since the driver's threads
/// and ours live on. A program that frees it and loads it again finds the device open.
pub fn watch_process() {
    let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    // SAFETY: with these flags the name is any address in the library, and is not read.
    unsafe { GetModuleHandleExW(flags, watch_process as *const u16, &mut std::ptr::null_mut()) };
}

/// To be called after a submission with new pipelines. Under Wine a software driver's threads outlive the program's,
/// and crash if the process ends while they compile.
pub fn note_compile() {
    if device::is_software() {
        device::wait_until_idle();
    }
}

/// A thread's [`Slot`](super::threads::Slot) sees to its end.
pub fn watch_thread() {}
