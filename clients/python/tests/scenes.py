"""Scenes for the tests, and answers that do not come from capa."""
import json
from pathlib import Path
from typing import Any

import numpy as np

ROOT = Path(__file__).resolve().parents[3]
EXAMPLE: dict[str, Any] = json.loads((ROOT / "examples/two-targets.json").read_text())
# From the NumPy model in benchmarks/python.
EXAMPLE_TRACE = 1.23037e-16
LINE: dict[str, Any] = {
    "frequency": 28e9, "tx": {"line": {"count": 32}}, "rx": {"line": {"count": 128}}, "known": ["y"],
    "power": "20 dBm", "noise": "-90 dBm", "targets": [{"position": [1, 0, 3], "rcs": 1}]}
WIRES = np.array([[-0.3, 0.1, 0.9], [0.1, 0.35, 1.6], [0.25, -0.2, 1.2]])
WAVELENGTH = 299_792_458 / 28e9


def azimuth_bound(snr: float) -> float:
    """The far-field closed form, in degrees, for two lines of 128 elements and a target at 30°."""
    spread = np.pi ** 2 * np.cos(np.radians(30)) ** 2 * (128 ** 2 - 1) / 12
    return float(np.degrees((2 * snr * 128 * 128 * spread) ** -0.5))


def assert_wires(positions: Any) -> None:
    assert len(positions) == 3
    assert np.linalg.norm(np.array(sorted(map(tuple, positions))) - WIRES, axis=1).max() < 0.015
