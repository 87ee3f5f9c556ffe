"""How the time and memory of a job grow with an array's elements and a band's frequencies."""
from typing import Iterator

import numpy as np

from harness import Message, Row, capa_worker, speed_ups, times

BASE, TENFOLD = (256, 64), ((2560, 64), (256, 640))
TRIALS = 11
# A tenfold size may cost ten times as much, plus a fifth for the variation between runs.
TIME_ALLOWED = 12
MEMORY_ALLOWED = 10
HEAPS_MIB = (8, 4096)


def job(size: tuple[int, int], search: str, seed: int) -> Message:
    """Two targets before a line, in a coherent band of 400 MHz."""
    rng = np.random.default_rng(seed)
    line = {"line": {"count": size[0]}}
    targets = [{"position": {"range": metres + rng.normal(0, 0.01), "azimuth": degrees + rng.normal(0, 0.1)}, "rcs": 1}
               for metres, degrees in ((10, 30), (14, -20))]
    return {"task": "run", "scenario": {
        "frequency": 28e9, "band": {"width": 400e6, "count": size[1]}, "tx": line, "rx": line, "snr": 0, "seed": seed,
        "targets": targets, "estimation": {"search": search}}}


def fits(request: Message, heap_mib: int) -> bool:
    try:
        with capa_worker(f"-Xmx{heap_mib}m") as worker:
            worker.ask(request)
        return True
    except MemoryError:
        return False


def least_heap(request: Message) -> int:
    """Doubles the heap until the job fits, and then tries the size halfway back."""
    heap = HEAPS_MIB[0]
    while heap < HEAPS_MIB[1] and not fits(request, heap):
        heap *= 2
    return 3 * heap // 4 if heap > HEAPS_MIB[0] and fits(request, 3 * heap // 4) else heap


def arrays() -> Iterator[Row]:
    for work, search in (("bound", "none"), ("whole job", "local")):
        with capa_worker("-Xmx2g") as worker:
            sizes = (BASE, *TENFOLD)
            worker.ask_all(job(size, search, 100 + seed) for seed, size in enumerate([BASE] * 20 + [*sizes] * 2))
            # The sizes take turns, so that all meet the same load.
            turns = [worker.ask_all(job(size, search, seed) for size in sizes) for seed in range(TRIALS)]
        replies = dict(zip(sizes, zip(*turns)))
        heaps = {size: least_heap(job(size, search, 0)) for size in replies}
        for size, what in zip(TENFOLD, ("elements", "frequencies")):
            names = [f"{elements} × {frequencies}" for elements, frequencies in (BASE, size)]
            yield Row(f"{work}, time for ten times the {what}", speed_ups(replies[size], replies[BASE]), TIME_ALLOWED,
                      times((names[0], replies[BASE]), (names[1], replies[size])), at_most=True)
            yield Row(f"{work}, heap for ten times the {what}", [heaps[size] / heaps[BASE]], MEMORY_ALLOWED,
                      f"{names[0]} {heaps[BASE]} MiB, {names[1]} {heaps[size]} MiB", at_most=True,
                      valid=heaps[size] < HEAPS_MIB[1])
