"""What every comparison uses: workers that time one side each, and the rows of the result."""
import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterable, Sequence

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
CAPA = str(ROOT / "capa")
ONE_THREAD = "-Djava.util.concurrent.ForkJoinPool.common.parallelism=0"
# BLAS threads spin for a while after their work, so the single one goes last.
ALL_OR_ONE = sorted({1, os.cpu_count() or 1}, reverse=True)
Message = dict[str, Any]
# What was checked, the value found, and the range that it must lie in.
Finding = tuple[str, float, float, float]


@dataclass(frozen=True)
class Row:
    """A comparison. The ratios are one for each trial, and their median should reach the target, if any."""

    work: str
    ratios: Sequence[float]
    target: float | None
    detail: str
    at_most: bool = False
    valid: bool = True

    @property
    def met(self) -> bool:
        median = float(np.median(self.ratios))
        if self.target is None:
            return self.valid
        return self.valid and (median <= self.target if self.at_most else median >= self.target)

    def __str__(self) -> str:
        low, median, high = np.percentile(self.ratios, [25, 50, 75])
        target = "" if self.target is None else f"{'≤' if self.at_most else '≥'} {self.target:g}"
        verdict = "MISSED" if not self.met else "met" if target else ""
        return f"| {self.work} | {median:.3g} | {low:.3g} to {high:.3g} | {target} | {verdict} | {self.detail} |"


def java(*arguments: str, root: Path = ROOT) -> list[str]:
    """The command that runs a class of the benchmarks' module, with the launcher's options."""
    target = root / "benchmarks" / "target"
    home = os.environ.get("JAVA_HOME")
    path = f"{target / 'classes'}{os.pathsep}{(target / 'classpath').read_text().strip()}"
    return [f"{home}/bin/java" if home else "java", "--add-modules=jdk.incubator.vector",
            f"@{ROOT / 'distribution' / 'jvm.options'}", "-cp", path, *arguments]


class Worker:
    """A process that answers one request at a time, and so stays warm."""

    def __init__(self, command: Sequence[str], **environment: str) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                        text=True, env={**os.environ, **environment})

    def __enter__(self) -> "Worker":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.communicate()

    def ask(self, request: Message) -> Message:
        assert self.process.stdin and self.process.stdout and self.process.stderr
        print(json.dumps(request), file=self.process.stdin, flush=True)
        reply = self.process.stdout.readline()
        if not reply.startswith("{"):
            self.process.kill()
            fault = reply + self.process.stderr.read()
            raise MemoryError(fault) if "OutOfMemory" in fault or "heap" in fault else RuntimeError(fault)
        answer: Message = json.loads(reply)
        return answer

    def ask_all(self, requests: Iterable[Message]) -> list[Message]:
        return [self.ask(request) for request in requests]


def capa_worker(*options: str) -> Worker:
    return Worker(java(*options, "capa.benchmarks.Worker"))


def numpy_worker(threads: int) -> Worker:
    """The baseline, with this many BLAS threads."""
    script = Path(__file__).with_name("numpy_worker.py")
    return Worker([sys.executable, str(script)], OPENBLAS_NUM_THREADS=str(threads), OMP_NUM_THREADS=str(threads))


def in_turns(turns: Sequence[Sequence[Message]], ours: Callable[[int], list[Message]], warming: int = 2,
             threads: Iterable[int] = ALL_OR_ONE) -> tuple[list[Message], list[Message]]:
    """The baseline's warm replies to each turn's requests, and then capa's for the turn of that number.

    Taking turns lets both meet the same moods of a shared machine. The quickest number of BLAS threads counts.
    """
    with ExitStack() as stack:
        sides = [stack.enter_context(numpy_worker(count)) for count in threads]
        theirs: list[list[Message]] = [[] for _ in sides]
        replies: list[Message] = []
        for side in sides:
            side.ask_all(turns[0][:warming])
        for number, requests in enumerate(turns):
            for side, own in zip(sides, theirs):
                own += side.ask_all(requests)
            replies += ours(number)
    return min(theirs, key=median_seconds), replies


def duel(worker: Worker, turns: Sequence[Sequence[Message]], waking: Sequence[Message], task: str | None = None,
         threads: Iterable[int] = ALL_OR_ONE) -> tuple[list[Message], list[Message]]:
    """As `in_turns`, for a warm worker. It refills its caches with other requests before each turn."""
    theirs = [[{**request, "task": task or request["task"]} for request in turn] for turn in turns]
    return in_turns(theirs, lambda turn: worker.ask_all([*waking, *turns[turn]])[len(waking):], 1, threads)


def best_numpy_replies(requests: Sequence[Message], warming: int = 2) -> list[Message]:
    return in_turns([requests], lambda _: [], warming)[0]


def dealt(requests: Sequence[Message], turns: int) -> list[Sequence[Message]]:
    return [requests[len(requests) * turn // turns:len(requests) * (turn + 1) // turns] for turn in range(turns)]


def output(*command: str, text: str = "", **environment: str) -> str:
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True,
                          cwd=Path(__file__).parent, env={**os.environ, **environment}).stdout


def race(trials: int, *sides: Callable[[], object], warming: int = 1) -> list[list[Message]]:
    """Each side's wall times. They take turns, and the first turns are not timed."""
    def timed(action: Callable[[], object]) -> Message:
        start = time.perf_counter()
        action()
        return {"seconds": time.perf_counter() - start}

    turns = [[timed(side) for side in sides] for _ in range(warming + trials)]
    return [list(own) for own in zip(*turns[warming:])]


def median_seconds(replies: Sequence[Message]) -> float:
    return float(np.median([reply["seconds"] for reply in replies]))


def speed_ups(slow: Sequence[Message], quick: Sequence[Message]) -> list[float]:
    return [one["seconds"] / other["seconds"] for one, other in zip(slow, quick, strict=True)]


def median_time(replies: Sequence[Message]) -> str:
    seconds = median_seconds(replies)
    return f"{seconds:.3g} s" if seconds > 0.999 else f"{1e3 * seconds:.3g} ms"


def times(*sides: tuple[str, Sequence[Message]]) -> str:
    return ", ".join(f"{name} {median_time(replies)}" for name, replies in sides)
