"""Each function is one case: it gets a fresh context and a random generator, and asserts."""

from collections.abc import Callable
from itertools import product

import numpy as np

import model
from gl import GL, SIZE, expect_equal, expect_error, expect_picture, floats, get, gl, quad
from scene import (
    BASES,
    TARGETS,
    WRAP_NAMES,
    Array,
    Random,
    as_bytes,
    colours,
    environment,
    solid,
    sweep,
    sweep_at_lod,
    texture,
    upload,
)

ENV, T2D, T4D, DETAIL = GL.TEXTURE_ENV, GL.TEXTURE_2D, GL.TEXTURE_4D_SGIS, GL.DETAIL_TEXTURE_2D_SGIS
REPEATING = (GL.REPEAT, GL.REPEAT)


# EXT_texture_env_combine


def random_stage(random: Random, primary: Array, previous: Array) -> Array:
    base, texel, constant = random.choice(BASES), colours(random), colours(random)
    solid(texel, base)
    value = model.expand(texel, base)
    gl.TexEnvfv(ENV, GL.TEXTURE_ENV_COLOR, floats(constant))
    if random.random() < 0.4:
        mode = random.choice([GL.REPLACE, GL.MODULATE, GL.BLEND, GL.ADD] + [GL.DECAL] * int(base in (GL.RGB, GL.RGBA)))
        environment(mode)
        return model.classic(mode, base, value, previous, constant)
    environment(GL.COMBINE)
    sources = {GL.TEXTURE: value, GL.CONSTANT: constant, GL.PRIMARY_COLOR: primary, GL.PREVIOUS: previous}
    halves = []
    for half in ("RGB", "ALPHA"):
        function = random.choice([GL.REPLACE, GL.MODULATE, GL.ADD, GL.ADD_SIGNED, GL.INTERPOLATE])
        scale = random.choice([1.0, 1.0, 2.0, 4.0])
        operands = [GL.SRC_ALPHA, GL.ONE_MINUS_SRC_ALPHA] + [GL.SRC_COLOR, GL.ONE_MINUS_SRC_COLOR] * (half == "RGB")
        gl.TexEnvi(ENV, getattr(GL, f"COMBINE_{half}"), function)
        gl.TexEnvf(ENV, getattr(GL, f"{half}_SCALE"), scale)
        arguments = []
        for n in range(3):
            source, operand = random.choice(list(sources)), random.choice(operands)
            gl.TexEnvi(ENV, getattr(GL, f"SOURCE{n}_{half}"), source)
            gl.TexEnvi(ENV, getattr(GL, f"OPERAND{n}_{half}"), operand)
            arguments.append((sources[source], operand))
        halves.append(model.combine(function, arguments, scale))
    return np.append(halves[0][:3], halves[1][3])


def combine_chains(random: Random) -> None:
    for chain in range(60):
        result = primary = colours(random)
        gl.Color4fv(floats(primary))
        for unit in range(8):
            gl.ActiveTexture(GL.TEXTURE0 + unit)
            gl.Disable(T2D)
            if random.random() < 0.5:
                result = random_stage(random, primary, result)
        quad()
        expect_picture(result, f"chain {chain}")


def combine_errors_in_ext(_: Random) -> None:
    for name, value in (
        (GL.OPERAND2_RGB, GL.SRC_COLOR),
        (GL.OPERAND2_ALPHA, GL.ONE_MINUS_SRC_ALPHA),
        (GL.OPERAND0_ALPHA, GL.SRC_COLOR),
        (GL.COMBINE_RGB, GL.SUBTRACT),
        (GL.SOURCE0_RGB, GL.TEXTURE1),
    ):
        before = get("GetTexEnviv", ENV, name)
        gl.TexEnvi(ENV, name, value)
        expect_error(GL.INVALID_ENUM, f"TexEnv {name:#x} = {value:#x}")
        expect_equal(get("GetTexEnviv", ENV, name), before, "state after a refused call")
    gl.TexEnvf(ENV, GL.RGB_SCALE, 3.0)
    expect_error(GL.INVALID_VALUE, "scale 3")


# EXT_multitexture


def multitexture_multicast_in_ext(random: Random) -> None:
    images = [colours(random, 1, 4) * 0.5 + 0.5 for _ in range(3)]
    for unit, image in enumerate(images):
        gl.SelectTextureEXT(GL.TEXTURE0_EXT + unit)
        texture(image, filtering=GL.NEAREST)
        expect_equal(get("GetTexEnviv", ENV, GL.TEXTURE_ENV_COORD_SET_EXT), GL.TEXTURE0_EXT, "initial binding")
    gl.TexCoord2f(0.125, 0.5)
    gl.SelectTextureCoordSetEXT(GL.TEXTURE0_EXT + 5)
    gl.TexCoord2f(0.375, 0.5)
    gl.SelectTextureCoordSetEXT(GL.TEXTURE0_EXT + 3)
    quad()
    expect_picture(np.prod([image[0, 0] for image in images], axis=0), "all units read set 0")
    gl.SelectTextureTransformEXT(GL.TEXTURE0_EXT + 5)
    gl.MatrixMode(GL.TEXTURE)
    gl.Translatef(0.5, 0.0, 0.0)
    for unit in (0, 2):
        gl.SelectTextureEXT(GL.TEXTURE0_EXT + unit)
        gl.TexEnvi(ENV, GL.TEXTURE_ENV_COORD_SET_EXT, GL.TEXTURE0_EXT + 5)
    expect_equal(
        get("GetFloatv", GL.CURRENT_TEXTURE_COORDS, count=4),
        (0.375, 0.5, 0, 1),
        "coordinates of the selected transform",
    )
    gl.MultiTexCoord2fEXT(GL.TEXTURE0_EXT, 0.625, 0.5)
    quad()
    expect_picture(images[0][0, 3] * images[1][0, 2] * images[2][0, 3], "units 0 and 2 read the transformed set 5")


def multitexture_interleaved_in_ext(random: Random) -> None:
    images, primary = [colours(random, 1, 4) for _ in range(2)], np.append(colours(random)[:3], 1)
    for unit, image in enumerate(images):
        gl.SelectTextureEXT(GL.TEXTURE0_EXT + unit)
        texture(image, filtering=GL.NEAREST)
        gl.TexEnvi(ENV, GL.TEXTURE_ENV_COORD_SET_EXT, GL.TEXTURE0_EXT + unit)
    vertices = floats(
        [[0.375, 0.5, 0.875, 0.5, *primary[:3], x, y, 0] for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    )
    calls = [lambda: gl.InterleavedArrays(GL.T2F_C3F_V3F, 0, vertices), lambda: gl.InterleavedTextureCoordSetsEXT(2)]
    for order in (1, -1):
        gl.InterleavedTextureCoordSetsEXT(1)
        gl.Clear(GL.COLOR_BUFFER_BIT)
        for call in calls[::order]:
            call()
        gl.DrawArrays(GL.QUADS, 0, 4)
        expect_picture(primary * images[0][0, 1] * images[1][0, 3], f"order {order}")


def multitexture_state_in_ext(_: Random) -> None:
    assert b"GL_EXT_multitexture" in gl.GetString(GL.EXTENSIONS).split(), "not advertised"
    selectors = {
        "SelectTextureEXT": GL.SELECTED_TEXTURE_EXT,
        "SelectTextureTransformEXT": GL.SELECTED_TEXTURE_TRANSFORM_EXT,
        "SelectTextureCoordSetEXT": GL.SELECTED_TEXTURE_COORD_SET_EXT,
    }
    for index, function in enumerate(selectors, 1):
        getattr(gl, function)(GL.TEXTURE0_EXT + index)
        for target, error in ((GL.TEXTURE0_EXT + 31, GL.INVALID_OPERATION), (T2D, GL.INVALID_ENUM)):
            getattr(gl, function)(target)
            expect_error(error, f"{function}({target:#x})")
    gl.PushAttrib(GL.TEXTURE_BIT)
    for function in selectors:
        getattr(gl, function)(GL.TEXTURE0_EXT + 7)
    gl.PopAttrib()
    expect_equal(
        [get("GetIntegerv", name) - GL.TEXTURE0_EXT for name in selectors.values()],
        (1, 2, 7),
        "selectors after PopAttrib",
    )
    gl.InterleavedTextureCoordSetsEXT(0)
    expect_error(GL.INVALID_VALUE, "factor 0")


# EXT_multiple_textures


def texcombine_chains_in_multiple_textures(random: Random) -> None:
    alphas = [GL.ZERO, GL.ONE] + [
        getattr(GL, f"{p}{s}_ALPHA") for p in ("", "TWICE_", "ONE_MINUS_") for s in ("COMBINE", "TEX")
    ]
    factors = alphas + [getattr(GL, f"{p}{s}_COLOR") for p in ("", "TWICE_", "ONE_MINUS_") for s in ("COMBINE", "TEX")]
    factors += [GL.COMBINE_ALPHA_REPLACES_COLOR, GL.TEX_ALPHA_REPLACES_COLOR]
    for chain in range(60):
        clamp, primary = chain % 2, colours(random)
        (gl.Enable if clamp else gl.Disable)(GL.TEXCOMBINE_CLAMP)
        gl.Color4fv(floats(primary))
        gl.CurrentTextureIndex(0)
        gl.Disable(T2D)
        for index in range(random.integers(2, 5)):
            base, texel = random.choice(BASES[1:]), colours(random)
            gl.CurrentTextureIndex(index)
            solid(texel, base)
            value = model.expand(texel, base)
            if index == 0:
                running = value
                continue
            functions = [
                (random.choice(f), random.choice([GL.ADD, GL.ADD, GL.SUB]), random.choice(f)) for f in (factors, alphas)
            ]
            gl.NthTexCombineFunc(index - 1, *functions[0], *functions[1])
            colour, alpha = (
                model.texcombine_term(running, left, running, value)
                + (1 if operator == GL.ADD else -1) * model.texcombine_term(value, right, running, value)
                for left, operator, right in functions
            )
            running = np.append(colour[:3], alpha[3])
            running = running.clip(0, 1) if clamp else running
        quad()
        expect_picture(primary * running.clip(0, 1), f"chain {chain}")


def texcombine_sixteen_in_multiple_textures(random: Random) -> None:
    expect_equal(get("GetIntegerv", GL.MAX_CURRENT_TEXTURES), 16, "MAX_CURRENT_TEXTURES")
    images, mask = random.integers(0, 16, (16, 1, 2, 4)) / 255, random.integers(1, 1 << 15) | 1 << 15
    names = [texture(image, filtering=GL.NEAREST) for image in images]
    for index, name in enumerate(names):
        gl.BindNthTexture(index, T2D, name)
    expect_equal(get("GetIntegerv", GL.CURRENT_TEXTURE_INDEX), 0, "index after BindNthTexture")
    gl.CurrentTextureIndex(15)
    gl.Enable(T2D)
    gl.MultiTexCoordMask2fEXT(mask, 0.75, 0.5)
    texels = [image[0, mask >> index & 1] for index, image in enumerate(images)]
    quad()
    expect_picture(sum(texels), "sixteen textures added")
    gl.CurrentTextureIndex(9)
    gl.Disable(T2D)
    quad()
    expect_picture(sum(texels[:9]), "Disable on 9")
    gl.BindNthTexture(4, T2D, 0)
    quad()
    expect_picture((1, 1, 1, 1), "one incomplete texture")
    expect_equal(get("GetIntegerv", GL.TEXCOMBINE_COLOR_OP0 + 14), GL.ADD, "default operator")
    gl.CurrentTextureIndex(16)
    expect_error(GL.INVALID_VALUE, "index 16")


# SGIS_texture4D, and the wrap rules that it shares with fewer dimensions


def check_wraps(random: Random, dimensions: int, border: int) -> None:
    target = TARGETS[dimensions]
    environment(GL.REPLACE)
    for _ in range(8):
        image, outside = colours(random, *(random.choice([1, 2, 4, 8], dimensions) + 2 * border)), colours(random)
        wraps = random.choice([GL.REPEAT, GL.CLAMP, GL.CLAMP_TO_EDGE, GL.CLAMP_TO_BORDER], dimensions)
        texture(image, border=border)
        gl.TexParameterfv(target, GL.TEXTURE_BORDER_COLOR, floats(outside))
        for name, wrap in zip(WRAP_NAMES, wraps):
            gl.TexParameteri(target, name, wrap)
        coords = sweep(random.uniform(-0.3, 0.3, dimensions), *random.uniform(0, 1, (2, dimensions)))
        what = f"{dimensions}D {image.shape[-2::-1]}, border {border}, wraps {[hex(wrap) for wrap in wraps]}"
        expect_picture(model.linear(image, coords, wraps, border, outside), what, steps=2 + dimensions)
    gl.Disable(target)


def wraps_2d_and_3d(random: Random) -> None:
    check_wraps(random, 2, 0)
    check_wraps(random, 3, 0)


def border_texels(random: Random) -> None:
    check_wraps(random, 2, 1)
    check_wraps(random, 3, 1)


def texture4d_filtering(random: Random) -> None:
    check_wraps(random, 4, 0)
    check_wraps(random, 4, 1)


def texture4d_largest(random: Random) -> None:
    solid((1, 0, 0, 1))
    gl.Enable(T4D)
    for size in (17, 64):
        image = random.integers(0, 256, (size,) * 4 + (4,), np.uint8)
        gl.TexImage4DSGIS(T4D, 0, GL.RGBA8, *(size,) * 4, 0, GL.RGBA, GL.UNSIGNED_BYTE, image)
        for index in [np.zeros(4, int), np.full(4, size - 1), *random.integers(0, size, (6, 4))]:
            gl.TexCoord4fv(floats((index + 0.5) / size))
            quad()
            expect_picture(image[tuple(index[::-1])] / 255, f"texel {index} of {size}^4 with the default filters")


def texture4d_pixel_store(random: Random) -> None:
    image, source = colours(random, 4, 4, 2, 8), as_bytes(colours(random, 4, 5, 3, 6))
    texture(image)
    for name, value in dict(
        ROW_LENGTH=6, IMAGE_HEIGHT=3, IMAGE_DEPTH_SGIS=5, SKIP_PIXELS=2, SKIP_ROWS=1, SKIP_IMAGES=3, SKIP_VOLUMES_SGIS=1
    ).items():
        gl.PixelStorei(getattr(GL, f"UNPACK_{name}"), value)
    gl.TexSubImage4DSGIS(T4D, 0, 4, 1, 2, 1, 3, 1, 2, 3, GL.RGBA, GL.UNSIGNED_BYTE, source)
    expected, actual = np.zeros((2, 6, 6, 2, 8, 4), np.uint8)
    expected[2:, :4] = as_bytes(image)
    expected[3:6, 2:4, 1:2, 4:7] = source[1:4, 3:5, 1:2, 2:5]
    gl.PixelStorei(GL.PACK_IMAGE_DEPTH_SGIS, 6)
    gl.PixelStorei(GL.PACK_SKIP_VOLUMES_SGIS, 2)
    gl.GetTexImage(T4D, 0, GL.RGBA, GL.UNSIGNED_BYTE, actual)
    expect_error(GL.NO_ERROR, "sub-image and read-back")
    assert (actual == expected).all(), f"{(actual != expected).sum()} bytes differ"


def texture4d_errors_in_ext(_: Random) -> None:
    def define(
        target: int = T4D, level: int = 0, internal: int = GL.RGBA, size: int = 2, extent: int = 4, border: int = 0
    ) -> None:
        gl.TexImage4DSGIS(target, level, internal, size, size, size, extent, border, GL.RGBA, GL.UNSIGNED_BYTE, None)

    def update(offset: int) -> None:
        gl.TexSubImage4DSGIS(T4D, 0, 0, 0, 0, offset, 1, 1, 1, 1, GL.RGBA, GL.UNSIGNED_BYTE, np.zeros(4, np.uint8))

    update(0)
    expect_error(GL.INVALID_VALUE, "update before definition")
    define()
    for change, error in (
        ({"target": T2D}, GL.INVALID_ENUM),
        ({"level": 1}, GL.INVALID_VALUE),
        ({"internal": 4}, GL.INVALID_ENUM),
        ({"extent": 3}, GL.INVALID_VALUE),
        ({"border": 2, "size": 6, "extent": 8}, GL.INVALID_VALUE),
        ({"size": 4096, "extent": 4096}, GL.TEXTURE_TOO_LARGE_EXT),
    ):
        define(**change)
        expect_error(error, str(change))
    expect_equal(get("GetTexLevelParameteriv", T4D, 0, GL.TEXTURE_4DSIZE_SGIS), 4, "extent after refused calls")
    update(4)
    expect_error(GL.INVALID_VALUE, "update past the extent")
    for size, answer in ((16, 16), (4096, 0)):
        define(GL.PROXY_TEXTURE_4D_SGIS, size=size, extent=size)
        expect_equal(
            get("GetTexLevelParameteriv", GL.PROXY_TEXTURE_4D_SGIS, 0, GL.TEXTURE_4DSIZE_SGIS), answer, "proxy"
        )
    expect_error(GL.NO_ERROR, "proxy")


# SGIS_detail_texture


def with_detail(base: Array, detail: Array, coords: Array, level: int, mode: int, amount: float) -> Array:
    plain = model.linear(base, coords, REPEATING)
    scale = np.divide(base.shape[1::-1], detail.shape[1::-1]) * 2.0**-level
    signed = amount * (2 * model.linear(detail, coords * scale, REPEATING) - 1)
    return (plain + signed if mode == GL.ADD else plain * (1 + signed)).clip(0, 1)


def detail_filters(random: Random) -> None:
    on_last_unit()
    base, detail = colours(random, 8, 16), colours(random, 8, 4)
    texture(base)
    upload(detail, target=DETAIL)
    environment(GL.REPLACE)
    masks = {
        GL.LINEAR_DETAIL_SGIS: [1, 1, 1, 1],
        GL.LINEAR_DETAIL_COLOR_SGIS: [1, 1, 1, 0],
        GL.LINEAR_DETAIL_ALPHA_SGIS: [0, 0, 0, 1],
    }
    for (filtering, mask), mode, lod in product(masks.items(), (GL.ADD, GL.MODULATE), (-0.7, -2.4, -5.0)):
        level, points = (
            -int(random.integers(0, 5)),
            floats(random.permutation(np.c_[[0, -1.5, -3, -4], random.random(4)])),
        )
        gl.TexParameteri(T2D, GL.TEXTURE_MAG_FILTER, filtering)
        gl.TexParameteri(T2D, GL.DETAIL_TEXTURE_MODE_SGIS, mode)
        gl.TexParameteri(T2D, GL.DETAIL_TEXTURE_LEVEL_SGIS, level)
        gl.DetailTexFuncSGIS(T2D, len(points), points)
        coords = sweep_at_lod(lod, 16)
        detailed = with_detail(base, detail, coords, level, mode, model.lod_function(points, lod))
        expect_picture(
            np.where(mask, detailed, model.linear(base, coords, REPEATING)),
            f"filter {filtering:#x}, mode {mode:#x}, LOD {lod}",
            steps=8,
        )


def detail_conditions(random: Random) -> None:
    base, detail = colours(random, 16, 16), colours(random, 8, 8)
    texture(base)
    environment(GL.REPLACE)
    gl.TexParameteri(T2D, GL.TEXTURE_MAG_FILTER, GL.LINEAR_DETAIL_SGIS)
    gl.TexParameteri(T2D, GL.DETAIL_TEXTURE_LEVEL_SGIS, -1)
    gl.DetailTexFuncSGIS(T2D, 1, floats([0, 0.5]))

    def expect(amount: float, lod: float, what: str) -> None:
        expect_picture(with_detail(base, detail, sweep_at_lod(lod, 16), -1, GL.ADD, amount), what, steps=6)

    expect(0, -2, "no detail image")
    upload(detail, GL.RGBA, target=DETAIL)
    expect(0, -2, "another internal format")
    upload(detail, target=DETAIL)
    expect(0.5, -2, "all conditions met")
    expect(0, 0.3, "minified")
    gl.TexParameteri(T2D, GL.TEXTURE_MAX_LEVEL, 0)
    gl.TexParameteri(T2D, GL.TEXTURE_MIN_FILTER, GL.LINEAR_MIPMAP_NEAREST)
    expect(0.5, 0.3, "c is 0.5")


def detail_state(random: Random) -> None:
    def parameters() -> list[Array]:
        return [
            get("GetTexParameteriv", T2D, getattr(GL, f"DETAIL_TEXTURE_{name}_SGIS"))
            for name in ("LEVEL", "MODE", "FUNC_POINTS")
        ]

    name = solid((1, 1, 1, 1))
    gl.PushAttrib(GL.TEXTURE_BIT)
    gl.TexParameteri(T2D, GL.DETAIL_TEXTURE_LEVEL_SGIS, -2)
    gl.DetailTexFuncSGIS(T2D, 3, floats([-1, 1, 0, 0, -2, 0.5]))
    gl.BindTexture(DETAIL, 900)
    expect_equal(parameters(), (-2, GL.ADD, 3), "as set")
    expect_equal(get("GetIntegerv", GL.DETAIL_TEXTURE_2D_BINDING_SGIS), 900, "binding")
    expect_equal(get("GetDetailTexFuncSGIS", T2D, count=6), (-1, 1, 0, 0, -2, 0.5), "points as given")
    gl.ActiveTexture(GL.TEXTURE1)
    expect_equal(get("GetIntegerv", GL.DETAIL_TEXTURE_2D_BINDING_SGIS), 0, "unit 1's binding")
    gl.PopAttrib()
    expect_equal(get("GetIntegerv", GL.DETAIL_TEXTURE_2D_BINDING_SGIS), 0, "binding after PopAttrib")
    expect_equal(parameters(), (-4, GL.ADD, 2), "after PopAttrib")
    expect_equal(get("GetDetailTexFuncSGIS", T2D, count=4), (0, 0, -4, 1), "default function")
    refused: list[tuple[Callable[[], object], int]] = [
        (lambda: gl.BindTexture(DETAIL, name), GL.INVALID_VALUE),
        (lambda: upload(colours(random, 2, 2), level=1, target=DETAIL), GL.INVALID_VALUE),
        (lambda: gl.TexParameteri(T2D, GL.DETAIL_TEXTURE_LEVEL_SGIS, 1), GL.INVALID_VALUE),
        (lambda: gl.TexParameteri(T2D, GL.DETAIL_TEXTURE_MODE_SGIS, GL.BLEND), GL.INVALID_VALUE),
        (lambda: gl.DetailTexFuncSGIS(T2D, -1, floats([0, 0])), GL.INVALID_VALUE),
        (lambda: gl.DetailTexFuncSGIS(GL.TEXTURE_1D, 1, floats([0, 0])), GL.INVALID_ENUM),
    ]
    for number, (call, error) in enumerate(refused):
        call()
        expect_error(error, f"refused call {number}")


# Companions, each on the last of eight units where it has per-unit state


def on_last_unit() -> None:
    """Select unit 7 and feed it coordinate set 0."""
    gl.ActiveTexture(GL.TEXTURE7)
    gl.TexEnvi(ENV, GL.TEXTURE_ENV_COORD_SET_EXT, GL.TEXTURE0_EXT)
    environment(GL.REPLACE)


def companion_sharpen(random: Random) -> None:
    on_last_unit()
    fine, coarse = colours(random, 16, 16), colours(random, 8, 8)
    texture(fine)
    upload(coarse, level=1)
    gl.TexParameteri(T2D, GL.TEXTURE_MAG_FILTER, GL.LINEAR_SHARPEN_SGIS)
    coords = sweep_at_lod(-2, 16)
    expected = 1.5 * model.linear(fine, coords, REPEATING) - 0.5 * model.linear(coarse, coords, REPEATING)
    expect_picture(expected.clip(0, 1), "sharpen", steps=6)


def companion_filter4(random: Random) -> None:
    on_last_unit()
    image = colours(random, 8, 8)
    texture(image, filtering=GL.FILTER4_SGIS)
    expect_picture(model.catmull_rom(image, sweep_at_lod(-2.6, 8)), "filter4", steps=4)


def companion_scale_bias_and_table(random: Random) -> None:
    on_last_unit()
    texel, table = random.integers(0, 64, 4) * 2, colours(random, 256)
    solid(texel / 255)
    gl.TexParameterfv(T2D, GL.POST_TEXTURE_FILTER_SCALE_SGIX, floats([0.5, 1, 0.5, 1]))
    gl.TexParameterfv(T2D, GL.POST_TEXTURE_FILTER_BIAS_SGIX, floats([0.2, 0, 0.4, 0.2]))
    gl.ColorTableSGI(GL.TEXTURE_COLOR_TABLE_SGI, GL.RGBA8, 256, GL.RGBA, GL.UNSIGNED_BYTE, as_bytes(table))
    gl.Enable(GL.TEXTURE_COLOR_TABLE_SGI)
    quad()
    expect_picture(table[texel // (2, 1, 2, 1) + (51, 0, 102, 51), range(4)], "scale, bias, table")


def companion_select(random: Random) -> None:
    on_last_unit()
    texel = colours(random)
    solid(texel, GL.QUAD_LUMINANCE8_SGIS)
    for group in range(4):
        gl.TexParameteri(T2D, GL.QUAD_TEXTURE_SELECT_SGIS, group)
        quad()
        expect_picture([texel[group]] * 3 + [1], f"group {group}")


def companion_lod_bias(random: Random) -> None:
    on_last_unit()
    levels = colours(random, 5)
    texture(np.zeros((16, 16, 4)))
    for level, colour in enumerate(levels):
        upload(np.tile(colour, (16 >> level, 16 >> level, 1)), level=level)
    gl.TexParameteri(T2D, GL.TEXTURE_MIN_FILTER, GL.NEAREST_MIPMAP_NEAREST)
    gl.TexParameterf(T2D, GL.TEXTURE_LOD_BIAS_T_SGIX, 2.0)
    for along, level in (((8, 0), 1), ((0, 8), 3)):
        sweep((0, 0), along, (0, 0))
        expect_picture(levels[level], f"gradient {along}")


def companion_shadow(_: Random) -> None:
    on_last_unit()
    solid((0, 0, 0, 0))
    gl.TexImage2D(T2D, 0, GL.DEPTH_COMPONENT16_SGIX, 1, 1, 0, GL.DEPTH_COMPONENT, GL.FLOAT, floats([0.5]))
    gl.TexParameteri(T2D, GL.TEXTURE_COMPARE_SGIX, 1)
    gl.TexParameterf(T2D, GL.SHADOW_AMBIENT_SGIX, 0.25)
    for r, light in ((0.4, 1), (0.6, 0.25)):
        gl.TexCoord3f(0.5, 0.5, r)
        quad()
        expect_picture([light] * 3 + [1], f"r = {r}")


def companion_point_texgen(random: Random) -> None:
    image = colours(random, 1, 8)
    texture(image, filtering=GL.NEAREST)
    gl.TexGeni(GL.S, GL.TEXTURE_GEN_MODE, GL.OBJECT_DISTANCE_TO_POINT_SGIS)
    gl.TexGenfv(GL.S, GL.OBJECT_POINT_SGIS, floats([0, 0, 2, 2]))
    gl.Enable(GL.TEXTURE_GEN_S)
    quad()
    expect_picture(image[0, int(3**0.5 % 1 * 8)], "every corner is sqrt(3) from the point")


def companion_add_env_in_ext(random: Random) -> None:
    on_last_unit()
    primary, texel, constant, bias = colours(random, 4) * [[0.4], [1], [0.4], [0.2]]
    solid(texel)
    environment(GL.ADD)
    gl.Color4fv(floats(primary))
    gl.TexEnvfv(ENV, GL.TEXTURE_ENV_COLOR, floats(constant))
    gl.TexEnvfv(ENV, GL.TEXTURE_ENV_BIAS_SGIX, floats(bias))
    quad()
    expect_picture(np.append((primary + texel * constant + bias)[:3], primary[3] * texel[3]), "SGIX add")


def companion_pixel_texture(random: Random) -> None:
    gl.ActiveTexture(GL.TEXTURE7)
    table, pixels = colours(random, 4, 4, 4, 4), colours(random, SIZE, SIZE)
    texture(table)
    environment(GL.REPLACE)
    gl.Enable(GL.PIXEL_TEXTURE_SGIS)
    gl.WindowPos2i(0, 0)
    gl.DrawPixels(SIZE, SIZE, GL.RGBA, GL.UNSIGNED_BYTE, as_bytes(pixels))
    expect_picture(model.linear(table, pixels, [GL.REPEAT] * 4), "an image through a 4D table", steps=6)


def texcombine_environment_in_multiple_textures(random: Random) -> None:
    primary, first, image = colours(random), colours(random), colours(random, 1, 2)
    gl.Color4fv(floats(primary))
    solid(first, GL.ALPHA)
    quad()
    expect_picture(primary * (1, 1, 1, first[3]), "one texture keeps its format")
    gl.CurrentTextureIndex(1)
    texture(image, filtering=GL.NEAREST)
    gl.TexCoord2f(0.75, 0.5)
    environment(GL.REPLACE)
    quad()
    expect_picture((image[0, 1] + (0, 0, 0, first[3])).clip(0, 1), "set 1, unit 0's environment")


def texture4d_minification(random: Random) -> None:
    image = colours(random, 4, 1, 1, 1)
    texture(image)
    gl.TexParameteri(T4D, GL.TEXTURE_MIN_FILTER, GL.NEAREST)
    coords = sweep((0, 0, 0, 0.07), (0, 0, 0, 1), (0, 0, 0, 0))
    expect_picture(model.linear(image, coords, [GL.REPEAT] * 4), "magnified", steps=6)
    coords = sweep((0, 0, 0, 0.07), (0, 0, 0, 48), (0, 0, 0, 0))
    expect_picture(image[(coords[..., 3] * 4).astype(int) % 4, 0, 0, 0], "minified by q alone")


def projective_beside_incomplete(random: Random) -> None:
    image = colours(random, 1, 4)
    texture(image, filtering=GL.NEAREST)
    gl.ActiveTexture(GL.TEXTURE1)
    gl.Enable(T2D)
    gl.TexCoord4f(1.25, 1.0, 0.0, 2.0)
    quad()
    expect_picture(image[0, 2], "s / q on unit 0, unit 1 off")
