"""Scenes and echoes for the benchmarks and checks. No two seeds give the same one, so no cache can help."""
from dataclasses import replace
from typing import Sequence

import numpy as np

from model import Array, Scene, phase_current, power_of, resolved, response


def scene(targets: int, seed: int) -> Scene:
    """For two targets the example, with each moved by about 1 cm; for more, its apertures and targets 3 to 9 m away."""
    rng = np.random.default_rng([targets, seed])
    if targets == 2:
        points = np.array(Scene().targets) + rng.normal(0, 0.01, (2, 3))
    else:
        points = rng.uniform([-6, -1.5, 3], [6, 1.5, 9], (targets, 3))
    return Scene(targets=tuple(map(tuple, points.tolist())))


def cell_centres(box: Sequence[float], nx: int, ny: int) -> tuple[Array, Array]:
    return (box[0] + (np.arange(nx) + 0.5) * (box[1] - box[0]) / nx,
            box[2] + (np.arange(ny) + 0.5) * (box[3] - box[2]) / ny)


def lit(s: Scene, weights: Array) -> tuple[Scene, Array]:
    """The scene with enough nodes, and the current on them that has these weights and spends the power."""
    s = resolved(s)
    current = phase_current(s, weights)
    return s, current * np.sqrt(s.power / power_of(s, [current]))


def echo(s: Scene, current: Array, nx: int, ny: int, rng: np.random.Generator) -> Array:
    """The noisy field at the centres of the receiver's cells."""
    px, py, weights = s.nodes(s.tx)
    x, y = (grid.ravel() for grid in np.meshgrid(*cell_centres(s.rx, nx, ny), indexing="ij"))
    area = (s.rx[1] - s.rx[0]) * (s.rx[3] - s.rx[2]) / x.size
    field: Array = rng.normal(0, np.sqrt(s.noise / area / 2), 2 * x.size).view(complex)
    for point, reflection in zip(s.targets, s.a):
        delivered = response(s.k, point, px, py)[0] @ (weights * current)
        field += s.c0 * reflection * delivered * response(s.k, point, x, y)[0]
    return field.reshape(nx, ny)


def turning_path(rng: np.random.Generator, times: Array) -> Array:
    """A sum of slow swings that stays 4 to 8 m away and in front of the array, with a top speed of 1 to 2 m/s."""
    while True:
        rates, phases = rng.uniform(0.3, 1.3, (3, 3)), rng.uniform(0, 2 * np.pi, (3, 3))
        swings = (rng.normal(size=(3, 3)) * np.sin(times[:, None, None] * rates + phases)).sum(2)
        speed = np.linalg.norm(np.gradient(swings, times, axis=0), axis=1).max()
        path: Array = rng.uniform([-4, -1, 3], [4, 1, 7]) + swings * rng.uniform(1, 2) / speed
        ranges = np.linalg.norm(path, axis=1)
        if ranges.min() >= 4 and ranges.max() <= 8 and path[:, 2].min() >= 2.5:
            return path


def varied(rng: np.random.Generator, targets: int, width: float) -> Scene:
    """Targets 2 to 9 m away and within a width, with reflections over 26 dB."""
    points = rng.uniform([-width, -width / 4, 2], [width, width / 4, 9], (targets, 3))
    reflections = 10 ** rng.uniform(0, 1.3, targets) * np.exp(2j * np.pi * rng.random(targets))
    return replace(Scene(), targets=tuple(map(tuple, points.tolist())), alpha=tuple(reflections.tolist()))
