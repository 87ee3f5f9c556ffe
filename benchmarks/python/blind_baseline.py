"""capa's blind search for one snapshot, as a careful NumPy and SciPy user would write it."""
from dataclasses import dataclass

import numpy as np
from scipy import fft
from scipy.linalg import blas

import allocator  # noqa: F401
from model import Array, response

CURVATURES, BLOCKS, RANGE_STEPS = 6, 32, 5
THRESHOLD, DYNAMIC_RANGE = 28.0, 1e-8


@dataclass(frozen=True)
class Recording:
    """Samples whose noise has variance 1, at cell centres measured from the aperture's centre."""

    x: Array
    y: Array
    samples: Array
    k: float

    def window(self, side: float) -> "Recording":
        inside_x, inside_y = abs(self.x) < side / 2, abs(self.y) < side / 2
        return Recording(self.x[inside_x], self.y[inside_y], self.samples[inside_x][:, inside_y], self.k)

    def distances(self, point: Array) -> Array:
        squares: Array = (self.x[:, None] - point[0]) ** 2 + ((self.y - point[1]) ** 2 + point[2] ** 2)
        return np.sqrt(squares)


def strongest_angle(r: Recording, curvature_x: float, curvature_y: float, padding: float) -> tuple[float, float, float]:
    """The gain and direction cosines of the highest FFT bin, once a curvature is removed."""
    chirp = np.outer(np.exp(0.5j * r.k * curvature_x * r.x**2), np.exp(0.5j * r.k * curvature_y * r.y**2))
    shape = [fft.next_fast_len(int(np.ceil(padding * n))) for n in chirp.shape]
    spectrum = fft.fft2((r.samples * chirp).astype(np.complex64), shape, overwrite_x=True)
    power = spectrum.real**2 + spectrum.imag**2
    i, j = np.unravel_index(power.argmax(), power.shape)
    u = 2 * np.pi / r.k * fft.fftfreq(shape[0], r.x[1] - r.x[0])[i]
    v = 2 * np.pi / r.k * fft.fftfreq(shape[1], r.y[1] - r.y[0])[j]
    return float(power[i, j]) / chirp.size, u, v


def position(u: float, v: float, nearness: float) -> Array:
    shrink = min(1.0, 0.9985 / max(np.hypot(u, v), 1e-9))
    return np.array([shrink * u, shrink * v, np.sqrt(1 - shrink**2 * (u * u + v * v))]) / nearness


def zoom(r: Recording, side: float, u: float, v: float, nearness: float) -> Array:
    """Divides by the exact response at a rough bearing, and searches the slow remainder on a few blocks."""
    wavelength = 2 * np.pi / r.k
    step = 2 * wavelength / side**2
    wx, wy = -(-len(r.x) // BLOCKS), -(-len(r.y) // BLOCKS)
    nx, ny = len(r.x) // wx, len(r.y) // wy
    x, y = r.x[:nx * wx].reshape(nx, wx).mean(1), r.y[:ny * wy].reshape(ny, wy).mean(1)
    for _ in range(4):
        slow = r.samples * np.exp(1j * r.k * r.distances(position(u, v, nearness)))
        blocks = Recording(x, y, slow[:nx * wx, :ny * wy].reshape(nx, wx, ny, wy).sum((1, 3)), r.k)
        changes = [i * step for i in range(-RANGE_STEPS, RANGE_STEPS + 1) if nearness + i * step > 0]
        (_, du, dv), change = max((strongest_angle(blocks, c * (1 - u * u), c * (1 - v * v), 2), c) for c in changes)
        u, v, nearness = u + du, v + dv, nearness + change
        if np.hypot(du, dv) < 2 * wavelength / side and abs(change) < 2.5 * step:
            break
    return position(u, v, nearness)


def refine(r: Recording, points: Array, steps: int) -> tuple[Array, Array, Array]:
    """Joint Gauss-Newton with the amplitudes projected out: the positions, their echoes' energies and the residual."""
    x, y, samples = np.repeat(r.x, len(r.y)), np.tile(r.y, len(r.x)), r.samples.ravel()
    value = np.arange(4 * len(points)) % 4 == 0
    for step in range(steps + 1):
        rows = np.vstack([response(r.k, point, x, y) for point in points])
        upper = blas.zherk(1.0, rows.T, trans=2)
        gram = upper + np.triu(upper, 1).conj().T
        values, cross = gram[value][:, value], gram[value][:, ~value]
        amplitudes = np.linalg.solve(values, (rows[::4] @ samples.conj()).conj())
        residual = samples - amplitudes @ rows[::4]
        beta = np.repeat(amplitudes, 3)
        remainder = gram[~value][:, ~value] - cross.conj().T @ np.linalg.solve(values, cross)
        products = (rows @ residual.conj()).conj()
        slopes = products[~value] - cross.conj().T @ np.linalg.solve(values, products[value])
        pull = (beta.conj() * slopes).real
        move = np.linalg.solve((remainder * np.outer(beta.conj(), beta)).real, pull)
        if step == steps or move @ pull < 1e-4 * max(1, np.vdot(residual, residual).real / residual.size):
            break
        points = points + move.reshape(-1, 3)
    return points, abs(amplitudes) ** 2 * values.diagonal().real, residual.reshape(r.samples.shape)


def detect(r: Recording, least: float) -> Array | None:
    """The strongest target, from windows that each halve the side and reach four times nearer."""
    wavelength, spacing = 2 * np.pi / r.k, max(r.x[1] - r.x[0], r.y[1] - r.y[0])
    whole = side = max(len(r.x) * (r.x[1] - r.x[0]), len(r.y) * (r.y[1] - r.y[0]))
    best, best_gain, covered = None, 0.0, 0.0
    while side >= 8 * spacing and covered < 1 / (4 * wavelength):
        window, step = r.window(side), 4 * wavelength / side**2
        trials = [(i + 0.5) * step for i in range(int(covered / step), CURVATURES)]
        (gain, u, v), curvature = max((strongest_angle(window, c, c, 1.25), c) for c in trials)
        size = window.samples.size
        background = np.vdot(window.samples, window.samples).real / size
        promise = gain * r.samples.size / size
        if gain > background * np.log(10 * CURVATURES * size) and promise > max(least / 30, 1.5 * best_gain):
            points, wider = zoom(window, side, u, v, curvature / max(0.5, 1 - (u * u + v * v) / 2))[None], side
            while wider < 1.5 * whole:
                points, energies, _ = refine(r.window(wider), points, 3)
                wider *= 2
            if energies[0] > best_gain:
                best, best_gain = points, energies[0]
        covered, side = CURVATURES * step, side / 2
    return best


def locate(r: Recording) -> Array:
    """Detects the strongest target, refits all found so far, subtracts them and repeats."""
    points, residual, least = np.empty((0, 3)), r.samples, 0.0
    while (found := detect(Recording(r.x, r.y, residual, r.k), least)) is not None:
        more, energies, left = refine(r, np.vstack([points, found]), 25)
        unexplained = float(np.vdot(left, left).real)
        least = max(THRESHOLD * max(1, unexplained / left.size), DYNAMIC_RANGE * energies.max())
        if float(np.vdot(residual, residual).real) - unexplained < least:
            break
        points, residual = more, left
    return points
