#!/usr/bin/python3
"""Draw seeded random ARB programs and ATI fragment shaders on a libGL and on Mesa, and compare the pictures."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import harness

KINDS = ("fragment_program", "vertex_program", "both_programs", "fragment_shader")
# Of 255. Instructions magnify the last bit of a filtered texel.
STEPS = 4
# A comparison or a floor falls either way on the pixels along its edge.
MOST_DIFFERING = 0.02


def draw(lib: str, kind: str, seeds: range, env: harness.Env) -> np.ndarray:
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "pictures.npy")
        command = [sys.executable, "-B", "random_shaders.py", kind, str(seeds.start), str(seeds.stop), str(file)]
        done = subprocess.run(command, cwd=harness.HERE, env=harness.with_lib(env, lib), capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"{kind} could not be drawn on {lib}:\n{done.stderr}")
        return np.load(file)


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--only", choices=KINDS, help="draw one kind")
    parser.add_argument("--seed", type=int, default=1, help="the first seed")
    parser.add_argument("--count", type=int, default=50, help="how many seeds of each kind")
    args = parser.parse_args()
    seeds, tally = range(args.seed, args.seed + args.count), harness.Tally("shaders", args.lib)
    with harness.display() as env:
        for kind in [args.only] if args.only else KINDS:
            ours, theirs = draw(args.lib, kind, seeds, env), draw("mesa", kind, seeds, env)
            differing = (abs(ours - theirs).max(axis=-1) * 255 > STEPS + 0.5).mean(axis=(1, 2))
            for seed, share in zip(seeds, differing):
                tally.record(f"{kind} {seed}", f"{share:.1%} of the pixels differ" if share > MOST_DIFFERING else None)
            if (theirs.std(axis=(1, 2)).max(axis=-1) > 0.02).mean() < 0.5:
                tally.record(kind, "most pictures are flat, and so compare nothing")
    tally.finish()


if __name__ == "__main__":
    main()
