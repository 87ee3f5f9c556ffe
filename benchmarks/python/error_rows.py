"""How the time and memory of a self-calibrating job grow with the elements."""
from typing import Iterator

from array_rows import MEMORY_ALLOWED, TIME_ALLOWED, least_heap
from constraint_rows import example
from harness import Message, Row, capa_worker, speed_ups, times

BASE, TENFOLD = (32, 32), (128, 80)
TRIALS = 5


def job(grid: tuple[int, int], seed: int = 0) -> Message:
    """The example's imperfect panels, with more elements and far enough apart not to overlap."""
    scenario = example("imperfect-panels")
    panels = {end: {**scenario[end], "grid": {"count": grid}, "origin": [x, 0, 0]}
              for end, x in (("tx", -0.4), ("rx", 0.4))}
    return {"task": "run", "scenario": {**scenario, **panels, "seed": seed}}


def errors() -> Iterator[Row]:
    heap = least_heap({"task": "run", "scenario": example("studies/imperfect")})
    yield Row("the paper's example with element errors, heap over 512 MiB", [heap / 512], 1,
              f"the whole job runs in {heap} MiB", at_most=True)
    with capa_worker("-Xmx2g") as worker:
        worker.ask_all(job(grid, 100) for grid in (BASE, BASE, BASE, TENFOLD))
        # The sizes take turns, so that both meet the same load.
        few, many = zip(*(worker.ask_all(job(grid, seed) for grid in (BASE, TENFOLD)) for seed in range(TRIALS)))
    yield Row("element errors, time for ten times the elements", speed_ups(many, few), TIME_ALLOWED,
              times(("1,024 elements", few), ("10,240 elements", many)), at_most=True)
    small, large = (least_heap(job(grid)) for grid in (BASE, TENFOLD))
    yield Row("element errors, heap for ten times the elements", [large / small], MEMORY_ALLOWED,
              f"1,024 elements {small} MiB, 10,240 elements {large} MiB", at_most=True)
