//! The visuals of a screen that frames can be shown on.

use std::ffi::c_int;

use x11_dl::xlib::{self, Display, VisualID, XVisualInfo, Xlib};

use crate::system::Config;

/// A screen's true-colour and direct-colour visuals of eight bits a channel.
pub struct Visuals {
    /// Those that configs are given: true colour with no alpha for a compositor to blend. The default one is first.
    pub offered: Vec<VisualID>,
    /// The others, which work when a program insists on them.
    pub accepted: Vec<VisualID>,
}

impl Visuals {
    /// # Safety
    /// The display is open and has the screen.
    pub(super) unsafe fn of(xlib: &Xlib, display: *mut Display, screen: c_int) -> Self {
        // SAFETY: Xlib gives `count` entries, which are copied before they are freed.
        let (mut all, default) = unsafe {
            let (mut template, mut count) = (XVisualInfo { screen, ..std::mem::zeroed() }, 0);
            let list = (xlib.XGetVisualInfo)(display, xlib::VisualScreenMask, &mut template, &mut count);
            let all = crate::memory::slice(list, count as usize).unwrap_or_default().to_vec();
            (xlib.XFree)(list.cast());
            (all, (xlib.XVisualIDFromVisual)((xlib.XDefaultVisual)(display, screen)))
        };
        all.retain(|visual| [visual.red_mask, visual.green_mask, visual.blue_mask] == [0xFF_0000, 0xFF00, 0xFF]);
        all.sort_by_key(|visual| visual.visualid != default);
        let is_offered = |visual: &XVisualInfo| visual.class == xlib::TrueColor && visual.depth == 24;
        let ids = |offered| all.iter().filter(|each| is_offered(each) == offered).map(|each| each.visualid).collect();
        Self { offered: ids(true), accepted: ids(false) }
    }

    /// The visual of a config's windows. Configs take turns where a screen has too few.
    pub fn of_config(&self, config: Config) -> Option<VisualID> {
        Some(self.offered[(config.id() - 1).checked_rem(self.offered.len())?])
    }

    pub fn contains(&self, visual: VisualID) -> bool {
        self.offered.contains(&visual) || self.accepted.contains(&visual)
    }
}
