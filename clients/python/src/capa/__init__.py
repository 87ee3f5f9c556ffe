"""Bounds, currents, location and tracking for near-field sensing.

The functions here share one local Java process, which starts at the first call and ends with Python.
A `Session` has the same calls, on a process of its own or against a URL.
"""
from ._errors import CapaError, CapaWarning, Notice, RejectedError
from ._report import Report
from ._session import SHARED as _shared
from ._session import Session
from ._sweep import Sweep
from ._tracks import Tracks

__all__ = [
    "run", "run_many", "sweep", "current", "echo", "locate", "track", "close",
    "Session", "Report", "Sweep", "Tracks", "Notice", "CapaError", "RejectedError", "CapaWarning",
]

run = _shared.run
run_many = _shared.run_many
sweep = _shared.sweep
current = _shared.current
echo = _shared.echo
locate = _shared.locate
track = _shared.track
close = _shared.close

# Tracebacks and pickles then use the public names.
for _public in (CapaError, CapaWarning, Notice, RejectedError, Report, Sweep, Tracks):
    _public.__module__ = __name__
