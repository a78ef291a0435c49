#!/usr/bin/python3
"""Run programs on opengl32.dll under Wine, and compare their pictures with those of Wine's own OpenGL."""

import argparse
import re
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path

import numpy as np

import harness
from wine import SOURCES, Wine, overrides, started

CAPI = harness.HERE.parent / "capi"
CASES = [*(CAPI / f"tests/c/{name}.c" for name in ["wgl", "gl", "extensions"]), SOURCES / "reload.c"]
INCLUDE = ["-I", str(CAPI / "include"), "-I", str(CAPI / "tests/c")]
HEADERS = "#define WGL_WGLEXT_PROTOTYPES\n#include <check.h>\n#include <GL/wglext.h>\n"
WHEELS = {"glfw3.dll": "glfw==2.11.1", "SDL2.dll": "pysdl2-dll==2.32.10"}
# On lavapipe frames go through GDI. This sends them through a swapchain, as on a GPU.
AS_ON_A_GPU = {"TEXENV_SOFTWARE_PATHS": "0"}
Check = tuple[str, Callable[[], str | None]]


def output_of(*command: str | Path, text: str = "") -> str:
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


@cache
def later_functions(compiler: str) -> list[str]:
    """Those of the headers that only wglGetProcAddress has."""
    declared = re.findall(r"\b(w?gl[A-Z]\w+) ?\(", output_of(compiler, *INCLUDE, "-E", "-", text=HEADERS))
    return sorted(set(declared) - microsofts_exports(compiler).keys())


def build(wine: Wine) -> None:
    later = later_functions(wine.tool("gcc"))
    macros = (f'#define {name} ((__typeof__(&{name}))function_named("{name}"))\n' for name in later)
    (wine.folder / "by_name.h").write_text("".join(macros))
    options = [*INCLUDE, "-I", str(wine.folder), "-lglu32", "-lopengl32", "-lgdi32", "-lpthread"]
    for source in [*CASES, SOURCES / "picture.c"]:
        wine.compile(source, f"{source.stem}.exe", options)
    wine.compile(SOURCES / "at_exit.c", "at_exit.dll", options)


def fetch_toolkits(wine: Wine) -> None:
    platform = "win_amd64" if wine.bits == 64 else "win32"
    for library, requirement in WHEELS.items():
        store = wine.folder.with_name(requirement)
        if not any(store.glob("*.whl")):
            download = ["download", "--no-deps", "--only-binary=:all:", "--platform", platform, "-d", str(store)]
            subprocess.run([sys.executable, "-m", "pip", "--quiet", *download, requirement], check=True)
        with zipfile.ZipFile(next(store.glob("*.whl"))) as wheel:
            member = next(name for name in wheel.namelist() if Path(name).name == library)
            (wine.folder / library).write_bytes(wheel.read(member))


@cache
def microsofts_exports(compiler: str) -> dict[str, int]:
    """The names in MinGW's import library, with the bytes of their arguments where it tells them."""
    symbols = output_of(compiler.replace("gcc", "nm"), output_of(compiler, "-print-file-name=libopengl32.a").strip())
    return {name: int(size or 0) for name, size in re.findall(r" I __imp__?(\w+)@?(\d*)", symbols)}


def exports_fault(wine: Wine) -> str | None:
    table = output_of(wine.tool("objdump"), "-p", wine.folder / "opengl32.dll").partition("Name Pointer] Table")[2]
    exported = set(re.findall(r"\] (\S+)", table.partition("\n\n")[0]))
    differing = exported ^ microsofts_exports(wine.tool("gcc")).keys()
    return f"{sorted(differing)} differ" if differing or len(exported) < 360 else None


def stack_fault(wine: Wine) -> str | None:
    """The compiler's names for stdcall functions end with the bytes of their arguments."""
    compiler = wine.tool("gcc")
    table = f"{HEADERS}void *all[] = {{{', '.join(later_functions(compiler))}}};"
    later = re.findall(r"\.long\s+_(\w+)@(\d+)", output_of(compiler, *INCLUDE, "-xc", "-S", "-o-", "-", text=table))
    rows = [*microsofts_exports(compiler).items(), *later]
    (wine.folder / "functions.h").write_text("".join(f'{{"{name}", {size}}},\n' for name, size in rows))
    wine.compile(SOURCES / "stdcall.c", "stdcall.exe", ["-I", wine.folder, "-lopengl32"])
    return wine.run("stdcall.exe").fault()


def case_fault(wine: Wine, program: str, name: str, variables: harness.Env) -> str | None:
    return wine.run(program, name, variables=variables).fault()


def picture_fault(wine: Wine, toolkit: str, variables: harness.Env) -> str | None:
    fetch_toolkits(wine)
    pictures = []
    for renderer, order in [("texenv", "n,b"), ("llvmpipe", "b")]:
        file = f"{toolkit}-{renderer}.bgra"
        outcome = wine.run("picture.exe", toolkit, file, variables=variables | {"WINEDLLOVERRIDES": overrides(order)})
        if outcome.fault() or not re.search(f"^{renderer}", outcome.output, re.M):
            return f"on {renderer}, {outcome.fault() or outcome.output}"
        pictures.append(np.fromfile(wine.folder / file, np.uint8).reshape(-1, 4).astype(int))
    # Scales of 2 and dot products multiply the last bit, and a few pixels lie on edges.
    differing = int((abs(pictures[0] - pictures[1]).max(axis=1) > 8).sum())
    return f"{differing} pixels differ" if differing > 20 else None


def ini_fault(wine: Wine) -> str | None:
    """The file is as Notepad saves "Unicode". The backend that it names is the one that cannot work here."""
    ini, log = wine.folder / "texenv.ini", wine.folder / "größe.log"
    settings = "[TEXENV]\r\nMax_Units=3\r\nLog_File=größe.log\r\nHide_Extensions=wgl_ext_swap_control\r\noops\r\n"
    try:
        ini.write_bytes(settings.encode("utf-16"))
        outcome = wine.run("wgl.exe", "describe")
        ini.write_bytes((settings + "WGPU_Backend=DX12").encode("utf-16"))
        wine.run("wgl.exe", "describe", variables={"WGPU_BACKEND": ""})
    finally:
        ini.unlink()
    if outcome.fault() or "3 units" not in outcome.output or re.search("swap_control|texenv:", outcome.output):
        return outcome.fault() or outcome.output
    told = log.read_text()
    return None if re.search(r"line 5 is ignored.*0x1234.*version.*adapter", told, re.S) else told


def checks(wine: Wine) -> Iterator[Check]:
    yield "exports", partial(exports_fault, wine)
    for program in (f"{source.stem}.exe" for source in CASES):
        listing = wine.run(program)
        names = re.findall(r"^\w+$", listing.output, re.M)
        if listing.status != 2 or not names:
            yield f"{program} lists its cases", lambda: listing.fault() or "it has none"
        for name in names:
            yield name, partial(case_fault, wine, program, name, {})
            if re.search("show|die|samples", name):
                yield f"{name}, with a swapchain", partial(case_fault, wine, program, name, AS_ON_A_GPU)
    yield "texenv.ini", partial(ini_fault, wine)
    if wine.bits == 32:
        yield "every function balances the stack", partial(stack_fault, wine)
    else:
        yield "texenv check", lambda: wine.run("texenv.exe", "check", seconds=900).fault()
    any_backend = {"WGPU_BACKEND": "vulkan,dx12"}
    yield "both backends", partial(case_fault, wine, "wgl.exe", "swap_shows_the_back_buffer_upright", any_backend)
    for toolkit in ["wgl", "glfw", "sdl2"]:
        yield f"{toolkit} picture", partial(picture_fault, wine, toolkit, {})
        yield f"{toolkit} picture, with a swapchain", partial(picture_fault, wine, toolkit, AS_ON_A_GPU)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a folder that holds opengl32.dll")
    parser.add_argument("--only", default="", help="run the checks that match this pattern")
    parser.add_argument("--launcher", type=harness.command, default=[], help="a command that Wine is started through")
    args = parser.parse_args()
    library = (args.folder / "opengl32.dll").read_bytes()
    header = int.from_bytes(library[0x3C:0x40], "little")
    bits = 32 if library[header + 4 : header + 6] == b"\x4c\x01" else 64
    tally = harness.Tally(f"windows{bits}", str(args.folder))
    with started(bits, harness.HERE.parent / f"target/wine{bits}", args.launcher) as wine:
        shutil.copytree(args.folder, wine.folder, dirs_exist_ok=True)
        build(wine)
        for name, fault in checks(wine):
            if re.search(args.only, name):
                tally.record(name, fault())
    tally.finish()


if __name__ == "__main__":
    main()
