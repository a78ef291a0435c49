#!/usr/bin/python3
"""Run each awkward pattern of cliffs.c on a libGL and on Mesa llvmpipe, and compare their CPU times."""

import re
import subprocess
from pathlib import Path
from typing import NamedTuple

import harness

# A workload may take this many times Mesa's time, plus the cost of a submission or two.
FACTOR, ALLOWANCE_MS = 2, 10
SOURCE = harness.HERE / "cliffs.c"
HEADING = f"{'workload':18}{'mesa ms 1x, 10x':>18}{'this ms 1x, 10x':>18}{'limit':>8}{'mesa MiB':>10}{'this MiB':>10}"


class Cost(NamedTuple):
    """At a workload's count, and at ten times as many."""

    ms: float
    tenfold_ms: float
    mib: float
    tenfold_mib: float


def measure(program: Path, workload: str, env: harness.Env) -> Cost:
    return Cost(*map(float, subprocess.check_output([program, workload], env=env).split()[-4:]))


def main() -> None:
    workloads = re.findall(r"WORKLOAD\((?!draw,)(\w+),", SOURCE.read_text())
    parser = harness.parser(__doc__)
    parser.add_argument("workloads", nargs="*", default=workloads, help=" ".join(workloads))
    args = parser.parse_args()
    if unknown := set(args.workloads) - set(workloads):
        parser.error(f"no such workload: {', '.join(sorted(unknown))}")
    tally = harness.Tally("cliffs", args.lib)
    with harness.display() as env:
        program = Path(env["XDG_RUNTIME_DIR"]) / "cliffs"
        subprocess.run(["cc", "-O2", SOURCE, "-o", program, "-lGL", "-lX11", "-lm"], check=True)
        ours_env = harness.with_lib(env, args.lib)
        print(HEADING)
        for name in args.workloads:
            mesa, ours = measure(program, name, env), measure(program, name, ours_env)
            limit = FACTOR * mesa.tenfold_ms + ALLOWANCE_MS
            times = "".join(f"{cost.ms:9.1f}{cost.tenfold_ms:9.1f}" for cost in (mesa, ours))
            print(f"{name:18}{times}{limit:8.1f}{mesa.tenfold_mib:10.0f}{ours.tenfold_mib:10.0f}", flush=True)
            tally.record(name, "cliff" if ours.tenfold_ms > limit else None)
    tally.finish()


if __name__ == "__main__":
    main()
