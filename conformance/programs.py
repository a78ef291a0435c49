#!/usr/bin/python3
"""Run unmodified Debian programs on a libGL, and compare their frames with Mesa's.

Each program must first stay alive and put a picture on the screen. It is then
recorded on Mesa with apitrace, and the recording is replayed on both.
"""

import argparse
import io
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
from PIL import Image, ImageFilter

import harness

TRACERS = harness.SYSTEM_LIBRARIES / "apitrace/wrappers"
GL_1_5 = {"MESA_GL_VERSION_OVERRIDE": "1.5", "MESA_EXTENSION_MAX_YEAR": "2003"}
WITH_FRAMEBUFFERS = {
    "MESA_EXTENSION_MAX_YEAR": "2005",
    "MESA_EXTENSION_OVERRIDE": "-GL_ARB_vertex_shader -GL_ARB_fragment_shader",
}
LAST_FRAME = 120
CHANNEL_TOLERANCE = 16
WRONG_PIXELS_ALLOWED = 0.01


@contextmanager
def running(command: list[str], env: harness.Env) -> Iterator[subprocess.Popen[bytes]]:
    with tempfile.TemporaryDirectory() as home:
        quiet = dict(env, HOME=home, SDL_AUDIODRIVER="dummy", ALSOFT_DRIVERS="null")
        null = subprocess.DEVNULL
        process = subprocess.Popen(command, env=quiet, cwd=home, stdin=null, stdout=null, stderr=null)
        try:
            yield process
        finally:
            process.terminate()  # apitrace flushes its file on this signal
            with suppress(subprocess.TimeoutExpired):
                process.wait(5)
            process.kill()
            process.wait()


def screen_is_blank(env: harness.Env) -> bool:
    shot = subprocess.run(["import", "-window", "root", "ppm:-"], env=env, capture_output=True, check=True)
    return Image.open(io.BytesIO(shot.stdout)).getcolors(2) is not None


def live_fault(command: list[str], seconds: float, env: harness.Env) -> str | None:
    with running(command, env) as process:
        time.sleep(seconds)
        deadline = time.monotonic() + 3 * seconds
        while process.poll() is None and screen_is_blank(env):
            if time.monotonic() > deadline:
                return "draws nothing"
        return None if process.poll() is None else f"exits with status {process.returncode}"


def record(api: str, command: list[str], seconds: float, env: harness.Env, trace: Path) -> int | None:
    """Record the program on Mesa and return the number of the call that ends the frame to compare."""
    tracing = {"LD_PRELOAD": str(TRACERS / f"{api}trace.so"), "TRACE_FILE": str(trace)}
    with running(command, GL_1_5 | env | tracing):
        time.sleep(seconds)
    dump = subprocess.run(
        ["apitrace", "dump", "--color=never", "--grep=SwapBuffers", trace], capture_output=True, text=True
    )
    swaps = re.findall(r"^(\d+) (?:@\d+ )?(?:glX|egl)SwapBuffers", dump.stdout, re.M)[:-1][:LAST_FRAME]
    return int(swaps[-1]) if swaps else None


def replay(trace: Path, call: int, env: harness.Env, picture: Path) -> np.ndarray | None:
    prefix = trace.with_name("frame")
    command = ["glretrace", "--benchmark", "--no-context-check", "-s", str(prefix), "-S", str(call), str(trace)]
    try:
        subprocess.run(command, env=env, capture_output=True, timeout=300)
    except subprocess.TimeoutExpired:
        return None
    for written in trace.parent.glob("frame*.png"):
        image = Image.open(written).convert("RGB")
        image.save(picture)
        written.unlink()
        # The blur forgives the half-pixel freedom that OpenGL leaves to lines and points.
        return np.asarray(image.filter(ImageFilter.BoxBlur(2)), dtype=int)
    return None


def check(line: str, base: harness.Env, args: argparse.Namespace) -> tuple[bool, str]:
    name, api, seconds, *command = line.split()
    env = harness.with_lib(base, args.lib)
    if not args.replay_only and (fault := live_fault(command, float(seconds), env)):
        return False, fault
    with tempfile.TemporaryDirectory() as scratch:
        trace = Path(scratch) / "run.trace"
        call = record(api, command, float(seconds), base | WITH_FRAMEBUFFERS if args.framebuffers else base, trace)
        out = args.out or Path(scratch)
        expected = replay(trace, call, base, out / f"{name}-mesa.png") if call else None
        if call is None or expected is None or not expected.any():
            return False, "could not be recorded on Mesa"
        actual = replay(trace, call, env, out / f"{name}-this.png")
    if actual is None or actual.shape != expected.shape:
        return False, "replay gives no frame"
    drawn = max((expected.max(axis=2) > 0).sum(), expected[..., 0].size // 20)
    wrong = (abs(actual - expected).max(axis=2) > CHANNEL_TOLERANCE).sum() / drawn
    return bool(wrong <= WRONG_PIXELS_ALLOWED), f"{wrong:.2%} of drawn pixels differ"


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--list", type=Path, default=harness.HERE / "programs.txt")
    parser.add_argument("--only", default="", help="run the programs whose name matches this pattern")
    parser.add_argument("--out", type=Path, help="an existing folder in which to keep both pictures")
    parser.add_argument("--replay-only", action="store_true")
    parser.add_argument("--framebuffers", action="store_true", help="record with Mesa offering framebuffer objects too")
    args = parser.parse_args()
    lines = [line for line in harness.read_list(args.list) if re.search(args.only, line.split()[0])]
    tally = harness.Tally("programs", args.lib)
    with harness.display() as base:
        for line in lines:
            ok, note = check(line, base, args)
            if ok:
                print(f"pass {line.split()[0]}: {note}", flush=True)
            tally.record(line.split()[0], None if ok else note)
    tally.finish()


if __name__ == "__main__":
    main()
