//! Rust and the Vulkan driver assume the default floating-point mode; a C program may have set another.

/// Masks floating-point exceptions and rounds to nearest until it is dropped.
pub struct DefaultFloatMode {
    programs_mode: Option<u32>,
}

impl DefaultFloatMode {
    #[inline(always)]
    pub fn enter() -> Self {
        let mode = register::read();
        let differs = mode & register::MASKS_AND_ROUNDING != register::DEFAULT;
        if differs {
            register::write(register::DEFAULT);
        }
        Self { programs_mode: differs.then_some(mode) }
    }
}

impl Drop for DefaultFloatMode {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(mode) = self.programs_mode {
            register::write(mode);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    pub const MASKS_AND_ROUNDING: u32 = 0x7F80;
    pub const DEFAULT: u32 = 0x1F80;

    #[inline(always)]
    pub fn read() -> u32 {
        let mut mode = 0;
        // SAFETY: stores four bytes into `mode`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut mode, options(nostack, preserves_flags)) };
        mode
    }

    #[inline(always)]
    pub fn write(mode: u32) {
        // SAFETY: the mode is the default one, or the program's own on the way back to it.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &mode, options(nostack)) };
    }
}

/// Other processors keep the program's mode: few of them can trap at all.
#[cfg(not(target_arch = "x86_64"))]
mod register {
    pub const MASKS_AND_ROUNDING: u32 = 0;
    pub const DEFAULT: u32 = 0;

    pub fn read() -> u32 {
        DEFAULT
    }

    pub fn write(_mode: u32) {}
}
