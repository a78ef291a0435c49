//! Opening the device while the X server is grabbed.
//!
//! Vulkan drivers and layers connect to `DISPLAY` as they start, to learn which GPU drives the screen. A server that
//! the program has grabbed never answers them.

use std::sync::mpsc::channel;
use std::time::Duration;

use x11rb::rust_connection::RustConnection;

use crate::system::{self, Failed};

const VARIABLE: &str = "DISPLAY";

/// A server that takes longer to answer has been grabbed, perhaps by the very program that waits.
pub(super) const PATIENCE: Duration = Duration::from_secs(1);

/// Opens the device, unless that has been done. If the server does not answer, the driver is not told of it.
pub fn open_device() -> Result<(), Failed> {
    let display = std::env::var_os(VARIABLE).filter(|_| system::opened_device().is_none() && !answers_new_clients());
    // SAFETY: the variable exists, so the C library only replaces one pointer, and frees nothing under a reader.
    let set = |value: &std::ffi::OsStr| unsafe { std::env::set_var(VARIABLE, value) };
    display.as_ref().inspect(|_| set("".as_ref()));
    let opened = system::open_device();
    display.inspect(|display| set(display));
    opened.map(drop)
}

fn answers_new_clients() -> bool {
    let (answer, answered) = channel();
    system::spawn("texenv probe", move || _ = answer.send(RustConnection::connect(None).is_ok())).is_err()
        || answered.recv_timeout(PATIENCE).is_ok()
}
