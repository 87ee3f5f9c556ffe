"""Full-wave echoes of half-wave wires, by nec2c: a dipole illuminates them, and a 16 × 16 grid of probes receives."""
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

AXIS = (np.arange(16) - 7.5) * 0.05
RX = np.array([(x, y, 0) for x in AXIS for y in AXIS])
TX = np.array([-0.7, 0, 0])
FREQUENCIES = np.linspace(2.7e9, 3.3e9, 11)
REGION = {"x": [-0.6, 0.6], "y": [-0.6, 0.6], "z": [0.6, 2]}
HALF_LENGTH = 0.0235


def field(wires: Any, frequency: float) -> Any:
    """The electric field along y at the probes, with the dipole's own."""
    deck = [f"GW {i + 1} 11 {x:.4f} {y - HALF_LENGTH:.4f} {z:.4f} {x:.4f} {y + HALF_LENGTH:.4f} {z:.4f} 0.0002"
            for i, (x, y, z) in enumerate([TX, *wires])]
    cards = [f"FR 0 1 0 0 {frequency / 1e6} 0", "EX 0 1 6 0 1 0", "NE 0 16 16 1 -0.375 -0.375 0 0.05 0.05 0"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.nec").write_text("\n".join(["CM", "CE", *deck, "GE 0", *cards, "EN", ""]))
        subprocess.run(["nec2c", "-ia.nec", "-oa.out"], cwd=folder, check=True)
        lines = map(str.split, Path(folder, "a.out").read_text().split("NEAR ELECTRIC FIELDS")[1].splitlines())
    rows = np.array([words for words in lines if len(words) == 9 and all(w[-1].isdigit() for w in words)], float)
    rows = rows[np.lexsort((rows[:, 1], rows[:, 0]))]
    return rows[:, 5] * np.exp(1j * np.radians(rows[:, 6]))


def total(wires: Any) -> Any:
    """A row for each probe and a column for each frequency."""
    return np.transpose([field(wires, frequency) for frequency in FREQUENCIES])


def placed(rng: np.random.Generator, count: int) -> Any:
    """This many wires inside the region, at least 0.2 m apart."""
    while True:
        wires = rng.uniform([-0.5, -0.5, 0.7], [0.5, 0.5, 1.9], (count, 3)).round(4)
        if all(np.linalg.norm(wire - other) >= 0.2 for i, wire in enumerate(wires) for other in wires[:i]):
            return wires
