"""A ctypes view of libGL.so.1: `gl.Name(...)` calls glName, `GL.NAME` is GL_NAME."""

import ctypes as C
import re
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

SIZE = 64


def _tokens() -> SimpleNamespace:
    drafts = Path(__file__).resolve().parent.parent / "capi/include/texenv/texenv.h"
    text = "\n".join(
        file.read_text() for file in (Path("/usr/include/GL/gl.h"), Path("/usr/include/GL/glext.h"), drafts)
    )
    found = re.findall(r"^#define\s+GL_(\w+)\s+(0x[0-9A-Fa-f]+|\d+)\b", text, re.M)
    return SimpleNamespace(**{name: int(value, 0) for name, value in found})


def _to_c(value: object) -> object:
    if isinstance(value, np.ndarray):
        assert value.flags.c_contiguous
        return C.c_void_p(value.ctypes.data)
    if isinstance(value, (float, np.floating)):
        return C.c_float(float(value))
    return int(value) if isinstance(value, np.integer) else value


class _Library:
    """Python floats are passed as GLfloat, integers as GLint, arrays as pointers."""

    def __init__(self) -> None:
        self.dll = C.CDLL("libGL.so.1", C.RTLD_GLOBAL)
        self.dll.glXGetProcAddressARB.restype = C.c_void_p

    def __getattr__(self, name: str) -> Callable[..., Any]:
        address = self.dll.glXGetProcAddressARB(f"gl{name}".encode())
        assert address, f"gl{name} is missing"
        function = C.CFUNCTYPE(C.c_char_p if name == "GetString" else C.c_uint)(address)
        setattr(self, name, lambda *arguments: function(*map(_to_c, arguments)))
        return getattr(self, name)


GL, gl = _tokens(), _Library()


def open_context() -> None:
    """Make a context current on a SIZE x SIZE pbuffer with alpha, depth and stencil."""
    x11, glx = C.CDLL("libX11.so.6"), gl.dll
    x11.XOpenDisplay.restype = glx.glXCreateNewContext.restype = glx.glXCreatePbuffer.restype = C.c_void_p
    glx.glXChooseFBConfig.restype = C.POINTER(C.c_void_p)
    display = C.c_void_p(x11.XOpenDisplay(None))
    drawable_type, pbuffer_bit, red, alpha, depth, stencil = 0x8010, 4, 8, 11, 12, 13
    wanted = np.array([drawable_type, pbuffer_bit, red, 8, alpha, 8, depth, 24, stencil, 8, 0], np.int32)
    config = C.c_void_p(glx.glXChooseFBConfig(display, 0, _to_c(wanted), C.byref(C.c_int()))[0])
    height, width, rgba_type = 0x8040, 0x8041, 0x8014
    extent = np.array([width, SIZE, height, SIZE, 0], np.int32)
    surface = C.c_void_p(glx.glXCreatePbuffer(display, config, _to_c(extent)))
    context = C.c_void_p(glx.glXCreateNewContext(display, config, rgba_type, None, 1))
    assert glx.glXMakeContextCurrent(display, surface, surface, context), "no context"
    gl.Viewport(0, 0, SIZE, SIZE)
    gl.Disable(GL.DITHER)


def floats(values: object) -> np.ndarray:
    return np.ascontiguousarray(values, np.float32)


def get(function: str, *arguments: int, count: int = 1) -> np.ndarray:
    """Call a getter, which takes its output last."""
    out = np.full(max(count, 16), -77, np.float32 if re.search("Float|fv|Func", function) else np.int32)
    getattr(gl, function)(*arguments, out)
    return out[0] if count == 1 else out[:count]


def quad(at_corner: Callable[[float, float], object] = lambda x, y: None, left: float = 0, right: float = 1) -> None:
    """Cover the viewport from `left` to `right`; `at_corner` sets the attributes for x and y in 0..1."""
    gl.Begin(GL.QUADS)
    for x, y in ((left, 0), (right, 0), (right, 1), (left, 1)):
        at_corner(float(x), float(y))
        gl.Vertex2f(2.0 * x - 1, 2.0 * y - 1)
    gl.End()


def picture() -> np.ndarray:
    out = np.zeros((SIZE, SIZE, 4), np.uint8)
    gl.ReadPixels(0, 0, SIZE, SIZE, GL.RGBA, GL.UNSIGNED_BYTE, out)
    return out / 255


def expect_error(error: int, what: str) -> None:
    actual = gl.GetError()
    assert actual == error, f"{what}: error {actual:#x}, expected {error:#x}"


def expect_equal(actual: ArrayLike, expected: ArrayLike, what: str) -> None:
    assert np.allclose(actual, expected, rtol=0, atol=1e-5), f"{what}: {actual!s}, expected {expected!s}"


def expect_picture(expected: ArrayLike, what: str, steps: float = 2) -> None:
    """The framebuffer is within `steps` / 255 of `expected`, with no GL error."""
    expect_error(GL.NO_ERROR, what)
    actual = picture()
    wanted = np.broadcast_to(expected, actual.shape)
    error = abs(actual - wanted).max(axis=-1) * 255
    worst = np.unravel_index(error.argmax(), error.shape)
    assert error.max() <= steps + 0.5, f"{what}: {actual[worst].round(3)} at {worst}, expected {wanted[worst].round(3)}"
