"""Plays the hardware of a tracking loop: sends each design that capa publishes, and answers with the echo.

Usage: hardware.py SCENARIO.json [STEPS [BOOTSTRAP_SERVERS]]
Needs NumPy and confluent-kafka. To drive real hardware, replace radio.py and the clock.
"""
import base64
import json
import sys
import time
import uuid
from typing import Any

import numpy as np
from confluent_kafka import Consumer, Producer, TopicPartition

from radio import Json, transmit_and_record

INTERVAL = 0.05
PATIENCE_SECONDS = 120
VELOCITY = np.array([0.8, 0.3, -0.5])


def observation(report: Json, guesses: list[Json]) -> Json:
    """The answer to a look's report. The stand-in's targets drift away from the first guesses, along unknown axes."""
    look = report["scenario"]["tracking"]["look"]
    # Real hardware writes its clock into look["time"], and may say in look["next"] when it will look again.
    # With pulses, that is the time at their middle.
    look["next"] = look["time"] + INTERVAL
    velocity = VELOCITY * [axis not in report["scenario"].get("known", []) for axis in "xyz"]
    targets = [{**one, "position": one["position"] + velocity * look["time"], "velocity": velocity} for one in guesses]
    echo = transmit_and_record(report["scenario"], report["design"], targets)
    data = base64.b64encode(echo.astype("<c8").tobytes()).decode()
    return {
        "scenario": report["scenario"],
        "design": report["design"],
        "echo": {"shape": echo.shape, "dtype": "complex64", "data": data},
    }


def described(track: Json) -> str:
    return f"{track['id']} {track['status']} {np.round(track['position'], 4)} m {np.round(track['velocity'], 3)} m/s"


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
    name, run = scenario["id"], str(uuid.uuid4())
    answered: set[int] = set()
    guesses: list[Json] = []
    consumer = listen(servers)
    producer = Producer({"bootstrap.servers": servers, "message.max.bytes": 25 << 20, "linger.ms": 0})
    start = {"action": "start", "scenario": scenario, "run": run, "overlap": True}
    producer.produce("capa.track-commands", json.dumps(start))
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline:
            message = consumer.poll(1)
            if message is None or message.key() != name.encode():
                continue
            deadline = time.monotonic() + PATIENCE_SECONDS
            value = json.loads(message.value())
            look = value.get("scenario", {}).get("tracking", {}).get("look", {})
            if look.get("run") == run and look["number"] not in answered and "estimation" not in value:
                answered.add(look["number"])
                # The first look lists the first guesses in SI units, however the scenario wrote them.
                guesses = guesses or value["scenario"]["targets"]
                answer = json.dumps(observation(value, guesses))
                mark = {"correlation-id": f"look/{run}/{look['number']}"}
                # The topic that the report offers is never held up by a batch, but it takes only 4 MiB.
                offered = dict(message.headers()).get("capa-echo-topic")
                topic = offered.decode() if offered and len(answer) < 4_000_000 else "capa.observations"
                producer.produce(topic, answer, key=name, headers=mark)
                producer.poll(0)
            elif message.topic() == "capa.reports" and value["status"] != "ok":
                # The loop goes on with a search in place of this look, which is far less accurate.
                print(f"a look ended as {value['status']}: {value['errors']}", file=sys.stderr)
            elif value.get("run") == run:
                if value["status"] != "running":
                    sys.exit(f"the loop has ended as {value['status']}: {value['errors']}")
                print(f"{value['time']:.2f} s ", *map(described, value["targets"]), sep="  ")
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
    if not given.get("id") or not given.get("targets"):
        sys.exit("the scenario needs an id, and targets from which the stand-in's own drift away")
    follow(given, int(sys.argv[2]) if sys.argv[2:] else 20, sys.argv[3] if sys.argv[3:] else "127.0.0.1:9092")
