"""Plays the hardware of a tracking loop: sends each design that capa publishes, and answers with the echo.

Usage: hardware.py SCENARIO.json [STEPS [BOOTSTRAP_SERVERS]]
Needs NumPy and confluent-kafka. To drive real hardware, replace `transmit_and_record` and the clock.
"""
import base64
import json
import sys
import time
import uuid
from typing import Any

import numpy as np
from confluent_kafka import Consumer, Producer, TopicPartition

Array = np.ndarray[Any, Any]
Json = dict[str, Any]

INTERVAL = 0.05
PATIENCE_SECONDS = 120
VELOCITY = np.array([0.8, 0.3, -0.5])
NOISE = np.random.default_rng(0)


def responses(k: float, point: Array, surface: Array) -> Array:
    """The rows a = exp(-jkd)/d and its x, y and z derivatives, from `point` to each point of `surface`."""
    offset = point[:, None] - surface
    d = np.linalg.norm(offset, axis=0)
    a = np.exp(-1j * k * d) / d
    return np.vstack([a, -offset * (1 + 1j * k * d) * a / d**2])


def currents(k: float, design: Json, surface: Array) -> Array:
    """The design's current in A/m at each point of the transmitter, a row for each snapshot."""
    weights = (np.array(design["weights"]) @ [1, 1j]).reshape(design["snapshots"], -1)
    total = np.zeros((len(weights), surface.shape[1]), complex)
    for anchor in design["anchors"]:
        rows = responses(k, np.array(anchor["position"]), surface).conj()
        rows = {"derivative": rows, "matched": rows[:1], "phase": rows[:1] / abs(rows[0])}[anchor["kind"]]
        total += weights[:, :len(rows)] @ rows
        weights = weights[:, len(rows):]
    return total


def grid(aperture: Json, x: Array, y: Array) -> Array:
    """The aperture's points at these fractions of its sides, x first."""
    xs, ys = np.meshgrid(np.interp(x, [0, 1], aperture["x"]), np.interp(y, [0, 1], aperture["y"]), indexing="ij")
    return np.array([xs.ravel(), ys.ravel(), np.zeros(xs.size)])


def transmit_and_record(scenario: Json, design: Json, targets: list[tuple[Array, complex]]) -> Array:
    """A stand-in for the radio: the noisy echo of `targets` on half-wavelength cells, as (snapshots, nx, ny)."""
    k = 2 * np.pi * scenario["frequency"] / 299_792_458
    tx, rx = scenario["tx"], scenario["rx"]
    gauss_legendre: Any = np.polynomial.legendre.leggauss
    (x, wx), (y, wy) = (gauss_legendre(int(k * np.ptp(tx[axis]) / 2) + 16) for axis in "xy")
    nodes = grid(tx, (x + 1) / 2, (y + 1) / 2)
    sent = currents(k, design, nodes) * np.outer(wx, wy).ravel() * np.ptp(tx["x"]) * np.ptp(tx["y"]) / 4

    nx, ny = (int(np.ceil(k * np.ptp(rx[axis]) / np.pi)) for axis in "xy")
    cells = grid(rx, (np.arange(nx) + 0.5) / nx, (np.arange(ny) + 0.5) / ny)
    deviation = np.sqrt(scenario["noise"] * nx * ny / (np.ptp(rx["x"]) * np.ptp(rx["y"])) / 2)
    echo: Array = NOISE.normal(0, deviation, (len(sent), nx * ny, 2)) @ [1, 1j]
    for position, reflection in targets:
        gain = (376.73 * k / (4 * np.pi)) ** 2 / np.sqrt(len(targets)) * reflection
        echo += gain * np.outer(sent @ responses(k, position, nodes)[0], responses(k, position, cells)[0])
    return echo.reshape(-1, nx, ny)


def observation(report: Json, guesses: list[Json]) -> Json:
    """The answer to a look's report. The stand-in's targets drift away from the first guesses."""
    look = report["scenario"]["tracking"]["look"]
    # Real hardware writes its clock into look["time"], and may say in look["next"] when it will look again.
    look["next"] = look["time"] + INTERVAL
    targets = [(np.array(one["position"]) + VELOCITY * look["time"], complex(*one["reflection"])) for one in guesses]
    echo = transmit_and_record(report["scenario"], report["design"], targets)
    data = base64.b64encode(echo.astype("<c8").tobytes()).decode()
    return {
        "scenario": report["scenario"],
        "design": report["design"],
        "echo": {"shape": echo.shape, "dtype": "complex64", "data": data},
    }


def listen(servers: str) -> Any:
    """A consumer at the present end of the reports and tracks, so that nothing can slip past."""
    consumer = Consumer({"bootstrap.servers": servers, "group.id": "capa-client-hardware", "enable.auto.commit": False})
    ends = [
        TopicPartition(topic, number)
        for topic in ("capa.reports", "capa.tracks")
        for number in consumer.list_topics(topic, timeout=10).topics[topic].partitions
    ]
    for end in ends:
        end.offset = consumer.get_watermark_offsets(end, timeout=10)[1]
    consumer.assign(ends)
    return consumer


def follow(scenario: Json, steps: int, servers: str) -> None:
    """Starts a loop, answers its looks, prints its steps, and stops it."""
    name, run, answered = scenario["id"], str(uuid.uuid4()), -1
    consumer = listen(servers)
    producer = Producer({"bootstrap.servers": servers, "message.max.bytes": 25 << 20, "linger.ms": 0})
    producer.produce("capa.track-commands", json.dumps({"action": "start", "scenario": scenario, "run": run}))
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline:
            message = consumer.poll(1)
            if message is None or message.key() != name.encode():
                continue
            deadline = time.monotonic() + PATIENCE_SECONDS
            value = json.loads(message.value())
            look = value.get("scenario", {}).get("tracking", {}).get("look", {})
            if look.get("run") == run and look["number"] > answered and "estimation" not in value:
                answered = look["number"]
                answer = json.dumps(observation(value, scenario["targets"]))
                mark = {"correlation-id": f"look/{run}/{answered}"}
                producer.produce("capa.observations", answer, key=name, headers=mark)
                producer.poll(0)
            elif value.get("run") == run:
                if value["status"] != "running":
                    sys.exit(f"the loop has ended as {value['status']}: {value['errors']}")
                tracks = (f"{one['id']} {one['status']} {np.round(one['position'], 4)}" for one in value["targets"])
                print(f"{value['time']:.2f} s ", *tracks, sep="  ")
                if value["step"] + 1 >= steps:
                    return
        sys.exit(f"nothing has come for {PATIENCE_SECONDS} s")
    finally:
        producer.produce("capa.track-commands", json.dumps({"action": "stop", "id": name, "run": run}))
        producer.flush(10)
        consumer.close()


if __name__ == "__main__":
    if not 2 <= len(sys.argv) <= 4:
        sys.exit(__doc__)
    with open(sys.argv[1], "rb") as file:
        given = json.load(file)
    follow(given, int(sys.argv[2]) if sys.argv[2:] else 20, sys.argv[3] if sys.argv[3:] else "127.0.0.1:9092")
