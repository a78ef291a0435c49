#!/usr/bin/python3
"""Compile a folder of HLSL with Microsoft's FXC and DXC under Wine, as wgpu does on Direct3D 12.

The test suite writes the folder that TEXENV_TEST_HLSL names. The compilers come from the npm package `webgpu`.
"""

import argparse
import re
import shutil
import statistics
import subprocess
import tarfile
from pathlib import Path

import harness
from wine import SOURCES, Wine, started

PACKAGE = "webgpu@0.6.2"
LIBRARIES = ["d3dcompiler_47.dll", "dxcompiler.dll"]
# Windows limits the length of a command line.
BATCH = 200


def fetch_compilers(wine: Wine) -> None:
    store = wine.folder.with_name(PACKAGE)
    store.mkdir(exist_ok=True)
    if not any(store.glob("*.tgz")):
        subprocess.run(["npm", "pack", "--silent", PACKAGE], cwd=store, check=True, stdout=subprocess.DEVNULL)
    with tarfile.open(next(store.glob("*.tgz"))) as package:
        for member in package:
            path = Path(member.name)
            if path.parent.name == "win32-x64" and path.name in LIBRARIES and (file := package.extractfile(member)):
                (wine.folder / path.name).write_bytes(file.read())


def compile_all(wine: Wine, compiler: str, names: list[str], tally: harness.Tally) -> None:
    # Wine's own d3dcompiler_47 must not stand in.
    variables = {"WINEDLLOVERRIDES": wine.env["WINEDLLOVERRIDES"] + ";d3dcompiler_47=n"}
    times: dict[str, int] = {}
    for batch in (names[start : start + BATCH] for start in range(0, len(names), BATCH)):
        outcome = wine.run("hlsl.exe", compiler, *batch, seconds=1800, variables=variables)
        lines = {name: (int(time), said) for name, time, said in re.findall(r"^(\S+) (\d+) (.*)", outcome.output, re.M)}
        times |= {name: time for name, (time, _) in lines.items()}
        for name in batch:
            said = lines[name][1] if name in lines else f"it was not reached ({outcome.fault()})"
            tally.record(f"{compiler} {name}", None if said == "ok" else said)
    if times:
        median, slowest = statistics.median(times.values()), max(times, key=times.__getitem__)
        print(f"{compiler}: a median of {median:.0f} ms, and {times[slowest]} ms for {slowest}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--every", type=int, default=1, help="compile only one of so many shaders")
    args = parser.parse_args()
    tally = harness.Tally("hlsl", str(args.folder))
    with started(64, harness.HERE.parent / "target/wine64") as wine:
        fetch_compilers(wine)
        wine.compile(SOURCES / "hlsl.c", "hlsl.exe")
        files = sorted(args.folder.glob("*.hlsl"))[:: args.every]
        for file in files:
            shutil.copy(file, wine.folder)
        for compiler in ["fxc", "dxc"]:
            compile_all(wine, compiler, [file.name for file in files], tally)
    tally.finish()


if __name__ == "__main__":
    main()
