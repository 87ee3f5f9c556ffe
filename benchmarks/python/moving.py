"""A NumPy model of moving targets, element patterns, and elements with errors.

It extends general.py, takes the same bare numbers, and is as plain and slow: keep scenes to a few hundred elements.
It does not check its input, and leaves out users, phase constraints and `steering`.
"""
import copy
import runpy
from typing import Any

import numpy as np
from scipy.special import roots_legendre

from harness import ROOT, Message
from model import Array

GENERAL = runpy.run_path(str(ROOT / "core" / "src" / "test" / "resources" / "reference" / "general.py"))
C, _best_of, point, response = (GENERAL[name] for name in ("C", "_best_of", "point", "response"))
Model: Any = GENERAL["Model"]
NEPERS_PER_DB = np.log(10) / 20


def triangle(matrix: Array) -> Any:
    return np.linalg.qr(matrix, mode="r")


def centred(count: int) -> Array:
    return np.arange(count) - (count - 1) / 2


def rectangle_cells(array: Message, wavelength: float) -> tuple[Message, Array, Array]:
    """A rectangle cut into equal cells at most half a wavelength wide, with 3 x 3 Gauss nodes in each.

    Returns the array as a list of those nodes, the roots of their weights, and the cell of each.
    """
    def along(low: float, high: float) -> list[tuple[float, float, int]]:
        count = int(np.ceil((high - low) / (wavelength / 2) - 1e-9))
        width, (offsets, weights) = (high - low) / count, roots_legendre(3)
        return [(low + (cell + (1 + t) / 2) * width, w * width / 2, cell)
                for cell in range(count) for t, w in zip(offsets, weights)]

    xs, ys = along(*array["x"]), along(*array["y"])
    pose = {name: value for name, value in array.items() if name not in ("x", "y")}
    listed = {**pose, "elements": [(x[0], y[0], 0) for x in xs for y in ys]}
    roots = np.sqrt([x[1] * y[1] for x in xs for y in ys])
    return listed, roots, np.array([x[2] * (ys[-1][2] + 1) + y[2] for x in xs for y in ys])


def pattern(array: Message, target: Array, positions: Array) -> tuple[Array, Array]:
    """Each node's amplitude factor towards a target, and its gradient with respect to the target's position."""
    peak, kind = 10 ** (array.get("gain", 0) / 20), array.get("pattern", "isotropic")
    if kind == "isotropic":
        return np.full(len(positions), peak), np.zeros((3, len(positions)))
    facing = point(array.get("facing", (0, 0, 1)))
    axis = np.cross(facing, np.cross(point(array.get("up", (0, 1, 0))), facing)) if kind == "dipole" else facing
    axis = axis / np.linalg.norm(axis)
    distance = np.linalg.norm(target - positions, axis=1)
    direction = (target - positions).T / distance
    cosine = axis @ direction
    if kind == "dipole":
        value = np.sqrt(1 - cosine**2)
        derivative = -cosine / value
    else:
        value = np.maximum(cosine, 0) ** kind["cosine"]
        derivative = kind["cosine"] * value / cosine
    return peak * value, peak * derivative * (axis[:, None] - cosine * direction) / distance


class Moving(Model):  # type: ignore[misc]
    """Parameters come in this order: each target's nuisances; the free coordinates; with `timing`, their velocities.

    In einsum: n target, i value and gradient, f frequency, m pulse, l snapshot, q receive node,
    p transmit node, e element.
    """

    def __init__(self, scenario: Message, order: tuple[int, int] = (48, 48)) -> None:
        s, wavelength, cells = dict(scenario), scenario.get("speed", C) / scenario["frequency"], {}
        self.arrays = {end: s[end] for end in ("tx", "rx") if end in s}
        for end, array in self.arrays.items():
            if "x" in array and "errors" in array:
                s[end], *cells[end] = rectangle_cells(array, wavelength)
        super().__init__(s, order)
        self.element_of = {end: np.arange(len(getattr(self, end)[1])) for end in self.arrays}
        for end, (roots, cell_of_node) in cells.items():
            setattr(self, end, (getattr(self, end)[0], roots))
            self.element_of[end] = cell_of_node
        self.errors = {end: array["errors"] for end, array in self.arrays.items() if "errors" in array}
        self.timing = s.get("timing", {})
        self.pulses = s.get("samples", 1) if self.timing else 1
        self.noise *= self.pulses
        self.carrier_unknown = bool(self.timing) and self.one_way and self.timing.get("carrier") != "known"
        self.velocities = [point(t.get("velocity", (0, 0, 0))) for t in s["targets"]]
        self.horizon = s.get("design", {}).get("horizon", 0)

    def times(self, snapshots: int) -> Any:
        """(pulses, snapshots), in seconds from the middle of the burst."""
        if not self.timing:
            return np.zeros((1, snapshots))
        in_turn = {"in-turn": 1, "at-once": 0}[self.timing.get("order", "in-turn")]
        return self.timing["interval"] * np.add.outer(centred(self.pulses), in_turn * centred(snapshots) / snapshots)

    def _steering(self, end: str, k: float, target: Array) -> Any:
        positions, roots = getattr(self, end)
        rows, (value, gradient) = response(k, target, positions), pattern(self.arrays[end], target, positions)
        return np.vstack([rows[:1] * value, rows[1:] * value + rows[0] * gradient]) * roots

    def _legs(self, end: str, times: Array) -> Any:
        """(n, i, f, m, l, nodes): each target's steering vector and its gradient, where the target then is."""
        rows = np.array([[[self._steering(end, k, r + v * t) for t in times.ravel()] for k in self.k]
                         for r, v in zip(self.targets, self.velocities)])
        rows = np.moveaxis(rows, 3, 1).reshape(len(rows), 4, len(self.k), *times.shape, -1)
        return rows * self.gain[:, None, None, None, None, None] if end == "rx" else rows

    def _parts(self, current: Any) -> tuple[Array, Array, Any, Array]:
        """The times, the receive legs, the transmit legs, and the field that reaches each target."""
        times = self.times(1 if self.one_way else current.shape[1])
        rx = self._legs("rx", times)
        if self.one_way:
            return times, rx, None, np.broadcast_to(self._emitted()[..., None, None], rx.shape[:-1])
        tx = self._legs("tx", times)
        return times, rx, tx, np.einsum("nifmlp,flp->nifml", tx, current)

    def echo(self, current: Array | None = None) -> Any:
        """The noiseless echo (f, m, l, q). Each value's noise variance is `self.noise`."""
        _, rx, _, field = self._parts(current)
        return (rx[:, 0] * field[:, 0, ..., None]).sum(0)

    def _derivatives(self, times: Array, rx: Array, field: Array) -> Array:
        field, k, t = field[..., None], self.k[:, None, None, None], times[..., None]
        factors = {"full": [1, 1j], "unknown-delay": [1, 1j, 1j * (k - k.mean())],
                   "none": [u * (k == each) for each in self.k for u in (1, 1j)]}[self.coherence]
        if self.carrier_unknown:
            factors = factors + [1j * k * t]
        nuisances = [u * rx[n, 0] * field[n, 0] for n in range(len(rx)) for u in factors]
        positions = [rx[n, 1 + i] * field[n, 0] + rx[n, 0] * field[n, 1 + i]
                     for n in range(len(rx)) for i in self.free]
        return np.array(nuisances + positions + ([each * t for each in positions] if self.timing else []))

    def shares_positions(self) -> bool:
        """Whether the same elements send and receive, so that each has one error of position."""
        both = all("position" in self.errors.get(end, {}) for end in ("tx", "rx"))
        return both and self.tx[0].shape == self.rx[0].shape and np.allclose(self.tx[0], self.rx[0], rtol=0, atol=1e-9)

    def _error_derivatives(self, current: Any, rx: Array, tx: Array, field: Array) -> dict[str, Array]:
        """For each kind of error, such as `rx.phase`, the echo's change for one standard deviation at each element."""
        found: dict[str, Array] = {}
        for end, errors in self.errors.items():
            member = np.equal.outer(np.arange(self.element_of[end].max() + 1), self.element_of[end]).astype(float)
            if end == "rx":
                share = np.einsum("nifmlq,nfml,eq->iefmlq", rx, field[:, 0], member, optimize=True)
            else:
                share = np.einsum("nfmlq,nifmlp,flp,ep->iefmlq", rx[:, 0], tx, current, member, optimize=True)
            kinds = {"gain": NEPERS_PER_DB * share[0], "phase": 1j * np.radians(1) * share[0],
                     "position": -np.concatenate(share[1:])}
            found |= {f"{end}.{kind}": size * kinds[kind] for kind, size in errors.items()}
        if self.shares_positions():
            found["rx.position"] = found["rx.position"] + found.pop("tx.position")
        return found

    def _real(self, derivatives: Array) -> Array:
        """Real columns, in units of the noise."""
        flat = derivatives.reshape(len(derivatives), -1).T * np.sqrt(2 / self.noise)
        return np.vstack([flat.real, flat.imag])

    def _placed(self, covariance: Array) -> Array:
        """The wanted block, with zeros for known axes: 3N x 3N, or 6N x 6N with all velocities after all positions."""
        blocks = len(self.targets) * (2 if self.timing else 1)
        index = [3 * m + i for m in range(blocks) for i in self.free]
        placed = np.zeros((3 * blocks,) * 2)
        placed[np.ix_(index, index)] = covariance[-len(index):, -len(index):]
        return placed

    def bounds(self, current: Array | None = None) -> dict[str, Any]:
        """`ideal`: the bound with perfect elements. `bound`: the hybrid bound, for an estimator that knows the errors'
        sizes. `uncorrected`: the error of one that ignores them, which is `ideal` plus the entries of `budget`."""
        times, rx, tx, field = self._parts(current)
        wanted = self._real(self._derivatives(times, rx, field))
        q, r = np.linalg.qr(wanted)
        root = np.linalg.inv(r)
        errors = {name: self._real(d) for name, d in self._error_derivatives(current, rx, tx, field).items()}
        shifts = {name: root @ (q.T @ columns) for name, columns in errors.items()}
        budget = {name: self._placed(shift @ shift.T) for name, shift in shifts.items()}
        ideal = bound = self._placed(root @ root.T)
        if errors:
            columns = np.hstack(list(errors.values()))
            count = columns.shape[1]
            with_prior = np.block([[columns, wanted], [np.eye(count), np.zeros((count, len(r)))]])
            root = np.linalg.inv(triangle(with_prior)[count:, count:])
            bound = self._placed(root @ root.T)
        return {"ideal": ideal, "bound": bound, "uncorrected": ideal + sum(budget.values()), "budget": budget}

    def crb(self, current: Array | None = None) -> Any:
        return self.bounds(current)["bound"]

    def ahead(self, bound: Array) -> Any:
        """The trace of the bound on the positions `design.horizon` after the middle of the burst."""
        n = 3 * len(self.targets)
        predict = np.hstack([np.eye(n), self.horizon * np.eye(n)])[:, :len(bound)]
        return np.trace(predict @ bound @ predict.T)

    def _transmit_bases(self, tx: Array) -> Array:
        """(f, dimensions, p): orthonormal rows that span every useful current at each frequency."""
        found = []
        for rows in np.moveaxis(tx[:, [0] + [1 + i for i in self.free]], 2, 0):
            rows = rows.reshape(-1, rows.shape[-1])
            units = rows / np.linalg.norm(rows, axis=1, keepdims=True)
            _, sizes, directions = np.linalg.svd(units, full_matrices=False)
            found.append((np.sum(sizes > 1e-7 * sizes[0]), directions.conj()))
        return np.array([directions[:max(rank for rank, _ in found)] for _, directions in found])

    def optimum(self, snapshots: int = 1, starts: int = 4, seed: int = 0) -> tuple[float, Array]:
        """The least `ahead` found for perfect elements, and its current, which is the same in every pulse."""
        times = self.times(snapshots)
        rx, tx = self._legs("rx", times), self._legs("tx", times)
        reduced = triangle(np.moveaxis(rx.reshape(-1, *rx.shape[2:]), 0, -1))
        rx = np.moveaxis(reduced, -1, 0).reshape(*rx.shape[:-1], -1)
        bases = self._transmit_bases(tx)
        fields = np.einsum("nifmlp,fdp->dnifml", tx, bases)
        operators = np.array([self._derivatives(times, rx, each) for each in fields])
        operators *= np.sqrt(2 * self.power / len(self.k) / self.noise)
        n, size = len(self.free) * len(self.targets), operators.shape[1]
        last = np.eye(size)[-n:]
        predict = np.eye(size)[-2 * n:-n] + self.horizon * last if self.timing else last
        shape = (len(self.k), snapshots, len(operators))

        def on_spheres(v: Array) -> tuple[Array, Array]:
            u = v.view(complex).reshape(shape)
            norm = np.linalg.norm(u, axis=(1, 2), keepdims=True)
            return u / norm, norm

        def objective(v: Array) -> tuple[float, Array]:
            unit, norm = on_spheres(v)
            jacobian = np.einsum("dpfmlq,fld->pfmlq", operators, unit)
            flat = jacobian.reshape(size, -1).T
            root = np.linalg.inv(triangle(np.vstack([flat.real, flat.imag])))
            value, columns = np.sum((predict @ root) ** 2), root @ (predict @ root).T
            back = np.tensordot(columns, np.tensordot(columns.T, jacobian, 1), 1)
            gradient = -2 * np.einsum("dpfmlq,pfmlq->fld", operators, back.conj()).conj()
            gradient -= unit * (unit.conj() * gradient).real.sum((1, 2), keepdims=True)
            return np.log(value), np.ascontiguousarray(gradient / norm / value).view(float).ravel()

        best = _best_of(objective, 2 * np.prod(shape), starts, seed)
        return float(np.exp(best.fun)), on_spheres(best.x)[0] @ bases * np.sqrt(self.power / len(self.k))

    def built(self, rng: np.random.Generator) -> "Moving":
        """One draw of the errors: the model of the hardware as it really is."""
        real, offsets = copy.copy(self), None
        for end, errors in self.errors.items():
            (positions, roots), element = getattr(self, end), self.element_of[end]
            gain, phase = rng.normal(size=(2, element.max() + 1))[:, element]
            if offsets is None or not self.shares_positions():
                offsets = rng.normal(size=(element.max() + 1, 3))[element]
            factor = np.exp(NEPERS_PER_DB * errors.get("gain", 0) * gain
                            + 1j * np.radians(errors.get("phase", 0)) * phase)
            setattr(real, end, (positions + errors.get("position", 0) * offsets, roots * factor))
        real.errors = {}
        return real
