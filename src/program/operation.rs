//! The arithmetic of instructions. `shaders/program.wgsl` has the same for the GPU, under the same names.

use glam::Vec4;

/// Declares each operation with its mnemonic, its operands and its result.
macro_rules! operations {
    ($($name:ident = $mnemonic:literal, |$($operand:ident),+| $result:expr;)+) => {
        /// A function of one to three operands. A function of scalars reads each operand's x.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Operation {
            $($name,)+
        }

        impl Operation {
            pub fn from_mnemonic(mnemonic: &str) -> Option<Self> {
                match mnemonic {
                    $($mnemonic => Some(Self::$name),)+
                    _ => None,
                }
            }

            pub fn mnemonic(self) -> &'static str {
                match self {
                    $(Self::$name => $mnemonic,)+
                }
            }

            pub fn operand_count(self) -> usize {
                match self {
                    $(Self::$name => [$(stringify!($operand)),+].len(),)+
                }
            }

            /// Operands past the operation's own are ignored.
            #[inline]
            pub fn apply(self, operands: [Vec4; 3]) -> Vec4 {
                match self {
                    $(Self::$name => {
                        let [$($operand),+, ..] = operands;
                        $result
                    })+
                }
            }
        }
    };
}

operations! {
    Abs = "ABS", |a| a.abs();
    Add = "ADD", |a, b| a + b;
    Cmp = "CMP", |a, b, c| Vec4::select(a.cmplt(Vec4::ZERO), b, c);
    Cos = "COS", |a| Vec4::splat(a.x.cos());
    Dp3 = "DP3", |a, b| Vec4::splat(a.truncate().dot(b.truncate()));
    Dp4 = "DP4", |a, b| Vec4::splat(a.dot(b));
    Dph = "DPH", |a, b| Vec4::splat(a.with_w(1.0).dot(b));
    Dst = "DST", |a, b| Vec4::new(1.0, a.y * b.y, a.z, b.w);
    Ex2 = "EX2", |a| Vec4::splat(a.x.exp2());
    Exp = "EXP", |a| Vec4::new(a.x.floor().exp2(), a.x - a.x.floor(), a.x.exp2(), 1.0);
    Flr = "FLR", |a| a.floor();
    Frc = "FRC", |a| a - a.floor();
    Lg2 = "LG2", |a| Vec4::splat(a.x.log2());
    Lit = "LIT", |a| Vec4::new(1.0, a.x.max(0.0), if a.x > 0.0 { power(a.y, a.w.clamp(-128.0, 128.0)) } else { 0.0 }, 1.0);
    Log = "LOG", |a| logarithm(a.x.abs());
    Lrp = "LRP", |a, b, c| a * b + (1.0 - a) * c;
    Mad = "MAD", |a, b, c| a * b + c;
    Max = "MAX", |a, b| a.max(b);
    Min = "MIN", |a, b| a.min(b);
    Mov = "MOV", |a| a;
    Mul = "MUL", |a, b| a * b;
    Pow = "POW", |a, b| Vec4::splat(power(a.x, b.x));
    Rcp = "RCP", |a| Vec4::splat(a.x.recip());
    Rsq = "RSQ", |a| Vec4::splat(a.x.abs().sqrt().recip());
    Scs = "SCS", |a| Vec4::new(a.x.cos(), a.x.sin(), 0.0, 1.0);
    Sge = "SGE", |a, b| Vec4::select(a.cmpge(b), Vec4::ONE, Vec4::ZERO);
    Sin = "SIN", |a| Vec4::splat(a.x.sin());
    Slt = "SLT", |a, b| Vec4::select(a.cmplt(b), Vec4::ONE, Vec4::ZERO);
    Sub = "SUB", |a, b| a - b;
    Xpd = "XPD", |a, b| a.truncate().cross(b.truncate()).extend(1.0);
}

/// A negative base counts as 0, and 0 to the 0 is 1.
fn power(base: f32, exponent: f32) -> f32 {
    base.max(0.0).powf(exponent)
}

/// The exponent, the mantissa and the logarithm.
fn logarithm(magnitude: f32) -> Vec4 {
    let exponent = magnitude.log2().floor();
    Vec4::new(exponent, magnitude / exponent.exp2(), magnitude.log2(), 1.0)
}
