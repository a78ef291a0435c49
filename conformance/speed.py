#!/usr/bin/python3
"""Run glbench.c on a libGL and on Mesa llvmpipe in turn, and hold each ratio against its target."""

import statistics
import subprocess
import tempfile
from pathlib import Path

import harness

# Mesa's frame time over ours: higher is faster.
TARGETS = {
    "fill2": 0.9,
    "fill8": 0.9,
    "immediate": 0.9,
    "matrices": 1.1,
    "binds": 3.0,
    "env_modes": 3.0,
    "arrays": 1.0,
    "lit_mesh": 0.9,
    "uploads": 1.0,
    "new_states": 10.0,
}
PICTURE_TOLERANCE = 3
Timings = dict[str, tuple[float, bytes]]


def measure(program: Path, workloads: list[str], env: harness.Env) -> Timings:
    with tempfile.TemporaryDirectory() as cache:
        cold = dict(env, MESA_SHADER_CACHE_DISABLE="true", XDG_CACHE_HOME=cache)
        output = subprocess.run([program, *workloads], env=cold, stdout=subprocess.PIPE, text=True, check=True)
    rows = (line.split() for line in output.stdout.splitlines())
    return {row[0]: (float(row[1]), bytes.fromhex(row[2])) for row in rows if row and row[0] in TARGETS}


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("workloads", nargs="*", default=list(TARGETS), help=" ".join(TARGETS))
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    with harness.display() as env, tempfile.TemporaryDirectory() as scratch:
        program = Path(scratch) / "glbench"
        subprocess.run(["cc", "-O2", harness.HERE / "glbench.c", "-o", program, "-lGL", "-lX11", "-lm"], check=True)
        ours_env = harness.with_lib(env, args.lib)
        rounds = [
            (measure(program, args.workloads, env), measure(program, args.workloads, ours_env))
            for _ in range(args.rounds)
        ]
    tally = harness.Tally("speed", args.lib)
    print(f"{'workload':12}{'mesa ms':>9}{'this ms':>9}{'ratio':>7}{'target':>8}")
    for name in args.workloads:
        pairs = [(mesa[name], ours[name]) for mesa, ours in rounds]
        ratio = statistics.median(mesa[0] / ours[0] for mesa, ours in pairs)
        mesa_ms, ours_ms = (statistics.median(pair[side][0] for pair in pairs) for side in (0, 1))
        difference = max(abs(a - b) for mesa, ours in pairs for a, b in zip(mesa[1], ours[1]))
        fault = "wrong picture" if difference > PICTURE_TOLERANCE else "short" if ratio < TARGETS[name] else ""
        print(f"{name:12}{mesa_ms:9.1f}{ours_ms:9.1f}{ratio:7.2f}{TARGETS[name]:8.2f}")
        tally.record(name, fault)
    tally.finish()


if __name__ == "__main__":
    main()
