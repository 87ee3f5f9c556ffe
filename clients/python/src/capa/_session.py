"""The calls, wherever they are computed."""
import os
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Union, overload

from numpy.typing import ArrayLike

from ._errors import CapaWarning, error_of, notices, rejection
from ._fields import Complexes
from ._inputs import FileName, Scenario, samples_file, scenario_tree, to_json, truth_file, variation
from ._local import Local, Tree
from ._remote import Remote
from ._report import Report
from ._sweep import Sweep
from ._tracks import Step, Tracks

Recording = Union[Mapping[str, Any], FileName]


class Session:
    """capa's calls, on a Java process of its own or, with `url`, on a running system.

    A scenario is a dict, which may hold NumPy arrays and complex numbers, or the name of a JSON file.
    Bad input raises RejectedError, and any other failure CapaError. Warnings are issued as CapaWarning.
    """

    def __init__(self, url: str | None = None, token: str | None = None) -> None:
        self._address = (url, token)
        self._where: Local | Remote = Local() if url is None else Remote(url, token)

    def run(self, scenario: Scenario, *, estimate: bool = True) -> Report:
        """Designs the current, states its bound and, unless `estimate` is false, estimates from a simulated echo."""
        report = _checked(self._where.run([to_json(scenario_tree(scenario, estimate))])[0])
        _warn(report["warnings"])
        return Report(report)

    def run_many(self, scenarios: Iterable[Scenario], *, estimate: bool = True) -> list[Report]:
        """Runs scenarios side by side, and gives their reports in order.

        One that is rejected does not stop the others. Its report has that `status`, and raises when its
        results are read.
        """
        if isinstance(scenarios, (Mapping, str, os.PathLike)):
            raise rejection("wrong-type", "", "run_many takes a list of scenarios; run takes one")
        reports = self._where.run([to_json(scenario_tree(scenario, estimate)) for scenario in scenarios])
        one_of_each_kind = {each["code"]: each for report in reversed(reports) for each in report["warnings"]}
        _warn([*one_of_each_kind.values(), *_marked([report["status"] for report in reports], "scenarios")])
        return [Report(report) for report in reports]

    def sweep(self, scenario: Scenario, vary: Mapping[str, Any], *, estimate: bool = False) -> Sweep:
        """The bound for every combination of some fields' values, with the last field changing fastest.

        `vary` maps a path such as `targets[0].position.x` to its values, or to text such as `10GHz..60GHz:11`.
        """
        variations = [variation(field, values) for field, values in vary.items()]
        heading, *rows = self._where.sweep(
            {"scenario": scenario_tree(scenario), "vary": variations, "estimate": bool(estimate)})
        table = Sweep(heading, rows)
        remarks = [message for status, message in zip(table["status"], table["message"]) if status == "ok" and message]
        _warn([*_marked(list(table["status"]), "points"),
               *(_note(f"{len(remarks)} of {len(rows)} points have warnings in the column message, such as {first}")
                 for first in remarks[:1])])
        return table

    def current(self, scenario: Scenario, *, grid: tuple[int, int] | None = None) -> Complexes:
        """The designed current: (snapshots, elements), or (snapshots, nx, ny) on a rectangle.

        A band adds a first axis of frequencies. `grid` counts a rectangle's cells, by default of half a wavelength.
        """
        samples, found = self._where.field("current", scenario_tree(scenario), grid)
        _warn(found)
        return samples

    def echo(self, scenario: Scenario, *, grid: tuple[int, int] | None = None) -> Complexes:
        """The simulated noisy echo of that current on the receiver, with axes as those of `current`.

        `timing` adds an axis of pulses before the snapshots.
        """
        samples, found = self._where.field("echo", scenario_tree(scenario), grid)
        _warn(found)
        return samples

    @overload
    def locate(self, recording: Recording, /, *, phase_convention: str | None = None) -> Report: ...

    @overload
    def locate(self, scenario: Scenario, data: Union[Recording, ArrayLike], /, *,
               phase_convention: str | None = None) -> Report: ...

    def locate(self, first: Any, second: Any = None, /, *, phase_convention: str | None = None) -> Report:
        """Finds targets: `locate(recording)`, `locate(scenario, recording)` or `locate(scenario, echo)`.

        A recording is a dict of the arrays `echo`, `rx`, `frequencies` and perhaps `tx`, `speed`, `background`
        and `reference`. An echo is an array of samples on the scenario's receiver. Either may be a file's name.
        `phase_convention` states the sign in the samples' exp(±jkd), as "minus" or "plus".
        """
        scenario, data = (None, first) if second is None else (scenario_tree(first), second)
        with tempfile.TemporaryDirectory(prefix="capa-") as folder:
            report = _checked(self._where.locate(scenario, samples_file(data, Path(folder)), phase_convention))
        for warning in report["warnings"]:
            warning["message"] = warning["message"].replace("--phase-convention", "phase_convention")
        _warn(report["warnings"])
        return Report(report)

    def track(self, scenario: Scenario, truth: Any) -> Tracks:
        """Follows moving targets in a simulated world.

        `truth` has the columns `time`, `target`, `x`, `y` and `z`: a dict, a DataFrame or a CSV file's name.
        """
        with tempfile.TemporaryDirectory(prefix="capa-") as folder:
            events = self._where.track(scenario_tree(scenario), truth_file(truth, Path(folder)))
        return Tracks(Step({name: event[name] for name in ("step", "time", "targets")}) for event in events)

    def close(self) -> None:
        """Ends the Java process, if there is one, and its calls. A later call starts another."""
        self._where.close()

    def __enter__(self) -> "Session":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> str | tuple[Any, ...]:
        """Lets a pool of processes take `capa.run` as its function. Each then has its own Java."""
        return "SHARED" if self is SHARED else (Session, self._address)


def _checked(report: Tree) -> Tree:
    if report["status"] != "ok":
        raise error_of(report["status"], report["errors"])
    return report


def _note(message: str) -> Tree:
    return {"code": "", "field": "", "message": message}


def _marked(statuses: list[str], noun: str) -> list[Tree]:
    count = len(statuses) - statuses.count("ok")
    return [_note(f"{count} of {len(statuses)} {noun} were rejected or failed; see their status")] if count else []


def _warn(found: list[Tree]) -> None:
    if found:
        warnings.warn("\n".join(map(str, notices(found))), CapaWarning, stacklevel=3)


SHARED = Session()
