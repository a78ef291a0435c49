//! Texture objects, and the units and coordinate sets that use them.

mod atlas;
mod color_table;
mod completeness;
mod decode;
mod environment;
mod format;
mod functions;
mod image;
mod mipmap;
mod object;
mod parameters;
mod s3tc;
mod sampler;
mod target;
mod texcombine;
mod texgen;
mod units;

pub use atlas::Atlas;
pub use color_table::{ColorTable, ColorTableParameter, ColorTableParameterName, ColorTableTarget, TableOwner};
pub use completeness::{Incomplete, Levels, Shape};
pub use environment::{
    CombineFunction, CombineOperand, CombineSource, Combiner, EnvMode, EnvTarget, Environment, TEXTURE0, TEXTURE0_EXT,
    TexEnv, TexEnvName,
};
pub use format::{BaseFormat, Component, Encoding, Groups, InternalFormat, TexelType};
pub use functions::{FILTER4_SIZE, Filter4, LodFunction};
pub use image::{Home, Image, ImageInfo, Region, Slice, TexLevelParameterName};
pub use object::{Texture, TextureObject, TextureRef};
pub use parameters::{
    CompareMode, CompareOperator, DepthTextureMode, DetailMode, MagFilter, MinFilter, Parameters, TexParameter,
    TexParameterName, Wrap,
};
pub use s3tc::{BLOCK_SIDE, S3tc};
pub use sampler::{SamplerObject, SamplerRef};
pub use target::{ImageTarget, TextureTarget};
pub use texcombine::{TexCombineFactor, TexCombineFunc, TexCombineOp};
pub use texgen::{Coord, Generator, TexGen, TexGenMode, TexGenName};
pub use units::{Defaults, Switches, Texturing, Unit};
