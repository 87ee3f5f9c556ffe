"""Targets in a recording, by back-projection in NumPy: the baseline for accuracy and speed on measured data.

    python3 imaging_baseline.py SCENARIO.json RECORDING.npz

It needs a region, evenly spaced frequencies and the coherence `full` or `none`. It gives no covariance.
"""
import itertools
import json
import sys
import time
from typing import Any, Mapping

import numpy as np
from scipy.optimize import minimize
from scipy.spatial.distance import cdist

import allocator  # noqa: F401
from model import Array

MAX_TARGETS, MIN_SHARE, SURE_MARGIN = 8, 10**-2.2, 10**1.2


def turn(angle: Array) -> Array:
    single = angle.astype("f4")
    turned: Array = np.cos(single) + 1j * np.sin(single)
    return turned


class Recording:
    def __init__(self, arrays: Mapping[str, Any], coherent: bool) -> None:
        self.ends = [arrays[name] for name in ("rx", "tx") if name in arrays]
        self.k = 2 * np.pi * arrays["frequencies"] / arrays.get("speed", 299_792_458.0)
        self.step = np.ptp(self.k) / max(1, len(self.k) - 1)
        self.coherent = coherent and len(self.k) > 1

    def paths(self, points: Any) -> Any:
        return sum(cdist(points, end) for end in self.ends)

    def grid(self, region: Mapping[str, Any]) -> list[Array]:
        """Two points a resolution cell along each free axis, judged at the region's corners."""
        spans = [np.broadcast_to(region[axis], 2).astype(float) for axis in "xyz"]
        rates = []
        for corner in itertools.product(*spans):
            slope = sum((corner - end) / np.linalg.norm(corner - end, axis=1, keepdims=True) for end in self.ends)
            extremes = self.k[[0, -1]] if self.coherent else self.k[-1:]
            rates.append(np.ptp(np.multiply.outer(extremes, slope), axis=(0, 1)))
        return [np.linspace(lo, hi, int(np.ceil((hi - lo) * rate / np.pi)) + 1)
                for (lo, hi), rate in zip(spans, np.max(rates, 0))]

    def image(self, echo: Array, points: Array) -> Any:
        """The energy that one point explains, for each point."""
        size, middle = 8 << int(np.log2(len(self.k))), len(self.k) // 2
        if self.coherent:
            centring = np.exp(-2j * np.pi * middle * np.arange(size) / size)
            profiles = (np.fft.ifft(echo, size) * size * centring).astype("c8")
        energies, single = [], echo.T.astype("c8")
        for part in np.array_split(points, 1 + len(points) * len(echo) // 50_000):
            length = self.paths(part)
            if self.coherent:
                bins = np.rint(length * (self.step * size / 2 / np.pi)).astype(int) & (size - 1)
                match = np.einsum("pc,pc->p", profiles[np.arange(len(echo)), bins], turn(self.k[middle] * length))
                energies.append(abs(match) ** 2 / len(self.k))
            else:
                phase, advance, total = turn(self.k[0] * length), turn(self.step * length), 0
                for samples in single:
                    total += abs(phase @ samples) ** 2
                    phase *= advance
                energies.append(total)
        return np.concatenate(energies) / len(echo)

    def response(self, point: Array) -> Any:
        return np.exp(-1j * np.outer(self.paths([point])[0], self.k))

    def energy(self, echo: Array, point: Array) -> Any:
        match = (echo * self.response(point).conj()).sum(0)
        return (abs(match.sum()) ** 2 / len(self.k) if self.coherent else np.sum(abs(match) ** 2)) / len(echo)

    def climb(self, echo: Array, point: Array, steps: Array) -> Any:
        """The nearest maximum, moving by multiples of the rows of `steps`."""
        start, n = self.energy(echo, point), len(steps)
        best = minimize(lambda q: -self.energy(echo, point + q @ steps) / start, np.zeros(n), method="Nelder-Mead",
                        options=dict(xatol=0.003, fatol=1e-8, initial_simplex=0.3 * np.eye(n + 1, n)))
        return point + best.x @ steps

    def part(self, echo: Array, point: Array) -> Any:
        """A target's part of the echo: a point's phase under an envelope that is smooth in direction and frequency."""
        directions = np.hstack([(point - end) / np.linalg.norm(point - end, axis=1, keepdims=True)
                                for end in self.ends])
        u, spread, _ = np.linalg.svd(directions - directions.mean(0), full_matrices=False)
        u = u[:, spread > 0.3 * spread[0]] * np.sqrt(len(u))
        terms = [u[:, list(c)].prod(1) for degree in range(3)
                 for c in itertools.combinations_with_replacement(range(u.shape[1]), degree)]
        shapes, size, _ = np.linalg.svd(np.transpose(terms), full_matrices=False)
        shapes, response = shapes[:, size > 1e-6 * size[0]], self.response(point)
        envelope = shapes.T @ (echo * response.conj())
        if self.coherent:
            smooth = np.linalg.qr(np.vander(np.linspace(-1, 1, len(self.k)), min(5, len(self.k))))[0]
            envelope = envelope @ smooth @ smooth.T
        return shapes @ envelope * response


def locate(settings: Mapping[str, Any], arrays: Mapping[str, Any]) -> list[tuple[Array, float, bool]]:
    """Rows of (position, energy over the strongest's in dB, whether it is doubtful), strongest first."""
    recording = Recording(arrays, settings.get("band", {}).get("coherence", "full") == "full")
    axes = recording.grid(settings["estimation"]["region"])
    points = np.stack(np.meshgrid(*axes), -1).reshape(-1, 3)
    steps = np.array([(axis[1] - axis[0]) * unit for axis, unit in zip(axes, np.eye(3)) if len(axis) > 1])
    left = (arrays["echo"] - arrays.get("background", 0)) / arrays.get("reference", 1)
    left = left / abs(left).max()
    found: list[Array] = []
    parts: list[Array] = []
    energies: list[float] = []
    while True:
        point = recording.climb(left, points[recording.image(left, points).argmax()], steps)
        floor = recording.energy(left, point)
        if len(found) == MAX_TARGETS or floor < MIN_SHARE * max(energies, default=0):
            break
        found, parts, energies = [*found, point], [*parts, recording.part(left, point)], [*energies, floor]
        left = left - parts[-1]
        for i, earlier in enumerate(found):
            own = left + parts[i]
            found[i] = recording.climb(own, earlier, steps)
            parts[i], energies[i] = recording.part(own, found[i]), recording.energy(own, found[i])
            left = own - parts[i]
    return [(found[i], 10 * np.log10(energies[i] / max(energies)), energies[i] < SURE_MARGIN * floor)
            for i in np.argsort(energies)[::-1]]


if __name__ == "__main__":
    began = time.perf_counter()
    for position, level, doubtful in locate(json.load(open(sys.argv[1])), dict(np.load(sys.argv[2]))):
        print(np.round(position * 1e3, 1), f"mm  {level:.1f} dB", "doubtful" * int(doubtful))
    print(f"{time.perf_counter() - began:.1f} s")
