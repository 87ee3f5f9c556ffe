"""Draws scenes that mix shapes, poses, bands and links, and prints them with general.py's values.

    python3 make_general_cases.py SEED COUNT > random-general-cases.json
"""
import json
import sys

import numpy as np

import general

ORDER = (56, 56)


def array(rng, wavelength, plane):
    shapes = ["line", "circle"] if plane else ["rectangle", "grid", "circle", "elements"]
    shape, side = rng.choice(shapes), rng.uniform(5, 9) * wavelength
    made = {
        "rectangle": {"x": [-side / 2, side / 3], "y": [-side / 3, side / 2]},
        "line": {"line": {"count": int(rng.integers(12, 40)), "spacing": rng.uniform(0.4, 0.8) * wavelength}},
        "grid": {"grid": {"count": rng.integers(5, 10, 2).tolist(), "spacing": (rng.uniform(0.5, 1, 2) * wavelength).tolist()}},
        "circle": {"circle": {"count": int(rng.integers(12, 40)), "radius": side / 2}},
        "elements": {"elements": rng.uniform(-side / 2, side / 2, (int(rng.integers(12, 30)), 3)).round(5).tolist()},
    }[shape]
    free = np.array([1, 0 if plane else 1, 1])
    made["origin"] = (rng.uniform(-8, 8, 3) * wavelength * free * [1, 1, 0.3]).tolist()
    made["facing"] = (rng.uniform(-0.4, 0.4, 3) * free + [0, 0, 1]).tolist()
    if not plane:
        made["up"] = (rng.uniform(-0.8, 0.8, 3) + [0, 1, 0]).tolist()
    return made


def scenario(rng, index):
    frequency = rng.uniform(3e9, 40e9)
    wavelength, plane, one_way = general.C / frequency, rng.random() < 0.3, index % 4 == 3
    made = {"id": f"random-{index}", "frequency": frequency, "rx": array(rng, wavelength, plane),
            "power": rng.uniform(0.01, 1), "noise": 1e-11, "samples": int(rng.integers(1, 9)), "targets": []}
    made.update({"link": "one-way"} if one_way else {"tx": array(rng, wavelength, plane)})
    if plane or rng.random() < 0.2:
        made["known"] = ["y"]
    if index % 3:
        made["band"] = {"width": rng.uniform(0.02, 0.3) * frequency, "count": int(rng.integers(2, 7)),
                        "coherence": str(rng.choice(["full", "unknown-delay", "none"]))}
    paper = not one_way and rng.random() < 0.2
    for _ in range(rng.integers(1, 4)):
        position = {"range": rng.uniform(25, 70) * wavelength, "azimuth": rng.uniform(-35, 35),
                    "elevation": 0 if plane else rng.uniform(-25, 25)}
        size = {"power" if one_way else "rcs": rng.uniform(0.1, 1), "phase": rng.uniform(-180, 180)}
        made["targets"].append({"position": position, **({"reflection": rng.normal(size=2).tolist()} if paper else size)})
    return made


def values(model, bound):
    return {"trace": np.trace(bound), "diagonal": np.diag(bound).tolist(), "polar": model.polar(bound).tolist()}


def case(rng, index):
    made = scenario(rng, index)
    model = general.Model(made, ORDER)
    if model.one_way:
        return {"scenario": made, "bound": values(model, model.crb())}
    weights = rng.normal(size=(len(model.targets), 2))
    result = {"scenario": made,
              "fixed": {"weights": weights.tolist(), **values(model, model.crb(model.focused([weights @ [1, 1j]])))},
              "lowestTrace": {"oneSnapshot": model.optimum(1, 4)[0], "fourSnapshots": model.optimum(4, 1)[0]}}
    if "x" not in made["tx"]:
        result["orthogonal"] = np.trace(model.crb(model.orthogonal()))
    if "band" in made:
        carrier = general.Model({name: value for name, value in made.items() if name != "band"}, ORDER)
        sent = np.repeat(carrier.focused([weights @ [1, 1j]]), len(model.k), 0) / np.sqrt(len(model.k))
        result["fixedAtCarrier"] = np.trace(model.crb(sent))
    return result


if __name__ == "__main__":
    generator = np.random.default_rng(int(sys.argv[1]))
    print("[\n" + ",\n".join(json.dumps(case(generator, i)) for i in range(int(sys.argv[2]))) + "\n]")
