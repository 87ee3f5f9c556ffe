"""Locating targets in recordings: measured ones against back-projection, and a large scan against range migration."""
import json
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Iterator, Sequence

import numpy as np

import cubes
from harness import CAPA, Message, Row, capa_worker, in_turns, output, race, speed_ups, times
from model import C, Array

# How far apart two methods may put one target, in metres: a quarter of the shortest wavelength.
MEASURED = {"pins": 1e-4, "cylinders": 9e-3}
# Runs that warm capa up, and then turns. The baseline takes a quarter of a minute for `pins`.
RUNS = {"pins": (12, 1), "cylinders": (100, 5)}
# capa runs this many times in each turn, so that one slow second does not decide a row.
REPEATS = 5
TRIALS = 3
# The shorter capture is long enough for Java to have compiled the search.
FRAMES = (200, 500)

SIDE, SPACING, FREQUENCIES = 200, 2.5e-3, np.linspace(26.5e9, 40e9, 128)
SCAN_TARGETS = ((0.05, -0.08, 0.5), (-0.12, 0.03, 0.7), (0.15, 0.14, 0.9))


def same_targets(ours: Sequence[Sequence[float]], theirs: Sequence[Sequence[float]], distance: float) -> bool:
    return len(ours) == len(theirs) > 0 and all(
        np.linalg.norm(np.subtract(ours, point), axis=1).min() < distance for point in theirs)


def measured(folder: Path | None) -> Iterator[Row | str]:
    if folder is None:
        yield "| locating `pins` and `cylinders` | | | | SKIPPED | they need `--recordings FOLDER` |"
        return
    folder = folder.resolve()
    with capa_worker() as worker:
        for name, distance in MEASURED.items():
            asked = {"task": "recording", "scenario": json.loads((folder / f"{name}.json").read_text()),
                     "file": str(folder / f"{name}.npz")}
            warming, turns = RUNS[name]
            worker.ask_all([asked] * warming)
            theirs, ours = in_turns([[asked]] * turns, lambda _: worker.ask_all([asked] * (1 + REPEATS))[1:], warming=0)
            theirs = [reply for reply in theirs for _ in range(REPEATS)]
            same = same_targets(ours[0]["positions"], theirs[0]["positions"], distance)
            yield Row(f"locating `{name}`, warm", speed_ups(theirs, ours), 20,
                      f"{times(('NumPy', theirs), ('capa', ours))}; {'the same' if same else 'OTHER'} targets",
                      valid=same)
    files = [str(folder / f"pins.{suffix}") for suffix in ("json", "npz")]
    ours, = race(TRIALS, lambda: output(CAPA, "locate", *files))
    theirs, = race(1, lambda: output(sys.executable, "imaging_baseline.py", *files), warming=0)
    yield Row("locating `pins`, as a process", speed_ups(theirs * TRIALS, ours), 5,
              times(("Python", theirs), ("capa", ours)))


def write_scan(path: Path) -> None:
    """Point targets whose echoes are as strong as the noise in each sample."""
    line = (np.arange(SIDE) - (SIDE - 1) / 2) * SPACING
    probes = np.stack(np.meshgrid(line, line, [0.0], indexing="ij"), -1).reshape(-1, 3)
    noise = np.random.default_rng(0).normal(0, 0.5**0.5, (len(probes), 2 * len(FREQUENCIES)))
    echo: Array = noise.view(complex)
    for target in SCAN_TARGETS:
        distance = np.linalg.norm(probes - target, axis=1)[:, None]
        echo += np.exp(-4j * np.pi / C * distance * FREQUENCIES) * (target[2] / distance) ** 2
    np.savez(path, echo=echo, rx=probes, tx=probes, frequencies=FREQUENCIES)


def scan() -> Iterator[Row]:
    """capa searches the volume that the image shows."""
    half = SIDE * SPACING / 2
    with tempfile.TemporaryDirectory() as folder, capa_worker() as worker:
        write_scan(path := Path(folder) / "scan.npz")
        region = {"x": [-half, half], "y": [-half, half], "z": [0.1, 1.4]}
        asked: Message = {"task": "recording", "scenario": {"estimation": {"region": region}}, "file": str(path)}
        worker.ask_all([asked] * 4)
        theirs, ours = in_turns([[{"task": "migrate", "file": str(path), "side": SIDE}]] * TRIALS,
                                lambda _: [worker.ask(asked)])
    imaged = any(same_targets([theirs[0]["peak"]], [target], 0.01) for target in SCAN_TARGETS)
    yield Row(f"locating in a {SIDE} × {SIDE} × {len(FREQUENCIES)} scan, to one range-migration image",
              speed_ups(ours, theirs), 4, times(("capa", ours), ("SciPy", theirs)), at_most=True,
              valid=imaged and same_targets(ours[0]["positions"], SCAN_TARGETS, 1e-3))


def frames() -> Iterator[Row]:
    """The time that one more frame adds to a whole `locate`, against the FFT chain, which only detects."""
    rng = np.random.default_rng(0)
    scenes = [(cubes.random_targets(rng, 4), cubes.random_gains(rng, rng.uniform(30, 50, 4))) for _ in range(10)]
    some = np.array([cubes.frame(rng, *scene, 128) for scene in scenes])
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder) / f"{count}.npy" for count in FRAMES]
        for file, count in zip(files, FRAMES):
            np.save(file, np.resize(some, (count, *some.shape[1:])))
        short, long, theirs = race(
            TRIALS, *(partial(output, CAPA, "locate", "--json", "-", str(file), text=json.dumps(cubes.BOARD))
                      for file in files), lambda: [cubes.RADAR.detect(frame) for frame in some], warming=0)
    ours = [{"seconds": (more["seconds"] - fewer["seconds"]) / (FRAMES[1] - FRAMES[0])}
            for fewer, more in zip(short, long)]
    theirs = [{"seconds": reply["seconds"] / len(some)} for reply in theirs]
    yield Row("one more frame of 128 × 8 × 128 with four targets, to the FFT chain", speed_ups(ours, theirs), 10,
              times(("capa", ours), ("SciPy", theirs)), at_most=True)
