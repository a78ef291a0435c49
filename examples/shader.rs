//! Prints the WGSL, the layouts and the textures of a state, with no device: for an engine that builds its own pipelines.
//!
//!     cargo run --example shader

use texenv::combine::{Combiner, PREVIOUS, PRIMARY_COLOR, TEXTURE};
use texenv::{Capability, Context, ImageTarget, InternalFormat, Options, Pixels, TextureTarget};

fn main() -> texenv::Result {
    let mut gl = Context::without_device(Options::default());

    // Bump mapping: a normal map against the light in the vertex colour, times a colour map.
    for (unit, color) in [(0, TEXTURE.dot3(PRIMARY_COLOR)), (1, TEXTURE * PREVIOUS)] {
        let name = gl.gen_texture()?;
        gl.active_texture(unit)?;
        gl.bind_texture(TextureTarget::Texture2D, name)?;
        // The shader depends on a texture's format and filters, so one texel can stand for the real image.
        gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgb, [1, 1], 0, Pixels::rgba8(&[0_u8; 4]))?;
        gl.enable(Capability::Texture2D)?;
        gl.tex_env_combine(Combiner::new(color, PREVIOUS))?;
    }

    let shader = gl.shader();
    println!("{}", shader.wgsl());
    for (input, attribute) in shader.vertex_inputs().iter().zip(shader.vertex_layout().attributes) {
        println!("// {input:?}: {attribute:?}");
    }
    for (group, entries) in shader.bind_group_layouts().iter().enumerate() {
        for entry in entries {
            println!("// group {group}, binding {}: {:?}", entry.binding, entry.ty);
        }
    }
    for texture in gl.shader_textures()? {
        let (size, format) = (texture.descriptor.size, texture.descriptor.format);
        println!("// unit {} at binding {}: {format:?}, {size:?}", texture.unit, texture.binding);
    }
    Ok(())
}
