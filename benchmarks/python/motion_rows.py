"""Moving targets: their design against moving.py, and how a job's time and memory grow with the pulses."""
from typing import Iterator

from array_rows import MEMORY_ALLOWED, TIME_ALLOWED, least_heap
from constraint_rows import example
from design_rows import against
from harness import Message, Row, capa_worker, dealt, duel, speed_ups, times
from moving_scenes import reference_case

BASE, TENFOLD = 64, 640
TRIALS = 5
# A design takes only milliseconds, so a median needs more of them.
DESIGNS = 15
INTERVAL = 1e-4
VELOCITIES = ([3, 0, -2], [-1, 0.5, 4])


def design_requests(name: str, seeds: range) -> list[Message]:
    return [{"task": "design", "scenario": {**reference_case(name, seed)[1], "design": {"snapshots": 4}}}
            for seed in seeds]


def designs() -> Iterator[Row]:
    with capa_worker() as worker:
        for name in ("moving-pair", "moving-band"):
            worker.ask_all(design_requests(name, range(100, 500)))
            turns = dealt(design_requests(name, range(DESIGNS)), DESIGNS)
            waking = design_requests(name, range(90, 95))
            yield against(f"design of `{name}`", 50, *duel(worker, turns, waking, "moving"))


def job(pulses: int, seed: int = 0) -> Message:
    """The paper's example, with its targets in motion."""
    scenario = example("two-targets")
    targets = [{**target, "velocity": velocity} for target, velocity in zip(scenario["targets"], VELOCITIES)]
    return {"task": "run", "scenario": {
        **scenario, "seed": seed, "samples": pulses, "timing": {"interval": INTERVAL}, "targets": targets}}


def motion() -> Iterator[Row]:
    heap = least_heap(job(256))
    yield Row("the paper's example with 256 pulses, heap over 512 MiB", [heap / 512], 1,
              f"the whole job runs in {heap} MiB", at_most=True)
    with capa_worker("-Xmx2g") as worker:
        worker.ask_all(job(pulses, 100) for pulses in (BASE, BASE, BASE, TENFOLD))
        # The sizes take turns, so that both meet the same load.
        few, many = zip(*(worker.ask_all(job(pulses, seed) for pulses in (BASE, TENFOLD)) for seed in range(TRIALS)))
    yield Row("moving targets, time for ten times the pulses", speed_ups(many, few), TIME_ALLOWED,
              times((f"{BASE} pulses", few), (f"{TENFOLD} pulses", many)), at_most=True)
    small, large = (least_heap(job(pulses)) for pulses in (BASE, TENFOLD))
    yield Row("moving targets, heap for ten times the pulses", [large / small], MEMORY_ALLOWED,
              f"{BASE} pulses {small} MiB, {TENFOLD} pulses {large} MiB", at_most=True)
