"""What the checks share: a private X display, an environment that picks a libGL, and the count of results."""

import argparse
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

HERE = Path(__file__).resolve().parent
SYSTEM_LIBRARIES = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH"))
Env = dict[str, str]


def parser(description: str | None) -> argparse.ArgumentParser:
    result = argparse.ArgumentParser(description=description)
    result.add_argument("lib", help="a folder that holds libGL.so.1 or libGLX_texenv.so.0, or 'mesa', or 'zink'")
    return result


def command(text: str) -> list[str]:
    """Split an argument that holds a command, or nothing. The command then works from any folder."""
    words = text.split()
    return [os.path.abspath(shutil.which(words[0]) or words[0]), *words[1:]] if words else []


@contextmanager
def display(depth: int = 24, options: Sequence[str] = ()) -> Iterator[Env]:
    """Start Xvfb on a free display and yield an environment that points at it."""
    screen = ["-screen", "0", f"1280x1100x{depth}"]
    with tempfile.TemporaryDirectory() as scratch:
        server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", *screen, "-nolisten", "tcp", "-noreset", *options],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        try:
            assert server.stdout
            number = server.stdout.readline().strip()
            yield dict(os.environ, DISPLAY=f":{number}", XDG_RUNTIME_DIR=scratch)
        finally:
            server.terminate()
            server.wait()


def with_lib(env: Env, lib: str) -> Env:
    """Return `env` changed so that a program loads the OpenGL that `lib` names."""
    if lib == "mesa":
        return env
    if lib == "zink":
        return dict(env, LIBGL_ALWAYS_SOFTWARE="1", GALLIUM_DRIVER="zink")
    folder = Path(lib).resolve()
    if (folder / "libGLX_texenv.so.0").exists():
        return as_vendor(env, folder)
    if not (folder / "libGL.so.1").exists():
        sys.exit(f"no libGL.so.1 in {lib}")
    return dict(env, LD_LIBRARY_PATH=str(folder))


def as_vendor(env: Env, folder: Path) -> Env:
    """Reach the library through libglvnd, which would fall back to Mesa without a word if it did not load."""
    env = dict(env, LD_LIBRARY_PATH=str(folder), __GLX_VENDOR_LIBRARY_NAME="texenv")
    env["__EGL_VENDOR_LIBRARY_FILENAMES"] = str(folder / "texenv.json")
    report = subprocess.run(["glxinfo", "-B"], env=env, capture_output=True, text=True).stdout
    if "renderer string: texenv" not in report:
        sys.exit(f"libglvnd does not load the vendor library in {folder}")
    return env


def read_list(path: Path) -> list[str]:
    lines = (line.strip() for line in path.read_text().splitlines())
    return [line for line in lines if line and not line.startswith("#")]


class Tally:
    """Counts one script's results. Only texenv's listed failures are forgiven, and only while they last."""

    def __init__(self, script: str, lib: str) -> None:
        listed = [] if lib in ("mesa", "zink") else read_list(HERE / "known-failures.txt")
        rows = (line.split(" | ", 2) for line in listed)
        self.reasons = {name: reason for owner, name, reason in rows if owner == script}
        self.passed = self.failed = self.known = 0

    def record(self, name: str, fault: str | None) -> None:
        reason = self.reasons.get(name)
        if fault and reason:
            self.known += 1
            print(f"known {name}: {reason}", flush=True)
        elif fault or reason and not reason.startswith("Sometimes: "):
            self.failed += 1
            print(f"FAIL {name}: {fault or 'passes now, so remove it from known-failures.txt'}", flush=True)
        else:
            self.passed += 1

    def finish(self) -> NoReturn:
        known = f", {self.known} known to fail" if self.known else ""
        print(f"{self.passed} passed, {self.failed} failed{known}")
        sys.exit(0 if self.passed + self.known and not self.failed else 1)
