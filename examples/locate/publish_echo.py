"""Publishes a recorded echo to capa and prints its report.

Usage: publish_echo.py SCENARIO.json ECHO.npy [BOOTSTRAP_SERVERS]
Needs NumPy and confluent-kafka.
"""
import base64
import json
import sys
import time
import uuid
from typing import Any

import numpy as np
from confluent_kafka import Consumer, Producer, TopicPartition

PATIENCE_SECONDS = 120


def locate(scenario: dict[str, Any], echo: np.ndarray[Any, Any], servers: str) -> dict[str, Any]:
    """Sends an echo of shape (nx, ny) or (snapshots, nx, ny), and waits for its report."""
    name = f"echo-{uuid.uuid4()}"
    data = base64.b64encode(echo.astype("<c16").tobytes(order="C")).decode()
    observation = {
        "scenario": {**scenario, "id": name},
        "echo": {"shape": echo.shape, "dtype": "complex128", "data": data},
    }

    # Start at the present end of the reports, so that the answer cannot slip past.
    consumer = Consumer({"bootstrap.servers": servers, "group.id": name, "enable.auto.commit": False})
    partitions = consumer.list_topics("capa.reports", timeout=10).topics["capa.reports"].partitions
    ends = [TopicPartition("capa.reports", number) for number in partitions]
    for end in ends:
        end.offset = consumer.get_watermark_offsets(end, timeout=10)[1]
    consumer.assign(ends)

    producer = Producer({"bootstrap.servers": servers, "message.max.bytes": 25 << 20})
    producer.produce("capa.observations", json.dumps(observation), key=name, on_delivery=check_delivery)
    producer.flush(PATIENCE_SECONDS)

    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline:
            message = consumer.poll(1)
            if message is not None and message.key() == name.encode():
                return dict(json.loads(message.value()))
    finally:
        consumer.close()
    raise TimeoutError(f"no report within {PATIENCE_SECONDS} s")


def check_delivery(error: object, _message: object) -> None:
    if error is not None:
        raise RuntimeError(f"the echo was not published: {error}")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    with open(sys.argv[1], "rb") as file:
        report = locate(json.load(file), np.load(sys.argv[2]), sys.argv[3] if sys.argv[3:] else "localhost:9092")
    print(json.dumps(report))
    sys.exit(0 if report["status"] == "ok" else 2)
