"""The estimator against the bound for moving targets, in position and in velocity."""
import json
from pathlib import Path
from typing import Iterator

import numpy as np

from harness import CAPA, Finding, Message, output

TOLERANCE = 0.15
PANEL = {"count": [8, 8]}
SCENES: dict[str, Message] = {
    "line": {
        "frequency": 28e9, "tx": {"line": {"count": 64}}, "rx": {"line": {"count": 64}}, "known": ["y"], "snr": 0,
        "samples": 16, "timing": {"interval": 2e-4},
        "targets": [{"position": {"range": 1.5, "azimuth": 25}, "velocity": [4, 0, -6]}]},
    "two panels in a band": {
        "frequency": 28e9, "band": {"width": 4e8, "count": 4}, "snr": 10, "samples": 8, "timing": {"interval": 5e-4},
        "tx": {"grid": PANEL, "origin": [-0.2, 0, 0]}, "rx": {"grid": PANEL, "origin": [0.2, 0, 0]},
        "targets": [{"position": [-0.3, 0, 0.8], "velocity": [1.5, 0.2, -1]},
                    {"position": [0.2, 0.1, 1], "velocity": [-2, 0, 0.5], "phase": 70}]},
    # At 20 dB the errors of angle and of transverse velocity multiply into a fifth of the radial variance.
    "time-division MIMO": {
        "frequency": 77e9, "band": {"width": 1e9, "count": 16}, "known": ["y"], "snr": 30,
        "tx": {"line": {"count": 3, "spacing": "2 λ"}}, "rx": {"line": {"count": 4}},
        "design": {"method": "orthogonal"}, "samples": 16, "timing": {"interval": 3e-4},
        "targets": [{"position": {"range": 1, "azimuth": 20}, "velocity": [0.5, 0, 2]}],
        # Frequencies 62.5 MHz apart repeat every 2.4 m of range, and so small an array cannot tell the repeats apart.
        "estimation": {"region": {"x": [-1.5, 1.5], "y": 0, "z": [0.2, 2]}}},
    "one-way link": {
        "frequency": 28e9, "link": "one-way", "rx": {"line": {"count": 128}}, "known": ["y"], "snr": 20,
        "samples": 16, "timing": {"interval": 5e-4},
        "targets": [{"position": {"range": 1.5, "azimuth": -15}, "velocity": [2, 0, 1]}]},
}


def velocity(rng: np.random.Generator, count: int, folder: Path) -> Iterator[Finding]:
    """Each scene at its own SNR, which is above the threshold, with a local and with a blind search."""
    for name, scene in SCENES.items():
        for search in ("local", "blind"):
            options = {**scene.get("estimation", {}), "search": search} if search == "blind" else {}
            scenario = {**scene, "seed": int(rng.integers(2**31)), "estimation": options}
            row = json.loads(output(CAPA, "montecarlo", "-", f"--snr={scene['snr']}", f"--trials={count}", "--json",
                                    f"--out={folder}", text=json.dumps(scenario)))
            for quantity, column in (("position", "mse_over_bound"), ("velocity", "velocity_mse_over_bound"),
                                     ("radial velocity", "radial_velocity_mse_over_bound")):
                yield (f"{name}, {search}: {quantity}'s mean squared error over the bound",
                       row.get(column, np.nan), 1 - TOLERANCE, 1 + TOLERANCE)
            yield f"{name}, {search}: share of outliers", row["outlier_share"], 0, 0.01
