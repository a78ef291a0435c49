#!/usr/bin/python3
"""Run fixed-function tests from Debian's piglit package. A skip counts as a failure."""

import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import harness

PIGLIT = harness.SYSTEM_LIBRARIES / "piglit"


def run(test: str, env: harness.Env, seconds: int) -> str:
    program, *arguments = test.split()
    try:
        done = subprocess.run(
            [PIGLIT / "bin" / program, *arguments, "-auto"],
            cwd=PIGLIT,
            env=env,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        return "timeout"
    results = re.findall(r'PIGLIT: \{"result": "(\w+)"', done.stdout)
    return results[-1] if results and done.returncode in (0, 1) else "crash"


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--list", type=Path, default=harness.HERE / "piglit.txt")
    parser.add_argument("--only", default="", help="run the tests that match this pattern")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="run a sample: every Nth test")
    parser.add_argument("--test", action="append", help="run this test instead of the list")
    parser.add_argument("--seconds", type=int, default=600, help="the limit for one test")
    args = parser.parse_args()
    tests = [test for test in args.test or harness.read_list(args.list) if re.search(args.only, test)]
    tests = tests[:: args.every]
    tally = harness.Tally("piglit", args.lib)
    with harness.display() as base, ThreadPoolExecutor(2) as pool:
        env = dict(harness.with_lib(base, args.lib), PIGLIT_PLATFORM="glx", PIGLIT_SOURCE_DIR=str(PIGLIT))
        for test, result in zip(tests, pool.map(lambda test: run(test, env, args.seconds), tests)):
            tally.record(test, None if result == "pass" else result)
    tally.finish()


if __name__ == "__main__":
    main()
