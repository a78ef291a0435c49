#!/usr/bin/python3
"""Build the C library's cases for 32-bit x86, and run them on the 32-bit library."""

import argparse
import re
import subprocess
import tempfile
from pathlib import Path

import harness

CAPI = harness.HERE.parent / "capi"
FILES = ["gl", "extensions", "gles", "egl", "glx"]


def listed_cases(file: str) -> list[str]:
    """Those that `make test` runs as they are."""
    table = (CAPI / "tests/programs/main.rs").read_text()
    return re.findall(r"\w+", re.findall(rf"\n    {file}, .* => {{([^}}]*)}}", table)[0])


def build(file: str, lib: Path, program: Path) -> None:
    # The headers of GL and X11 serve both sizes. This system may lack a 32-bit Xlib, so the loader resolves its names.
    stand_in = program.with_name("libX11.so.6")
    subprocess.run(
        ["i686-linux-gnu-gcc", "-shared", "-xc", "/dev/null", "-o", stand_in], check=True, cwd=program.parent
    )
    options = ["-Wall", "-Wextra", "-Werror", "-pthread", "-I", str(CAPI / "include"), "-idirafter", "/usr/include"]
    libraries = ["-L", str(lib), "-L.", "-Wl,--no-as-needed,--unresolved-symbols=ignore-all,--export-dynamic"]
    libraries += ["-lGL", "-l:libX11.so.6", "-lm"]
    source = CAPI / f"tests/c/{file}.c"
    subprocess.run(["i686-linux-gnu-gcc", *options, source, "-o", program, *libraries], check=True, cwd=program.parent)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lib", type=Path, help="a folder that holds the 32-bit libGL.so.1")
    parser.add_argument("--launcher", type=harness.command, default=[], help="a command that starts each program")
    parser.add_argument("--only", default="", help="run the cases that match this pattern")
    args = parser.parse_args()
    lib, tally = args.lib.resolve(), harness.Tally("linux32", str(args.lib))
    with harness.display() as env, tempfile.TemporaryDirectory(dir="/tmp") as scratch:
        for file in FILES:
            program = Path(scratch, file)
            build(file, lib, program)
            for name in (name for name in listed_cases(file) if re.search(args.only, name)):
                display = [] if file == "glx" else ["-u", "DISPLAY"]
                command = [*args.launcher, "env", *display, f"LD_LIBRARY_PATH={lib}", "timeout", "300", program, name]
                done = subprocess.run(command, env=env, capture_output=True, text=True)
                has_failed = done.returncode != 0 or "panicked" in done.stderr
                tally.record(name, f"status {done.returncode}: {done.stderr.strip()[-300:]}" if has_failed else None)
    tally.finish()


if __name__ == "__main__":
    main()
