"""Publishes a scenario to Kafka and prints its bound. Needs confluent-kafka.

Usage: over_kafka.py SCENARIO [BOOTSTRAP_SERVERS]
"""

import json
import sys
import time
import uuid
from typing import Any

from confluent_kafka import Consumer, Producer, TopicPartition

PATIENCE_SECONDS = 120


def solve(scenario: bytes, servers: str) -> Any:
    """The report of a scenario in JSON or YAML, known by a header that capa carries through."""
    mark = ("correlation-id", str(uuid.uuid4()).encode())
    consumer = Consumer({"bootstrap.servers": servers, "group.id": "example", "enable.auto.commit": False})
    try:
        # Fix the place to read from before publishing, so that a quick answer is not missed.
        numbers = consumer.list_topics("capa.reports", timeout=10).topics["capa.reports"].partitions
        ends = {n: consumer.get_watermark_offsets(TopicPartition("capa.reports", n), timeout=10)[1] for n in numbers}
        consumer.assign([TopicPartition("capa.reports", number, end) for number, end in ends.items()])

        producer = Producer({"bootstrap.servers": servers})
        producer.produce("capa.scenarios", scenario, headers=[mark])
        producer.flush(10)

        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline:
            message = consumer.poll(1)
            if message is not None and mark in (message.headers() or []):
                return json.loads(message.value())
        raise TimeoutError(f"no report within {PATIENCE_SECONDS} s")
    finally:
        consumer.close()


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    with open(sys.argv[1], "rb") as file:
        report = solve(file.read(), sys.argv[2] if sys.argv[2:] else "127.0.0.1:9092")
    if report["status"] != "ok":
        sys.exit(json.dumps(report["errors"]))
    print(f"{report['id']}: the bound's trace is {report['crb']['trace']:.6e} m^2")
