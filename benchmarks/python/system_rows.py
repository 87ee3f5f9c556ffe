"""The whole system: latency and throughput over Kafka, the time that a command takes, and memory."""
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Iterator, Sequence

import numpy as np

from design_rows import against
from harness import (CAPA, ROOT, Message, Row, Worker, best_numpy_replies, java, median_seconds, output, race,
                     speed_ups, times)
from model import scenario_of
from scenes import scene

EXAMPLE = str(ROOT / "examples" / "two-targets.json")
# The tracking examples, with the words that tell their rows apart.
LOOPS = {"walk": "", "pulses": " with Doppler"}
SERVICES = ("geometry", "integration", "optimizer", "estimator")
QUIET_CLIENTS = ("-Djava.util.logging.manager=org.jboss.logmanager.LogManager",
                 "-Dlogging.initial-configurator.min-level=1000")
SOLVE_ONCE = ("import json, sys, baseline, model; s = model.scene_of(json.load(open(sys.argv[1])));"
              "print(baseline.optimise(s, *baseline.integrate(s)))")


def scenarios(first: int, count: int) -> list[Message]:
    return [scenario_of(scene(2, seed), f"s{seed}") for seed in range(first, first + count)]


@contextmanager
def running(command: Sequence[str], ready: str, **environment: str) -> Iterator[str]:
    """Runs a server for the length of a block. Gives what it printed, up to the sign that it is ready."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
                          env={**os.environ, **environment}) as process:
        try:
            assert process.stdout
            printed = ""
            while ready not in printed:
                if not (line := process.stdout.readline()):
                    raise RuntimeError(f"{command} ended early: {printed}")
                printed += line
            yield printed
        finally:
            process.terminate()
            process.communicate()


@contextmanager
def up(*options: str, root: Path = ROOT) -> Iterator[str]:
    """Runs `capa up`, and gives its broker's address."""
    with running([str(root / "capa"), "up", "--kafka-port", "0", *options], "capa is up") as printed:
        yield re.findall(r"Kafka +(\S+)", printed)[0]


def rate(runner: Worker, batch: Sequence[Message]) -> float:
    """Scenarios a second through a `capa run` that reads its standard input."""
    stdin, stdout = runner.process.stdin, runner.process.stdout
    assert stdin and stdout
    text = "\n".join(map(json.dumps, batch))
    with ThreadPoolExecutor(1) as feeder:
        start = time.perf_counter()
        feeder.submit(lambda: print(text, file=stdin, flush=True))
        for _ in batch:
            if '"status":"ok"' not in (line := stdout.readline())[:100]:
                runner.process.kill()
                raise RuntimeError(f"a scenario was not answered: {line[:500]}")
        return len(batch) / (time.perf_counter() - start)


def kafka() -> Iterator[Row]:
    with up("--port", "0") as broker:
        yield throughput(broker)
        yield from one_at_a_time(broker)


def throughput(broker: str) -> Row:
    with Worker([CAPA, "run", "--json", "--local", "-"]) as local, \
            Worker([CAPA, "run", "--json", "--bootstrap-servers", broker, "-"]) as remote:
        for side in (local, remote):
            rate(side, scenarios(10_000, 800))
        batches = [scenarios(1000 * trial, 200) for trial in range(5)]
        rates = np.array([(rate(remote, batch), rate(local, batch)) for batch in batches])
    ours, theirs = np.median(rates, axis=0)
    return Row("throughput over Kafka, to --local", (rates[:, 0] / rates[:, 1]).tolist(), 0.5,
               f"Kafka {ours:.0f}/s, --local {theirs:.0f}/s")


def one_at_a_time(broker: str) -> Iterator[Row]:
    def requests(task: str, first: int, count: int) -> list[Message]:
        return [{"task": task, "scenario": scenario} for scenario in scenarios(first, count)]

    with Worker(java(*QUIET_CLIENTS, "capa.benchmarks.RoundTrip", broker)) as client:
        client.ask_all(requests("chain", 0, 3000) + requests("design", 20_000, 1000))
        asked = requests("design", 30_000, 300)
        chain: list[Message] = []
        trips: list[Message] = []
        for first in range(0, len(asked), 50):
            chain += client.ask_all(requests("chain", first, 50))
            trips += client.ask_all(asked[first:first + 50])
    reports = [trip["answer"] for trip in trips]
    computing = [{"seconds": sum(report["timings"].values())} for report in reports]
    ratios = [trip["seconds"] / (own["seconds"] + 3 * median_seconds(chain)) for trip, own in zip(trips, computing)]
    yield Row("one scenario over Kafka, to its computing plus 3 plain chains", ratios, 1,
              times(("capa", trips), ("computing", computing), ("chain", chain)), at_most=True)
    designs = [{"seconds": report["timings"]["integration"] + report["timings"]["optimization"],
                "trace": report["crb"]["trace"], "kernel": report["kernel"]} for report in reports[:40]]
    yield against("design, 2 targets, as `capa up` reports it", 10, best_numpy_replies(asked[:40]), designs)
    for example in LOOPS:
        yield from tracking(broker, example, 2 * median_seconds(chain))


def tracking(broker: str, example: str, eight_hops: float) -> Iterator[Row]:
    scenario = str(ROOT / "examples" / "tracking" / f"{example}.json")
    printed = output(CAPA, "track-benchmark", scenario, "--bootstrap-servers", broker, "--steps", "10000")

    def seconds(part: str) -> list[float]:
        """The median and the 99th percentile of all steps."""
        return [float(millis) / 1e3 for millis in re.findall(rf"{part} +([\d.]+) +([\d.]+)", printed)[0]]

    computing = sum(seconds(stage)[0] for stage in ("geometry", "integration", "optimization", "estimation"))
    allowed = computing + 1.25 * eight_hops
    median, slowest = seconds("whole step")
    yield Row(f"the median tracking step{LOOPS[example]}, to its computing plus 1.25 × 8 plain hops",
              [median / allowed], 1,
              f"step {1e3 * median:.3g} ms, computing {1e3 * computing:.2g} ms, hops {1e3 * eight_hops:.3g} ms",
              at_most=True)
    yield Row(f"the 99th percentile of all steps{LOOPS[example]}, to the same", [slowest / allowed], 4,
              f"{1e3 * slowest:.3g} ms", at_most=True)


def against_process(work: str, target: float | None, sides: Sequence[Sequence[Message]], name: str) -> Row:
    return Row(work, speed_ups(*sides), target, times(("capa", sides[0]), (name, sides[1])), at_most=True)


def start_up() -> Iterator[Row]:
    def broker(*command: str) -> None:
        with running([*command, "up", "--broker-only", "--kafka-port", "0"], "capa is up"):
            pass

    def embedded() -> None:
        output(CAPA, "run", EXAMPLE)

    yield against_process("`run --local` as a process, to Python", 1,
                          race(7, lambda: output(CAPA, "run", "--local", EXAMPLE),
                               lambda: output(sys.executable, "-c", SOLVE_ONCE, EXAMPLE)), "Python")
    plain = (java()[0], "-jar", str(ROOT / "cli" / "target" / "capa-runner.jar"))
    ours, bare, shared = race(2, embedded, lambda: broker(*plain), lambda: broker(CAPA))
    yield against_process("embedded `run`, to the bare broker", 1.5, (ours, bare), "broker")
    yield against_process("the same, if the broker has capa's class-data archive too", None, (ours, shared), "broker")


def heap_row(work: str, limit_mib: int, logs: Sequence[Path]) -> Row:
    """The work has succeeded in that heap; the ratio is the most of it that any collection left in use."""
    peak = max(int(size) for log in logs for size in re.findall(r"->(\d+)M", log.read_text()))
    return Row(work, [peak / limit_mib], 1, f"at most {peak} MiB in use after a collection", at_most=True)


def memory() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        logs = [Path(folder, name) for name in SERVICES]
        with up("--broker-only") as broker, ExitStack() as services:
            for log in logs:
                jar = ROOT / f"{log.name}-service" / "target" / "quarkus-app" / "quarkus-run.jar"
                services.enter_context(running(java("-Xmx256m", f"-Xlog:gc:{log}", "-jar", str(jar)), "Listening on",
                                               KAFKA_BOOTSTRAP_SERVERS=broker, QUARKUS_HTTP_PORT="0"))
            output(CAPA, "run", "--bootstrap-servers", broker, "-", text=json.dumps(scenarios(0, 100)))
        yield heap_row("each service on the example, to a 256 MiB heap", 256, logs)
        log = Path(folder, "all")
        output(CAPA, "run", "-", text=json.dumps(scenario_of(scene(64, 0), "many")),
               JAVA_OPTS=f"-Xmx1g -Xlog:gc:{log}")
        yield heap_row("64 targets with broker and services, to a 1 GiB heap", 1024, [log])
