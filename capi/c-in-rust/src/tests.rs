//! The picture, and the rules of lending a context.

use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind};

use texenv::{ErrorCode, Primitive, Query};

use super::*;

unsafe extern "C" {
    safe fn glLineWidth(width: f32);
    safe fn glGetError() -> c_uint;
    safe fn glEnableClientState(array: c_uint);
    safe fn eglReleaseThread() -> c_uint;
    fn glVertexPointer(size: c_int, ty: c_uint, stride: c_int, pointer: *const c_void);
}

fn context() -> Context {
    Context::without_device(Options::default())
}

fn line_width(gl: &Context) -> f32 {
    gl.get(Query::LineWidth).unwrap().float()
}

#[test]
fn the_knot_hides_the_ball_and_is_hidden_by_it() {
    let picture = draw([192, 112]).unwrap();
    let is_blue = |x, y| matches!(picture[(x, y)].0, [red, _, blue, _] if red < blue / 2);
    let is_red = |x, y| matches!(picture[(x, y)].0, [red, _, blue, _] if blue < red / 2);
    assert!(is_red(50, 72), "the knot is missing beside the ball");
    assert!(is_red(99, 75), "the knot is missing in front of the ball");
    assert!(is_blue(84, 76) && is_blue(80, 37), "the knot shows where it runs inside the ball");
}

#[test]
fn calls_nest_and_each_guest_keeps_its_own_error() {
    let ([mut outer, mut inner], [mut first, mut second]) = ([context(), context()], <[Guest; 2]>::default());
    first.run(&mut outer, || {
        second.run(&mut inner, || [3.0, -1.0].into_iter().for_each(|width| glLineWidth(width)));
        glLineWidth(2.0);
        assert_eq!(glGetError(), 0);
    });
    glLineWidth(9.0);
    assert_eq!([line_width(&outer), line_width(&inner)], [2.0, 3.0]);
    assert_eq!(second.run(&mut inner, || glGetError()), ErrorCode::InvalidValue.token());
}

#[test]
fn the_host_gets_its_context_back_whatever_the_guest_does() {
    let (mut gl, mut guest) = (context(), Guest::default());
    let unruly = || {
        eglReleaseThread();
        glLineWidth(4.0);
        std::panic::resume_unwind(Box::new(()));
    };
    assert!(catch_unwind(AssertUnwindSafe(|| guest.run(&mut gl, unruly))).is_err());
    assert_eq!(line_width(&gl), 4.0);
}

#[test]
fn the_guests_pointers_are_not_followed_outside_its_call() {
    static CORNERS: [f32; 6] = [0.0; 6];
    let mut gl = Context::headless(1, 1).unwrap();
    Guest::default().run(&mut gl, || {
        // SAFETY: the array is static.
        unsafe { glVertexPointer(2, texenv::DataType::Float.token(), 0, CORNERS.as_ptr().cast()) };
        glEnableClientState(texenv::ClientArray::Vertex.token());
    });
    assert_eq!(gl.draw_arrays(Primitive::Triangles, 0, 3).unwrap_err().code(), ErrorCode::InvalidOperation);
}
