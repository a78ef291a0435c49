"""Random programs whose results the specifications define. `shaders.py` runs this once for each library.

random_shaders.py KIND FIRST_SEED END_SEED FILE.npy
"""

import sys
from random import Random

import numpy as np

import scene
from gl import GL, expect_error, floats, get, gl, open_context, picture

UNITS = 3
TEMPORARIES = 4
VECTOR_OPS = {
    1: "ABS FLR FRC LIT MOV",
    2: "ADD DP3 DP4 DPH DST MAX MIN MUL SGE SLT SUB XPD",
    3: "MAD",
}
STATE = """
    material.diffuse material.back.emission light[1].diffuse light[1].position light[1].half light[1].attenuation
    light[1].spot.direction lightmodel.ambient lightmodel.scenecolor lightprod[1].specular fog.color fog.params
    matrix.mvp.row[0] matrix.modelview.invtrans.row[1] matrix.texture[1].row[2] matrix.program[2].transpose.row[1]
""".split()


def vector(random: Random, low: float = 0, high: float = 1) -> np.ndarray:
    return floats([random.uniform(low, high) for _ in range(4)])


class Assembly:
    """The text of one ARB program."""

    def __init__(self, random: Random, is_vertex: bool) -> None:
        self.random, self.is_vertex = random, is_vertex
        stage = "vertex" if is_vertex else "fragment"
        self.inputs = [f"{stage}.color", *(f"{stage}.texcoord[{unit}]" for unit in range(UNITS))]
        self.inputs += ["vertex.normal", "vertex.attrib[6]"] if is_vertex else []
        own = "texgen[1].eye.t clip[2].plane point.attenuation" if is_vertex else "texenv[1].color depth.range"
        self.state = STATE + own.split()
        self.lines = ["!!ARBvp1.0" if is_vertex else "!!ARBfp1.0"]

    def add(self, statement: str) -> None:
        self.lines.append(statement + ";")

    def temporary(self) -> str:
        return f"t{self.random.randrange(TEMPORARIES)}"

    def register(self) -> str:
        random = self.random
        parameters = [
            f"program.{random.choice(['env', 'local'])}[{random.randrange(4)}]",
            f"state.{random.choice(self.state)}",
            "{" + ", ".join(f"{value:.3f}" for value in vector(random, -1)[: random.randint(1, 4)]) + "}",
        ]
        return random.choices([self.temporary(), random.choice(self.inputs), random.choice(parameters)], [5, 3, 2])[0]

    def operand(self) -> str:
        swizzle = "".join(self.random.choices("xyzw", k=self.random.choice([0, 0, 1, 4])))
        return self.random.choice(["", "", "-"]) + self.register() + ("." + swizzle if swizzle else "")

    def instruction(self) -> None:
        random, is_vertex = self.random, self.is_vertex
        mask = "".join(lane for lane in "xyzw" if random.random() < 0.7) or "xyzw"
        saturates = "" if is_vertex else random.choice(["", "", "_SAT"])
        kind = random.choices(["vector", "scalar", "swizzle", "own"], [6, 2, 1, 2])[0]
        if kind == "vector":
            count = random.choice([1, 2, 2, 3])
            op = random.choice((VECTOR_OPS[count] + (" CMP LRP" if count == 3 and not is_vertex else "")).split())
            operands = [self.operand() for _ in range(count)]
            if op in ("FLR", "FRC", "SGE", "SLT", "CMP", "LIT"):
                # An interpolated value may miss a whole number, or its twin, by its last bit.
                self.add(f"MAD safe, {operands[0]}, 1.37, 0.21")
                operands[0] = "safe"
            if op == "LIT":
                self.add("MAX safe.w, safe, 0.5")
            mask = mask.replace("w", "") or "x" if op == "XPD" else mask
        elif kind == "scalar":
            op = random.choice(("EX2 LG2 POW RCP RSQ " + ("EXP LOG" if is_vertex else "COS SCS SIN")).split())
            self.add(f"MAX safe, {self.operand()}, 0.3")
            self.add("MIN safe, safe, 1.9")
            self.add("MUL safe, safe, 1.03")
            operands = [f"safe.{lane}" for lane in random.sample("xyzw", 2 if op == "POW" else 1)]
            mask = "xy" if op == "SCS" else mask
        elif kind == "swizzle":
            op = "SWZ"
            operands = [self.register(), *(random.choice(["", "-"]) + random.choice("01xyzw") for _ in range(4))]
        elif is_vertex:
            self.add(f"FRC safe, {random.choice(self.inputs[:-2])}")
            self.add("MUL safe, safe, 2.9")
            self.add("ARL address.x, safe.y")
            op, operands = "MOV", [f"table[address.x + {random.randrange(2)}]"]
        else:
            unit, op = random.randrange(UNITS), random.choice(["TEX", "TXP", "TXB"])
            self.add(f"MOV safe, {self.operand()}")
            self.add("MAX safe.w, safe, 0.7")
            self.add(f"{op} safe, safe, texture[{unit}], {'3D' if unit == 2 else '2D'}")
            self.add("MAD seen, safe, 0.3, seen")
            op, operands = "MOV", ["safe"]
        self.add(f"{op}{saturates} {self.temporary()}.{mask}, {', '.join(operands)}")

    def load(self) -> None:
        random = self.random
        invariant = self.is_vertex and random.random() < 0.5
        if invariant:
            self.add("OPTION ARB_position_invariant")
        elif not self.is_vertex and random.random() < 0.4:
            self.add(f"OPTION ARB_fog_{random.choice(['linear', 'exp', 'exp2'])}")
        self.add("TEMP safe, seen, " + ", ".join(f"t{n}" for n in range(TEMPORARIES)))
        if self.is_vertex:
            self.add("ADDRESS address")
            self.add("PARAM table[] = { program.env[8..9], { 0.3, 0.9, 0.1, 0.6 }, program.local[8] }")
        self.add("MOV seen, 0")
        for n in range(TEMPORARIES):
            self.add(f"MOV t{n}, {random.choice(self.inputs)}")
        for _ in range(random.randint(3, 10)):
            self.instruction()
        self.add("ADD safe, t0, t1")
        self.add("ADD safe, safe, seen")
        self.add("MAD result.color, safe, 0.2, 0.4")
        if self.is_vertex:
            for result in ["color.secondary", "fogcoord", *(f"texcoord[{unit}]" for unit in range(UNITS))]:
                self.add(f"MAX safe, {self.temporary()}, 0.2")
                self.add(f"MIN result.{result}, safe, 1.2")
            for row, lane in enumerate("" if invariant else "xyzw"):
                self.add(f"DP4 result.position.{lane}, state.matrix.mvp.row[{row}], vertex.position")
        elif random.random() < 0.2:
            self.add("ADD safe, t2, 0.33")
            self.add("KIL safe")
        target = GL.VERTEX_PROGRAM_ARB if self.is_vertex else GL.FRAGMENT_PROGRAM_ARB
        text = "\n".join([*self.lines, "END"]).encode()
        # Mesa 22 can crash when a program that has drawn gets a new string.
        gl.BindProgramARB(target, get("GenProgramsARB", 1))
        gl.ProgramStringARB(target, GL.PROGRAM_FORMAT_ASCII_ARB, len(text), text)
        expect_error(GL.NO_ERROR, text.decode())
        for index in range(10):
            gl.ProgramEnvParameter4fvARB(target, index, vector(random, -1))
            gl.ProgramLocalParameter4fvARB(target, index, vector(random, -1))
        gl.Enable(target)


def fragment_shader(random: Random) -> None:
    """Mesa runs the halves of a pair, and the routes of a pass, one after the other. These shaders cannot tell."""
    ops = {1: ["MOV"], 2: ["ADD", "MUL", "SUB", "DOT3", "DOT4"], 3: ["MAD", "LERP", "CND", "CND0", "DOT2_ADD"]}
    bits = [GL.COMP_BIT_ATI, GL.BIAS_BIT_ATI, GL.NEGATE_BIT_ATI, getattr(GL, "2X_BIT_ATI")]
    scales = [0, 0, 0, getattr(GL, "2X_BIT_ATI"), GL.HALF_BIT_ATI, GL.QUARTER_BIT_ATI]

    def arguments(op: str, count: int, sources: list[int]) -> list[int]:
        result = []
        for source in random.choices(sources, k=count):
            replicate = random.choice([GL.NONE, GL.NONE, GL.NONE, GL.RED, GL.GREEN, GL.BLUE, GL.ALPHA])
            result += [source, replicate, sum(bit for bit in bits if random.random() < 0.2)]
        if op in ("LERP", "CND", "CND0"):
            # A blend factor must lie in 0..1, and a condition must not sit on its threshold.
            place = 0 if op == "LERP" else 6
            result[place : place + 3] = [GL.REG_2_ATI, GL.NONE, GL.BIAS_BIT_ATI if op == "CND0" else 0]
        if op == "DOT2_ADD":
            # Mesa 22 adds the blue of the second argument, where the text adds that of the third.
            result[6:] = result[3:6]
        return result

    gl.BeginFragmentShaderATI()
    gl.SetFragmentShaderConstantATI(GL.CON_1_ATI, vector(random))
    passes = random.randint(1, 2)
    for number in range(passes):
        for unit in range(UNITS):
            coords = GL.REG_0_ATI + unit if number and unit < 2 else GL.TEXTURE0 + unit
            swizzle = random.choice([GL.SWIZZLE_STQ_ATI, GL.SWIZZLE_STQ_DQ_ATI]) if unit == 1 and not number else None
            gl.SampleMapATI(GL.REG_0_ATI + unit, coords, swizzle or GL.SWIZZLE_STR_ATI)
        sources = [GL.REG_0_ATI, GL.REG_1_ATI, GL.REG_2_ATI] * 2 + [GL.CON_0_ATI, GL.CON_1_ATI, GL.ONE]
        sources += [GL.PRIMARY_COLOR] * 2 if number == passes - 1 else []
        for _ in range(random.randint(1, 4)):
            count, register = random.randint(1, 3), GL.REG_0_ATI + random.randrange(2)
            op, modifiers = random.choice(ops[count]), random.choice(scales) | random.choice([0, GL.SATURATE_BIT_ATI])
            define = getattr(gl, f"ColorFragmentOp{count}ATI")
            define(getattr(GL, f"{op}_ATI"), register, random.randrange(8), modifiers, *arguments(op, count, sources))
            if op != "DOT4" and random.random() < 0.6:
                count = random.randint(1, 3)
                op = random.choice([op for op in ops[count] if "DOT" not in op])
                untouched = [source for source in sources if source != register]
                define = getattr(gl, f"AlphaFragmentOp{count}ATI")
                define(getattr(GL, f"{op}_ATI"), register, random.choice(scales), *arguments(op, count, untouched))
    # Mesa fogs a colour that it has not clamped.
    gl.ColorFragmentOp1ATI(GL.MOV_ATI, GL.REG_0_ATI, GL.NONE, GL.SATURATE_BIT_ATI, GL.REG_0_ATI, GL.NONE, GL.NONE)
    gl.EndFragmentShaderATI()
    gl.SetFragmentShaderConstantATI(GL.CON_0_ATI, vector(random))
    gl.Enable(GL.FRAGMENT_SHADER_ATI)


def set_state(random: Random) -> None:
    for unit in range(UNITS):
        gl.ActiveTexture(GL.TEXTURE0 + unit)
        gl.TexEnvfv(GL.TEXTURE_ENV, GL.TEXTURE_ENV_COLOR, vector(random))
        gl.TexGenfv(GL.T, GL.EYE_PLANE, vector(random))
        shape = (2, 2, 2) if unit == 2 else (2, 2)
        scene.texture(0.4 + 0.6 * scene.colours(np.random.default_rng(random.getrandbits(32)), *shape))
    for mode in (GL.MATRIX2_ARB, GL.MODELVIEW):
        gl.MatrixMode(mode)
        gl.LoadIdentity()
        gl.Rotatef(random.uniform(-25, 25), *vector(random, 0.1)[:3])
    for name in (GL.DIFFUSE, GL.SPECULAR, GL.POSITION, GL.SPOT_DIRECTION):
        gl.Lightfv(GL.LIGHT1, name, vector(random))
    gl.Lightf(GL.LIGHT1, GL.SPOT_CUTOFF, random.uniform(10, 80))
    for name in (GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR, GL.EMISSION):
        gl.Materialfv(GL.FRONT_AND_BACK, name, vector(random))
    gl.Fogfv(GL.FOG_COLOR, vector(random))
    gl.Fogf(GL.FOG_END, random.uniform(1, 2))
    # Mesa fogs a colour sum that it has not clamped, so the two take turns.
    fogs, sums = random.random() < 0.3, random.random() < 0.4
    (gl.Enable if fogs else gl.Disable)(GL.FOG)
    (gl.Enable if sums and not fogs else gl.Disable)(GL.COLOR_SUM)


def draw(kind: str, random: Random) -> np.ndarray:
    set_state(random)
    if kind == "fragment_shader":
        fragment_shader(random)
    if kind in ("vertex_program", "both_programs"):
        Assembly(random, is_vertex=True).load()
    if kind in ("fragment_program", "both_programs"):
        Assembly(random, is_vertex=False).load()
    gl.Clear(GL.COLOR_BUFFER_BIT)
    gl.Begin(GL.TRIANGLE_STRIP)
    for x, y in ((-1, -1), (1, -1), (-1, 1), (1, 1)):
        gl.Color4fv(vector(random))
        gl.SecondaryColor3fv(vector(random, 0, 0.3))
        gl.Normal3fv(vector(random, -1))
        gl.VertexAttrib4fvARB(6, vector(random))
        for unit in range(UNITS):
            gl.MultiTexCoord4fv(GL.TEXTURE0 + unit, vector(random, 0.3, 1.3))
        gl.Vertex3f(0.9 * x, 0.9 * y, random.uniform(-0.3, 0.3))
    gl.End()
    expect_error(GL.NO_ERROR, kind)
    return picture()


if __name__ == "__main__":
    open_context()
    seeds = range(int(sys.argv[2]), int(sys.argv[3]))
    np.save(sys.argv[4], [draw(sys.argv[1], Random(seed)) for seed in seeds])
