"""Blind location of the example: against the same method in NumPy, and as the samples grow."""
import tempfile
from pathlib import Path
from typing import Iterator, Sequence

import numpy as np

from harness import Message, Row, capa_worker, dealt, duel, speed_ups, times
from model import scenario_of
from scenes import echo, lit, scene

GRID, TENFOLD = (200, 192), (632, 608)
HEAP = "-Xmx512m"


def requests(folder: str, grid: tuple[int, int], count: int) -> list[Message]:
    asked = []
    for seed in range(count):
        s, current = lit(scene(2, seed), np.ones(2))
        path = Path(folder) / f"{grid[0]}-{seed}"
        echo(s, current, *grid, np.random.default_rng(seed)).tofile(path)
        estimation = {"search": "blind", "spectrumPoints": 0, "grid": {"nx": grid[0], "ny": grid[1]}}
        scenario = scenario_of(s, "benchmark", estimation=estimation)
        del scenario["targets"]
        asked.append({"task": "locate", "scenario": scenario, "echo": str(path)})
    return asked


def all_found(replies: Sequence[Message]) -> bool:
    return all(len(reply["positions"]) == 2
               and np.allclose(sorted(reply["positions"]), scene(2, seed).targets, rtol=0, atol=1e-6)
               for seed, reply in enumerate(replies))


def blind() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder, capa_worker(HEAP) as worker:
        small, large = requests(folder, GRID, 20), requests(folder, TENFOLD, 10)
        worker.ask_all(small[10:] * 30 + large[:4])
        theirs, ours = duel(worker, dealt(small[:10], 5), small[10:15])
        ours_large = worker.ask_all(large)
    yield Row("blind location of the example", speed_ups(theirs, ours), 5, times(("NumPy", theirs), ("capa", ours)),
              valid=all_found(ours) and all_found(theirs))
    yield Row("blind location, time for ten times the samples", speed_ups(ours_large, ours), 15,
              f"{times(('200 × 192', ours), ('632 × 608', ours_large))}; in a 512 MiB heap",
              at_most=True, valid=all_found(ours_large))
