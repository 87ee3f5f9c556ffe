"""A design for users against general.py, and the heap that users and phase shifters need."""
import json
from itertools import takewhile
from typing import Iterator

from array_rows import fits
from harness import ROOT, Message, Row, best_numpy_replies, capa_worker, speed_ups, times

TRIALS = 15
WARM_UP = 400
TRACE_ALLOWED = 1.001
HEAPS_MIB = (256, 128, 64, 32)


def example(name: str) -> Message:
    scenario: Message = json.loads((ROOT / "examples" / f"{name}.json").read_text())
    return scenario


def three_users() -> Row:
    """Each trial gives general.py another random start. capa also designs for no users, to state the loss."""
    scenario = example("three-users")
    theirs = best_numpy_replies([{"task": "serve", "scenario": scenario, "seed": seed} for seed in range(TRIALS)])
    with capa_worker() as worker:
        ours = worker.ask_all([{"task": "design", "scenario": scenario}] * (WARM_UP + TRIALS))[WARM_UP:]
    worst = max(reply["trace"] for reply in ours) / min(reply["trace"] for reply in theirs)
    return Row("design for three users", speed_ups(theirs, ours), 10,
               f"{times(('NumPy', theirs), ('capa', ours))}; trace {worst:.5f} of NumPy's best",
               valid=worst <= TRACE_ALLOWED)


def heap_row(work: str, scenario: Message) -> Row:
    enough = list(takewhile(lambda heap: fits({"task": "run", "scenario": scenario}, heap), HEAPS_MIB))
    return Row(f"the paper's example {work}, heap over 256 MiB", [min(enough, default=512) / 256], 1,
               f"the whole job runs in {enough[-1]} MiB" if enough else "out of memory", at_most=True)


def constraints() -> Iterator[Row]:
    yield three_users()
    served = example("four-users")
    yield heap_row("with four users", served)
    yield heap_row("with 2 bits", {**served, "users": [], "design": {"phaseBits": 2}})
