"""Whole jobs: a batch through the command, a high frequency, and a wide band."""
import json
import tempfile
from pathlib import Path
from typing import Iterator

import numpy as np

import design_rows
from growth import jobs
from harness import (CAPA, Message, Row, capa_worker, dealt, duel, in_turns, median_time, output, race,
                     speed_ups, times)

# Targets: (scenes, the speed-up to reach).
BATCHES = {2: (3000, 25), 8: (400, 16), 32: (100, 10)}
BATCH_TRIALS = 3
# What the console asks for.
FINE_PATTERN = {"x": [-7, 7], "y": 0, "z": [0.2, 8], "points": [480, 56]}


def batch() -> Iterator[Row]:
    """The baseline's time is its warm mean over the first scenes, times their number. It reads and writes nothing."""
    output(CAPA, "run", "--local", "--help")
    with tempfile.TemporaryDirectory() as folder:
        for targets, (count, target) in BATCHES.items():
            path = Path(folder) / f"{targets}.jsonl"
            path.write_text("\n".join(json.dumps({**asked["scenario"], "estimation": {"search": "none"}})
                                      for asked in design_rows.requests(targets, range(count))))
            sample = design_rows.requests(targets, range(design_rows.SIZES[targets][1]))
            printed: list[str] = []
            replies, ours = in_turns([sample] * BATCH_TRIALS, lambda _: race(
                1, lambda: printed.append(output(CAPA, "run", "--local", "--json", str(path))), warming=0)[0])
            theirs = [{"seconds": count * float(np.mean([reply["seconds"] for reply in turn]))}
                      for turn in dealt(replies, BATCH_TRIALS)]
            traces = [json.loads(line)["crb"]["trace"] for line in printed[0].splitlines()]
            worst = max(trace / reply["trace"] for trace, reply in zip(traces, replies[:len(sample)]))
            yield Row(f"`run --local --json` of {count:,} scenes, {targets} targets",
                      speed_ups(theirs, ours), target, times(("NumPy", theirs), ("capa", ours)),
                      valid=len(traces) == count and worst <= design_rows.TRACE_ALLOWED)


def frequency() -> Iterator[Row | str]:
    with capa_worker() as worker:
        worker.ask_all(jobs(2, 29e9, 600) + jobs(2, 290e9, 30))
        low, high = (worker.ask_all(jobs(2, hertz, 25)) for hertz in (28e9, 300e9))
        drawn, = jobs(2, 300e9, 1)
        drawn["scenario"]["design"] = {"beamPattern": FINE_PATTERN}
        pattern = median_time([worker.ask(drawn)])
    yield Row("the example's whole job, at 300 GHz over 28 GHz", speed_ups(high, low), 12,
              f"{times(('28 GHz', low), ('300 GHz', high))}; {pattern} with a beam pattern of 480 × 56 points",
              at_most=True)


def squinting(seed: int) -> Message:
    """Two targets before a line of 256 elements, with two snapshots at each of 256 frequencies."""
    rng = np.random.default_rng(seed)
    line = {"line": {"count": 256}}
    targets = [{"position": {"range": metres + rng.normal(0, 0.01), "azimuth": degrees + rng.normal(0, 0.1)}}
               for metres, degrees in ((10, 30), (14, -20))]
    return {"task": "design", "scenario": {
        "frequency": 28e9, "band": {"width": 2e9, "count": 256}, "tx": line, "rx": line, "snr": -20, "known": ["y"],
        "targets": targets, "design": {"snapshots": 2}}}


def squint() -> Iterator[Row]:
    asked = [squinting(seed) for seed in range(3)]
    with capa_worker() as worker:
        worker.ask_all(map(squinting, range(100, 150)))
        yield design_rows.against("design, 256 frequencies", 30,
                                  *duel(worker, dealt(asked, 3), [squinting(99)], "general"))
