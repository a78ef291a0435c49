//! The log explains each blank picture once.

use std::cell::RefCell;

use texenv::*;

use crate::support::*;

thread_local!(static LINES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

struct Recorder;

impl log::Log for Recorder {
    fn enabled(&self, metadata: &log::Metadata<'_>) -> bool {
        metadata.target().starts_with("texenv")
    }

    fn log(&self, record: &log::Record<'_>) {
        if self.enabled(record.metadata()) {
            LINES.with_borrow_mut(|lines| lines.push(record.args().to_string()));
        }
    }

    fn flush(&self) {}
}

/// Does the same thing three times, which must log one line with all of these words.
#[track_caller]
fn assert_told_once(gl: &mut Context, words: &[&str], act: impl Fn(&mut Context) -> Result) {
    // The first test to come here sets the logger for all.
    log::set_logger(&Recorder).ok();
    log::set_max_level(log::LevelFilter::Warn);
    LINES.take();
    for _ in 0..3 {
        act(gl).ok();
        gl.push_attrib(AttribMask::all()).and_then(|()| gl.pop_attrib()).and_then(|()| gl.flush()).unwrap();
    }
    let lines = LINES.take();
    assert_eq!(lines.len(), 1, "{lines:#?}");
    assert!(words.iter().all(|word| lines[0].to_lowercase().contains(word)), "{:?} lacks one of {words:?}", lines[0]);
}

#[test]
fn each_error_is_told_once() {
    let gl = &mut arb();
    assert_told_once(gl, &["texenv", "3", "invalid_value"], |gl| gl.tex_env(TexEnv::RgbScale(3.0)));
    assert_told_once(gl, &["popmatrix", "stack_underflow"], Context::pop_matrix);
}

#[test]
fn a_draw_past_the_end_of_a_buffer_is_told_once() -> Result {
    let mut options = Options::default();
    options.robust_buffer_access = true;
    let gl = &mut context(options);
    gl.bind_buffer(BufferTarget::Array, 1)?;
    gl.interleaved_arrays(InterleavedFormat::T2fV3f, 0, Pointer::Offset(0))?;
    assert_told_once(gl, &["zeros", "buffer"], |gl| gl.draw_arrays(Primitive::Points, 0, 3));
    Ok(())
}

#[test]
fn a_setting_that_the_dialect_ignores_names_the_dialect_that_heeds_it() {
    let (gl, function) = (&mut stateful(Dialect::Arb), TexCombineFunc::default());
    assert_told_once(gl, &["nthtexcombinefunc", "arb", "multiple-textures"], |gl| {
        gl.nth_tex_combine_func(0, function, function)
    });
    assert_told_once(gl, &["bias", "choose ext"], |gl| gl.tex_env(TexEnv::bias(RED)));
    assert_told_once(gl, &["texcombine_clamp", "multiple-textures"], |gl| gl.enable(Capability::TexCombineClamp));
    assert_told_once(gl, &["interleaved", "choose ext"], |gl| gl.interleaved_texture_coord_sets(2));
    stateful(Dialect::Ext).tex_env(TexEnv::bias(RED)).unwrap();
    assert!(LINES.take().is_empty());
}

#[test]
fn an_incomplete_texture_says_what_it_lacks() -> Result {
    let gl = &mut arb();
    new_texture(gl, T2D)?;
    assert_told_once(gl, &["incomplete", "level 0"], quad);
    row_texture(gl, &[RED, RED])?;
    gl.tex_parameter(T2D, TexParameter::MinFilter(MinFilter::LinearMipmapLinear))?;
    assert_told_once(gl, &["incomplete", "level 1"], quad);
    Ok(())
}

#[test]
fn detail_and_sharpen_say_why_they_fall_back() -> Result {
    let gl = &mut arb();
    row_texture(gl, &[RED, RED])?;
    gl.tex_parameter(T2D, TexParameter::MagFilter(MagFilter::LinearDetail))?;
    assert_told_once(gl, &["detail", "linear"], quad);
    gl.tex_image_2d(ImageTarget::Detail2D, 0, InternalFormat::Rgb8, [1, 1], 0, no_pixels())?;
    assert_told_once(gl, &["detail", "format"], quad);
    gl.tex_parameter(T2D, TexParameter::MagFilter(MagFilter::LinearSharpen))?;
    assert_told_once(gl, &["sharpen", "level"], quad);
    Ok(())
}

#[test]
fn shaders_can_be_dumped() -> Result {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("shaders-{}", std::process::id()));
    let mut options = Options::default();
    options.shader_dump_dir = Some(folder.clone());
    let gl = &mut context(options);
    row_texture(gl, &[RED])?;
    assert_draws(gl, RED);
    let read = |file: std::io::Result<std::fs::DirEntry>| std::fs::read_to_string(file.unwrap().path()).unwrap();
    let dumped: Vec<String> = std::fs::read_dir(&folder).unwrap().map(read).collect();
    std::fs::remove_dir_all(folder).unwrap();
    assert!(!dumped.is_empty());
    assert_eq!(dumped, gl.generated_shaders());
    Ok(())
}
