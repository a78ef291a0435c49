#![doc = include_str!("guide/front.md")]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

// Each layer imports only from those before it; `docs/architecture.md` tells their jobs.
#[macro_use]
mod base;

mod pixels;
mod program;

mod state;

pub mod combine;
mod geometry;
mod key;

mod wgsl;

mod gpu;

mod context;

#[cfg(any(doc, doctest))]
pub mod guide;

pub use {glam, naga, wgpu};

pub use base::{Element, Error, ErrorCode, NormalizedElement, RawValues, Result, Value};
pub use context::{
    AccumOp, ClearMask, Context, CopyPixelsType, Indices, ListMode, MatrixArray, MeshMode, Options, ProgramQuery,
    Query, QueryObjectName, QueryTargetName, Recorded, RenderMode, Shader, ShareGroup, StringName, VertexAttribName,
    VertexInput,
};
pub use geometry::{FeedbackToken, FeedbackType};
pub use gpu::{
    Counters, Framebuffer, FramebufferConfig, Gpu, GpuError, GpuOptions, HostPass, HostTarget, Prepared, Presenter,
    ShaderTexture, Snapshot, Tier,
};
pub use key::ShaderKey;
pub use pixels::{
    PixelFormat, PixelMap, PixelStore, PixelStoreName, PixelTransfer, PixelTransferName, PixelType, Pixels,
    Rgba8Element,
};
pub use program::arb::ProgramTarget;
pub use state::arrays::{AddressSpace, ClientArray, DataType, IndexType, InterleavedFormat, Pointer};
pub use state::attrib::{AttribMask, ClientAttribMask};
pub use state::buffer::{BufferAccess, BufferParameterName, BufferTarget, BufferUsage};
pub use state::dialect::Dialect;
pub use state::enables::Capability;
pub use state::evaluator::{MapAxis, MapQuery, MapTarget};
pub use state::fragment::{
    BlendEquation, BlendFactor, Buffer, CompareFunc, FogCoordSource, FogDistanceMode, FogMode, FogParameter,
    FogParameterName, LogicOp, StencilOp,
};
pub use state::framebuffer::{
    AttachmentParameterName, AttachmentPoint, FramebufferStatus, FramebufferTarget, RenderbufferFormat,
    RenderbufferParameterName, StencilFormat,
};
pub use state::lighting::{
    ColorControl, ColorMaterialMode, Light, LightModel, LightModelName, LightName, Material, MaterialName, ShadeModel,
};
pub use state::limits::Limits;
pub use state::raster::{
    Face, HintMode, HintTarget, PixelFragmentSource, PixelTexGenMode, PixelTexGenParameter, PixelTexGenParameterName,
    PointParameter, PointParameterName, PolygonMode, Primitive, Winding,
};
pub use state::texture::{
    ColorTableParameter, ColorTableParameterName, ColorTableTarget, CombineFunction, CombineOperand, CombineSource,
    CompareMode, CompareOperator, Coord, DepthTextureMode, DetailMode, EnvMode, EnvTarget, ImageTarget, InternalFormat,
    MagFilter, MinFilter, TexCombineFactor, TexCombineFunc, TexCombineOp, TexEnv, TexEnvName, TexGen, TexGenMode,
    TexGenName, TexLevelParameterName, TexParameter, TexParameterName, TextureTarget, Wrap,
};
pub use state::transform::MatrixMode;

/// The arguments of the commands that define a fragment shader; see [`Context::begin_fragment_shader`].
pub mod ati {
    pub use crate::program::ati::{Argument, ArgumentModifiers, Op, Replicate, ResultModifiers, Source, Swizzle};
}

/// The arguments of the register combiners' commands, such as [`Context::combiner_input`].
pub mod nv {
    pub use crate::program::nv::{
        Bias, Input, Mapping, Output, Parameter, ParameterName, Portion, Register, Scale, Usage, Variable,
    };
}
