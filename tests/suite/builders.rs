//! Making a context in one expression.

use texenv::*;

#[test]
fn a_headless_context_takes_options_and_a_config() -> Result {
    let options = Options::default().with_max_units(3).with_reported_units(2).with_hidden_extensions(["EXT_bgra"]);
    let config = FramebufferConfig::default().with_depth(false).with_accum(true).with_multisample(true);
    let gl = Context::headless_with(4, 2, options, config)?;
    assert_eq!((gl.limits().texture_units, gl.get(Query::MaxTextureUnits)?.int()), (3, 2));
    assert!(!gl.extensions().contains(&"GL_EXT_bgra"));
    let [depth, stencil, samples] = [Query::DepthBits, Query::StencilBits, Query::Samples].map(|query| gl.get(query));
    assert_eq!([depth?.int(), stencil?.int(), samples?.int()], [0, 8, 4]);
    Ok(())
}

#[test]
fn a_failure_to_open_converts_with_its_words() {
    let missing = GpuError::NoDevice("it is asleep".to_owned());
    let words = missing.to_string();
    assert!(Error::from(missing).to_string().contains(&words));
    let refusal = Error::new(ErrorCode::InvalidValue, "Framebuffer::new", "it is too large");
    assert_eq!(Error::from(GpuError::from(refusal.clone())), refusal);
}
