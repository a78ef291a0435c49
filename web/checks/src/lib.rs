//! The library's tests in a browser, which `conformance/web.py` runs one by one. A check fails by a panic.

#[expect(dead_code, unused_imports, reason = "the native tests use more of them")]
#[path = "../../../tests/suite"]
mod suite {
    pub mod random;
    pub mod reference;
    pub mod support;
}

#[path = "../../src/console.rs"]
mod console;
mod faults;
mod hosts;
mod pixels;
mod states;
mod waiting;

use std::pin::Pin;

use suite::{random, reference, support};
use texenv::{Context, Gpu, Options, PixelFormat, PixelType, Result};
use wasm_bindgen::prelude::*;

type Check = Box<dyn FnOnce() -> Pin<Box<dyn Future<Output = Result>>>>;

fn check(run: impl AsyncFnOnce() -> Result + 'static) -> Check {
    Box::new(|| Box::pin(async { run().await }))
}

fn all() -> Vec<(String, Check)> {
    macro_rules! named {
        ($($function:path),+ $(,)?) => { [$((stringify!($function).to_owned(), check($function))),+] };
    }
    let fixed = named![
        waiting::blocking_forms_are_refused,
        waiting::async_forms_give_the_moment_of_their_call,
        waiting::a_query_can_be_polled,
        waiting::pixels_reach_a_buffer_object_without_blocking,
        waiting::many_frames_need_no_wait,
        pixels::colours_are_copied_on_the_gpu,
        pixels::depths_and_stencils_are_copied_on_the_gpu,
        pixels::images_and_bitmaps_are_drawn,
        pixels::logic_operations_are_exact,
        states::a_program_may_hold_the_extreme_floats,
        faults::a_fault_comes_from_a_later_flush,
        faults::a_fault_comes_from_the_read_that_it_spoils,
        faults::a_lost_device_gives_errors,
        hosts::a_canvas_shows_a_device_of_ours_or_a_hosts,
        hosts::a_host_lends_its_view_or_its_pass,
    ];
    fixed.into_iter().chain(states::all()).collect()
}

#[wasm_bindgen]
pub fn names() -> Vec<String> {
    all().into_iter().map(|(name, _)| name).collect()
}

#[wasm_bindgen]
pub async fn run(name: String) -> Result<(), JsError> {
    // Many of the calls are meant to be refused.
    log::set_max_level(log::LevelFilter::Error);
    let (_, check) = all().into_iter().find(|(known, _)| *known == name).ok_or(JsError::new("no such check"))?;
    Ok(check().await?)
}

async fn own_gpu() -> Gpu {
    Gpu::headless_async().await.unwrap()
}

async fn context() -> Context {
    support::context_on(&own_gpu().await, Options::default(), reference::SIZE)
}

/// The lower left pixel of the read buffer.
async fn pixel(gl: &mut Context) -> Result<[u8; 4]> {
    let mut pixel = [0; 4];
    gl.read_pixels_async([0, 0], [1, 1], PixelFormat::Rgba, PixelType::UnsignedByte, &mut pixel).await.map(|()| pixel)
}
