"""Small set-up steps that the extension cases share."""

from collections.abc import Sequence
from itertools import count

import numpy as np

from gl import GL, SIZE, floats, gl, quad

Array = np.ndarray
Vector = Array | Sequence[float]
Random = np.random.Generator
BASES = (GL.ALPHA, GL.LUMINANCE, GL.LUMINANCE_ALPHA, GL.INTENSITY, GL.RGB, GL.RGBA)
TARGETS = {2: GL.TEXTURE_2D, 3: GL.TEXTURE_3D, 4: GL.TEXTURE_4D_SGIS}
WRAP_NAMES = (GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R, GL.TEXTURE_WRAP_Q_SGIS)
_names = count(1)


def colours(random: Random, *shape: int) -> Array:
    """Random RGBA values that 8 bits hold exactly."""
    return random.integers(0, 256, (*shape, 4)) / 255


def as_bytes(image: Array) -> Array:
    return np.ascontiguousarray(np.rint(image * 255), np.uint8)


def upload(image: Array, internal: int = GL.RGBA8, border: int = 0, level: int = 0, target: int | None = None) -> None:
    sizes = image.shape[-2::-1]
    function = {2: "TexImage2D", 3: "TexImage3D", 4: "TexImage4DSGIS"}[len(sizes)]
    getattr(gl, function)(
        target or TARGETS[len(sizes)], level, internal, *sizes, border, GL.RGBA, GL.UNSIGNED_BYTE, as_bytes(image)
    )


def texture(image: Array, internal: int = GL.RGBA8, border: int = 0, filtering: int = GL.LINEAR) -> int:
    """Bind, fill and enable a new texture on the selected unit, and return its name."""
    target, name = TARGETS[image.ndim - 1], next(_names)
    gl.BindTexture(target, name)
    upload(image, internal, border)
    for parameter in (GL.TEXTURE_MIN_FILTER, GL.TEXTURE_MAG_FILTER):
        gl.TexParameteri(target, parameter, filtering)
    gl.Enable(target)
    return name


def solid(colour: Vector, internal: int = GL.RGBA8) -> int:
    return texture(np.reshape(colour, (1, 1, 4)), internal, filtering=GL.NEAREST)


def environment(mode: int) -> None:
    gl.TexEnvi(GL.TEXTURE_ENV, GL.TEXTURE_ENV_MODE, mode)


def sweep(origin: Vector, along_x: Vector, along_y: Vector) -> Array:
    """Draw a quad whose coordinates are affine in x and y, and return them for each pixel centre."""

    def at(x: Array | float, y: Array | float) -> Array:
        return np.array(origin) + np.multiply.outer(x, along_x) + np.multiply.outer(y, along_y)

    quad(lambda x, y: getattr(gl, f"TexCoord{len(origin)}fv")(floats(at(x, y))))
    centres = (np.arange(SIZE) + 0.5) / SIZE
    return at(*np.meshgrid(centres, centres))


def sweep_at_lod(lod: float, width: int) -> Array:
    """Draw a square texture of `width` texels at one level of detail."""
    extent = 2.0**lod * SIZE / width
    return sweep((0.13, 0.29), (extent, 0), (0, extent))
