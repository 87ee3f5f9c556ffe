"""Recomputes the trace of the bound from `capa export b-matrices`, in two ways.

Usage: bound_from_matrices.py MATRICES.npz
"""
import sys
from typing import Any

import numpy as np

export = np.load(sys.argv[1])
weights = export["weights"]


def trace(b1: Any, b2: Any, b3: Any) -> float:
    """Eliminating the unknown reflections leaves the information on the positions."""
    fisher = 2 / export["noise"] * (b1 - b3 @ np.linalg.solve(b2, b3.conj().T)).real
    free = np.tile(export.get("known", np.zeros(3)) == 0, len(fisher) // 3)
    return float(np.trace(np.linalg.inv(fisher[np.ix_(free, free)])))


def form(matrix: Any) -> Any:
    """The sum over the snapshots of w^H B(i, j) w, for every block (i, j)."""
    size = weights.shape[1]
    blocks = matrix.reshape(matrix.shape[0] // size, size, -1, size)
    return np.einsum("ld,idje,le->ij", weights.conj(), blocks, weights)


def forms_from_factors() -> tuple[Any, Any, Any]:
    """Writes each derivative of the echo as a mix of the 4N receive rows."""
    count = len(export["reflections"])
    delivered = export["c0"] * weights @ export["T"].T
    mix = np.zeros((len(weights), 4 * count, 4 * count), complex)
    for n, alpha in enumerate(export["reflections"]):
        mix[:, 4 * n, 3 * count + n] = delivered[:, 4 * n]
        for axis in range(3):
            mix[:, 4 * n + 1 + axis, 3 * n + axis] = alpha * delivered[:, 4 * n]
            mix[:, 4 * n, 3 * n + axis] = alpha * delivered[:, 4 * n + 1 + axis]
    whole = sum(m.conj().T @ export["G"] @ m for m in mix)
    top, bottom = np.split(whole, [3 * count])
    return top[:, :3 * count], bottom[:, 3 * count:], top[:, 3 * count:]


print("from B1, B2, B3:", trace(form(export["B1"]), form(export["B2"]), form(export["B3"])))
print("from T and G:   ", trace(*forms_from_factors()))
