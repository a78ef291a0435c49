"""Building programs for Windows, and running them under a Wine of their own."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import harness

SOURCES = harness.HERE / "windows"


@dataclass
class Outcome:
    status: int | None
    output: str

    def fault(self) -> str | None:
        # The library catches one panic of wgpu's on purpose, and then shows frames through GDI.
        if self.status == 0 and not re.search(r"panicked.*\n(?!Unable to create Win32 surface)", self.output):
            return None
        ending = "no end in time" if self.status is None else f"status {self.status}"
        return f"{ending}: {' / '.join(self.output.strip().splitlines()[-3:])}"


@dataclass
class Wine:
    bits: int
    folder: Path
    env: harness.Env
    # The command that Wine's own programs are started through.
    launcher: Sequence[str]

    def tool(self, name: str) -> str:
        return f"{'x86_64' if self.bits == 64 else 'i686'}-w64-mingw32-{name}"

    def compile(self, source: Path, output: str, options: Sequence[str | Path] = ()) -> None:
        shared = ["-shared", "-Wl,--kill-at"] if output.endswith(".dll") else []
        flags = ["-O1", "-Wall", "-Wextra", "-Werror", "-static", *shared]
        subprocess.run([self.tool("gcc"), *flags, source, "-o", self.folder / output, *options], check=True)

    def run(self, program: str, *arguments: str | Path, seconds: int = 300, variables: harness.Env = {}) -> Outcome:
        # Wine's services would hold a pipe open.
        with tempfile.TemporaryFile("w+", errors="replace") as output:
            try:
                status = subprocess.run(
                    [*self.launcher, "wine", self.folder / program, *arguments],
                    cwd=self.folder,
                    env={name: value for name, value in (self.env | variables).items() if value},
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=output,
                    timeout=seconds,
                ).returncode
            except subprocess.TimeoutExpired:
                status = None
            output.seek(0)
            return Outcome(status, output.read())


def overrides(opengl32: str) -> str:
    """Choose the order in which native and built-in OpenGL are tried, and keep Wine from installing or debugging."""
    return f"mscoree,mshtml,winemenubuilder.exe,winedbg.exe=;opengl32={opengl32}"


@contextmanager
def started(bits: int, work: Path, launcher: Sequence[str] = ()) -> Iterator[Wine]:
    """Yield a Wine with an empty folder for programs. Its prefix stays in `work`, since making one is slow."""
    folder = work.resolve() / "programs"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    with harness.display() as base:
        env = {name: value for name, value in base.items() if not name.startswith(("TEXENV_", "WGPU_"))}
        env |= {"WINEPREFIX": str(folder.with_name("prefix")), "WINEARCH": f"win{bits}", "WINEDEBUG": "-all"}
        # Wine's Direct3D 12 cannot make wgpu's device on lavapipe.
        env |= {"WINEDLLOVERRIDES": overrides("n,b"), "WGPU_BACKEND": "vulkan", "LC_ALL": "C.UTF-8"}
        wine = Wine(bits, folder, env, launcher)
        wine.compile(SOURCES / "bcryptprimitives.c", "bcryptprimitives.dll")
        Path(env["WINEPREFIX"]).mkdir(exist_ok=True)
        quiet = subprocess.DEVNULL
        subprocess.run([*launcher, "wineserver", "--persistent=60"], env=env, stdout=quiet, stderr=quiet, check=True)
        try:
            subprocess.run([*launcher, "wineboot"], env=env, stdout=quiet, stderr=quiet, check=True, timeout=900)
            yield wine
        finally:
            subprocess.run([*launcher, "wineserver", "--kill"], env=env)
