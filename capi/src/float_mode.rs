//! Rust and the Vulkan driver assume the default floating-point mode; a C program may have set another.

/// Masks floating-point exceptions and rounds to nearest until it is dropped.
pub struct DefaultFloatMode {
    programs_mode: Option<u32>,
}

impl DefaultFloatMode {
    #[inline(always)]
    pub fn enter() -> Self {
        let mode = register::read();
        let differs = (mode ^ register::DEFAULT) & register::MASKS_AND_ROUNDING != 0;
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

/// The x87's control word is above the mode of SSE. The C runtime computes with the x87, on which Borland's programs
/// turn traps on, and Direct3D lowers the precision.
#[cfg(target_arch = "x86")]
mod register {
    use std::arch::asm;

    /// Linux starts with 64 bits of precision and Windows with 53, and either will do.
    pub const MASKS_AND_ROUNDING: u32 = 0x0E3F_7F80;
    pub const DEFAULT: u32 = 0x027F_1F80;

    #[inline(always)]
    pub fn read() -> u32 {
        let (mut sse, mut x87) = (0u32, 0u16);
        // SAFETY: stores four bytes into `sse`, and two into `x87`.
        unsafe { asm!("stmxcsr [{}]", "fnstcw [{}]", in(reg) &mut sse, in(reg) &mut x87, options(nostack)) };
        u32::from(x87) << 16 | sse
    }

    #[inline(always)]
    pub fn write(mode: u32) {
        let (sse, x87) = (mode & 0xFFFF, (mode >> 16) as u16);
        // SAFETY: the mode is the default one, or the program's own on the way back to it. An exception of ours that
        // was left pending would trap in the program.
        unsafe { asm!("ldmxcsr [{}]", "fnclex", "fldcw [{}]", in(reg) &sse, in(reg) &x87, options(nostack)) };
    }
}

/// Other processors keep the program's mode: few of them can trap at all.
#[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
mod register {
    pub const MASKS_AND_ROUNDING: u32 = 0;
    pub const DEFAULT: u32 = 0;

    pub fn read() -> u32 {
        DEFAULT
    }

    pub fn write(_mode: u32) {}
}
