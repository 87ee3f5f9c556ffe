"""Times a bound-only call from Python beside the NumPy baseline, in turns, on the paper's example.

Needs the installed package and SciPy. Exits with 1 if a call is not at least 3 times quicker.
"""
import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

import capa

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples/two-targets.json"
ROUNDS = 5
CALLS = 1000
TARGET = 3


def baseline_seconds(trace: float) -> float:
    printed = subprocess.check_output([sys.executable, ROOT / "benchmarks/python/baseline.py", EXAMPLE],
                                      env={**os.environ, "OPENBLAS_NUM_THREADS": "1"})
    result = json.loads(printed)
    if abs(result["trace"] / trace - 1) > 1e-3:
        sys.exit(f"The traces differ: {trace} and the baseline's {result['trace']}.")
    return float(result["integration"] + result["optimization"])


def call_seconds(first: int) -> float:
    """The median over scenes that all differ, from the dict to the matrix."""
    scene = json.loads(EXAMPLE.read_text())
    times = []
    for n in range(first, first + CALLS):
        scene["targets"][0]["position"][0] = -5 + 1e-5 * n
        start = time.perf_counter()
        capa.run(scene, estimate=False).crb.matrix
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main() -> None:
    start = time.perf_counter()
    trace = capa.run(EXAMPLE, estimate=False).crb.trace
    print(f"first call, with Java's start: {time.perf_counter() - start:.2f} s")
    ratios = []
    for n in range(ROUNDS):
        ours, theirs = call_seconds(n * CALLS), baseline_seconds(trace)
        ratios.append(theirs / ours)
        print(f"round {n + 1}: capa {ours * 1e3:.2f} ms, baseline {theirs * 1e3:.1f} ms, {ratios[-1]:.1f} times")
    sys.exit(min(ratios) < TARGET)


if __name__ == "__main__":
    main()
