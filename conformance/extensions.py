#!/usr/bin/python3
"""Hold a libGL against the five core specifications and their companions, through its C entry points.

A case is a function of cases.py whose only parameter is the random generator. A name
that ends in _in_ext or _in_multiple_textures runs in that dialect.
"""

import ast
import re
import subprocess
import sys
from pathlib import Path

import harness

CHILD = """
import sys, numpy, runpy, gl
gl.open_context()
runpy.run_path(sys.argv[1])[sys.argv[2]](numpy.random.default_rng(int(sys.argv[3])))
"""


def case_names(file: Path) -> list[str]:
    functions = (node for node in ast.parse(file.read_text()).body if isinstance(node, ast.FunctionDef))
    return [f.name for f in functions if [arg.arg for arg in f.args.args] in (["random"], ["_"])]


def fault(file: Path, name: str, seed: int, env: harness.Env) -> str | None:
    suffix = re.search(r"_in_(ext|multiple_textures)$", name)
    env = dict(env, TEXENV_DIALECT=suffix[1].replace("_", "-") if suffix else "arb")
    command = [sys.executable, "-B", "-c", CHILD, str(file.resolve()), name, str(seed)]
    try:
        done = subprocess.run(command, cwd=harness.HERE, env=env, capture_output=True, text=True, timeout=120)
    except subprocess.TimeoutExpired:
        return "no answer in 120 s"
    if done.returncode < 0:
        return f"killed by signal {-done.returncode}"
    return done.stderr.strip().rpartition("\n")[2] or "failed" if done.returncode else None


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--cases", type=Path, default=harness.HERE / "cases.py")
    parser.add_argument("--only", default="", help="run the cases that match this pattern")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    names = [name for name in case_names(args.cases) if re.search(args.only, name)]
    tally = harness.Tally("extensions", args.lib)
    with harness.display() as base:
        for name in names:
            tally.record(name, fault(args.cases, name, args.seed, harness.with_lib(base, args.lib)))
    tally.finish()


if __name__ == "__main__":
    main()
