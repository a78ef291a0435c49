//! The error of a refused call.

/// The result of a GL command.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// The value that `glGetError` gives for an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorCode {
    /// A token that the call does not accept.
    InvalidEnum = 0x0500,
    /// A number out of range, or a slice that is too short.
    InvalidValue = 0x0501,
    /// A call that the current state does not allow.
    InvalidOperation = 0x0502,
    /// A push on a full stack.
    StackOverflow = 0x0503,
    /// A pop from an empty stack.
    StackUnderflow = 0x0504,
    /// Memory ran out, or a stated limit was passed.
    OutOfMemory = 0x0505,
    /// The bound framebuffer object is incomplete.
    InvalidFramebufferOperation = 0x0506,
    /// The device is lost, as after a reset of its driver. Only a new [`Gpu`](crate::Gpu) draws again.
    DeviceLost = 0x0507,
    /// A colour table that does not fit.
    TableTooLarge = 0x8031,
    /// A 4D texture, or one of `tex_image_3d_ext`, that does not fit.
    TextureTooLarge = 0x8065,
}

impl ErrorCode {
    /// The GL token.
    pub const fn token(self) -> u32 {
        self as u32
    }
}

impl std::fmt::Display for ErrorCode {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::InvalidEnum => "INVALID_ENUM",
            Self::InvalidValue => "INVALID_VALUE",
            Self::InvalidOperation => "INVALID_OPERATION",
            Self::StackOverflow => "STACK_OVERFLOW",
            Self::StackUnderflow => "STACK_UNDERFLOW",
            Self::OutOfMemory => "OUT_OF_MEMORY",
            Self::InvalidFramebufferOperation => "INVALID_FRAMEBUFFER_OPERATION",
            Self::DeviceLost => "CONTEXT_LOST",
            Self::TableTooLarge => "TABLE_TOO_LARGE",
            Self::TextureTooLarge => "TEXTURE_TOO_LARGE",
        })
    }
}

/// Why a call was refused. A refused call changes nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{}{} ({})", .0.call, if .0.call.is_empty() { "" } else { ": " }, .0.message, .0.code)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    code: ErrorCode,
    call: &'static str,
    /// The message with its values left out, so that the log can tell a rule only once.
    rule: &'static str,
    message: String,
}

impl Error {
    /// An error for a layer above this crate to hand to `Context::refuse` or `Context::report`.
    pub fn new(code: ErrorCode, call: &'static str, message: impl Into<String>) -> Self {
        Self::for_rule(code, "", message.into()).in_call(call)
    }

    #[cold]
    pub(crate) fn for_rule(code: ErrorCode, rule: &'static str, message: String) -> Self {
        Self(Box::new(Details { code, call: "", rule, message }))
    }

    /// The GL error code.
    pub fn code(&self) -> ErrorCode {
        self.0.code
    }

    /// The name of the refused call, such as `TexImage2D`.
    pub fn call(&self) -> &'static str {
        self.0.call
    }

    /// Names the call, unless the error names one already.
    pub fn in_call(mut self, call: &'static str) -> Self {
        if self.0.call.is_empty() {
            self.0.call = call;
        }
        self
    }

    pub(crate) fn with_code(mut self, code: ErrorCode) -> Self {
        self.0.code = code;
        self
    }

    /// What makes two errors the same to a reader of the log. Each bad token or framebuffer is a cause of its own.
    pub(crate) fn cause(&self) -> (&'static str, &str) {
        let by_message = self.0.rule.is_empty()
            || matches!(self.0.code, ErrorCode::InvalidEnum | ErrorCode::InvalidFramebufferOperation);
        // A lost device is one cause, whichever calls meet it.
        let call = if self.0.code == ErrorCode::DeviceLost { "" } else { self.0.call };
        (call, if by_message { &self.0.message } else { self.0.rule })
    }
}

/// Builds an [`Error`] from a code and a format string.
macro_rules! error {
    ($code:ident, $rule:literal $(, $argument:expr)* $(,)?) => {
        $crate::base::Error::for_rule($crate::base::ErrorCode::$code, $rule, format!($rule $(, $argument)*))
    };
}

/// Returns an [`Error`] unless a condition holds.
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {
        match $condition {
            true => {}
            false => return Err(error!($($error)+)),
        }
    };
}
