//! A page for each core feature, with an example that the tests run.
//!
//! The combiners' page is the [`combine`](crate::combine) module.

#[doc = include_str!("multitexture.md")]
#[doc(alias = "GL_EXT_multitexture", alias = "GL_ARB_multitexture")]
pub mod multitexture {}

#[doc = include_str!("multiple_textures.md")]
#[doc(alias = "GL_EXT_multiple_textures")]
pub mod multiple_textures {}

#[doc = include_str!("texture_4d.md")]
#[doc(alias = "GL_SGIS_texture4D")]
pub mod texture_4d {}

#[doc = include_str!("detail_texture.md")]
#[doc(alias = "GL_SGIS_detail_texture")]
pub mod detail_texture {}

#[doc = include_str!("embedding.md")]
pub mod embedding {}

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
mod readme {}
