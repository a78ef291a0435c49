#!/usr/bin/python3
"""Run a small program of each toolkit through `texenv run`, by both routes, and look at the screen."""

import argparse
import re
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image, ImageGrab

import harness

PROGRAMS = harness.HERE / "toolkits"
LIBRARIES = {"sdl2.c": "-lSDL2", "glfw.c": "-lglfw", "freeglut.c": "-lglut"}
ON_X11 = [*LIBRARIES, "pyopengl.py", "qt5.py", "gtk3.py"]
FALL_BACK = ["gtk3.py"]
Screen = tuple[harness.Env, Callable[[], Image.Image]]


@contextmanager
def x11() -> Iterator[Screen]:
    with harness.display() as env:
        yield env, lambda: ImageGrab.grab(xdisplay=env["DISPLAY"])


@contextmanager
def weston(backend: str) -> Iterator[Screen]:
    with harness.display() as base:
        env = {name: value for name, value in base.items() if name != "DISPLAY"}
        folder = Path(env["XDG_RUNTIME_DIR"])
        # Debian's GLFW for Wayland cannot be installed beside the one for X11.
        subprocess.run(["apt-get", "-qq", "download", "libglfw3-wayland"], cwd=folder, check=True, capture_output=True)
        subprocess.run(["dpkg", "-x", *folder.glob("*.deb"), folder], check=True)
        glfw = next(folder.rglob("libglfw.so.3")).parent
        options = [f"--backend={backend}-backend.so", "--use-pixman", "--debug", "--no-config", "--socket=wayland-1"]
        server = subprocess.Popen(["weston", *options], env=base, stderr=subprocess.DEVNULL)
        env |= {"WAYLAND_DISPLAY": "wayland-1", "SDL_VIDEODRIVER": "wayland", "LD_LIBRARY_PATH": str(glfw)}

        def photograph() -> Image.Image:
            with tempfile.TemporaryDirectory() as scratch:
                subprocess.run(["weston-screenshooter"], cwd=scratch, env=env, check=True, timeout=60)
                return Image.open(next(Path(scratch).iterdir())).copy()

        try:
            soon((folder / "wayland-1").exists)
            yield env, photograph
        finally:
            server.terminate()
            server.wait()


def soon(holds: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + 20
    while not holds():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.2)
    return True


def command_for(program: str, scratch: Path) -> list[str]:
    if program not in LIBRARIES:
        return ["/usr/bin/python3", str(PROGRAMS / program)]
    subprocess.run(["cc", PROGRAMS / program, "-o", scratch / "program", LIBRARIES[program], "-lGL"], check=True)
    return [str(scratch / "program")]


def fault(launcher: list[str], program: str, screen: Screen) -> str | None:
    env, photograph = screen
    command = ["timeout", "120", *launcher, *command_for(program, Path(env["XDG_RUNTIME_DIR"]))]
    with subprocess.Popen(command, env=env, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        report = process.stdout.readline().strip()
        if not report.startswith("falls back" if program in FALL_BACK else "texenv"):
            return f"it says {report!r}"
        window = 200 * 200
        if program not in FALL_BACK and not soon(lambda: green_pixels(photograph()) == window):
            return f"{green_pixels(photograph())} of {window} pixels are green"
    return f"status {process.returncode}" if process.returncode else None


def green_pixels(picture: Image.Image) -> int:
    return list(picture.convert("RGB").getdata()).count((0, 255, 0))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texenv", help="the texenv program")
    parser.add_argument("--only", default="", help="run the checks that match this pattern")
    args = parser.parse_args()
    tally = harness.Tally("toolkits", args.texenv)
    systems = [
        ("X11", x11(), ON_X11),
        ("headless Weston", weston("headless"), ["glfw.c"]),
        # SDL 2.26 crashes as it starts if there is no keyboard or pointer, and headless Weston has none.
        ("Weston in Xvfb", weston("x11"), ["sdl2.c"]),
    ]
    for system, opening, programs in systems:
        with opening as screen:
            for program, route in ((program, route) for program in programs for route in ["vendor", "drop-in"]):
                name = f"{Path(program).stem} on {system}, {route}"
                if re.search(args.only, name):
                    tally.record(name, fault([args.texenv, "run", "--route", route, "--"], program, screen))
    tally.finish()


if __name__ == "__main__":
    main()
