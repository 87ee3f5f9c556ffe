"""The estimator against the bounds for imperfect elements, with and without self-calibration."""
import json
from pathlib import Path
from typing import Iterator

import numpy as np

from harness import CAPA, Finding, Message, output

# By whether the estimator calibrates itself: the bound's name, and how far the error may be from it.
BOUNDS = {False: ("crb.uncorrected", 0.15), True: ("the hybrid bound", 0.25)}
ERRORS = {"gain": 0.5, "phase": 5}
PANEL = {"grid": {"count": [6, 6]}, "errors": ERRORS}
SCENES: dict[str, Message] = {
    "two panels": {
        "frequency": 28e9, "snr": 30, "design": {"snapshots": 4},
        "tx": {**PANEL, "origin": [-0.2, 0, 0]}, "rx": {**PANEL, "origin": [0.2, 0, 0]},
        "targets": [{"position": [-0.15, 0.1, 0.5]}, {"position": [0.2, -0.05, 0.6], "phase": 70}]},
    "MIMO in a band": {
        "frequency": 77e9, "band": {"width": 1e9, "count": 8}, "known": ["y"], "snr": 25,
        "tx": {"line": {"count": 3, "spacing": "4 λ"}, "errors": ERRORS},
        "rx": {"line": {"count": 8}, "errors": ERRORS}, "design": {"method": "orthogonal"},
        "targets": [{"position": {"range": 1, "azimuth": 20}}, {"position": {"range": 1.5, "azimuth": -25}}]},
    "one-way link": {
        "frequency": 28e9, "link": "one-way", "known": ["y"], "snr": 30,
        "rx": {"line": {"count": 64}, "pattern": {"cosine": 1}, "errors": {**ERRORS, "position": "λ/100"}},
        "targets": [{"position": {"range": 1, "azimuth": -15}}]},
}


def errors(rng: np.random.Generator, count: int, folder: Path) -> Iterator[Finding]:
    """Each trial has fresh errors and fresh noise."""
    for name, scene in SCENES.items():
        for calibrates, (bound, tolerance) in BOUNDS.items():
            scenario = {**scene, "seed": int(rng.integers(2**31)), "estimation": {"selfCalibrate": calibrates}}
            row = json.loads(output(CAPA, "montecarlo", "-", f"--snr={scene['snr']}", f"--trials={count}", "--json",
                                    f"--out={folder}", text=json.dumps(scenario)))
            yield f"{name}: mean squared error over {bound}", row["mse_over_bound"], 1 - tolerance, 1 + tolerance
            yield f"{name}: share in the 99 % ellipsoids", row["share_in_99_ellipsoid"], 0.95, 1
