#!/usr/bin/python3
"""Run OpenArena's timedemo on a libGL and on Mesa llvmpipe, and compare frame rate and peak memory."""

import os
import re
import subprocess
import sys
import tempfile

import harness

COMMAND = (
    "/usr/games/openarena +set net_enabled 0 +set cl_renderer opengl1 +set r_fullscreen 0 +set r_mode 3 "
    "+set s_initsound 0 +set nextdemo quit +timedemo 1 +demo demo088-test1"
).split()
LEAST_RATE_RATIO = 1.2
MOST_MEMORY_RATIO = 1.5


def measure(env: harness.Env) -> tuple[float, float]:
    """Return the frames a second and the peak resident memory in MiB, with no shader cache from earlier runs."""
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryFile("w+", errors="replace") as log:
        fresh = dict(env, HOME=home, XDG_CACHE_HOME=home, SDL_AUDIODRIVER="dummy")
        game = subprocess.Popen(COMMAND, env=fresh, cwd=home, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        usage = os.wait4(game.pid, 0)[2]
        log.seek(0)
        output = log.read()
    summary = re.search(r"(\d+) frames ([\d.]+) seconds", output)
    if not summary:
        sys.exit(f"OpenArena did not finish its demo:\n{output[-2000:]}")
    return int(summary[1]) / float(summary[2]), usage.ru_maxrss / 1024


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    with harness.display() as env:
        rate, memory = measure(harness.with_lib(env, args.lib))
        print(f"this {rate:6.1f} frames a second {memory:6.0f} MiB", flush=True)
        mesa_rate, mesa_memory = measure(env)
        print(f"mesa {mesa_rate:6.1f} frames a second {mesa_memory:6.0f} MiB")
    tally = harness.Tally("timedemo", args.lib)
    rate, memory = rate / mesa_rate, memory / mesa_memory
    tally.record("frame rate", f"{rate:.2f} of Mesa's" if rate < LEAST_RATE_RATIO else None)
    tally.record("peak memory", f"{memory:.2f} times Mesa's" if memory > MOST_MEMORY_RATIO else None)
    tally.finish()


if __name__ == "__main__":
    main()
