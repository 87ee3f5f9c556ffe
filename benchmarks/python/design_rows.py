"""Integration plus optimisation against the baseline, on two cores against one, and warm-started against cold."""
import json
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Iterator, Sequence

import numpy as np

from harness import ONE_THREAD, ROOT, Message, Row, Worker, capa_worker, dealt, duel, java, speed_ups, times
from model import Array, Scene, scenario_of
from scenes import scene

# Targets: (the speed-up to reach, trials, warm-up scenarios).
SIZES = {2: (50, 40, 6000), 8: (40, 21, 600), 32: (20, 7, 80)}
TURNS = 7
# Until Java has compiled this job's kernels, the compiler takes the second core that is to be measured.
CORES_WARMING = 80
# The uncertainty in metres, and warm-up looks.
REDESIGNS = ((0.004, 8000), (0.05, 300))
# At 4 mm a warm redesign takes a fraction of a millisecond whatever the ratio, so it has no target.
REDESIGN_TARGETS = {0.05: 5}
TRACE_ALLOWED = 1.01
MEAN_TRACE_ALLOWED = 1.05
KERNELS = {
    "steering": ("steering vectors with their derivatives", "double"),
    "filter": ("the matched filter of an even band", "double"),
    "product": ("the product of two 128 × 128 matrices", "double"),
    "batched": ("eight products of 8 × 8 matrices at once", "double"),
    "transform": ("the FFT of 128 columns", "single"),
    "samples": ("back-projection of single samples", "single"),
    "recurrence": ("back-projection of an even noncoherent band", "single"),
    "horner": ("back-projection of an even coherent band at few points", "single"),
    "profiles": ("back-projection of range profiles", "single"),
    "pairs": ("back-projection for 32 × 32 shared antennas", "single")}


def requests(targets: int, seeds: range) -> list[Message]:
    return [{"task": "design", "scenario": scenario_of(scene(targets, seed), "benchmark")} for seed in seeds]


def warm_up(worker: Worker, targets: int) -> None:
    worker.ask_all(requests(targets, range(10_000, 10_000 + SIZES[targets][2])))


def against(work: str, target: float, theirs: Sequence[Message], ours: Sequence[Message]) -> Row:
    worst = max(one["trace"] / other["trace"] for one, other in zip(ours, theirs))
    detail = f"{times(('NumPy', theirs), ('capa', ours))}; trace at most {worst:.4f} of NumPy's; {ours[0]['kernel']}"
    return Row(work, speed_ups(theirs, ours), target, detail, valid=worst <= TRACE_ALLOWED)


def waking(targets: int) -> list[Message]:
    return requests(targets, range(20_000, 20_000 + SIZES[targets][2] // 40))


def design() -> Iterator[Row]:
    with capa_worker() as worker:
        for targets, (target, trials, _) in SIZES.items():
            warm_up(worker, targets)
            yield against(f"design, {targets} targets", target,
                          *duel(worker, dealt(requests(targets, range(trials)), TURNS), waking(targets)))


def same_nodes() -> Iterator[Row]:
    with capa_worker(ONE_THREAD) as worker:
        for targets, (_, trials, _) in SIZES.items():
            warm_up(worker, targets)
            asked = requests(targets, range(100, 100 + trials))
            for request, planned in zip(asked, worker.ask_all(asked)):
                request["scenario"]["quadrature"] = {"nx": planned["nx"], "ny": planned["ny"]}
            worker.ask_all(asked * (SIZES[targets][2] // trials // 4))
            yield against(f"same nodes, one thread, {targets} targets", 3,
                          *duel(worker, dealt(asked, TURNS), waking(targets), threads=[1]))


def cores() -> Iterator[Row]:
    """A large scene: 32 targets at 100 GHz."""
    if (os.cpu_count() or 1) < 2:
        raise RuntimeError("this comparison needs two cores")
    asked = requests(32, range(CORES_WARMING + 19))
    for request in asked:
        request["scenario"]["frequency"] = 100e9
    with capa_worker(ONE_THREAD) as one, capa_worker(ONE_THREAD) as other, capa_worker(ONE_THREAD[:-1] + "1") as two, \
            ThreadPoolExecutor(2) as both:
        for worker in (one, other, two):
            warm_up(worker, 32)
            worker.ask_all(asked[:CORES_WARMING])
        slow, quick, crowded = zip(*[
            (one.ask(request), two.ask(request), list(both.map(Worker.ask, (one, other), (request, request))))
            for request in asked[CORES_WARMING:]])
    most = np.median([sum(speed_ups([alone] * 2, pair)) for alone, pair in zip(slow, crowded)])
    yield Row("32 targets at 100 GHz, two cores over one", speed_ups(slow, quick), 1.6,
              f"{times(('one', slow), ('two', quick))}; two separate processes reach {most:.3g}")


def kernel_rates(root: Path, benchmarks: str = "GramBenchmark") -> dict[str, Array]:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "jmh.json"
        subprocess.run(java("org.openjdk.jmh.Main", benchmarks, "-rf", "json", "-rff", str(output), root=root),
                       check=True, capture_output=True)
        return {result["benchmark"].split(".")[-1]: np.array(result["secondaryMetrics"]["multiplyAdds"]["rawData"][0])
                for result in json.loads(output.read_text())}


def gram() -> Iterator[Row]:
    rates = kernel_rates(ROOT, "GramBenchmark|KernelBenchmark")
    peak = rates["peak"].max()
    yield Row("Gram kernel at 32 targets over one core's peak", list(rates["gram"] / peak), 0.5,
              f"{np.median(rates['gram']) / 1e9:.1f} of {peak / 1e9:.1f} billion multiply-adds a second")
    for name, (kernel, precision) in KERNELS.items():
        # A vector holds twice as many floats.
        most = 2 * peak if precision == "single" else peak
        yield Row(f"{kernel}, over one core's peak in {precision} precision", list(rates[name] / most), None,
                  f"{np.median(rates[name]) / 1e9:.1f} of {most / 1e9:.1f} billion multiplications a second")


def tracked(step: int, deviation: float, judge: bool = False) -> Message:
    """Two targets turning at about 1.5 m/s, looked at every 50 ms."""
    angle = 0.075 * step + 1e-4 * step**1.5
    points = ((np.sin(angle) - 3, np.cos(angle), 5), (3, np.sin(angle), 6 + np.cos(angle)))
    scenario = scenario_of(Scene(targets=points), "benchmark")
    scenario["estimation"] = {"search": "none"}
    for target in scenario["targets"]:
        target["positionStd"] = deviation
    return {"task": "redesign", "scenario": scenario, "judge": judge}


def redesign() -> Iterator[Row]:
    with capa_worker() as worker:
        for deviation, warming in REDESIGNS:
            worker.ask_all(tracked(step, deviation) for step in range(200, 200 + warming))
            steps = worker.ask_all(tracked(step, deviation) for step in range(101))[1:]
            judged = worker.ask_all(tracked(step, deviation, judge=True) for step in range(101))[1:]
            worse = [step["worse"] for step in judged]
            cold, warm = [step["cold"] for step in steps], [step["warm"] for step in steps]
            whole = sum(step["seconds"] for step in cold) / sum(step["seconds"] for step in warm)
            yield Row(f"warm redesign over cold, σ = {1e3 * deviation:g} mm", speed_ups(cold, warm),
                      REDESIGN_TARGETS.get(deviation),
                      f"{times(('cold', cold), ('warm', warm))}; {sum(step['moved'] for step in steps)} of 100 only "
                      f"moved, and {whole:.2g} times over the whole path; mean trace {np.mean(worse):.3f} of cold's, "
                      f"at most {max(worse):.2f}", valid=bool(np.mean(worse) <= MEAN_TRACE_ALLOWED))
