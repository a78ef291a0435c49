"""The specifications' arithmetic in numpy. Images are indexed [q][r][t][s][channel], colours run from 0 to 1."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from gl import GL

Array = np.ndarray


def linear(
    image: Array, coords: Array, wraps: Array | Sequence[int], border: int = 0, outside: Array | float = 0.0
) -> Array:
    """LINEAR filtering in any number of dimensions; `coords` ends in (s, t, ...)."""
    axes = []
    for axis, wrap in enumerate(wraps):
        size = image.shape[-2 - axis] - 2 * border
        margin = {GL.REPEAT: np.inf, GL.CLAMP: 0, GL.CLAMP_TO_EDGE: -0.5, GL.CLAMP_TO_BORDER: 0.5}[wrap]
        u = np.clip(coords[..., axis] * size, -margin, size + margin) - 0.5
        low = np.floor(u).astype(int)
        taps = [(low, 1 - (u - low)), (low + 1, u - low)]
        axes.append([((i % size if wrap == GL.REPEAT else i) + border, weight) for i, weight in taps])
    total = np.zeros((*coords.shape[:-1], 4))
    for corner in product(*axes):
        index = [i for i, _ in reversed(corner)]
        clamped = [np.clip(i, 0, n - 1) for i, n in zip(index, image.shape)]
        inside = np.all(np.equal(index, clamped), axis=0)
        weight = np.prod([w for _, w in corner], axis=0)
        total += weight[..., None] * np.where(inside[..., None], image[tuple(clamped)], outside)
    return total


def expand(texel: Array, base: int) -> Array:
    """What a texel uploaded as RGBA becomes in a base format (combine's table 3.23)."""
    r, g, b, a = texel
    return np.array(
        {
            GL.ALPHA: (0, 0, 0, a),
            GL.LUMINANCE: (r, r, r, 1),
            GL.LUMINANCE_ALPHA: (r, r, r, a),
            GL.INTENSITY: (r, r, r, r),
            GL.RGB: (r, g, b, 1),
            GL.RGBA: (r, g, b, a),
        }[base],
        float,
    )


def classic(mode: int, base: int, texture: Array, previous: Array, constant: Array) -> Array:
    blended = previous * (1 - texture) + constant * texture
    result = {
        GL.REPLACE: texture,
        GL.MODULATE: previous * texture,
        GL.BLEND: blended,
        GL.ADD: previous + texture,
        GL.DECAL: previous + (texture - previous) * texture[3],
    }[mode].copy()
    if base == GL.ALPHA:
        result[:3] = previous[:3]
    if mode == GL.DECAL or base in (GL.LUMINANCE, GL.RGB):
        result[3] = previous[3]
    elif mode in (GL.BLEND, GL.ADD) and base != GL.INTENSITY:
        result[3] = previous[3] * texture[3]
    return result.clip(0, 1)


def combine(function: int, arguments: Sequence[tuple[Array, int]], scale: float) -> Array:
    """One combiner on (source colour, operand) pairs; the caller keeps its RGB or its alpha."""
    a, b, c = (
        {
            GL.SRC_COLOR: source,
            GL.ONE_MINUS_SRC_COLOR: 1 - source,
            GL.SRC_ALPHA: np.full(4, source[3]),
            GL.ONE_MINUS_SRC_ALPHA: np.full(4, 1 - source[3]),
        }[operand]
        for source, operand in arguments
    )
    result = {
        GL.REPLACE: a,
        GL.MODULATE: a * b,
        GL.ADD: a + b,
        GL.ADD_SIGNED: a + b - 0.5,
        GL.INTERPOLATE: a * c + b * (1 - c),
    }
    return (result[function] * scale).clip(0, 1)


def texcombine_term(value: Array, factor: int, running: Array, texture: Array) -> Array:
    """One side of an EXT_multiple_textures combine function."""
    if factor in (GL.COMBINE_ALPHA_REPLACES_COLOR, GL.TEX_ALPHA_REPLACES_COLOR):
        return np.full(4, (texture if factor == GL.TEX_ALPHA_REPLACES_COLOR else running)[3])
    factors: dict[int, Array | float] = {GL.ZERO: 0, GL.ONE: 1}
    for name, source in (
        ("COMBINE_COLOR", running),
        ("COMBINE_ALPHA", running[3]),
        ("TEX_COLOR", texture),
        ("TEX_ALPHA", texture[3]),
    ):
        for prefix, amount in (("", source), ("TWICE_", 2 * source), ("ONE_MINUS_", 1 - source)):
            factors[getattr(GL, prefix + name)] = amount
    return value * factors[factor]


def lod_function(points: Array, lod: float) -> float:
    ordered = points[np.argsort(points[:, 0])]
    return float(np.interp(lod, ordered[:, 0], ordered[:, 1]))


def catmull_rom(image: Array, coords: Array) -> Array:
    """FILTER4 with the default weights on a repeating 2D image."""

    def weight(x: Array) -> Array:
        return np.where(x < 1, 1.5 * x**3 - 2.5 * x**2 + 1, -0.5 * x**3 + 2.5 * x**2 - 4 * x + 2)

    height, width = image.shape[:2]
    position = coords * (width, height) - 0.5
    total = np.zeros((*coords.shape[:-1], 4))
    for step in product(range(-1, 3), repeat=2):
        tap = np.floor(position).astype(int) + step
        total += weight(abs(position - tap)).prod(axis=-1)[..., None] * image[tap[..., 1] % height, tap[..., 0] % width]
    return total.clip(0, 1)
