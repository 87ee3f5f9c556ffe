"""How the time and memory of a whole job grow with the targets, the frequency and the echo's samples."""
import tempfile
from typing import Iterator, Sequence

import blind_rows
from harness import Message, capa_worker, median_time
from model import scenario_of
from scenes import scene

HEAPS = (16, 32, 64, 128, 256, 512, 1024)
Series = list[tuple[str, Sequence[Message]]]


def jobs(targets: int, frequency: float, count: int) -> list[Message]:
    return [{"task": "run", "scenario": {**scenario_of(scene(targets, seed), "benchmark"), "frequency": frequency}}
            for seed in range(count)]


def least_heap(request: Message) -> str:
    for heap in HEAPS:
        try:
            with capa_worker(f"-Xmx{heap}m") as worker:
                worker.ask(request)
            return f"{heap} MiB"
        except MemoryError:
            continue
    return f"over {HEAPS[-1]} MiB"


def series(folder: str) -> Series:
    return [*((f"{n} targets, 28 GHz", jobs(n, 28e9, 3 if n > 16 else 7)) for n in (2, 4, 8, 16, 32, 64)),
            *((f"2 targets, {f} GHz", jobs(2, f * 1e9, 7)) for f in (3, 10, 100, 300)),
            *((f"blind, {grid[0]} × {grid[1]} samples", blind_rows.requests(folder, grid, 5))
              for grid in (blind_rows.GRID, blind_rows.TENFOLD))]


def warming(timed: Series) -> list[Message]:
    """Low frequencies need few nodes, and so take other paths through the code."""
    return [*jobs(2, 3.1e9, 500), *jobs(2, 29e9, 500), *jobs(8, 29e9, 30), *list(timed[-2][1]) * 20]


def growth() -> Iterator[str]:
    yield "\n| job | median time | enough heap |\n| --- | --- | --- |"
    with tempfile.TemporaryDirectory() as folder, capa_worker("-Xmx1g") as worker:
        timed = series(folder)
        worker.ask_all(warming(timed))
        for name, asked in timed:
            yield f"| {name} | {median_time(worker.ask_all(asked))} | {least_heap(asked[0])} |"
