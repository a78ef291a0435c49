//! Enums whose variants stand for GL tokens.

/// The last sentence of a token's documentation.
macro_rules! token_doc {
    ($token:literal) => {
        concat!("GL token `", stringify!($token), "`.")
    };
    ($token:literal $first:literal $($other:literal)*) => {
        concat!("In C it is `", $first, "`", $(" or `", $other, "`",)* ", ", stringify!($token), ".")
    };
}

/// Declares enums with their conversions from and to GL's numbers. After `as` stand a token's names in C.
///
/// The order of the variants carries no meaning: `variant as usize` may index a table as long as `ALL`, and no more.
macro_rules! tokens {
    ($(
        $(#[$meta:meta])*
        pub enum $name:ident {
            $($(#[$variant_meta:meta])* $variant:ident = $token:literal $(as $($c_name:literal)|+)?,)+
        }
    )+) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {$(
            $(#[$variant_meta])*
            #[doc = token_doc!($token $($($c_name)+)?)]
            $(#[doc(alias($($c_name),+))])?
            $variant,
        )+}

        impl $name {
            /// Every variant.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The GL token.
            pub const fn token(self) -> u32 {
                match self {
                    $(Self::$variant => $token,)+
                }
            }

            /// The variant that a GL token stands for.
            pub const fn from_token(token: u32) -> Option<Self> {
                match token {
                    $($token => Some(Self::$variant),)+
                    _ => None,
                }
            }
        }

        impl TryFrom<u32> for $name {
            type Error = $crate::base::Error;

            #[inline]
            fn try_from(token: u32) -> $crate::base::Result<Self> {
                Self::from_token(token).ok_or_else(|| error!(InvalidEnum, "{token:#06x} is no {}", stringify!($name)))
            }
        }

        impl $crate::base::Decode for $name {
            type Output = Self;
            const LEN: usize = 1;

            fn decode(raw: $crate::base::RawValues<'_>) -> $crate::base::Result<Self> {
                Self::try_from(raw.int(0) as u32)
            }
        }

        impl From<$name> for $crate::base::Value {
            fn from(value: $name) -> Self {
                value.token().into()
            }
        }
    )+};
}
