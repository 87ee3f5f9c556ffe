"""Draws scenes with users and scenes for phase-only currents, and prints them with general.py's optima.

    python3 make_constrained_cases.py SEED COUNT > constrained-cases.json
"""
import json
import sys

import numpy as np

import general
from make_general_cases import scenario

ORDER = (40, 40)


def narrowband(rng, name):
    while True:
        made = scenario(rng, 0)
        if "rcs" in made["targets"][0]:
            return {**made, "id": name}


def with_users(rng, index):
    while True:
        made = narrowband(rng, f"users-{index}")
        wavelength, plane = general.C / made["frequency"], made.get("known") == ["y"]
        made["users"] = [{"position": {"range": rng.uniform(40, 300) * wavelength, "azimuth": rng.uniform(-50, 50),
                                       "elevation": 0 if plane else rng.uniform(-30, 30)}, "noise": 1e-9}
                         for _ in range(rng.integers(1, 5))]
        for user, channel in zip(made["users"], general.Model(made, ORDER).channels()):
            user["sinr"] = 10 * np.log10(made["power"] * np.sum(abs(channel) ** 2)) - rng.uniform(5, 18)
        try:
            return {"scenario": made, "lowestTrace": {"withUsers": general.Model(made, ORDER).optimum_with_users()[0]}}
        except ValueError:
            continue


def phase_only(rng, index):
    made = narrowband(rng, f"phase-only-{index}")
    model = general.Model(made, ORDER)
    trace, current = model.phase_only_optimum(1)
    result = {"scenario": made,
              "lowestTrace": {"phaseOnlyOneSnapshot": trace, "phaseOnlyTwoSnapshots": model.phase_only_optimum(2)[0]}}
    if "x" not in made["tx"]:
        result["rounded"] = [np.trace(model.crb(abs(current) * np.exp(1j * step * np.round(np.angle(current) / step))))
                             for step in (np.pi, np.pi / 2)]
    return result


if __name__ == "__main__":
    generator = np.random.default_rng(int(sys.argv[1]))
    cases = [make(generator, i) for make in (with_users, phase_only) for i in range(int(sys.argv[2]))]
    print("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]")
