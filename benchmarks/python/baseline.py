"""The speed baseline: the design job as a careful NumPy/SciPy user would write it.

    python3 baseline.py SCENARIO.json [NX NY]

Integrals are BLAS products over a Gauss-Legendre grid (300 x 300 unless given); the optimiser is
L-BFGS on the whitened single-snapshot problem with an analytic gradient. Prints warm median seconds.
"""
import json
import sys
import time
from typing import Any

import numpy as np
from scipy.linalg import blas, cho_factor, cho_solve
from scipy.optimize import minimize

import allocator  # noqa: F401
from model import Array, Scene, response, scene_of


def integrate(s: Scene) -> tuple[Array, Array, Array]:
    x, y, w = s.nodes(s.tx)
    p = np.array(s.targets)
    d = np.sqrt((p[:, :1] - x) ** 2 + (p[:, 1:2] - y) ** 2 + p[:, 2:] ** 2)
    b = np.exp(1j * s.k * d) * np.sqrt(w)
    b0, b1 = b.conj() @ b.T, (b.conj() / d) @ b.T
    x, y, w = s.nodes(s.rx)
    rows = np.vstack([response(s.k, r, x, y) for r in s.targets]) * np.sqrt(w)
    upper = blas.zherk(1.0, rows.T, trans=2)
    return b0, b1, upper + np.triu(upper, 1).conj().T


def optimise(s: Scene, b0: Array, b1: Array, gram: Array) -> float:
    value = np.arange(4 * s.n) % 4 == 0
    cross = gram[value][:, ~value]
    h = gram[~value][:, ~value] - cross.conj().T @ np.linalg.solve(gram[value][:, value], cross)
    echo = s.c0 * s.a[:, None] * b1 @ np.linalg.inv(np.linalg.cholesky(b0).conj().T)

    def objective(v: Array) -> tuple[Any, Array]:
        beta = np.repeat(echo @ v.view(complex), 3)
        inv = cho_solve(cho_factor((h * np.outer(beta.conj(), beta)).real), np.eye(3 * s.n))
        grad = -2 * echo.conj().T @ ((h * (inv @ inv)) @ beta).reshape(-1, 3).sum(1)
        return np.log(inv.trace() * (v @ v)), (grad / inv.trace()).view(float) + 2 * v / (v @ v)

    start = np.linalg.solve(echo, np.ones(s.n, complex)).view(float)
    found = minimize(objective, start / np.linalg.norm(start), jac=True, method="L-BFGS-B",
                     options=dict(ftol=1e-11, gtol=1e-7, maxiter=2000))
    return float(np.exp(found.fun)) * s.noise / 2 / s.power


def measure(s: Scene, runs: int = 5) -> dict[str, Any]:
    times = []
    for _ in range(runs + 1):
        t0 = time.perf_counter()
        factors = integrate(s)
        t1 = time.perf_counter()
        trace = optimise(s, *factors)
        times.append((t1 - t0, time.perf_counter() - t1))
    integration, optimization = np.median(times[1:], axis=0)
    return {"trace": trace, "integration": integration, "optimization": optimization}


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as file:
        print(json.dumps(measure(scene_of(json.load(file), *map(int, sys.argv[2:4])))))
