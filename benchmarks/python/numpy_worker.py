"""Times the NumPy baselines: one JSON request a line in, one JSON reply a line out, like the Java worker."""
import json
import runpy
import sys
import time
from typing import Any

import numpy as np

import baseline
import blind_baseline
from harness import ROOT
from model import scene_of
from scenes import cell_centres


def design(request: dict[str, Any]) -> dict[str, Any]:
    order = request["scenario"].get("quadrature", {})
    scene = scene_of(request["scenario"], order.get("nx", 300), order.get("ny", 300))
    scene.nodes(scene.tx)  # Both sides keep their Gauss-Legendre rules, so computing a new one is not timed.
    start = time.perf_counter()
    trace = baseline.optimise(scene, *baseline.integrate(scene))
    return {"seconds": time.perf_counter() - start, "trace": trace}


def locate(request: dict[str, Any]) -> dict[str, Any]:
    scene = scene_of({"targets": [], **request["scenario"]})
    grid = request["scenario"]["estimation"]["grid"]
    echo = np.fromfile(request["echo"], complex).reshape(grid["nx"], grid["ny"])
    start = time.perf_counter()
    x, y = cell_centres(scene.rx, *echo.shape)
    scale = np.sqrt((x[1] - x[0]) * (y[1] - y[0]) / scene.noise)
    points = blind_baseline.locate(blind_baseline.Recording(x - x.mean(), y - y.mean(), echo * scale, scene.k))
    return {"seconds": time.perf_counter() - start, "positions": (points + [x.mean(), y.mean(), 0]).tolist()}


def serve(request: dict[str, Any]) -> dict[str, Any]:
    general = runpy.run_path(str(ROOT / "core" / "src" / "test" / "resources" / "reference" / "general.py"))
    start = time.perf_counter()
    try:
        trace = general["Model"](request["scenario"]).optimum_with_users(starts=1, seed=request["seed"])[0]
    except ValueError:  # This start did not serve every user.
        trace = np.inf
    return {"seconds": time.perf_counter() - start, "trace": trace}


if __name__ == "__main__":
    for line in sys.stdin:
        asked = json.loads(line)
        print(json.dumps({"design": design, "locate": locate, "serve": serve}[asked["task"]](asked)), flush=True)
