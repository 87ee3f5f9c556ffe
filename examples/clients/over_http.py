"""Sends a scenario to capa over HTTP and prints its bound. Needs only Python.

Usage: over_http.py SCENARIO [URL]
CAPA_CONSOLE_TOKEN holds the token, if the console has one.
"""

import json
import os
import sys
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen


def call(url: str, body: bytes | None = None) -> Any:
    token = os.environ.get("CAPA_CONSOLE_TOKEN")
    with urlopen(Request(url, body, {"Authorization": f"Bearer {token}"} if token else {}), timeout=60) as response:
        return json.load(response)


def solve(scenario: bytes, console: str) -> Any:
    """The report of a scenario in JSON or YAML."""
    receipt = call(f"{console}/api/scenarios", scenario)
    while True:
        try:
            # The request's mark keeps an older report of the same id from being taken for the answer.
            return call(f"{console}{receipt['location']}?request={receipt['request']}&wait=30")
        except HTTPError as error:
            if error.code != 404:
                raise


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    try:
        with open(sys.argv[1], "rb") as file:
            report = solve(file.read(), sys.argv[2].rstrip("/") if sys.argv[2:] else "http://127.0.0.1:8080")
    except HTTPError as refusal:
        sys.exit(json.load(refusal)["detail"])
    except URLError as failure:
        sys.exit(f"The console does not answer ({failure.reason}). Start it with: capa up")
    if report["status"] != "ok":
        sys.exit(json.dumps(report["errors"]))
    print(f"{report['id']}: the bound's trace is {report['crb']['trace']:.6e} m^2")
